"""What a timeline lists besides geometry, and what the command takes."""

import csv
import json
from pathlib import Path

import pytest

import boxwing
from boxwing import BoxwingError, Burn, Instant
from tests.support.orbit_files import CASES

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
FLIPS = """time_utc,direction,duration_s
2024-03-01T01:00:00,backward,600
2024-03-01T03:00:00,forward,
"""


def listed(timeline, origin):
    return [(e.kind, e.name, e.start - origin, e.duration) for e in timeline]


def test_a_timed_flip_is_a_slew_and_an_instantaneous_one_a_switch(saved):
    mission = boxwing.mission("s6", events=saved("flips.csv", FLIPS))
    found = mission.events(start="2024-03-01", duration="4h", kinds="switch,slew")
    [slew, switch] = listed(found, "2024-03-01")
    assert slew[:2] == ("slew", "direction from forward to backward")
    assert slew[2:] == (3600.0, 600.0)
    assert switch == ("switch", "direction = forward", 10_800.0, 0.0)
    assert not any("list" in note for note in found.notes)


def test_a_burn_comes_between_its_slews_and_is_cut_at_the_spans_end():
    burn = Burn("2024-03-01T01:00:00", [0, 0, 1], duration=20, timed_at="start", name="trim")
    swot, wanted = boxwing.mission("swot"), {"maneuvers": burn, "kinds": "burn,slew,switch"}
    assert listed(swot.events(start="2024-03-01", duration="2h", **wanted), "2024-03-01") == [
        ("slew", "slew to trim", 3000.0, 600.0),
        ("burn", "trim", 3600.0, 20.0),
        ("slew", "slew back", 3620.0, 600.0),
    ]
    cut = swot.events(start="2024-03-01", duration=3605, **wanted).events
    assert [(e.kind, e.duration, e.partial) for e in cut] == [
        ("slew", 600, False),
        ("burn", 5, True),
    ]


def test_a_plugins_own_slews_and_sensor_are_listed(cli):
    cli("microscope plan", EXAMPLES / "inputs/microscope-two-weeks.yaml", "-o plan")
    found = cli("events microscope --set plan=plan --kinds slew --json").json["events"]
    assert [event["name"][:6] for event in found] == [f"slew {form}" for form in "AABCA"]
    span = "--start 2017-03-09 --duration 6d --json"
    [window] = cli("microscope windows", span).json["windows"]
    cones = cli("events microscope --kinds cone", span).json["events"]
    assert {event["name"] for event in cones} == {"Moon in star_tracker"}
    assert abs(Instant.parse(cones[0]["start_utc"]) - window["start_utc"]) < 60
    assert abs(Instant.parse(cones[-1]["stop_utc"]) - window["stop_utc"]) < 60


def test_it_says_so_where_flips_come_only_from_a_list(cli):
    assert "only from a list" in cli("events s6 --duration 1h").out
    assert "only from a list" in cli("attitude s6 --duration 1h").out
    for mission in ("swot", "s3", "envision", CASES / "cubesat.yaml"):
        for command in ("attitude", "events"):
            outcome = cli(command, mission, "--duration 1h")
            assert outcome.status == 0 and "from a list" not in outcome.out


def test_what_cannot_give_an_event_gets_a_note(cli):
    assert "no values under 'sensors'" in cli("events s6 --kinds cone").out
    assert "no pass over pole" in cli("events s6 --station pole=90,0,0 --mask 60").out


def test_missing_earth_orientation_is_noted_once(cli):
    found = cli("events swot --start 2040-01-01 --station 68,21 --missing-eop zero --json").json
    assert sum("400 m were accepted" in note for note in found["notes"]) == 1


def test_no_event_depends_on_where_the_span_starts():
    swot, station = boxwing.mission("swot"), "south=-33.9,18.4,0"
    whole = swot.events(start="2024-03-01", duration="1d", stations=station)
    [one, *_] = [event for event in whole if event.kind == "pass"]
    for before in (0.5, 7.0, 100.0):
        part = swot.events(start=one.start + -before, stop=one.stop + before, stations=station)
        [same] = [event for event in part if event.kind == "pass"]
        assert (same.start, same.stop, same.name) == (one.start, one.stop, "south")


def test_a_stations_name_stays_text_in_a_spreadsheet(cli):
    assert cli("events swot --kinds pass --station", ["@SUM(1)=43,1"], "-o e.csv").status == 0
    rows = csv.DictReader(line for line in Path("e.csv").read_text().splitlines() if line[0] != "#")
    assert {row["name"] for row in rows} == {"'@SUM(1)"}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--station 43.5", "give LAT,LON,HEIGHT"),
        ("--station 143.5,1,0", "the latitude must be from -90 to 90 degrees"),
        ("--station 43.5N,1,0", "the latitude is '43.5N'"),
        ("--station 43,1,0 --station 43,1,0", "two stations"),
        ("--station 43,1,0 --mask 95", "less than 90"),
        ("--mask 5", "passes need a ground station"),
        ("--station 43,1,0 --kinds umbra", "not the kind 'pass'"),
        ("--kinds umbre", "Did you mean 'umbra'"),
        ("--duration 4000d", "at most ten years"),
        ("--start 2040-01-01 --station 43,1,0", "--missing-eop zero"),
        ("--set sensors.eye.half_angle_deg=5", "sensors.eye.boresight is missing"),
        ("--set sensors.eye.direction=[1,0,0]", "sensors.NAME.boresight"),
    ],
)
def test_bad_input_gets_one_message(cli, flags, cause):
    assert cause in cli("events swot", flags).error


def test_python_refuses_bare_numbers_whose_unit_it_cannot_tell():
    with pytest.raises(BoxwingError, match="is not a station"):
        boxwing.mission("swot").events(stations=[(43.0, 1.0, 0.0)])


@pytest.mark.parametrize(
    ("work", "file"),
    [
        ({"command": "events", "station": [43.5, 1.5, 0]}, "result.csv"),
        ({"command": "events", "station": {"A": [43.5, 1.5, 0]}, "mask": 5}, "result.csv"),
        ({"command": "orbit", "columns": ["height", "beta"]}, "result.csv"),
        ("view", "result.html"),
    ],
)
def test_the_everyday_commands_run_in_a_study(work, file, tmp_path):
    study = {"mission": "swot", "work": work, "span": {"duration": "6h"}}
    result = boxwing.run_study(study, tmp_path / "out")
    [folder] = (result.folder / "cases").iterdir()
    assert (folder / file).is_file() and (folder / "result.png").is_file()
    assert json.loads((folder / "result.json").read_text())["satellite"] == "SWOT"
