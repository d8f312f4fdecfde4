"""boxwing MISSION COMMAND: a plugin's function, with the shared flags added."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, get_origin

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.host.registry import registry
from boxwing.host.report import Command
from boxwing.model.errors import warn
from boxwing.model.records import plain

_BY_NAME = {
    "start": flags.Start,
    "stop": flags.Stop,
    "duration": flags.Duration,
    "step": flags.Step,
}


def add_plugin_commands(app: typer.Typer, typed: str) -> None:
    """Add a group for each mission that has commands. `typed` is the first word of the call."""
    plugins, taken = registry(), {command.name for command in app.registered_commands}
    for claim in plugins.claims:
        name = claim.spacecraft.name
        commands = [command for command in plugins.commands if command.mission == name]
        names = [command.name for command in commands]
        if commands and (name in taken or len(set(names)) < len(names)):
            warn(f"the commands of {name} are left out: two things claim one name.")
        elif commands:
            # Under the spelling that was typed, since an alias may set options.
            spelling = typed if plain(typed) in map(plain, claim.names) else name
            group = typer.Typer(
                help=f"Commands of {name}: {', '.join(names)}.", no_args_is_help=True
            )
            for command in commands:
                group.command(command.name)(_with_shared_flags(command, spelling))
            app.add_typer(group, name=spelling)


def _with_shared_flags(command: Command, mission_name: str) -> Callable[..., None]:
    def run(*, settings: Any, plot: Any, as_json: bool, output: Any = None, **own: Any) -> None:
        mission = flags.load_mission(mission_name, settings)
        delivery = Delivery(as_json, output, plot)
        delivery.check(command.writes, mission, *own.values(), *(own.get("orbit") or ()))
        if "orbit" in own:
            own["orbit"] = flags.load_orbit(mission, own["orbit"], own.pop("missing_eop"))
        delivery.deliver(command.run(mission, **own))

    shared: list[tuple[str, Any, Any]] = [
        ("settings", flags.Settings, None),
        *([("output", flags.Output, None)] if command.writes else []),
        ("plot", flags.Plot, None),
        ("as_json", flags.Json, False),
    ]
    keyword = inspect.Parameter.KEYWORD_ONLY
    _, *parameters = inspect.signature(command.run, eval_str=True).parameters.values()
    parameters = [_shared_if_plain(parameter) for parameter in parameters]
    if any(parameter.name == "orbit" for parameter in parameters):
        shared.insert(0, ("missing_eop", flags.MissingEopPolicy, "error"))
    parameters += [inspect.Parameter(n, keyword, default=d, annotation=a) for n, a, d in shared]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__doc__ = command.run.__doc__
    return run


def _shared_if_plain(parameter: inspect.Parameter) -> inspect.Parameter:
    """`orbit` is always the shared flag; a span's parameters are, unless they declare their own."""
    if parameter.name == "orbit":
        return parameter.replace(annotation=flags.OrbitFiles)
    if parameter.name in _BY_NAME and get_origin(parameter.annotation) is not Annotated:
        return parameter.replace(annotation=_BY_NAME[parameter.name])
    return parameter
