"""The laws and frames, against the paper, the published frequencies and Orekit."""

import pickle

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import boxwing
import boxwing_microscope
from boxwing import BoxwingError
from tests.support.orekit import (
    angles,
    body_to_frame,
    cartesian_orbit,
    date,
    earth,
    gcrf,
    ok,
    provided,
    rotations,
    vector,
)

TLE = "microscope/*.tle"
DAY = {"start": "2019-09-02T04:00:00", "duration": "24h"}
MILLIHERTZ = 2e-3 * np.pi


def microscope(**options):
    return boxwing.mission("microscope", **options)


def degrees_between(first, second):
    return np.degrees(np.arcsin(np.linalg.norm(np.cross(first, second), axis=1)))


def test_x_follows_the_mean_normal_of_the_real_orbit_at_v3(cli, real_file, real_orbit):
    span = "--start 2019-09-02T04:00:00 --duration 24h --step 20"
    cli(
        "attitude microscope --orbit", real_file(TLE), span, "--set law=spin --set spin=V3 -o a.csv"
    )
    table = np.loadtxt("a.csv", delimiter=",", comments=("#", "time"), usecols=range(1, 8))
    x, days = rotations(table[:, :4]).apply([1, 0, 0]), np.arange(len(table)) * 20 / 86_400
    longitude = np.degrees(np.unwrap(np.arctan2(x[:, 1], x[:, 0])))
    drift = np.polynomial.Polynomial.fit(days, longitude, 1)
    assert drift(1) - drift(0) == pytest.approx(0.986, abs=0.01)
    assert np.abs(longitude - drift(days)).max() < 0.004
    assert np.ptp(np.degrees(np.arcsin(x[:, 2]))) < 0.004
    normal = real_orbit(TLE).states(boxwing.Times.after(DAY["start"], days * 86_400)).normal
    assert np.abs((x - normal)[:4162].mean(axis=0)).max() < 2e-6  # over 14 whole orbits
    assert table[:, 4] / MILLIHERTZ == pytest.approx(-2.943, abs=5e-4)


@pytest.mark.parametrize(("spin", "published"), [("V2", 0.925), ("v3", 3.111), ("1mHz", 1.168)])
def test_gravity_turns_in_the_body_at_the_published_signal_frequency(spin, published):
    attitude = microscope(law="spin", spin=spin).attitude(duration="4d", step=30)
    down = attitude.rotations.inv().apply(-attitude.orbit.states(attitude.times).radial)
    np.testing.assert_allclose(attitude.columns["gravity_z"], down[:, 2], atol=1e-12)
    power = np.abs(np.fft.rfft(down[:, 2], 2**19))
    assert np.fft.rfftfreq(2**19, 30.0)[power.argmax()] * 1e3 == pytest.approx(published, rel=3e-3)


def test_the_rni_is_the_papers_fit_made_in_orekits_veis_frame():
    mission, veis = microscope(), ok.FramesFactory.getVeis1950()
    rni = boxwing_microscope.rni(mission, **DAY)
    orbits = [cartesian_orbit(rni.orbit, instant) for instant in rni.times]
    n = np.array([vector(o.getPVCoordinates(veis).getMomentum().normalize()) for o in orbits])
    seconds, theta = rni.times.seconds_since(rni.times[0]), np.unwrap(np.arctan2(n[:, 1], n[:, 0]))
    line, phi = np.polynomial.Polynomial.fit(seconds, theta, 1), np.arccos(n[:, 2]).mean()
    np.testing.assert_allclose(rni.residuals["longitude"], theta - line(seconds), atol=1e-8)
    assert np.degrees(rni.largest_residual) == pytest.approx(0.0054, abs=3e-4)
    frame = rni.to_orekit()
    for row in (0, 700, -1):
        turn = frame.getTransformTo(veis, orbits[row].getDate())
        cosine, sine = np.cos(line(seconds[row])), np.sin(line(seconds[row]))
        x, z = (vector(turn.transformVector(a)) for a in (ok.Vector3D.PLUS_I, ok.Vector3D.PLUS_K))
        # The paper holds Veis still, and it moves by under 1e-6 rad in a day.
        assert x == pytest.approx([np.sin(phi) * cosine, np.sin(phi) * sine, np.cos(phi)], abs=1e-6)
        assert z == pytest.approx([-sine, cosine, 0.0], abs=1e-6)
    assert x @ vector(ok.CelestialBodyFactory.getSun().getPosition(turn.getDate(), veis)) > 0


def test_a_leap_second_leaves_no_mark_on_the_rni():
    rni = boxwing_microscope.rni(microscope(), start="2016-12-31T12:00", duration="24h")
    assert np.degrees(rni.largest_residual) == pytest.approx(0.0054, abs=3e-4)


def test_the_rol_is_orekits_lvlh_frame_in_plain_and_field(real_orbit):
    rol = boxwing_microscope.rol(microscope(), real_orbit(TLE), **DAY)
    frame = rol.to_orekit()
    for instant in rol.times[::300]:
        orbit = cartesian_orbit(rol.orbit, instant)
        ours = gcrf().getTransformTo(frame, orbit.getDate())
        theirs = ok.LOFType.LVLH_CCSDS.transformFromInertial(
            orbit.getDate(), orbit.getPVCoordinates()
        )
        assert ok.Rotation.distance(ours.getRotation(), theirs.getRotation()) < 5e-6
        assert abs(ours.getRotationRate().getY() - theirs.getRotationRate().getY()) < 1e-8
        own = ours.transformPVCoordinates(orbit.getPVCoordinates())
        assert own.getPosition().getNorm() + own.getVelocity().getNorm() < 1e-6
    field_date = ok.FieldAbsoluteDate(ok.Binary64Field.getInstance(), orbit.getDate())
    field = gcrf().getTransformTo(frame, field_date).getRotation().toRotation()
    assert ok.Rotation.distance(field, ours.getRotation()) < 1e-14


def test_the_science_laws_stand_in_the_rni_as_chosen():
    rni = boxwing_microscope.rni(microscope(), duration="4h")

    def in_rni(**options):
        attitude = microscope(**options).attitude(duration="4h", step=1)
        return rotations(rni.rotations(attitude.times)).inv() * attitude.rotations

    assert angles(in_rni(phase_deg=30), Rotation.from_euler("x", 30, degrees=True)).max() < 1e-12
    swing = in_rni(law="sinusoidal", axis="z", amplitude_deg=2, frequency_hz=1e-3).as_rotvec(True)
    assert np.abs(swing).max(axis=0) == pytest.approx([0, 0, 2], abs=1e-4)
    assert np.abs(swing[500:] + swing[:-500]).max() < 1e-5


def test_the_servitude_laws_face_the_earth_and_the_cone_turns_three_times_an_orbit():
    geocentric = microscope(law="geocentric").attitude(duration="30h")
    states = geocentric.orbit.states(geocentric.times)
    assert np.abs(geocentric.rotations.apply([0, 0, 1]) + states.radial).max() < 1e-6
    assert np.abs(geocentric.rotations.apply([1, 0, 0]) - states.normal).max() < 1e-6
    conical = microscope(law="conical spun").attitude(duration="30h")
    ten = np.radians(10)
    leaning = np.cos(ten) * states.normal - np.sin(ten) * states.radial
    assert np.abs(conical.rotations.apply([1, 0, 0]) - leaning).max() < 1e-6
    assert conical.rates[:, 0] / MILLIHERTZ == pytest.approx((2 + np.cos(ten)) * 0.16818, rel=1e-3)
    assert angles(conical.rotations[1:], conical.rotations[:-1]).max() < 0.2  # across the refresh


def test_the_provider_at_v3_is_the_arrays():
    mission = microscope(law="spin")
    orbit = mission.reference_orbit(duration="6h")
    arrays = mission.attitude(orbit, step=97.3)
    turned, rates = provided(mission.attitude_provider(orbit), orbit, arrays.times)
    assert angles(turned, arrays.rotations).max() < 1e-6
    assert np.abs(rates - arrays.rates).max() < 1e-6 * 2.943 * MILLIHERTZ


@pytest.mark.parametrize("law", ["spin", "sinusoidal", "conical-spun"])
def test_with_no_orbit_each_state_gives_the_fitted_frame_nearly(law, real_orbit):
    mission = pickle.loads(pickle.dumps(microscope(law=law)))
    arrays = mission.attitude(real_orbit(TLE), step=997, **DAY)
    turned, _ = provided(mission.attitude_provider(), arrays.orbit, arrays.times)
    # The cone's phase follows the true place on the orbit, and not the mean one.
    assert angles(turned, arrays.rotations).max() < (0.01 if law == "conical-spun" else 1e-5)


def test_a_short_span_or_one_instant_changes_neither_the_phase_nor_the_plane():
    mission = microscope(law="spin")
    whole = mission.attitude(duration="24h", step=3600)
    assert angles(mission.attitude(times=whole.times[7:8]).rotations, whole.rotations[7]) < 6e-5


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"law": "spun"}, "Did you mean 'spin'"),
        ({"law": "spin", "spin": "V4"}, "V2, V3, or a frequency"),
        ({"law": "spin", "spin": 2.943}, "up to 0.05 Hz, such as 1.5mHz"),
        ({"spin": "V3"}, "spin is for the law spin, but the law is inertial"),
        ({"law": "spin", "plan": "x"}, "a plan brings its own laws"),
        ({"plan": "nowhere"}, "nowhere holds no programmed plan"),
    ],
)
def test_a_bad_choice_of_law_is_explained(options, cause):
    with pytest.raises(BoxwingError, match=cause):
        microscope(**options)


@pytest.mark.parametrize("target", ["geocentric", "heliocentric", "inertial"])
def test_a_myriade_week_replays_its_target_within_the_stated_error(target, cli, real_file):
    orbit = "--orbit", real_file(TLE)
    week = cli("microscope myriade", *orbit, f"--target {target} --order 2 -o w.yaml --json").json
    replay = microscope(plan="w.yaml").attitude(boxwing.read_orbit(orbit[1]), step=3000)
    assert (len(week["days"]), len(replay.switches), replay.times.span.seconds) == (7, 6, 604_800)
    states = replay.orbit.states(replay.times)
    axis, wanted = {
        "geocentric": ([0, 0, 1], -states.radial),
        "heliocentric": ([1, 0, 0], states.sun_direction),
        "inertial": ([0, 1, 0], [[0, 1, 0]]),
    }[target]
    missed = degrees_between(replay.rotations.apply(axis), wanted).max()
    assert week["largest_deg"] / 3 <= missed < week["largest_deg"] + 1e-5 < 0.002
    if target == "inertial":
        j2000 = gcrf().getTransformTo(ok.FramesFactory.getEME2000(), date("2019-09-03"))
        assert angles(replay.rotations, body_to_frame([j2000.getRotation()])).max() < 1e-11


def test_the_windows_agree_with_orekits_eclipse_detector_and_moon(cli):
    found = cli("microscope windows --start 2017-05-05 --duration 10d -o w.csv --json").json
    moon, eclipse = found["windows"]
    assert (moon["cause"], eclipse["cause"]) == ("moon", "eclipse")
    assert eclipse["stop_utc"] == found["stop_utc"]
    orbit, sky = microscope().reference_orbit(), ok.CelestialBodyFactory

    def state(text, shift):
        return cartesian_orbit(orbit, boxwing.Instant.parse(text) + shift)

    ball = ok.OneAxisEllipsoid(earth().getEquatorialRadius() + 6300.0, 0.0, gcrf())
    shadow = ok.EclipseDetector(sky.getSun(), 695_700e3, ball).withPenumbra()
    before, after = (shadow.g(ok.SpacecraftState(state(eclipse["start_utc"], s))) for s in (-1, 1))
    assert before > 0 > after
    for edge in moon["start_utc"], moon["stop_utc"]:
        at = state(edge, 0)
        toward = sky.getMoon().getPosition(at.getDate(), gcrf()).subtract(at.getPosition())
        off = ok.Vector3D.angle(toward, at.getPVCoordinates().getMomentum().negate())
        assert np.degrees(off) == pytest.approx(22.4, abs=0.002)
