"""boxwing compare"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.formats.base.output import check_output
from boxwing.host.report import WRITTEN, Report
from boxwing.model.base.errors import BoxwingError
from boxwing.reports.comparison_report import (
    comparison_report,
    found_events_report,
)

_Orbit = Annotated[list[Path], flags.option("--orbit", "FILE", "The real orbit; repeat to join.")]
_Events = Annotated[
    Path | None,
    flags.option("--events", "FILE", "Write the flips, slews, wrong regimes and gaps as a .csv."),
    WRITTEN,
]


@measured_flags
def compare(
    mission: Mission,
    orbit: _Orbit,
    measured: MeasuredFlags = NOTHING_MEASURED,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    maneuvers: flags.ManeuverFile = None,
    missing_eop: flags.MissingEopPolicy = "error",
    events: _Events = None,
) -> Report:
    """Measured attitude against the law. Writes the differences (.csv) or fitted values (.yaml)."""
    if events is not None:
        check_output(events, [".csv"])
    if (samples := measured.read(mission, missing_eop)) is None:
        raise BoxwingError("there is nothing to compare. Give --measured.")
    path = flags.load_orbit(mission, orbit, missing_eop)
    result = mission.compare(
        path, samples, start=start, stop=stop, duration=duration, maneuvers=maneuvers
    )
    more = found_events_report(result.events).files(events) if events else {}
    return replace(comparison_report(result), other_files=more)
