"""boxwing forces"""

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.commands.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.host.report import Report
from boxwing.reports.forces_report import forces_report


@measured_flags
def forces(
    mission: Mission,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: flags.Step = None,
    maneuvers: flags.ManeuverFile = None,
    forces: flags.ForcesFile = None,
    surface: flags.SurfaceKind = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """Show the size of each acceleration along an orbit.

    It uses the same force model as 'boxwing propagate'. -o writes a .csv file with each
    acceleration's size and its radial, along-track and cross-track components.

    Example: boxwing forces sentinel-3 --duration 10min -o forces.csv
    """
    result = mission.forces(
        flags.load_orbit(mission, orbit, missing_eop),
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        forces=forces,
        surface=surface,
        measured=measured.read(mission, missing_eop),
        maneuvers=maneuvers,
        missing_eop=missing_eop,
    )
    return forces_report(result)
