"""Default fits of positions with gaps, and of orbits that are high or eccentric."""

from pathlib import Path

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning, Burn
from tests.support import orekit
from tests.support.orekit import ok

CASES = Path(__file__).parents[2] / "cases/fits"
S6, PROBE = boxwing.mission("s6"), boxwing.mission(CASES / "probe.yaml")
EPOCH = boxwing.Instant.parse("2024-03-01")
LIGHT = {"gravity_degree": 8, "ocean_tides_degree": 0, "albedo": False}


def test_fixes_with_a_long_gap_give_an_orbit_with_none(cli):
    found = cli("fit s6 -o a.oem --json --orbit", CASES / "gap15min.csv").json
    assert found["rms_m"]["total"] == pytest.approx(3.0 * np.sqrt(3), rel=0.1)
    assert (found["positions"], found["edited"], found["jumps"]) == (167, 0, [])
    assert [span.seconds for span in boxwing.read_orbit("a.oem").coverage] == [3 * 3600]


def test_a_last_fix_after_a_gap_is_fitted_like_any_other():
    fit = S6.fit(CASES / "last-fix-after-gap.csv", forces=LIGHT | {"gravity_degree": 20})
    assert not fit.edited.any()
    assert np.abs(fit.residuals[-1]).max() < 9.0


def test_hours_without_fixes_are_bridged_even_from_an_outlier(tmp_path):
    truth = S6.propagate(start=EPOCH, duration="9h", forces=LIGHT)
    rows = np.r_[0:90, 400:541]
    noisy = truth.position[rows] + np.random.default_rng(0).normal(0, 3.0, (len(rows), 3))
    noisy[[85, 90]] += 20.0, -15.0, 25.0
    fixes = boxwing.orbit_from_arrays(truth.times[rows], noisy, frame="GCRF")
    fit = S6.fit(fixes, estimate="none", forces=LIGHT)
    assert np.linalg.norm(fit.fitted.position - truth.position, axis=1).max() < 1.5
    boxwing.write(fit, tmp_path / "fitted.csv")
    assert boxwing.read_orbit(tmp_path / "fitted.csv").span == truth.times.span


@pytest.mark.filterwarnings("ignore:.*are not smooth")
def test_a_few_fixes_after_most_of_a_day_neither_diverge_nor_spoil_the_gap():
    truth = S6.fit(S6.reference_orbit(), estimate="none", forces=LIGHT).fitted
    rows = np.r_[0:370, 1431:1441]
    noisy = truth.position[rows] + np.random.default_rng(1).normal(0, 3.0, (len(rows), 3))
    fixes = boxwing.orbit_from_arrays(truth.times[rows], noisy, frame="GCRF")
    fit = S6.fit(fixes, forces=LIGHT)
    assert np.linalg.norm(fit.fitted.position - truth.position, axis=1).max() < 15.0
    with pytest.warns(BoxwingWarning, match="poorly known in a gap"):
        S6.fit(fixes, forces=LIGHT, constrain={"once-per-rev": 3e-6})


def simulated(a, e, i, hours, maneuvers=None):
    """Propagate in Orekit with a smaller field than the fit's, and the probe's own panels."""
    bodies = ok.CelestialBodyFactory.getSun(), ok.CelestialBodyFactory.getMoon()
    drag, radiation = orekit.surface_forces(orekit.panels_of(PROBE.surfaces().plates))
    forces = [orekit.gravity(12), *map(ok.ThirdBodyAttraction, bodies), radiation, drag]
    first = orekit.keplerian_orbit(a=a, e=e, i=i).shiftedBy(-4 * 3600.0)
    first = ok.CartesianOrbit(first)
    local = ok.LofOffset(orekit.gcrf(), ok.LOFType.LVLH_CCSDS)
    propagator = orekit.numerical(first, forces, local, accuracy=1e-4, step=600.0)
    if maneuvers:
        S6.maneuvers(maneuvers).add_to(propagator)
    return PROBE.attitude(propagator, duration=hours * 3600).orbit


@pytest.mark.parametrize(
    ("a", "e", "i", "drag_scales"),
    [
        pytest.param(26_560e3, 0.005, 55.0, 0, id="GPS"),
        pytest.param(42_164e3, 2e-4, 0.05, 0, id="geostationary"),
        pytest.param(26_600e3, 0.74, 63.4, 2, id="Molniya"),
        pytest.param(26_600e3, 0.69, 63.4, 0, id="Molniya above the air"),
        pytest.param(24_400e3, 0.728, 6.0, 2, id="transfer"),
    ],
)
def test_the_defaults_follow_the_orbit(a, e, i, drag_scales):
    """Any warning would fail the test."""
    fit = PROBE.fit(simulated(a, e, i, 24), forces={"gravity_degree": 30, "ocean_tides_degree": 4})
    values = {name: parameter.value for name, parameter in fit.parameters.items()}
    scales = [value for name, value in values.items() if name.startswith("drag")]
    accelerations = [value for name, value in values.items() if name.endswith("m_s2")]
    assert scales == pytest.approx([1.0] * drag_scales, abs=0.5)
    assert len(accelerations) == 4 and np.abs(accelerations).max() < 1e-6
    assert (fit.edited.sum(), fit.jumps, fit.unobserved) == (0, (), ())


def test_a_burn_at_the_perigee_is_still_named():
    burn = Burn(EPOCH + (-250.0), (0, 0.5, 0), duration=0.0)
    with pytest.warns(BoxwingWarning) as told:
        PROBE.fit(simulated(24_400e3, 0.728, 6.0, 12, burn), forces=LIGHT, estimate="none")
    assert any("jump at 2024-02-29T23:5" in str(warning.message) for warning in told)


def test_an_element_set_of_gps_is_fitted_with_no_drag_scale_unless_it_is_listed():
    names = PROBE.fit(CASES / "gps.tle", forces=LIGHT).parameters
    assert [name for name in names if "drag" in name or "along_cos" in name] == ["along_cos_m_s2"]
    with pytest.raises(BoxwingError, match=r"not 3600 s\. Lengthen --once-per-rev-every"):
        PROBE.fit(CASES / "gps.tle", once_per_rev_every="1h", forces=LIGHT)
    options = {"estimate": "drag,once-per-rev", "once_per_rev_every": "0.9rev"}
    names = PROBE.fit(CASES / "gps.tle", forces=LIGHT, **options).parameters
    assert {"drag_scale_2", "along_cos_2_m_s2"} <= names.keys()


def test_a_transfer_orbit_has_its_own_period_and_no_false_burn():
    with pytest.raises(BoxwingError, match="half an orbit, 18,961 s"):
        PROBE.fit(CASES / "gto.csv", duration="3h")
    for duration in ("18h", "24h"):
        fit = PROBE.fit(CASES / "gto.csv", duration=duration)
        assert (fit.edited.sum(), fit.jumps) == (0, ())
