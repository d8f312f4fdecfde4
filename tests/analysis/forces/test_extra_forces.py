"""A mission's own forces, against the same forces in plain Orekit."""

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from boxwing.plugin import Spacecraft, quaternions
from tests.support import orekit
from tests.support.orekit import ok

MASS, EPOCH = 1000.0, boxwing.Instant.parse("2024-03-01")
RADIATOR, SAIL = np.array([2e-5, -3e-5, 4e-5]), np.array([-5e-5, 1e-5, 2e-5])
FILE = f"""name: probe
sources: {{s: made up}}
values:
  status: assumed
  source: s
  attitude:
    law: spin
    quaternion: [1, 0, 0, 0]
    spin_deg_s: [0, 0, 0.05]
    epoch_utc: "2024-03-01T00:00:00"
  mass: {{initial_mass_kg: {MASS}, initial_com_m: [0, 0, 0]}}
  body_forces: {{radiator_n: [0.00002, -0.00003, 0.00004]}}
"""
BARE = dict.fromkeys(("drag", "radiation", "albedo"), False)
FORCES = BARE | {"solid_tides": False, "relativity": False, "ocean_tides_degree": 0}
FORCES |= {"gravity_degree": 2, "gravity_trends": "extrapolated", "third_bodies": []}


@pytest.fixture(scope="module")
def kind(tmp_path_factory):
    """A plugin with a constant force in body axes from its file, and an inertial one in code."""
    path = tmp_path_factory.mktemp("probe") / "values.yaml"
    path.write_text(FILE)

    class Probe(Spacecraft):
        name, values_file = "probe", str(path)

        def extra_forces(self):
            return super().extra_forces() | {"sail": lambda s, _: np.tile(SAIL, (len(s), 1))}

    return Probe


def chain(*forces, provider=None, frame=None):
    first = orekit.keplerian_orbit()
    first = ok.CartesianOrbit(first.inFrame(frame) if frame else first)
    forces = [orekit.gravity(2), *forces]
    return orekit.numerical(first, forces, provider, MASS, accuracy=1e-6, step=120.0)


def in_orekit(radiator_scale=1.0):
    def constant(newtons, axes):
        model = ok.PolynomialAccelerationModel(str(newtons), orekit.date(EPOCH), 0)
        model.getParametersDrivers().get(0).setValue(np.linalg.norm(newtons) / MASS)
        return ok.ParametricAcceleration(ok.Vector3D(*newtons).normalize(), axes, model)

    forces = constant(radiator_scale * RADIATOR, False), constant(SAIL, True)
    spin = ok.AngularCoordinates(ok.Rotation.IDENTITY, ok.Vector3D(0.0, 0.0, np.radians(0.05)))
    return chain(
        *forces, provider=ok.FixedRate(ok.Attitude(orekit.date(EPOCH), orekit.gcrf(), spin))
    )


def after_a_day(propagator):
    return orekit.vector(propagator.propagate(orekit.date("2024-03-02")).getPosition(orekit.gcrf()))


@pytest.fixture(scope="module")
def expected():
    position = after_a_day(in_orekit())
    assert np.linalg.norm(position - after_a_day(chain())) > 100.0
    return position


def test_propagate_agrees_with_orekit_over_a_day(kind, expected):
    found = boxwing.mission(kind).propagate(chain(), duration="1d", forces=FORCES)
    assert np.linalg.norm(found.position[-1] - expected) < 1e-3
    assert "body_forces.radiator_n" in found.assumed


@pytest.mark.parametrize("tabled", [False, True])
def test_a_configured_chain_agrees_with_orekit_over_a_day(tabled, kind, expected):
    propagator = chain(frame=ok.FramesFactory.getEME2000())
    added = boxwing.mission(kind).configure(propagator, duration="1d", tabled=tabled, **BARE)
    assert np.linalg.norm(after_a_day(propagator) - expected) < 1e-3
    assert added.parameter("sail scale").getValue() == 1.0
    with pytest.raises(BoxwingError, match="radiator is already .* pass extra_forces=False"):
        boxwing.mission(kind).configure(propagator, **BARE)


def test_a_fit_and_orekits_estimator_recover_a_scale(kind):
    mission = boxwing.mission(kind)
    fit = mission.fit(in_orekit(1.3), duration="3h", estimate="radiator,sail", forces=FORCES)
    scales = [fit.parameters[f"{name}_scale"].value for name in ("radiator", "sail")]
    assert scales == pytest.approx([1.3, 1.0], rel=1e-3)

    builder = orekit.builder_of(orekit.keplerian_orbit(), [orekit.gravity(2)])
    scale = mission.configure(builder, duration="1h", **BARE).parameter("radiator scale")
    scale.setSelected(True)
    orekit.estimate(builder, orekit.positions_of(in_orekit(1.3), range(300, 3600, 300)))
    assert scale.getValue() == pytest.approx(1.3, rel=0.01)


def test_a_mission_file_or_an_override_is_enough_and_forces_lists_it(cli, saved):
    saved("probe.yaml", FILE)
    listed = boxwing.mission("probe.yaml").forces(chain(), duration=60, forces=FORCES).vectors
    first = boxwing.mission("probe.yaml").attitude(chain(), duration=60).orbit.states([EPOCH])
    axes = np.vstack([first.radial, first.transverse, first.normal])
    assert listed["radiator"][0] * MASS == pytest.approx(axes @ RADIATOR)
    without = FORCES | {"extra_forces": False}
    assert (
        "radiator"
        not in boxwing.mission("probe.yaml").forces(chain(), duration=60, forces=without).vectors
    )
    words = "forces s6 --duration 10min --set body_forces.altimeter_n=[0,0,-1e-7]"
    assert "Altimeter" in cli(words).out


def test_dsst_says_that_it_lacks_them(kind):
    propagator = ok.DSSTPropagator(ok.ClassicalRungeKuttaIntegrator(3600.0))
    propagator.setInitialState(ok.SpacecraftState(ok.EquinoctialOrbit(orekit.keplerian_orbit())))
    with pytest.warns(BoxwingWarning, match="DSST cannot average .* radiator, sail"):
        boxwing.mission(kind).configure(propagator, **BARE)


@pytest.mark.parametrize(
    ("forces", "cause"),
    [
        ({"drag": lambda s, q: s.position}, "named drag, which is taken"),
        ({"My push": lambda s, q: s.position}, "Use lower-case letters"),
        ({"push": lambda s, q: RADIATOR}, r"push has the shape \(3,\) for 2 states"),
        ({"push": lambda s, q: quaternions.rotate(q, RADIATOR * np.nan)}, "push is not finite at"),
    ],
)
def test_a_bad_force_is_named(forces, cause, kind):
    faulty = type("Faulty", (kind,), {"extra_forces": lambda _: forces})
    with pytest.raises(BoxwingError, match=cause):
        boxwing.mission(faulty).forces(chain(), duration=60, forces=FORCES)
