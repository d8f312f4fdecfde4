"""The manual's pages as steps to run. A comment on the line above a block says what it is.

```sh, ```python            Run in order, in one folder and one namespace.
<!-- file: NAME -->         Saved under that name.
<!-- output -->             What the block before it prints. Also `first N` or `last N` lines.
<!-- picture: NAME -->      Above an image: the file of that name that the page has made.
<!-- real: PATTERN ... -->  Needs these real files, so it runs in a test of its own.
<!-- excerpt: PATH -->      Lines of a script that another test runs.
<!-- set-up -->             Run by .ci/run, in a fresh environment.
"""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_PATHS = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "orekit-data/README.md"]
PAGES = {path.relative_to(ROOT).as_posix(): path for path in sorted(_PATHS)}

_STEP = re.compile(
    r"^(?:<!-- (?P<kind>[\w-]+):? *(?P<argument>.*?) *-->\n)?"
    r"(?:```(?P<language>\w*)\n(?P<text>(?s:.*?))^```|!\[.*\]\((?P<image>.*)\))",
    re.M,
)
_NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")


@dataclass(frozen=True)
class Step:
    kind: str
    argument: str
    language: str
    text: str
    """A block's content, or an image's link."""
    place: tuple[int, int]
    is_real: bool


def steps_of(page):
    """An output or a picture needs real files if the block before it does."""
    found, is_real = [], False
    for match in _STEP.finditer(page.read_text()):
        kind = match["kind"] or ("image" if match["image"] else "run")
        is_real = is_real if kind in ("output", "picture") else kind == "real"
        part = "image" if match["image"] else "text"
        details = match["argument"] or "", match["language"], match[part], match.span(part)
        found.append(Step("run" if kind == "real" else kind, *details, is_real))
    return found


def part_shown(printed, argument):
    lines = printed.strip("\n").splitlines()
    end, _, count = argument.partition(" ")
    if end:
        lines = ["...", *lines[-int(count) :]] if end == "last" else [*lines[: int(count)], "..."]
    return "".join(f"{line}\n" for line in lines)


def reads_the_same(shown, printed):
    """A last digit may differ from one machine, or one issue of the physical data, to another."""
    ours, theirs = (_NUMBER.split(text) for text in (shown, printed))

    def words(parts):
        return [part.replace("─", "").split() for part in parts[::2]]

    def near(old, new):
        digits, _, power = old.partition("e")
        last_place = 10.0 ** (int(power or 0) - len(digits.partition(".")[2]))
        size = abs(float(old))
        return abs(float(old) - float(new)) <= max(
            2.5 * last_place, size * (5e-3 if size < 10 else 1e-6)
        )

    return words(ours) == words(theirs) and all(map(near, ours[1::2], theirs[1::2]))
