"""boxwing maneuvers"""

from pathlib import Path
from typing import Annotated

import typer

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.host.report import Report
from boxwing.reports.maneuver_report import maneuver_report

_File = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="A maneuver file of the International DORIS Service (IDS), a CCSDS orbit "
        "parameter message (OPM), or a CSV or YAML plan.",
    ),
]
_Start = Annotated[
    str | None, flags.option("--start", "TIME", "Leave out the burns before this time.")
]
_Stop = Annotated[
    str | None, flags.option("--stop", "TIME", "Leave out the burns after this time.")
]
_Orbit = Annotated[
    list[Path] | None,
    flags.option(
        "--orbit", "FILE", "The orbit that supplies the state vector when -o writes an .opm file."
    ),
]


def maneuvers(
    mission: Mission,
    file: _File,
    start: _Start = None,
    stop: _Stop = None,
    duration: flags.Duration = None,
    orbit: _Orbit = None,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """List the burns in a file, with their delta-v and propellant.

    -o writes a table (.csv) or a CCSDS orbit parameter message (.opm).

    Example: boxwing maneuvers swot docs/examples/inputs/swot-burns.csv
    """
    path = flags.load_orbit(mission, orbit, missing_eop)
    result = mission.maneuvers(file, start=start, stop=stop, duration=duration, orbit=path)
    return maneuver_report(result)
