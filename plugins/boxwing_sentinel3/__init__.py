"""Sentinel-3A, 3B and 3C."""

import math
from pathlib import Path
from typing import Annotated, Any

import typer

from boxwing import Mission
from boxwing.plugin import Command, Report, Spacecraft, build, hookimpl
from boxwing_sentinel3.calibration_report import calibrate
from boxwing_sentinel3.plan_report import plan
from boxwing_sentinel3.prediction_report import predict
from boxwing_sentinel3.pulse_model import PulseModel
from boxwing_sentinel3.spacecraft import Sentinel3

__all__ = ["calibrate", "plan", "predict", "pulses_of"]

_HISTORY = typer.Option(
    metavar="CSV",
    help="A CSV file of past burns, with each thruster's planned and executed pulses in "
    "the columns predicted_1 to predicted_4 and flown_1 to flown_4.",
)


def _displacement(axis: str) -> Any:
    text = f"The displacement of the centre of mass along body {axis}, in place of --history."
    return typer.Option(metavar="MM", help=text)


def pulses_of(mission: Mission) -> PulseModel:
    """Return the mission's model of the thruster pulses in an out-of-plane burn."""
    return build(mission, Sentinel3.pulse_model)[0]


def _plan(
    mission: Mission,
    delta_v: Annotated[
        float,
        typer.Option(
            metavar="M_S",
            help="The cross-track delta-v in m/s, positive along position x velocity.",
        ),
    ],
) -> Report:
    """Plan the thruster pulses of an out-of-plane burn.

    It gives the pulses of each of the four thrusters in each control cycle, as the ground would
    plan them. -o writes the cycles to a .csv file.

    Example: boxwing sentinel-3 plan --delta-v 2.1 -o cycles.csv
    """
    return plan(mission, delta_v)


def _calibrate(mission: Mission, history: Annotated[Path, _HISTORY]) -> Report:
    """Estimate the centre of mass from past out-of-plane burns.

    The difference between the planned and the executed pulses shows how far the centre of mass is
    from where the ground assumed it.

    Example: boxwing sentinel-3 calibrate --history docs/examples/sentinel-3a-pulses.csv
    """
    return calibrate(mission, history)


def _predict(
    mission: Mission,
    pulses: Annotated[
        str,
        typer.Option(
            metavar="A,B,C,D",
            help="The planned pulses of the four thrusters, before any calibration.",
        ),
    ],
    history: Annotated[Path | None, _HISTORY] = None,
    com_y_mm: Annotated[float | None, _displacement("Y")] = None,
    com_z_mm: Annotated[float | None, _displacement("Z")] = None,
    wing_angle: Annotated[
        float | None,
        typer.Option(
            metavar="DEG",
            help="The solar wing's angle during the burn. The displacement then comes from a "
            "line fitted to the history, instead of its mean.",
        ),
    ] = None,
    flown: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,C,D", help="The pulses that were executed, to compare with the prediction."
        ),
    ] = None,
) -> Report:
    """Predict how a planned out-of-plane burn will be executed.

    It gives the pulses, the duration and the delta-v errors to expect when the centre of mass is
    displaced, and their effect on the orbit.

    Example: boxwing sentinel-3 predict --history docs/examples/sentinel-3a-pulses.csv --pulses
    4702,4812,5082,4972
    """
    angle = None if wing_angle is None else math.radians(wing_angle)
    moved = [0.0, (com_y_mm or 0.0) / 1e3, (com_z_mm or 0.0) / 1e3]
    given = None if com_y_mm is None and com_z_mm is None else moved
    return predict(mission, pulses, history, wing_angle=angle, flown=flown, displacement=given)


@hookimpl
def boxwing_missions() -> list[type[Spacecraft]]:
    return [Sentinel3]


@hookimpl
def boxwing_commands() -> list[Command]:
    return [
        Command("sentinel-3", "plan", _plan, [".csv"]),
        Command("sentinel-3", "calibrate", _calibrate),
        Command("sentinel-3", "predict", _predict),
    ]
