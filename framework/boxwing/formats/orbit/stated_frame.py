"""The frame and the central body that an orbit table states, in its notes or in a column."""

import re
from collections.abc import Iterable, Iterator

from boxwing.formats.base.table import Table
from boxwing.model.base.errors import BoxwingError, quoted

_OURS = re.compile(r"State of the centre of mass in (?P<frame>\S+) about (?P<body>\w+)")
_BODY = re.compile(
    r"^\W*(?:(?:central[ _])?body|center_name) *(?:[:=]|,(?= *\w+$))[ ,]*([\w-]+)", re.I
)
_SPELT_OUT = {
    r"true[- ]equator[- ,]+mean[- ]equinox": "TEME",
    r"true[-_ ]of[-_ ]date": "TOD",
    r"mean[-_ ]of[-_ ]date": "MOD",
    r"\b(?:EME|J)[-_ ]?(?:2000(?:\.0)?|2K)\b|\b(?:Earth)?MJ2000Eq\b": "EME2000",
    r"\bITRF[-_ ](?=(?:\d\d){1,2}\b)": "ITRF",
    r"\bGCRS\b": "GCRF",
    r"\bITRS\b": "ITRF",
}
# MOD and TOD are also short for other words, so in a sentence they must be in capitals.
_NAME = r"\b(?:GCRF|ICRF|EME2000|TEME|ITRF\d*|(?-i:TOD|MOD))\b"
# Any other word before "frame", as in "source frame" or "attitude frame", makes it another one.
_KEY = re.compile(
    r"(?:^|[,;|.] *|  )\W*"
    r"(?:(?:the|ref(?:erence)?|coord(?:inate)?s?|inertial|orbit|ephemeris|output|state|position)\.?"
    r"[-_ ]?)*(?:(?P<frame>frame)|system|coordinates|axes)(?:[_ ]name| of reference| \(\w+\))?"
    r" *(?:(?P<assigned>[:=])|[,\t]| is | - )[ ,\t]*(?P<value>\S.*)",
    re.I,
)
_SENTENCE = re.compile(
    rf"(?:\bin (?:the )?|\(|\bframe:? |cent[er]+d |^\W*(?={_NAME}\W*$)){_NAME}"
    rf"|{_NAME} (?:\w+ )?(?:frame|coordinates|axes|position|state)",
    re.I,
)
# A note with one of these words may be about an earlier frame, or about another quantity.
_HEDGED = re.compile(
    r"\b(?:not|was|were|origin\w*|source|input|conver\w+|rotat\w+|transform\w+"
    rf"|from (?:the )?{_NAME}|attitude|quaternions?|sun|moon|stations?|burns?|covariances?|ecliptic"
    rf"|(?:time|epoch|second|day)s?\W+(?:\w+ )?{_NAME}|{_NAME}\W+(?:epoch|seconds|days))\b",
    re.I,
)


def stated_body(table: Table) -> str:
    """Return the name of the central body, or nothing if the table does not give it."""
    matches = (_OURS.search(note) for _, note in table._notes)
    names = [match["body"] for match in matches if match]
    names += [name for _, note in table._notes for name in _BODY.findall(note)]
    return _agreed("body", [*names, *table.texts("body")])


def stated_frame(table: Table) -> str:
    """Return the name of the frame, or nothing if the table does not give it beyond doubt."""
    notes = [note for _, note in table._notes]
    if frame := _agreed("frame", [*_declared(notes), *map(_shortened, set(table.texts("frame")))]):
        return frame
    mentions = [note for note in map(_shortened, notes) if re.search(_NAME, note, re.I)]
    if any(_SENTENCE.search(note) and not _HEDGED.search(note) for note in mentions):
        names = {name.upper() for note in mentions for name in re.findall(_NAME, note, re.I)}
        return names.pop() if len(names) == 1 else ""
    return ""


def unclear_mention(table: Table) -> str:
    """Return a sentence on the first note that mentions a frame, if there is such a note."""
    for line, note in table._notes:
        if re.search(_NAME, _shortened(note), re.I):
            return f" Line {line}, {quoted(note)}, does not settle it."
    return ""


def _declared(notes: Iterable[str]) -> Iterator[str]:
    """Yield the frame of each `key: value` note, and of the note that Boxwing writes."""
    for note in notes:
        if ours := _OURS.search(note):
            yield _shortened(ours["frame"])
        elif declared := _KEY.search(note):
            value = _shortened(declared["value"])
            names = re.findall(_NAME, value, re.I)
            if re.search("ecliptic", value, re.I):
                yield "ecliptic"
            elif names and (re.match(_NAME, value, re.I) or not _HEDGED.search(value)):
                yield names[0]
            elif (declared["frame"] and declared["assigned"]) or re.match("EC(I|EF)", value):
                # Whoever converts the states refuses a name that is unknown.
                yield from re.findall(r"[\w-]+", value)[:1]


def _shortened(text: str) -> str:
    for spelling, name in _SPELT_OUT.items():
        text = re.sub(spelling, name, text, flags=re.I)
    return text


def _agreed(key: str, names: Iterable[str]) -> str:
    if len(distinct := sorted({name.upper() for name in names if name})) > 1:
        raise BoxwingError(f"its {key} is both {distinct[0]} and {distinct[1]}. Keep to one.")
    return "".join(distinct)
