"""Measured inputs of a mass model, interpolated between samples and never across a hole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from boxwing.model.base.errors import BoxwingError
from boxwing.model.base.vectors import Floats
from boxwing.model.time.times import Span, Times

_HOLE_STEPS = 5


@dataclass(frozen=True, eq=False)
class Telemetry:
    """Measured inputs of the mass model, in order of time.

    `name` is the file that they were read from, and `lines` has each sample's line number.
    """

    name: str
    lines: Sequence[int]
    times: Times
    columns: Mapping[str, Floats]
    """The (n,) series by name: inputs such as `propellant_kg`, and any others to report."""
    slopes: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    """For each measured quantity, the derivatives of the inputs that were computed from it."""
    longest_gap: float | None = None
    """The longest gap to interpolate across, in seconds. The default is five usual steps."""

    def check(self, span: Span) -> None:
        """Raise a `BoxwingError` if the samples do not cover the span, or have a long gap in it."""
        if not self.times.span.covers(span):
            raise BoxwingError(
                f"{self.name} covers {self.times.span}, but {span} is asked for. Stay inside it."
            )
        steps = np.diff(self.times.seconds_since(self.times[0]))
        usual = np.sort(steps)[(len(steps) - 1) // 2] if len(steps) else 0.0
        limit = self.longest_gap or _HOLE_STEPS * usual
        instants = self.times.tai_ns
        touched = (instants[1:] > span.start.tai_ns) & (instants[:-1] < span.stop.tai_ns)
        if (holes := np.flatnonzero(touched & (steps > limit))).size:
            row = int(holes[0])
            raise BoxwingError(
                f"{self.name}, line {self.lines[row + 1]}: a hole of {steps[row]:g} s follows "
                f"{self.times[row]}; the limit is {limit:g} s. Fill it, stay on one side of it, "
                "or raise the option telemetry_gap_s."
            )

    def at(self, column: str, times: Times) -> Floats:
        """Interpolate one column linearly at the given times, which the samples must cover."""
        self.check(times.span)
        return self.between({column: self.columns[column]}, times)[column]

    def between(self, series: Mapping[str, Floats], times: Times) -> dict[str, Floats]:
        """Interpolate other series, which have a value for each sample, at the given times."""
        asked, sampled = (t.seconds_since(self.times[0]) for t in (times, self.times))
        return {name: np.interp(asked, sampled, values) for name, values in series.items()}
