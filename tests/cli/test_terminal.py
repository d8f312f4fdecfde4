"""Tables at the width of a terminal."""

import re
from pathlib import Path

import pytest

from tests.support.orbit_files import CASES

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
FIGURE = re.compile(r"(?<!\S)-?\d[\d.,:T+e-]*(?!\S)")
PLAN = (
    "time_utc,dv_radial_m_s,dv_along_m_s,dv_cross_m_s\n"
    "2024-03-01T01:00:00,-0.0004,-0.0123,-2.1234\n2024-03-02T01:00:00,0,0.01,0\n"
)


@pytest.mark.parametrize(
    "command",
    [
        "maneuvers s6 plan.csv",
        "events swot --start 2023-08-27T15:00 --duration 3h --station 43.56,1.48,150",
        "mass swot --start 2023-08-27 --point doris",
        "missions sentinel-3",
        f"sentinel-3 calibrate --history {EXAMPLES}/sentinel-3a-pulses.csv",
        "envision frames --from SC --to VCI --position 1 2 3 --velocity 4 5 6",
        "swot budget",
    ],
)
def test_no_number_or_date_is_broken(command, cli, saved, monkeypatch):
    saved("plan.csv", PLAN)
    monkeypatch.setenv("COLUMNS", "400")
    whole = set(FIGURE.findall(cli(command).out))
    for width in (80, 60):
        monkeypatch.setenv("COLUMNS", str(width))
        shown = cli(command).out
        assert max(map(len, shown.splitlines())) <= width
        assert whole and whole <= set(FIGURE.findall(shown))


def test_the_burn_table_names_its_axes_and_units(cli, saved):
    shown = cli("maneuvers s6", saved("plan.csv", PLAN)).out
    assert all(word in shown for word in ("RTN frame", "Along-track (m/s)", "Propellant left (kg)"))
    assert "propulsion.isp_s" not in shown
    assert "propulsion.isp_s" in cli("maneuvers s6 plan.csv --json").json["assumed"]


@pytest.mark.parametrize(
    ("cut", "key"),
    [
        (", north_axis: [1, 0, 0]", "attitude.north_axis"),
        (" apoapsis_altitude_km: 425,", "reference_orbit.apoapsis_altitude_km"),
    ],
)
def test_a_missing_key_is_called_missing(cut, key, cli, saved):
    saved("mine.yaml", (CASES / "cubesat.yaml").read_text().replace(cut, ""))
    assert (
        cli("attitude mine.yaml").error == f"error: mine.yaml: the value {key} is missing. Add it."
    )
