"""boxwing missions"""

from typing import Annotated

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.host.registry import registry
from boxwing.host.report import Listing, Report
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.reports.mission_report import mission_report

_Name = Annotated[
    str | None,
    typer.Argument(
        metavar="[MISSION]",
        help="The mission to describe: its name or its YAML file.",
        show_default=False,
    ),
]


def missions(
    name: _Name = None,
    settings: flags.Settings = None,
    as_json: flags.Json = False,
) -> None:
    """List the installed missions, or describe one.

    For one mission, it lists the options that --set takes, and every value with its source.

    Example: boxwing missions swot
    """
    if name is None and settings:
        raise BoxwingError("--set needs a mission to set it on.")
    report = _installed() if name is None else mission_report(flags.load_mission(name, settings))
    Delivery(as_json).deliver(report)


def _installed() -> Report:
    plugins = registry()
    claims = sorted(plugins.claims, key=lambda claim: claim.spacecraft.name)
    conflicts = set()
    for name in {name for claim in claims for name in claim.names}:
        try:
            plugins.find(name)
        except BoxwingError as conflict:
            conflicts.add(str(conflict))
    for message in sorted(conflicts):
        warn(message)
    kinds = [claim.spacecraft for claim in claims]
    return Report(
        data={
            "missions": [
                {"name": kind.name, "aliases": list(kind.aliases), "summary": kind.summary}
                for kind in kinds
            ],
            "problems": plugins.problems + sorted(conflicts),
        },
        listings=[
            Listing(
                "Missions",
                ("Name", "Aliases", "Summary"),
                [(kind.name, ", ".join(kind.aliases), kind.summary) for kind in kinds],
            )
        ],
    )
