"""The header of an SP3 file, which gives its time scale and its frame."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boxwing.formats.base.text import integer, number
from boxwing.model.base.errors import BoxwingError, located, quoted
from boxwing.model.time.time_scales import SECOND, scale_named

Lines = Sequence[tuple[int, str]]
"""The lines of a file that are not blank, each with its number."""

_SAME_SCALE = {"GMT": "UTC", "IRN": "GPS"}
_MOSCOW_AHEAD = 3 * 3600 * SECOND
_INERTIAL = {name: name for name in ("GCRF", "ICRF", "TEME", "TOD", "MOD")} | dict.fromkeys(
    ("J2000", "EME00", "EME2K", "EME2000"), "EME2000"
)
_EARTH_FIXED = re.compile(r"IT|IG|IER|SLR|DPO|DOR|WGS|ECF|ECEF|UNDEF|$")
_OTHER_INERTIAL = re.compile(r"ECI|INER|EME|[IG]?CR[FS]|J2|[BM](19)?50")


@dataclass(frozen=True)
class Sp3Header:
    """What a header says of the records that follow it."""

    has_velocities: bool
    epoch_count: int
    first_epoch: Sequence[str]
    interval: str
    """This and `first_epoch` stay as text, since only a file with a faulty epoch needs them."""
    frame: str
    scale: str
    clock_ahead: int
    """The file's epochs are ahead of `scale` by so many nanoseconds."""
    doubts: Sequence[str]


def read_header(lines: Lines) -> Sp3Header:
    """Read the header. As in Orekit, its fields need not be in their columns."""
    line_number, first = lines[0][0], lines[0][1].lstrip()
    fields = first[3:].split()
    in_columns = _is_in_columns(first)
    doubts: list[str] = []
    with located(f"line {line_number}"):
        count = integer(
            first[32:39] if in_columns else "".join(fields[6:7]), "the number of epochs"
        )
        label = first[46:51].strip() if in_columns else "".join(fields[8:9])
        if (frame := _frame(label)) is None:
            doubts.append(
                f"line {line_number}: coordinate system {quoted(label)} is not known, and is taken "
                f"to be the ITRF. If it is inertial, put one of {', '.join(_INERTIAL)} there."
            )
    interval = "".join(line[2:] for _, line in lines[1:2]).split()[2:3]
    scale, clock_ahead = _scale(lines, first[1], doubts)
    return Sp3Header(
        has_velocities=first[2] == "V",
        epoch_count=count,
        first_epoch=fields[:6],
        interval="".join(interval),
        frame=frame or "ITRF",
        scale=scale,
        clock_ahead=clock_ahead,
        doubts=doubts,
    )


def epoch_fields(fields: Sequence[str]) -> list[int]:
    """Return the year, month, day, hour and minute of an epoch, and then its nanoseconds."""
    if len(fields) != 6:
        raise BoxwingError(f"{quoted(' '.join(fields))} is not a whole epoch.")
    seconds = number(fields[5], "the second")
    if not 0.0 <= seconds < 120.0:  # Some centres leave a minute uncarried.
        raise BoxwingError(f"the second is {seconds:g}.")
    if (digits := "".join(fields[:5])).isdecimal() and len(digits) < 16:  # This is the quick way.
        return [*map(int, fields[:5]), round(seconds * SECOND)]
    return [*(integer(text, "a date field") for text in fields[:5]), round(seconds * SECOND)]


def _is_in_columns(first: str) -> bool:
    """Return whether the first line keeps to its columns, in which a field may be blank."""
    count, data_used, frame = first[31:40], first[39:46], first[45:52]
    single = all(len(field.split()) <= 1 for field in (count, data_used, frame))
    return single and all(first[gap : gap + 1] in " " for gap in (31, 39, 45, 51))


def _frame(label: str) -> str | None:
    """Return Boxwing's name for a coordinate system, or None if the label says nothing of it."""
    if (name := label.upper()) in _INERTIAL:
        return _INERTIAL[name]
    if _OTHER_INERTIAL.match(name):
        raise BoxwingError(
            f"coordinate system {quoted(label)} is not known. Columns 47 to 51 should name an "
            f"ITRF or IGS frame, or one of {', '.join(_INERTIAL)}."
        )
    return "ITRF" if _EARTH_FIXED.match(name) else None


def _scale(lines: Lines, version: str, doubts: list[str]) -> tuple[str, int]:
    """Return the time scale and how far the epochs are ahead of it, and add to the `doubts`."""
    line_number, line = next((entry for entry in lines if entry[1][:2] == "%c"), (lines[0][0], ""))
    name = line[9:12].strip().upper()
    if name in ("CCC", "", "LCL"):
        # Versions a and b have no field for the scale, and are in GPS time by definition.
        if version in "cd" or name == "LCL":
            doubts.append(
                f"line {line_number}: the header names no time scale, so GPS time is taken. Put "
                "GPS, TAI or UTC in columns 10 to 12 of the first %c line."
            )
        return "GPS", 0
    if name == "GLO":
        doubts.append(
            f"line {line_number}: GLO is taken to be three hours ahead of UTC, as Orekit takes it. "
            "Some producers mean UTC itself. If this one does, put UTC there."
        )
        return "UTC", _MOSCOW_AHEAD
    with located(f"line {line_number}"):
        return scale_named(_SAME_SCALE.get(name, name)), 0
