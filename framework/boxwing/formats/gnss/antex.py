"""Antenna calibrations in ANTEX 1.3 and 1.4 (Rothacher and Schmid, "The Antenna Exchange Format").

Orekit's loader is not used. It refuses version 1.3, in which the older products' files are.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from boxwing.formats.base.text import number
from boxwing.formats.gnss.fields import cut_short, instants_of, reading_of, satellite_name
from boxwing.model.base.errors import BoxwingError, located
from boxwing.model.base.vectors import Floats
from boxwing.model.gnss.antennas import Calibration, Pattern
from boxwing.model.time.times import ALWAYS, Instant, Span

_MILLIMETRE = 1e-3
_SATELLITE = re.compile(r"[A-Z]\d\d")
_FREQUENCY = re.compile(
    r"^ {3}(...) +START OF FREQUENCY *\n(.*?)^[^\n]*END OF FREQUENCY", re.M | re.S
)


@dataclass(frozen=True)
class AntexEntry:
    """One antenna, whose tables are read only on demand, since a file has a thousand."""

    kind: str
    satellite: str
    place: str
    text: str

    @property
    def valid(self) -> Span:
        """The span in which this antenna had the satellite's name."""
        with located(self.place):
            start, stop = (_labelled(self.text, label) for label in ("VALID FROM", "VALID UNTIL"))
            return Span(_instant(start) or ALWAYS.start, _instant(stop) or ALWAYS.stop)

    def calibration(self) -> Calibration:
        """Read the tables."""
        with located(self.place):
            limits = _numbers(_labelled(self.text, "ZEN1 / ZEN2 / DZEN"), 3, "the zenith angles")
            first, last, step = limits.tolist()
            [azimuth_step] = _numbers(_labelled(self.text, "DAZI"), 1, "the azimuth step")
            if not (0.01 <= step <= last - first <= 180.0 and 0.0 <= azimuth_step <= 360.0):
                raise BoxwingError("its grid of angles is not valid.")
            angles = np.radians(np.linspace(first, last, round((last - first) / step) + 1))
            rows = round(360.0 / azimuth_step) + 1 if azimuth_step else 0
            patterns = {
                satellite_name(band): self._pattern(table.splitlines(), angles, rows)
                for band, table in _FREQUENCY.findall(self.text)
            }
        release = _labelled(self.text, "SINEX CODE").strip()
        return Calibration(self.kind, self.satellite, self.valid, release, patterns)

    def _pattern(self, lines: list[str], angles: Floats, azimuths: int) -> Pattern:
        lines = [line for line in lines if line.strip() and line[60:].strip() != "COMMENT"]
        if len(lines) != azimuths + 2:
            raise BoxwingError(f"a frequency has {len(lines)} lines, where {azimuths + 2} are due.")
        offset = _numbers(lines[0][:30], 3, "the offset")
        if not self.satellite:
            offset = offset[[1, 0, 2]]  # A receiver's line has north first, but X is east.
        tables = lines[2:] or [lines[1], lines[1]]
        variations = np.array([_numbers(line[8:], len(angles), "a pattern") for line in tables])
        return Pattern(offset * _MILLIMETRE, angles, variations * _MILLIMETRE)


def is_antex(text: str) -> bool:
    """Return whether a text starts as an ANTEX file does."""
    return "ANTEX VERSION / SYST" in text[:400]


def read_antex(text: str, name: str) -> list[AntexEntry]:
    """List the antennas of a file. Errors in their tables will cite the file by its `name`."""
    header, ended, _ = text.partition("END OF HEADER")
    if not ended:
        raise cut_short("in its header")
    if number(header.split()[0], "the ANTEX version") >= 2.0:
        raise BoxwingError("ANTEX 2 is not supported. Give the same release in ANTEX 1.4.")
    if _labelled(header, "PCV TYPE / REFANT").startswith("R"):
        raise BoxwingError("its calibrations are relative to another antenna. Give absolute ones.")
    if "END OF ANTENNA" not in text.rstrip().rpartition("\n")[2]:
        raise cut_short("in the middle of an antenna")
    return list(_entries(text, name))


def _entries(text: str, name: str) -> Iterator[AntexEntry]:
    header, *blocks = text.split("START OF ANTENNA")
    line = header.count("\n") + 1
    for block in blocks:
        names = _labelled(block, "TYPE / SERIAL NO")
        serial = names[20:40].strip()
        satellite = serial if _SATELLITE.fullmatch(serial) else ""
        yield AntexEntry(
            names[:20].strip(), satellite, f"{name}: the antenna on line {line}", block
        )
        line += block.count("\n")


def _labelled(text: str, label: str) -> str:
    """Return the 60 columns before a label, or nothing if no line has it."""
    found = re.search(f"^(.{{60}}){re.escape(label)}", text, re.M)
    return found[1] if found else ""


def _instant(text: str) -> Instant | None:
    return Instant(int(instants_of([reading_of(text)], "GPS")[0])) if text.strip() else None


def _numbers(text: str, count: int, what: str) -> Floats:
    if len(parts := text.split()) != count:
        raise BoxwingError(f"{what} should have {count} numbers, not {len(parts)}.")
    return np.array([number(part, f"a value of {what}") for part in parts])
