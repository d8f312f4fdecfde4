"""Ranges and stations as users hand them over: mailed, zipped, globbed or under another code."""

import base64
import quopri
import shutil

import numpy as np
import pytest

import boxwing
from boxwing import BoxwingError, BoxwingWarning
from boxwing.analysis.tracking.reading import load_ranges
from boxwing.analysis.tracking.reflector import range_correction
from tests.support import orbit_files
from tests.support import tracking_files as files
from tests.support.tracking_files import CASES, Station, crd, crd_pass

YARRAGADEE = Station("7090", (-2_389_007.5, 5_043_329.4, -3_078_524.2), eccentricity=(1, 2, 3))
STATIONS = files.positions_sinex([YARRAGADEE]) + files.eccentricities_sinex(
    [YARRAGADEE], occupancies=["0513"]
)
RANGES = CASES / "shared-calibration.npt"
MAIL = (CASES / "mailed.blq").read_text()


def encoded(encoding, encode):
    head, body = MAIL.split("\n\n", 1)
    return f"{head}\nContent-Transfer-Encoding: {encoding}\n\n{encode(body.encode()).decode()}"


MAILS = {
    "plain": MAIL,
    "long lines": f"Received: {'from a to b ' * 5}\n{MAIL}{'Thank you very much. ' * 4}\n",
    "quoted": encoded("quoted-printable", quopri.encodestring),
    "base64": encoded("base64", base64.encodebytes),
}


@pytest.fixture
def stations(saved):
    return saved("stations.snx", STATIONS)


@pytest.fixture
def data_folder(saved, stations, monkeypatch):
    """Return a function that puts a file into the user's data folder."""
    load_ranges(None, RANGES, stations, None)  # Orekit takes its data before the folder is named

    def put(name, text):
        monkeypatch.setenv("OREKIT_DATA_PATH", str(saved(f"data/{name}", text).parent))

    return put


@pytest.mark.parametrize("mail", MAILS)
def test_the_loading_services_mail_is_read_when_given_or_in_the_data_folder(
    mail, saved, stations, data_folder
):
    given = load_ranges(None, RANGES, [stations, saved("mail", MAILS[mail])], None)
    data_folder("mail.eml", MAILS[mail])
    for points in (given, load_ranges(None, RANGES, stations, None)):
        loading = points.sites[0].loading
        assert (loading.name, loading.amplitudes[0, 4]) == ("YARL", 0.008)
        assert np.degrees(loading.lags[2, :2]) == pytest.approx([140.0, 150.0])


def test_a_file_in_the_data_folder_that_is_named_blq_but_is_not_is_told(stations, data_folder):
    data_folder("loading.blq", "404 Not Found\n")
    with pytest.warns(BoxwingWarning, match="loading.blq is neither SINEX nor BLQ"):
        load_ranges(None, RANGES, stations, None)


def test_an_archive_may_hold_checksums_and_other_files(saved, tmp_path):
    def zipped(name, text, **others):
        for member, content in {"data": text, "MD5SUMS": f"{'0a' * 16}  data\n", **others}.items():
            saved(f"{name}/{member}", content)
        return shutil.make_archive(tmp_path / name, "zip", tmp_path / name)

    ranges, stations = zipped("ranges", RANGES.read_text()), zipped("stations", STATIONS)
    assert len(load_ranges(None, ranges, stations, None)) == 2
    both = zipped("both", RANGES.read_text(), positions=STATIONS)
    with pytest.warns(BoxwingWarning, match="both.zip, '(data|positions)': .*passed over") as told:
        assert len(load_ranges(None, both, both, None)) == 2
    assert len(told) == 2
    with pytest.raises(BoxwingError, match="stations.zip, 'data': it has no 'H1 CRD'"):
        load_ranges(None, stations, stations, None)


def test_any_iterable_of_paths_serves(saved, stations, tmp_path):
    saved("a.npt", RANGES.read_text())
    for given in (tmp_path.glob("*.snx"), {stations}, np.array([str(stations)] * 2)):
        assert len(load_ranges(None, tmp_path.glob("*.npt"), given, None)) == 2
    with pytest.raises(BoxwingError, match="stations takes paths, and '7090' is not one"):
        load_ranges(None, RANGES, [stations, 7090], None)
    span = boxwing.read_orbit(saved("a.oem", orbit_files.oem(range(9)))).span
    assert boxwing.describe_orbit(tmp_path.glob("*.oem")).times.span == span
    with pytest.raises(BoxwingError, match="needs at least one file"):
        boxwing.describe_orbit(tmp_path.glob("*.sp3"))


@pytest.fixture
def unknown(saved):
    points = [(3600.5, 0.010), (3630.5, 0.008)]
    text = crd_pass("2022-01-13T01:00:00", points, station="9998", occupancy="05 13")
    return saved("unknown.npt", crd(text))


def test_the_user_may_say_which_station_a_code_is(unknown, stations):
    with pytest.raises(BoxwingError, match="station 9998 .*--stations 9998=CODE"):
        boxwing.read_ranges(unknown, stations=stations)
    points = load_ranges(None, unknown, ["9998=7090", stations], None)
    assert points.stations.tolist() == ["7090"] * 2
    assert points.sites[0].position == pytest.approx([-2_389_006.5, 5_043_331.4, -3_078_521.2])
    with pytest.warns(BoxwingWarning) as told:
        first, _ = boxwing.read_ranges(unknown, stations=[stations, "9998 = 7090"])
    assert first.getStation().getBaseFrame().getName() == "7090"
    assert "station 9998 is taken to be 7090" in str(told[0].message)


@pytest.mark.parametrize(
    ("items", "message"),
    [
        (["7090=9998"], "no file has the position of 9998. Write the code in the ranges first"),
        (["9998=YARL"], "two codes of four digits"),
        (["9998=7090", "9998=7840"], "both 7090 and 7840"),
    ],
)
def test_a_bad_alias_is_refused(unknown, stations, items, message):
    with pytest.raises(BoxwingError, match=message):
        load_ranges(None, unknown, [stations, *items], None)


@pytest.mark.parametrize(("value", "cause"), [(-0.0196, "in metres"), (19.6, "its sign")])
def test_an_implausible_correction_among_the_missions_values_is_told(stations, value, cause):
    mission = boxwing.mission("s3a", values={"reflector.range_correction_mm": value})._resolved
    with pytest.warns(BoxwingWarning, match=f"3A, reflector.range_correction_mm: .*{cause}"):
        range_correction(mission, None, load_ranges(mission, RANGES, stations, None))
