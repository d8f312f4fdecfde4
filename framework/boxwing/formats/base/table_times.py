"""The columns of a table that bear on its times: dates apart from clocks, and unused ones."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from boxwing.model.time.time_scales import SCALES
from boxwing.model.time.time_text import looks_like_time

_SCALES = {scale.lower() for scale in SCALES}
_STOPS = {"stop", "end"}
# A column that holds the other half of a time has no other words than these in its name.
_HALF_OF_A_TIME = {
    *("time", "date", "day", "of", "clock", "hour", "tod", "start", *_STOPS),
    *("hms", "hh", "mm", "ss", "hhmm", "hhmmss"),
}
_OF_TIME = re.compile(
    r"(^|_)((start|stop|end|date|slew|turn|burn)?time(stamp|s)?|date|epoch|clock|tod|doy|sod|m?jd"
    r"|(day|hour|minute|(milli|micro|nano)?sec(ond)?)s?|hrs?|hh(mm(ss)?)?|hms"
    r"|\w*duration|dur(ee|acion)?|dauer|(slew|turn|flip|burn)_?length|heure|hora|\w*zeit"
    r"|elapsed|delay|until|start|begin|stop|end|finish(ed)?)\d*(_|$)"
    r"|^(t|dt|h|min|[mun]?s|length|utc|tai|gps)$"
)
_UNIT_OF_TIME = re.compile(r"_([mun]?s|mins?|h)$")
# A name that ends in another unit, or in a rate, is not a time whatever else it says.
_OTHER_UNIT = re.compile(
    r"_([umck]?m|[um]?rad|m?deg|arcsec|k?g|m?n|nm|m2|[hkm]?pa|bar|k|c|per)(_(s|min|h|day))?$"
)
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d*)?)? ?([ap]m)? ?(z|utc|tai|gps)?", re.I)
_OTHER_CLOCK = re.compile(r"T?\d\d?[:h]\d\d.*|\d{4,6}Z", re.I)
_MIDNIGHT = re.compile(r"[T ]0?0:00(:00(\.0*)?)?Z?$")
_HAS_CLOCK = re.compile(r":|\dT\d|\d{4}\s+\d{4}|[-/.]\d+\s+\d")


def time_columns(names: Iterable[str]) -> list[str]:
    """Return the names that end in a time scale, such as `time_utc` and `start_tai`."""
    return [name for name in names if "_" in name and name.rpartition("_")[2] in _SCALES]


def other_halves(wanted: Collection[str], header: Sequence[str]) -> dict[str, list[str]]:
    """Return, for each time column, the unused columns that may hold its date or its clock."""
    halves = {}
    for column in time_columns(wanted):
        stem, _, scale = column.rpartition("_")
        words = {name: set(name.split("_")) for name in header if name not in wanted}
        halves[column] = [
            name
            for name in words
            if words[name] <= {*_HALF_OF_A_TIME, scale}
            and words[name].isdisjoint(_STOPS) == (stem not in _STOPS)
            and header.count(name) == 1
        ]
    return halves


def joined_times(
    halves: Mapping[str, Sequence[str]], cells: Mapping[str, Sequence[str]]
) -> Iterator[tuple[str, str, list[str]]]:
    """Yield each time column that just one of its `halves` completes, that half, and the times."""
    for column, names in halves.items():
        joins = ((name, _joined(cells[column], cells[name])) for name in names)
        whole = [(column, name, times) for name, times in joins if any(times)]
        if len(whole) == 1:
            yield whole[0]


def _joined(first: Sequence[str], second: Sequence[str]) -> list[str]:
    """Return whole times, if in every row one column has only a date and the other a clock."""
    for dates, clocks in ((first, second), (second, first)):
        joined = []
        for typed, clock in zip(dates, clocks, strict=True):
            date = _MIDNIGHT.sub("", typed)  # A spreadsheet keeps a date as its midnight.
            is_date = looks_like_time(date) and not _HAS_CLOCK.search(date)
            if (date or clock) and not (is_date and _CLOCK.fullmatch(clock)):
                break
            joined.append(f"{date} {clock}".strip())
        else:
            return joined
    return []


def are_whole_times(cells: Sequence[str]) -> bool:
    """Return whether the times differ and have a time of day, and so lack no other column."""
    has_clock = any(_HAS_CLOCK.search(_MIDNIGHT.sub("", cell)) for cell in cells)
    return has_clock and len(set(cells)) == len(cells) > 1


def columns_of_time(samples: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the columns whose name or whose sample cells speak of a time or a duration."""
    return [
        name
        for name, cells in samples.items()
        if cells and (_is_named_for_time(name) or any(map(_is_time, cells)))
    ]


def _is_named_for_time(name: str) -> bool:
    return not (_OTHER_UNIT.search(name) or name == "isp_s") and bool(
        _OF_TIME.search(name) or _UNIT_OF_TIME.search(name)
    )


def _is_time(cell: str) -> bool:
    return bool(_OTHER_CLOCK.fullmatch(cell)) or (not cell.isdigit() and looks_like_time(cell))
