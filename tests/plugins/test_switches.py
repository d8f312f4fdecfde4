"""Flips, wing steps and phases: by rule, by date and by a user's list."""

import numpy as np
import pytest

import boxwing


def forward(attitude):
    velocity = attitude.orbit.states(attitude.times).velocity
    return (np.sum(attitude.rotations.apply([1, 0, 0]) * velocity, axis=1) > 0).tolist()


def switched(attitude):
    return [(switch.time.iso()[:16], switch.setting, switch.value) for switch in attitude.switches]


def test_sentinel_6_flips_as_listed_and_only_then(saved):
    events = saved(
        "flips.csv", "time_utc,direction\n2024-03-01T02:00,backward\n2024-03-01T04:00,forward\n"
    )
    span = {"start": "2024-03-01", "duration": "5h", "step": "1h"}
    attitude = boxwing.mission("sentinel-6", events=events).attitude(**span)
    assert forward(attitude) == [True, True, False, False, True, True]
    assert not boxwing.mission("sentinel-6").attitude(duration="120d", step="1d").switches


def test_a_flip_listed_before_the_span_still_holds(saved):
    events = saved("flips.csv", "time_tai,direction\n2021-01-01,backward\n")
    attitude = boxwing.mission("s6", events=events).attitude(start="2024-03-01", duration=60)
    assert forward(attitude) == [False, False]


def test_swot_flips_when_beta_passes_zero():
    swot = boxwing.mission("swot")
    [flip] = swot.attitude(start="2023-08-27", duration="1d").switches
    around = swot.attitude(times=[flip.time + -0.001, flip.time])
    assert forward(around) == [False, True]
    assert np.sign(around.columns["beta_rad"]).tolist() == [-1, 1]


def test_a_wobbling_beta_switches_once_whatever_the_span():
    """On a Sun-synchronous orbit beta creeps, and its wobble crosses a threshold repeatedly."""
    track = boxwing.mission("sentinel-3").reference_orbit()
    times = boxwing.Times.after("2022-04-15", np.arange(0, 40 * 86_400, 300))
    states = track.states(times)
    orbit = boxwing.orbit_from_arrays(times, states.position, states.velocity, frame="GCRF")
    swot = boxwing.mission("swot")
    whole = swot.attitude(orbit, step=300)
    crossings = np.count_nonzero(np.diff(np.abs(whole.columns["beta_rad"]) > np.radians(25)))
    steps = [switch for switch in whole.switches if switch.setting == "wing1_angle_deg"]
    assert crossings >= 3
    assert len(steps) == 1
    for lead in (60.0, 4000.0, 30_000.0):
        part = swot.attitude(orbit, start=steps[0].time + -lead, duration="2d")
        assert part.switches == (steps[0],)


def test_a_list_overrides_the_swot_rule(saved):
    events = saved(
        "events.csv",
        "time_utc,direction,wing1_angle_deg\n"
        "2023-08-20T00:00,backward,-12\n2023-08-26T00:00,,0\n2023-08-28T12:00,forward,\n",
    )
    attitude = boxwing.mission("swot", events=events).attitude(start="2023-08-21", duration="12d")
    assert switched(attitude) == [
        ("2023-08-26T00:00", "wing1_angle_deg", 0.0),
        ("2023-08-28T12:00", "direction", "forward"),
    ]


def test_a_list_of_flips_leaves_the_wings_to_the_rule(saved):
    events = saved("events.csv", "time_utc,direction\n2023-08-27T00:00,forward\n")
    attitude = boxwing.mission("swot", events=events).attitude(start="2023-08-26", duration="6d")
    assert [setting for _, setting, _ in switched(attitude)] == ["direction", "wing1_angle_deg"]
    assert switched(attitude)[0][0] == "2023-08-27T00:00"


def test_a_list_that_the_rule_forestalls_is_reported(saved):
    events = saved("events.csv", "time_utc,direction\n2023-08-28T12:00,forward\n")
    with pytest.warns(boxwing.BoxwingWarning, match="starts too late"):
        boxwing.mission("swot", events=events).attitude(start="2023-08-27", duration="2d")


def test_swot_takes_the_science_coefficients_from_cycle_1():
    attitude = boxwing.mission("swot").attitude(start="2023-07-21", duration="12h", step=10)
    assert switched(attitude) == [("2023-07-21T05:33", "phase", "science")]
    yaw = np.degrees(attitude.roll_pitch_yaw[:, 2]) - 180
    assert yaw[:1500].max() == pytest.approx(4.0526, abs=2e-4)
    assert yaw[-1500:].max() == pytest.approx(4.0807, abs=2e-4)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2024-01-01,backwards,", "line 2: direction is 'backwards'. Did you mean 'backward'"),
        ("2024-01-01,,30", "line 2: wing1_angle_deg is 30, outside -90 to 0"),
        ("2024-01-01,,", "line 2: the row holds no event"),
        ("2024-01-01,forward,\n2024-01-01,backward,", "line 3: a second direction"),
        ("03/04/2024,forward,", "line 2: '03/04/2024' is ambiguous"),
    ],
)
def test_a_bad_event_is_named(saved, rows, message):
    events = saved("events.csv", f"time_utc,direction,wing1_angle_deg\n{rows}\n")
    with pytest.raises(boxwing.BoxwingError, match=message):
        boxwing.mission("swot", events=events)


def test_a_misspelt_column_is_not_dropped_in_silence(saved):
    events = saved("events.csv", "time_utc,directon,wing1_angle_deg\n2023-08-01,forward,-12\n")
    with pytest.warns(
        boxwing.BoxwingWarning, match="'directon' is ignored. Did you mean 'direction'"
    ):
        boxwing.mission("swot", events=events)
