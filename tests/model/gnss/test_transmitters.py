"""Which transmitters are left out for their attitude, and how their patterns are read."""

import numpy as np
import pytest

from boxwing.formats.gnss.antex import read_antex
from boxwing.model.gnss.transmitters import transmitter_variations, transmitters_of
from boxwing.model.time.times import Times
from tests.support.gnss_simulation import antex_entry, antex_file


def placed(block, beta, from_midnight, rows=((0.0,) * 21,), azimuth_step=0.0):
    """Return a satellite that circles in the XY plane, with midnight on +X, and its antenna."""
    bands = dict.fromkeys(("G01", "G02"), ((100.0, 0.0, 1000.0), rows))
    entry = antex_entry(f"{block:20}G01", bands, azimuth_step=azimuth_step)
    antennas = [read_antex(antex_file([entry]), "")[0].calibration()]
    beta, angle = np.radians([beta, from_midnight])
    position = 26.56e6 * np.array([[np.cos(angle), np.sin(angle), 0.0]])
    velocity = 3874.0 * np.array([[-np.sin(angle), np.cos(angle), 0.0]])
    sun = 1.5e11 * np.array([[-np.cos(beta), 0.0, np.sin(beta)]])
    first = np.zeros(1, dtype=int)
    return transmitters_of(Times([0]), position, velocity, first, sun, antennas, first), antennas


@pytest.mark.parametrize(
    ("block", "beta", "from_midnight", "turning"),
    [
        ("BLOCK IIR-M", 10.0, 5.0, True),
        ("BLOCK IIR-M", 10.0, 20.0, False),
        ("BLOCK IIA", 10.0, 20.0, True),
        ("BLOCK IIA", 10.0, -20.0, False),
        ("BLOCK IIA", 16.0, 5.0, False),
        ("BLOCK IIF", 3.0, 190.0, True),
        ("BLOCK IIF", 3.0, 170.0, False),
        ("BLOCK IIR-A", 3.0, 181.0, False),
        ("BLOCK IIR-A", -1.0, 181.0, True),
        ("BLOCK IIIA", 5.5, 172.0, True),
        ("GALILEO-2", 3.0, 172.0, True),
        ("GALILEO-2", 3.0, 90.0, False),
    ],
)
def test_eclipses_and_noon_turns(block, beta, from_midnight, turning):
    assert placed(block, beta, from_midnight)[0].turning.tolist() == [turning]


def test_a_satellite_has_x_toward_the_sun_and_azimuth_90_degrees_on_x():
    rows = [[value] * 21 for value in (0.0, 1.0, 2.0, 3.0, 4.0, 1.0)]
    transmitter, antennas = placed("BLOCK IIF", 0.0, 90.0, rows, 90.0)
    assert transmitter.position[0] == pytest.approx([-0.1, 26.56e6 - 1.0, 0.0], abs=1e-6)
    sunward = np.array([[-7e6, 0.0, 0.0]])
    assert transmitter_variations(transmitter, antennas, sunward) == pytest.approx([0.002])
