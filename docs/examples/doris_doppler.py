"""Determine Envisat's orbit from DORIS Doppler, a measurement that Boxwing does not know.

    python doris_doppler.py MISSION.yaml DOPPLER_FILE BEACONS.snx NAVIGATOR_FILE

The Doppler is in the DORIS format 2.2. The on-board navigator's orbit is the first guess.
"""

import sys
from pathlib import Path

import numpy as np

import boxwing
from boxwing.plugin import frame_rotations, quaternions, vectors

LIGHT = 299_792_458.0
MASK = np.radians(12.0)
mission_file, doppler_file, beacon_file, navigator_file = sys.argv[1:]


def lines_of(path):
    return Path(path).read_text(encoding="latin-1").splitlines()


def column(lines, first, last):
    """Return the numbers in these columns of each line, counted from 1."""
    return np.array([float(line[first - 1 : last]) for line in lines])


# The navigator gives Earth-fixed positions, in days and seconds of TAI from 1950.
lines = [line for line in lines_of(navigator_file) if line[:5].isdigit()]
seconds = (column(lines, 1, 5) - 18_262) * 86_400 + column(lines, 6, 17)
epochs = boxwing.Times.after("2000-01-01T00:00:00 TAI", seconds)
positions = np.column_stack([column(lines, first, first + 12) for first in (18, 31, 44)])
navigator = boxwing.orbit_from_arrays(epochs, positions, frame="ITRF")

beacons = {}
for words in map(str.split, lines_of(beacon_file)):
    if len(words) == 10 and words[1] in ("STAX", "STAY", "STAZ"):
        beacons.setdefault(words[2], np.zeros(3))["XYZ".index(words[1][3])] = float(words[8])


def read_counts(lines):
    """Return the start of each count, its length, and its beacon's Earth-fixed position."""
    seconds = (column(lines, 19, 21) - 1) * 86_400 + column(lines, 22, 32) * 1e-6
    starts = boxwing.Times.after(f"20{lines[0][16:18]}-01-01T00:00:00 TAI", seconds)
    return starts, column(lines, 36, 45) * 1e-7, np.array([beacons[x[11:15]] for x in lines])


def from_beacon(states, fixed):
    """Return the vectors to the satellite from where its beacon was when it sent the signal."""
    delay = 0.0
    for _ in range(3):
        to_inertial = frame_rotations("ITRF", states.body, states.times + (-delay))
        path = states.position - quaternions.rotate(to_inertial, fixed)
        delay = vectors.norm(path) / LIGHT
    return path


# Keep the sound counts from known beacons, above the elevation mask.
lines = [line for line in lines_of(doppler_file) if line[11:15] in beacons and line[34] in "01"]
starts, lengths, fixed = read_counts(lines)
path = from_beacon(states := navigator.states(starts), fixed)
high = vectors.angle(path, states.position - path) < np.pi / 2 - MASK
lines = sorted(np.array(lines)[high], key=lambda line: (line[11:15], line[16:32]))
starts, lengths, fixed = read_counts(lines)

# The file has its own corrections for the ionosphere, the troposphere and the centre of mass.
fields = (46, 56), (73, 80), (81, 87), (91, 96)
observed = sum(column(lines, *field) for field in fields) * 1e-6
seconds = starts.seconds_since(starts[0])
new_pass = np.diff(fixed, axis=0).any(axis=1) | (np.diff(seconds) > 1200)


def range_rate(states, attitude):
    """Return the mean range rate over each count, from the states at its start and its end."""
    first, last = (from_beacon(each, fixed) for each in states)
    rate = (vectors.norm(last) - vectors.norm(first)) / lengths
    by_position = [-vectors.unit(first) / lengths[:, None], vectors.unit(last) / lengths[:, None]]
    return boxwing.Computed(rate, by_position)


doppler = boxwing.Observations(
    "doppler",
    [starts, starts + lengths],
    observed,
    range_rate,
    sigma=5e-4,
    unit="m/s",
    local_parameters={"bias": np.append(0, np.cumsum(new_pass))},
)
fit = boxwing.mission(mission_file).fit(
    navigator, observations=doppler, drag_every="24h", once_per_rev_every="24h"
)

found = fit.observations["doppler"]
apart = vectors.norm(fit.fitted.position - navigator.states(fit.fitted.times).position)
print(f"{len(found.times)} counts in {len(found.local_parameters['bias'])} passes")
print(f"{1000 * found.rms:.2f} mm/s RMS, with {found.edited.sum()} counts edited")
print(f"{np.sqrt(np.mean(apart**2)):.2f} m RMS from the navigator")
