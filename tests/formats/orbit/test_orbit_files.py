"""Every orbit reader, against a flight that Orekit made."""

import gzip
import re

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from tests.support import orbit_files, orekit
from tests.support.orbit_files import TLE, cpf, earth_explorer, errors, oem, oem_xml, sp3, table
from tests.support.orekit import ok

WRITERS = {
    "SP3-d": sp3,
    "SP3-c in TAI": lambda: sp3(scale="TAI", version="c"),
    "SP3 positions": lambda: sp3(scale="UTC", velocities=False),
    "Earth Explorer": earth_explorer,
    "OEM": oem,
    "OEM in ITRF": lambda: oem(frame="ITRF", scale="GPS"),
    "OEM in ICRF": lambda: oem(frame="ICRF", scale="TAI"),
    "OEM XML": oem_xml,
    "CPF": cpf,
    "CSV": table,
    "CSV in ITRF": lambda: table(frame="ITRF"),
    "OEM in TOD": lambda: oem(frame="TOD"),
    "OEM in MOD": lambda: oem_xml(frame="MOD"),
    "CPF true of date": lambda: cpf(frame="TOD"),
    "CPF in J2000": lambda: cpf(frame="EME2000"),
    "Earth Explorer true of date": lambda: earth_explorer(frame="TOD", called="TRUE_DATE"),
    "Earth Explorer mean of date": lambda: earth_explorer(frame="MOD", called="MEAN_DATE"),
}
SAVED_AS = {
    "gzipped": lambda text: gzip.compress(text.encode()),
    "on Windows": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode(),
    "by PowerShell": lambda text: text.encode("utf-16"),
    "with blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
}


def without_line(text, start):
    return re.sub(rf"^{re.escape(start)}.*\n", "", text, flags=re.M)


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_gives_the_flight_between_its_samples(kind, saved):
    orbit = boxwing.read_orbit(saved("misnamed.txt", WRITERS[kind]()))
    assert str(orbit.span) == "2024-03-01T00:00:00 UTC to 2024-03-01T00:30:00 UTC"
    position, velocity = errors(orbit, np.arange(0.0, 1801.0, 45.0))
    assert position < 2e-3  # SP3 is written to the millimetre
    assert velocity < 3e-4


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("write", [sp3, earth_explorer, oem, oem_xml, cpf, table, lambda: TLE])
def test_a_file_as_people_save_it_gives_the_same_orbit(write, way, saved):
    clean, other = saved("clean", write()), saved("other", SAVED_AS[way](write()))
    first, second = (boxwing.read_orbit(p).states(["2024-03-01T00:10:07"]) for p in (clean, other))
    np.testing.assert_array_equal(first.position, second.position)


def test_earth_fixed_and_inertial_files_give_one_attitude(saved):
    fixed, inertial = (
        boxwing.mission("sentinel-6").attitude(boxwing.read_orbit(saved(frame, oem(frame=frame))))
        for frame in ("ITRF", "EME2000")
    )
    assert orekit.angles(fixed.rotations, inertial.rotations).max() < 1e-8


def test_a_tle_is_orekits_sgp4_at_any_start(saved):
    orbit = boxwing.read_orbit(saved("elements", TLE))
    sgp4 = ok.TLEPropagator.selectExtrapolator(ok.TLE(*TLE.splitlines()[1:]))
    for instant in ("2024-02-20T03:00:07", "2024-03-01T00:00:00", "2024-03-09T12:34:56"):
        expected = orekit.vector(sgp4.getPosition(orekit.date(instant), orekit.gcrf()))
        np.testing.assert_allclose(orbit.states([instant]).position[0], expected, rtol=0, atol=0.01)
    with pytest.warns(BoxwingWarning, match="307 days from its nearest epoch"):
        boxwing.mission("sentinel-6").attitude(orbit, start="2025-01-01")


def test_an_oem_about_venus_keeps_its_centre(saved):
    text = oem(frame="ICRF", name="Any Probe 7").replace("= EARTH", "= VENUS")
    orbit = boxwing.read_orbit(saved("venus.oem", text))
    assert orbit.body.name == "Venus"
    assert errors(orbit, [90.0])[0] < 1e-3
    with pytest.raises(BoxwingError, match="about Venus, but Sentinel-6A orbits Earth"):
        boxwing.mission("sentinel-6").attitude(orbit)


@pytest.mark.parametrize("second", [range(31, 61), range(30, 61), range(20, 61)])
def test_consecutive_files_join_in_any_order(second, saved):
    files = saved("b.oem", oem(second)), saved("a.sp3", sp3())
    orbit = boxwing.read_orbit(files)
    assert orbit.span.seconds == 3600
    assert errors(orbit, np.arange(0.0, 3601.0, 30.0))[0] < 2e-3


def test_a_gap_between_files_is_named_and_never_interpolated(saved):
    orbit = boxwing.read_orbit(saved("a", sp3()), saved("b", sp3(range(97, 120))))
    assert errors(orbit, [10.0, 6000.0])[0] < 2e-3
    with pytest.raises(BoxwingError, match="gap from .*00:30:00 UTC to .*01:37:00 UTC"):
        boxwing.mission("sentinel-6").attitude(orbit)


def test_files_of_two_satellites_are_not_joined(saved):
    with pytest.raises(BoxwingError, match=r"Sentinel-6A \(L40\) and of Sentinel-3A \(L74\)"):
        boxwing.read_orbit(saved("a", sp3()), saved("b", sp3(range(31, 61), satellites=["L74"])))


def test_one_satellite_is_picked_from_several(saved):
    path = saved("two.sp3", sp3(satellites=["L40", "L74"]))
    assert errors(boxwing.read_orbit(path, satellite="Sentinel-6A"), [90.0])[0] < 2e-3
    with pytest.raises(BoxwingError, match="2 satellites: L40, L74"):
        boxwing.read_orbit(path)


def test_an_sp3_header_that_promises_one_epoch_more_is_a_warning(saved):
    with pytest.warns(BoxwingWarning, match="promises 32 epochs, but the file holds 31"):
        orbit = boxwing.read_orbit(saved("a.sp3", sp3().replace("     31 ORBIT", "     32 ORBIT")))
    assert orbit.span.seconds == 1800


@pytest.mark.parametrize("lost", [8, 25, 40, 66, 90, 140])
def test_an_sp3_file_cut_mid_record_is_an_error_with_the_line(lost, saved):
    text = sp3()[:-lost]
    with pytest.raises(BoxwingError, match=rf"a.sp3: line {len(text.splitlines())}: "):
        boxwing.read_orbit(saved("a.sp3", text))


def test_an_sp3_position_of_zeros_is_a_missing_sample(saved):
    lines = sp3().splitlines()
    lines[7 + 3 * 15] = "PL40" + "      0.000000" * 3 + " 999999.999999"
    with pytest.warns(BoxwingWarning, match="lacks samples"):
        orbit = boxwing.read_orbit(saved("a.sp3", "\n".join(lines)))
    assert errors(orbit, [900.0])[0] < 5e-3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "", "the file is empty"),
        (lambda: "<html>Please log in</html>", "not an orbit file .* starts with '<html>"),
        (lambda: bytes(range(256)), "binary file"),
        (lambda: gzip.compress(sp3().encode())[:-40], "gzip data is damaged"),
        (lambda: sp3().replace(" GPS ", " UT1 "), "line 4: time scale 'UT1' is not supported"),
        (lambda: oem().replace("EME2000", "MCI"), "frame 'MCI' is not supported"),
        (lambda: oem().replace("= EARTH", "= MARS"), "line 4: central body 'MARS'"),
        (lambda: without_line(oem(), "TIME_SYSTEM"), "gives no TIME_SYSTEM"),
        (lambda: oem().replace("T00:10:00", "T00:08:30"), "line 23: epochs must increase"),
        (lambda: oem_xml()[:-300], r"line \d+: the XML is damaged or cut short"),
        (lambda: oem_xml().replace("<oem", '<!DOCTYPE a [<!ENTITY b "c">]><oem'), "entities"),
        (lambda: earth_explorer().replace("<VX>", "<VX>n/a", 1), "line 7: VX is 'n/a"),
        (lambda: cpf()[:-3], "no 99 record"),
        (lambda: TLE.replace("66.04", "66.05"), "line 3: its checksum"),
        (lambda: TLE.replace("  40.0", " 40.0"), "line 3: .* keeping every space"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(content, cause, saved):
    with pytest.raises(BoxwingError, match=f"bad.dat: .*{cause}"):
        boxwing.read_orbit(saved("bad.dat", content()))


def test_plain_arrays_are_an_orbit_and_wrong_units_are_caught():
    seconds = np.arange(0.0, 1801.0, 60.0)
    times, fixed = (
        boxwing.Times.after("2024-03-01", seconds),
        orbit_files.truth(seconds, orekit.itrf()),
    )
    position, velocity = fixed[:, :3], fixed[:, 3:]
    assert errors(boxwing.orbit_from_arrays(times, position, frame="ITRF"), [95.0])[0] < 1e-3
    with pytest.raises(BoxwingError, match="unit of the positions"):
        boxwing.orbit_from_arrays(times, position / 1e3, frame="ITRF")
    with pytest.raises(BoxwingError, match="both are in the one frame"):
        boxwing.orbit_from_arrays(times, position, velocity / 1e3, frame="ITRF")
