"""What the RINEX family of formats shares: dates, time systems and the error for a cut file."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from boxwing.formats.base.text import integer, number
from boxwing.model.base.errors import BoxwingError, quoted
from boxwing.model.base.vectors import Integers
from boxwing.model.time.time_scales import SECOND, scale_named, to_tai
from boxwing.model.time.time_text import clock_nanoseconds, day_number

Reading = tuple[int, int]
# RINEX's "GLO" means UTC, without GLONASS's three hours. NavIC's time is aligned with GPS's.
_OTHER_NAMES = {"GLO": "UTC", "IRN": "GPS", "BDS": "BDT"}


def time_scale(name: str) -> str:
    """Return the time scale that a file's time system means."""
    return scale_named(_OTHER_NAMES.get(name.upper(), name))


@lru_cache(maxsize=16)
def reading_of(text: str) -> Reading:
    """Read six fields from the year to the second, as a day number and nanoseconds into it."""
    parts = text.split()
    if len(parts) != 6:
        raise BoxwingError(f"{quoted(text.strip())} is not a whole epoch.")
    year, month, day, hour, minute = (integer(part, "a date field") for part in parts[:5])
    if year < 100:
        year += 1900 if year >= 80 else 2000
    seconds = number(parts[5], "the second")
    if not 0.0 <= seconds < 61.0:
        raise BoxwingError(f"the second is {seconds:g}.")
    # A writer that rounds 59.99999999 gives second 60, and means the next minute.
    carried = seconds == 60.0 and (hour, minute) != (23, 59)
    if carried:
        return day_number(year, month, day), clock_nanoseconds(hour, minute, 0) + 60 * SECOND
    return day_number(year, month, day), clock_nanoseconds(hour, minute, round(seconds * SECOND))


def instants_of(readings: Sequence[Reading], scale: str) -> Integers:
    """Convert readings on a time scale to nanoseconds of TAI."""
    days, nanoseconds = np.array(readings, dtype=np.int64).reshape(-1, 2).T
    return to_tai(days, nanoseconds, scale)


def satellite_name(text: str) -> str:
    """Spell "G 5", "  5" and "G05" alike. Old files leave GPS's letter blank."""
    text = text.rjust(3)
    return text[0].replace(" ", "G") + text[1:].replace(" ", "0")


def cut_short(where: str) -> BoxwingError:
    """Return the error for a file that ends too soon."""
    return BoxwingError(f"the file is cut short: it ends {where}. Get it again.")
