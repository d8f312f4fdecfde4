"""Orekit's estimators on a configured chain: Doppler, GNSS phase, two satellites, and two traps."""

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingWarning, Burn
from tests.support import orekit
from tests.support.measurements import station_near, transmitter
from tests.support.orekit import ok

LIGHT, WAVE = 299_792_458.0, 0.19
FLIP_ARC, EPOCH = boxwing.Instant.parse("2023-08-27T15:00:00"), boxwing.Instant.parse("2024-03-01")
BARE = {"drag": False, "radiation": False, "albedo": False}
# SWOT's GNSS antenna is not published. This one is made up for the test.
SWOT = boxwing.mission("swot", **{"points.gnss_m": [0.9, -0.4, -1.7]})


@pytest.fixture(scope="module")
def truth():
    """The true orbit across a flip, from the exact sums."""
    first = orekit.cartesian_orbit(SWOT.reference_orbit(), FLIP_ARC)
    chain = orekit.numerical(first, [orekit.gravity(4)], accuracy=1e-8, step=60.0)
    SWOT.configure(chain, duration="2h")
    attitude = SWOT.attitude(chain, duration="2h")
    assert [switch.setting for switch in attitude.switches] == ["direction"]
    return attitude.orbit


def antenna(orbit, point, instant):
    motion = SWOT.mass_properties(orbit, times=[instant]).trajectory(point)
    return motion.position[0], motion.velocity[0]


def doppler(orbit, number, instant):
    """A one-way range rate, by iterating on the light time."""
    state = ok.SpacecraftState(orekit.cartesian_orbit(orbit, instant))
    station, date = (
        station_near(state, 8 * np.cos(2.4 * number), 8 * np.sin(2.4 * number)),
        state.getDate(),
    )
    ground, delay = station.getBaseFrame().getPVCoordinates(date, orekit.gcrf()), 0.0
    for _ in range(3):
        position, velocity = antenna(orbit, "doris_iono_free", instant + -delay)
        path = position - orekit.vector(ground.getPosition())
        delay = np.linalg.norm(path) / LIGHT
    rate = (velocity - orekit.vector(ground.getVelocity())) @ path / np.linalg.norm(path)
    return ok.RangeRate(station, date, rate, 1e-4, 1.0, False, ok.ObservableSatellite(0))


def phase(orbit, number, instant):
    """With an ambiguity of zero, and perfect clocks."""
    date, (position, _) = orekit.date(instant), antenna(orbit, "gnss", instant)
    gnss, delay = transmitter(date, number), 0.0
    for _ in range(4):
        delay = (
            np.linalg.norm(position - orekit.vector(gnss.shiftedBy(-delay).getPosition())) / LIGHT
        )
    clock, satellite = ok.QuadraticClockModel(date, 0.0, 0.0, 0.0), ok.ObservableSatellite(0)
    return ok.OneWayGNSSPhase(
        gnss,
        f"G{number}",
        clock,
        date,
        delay * LIGHT / WAVE,
        WAVE,
        0.01,
        1.0,
        satellite,
        ok.AmbiguityCache(),
    )


@pytest.mark.parametrize(("simulate", "point"), [(doppler, "doris_iono_free"), (phase, "gnss")])
def test_the_true_orbit_across_a_flip_and_a_wrong_one_without_the_lever_arm(truth, simulate, point):
    """None is within a minute of the flip, whose time the first guess moves by ten seconds."""
    measurements = [simulate(truth, n, FLIP_ARC + s) for n, s in enumerate(range(300, 7100, 240))]
    first = orekit.cartesian_orbit(truth, FLIP_ARC).getPVCoordinates()
    guess = ok.PVCoordinates(
        first.getPosition().add(ok.Vector3D(20.0, -10.0, 15.0)), first.getVelocity()
    )
    misses = []
    for referred in (False, True):
        builder = orekit.builder_of(
            ok.CartesianOrbit(guess, orekit.gcrf(), orekit.date(FLIP_ARC), orekit.MU),
            [orekit.gravity(4)],
        )
        swot = SWOT.configure(builder, duration="2h", tabled=True)
        if referred:
            swot.refer_to(point, measurements)
        orekit.estimate(builder, measurements)
        found = SWOT.attitude(builder.buildPropagator(), duration="2h", step=600)
        apart = found.orbit.states(found.times).position - truth.states(found.times).position
        misses.append(np.linalg.norm(apart, axis=1).max())
    assert misses[0] > 0.1
    assert misses[1] < 2e-3


def two_satellites(prefixes, together=True):
    """The drag scales that least squares finds, where the true ones are 1.5 and 0.7."""
    chains = []
    for index, (unit, scale, prefix) in enumerate(
        zip(("s3a", "s3b"), (1.5, 0.7), prefixes, strict=True)
    ):
        mission = boxwing.mission(unit)
        first = orekit.cartesian_orbit(mission.reference_orbit(), EPOCH)
        true, builder = orekit.numerical(first, accuracy=1e-7), orekit.builder_of(first)
        options = {"duration": "70min", "tabled": True, "radiation": False, "albedo": False}
        mission.configure(true, **options).parameter("drag scale").setValue(scale)
        driver = mission.configure(builder, prefix=prefix, **options).parameter("drag scale")
        driver.setSelected(True)
        satellite = ok.ObservableSatellite(index * together)
        dates = [orekit.date(EPOCH + second) for second in range(300, 4000, 400)]
        seen = [
            ok.Position(d, true.propagate(d).getPosition(), 1e-3, 1.0, satellite) for d in dates
        ]
        chains.append((builder, driver, seen))
    for group in [chains] if together else [[own] for own in chains]:
        orekit.estimate(
            [builder for builder, _, _ in group], [m for _, _, seen in group for m in seen]
        )
    return {
        str(driver.getName()) + "'" * i: driver.getValue()
        for i, (_, driver, _) in enumerate(chains)
    }


def test_two_satellites_in_one_estimator_each_get_their_own_drag_scale():
    expected = {"s3a drag scale": 1.5, "s3b drag scale'": 0.7}
    assert two_satellites(("s3a ", "s3b ")) == pytest.approx(expected, rel=0.01)


def test_without_a_prefix_they_get_a_warning_but_only_in_one_estimator():
    with pytest.warns(
        BoxwingWarning, match="2 spacecraft share the estimated parameter 'drag scale'.*prefix"
    ):
        two_satellites(("", ""))
    assert list(two_satellites(("", ""), together=False).values()) == pytest.approx(
        [1.5, 0.7], rel=0.01
    )


def test_a_prefix_names_the_burns_too():
    chain = orekit.numerical(orekit.keplerian_orbit())
    burn, s3a = Burn(EPOCH + 600.0, (0, 0.01, 0), name="raise"), boxwing.mission("s3a")
    ours = s3a.configure(chain, maneuvers=burn, prefix="s3a ", **BARE)
    assert ours.parameter("raise thrust").getName() == "s3a raise thrust"
    with pytest.raises(boxwing.BoxwingError, match="would be applied twice"):
        s3a.configure(chain, maneuvers=burn, **BARE)


@pytest.mark.parametrize("sense", [1.0, -1.0])
def test_an_impulse_that_a_late_start_skips_gets_a_warning(sense):
    chain = orekit.numerical(orekit.keplerian_orbit())
    burn = Burn(EPOCH + 600.0 * sense, (0, 0, 2.1), duration=0.0, name="tilt")
    boxwing.mission("s3a").configure(chain, maneuvers=burn, **BARE)
    first, dates = (
        chain.getInitialState(),
        [orekit.date(EPOCH + s * sense) for s in (900.0, 1200.0, 1500.0)],
    )
    for _ in range(2):
        with pytest.warns(BoxwingWarning, match="impulse 'tilt' of .* is skipped"):
            assert chain.propagate(*dates[:2]).getMass() == first.getMass()
        chain.resetInitialState(first)
        chain.propagate(dates[0])
        assert chain.propagate(*dates[1:]).getMass() != first.getMass()
        chain.resetInitialState(first)


@pytest.mark.parametrize("duration", [0.0, 400.0])
def test_the_unscented_filter_gets_a_warning_and_the_extended_one_spends_the_propellant_once(
    duration,
):
    s3a, first = boxwing.mission("s3a"), orekit.keplerian_orbit()
    burn, true = (
        Burn(EPOCH + 600.0, (0, 0, 1.5), duration=duration, name="tilt"),
        orekit.numerical(first),
    )
    s3a.configure(true, duration="20min", maneuvers=burn, **BARE)
    seen = orekit.positions_of(true, [310, 550, 1000])

    def filtered(kind):
        builder = orekit.builder_of(first)
        s3a.configure(builder, duration="20min", maneuvers=burn, **BARE)
        noise = ok.ConstantProcessNoise(
            ok.MatrixUtils.createRealDiagonalMatrix([1.0] * 3 + [1e-6] * 3)
        )
        kind.addPropagationConfiguration(builder, noise).build().processMeasurements(
            ok.ArrayList(seen)
        )
        return builder.getMass()

    assert filtered(ok.KalmanEstimatorBuilder()) == pytest.approx(true.getInitialState().getMass())
    unscented = ok.UnscentedKalmanEstimatorBuilder().unscentedTransformProvider(
        ok.MerweUnscentedTransform(6)
    )
    with pytest.warns(BoxwingWarning, match="propellant of the burn 'tilt' is spent again"):
        assert filtered(unscented) < true.getInitialState().getMass() - 5.0
