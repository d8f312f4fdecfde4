"""The lines of a schedule, each with a span."""

from collections.abc import Sequence

from boxwing.model.base.errors import BoxwingError
from boxwing.model.mission.input_models import DurationField, Record, TimeField
from boxwing.model.time.times import Span


class Timed(Record):
    """A `Record` for one entry of a schedule, which has either a `stop` or a `duration`.

    An entry with no `start` begins when the one before it ends.
    """

    start: TimeField | None = None
    stop: TimeField | None = None
    duration: DurationField | None = None


def in_order(lines: Sequence[Timed]) -> list[Span]:
    """Return the span of each entry of a schedule. Overlapping or unordered entries are refused."""
    spans: list[Span] = []
    for line, previous in zip(lines, [None, *lines], strict=False):
        start = line.start or (spans[-1].stop if spans else None)
        if start is None:
            raise BoxwingError(f"{line.place()}: the first in the list needs a start.")
        if (line.stop is None) == (line.duration is None):
            raise BoxwingError(f"{line.place()}: give either a stop or a duration.")
        span = Span(start, line.stop or start + (line.duration or 0.0))
        if span.seconds <= 0.0:
            raise BoxwingError(f"{line.place('stop')}: it stops at {span.stop}, not after {start}.")
        if previous is not None and start < spans[-1].stop:
            cause = "is out of order with" if span.stop <= spans[-1].start else "overlaps"
            raise BoxwingError(
                f"{line.place('start')}: {span} {cause} {spans[-1]} ({previous.place()}). Move one."
            )
        spans.append(span)
    return spans
