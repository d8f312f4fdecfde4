"""Earth orientation and leap seconds from several files, against Orekit on one clean file."""

import gzip
from pathlib import Path

import astropy_iers_data
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from boxwing.orekit.data.earth_orientation import (
    _likely_error,
    require_earth_orientation,
    review_earth_orientation,
)
from tests.support import unix_compress
from tests.support.data_files import (
    LEAP_SECONDS,
    NEW_LEAP,
    finals,
    iers_rows,
    mjd,
    on_the_equator,
    span,
    zipped,
)
from tests.support.orekit import ok

STANDARD = "Earth-Orientation-Parameters/IAU-2000/finals2000A.all"
OLD, NEW = finals(measured="2024-03-01", predicted=60, empty=50), finals()
PREDICTED_IN_OLD, EMPTY_IN_OLD = "2024-04-01", "2024-05-20"


def assert_same(ours, theirs, *days):
    for day in days:
        assert require_earth_orientation(span(day), "error") == []
        assert on_the_equator(ours, day).distance(on_the_equator(theirs, day)) < 1e-4


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("finals2000A.all", NEW),
        ("A/finals2000A.all.gz", gzip.compress(NEW.encode())),
        ("finals2000A.data.Z", unix_compress.compress(NEW.encode())),
        ("more.zip", zipped({"a/inner.zip": zipped({"finals2000A.all": NEW})})),
        ("finals2000A (1).all", NEW.replace("\n", "\r\n").encode("utf-8-sig")),
        ("finals.all.iau2000.txt", "\n".join(map(str.rstrip, NEW.splitlines()))),
    ],
    ids=["plain", "gzip", "compress", "zip", "windows", "trimmed"],
)
def test_a_newer_file_beside_an_old_one_wins(started, plain, name, content):
    ours = started({STANDARD: OLD, name: content})
    assert_same(ours, plain({STANDARD: NEW}), PREDICTED_IN_OLD, EMPTY_IN_OLD)


def test_the_whole_folder_may_be_an_archive(started, plain, saved):
    files = {STANDARD: OLD, "finals2000A.daily": finals(first="2024-02-15")}
    ours = started(saved("orekit-data.zip", zipped(files)))
    assert_same(ours, plain({STANDARD: NEW}), "2024-01-20", EMPTY_IN_OLD)


def test_measured_values_in_another_layout_beat_old_predictions(started, plain):
    lines = Path(astropy_iers_data.IERS_B_FILE).read_text().splitlines(keepends=True)
    c04 = {"eopc04.24": "".join(line for line in lines if line.startswith(("#", "2024")))}
    assert_same(started({STANDARD: OLD, **c04}), plain(c04), PREDICTED_IN_OLD, EMPTY_IN_OLD)


@pytest.mark.parametrize(
    ("name", "beside"),
    [
        ("eopc04.1962-now", {}),
        ("eopc04.1962-now", {STANDARD: OLD}),
        ("C04/eopc04_20.1962-now.txt.gz", {}),
        ("EOP_20_C04_one_file_1962-now.txt", {}),
    ],
    ids=["alone", "beside-finals", "packed", "data-centre"],
)
def test_the_whole_c04_series_is_used(started, plain, name, beside):
    lines = Path(astropy_iers_data.IERS_B_FILE).read_text().splitlines(keepends=True)
    recent, later = (
        "".join(line for line in lines if line.startswith(("#", *years)))
        for years in (("2023", "2024"), ("2025",))
    )
    content = gzip.compress(recent.encode()) if name.endswith(".gz") else recent
    ours = started({name: content, "eopc04.25": later, **beside})
    theirs = plain({"eopc04.24": recent, "eopc04.25": later})
    assert_same(ours, theirs, "2023-06-01", PREDICTED_IN_OLD, EMPTY_IN_OLD, "2025-06-01")


def test_the_installed_file_continues_a_lone_c04_series(started, plain):
    lines = Path(astropy_iers_data.IERS_B_FILE).read_text().splitlines(keepends=True)
    series = "".join(line for line in lines if line.startswith(("#", "2023")))
    ours = started({"eopc04.1962-now": series})
    assert_same(ours, plain({"eopc04.23": series}), "2023-06-01")
    assert_same(ours, plain({STANDARD: NEW}), "2024-06-01")


def test_a_hole_between_files_is_refused_and_other_dates_work(started, plain):
    ours = started({STANDARD: OLD, "finals2000A.daily": finals(first="2024-09-01")})
    hole = "no values from 2024-05-01 to 2024-08-31"
    with pytest.warns(BoxwingWarning, match=hole), pytest.raises(BoxwingError, match=hole):
        require_earth_orientation(span("2024-07-01"), "error")
    assert_same(ours, plain({STANDARD: NEW}), "2024-02-01", "2024-10-01")
    with pytest.warns(BoxwingWarning, match="only predicted after 2024-03-01"):
        require_earth_orientation(span(PREDICTED_IN_OLD), "error")


def test_a_missing_day_is_a_warning(started):
    started({STANDARD: NEW.replace(iers_rows()[mjd("2024-06-10")] + "\n", "")})
    with pytest.warns(BoxwingWarning, match="no values on 2024-06-10"):
        require_earth_orientation(span("2024-06-09"), "error")


@pytest.mark.parametrize("kept", [9, 40, 62, 150])
def test_a_file_cut_within_a_row_ends_at_the_row_before(started, plain, kept):
    ours = started({STANDARD: NEW[: NEW.index("24 610") + kept]})
    with pytest.warns(BoxwingWarning, match="finals2000A.all is cut short after 2024-06-09"):
        assert_same(ours, plain({STANDARD: NEW}), "2024-06-04")
    with pytest.raises(BoxwingError, match="to 2024-06-07.* put a newer finals2000A.all"):
        require_earth_orientation(span("2024-06-08"), "error")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(NEW.encode())[:3000], "damaged or cut short"),
        ("<html>Not found</html>", "a web page"),
        (NEW.replace("24 610", "oops"), "line 162"),
        ("", "no row"),
    ],
    ids=["gzip", "page", "row", "empty"],
)
def test_a_damaged_file_is_refused_alone_and_warned_of_beside_another(started, content, cause):
    started({"finals2000A.all": content})
    with pytest.raises(BoxwingError, match=f"finals2000A.all: .*{cause}"):
        require_earth_orientation(span("2024-02-01"), "error")
    started({"finals2000A.all": content, STANDARD: OLD})
    with pytest.warns(BoxwingWarning, match=f"{cause}.* It is not used"):
        require_earth_orientation(span("2024-02-01"), "error")


def test_two_equally_new_files_that_differ_are_named(started):
    row = iers_rows()[mjd("2024-06-10")]
    started({STANDARD: NEW, "finals2000A.all": NEW.replace(row, row[:134])})
    with pytest.warns(BoxwingWarning, match="equally new"):
        require_earth_orientation(span("2024-02-01"), "error")


def test_a_prediction_is_a_note_and_then_a_warning(started):
    started({STANDARD: OLD})
    assert require_earth_orientation(span("2024-02-29", hours=24), "error") == []
    [note] = require_earth_orientation(span("2024-03-02"), "error")
    assert "only predicted after 2024-03-01" in note
    with pytest.warns(BoxwingWarning, match="likely to be 2 m out"):
        assert require_earth_orientation(span(PREDICTED_IN_OLD), "error") == [note]


def test_the_likely_error_follows_the_errors_that_the_iers_states():
    predicted = [row for row in iers_rows().values() if row[16] == "P"]
    for days in (2, 30, 300):
        x, y, ut1 = (float(predicted[days - 1][a:b]) for a, b in ((27, 36), (46, 55), (68, 78)))
        # For the first week, the stated error of UT1 differs fivefold from one issue to another.
        ut1 = ut1 if days > 7 else 0.0
        stated = (30.92**2 * (x**2 + y**2) + (465.1 * ut1) ** 2) ** 0.5
        assert 0.5 < _likely_error(days) / stated < 2


def test_the_zeros_in_a_users_own_context_are_found(own_context):
    context = own_context({STANDARD: OLD, "finals2000A.all": NEW})
    advice = "no values from 2024-05-01 to 2024-06-19. To update it, give your Orekit DataContext"
    with pytest.raises(BoxwingError, match=advice):
        require_earth_orientation(span(EMPTY_IN_OLD), "error")
    with pytest.warns(BoxwingWarning, match=advice):
        assert review_earth_orientation(span(EMPTY_IN_OLD)) == []
    with pytest.warns(BoxwingWarning, match="only predicted after 2024-03-01"):
        assert len(review_earth_orientation(span(PREDICTED_IN_OLD))) == 1
    assert review_earth_orientation(span("2024-09-01")) == []
    assert context.getDataProvidersManager().getProviders().size() == 1


def tai_less_utc(context):
    """In August 2025, for Orekit and for Boxwing."""
    scales = context.getTimeScales()
    utc, tai = (ok.AbsoluteDate("2025-08-01", own) for own in (scales.getUTC(), scales.getTAI()))
    return utc.durationFrom(tai), boxwing.Instant.parse("2025-08-01") - "2025-08-01T00:00:00 TAI"


@pytest.mark.parametrize("files", [{}, {"tai-utc.dat": LEAP_SECONDS}], ids=["alone", "old-folder"])
def test_a_leap_second_in_an_upgraded_package_is_used(started, plain, saved, monkeypatch, files):
    table = Path(astropy_iers_data.IERS_LEAP_SECOND_FILE).read_text().partition("    57754.0")[0]
    table += "    57754.0    1  1 2017       37\n    60857.0    1  7 2025       38\n"
    monkeypatch.setattr(astropy_iers_data, "IERS_LEAP_SECOND_FILE", saved("Leap_Second.dat", table))
    rows = finals("2025-06-01", "2025-09-01").splitlines(keepends=True)
    stepped = [f"{row[:58]}{float(row[58:68]) + 1:10.7f}{row[68:134]}\n" for row in rows[30:]]
    clean = {
        "finals2000A.all": "".join(rows[:30] + stepped),
        "tai-utc.dat": LEAP_SECONDS + NEW_LEAP,
    }
    monkeypatch.setattr(
        astropy_iers_data, "IERS_A_FILE", saved("finals2000A.all", clean["finals2000A.all"])
    )
    ours = started(files)
    assert tai_less_utc(ours) == (38, 38)
    assert_same(ours, plain(clean), "2025-08-01")


HISTORY = """\
 1968  Feb.  1 - 1972  Jan.  1     4.213 170 0s +        ""
 2012  Jul   1 - 2015  Jul   1    35s
 2015  Jul   1 - 2017  Jan.  1    36s
       Jan.  1 - 2025  Jul.  1    37s
 2025  Jul.  1 -                  38s
"""


@pytest.mark.parametrize(
    "files",
    [
        {"a/tai-utc.dat": LEAP_SECONDS, "b/tai-utc.dat": LEAP_SECONDS + NEW_LEAP},
        {"data.zip": zipped({"tai-utc.dat.gz": gzip.compress((LEAP_SECONDS + NEW_LEAP).encode())})},
        {"tai-utc.dat": LEAP_SECONDS[: LEAP_SECONDS.index(" 2009")], "UTC-TAI.history": HISTORY},
        {"LeapSecond.dat": "1\n2025 JUL  1   2460857.5     38.0        41317.  0.0\n"},
    ],
    ids=["two", "packed", "history", "agi"],
)
def test_the_newest_leap_seconds_count_wherever_they_lie(started, files):
    assert tai_less_utc(started(files)) == (38, 38)


def test_leap_seconds_that_are_cut_or_disagree_are_told(started, cli):
    started({"tai-utc.dat": LEAP_SECONDS + NEW_LEAP[:39]})
    assert "tai-utc.dat: line 42" in cli("data").error
    wrong = LEAP_SECONDS.replace("2017 JAN  1 =JD 2457754.5", "2018 JAN  1 =JD 2458119.5")
    started({"tai-utc.dat": wrong})
    with pytest.warns(BoxwingWarning, match="disagree with"):
        boxwing.Instant.parse("2024-01-01")


def test_earth_orientation_that_lacks_a_leap_second_is_warned_of(started):
    started({"tai-utc.dat": LEAP_SECONDS + NEW_LEAP, STANDARD: finals("2025-01-01", "2025-12-01")})
    assert require_earth_orientation(span("2025-06-01"), "error") == []
    with pytest.warns(BoxwingWarning, match="leap second before 2025-07-01"):
        require_earth_orientation(span("2025-11-01"), "error")


@pytest.mark.parametrize(
    ("table", "advice"),
    [
        (LEAP_SECONDS + NEW_LEAP, "run 'boxwing data update'"),
        (LEAP_SECONDS[: LEAP_SECONDS.index(" 2017")], "give your Orekit DataContext"),
    ],
    ids=["newer", "older"],
)
def test_other_leap_seconds_in_a_users_own_context_get_true_advice(own_context, table, advice):
    own_context({"tai-utc.dat": table, STANDARD: NEW})
    with pytest.warns(BoxwingWarning, match=f"read recent UTC differently.*{advice}"):
        require_earth_orientation(span("2024-02-01"), "error")
