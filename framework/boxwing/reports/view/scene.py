"""What the still picture and the page share: the layout of the scene, and its colours.

The scene is the orbital frame. Its axes are T, N and R, so nadir is down.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from boxwing.model.attitude.law import Switch
from boxwing.model.base.vectors import Floats, norm
from boxwing.model.view.view import View
from boxwing.reports.words import in_words

BOX, CELLS, BACK = "#c9a227", "#1f3f8f", "#b9bec7"
POINT_COLOURS = ("#d81b9a", "#00a5b5", "#7a3fc4", "#8c564b", "#6b8e23", "#ff7f0e")
EYE = np.array([0.52, -0.74, 0.42])
"""From where the scene is first seen: ahead, to the right of the flight, and above."""

_AXIS_COLOURS = {"+X": "#d62728", "+Y": "#1a9641", "+Z": "#1f6fe0"}
_DIRECTION_COLOURS = {"sun": "#e68a00", "nadir": "#555555", "velocity": "#000000"}


@dataclass(frozen=True, eq=False)
class Arrow:
    """From `tail` to `tip` metres from the centre, along unit vectors in body axes: (n, 3)."""

    label: str
    colour: str
    directions: Floats
    tail: float
    tip: float


@dataclass(frozen=True, eq=False)
class Scene:
    """`turns` takes body coordinates to the scene's, (n, 3, 3), about the `centres`, (n, 3)."""

    turns: Floats
    centres: Floats
    arrows: tuple[Arrow, ...]
    points: Mapping[str, Floats]
    reach: float
    """The distance from the centre within which all of it lies."""


def scene_of(view: View) -> Scene:
    """The arrows of the Sun, nadir and velocity start where the body axes end."""
    count, middle = len(view.times), view._box.mean(axis=0)
    centres = np.tile(middle, (count, 1)) if view.centre_of_mass is None else view.centre_of_mass
    parts = [view._box, *(panel.corners[0] for panel in view._panels), *view.points.values()]
    size = float(norm(np.vstack(parts) - middle).max())
    axis = max(1.05 * size, 1.5 * float(norm(view._box - middle).max()))
    arrows = [
        Arrow(label, colour, np.tile(own, (count, 1)), 0.0, axis)
        for (label, colour), own in zip(_AXIS_COLOURS.items(), np.eye(3), strict=True)
    ]
    arrows += [
        Arrow(in_words(name), colour, view.directions[name], 1.22 * axis, 1.55 * axis)
        for name, colour in _DIRECTION_COLOURS.items()
    ]
    turns = view._axes_in_orbital.transpose(0, 2, 1)[:, [1, 2, 0]]
    return Scene(turns, centres, tuple(arrows), view.points, 1.7 * axis)


def modes_of(view: View) -> list[str]:
    """The settings in force at each instant, as one text."""
    cut = view.attitude.segments
    texts = [
        ", ".join(Switch(s.span.start, *item).label for item in s.mode.items() if item[1] != "none")
        for s in cut
    ]
    starts = [segment.span.start.tai_ns for segment in cut]
    return [texts[row] for row in np.searchsorted(starts, view.times.tai_ns, side="right") - 1]
