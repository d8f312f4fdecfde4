"""boxwing events"""

import math
from typing import Annotated

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.formats.base.text import number
from boxwing.host.report import Report
from boxwing.model.events.timeline import KINDS
from boxwing.reports.timeline_report import timeline_report

_Stations = Annotated[
    list[str] | None,
    flags.option(
        "--station",
        "LAT,LON,HEIGHT",
        "List the passes over this place: geodetic latitude and east longitude in degrees, and "
        "height in metres. NAME= in front names it. Repeat the flag for more stations.",
    ),
]
_Mask = Annotated[
    str | None,
    flags.option("--mask", "DEGREES", "The elevation above which a pass counts. Default: 0."),
]
_Kinds = Annotated[
    str | None,
    flags.option("--kinds", "LIST", f"List only these kinds of event: {', '.join(KINDS)}."),
]


@measured_flags
def events(
    mission: Mission,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    stations: _Stations = None,
    mask: _Mask = None,
    kinds: _Kinds = None,
    maneuvers: flags.ManeuverFile = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """List eclipses, passes, attitude switches, slews and burns.

    It also lists when the Sun, the Moon or the planet is within a sensor's cone. -o writes a .csv
    file.

    Example: boxwing events swot --start 2024-03-01 --duration 6h --station 43.56,1.48,150 --mask 5
    """
    # In a study, YAML reads [43.56, 1.48, 150] as three items.
    if stations and not any("," in item for item in stations):
        stations = [",".join(stations)]
    result = mission.events(
        flags.load_orbit(mission, orbit, missing_eop),
        start=start,
        stop=stop,
        duration=duration,
        stations=stations or (),
        mask=0.0 if mask is None else math.radians(number(mask, "--mask")),
        kinds=kinds,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
        missing_eop=missing_eop,
    )
    return timeline_report(result)
