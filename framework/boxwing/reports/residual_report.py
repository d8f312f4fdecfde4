"""The residuals of any sets of observations, as a table and a plot against time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from boxwing.host.report import Listing
from boxwing.model.estimation.residuals import Residuals
from boxwing.model.maneuvers.burns import Burn
from boxwing.model.time.times import Times, whole_minutes
from boxwing.reports.plots.figures import LEGEND_ABOVE, mark_outliers, residual_unit
from boxwing.reports.plots.time_axis import TimeAxis
from boxwing.reports.propagation_report import mark_burns
from boxwing.reports.words import in_figures

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure


def residual_data(sets: Mapping[str, Residuals]) -> dict[str, Any]:
    """Return each set's counts and RMS, for JSON."""
    return {
        name: {
            "count": int((~found.left_out).sum()),
            "edited": int((found.edited & ~found.left_out).sum()),
            "left_out": int(found.left_out.sum()),
            "rms": found.rms,
            "unit": found.unit,
        }
        for name, found in sets.items()
    }


def residual_listing(sets: Mapping[str, Residuals]) -> Listing:
    """List each set's counts and RMS, and then those of any that were not fitted."""
    rows = [
        [name, f"{row['count']:,}", f"{row['edited']:,}", in_figures(row["rms"], 3), row["unit"]]
        for name, row in residual_data(sets).items()
    ]
    for name, found in sets.items():
        if (kept := found.left_out & ~found.edited).any():
            counts = (f"{int(x.sum()):,}" for x in (found.left_out, found.left_out & ~kept))
            rms = float(np.sqrt(np.mean(found.residuals[kept] ** 2)))
            rows.append([f"{name}, not fitted", *counts, in_figures(rms, 3), found.unit])
    return Listing("Residuals", ("Observations", "Count", "Edited", "RMS", "Unit"), rows)


def draw_sets(
    sets: Mapping[str, Residuals], burns: Sequence[Burn], figure: Figure | SubFigure
) -> None:
    """Draw each set's residuals against time in a panel of its own, with the outliers marked."""
    panels = list(figure.subplots(len(sets), sharex=True, squeeze=False)[:, 0])
    instants = np.concatenate([found.times.tai_ns for found in sets.values()])
    time = TimeAxis(whole_minutes(Times(instants).span))
    mark_burns(panels, time, burns)
    for axes, (name, found) in zip(panels, sets.items(), strict=True):
        _draw_set(axes, time, name, found)
    time.label(panels[-1])
    figure.align_ylabels()


def _draw_set(axes: Axes, time: TimeAxis, name: str, found: Residuals) -> None:
    unit, scale = residual_unit(found.rms) if found.unit == "m" else (found.unit, 1.0)
    places, values = time._places(found.times), found.residuals * scale
    size = float(np.clip(150.0 / np.sqrt(len(values)), 1.0, 4.0))
    for label, rows in (("fit", ~found.left_out), ("not fitted", found.left_out)):
        if (rows := rows & ~found.edited).any():
            axes.plot(places[rows], values[rows], ".", ms=size, label=label, rasterized=True)
    axes.axhline(0.0, color="0.3", linewidth=0.8)
    mark_outliers(axes, places[found.edited], values[found.edited])
    label = f"{name[:1].upper()}{name[1:]} ({unit})\nRMS {in_figures(found.rms * scale, 3)}"
    axes.set_ylabel(label)
    if len(axes.get_legend_handles_labels()[0]) > 1:
        axes.legend(**LEGEND_ABOVE)
