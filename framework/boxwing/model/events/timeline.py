"""What happens to a spacecraft over a span, in order of time."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from boxwing.model.base.display import Displayable
from boxwing.model.mission.provenance import Provenance
from boxwing.model.time.times import Instant, Span

KINDS = ("penumbra", "umbra", "pass", "cone", "switch", "slew", "burn")


@dataclass(frozen=True)
class TimelineEvent:
    """One event. A switch or an impulse has its `stop` at its `start`."""

    kind: str
    """One of "penumbra", "umbra", "pass", "cone", "switch", "slew" and "burn"."""
    name: str
    """Which one it is: the planet, the station, the body and the sensor, or what changes."""
    start: Instant
    stop: Instant
    partial: bool = False
    """Whether it is under way at an end of the span, where it is then cut."""
    highest_elevation: float | None = None
    """For a pass, in radians."""

    @property
    def duration(self) -> float:
        """The length, in seconds."""
        return self.stop - self.start


@dataclass(frozen=True, eq=False, repr=False)
class Timeline(Displayable):
    """The `events` within a `span`, in order of their starts. You can also loop over it."""

    events: tuple[TimelineEvent, ...]
    span: Span
    notes: tuple[str, ...]
    _orbit_name: str
    _provenance: Provenance = field(repr=False)

    @property
    def assumed(self) -> tuple[str, ...]:
        """The keys of the assumed values that this result rests on."""
        return self._provenance.assumed

    def __iter__(self) -> Iterator[TimelineEvent]:
        return iter(self.events)

    def __len__(self) -> int:
        return len(self.events)

    def __repr__(self) -> str:
        return f"<Timeline of {self._provenance.satellite}: {len(self)} events from {self.span}>"


def event_within(whole: Span, kind: str, name: str, span: Span) -> TimelineEvent:
    """An event, cut to the span of its timeline."""
    start, stop = max(span.start, whole.start), min(span.stop, whole.stop)
    at_an_end = span.start != span.stop and (start == whole.start or stop == whole.stop)
    return TimelineEvent(kind, name, start, stop, at_an_end)
