"""No column that bears on a table's times is passed over in silence."""

import datetime
import re

import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from boxwing.plugin import TIME, read_events, read_table
from tests.support.tables import CASES, KINDS, workbook

FLIPS = {"direction": ("forward", "backward")}
TIMED = [kind for kind, (text, _) in KINDS.items() if text.startswith("time_")]


def slews(path):
    return [(slew[0].iso(), slew.duration) for slew in read_events(path, FLIPS)["direction"]]


def test_a_date_and_its_time_of_day_are_joined():
    assert slews(CASES / "date-and-time.csv") == [
        ("2024-03-01T14:30:00", 600),
        ("2024-03-03T09:10:00", 600),
    ]


@pytest.mark.parametrize("names", [r"\1,Time of day", r"date,\1"])
@pytest.mark.parametrize("kind", TIMED)
def test_every_kind_of_table_may_have_the_two_apart(kind, names, saved):
    text, read = KINDS[kind]
    apart = re.sub(r"^(time_\w+)", names, re.sub(r"(?<=\d)T", ",", text))
    assert read(saved("apart.csv", apart)) == read(saved("a.csv", text))


def test_a_workbook_may_have_a_date_cell_and_a_time_cell(saved):
    rows = [["Time (UTC)", "Hour"], [datetime.date(2024, 3, 1), datetime.time(14, 30)]]
    table = read_table(saved("a.xlsx", workbook(a=rows)), [TIME])
    assert table.times().iso(digits=0) == ["2024-03-01T14:30:00"]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("hour", "14.5"),
        ("seconds_of_day", "52200"),
        ("time", "1430"),
        ("uhrzeit", "14:30"),
        ("heure", "14h30"),
        ("clock_gps", "14:30:00"),
        ("local_time", "14:30"),
        ("end_utc", "2024-03-01T00:10"),
        ("done", "2024-03-01T00:10"),
        ("slew_min", "10"),
        ("offset_ms", "250"),
        ("slewduration", "600"),
        ("heure", "14.30"),
    ],
)
@pytest.mark.parametrize("kind", ["events", "plan", "mass"])
def test_an_unused_column_of_time_is_told(kind, name, cell, saved):
    text, read = KINDS[kind]
    header, first = re.sub(r"T\d\d:\d\d:\d\d", "", text).splitlines()[:2]
    with pytest.warns(BoxwingWarning, match=f"a.csv, line 1: the column '{name}' is ignored"):
        read(saved("a.csv", f"{header},{name}\n{first},{cell}\n"))


@pytest.mark.parametrize(
    "rows", ["2024-03-01T02:00,14:30", "2024-03-01,14:30\n2024-03-02,", "2024-03-01 0200,14:30"]
)
def test_a_time_of_day_that_does_not_complete_every_date_is_told(rows, saved):
    with pytest.warns(BoxwingWarning, match="the column 'time' is ignored"):
        read_table(saved("a.csv", f"time_utc,time\n{rows}\n"), [TIME])


def test_rates_numbers_and_blank_columns_do_not_speak_of_time(saved):
    header = "time_utc,dv_along_m_s,flow_kg_s,end_mass_kg,ticket,sender,approved_utc"
    path = saved("a.csv", f"{header}\n2024-03-01,1,2,3,20240301,me,\n")
    assert boxwing.read_maneuvers(path)[0].size == 1


def test_a_series_with_whole_times_may_have_any_other_column(saved):
    text = "time_utc,mjd,period_min\n2024-03-01,60370,99\n2024-03-01T12:00,60370.5,99\n"
    assert len(read_table(saved("a.csv", text), [TIME]).times()) == 2


def test_a_slew_lasts_until_its_stop(saved):
    assert slews(CASES / "slew-stop.csv") == [
        ("2024-03-01T00:30:00", 600.5),
        ("2024-03-01T01:30:00", 1200),
    ]
    # TAI is 37 s ahead of UTC.
    text = "time_utc,stop_tai,direction,duration_s\n2024-03-01,2024-03-01T00:10:37,backward,600"
    assert slews(saved("a.csv", text)) == [("2024-03-01T00:00:00", 600)]
    text = "time_utc,time,stop_utc,stop time,direction\n2024-03-01,23:55,2024-03-02,0:05,backward"
    assert slews(saved("a.csv", text)) == [("2024-03-01T23:55:00", 600)]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("2024-03-01T00:20,", "before the start"),
        ("2024-03-01T00:40,60", "600 s after the start, but .* 60 s"),
        ("2024-03-03T00:30,", "cannot last 172800 s"),
        ("00:40,", "'00:40' is not a time"),
    ],
)
def test_a_stop_that_cannot_be_right_is_refused(cells, cause, saved):
    text = f"time_utc,direction,stop_utc,duration_s\n2024-03-01T00:30,backward,{cells}\n"
    with pytest.raises(BoxwingError, match=f"a.csv, line 2: .*{cause}"):
        slews(saved("a.csv", text))


def test_a_flip_that_is_timed_at_its_middle_does_not_last_from_there_to_its_stop(saved):
    row = "2024-03-01T00:35,backward,2024-03-01T00:30,2024-03-01T00:40"
    at_the_middle = [(boxwing.Instant.parse("2024-03-01T00:35"), "backward")]
    path = saved("a.csv", f"time_utc,direction,start_utc,stop_utc,event\n{row},flip\n")
    [flip] = read_events(path, FLIPS)["direction"]  # This is the list that `compare` writes.
    assert ([flip], hasattr(flip, "duration")) == (at_the_middle, False)
    with pytest.warns(BoxwingWarning, match="'(start|stop)_utc' is ignored") as told:
        read_events(saved("a.csv", f"time_utc,direction,start_utc,stop_utc\n{row}\n"), FLIPS)
    assert len(told) == 2
