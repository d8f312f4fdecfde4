"""boxwing check"""

from boxwing.api.mission import Mission
from boxwing.commands import flags
from boxwing.conformance import kit
from boxwing.host.report import Report


def check(
    mission: Mission,
    orbit: flags.OrbitFiles = None,
    missing_eop: flags.MissingEopPolicy = "error",
) -> Report:
    """Check that a mission's plugin or YAML file is consistent.

    It runs Boxwing's conformance checks, and says what to change for each one that fails. The exit
    status is 1 if a check fails.

    Example: boxwing check docs/examples/inputs/sunny.yaml
    """
    return kit.check(mission, flags.load_orbit(mission, orbit, missing_eop))
