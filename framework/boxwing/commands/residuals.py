"""boxwing residuals"""

from pathlib import Path
from typing import Annotated, Any

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.commands.fit_flags import fit_flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.host.report import Report
from boxwing.reports.results import report_of

_OPTIONS = ["ranges", "stations", "reflector", "leave_out", "constrain", "sigma", "edit_above"]
_OPTIONS += ["gnss", "gnss_products", "gnss_step", "gnss_mask"]
_Checked = Annotated[
    list[Path],
    flags.option("--orbit", "FILE", "The orbit to check. Repeat the flag to join files."),
]
_Stop = Annotated[
    str | None,
    flags.option("--stop", "TIME", "The end of the span. Default: the end of the orbit."),
]
_Estimate = Annotated[
    str | None,
    flags.option(
        "--estimate",
        "LIST",
        "The parameters to estimate, separated by commas: bias (a range bias for each "
        "station), reflector and antenna (their offsets in body axes). Default: none.",
    ),
]


@measured_flags
@fit_flags(only=_OPTIONS)
def residuals(
    mission: Mission,
    orbit: _Checked,
    start: flags.Start = None,
    stop: _Stop = None,
    duration: flags.Duration = None,
    maneuvers: flags.ManeuverFile = None,
    estimate: _Estimate = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    missing_eop: flags.MissingEopPolicy = "error",
    **options: Any,
) -> Report:
    """Check an orbit against laser ranges or GNSS data.

    It reports the residuals by station and by pass, or by GNSS satellite, and does not change the
    orbit. -o writes each residual to a .csv file.

    Example: boxwing residuals sentinel-6 --orbit orbit.sp3 --ranges ranges.npt --stations
    positions.snx --stations eccentricities.snx
    """
    result = mission.residuals(
        flags.load_orbit(mission, orbit, missing_eop),
        estimate=estimate or (),
        start=start,
        stop=stop,
        duration=duration,
        maneuvers=maneuvers,
        missing_eop=missing_eop,
        measured=measured.read(mission, missing_eop),
        **options,
    )
    return report_of(result)
