"""boxwing attitude"""

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.measured_flags import NOTHING_MEASURED, MeasuredFlags, measured_flags
from boxwing.studies.attitude_report import ATTITUDE_WRITERS, attitude_report


@measured_flags
def attitude(
    name: flags.MissionName,
    orbit: flags.OrbitFiles = None,
    start: flags.Start = None,
    stop: flags.Stop = None,
    duration: flags.Duration = None,
    step: flags.Step = None,
    maneuvers: flags.ManeuverFile = None,
    measured: MeasuredFlags = NOTHING_MEASURED,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    output: flags.Output = None,
    plot: flags.Plot = None,
    as_json: flags.Json = False,
) -> None:
    """A mission's attitude along an orbit, as .csv, .aem, .xml, .obx, .bc or .EOF."""
    mission = flags.load_mission(name, settings)
    delivery = Delivery(as_json, output, plot)
    delivery.check(ATTITUDE_WRITERS, mission, maneuvers, *(orbit or ()), *measured.files)
    path = flags.load_orbit(mission, orbit, missing_eop)
    result = mission.attitude(
        path,
        start=start,
        stop=stop,
        duration=duration,
        step=step,
        maneuvers=maneuvers,
        measured=measured.read(mission, missing_eop),
    )
    delivery.deliver(attitude_report(result))
