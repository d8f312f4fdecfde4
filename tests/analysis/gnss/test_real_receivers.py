"""Slips, clocks, outliers, gaps and eclipses, each put into a simulated file."""

import re
from dataclasses import replace

import numpy as np
import pytest

import boxwing
from boxwing.model.gnss.slips import split_at_steps
from boxwing.model.time.times import Span
from tests.support import gnss, gnss_simulation, orekit
from tests.support.gnss_simulation import FREQUENCIES, C
from tests.support.orekit import ok

MIDDLE = 600.0


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return gnss.model_of(gnss.simulation().write(tmp_path_factory.mktemp("gnss")))


@pytest.fixture(scope="module")
def victim(plain):
    """Return a GPS satellite that is in view throughout."""
    names, counts = np.unique(plain.satellites[plain.systems == "G"], return_counts=True)
    assert counts.max() == len(plain.epoch_times)
    return str(names[counts.argmax()])


def passes_in(model):
    return len(set(model.passes))


def assert_clean(model, orbit=None):
    assert np.abs(gnss.errors(model, orbit)[0]).max() < 4e-3
    assert np.abs(gnss.errors(model, orbit)[1]).max() < 2e-3


@pytest.mark.parametrize("cycles", [(1, 0), (0, 1), (1, 1), (9, 7), (77, 61), (-(10**6), 0)])
def test_an_unflagged_slip_starts_a_pass(cycles, plain, victim, tmp_path):
    simulation = gnss.simulation()
    for record in simulation.records:
        if record.satellite == victim and record.seconds >= MIDDLE:
            record.values[1::2] += cycles
    model = gnss.model_of(simulation.write(tmp_path))
    assert (len(model), passes_in(model)) == (len(plain), passes_in(plain) + 1)
    assert_clean(model)


def test_a_flag_between_thinned_epochs_starts_a_pass(victim, tmp_path):
    simulation = gnss.simulation()
    before = gnss.model_of(simulation.write(tmp_path), step=120.0)
    for record in simulation.records:
        record.lost_lock = (record.satellite, record.seconds) == (victim, MIDDLE + 30.0)
    after = gnss.model_of(simulation.write(tmp_path), step=120.0)
    assert passes_in(after) == passes_in(before) + 1
    assert np.diff(after.epoch_times.tai_ns) == pytest.approx(120e9, abs=1e4)


@pytest.mark.parametrize("phase_jumps", [True, False])
def test_a_clock_that_jumps_by_milliseconds_breaks_no_pass(phase_jumps, tmp_path):
    simulation = gnss.simulated(step=60.0, receiver_clock=lambda t: 5e-3 - 2e-3 * (t >= MIDDLE))
    for record in simulation.records:
        if not phase_jumps and record.seconds >= MIDDLE:
            record.values[1::2] += 2e-3 * np.array(FREQUENCIES[record.satellite[0]])
    model = gnss.model_of(simulation.write(tmp_path))
    assert passes_in(model) == len(set(model.satellites))
    assert_clean(model)


def test_a_jump_of_the_phase_alone_by_any_other_amount_breaks_every_pass(plain, tmp_path):
    simulation = gnss.simulation()
    for record in simulation.records:
        if record.seconds >= MIDDLE:
            record.values[1::2] += 500.0 / C * np.array(FREQUENCIES[record.satellite[0]])
    model = gnss.model_of(simulation.write(tmp_path))
    assert passes_in(model) > passes_in(plain) + 8
    assert_clean(model)


@pytest.mark.parametrize("metres", [20.0, 3e5, 1e7])
def test_a_gross_code_outlier_is_left_out(metres, plain, victim, tmp_path):
    simulation = gnss.simulation()
    for record in simulation.records:
        if (record.satellite, record.seconds) == (victim, MIDDLE):
            record.values[0] += metres
    model = gnss.model_of(simulation.write(tmp_path))
    assert (len(model), model.left_out["gross code outlier"]) == (len(plain) - 1, 1)
    assert_clean(model)


def test_an_epoch_with_three_satellites_gets_its_clock_from_its_neighbours(plain, tmp_path):
    simulation = gnss.simulation()
    high = plain.satellites[(plain.epochs == 20) & (plain.along(gnss.truth()[0]).elevation > 0.5)]
    simulation.records = [
        r for r in simulation.records if r.seconds != MIDDLE or r.satellite in high[:3]
    ]
    model = gnss.model_of(simulation.write(tmp_path))
    assert np.bincount(model.epochs).min() == 3
    assert_clean(model)


def test_a_burn_of_two_metres_a_second_loses_nothing(plain, tmp_path):
    propagator = ok.KeplerianPropagator(orekit.keplerian_orbit())
    burn = orekit.date(boxwing.Instant.parse(gnss.START, "GPS") + MIDDLE + 5.0)
    propagator.addEventDetector(
        ok.ImpulseManeuver(ok.DateDetector(burn), ok.Vector3D(2.0, 0.0, 0.0), 300.0)
    )
    simulation = gnss_simulation.simulate(propagator, np.zeros(3), gnss.START, gnss.SECONDS)
    files = simulation.write(tmp_path)
    screened = gnss.loaded(files.observations, files.products).screened
    assert screened.left_out == {}
    assert screened.notes == ()


def test_the_wind_up_follows_a_flip_between_thinned_epochs(saved, tmp_path):
    events = saved("flips.csv", "time_tai,direction\n2024-03-01T00:05:00,backward\n")
    mission = gnss.mission(events)
    orbit, propagator = gnss.truth()[0], ok.KeplerianPropagator(orekit.keplerian_orbit())
    propagator.setAttitudeProvider(mission.attitude_provider(orbit))
    properties = mission.mass_properties(orbit)
    turned = properties.attitude.rotations[[0, -1]].apply([0.0, 1.0, 0.0])
    assert turned[0] @ turned[1] < -0.9
    arm = properties.lever_arm("gnss")[0]
    simulation = gnss_simulation.simulate(propagator, arm, gnss.START, gnss.SECONDS, systems="G")
    assert_clean(gnss.model_of(simulation.write(tmp_path), mission._resolved, step=300.0))


def test_a_gap_of_minutes_ends_every_pass(tmp_path):
    simulation = gnss.simulation()
    simulation.records = [r for r in simulation.records if not 200.0 < r.seconds < 900.0]
    model = gnss.model_of(simulation.write(tmp_path))
    early = model.times.seconds_since(model.times[0]) < MIDDLE
    assert len(model.epoch_times) == 17
    assert not set(model.passes[early]) & set(model.passes[~early])
    assert_clean(model)


def test_gaps_in_the_products_are_counted(plain, victim, tmp_path):
    simulation = gnss.simulation()
    clocks = re.sub(rf"AS {victim}  2024 03 01 00 10  0.*\n", "", simulation.clocks)
    model = gnss.model_of(replace(simulation, clocks=clocks).write(tmp_path))
    assert model.left_out["no transmitter clock"] == 1
    assert_clean(model)
    clocks = re.sub(rf"AS {victim}.*\n", "", simulation.clocks)
    assert (
        victim not in gnss.model_of(replace(simulation, clocks=clocks).write(tmp_path)).satellites
    )
    zeros = f"P{victim}" + f"{0.0:14.6f}" * 3 + " 999999.999999"
    sp3 = re.sub(rf"(?s)(\*  2024 03 01 00 15.*?)P{victim}[^\n]*", rf"\1{zeros}", simulation.sp3)
    model = gnss.model_of(replace(simulation, sp3=sp3).write(tmp_path))
    assert model.left_out["no transmitter orbit"] >= len(plain.epoch_times)


def test_files_of_several_days_are_joined(plain, tmp_path, saved):
    simulation = gnss.simulation()
    header, *epochs = simulation.sp3.removesuffix("EOF\n").split("\n*")
    halves = [
        saved(
            f"{len(part)}.sp3",
            "\n*".join([f"{header[:32]}{len(part):7}{header[39:]}", *part]).rstrip() + "\nEOF\n",
        )
        for part in (epochs[5:], epochs[:5])
    ]
    parts = [
        saved(name, replace(simulation, records=records).rinex())
        for name, records in (
            ("late", [r for r in simulation.records if r.seconds >= MIDDLE]),
            ("early", [r for r in simulation.records if r.seconds <= MIDDLE]),
        )
    ]
    files = simulation.write(tmp_path)
    data = gnss.loaded(parts, [*halves, files.antex])
    model = gnss.GnssModel(gnss.mission()._resolved, None, data)
    assert (len(model), passes_in(model)) == (len(plain), passes_in(plain))
    assert model.usual_sigmas["phase"] == pytest.approx(0.05)
    assert any("SP3's clocks" in note for note in model.notes)
    assert_clean(model)


def test_short_passes_and_low_satellites_are_counted(plain, victim, tmp_path):
    simulation = gnss.simulation()
    simulation.records = [
        r for r in simulation.records if r.satellite != victim or r.seconds in (570.0, MIDDLE)
    ]
    start = boxwing.Instant.parse(gnss.START, "GPS")
    span = Span(start + 100.0, start + 1000.0)
    model = gnss.model_of(simulation.write(tmp_path), span=span, mask=np.radians(12.0))
    assert victim not in model.satellites
    assert span.covers(model.times.span)
    assert np.degrees(model.along(gnss.truth()[0]).elevation.min()) == pytest.approx(12.2, abs=0.2)
    offered = sum(100.0 < record.seconds < 1000.0 for record in simulation.records)
    assert len(model) + sum(model.left_out.values()) == offered


def test_slips_that_nearly_cancel_are_found_in_the_residuals():
    random, passes = np.random.default_rng(0), np.tile(np.arange(8), 60)
    residuals, epochs = random.normal(0, 0.004, len(passes)), np.arange(len(passes)) // 8
    residuals[(passes == 3) & (epochs >= 25)] += 0.045
    residuals[(passes == 5) & (epochs == 40)] += 0.3
    split = split_at_steps(passes, residuals, 0.008)
    assert split.max() == 8
    assert np.flatnonzero(np.diff(split[passes == 3])).tolist() == [24]


def test_a_change_of_rate_loses_no_epoch(tmp_path):
    propagator = ok.KeplerianPropagator(orekit.keplerian_orbit(a=6850e3))
    propagator.setAttitudeProvider(ok.LofOffset(orekit.gcrf(), ok.LOFType.LVLH_CCSDS))
    simulation = gnss_simulation.simulate(
        propagator, np.zeros(3), gnss.START, 7200.0, step=10.0, systems="G"
    )
    simulation.records = [r for r in simulation.records if r.seconds < 3600 or not r.seconds % 60]
    files = simulation.write(tmp_path)
    screened = gnss.loaded(files.observations, files.products).screened
    assert "too few satellites for a position" not in screened.left_out
