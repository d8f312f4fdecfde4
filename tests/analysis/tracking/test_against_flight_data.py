"""LAGEOS-1's real ranges, against the orbit of an analysis centre."""

import json

import numpy as np
import pytest

import boxwing

pytestmark = pytest.mark.filterwarnings("ignore::boxwing.BoxwingWarning")

# The sphere's centre is 245 mm behind the point at which the light turns back.
LAGEOS = """name: LAGEOS-1
sources: {test: A test}
values:
  status: assumed
  source: test
  attitude: {law: nadir}
  mass: {initial_mass_kg: 406.965, initial_com_m: [0, 0, 0]}
  points: {laser_m: [0, 0, 0]}
  reflector: {range_correction_mm: -245}
"""


@pytest.fixture
def lageos(real_file, saved):
    """Return the mission's file, the orbit, the ranges and the station files."""
    orbit = real_file("laser/lageos-1/*.sp3.gz")
    stations = [real_file("laser/lageos-1/SLRF*"), real_file("laser/ecc_xyz.snx")]
    return saved("lageos.yaml", LAGEOS), orbit, sorted(orbit.parent.glob("*.np2")), stations


def test_a_station_that_flags_its_delay_as_not_applied_fits_to_centimetres(lageos):
    mission, orbit, ranges, stations = lageos
    found = boxwing.mission(mission).residuals(orbit, ranges, stations=stations)
    irkutsk = found.residuals[found.stations == "1891"]
    print(
        len(irkutsk),
        irkutsk.mean(),
        np.sqrt(np.mean(irkutsk**2)),
        np.abs(irkutsk).max(),
        found.rms,
        len(found.residuals),
    )
    assert len(irkutsk) == 11
    assert np.abs(irkutsk).max() < 0.1


def test_an_alias_gives_the_stations_own_residuals_in_a_command_and_a_study(lageos, saved, cli):
    mission, orbit, ranges, stations = lageos
    renamed = saved("9998.np2", ranges[1].read_text().replace(" 1891 53 ", " 9998 53 "))
    flags = ["residuals", mission, "--orbit", orbit, "--json"]
    flags += [word for path in stations for word in ("--stations", path)]
    expected = cli(*flags, "--ranges", ranges[1]).json
    found = cli(*flags, "--ranges", renamed, "--stations 9998=1891").json
    assert "1891" in str(expected["stations"])
    assert found["stations"] == expected["stations"]
    work = {
        "command": "residuals",
        "orbit": orbit,
        "ranges": renamed.parent.glob("*.np2"),
        "stations": [*stations, "9998=1891"],
    }
    boxwing.run_study({"mission": mission, "work": work}, output=renamed.parent / "study")
    [result] = renamed.parent.glob("study/**/result.json")
    assert json.loads(result.read_text())["stations"] == expected["stations"]
