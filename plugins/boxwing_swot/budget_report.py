"""`budget`: the error budgets as tables and a plot."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from boxwing import Mission
from boxwing.plugin import Floats, Listing, Report, build
from boxwing_swot.error_budget import Budget
from boxwing_swot.spacecraft import Swot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_AXES = ("X", "Y", "Z")
_TITLES = {
    "satellite": "Satellite's centre of mass, mm (Figure 22)",
    "propellant": "Propellant's centre of mass, mm (Figure 14)",
    "wings": "From the wings, mm (Figure 19)",
    "loads": "Loads on the propellant, m/s2 (Figure 15)",
}
_NOTE = (
    "Figure 22 already counts the propellant and the wings, but its other contributors are not "
    "published: editing Figure 14 or 19 does not change it."
)


def budget(mission: Mission) -> Report:
    """Compute the error budget of SWOT's centre of mass.

    The result lists what the propellant and the solar wings contribute, in millimetres, and checks
    the totals against their allocations.

    Example: `boxwing swot budget --plot budget.png`
    """
    found, assumed = build(mission, Swot.budget)
    verdicts = {name: bool((errors <= limit).all()) for name, errors, limit in found.held}
    at_satellite = found.propellant_total * found.propellant_share
    data = {
        "total_mm": found.total.round(12),
        "satellite_mm": found.satellite,
        "allocations_mm": found.allocations,
        "within_allocation": verdicts,
        "propellant_contributors_mm": found.propellant,
        "propellant_mm": found.propellant_total,
        "propellant_at_satellite_mm": at_satellite,
        "wing_contributors_mm": found.wings,
        "wings_mm": found.wings_total,
        "loads_m_s2": found.loads,
        "laplace_m_s2": found.laplace,
    }
    held = [
        [*_row(name, errors), f"{limit:g}", "met" if verdicts[name] else "EXCEEDED"]
        for name, errors, limit in found.held
    ]
    count = len(found.satellite)
    shares = [[f"{row[0]} alone", *row[1:]] for row in held[count:]]
    total = [*_row("total (linear sum)", found.total), "", ""]
    propellant = {**found.propellant, "root sum of squares": found.propellant_total}
    loads = [
        [name.replace("_", " "), f"{load:.2g}", f"{float(f'{load / found.laplace:.2g}'):g}"]
        for name, load in {**found.loads, "Laplace pressure": found.laplace}.items()
    ]
    in_mm = [f"Body {axis} (mm)" for axis in _AXES]
    listings = [
        Listing(
            _TITLES["satellite"],
            ("", *in_mm, "Allocation (mm)", ""),
            [*held[:count], total, *shares],
        ),
        Listing(
            _TITLES["propellant"],
            ("", *in_mm),
            _rows({**propellant, "at the satellite": at_satellite}),
        ),
        Listing(
            _TITLES["wings"],
            ("", "On any axis (mm)"),
            _rows({**found.wings, "root sum of squares": found.wings_total}),
        ),
        Listing(_TITLES["loads"], ("", "Acceleration (m/s²)", "Ratio to the Laplace load"), loads),
    ]
    return Report(data, listings, [_NOTE], assumed, partial(_draw, found))


def _row(name: str, errors: Floats) -> list[str]:
    return [name.replace("_", " "), *(f"{error:.2f}" for error in np.atleast_1d(errors))]


def _rows(contributors: Mapping[str, Floats]) -> list[list[str]]:
    return [_row(name, errors) for name, errors in contributors.items()]


def _draw(found: Budget, figure: Figure) -> None:
    panels = dict(zip(_TITLES, figure.subplots(2, 2).ravel(), strict=True))
    _bars(panels["satellite"], {**found.satellite, "total": found.total})
    rows = np.arange(len(found.satellite))
    limits = [found.allocations[name] for name in found.satellite]
    panels["satellite"].vlines(limits, rows - 0.45, rows + 0.45, "tab:red", label="allocation")
    _bars(panels["propellant"], {**found.propellant, "total": found.propellant_total})
    _bars(panels["wings"], {**found.wings, "total": found.wings_total})
    _bars(panels["loads"], {name: np.array(load) for name, load in found.loads.items()})
    panels["loads"].axvline(found.laplace, color="tab:red", label="Laplace pressure")
    panels["loads"].set_xscale("log")
    for name, axes in panels.items():
        axes.set_title(_TITLES[name], fontsize=10)
        axes.grid(axis="y", visible=False)
        if name != "wings":
            axes.legend(fontsize=8, loc="best" if name == "loads" else "center right")
    figure.suptitle("SWOT centre-of-mass error budget, after Dufour et al.")


def _bars(axes: Axes, contributors: Mapping[str, Floats]) -> None:
    table = np.array(list(contributors.values())).reshape(len(contributors), -1)
    rows, count = np.arange(len(table)), table.shape[1]
    for index, column in enumerate(table.T):
        label, colour = (_AXES[index], None) if count > 1 else (None, "0.5")
        axes.barh(
            rows + (index - (count - 1) / 2) * 0.8 / count,
            column,
            0.8 / count,
            label=label,
            color=colour,
        )
    axes.set_yticks(rows, [name.replace("_", " ") for name in contributors])
    axes.invert_yaxis()
