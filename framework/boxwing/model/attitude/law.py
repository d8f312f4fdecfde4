"""An attitude law: states in, rotations out. The host derives everything else from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from boxwing.model.attitude.switching import Setting
from boxwing.model.base import quaternions
from boxwing.model.base.errors import BoxwingError
from boxwing.model.base.vectors import Floats
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.orbit.states import States
from boxwing.model.time.times import Instant, Span, Times

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Mode = Mapping[str, Any]
"""The value of each of a law's settings, by name."""

# Rates are central differences. For a steered law their error is near 1e-14 rad/s.
RATE_STEP = 1.0 / 32.0
RATE_STENCIL = np.array([-RATE_STEP, 0.0, RATE_STEP])


class Law(ABC):
    """How a spacecraft points. Subclass it and write `rotations`."""

    frame: Literal["orbital", "inertial"] = "orbital"
    """What `rotations` refers to: the (R, T, N) frame, or GCRF."""

    settings: Sequence[Setting] = ()
    """What makes the law jump. In one mode it must be smooth, even just past a switch."""

    span: Span | None = None
    """The only time for which it is defined, as for a law that is read from a file."""

    usual_span: Span | None = None
    """The default span of a law that also holds outside it."""

    assumed: Sequence[str] = ()
    """Keys of assumed values that went into its file. Those read from `Values` are noted anyway."""

    draw: Callable[[Any, Figure], None] | None = None
    """Draws an `Attitude` in place of the usual roll, pitch and yaw."""

    @abstractmethod
    def rotations(self, states: States, mode: Mode) -> Floats:
        """Unit quaternions, scalar first, from body to `frame`: (n, 4), or one for all."""

    def columns(self, states: States, mode: Mode, body_to_reference: Floats) -> dict[str, Floats]:
        """Further results, in SI with the unit ending each name, such as `wing_angle_rad`."""
        return {}

    def rates(self, states: States, mode: Mode) -> Floats | None:
        """Angular velocity against `frame` in body axes, if it is known. Else it is derived."""
        return None

    def fitted(self, orbit: Orbit, span: Span) -> Law:
        """The law to use along this orbit and span, for one that is fitted to them."""
        return self

    def _table(self, mode: Mode, span: Span) -> tuple[Times, Floats, Floats] | None:
        """Knots past both ends of a span, with rotations and rates, if it has its own."""
        return None


class LawWrapper(Law):
    """A law that changes another's `rotations`, and is otherwise the same."""

    def __init__(self, inner: Law, *settings: Setting) -> None:
        self.inner = inner
        self.frame, self.span, self.draw = inner.frame, inner.span, inner.draw
        self.assumed, self.usual_span = inner.assumed, inner.usual_span
        self.settings = (*inner.settings, *settings)

    def columns(self, states: States, mode: Mode, body_to_reference: Floats) -> dict[str, Floats]:
        return self.inner.columns(states, mode, body_to_reference)

    def fitted(self, orbit: Orbit, span: Span) -> Law:
        inner = self.inner.fitted(orbit, span)
        return self if inner is self.inner else self.rewrapped(inner)

    def rewrapped(self, inner: Law) -> Law:
        """The same change of another law. Only needed around one that is `fitted`."""
        raise BoxwingError(f"{type(self).__name__} wraps a fitted law, so needs rewrapped().")


@dataclass(frozen=True)
class Switch:
    """A setting taking a new value, which holds from `time` on."""

    time: Instant
    setting: str
    value: Any

    @property
    def label(self) -> str:
        """The setting and its new value, for people."""
        return f"{self.setting} = {shown_value(self.value)}"


@dataclass(frozen=True)
class Segment:
    """A stretch in one mode, and the switches that open it. Its stop belongs to the next."""

    span: Span
    mode: Mode
    switches: tuple[Switch, ...]


def require_span(law: Law, span: Span, grace: float = 0.0) -> None:
    """Refuse a span that leaves the law's own by more than `grace` seconds."""
    if law.span is not None and not law.span.widened(grace).covers(span):
        raise BoxwingError(
            f"the attitude is given from {law.span}, but {span if span.seconds else span.start} "
            "is asked for. Stay inside that span."
        )


def segments(law: Law, orbit: Orbit, span: Span) -> tuple[Segment, ...]:
    """Cut a span at the law's switches."""
    orbit.stretch_around(span)
    mode: dict[str, Any] = {}
    switches: dict[Instant, list[Switch]] = {span.start: []}
    for setting in law.settings:
        (_, mode[setting.name]), *changes = setting.along(orbit, span)
        for time, value in changes:
            switches.setdefault(time, []).append(Switch(time, setting.name, value))
    starts = sorted(switches)
    cut = []
    for start, stop in zip(starts, [*starts[1:], span.stop], strict=True):
        mode = mode | {switch.setting: switch.value for switch in switches[start]}
        cut.append(Segment(Span(start, stop), mode, tuple(switches[start])))
    return tuple(cut)


def own_rotations(law: Law, states: States, mode: Mode) -> Floats:
    """The law's quaternions, one for each state."""
    rotations = np.asarray(law.rotations(states, mode), dtype=np.float64)
    if rotations.shape == (len(states), 4):
        return rotations
    if rotations.shape != (4,):
        raise BoxwingError(
            f"{type(law).__name__}.rotations gave shape {rotations.shape} for {len(states)} "
            "states. It must give one quaternion for each, or one for all."
        )
    return np.tile(rotations, (len(states), 1))


def reference_rotations(law: Law, states: States, mode: Mode) -> Floats:
    """The same, from the body to the reference frame."""
    own = own_rotations(law, states, mode)
    return (
        own if law.frame == "inertial" else quaternions.multiply(states.orbital_to_reference, own)
    )


def mode_at(law: Law, state: States) -> Mode:
    """The law's settings for one state, knowing nothing else of the orbit."""
    return {setting.name: setting.at(state) for setting in law.settings}


def inertial_attitude(law: Law, states: States, mode: Mode) -> tuple[Floats, Floats]:
    """Body-to-reference quaternions, and inertial angular velocity in body axes."""
    if (rates := law.rates(states, mode)) is not None:
        now = own_rotations(law, states, mode)
    else:
        before, now, after = np.split(own_rotations(law, states.shifted(RATE_STENCIL), mode), 3)
        turn = quaternions.between(before, after)
        rates = quaternions.rotation_vector(turn) / (2.0 * RATE_STEP)
    if law.frame == "inertial":
        return now, rates
    carried = quaternions.rotate(quaternions.inverse(now), states.orbital_rate)
    return quaternions.multiply(states.orbital_to_reference, now), rates + carried


def shown_value(value: object) -> str:
    """A setting's value, for people."""
    return f"{value:g}" if isinstance(value, float) else str(value)
