"""boxwing maneuvers"""

from pathlib import Path
from typing import Annotated

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.studies.maneuver_report import MANEUVER_EXTENSIONS, maneuver_report

_File = Annotated[Path, typer.Argument(metavar="FILE", help="IDS, OPM, or a CSV or YAML plan.")]
_Start = Annotated[str | None, flags.option("--start", "TIME", "Leave out earlier burns.")]
_Stop = Annotated[str | None, flags.option("--stop", "TIME", "Leave out later burns.")]
_Orbit = Annotated[
    list[Path] | None, flags.option("--orbit", "FILE", "Gives the state vector of an .opm.")
]


def maneuvers(
    name: flags.MissionName,
    file: _File,
    start: _Start = None,
    stop: _Stop = None,
    duration: flags.Duration = None,
    orbit: _Orbit = None,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """Burns with their cumulative delta-v and propellant, as .csv or .opm."""
    mission = flags.load_mission(name, settings)
    delivery = Delivery(as_json, output, plot)
    delivery.check(MANEUVER_EXTENSIONS, mission, file, *(orbit or ()))
    path = flags.load_orbit(mission, orbit, missing_eop)
    result = mission.maneuvers(file, start=start, stop=stop, duration=duration, orbit=path)
    delivery.deliver(maneuver_report(result))
