"""boxwing check"""

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.host.conformance import kit


def check(
    name: flags.MissionName,
    orbit: flags.OrbitFiles = None,
    settings: flags.Settings = None,
    missing_eop: flags.MissingEopPolicy = "error",
    as_json: flags.Json = False,
) -> None:
    """Run the conformance kit on a mission. Exits with 1 if a check fails."""
    mission = flags.load_mission(name, settings)
    Delivery(as_json).deliver(kit.check(mission, flags.load_orbit(mission, orbit, missing_eop)))
