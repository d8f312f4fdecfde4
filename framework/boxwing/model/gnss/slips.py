"""The passes in which the phase is unbroken, whether or not the receiver flags its slips.

In low orbit the ionosphere changes too quickly for the usual tests on one satellite to find small
slips. Instead, the change of the ionosphere-free phase since the epoch before is compared among
the satellites, which must all agree on one change of position and clock.
"""

from typing import NamedTuple

import numpy as np

from boxwing.model.base.units import SPEED_OF_LIGHT
from boxwing.model.base.vectors import Floats, Integers, Mask
from boxwing.model.gnss.epoch_solution import UNKNOWNS, noise_of, solve_epochs, worst_rows
from boxwing.model.gnss.products import usual_step
from boxwing.model.gnss.signals import Observations, frequencies_of, group_medians, numbered
from boxwing.model.time.time_scales import SECOND

# A change is a slip beyond this many standard deviations, and beyond this many metres. One cycle
# on both carriers is 0.107 m.
_SIGMAS, _LEAST_SLIP = 6.0, 0.03
_SMALL_SLIP = 0.107
# Where the other satellites cannot show a small slip, a satellite's own combinations are tested
# against these metres. One cycle on both carriers moves the first by 0.054 m.
_GEOMETRY_FREE_LIMIT, _WIDE_LANE_LIMIT = 0.04, 2.5
_LONGEST_GAP = 60.0
# The clocks of the code and the phase have parted if they differ by this many metres.
_CLOCK_JUMP = 30.0
_MILLISECOND = 1e-3 * SPEED_OF_LIGHT


class Passes(NamedTuple):
    """The passes that the rows belong to."""

    numbers: Integers
    clock_steps: Floats
    """Each row's phase has these metres from whole milliseconds that the code does not have."""
    unflagged: int
    """This many breaks were found that the receiver had not flagged."""


def lock_numbers(observations: Observations) -> Integers:
    """Number the stretches in which the receiver says that it kept lock on the same signals.

    Thinning keeps these numbers, where it would lose the flags.
    """
    order = np.argsort(observations.satellites, kind="stable")
    rows = observations[order]
    starts = rows.lost_lock.copy()
    starts[1:] |= (rows.satellites[1:] != rows.satellites[:-1]) | (
        rows.signals[1:] != rows.signals[:-1]
    )
    numbers = np.empty(len(order), dtype=np.int64)
    numbers[order] = np.cumsum(starts)
    return numbers


def find_passes(
    observations: Observations, locks: Integers, directions: Floats, misfit: Floats
) -> Passes:
    """Split the rows, which are in order of time, into passes.

    `misfit` is the ionosphere-free phase less the range from a rough orbit and the code's clock.
    """
    tags, epochs = np.unique(observations.tags, return_inverse=True)
    order, count = np.argsort(locks, kind="stable"), len(tags)
    before, after = order[:-1], order[1:]
    longest = max(_LONGEST_GAP, 1.5 * usual_step(tags)) * SECOND
    linked = (locks[before] == locks[after]) & (epochs[after] - epochs[before] == 1)
    linked &= observations.tags[after] - observations.tags[before] <= longest
    before, after = before[linked], after[linked]
    change = misfit[after] - misfit[before]
    common = np.nan_to_num(group_medians(epochs[after], change, count))
    steps = np.round(common / _MILLISECOND) * _MILLISECOND
    slipped, unchecked = _disagreeing(
        epochs[after], count, directions[after], change - common[epochs[after]]
    )
    slipped |= unchecked & _combinations_jump(observations, before, after, steps[epochs[after]])
    slipped |= (np.abs(common - steps) > _CLOCK_JUMP)[epochs[after]]
    starts = np.ones(len(order), dtype=bool)
    starts[after[~slipped]] = False
    numbers = np.empty(len(order), dtype=np.int64)
    numbers[order] = np.cumsum(starts[order])
    return Passes(numbered(numbers), np.cumsum(steps)[epochs], int(slipped.sum()))


def _disagreeing(
    epochs: Integers, count: int, directions: Floats, change: Floats
) -> tuple[Mask, Mask]:
    """Return the changes that the others contradict, and those that they cannot check."""
    solution = solve_epochs(epochs, count, directions, change)
    limit = max(_SIGMAS * noise_of(solution), _LEAST_SLIP)
    slipped, redundancy = np.zeros(len(epochs), dtype=bool), solution.redundancy.copy()
    rows = np.arange(len(epochs))
    while (worst := worst_rows(epochs[rows], count, solution.standardized, limit)).any():
        slipped[rows[worst]] = True
        doubted = np.bincount(epochs[rows[worst]], minlength=count) > 0
        # Among five satellites a slip shows, but nothing tells whose it is.
        hopeless = doubted & (np.bincount(epochs[~slipped], minlength=count) <= UNKNOWNS)
        slipped |= hopeless[epochs]
        rows = np.flatnonzero(doubted[epochs] & ~slipped)
        solution = solve_epochs(epochs[rows], count, directions[rows], change[rows])
        redundancy[rows] = solution.redundancy
    return slipped, _SMALL_SLIP**2 * redundancy < limit**2


def _combinations_jump(
    observations: Observations, before: Integers, after: Integers, clock_steps: Floats
) -> Mask:
    """Test the geometry-free and Melbourne-Wubbena combinations between pairs of rows."""
    (code1, code2), (phase1, phase2) = observations.code.T, observations.phase.T
    first, second = frequencies_of(observations.satellites).T
    wide_lane = (first * phase1 - second * phase2) / (first - second)
    wide_lane -= (first * code1 + second * code2) / (first + second)
    change = (phase1 - phase2)[after] - (phase1 - phase2)[before]
    # The ionosphere's own change is taken from the step before, or else from the step after.
    ending, starting = np.full((2, len(observations)), np.nan)
    ending[after], starting[before] = change, change
    surprise = np.fmin(np.abs(change - ending[before]), np.abs(change - starting[after]))
    surprise = np.where(np.isnan(surprise), np.abs(change), surprise)
    jump = np.abs(wide_lane[after] - wide_lane[before] - clock_steps)
    jumped: Mask = (surprise > _GEOMETRY_FREE_LIMIT) | (jump > _WIDE_LANE_LIMIT)
    return jumped
