"""Geodetic pointing with yaw steering, as three sines of the argument of latitude.

Mercier and Moyard, "SWOT and Sentinel 6 attitude laws", sections 2 and 3.
"""

from dataclasses import dataclass

import numpy as np

from boxwing.model import quaternions
from boxwing.model.states import States
from boxwing.model.values import Values
from boxwing.model.vectors import Floats, from_columns

# Body to (R, T, N) at zero roll, pitch and yaw: +Z to nadir, and +X along T or against it.
FORWARD = np.array([0.5, -0.5, -0.5, 0.5])
BACKWARD = np.array([0.5, 0.5, -0.5, -0.5])

# Each product with a fixed quaternion is linear, and one matrix product is the quickest way.
_THEN_FORWARD = quaternions.multiply(np.eye(4), FORWARD)
_THEN_BACKWARD = quaternions.multiply(np.eye(4), BACKWARD)


@dataclass(frozen=True)
class SineSteering:
    """Amplitudes in radians of roll sin(u) about T, pitch sin(2u) about N, yaw cos(u) about R.

    The turns are intrinsic, in that order. u is the argument of latitude.
    """

    roll: float
    pitch: float
    yaw: float

    @staticmethod
    def from_values(values: Values) -> "SineSteering":
        """From `roll_amplitude_deg`, `pitch_amplitude_deg` and `yaw_amplitude_deg`."""
        return SineSteering(
            *(values.number(f"{angle}_amplitude_deg") for angle in ("roll", "pitch", "yaw"))
        )

    def rotations(self, states: States, *, backward: bool = False) -> Floats:
        """Body-to-orbital quaternions: +Z to nadir, +X forward or, if `backward`, aft."""
        u = states.argument_of_latitude
        sine, cosine = np.sin(u), np.cos(u)
        half = np.array([self.roll / 2 * sine, self.pitch * sine * cosine, self.yaw / 2 * cosine])
        (cr, cp, cy), (sr, sp, sy) = np.cos(half), np.sin(half)
        cc, ss, sc, cs = cr * cp, sr * sp, sr * cp, cr * sp
        steered = from_columns(
            cc * cy - ss * sy, cc * sy + ss * cy, sc * cy + cs * sy, cs * cy - sc * sy
        )
        return steered @ (_THEN_BACKWARD if backward else _THEN_FORWARD)


def roll_pitch_yaw(body_to_orbital: Floats) -> Floats:
    """The three angles of the law for any attitude, (n, 3). Yaw is in [-90, 270) degrees."""
    w, x, y, z = quaternions.multiply(body_to_orbital, quaternions.inverse(FORWARD)).T
    roll = np.arctan2(2 * (w * y - x * z), 1 - 2 * (y * y + z * z))
    pitch = np.arcsin(np.clip(2 * (x * y + w * z), -1.0, 1.0))
    yaw = np.arctan2(2 * (w * x - y * z), 1 - 2 * (x * x + z * z))
    return from_columns(roll, pitch, (yaw + np.pi / 2) % (2 * np.pi) - np.pi / 2)
