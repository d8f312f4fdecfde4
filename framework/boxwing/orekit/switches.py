"""Tell Orekit's propagators where an attitude provider jumps."""

from collections.abc import Iterable

from boxwing.model.times import Instant
from boxwing.orekit.convert import to_date
from boxwing.orekit.jvm import Java, orekit

# Seconds between checks of a slow quantity. A numerical propagator also checks after each step.
SLOW_CHECK = 3600.0


def date_detectors(instants: Iterable[Instant]) -> list[Java]:
    """One detector for each instant: a shared one would refuse dates less than a second apart."""
    return [orekit("propagation.events.DateDetector")(to_date(at)) for at in sorted(set(instants))]


def announcing(provider: Java, detectors: list[Java]) -> Java:
    """The same provider, restarting the integrator at each detector's events.

    `AttitudesSwitcher` is Orekit's one way to hang detectors on a provider in pure Java, and it
    supplies their Field twins. It is never allowed to switch, so it keeps no history.
    """
    switcher = orekit("attitudes.AttitudesSwitcher")()
    switcher.resetActiveProvider(provider)
    for detector in detectors:
        switcher.addSwitchingCondition(provider, provider, detector, False, False, None)
    return switcher
