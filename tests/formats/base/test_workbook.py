import datetime
import io
import re
import sys
import zipfile

import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from boxwing.plugin import read_events, read_table
from tests.support.tables import CASES, KINDS, PLAN, rows_of, workbook

HEADER = ["time_utc", "dv_along_m_s"]
WIDE = b"<row>" + b"<c><v>1</v></c>" * 16_384 + b"</row>"


def edited(content, *pairs):
    """With texts replaced in the workbook's XML."""
    with zipfile.ZipFile(io.BytesIO(content)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    for before, after in pairs:
        assert any(before in part for part in parts.values())
        parts = {name: part.replace(before, after) for name, part in parts.items()}
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, part in parts.items():
            new.writestr(name, part)
    return content.getvalue()


def test_a_plan_in_a_workbook():
    burns = boxwing.read_maneuvers(CASES / "plan.xlsx")
    assert [(burn.name, burn.delta_v, burn.duration) for burn in burns] == [
        ("raise", (0.001, 0.012, 0.002), 4.5),
        ("tilt north", (-0.006, 0.011, 2.125), 1250),
        ("trim", (0.001, -0.02, 0.001), 8),
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_table_reads_as_its_csv_does(kind, saved):
    text, read = KINDS[kind]
    header, *rows = rows_of(text)
    if header[0].startswith("time"):
        rows = [[datetime.datetime.fromisoformat(row[0]), *row[1:]] for row in rows]
    book = workbook(notes=[["Made by hand"]], data=[["A title"], [], header, *rows], empty=[])
    assert read(saved("a.xlsx", book)) == read(saved("a.csv", text))


def test_a_message_names_the_sheet_and_its_row(saved):
    book = workbook(notes=[["a"], ["b"]], burns=[[], HEADER, ["2024-03-01", "#DIV/0!"]])
    with pytest.raises(BoxwingError, match="a.xlsx, sheet 'burns', line 3: dv_along_m_s is '#DIV"):
        boxwing.read_maneuvers(saved("a.xlsx", book))


def test_a_second_sheet_of_rows_is_told_and_a_hidden_one_comes_last(saved):
    book = workbook(
        lambda book: setattr(book["old"], "sheet_state", "hidden"),
        old=rows_of(PLAN),
        new=[HEADER, ["2024-03-01", 0.5]],
    )
    with pytest.warns(BoxwingWarning, match="sheet 'new' is used, and not the sheet 'old'"):
        assert [burn.size for burn in boxwing.read_maneuvers(saved("a.xlsx", book))] == [0.5]


def test_a_formula_gives_its_saved_result_and_is_refused_without_one(saved):
    book = workbook(a=[[*HEADER, "dv_cross_m_s"], ["2024-03-01", 0.5, "=B2/2"]])
    with zipfile.ZipFile(io.BytesIO(book)) as parts:
        [no_result] = re.findall(rb"<v ?/>|<v></v>", parts.read("xl/worksheets/sheet1.xml"))
    worked = edited(book, (no_result, b"<v>0.25</v>"))
    assert boxwing.read_maneuvers(saved("a.xlsx", worked))[0].delta_v == (0, 0.5, 0.25)
    # The second is as XlsxWriter saves it: a 0, and a request to work the formulas out.
    for unworked in (book, edited(book, (no_result, b"<v>0</v>"))):
        with pytest.raises(BoxwingError, match="line 2: dv_cross_m_s is the formula '=B2/2'"):
            boxwing.read_maneuvers(saved("a.xlsx", unworked))


def test_merged_cells_and_an_understated_size_lose_nothing(saved):
    rows = [HEADER, ["2024-03-01", 0.5], ["2024-03-02", None]]
    book = workbook(lambda book: book["a"].merge_cells("B2:B3"), a=rows)
    path = saved("a.xlsx", edited(book, (b'ref="A1:B3"', b'ref="A1:B2"')))
    assert [burn.size for burn in boxwing.read_maneuvers(path)] == [0.5, 0.5]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 2**24, "past the limit of 1000 files or 16 MB"),
        (
            b"</sheetData>",
            WIDE + b"<row><c><v>1</v></c></row>" * 200 + b"</sheetData>",
            "2,000,000 cells",
        ),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "XML entities"),
        (b"</sheetData>", b"", "the workbook is damaged"),
    ],
    ids=["bytes", "cells", "entities", "damaged"],
)
def test_a_workbook_past_the_limits_is_refused(old, new, cause, saved):
    with pytest.raises(BoxwingError, match=cause):
        boxwing.read_maneuvers(saved("a.xlsx", edited(workbook(a=rows_of(PLAN)), (old, new))))


def test_the_remedy_is_named_without_the_extra_and_for_an_older_format(monkeypatch, saved):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(BoxwingError, match=r"plan.xlsx: .*pip install 'boxwing\[xlsx\]'"):
        boxwing.read_maneuvers(CASES / "plan.xlsx")
    with pytest.raises(BoxwingError, match="Save it as .xlsx or CSV"):
        boxwing.read_maneuvers(saved("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(512)))


def test_a_cell_that_an_array_formula_never_filled_has_no_value(saved):
    with pytest.raises(BoxwingError, match="spill.xlsx, line 3: dv_along_m_s .* has no value"):
        boxwing.read_maneuvers(CASES / "spill.xlsx")
    # A spreadsheet that has calculated the formula no longer asks for that, and its 0 is a result.
    content = edited((CASES / "spill.xlsx").read_bytes(), (b' fullCalcOnLoad="1"', b""))
    table = read_table(saved("a.xlsx", content), [*HEADER, "duration_s"])
    assert table.texts("dv_along_m_s") == ["0.012", "0"]
    absent = edited(content, (b'<c r="D3"><v>0</v></c>', b""))
    with pytest.raises(BoxwingError, match="line 3: dv_along_m_s .* has no value"):
        boxwing.read_maneuvers(saved("a.xlsx", absent))


def test_a_coloured_cell_in_the_last_row_is_no_cell():
    found = read_events(CASES / "coloured-cell.xlsx", {"direction": ("forward", "backward")})
    assert [(slew[0].iso(), slew.duration) for slew in found["direction"]] == [
        ("2024-03-01T00:30:00", 600.5),
        ("2024-03-01T01:30:00", 1200),
        ("2024-03-01T02:30:00", 300),
    ]


def test_coloured_cells_in_the_last_column_are_no_cells(saved):
    coloured = b'<row><c r="XFD9"/></row>' * 200 + b"</sheetData>"
    path = saved("a.xlsx", edited(workbook(a=rows_of(PLAN)), (b"</sheetData>", coloured)))
    assert len(boxwing.read_maneuvers(path)) == 4


@pytest.mark.parametrize("name", ["header-cr.xlsx", "date-format-31.xlsx"])
def test_an_escaped_line_end_and_an_east_asian_date_are_read(name):
    first, _ = boxwing.read_maneuvers(CASES / name)
    assert (first.middle.iso(), first.delta_v) == ("2024-03-01T00:30:00.250", (0, 0.012, 0))


@pytest.mark.parametrize("kind", KINDS)
def test_a_sheet_of_remarks_changes_nothing(kind, saved):
    text, read = KINDS[kind]
    header = rows_of(text)[0]
    remarks = [["Burns: none"], ["Quaternion: ITRF to body"], header, ["explained"] * len(header)]
    book = workbook(remarks=remarks, data=rows_of(text))
    assert read(saved("a.xlsx", book)) == read(saved("a.csv", text))
