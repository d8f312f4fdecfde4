"""boxwing compare"""

from pathlib import Path
from typing import Annotated

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.model.errors import BoxwingError
from boxwing.studies.comparison_report import (
    COMPARISON_EXTENSIONS,
    comparison_report,
    events_report,
)

_Orbit = Annotated[list[Path], flags.option("--orbit", "FILE", "The real orbit; repeat to join.")]
_Events = Annotated[
    Path | None, flags.option("--events", "FILE", "Write the flips, slews and gaps as a .csv.")
]


@measured_flags
def compare(
    name: flags.MissionName,
    orbit: _Orbit,
    measured: MeasuredFlags = NOTHING_MEASURED,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    maneuvers: flags.ManeuverFile = None,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    events: _Events = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """Measured attitude against the law. Writes the differences (.csv) or fitted values (.yaml)."""
    mission = flags.load_mission(name, settings)
    delivery, inputs = Delivery(as_json, output, plot), (maneuvers, *orbit, *measured.files)
    delivery.check(COMPARISON_EXTENSIONS, mission, *inputs)
    Delivery(as_json, events).check([".csv"], mission, *inputs)
    if events and output and events.resolve() == output.resolve():
        raise BoxwingError(f"{events} is named twice. Give --events a file of its own.")
    if (samples := measured.read(mission, missing_eop)) is None:
        raise BoxwingError("there is nothing to compare. Give --measured.")
    path = flags.load_orbit(mission, orbit, missing_eop)
    result = mission.compare(
        path, samples, start=start, stop=stop, duration=duration, maneuvers=maneuvers
    )
    more = events_report(result.events).files(events) if events else {}
    delivery.deliver(comparison_report(result), more)
