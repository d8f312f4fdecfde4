"""The work scenario: transitions and sessions, in order of time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal

from pydantic import Field

from boxwing import BoxwingError, Instant
from boxwing.plugin import DurationField, Record, Span, TimeField, read_record
from boxwing_microscope.pointing import LawChoice

CONFIRMED, PROVISIONAL = "C", "P"
_LONGEST_SEQUENCE = 120 * 86_400.0


class LawRecord(Record, LawChoice):
    """A law and its keys."""


class Stretch(Record):
    """A transition, as it is programmed."""

    name: str
    start: TimeField
    stop: TimeField

    @property
    def span(self) -> Span:
        """From its start to its stop."""
        return Span(self.start, self.stop)


class Session(Stretch, LawChoice):
    """A session, as it is programmed."""

    drag_free: bool


class _Sequence(LawRecord):
    transition: str | None = None
    session: str | None = None
    start: TimeField | None = None
    stop: TimeField | None = None
    duration: DurationField | None = None
    flag: Literal["C", "P", "E"] | None = None
    drag_free: bool | None = None


class _File(Record):
    initial: LawRecord | None = None
    sequences: list[_Sequence] = Field(min_length=1, max_length=5000)


@dataclass(frozen=True)
class Couple:
    """A session, the transition before it, and the lines on which they stand."""

    transition: Stretch
    session: Session
    flag: str
    lines: tuple[Record, Record]


@dataclass(frozen=True)
class Scenario:
    """`initial` is the law flown before the first couple that is ever programmed."""

    initial: LawChoice | None
    couples: tuple[Couple, ...]


def read_scenario(source: str | PathLike[str] | Mapping[str, Any]) -> Scenario:
    """From a YAML file or a dictionary. All of it is checked, whatever its flags and dates."""
    file = read_record(_File, source, "the scenario")
    couples: list[Couple] = []
    opening: tuple[_Sequence, Stretch] | None = None
    for line, stretch in _in_order(file.sequences):
        if line.transition is not None:
            _check_transition(line, opening[0] if opening else None)
            opening = line, stretch
        elif opening is None:
            raise BoxwingError(
                f"{line.place()}: session {stretch.name} has no transition before it, in which "
                "its commands could fall. Add one."
            )
        else:
            session = _session(line, stretch)
            couples.append(Couple(opening[1], session, line.flag or "", (opening[0], line)))
            opening = None
    if not couples:
        raise BoxwingError(f"{file.place('sequences')}: there is no session. Add one.")
    return Scenario(file.initial, tuple(couples))


def _in_order(lines: list[_Sequence]) -> Iterator[tuple[_Sequence, Stretch]]:
    previous: tuple[_Sequence, Stretch] | None = None
    for line in lines:
        if (line.transition is None) == (line.session is None):
            raise BoxwingError(
                f"{line.place()}: give either 'transition: NAME' or 'session: NAME'."
            )
        stretch = _stretch(line, previous[1].stop if previous else None)
        if previous and stretch.start < previous[1].stop:
            other = previous[1]
            cause = "is out of order with" if stretch.stop <= other.start else "overlaps"
            raise BoxwingError(
                f"{line.place('start')}: {stretch.name}, from {stretch.span}, {cause} "
                f"{other.name}, from {other.span} ({previous[0].place()}). Move one."
            )
        yield (previous := (line, stretch))


def _stretch(line: _Sequence, follows: Instant | None) -> Stretch:
    start = line.start or follows
    if start is None:
        raise BoxwingError(f"{line.place()}: the first sequence needs a start.")
    if (line.stop is None) == (line.duration is None):
        raise BoxwingError(f"{line.place()}: give either a stop or a duration.")
    stop = line.stop or start + (line.duration or 0.0)
    if not 0.0 < stop - start <= _LONGEST_SEQUENCE:
        raise BoxwingError(
            f"{line.place('stop' if line.stop else 'duration')}: it runs from {start} to {stop}. "
            "A sequence stops after it starts, and within 120 days."
        )
    return Stretch(name=line.transition or line.session or "", start=start, stop=stop)


def _check_transition(line: _Sequence, unused: _Sequence | None) -> None:
    if unused is not None:
        raise BoxwingError(
            f"{line.place()}: it follows another transition ({unused.place()}). Join the two."
        )
    for key in sorted(line.model_fields_set & {*LawChoice.model_fields, "drag_free"}):
        raise BoxwingError(f"{line.place(key)}: {key} belongs to the session, not the transition.")


def _session(line: _Sequence, stretch: Stretch) -> Session:
    for key in sorted({"flag", "law"} - {k for k in line.model_fields_set if getattr(line, k)}):
        raise BoxwingError(f"{line.place()}: session {stretch.name} has no {key}. Add one.")
    if line.law == "spin" and line.phase_deg is not None:
        raise BoxwingError(
            f"{line.place('phase_deg')}: a spin keeps the phase that its slew gives it. "
            "Remove phase_deg."
        )
    drag_free = line.is_science if line.drag_free is None else line.drag_free
    return Session(**dict(stretch), **line.chosen, drag_free=drag_free)
