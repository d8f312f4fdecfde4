"""An orbit as a table: what `propagate` writes, or the same columns from elsewhere."""

import re

import numpy as np

from boxwing.formats.base.table import TIME, Table, column_name, table_from
from boxwing.formats.orbit.orbit_file import FileSamples, TableFormat, in_si
from boxwing.model.base.errors import BoxwingError
from boxwing.model.base.vectors import Floats
from boxwing.model.orbit.bodies import body_named

_UNITS = {"m": 1.0, "km": 1e3}
_POSITION, _VELOCITY = "{axis}_{unit}", "v{axis}_{unit}_s"
_OURS = re.compile(r"State of the centre of mass in (?P<frame>\S+) about (?P<body>\w+)")
_HEAD = 2**16


def _recognises(head: str) -> bool:
    rows = ({column_name(cell) for cell in re.split("[,;\t]", line)} for line in head.split("\n"))
    return any(_columns(_POSITION, unit)[0] in row for row in rows for unit in _UNITS)


def _read(text: str, name: str = "the table") -> list[FileSamples]:
    head = text[:_HEAD]
    cells = {column_name(cell) for cell in re.split("[,;\t\n]", head)}
    # Only one unit is asked for, or its columns would pass for misspellings of the other's.
    length, speed = (
        next((unit for unit in _UNITS if cells.intersection(_columns(form, unit))), "m")
        for form in (_POSITION, _VELOCITY)
    )
    positions, velocities = _columns(_POSITION, length), _columns(_VELOCITY, speed)
    required = [TIME, *positions, *(velocities if cells.intersection(velocities) else ())]
    optional = [own for own in (*velocities, "frame", "body") if own not in required]
    table = table_from(text, name, required, optional)
    position = _vectors(table, positions, length)
    velocity = _vectors(table, velocities, speed) if velocities[0] in table else None
    body = body_named(_stated(table, head, "body") or "Earth")
    frame = _stated(table, head, "frame")
    doubts: tuple[str, ...] = ()
    if not frame:
        frame = body.reference_frame
        doubts = (
            f"it names no frame, and is taken to be in {frame}. Say which in a line above the "
            f"header, such as '# frame: {frame}', or in a column called frame.",
        )
    return [
        FileSamples((), table.times(), position, velocity, frame, body, None, table.lines, doubts)
    ]


def _columns(form: str, unit: str) -> list[str]:
    return [form.format(axis=axis, unit=unit) for axis in "xyz"]


def _vectors(table: Table, names: list[str], unit: str) -> Floats:
    return in_si(np.column_stack([table.numbers(name) for name in names]), _UNITS[unit])


def _stated(table: Table, head: str, key: str) -> str:
    """What a column, a `# key: value` line or Boxwing's own note says, which must all agree."""
    found = [note[key] for note in _OURS.finditer(head)]
    found += re.findall(rf"^[\"' ]*#? *{key} *[:=] *([\w-]+)", head, re.I | re.M)
    if len(distinct := sorted({own.upper() for own in (*found, *table.texts(key)) if own})) > 1:
        raise BoxwingError(f"its {key} is both {distinct[0]} and {distinct[1]}. Keep to one.")
    return distinct[0] if distinct else ""


ORBIT_CSV = TableFormat("CSV", _recognises, _read)
