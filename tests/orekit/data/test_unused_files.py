"""`boxwing data` names the files of the user's folder that it does not use."""

from pathlib import Path

import astropy_iers_data

from boxwing.orekit.data.earth_orientation import require_earth_orientation
from tests.support import tracking_files
from tests.support.data_files import LEAP_SECONDS, finals, span, weather, zipped

POSITION = (-2_389_007.8, 5_043_329.5, -3_078_523.9)
USED = {"tai-utc.dat": LEAP_SECONDS, "finals2000A.all": finals(), "SW-All.txt": weather()}


def test_each_unused_file_is_named_with_its_reason(started, cli):
    unused = {
        "old/finals2000A.data": finals(measured="2024-03-01"),
        "finals.all": finals(),
        "more.zip": zipped({"a/sw19571001.txt": weather()}),
    }
    started(USED | unused | {".git/HEAD": "ref", ".DS_Store": ""})
    listed = cli("data --json").json["unused"]["files"]
    assert listed == ["finals.all", "more.zip!/a/sw19571001.txt", "old/finals2000A.data"]
    rows = {line.split()[0]: line for line in cli("data").out.splitlines() if line.strip()}
    assert "no data under this name" in rows["finals.all"]
    assert "the files in use take its place" in rows["old/finals2000A.data"]


def test_the_folder_may_be_an_archive(started, cli, saved):
    started(saved("data.zip", zipped(USED | {"a/notes.txt": "mine"})))
    assert cli("data --json").json["unused"]["files"] == ["a/notes.txt"]


def test_station_files_and_the_c04_series_are_in_use(started, cli):
    c04 = Path(astropy_iers_data.IERS_B_FILE).read_bytes()
    started(
        {
            "eopc04.1962-now": c04,
            "positions.txt": tracking_files.positions_sinex(
                [tracking_files.Station("7090", POSITION)]
            ),
        }
    )
    report = cli("data --json").json
    assert "unused" not in report
    assert sorted(report["earth_orientation"]["files"]) == ["eopc04.1962-now", "finals2000A.all"]
    assert require_earth_orientation(span("2024-03-01"), "error") == []
