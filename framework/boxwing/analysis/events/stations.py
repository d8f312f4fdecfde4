"""Ground stations as users give them, and the passes over them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from boxwing.formats.base.text import number
from boxwing.model.attitude.crossings import Search
from boxwing.model.base.errors import BoxwingError, located, quoted
from boxwing.model.events.search import spans_below
from boxwing.model.events.timeline import TimelineEvent, event_within
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.time.times import Span, Times
from boxwing.orekit.attitude.ground_station import GroundStation

Station = GroundStation | str
Stations = Station | Iterable[Station] | Mapping[str, Station]

_LOWEST, _HIGHEST = -12_000.0, 100_000.0


def named_stations(given: Stations) -> dict[str, GroundStation]:
    """Return the stations by name. A text is `[NAME=]LAT,LON[,HEIGHT]`, in degrees and metres."""
    if isinstance(given, Mapping):
        items = [(str(name), station) for name, station in given.items()]
    else:
        items = [("", station) for station in ([given] if isinstance(given, Station) else given)]
    found: dict[str, GroundStation] = {}
    for name, station in items:
        if isinstance(station, str):
            typed, _, place = station.rpartition("=")
            with located(f"the station {quoted(station)}"):
                name, station = name or typed.strip(), _station_at(place)
        if not isinstance(station, GroundStation):
            raise BoxwingError(
                f"{quoted(station)} is not a station. Give a GroundStation, or a text such as "
                "'43.56,1.48,150' in degrees and metres."
            )
        name = name or f"{math.degrees(station.latitude):g}, {math.degrees(station.longitude):g}"
        if name in found:
            raise BoxwingError(f"two stations are called {quoted(name)}. Give each its own name.")
        found[name] = station
    return found


def passes(
    name: str, station: GroundStation, mask: float, orbit: Orbit, span: Span
) -> Iterator[TimelineEvent]:
    """Yield the spans in which the spacecraft is more than `mask` radians above the horizon.

    The caller has checked the Earth orientation.
    """
    spin = abs(orbit.body.spin_rate)
    spans = spans_below(orbit, span, lambda states: mask - station._elevation(states), spin)
    if not spans:
        return
    search = Search(lambda times: station._elevation(orbit.states(times)), np.empty(0), span)
    starts, stops = np.array([(each.start.tai_ns, each.stop.tai_ns) for each in spans]).T
    tops = search.signal(Times(np.clip(search.summits(starts, stops), starts, stops)))
    for visible, top in zip(spans, tops.tolist(), strict=True):
        yield replace(event_within(span, "pass", name, visible), highest_elevation=top)


def _station_at(place: str) -> GroundStation:
    cells = place.replace("\N{MINUS SIGN}", "-").strip().strip("[]()").split(",")
    if len(cells) not in (2, 3):
        raise BoxwingError("give LAT,LON,HEIGHT in degrees and metres, such as 43.56,1.48,150.")
    names = "the latitude", "the longitude", "the height"
    latitude, longitude, height = map(number, [*cells, "0"], names)
    for name, size, least, most, unit in (
        (names[0], latitude, -90.0, 90.0, "degrees"),
        (names[1], longitude, -360.0, 360.0, "degrees"),
        (names[2], height, _LOWEST, _HIGHEST, "metres"),
    ):
        if not least <= size <= most:
            raise BoxwingError(f"{name} must be from {least:g} to {most:g} {unit}, not {size:g}.")
    return GroundStation(math.radians(latitude), math.radians(longitude), height)
