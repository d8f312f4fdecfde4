"""Attitude arrays and providers."""

import sys

import boxwing
from tests.benchmarks.measure import at_most, best_seconds, faster, memory, peak_megabytes
from tests.support import orekit
from tests.support.orekit import ok

START = "2024-03-01T00:00:00"
TEN_DAYS = 864_001
LOOPED = 20_000


def arrays():
    """The loop is timed on its first 20,000 epochs and scaled: its cost for each is constant."""
    mission = boxwing.mission("sentinel-6")
    first = orekit.cartesian_orbit(mission.reference_orbit(), boxwing.Instant.parse(START))
    # The cheapest orbit that Orekit has, so that the loop's time goes to the attitude.
    law, frame, epoch = orekit.yaw_compensation(), orekit.gcrf(), first.getDate()

    def loop():
        for second in range(LOOPED):
            attitude = law.getAttitude(first, epoch.shiftedBy(float(second)), frame)
            q = attitude.getRotation()
            q.getQ0(), q.getQ1(), q.getQ2(), q.getQ3(), attitude.getSpin().toArray()

    def ours():
        return mission.attitude(start=START, duration="10d", step=1).rotations

    seconds, looped = best_seconds(ours, loop, rounds=5)
    yield faster(
        "Ten days at 1 Hz, against YawCompensation in a loop",
        seconds,
        looped * TEN_DAYS / LOOPED,
        50,
    )
    if sys.platform == "linux":
        program = (
            "import boxwing\n"
            "mission = boxwing.mission('sentinel-6')\n"
            f"mission.attitude(start='{START}', duration='10d', step=1).rotations"
        )
        yield memory("The same, whole process", peak_megabytes(program), 1000)


def providers():
    """24 h with 70x70 gravity, the Sun, the Moon, and box-wing drag and radiation."""
    mission = boxwing.mission("sentinel-6")
    orbit = mission.reference_orbit(start=START, duration="24h")
    first = orekit.cartesian_orbit(orbit, orbit.span.start)
    sun = ok.CelestialBodyFactory.getSun()
    weather = ok.CssiSpaceWeatherData(ok.CssiSpaceWeatherData.DEFAULT_SUPPORTED_NAMES)
    forces = [
        orekit.gravity(70),
        ok.ThirdBodyAttraction(sun),
        ok.ThirdBodyAttraction(ok.CelestialBodyFactory.getMoon()),
        ok.DragForce(ok.NRLMSISE00(weather, sun, orekit.earth()), orekit.box_wing()),
        orekit.radiation(),
    ]

    def fly(make_provider):
        stop = first.getDate().shiftedBy(86_400.0)
        return lambda: orekit.numerical(first, forces, make_provider()).propagate(stop)

    baseline, tabled, live = best_seconds(
        fly(lambda: ok.LofOffset(orekit.gcrf(), ok.LOFType.LVLH_CCSDS)),
        fly(lambda: mission.attitude_provider(orbit)),
        fly(mission.attitude_provider),
        rounds=15,
    )
    yield at_most("24 h, provider along the orbit, against LofOffset", tabled, baseline, 1.2)
    yield at_most("24 h, provider with no orbit, against LofOffset", live, baseline, 3)
