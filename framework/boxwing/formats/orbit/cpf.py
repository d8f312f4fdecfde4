"""The ILRS Consolidated Prediction Format, versions 1 and 2."""

import re

from boxwing.formats.base.ilrs import cospar_id
from boxwing.formats.base.text import integer, number
from boxwing.formats.orbit.orbit_file import OrbitFormat, OrbitSamples, SampleRows, at_line
from boxwing.model.base.errors import BoxwingError, quoted
from boxwing.model.time.time_scales import MJD_OF_FIRST_DAY, SECOND

_FRAMES = {"0": "ITRF", "1": "TOD", "2": "EME2000"}
_FRAME_FIELD, _REFLECTOR_FIELD = 19, 21


def _recognises(head: str) -> bool:
    return re.search(r"^\s*H1\s+CPF", head, re.I | re.M) is not None


def _read(text: str) -> list[OrbitSamples]:
    rows = SampleRows()
    headers: dict[str, list[str]] = {}
    line_number = 0
    for line_number, line in enumerate(text.rstrip().split("\n"), start=1):
        fields = line.upper().split() or ["00"]
        try:
            if fields[0] == "10":
                _add_position(rows, line_number, fields)
            elif fields[0] == "20":
                rows.velocities.append(_vector(fields[2:]))
            elif re.fullmatch(r"H\d|[03-7]0|99", fields[0]):
                if fields[0] == "H2" and _meaning(fields) != _meaning(headers.get("H2", fields)):
                    raise BoxwingError("a prediction of another kind follows. Give the two apart.")
                headers[fields[0]] = fields
            else:
                raise BoxwingError(f"{quoted(line)} is not a CPF record.")
        except BoxwingError as error:
            raise at_line(line_number, error) from None
    if "99" not in headers:
        raise BoxwingError(f"line {line_number}: the file ends with no 99 record. Get it again.")
    target = headers.get("H2", [])
    if len(target) <= _REFLECTOR_FIELD:
        raise BoxwingError("its H2 record is missing or cut short.")
    if target[_FRAME_FIELD] not in _FRAMES:
        raise BoxwingError("the frame in H2 is not Earth-fixed (0), true of date (1) or J2000 (2).")
    if target[_REFLECTOR_FIELD] != "0":
        raise BoxwingError("H2 says that it predicts the reflector, not the centre of mass.")
    names = tuple(filter(None, (target[3], cospar_id(target[1]))))
    return [rows.samples(names, "UTC", _FRAMES[target[_FRAME_FIELD]])]


def _meaning(target: list[str]) -> list[str]:
    """Return the fields of an H2 record that give the satellite, the frame and the point."""
    return target[1:4] + target[_FRAME_FIELD : _REFLECTOR_FIELD + 1]


def _add_position(rows: SampleRows, line_number: int, fields: list[str]) -> None:
    position = _vector(fields[5:])
    if fields[1] != "0":
        raise BoxwingError("the position is corrected for light time, as for the Moon.")
    day, seconds = integer(fields[2], "the date"), number(fields[3], "the second of day")
    if not (41_317 <= day < 120_000 and 0.0 <= seconds < 86_401.0):
        raise BoxwingError(f"modified Julian date {day}, second {seconds:g} is not a time.")
    rows.add(line_number, (day - MJD_OF_FIRST_DAY, round(seconds * SECOND)), position)


def _vector(fields: list[str]) -> list[float]:
    if len(fields) != 3:
        raise BoxwingError("the record does not end in three coordinates. Get the file again.")
    what = "a coordinate"
    return [number(fields[0], what), number(fields[1], what), number(fields[2], what)]


CPF = OrbitFormat("CPF", _recognises, _read)
