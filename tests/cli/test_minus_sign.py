"""A number that is pasted from typeset text has the minus sign U+2212."""

import pytest

from boxwing.analysis.events.stations import named_stations

MINUS = "\N{MINUS SIGN}"
SPAN = "--start 2024-03-01 --duration 3h"


@pytest.mark.parametrize(
    "command",
    [
        f"events swot {SPAN} --kinds pass --station ~77.8,~166.7,~50 --mask ~1.5",
        "attitude swot --start 2024-03-01T00:00:00~05:00 --duration 6000e~2",
        f"mass s6 {SPAN} --step 1h --set points.extra_m=[~1,0,~.5] --point extra",
        "envision errors --roll ~2e~2",
    ],
)
def test_every_number_in_a_flag_may_have_it(cli, command):
    pasted, typed = (cli(command.replace("~", sign), "--json").json for sign in (MINUS, "-"))
    assert pasted == typed


def test_a_files_name_keeps_it(cli, tmp_path):
    assert cli(f"attitude swot --duration 1min -o day{MINUS}1.csv").status == 0
    assert (tmp_path / f"day{MINUS}1.csv").exists()


def test_a_station_in_python_may_have_it():
    assert list(named_stations(f"{MINUS}33.5,{MINUS}70")) == ["-33.5, -70"]
