"""Computed code and phase against Orekit's one-way measurements and their modifiers."""

import warnings

import numpy as np
import pytest

import boxwing
from boxwing.analysis.gnss.gnss_model import GnssModel
from boxwing.api.gnss import read_gnss
from tests.support import gnss, gnss_simulation, orekit
from tests.support.orekit import ok


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return gnss.simulation().write(tmp_path_factory.mktemp("gnss"), factor=10)


def test_code_and_phase_agree_to_a_millimetre(files):
    model = gnss.model_of(files)
    code, phase = gnss.errors(model)
    assert set(model.systems) == {"G", "E"}
    assert len(model) > 500
    assert np.abs(code).max() < 1e-3
    assert np.abs(phase).max() < 1e-3


def test_the_wind_up_is_needed_for_that(files, monkeypatch):
    monkeypatch.setattr("boxwing.analysis.gnss.gnss_model.wind_up", lambda d, *_: 0.0 * d[:, 0])
    assert np.abs(gnss.errors(gnss.model_of(files))[1]).max() > 3e-3


def test_times_and_point_positions_are_the_true_ones(files):
    data, (_, _, arm) = gnss.loaded(files.observations, files.products), gnss.truth()
    times, positions = data.point_positions
    states = list(gnss.simulation().truth.values())
    true_times = boxwing.Times.parse([state.getDate() for state in states])
    antennas = [
        orekit.vector(state.toStaticTransform().getInverse().transformPosition(ok.Vector3D(*arm)))
        for state in states
    ]
    # The first signal came before the first time tag, and so before the files' span.
    assert np.abs(times.tai_ns - true_times.tai_ns[-len(times) :]).max() <= 2
    assert np.abs(positions - antennas[-len(times) :]).max() < 0.1
    assert data.screened.galileo_bias == pytest.approx(gnss.GALILEO_BIAS, abs=0.05)


def test_partial_derivatives_match_differences(files):
    model, orbit = gnss.model_of(files), gnss.truth()[0]
    computed, shift = model.along(orbit), np.array([0.3, -0.2, 0.4])
    times = orbit.span.every(10.0)
    states = orbit.states(times)
    moved = boxwing.orbit_from_arrays(times, states.position + shift, states.velocity, frame="GCRF")
    change = computed.phase - model.along(moved).phase
    assert change == pytest.approx(computed.line_of_sight @ shift, abs=2e-6)
    values = {**gnss.mission().options.values, "points.gnss_m": model.antenna_position + shift}
    moved_antenna = gnss.model_of(files, boxwing.mission("s6", values=values)._resolved)
    change = computed.code - moved_antenna.along(orbit).code
    assert change == pytest.approx(computed.in_body @ shift, abs=2e-6)


def test_each_system_has_its_phase_centre_along_a_tilted_boresight(tmp_path):
    boresight = (0.0, 0.28, -0.96)
    offsets = {"G": 0.075, "E": 0.093}
    files = gnss.simulated(step=60.0, boresight=boresight, offsets=offsets).write(tmp_path, 10)
    resolved = boxwing.mission("s6", values={"gnss_antenna.boresight": boresight})._resolved
    model = gnss.model_of(files, resolved)
    assert max(np.abs(errors).max() for errors in gnss.errors(model)) < 1e-3
    assert "gnss_antenna.galileo_offset_mm" in model.assumed
    bare = gnss.model_of(files, gnss.mission(boresight=boresight)._resolved)
    assert np.array_equal(bare.satellites, model.satellites)
    assert np.abs(gnss.errors(bare)[0]).max() > 0.02


def test_a_receiver_pattern_runs_clockwise_from_north(files, saved):
    azimuths, zeniths = np.radians(np.arange(0, 361, 5))[:, None], np.radians(np.arange(0, 91, 5))
    table = 20.0 * np.sin(azimuths) * np.sin(zeniths)
    band = ((30.0, 10.0, 50.0), [np.zeros(len(zeniths)), *table])
    entry = gnss_simulation.antex_entry("ANY", {"G01": band, "G02": band}, (0, 90, 5), 5.0)
    pattern = saved("receiver.atx", gnss_simulation.antex_file([entry]))
    data = gnss.loaded(files.observations, [*files.products, pattern])
    model, orbit = GnssModel(gnss.mission()._resolved, None, data), gnss.truth()[0]
    plain = gnss.model_of(files).along(orbit)
    # With the boresight on -Z and north on +X, east is on +Y.
    north, east, up = (-plain.in_body * [1.0, 1.0, -1.0]).T
    expected = 0.020 * east - (0.030 * north + 0.010 * east + 0.050 * up)
    assert plain.code - model.along(orbit).code == pytest.approx(expected, abs=1e-4)
    assert np.cos(plain.elevation) * np.sin(plain.azimuth) == pytest.approx(east, abs=1e-4)
    assert any("no pattern for Galileo" in note for note in model.notes)


def test_read_gnss_gives_orekit_the_same_residuals(files):
    orbit, propagator, _ = gnss.truth()
    model = gnss.model_of(files, step=120.0)
    with warnings.catch_warnings(action="ignore", category=boxwing.BoxwingWarning):
        measurements = read_gnss(
            files.observations, products=files.products, mission=gnss.mission(), step=120.0
        )
        builder = orekit.builder_of(orekit.keplerian_orbit())
        gnss.mission().configure(builder, orbit).refer_to("gnss", measurements)
    residuals, computed = [], model.along(orbit)
    for measurement in measurements:
        state = propagator.propagate(measurement.getDate())
        value = measurement.estimateWithoutDerivatives([state]).getEstimatedValue()[0]
        # Orekit counts the relativistic term of the receiver's clock, which Boxwing leaves in it.
        motion = state.getPVCoordinates()
        value += 2.0 * motion.getPosition().dotProduct(motion.getVelocity()) / gnss_simulation.C
        residuals.append(measurement.getObservedValue()[0] - value)
    assert residuals[::2] == pytest.approx(computed.code, abs=1e-4)
    assert residuals[1::2] == pytest.approx(computed.phase, abs=1e-4)
    drivers = [driver for each in measurements for driver in each.getParametersDrivers()]
    selected = {str(driver.getName()) for driver in drivers if driver.isSelected()}
    assert len(selected) == len(model.epoch_times) + len(set(model.passes)) + 1
