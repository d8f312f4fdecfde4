"""`boxwing jason-3 regimes`"""

from boxwing import Mission, Orbit
from boxwing.plugin import Listing, Report, assumed_comments, in_words, write_rows

_HEADER = ("time_utc", "regime", "direction", "duration_s", "sense")


def regimes(
    jason: Mission,
    orbit: Orbit | None = None,
    start: str | None = None,
    stop: str | None = None,
    duration: str | None = None,
) -> Report:
    """List the changes of yaw regime and the yaw flips.

    Written as a .csv file, the list can be edited and given back as the option events.

    Example: boxwing jason-3 regimes --start 2024-03-01 --duration 30d -o events.csv
    """
    attitude = jason.attitude(orbit, start=start, stop=stop, duration=duration, step="1d")
    rows = []
    for segment in attitude.segments:
        mode, switched = segment.mode, {switch.setting for switch in segment.switches}
        changed = [name for name in ("regime", "direction") if name in switched]
        if changed or not rows:
            slew = mode.get(f"{changed[0]} slew") if changed else None
            timing = (f"{getattr(slew, key, None) or ''}" for key in ("duration", "sense"))
            rows.append((segment.span.start.iso(), mode["regime"], mode["direction"], *timing))
    comments = assumed_comments(attitude.assumed)
    return Report(
        data={"events": [dict(zip(_HEADER, row, strict=True)) for row in rows]},
        listings=[Listing(f"Jason-3 along {attitude.orbit.name}", [*map(in_words, _HEADER)], rows)],
        assumed=attitude.assumed,
        writers={".csv": lambda path: write_rows(path, comments, _HEADER, rows)},
    )
