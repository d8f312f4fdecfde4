"""A law whose switches take time: it turns smoothly from each mode to the next."""

import bisect
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from boxwing.model.attitude.law import Law, LawWrapper, Mode, own_rotations, shown_value
from boxwing.model.attitude.slews import blended, eased, way_round
from boxwing.model.attitude.switching import Change, Dated, Setting, Slew, Threshold
from boxwing.model.base.vectors import Floats
from boxwing.model.orbit.j2_propagation import propagated_j2
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.orbit.states import States
from boxwing.model.time.times import Instant, Span, Times

AT_REST = "none"

# A turn with less than this of its quaternion along Z has no sense about that axis.
_LEAST_YAW = 1e-3

_Near = Callable[[Instant], States]
"""Gives one state, as near an instant as is known."""


@dataclass(frozen=True)
class _Turn:
    """One slew, and the value that it leaves."""

    span: Span
    origin: Hashable
    target: Hashable
    sense: str | None
    middle: States = field(compare=False, repr=False)
    """Where the way round is chosen, which must not change during the turn."""

    def progress(self, times: Times) -> Floats:
        return np.clip(times.seconds_since(self.span.start) / self.span.seconds, 0.0, 1.0)


@dataclass(frozen=True)
class Slewing:
    """The turns under way, in order. There are several if one starts before another has ended."""

    turns: tuple[_Turn, ...]

    @property
    def duration(self) -> float:
        """Of the latest, in seconds."""
        return self.turns[-1].span.seconds

    @property
    def sense(self) -> str | None:
        """Of the latest, if it was given."""
        return self.turns[-1].sense

    def __str__(self) -> str:
        return f"from {shown_value(self.turns[-1].origin)} in {self.duration:g} s"


def slew_setting(name: str) -> str:
    """The name of the setting that is `Slewing` while the named one changes, and else `AT_REST`."""
    return f"{name} slew"


def with_slews(law: Law) -> Law:
    """The law, turning smoothly wherever its settings declare a slew. With none, it is the same."""
    names = {setting.name for setting in law.settings}
    for setting in law.settings:
        slews = _Slews(slew_setting(setting.name), setting)
        if slews.name not in names and slews.longest:
            law = SlewLaw(law, slews)
    return law


class SlewLaw(LawWrapper):
    """Blends the attitudes and the columns, such as wing angles, that two modes give."""

    def __init__(self, inner: Law, slews: "_Slews") -> None:
        super().__init__(inner, slews)
        self._slews, self._name = slews, slews.setting.name

    def rotations(self, states: States, mode: Mode) -> Floats:
        if not (turns := self._turns(mode)):
            return self.inner.rotations(states, mode)

        def pointing(at: States, value: Hashable) -> Floats:
            return own_rotations(self.inner, at, {**mode, self._name: value})

        rotations = pointing(states, turns[0].origin)
        for turn in turns:
            way = way_round(*(pointing(turn.middle, v)[0] for v in (turn.origin, turn.target)))
            if turn.sense and abs(way[3]) > _LEAST_YAW:
                way = way * np.sign(way[3]) * (1.0 if turn.sense == "positive" else -1.0)
            target = pointing(states, turn.target)
            rotations = blended(rotations, target, turn.progress(states.times), way)
        return rotations

    def rates(self, states: States, mode: Mode) -> Floats | None:
        return None if self._turns(mode) else self.inner.rates(states, mode)

    def columns(self, states: States, mode: Mode, body_to_reference: Floats) -> dict[str, Floats]:
        if not (turns := self._turns(mode)):
            return self.inner.columns(states, mode, body_to_reference)

        def given(value: Hashable) -> dict[str, Floats]:
            return self.inner.columns(states, {**mode, self._name: value}, body_to_reference)

        columns = given(turns[0].origin)
        for turn in turns:
            share, before = eased(turn.progress(states.times)), columns
            columns = {
                name: own + (1.0 - share) * np.subtract(before.get(name, own), own, dtype=float)
                for name, own in given(turn.target).items()
            }
        return columns

    def rewrapped(self, inner: Law) -> Law:
        return SlewLaw(inner, self._slews)

    def _turns(self, mode: Mode) -> tuple[_Turn, ...]:
        slewing = mode.get(self._slews.name)
        return slewing.turns if isinstance(slewing, Slewing) else ()


@dataclass(frozen=True)
class _Slews(Setting):
    """When another setting is slewing: as its list says, and before that as its rule does."""

    setting: Setting

    @cached_property
    def longest(self) -> float:
        """In seconds, or 0 if the setting declares no slew."""
        rule = self.setting.rule
        return max([rule.slew if rule else 0.0, *map(_duration, self._listed)])

    @property
    def dates(self) -> Sequence[Instant]:
        return [change[0] + _duration(change) for change in self._listed if _duration(change)]

    def at(self, state: States) -> Hashable:
        now = state.times[0]

        def ruled(rule: Threshold, span: Span) -> list[Change]:
            past = Span(max(span.start, now + -rule.slew), span.stop)
            if not rule.slew or past.seconds <= 0.0:
                return [(span.start, rule.at(near(span.stop)))]
            starts, bands = rule._stays(partial(_coasted, state), past, grazes=False)
            stays = zip(starts.tolist(), bands.tolist(), strict=True)
            return [(Instant(start), rule.values[band]) for start, band in stays]

        def near(instant: Instant) -> States:
            return propagated_j2(state, Times([instant.tai_ns]))

        return self._phases(Span(now, now), ruled, near)[0][1]

    def along(self, orbit: Orbit, span: Span) -> list[Change]:
        limits = orbit.stretch_around(span)

        def known(instant: Instant) -> Instant:
            return instant if limits is None else min(max(instant, limits.start), limits.stop)

        def ruled(rule: Threshold, asked: Span) -> list[Change]:
            (_, first), *later = rule.along(orbit, Span(known(asked.start), known(asked.stop)))
            return [(asked.start, first), *later]

        return self._phases(span, ruled, lambda at: orbit.states(Times([known(at).tai_ns])))

    @cached_property
    def _listed(self) -> Sequence[Change]:
        """Of several changes at one instant, the last counts."""
        changes = self.setting.changes if isinstance(self.setting, Dated) else ()
        return list({change[0]: change for change in changes}.values())

    def _phases(
        self, span: Span, ruled: Callable[[Threshold, Span], list[Change]], near: _Near
    ) -> list[Change]:
        """`ruled` gives a rule's value at the start of a span, and then its changes."""
        changes = self._changes(Span(span.start + -self.longest, span.stop), ruled)
        phases: list[tuple[Instant, tuple[_Turn, ...]]] = [(span.start, ())]
        turns: tuple[_Turn, ...] = ()
        for (_, origin), change in pairwise(changes):
            (start, target), seconds = change, _duration(change)
            if target == origin:
                continue
            # What the earlier turns were still to do is decided anew from here.
            while phases and phases[-1][0] >= start:
                phases.pop()
            if seconds and start + seconds > span.start:
                sense = change.sense if isinstance(change, Slew) else None
                whole = Span(start, start + seconds)
                turn = _Turn(whole, origin, target, sense, near(start + seconds / 2.0))
                turns = (*_unfinished(turns, start), turn)
            else:
                turns = ()
            ends = {max(at, span.start) for at in (start, *(own.span.stop for own in turns))}
            phases += [(at, _unfinished(turns, at)) for at in sorted(ends)]
        found: list[Change] = [(at, Slewing(own) if own else AT_REST) for at, own in phases]
        return found[:1] + [b for a, b in pairwise(found) if a[1] != b[1] and b[0] <= span.stop]

    def _changes(
        self, span: Span, ruled: Callable[[Threshold, Span], list[Change]]
    ) -> list[Change]:
        """The setting's value as a span starts, and then its changes."""
        listed, rule = self._listed, self.setting.rule
        first, end = (bisect.bisect_right(listed, at, key=_time) for at in (span.start, span.stop))
        if first:
            return [*listed[first - 1 : end]]
        if rule is None:
            assert isinstance(self.setting, Dated)
            return [(span.start, self.setting.before), *listed[:end]]
        until = listed[0][0] if end else span.stop
        if not (end or rule.slew):
            return []
        opening, *later = ruled(rule, Span(span.start, until))
        if rule.slew:
            later = [Slew(at, value, rule.slew) for at, value in later]
        return [opening, *later, *listed[:end]]


def _time(change: Change) -> Instant:
    return change[0]


def _duration(change: Change) -> float:
    return change.duration if isinstance(change, Slew) else 0.0


def _unfinished(turns: tuple[_Turn, ...], instant: Instant) -> tuple[_Turn, ...]:
    """A turn that has ended has reached its target, whatever came before it."""
    ended = [place for place, turn in enumerate(turns) if turn.span.stop <= instant]
    return turns[ended[-1] + 1 :] if ended else turns


def _coasted(state: States, times: Times) -> States:
    """One state at earlier instants in any order, working back from the nearest."""
    order = np.argsort(-times.tai_ns, kind="stable")
    found, rows = propagated_j2(state, times[order]), np.argsort(order)
    vectors = (found.position, found.velocity, found.acceleration)
    position, velocity, acceleration = (own[rows] for own in vectors)
    return States(times, position, velocity, acceleration, state.body, state.sky)
