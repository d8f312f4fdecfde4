"""boxwing propagate"""

from pathlib import Path
from typing import Annotated

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.studies.propagation_report import orbit_extensions, propagation_report

_Initial = Annotated[
    list[Path] | None,
    flags.option(
        "--orbit", "FILE", "An orbit file or an OPM to start from. Default: the reference orbit."
    ),
]


@measured_flags
def propagate(
    name: flags.MissionName,
    orbit: _Initial = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: flags.Step = None,
    forces: flags.ForcesFile = None,
    surface: flags.SurfaceKind = None,
    maneuvers: flags.ManeuverFile = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """An orbit under the full force model, as .oem, .sp3 or .csv."""
    mission = flags.load_mission(name, settings)
    delivery = Delivery(as_json, output, plot)
    delivery.check(
        orbit_extensions(mission.body), mission, maneuvers, *(orbit or ()), *measured.files
    )
    result = mission.propagate(
        orbit[0] if orbit and len(orbit) == 1 else flags.load_orbit(mission, orbit, missing_eop),
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
        forces=forces,
        surface=surface,
        missing_eop=missing_eop,
    )
    delivery.deliver(propagation_report(result))
