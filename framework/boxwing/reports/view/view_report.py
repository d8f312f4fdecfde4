"""A view as tables, a picture and a page."""

from functools import partial

import numpy as np

from boxwing.host.report import Listing, Report
from boxwing.model.base.vectors import Floats
from boxwing.model.orbit.states import LOCAL_AXES
from boxwing.model.view.view import View
from boxwing.reports.attitude_report import overview
from boxwing.reports.view.page import write_page
from boxwing.reports.view.still import draw_still
from boxwing.reports.words import in_words


def view_report(view: View) -> Report:
    """The span, and what the picture shows at its first instant."""
    data, listings = overview(view.attitude, "view")
    axes = dict(zip("xyz", view._axes_in_orbital[0], strict=True))
    directions = {name: own[0] for name, own in view.directions.items()}
    centre = None if view.centre_of_mass is None else view.centre_of_mass[0]
    places = {**({} if centre is None else {"Centre of mass": centre}), **view.points}
    data |= {
        "frame": view.attitude.frame,
        "quaternion": view.attitude.quaternions[0],
        "body_axes_rtn": axes,
        "directions": directions,
        "com_m": centre,
        "points": [{"name": name, "position_m": own} for name, own in view.points.items()],
        "box_m": np.ptp(view._box, axis=0),
    }
    listings[1:1] = [
        Listing(
            "Body axes at the start, in the orbital frame",
            ("", *map(in_words, LOCAL_AXES)),
            [_row(f"+{name.upper()}", own) for name, own in axes.items()],
        ),
        Listing(
            "Directions at the start, in body axes",
            ("", "X", "Y", "Z"),
            [_row(in_words(name), own) for name, own in directions.items()],
        ),
        *[
            Listing(
                "Positions at the start, in body axes",
                ("", "X (m)", "Y (m)", "Z (m)"),
                [_row(name, own) for name, own in places.items()],
            )
        ]
        * bool(places),
    ]
    writers = {".html": partial(write_page, view)}
    return Report(data, listings, view.notes, view.assumed, partial(draw_still, view), writers)


def _row(name: str, vector: Floats) -> list[str]:
    return [name, *(f"{part:z.4f}" for part in vector)]
