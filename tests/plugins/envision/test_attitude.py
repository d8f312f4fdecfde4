"""The attitude, against the three conditions of total zero-Doppler steering."""

import pickle
import re
from pathlib import Path

import numpy as np
import pytest

import boxwing
import boxwing_envision
from boxwing import BoxwingWarning, Times
from tests.support import orbit_files, venus
from tests.support.orekit import angles, body_to_frame, date, ok, rotations, vector
from tests.support.venus import EPOCH, EQUATION_28, POLE, RADIUS, SPIN, dot, turns, unit

TIMELINE = """\
observations:
  - {start: 2035-06-01T00:00:00, duration: 10min, look_angle_deg: 18.7, look_side: left}
  - {start: 2035-06-01T00:20:00, duration: 10min, look_angle_deg: 36.9}
  - {start: 2035-06-01T00:40:00, duration: 10min, law: nadir}
"""
ERRORS = "time_utc,elevation_deg,azimuth_deg,tilt_deg\n" + "".join(
    f"2035-06-01T00:{m:02}:00,{0.3 + 0.01 * m},-0.2,{0.5 * np.cos(m / 5)}\n" for m in range(51)
)


def envision(**options):
    return boxwing.mission("envision", **options)


def in_degrees(attitude, *names):
    return np.degrees([attitude.columns[f"{name}_rad"] for name in names]).T


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("inclination", [0.0, 35.0, 88.0, 90.0, 140.0])
def test_the_look_is_square_to_the_ground_velocity_at_its_angle_and_side(
    inclination, side, cli, saved
):
    saved("v.oem", venus.oem(inclination))
    options = f"--set look_angle_deg=27.8 --set look_side={side}"
    assert cli("attitude envision --orbit v.oem --step 47 -o a.csv", options).status == 0
    with Path("a.csv").open() as file:
        table = np.genfromtxt([line for line in file if line[0] != "#"], delimiter=",", names=True)
    body = rotations(np.column_stack([table[f"q{part}"] for part in "wxyz"]))
    position, velocity, _ = venus.ellipse([*range(0, 6000, 47), 6000], inclination)
    ground = unit(velocity - np.cross(SPIN * POLE, position))
    azimuth, look = body.apply(EQUATION_28[:, 0]), body.apply(EQUATION_28[:, 2])
    assert np.abs(azimuth - ground).max() < 1e-9 and np.abs(dot(look, ground)).max() < 1e-9
    assert np.degrees(np.arccos(dot(look, -unit(position)))) == pytest.approx(27.8, abs=1e-8)
    assert ((dot(look, np.cross(velocity, position)) > 0) == (side == "right")).all()

    radius = np.linalg.norm(position, axis=1)
    incidence = np.arcsin(radius / RADIUS * np.sin(np.radians(27.8)))  # the rule of sines
    assert table["incidence_angle_deg"] == pytest.approx(np.degrees(incidence), abs=1e-7)
    target = position + table["slant_range_m"][:, None] * look
    assert np.linalg.norm(target, axis=1) == pytest.approx(RADIUS, abs=1e-3)
    planet = ok.CelestialBodyFactory.getVenus().getBodyOrientedFrame()
    turn = ok.FramesFactory.getGCRF().getStaticTransformTo(planet, date(EPOCH)).getRotation()
    fixed = turn.applyTo(ok.Vector3D(*target[0]))
    place = np.degrees([fixed.getDelta(), fixed.getAlpha() % (2 * np.pi)])
    assert [table["latitude_deg"][0], table["longitude_deg"][0]] == pytest.approx(place, abs=1e-6)


@pytest.mark.parametrize(("side", "roll"), [("right", -32.98), ("left", 4.42)])
def test_the_checked_rolls_on_a_circle_about_a_still_planet(side, roll):
    still = {"turn_in_a_day_deg": 0, "apoapsis_altitude_km": 220}
    attitude = envision(look_angle_deg=18.7, look_side=side, **still).attitude(duration="1h")
    assert np.abs(in_degrees(attitude, "roll", "pitch", "yaw") - [roll, 0, 0]).max() < 1e-7


def test_the_reference_orbit_is_220_by_510_km_at_88_degrees():
    orbit = envision().reference_orbit()
    states = orbit.states(orbit.span.every(2.0))
    heights = (np.linalg.norm(states.position, axis=1) - 6051.8e3) / 1e3
    assert (heights.min(), heights.max()) == pytest.approx((220, 510), abs=1e-3)
    assert np.degrees(np.arccos(states.normal @ POLE)) == pytest.approx(88.0, abs=1e-7)
    energy = dot(states.velocity, states.velocity) / 2 - venus.GM / (heights * 1e3 + 6051.8e3)
    assert energy == pytest.approx(-venus.GM / 2 / 6416.8e3, rel=1e-8)


def test_nadir_looks_at_the_centre_and_fixed_angles_follow_equation_9():
    nadir = envision(law="nadir").attitude(duration="1h")
    states = nadir.orbit.states(nadir.times)
    assert np.abs(nadir.rotations.apply(EQUATION_28[:, 2]) + states.radial).max() < 1e-12
    fixed = envision(law="fixed", roll_deg=-30, pitch_deg=10, yaw_deg=170).attitude(duration="1h")
    t, c = unit(states.velocity), -states.normal
    jki = np.stack([t, c, np.cross(t, c)], axis=-1) @ turns(*np.radians([-30, 10, 170]))
    assert np.abs(fixed.rotations.as_matrix()[:, :, [1, 2, 0]] - jki).max() < 1e-12
    assert np.abs(in_degrees(fixed, "roll", "pitch", "yaw") - [-30, 10, 170]).max() < 1e-10


def test_a_timeline_holds_each_look_and_slews_within_the_limits(saved):
    attitude = envision(timeline=saved("t.yaml", TIMELINE)).attitude(step=1)
    assert (len(attitude), len(attitude.switches)) == (3001, 4)
    looks = [
        {"look_angle_deg": 18.7, "look_side": "left"},
        {"look_angle_deg": 36.9},
        {"law": "nadir"},
    ]
    for first, options in zip((0, 1200, 2400), looks, strict=True):
        alone = envision(**options).attitude(times=attitude.times[first : first + 601])
        assert angles(alone.rotations, attitude.rotations[first : first + 601]).max() < 1e-12
    rates = np.diff(in_degrees(attitude, "roll")[:, 0])
    assert np.abs(rates).max() == pytest.approx(0.2, rel=0.01)
    assert np.degrees(np.abs(np.diff(attitude.rates, axis=0)).max()) < 0.002


def test_errors_in_either_set_of_angles_turn_daeu_into_aaeu_by_equation_25(saved):
    at = Times.after(EPOCH, [600.0])
    frames = boxwing_envision.frames(envision(errors=saved("e.csv", ERRORS)))
    expected = turns(*np.radians([0.4, -0.2, 0.5 * np.cos(2)]))
    assert np.abs(frames.rotations("AAEU", "DAEU", at).as_matrix() - expected).max() < 1e-12
    rows = "".join(f"2035-06-01T0{h}:00:00,0.300332,-0.317150,0.435221\n" for h in (0, 1))
    in_body = envision(errors=saved("b.csv", "time_utc,roll_deg,pitch_deg,yaw_deg\n" + rows))
    found = boxwing_envision.frames(in_body).rotations("AAEU", "DAEU", at).as_euler("XYZ", True)
    assert found[0] == pytest.approx([0.3, -0.2, 0.5], abs=1e-6)


def test_the_actual_attitude_on_a_timeline_is_the_same_in_all_three_faces(saved):
    options = {"errors": saved("e.csv", ERRORS), "timeline": saved("t.yaml", TIMELINE)}
    mission = pickle.loads(pickle.dumps(envision(**options)))
    orbit = boxwing.read_orbit(saved("v.oem", venus.oem(88.0)))
    arrays, frame = (
        mission.attitude(orbit, step=71),
        boxwing_envision.frames(mission).to_orekit("ICRF"),
    )
    states = orbit.states(arrays.times)
    orbits = [
        ok.CartesianOrbit(
            ok.PVCoordinates(ok.Vector3D(*r), ok.Vector3D(*v)), frame, date(t), venus.GM
        )
        for t, r, v in zip(arrays.times, states.position, states.velocity, strict=True)
    ]
    for provider in mission.attitude_provider(orbit), mission.attitude_provider():
        found = [provider.getAttitude(o, o.getDate(), frame) for o in orbits]
        assert angles(body_to_frame(a.getRotation() for a in found), arrays.rotations).max() < 2e-7
        assert np.abs([vector(a.getSpin()) for a in found] - arrays.rates).max() < 3e-8


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("envision --orbit earth.oem", "about Earth, but EnVision orbits Venus"),
        ("swot --orbit v.oem", "about Venus, but SWOT orbits Earth"),
        ("envision --set look_angle_deg=70", "misses the planet, whose limb is 6"),
        ("envision --set look_angle_deg=1", "the flight-path angle is 1.295 deg"),
        ("envision --set look_angle_deg=-27.8", "greater than or equal to 0"),
        ("envision --set roll_deg=3", "roll_deg is for the law fixed"),
        ("envision --set timeline=tight.yaml", "tight.yaml, line 3: the slew .* needs 522 s"),
        ("envision --set errors=e.csv --duration 1h", "attitude is given from .* to .*00:50:00"),
        ("envision --set errors=hole.csv", "hole.csv, line 53: a hole of 4200 s"),
        ("envision --set errors=both.csv", "both.csv: give .* or else any of roll_deg"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause, cli, saved):
    saved("earth.oem", orbit_files.oem())
    saved("v.oem", venus.oem(88.0))
    saved("tight.yaml", TIMELINE.replace("00:20:00", "00:12:00"))
    saved("e.csv", ERRORS)
    saved("hole.csv", ERRORS + "2035-06-01T02:00:00,0,0,0\n")
    saved("both.csv", ERRORS.replace("tilt", "yaw"))
    assert re.search(cause, cli("attitude", arguments).error)


def test_a_fixed_look_past_the_limb_warns_and_has_no_footprint(cli):
    with pytest.warns(BoxwingWarning, match="the boresight misses Venus"):
        attitude = envision(law="fixed", roll_deg=120).attitude(duration="1h")
    assert np.isnan(attitude.columns["slant_range_m"]).all()
    shown = cli("attitude envision --set law=fixed --set roll_deg=120 --json --plot a.png").json
    assert "slant_range_m" not in shown["ranges"]
