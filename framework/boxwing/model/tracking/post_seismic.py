"""Decide which post-seismic model, if any, belongs with a station's position.

Since ITRF2014, a station that an earthquake has moved has a linear solution from which the model
of the same edition was taken out. Any other position already holds that motion.
"""

from collections.abc import Sequence

from boxwing.model.tracking.stations import Solution, StationFile

_FIRST_EDITION = 2014


def needed_edition(solution: Solution) -> int | None:
    """Return the year of the ITRF whose model this solution was made with, or None."""
    frame = solution.frame
    if solution.velocity is None or frame is None or not frame.is_itrf:
        return None
    return frame.year if frame.year >= _FIRST_EDITION else None


def matching_models(solution: Solution, files: Sequence[StationFile]) -> list[StationFile]:
    """Return the files that hold the model with which this solution was made."""
    edition = needed_edition(solution)
    return [file for file in files if file.relaxations and file.model_edition == edition]


def mismatch(solution: Solution, model: StationFile) -> str:
    """Return, as sentences, why the model is not added to the solution and what to do."""
    frame = solution.frame
    if solution.velocity is None:
        return (
            "A position with no velocity, such as a weekly one, already holds the motion up to its "
            "epoch. Leave the model out, or give SLRF2020."
        )
    if frame is None:
        return (
            "The file does not show that it was made with that model. If it was, start the OUTPUT "
            f"line of its FILE/REFERENCE block with its frame, such as ITRF{model.model_edition}."
        )
    if (edition := needed_edition(solution)) is None:
        return f"{frame} was made without that model. Leave the model out, or give SLRF2020."
    return (
        f"{frame} needs the model of ITRF{edition}, and this is that of ITRF{model.model_edition}. "
        f"The position may be decimetres out. Get {model_source(edition)}."
    )


def model_source(edition: int) -> str:
    """Return the name of an edition's model and where to get it, for a message."""
    return f"ITRF{edition}-psd-slr.snx from the ITRF (itrf.ign.fr)"
