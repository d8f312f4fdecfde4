"""Pick, from a file or an archive, the texts that a reader knows."""

from collections.abc import Callable
from typing import TypeVar

from boxwing.formats.base.text import PathLike, contents, text_of
from boxwing.model.base.errors import BoxwingError, located, warn

T = TypeVar("T")


def recognised(path: PathLike, recognise: Callable[[str], T]) -> list[tuple[str, T, str]]:
    """Return the name, the kind and the text of a file, or of each known file in an archive.

    `recognise` returns a text's kind, or raises a `BoxwingError` that says what is wanted. Such a
    member is passed over with a warning, unless the archive holds nothing else.
    """
    with located(path):
        if not (members := contents(path)):
            raise BoxwingError("the archive holds no data file.")
    found, errors = [], []
    for member, content in members:
        name = f"{path}, {member!r}" if member else str(path)
        try:
            with located(name):
                found.append((name, recognise(text := text_of(content)), text))
        except BoxwingError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    for passed_over in errors:
        warn(f"{passed_over} It is passed over.")
    return found
