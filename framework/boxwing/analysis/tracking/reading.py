"""From files of ranges and of stations to the normal points of a span."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from boxwing.analysis.base.resolved_mission import ResolvedMission
from boxwing.analysis.tracking.passes import named, of_mission, read_passes
from boxwing.analysis.tracking.station_files import POSITIONS, station_catalogue
from boxwing.analysis.tracking.station_review import review_stations, station_label
from boxwing.formats.base.text import PathLike, paths_in
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.model.orbit.bodies import EARTH
from boxwing.model.time.times import ALWAYS, Span, Times
from boxwing.model.tracking.normal_points import NormalPoints, Pass
from boxwing.model.tracking.repeats import without_repeats
from boxwing.model.tracking.stations import Site
from boxwing.orekit.data.earth_orientation import MissingEop, require_earth_orientation

Paths = PathLike | Iterable[PathLike]


def ranges_span(mission: ResolvedMission, ranges: Paths) -> Span:
    """From the satellite's first normal point to its last. It needs no station, nor Java."""
    paths = paths_in([ranges], "ranges")
    return span_of(of_mission(read_passes(paths), mission, named(paths)))


def load_ranges(
    mission: ResolvedMission,
    ranges: Paths,
    stations: Paths | None,
    span: Span | None,
    missing_eop: MissingEop = "error",
) -> NormalPoints:
    """The mission's normal points within a span, each with its station's site."""
    paths = paths_in([ranges], "ranges")
    return normal_points(mission, read_passes(paths), named(paths), stations, span, missing_eop)


def normal_points(
    mission: ResolvedMission | None,
    passes: Sequence[Pass],
    files: str,
    stations: Paths | None,
    span: Span | None,
    missing_eop: MissingEop,
) -> NormalPoints:
    """The same, from passes that were read from `files`."""
    if mission is not None and mission.kind.body != EARTH:
        raise BoxwingError(
            f"{mission.satellite} orbits {mission.kind.body.name}, so it has no laser ranges."
        )
    ours = of_mission(passes, mission, files)
    # Repeats go first, so that a span's end cannot part two releases of a pass.
    once = _within(without_repeats(ours), span)
    if not once:
        raise BoxwingError(
            f"{files}: there are no ranges from {span}. They run from {span_of(ours)}. "
            "Choose a span within that."
        )
    catalogue = station_catalogue(paths_in([stations], "stations") if stations else [])
    sites, skipped = {}, defaultdict(list)
    for own in sorted(once, key=lambda own: (own.times.span.start, own.station)):
        site = catalogue.site(own.station, own.station_name, own.occupancy, own.times[0])
        if own.fault or site is None:
            skipped[own.fault or _unknown(own)].append(own)
        else:
            sites[own] = site
    _report_skipped(skipped, usable=bool(sites))
    notes = _notes(_count(_within(passes, span)), _count(_within(ours, span)), once, sites)
    notes += review_stations(catalogue, sites)
    notes += require_earth_orientation(span_of(sites).widened(1.0), missing_eop)
    return _joined(sites, {cause: _count(own) for cause, own in skipped.items()}, notes)


def span_of(passes: Iterable[Pass]) -> Span:
    """From their first point to their last."""
    return Times(np.concatenate([own.times.tai_ns for own in passes])).span


def _within(passes: Iterable[Pass], span: Span | None) -> list[Pass]:
    cut = ((own, (span or ALWAYS)._holds(own.times)) for own in passes)
    return [own if rows.all() else own.only(rows) for own, rows in cut if rows.any()]


def _count(passes: Iterable[Pass]) -> int:
    return sum(len(own.times) for own in passes)


def _counted(passes: Sequence[Pass]) -> str:
    points = _count(passes)
    return f"{points} point{'s' * (points > 1)} in {len(passes)} pass{'es' * (len(passes) > 1)}"


def _unknown(own: Pass) -> str:
    return f"no file gives the position of station {station_label(own.station, own.station_name)}"


def _report_skipped(skipped: Mapping[str, Sequence[Pass]], *, usable: bool) -> None:
    messages = [
        f"{passes[0].place}: {cause}. Skipped for that reason: {_counted(passes)}."
        + ("" if passes[0].fault else f" Get the latest issue of {POSITIONS}.")
        for cause, passes in skipped.items()
    ]
    if not usable:
        raise BoxwingError(f"no pass can be used. {' '.join(messages[:3])}")
    for message in messages:
        warn(message)


def _notes(read: int, ours: int, once: Sequence[Pass], used: Iterable[Pass]) -> list[str]:
    notes = [f"Points of other satellites were left out: {read - ours}."] * (read > ours)
    if repeated := ours - _count(once):
        notes.append(f"Points that were repeated or released again were left out: {repeated}.")
    remarks = defaultdict(list)
    for own in used:
        for remark in own.remarks:
            remarks[remark].append(own)
        if not own.refracted:
            remarks["the station has already corrected for the troposphere"].append(own)
        if not own.to_reflector:
            remarks["the station has already reduced the range to the centre of mass"].append(own)
    return notes + [f"For {_counted(own)}, {remark}." for remark, own in remarks.items()]


def _joined(sites: Mapping[Pass, Site], skipped: dict[str, int], notes: list[str]) -> NormalPoints:
    passes, distinct = list(sites), tuple(dict.fromkeys(sites.values()))
    instants = np.concatenate([own.times.tai_ns for own in passes])
    order = np.argsort(instants, kind="stable")
    numbers = np.repeat(np.arange(len(passes)), [len(own.times) for own in passes])[order]
    return NormalPoints(
        times=Times(instants[order]),
        stations=np.array([own.station for own in passes])[numbers],
        station_names=dict(sorted({own.station: own.station_name for own in passes}.items())),
        passes=numbers,
        distances=np.concatenate([own.distances for own in passes])[order],
        wavelengths=np.concatenate([own.wavelengths for own in passes])[order],
        weather=np.concatenate([own.weather for own in passes])[order],
        refracted=np.array([own.refracted for own in passes])[numbers],
        to_reflector=np.array([own.to_reflector for own in passes])[numbers],
        sites=distinct,
        site_numbers=np.array([distinct.index(site) for site in sites.values()])[numbers],
        skipped=skipped,
        notes=tuple(notes),
    )
