import numpy as np
import pytest

from boxwing import BoxwingError, BoxwingWarning
from boxwing.formats.tracking.crd import read_crd
from tests.support.tracking_files import CASES, SENTINEL_3A, SENTINEL_3B, crd, crd_pass

START, POINTS = "2022-01-13T01:00:00", [(3600.5, 0.010), (3630.5, 0.008)]
CALIBRATION = "40 3500.0 0 std -1 -1 -1.0 {} 4.0 20.0 -1.0 -1.0 -1.0 2 2 0"


def one(start=START, points=POINTS, **keywords):
    [found] = read_crd(crd(crd_pass(start, points, **keywords)), "a.npt")
    return found


def case(name):
    return read_crd((CASES / name).read_text(), name)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(("event", "bounce"), [(0, "00.495"), (1, "00.500"), (2, "00.505")])
def test_each_epoch_event_gives_the_bounce(version, event, bounce):
    found = one(version=version, event=event)
    assert found.times[0].iso() == f"2022-01-13T01:00:{bounce}"
    assert found.distances == pytest.approx([1_498_962.29, 1_199_169.832], abs=1e-6)
    assert (found.station, found.occupancy, found.fault) == ("7001", "70010101", "")
    assert found.satellite == ("sentinel3a", "2016-011A", "41335")


@pytest.mark.parametrize(
    ("start", "second", "expected"),
    [
        ("2022-01-13T23:59:00", 10.0, "2022-01-14T00:00:10"),
        ("2022-01-13T23:59:00", 86_410.0, "2022-01-14T00:00:10"),
        ("2022-01-14T00:00:00", 86_399.5, "2022-01-13T23:59:59.500"),
        ("2016-12-31T23:59:00", 86_400.5, "2016-12-31T23:59:60.500"),
        ("2016-12-31T23:59:00", 10.0, "2017-01-01T00:00:10"),
    ],
)
def test_a_pass_may_cross_midnight_and_a_leap_second(start, second, expected):
    assert one(start, [(second, 0.01)], event=1).times[0].iso() == expected


def test_weather_is_interpolated_across_midnight_without_its_blank_records():
    weather = [(86_390, 1000, 280, 40), (5, -1, -1, -1), (10, "na", 280, 40), (30, 1004, 284, 60)]
    found = one("2022-01-14T00:00:00", [(0.0, 0.01), (90.0, 0.01)], event=1, weather=weather)
    assert found.weather == pytest.approx(np.array([[100_100, 281, 0.45], [100_400, 284, 0.6]]))


def test_each_point_has_the_wavelength_of_its_own_configuration():
    points = [(3600.0, 0.01, "red"), (3600.0, 0.01, "blue")]
    found = one(points=points, wavelengths={"blue": 423.0, "red": 846.0})
    assert found.wavelengths == pytest.approx([846e-9, 423e-9], abs=1e-12)


def test_a_long_pass_is_dated_by_its_end():
    [found] = case("long-pass.npt")
    assert found.times.iso() == ["2022-01-13T06:00:00.122500", "2022-01-13T21:00:00.122500"]


@pytest.mark.parametrize("end", ["2022 1 14 17 0 0", "-1 -1 -1 -1 -1 -1", "na na na na na na"])
def test_a_long_pass_may_cross_midnight_and_may_have_no_end(end):
    weather = [(71_400, 1000, 280, 40), (61_200, 1010, 280, 40)]
    points = [(72_000.0, 0.25), (61_200.0, 0.25)]
    found = one("2022-01-13T20:00:00", points, event=1, end=end, weather=weather)
    assert found.times.iso() == ["2022-01-13T20:00:00.000", "2022-01-14T17:00:00.000"]
    assert found.weather[:, 0] == pytest.approx([100_000 + 1000 * 10 / 1270, 101_000])
    assert found.remarks == ()


def test_identifiers_may_lack_their_leading_zeros():
    champ, moon = case("short-id.npt")
    assert (champ.satellite, moon.satellite) == (("champ", "2000-039B", "26405"), ("apollo15",))


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("target", "names"),
    [
        ("champ 0003902 8002 26405", ("champ", "2000-039B", "26405")),
        ("jason1 105501 4378 26997", ("jason1", "2001-055A", "26997")),
        ("made 402 -1 -1", ("made", "2000-004B")),
        ("glonass 105 705202 9105 32276", ("glonass 105", "2007-052B", "32276")),
        ("debris -1 -1 28222", ("debris", "28222")),
        ("apollo11 100 100 na", ("apollo11",)),
    ],
)
def test_the_target_is_read_field_by_field(version, target, names):
    assert one(target=target, version=version).satellite == names


def test_a_target_of_version_1_may_have_no_name():
    assert one(target="           1601101 8010    41335").satellite == ("2016-011A", "41335")


@pytest.mark.parametrize("humidity", ["na", -1, 999])
def test_a_missing_humidity_is_assumed_and_told(humidity):
    for found in [*case("no-humidity.npt"), one(weather=[(3600, 990, 296, humidity)])]:
        assert (found.fault, found.weather[0].tolist()) == ("", [99_000.0, 296.0, 0.5])
        assert ["no humidity" in remark for remark in found.remarks] == [True]


def test_a_missing_reading_comes_from_the_other_records_or_else_is_assumed():
    weather = [(3500, 990, "na", 20), (3600, 1000, -1, "na"), (3700, 990, 0, 40)]
    found = one(points=[(3600.0, 0.01)], event=1, weather=weather)
    assert found.weather[0] == pytest.approx([100_000.0, 288.15, 0.3])
    assert ["no temperature" in remark for remark in found.remarks] == [True]


@pytest.mark.parametrize("more", [[], [CALIBRATION.format(100_000.0)]])
def test_a_normal_point_is_already_corrected_for_the_station_delay_whatever_its_flag(more):
    found = one(more=more, delay=0)
    assert found.distances == pytest.approx([1_498_962.29, 1_199_169.832], abs=1e-6)
    assert (found.fault, "not taken off" in found.remarks[0]) == ("", True)


def test_a_calibration_serves_the_stations_later_passes_until_another_replaces_it():
    # 96814.3 ps is 14.5 m one way, and 200000 ps is 30.0 m.
    first, second = case("shared-calibration.npt")
    assert (first.fault, second.fault, first.distances) == ("", "", second.distances)
    assert "about 15 m" in first.remarks[0]
    assert first.remarks == second.remarks
    shared = (CASES / "shared-calibration.npt").read_text()
    again = crd_pass(START, POINTS, delay=0, more=[CALIBRATION.format(2e5)]).split("\n", 2)[2]
    other_station = crd_pass(START, POINTS, delay=0).split("\n", 1)[1]
    *_, third, fourth = read_crd(shared.replace("H9", crd(again, other_station)), "a.npt")
    assert "about 30 m" in third.remarks[0]
    assert "about" not in fourth.remarks[0]


@pytest.mark.parametrize(
    ("keywords", "remark"),
    [
        ({"quality": 1}, "suspect"),
        ({"scale": 10}, "a UTC of its own"),
        ({"more": ["50 std 72.7 1.494 -0.536 -32.4 5"]}, "from noise"),
        ({"end": "2022 1 13 1 10 0", "points": [(9000.0, 0.01)]}, "outside the start and end"),
    ],
)
def test_a_doubtful_pass_is_used_with_a_remark(keywords, remark):
    found = one(**keywords)
    assert (found.fault, [remark in each for each in found.remarks]) == ("", [True])


def test_a_transponders_delay_must_have_been_taken_off():
    text = crd(crd_pass(START, POINTS)).replace(f"{SENTINEL_3A} 0 1", f"{SENTINEL_3A} 0 3")
    assert "transponder" in read_crd(text, "a.npt")[0].fault
    assert not read_crd(text.replace(" 1 0 2 0\n", " 1 1 2 0\n"), "a.npt")[0].fault


def test_user_defined_records_are_ignored():
    assert len(one(more=["91free text", "99 1 2"]).times) == 2


def test_a_joined_file_does_not_inherit_the_satellite_of_the_one_before():
    whole = crd(crd_pass(START, POINTS))
    with pytest.raises(BoxwingError, match="line 14: this pass has no H3"):
        read_crd(whole + whole.replace("H3", "00"), "a.npt")


@pytest.mark.parametrize(
    ("keywords", "fault"),
    [
        ({"weather": []}, "no weather"),
        ({"range_type": 1}, "not two-way"),
        ({"range_type": 4, "event": 3}, "not two-way"),
        ({"scale": 2}, "no code for UTC"),
        ({"quality": 2}, "poor"),
        ({"weather": [(3600, "na", 285, 60)]}, "no weather record with a pressure"),
        ({"refraction": -1}, "whether the troposphere"),
        ({"centre": "na"}, "centre of mass"),
        ({"end": "2022 1 14 1 0 1"}, "over a day"),
        ({"wavelengths": {"std": 0.532}}, "wavelength"),
    ],
)
def test_a_pass_that_cannot_be_modelled_says_why(keywords, fault):
    assert fault in one(**keywords).fault


def test_a_range_that_is_already_corrected_needs_no_weather():
    found = one(weather=[], refraction=1, centre=1)
    assert (found.fault, found.refracted, found.to_reflector) == ("", False, False)


def test_joined_files_and_passes_that_share_headers_keep_each_pass_with_its_own():
    first = crd_pass(START, POINTS, name="Mt Example")
    other = crd_pass(START, POINTS, target=SENTINEL_3B).split("\n", 2)[2]
    last = crd(crd_pass(START, POINTS, station="7002", name=""))
    found = read_crd(crd(first, other).lower().rstrip() + "\ufeff" + last, "a.npt")
    assert [(each.station_name, each.satellite[0]) for each in found] == [
        ("mt example", "sentinel3a"), ("mt example", "sentinel3b"), ("7002", "sentinel3a"),
    ]  # fmt: skip


def test_a_file_cut_anywhere_is_never_read_in_silence():
    text = crd(crd_pass(START, POINTS), crd_pass(START, POINTS, station="7002"))
    for length in range(8, len(text) - 1):
        if text[:length].rstrip().endswith("H8"):
            with pytest.warns(BoxwingWarning, match="may be cut short"):
                read_crd(text[:length], "a.npt")
        else:
            with pytest.raises(BoxwingError, match=r"a.npt, line \d+: .*cut short"):
                read_crd(text[:length], "a.npt")


def test_a_bad_number_is_refused_with_its_line():
    with pytest.raises(BoxwingError, match="a.npt, line 8: the time of flight is '0.00x"):
        read_crd(crd(crd_pass(START, POINTS)).replace("0.008", "0.00x"), "a.npt")


def test_a_real_file_of_version_2_is_read_as_orekit_reads_it(real_file):
    from tests.support.orekit import date, ok

    path = real_file("laser/lageos2_*")
    blocks = ok.CRDParser().parse(ok.DataSource(str(path))).getDataBlocks()
    passes = read_crd(path.read_text(), path.name)
    assert sum(len(each.times) for each in passes) == 300
    for block, found in zip(blocks, passes, strict=True):
        last = list(block.getRangeData())[-1]
        flight, air = last.getTimeOfFlight(), block.getMeteoData().getMeteo(last.getDate())
        assert date(found.times[-1]).durationFrom(last.getDate()) == pytest.approx(
            flight / 2, abs=2e-9
        )
        assert found.distances[-1] == pytest.approx(flight * 149_896_229.0, abs=1e-6)
        assert found.weather[-1, 0] == pytest.approx(air.getPressure() * 1e5)
