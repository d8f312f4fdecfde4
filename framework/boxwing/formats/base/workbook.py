"""An .xlsx workbook as CSV text, with a line for each row, so that it reads as any table does."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from boxwing.formats.base.archive import entries
from boxwing.formats.base.worksheet import Rows, check_size, one_line, sheet_rows
from boxwing.model.base.errors import BoxwingError, extra

_MAX_BYTES = 64 * 2**20
# An empty row costs a line end, and so counts for this share of a cell.
_EMPTY_ROW = 1 / 64
# This opens each of several sheets. No text file holds a null, so none can imitate it.
_SHEET = "#\0"


def workbook_text(content: bytes, max_bytes: int) -> str:
    """Return every sheet that holds anything, the visible ones first."""
    parts = dict(entries(content, min(max_bytes, _MAX_BYTES)))
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
        raise BoxwingError("it declares XML entities, which are not accepted. Save it again.")
    openpyxl = extra("openpyxl", "xlsx", "workbooks")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # It warns of styles and drawings.
            sheets = dict(_sheets(openpyxl, content, parts))
    except BoxwingError:
        raise
    except Exception:  # openpyxl lets the errors of every parser through.
        raise BoxwingError("the workbook is damaged. Save it again, or save it as CSV.") from None
    if len(sheets) == 1:
        return "".join(sheets.values())
    return "".join(f"{_SHEET}{one_line(name)}\n{text}" for name, text in sheets.items())


def has_several_sheets(text: str) -> bool:
    """Return whether a text is that of a workbook in which several sheets hold anything."""
    return text.startswith(_SHEET)


def sheets_in(text: str) -> list[tuple[str, str]]:
    """Return the name and text of each sheet. Any other text is one sheet with no name."""
    if not has_several_sheets(text):
        return [("", text)]
    return [sheet.partition("\n")[::2] for sheet in text.split(_SHEET)[1:]]


def _sheets(openpyxl: Any, content: bytes, parts: dict[str, bytes]) -> Iterator[tuple[str, str]]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
    uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', parts["xl/workbook.xml"]) is not None
    cells = 0
    for sheet in sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible"):
        if rows := sheet_rows(sheet, parts[sheet._worksheet_path], uncalculated=uncalculated):
            # A column that is blank throughout is left out, however far off the next one is.
            columns = sorted({column for row in rows.values() for column in row})
            check_size(cells := cells + len(rows) * len(columns) + int(max(rows) * _EMPTY_ROW))
            yield sheet.title, _csv(rows, columns)


def _csv(rows: Rows, columns: list[int]) -> str:
    lines, previous = [], 0
    for number, row in sorted(rows.items()):
        lines.append("\n" * (number - previous - 1))
        lines.append(",".join(row.get(column, "") for column in columns) + "\n")
        previous = number
    return "".join(lines)
