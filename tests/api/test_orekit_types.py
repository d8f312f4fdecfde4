"""Other libraries' dates and durations on the way in, and Orekit's ephemeris on the way out."""

import datetime
import warnings
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import boxwing
from boxwing import BoxwingError, Burn, Instant, Times
from tests.support import orekit
from tests.support.orekit import ok

S3A, EPOCH = boxwing.mission("s3a"), Instant.parse("2024-03-01T12:00")


def test_every_kind_of_date_is_the_same_instant():
    date = orekit.date("2024-03-01T12:00:00")
    for given in [
        date,
        ok.FieldAbsoluteDate(ok.Binary64Field.getInstance(), date),
        ok.AbsoluteDate("2024-03-01T12:00:18", ok.TimeScalesFactory.getGPS()),
        *(np.datetime64("2024-03-01T12", unit) for unit in ("h", "m", "s", "ns")),
        pd.Timestamp("2024-03-01T13:00", tz="Europe/Paris"),
    ]:
        assert S3A.attitude(start=given, duration=60).times[0] == EPOCH
        assert S3A.attitude(times=given).times[0] == Burn(given, (0, 1, 0)).time == EPOCH
    assert (
        Instant.parse(date.shiftedBy(1e-9))
        == Instant.parse(pd.Timestamp("2024-03-01T12:00:00.000000001"))
        == EPOCH + 1e-9
    )
    assert Instant.parse(orekit.date("2016-12-31T23:59:60.5")).iso() == "2016-12-31T23:59:60.500"
    index = pd.date_range("2024-03-01T12:00", periods=3, freq="min")
    for many in (
        index,
        index.to_series(),
        index.to_numpy(),
        ok.ArrayList([date.shiftedBy(s) for s in (0.0, 60.0, 120.0)]),
    ):
        assert (
            Times.parse(many)
            == Times.after(date, [0, 60, 120])
            == Times.after(EPOCH, index - index[0])
        )
    for bad in (ok.AbsoluteDate.FUTURE_INFINITY, np.datetime64("NaT", "s"), pd.NaT, 5.0):
        with pytest.raises(BoxwingError):
            S3A.attitude(start=bad)


def test_every_kind_of_duration_keeps_its_unit():
    for given in [
        datetime.timedelta(minutes=90),
        pd.Timedelta("90min"),
        ok.TimeOffset(5400.0),
        *(np.timedelta64(90, "m").astype(f"m8[{unit}]") for unit in ("m", "s", "ms", "ns")),
    ]:
        assert S3A.attitude(start=EPOCH, duration=given, step=given).times == Times.after(
            EPOCH, [0, 5400]
        )
        assert (EPOCH + given, Burn(EPOCH, (0, 1, 0), duration=given).duration) == (
            EPOCH + 5400.0,
            5400.0,
        )
    assert (EPOCH + pd.Timedelta(1, "ns")).tai_ns == EPOCH.tai_ns + 1
    # NumPy 2.5 deprecates a duration with no unit, but still makes one.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        with_no_unit = np.timedelta64(5)
    for bad in (
        np.timedelta64(1, "M"),
        with_no_unit,
        np.timedelta64("NaT", "s"),
        np.timedelta64(10**6, "D"),
        np.datetime64(5, "ns"),
        orekit.date(EPOCH),
        [60],
    ):
        with pytest.raises(BoxwingError):
            S3A.attitude(duration=bad)


def test_a_path_stands_for_an_orbit(tmp_path):
    path = tmp_path / "orbit.oem"
    boxwing.write(
        S3A.propagate(
            start=EPOCH, duration="10min", forces={"gravity_degree": 2, "ocean_tides_degree": 0}
        ),
        path,
    )
    orbit = boxwing.read_orbit(path)
    expected, state = S3A.attitude(orbit), orekit.cartesian_orbit(orbit, EPOCH)
    for given in (path, str(path), [path]):
        np.testing.assert_array_equal(S3A.attitude(given).quaternions, expected.quaternions)
    assert S3A.mass_properties(path).times == expected.times
    for provider in (
        S3A.attitude_provider(path),
        S3A.configure(orekit.numerical(state), path).attitude_provider,
    ):
        assert (
            orekit.angles(
                orekit.provided(provider, orbit, expected.times)[0], expected.rotations
            ).max()
            < 1e-7
        )
    with pytest.raises(BoxwingError, match="absent.sp3"):
        S3A.fit(tmp_path / "absent.sp3")


def with_an_impulse():
    chain = orekit.numerical(
        orekit.cartesian_orbit(S3A.reference_orbit(), EPOCH), [orekit.gravity(8)], accuracy=1e-7
    )
    S3A.maneuvers(Burn(EPOCH + 1000.0, (0, 0, 2.1), duration=0.0)).add_to(chain)
    return chain, S3A.attitude(chain, duration="40min").orbit


def test_an_orbit_becomes_a_bounded_propagator_that_keeps_its_impulse():
    chain, orbit = with_an_impulse()
    ephemeris = orbit.to_orekit()
    assert isinstance(ephemeris, ok.BoundedPropagator)
    assert ephemeris.getMaxDate().equals(orekit.date(EPOCH + 2400.0))
    for second in (0.0, 517.3, 999.9, 1000.1, 1013.0, 2400.0):
        ours, theirs = (
            own.propagate(orekit.date(EPOCH + second)).getPVCoordinates()
            for own in (ephemeris, chain)
        )
        assert ours.getPosition().distance(theirs.getPosition()) < 1e-4
        assert ours.getVelocity().distance(theirs.getVelocity()) < 1e-6
    with pytest.raises(BoxwingError, match="covers"):
        orbit.to_orekit(duration="2h")


@pytest.mark.parametrize(
    "pattern", ["sentinel-3/ssas3a20.*", "sentinel-3/Sentinel-3A.tle", "sentinel-6/*cpf*"]
)
def test_a_real_orbit_in_orekit_has_the_same_positions(real_orbit, pattern):
    orbit = real_orbit(pattern)
    ephemeris, times = (
        orbit.to_orekit(duration="12h"),
        Times.after(orbit.span.start, np.arange(0, 43_200, 1234.5)),
    )
    found = [orekit.vector(ephemeris.getPosition(orekit.date(t), orekit.gcrf())) for t in times]
    np.testing.assert_allclose(found, orbit.states(times).position, rtol=0, atol=1e-4)


def assert_the_provider_follows_the_arrays(orbit, start, stop, jumps):
    assert jumps
    provider = S3A.attitude_provider(orbit, start=start, stop=stop)
    times = Times.parse([jump + shift for jump in jumps for shift in (-20.0, -1e-3, 0.0, 20.0)])
    expected = S3A.attitude(orbit, times=times).rotations
    assert orekit.angles(orekit.provided(provider, orbit, times)[0], expected).max() < 2e-7


def test_a_provider_works_across_an_impulse():
    assert_the_provider_follows_the_arrays(
        with_an_impulse()[1], EPOCH, EPOCH + 2400.0, [EPOCH + 1000.0]
    )


def test_a_provider_works_across_the_hand_overs_of_real_element_sets(real_orbit):
    orbit, start = real_orbit("sentinel-3/Sentinel-3A.tle"), Instant.parse("2022-01-13")
    epochs = [own.epoch for own in orbit.sets]
    middles = [one + (other - one) / 2 for one, other in pairwise(epochs)]
    stop = start + 3 * 86_400.0
    assert_the_provider_follows_the_arrays(
        orbit, start, stop, [at for at in middles if start < at < stop]
    )
