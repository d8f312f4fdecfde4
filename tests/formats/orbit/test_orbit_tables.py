"""Orbit tables as people head them, against a flight that Orekit made."""

import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from tests.support.orbit_files import errors, table
from tests.support.tables import rows_of, workbook


@pytest.mark.parametrize(
    ("frame", "note"),
    [
        ("EME2000", "# Reference frame: EME2000"),
        ("EME2000", "# REF_FRAME = J2000"),
        ("EME2000", "Coordinate system,EME 2000"),
        ("EME2000", '"Reference frame:";"EME2000"'),
        ("EME2000", "# Units: m, m/s. Frame: ECI (J2000)"),
        ("EME2000", "# The reference frame is EME2000."),
        ("EME2000", "# Positions and velocities in the J2000 frame"),
        ("EME2000", "# Source frame: ITRF\n# frame: EME2000 (converted from ITRF)"),
        ("EME2000", "# frame: J2000\n# Reference frame: EME2000"),
        (
            "EME2000",
            "# A long remark, as a program's log of its settings would be\n" * 2000
            + "# frame: EME2000",
        ),
        ("EME2000", "# Frame of reference - EarthMJ2000Eq"),
        ("EME2000", "# Position (m) in EME2000 from our own program, time in UTC"),
        ("EME2000", "# Frame, time and units follow\n# Body, wings and all\n# frame: EME2000"),
        ("TOD", "# Coordinate frame: True of Date"),
        ("TOD", "# Reference frame: true equator and equinox of date"),
        ("ITRF", "# frame: ITRF\n# Coordinate system: ITRF2014"),
        ("GCRF", "# frame: GCRF\n# Reference frame: Earth-centred inertial"),
        ("ITRF", "State vectors (ITRF)"),
    ],
    ids=lambda text: text[:40],
)
def test_a_frame_is_read_in_natural_words(frame, note, saved):
    orbit = boxwing.read_orbit(saved("a.csv", table(frame=frame, note=f"{note}\n")))
    assert errors(orbit, [90.0])[0] < 1e-3


@pytest.mark.parametrize(
    "note",
    [
        "# Converted from the ITRF frame",
        "# Time in J2000 seconds",
        "# Attitude frame: EME2000",
        "# Sun position in TEME",
        "# Thrust direction in EME2000",
        "# Initial state in EME2000",
        "# Initial state frame: TEME",
        "# Initial elements (TEME) from CelesTrak",
        "# Reference frame: EME2000 -> TOD",
        "# Reference frame: true equator and equinox of date, IAU-76/FK5 J2000",
        "# Stations, coordinates: ITRF2020",
    ],
)
def test_a_frame_that_is_only_mentioned_is_told_and_not_taken(note, saved):
    with pytest.warns(BoxwingWarning, match="taken to be in GCRF. Line 1, .* does not settle it"):
        orbit = boxwing.read_orbit(saved("a.csv", table(note=f"{note}\n")))
    assert errors(orbit, [90.0])[0] < 1e-3


@pytest.mark.parametrize("frame", ["inertial", "ECI"])
def test_a_vague_frame_is_told(frame, saved):
    with pytest.warns(BoxwingWarning, match="taken to be in GCRF"):
        boxwing.read_orbit(saved("a.csv", table(note=f"# Reference frame: {frame}\n")))


@pytest.mark.parametrize("frame", ["Ecliptic of J2000", "J2000 ecliptic", "ECEF"])
def test_a_stated_frame_that_is_not_supported_is_refused(frame, saved):
    with pytest.raises(BoxwingError, match="a.csv: frame 'EC.*' is not supported"):
        boxwing.read_orbit(saved("a.csv", table(note=f"# Reference frame: {frame}\n")))


@pytest.mark.parametrize(
    "header", ["time,x,y,z", "Epoch;X;Y;Z", "time_utc,pos_x,pos_y,pos_z", "# t x y z"]
)
def test_bare_columns_are_asked_for_their_units_and_time_scale(header, saved):
    with pytest.raises(BoxwingError, match="a.csv: .*units and time scale .* time_utc .* x_km"):
        boxwing.read_orbit(saved("a.csv", f"{header}\n2024-03-01,7000,0,0\n"))


@pytest.mark.parametrize("first", [True, False])
def test_only_the_tables_own_sheet_counts(first, saved):
    header, *rows = rows_of(table(frame="EME2000", note=""))
    kilometres = [[time, *(value / 1e3 for value in state[:3])] for time, *state in rows]
    orbit = [["# frame: EME2000"], ["time_utc", "x_km", "y_km", "z_km"], *kilometres]
    remarks = [["frame: ITRF"], ["body: Venus"], ["Mean anomaly"], header, ["as it was"] * 7]
    remarks += [["A long remark on how this orbit was made"]] * 2000
    book = (
        workbook(remarks=remarks, orbit=orbit) if first else workbook(orbit=orbit, remarks=remarks)
    )
    assert errors(boxwing.read_orbit(saved("a.xlsx", book)), [90.0])[0] < 1e-3
