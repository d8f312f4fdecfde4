"""A mission's laser reflector: where it is, and its range correction."""

from typing import NamedTuple

import numpy as np

from boxwing.analysis.base.resolved_mission import ResolvedMission
from boxwing.formats.base.text import PathLike, read_text
from boxwing.formats.tracking.reflector_table import read_reflector_table
from boxwing.model.base.errors import BoxwingError, located, warn
from boxwing.model.mass.points import ReferencePoint, points_from
from boxwing.model.tracking.normal_points import NormalPoints
from boxwing.model.tracking.reflector import CORRECTION_KEY, Reflector, doubt_about

_SAME_COLOUR = 10e-9  # m


class Correction(NamedTuple):
    """A reflector's range correction, its assumed values, and what a result should say."""

    reflector: Reflector
    assumed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def laser_point(mission: ResolvedMission) -> ReferencePoint:
    """Return the point named `laser`."""
    if (point := points_from(mission.values).get("laser")) is None:
        raise BoxwingError(
            f"{mission.satellite} has no 'laser' point, so its reflector's position is not known. "
            "Give it in body axes, as the value points.laser_m=[x,y,z]."
        )
    return point


def range_correction(
    mission: ResolvedMission | None, table: PathLike | None, points: NormalPoints
) -> Correction:
    """Take the correction from a table if one is given, or else from the mission's value."""
    if table is not None:
        with located(table):
            text = read_text(table)
        reflector = read_reflector_table(text, str(table))
        return Correction(reflector, notes=_table_notes(reflector, points))
    if mission is None or CORRECTION_KEY not in mission.values:
        note = (
            "No range correction is known for the reflector, so the computed ranges may be a few "
            f"centimetres long. Set the mission's {CORRECTION_KEY}, or give a table with "
            "--reflector (in Python, reflector=)."
        )
        return Correction(Reflector.constant(0.0), notes=(note,))
    reflector = Reflector.constant(mission.values.number(CORRECTION_KEY))
    if doubt := doubt_about(reflector.corrections):
        warn(f"{mission.satellite}, {CORRECTION_KEY}: {doubt}")
    is_assumed = mission.values[CORRECTION_KEY].status == "assumed"
    return Correction(reflector, (CORRECTION_KEY,) if is_assumed else ())


def _table_notes(reflector: Reflector, points: NormalPoints) -> tuple[str, ...]:
    if reflector.wavelength is None:
        return ()
    others = np.count_nonzero(np.abs(points.wavelengths - reflector.wavelength) > _SAME_COLOUR)
    note = (
        f"The reflector's table is for {reflector.wavelength * 1e9:g} nm. It is also used for the "
        f"points at other wavelengths: {others}."
    )
    return (note,) if others else ()
