"""EnVision at Venus.

Sections and equations are those of the EnVision Study Team's "Definitions of VenSAR Reference
Frames and Pointing Angle Errors", ESA-ENVIS-EST-MIS-RS-008.
"""

from pathlib import Path
from typing import Annotated

import typer

from boxwing import Mission, Orbit
from boxwing.plugin import Command, Report, Spacecraft, YamlInput, hookimpl
from boxwing_envision.error_conversion import (
    errors_command,
    to_elevation_azimuth_tilt,
    to_roll_pitch_yaw,
)
from boxwing_envision.frame_conversion import frames, frames_command
from boxwing_envision.named_frames import Frames, planet_frames
from boxwing_envision.planet import Planet
from boxwing_envision.pointing_budget.budget_file import read_budget
from boxwing_envision.pointing_budget.budget_report import budget
from boxwing_envision.spacecraft import Envision

__all__ = [
    "Frames",
    "Planet",
    "budget",
    "frames",
    "planet_frames",
    "to_elevation_azimuth_tilt",
    "to_roll_pitch_yaw",
]


def _budget(
    mission: Mission,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A YAML file of error sources and limits."),
        YamlInput(read_budget),
    ],
    orbit: Orbit | None = None,
) -> Report:
    """Compute a pointing error budget.

    It finds the pointing and knowledge errors by linear covariance and by Monte Carlo, and checks
    them against the file's limits. -o writes a .csv file.

    Example: boxwing envision budget docs/examples/inputs/envision-budget.yaml
    """
    return budget(mission, file, orbit=orbit)


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Envision]


@hookimpl
def boxwing_commands() -> list[Command]:
    return [
        Command("envision", "frames", frames_command, [".csv"]),
        Command("envision", "errors", errors_command),
        Command("envision", "budget", _budget, [".csv"]),
    ]
