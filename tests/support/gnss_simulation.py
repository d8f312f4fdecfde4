"""A receiver's files for an invented constellation, computed by Orekit alone.

Nothing here comes from Boxwing's model. The ranges are Orekit's `OneWayGNSSRange` with its own
modifiers for antennas, relativity and Shapiro's delay, and the wind-up is Orekit's too.
"""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

import jpype
import numpy as np

from tests.support import orekit
from tests.support.orekit import ok

C = 299_792_458.0
FREQUENCIES = {"G": (1575.42e6, 1227.60e6), "E": (1575.42e6, 1176.45e6)}
TYPES = {"G": ("C1W", "L1C", "C2W", "L2W"), "E": ("C1C", "L1C", "C5Q", "L5Q")}
BANDS = {"G": ("G01", "G02"), "E": ("E01", "E05")}
BLOCKS = {"G": "BLOCK IIF", "E": "GALILEO-2"}
# Each carrier has its phase centre in metres, and the height of its pattern in millimetres.
ANTENNAS = {
    "G01": ((0.394, 0.0, 1.561), 6.0),
    "G02": ((0.394, 0.0, 1.561), 6.0),
    "E01": ((0.123, -0.010, 0.720), -3.0),
    "E05": ((0.121, -0.009, 0.560), 2.0),
}
NADIR_ANGLES = np.arange(21.0)
RELEASE = "SIM24_0001"
SP3_STEP, CLOCK_STEP = 900, 30


def drifting_clock(seconds):
    """Return the seconds by which the receiver's clock is ahead."""
    return 4e-4 + 2e-8 * seconds + 3e-8 * np.sin(seconds / 70.0)


@dataclass
class Record:
    """One satellite at one epoch. `values` are code, phase, code and phase, as RINEX has them."""

    seconds: float
    satellite: str
    values: np.ndarray
    lost_lock: bool = False


@dataclass
class Files:
    observations: Path
    sp3: Path
    clocks: Path
    antex: Path

    @property
    def products(self):
        return [self.sp3, self.clocks, self.antex]


@dataclass
class Simulation:
    """The records, whose `seconds` count from `start`, and the products' texts."""

    start: datetime
    """The start is in GPS time."""
    records: list[Record]
    sp3: str
    clocks: str
    antex: str
    marker: str = "SIMULATED"
    truth: dict = field(default_factory=dict)
    """Each epoch's seconds give Orekit's state at the true time of reception."""

    def copy(self):
        """Return a simulation whose records may be spoilt."""
        return replace(self, records=[replace(r, values=r.values.copy()) for r in self.records])

    def epochs(self):
        """Return each epoch's date, with its records."""
        grouped = {}
        for record in self.records:
            grouped.setdefault(self.start + timedelta(seconds=record.seconds), []).append(record)
        return grouped.items()

    def rinex(self, factor=1):
        """Return RINEX 3. A scale `factor` of 10 keeps the rounding well below a millimetre."""
        systems = sorted({record.satellite[0] for record in self.records}, reverse=True)
        lines = [
            labelled("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
            labelled(f"{'simulation':40}20240101 000000 UTC", "PGM / RUN BY / DATE"),
            labelled(self.marker, "MARKER NAME"),
            labelled("SPACEBORNE", "MARKER TYPE"),
            labelled("", "OBSERVER / AGENCY"),
            labelled("", "REC # / TYPE / VERS"),
            labelled(f"{'1':20}INVENTED", "ANT # / TYPE"),
            labelled(f"{0.0:14.4f}" * 3, "ANTENNA: DELTA H/E/N"),
            *(labelled(f"{s}    4 {' '.join(TYPES[s])}", "SYS / # / OBS TYPES") for s in systems),
            *(labelled(f"{s} {factor:4}", "SYS / SCALE FACTOR") for s in systems if factor > 1),
            labelled(f"{calendar(self.start)}     GPS", "TIME OF FIRST OBS"),
            labelled("", "END OF HEADER"),
        ]
        for date, records in self.epochs():
            lines.append(f"> {date:%Y %m %d %H %M}{second_of(date):11.7f}  0{len(records):3}")
            lines += [(record.satellite + fields(record, factor)).rstrip() for record in records]
        return "\n".join(lines) + "\n"

    def write(self, folder, factor=1):
        names = ("receiver.rnx", "orbits.sp3", "clocks.clk", "antennas.atx")
        paths = [Path(folder) / name for name in names]
        texts = (self.rinex(factor), self.sp3, self.clocks, self.antex)
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text)
        return Files(*paths)


def simulate(
    truth,
    antenna,
    start,
    seconds,
    *,
    step=30.0,
    systems="GE",
    boresight=(0.0, 0.0, -1.0),
    offsets=None,
    receiver_clock=drifting_clock,
    galileo_bias=4.0,
    code_noise=0.0,
    phase_noise=0.0,
    seed=1,
):
    """Simulate `seconds` of data from `start`, an ISO date in GPS time at a whole half-minute.

    `truth` is an Orekit propagator in GCRF with its attitude, and is asked for dates in order. It
    must reach a second beyond both ends. `antenna` goes from the centre of mass to the antenna, in
    body axes, and may be a function of Orekit's state. `offsets` has each system's further metres
    along the boresight, such as {"G": 0.075}. The noises are metres on each carrier.
    """
    origin = datetime.fromisoformat(start)
    first = ok.AbsoluteDate(start, ok.TimeScalesFactory.getGPS())
    orbits, random = constellation(first, systems), np.random.default_rng(seed)
    link = _Link(first, seconds, np.array(boresight, dtype=float), offsets or {})
    simulation = Simulation(
        origin,
        [],
        _sp3(orbits, origin, first, seconds),
        _clock_file(orbits, origin, seconds),
        _antex(orbits),
    )
    passes = {}
    for tag in np.arange(0.0, seconds + step / 2.0, step).tolist():
        clock = float(receiver_clock(tag))
        state = simulation.truth[tag] = truth.propagate(first.shiftedBy(tag - clock))
        link.receive(state, clock, antenna(state) if callable(antenna) else antenna)
        passes = {
            name: passes.get(name) or (_wind_up(link.dipole), random.integers(-9999, 9999, 2))
            for name, orbit in orbits.items()
            if link.sees(orbit)
        }
        for name, (wind_up, ambiguities) in passes.items():
            ranges, cycles = link.measure(name, orbits[name], tag, wind_up)
            frequencies = np.array(FREQUENCIES[name[0]])
            ionosphere = (3.0 + 2.0 * np.sin(tag / 500.0 + int(name[1:]))) * (
                frequencies[0] / frequencies
            ) ** 2
            code = ranges + ionosphere + random.normal(0.0, code_noise, 2)
            code += galileo_bias if name[0] == "E" else 0.0
            phase = ranges - ionosphere + random.normal(0.0, phase_noise, 2)
            phase = phase * frequencies / C + cycles + ambiguities
            simulation.records.append(Record(tag, name, np.column_stack([code, phase]).ravel()))
    return simulation


def constellation(date, systems):
    """Return 24 Keplerian orbits for each system, by name."""
    layouts = {"G": (26_560e3, 0.012, 55.0, 6), "E": (29_600e3, 0.0005, 56.0, 3)}
    orbits = {}
    for system in systems:
        axis, eccentricity, inclination, planes = layouts[system]
        for number in range(24):
            plane, slot = number % planes, number // planes
            node, anomaly = 360.0 * plane / planes + 17.0, 15.0 * (slot * planes + plane)
            orbits[f"{system}{number + 1:02}"] = ok.KeplerianOrbit(
                axis, eccentricity, *np.radians([inclination, 30.0, node, anomaly]).tolist(),
                ok.PositionAngleType.MEAN, orekit.gcrf(), date, orekit.MU,
            )  # fmt: skip
    return orbits


def satellite_clock(name, seconds):
    """Return the seconds by which a satellite's clock is ahead."""
    number = int(name[1:]) - 12.5
    return 3e-5 * number + 1e-12 * number * seconds


class _Link:
    """Orekit's measurement between any transmitter and the receiver's present state."""

    def __init__(self, first, seconds, boresight, offsets):
        self.first, self.boresight, self.offsets = first, boresight, offsets
        self.satellite = ok.ObservableSatellite(0)
        self.yaw_steering = jpype.JClass("org.orekit.gnss.attitude.GenericGNSS")(
            first.shiftedBy(-60.0),
            first.shiftedBy(seconds + 60.0),
            ok.CelestialBodyFactory.getSun(),
            orekit.gcrf(),
        )
        x = ok.Vector3D(*boresight).orthogonal()
        self.dipole = ok.Dipole(x, ok.Vector3D(*boresight).crossProduct(x))
        self.patterns = {
            band: ok.FrequencyPattern(
                ok.Vector3D(*offset),
                ok.OneDVariation(0.0, np.radians(1.0), (_variations(height) * 1e-3).tolist()),
            )
            for band, (offset, height) in ANTENNAS.items()
        }
        self.shared = [
            ok.RelativisticClockOneWayGNSSRangeModifier(),
            ok.ShapiroOneWayGNSSRangeModifier(orekit.MU),
        ]

    def receive(self, state, clock, antenna):
        self.state, self.states = state, ok.SpacecraftState[:]([state])
        self.to_inertial = state.getAttitude().getRotation().revert()
        self.up = self.to_inertial.applyTo(ok.Vector3D(*self.boresight))
        self.satellite.getClockOffsetDriver().setValue(clock)
        self.modifiers = {}
        for band, pattern in self.patterns.items():
            centre = np.asarray(antenna) + self.offsets.get(band[0], 0.0) * self.boresight
            self.modifiers[band] = ok.OnBoardAntennaOneWayGNSSRangeModifier(
                ok.FrequencyPattern(ok.Vector3D(*centre), None), pattern, self.yaw_steering
            )

    def sees(self, orbit):
        """Return whether the satellite is above both the antenna's horizon and the Earth's limb."""
        here = self.state.getPosition()
        toward = orbit.getPosition(self.state.getDate(), orekit.gcrf()).subtract(here)
        return toward.dotProduct(self.up) > 0.0 and ok.Vector3D.angle(toward, here) < 1.8

    def measure(self, name, orbit, tag, wind_up):
        """Return the range on each carrier in metres, and the wind-up in cycles."""
        clock = ok.QuadraticClockModel(
            self.first, satellite_clock(name, 0.0), (int(name[1:]) - 12.5) * 1e-12, 0.0
        )
        ranges = []
        for band in BANDS[name[0]]:
            measurement = ok.OneWayGNSSRange(
                orbit, clock, self.first.shiftedBy(tag), 0.0, 1.0, 1.0, self.satellite
            )
            for modifier in (*self.shared, self.modifiers[band]):
                measurement.addModifier(modifier)
            estimated = measurement.estimateWithoutDerivatives(self.states)
            ranges.append(estimated.getEstimatedValue()[0])
        ends = estimated.getParticipants()
        attitude = self.yaw_steering.getAttitude(orbit, ends[0].getDate(), orekit.gcrf())
        wind_up.cacheAngularWindUp(ends, self.to_inertial, attitude.getRotation().revert())
        return np.array(ranges), wind_up.getAngularWindUp() / (2.0 * np.pi)


def _wind_up(dipole):
    """Return a new modifier, since each remembers the whole turns of its pass."""
    emitter = ok.Dipole.CANONICAL_I_J
    system = jpype.JClass("org.orekit.gnss.SatelliteSystem").GPS
    return ok.InterSatellitesWindUpFactory().getWindUp(system, 1, emitter, system, 2, dipole)


def _variations(height):
    return np.round(height * np.cos(NADIR_ANGLES / 4.0), 2)


def labelled(text, label):
    return f"{text:60}{label}"


def second_of(date):
    return date.second + date.microsecond * 1e-6


def calendar(date):
    """Return a date as the headers of RINEX and ANTEX have it."""
    parts = (date.year, date.month, date.day, date.hour, date.minute)
    return "".join(f"{part:6}" for part in parts) + f"{second_of(date):13.7f}"


def fields(record, factor=1):
    """Return a record's values in 16 columns each. A NaN is left blank."""
    flags = (" ", "1" if record.lost_lock else " ") * 2
    return "".join(
        " " * 16 if np.isnan(value) else f"{value * factor:14.3f}{flag} "
        for value, flag in zip(record.values, flags, strict=True)
    )


def _sp3(orbits, origin, first, seconds):
    offsets = range(-5 * SP3_STEP, int(seconds) + 6 * SP3_STEP, SP3_STEP)
    dates = [origin + timedelta(seconds=offset) for offset in offsets]
    stamps = [f"{date:%Y %m %d %H %M} {date.second:11.8f}" for date in dates]
    week, into_week = divmod((dates[0] - datetime(1980, 1, 6)).total_seconds(), 604_800)
    day, into_day = divmod((dates[0] - datetime(1858, 11, 17)).total_seconds(), 86_400)
    names = [*orbits, *["  0"] * (85 - len(orbits))]
    lines = [
        f"#cP{stamps[0]} {len(dates):7} ORBIT IGS20 FIT  SIM",
        f"## {week:4.0f} {into_week:15.8f} {SP3_STEP:14.8f} {day:5.0f} {into_day / 86_400:15.13f}",
        *(
            f"+  {'' if at else len(orbits):>3}   {''.join(names[at : at + 17])}"
            for at in range(0, 85, 17)
        ),
        *["++       " + "  0" * 17] * 5,
        "%c M  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
        *["%f  1.2500000  1.025000000  0.00000000000  0.000000000000000"] * 2,
        *["%i    0    0    0    0      0      0      0      0         0"] * 2,
        *["/* An invented constellation"] * 3,
        f"/* PCV:{RELEASE} OL/AL:NONE     NONE     YN ORB:CoN CLK:CoN",
    ]
    for offset, stamp in zip(offsets, stamps, strict=True):
        date = first.shiftedBy(float(offset))
        to_earth = orekit.gcrf().getStaticTransformTo(orekit.itrf(), date)
        lines.append(f"*  {stamp}")
        for name, orbit in orbits.items():
            position = to_earth.transformPosition(orbit.getPosition(date, orekit.gcrf()))
            numbers = [*orekit.vector(position) / 1e3, satellite_clock(name, offset) * 1e6]
            lines.append(f"P{name}" + "".join(f"{number:14.6f}" for number in numbers))
    return "\n".join([*lines, "EOF", ""])


def _clock_file(orbits, origin, seconds):
    lines = [
        labelled("     3.00           CLOCK DATA          M", "RINEX VERSION / TYPE"),
        labelled(f"{'simulation':40}20240101 000000 UTC", "PGM / RUN BY / DATE"),
        labelled("   GPS", "TIME SYSTEM ID"),
        labelled(f"G {'simulation':17} {RELEASE}", "SYS / PCVS APPLIED"),
        labelled("     1    AS", "# / TYPES OF DATA"),
        labelled("", "END OF HEADER"),
    ]
    for offset in range(0, int(seconds) + 2 * CLOCK_STEP, CLOCK_STEP):
        date = origin + timedelta(seconds=offset)
        stamp = f"{date:%Y %m %d %H %M}{date.second:10.6f}"
        lines += [
            f"AS {name}  {stamp}  1   {satellite_clock(name, offset):19.12E}" for name in orbits
        ]
    return "\n".join([*lines, ""])


def antex_entry(names, bands, zenith=(0.0, 20.0, 1.0), azimuth_step=0.0, extra=()):
    """Return an antenna's lines. Each band has its offset and rows of variations, in mm."""
    lines = [
        labelled("", "START OF ANTENNA"),
        labelled(names, "TYPE / SERIAL NO"),
        labelled(f"{'':40}     0    01-JAN-24", "METH / BY / # / DATE"),
        labelled(f"{azimuth_step:8.1f}", "DAZI"),
        labelled("  " + "".join(f"{angle:6.1f}" for angle in zenith), "ZEN1 / ZEN2 / DZEN"),
        labelled(f"{len(bands):6}", "# OF FREQUENCIES"),
        *extra,
    ]
    for band, (offset, rows) in bands.items():
        heads = ["   NOAZI", *(f"{azimuth_step * row:8.1f}" for row in range(len(rows) - 1))]
        lines += [
            labelled(f"   {band}", "START OF FREQUENCY"),
            labelled("".join(f"{part:10.2f}" for part in offset), "NORTH / EAST / UP"),
            *(h + "".join(f"{v:8.2f}" for v in row) for h, row in zip(heads, rows, strict=True)),
            labelled(f"   {band}", "END OF FREQUENCY"),
        ]
    return [*lines, labelled("", "END OF ANTENNA")]


def antex_file(entries):
    header = [
        labelled("     1.4            M", "ANTEX VERSION / SYST"),
        labelled("A", "PCV TYPE / REFANT"),
        labelled("", "END OF HEADER"),
    ]
    return "\n".join([*header, *(line for entry in entries for line in entry), ""])


def _antex(orbits):
    extra = [
        labelled(calendar(datetime(2000, 1, 1)), "VALID FROM"),
        labelled(RELEASE, "SINEX CODE"),
    ]
    return antex_file(
        antex_entry(
            f"{BLOCKS[name[0]]:20}{name:20}{name[0]}9{name[1:]:8}2000-001A",
            {
                band: (np.array(ANTENNAS[band][0]) * 1e3, [_variations(ANTENNAS[band][1])])
                for band in BANDS[name[0]]
            },
            extra=extra,
        )
        for name in orbits
    )
