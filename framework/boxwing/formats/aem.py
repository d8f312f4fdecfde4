"""CCSDS Attitude Ephemeris Messages (504.0-B-1), in KVN."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from boxwing.formats import ccsds
from boxwing.formats.output import assumed_comments
from boxwing.formats.series_csv import text_rows
from boxwing.model import quaternions
from boxwing.model.attitude import Attitude
from boxwing.model.law import Segment, inertial_attitude
from boxwing.model.time_text import digits_needed
from boxwing.model.times import Times
from boxwing.model.vectors import Floats

_DEGREE = 5


def write_aem(attitude: Attitude, path: Path) -> None:
    """One segment for each stretch between switches, so that no reader interpolates across one.

    Version 1.0, which every reader takes. Always reference to body (A2B): Orekit's provider
    inverts the other direction.
    """
    notes = [
        f"Attitude along {attitude.orbit.name}",
        *assumed_comments(attitude.assumed),
    ]
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(ccsds.header("AEM", "1.0", notes))
        for segment in attitude.segments:
            if not segment.span.seconds and len(attitude.segments) > 1:
                continue  # a switch on the very last instant opens nothing
            times, rotations = _samples(attitude, segment)
            file.write("\nMETA_START\n")
            file.writelines(
                ccsds.comments(f"Switch: {switch.label}" for switch in segment.switches)
            )
            file.writelines(ccsds.keys(_metadata(attitude, times)))
            file.write("META_STOP\n\nDATA_START\n")
            # The CCSDS quaternion from A to B has the components of ours from B to A.
            w, x, y, z = rotations.T
            file.writelines(text_rows(times, [x, y, z, w], " %.15f"))
            file.write("DATA_STOP\n")


def _samples(attitude: Attitude, segment: Segment) -> tuple[Times, Floats]:
    """The rows inside a segment, and one on each of its ends, in its own mode."""
    start, stop = segment.span.start.tai_ns, segment.span.stop.tai_ns
    instants = attitude.times.tai_ns
    inside = np.flatnonzero((instants > start) & (instants < stop))
    ends = attitude.orbit.states(Times([start, stop]))
    at_ends, _ = inertial_attitude(attitude.law, ends, segment.mode)
    epochs, rows = np.unique(np.append(instants[inside], [start, stop]), return_index=True)
    rotations = np.vstack([attitude.quaternions[inside], at_ends])[rows]
    return Times(epochs), quaternions.continuous(rotations)


def _metadata(attitude: Attitude, times: Times) -> Iterator[tuple[str, str]]:
    first, last = times[[0, -1]].iso("UTC", digits_needed(times.tai_ns))
    whose = attitude.provenance
    yield from ccsds.object_lines(whose.satellite, whose.cospar_id, attitude.orbit.body.name)
    yield "REF_FRAME_A", attitude.frame
    yield "REF_FRAME_B", "SC_BODY_1"
    yield "ATTITUDE_DIR", "A2B"
    yield "TIME_SYSTEM", "UTC"
    yield "START_TIME", first
    yield "STOP_TIME", last
    yield "ATTITUDE_TYPE", "QUATERNION"
    yield "QUATERNION_TYPE", "LAST"
    if len(times) > 1:
        yield "INTERPOLATION_METHOD", "LAGRANGE"
        yield "INTERPOLATION_DEGREE", str(min(_DEGREE, len(times) - 1))
