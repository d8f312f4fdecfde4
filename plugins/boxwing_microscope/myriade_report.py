"""`myriade`: the classical plan, a week of daily harmonic commands (section 2.3)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
import typer

from boxwing import BoxwingError, Mission, Orbit
from boxwing.plugin import (
    Listing,
    Report,
    Span,
    SunPointing,
    TimeAxis,
    orbit_and_span,
    quaternions,
)
from boxwing_microscope.frames import FittedFrame, Target, fit_harmonic, true_rol
from boxwing_microscope.planning.command_file import CommandFile, write_commands
from boxwing_microscope.pointing import AXES, GEOCENTRIC
from boxwing_microscope.telecommands import Telecommand

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TargetName = Literal["geocentric", "heliocentric", "inertial"]


def myriade(
    mission: Mission,
    target: Annotated[TargetName, typer.Option(help="The attitude to follow.")] = "geocentric",
    order: Annotated[int, typer.Option(help="The order of the Fourier series: 2 or 3.")] = 3,
    orbit: Orbit | None = None,
    start: str | None = None,
) -> Report:
    """Fit a week of daily attitude commands, as on MYRIADE.

    This is the classical guidance of CNES's MYRIADE satellites. Each of the seven commands gives
    the body rates as a Fourier series of order 2 or 3, fitted to the target attitude. The result
    has each day's pointing error, and can be written as a .yaml command file.

    Example: `boxwing microscope myriade --target geocentric --order 2 -o week.yaml`
    """
    if order not in (2, 3):
        raise BoxwingError(f"the order of a harmonic command is 2 or 3, not {order}.")
    if target not in _TARGETS:
        raise BoxwingError(f"the target is one of {', '.join(_TARGETS)}, not '{target}'.")
    orbit, span = orbit_and_span(mission, orbit, start, duration="7d")
    fits = [
        fit_harmonic(target, _TARGETS[target], orbit, Span(*day), order)
        for day in pairwise(span.every(86_400.0))
    ]
    errors = [np.degrees(np.linalg.norm(list(fit.residuals.values()), axis=0)) for fit in fits]
    days = [
        {
            "start_utc": fit.command.start.iso(),
            "rms_deg": math.sqrt(np.mean(error**2)),
            "largest_deg": error.max(),
        }
        for fit, error in zip(fits, errors, strict=True)
    ]
    largest = max(fit.largest_residual for fit in fits)
    commands = tuple(Telecommand("attitude", "J2000", target, fit.command) for fit in fits)
    title = f"MYRIADE plan: {target}, order {order}, along {orbit.name}"
    rows = [(d["start_utc"], f"{d['rms_deg']:.6f}", f"{d['largest_deg']:.6f}") for d in days]
    file = CommandFile(commands, span, orbit.name, largest, assumed=orbit.assumed)
    return Report(
        {"target": target, "order": order, "largest_deg": math.degrees(largest), "days": days},
        [Listing(title, ("Start (UTC)", "RMS error (deg)", "Largest error (deg)"), rows)],
        assumed=orbit.assumed,
        draw=partial(_draw, fits, span, title),
        writers={".yaml": partial(write_commands, file)},
    )


def _draw(fits: Sequence[FittedFrame], span: Span, title: str, figure: Figure) -> None:
    time, panels = TimeAxis(span), figure.subplots(3, sharex=True)
    for axes, axis in zip(panels, "xyz", strict=True):
        for fit in fits:
            time.line(axes, fit.times, np.degrees(fit.residuals[axis]))
        axes.set_ylabel(f"Error about {axis.upper()} (deg)")
    time.label(panels[-1])
    figure.suptitle(f"{title}\nEach colour is one day's command")


_TARGETS: dict[str, Target] = {
    "geocentric": lambda states: quaternions.multiply(true_rol(states), GEOCENTRIC),
    "heliocentric": lambda states: SunPointing(AXES["X"], AXES["Z"]).rotations(states, {}),
    "inertial": lambda states: np.tile(quaternions.J2000_TO_GCRF, (len(states), 1)),
}
