"""The space weather of the context in use, and how far it really goes."""

from dataclasses import dataclass

from boxwing.model.base.data_kinds import SPACE_WEATHER
from boxwing.model.base.data_reading import FileInUse
from boxwing.model.base.errors import BoxwingError
from boxwing.model.data.daily_rows import holes_in
from boxwing.model.data.radio_bursts import RadioBurst
from boxwing.model.time.time_scales import MJD_OF_FIRST_DAY
from boxwing.model.time.times import Instant, Span
from boxwing.orekit.runtime.context_files import context_files, how_to_update
from boxwing.orekit.runtime.data_context import cached_by_context, context
from boxwing.orekit.runtime.joined_data import load_space_weather, space_weather_rows
from boxwing.orekit.runtime.jvm import Java

_FIRST_UTC_DAY = 41_317


@dataclass(frozen=True)
class SpaceWeather:
    """Orekit's `CssiSpaceWeatherData`, and what it was made from."""

    indices: Java
    span: Span
    observed_until: Instant
    holes: list[range]
    bursts: list[RadioBurst]
    files: list[FileInUse]


@cached_by_context
def space_weather() -> SpaceWeather:
    """Load the newest value of each day from all the context's files."""
    if not (files := context_files(SPACE_WEATHER)):
        raise BoxwingError(
            "drag needs space weather, and there is none. Give an atmosphere of your own, or "
            f"{how_to_update(SPACE_WEATHER)}."
        )
    rows, bursts = space_weather_rows(tuple(files))
    return SpaceWeather(
        load_space_weather(rows, context().getTimeScales().getUTC()),
        Span(start_of_day(min(rows.measured)), start_of_day(rows.last_day)),
        start_of_day(rows.last_measured),
        holes_in(rows.measured),
        bursts,
        rows.files,
    )


def start_of_day(mjd: int) -> Instant:
    """Return a day's midnight in UTC, or the start of 1972 for an earlier day."""
    return Instant.from_reading(max(mjd, _FIRST_UTC_DAY) - MJD_OF_FIRST_DAY, 0, "UTC")
