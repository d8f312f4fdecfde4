"""The `boxwing` command."""

import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Annotated

import typer

from boxwing.cli.attitude import attitude
from boxwing.cli.check import check
from boxwing.cli.compare import compare
from boxwing.cli.data import data
from boxwing.cli.fit import fit
from boxwing.cli.maneuvers import maneuvers
from boxwing.cli.mass import mass
from boxwing.cli.missions import missions
from boxwing.cli.new_plugin import new_plugin
from boxwing.cli.plugin_commands import add_plugin_commands
from boxwing.cli.propagate import propagate
from boxwing.cli.terminal import reporting, tell
from boxwing.model.errors import BoxwingError

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with its status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with reporting():
            _application(words[0] if words else "")(words or ["--help"], prog_name="boxwing")
    except BoxwingError as error:
        tell(f"error: {error}")
        sys.exit(BAD_INPUT)


def _application(first_word: str) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_boxwing)
    for command in (
        missions,
        attitude,
        compare,
        mass,
        maneuvers,
        propagate,
        fit,
        data,
        check,
        new_plugin,
    ):
        app.command(command.__name__.replace("_", "-"))(command)
    add_plugin_commands(app, first_word)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"boxwing {version('boxwing')}")
        raise typer.Exit


def _boxwing(
    _version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Real spacecraft for Orekit."""
