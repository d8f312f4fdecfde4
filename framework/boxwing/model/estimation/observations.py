"""What the estimator asks of any kind of observation, and the simplest kind: positions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from boxwing.model.base.vectors import Floats
from boxwing.model.estimation.fit_options import named_sigmas
from boxwing.model.estimation.unknowns import Unknown
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.orbit.states import LOCAL_AXES, States
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False)
class Linearised:
    """Observed less computed values, (n, components), and the computed ones' derivatives."""

    residuals: Floats
    by_position: Floats
    """(n, components, 3), by the inertial position of the centre of mass."""
    by_unknowns: Floats
    """(n, components, unknowns)."""


class Observations(Protocol):
    """Measurements that depend on the position at `times`, and on any `unknowns` of their own."""

    @property
    def times(self) -> Times:
        """In order."""

    @property
    def unknowns(self) -> Sequence[Unknown]:
        """Such as biases."""

    @property
    def sigmas(self) -> Floats | None:
        """(n, components), in metres, or None if the residuals are to tell."""

    def along(self, orbit: Orbit, offsets: Floats) -> Linearised:
        """With each unknown that far from its prior value."""


class Positions:
    """Inertial positions, as their radial, along-track and cross-track components."""

    unknowns: Sequence[Unknown] = ()

    def __init__(self, seen: States, sigmas: Mapping[str, float]) -> None:
        self.times, self._position = seen.times, seen.position
        self._axes = np.stack([seen.radial, seen.transverse, seen.normal], axis=1)
        self.sigmas = None
        if sigmas:
            self.sigmas = np.tile(named_sigmas(sigmas, LOCAL_AXES), (len(seen), 1))

    def along(self, orbit: Orbit, offsets: Floats) -> Linearised:
        errors = self._position - orbit.states(self.times).position
        residuals = np.einsum("nij,nj->ni", self._axes, errors)
        return Linearised(residuals, self._axes, np.zeros((len(errors), 3, 0)))
