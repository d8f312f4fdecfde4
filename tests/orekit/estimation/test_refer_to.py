"""Measurements that refer to a point, against the same with the satellite itself moved there."""

import jpype
import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from tests.support import orekit
from tests.support.measurements import station_near, transmitter
from tests.support.orekit import ok

EPOCH, LIGHT = boxwing.Instant.parse("2024-03-01"), 299_792_458.0
WAVE, CARRIER = 0.19, 2e9
METRE, METRE_A_SECOND, RADIAN = 1e-4, 1e-7, 1e-9
BARE = {"drag": False, "radiation": False, "albedo": False}


class Scene:
    """A satellite, a second one nearby, two stations that see them, and a GNSS satellite."""

    def __init__(self, name, apart=30.0):
        self.mission = boxwing.mission(name)
        reference = self.mission.reference_orbit()
        chain = orekit.numerical(orekit.cartesian_orbit(reference, EPOCH))
        self.spacecraft = self.mission.configure(chain, **BARE)
        self.state = chain.propagate(orekit.date(EPOCH + 900.0))
        self.date = self.state.getDate()
        ahead = self.state.getOrbit().shiftedBy(apart).getPVCoordinates()
        ahead = ok.CartesianOrbit(
            ok.PVCoordinates(ahead.getPosition(), ahead.getVelocity()),
            orekit.gcrf(),
            self.date,
            orekit.MU,
        )
        provider = self.spacecraft.attitude_provider
        self.other = ok.SpacecraftState(
            ahead, provider.getAttitude(ahead, self.date, orekit.gcrf())
        )
        self.stations = [station_near(self.state, *own) for own in ((9, 5), (-6, -8))]
        self.satellites = [ok.ObservableSatellite(index) for index in (0, 1)]
        self.arm = self.mission.mass_properties(reference, times=[EPOCH + 900.0]).lever_arm(
            "doris"
        )[0]

    def moved(self, state, more=(0, 0, 0)):
        point = ok.PVCoordinates(ok.Vector3D(*(self.arm + more)))
        motion = state.toTransform().getInverse().transformPVCoordinates(point)
        return ok.SpacecraftState(ok.CartesianOrbit(motion, orekit.gcrf(), self.date, orekit.MU))

    def measurement(self, kind):
        (one, two), (local, remote), date = self.stations, self.satellites, self.date
        rest, pair, cache = (
            (0.0, 1.0, 1.0, local),
            ([0.0, 0.0], [1.0, 1.0], [1.0, 1.0], local),
            ok.AmbiguityCache(),
        )
        gnss, clock = transmitter(date, 1), ok.QuadraticClockModel(date, 1e-4, 0.0, 0.0)
        zero = ok.Vector3D.ZERO
        return {
            "one-way range": lambda: ok.Range(one, False, date, *rest),
            "two-way range": lambda: ok.Range(one, True, date, *rest),
            "one-way rate": lambda: ok.RangeRate(one, date, 0.0, 1.0, 1.0, False, local),
            "two-way rate": lambda: ok.RangeRate(one, date, 0.0, 1.0, 1.0, True, local),
            "phase": lambda: ok.Phase(one, date, 0.0, WAVE, 1.0, 1.0, local, cache),
            "GNSS range": lambda: ok.OneWayGNSSRange(gnss, clock, date, *rest),
            "GNSS rate": lambda: ok.OneWayGNSSRangeRate(gnss, clock, date, *rest),
            "GNSS phase": lambda: ok.OneWayGNSSPhase(
                gnss, "G01", clock, date, 0.0, WAVE, 1.0, 1.0, local, cache
            ),
            "azimuth": lambda: ok.AngularAzEl(one, date, *pair),
            "right ascension": lambda: ok.AngularRaDec(
                one, ok.FramesFactory.getEME2000(), date, *pair
            ),
            "bistatic range": lambda: ok.BistaticRange(one, two, date, *rest),
            "bistatic rate": lambda: ok.BistaticRangeRate(one, two, date, *rest),
            "turn-around": lambda: ok.TurnAroundRange(one, two, date, *rest),
            "TDOA": lambda: ok.TDOA(one, two, date, *rest),
            "FDOA": lambda: ok.FDOA(one, two, CARRIER, date, *rest),
            "position": lambda: ok.Position(date, zero, 1.0, 1.0, local),
            "one-way link": lambda: ok.InterSatellitesRange(
                local, remote, False, date, 0.0, 1.0, 1.0
            ),
            "two-way link": lambda: ok.InterSatellitesRange(
                local, remote, True, date, 0.0, 1.0, 1.0
            ),
            "link phase": lambda: ok.InterSatellitesPhase(
                local, remote, date, 0.0, WAVE, 1.0, 1.0, cache
            ),
            "link rate": lambda: ok.InterSatellitesOneWayRangeRate(
                local, remote, date, 0.0, 1.0, 1.0
            ),
        }[kind]()


ALONE = {
    **dict.fromkeys(["one-way range", "two-way range", "GNSS range", "position"], METRE),
    **dict.fromkeys(["bistatic range", "turn-around"], METRE),
    **dict.fromkeys(["one-way rate", "two-way rate", "GNSS rate", "bistatic rate"], METRE_A_SECOND),
    **dict.fromkeys(["phase", "GNSS phase"], METRE / WAVE),
    **dict.fromkeys(["azimuth", "right ascension"], RADIAN),
    "TDOA": METRE / LIGHT,
    "FDOA": METRE_A_SECOND * CARRIER / LIGHT,
}
LINKS = {
    "one-way link": METRE,
    "two-way link": METRE,
    "link phase": METRE / WAVE,
    "link rate": METRE_A_SECOND,
}


@pytest.fixture(scope="module", params=["sentinel-6", "swot"])
def scene(request):
    """SWOT's centre of mass moves with its wings, so only Sentinel-6 gets Orekit's modifiers."""
    return Scene(request.param)


def value(measurement, *states):
    """Orekit has one path with derivatives and one without."""
    plain = measurement.estimateWithoutDerivatives(0, 0, list(states)).getEstimatedValue()
    derived = measurement.estimate(0, 0, list(states)).getEstimatedValue()
    return np.array([plain, derived])


@pytest.mark.parametrize("kind", ALONE)
def test_each_type_of_one_satellite(scene, kind):
    measurement = scene.measurement(kind)
    expected, unmoved = (value(measurement, own) for own in (scene.moved(scene.state), scene.state))
    scene.spacecraft.refer_to("doris", measurement)
    np.testing.assert_allclose(value(measurement, scene.state), expected, rtol=0, atol=ALONE[kind])
    assert np.abs(expected - unmoved).max() > 100 * ALONE[kind]
    with pytest.raises(BoxwingError, match="already refers to a point"):
        scene.spacecraft.refer_to("doris", [measurement])


@pytest.mark.parametrize("kind", ALONE)
def test_a_state_that_is_no_orbit_gets_the_same_correction(scene, kind):
    measurement, state = scene.measurement(kind), scene.state
    motion = ok.AbsolutePVCoordinates(state.getFrame(), state.getPVCoordinates())
    absolute = ok.SpacecraftState(motion, state.getAttitude())
    expected = value(measurement, scene.moved(state)) - value(measurement, state)
    unmoved = value(measurement, absolute)
    scene.spacecraft.refer_to("doris", measurement)
    correction = value(measurement, absolute) - unmoved
    np.testing.assert_allclose(correction, expected, rtol=0, atol=ALONE[kind])


def test_a_pattern_acts_alike_on_a_state_that_is_no_orbit():
    scene, offset = Scene("sentinel-6"), np.array([0.01, -0.02, 0.09])
    ours, theirs, state = (
        scene.measurement("GNSS range"),
        scene.measurement("GNSS range"),
        scene.state,
    )
    patterns = pattern_of(scene.arm + offset), ok.FrequencyPattern.ZERO_CORRECTION
    aligned = ok.FrameAlignedProvider(orekit.gcrf())
    theirs.addModifier(ok.OnBoardAntennaOneWayGNSSRangeModifier(*patterns, aligned))
    scene.spacecraft.refer_to("doris", ours, pattern=pattern_of(offset))
    motion = ok.AbsolutePVCoordinates(state.getFrame(), state.getPVCoordinates())
    absolute = ok.SpacecraftState(motion, state.getAttitude())
    np.testing.assert_allclose(value(ours, absolute), value(theirs, state), rtol=0, atol=METRE)


@pytest.mark.parametrize("kind", LINKS)
@pytest.mark.parametrize("ends", [(0,), (1,), (0, 1)])
def test_either_end_of_a_link_or_both(scene, kind, ends):
    measurement, states = scene.measurement(kind), [scene.state, scene.other]
    expected = value(
        measurement, *(scene.moved(s) if i in ends else s for i, s in enumerate(states))
    )
    for end in ends:
        scene.spacecraft.refer_to("doris", measurement, satellite=scene.satellites[end])
    np.testing.assert_allclose(value(measurement, *states), expected, rtol=0, atol=LINKS[kind])


def test_both_ends_of_a_close_formation():
    """At 70 m, two lever arms that were each taken alone would be wrong by centimetres."""
    scene = Scene("sentinel-6", apart=0.01)
    link = scene.measurement("two-way link")
    expected = value(link, scene.moved(scene.state), scene.moved(scene.other))
    for end in (0, 1):
        scene.spacecraft.refer_to("doris", link, satellite=end)
    np.testing.assert_allclose(value(link, scene.state, scene.other), expected, rtol=0, atol=METRE)


def test_a_multiplexed_measurement_moves_only_this_satellite(scene):
    theirs = ok.Position(scene.date, ok.Vector3D.ZERO, 1.0, 1.0, scene.satellites[1])
    parts = [scene.measurement("GNSS range"), scene.measurement("two-way link"), theirs]
    whole = ok.MultiplexedMeasurement(ok.ArrayList(parts))
    expected = value(whole, scene.moved(scene.state), scene.other)
    with pytest.raises(BoxwingError, match="involves several satellites.*satellite="):
        scene.spacecraft.refer_to("doris", whole)
    scene.spacecraft.refer_to("doris", ok.ArrayList([whole]), satellite=0)
    np.testing.assert_allclose(value(whole, scene.state, scene.other), expected, rtol=0, atol=METRE)


def pattern_of(offset):
    """With a variation of centimetres, in both the polar angle and the azimuth."""
    variation = {
        "value": lambda polar, azimuth: (
            0.02 * np.cos(2 * polar) + 0.01 * np.sin(polar) * np.sin(azimuth)
        )
    }
    function = jpype.JProxy("org.orekit.gnss.antenna.PhaseCenterVariationFunction", dict=variation)
    return ok.FrequencyPattern(ok.Vector3D(*offset), function)


@pytest.mark.parametrize(
    "kind", ["one-way range", "two-way range", "phase", "GNSS range", "two-way link"]
)
def test_a_pattern_acts_as_in_orekits_own_modifiers(scene, kind):
    ours, theirs, offset = (
        scene.measurement(kind),
        scene.measurement(kind),
        np.array([0.01, -0.02, 0.09]),
    )
    none, whole = ok.FrequencyPattern.ZERO_CORRECTION, pattern_of(scene.arm + offset)
    theirs.addModifier(
        ok.OnBoardAntennaOneWayGNSSRangeModifier(
            whole, none, ok.FrameAlignedProvider(orekit.gcrf())
        )
        if kind == "GNSS range"
        else ok.OnBoardAntennaInterSatellitesRangeModifier(whole, none)
        if kind in LINKS
        else (ok.PhaseCentersPhaseModifier if kind == "phase" else ok.PhaseCentersRangeModifier)(
            none, whole
        )
    )
    scene.spacecraft.refer_to("doris", ours, satellite=0, pattern=pattern_of(offset))
    states = [scene.state, scene.other][: ours.getSatellites().size()]
    np.testing.assert_allclose(
        value(ours, *states), value(theirs, *states), rtol=0, atol=(ALONE | LINKS)[kind]
    )


def test_doppler_feels_the_rate_of_the_phase_centre_variation(scene):
    pattern, rate = pattern_of((0.0, 0.0, 0.0)), scene.measurement("one-way rate")
    without = value(rate, scene.moved(scene.state))
    scene.spacecraft.refer_to("doris", rate, pattern=pattern)

    def variation(seconds):
        state = scene.state.shiftedBy(seconds)
        station = scene.stations[0].getBaseFrame().getPosition(state.getDate(), orekit.gcrf())
        return pattern.getPhaseCenterVariation(state.toTransform().transformPosition(station))

    expected = variation(0.5) - variation(-0.5)
    assert abs(expected) > 1e-5
    np.testing.assert_allclose(
        value(rate, scene.state) - without, expected, rtol=0, atol=METRE_A_SECOND
    )


def test_other_modifiers_run_once_and_stay(scene):
    measurement = scene.measurement("two-way range")
    measurement.addModifier(ok.Bias(["bias"], [3.0], [1.0], [-9.0], [9.0]))
    expected = value(measurement, scene.moved(scene.state))
    scene.spacecraft.refer_to("doris", [measurement, measurement])
    np.testing.assert_allclose(value(measurement, scene.state), expected, rtol=0, atol=METRE)


def test_a_refused_list_is_left_alone(scene):
    good = scene.measurement("GNSS phase")
    for rest, options, message in [
        ([scene.measurement("link rate")], {}, "several satellites"),
        (["ranges.csv"], {}, "only Orekit's measurements"),
        ([], {"satellite": 3}, "no measurement involves"),
        ([], {"satellite": "local"}, "ObservableSatellite or its propagator index"),
        ([], {"pattern": [0, 0, 1]}, "must be a FrequencyPattern"),
    ]:
        with pytest.raises(BoxwingError, match=message):
            scene.spacecraft.refer_to("doris", [good, *rest], **options)
    assert good.getModifiers().isEmpty()
    theirs = ok.Position(scene.date, ok.Vector3D.ZERO, 1.0, 1.0, scene.satellites[1])
    with pytest.warns(BoxwingWarning, match="of 2 satellites"):
        scene.spacecraft.refer_to("doris", [good, theirs])


@pytest.mark.parametrize("name", ["sentinel-6", "swot", "s3a", "s3b"])
def test_the_iono_free_point_is_the_combination_of_the_two_phase_centres(name):
    points, high, low = boxwing.mission(name).points, 2036.25**2, 401.25**2
    expected = (high * points["doris"].position - low * points["doris_400mhz"].position) / (
        high - low
    )
    np.testing.assert_allclose(points["doris_iono_free"].position, expected, rtol=0, atol=1e-12)
    own = boxwing.mission(name, **{"points.doris_iono_free_m": [1, 2, 3]})
    assert own.points["doris_iono_free"].position.tolist() == [1, 2, 3]
