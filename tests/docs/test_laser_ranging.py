"""The guide's script, in a process of its own, on ranges that Orekit simulates."""

import shutil
from pathlib import Path

import numpy as np

import boxwing
from boxwing.formats.tracking.reflector_table import read_reflector_table
from tests.support import data_files, laser, orekit
from tests.support.orekit import ok

ROOT = Path(__file__).parents[2]
SCRIPT = (ROOT / "docs/examples/laser_ranging.py").read_text()
START, DURATION = "2022-01-13T00:00:00", "10min"
# The reflector less the centre of mass, as the mission's page gives them.
ARM = np.subtract((1.134, 0.638, 0.801), (1.4888, 0.2174, 0.0094))


def element_set(epoch):
    """A made-up one, at Sentinel-3's height and inclination."""
    motion, inclination = 14.2673 * 2.0 * np.pi / 86_400.0, np.radians(98.63)
    return ok.TLE(
        41335, "U", 2016, 11, "A", 0, 1, epoch, motion, 0.0, 0.0, 1e-4, inclination,
        1.5, 1.4, 0.3, 1, 0.0,
    )  # fmt: skip


def test_three_lines_give_the_true_orbit_from_a_file_of_ranges(python, saved, tmp_path):
    shutil.copytree(ROOT / "orekit-data", tmp_path / "data")
    # Most of a short run goes on reading the data, so it is given three months of it.
    saved("data/finals2000A.all", data_files.finals("2021-12-01", "2022-02-28"))
    (tmp_path / "data/SpaceWeather-All-v1.2.txt.gz").unlink()
    saved("data/SpaceWeather-All-v1.2.txt", data_files.weather("2021 12 01", "2022 02 28"))
    epoch, eme2000 = orekit.date(START), ok.FramesFactory.getEME2000()
    lines = (tle := element_set(epoch)).getLine1(), tle.getLine2()
    guess = ok.TLEPropagator.selectExtrapolator(ok.TLE(*lines)).getPVCoordinates(epoch, eme2000)
    position = guess.getPosition().add(ok.Vector3D(30.0, -20.0, 10.0))
    first = ok.CartesianOrbit(
        ok.PVCoordinates(position, guess.getVelocity()), eme2000, epoch, orekit.MU
    )
    bodies = ok.CelestialBodyFactory.getSun(), ok.CelestialBodyFactory.getMoon()
    field = ok.GravityFieldFactory.getConstantNormalizedProvider(70, 70, epoch)
    forces = [
        ok.HolmesFeatherstoneAttractionModel(orekit.itrf(), field),
        *map(ok.ThirdBodyAttraction, bodies),
    ]
    truth = orekit.numerical(first, forces, accuracy=1e-4, step=20.0)
    boxwing.mission("sentinel-3a").configure(truth, duration=DURATION, tabled=True)
    generator = truth.getEphemerisGenerator()
    truth.propagate(epoch.shiftedBy(600.0))
    dates = [epoch.shiftedBy(second) for second in (110.0, 300.0, 490.0)]
    ranges, stations = laser.simulate(
        tmp_path, generator.getGeneratedEphemeris(), ARM, dates, seconds=(-100, -30, 30, 100)
    )

    guess_file = saved("guess.tle", "\n".join(lines))
    arguments = tmp_path / "data", guess_file, START, DURATION, ranges, *stations
    # Java's slower compiler would not repay its time in so short a run.
    outcome = python(SCRIPT, *arguments)
    assert outcome.status == 0, outcome.err
    *found, rms = map(float, outcome.out.split())
    assert np.linalg.norm(found - orekit.vector(position)) < 1e-4
    assert rms < 1e-4


def test_the_manuals_reflector_table_gives_the_mean_over_the_azimuths():
    text = (ROOT / "docs/examples/inputs/reflector.txt").read_text()
    table = read_reflector_table(text, "reflector.txt")
    np.testing.assert_allclose(np.degrees(table.angles), [0, 45, 90])
    np.testing.assert_allclose(table.corrections * 1e3, [-20, -22.5, -16.5])
