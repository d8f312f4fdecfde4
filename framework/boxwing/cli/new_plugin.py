"""boxwing new-plugin"""

from pathlib import Path
from typing import Annotated

import typer

from boxwing.cli.terminal import tell
from boxwing.host.scaffold import write_scaffold


def new_plugin(
    context: typer.Context,
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="The new mission's name, such as trial-sat.")
    ],
) -> None:
    """Create a working plugin for a new mission.

    It makes a folder in the current directory, with an attitude law, placeholder values and tests
    for you to edit.

    Example: boxwing new-plugin trial-sat
    """
    commands = getattr(context.parent and context.parent.command, "commands", ())
    folder = write_scaffold(name, Path(), taken=commands)
    tell(f"wrote {folder}")
    print(
        f"Next: pip install -e './{folder}[test]' && pytest {folder} && boxwing attitude {folder}"
    )
