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

_Orbit = Annotated[
    list[Path],
    flags.option(
        "--orbit",
        "FILE",
        "The orbit on which the attitude was measured. Repeat the flag to join files.",
    ),
]
_Events = Annotated[
    Path | None,
    flags.option(
        "--events",
        "FILE",
        "Write the flips, slews, gaps and unexpected attitude modes to this .csv file.",
    ),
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
    """Compare measured attitude with the mission's nominal law.

    It reports the differences in roll, pitch and yaw, and the flips, slews and gaps that it finds.
    -o writes the differences (.csv), or the mission values that fit the measurements best (.yaml).

    Example: boxwing compare sentinel-6 --orbit orbit.sp3 --measured measured.aem
    """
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
