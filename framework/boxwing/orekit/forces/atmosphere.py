"""The Earth's atmosphere, and how far its space weather really goes."""

from boxwing.model.base.data_kinds import SPACE_WEATHER
from boxwing.model.base.data_reading import date_of
from boxwing.model.base.data_use import uses
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.model.data.daily_rows import LONGEST_BRIDGED, described, touches
from boxwing.model.data.radio_bursts import MEAN_DAYS, RadioBurst
from boxwing.model.orbit.bodies import EARTH
from boxwing.model.time.times import Span
from boxwing.orekit.data.space_weather import space_weather, start_of_day
from boxwing.orekit.frames.frames import body_shape
from boxwing.orekit.runtime.context_files import how_to_update
from boxwing.orekit.runtime.data_context import context
from boxwing.orekit.runtime.jvm import Java, orekit

# The models read the indices of the last days, and interpolate toward the next.
_EDGE = 3 * 86_400.0
_AP_SWITCH = 9


def atmosphere(model: str = "nrlmsise00", *, three_hourly_ap: bool = False) -> Java:
    """Build NRLMSISE-00 or DTM2000 on the data context's space weather."""
    kind, scales = orekit(f"models.earth.atmosphere.{model.upper()}"), context().getTimeScales()
    # Each model's own choice of scale, which it would otherwise take from the default context.
    iers_2010 = orekit("utils.IERSConventions").IERS_2010
    scale = scales.getUT1(iers_2010, True) if model == "nrlmsise00" else scales.getUTC()
    sun = context().getCelestialBodies().getSun()
    air = kind(space_weather().indices, sun, body_shape(EARTH), scale)
    return air.withSwitch(_AP_SWITCH, -1) if three_hourly_ap and model == "nrlmsise00" else air


def require_space_weather(span: Span) -> list[str]:
    """Refuse a span that the data does not cover. Return a note if it is only predicted."""
    weather, remedy = space_weather(), f"To update it, {how_to_update(SPACE_WEATHER)}."
    need, usable = f"drag from {span} needs space weather", weather.span.widened(-_EDGE)
    if not usable.covers(span):
        raise BoxwingError(f"{need}, but the data is usable from {usable}. {remedy}")
    if holes := [hole for hole in weather.holes if touches(hole, span.widened(_EDGE))]:
        lack = f"{need}, but the data has no values {described(longest := max(holes, key=len))}."
        if len(longest) > LONGEST_BRIDGED:
            raise BoxwingError(f"{lack} {remedy}")
        warn(f"{lack} Those of the day before are used. {remedy}")
    uses(lambda: weather.files)
    if span.stop <= weather.observed_until:
        return []
    return [f"The space weather is only predicted after {weather.observed_until}. {remedy}"]


def burst_notes(span: Span) -> list[str]:
    """Name the replaced values that the drag in a span reads, directly or through their mean."""
    bursts = space_weather().bursts

    def reaches(burst: RadioBurst, days_before: int, days_after: int) -> bool:
        first, last = burst.day - days_before, burst.day + days_after
        return start_of_day(first) < span.stop and span.start < start_of_day(last + 1)

    # NRLMSISE-00 reads the flux of the day before, and DTM2000 interpolates toward the next day's.
    daily = [burst for burst in bursts if reaches(burst, 1, 1)]
    half = MEAN_DAYS // 2
    averaged = [burst for burst in bursts if burst not in daily and reaches(burst, half, half)]
    notes = [
        f"The F10.7 of {date_of(burst.day)}, {burst.measured:.1f}, is taken for a solar radio "
        f"burst. The drag uses {burst.replacement:.1f}, from the neighbouring days."
        for burst in daily
    ]
    if averaged:
        days = " and ".join(str(date_of(burst.day)) for burst in averaged)
        noun = "burst" if len(averaged) == 1 else "bursts"
        notes.append(f"The 81-day mean of F10.7 leaves out the solar radio {noun} of {days}.")
    return notes
