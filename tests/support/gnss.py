"""One simulated Sentinel-6 arc that many GNSS tests share, and ways to judge residuals."""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

import boxwing
from boxwing.analysis.gnss.gnss_model import GnssModel
from boxwing.analysis.gnss.observation_files import read_observations
from boxwing.analysis.gnss.reading import load_gnss
from tests.support import gnss_simulation, orekit
from tests.support.orekit import ok

START, SECONDS = "2024-03-01T00:00:00", 1200.0
GALILEO_BIAS = 4.0


@cache
def mission(events=None, **antenna):
    """Return Sentinel-6 with these values of its antenna. By default it has no offsets."""
    values = {"gnss_antenna": {"gps_offset_mm": 0, "galileo_offset_mm": 0} | antenna}
    values["points.gnss_m"] = [2.4748, 0.0001, -1.0803]
    return boxwing.mission("sentinel-6", events=events, values=values)


def orbit_of(propagator, seconds=SECONDS):
    start = boxwing.Instant.parse(START, "GPS")
    times = boxwing.Times.after(start, np.arange(-120.0, seconds + 130.0, 10.0))
    states = [propagator.getPVCoordinates(orekit.date(time), orekit.gcrf()) for time in times]
    position = [orekit.vector(state.getPosition()) for state in states]
    velocity = [orekit.vector(state.getVelocity()) for state in states]
    return boxwing.orbit_from_arrays(times, position, velocity, frame="GCRF")


@cache
def truth():
    """Return the true orbit, a propagator with its attitude, and the antenna's lever arm."""
    propagator = ok.KeplerianPropagator(orekit.keplerian_orbit())
    orbit = orbit_of(propagator)
    propagator.setAttitudeProvider(mission().attitude_provider(orbit))
    return orbit, propagator, mission().mass_properties(orbit).lever_arm("gnss")[0]


def simulated(**options):
    _, propagator, arm = truth()
    return gnss_simulation.simulate(propagator, arm, START, SECONDS, **options)


@cache
def _plain():
    return simulated()


def simulation():
    return _plain().copy()


def loaded(observations, products, **options):
    return load_gnss(read_observations(observations), products, **options)


def model_of(files, resolved=None, **options):
    data = loaded(files.observations, files.products, **options)
    return GnssModel(resolved or mission()._resolved, None, data)


def indicators(groups):
    return sparse.csr_array((np.ones(len(groups)), (np.arange(len(groups)), groups)))


def phase_left(model, computed):
    """Return the phase residuals after a clock for each epoch and an ambiguity for each pass."""
    design = sparse.hstack([indicators(model.epochs), indicators(model.passes)]).tocsc()
    normal = design.T @ design + 1e-10 * sparse.eye_array(design.shape[1])
    return computed.phase - design @ spsolve(normal.tocsc(), design.T @ computed.phase)


def errors(model, orbit=None):
    """Return the errors of the code, and of the phase with the clock that the code gives."""
    computed = model.along(orbit or truth()[0])
    code = computed.code - GALILEO_BIAS * (model.systems == "E")
    clock = means(model.epochs, code)
    return code - clock, computed.phase - clock - means(model.passes, computed.phase - clock)


def means(groups, values):
    return (np.bincount(groups, values) / np.bincount(groups))[groups]


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))
