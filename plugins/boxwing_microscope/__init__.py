"""MICROSCOPE's guidance, after Walker-Deemin.

Sections and equations are those of "Meeting MICROSCOPE's specific attitude-guidance requirements
building upon MYRIADE satellite-family's inheritance".
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from boxwing import Instant, Mission, Orbit
from boxwing.plugin import (
    WRITTEN,
    Command,
    OrbitFormat,
    Report,
    Spacecraft,
    YamlInput,
    hookimpl,
    orbit_and_span,
)
from boxwing_microscope.frames import FittedFrame, fit_rni, fit_rol, long_enough
from boxwing_microscope.myriade_report import myriade
from boxwing_microscope.orbit_files import CNES_ORBIT
from boxwing_microscope.planning.plan_report import plan
from boxwing_microscope.planning.scenario import read_scenario
from boxwing_microscope.replay_report import replay
from boxwing_microscope.spacecraft import Microscope
from boxwing_microscope.windows_report import windows

__all__ = ["FittedFrame", "myriade", "plan", "replay", "rni", "rol", "windows"]

_When = Instant | str | None


def rni(
    mission: Mission,
    orbit: Any = None,
    *,
    start: _When = None,
    stop: _When = None,
    duration: float | str | None = None,
) -> FittedFrame:
    """Fit the inertial nodal reference frame (RNI) to an orbit, over the span of a session.

    The RNI has its X axis along the normal of the mean orbit, and its Z axis at the ascending node.
    The orbit and the span are as in `Mission.attitude`.
    """
    path, session = orbit_and_span(mission, orbit, start, stop, duration)
    return fit_rni(path, session, session.start)


def rol(
    mission: Mission,
    orbit: Any = None,
    *,
    start: _When = None,
    stop: _When = None,
    duration: float | str | None = None,
) -> FittedFrame:
    """Fit the local orbital frame (ROL) to an orbit, as a single harmonic guidance command.

    The orbit and the span are as in `Mission.attitude`.
    """
    path, asked = orbit_and_span(mission, orbit, start, stop, duration)
    return fit_rol(path, long_enough(path, asked))


def _plan(
    mission: Mission,
    scenario: Annotated[
        Path,
        typer.Argument(
            metavar="SCENARIO", help="The work scenario: a YAML file, or CNES's XML file."
        ),
        YamlInput(read_scenario),
    ],
    folder: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="DIR",
            help="The folder for the command files. Without it, nothing is written.",
        ),
        WRITTEN,
    ] = None,
    orbit: Orbit | None = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help="The start of the two weeks to program. Default: the start of the scenario.",
        ),
    ] = None,
) -> Report:
    """Generate the attitude commands for a work scenario.

    It programs the confirmed sessions that begin in the two weeks from --start. Each session gets
    one command file, which also holds the slews of the transition before it.

    Example: boxwing microscope plan docs/examples/inputs/microscope-two-weeks.yaml -o plan
    """
    return plan(mission, scenario, folder, orbit=orbit, start=start)


def _replay(
    mission: Mission,
    scenario: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="CNES's work scenario, in XML.")
    ],
) -> Report:
    """List the laws, slews and gas of CNES's work scenario.

    For each sequence, it shows the gas that Boxwing predicts beside the gas that CNES recorded. -o
    writes a .csv file.

    Example: boxwing microscope replay scenario.xml
    """
    return replay(mission, scenario)


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Microscope]


@hookimpl
def boxwing_orbit_formats() -> list[OrbitFormat]:
    return [CNES_ORBIT]


@hookimpl
def boxwing_commands() -> list[Command]:
    return [
        Command("microscope", "plan", _plan),
        Command("microscope", "replay", _replay, [".csv"]),
        Command("microscope", "windows", windows, [".csv"]),
        Command("microscope", "myriade", myriade, [".yaml"]),
    ]
