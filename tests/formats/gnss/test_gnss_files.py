"""Every spelling of the same observations and products reads the same."""

import gzip
from datetime import datetime, timedelta
from itertools import pairwise

import jpype
import numpy as np
import pytest

import boxwing
from boxwing.analysis.gnss.observation_files import read_observations
from boxwing.formats.gnss.antex import read_antex
from boxwing.formats.gnss.product_files import read_rinex_clocks
from tests.support import gnss_simulation
from tests.support.gnss_simulation import FREQUENCIES, C, Record, Simulation, fields, labelled
from tests.support.orekit import ok

START = datetime(2024, 3, 1)


@pytest.fixture
def simulation():
    """Return fourteen satellites, so that RINEX 2's list of them needs two lines."""
    random = np.random.default_rng(1)
    names = [f"{system}{number:02}" for system in "EG" for number in range(1, 8)]
    records = [
        Record(seconds, name, random.uniform(2e7, 1e8, 4).round(3))
        for seconds in np.arange(0.0, 80.0, 10.0).tolist()
        for name in names
        if (seconds, name) != (30.0, "G02")
    ]
    records[20].lost_lock, records[40].values[3] = True, np.nan
    return Simulation(START, records, "", "", "")


def rinex_2(simulation):
    """Return a file with six types, and so with two lines for each satellite."""
    lines = [
        labelled("     2.11           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
        labelled("     6    C1    L1    P2    L2    C5    L5", "# / TYPES OF OBSERV"),
        labelled("", "END OF HEADER"),
    ]
    for date, records in simulation.epochs():
        names = "".join(record.satellite.replace("G0", "  ") for record in records)
        start = f" {date:%y} {date.month:2} {date.day:2}  0 {date.minute:2}{date.second:11.7f}"
        lines += [f"{start}  0{len(records):3}{names[:36]}", " " * 32 + names[36:]]
        for record in records:
            text = fields(record)
            text = text if record.satellite[0] == "G" else text[:32] + " " * 32 + text[32:]
            lines += [text[:80].rstrip(), text[80:].rstrip()]
    return "\n".join([*lines, ""])


def difference(before, after):
    pairs = zip(before.ljust(len(after)), after.ljust(len(before)), strict=True)
    return "".join(" " if a == b else b.replace(" ", "&") for a, b in pairs).rstrip()


def compact(text, old):
    """Return Compact RINEX, with third differences."""
    header, _, body = text.partition("END OF HEADER\n")
    first = labelled(f"{'1.0' if old else '3.0':20}COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE")
    lines = [first, labelled("test", "CRINEX PROG / DATE"), header + "END OF HEADER"]
    rest, epoch, series, flags = iter(body.splitlines()), "", {}, {}
    for line in rest:
        if old:
            line += next(rest)[32:]
            names = [line[at : at + 3] for at in range(32, len(line), 3)]
            records = {name: (next(rest).ljust(80) + next(rest)).ljust(96) for name in names}
        else:
            found = [next(rest) for _ in range(int(line[32:35]))]
            records = {record[:3]: record[3:].ljust(64) for record in found}
            line = line.ljust(41) + "".join(records)
        lines += [difference(epoch, line) if epoch else ("&" if old else ">") + line[1:], ""]
        epoch, series = line, {key: past for key, past in series.items() if key[0] in records}
        flags = {name: flags.get(name, "") for name in records}
        for name, record in records.items():
            parts, now = [], "".join(record[at + 14 : at + 16] for at in range(0, len(record), 16))
            for at in range(0, len(record), 16):
                past = series.pop((name, at), [])
                if not (digits := record[at : at + 14].strip()):
                    parts.append("")
                    continue
                values = series[name, at] = [*past[-3:], int(digits.replace(".", ""))]
                while len(values) > 1:
                    values = [b - a for a, b in pairwise(values)]
                parts.append(f"{'' if past else '3&'}{values[0]}")
            lines.append(" ".join([*parts, difference(flags[name], now)]).rstrip())
            flags[name] = now
    return "\n".join([*lines, ""])


def assert_holds(path, simulation, seconds_late=0):
    rows, records = read_observations(path).rows, simulation.records
    values = np.array([record.values for record in records])
    wavelengths = C / np.array([FREQUENCIES[record.satellite[0]] for record in records])
    start = boxwing.Instant.parse(START.isoformat(), "GPS") + seconds_late
    assert rows.times == boxwing.Times.after(start, [record.seconds for record in records])
    assert rows.satellites.tolist() == [record.satellite for record in records]
    assert rows.lost_lock.tolist() == [record.lost_lock for record in records]
    np.testing.assert_allclose(rows.code, values[:, ::2], rtol=0, atol=1e-6)
    np.testing.assert_allclose(rows.phase, values[:, 1::2] * wavelengths, rtol=0, atol=1e-6)


SPELLINGS = {
    "3": Simulation.rinex,
    "4": lambda simulation: simulation.rinex().replace("3.04", "4.02", 1),
    "2": rinex_2,
    "scaled": lambda simulation: simulation.rinex(factor=10),
    "compact 1": lambda simulation: compact(rinex_2(simulation), old=True),
    "compact 3": lambda simulation: gzip.compress(compact(simulation.rinex(), old=False).encode()),
    "Windows": lambda simulation: simulation.rinex().replace("\n", "\r\n").encode("utf-16"),
    "twice": lambda simulation: simulation.rinex() + rinex_2(simulation),
    "offsets applied": lambda simulation: (
        simulation.rinex()
        .replace("  0 14\n", "  0 14       0.000400000000\n")
        .replace(labelled("", "OBSERVER / AGENCY"), labelled("     1", "RCV CLOCK OFFS APPL"))
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_versions_and_packings(spelling, simulation, saved):
    assert_holds(saved("any", SPELLINGS[spelling](simulation)), simulation)


def test_orekit_expands_the_compact_sample_to_the_same(simulation, saved):
    source = ok.DataSource(
        str(saved("SIMU00XXX_R_20240610000_01H_10S_MO.crx", compact(simulation.rinex(), old=False)))
    )
    plain = jpype.JClass("org.orekit.files.rinex.HatanakaCompressFilter")().filter(source)
    reader = jpype.JClass("java.io.BufferedReader")(plain.getOpener().openReaderOnce())
    assert_holds(saved("plain", "\n".join(map(str, reader.lines().toList())) + "\n"), simulation)


@pytest.mark.parametrize(("system", "seconds"), [("GAL", 0), ("GLO", 18), ("BDT", 14)])
def test_time_systems(system, seconds, simulation, saved):
    text = simulation.rinex().replace("     GPS", f"     {system}")
    assert_holds(saved("any", text), simulation, seconds)


def test_events_and_a_change_of_types(simulation, saved):
    before, mark, after = simulation.rinex().partition("> 2024 03 01 00 00 50.0000000  0")
    events = [
        "> 2024 03 01 00 00 45.0000000  5  0",
        "> 2024 03 01 00 00 40.0000000  6  1",
        "G01" + f"{1.0:14.3f}",
        f">{'4  2':>34}",
        labelled("G01 is not a record", "COMMENT"),
        labelled("G    4 C2W L2W C1W L1C", "SYS / # / OBS TYPES"),
    ]
    swapped = [
        line[:3] + line[35:].ljust(32) + line[3:35] if line.startswith("G") else line
        for line in after.split("\n")
    ]
    for record in simulation.records:
        record.lost_lock |= record.seconds == 50.0
    text = before + "\n".join([*events, mark[:-1] + "1"]) + "\n".join(swapped)
    assert_holds(saved("any", text), simulation)


def test_each_satellite_has_the_best_signal_that_it_tracks(saved):
    lines = [
        labelled("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
        labelled("G    7 C1C C1W L1C C2L L2L C2W L2W", "SYS / # / OBS TYPES"),
        labelled("R    1 C1C", "SYS / # / OBS TYPES"),
        labelled("", "END OF HEADER"),
        "> 2024 03 01 00 00  0.0000000  0  4",
        "G01" + "".join(f"{value:14.3f}  " for value in (1, 2, 3, 4, 5, 6, 7)),
        "G02" + "".join(f"{value:14.3f}  " for value in (1, 0, 3, 4, 5)),
        "G03" + "".join(f"{value:14.3f}2 " for value in (1, 2, 3, 4, 5, 6, 7)),
        f"R01{1.0:14.3f}",
    ]
    files = read_observations(saved("any", "\n".join(lines)))
    assert files.rows.code[:2].tolist() == [[2.0, 6.0], [1.0, 4.0]]
    assert np.isnan(files.rows.phase[2]).all()  # Its flags say that it may be half a cycle out.
    assert ["civil" in files.notes[0], "GLONASS" in files.notes[1]] == [True, True]


def test_a_file_that_ends_between_epochs_is_doubted_by_its_header(simulation, saved):
    last = labelled(gnss_simulation.calendar(START + timedelta(hours=1)), "TIME OF LAST OBS")
    text = simulation.rinex().replace(labelled("", "OBSERVER / AGENCY"), last)
    with pytest.warns(boxwing.BoxwingWarning, match="may be cut short"):
        read_observations(saved("any", text))


@pytest.mark.parametrize(
    ("width", "record"),
    [
        (60, "AS G05  2024 03 01 00 00 30.000000  2   -0.123456789012E-03-0.123456789012E-10"),
        (65, "AS G05       2024  3  1  0  0 30.000000  1   -0.123456789012D-03"),
    ],
)
def test_clock_versions(width, record):
    header = [
        f"{'3.04                 C':{width}}RINEX VERSION / TYPE",
        f"{'   UTC':{width}}TIME SYSTEM ID",
        f"{'G PROGRAM           igs20_2290.atx':{width}}SYS / PCVS APPLIED",
        f"{'':{width}}END OF HEADER",
    ]
    file = read_rinex_clocks("\n".join([*header, record.replace("AS G05 ", "AR GOLD"), record]))
    assert list(file.clocks) == ["G05"]
    assert file.clocks["G05"].times.iso() == ["2024-03-01T00:00:30.000"]
    assert file.clocks["G05"].values.tolist() == [[-0.123456789012e-3]]
    assert file.antex_names == {"igs20_2290.atx"}


def test_a_satellite_name_passes_from_one_antenna_to_another(real_file):
    text = gzip.decompress(real_file("gnss/igs05*").read_bytes()).decode("latin-1")
    day = boxwing.Times.parse(["2007-03-21"])
    entries = [entry for entry in read_antex(text, "") if entry.satellite == "G02"]
    assert [entry.kind for entry in entries] == ["BLOCK II", "BLOCK IIR-B"]
    assert [bool(entry.valid._holds(day)[0]) for entry in entries] == [False, True]
