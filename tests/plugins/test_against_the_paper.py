"""Mercier and Moyard, "SWOT and Sentinel 6 attitude laws", written out again as matrices."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import boxwing
from tests.support import orekit
from tests.support.orekit import ok

SENTINEL_6 = (-0.111, 0.138, 4.225)
SWOT_FAST_REPEAT = (-0.0707, 0.1614, 4.0526)
SWOT_SCIENCE = (-0.0704, 0.1607, 4.0807)
SENTINEL_3 = (0.0505, 0.1674, 3.9374)


def unit(vector):
    return vector / np.linalg.norm(vector)


def sun(date):
    return unit(orekit.vector(ok.CelestialBodyFactory.getSun().getPosition(date, orekit.gcrf())))


def body_to_gcrf(orbit, amplitudes, backward):
    pv = orbit.getPVCoordinates()
    r, v = orekit.vector(pv.getPosition()), orekit.vector(pv.getVelocity())
    radial, normal = unit(r), unit(np.cross(r, v))
    if backward is None:
        backward = normal @ sun(orbit.getDate()) < 0.0
    true_of_date = ok.FramesFactory.getTOD(ok.IERSConventions.IERS_2010, True)
    of_date = ok.KeplerianOrbit(orbit.getPVCoordinates(true_of_date), true_of_date, orekit.MU)
    theta = of_date.getPerigeeArgument() + of_date.getTrueAnomaly()
    angles = np.radians(amplitudes) * [np.sin(theta), np.sin(2 * theta), np.cos(theta)]
    (c2, c3, c1), (s2, s3, s1) = np.cos(angles), np.sin(angles)
    r2 = np.array([[c2, 0, s2], [0, 1, 0], [-s2, 0, c2]])
    r3 = np.array([[c3, -s3, 0], [s3, c3, 0], [0, 0, 1]])
    r1 = np.array([[1, 0, 0], [0, c1, -s1], [0, s1, c1]])
    orbital = np.column_stack([radial, np.cross(normal, radial), normal])
    r_sat, t_sat, n_sat = (orbital @ r2 @ r3 @ r1).T
    return np.column_stack([-t_sat, n_sat, -r_sat] if backward else [t_sat, -n_sat, -r_sat])


@pytest.mark.parametrize("node", [40.0, 220.0])
@pytest.mark.parametrize(
    ("name", "options", "epoch", "elements", "amplitudes", "backward"),
    [
        ("sentinel-6", {}, "2024-03-01", (7714e3, 66.0), SENTINEL_6, False),
        ("swot", {}, "2024-03-01", (7269e3, 77.6), SWOT_SCIENCE, None),
        ("swot", {}, "2023-03-01", (7235e3, 77.6), SWOT_FAST_REPEAT, None),
        ("swot", {"phase": "science"}, "2023-03-01", (7235e3, 77.6), SWOT_SCIENCE, None),
        ("swot", {"phase": "fast-repeat"}, "2024-03-01", (7269e3, 77.6), SWOT_FAST_REPEAT, None),
        ("sentinel-3a", {}, "2024-03-01", (7178e3, 98.65), SENTINEL_3, True),
        ("sentinel-3b", {}, "2024-03-01", (7178e3, 98.65), SENTINEL_3, True),
    ],
)
def test_each_law_is_the_papers(name, options, epoch, elements, amplitudes, backward, node):
    first = orekit.keplerian_orbit(*elements, node, epoch)
    attitude = boxwing.mission(name, **options).attitude(
        ok.KeplerianPropagator(first), duration=7000, step=175
    )
    states = [first.shiftedBy(175.0 * index) for index in range(41)]
    expected = Rotation.from_matrix([body_to_gcrf(s, amplitudes, backward) for s in states])
    assert np.degrees(orekit.angles(attitude.rotations, expected)).max() < 1e-6


def test_swot_keeps_the_sun_on_its_minus_y_side_and_steps_its_wings_by_table_1():
    attitude = boxwing.mission("swot").attitude(start="2023-08-01", duration="170d", step="11h")
    suns = np.array([sun(orekit.date(instant)) for instant in attitude.times])
    states = attitude.orbit.states(attitude.times)
    normals = [unit(h) for h in np.cross(states.position, states.velocity)]
    beta = np.degrees(np.arcsin(np.sum(normals * suns, axis=1)))
    assert beta.min() < -30 and beta.max() > 30
    np.testing.assert_allclose(np.degrees(attitude.columns["beta_rad"]), beta, atol=1e-6)

    # Yaw steering swings Y by 4 degrees, so the side is plain only beyond that.
    assert (attitude.rotations.inv().apply(suns)[np.abs(beta) > 4.5, 1] < 0).all()
    table_1 = np.select([np.abs(beta) < 6, np.abs(beta) < 25], [0.0, -12.0], -30.0)
    clear = np.abs(np.abs(beta)[:, None] - [6, 25]).min(axis=1) > 0.05
    np.testing.assert_allclose(
        np.degrees(attitude.columns["wing1_angle_rad"])[clear], table_1[clear]
    )
    np.testing.assert_allclose(
        np.degrees(attitude.columns["wing2_angle_rad"])[clear], -table_1[clear]
    )


def test_the_sentinel_3_wing_turns_its_cells_to_the_sun():
    attitude = boxwing.mission("sentinel-3").attitude(duration="2h", step=120)
    suns = attitude.rotations.inv().apply([sun(orekit.date(t)) for t in attitude.times])
    turned = Rotation.from_rotvec(np.outer(attitude.columns["wing_angle_rad"], [0, 1, 0]))
    in_wing_axes = turned.inv().apply(suns)
    assert (in_wing_axes[:, 0] > 0.8).all() and (in_wing_axes[:, 1] > 0.2).all()
    assert np.abs(in_wing_axes[:, 2]).max() < 1e-4  # the parallax of a low orbit
