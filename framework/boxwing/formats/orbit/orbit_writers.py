"""An orbit as CCSDS OEM, SP3-d or CSV."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from boxwing.formats.base import ccsds
from boxwing.formats.base.output import one_line
from boxwing.formats.base.series_csv import text_rows, write_series
from boxwing.formats.orbit.own_header import NO_SP3_ID
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.model.base.progress import chunks
from boxwing.model.base.vectors import Floats
from boxwing.model.mission.provenance import Provenance
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.time.splines import DEGREE
from boxwing.model.time.time_scales import DAY, MJD_OF_FIRST_DAY, SECOND, from_tai
from boxwing.model.time.time_text import digits_needed
from boxwing.model.time.times import ALWAYS, Span, Times
from boxwing.orekit.frames.frames import to_earth_fixed

_KILOMETRE, _DECIMETRE = 1000.0, 0.1
_DAYS_FROM_GPS_ZERO = 7300
_NO_CLOCK = " 999999.999999"


@dataclass(frozen=True)
class Ephemeris:
    """What an orbit file holds: an orbit at `times`, and lines for its header."""

    orbit: Orbit
    times: Times
    whose: Provenance
    pieces: Sequence[Span]
    """The spans between its jumps, burn edges and gaps. No reader may interpolate across two."""
    comments: Sequence[str]


def write_orbit_csv(ephemeris: Ephemeris, columns: Mapping[str, Floats], path: Path) -> None:
    """`columns` are those of `state_columns`, and any more."""
    body = ephemeris.orbit.body
    frame = f"State of the centre of mass in {body.reference_frame} about {body.name}."
    write_series(path, [*ephemeris.comments, frame], ephemeris.times, columns)


def state_columns(position: Floats, velocity: Floats) -> dict[str, Floats]:
    """The first columns of an orbit's CSV file."""
    names = ("x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s")
    return dict(zip(names, [*position.T, *velocity.T], strict=True))


def write_oem(ephemeris: Ephemeris, path: Path) -> None:
    """Version 2.0 in KVN and UTC, with a segment for each piece."""
    orbit, whose, pieces = ephemeris.orbit, ephemeris.whose, ephemeris.pieces
    openings = {piece.start for piece in pieces[1:]}
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(ccsds.header("OEM", "2.0", ephemeris.comments))
        for piece in pieces:
            times = _segment_times(ephemeris.times, piece, alone=len(pieces) == 1)
            first, last = times[[0, -1]].iso("UTC", digits_needed(times.tai_ns))
            metadata = [
                *ccsds.object_lines(whose.satellite, whose.cospar_id, orbit.body.name),
                ("REF_FRAME", orbit.body.reference_frame),
                ("TIME_SYSTEM", "UTC"),
                ("START_TIME", first),
                ("STOP_TIME", last),
                ("INTERPOLATION", "LAGRANGE"),
                ("INTERPOLATION_DEGREE", str(max(min(DEGREE, len(times) - 1), 1))),
            ]
            file.writelines(["\nMETA_START\n", *ccsds.keys(metadata), "META_STOP\n\n"])
            states = orbit.states(times)
            position, velocity = states.position.copy(), states.velocity.copy()
            if piece.stop in openings:  # from before any jump there
                before = orbit.states(times[-1:] + -1e-9)
                position[-1], velocity[-1] = (
                    before.position + 1e-9 * before.velocity,
                    before.velocity,
                )
            columns = [*position.T / _KILOMETRE, *velocity.T / _KILOMETRE]
            file.writelines(text_rows(times, columns, " %.11f"))


def write_sp3(ephemeris: Ephemeris, path: Path) -> None:
    """In the ITRF and GPS time. The format has one step, so an odd last epoch is left out.

    In a gap the records are zeros, as the format has it.
    """
    given = ephemeris.times.tai_ns
    steps = np.diff(given)
    step = int(np.sort(steps)[len(steps) // 2]) if len(steps) else 60 * SECOND
    if (given[-1] - given[0]) // step >= 10**7 - 1 or step >= 10**5 * SECOND:
        raise BoxwingError("SP3 holds under ten million epochs, under 100,000 s apart.")
    times = Times(np.arange(given[0], given[-1] + 1, step))
    if off := np.count_nonzero((given[:-1] - given[0]) % step):
        warn(
            f"SP3 has one fixed step, and {off:,} epochs are off it, so their states are "
            "interpolated. Write .oem or .csv to keep every epoch."
        )
    name = one_line(ephemeris.whose.sp3_id or NO_SP3_ID)[:3].rjust(3)
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in _sp3_header(times, step, name, ephemeris.comments))
        for rows in chunks(0, len(times), "Writing"):
            position, velocity = _earth_fixed(ephemeris, times[rows])
            for epoch, r, v in zip(
                _sp3_epochs(times[rows]), position / _KILOMETRE, velocity / _DECIMETRE, strict=True
            ):
                file.write(f"*  {epoch}\n")
                for kind, (x, y, z) in (("P", r), ("V", v)):
                    file.write(f"{kind}{name}{x:14.6f}{y:14.6f}{z:14.6f}{_NO_CLOCK}\n")
        file.write("EOF\n")


def _earth_fixed(ephemeris: Ephemeris, times: Times) -> tuple[Floats, Floats]:
    position, velocity = np.zeros((2, len(times), 3))
    for stretch in ephemeris.orbit.coverage or (ALWAYS,):
        if (rows := stretch._holds(times)).any():
            position[rows], velocity[rows] = to_earth_fixed(ephemeris.orbit.states(times[rows]))
    return position, velocity


def _segment_times(times: Times, span: Span, *, alone: bool) -> Times:
    """The rows inside and both ends, or an even grid where those are too few to interpolate."""
    inside = times.tai_ns[(times.tai_ns > span.start.tai_ns) & (times.tai_ns < span.stop.tai_ns)]
    own = Times(np.union1d(inside, [span.start.tai_ns, span.stop.tai_ns]))
    return own if alone or len(own) > DEGREE else span.knots(np.inf, at_least=DEGREE + 1)


def _sp3_epochs(times: Times) -> Iterator[str]:
    for text in times.iso("GPS", 9):
        month, day, hour, minute = (int(text[first : first + 2]) for first in (5, 8, 11, 14))
        yield f"{text[:4]} {month:2} {day:2} {hour:2} {minute:2} {int(text[17:19]):2}{text[19:28]}"


def _sp3_header(times: Times, step: int, name: str, comments: Sequence[str]) -> Iterator[str]:
    [day], [clock] = (part.tolist() for part in from_tai(times.tai_ns[:1], "GPS"))
    week, weekday = divmod(day + _DAYS_FROM_GPS_ZERO, 7)
    second = (weekday * DAY + clock) / SECOND
    yield f"#dV{next(_sp3_epochs(times[:1]))} {len(times):7} ORBIT ITRF  EXT BOXW"
    date = f"{day + MJD_OF_FIRST_DAY:5} {clock / DAY:15.13f}"
    yield f"## {week:4} {second:15.8f} {step / SECOND:14.8f} {date}"
    yield f"+    1   {name}" + "  0" * 16
    yield from ["+        " + "  0" * 17] * 4 + ["++       " + "  0" * 17] * 5
    yield "%c L  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc"
    yield "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc"
    yield from ["%f  0.0000000  0.000000000  0.00000000000  0.000000000000000"] * 2
    yield from ["%i    0    0    0    0      0      0      0      0         0"] * 2
    lines = [line for comment in comments for line in textwrap.wrap(one_line(comment), 77)]
    yield from (f"/* {line}" for line in [*lines, *[""] * (4 - len(lines))])
