"""boxwing missions"""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.host.mission import Mission
from boxwing.host.registry import registry
from boxwing.host.report import Listing, Report
from boxwing.model.errors import BoxwingError, warn
from boxwing.model.records import choices_of


def missions(
    name: Annotated[str | None, typer.Argument(metavar="[MISSION]", show_default=False)] = None,
    settings: flags.Settings = None,
    as_json: flags.Json = False,
) -> None:
    """What is installed, or one mission's options, values and sources."""
    if name is None and settings:
        raise BoxwingError("--set needs a mission to set it on.")
    report = _installed() if name is None else _described(flags.load_mission(name, settings))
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
                ("name", "aliases", "summary"),
                [(kind.name, ", ".join(kind.aliases), kind.summary) for kind in kinds],
            )
        ],
    )


def _described(mission: Mission) -> Report:
    chosen = mission.options.model_dump(mode="json")
    options = {
        name: {"value": chosen[name], "choices": choices_of(field), "help": field.description}
        for name, field in type(mission.options).model_fields.items()
    }
    option_rows = [
        (name, _shown(item["value"]), ", ".join(item["choices"]), item["help"] or "")
        for name, item in options.items()
    ]
    sources = list(dict.fromkeys(value.source for value in mission.values.values()))
    value_rows = [
        (key, _shown(v.value), v.status, f"[{sources.index(v.source) + 1}] {v.note}".strip())
        for key, v in mission.values.items()
    ]
    return Report(
        data={
            "name": mission.name,
            "satellite": mission.satellite,
            "options": options,
            "values": {key: asdict(value) for key, value in mission.values.items()},
        },
        listings=[
            Listing(f"{mission.satellite}: options", ("name", "value", "choices", ""), option_rows),
            Listing("Values", ("key", "value", "status", "source"), value_rows),
            Listing("Sources", (), [(f"[{n}]", text) for n, text in enumerate(sources, start=1)]),
        ],
    )


def _shown(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
