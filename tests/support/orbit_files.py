"""One short orbit, flown by Orekit and written out here in each format, with no product code."""

import datetime
from functools import cache

import numpy as np

from tests.support import orekit
from tests.support.orekit import ok

START = datetime.datetime(2024, 3, 1)
STEP = 60
AHEAD_OF_UTC = {"UTC": 0.0, "TAI": 37.0, "GPS": 18.0, "TT": 69.184}

TLE = """TRIAL SAT
1 46984U 20086A   24061.00000000  .00000000  00000+0  00000+0 0  9998
2 46984  66.0400  40.0000 0007800 270.0000  90.0000 12.80930000 10000
"""


@cache
def flight():
    """Four hours on the test orbit, under an 8x8 field."""
    start = orekit.keplerian_orbit()
    propagator = orekit.numerical(start, [orekit.gravity(8)], accuracy=1e-6)
    generator = propagator.getEphemerisGenerator()
    propagator.propagate(start.getDate().shiftedBy(4 * 3600.0))
    return generator.getGeneratedEphemeris()


def truth(seconds, frame=None):
    """Positions and velocities side by side, so many seconds after the start."""
    dates = [flight().getMinDate().shiftedBy(float(second)) for second in seconds]
    states = [flight().getPVCoordinates(date, frame or orekit.gcrf()) for date in dates]
    return np.array([[*s.getPosition().toArray(), *s.getVelocity().toArray()] for s in states])


def _rows(minutes, frame, scale):
    frames = {"ITRF": orekit.itrf(), "EME2000": ok.FramesFactory.getEME2000()}
    seconds = [minute * STEP for minute in minutes]
    clocks = [START + datetime.timedelta(seconds=s + AHEAD_OF_UTC[scale]) for s in seconds]
    return list(zip(clocks, truth(seconds, frames.get(frame)), strict=True))


def sp3(minutes=range(31), scale="GPS", *, velocities=True, satellites=("L40",), version="d"):
    rows = _rows(minutes, "ITRF", scale)

    def epoch(t):
        return f"{t.year} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:11.8f}"

    def record(kind, satellite, vector):
        return kind + satellite + "".join(f"{x:14.6f}" for x in vector) + " 999999.999999"

    kind = "V" if velocities else "P"
    lines = [
        f"#{version}{kind}{epoch(rows[0][0])} {len(rows):7} ORBIT ITRF  FIT TEST",
        "## 2303 432018.00000000    60.00000000 60370 0.0002083333333",
        f"+  {len(satellites):3}   " + "".join(satellites).ljust(51, "0"),
        f"%c L  cc {scale} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "/* A simulated orbit",
    ]
    for clock, state in rows:
        lines.append(f"*  {epoch(clock)}")
        for index, satellite in enumerate(satellites):
            own = state * (-1) ** index
            lines.append(record("P", satellite, own[:3] / 1e3))
            lines += [record("V", satellite, own[3:] * 10.0)] * velocities
    return "\n".join([*lines, "EOF\n"])


def oem(minutes=range(31), frame="EME2000", scale="UTC", name="Sentinel-6A"):
    rows = _rows(minutes, frame, scale)
    lines = ["CCSDS_OEM_VERS = 2.0", "CREATION_DATE = 2024-03-02T00:00:00", "ORIGINATOR = TEST"]
    metadata = _metadata(rows, frame, scale, name)
    lines += ["META_START", *(f"{key} = {value}" for key, value in metadata), "META_STOP"]
    lines += [f"{_iso(t)} " + " ".join(f"{x / 1e3:.10f}" for x in state) for t, state in rows]
    return "\n".join(lines) + "\n"


def oem_xml(minutes=range(31), frame="GCRF", scale="TT"):
    rows = _rows(minutes, frame, scale)
    names = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
    vectors = [
        _tags([("EPOCH", _iso(t)), *zip(names, state / 1e3, strict=True)]) for t, state in rows
    ]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<oem id="CCSDS_OEM_VERS" version="2.0">\n'
        "<header><ORIGINATOR>TEST</ORIGINATOR></header>\n<body><segment>\n"
        f"<metadata>{_tags(_metadata(rows, frame, scale, 'Sentinel-6A'))}</metadata>\n<data>\n"
        + "".join(f"<stateVector>{vector}</stateVector>\n" for vector in vectors)
        + "</data></segment></body></oem>\n"
    )


def earth_explorer(minutes=range(31)):
    names = ("X", "Y", "Z", "VX", "VY", "VZ")
    vectors = [
        _tags([("TAI", f"TAI={_iso(t)}"), *zip(names, state, strict=True)])
        for t, state in _rows(minutes, "ITRF", "TAI")
    ]
    return (
        '<?xml version="1.0"?>\n<Earth_Explorer_File>\n<Earth_Explorer_Header>\n'
        "<Mission>Sentinel-6A</Mission><Ref_Frame>EARTH_FIXED</Ref_Frame>\n"
        f'</Earth_Explorer_Header>\n<Data_Block><List_of_OSVs count="{len(vectors)}">\n'
        + "".join(f"<OSV>{vector}</OSV>\n" for vector in vectors)
        + "</List_of_OSVs></Data_Block></Earth_Explorer_File>\n"
    )


def cpf(minutes=range(31)):
    lines = [
        "H1 CPF 2 TST 2024 03 01 00 061 01 sentinel6a",
        "H2 2008601 6500 46984 2024 03 01 00 00 00 2024 03 01 04 00 00 60 1 1 0 0 0 1",
        "H9",
    ]
    for clock, state in _rows(minutes, "ITRF", "UTC"):
        position = " ".join(f"{x:.4f}" for x in state[:3])
        lines.append(f"10 0 60370 {(clock - START).total_seconds():.6f} 0 {position}")
    return "\n".join([*lines, "99\n"])


def _metadata(rows, frame, scale, name):
    return [
        ("OBJECT_NAME", name),
        ("OBJECT_ID", "UNKNOWN"),
        ("CENTER_NAME", "EARTH"),
        ("REF_FRAME", frame),
        ("TIME_SYSTEM", scale),
        ("START_TIME", _iso(rows[0][0])),
        ("STOP_TIME", _iso(rows[-1][0])),
    ]


def _iso(clock):
    return clock.isoformat(timespec="microseconds")


def _tags(pairs):
    return "".join(f"<{name}>{value}</{name}>" for name, value in pairs)
