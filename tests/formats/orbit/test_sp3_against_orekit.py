"""Boxwing reads the SP3 files that Orekit reads, and Orekit reads those that Boxwing writes."""

import gzip
import re
from contextlib import nullcontext

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning, Burn, Instant
from tests.support import orekit
from tests.support.orbit_files import CASES, TLE, errors, oem, sp3
from tests.support.orekit import ok

VERSION_A = (CASES / "version-a.sp3").read_text()
VERSION_C = VERSION_A.replace("#aV", "#cV").replace("%c cc cc ccc", "%c L  cc GPS", 1)


def orekit_ephemeris(path):
    [ephemeris] = ok.SP3Parser().parse(ok.DataSource(str(path))).getSatellites().values()
    return ephemeris


def largest_difference(orbit, ephemeris):
    """Return how far an orbit is from the records that Orekit parsed, in metres."""
    records = [record for segment in ephemeris.getSegments() for record in segment.getCoordinates()]
    differences = []
    for record in records[:: len(records) // 20]:
        to_gcrf = ephemeris.getFrame().getStaticTransformTo(orekit.gcrf(), record.getDate())
        expected = orekit.vector(to_gcrf.transformPosition(record.getPosition()))
        differences.append(orbit.states([record.getDate()]).position[0] - expected)
    return np.abs(differences).max()


def without_clocks_or_end(text):
    return text.replace(" 999999.999999", "").replace("EOF\n", "")


@pytest.mark.parametrize(
    ("text", "told"),
    [
        pytest.param(VERSION_A, "", id="a"),
        pytest.param(VERSION_A.replace("#aV", "#bV"), "", id="b"),
        pytest.param(VERSION_C.replace("#cV", "#bV").replace("GPS", "UTC"), "", id="b in UTC"),
        *(
            pytest.param(VERSION_C.replace("GPS", scale), told, id=scale)
            for scale, told in [
                *((scale, "") for scale in ("GAL", "QZS", "BDT", "IRN", "GMT")),
                ("GLO", "line 13: GLO is taken to be three hours ahead of UTC"),
                ("ccc", "line 13: the header names no time scale"),
                ("LCL", "line 13: the header names no time scale"),
            ]
        ),
        pytest.param(VERSION_C.replace("ITRF ", "PZ-90"), "line 1: .*'PZ-90'", id="other frame"),
        pytest.param(VERSION_C.replace("      21 ORBIT ITRF ", " 21 u ITRF"), "", id="no columns"),
        pytest.param(VERSION_C.replace("/* ", "%/* "), "", id="other comments"),
        pytest.param(VERSION_C.replace("EOF", "Eof"), "", id="other end"),
        pytest.param(without_clocks_or_end(VERSION_C), "", id="no clocks and no end"),
        pytest.param(VERSION_C + "*  2024\n", "line 87: the epochs after EOF", id="after the end"),
    ],
)
def test_what_orekit_reads_is_read_alike(text, told, saved):
    path = saved("a.sp3", text)
    with pytest.warns(BoxwingWarning, match=f"a.sp3: {told}") if told else nullcontext():
        orbit = boxwing.read_orbit(path)
    assert largest_difference(orbit, orekit_ephemeris(path)) < 1e-3


def test_a_real_file_of_version_b(real_file, saved):
    path = real_file("gnss/GRAA_07_080.sp3.gz")
    orbit = boxwing.read_orbit(path)
    assert str(orbit.span.start) == "2007-03-20T23:58:46 UTC"  # GPS time was 14 s ahead.
    # Orekit moves the file's IGS00 to the current ITRF, which Boxwing does not do.
    plain = gzip.decompress(path.read_bytes()).replace(b"IGS00", b"ITRF ")
    assert largest_difference(orbit, orekit_ephemeris(saved("a.sp3", plain))) < 1e-3


def test_a_bare_number_is_a_gps_satellite(saved):
    path = saved("a.sp3", sp3(satellites=["  1", " 12"], version="a"))
    for name in ("G12", "12"):
        assert boxwing.read_orbit(path, satellite=name).satellite == ("G12", "12")


def test_files_joined_end_to_end_are_one_orbit(saved):
    orbit = boxwing.read_orbit(saved("a.sp3", sp3() + "\n" + sp3(range(31, 61), "UTC")))
    assert errors(orbit, np.arange(0.0, 3601.0, 45.0))[0] < 2e-3


def test_an_inertial_frame_that_is_not_known_is_never_taken_for_the_itrf(saved):
    with pytest.raises(BoxwingError, match="a.sp3: line 1: coordinate system 'ECI' is not known"):
        boxwing.read_orbit(saved("a.sp3", re.sub("ITRF", "ECI ", VERSION_C)))


@pytest.mark.filterwarnings("ignore:SP3 has one fixed step")
@pytest.mark.parametrize("step", [0.1, 1 / 3, 7.3, 10, 60])
@pytest.mark.parametrize(
    "start",
    [
        "2024-03-01T00:00:00",
        "2024-03-01T00:00:00 TT",
        "2024-03-01T00:00:00.5 GPS",
        "2024-03-02T23:59:11.123456789 TDB",
    ],
)
def test_orekit_propagates_what_is_written_as_one_segment(start, step, saved, tmp_path):
    orbit = boxwing.read_orbit(saved("a.tle", TLE))
    result = boxwing.describe_orbit(orbit, start=start, duration=120 * step, step=step)
    boxwing.write(result, tmp_path / "a.sp3")
    ephemeris = orekit_ephemeris(tmp_path / "a.sp3")
    [segment] = ephemeris.getSegments()
    assert segment.getCoordinates().size() == 121
    sgp4 = ok.TLEPropagator.selectExtrapolator(ok.TLE(*TLE.splitlines()[1:]))
    date = orekit.date(Instant.parse(start) + 77 * step)
    position = ephemeris.getPropagator().propagate(date).getPosition(orekit.gcrf())
    assert position.distance(sgp4.getPosition(date, orekit.gcrf())) < 0.01
    header = (tmp_path / "a.sp3").read_text().splitlines()[1]
    assert (len(header), float(header[24:38])) == (60, pytest.approx(step, abs=1e-8))


@pytest.mark.filterwarnings("ignore::boxwing.BoxwingWarning")
def test_orekit_reads_a_gap_as_the_end_of_a_segment(saved, tmp_path):
    orbit = boxwing.read_orbit(saved("a.oem", oem([*range(40), *range(100, 130)])))
    boxwing.write(orbit, tmp_path / "a.sp3")
    segments = orekit_ephemeris(tmp_path / "a.sp3").getSegments()
    assert [segment.getCoordinates().size() for segment in segments] == [40, 30]


def flagged_minutes(path):
    [segment] = orekit_ephemeris(path).getSegments()
    records = enumerate(segment.getCoordinates())
    return [minute for minute, record in records if record.hasOrbitManeuverEvent()]


def test_each_step_with_a_burn_is_flagged_and_keeps_its_flag_when_converted(tmp_path):
    start = Instant.parse("2024-03-01")
    burns = [
        Burn(start + 630.0, (0, 0.02, 0), duration=10.0),
        Burn(start + 1500.0, (0, 0, 0.5), duration=240.0),
        Burn(start + 2430.0, (0, 0, 2.0), duration=0.0),
        Burn(start + 3000.0, (0, 0, 2.0), duration=0.0),
    ]
    forces = {"gravity_degree": 8, "solid_tides": False, "ocean_tides_degree": 0}
    flown = boxwing.mission("s3a").propagate(
        start=start, duration="1h", step=60, maneuvers=burns, forces=forces
    )
    boxwing.write(flown, tmp_path / "a.sp3")
    boxwing.write(flown, tmp_path / "a.oem")
    converted = boxwing.describe_orbit(tmp_path / "a.oem", step=60)
    boxwing.write(converted, tmp_path / "b.sp3")
    for name in ("a.sp3", "b.sp3"):
        assert flagged_minutes(tmp_path / name) == [11, 24, 25, 26, 27, 41, 50]


@pytest.mark.parametrize("second", [range(31, 61), range(30, 61), range(20, 61)])
def test_a_join_of_two_files_is_no_maneuver(second, saved, tmp_path):
    files = saved("a", sp3(velocities=False)), saved("b", sp3(second, velocities=False))
    boxwing.write(boxwing.read_orbit(files), tmp_path / "c.sp3")
    assert flagged_minutes(tmp_path / "c.sp3") == []
