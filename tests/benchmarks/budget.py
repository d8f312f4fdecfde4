"""EnVision's pointing budget."""

from pathlib import Path

import numpy as np
import yaml
from scipy.spatial.transform import Rotation

import boxwing
import boxwing_envision
from tests.benchmarks.measure import best_seconds, faster, memory, peak_megabytes

EXAMPLE = Path(__file__).parents[2] / "docs/examples/inputs/envision-budget.yaml"
BUDGET = yaml.safe_load(EXAMPLE.read_text())
# Pointing and knowledge, in three interpretations.
CASES, TIMED = 6, 500


def loop():
    """One sample at a time: an instant's and a window's error, through the same rotations."""
    rng, mounting = np.random.default_rng(0), Rotation.from_euler("X", 14.28, degrees=True)
    unmounting, results = mounting.inv(), []
    for _ in range(TIMED * CASES):
        for antenna, body, orbit in rng.normal(0.0, 1e-3, (2, 3, 3)):
            own = Rotation.from_euler("XYZ", antenna) * unmounting
            total = Rotation.from_rotvec(orbit) * own * Rotation.from_euler("XYZ", body) * mounting
            in_body = mounting * total * unmounting
            results.append((total.as_euler("XYZ"), in_body.as_euler("XYZ"), total.apply([0, 0, 1])))


def run(samples):
    return boxwing_envision.budget(boxwing.mission("envision"), {**BUDGET, "samples": samples})


def monte_carlo():
    ours, part = best_seconds(lambda: run(10**6), loop, rounds=2)
    yield faster("A million samples, against a loop (500 timed)", ours, part * 10**6 / TIMED, 50)
    few, many = (
        peak_megabytes(f"from tests.benchmarks.budget import run; run({samples})")
        for samples in (10**5, 3 * 10**6)
    )
    yield memory(f"Three million, where 100,000 take {few:.0f} MB", many, round(1.1 * few))
