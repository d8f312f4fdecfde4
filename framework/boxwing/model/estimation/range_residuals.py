"""Laser ranges against an orbit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from boxwing.model.base.display import Displayable
from boxwing.model.base.vectors import Floats, Integers, Mask
from boxwing.model.estimation.unknowns import Parameter
from boxwing.model.mission.provenance import Provenance
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False, repr=False)
class RangeResiduals(Displayable):
    """The residuals of laser ranges. Each array has one item for each normal point: (n,)."""

    times: Times
    residuals: Floats
    """The observed minus the computed one-way ranges, in metres."""
    elevations: Floats
    """The satellite's elevation as seen from the station, in radians."""
    stations: NDArray[np.str_]
    """The four-digit code of each point's station."""
    passes: Integers
    """The number of each point's pass. Passes count from 1, in order of time."""
    edited: Mask
    """Whether each point was rejected as an outlier. No mean or RMS counts those."""
    left_out: Mask
    """Whether each point was kept out of the estimate, by `leave_out` or in a prediction."""
    parameters: Mapping[str, Parameter]
    """The estimated range biases and reflector offset in body axes, by name."""
    notes: tuple[str, ...]
    """Remarks on the result, as sentences to show to the user."""
    unobserved: tuple[str, ...]
    """The names of the parameters that were to be estimated, but that the ranges do not fix."""
    _predicted: Mask = field(repr=False)
    _station_names: Mapping[str, str] = field(repr=False)
    _provenance: Provenance = field(repr=False)

    @property
    def rms(self) -> float:
        """The RMS of the residuals that are neither `edited` nor `left_out`, in metres."""
        return float(np.sqrt(np.mean(self.residuals[~self.edited & ~self.left_out] ** 2)))

    @property
    def assumed(self) -> tuple[str, ...]:
        """The keys of the assumed mission values that this result depends on."""
        return self._provenance.assumed

    def __repr__(self) -> str:
        return f"<RangeResiduals: {len(self.times)} from {self.times.span}, {self.rms:.4f} m RMS>"
