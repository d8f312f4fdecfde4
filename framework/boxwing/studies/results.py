"""Save or plot any result from Python."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from boxwing.formats.output import check_output, write_whole
from boxwing.formats.text import PathLike
from boxwing.host.maneuvers import Maneuvers
from boxwing.host.report import Report
from boxwing.model.attitude import Attitude
from boxwing.model.errors import BoxwingError
from boxwing.model.mass_history import MassHistory
from boxwing.model.mass_properties import MassProperties
from boxwing.studies.attitude_report import attitude_report
from boxwing.studies.figures import PLOT_EXTENSIONS, figure_of, save_figure
from boxwing.studies.maneuver_report import maneuver_report
from boxwing.studies.mass_report import history_report, mass_report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Result = Attitude | MassProperties | MassHistory | Maneuvers | Report


def write(result: Result, path: PathLike) -> None:
    """Write a result whole or not at all. The extension chooses the format, as with `-o`."""
    writers = _report(result).writers
    write_whole({path: writers[check_output(path, writers)]})


def plot(result: Result, path: PathLike | None = None) -> Figure:
    """The Matplotlib figure that `--plot` draws, also saved if given a .png, .pdf or .svg path."""
    figure = figure_of(_report(result))
    if path is not None:
        check_output(path, PLOT_EXTENSIONS)
        write_whole({path: partial(save_figure, figure)})
    return figure


def _report(result: Result) -> Report:
    if isinstance(result, Attitude):
        return attitude_report(result)
    if isinstance(result, MassProperties):
        return mass_report(result)
    if isinstance(result, MassHistory):
        return history_report(result)
    if isinstance(result, Maneuvers):
        return maneuver_report(result)
    if isinstance(result, Report):
        return result
    raise BoxwingError(f"a {type(result).__name__} is not a result that Boxwing writes or plots.")
