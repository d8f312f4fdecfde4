"""A year of eclipses, against Orekit's detectors on the same orbit.

Our time includes the making of the orbit. Orekit is given its ephemeris ready made.
"""

import boxwing
from tests.benchmarks.measure import beside, best_seconds, faster
from tests.support.orekit import date, earth, ok

YEAR = 365 * 86_400.0


def year_of_eclipses():
    starts = iter(range(2021, 2026))  # a new year each round, so that nothing is cached
    counts = []

    def ours():
        mission = boxwing.mission("s6")
        found = mission.events(start=f"{next(starts)}-01-01", duration=YEAR)
        counts.append(len(found))

    ephemeris = boxwing.mission("s6").reference_orbit("2021-01-01", duration=YEAR).to_orekit()

    def orekit(check):
        logger, sun = ok.EventsLogger(), ok.CelestialBodyFactory.getSun()
        umbra = ok.EclipseDetector(sun, ok.Constants.SUN_RADIUS, earth()).withMaxCheck(check)
        umbra = umbra.withThreshold(1e-3).withHandler(ok.ContinueOnEvent())
        ephemeris.clearEventsDetectors()
        for detector in (umbra, umbra.withPenumbra()):
            ephemeris.addEventDetector(logger.monitorDetector(detector))
        ephemeris.propagate(date("2021-01-01"), date("2021-01-01").shiftedBy(YEAR))
        entries = sum(not event.isIncreasing() for event in logger.getLoggedEvents())
        first = ephemeris.getInitialState()
        counts.append(entries + sum(own.g(first) < 0.0 for own in (umbra, umbra.withPenumbra())))

    [seconds] = best_seconds(ours, rounds=3)
    [careful] = best_seconds(lambda: orekit(60.0), rounds=1)
    yield faster(f"{counts[0]} eclipse events; Orekit finds {counts[-1]}", seconds, careful, 10)
    [hasty] = best_seconds(lambda: orekit(600.0), rounds=1)
    yield beside(f"The same; at its default check Orekit finds {counts[-1]}", seconds, hasty)
