"""YAML as people mean it: `1e-3` is a number, `no` is a word, and a repeated key is an error."""

import re
from collections.abc import Hashable
from typing import Any

import yaml

from boxwing.formats.text import PathLike, read_text
from boxwing.model.errors import BoxwingError, located, quoted

MAX_BYTES = 4 * 2**20
MAX_DEPTH = 32
MAX_ITEMS = 500_000
"""After aliases are expanded."""


class Section(dict[str, Any]):
    """A YAML mapping that remembers where each key stood."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self.source = source
        self.lines: dict[str, int] = {}

    def place(self, key: str) -> str:
        """The file and line of a key, for a message."""
        return f"{self.source}, line {self.lines[key]}" if key in self.lines else self.source


def read_yaml(path: PathLike) -> Section:
    """A YAML file whose top level is a mapping. Dates stay text, to keep their nanoseconds."""
    with located(path):
        text = read_text(path, MAX_BYTES)
    content = parse_yaml(text, str(path))
    if not isinstance(content, Section):
        raise BoxwingError(f"{path}: expected lines of 'key: value'.")
    return content


def parse_yaml(text: str, source: str) -> Any:
    """Sections, lists, numbers, texts, booleans and None."""
    try:
        node = yaml.compose(text, Loader=_Composer)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        tabs = " Indent with spaces, not tabs." if "\\t" in str(error.problem) else ""
        raise BoxwingError(f"{source}{line}: not valid YAML: {error.problem}.{tabs}") from None
    except yaml.YAMLError:
        raise BoxwingError(f"{source}: not valid YAML: it holds a control character.") from None
    return None if node is None else _Builder(source).build(node, 0)


class _Composer(yaml.BaseLoader):
    """Stops at the depth limit while parsing, which is slow for deep nests."""

    _depth = 0

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise yaml.MarkedYAMLError(problem=f"nested deeper than the limit of {MAX_DEPTH}")
        node = super().compose_node(parent, index)
        self._depth -= 1
        return node


class _Builder:
    def __init__(self, source: str) -> None:
        self._source = source
        self._items = 0

    def build(self, node: yaml.Node, depth: int) -> Any:
        self._items += 1
        if depth > MAX_DEPTH or self._items > MAX_ITEMS:
            raise BoxwingError(
                f"{self._source}: its aliases expand past the limit of {MAX_ITEMS:,} items "
                f"or {MAX_DEPTH} levels."
            )
        if isinstance(node, yaml.ScalarNode):
            return node.value if node.style else _scalar(node.value)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, depth + 1) for item in node.value]
        return self._section(node, depth)

    def _section(self, node: yaml.Node, depth: int) -> Section:
        section, inherited = Section(self._source), Section(self._source)
        for key_node, value_node in node.value:
            key, line = key_node.value, key_node.start_mark.line + 1
            if not isinstance(key, str):
                raise BoxwingError(f"{self._source}, line {line}: a key must be plain text.")
            if key in section:
                raise BoxwingError(
                    f"{self._source}, line {line}: {quoted(key)} repeats line "
                    f"{section.lines[key]}. Keep one."
                )
            value = self.build(value_node, depth + 1)
            if key == "<<" and isinstance(value, Section):
                inherited = value
            else:
                section[key], section.lines[key] = value, line
        section.update({key: value for key, value in inherited.items() if key not in section})
        return section


def _scalar(text: str) -> Hashable:
    if re.fullmatch(r"[-+]?\d{1,18}", text, re.ASCII):
        return int(text)
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text, re.ASCII):
        return float(text)
    words = {"true": True, "false": False, "null": None, "~": None, "": None}
    return words.get(text.lower(), text)
