"""Say what the station files lack for the passes in use, and where to get it."""

from collections.abc import Callable, Mapping, Sequence

from boxwing.analysis.tracking.station_files import (
    ECCENTRICITIES,
    HOW_TO_GIVE,
    OCEAN_LOADING,
    POSITIONS,
)
from boxwing.model.base.errors import warn
from boxwing.model.tracking.normal_points import Pass
from boxwing.model.tracking.post_seismic import (
    matching_models,
    mismatch,
    model_source,
    needed_edition,
)
from boxwing.model.tracking.station_catalogue import StationCatalogue, seconds_outside
from boxwing.model.tracking.stations import YEAR, Site

# Plates move by up to a centimetre in this many seconds.
_STILL = 0.15 * YEAR


def review_stations(catalogue: StationCatalogue, sites: Mapping[Pass, Site]) -> list[str]:
    """Warn of what may cost metres or grow with time, and give notes of the rest."""

    def where(lacks: Callable[[Pass, Site], bool]) -> str:
        found = {
            observed.station: observed.station_name
            for observed, site in sites.items()
            if lacks(observed, site)
        }
        return ", ".join(station_label(code, found[code]) for code in sorted(found))

    if stations := where(lambda _, site: site.eccentricity is None):
        warn(
            f"no eccentricity is given for {stations}. A telescope can be metres from its "
            f"station's marker, so the ranges may be metres out. Get {ECCENTRICITIES}, and "
            f"{HOW_TO_GIVE}."
        )
    if stations := where(_has_doubtful_eccentricity):
        warn(
            f"the eccentricities of {stations} are of another date, marker or occupancy than the "
            f"passes, and the nearest are used. Get a newer {ECCENTRICITIES}."
        )
    if stations := where(_has_drifted):
        warn(
            f"the positions of {stations} are of another date and have no velocity, so they may be "
            f"several centimetres out for each year between. Get {POSITIONS}."
        )
    notes = []
    if stations := where(lambda _, site: site.loading is None):
        which = f" for {stations}" if any(file.loadings for file in catalogue.files) else ""
        notes.append(
            f"No ocean loading is given{which}. It moves a station by up to a "
            f"few centimetres. Get {OCEAN_LOADING}."
        )
    return notes + _review_post_seismic(catalogue, list(dict.fromkeys(sites.values())))


def _review_post_seismic(catalogue: StationCatalogue, sites: Sequence[Site]) -> list[str]:
    """Warn of a model that is given but not added, and note one that is missing or inferred."""
    notes, warnings = [], {}
    for site in sites:
        solution, frame = site.solution, site.solution.frame
        if site.relaxations and frame and not frame.is_stated:
            notes.append(
                f"The position of station {site.code} is taken to be that of {frame}, so the "
                "post-seismic model is added. Its file has no OUTPUT line that states its frame."
            )
        if matching_models(solution, catalogue.files):
            continue
        if model := next((file for file in catalogue.files if site.code in file.relaxations), None):
            warnings[site.code] = (
                f"{solution.place}: the post-seismic model of {model.name} is not added to station "
                f"{site.code}. {mismatch(solution, model)}"
            )
        elif edition := needed_edition(solution):
            notes.append(
                f"No post-seismic model of ITRF{edition} is given, so a station that an earthquake "
                f"has moved may be centimetres or decimetres out. Get {model_source(edition)}."
            )
    for message in warnings.values():
        warn(message)
    return list(dict.fromkeys(notes))


def station_label(code: str, name: str) -> str:
    """Return a station's code and name, for a message."""
    return code if name == code else f"{code} ({name})"


def _has_doubtful_eccentricity(observed: Pass, site: Site) -> bool:
    if (eccentricity := site.eccentricity) is None:
        return False
    # A fixed telescope is its own marker, whatever system is built into it.
    other_system = (
        eccentricity.occupancy not in ("", observed.occupancy) and eccentricity.offset.any()
    )
    return bool(
        other_system
        or eccentricity.point != site.solution.point
        or seconds_outside(eccentricity.span, observed.times[0])
    )


def _has_drifted(observed: Pass, site: Site) -> bool:
    return site.solution.velocity is None and abs(observed.times[0] - site.solution.epoch) > _STILL
