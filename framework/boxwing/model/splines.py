"""Smooth functions of time, interpolated between knots."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from boxwing.model.time_scales import SECOND
from boxwing.model.times import Instant, Times
from boxwing.model.vectors import Floats, Integers

DEGREE = 7


class Spline:
    """An interpolating spline of degree 7 through (n, k) values, or less if knots are few."""

    def __init__(self, knots: Times, values: Floats) -> None:
        from scipy.interpolate import make_interp_spline

        self._origin = knots[0]
        degree = min(DEGREE, len(knots) - 1)
        self._spline = make_interp_spline(knots.seconds_since(self._origin), values, k=degree)

    def __call__(self, times: Times, derivative: int = 0) -> Floats:
        values: Floats = self._spline(times.seconds_since(self._origin), derivative)
        return values


class LazySpline:
    """A costly function of time, sampled in blocks of knots as they are needed.

    Blocks lie on a grid that is fixed in TAI, so no value depends on the order of queries.
    """

    def __init__(self, sample: Callable[[Times], Floats], step: float, block_knots: int) -> None:
        self._sample = sample
        self._step = step
        self._block_knots = block_knots
        self._block_ns = round(step * block_knots * SECOND)
        self._block = lru_cache(maxsize=256)(self._sample_block)

    def __call__(self, times: Times, derivative: int = 0) -> Floats:
        return piecewise(
            times,
            times.tai_ns // self._block_ns,
            lambda block, part: self._block(block)(part, derivative),
        )

    def __reduce__(self) -> tuple[object, ...]:
        return LazySpline, (self._sample, self._step, self._block_knots)

    def _sample_block(self, block: int) -> Spline:
        # A spline is at its worst near its ends, so they lie outside the block.
        steps = np.arange(-DEGREE, self._block_knots + DEGREE + 1)
        knots = Times.after(Instant(block * self._block_ns), steps * self._step)
        return Spline(knots, self._sample(knots))


def piecewise(times: Times, pieces: Integers, evaluate: Callable[[int, Times], Floats]) -> Floats:
    """Evaluate each instant with its own piece, calling `evaluate` once for each piece."""
    if len(pieces) == 1 or (pieces == pieces[0]).all():
        return evaluate(int(pieces[0]), times)
    order = np.argsort(pieces, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(pieces[order])) + 1)
    stacked = np.concatenate([evaluate(int(pieces[group[0]]), times[group]) for group in groups])
    values = np.empty_like(stacked)
    values[order] = stacked
    return values
