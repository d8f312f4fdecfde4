"""On-board guidance."""

import numpy as np
from scipy.spatial.transform import Rotation

import boxwing
from tests.benchmarks.measure import best_seconds, faster, memory, peak_megabytes

SESSION = {"duration": 120 * 5946.0, "step": 0.25}
# The swing changes its rate at every tick, and so is the slowest law to integrate.
OPTIONS = {"law": "sinusoidal"}
SHARE = 0.02


def session():
    mission = boxwing.mission("microscope", **OPTIONS)
    ticks = round(SESSION["duration"] / SESSION["step"] * SHARE)
    rates = 3.86e-4 * np.cos(7.7e-3 * 0.25 * np.arange(ticks))[:, None] * [0.0, 1.0, 0.0]

    def loop():
        attitude = Rotation.identity()
        for step in rates * 0.25:
            attitude = attitude * Rotation.from_rotvec(step)

    ours, part = best_seconds(lambda: mission.attitude(**SESSION), loop, rounds=3)
    yield faster("120 orbits at 4 Hz, against SciPy steps (2 % timed)", ours, part / SHARE, 20)
    program = f"import boxwing; boxwing.mission('microscope', **{OPTIONS}).attitude(**{SESSION})"
    yield memory("The same, as a whole process", peak_megabytes(program), 1024)
