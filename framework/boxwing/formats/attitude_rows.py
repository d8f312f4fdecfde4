"""The rows of an attitude, as the writers need them."""

from collections.abc import Iterator

import numpy as np

from boxwing.model import quaternions
from boxwing.model.attitude import Attitude
from boxwing.model.law import Segment, inertial_attitude
from boxwing.model.times import Times
from boxwing.model.vectors import Floats


def rows_in_order(attitude: Attitude) -> tuple[Times, Floats]:
    """Instants and quaternions, each instant once."""
    instants, rows = np.unique(attitude.times.tai_ns, return_index=True)
    return Times(instants), quaternions.continuous(attitude.quaternions[rows])


def rows_by_segment(attitude: Attitude) -> Iterator[tuple[Segment, Times, Floats, Floats]]:
    """Instants, quaternions and rates inside each segment, and on both its ends in its own mode."""
    instants, order = np.unique(attitude.times.tai_ns, return_index=True)

    def on_a_row(end: int) -> int:
        """A switch a nanosecond after a row is put on it: no reader could tell them apart."""
        return end - int(instants[np.searchsorted(instants, end) - 1] == end - 1)

    for segment in attitude.segments:
        start, stop = on_a_row(segment.span.start.tai_ns), on_a_row(segment.span.stop.tai_ns)
        if start == stop and len(instants) > 1:
            continue  # a switch on the very last instant opens nothing
        inside = slice(np.searchsorted(instants, start, "right"), np.searchsorted(instants, stop))
        ends = np.unique([start, stop])
        turned, rates = inertial_attitude(
            attitude._law, attitude.orbit.states(Times(ends)), segment.mode
        )
        rows = order[inside]
        yield (
            segment,
            Times(np.concatenate([ends[:1], instants[inside], ends[1:]])),
            quaternions.continuous(np.vstack([turned[:1], attitude.quaternions[rows], turned[1:]])),
            np.vstack([rates[:1], attitude.rates[rows], rates[1:]]),
        )
