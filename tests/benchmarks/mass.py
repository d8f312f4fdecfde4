"""Mass properties."""

import boxwing
from tests.benchmarks.measure import at_most, best_seconds


def year():
    swot, span = boxwing.mission("swot", propellant_kg=300), {"duration": "365d", "step": 60}
    orbit = swot.reference_orbit()
    mass, attitude = best_seconds(
        lambda: swot.mass_properties(orbit, **span), lambda: swot.attitude(orbit, **span), rounds=3
    )
    yield at_most("A year of SWOT mass at 60 s, against its attitude", mass, attitude, 2)
