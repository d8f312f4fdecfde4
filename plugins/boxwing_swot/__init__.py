"""SWOT, the Surface Water and Ocean Topography mission."""

from pathlib import Path
from typing import Annotated

import typer

from boxwing import Mission
from boxwing.plugin import AttitudeFormat, Command, Report, Spacecraft, hookimpl
from boxwing_swot.budget_report import budget
from boxwing_swot.gauge_report import gauge
from boxwing_swot.qsolp import QSOLP
from boxwing_swot.spacecraft import Swot

__all__ = ["budget", "gauge"]


def _gauge_command(
    mission: Mission,
    file: Annotated[
        Path | None,
        typer.Argument(
            help="A CSV file of readings, with pressure_pa or pressure_bar, and temperature_k or "
            "temperature_c."
        ),
    ] = None,
    pressure: Annotated[
        str | None,
        typer.Option(help="The tank's pressure, in pascals or with a unit, as in 26bar."),
    ] = None,
    temperature: Annotated[
        str | None,
        typer.Option(help="The tank's temperature, in kelvin or with a unit, as in 20C."),
    ] = None,
) -> Report:
    """Estimate the propellant from tank pressure and temperature.

    It gives the propellant's mass and its uncertainty, for one reading or for a file of readings.
    -o writes a .csv file.

    Example: boxwing swot gauge --pressure 21.4bar --temperature 20C
    """
    return gauge(mission, pressure, temperature, file=file)


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Swot]


@hookimpl
def boxwing_attitude_formats() -> list[AttitudeFormat]:
    return [QSOLP]


@hookimpl
def boxwing_commands() -> list[Command]:
    return [Command("swot", "gauge", _gauge_command, [".csv"]), Command("swot", "budget", budget)]
