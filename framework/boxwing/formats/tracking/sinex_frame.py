"""Tell from a SINEX file's content which edition of the terrestrial frame it belongs to."""

import re
from collections.abc import Sequence

from boxwing.model.time.times import Instant
from boxwing.model.tracking.stations import Frame

_NAME = re.compile(r"(?<![A-Z])(SLRF|[A-Z]TRF)[ _-]?(\d{4}|\d\d)(?!\d)", re.ASCII)
# Each ITRF gives its positions at the start of a year of its own.
_EDITION_BY_EPOCH = {"2000-01-01": 2005, "2005-01-01": 2008, "2010-01-01": 2014, "2015-01-01": 2020}
# The data of ITRF2020 run to the start of this day, so an older model is that of ITRF2014.
_END_OF_ITRF2020 = "2020-12-31"


def named_frame(reference: Sequence[str]) -> Frame | None:
    """Return the frame that the lines of the FILE/REFERENCE block name, if they name one.

    A name at the start of OUTPUT says what the file is. One elsewhere may only say what the file
    is aligned to, and INPUT names older frames.
    """
    for label in ("OUTPUT", "DESCRIPTION", "REFERENCE FRAME"):
        lines = (line for line in map(str.upper, reference) if line.startswith(label))
        if found := _NAME.search(" ".join(line.removeprefix(label).strip() for line in lines)):
            year = int(found[2])
            if year < 100:
                year += 1900 if year >= 88 else 2000
            return Frame(found[1], year, is_stated=label == "OUTPUT" and found.start() == 0)
    return None


def solution_frame(named: Frame | None, epoch: Instant) -> Frame | None:
    """Return a solution's frame. Unless the file states it, the epoch must be that of an ITRF."""
    if named is not None and named.is_stated:
        return named
    for day, year in _EDITION_BY_EPOCH.items():
        if epoch == Instant.parse(day):
            return named or Frame("ITRF", year, is_stated=False)
    return None


def model_edition(frame: Frame | None, header_dates: Sequence[Instant]) -> int:
    """Return the year of the ITRF that a post-seismic model belongs to.

    The ITRF's own files name none, so the dates of their creation and of their last data decide.
    """
    if frame is not None:
        return frame.year
    return 2014 if any(date < Instant.parse(_END_OF_ITRF2020) for date in header_dates) else 2020
