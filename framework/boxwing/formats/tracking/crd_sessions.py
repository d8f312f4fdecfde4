"""Split a CRD file into its sessions, each with the headers and the records that apply to it.

Orekit's parser is not used. It stops at the first H9 of joined files, and silently passes over
any record that it does not expect next, so that a pass can go to the wrong station or satellite.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from boxwing.formats.base.text import number, numbered_lines
from boxwing.model.base.errors import BoxwingError, quoted, warn

_KIND = re.compile(r"h[1-589]|c[0-7]|1[012]|2[01]|30|4[012]|50|60")
# Comments (00) and user-defined records (90 to 99) hold free text from the third column on.
_FREE_TEXT = re.compile(r"00|9\d(?![\d.])")
_HEADERS = ("h1", "h2", "h3", "h4")


class Record(NamedTuple):
    """A record is one line of the file. `words` are the fields that follow its kind."""

    file: str
    line: int
    kind: str
    words: list[str]

    @property
    def place(self) -> str:
        """The file and the line, for a message."""
        return f"{self.file}, line {self.line}"

    def fields(self, count: int) -> list[str]:
        """Return the fields, and refuse a record that has fewer than `count`."""
        if len(self.words) < count:
            raise BoxwingError(
                f"{self.place}: record {self.kind.upper()} is cut short, with {len(self.words)} of "
                f"the {count} fields that are needed. Get the file again."
            )
        return self.words


@dataclass
class Session:
    """A session runs from an H4 record to its H8, and holds one pass or a part of one."""

    headers: dict[str, Record] = field(default_factory=dict)
    records: dict[str, list[Record]] = field(default_factory=lambda: defaultdict(list))
    earlier: dict[str, list[Record]] = field(default_factory=lambda: defaultdict(list))
    """The configurations (C0) and calibrations (40) of the same station in earlier sessions."""

    def header(self, kind: str) -> Record:
        """Return the header of this kind that is in force, and refuse a session without it."""
        if kind not in self.headers:
            raise BoxwingError(
                f"{self.headers['h4'].place}: this pass has no {kind.upper()} record before it. "
                "Get the file again."
            )
        return self.headers[kind]

    def in_force(self, kind: str) -> list[Record]:
        """Return the station's C0 or 40 records so far. A later one overrules an earlier one."""
        return self.earlier[kind] + self.records[kind]

    def following(self) -> "Session":
        """Return the next session, which need not repeat what has not changed."""
        headers = {kind: record for kind, record in self.headers.items() if kind != "h4"}
        return Session(headers, earlier={kind: self.in_force(kind) for kind in ("c0", "40")})


def sessions_in(text: str, name: str) -> Iterator[Session]:
    """Yield each session, and refuse a file that is damaged or ends within one."""
    session, record = Session(), Record(name, 0, "", [])
    for record in _records(text, name):
        kind, is_open = record.kind, "h4" in session.headers
        if is_open and kind in (*_HEADERS, "h9"):
            raise _cut_short(record, session)
        if kind in ("10", "11") and not is_open:
            raise BoxwingError(
                f"{record.place}: this range has no H4 record before it, so no date. "
                "Get the file again."
            )
        # Nothing that one file or one station has said applies to the next.
        if kind == "h1":
            session = Session()
        elif kind == "h2" and kind in session.headers:
            session = Session(session.headers)
        if kind in _HEADERS:
            session.headers[kind] = record
        elif kind == "h8" and is_open:
            yield session
            session = session.following()
        else:
            session.records[kind].append(record)
    if "h4" in session.headers or record.kind in _HEADERS:
        raise _cut_short(record, session)
    if record.kind != "h9":
        warn(f"{name} does not end with an H9 record, so it may be cut short after a pass.")


def optional_number(text: str, what: str) -> float:
    """Return the number, or NaN where the file has the format's "na" or -1 for no information."""
    if text.lower() in ("na", "-na", "nan"):
        return math.nan
    value = number(text, what)
    return math.nan if value == -1.0 else value


def _records(text: str, name: str) -> Iterator[Record]:
    for line_number, line in numbered_lines(text.replace("\ufeff", "")):
        # A file that lacks its last line end runs into the next one, when the two are joined.
        while (kind := (line := line.strip())[:2].lower()) in ("h8", "h9"):
            yield Record(name, line_number, kind, [])
            line = line[2:]
        if not line or _FREE_TEXT.match(line):
            continue
        first, *words = line.split()
        if not _KIND.fullmatch(first.lower()):
            raise BoxwingError(
                f"{name}, line {line_number}: {quoted(first)} is no record of the CRD format. If "
                "the file is cut short or damaged, get it again. A comment starts with 00."
            )
        yield Record(name, line_number, first.lower(), words)


def _cut_short(record: Record, session: Session) -> BoxwingError:
    opened = max(header.line for header in session.headers.values())
    return BoxwingError(
        f"{record.place}: the file is cut short, for the pass of line {opened} has no H8 record "
        "to end it. Get the file again, or remove that pass."
    )
