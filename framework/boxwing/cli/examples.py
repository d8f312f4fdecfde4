"""Move the paragraph "Example: boxwing ..." from the end of a docstring to the end of the help."""

import inspect
from typing import Any

from typer.core import TyperCommand, TyperGroup

from boxwing.cli.minus_sign import with_plain_minus

_MARK = "Example:"


def split_example(text: str | None) -> tuple[str, str]:
    """Return a docstring without its example, and the example's command on one line, or ""."""
    whole = inspect.cleandoc(text or "")
    body, _, last = whole.rpartition("\n\n")
    if not last.startswith(_MARK):
        return whole, ""
    return body, " ".join(map(str.strip, last.removeprefix(_MARK).splitlines())).strip(" `")


class _ExampleLast:
    def __init__(self, *arguments: Any, help: str | None = None, **keywords: Any) -> None:
        body, example = split_example(help)
        super().__init__(*arguments, **keywords | {"help": body, "epilog": example})

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        # Click would wrap the command, which could then not be pasted.
        if example := ctx.command.epilog:
            formatter.write(f"\n{_MARK}\n  {example}\n")


class CommandWithExample(_ExampleLast, TyperCommand):
    """A command whose help ends with the example from its docstring."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse the words once their minus signs are plain, since every command passes here."""
        return super().parse_args(ctx, [with_plain_minus(word) for word in args])


class GroupWithExample(_ExampleLast, TyperGroup):
    """A group of commands whose help ends with the example from its help text."""
