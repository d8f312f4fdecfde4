"""A satellite's own GNSS code and phase against an orbit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from boxwing.model.base.display import Displayable
from boxwing.model.base.vectors import Floats, Integers
from boxwing.model.estimation.residuals import Residuals
from boxwing.model.estimation.unknowns import Parameter
from boxwing.model.mission.provenance import Provenance
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False, repr=False)
class GnssResiduals(Displayable):
    """The residuals of GNSS data. Each array has a row for each satellite at each epoch: (n,)."""

    phase: Residuals
    """The residuals of the ionosphere-free phase, after the clocks and the ambiguities."""
    code: Residuals
    """The residuals of the ionosphere-free code, after the clocks."""
    satellites: NDArray[np.str_]
    """The name of each row's transmitter, such as "G07"."""
    passes: Integers
    """The number of each row's pass, which is a stretch of unbroken phase. They count from 1."""
    azimuths: Floats
    """The transmitter's azimuth in the antenna's axes, clockwise from its north, in radians."""
    elevations: Floats
    """The transmitter's elevation above the antenna's horizon, in radians."""
    dropped: Mapping[str, int]
    """The number of rows that were dropped before the estimate, by reason."""
    parameters: Mapping[str, Parameter]
    """The estimated antenna offset in body axes and bias of Galileo's code, by name."""
    unobserved: tuple[str, ...]
    """The names of the parameters that were to be estimated, but that the data do not fix."""
    notes: tuple[str, ...]
    """Remarks on the result, as sentences to show to the user."""
    _provenance: Provenance = field(repr=False)

    @property
    def times(self) -> Times:
        """The true time of reception of each row."""
        return self.phase.times

    @property
    def rms(self) -> dict[str, float]:
        """The RMS of the "phase" and of the "code", without the outliers, in metres."""
        return {"phase": self.phase.rms, "code": self.code.rms}

    @property
    def assumed(self) -> tuple[str, ...]:
        """The keys of the assumed mission values that this result depends on."""
        return self._provenance.assumed

    def __repr__(self) -> str:
        return f"<GnssResiduals from {self.times.span}: {self.phase.rms:.4f} m RMS of phase>"
