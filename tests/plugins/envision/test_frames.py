"""The frames and the errors, against the document's equations, SPICE and Orekit."""

import itertools

import numpy as np
import pytest
import spiceypy
from hypothesis import given
from hypothesis import strategies as st

import boxwing
import boxwing_envision
from boxwing import BoxwingError, Times
from tests.support import venus
from tests.support.orekit import date, ok, vector
from tests.support.venus import EPOCH, EQUATION_28, POLE, SPIN, m3, turns, unit

ENVISION = boxwing.mission("envision")
SECONDS = np.arange(0.0, 6001.0, 30.0)
TIMES = Times.after(EPOCH, SECONDS)
JKI = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]])


def along(inclination, mission=ENVISION, **elements):
    position, velocity, true = venus.ellipse(SECONDS, inclination, **elements)
    orbit = boxwing.orbit_from_arrays(TIMES, position, velocity, frame="ICRF", body="Venus")
    return boxwing_envision.frames(mission, orbit), position, velocity, true


def basis(frames, name, within="ICRF", times=TIMES):
    return frames.rotations(name, within, times).as_matrix()


def close(found, expected, bar=1e-12):
    assert np.abs(found - expected).max() < bar


@pytest.mark.parametrize("inclination", [20.0, 88.0, 130.0])
def test_equations_1_and_2(inclination):
    frames, position, velocity, _ = along(inclination)
    normal = unit(np.cross(position[0], velocity[0]))
    normal *= np.sign(normal @ POLE)
    j = unit(np.cross(POLE, normal))
    close(basis(frames, "VCI"), np.column_stack([np.cross(j, POLE), j, POLE]))
    close(basis(frames, "VCIP"), np.column_stack([np.cross(j, normal), j, normal]))
    tilt = venus.m2(np.radians(min(inclination, 180 - inclination)))
    close(basis(frames, "PCIP"), basis(frames, "PCI") @ tilt)
    in_vci = frames.states("ICRF", "VCI", TIMES, position, velocity)
    close(frames.states("VCI", "VCIP", TIMES, *in_vci)[0] / 7e6, in_vci[0] @ tilt / 7e6)


def test_equations_3_to_8():
    frames, position, velocity, _ = along(88.0)
    # The document counts time from when the two frames are aligned.
    first = basis(frames, "VCR", "VCI")[0]
    angles = np.arctan2(first[1, 0], first[0, 0]) + SPIN * (
        TIMES.ephemeris_time - TIMES.ephemeris_time[0]
    )
    m = np.array([m3(angle).T for angle in angles])
    close(basis(frames, "VCI", "VCR"), m)
    x, x_dot = frames.states("ICRF", "VCI", TIMES, position, velocity)
    m_dot = SPIN * m @ np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 0]])
    turned, moving = frames.states("VCI", "VCR", TIMES, x, x_dot)
    close(turned / 7e6, np.einsum("nij,nj->ni", m, x) / 7e6)
    close(
        moving / 7e3, (np.einsum("nij,nj->ni", m_dot, x) + np.einsum("nij,nj->ni", m, x_dot)) / 7e3
    )


def test_equations_20_to_24():
    e, omega = 0.04, 0.7
    frames, position, velocity, true = along(88.0, e=e, periapsis=omega)
    n, t = -unit(position), unit(velocity)
    c = unit(np.cross(n, velocity))
    close(basis(frames, "TCN"), np.stack([np.cross(c, n), c, n], axis=-1))
    close(basis(frames, "tcn"), np.stack([t, c, np.cross(t, c)], axis=-1))
    cos, sin, zero = np.cos(-(true + omega)), np.sin(-(true + omega)), 0 * true
    equation_20 = np.array([[-cos, zero, -sin], [sin, zero, -cos], [zero, zero - 1, zero]])
    close(basis(frames, "TCN", "VCIP"), equation_20.transpose(2, 0, 1))
    close(basis(frames, "TCN", "VCIP"), venus.m2(np.radians(88)).T @ basis(frames, "TCN", "VCI"))
    root = np.sqrt(1 + 2 * e * np.cos(true) + e * e)
    cos, sin = (1 + e * np.cos(true)) / root, e * np.sin(true) / root
    equation_22 = np.array([[cos, zero, -sin], [zero, zero + 1, zero], [sin, zero, cos]])
    close(
        basis(frames, "TCN", "VCIP"), basis(frames, "tcn", "VCIP") @ equation_22.transpose(2, 0, 1)
    )


def test_the_orbit_is_a_centred_ellipse_in_oe():
    frames, position, velocity, true = along(130.0)
    x, y, z = frames.states("ICRF", "OE", TIMES, position, velocity)[0].T / 6600e3
    close(x**2 + y**2 / (1 - 0.04**2) + np.abs(z), 1.0)
    close(np.exp(1j * np.arctan2(y, x - 0.04)), np.exp(1j * true))


def test_geodetic_tcn_is_normal_to_orekits_ellipsoid():
    flattened = boxwing.mission("envision", flattening=0.02)
    frames, position, *_ = along(90.0, flattened)
    in_vci = frames.states("ICRF", "VCI", TIMES, position, [0, 0, 0])[0]
    frame = ok.FramesFactory.getGCRF()
    shape = ok.OneAxisEllipsoid(venus.RADIUS, 0.02, frame)
    below = [
        vector(shape.transform(ok.Vector3D(*p), frame, date(EPOCH)).getNadir()) for p in in_vci
    ]
    close(basis(frames, "TCN-geodetic", "VCI")[:, :, 2], below, 1e-11)
    close(basis(along(90.0)[0], "TCN-geodetic", "TCN"), np.eye(3))


@pytest.mark.parametrize("inclination", [0.0, 180.0])
def test_on_an_equatorial_orbit_vci_points_toward_the_sun(inclination):
    frames, *_ = along(inclination, e=0.0)
    sun = ok.CelestialBodyFactory.getSun().getPosition(date(EPOCH), ok.FramesFactory.getGCRF())
    planet = ok.CelestialBodyFactory.getVenus().getPosition(date(EPOCH), ok.FramesFactory.getGCRF())
    toward = vector(sun.subtract(planet))
    close(basis(frames, "VCI")[0, :, 0], unit(toward - (toward @ POLE) * POLE), 1e-9)
    close(basis(frames, "VCIP", "VCI"), np.eye(3))
    close(basis(frames, "OE")[0, :, 0], basis(frames, "VCI")[0, :, 1])


def test_vcr_is_spices_iau_venus():
    spiceypy.pdpool("BODY299_POLE_RA", [272.76, 0.0, 0.0])
    spiceypy.pdpool("BODY299_POLE_DEC", [67.16, 0.0, 0.0])
    spiceypy.pdpool("BODY299_PM", [160.20, -1.4813688, 0.0])
    texts = ["2000-01-01T12:00:00", "2031-04-05T06:07:08", "2049-10-01T00:00:00"]
    theirs = [spiceypy.pxform("IAU_VENUS", "J2000", spiceypy.tparse(text)[0]) for text in texts]
    close(basis(boxwing_envision.frames(ENVISION), "VCR", times=Times.parse(texts, "TDB")), theirs)


def test_any_planets_frames_hang_under_its_own_in_orekit():
    mars = boxwing_envision.Planet(*np.radians([317.68, 52.89, 176.63, 350.89 / 86_400]), 3396e3)
    frames, parent = boxwing_envision.planet_frames(mars, [0, 0, -2]), ok.FramesFactory.getICRF()
    close(basis(frames, "PCIP")[0, :, 2], [0, 0, 1])
    spin = parent.getTransformTo(frames.to_orekit("pcr", parent), date(EPOCH)).getRotationRate()
    close(vector(spin), [0, 0, np.radians(350.89) / 86_400], 1e-18)
    with pytest.raises(BoxwingError, match="is the equator, so has no node"):
        boxwing_envision.planet_frames(mars, mars.pole)


def test_orekits_frames_agree_with_the_arrays_and_velocities_with_differences():
    frames, *_ = along(88.0)
    at, position, velocity = TIMES[40:41], np.array([1e5, -2e5, 3e5]), np.array([10.0, 20.0, -5.0])
    pv = ok.PVCoordinates(ok.Vector3D(*position), ok.Vector3D(*velocity))
    for source, target in itertools.pairwise(frames.names):
        found = frames.to_orekit(source).getTransformTo(frames.to_orekit(target), date(at[0]))
        ours = frames.states(source, target, at, position, velocity)
        close(vector(found.transformPVCoordinates(pv).getPosition()), ours[0][0], 1e-7)
        close(vector(found.transformPVCoordinates(pv).getVelocity()), ours[1][0], 1e-10)
        ahead, behind = (
            frames.states(source, target, at + s, position + s * velocity, velocity)[0]
            for s in (0.1, -0.1)
        )
        close((ahead - behind) / 0.2, ours[1], 1e-4)


def test_the_command_converts_a_state_a_vector_and_a_file(cli, saved):
    saved("v.oem", venus.oem(88.0))
    position, velocity, _ = venus.ellipse([0.0], 88.0)
    convert = "envision frames --orbit v.oem --json --from"
    found = cli(convert, "tcn --to icrf --position 0 0 0 --velocity 0 0 0 --vector 1 0 0").json
    close(found["position_m"], position[0], 1e-6)
    close(found["velocity_m_s"], velocity[0], 1e-9)
    close(found["vector"], unit(velocity[0]))
    saved("in.csv", f"time_utc;x;y;z\n{EPOCH};0;0;1,0\n")
    close(cli(convert, "DAEU --to SC in.csv -o out.csv").json["vector"], EQUATION_28[:, 2])
    assert "no frame 'Tcn'" in cli(convert, "Tcn --to SC").error
    assert "needs its position" in cli(convert, "VCI --to SC --velocity 1 2 3").error


def test_the_checked_error_conversion_there_and_back(cli):
    there = cli("envision errors --elevation 0.3 --azimuth -0.2 --tilt 0.5 --json").json
    body = [there[f"{name}_deg"] for name in ("roll", "pitch", "yaw")]
    assert body == pytest.approx([0.300332, -0.317150, 0.435221], abs=5e-7)
    back = cli("envision errors --json --roll {} --pitch {} --yaw {}".format(*body)).json
    antenna = [back[f"{name}_deg"] for name in ("elevation", "azimuth", "tilt")]
    assert antenna == pytest.approx([0.3, -0.2, 0.5], abs=1e-10)
    assert "or any of --roll" in cli("envision errors --tilt 1 --roll 1").error
    assert "three finite angles" in cli("envision errors --tilt nan").error


any_angle = st.floats(-np.pi, np.pi)
pitches = st.floats(-np.pi / 2, np.pi / 2) | st.builds(
    lambda side, gap: side * (np.pi / 2 - gap),
    st.sampled_from([1, -1]),
    st.sampled_from([0, 1e-15, 1e-12, 1e-8]),
)


@given(any_angle, pitches, any_angle)
def test_both_sets_of_errors_are_one_rotation_by_equation_31(first, second, third):
    given, mounting = np.array([first, second, third]), JKI.T @ EQUATION_28
    body = boxwing_envision.to_roll_pitch_yaw(ENVISION, given)
    close(turns(*body), mounting @ turns(*given) @ mounting.T)
    antenna = boxwing_envision.to_elevation_azimuth_tilt(ENVISION, given)
    back = boxwing_envision.to_roll_pitch_yaw(ENVISION, antenna)
    close(turns(*back), turns(*given))
    assert abs(back[1]) <= np.pi / 2 and np.abs(back).max() <= np.pi
    if abs(second) < 1.5:
        close(np.exp(1j * back), np.exp(1j * given))
