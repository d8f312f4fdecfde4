"""The plot of an attitude: the document's angles, the radar's geometry and the ground track."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from boxwing import Attitude
from boxwing.plugin import TimeAxis
from boxwing_envision.angles import BODY_ANGLES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_POINTS = 20_000


def draw_attitude(attitude: Attitude, figure: Figure) -> None:
    """Five series against time, beside a map."""
    series = [(f"{name}_rad", f"{name.title()}\n(deg)", np.degrees(1)) for name in BODY_ANGLES]
    series += [("incidence_angle_rad", "Incidence\n(deg)", np.degrees(1))]
    series += [("slant_range_m", "Slant range\n(km)", 1e-3)]
    grid = figure.subplot_mosaic([[name, "map"] for name, _, _ in series], width_ratios=[3, 2])
    time, columns = TimeAxis(attitude.times.span), attitude.columns
    panels = [grid[name] for name, _, _ in series]
    for axes, (name, label, scale) in zip(panels, series, strict=True):
        time.line(
            axes,
            attitude.times,
            (columns[name] * scale).round(9),
            wraps_at=300.0 if "rad" in name else np.inf,
        )
        axes.set_ylabel(label)
        axes.sharex(panels[0])
        axes.tick_params(labelbottom=axes is panels[-1])
    time.mark(panels, attitude.switches)
    time.label(panels[-1])

    rows = slice(None, None, len(attitude) // _MOST_POINTS + 1)
    longitude, latitude = (np.degrees(columns[f"{n}_rad"][rows]) for n in ("longitude", "latitude"))
    hours = attitude.times[rows].seconds_since(attitude.times.span.start) / 3600.0
    dots = grid["map"].scatter(longitude, latitude, 3, hours)
    figure.colorbar(dots, ax=grid["map"], location="bottom", label="Hours", aspect=40)
    grid["map"].set(
        xlim=(0, 360), ylim=(-90, 90), xticks=range(0, 361, 90), yticks=range(-90, 91, 30)
    )
    grid["map"].set(xlabel="East longitude (deg)", ylabel="Latitude (deg)")
    grid["map"].set_title("The boresight's ground track", fontsize=10)
    figure.align_ylabels(panels)
    figure.suptitle(f"EnVision attitude against tcn, along {attitude.orbit.name}")
