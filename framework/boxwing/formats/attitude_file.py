"""What every attitude reader is given, and how the host finds the right reader."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from boxwing.formats.text import number
from boxwing.model.declaration import AttitudeSamples, WingSamples
from boxwing.model.errors import BoxwingError
from boxwing.model.vectors import Floats

Samples = Sequence[AttitudeSamples | WingSamples]


@dataclass(frozen=True)
class AttitudeFormat:
    """A kind of text file. `recognises` takes the start of the text and the file's name."""

    name: str
    recognises: Callable[[str, str], bool]
    read: Callable[[str], Samples]


def sample_numbers(cells: Sequence[str], lines: Sequence[int], width: int) -> Floats:
    """So many cells for each line, as rows. NaN and Fortran's stars mark a bad sample."""
    try:
        values = np.array(cells, dtype=np.float64)
        if not any("_" in cell for cell in cells):
            return values.reshape(-1, width)
    except ValueError:
        values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            bad = cell.lower().lstrip("+-") in ("nan", "inf") or set(cell) == {"*"}
            values[index] = np.nan if bad else number(cell, "a value")
        except BoxwingError as error:
            raise BoxwingError(f"line {lines[index // width]}: {error}") from None
    return values.reshape(-1, width)
