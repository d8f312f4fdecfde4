"""Let the user say which station a code in the ranges stands for, as in 9998=7237."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from boxwing.model.base.errors import BoxwingError, quoted
from boxwing.model.tracking.normal_points import Pass
from boxwing.model.tracking.station_catalogue import StationCatalogue

_ALIAS = re.compile(r"\s*(\d+)\s*=\s*(\w*)\s*")
_CODE = re.compile(r"\d{4}", re.ASCII)


def is_alias(item: Path) -> bool:
    """Return whether an item of `stations` is CODE=CODE, and so no file."""
    return _ALIAS.fullmatch(str(item)) is not None


def aliases_in(items: Iterable[Path]) -> dict[str, str]:
    """Return the station that each code stands for. The items that are files are ignored."""
    aliases: dict[str, str] = {}
    for found in filter(None, (_ALIAS.fullmatch(str(item)) for item in items)):
        written, meant = found.groups()
        if not (_CODE.fullmatch(written) and _CODE.fullmatch(meant)):
            raise BoxwingError(
                f"stations: {quoted(found[0])} needs two codes of four digits, such as 9998=7237: "
                "the code in the ranges, and then the code in the station files."
            )
        if aliases.setdefault(written, meant) != meant:
            raise BoxwingError(
                f"stations: {written} is said to be both {aliases[written]} and {meant}. Keep one."
            )
    return aliases


def check_aliases(aliases: Mapping[str, str], catalogue: StationCatalogue) -> None:
    """Refuse an alias of a station that has no position, as when the two codes are swapped."""
    for written, meant in aliases.items():
        if not any(meant in file.solutions for file in catalogue.files):
            raise BoxwingError(
                f"stations: {written}={meant} is given, but no file has the position of {meant}. "
                "Write the code in the ranges first, and then the code in the station files."
            )


def renamed(passes: Sequence[Pass], aliases: Mapping[str, str]) -> list[Pass]:
    """Return the passes under the codes of the stations that the user says they are from."""
    return [
        _from_station(each, aliases[each.station]) if each.station in aliases else each
        for each in passes
    ]


def _from_station(written: Pass, code: str) -> Pass:
    return replace(
        written,
        station=code,
        station_name=code if written.station_name == written.station else written.station_name,
        occupancy=code + written.occupancy.removeprefix(written.station),
        remarks=(*written.remarks, f"station {written.station} is taken to be {code}"),
    )
