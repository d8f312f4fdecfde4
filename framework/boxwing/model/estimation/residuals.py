"""The residuals of one set of observations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from boxwing.model.base.vectors import Floats, Mask
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False, repr=False)
class Residuals:
    """The residuals of one set of n observations. `Fit.observations` holds one for each set."""

    times: Times
    """The epoch of each observation. If it has several, this is the first."""
    residuals: Floats
    """The observed minus the computed values, in `unit`: (n,), or (n, 3) for positions."""
    unit: str
    edited: Mask
    """Whether each observation was rejected as an outlier."""
    left_out: Mask
    """Whether each observation was kept out of the estimate, as those of a prediction are."""
    local_parameters: Mapping[str, Mapping[Any, float]]
    """The estimates of the parameters that belong to one epoch or pass, by kind and by label."""

    @property
    def rms(self) -> float:
        """The RMS of the residuals that are neither `edited` nor `left_out`, in `unit`."""
        kept = self.residuals[~self.edited & ~self.left_out]
        return float(np.sqrt(np.sum(kept**2) / len(kept))) if len(kept) else float("nan")

    def __repr__(self) -> str:
        return f"<Residuals: {len(self.times)}, {self.rms:.4g} {self.unit} RMS>"
