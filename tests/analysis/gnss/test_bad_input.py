"""Each mistake gets one message that names its cause."""

import zipfile
from dataclasses import replace

import numpy as np
import pytest

import boxwing
from boxwing.analysis.gnss.observation_files import read_observations
from boxwing.model.time.times import Span
from tests.support import gnss, gnss_simulation, orekit
from tests.support.orekit import ok


@pytest.fixture
def files(tmp_path):
    return gnss.simulation().write(tmp_path)


def refused(files, match, products=None, **options):
    with pytest.raises(boxwing.BoxwingError, match=match):
        gnss.loaded(files.observations, products or files.products, **options)


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_one_frequency(tmp_path):
    simulation = gnss.simulation()
    for record in simulation.records:
        record.values[2:] = np.nan
    refused(simulation.write(tmp_path), "receiver.rnx: GPS has no code on L2 .* one frequency only")


def test_a_ground_station(tmp_path):
    class Station:
        def propagate(self, date):
            site = ok.TopocentricFrame(orekit.earth(), ok.GeodeticPoint(1.55, 0.0, 0.0), "")
            motion = site.getPVCoordinates(date, orekit.gcrf())
            return ok.SpacecraftState(ok.CartesianOrbit(motion, orekit.gcrf(), orekit.MU))

    simulation = gnss_simulation.simulate(
        Station(), np.zeros(3), gnss.START, 180.0, boresight=(0.0, 0.0, 1.0)
    )
    refused(simulation.write(tmp_path), "receiver.rnx: this is the file of a ground station")


@pytest.mark.parametrize(("name", "what"), [("observations", "orbits"), ("clocks", "clocks")])
def test_products_of_another_day(name, what, files):
    edit(getattr(files, name), "2024 03 01", "2024 03 05")
    refused(files, f"the {what} run from .* Give the products of the same days")


def test_a_wrong_time_system(files):
    edit(files.observations, "     GPS         TIME OF", "     GLO         TIME OF")
    refused(files, "misses the products by about .* Check the time system")


def test_an_antex_that_lacks_a_satellite(files):
    name = gnss.simulation().records[0].satellite
    edit(files.antex, f"{'BLOCK IIF':20}{name}", f"{'BLOCK IIF':20}G32")
    refused(files, f"antennas.atx: there is no antenna .* for {name} at .* SIM24_0001")


def test_an_antex_that_the_products_do_not_name(files):
    for path in (files.sp3, files.clocks):
        edit(path, "SIM24_0001", "IGS20_2290")
    edit(files.antex, "SIM24_0001", "IGS20_2335")
    with pytest.warns(boxwing.BoxwingWarning, match="IGS20_2335, but .* with IGS20_2290"):
        gnss.loaded(files.observations, files.products)
    edit(files.antex, "IGS20_2335", "IGS14_2196")
    refused(files, "antennas.atx: this is IGS14_2196, but .* made with IGS20_2290")


@pytest.mark.parametrize("name", ["observations", "sp3", "clocks", "antex"])
@pytest.mark.parametrize("kept", [200, 9000, -11])
def test_a_file_cut_short(name, kept, files):
    path = getattr(files, name)
    path.write_text(path.read_text()[:kept])
    refused(files, f"{path.name}: .*cut short")


def test_files_in_the_wrong_place_or_missing(files):
    refused(files, "no orbits", [files.clocks, files.antex])
    refused(files, "no satellite antennas.* SIM24_0001", [files.sp3])
    refused(files, "receiver.rnx: this is not an SP3", [*files.products, files.observations])
    refused(replace(files, observations=files.sp3), "not a RINEX observation file")


def test_bad_options(files):
    span = read_observations(files.observations).span
    assert span.seconds == gnss.SECONDS
    refused(files, "They run from", span=Span(span.stop + 60.0, span.stop + 120.0))
    refused(files, "at least six epochs", span=Span(span.start, span.start + 60.0))
    refused(files, "elevation mask", mask=5.0)
    with pytest.raises(boxwing.BoxwingError, match="boresight.* must be a unit vector"):
        gnss.model_of(files, gnss.mission(boresight=(0, 0, 0))._resolved)
    with pytest.raises(boxwing.BoxwingError, match="below the elevation mask"):
        gnss.model_of(files, gnss.mission(boresight=(0, 0, 1))._resolved)


def test_an_archive_of_products_may_hold_other_files(files, saved):
    with zipfile.ZipFile(archive := saved("products.zip", b""), "w") as packed:
        for path in files.products:
            packed.write(path, path.name)
        packed.writestr("pole.erp", "version 2\n")
    with pytest.warns(boxwing.BoxwingWarning, match="pole.erp.* It is passed over"):
        assert len(gnss.loaded(files.observations, archive).screened.tracks) > 500
