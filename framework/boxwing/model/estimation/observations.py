"""What the estimator asks of a set of observations, and the simplest set: positions."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from boxwing.model.base.vectors import Floats, Integers, Mask
from boxwing.model.estimation.unknowns import Unknown
from boxwing.model.estimation.weighting import Weighting, named_sigmas
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.orbit.states import LOCAL_AXES, States
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False)
class Linearised:
    """The residuals of n observations, and the partial derivatives of their computed values."""

    residuals: Floats
    """The observed less the computed values, without any local parameters: (n, components)."""
    state_partials: Floats
    """The derivatives by the inertial position at each epoch: (epochs, n, components, 3).

    The last axis has 6 items if the values depend on the velocity too.
    """
    parameter_partials: Mapping[str, Floats] = field(default_factory=dict)
    """The derivatives by each unknown and each kind of local parameter: (n, components)."""


class ObservationSet(ABC):
    """A set of n observations, each of which depends on the orbit at one or more epochs."""

    names: tuple[str, ...]
    """The name of each group, such as phase and code. Each group is edited by its own spread."""
    unit = "m"
    epochs: Sequence[Times]
    """One or more series of n instants. The first dates the observations."""
    sigmas: Floats | None
    """The standard deviations, (n, components), or None to estimate one from the residuals."""
    used: Mask
    """Whether each observation enters the estimate. The others only get residuals."""
    edit_above: float
    unknowns: Sequence[Unknown] = ()
    """The set's own parameters, such as biases. Sets share those that have the same name."""
    local_labels: Mapping[str, NDArray[Any]] = {}
    """For each kind of local parameter, the epoch or pass that each observation belongs to."""
    assumed: tuple[str, ...] = ()

    @property
    def groups(self) -> Integers:
        """The index in `names` of each observation's group."""
        return np.zeros(len(self.used), dtype=np.int64)

    @abstractmethod
    def linearise(self, orbit: Orbit, values: Mapping[str, float]) -> Linearised:
        """Compute the observations along an orbit, with these values of the unknowns."""

    def relabel(self, residuals: Floats) -> bool:
        """Change the `local_labels` if a fit's residuals call for it, and tell whether they did."""
        return False


class Positions(ObservationSet):
    """Inertial positions, as their radial, along-track and cross-track components."""

    names = ("positions",)

    def __init__(self, observed: States, weighting: Weighting) -> None:
        self.epochs, self._position = [observed.times], observed.position
        self._axes = np.stack([observed.radial, observed.transverse, observed.normal], axis=1)
        self.used, self.edit_above = np.ones(len(observed), dtype=bool), weighting.edit_above
        self.sigmas = None
        if weighting.sigmas:
            self.sigmas = np.tile(named_sigmas(weighting.sigmas, LOCAL_AXES), (len(observed), 1))

    def linearise(self, orbit: Orbit, values: Mapping[str, float]) -> Linearised:
        errors = self._position - orbit.states(self.epochs[0]).position
        return Linearised(np.einsum("nij,nj->ni", self._axes, errors), self._axes[None])
