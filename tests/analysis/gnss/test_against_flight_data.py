"""GRACE-A's own GPS data of 2007-03-21, held against JPL's orbit."""

from pathlib import Path

import numpy as np
import pytest

import boxwing
from boxwing.analysis.gnss.gnss_model import GnssModel
from boxwing.analysis.gnss.observation_files import read_observations
from boxwing.analysis.gnss.reading import load_gnss
from tests.support import gnss, orekit
from tests.support.orekit import ok
from tests.validation.gnss import CASES, figures

GRACE = Path(__file__).parents[2] / "cases/fits/grace.yaml"
pytestmark = pytest.mark.filterwarnings("ignore:.*is an orbit of 'L09'")


@pytest.fixture(scope="module")
def products(real_file):
    return [real_file(f"gnss/{name}") for name in ("cod*.sp3.gz", "igs05*", "cod*.clk.gz")]


@pytest.fixture(scope="module")
def observations(real_file):
    return read_observations(real_file("gnss/graa0800.07o.gz"))


@pytest.fixture(scope="module")
def jpl(real_orbit):
    return real_orbit("gnss/GRAA_07_080.sp3.gz")


@pytest.fixture(scope="module")
def day(observations, products):
    return load_gnss(observations, products, step=30.0)


@pytest.mark.parametrize(
    ("case", "phase", "distance"),
    [("The defaults", 0.007, 0.03), ("With the SP3's clocks alone", 0.06, 0.08)],
)
def test_the_fitted_day_is_near_jpls_orbit(case, phase, distance, real_file):
    rms, phases_edited, codes_edited, apart = figures(**CASES[case])
    assert rms < phase and apart < distance
    assert max(phases_edited, codes_edited) < 0.01


def test_the_phase_fits_jpls_orbit_and_worse_without_the_wind_up(
    day, observations, jpl, monkeypatch
):
    grace = boxwing.mission(GRACE)._resolved
    model = GnssModel(grace, None, day)
    left = gnss.rms(gnss.phase_left(model, model.along(jpl)))
    assert left < 0.0075
    monkeypatch.setattr("boxwing.analysis.gnss.gnss_model.wind_up", lambda d, *_: 0.0 * d[:, 0])
    without = GnssModel(grace, None, day)
    assert gnss.rms(gnss.phase_left(without, without.along(jpl))) > 1.08 * left
    every_third = np.isin(observations.rows.tags, np.unique(observations.rows.tags)[::3])
    assert len(model) + sum(model.left_out.values()) == pytest.approx(every_third.sum(), abs=12)
    assert len(model) > 0.9 * every_third.sum()


def test_point_positions_are_within_metres(day, jpl):
    times, positions = day.point_positions
    distances = np.linalg.norm(positions - jpl.states(times).position, axis=1)
    assert len(times) > 8000
    assert gnss.rms(distances) < 5.0
    assert distances.max() < 50.0


def add_gnss(estimator, configuration, mission, rinex, products, start):
    measurements = boxwing.read_gnss(
        rinex, products=products, mission=mission, start=start, duration="2h", step=300
    )
    configuration.refer_to("gnss", measurements)
    for measurement in measurements:
        estimator.addMeasurement(measurement)


@pytest.mark.filterwarnings("ignore::boxwing.BoxwingWarning")
def test_a_plain_orekit_estimator_comes_within_15_cm(real_file, products, jpl):
    grace, start = boxwing.mission(GRACE), boxwing.Instant.parse("2007-03-21T02:00:00")
    true = orekit.cartesian_orbit(jpl, start)
    wrong = ok.PVCoordinates(
        true.getPosition().add(ok.Vector3D(1.0, -1.0, 1.0)), true.getPVCoordinates().getVelocity()
    )
    guess = ok.CartesianOrbit(wrong, orekit.gcrf(), true.getDate(), orekit.MU)
    conventions, earth = ok.IERSConventions.IERS_2010, orekit.itrf()
    ut1 = ok.TimeScalesFactory.getUT1(earth.getTransformProvider().getEOPHistory())
    bodies = [ok.CelestialBodyFactory.getSun(), ok.CelestialBodyFactory.getMoon()]
    tides = ok.SolidTides(
        earth, orekit.RADIUS, orekit.MU, ok.TideSystem.TIDE_FREE, conventions, ut1, bodies
    )
    # An estimated acceleration along the track stands in for the surface forces, which are slow.
    constant = ok.PolynomialAccelerationModel("along", true.getDate(), 0)
    constant.getParametersDrivers()[0].setSelected(True)
    along = ok.ParametricAcceleration(ok.Vector3D.PLUS_I, False, constant)
    builder = orekit.builder_of(guess, [tides, along], accuracy=1e-3)
    forces = {"gravity": True, "drag": False, "radiation": False, "albedo": False}
    configuration = grace.configure(builder, jpl, start=start, duration="2h", **forces)
    estimator = ok.BatchLSEstimator(ok.GaussNewtonOptimizer(), builder)
    add_gnss(estimator, configuration, grace, real_file("gnss/graa0800.07o.gz"), products, start)
    estimator.setParametersConvergenceThreshold(1.0)
    estimator.setMaxIterations(10)
    estimator.setMaxEvaluations(10)
    fitted, times = estimator.estimate()[0], boxwing.Times.after(start, np.arange(0, 7200, 600))
    positions = [orekit.vector(fitted.propagate(orekit.date(t)).getPosition()) for t in times]
    assert gnss.rms(np.linalg.norm(positions - jpl.states(times).position, axis=1)) < 0.15
