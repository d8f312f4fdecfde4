"""Describing, converting and differencing orbits."""

import warnings
from pathlib import Path

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingWarning
from tests.support import orbit_files, venus
from tests.support.orekit import date, earth, gcrf, ok

CNES, COPERNICUS = "sentinel-6/ssas6a30*", "sentinel-6/S6ACPOD*"
REAL = [
    *(CNES, COPERNICUS, "sentinel-6/*.EOF", "sentinel-6/*.eum", "sentinel-3/*.sp3"),
    *("sentinel-3/*POEORB*", "sentinel-3/*ORBRES*", "sentinel-3/*.tle", "jason-2/*.sp3"),
    *(
        "jason-3/*.sp3",
        "jason-3/*.cne",
        "other/*.Z",
        "microscope/DETERMINATED*",
        "microscope/MIC_*",
    ),
]


@pytest.mark.filterwarnings("ignore::boxwing.BoxwingWarning")
@pytest.mark.parametrize("pattern", REAL)
def test_a_real_orbit_survives_each_format(pattern, real_orbit, tmp_path):
    source = real_orbit(pattern)
    span = {"duration": min(source.span.seconds, 1.5 * 86_400)}
    for extension, bar in (".oem", 1e-3), (".csv", 1e-3), (".sp3", 2e-3):
        boxwing.write(boxwing.describe_orbit(source, **span), path := tmp_path / f"a{extension}")
        found = boxwing.describe_orbit(path, against=source)
        assert found.times.span.seconds > 0.99 * span["duration"]
        assert np.linalg.norm(found.differences, axis=1).max() < bar


def test_two_agencies_orbits_agree_as_published(cli, real_file):
    for ours, theirs in (CNES, COPERNICUS), (COPERNICUS, CNES):
        found = cli("orbit", real_file(ours), "--against", real_file(theirs), "--json").json
        assert found["rms_m"]["total"] == pytest.approx(9.9e-3, abs=1e-4)


def test_ground_columns_agree_with_orekits_ellipsoid(cli, saved):
    saved("a.sp3", orbit_files.sp3(range(121)))
    assert cli("orbit a.sp3 -o a.csv --columns latitude,longitude,height,beta").status == 0
    lines = [line for line in Path("a.csv").read_text().splitlines() if line[0] != "#"]
    table = np.genfromtxt(lines, delimiter=",", names=True, dtype=None)
    assert len(table) == 121
    for row in table[::15]:
        when = date(str(row["time_utc"]))
        state = orbit_files.flight().getPVCoordinates(when, gcrf())
        point = earth().transform(state.getPosition(), gcrf(), when)
        sun = ok.CelestialBodyFactory.getSun().getPosition(when, gcrf())
        angles = point.getLatitude(), point.getLongitude()
        assert [row["latitude_deg"], row["longitude_deg"]] == pytest.approx(
            np.degrees(angles), abs=1e-7
        )
        assert row["height_m"] == pytest.approx(point.getAltitude(), abs=2e-3)
        beta = 90 - np.degrees(ok.Vector3D.angle(sun, state.getMomentum()))
        assert row["beta_deg"] == pytest.approx(beta, abs=1e-6)
    assert cli("orbit a.csv --against a.sp3 --json").json["rms_m"]["total"] < 1e-6


def test_differences_are_this_orbit_less_the_other_on_its_axes():
    seconds = np.arange(0, 3601, 60.0)
    times, (position, velocity) = (
        boxwing.Times.after("2024-03-01", seconds),
        np.hsplit(orbit_files.truth(seconds), 2),
    )
    radial, normal = venus.unit(position), venus.unit(np.cross(position, velocity))
    moved = position + 1.0 * radial + 2.0 * np.cross(normal, radial) - 3.0 * normal
    ours = boxwing.orbit_from_arrays(times, moved, frame="GCRF")
    found = boxwing.describe_orbit(ours, against=orbit_files.flight())
    np.testing.assert_allclose(found.differences, [[1, 2, -3]] * 61, atol=1e-4)
    assert found.rms["total"] == pytest.approx(14**0.5, abs=1e-4)


@pytest.mark.parametrize("extension", [".oem", ".sp3", ".csv"])
def test_a_gap_stays_a_gap(extension, saved, tmp_path):
    with warnings.catch_warnings(action="ignore", category=BoxwingWarning):
        source = boxwing.read_orbit(saved("a.oem", orbit_files.oem([*range(40), *range(100, 140)])))
        boxwing.write(source, path := tmp_path / f"b{extension}")
        assert boxwing.read_orbit(path).coverage == source.coverage
        assert len(source.coverage) == 2
        assert len(boxwing.describe_orbit(path, against=source).times) == 80
        boxwing.plot(source)


def test_sp3_warns_of_epochs_that_it_cannot_keep(saved, tmp_path):
    source = boxwing.read_orbit(saved("a.oem", orbit_files.oem([*range(20), 19.5, *range(20, 40)])))
    with pytest.warns(BoxwingWarning, match="1 epochs are off it"):
        boxwing.write(source, tmp_path / "b.sp3")


@pytest.mark.parametrize("extension", [".oem", ".sp3", ".csv"])
def test_a_propagator_is_written_with_no_name_or_with_the_one_given(extension, tmp_path):
    mission, path = boxwing.mission("s3a"), tmp_path / f"a{extension}"
    boxwing.write(orbit_files.flight(), path)
    assert boxwing.read_orbit(path).satellite in ((), ("L99",))
    boxwing.write(boxwing.describe_orbit(orbit_files.flight(), satellite="Sentinel-3A"), path)
    assert len(mission.attitude(path, duration="10min")) == 11  # and no warning of its name
    with pytest.warns(BoxwingWarning, match="an orbit of Sentinel-3A.*, not of 'SWOT'"):
        boxwing.describe_orbit(path, satellite="SWOT")


def test_a_missions_reference_orbit_about_venus(cli):
    found = cli("orbit envision --duration 3h --step 5 -o a.oem --json").json
    assert found["ranges"]["height_km"] == pytest.approx({"min": 220, "max": 510}, abs=0.01)
    assert cli("orbit a.oem --json").json["satellite"] == "EnVision"
    assert ".oem, .csv" in cli("orbit a.oem -o a.sp3").error


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("a.oem --against late.oem", "Give two orbits that overlap"),
        ("a.oem --against venus.oem", "venus.oem is about Venus"),
        ("a.oem -o a.oem", "is also an input"),
        ("a.oem --columns height", "Give -o FILE.csv"),
        ("a.oem --columns altitude -o b.csv", "a column cannot be 'altitude'"),
        ("a.oem --duration 2h", "Stay inside that span"),
        ("a.oem --set unit=B", "--set needs a mission"),
        ("swot --start 2040-01-01 -o b.sp3", "--missing-eop zero"),
        ("swot --start 2040-01-01 -o b.csv --columns longitude", "--missing-eop zero"),
        ("swot --duration 400d --step 1", "5,000,000 epochs at most"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(cli, saved, flags, cause):
    saved("a.oem", orbit_files.oem())
    saved("late.oem", orbit_files.oem(range(60, 90)))
    saved("venus.oem", venus.oem(88))
    assert cause in cli("orbit", flags).error
    assert not list(Path().glob("b.*"))


@pytest.mark.parametrize("extension", [".oem", ".sp3", ".csv"])
@pytest.mark.parametrize("unknown", ["", ", cospar_id: 2020-999A", ", norad_id: 90001"])
def test_an_orbit_is_of_the_satellite_that_it_was_propagated_from(extension, unknown, cli, saved):
    cpf = orbit_files.CASES / "probe.cpf"
    saved("probe.yaml", (orbit_files.CASES / "probe.yaml").read_text().replace(unknown, ""))
    saved("f.yaml", "{gravity_degree: 2, solid_tides: false, ocean_tides_degree: 0, drag: false}")
    made = cli(
        f"propagate probe.yaml --forces f.yaml --duration 10min -o a{extension} --orbit", cpf
    )
    for outcome in (made, cli(f"orbit a{extension} --against", cpf)):
        assert (outcome.status, "warning" in outcome.err) == (0, False), outcome.err
    saved("other.cpf", cpf.read_text().replace("2099901", "2099801").replace("90001", "90002"))
    assert "other.cpf is of '90002 / 2020-998A'" in cli(
        f"orbit other.cpf --against a{extension}"
    ).err.replace("\n", " ")


def test_identifiers_of_different_kinds_do_not_disagree(cli, saved):
    saved("a.sp3", orbit_files.sp3(satellites=["L51"]))
    saved("b.sp3", orbit_files.sp3(satellites=["L52"]))
    assert cli("orbit a.sp3 --against", orbit_files.CASES / "probe.cpf").err == ""
    assert "a.sp3 is of 'L51', but b.sp3 is of 'L52'" in cli("orbit a.sp3 --against b.sp3").err
