"""Find where an orbit's samples are not smooth, and tell burns and jumps from bad samples."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from boxwing.model.base.vectors import Floats, Integers, norm
from boxwing.model.orbit.j2_propagation import orbital_rate
from boxwing.model.orbit.roughness import WINDOW, Roughness, Samples, free_path

# A longer burn has its ignition and its cut-off in windows of their own.
_LONGEST_RUN = 2 * WINDOW
_MARGIN = 3
# Each costs milliseconds. Samples that are rough in more places are noisy, not maneuvering.
_MOST_PLACES = 400
# An explanation must leave this share of the limit, or of what there was to explain.
_ENOUGH, _RELATIVELY = 0.5, 1.0 / 300.0
# How nearly the kicks of a burn must be those of a steady thrust.
_STEADY = 0.05
# In metres. A long row of samples is not given up for less, since that may open a gap.
_GROSS = 2.0


@dataclass(frozen=True, eq=False)
class Break:
    """Steps `first` to `last`, which no polynomial may cross. Step k follows sample k."""

    kind: Literal["impulse", "jump", "switch", "burn", "bad", "rough"]
    """A switch is an ignition or a cut-off alone. Where it is "bad", the indices are of samples."""
    first: int
    last: int
    before: Floats | None = None
    """The kicks of the first step, less those that the motion before it would have had."""
    after: Floats | None = None
    """Those of the last step, less those of the motion after it."""
    offsets: tuple[float, ...] = ()
    """When it happens, or starts and stops, in seconds from sample `first`."""
    size: float = 0.0
    """How rough it is, or how far it jumps, in metres."""


def find_breaks(samples: Samples, maneuvers: tuple[int, ...] = ()) -> list[Break]:
    """In order of time. `maneuvers` are the epochs that end a step known to hold a burn."""
    flagged = np.flatnonzero(np.isin(samples.times.tai_ns[1:], maneuvers))
    whole = Roughness(samples)
    edges = flagged[~(np.isin(flagged - 1, flagged) & np.isin(flagged + 1, flagged))]
    rough = whole.rough_windows()
    windows = np.concatenate([rough, edges[:, None] + [1 - _MARGIN, _MARGIN - 1]])
    if not len(windows):
        return []
    windows = windows[np.argsort(windows[:, 0])]
    reach = np.maximum.accumulate(windows[:, 1])
    opens = np.append(True, windows[1:, 0] > reach[:-1])
    starts, stops = windows[opens, 0], reach[np.append(opens[1:], True)]
    firsts = np.maximum(starts - _MARGIN, np.append(0, stops[:-1]))
    lasts = np.minimum(stops + _MARGIN, np.append(starts[1:], len(samples) - 2))
    found = []
    for index, (first, last) in enumerate(zip(firsts.tolist(), lasts.tolist(), strict=True)):
        rows = np.arange(first, (last if index < _MOST_PLACES else lasts[-1]) + 2)
        told = flagged[(flagged >= first) & (flagged <= last)] - first
        place = _Place(whole.among(rows), told, (first == 0, last == len(samples) - 2))
        own = place.breaks() if index < _MOST_PLACES else [place.unexplained()]
        found += [replace(b, first=b.first + first, last=b.last + first) for b in own]
        if index == _MOST_PLACES:
            break
    return found


@dataclass(frozen=True, eq=False)
class _Fit:
    """Free kicks in some steps, perhaps with a thrust from there on, fitted to the differences."""

    steps: list[int]
    kicks: Floats
    thrust: Floats | None
    """Its kicks in the first of the steps, were it on throughout that step."""
    worst: float
    score: float

    @property
    def switch(self) -> float:
        """The share of the step that passes before the thrust starts or stops."""
        assert self.thrust is not None
        change = self.thrust.sum(axis=0)
        share = -float(self.kicks[0].sum(axis=0) @ change) / max(float(change @ change), 1e-300)
        return min(max(share, 0.0), 1.0)

    @property
    def thrust_is_slight(self) -> bool:
        """Whether the thrust is small beside the free kicks, as where two solutions are joined."""
        if self.thrust is None:
            return True
        return bool(norm(self.thrust).max() < _STEADY * norm(self.kicks[0]).max())

    @property
    def is_possible(self) -> bool:
        """With a thrust, the free kicks must only undo the part of it before the switch."""
        if self.thrust is None or self.thrust_is_slight:
            return True
        change, share = self.thrust.sum(axis=0), self.switch
        undone = np.outer([share - share**2 / 2.0, share**2 / 2.0], change)
        return bool(norm(self.kicks[0] + undone).max() < 2.0 * _STEADY * np.linalg.norm(change))


@dataclass(frozen=True, eq=False)
class _Place:
    """The samples around one group of rough windows."""

    roughness: Roughness
    flagged: Integers
    at_ends: tuple[bool, bool]
    """Whether they start, and stop, where all the samples do."""

    def breaks(self) -> list[Break]:
        if not len(self._rough) and not len(self.flagged):
            return []
        fit = self._best_fit()
        found = self._events(fit) if fit else None
        # Velocities tell a burn from a bad sample even in the first or last step.
        if found and self._samples.velocity is not None and all(b.kind != "jump" for b in found):
            return found
        if len(self._rough) and (bad := self._bad_samples(fit, explained=bool(found))):
            return [bad]
        return found or [self.unexplained()] * bool(len(self._rough))

    def unexplained(self) -> Break:
        return Break("rough", *self._core, size=self.roughness.largest)

    @property
    def _samples(self) -> Samples:
        return self.roughness.samples

    @cached_property
    def _rough(self) -> Integers:
        return self.roughness.rough_windows()

    @cached_property
    def _core(self) -> tuple[int, int]:
        """The first step at which a rough window ends, and the last at which one starts; sorted."""
        windows = self._rough if len(self._rough) else self.flagged[:, None] + [0, 0]
        first, last = sorted((int(windows[:, 1].min()), int(windows[:, 0].max())))
        return first, last

    @cached_property
    def _allowed(self) -> float:
        return max(_ENOUGH, _RELATIVELY * self.roughness.worst * (not self.roughness.knows_noise))

    def _best_fit(self) -> _Fit | None:
        count, (low, high) = len(self._samples) - 1, self._core
        # What is left must be enough to check the fit.
        spare = 4 if self._samples.velocity is not None else WINDOW + 1
        starts = range(max(low - WINDOW + 2, 0), high + 1)
        allowed = self._allowed
        if self._samples.velocity is None and len(self._rough):  # much else would fit as well
            allowed = min(allowed, 0.1 * self.roughness.worst)
        fits: list[_Fit] = []
        for length in range(1, min(_LONGEST_RUN, count - spare) + 1):
            if fits and length > len(fits[0].steps) + 1:
                break
            for first in starts:
                steps = list(range(first, first + length))
                if steps[-1] < count and self._meets_all(first, steps[-1]):
                    tried = [self._fit(steps)]
                    if length == 1 and spare // 2 < min(first, count - first) and count > 9:
                        tried.append(self._fit(steps, switch=True))
                    fits += [fit for fit in tried if fit.worst < allowed and fit.is_possible]
        return min(fits, key=lambda fit: fit.score, default=None)

    def _meets_all(self, first: int, last: int) -> bool:
        if len(self._rough):
            return bool(first <= self._rough[:, 1].min() and last >= self._rough[:, 0].max())
        return bool(np.isin([first, last], self.flagged).all())

    def _fit(self, steps: list[int], *, switch: bool = False) -> _Fit:
        columns = self._free_columns[:, steps].reshape(len(self._data), -1)
        if switch:
            thrust = _thrust_kicks(self._samples.steps, steps[0])
            columns = np.hstack([columns, self._columns_of(thrust)])
        scales = np.maximum(np.linalg.norm(columns, axis=0), 1e-300)
        solution = np.linalg.lstsq(columns / scales, self._data, rcond=1e-11)[0] / scales[:, None]
        left = norm(self._data - columns @ solution)
        unknowns = columns.shape[1] - int(np.isin(steps, self.flagged).any())
        return _Fit(
            steps,
            solution[: 2 * len(steps)].reshape(-1, 2, 3),
            thrust[steps[0]] @ solution[2:] if switch else None,
            float(left.max()),
            float(np.mean(left**2) + 1e-4) * 1.7**unknowns,
        )

    @cached_property
    def _data(self) -> Floats:
        own = zip(self.roughness.values, self.roughness.limits, strict=True)
        return np.hstack([values / limit for values, limit in own]).T

    @cached_property
    def _free_columns(self) -> Floats:
        count = len(self._samples) - 1
        return self._columns_of(np.eye(2 * count).reshape(count, 2, -1)).reshape(-1, count, 2)

    def _columns_of(self, kicks: Floats) -> Floats:
        path = free_path(self._samples.steps, kicks)
        own = zip(self.roughness.differences, self.roughness.limits, strict=True)
        columns = np.hstack([difference.of(path) / limit for difference, limit in own]).T
        # A kick at either end of the positions changes no difference, but for rounding.
        kept: Floats = columns * (np.abs(columns).max(axis=0) > 1e-9 * np.abs(columns).max())
        return kept

    def _events(self, fit: _Fit) -> list[Break] | None:
        """What a spacecraft, or the joining of two solutions, could have done to give the fit."""
        if fit.thrust is not None:
            first, [after] = fit.steps[0], fit.kicks
            if fit.thrust_is_slight:
                event = self._event(fit.steps, fit.kicks)
                return [replace(event, before=after + fit.thrust)] if event else None
            offset = fit.switch * float(self._samples.steps[first])
            return [Break("switch", first, first, after + fit.thrust, after, (offset,))]
        if whole := self._event(fit.steps, fit.kicks):
            return [whole]
        for step in fit.steps[1:-1]:  # perhaps there are several, with a coast between them
            fewer = self._fit([own for own in fit.steps if own != step])
            fit = fewer if fewer.worst < self._allowed else fit
        cuts = np.flatnonzero(np.diff(fit.steps) > 1) + 1
        runs = zip(np.split(np.array(fit.steps), cuts), np.split(fit.kicks, cuts), strict=True)
        found = [self._event(steps.tolist(), kicks) for steps, kicks in runs]
        events = [event for event in found if event]
        # Positions alone cannot tell a row of jumps from a burn of any shape.
        plain = self._samples.velocity is not None or all(e.kind != "jump" for e in events)
        return events if plain and len(events) == len(found) else None

    def _event(self, steps: list[int], kicks: Floats) -> Break | None:
        first, last, lengths = steps[0], steps[-1], self._samples.steps[steps]
        given = self._samples.velocity is not None
        # Two samples beyond it could as well be bad ones.
        outermost = (self.at_ends[0] and first < 2) or (
            self.at_ends[1] and last > len(self._samples) - 4
        )
        if outermost and not given:
            return None
        if first < last:
            turn = lengths.max() * orbital_rate(self._samples.position[first], self._samples.body)
            ends = _thrust_span(lengths, kicks, _STEADY + 4.0 * float(turn) ** 2, separately=given)
            return Break("burn", first, last, kicks[0], kicks[-1], ends) if ends else None
        [own], length = kicks, float(lengths[0])
        change = own.sum(axis=0)
        share = float(np.clip(own[1] @ change / max(change @ change, 1e-300), 0.0, 1.0))
        miss = length * np.linalg.norm(own[1] - share * change)
        # The positions' rounding hides the instant of an impulse in a very short step.
        if miss < (0.1 * length + 1.0) * np.linalg.norm(change):
            # A wrong velocity at either end looks like an impulse at that very sample.
            at_an_end = (first == 0 and self.at_ends[0] and share < 0.02) or (
                last == len(self._samples) - 2 and self.at_ends[1] and share > 0.98
            )
            return None if at_an_end else Break("impulse", first, last, own, own, (share * length,))
        size = float(max(miss, length * np.linalg.norm(change)))
        return None if outermost else Break("jump", first, last, own, own, (length / 2.0,), size)

    def _bad_samples(self, fit: _Fit | None, *, explained: bool) -> Break | None:
        """The fewest samples without which the rest are as smooth as the fit would make them."""
        suspects = set(() if explained else self._suspects(*self._core))
        suspects.update(self._suspects(fit.steps[0], fit.steps[-1]) if fit else ())
        allowed = min(self._allowed, max(3.0 * fit.worst, 0.1)) if fit else self._allowed
        count, fewest = len(self._samples), 6 if self._samples.velocity is None else 4
        for start, stop in sorted(suspects, key=lambda rows: (rows[1] - rows[0], rows)):
            kept, ends = np.r_[:start, stop + 1 : count], (start == 0, stop == count - 1)
            if len(kept) < fewest or (np.array(ends) > self.at_ends).any():
                continue
            fewer = self.roughness.among(kept)
            # Across a long enough hole anything is within the limits, even a burn.
            gains = start == stop or any(ends) or fewer.largest < 0.1 * self.roughness.largest
            gains &= stop - start < _MARGIN or self.roughness.largest > _GROSS
            if gains and fewer.worst < (_ENOUGH if any(ends) else allowed):
                return Break("bad", start, stop)
        return None

    def _suspects(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        count = len(self._samples)
        if last - first < WINDOW:
            yield from ((row, row) for row in range(first, last + 2))
        yield from ((a, b) for a in (first, first + 1) for b in (last, last + 1) if a <= b)
        if self.at_ends[0] and first < WINDOW - 1:
            yield from ((0, row) for row in {0, 1, last} if row < 2 or first < 2)
        if self.at_ends[1] and last > count - WINDOW - 1:
            ends = {count - 1, count - 2, first + 1}
            yield from ((row, count - 1) for row in ends if row > count - 3 or last > count - 4)


def _thrust_kicks(steps: Floats, first: int) -> Floats:
    """Those of a constant, a linear and a quadratic acceleration from one step on: (n, 2, 3)."""
    starts = (np.cumsum(steps) - steps - steps[:first].sum())[:, None]
    start, middle, stop = (
        ((starts + share * steps[:, None]) / steps.sum()) ** np.arange(3.0) for share in (0, 0.5, 1)
    )
    kicks: Floats = (
        np.stack([start + 2.0 * middle, 2.0 * middle + stop], axis=1) * steps[:, None, None] / 6
    )
    kicks[:first] = 0.0
    return kicks


def _thrust_span(
    steps: Floats, kicks: Floats, tolerance: float, *, separately: bool
) -> tuple[float, float] | None:
    """The ignition and cut-off of a steady thrust that gives these kicks, if there is one."""
    from scipy.optimize import least_squares

    seconds = np.append(0.0, np.cumsum(steps))

    def observable(own: Floats) -> Floats:
        if separately:
            return own.reshape(2 * len(steps), -1)
        none = np.zeros_like(own[:1, 0])
        sums: Floats = np.concatenate([own[:, 0], none]) + np.concatenate([none, own[:, 1]])
        return sums

    def left_of(seen: Floats, ends: Floats, terms: int) -> Floats:
        on, off = (np.clip(end, seconds[:-1], seconds[1:]) for end in ends)
        late = ((on + off) / 2.0 - seconds[:-1]) / steps
        steady = np.column_stack([1.0 - late, late]) * (off - on)[:, None]
        turns = np.column_stack([seconds[:-1], seconds[1:]])[..., None] / seconds[-1]
        model = observable(steady[..., None] * turns ** np.arange(terms))
        left: Floats = seen - model @ np.linalg.lstsq(model, seen, rcond=None)[0]
        return left

    seen = observable(kicks)
    seen = seen / norm(seen).max()
    # The timing comes from the sizes alone, since the direction may turn as the orbit does.
    sizes = (norm(seen) * np.sign(seen @ seen.sum(axis=0)))[:, None]
    low, high = (
        seconds[[0, -2]] + [0.0, 1e-3 * steps[-1]],
        seconds[[1, -1]] - [1e-3 * steps[0], 0.0],
    )
    ends = least_squares(
        lambda ends: left_of(sizes, ends, 1).ravel(), (low + high) / 2.0, bounds=(low, high)
    ).x
    steady = np.abs(left_of(sizes, ends, 1)).max() < tolerance
    if steady and norm(left_of(seen, ends, 2 + (len(steps) > 4))).max() < tolerance:
        return float(ends[0]), float(ends[1])
    return None
