"""Sentinel-3's attitude, and its Sun-tracking wing."""

import numpy as np

from boxwing.plugin import Floats, Law, Mode, SineSteering, States, quaternions


class Sentinel3Law(Law):
    """Geodetic pointing with yaw steering, +X against the velocity."""

    def __init__(self, steering: SineSteering) -> None:
        self._steering = steering

    def rotations(self, states: States, mode: Mode) -> Floats:
        return self._steering.rotations(states, backward=True)

    def columns(self, states: States, mode: Mode, body_to_reference: Floats) -> dict[str, Floats]:
        sun = quaternions.rotate(quaternions.inverse(body_to_reference), states.sun_direction)
        # Right-handed about +Y, from cells facing +X.
        return {"beta_rad": states.beta, "wing_angle_rad": np.arctan2(-sun[:, 2], sun[:, 0])}
