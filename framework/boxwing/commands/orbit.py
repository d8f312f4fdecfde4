"""boxwing orbit"""

from pathlib import Path
from typing import Annotated

from boxwing.api.mission import Mission
from boxwing.api.orbits import describe_orbit
from boxwing.commands import flags
from boxwing.host.report import Report
from boxwing.reports.orbit_report import orbit_report

Step = Annotated[
    str | None,
    flags.option("--step", "SECONDS", "The time between epochs. Default: the file's own, or 60."),
]
Against = Annotated[
    list[Path] | None,
    flags.option(
        "--against",
        "FILE",
        "Report the radial, along-track and cross-track differences from this orbit. Repeat "
        "the flag to join files.",
    ),
]
Columns = Annotated[
    str | None,
    flags.option(
        "--columns", "LIST", "Add any of latitude, longitude, height and beta to a .csv file."
    ),
]


def orbit(
    mission: Mission,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: Step = None,
    against: Against = None,
    columns: Columns = None,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """The command as a study runs it: on the study's orbit, or its mission's reference orbit."""
    result = describe_orbit(
        flags.load_orbit(mission, orbit, missing_eop) or mission.reference_orbit(),
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        against=against or None,
        columns=columns or (),
        missing_eop=missing_eop,
    )
    return orbit_report(result)
