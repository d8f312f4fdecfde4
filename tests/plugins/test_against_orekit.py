"""The CNES laws approximate Orekit's exact geodetic pointing with yaw compensation."""

import numpy as np
import pytest

import boxwing
from tests.support import orekit


@pytest.mark.parametrize(
    ("name", "start", "largest_roll_pitch_yaw"),
    [
        ("sentinel-6", "2024-03-01", (0.007, 0.005, 0.020)),
        ("swot", "2023-09-15", (0.0002, 0.0004, 0.024)),
    ],
)
def test_differences_from_yaw_compensation(name, start, largest_roll_pitch_yaw):
    attitude = boxwing.mission(name).attitude(start=start, duration="115min", step=30)
    states = [orekit.cartesian_orbit(attitude.orbit, instant) for instant in attitude.times]
    law = orekit.yaw_compensation()
    exact = orekit.body_to_frame(
        law.getAttitude(state, state.getDate(), orekit.gcrf()).getRotation() for state in states
    )
    differences = np.abs((exact.inv() * attitude.rotations).as_rotvec(degrees=True)).max(axis=0)
    np.testing.assert_allclose(differences, largest_roll_pitch_yaw, rtol=0.1, atol=1e-4)
