"""The guide's script, in a process of its own, on ranges to an antenna across a SWOT flip."""

import shutil
from pathlib import Path

import astropy_iers_data
import numpy as np
import pytest

import boxwing
from tests.support import orekit
from tests.support.orekit import ok

ROOT = Path(__file__).parents[2]
SCRIPT = (ROOT / "docs/examples/laser_ranging.py").read_text()
EPOCH, LIGHT = boxwing.Instant.parse("2023-08-27T15:00:00"), 299_792_458.0


def two_way_range(antenna, station, received):
    """By iterating on the light time, with no measurement model of Orekit's."""
    down = up = 0.0
    for _ in range(4):
        bounce = antenna(received + -down)
        places = (
            station.getPosition(orekit.date(received).shiftedBy(-t), orekit.gcrf())
            for t in (0.0, down + up)
        )
        down, up = (np.linalg.norm(bounce - orekit.vector(place)) / LIGHT for place in places)
    return (down + up) / 2 * LIGHT


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """The script's arguments, and the true position at its epoch."""
    folder, swot = tmp_path_factory.mktemp("guide"), boxwing.mission("swot")
    shutil.copytree(ROOT / "orekit-data", folder / "data")
    shutil.copy(astropy_iers_data.IERS_A_FILE, folder / "data")
    first = orekit.cartesian_orbit(swot.reference_orbit(), EPOCH)
    truth = orekit.numerical(first, [orekit.gravity(8)], accuracy=1e-9, step=20.0)
    swot.configure(truth, duration="4h")
    orbit = swot.attitude(truth, duration="4h").orbit
    assert [switch.setting for switch in swot.attitude(orbit).switches] == ["direction"]

    def antenna(instant):
        return swot.mass_properties(orbit, times=[instant]).trajectory("doris").position[0]

    rows = ["time_utc,latitude_deg,longitude_deg,height_m,range_m"]
    for number, second in enumerate(range(400, 14_000, 450)):
        below = orekit.earth().transform(
            ok.Vector3D(*antenna(EPOCH + second)), orekit.gcrf(), orekit.date(EPOCH + second)
        )
        latitude = np.degrees(below.getLatitude()) + 8 * np.cos(2.4 * number)
        longitude = np.degrees(below.getLongitude()) + 8 * np.sin(2.4 * number)
        place = ok.GeodeticPoint(np.radians(latitude), np.radians(longitude), 100.0)
        distance = two_way_range(
            antenna, ok.TopocentricFrame(orekit.earth(), place, ""), EPOCH + second
        )
        rows.append(f"{(EPOCH + second).iso()},{latitude},{longitude},100,{distance}")
    (folder / "ranges.csv").write_text("\n".join(rows))
    position = orekit.vector(first.getPosition(ok.FramesFactory.getEME2000()))
    return (folder / "data", folder / "ranges.csv"), position


def test_three_lines_give_the_true_orbit_and_it_is_visibly_wrong_without_the_lever_arm(
    simulated, python
):
    arguments, truth = simulated
    assert SCRIPT.count("# Boxwing, line") == 3
    misses = []
    for script in (SCRIPT, SCRIPT.replace('swot.refer_to("doris", ranges)', "")):
        outcome = python(script, *arguments)
        assert outcome.status == 0, outcome.err
        misses.append(np.linalg.norm(np.array(outcome.out.split(), dtype=float) - truth))
    assert misses[0] < 1e-3
    assert misses[1] > 0.5


@pytest.mark.parametrize("page", ["README.md", "docs/orekit-chain.md"])
def test_the_three_lines_in_the_manual_are_the_scripts(page):
    text = (Path(__file__).parents[2] / page).read_text()
    shown = text[text.index("```\nimport boxwing\nswot") :].splitlines()[1:4]
    marked = [line for line in SCRIPT.splitlines() if "# Boxwing, line" in line]
    assert shown == [line.partition("#")[0].strip() for line in marked]
