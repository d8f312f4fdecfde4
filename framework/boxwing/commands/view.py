"""boxwing view"""

from typing import Annotated

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.host.report import Report
from boxwing.reports.view.view_report import view_report

_Step = Annotated[
    str | None,
    flags.option(
        "--step",
        "SECONDS",
        "The step of the page's time slider. Default: about 1/1440 of the span.",
    ),
]


@measured_flags
def view(
    mission: Mission,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: _Step = None,
    maneuvers: flags.ManeuverFile = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """Show the spacecraft in 3D along an orbit.

    The view has the body axes, the solar wings and the reference points. -o writes an interactive
    .html page that needs no network. --plot draws the first instant.

    Example: boxwing view swot --start 2023-08-27 --duration 12h -o view.html
    """
    result = mission.view(
        flags.load_orbit(mission, orbit, missing_eop),
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
    )
    return view_report(result)
