"""Sentinel-3's attitude."""

from boxwing.plugin import Floats, Law, Mode, SineSteering, States


class Sentinel3Law(Law):
    """Geodetic pointing with yaw steering, +X against the velocity."""

    def __init__(self, steering: SineSteering) -> None:
        self._steering = steering

    def rotations(self, states: States, mode: Mode) -> Floats:
        return self._steering.rotations(states, backward=True)

    def columns(self, states: States, mode: Mode, body_to_reference: Floats) -> dict[str, Floats]:
        return {"beta_rad": states.beta}
