"""The usual ways to point. A mission's values may choose one by `attitude.law`."""

from dataclasses import dataclass
from typing import Literal, Protocol, get_args

import numpy as np

from boxwing.model.attitude.law import Law, Mode
from boxwing.model.attitude.sine_law import BACKWARD, FORWARD, SineSteering
from boxwing.model.attitude.switching import Change, Dated
from boxwing.model.base import quaternions
from boxwing.model.base.errors import BoxwingError, located, one_of
from boxwing.model.base.vectors import Floats, cross, dot, unit
from boxwing.model.mission.values import Values
from boxwing.model.orbit.states import States, in_orbital_axes
from boxwing.model.time.times import Instant

LawName = Literal["sine", "nadir", "yaw-steering", "sun-pointing", "inertial", "spin"]
DIRECTIONS = ("forward", "backward")

_X, _Z = np.array([1.0, 0.0, 0.0]), np.array([0.0, 0.0, 1.0])


def nadir_pointing(states: States, yaw: Floats | float = 0.0) -> Floats:
    """Return geodetic nadir pointing, as quaternions from body to orbital (R, T, N) axes: (n, 4).

    Body +Z points down the normal to the planet's surface. Body +X is turned about +Z by `yaw`
    radians from the along-track direction. `yaw` is one angle, or one for each state.
    """
    return quaternions.multiply(
        _facing(states, states.transverse), quaternions.about(_Z, np.asarray(yaw))
    )


def target_pointing(
    states: States, target: Floats, axis: Floats = _Z, forward_axis: Floats = _X
) -> Floats:
    """Return pointing at a target, as quaternions from body to orbital (R, T, N) axes: (n, 4).

    The body vector `axis` points at the target, and `forward_axis` is as near to the velocity as
    that allows. `target` is a position in metres in the frame of the states: (3,) or (n, 3).
    """
    axis, forward_axis = (unit(np.array([own], dtype=np.float64)) for own in (axis, forward_axis))
    if not abs(dot(axis, forward_axis)[0]) < 0.999:
        raise BoxwingError("the axes toward the target and toward the velocity must differ.")
    sight = unit(in_orbital_axes(states, target - states.position))
    aimed = quaternions.triad(sight, in_orbital_axes(states, states.velocity))
    return quaternions.multiply(aimed, quaternions.inverse(quaternions.triad(axis, forward_axis)))


class _Steering(Protocol):
    def rotations(self, states: States, *, backward: bool) -> Floats: ...


@dataclass(frozen=True)
class _Nadir:
    steered: bool

    def rotations(self, states: States, *, backward: bool) -> Floats:
        ahead = states.transverse
        if self.steered:
            spin = states.body.spin_rate * states.sky.pole(states.times)
            ahead = states.velocity - cross(spin, states.position)
        turned = _facing(states, ahead)
        return (
            quaternions.multiply(turned, quaternions.between(FORWARD, BACKWARD))
            if backward
            else turned
        )


class SteeredLaw(Law):
    """+Z down, and +X forward or backward as the setting "direction" has it."""

    def __init__(self, steering: _Steering, direction: Dated) -> None:
        self._steering, self.settings = steering, (direction,)

    def rotations(self, states: States, mode: Mode) -> Floats:
        return self._steering.rotations(states, backward=mode["direction"] == "backward")


class SunPointing(Law):
    """A law that points the body unit vector `sun_axis` at the Sun.

    The body unit vector `north_axis` is kept as near to the planet's north pole as possible.
    """

    frame = "inertial"

    def __init__(self, sun_axis: Floats, north_axis: Floats) -> None:
        if abs(sun_axis @ north_axis) > 0.999:
            raise BoxwingError("the axes toward the Sun and toward the north must differ.")
        self._from_body = quaternions.inverse(quaternions.triad(sun_axis[None], north_axis[None]))

    def rotations(self, states: States, mode: Mode) -> Floats:
        aimed = quaternions.triad(states.sun_direction, states.sky.pole(states.times))
        return quaternions.multiply(aimed, self._from_body)


class Spinning(Law):
    """From a quaternion at an epoch, at a steady rate in body axes. With no rate, inertial."""

    frame = "inertial"

    def __init__(self, initial: Floats, rate: Floats, epoch: Instant) -> None:
        self._initial, self._rate, self._epoch = initial, rate, epoch

    def rotations(self, states: States, mode: Mode) -> Floats:
        turns = states.times.seconds_since(self._epoch)[:, None] * self._rate
        return quaternions.multiply(self._initial, quaternions.from_rotation_vector(turns))

    def rates(self, states: States, mode: Mode) -> Floats:
        return np.tile(self._rate, (len(states), 1))


def law_from(values: Values, flips: list[Change]) -> Law:
    """From the keys under `attitude`, and any listed changes of direction."""
    with located(values.place("law") if "law" in values else "attitude.law"):
        name = one_of(values.text("law"), get_args(LawName), "the law")
    if name in ("sine", "nadir", "yaw-steering"):
        first = values.text("direction") if "direction" in values else "forward"
        steering = SineSteering.from_values(values) if name == "sine" else _Nadir(name != "nadir")
        return SteeredLaw(
            steering, Dated("direction", one_of(first, DIRECTIONS, "attitude.direction"), flips)
        )
    if flips:
        raise BoxwingError(f"the law {name} has no direction of flight, so takes no events.")
    if name == "sun-pointing":
        return SunPointing(values.direction("sun_axis"), values.direction("north_axis"))
    initial = values.direction("quaternion", size=4)
    if name == "inertial":
        return Spinning(initial, np.zeros(3), Instant(0))
    return Spinning(initial, values.array("spin_deg_s"), values.instant("epoch_utc"))


def _facing(states: States, ahead: Floats) -> Floats:
    """+Z down the surface's normal, and +X as near an inertial vector as that allows."""
    down = -in_orbital_axes(states, states.up)
    ahead = in_orbital_axes(states, ahead)
    first = unit(ahead - dot(ahead, down)[:, None] * down)
    return quaternions.from_axes(first, cross(down, first), down)
