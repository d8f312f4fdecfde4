"""Find the solar radio bursts in the daily F10.7, and replace them from the neighbouring days.

F10.7 is measured once a day. A flare at that moment can multiply it by six, although the
ultraviolet flux that heats the atmosphere, for which F10.7 stands, has hardly changed.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from statistics import median_low

from boxwing.model.base.errors import BoxwingError, quoted
from boxwing.model.data.daily_rows import DailyRows

MEAN_DAYS = 81
"""The length of the running means of F10.7."""

# In the record from 1957 to 2026, no solar rotation's peak stands 30% above the days on both sides.
_ABOVE_BOTH_SIDES = 1.3
# With only one side known, a rise may be the start of an active spell. The steepest is 44%.
_ABOVE_ONE_SIDE = 1.5
_LONGEST_RUN = 3
_NEIGHBOURS = 3
_FIELD_WIDTH = 6


@dataclass(frozen=True)
class _Columns:
    """The places in a row at which a daily flux and its two running means start."""

    daily: int
    centred: int
    trailing: int


_ADJUSTED, _OBSERVED = _Columns(92, 100, 106), _Columns(112, 118, 124)


@dataclass(frozen=True)
class RadioBurst:
    """One day's observed F10.7 and the value that replaces it, in solar flux units."""

    day: int
    measured: float
    replacement: float


def without_bursts(table: DailyRows) -> tuple[DailyRows, list[RadioBurst]]:
    """Return one file's rows with no burst in the daily flux or its means, and those bursts."""
    bursts = _find_bursts({day: _read(row, _OBSERVED.daily) for day, row in table.measured.items()})
    original = table.predicted | table.measured
    rows = dict(original)
    for columns in (_ADJUSTED, _OBSERVED):
        for burst in bursts:
            measured = _read(original[burst.day], columns.daily)
            excess = measured * (1.0 - burst.replacement / burst.measured)
            rows[burst.day] = _lowered(rows[burst.day], columns.daily, excess)
            first_days = {columns.centred: burst.day - MEAN_DAYS // 2, columns.trailing: burst.day}
            for mean, first in first_days.items():
                entered = _flux_entering(original, mean, first, burst.day, columns.daily)
                # A publisher may already have left the burst out of the means.
                if entered is None or entered > measured - excess / 2.0:
                    for day in rows.keys() & range(first, first + MEAN_DAYS):
                        rows[day] = _lowered(rows[day], mean, excess / MEAN_DAYS)
    screened = replace(
        table,
        measured={day: rows[day] for day in table.measured},
        predicted={day: rows[day] for day in table.predicted},
    )
    return screened, bursts


def _find_bursts(flux: Mapping[int, float]) -> list[RadioBurst]:
    """Find each short run of days that all stand far above the days around the run."""
    found: dict[int, RadioBurst] = {}
    for first, value in flux.items():
        if value <= _ABOVE_BOTH_SIDES * flux.get(first - 1, 0.0):
            continue
        for length in range(1, _LONGEST_RUN + 1):
            if first + length - 1 not in flux:
                break
            for burst in _bursts_in(range(first, first + length), flux):
                # Where runs overlap, a neighbour of the shorter one is itself a burst.
                if burst.day not in found or burst.replacement < found[burst.day].replacement:
                    found[burst.day] = burst
    return [found[day] for day in sorted(found)]


def _bursts_in(run: range, flux: Mapping[int, float]) -> list[RadioBurst]:
    """Return a burst for every day of the run, or none if any of its days is plausible."""

    def known(days: Iterable[int]) -> list[int]:
        return [day for day in days if flux.get(day, 0.0) > 0.0]

    before = known(range(run[0] - 1, run[0] - 1 - _NEIGHBOURS, -1))
    after = known(range(run[-1] + 1, run[-1] + 1 + _NEIGHBOURS))
    if not (nearest := before[:1] + after[:1]):
        return []
    # The median keeps an ordinary day between two low ones from being taken for a burst.
    level = max(*(flux[day] for day in nearest), median_low(flux[day] for day in before + after))
    ratio = _ABOVE_BOTH_SIDES if before and after else _ABOVE_ONE_SIDE
    if min(flux[day] for day in run) <= ratio * level:
        return []
    start, stop = nearest[0], nearest[-1]
    slope = (flux[stop] - flux[start]) / max(stop - start, 1)
    return [
        RadioBurst(day, flux[day], round(flux[start] + slope * (day - start), 1)) for day in run
    ]


def _flux_entering(
    rows: Mapping[int, str], mean: int, first: int, day: int, daily: int
) -> float | None:
    """Infer the flux that a running mean took for `day`, from its step as that day enters it.

    `first` is the first day whose mean holds `day`. The result is None if the file cannot tell.
    """
    if first - 1 not in rows or first not in rows:
        return None
    before = _read(rows[first - 1], mean)
    leaving = _read(rows[day - MEAN_DAYS], daily) if day - MEAN_DAYS in rows else before
    return leaving + MEAN_DAYS * (_read(rows[first], mean) - before)


def _read(row: str, column: int) -> float:
    field = row[column : column + _FIELD_WIDTH]
    try:
        return float(field)
    except ValueError:
        raise BoxwingError(f"the F10.7 of {row[:10]}, {quoted(field)}, is damaged.") from None


def _lowered(row: str, column: int, amount: float) -> str:
    value = _read(row, column) - amount
    return f"{row[:column]}{value:{_FIELD_WIDTH}.1f}{row[column + _FIELD_WIDTH :]}"
