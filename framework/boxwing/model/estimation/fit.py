"""The result of fitting an orbit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from boxwing.model.base.display import Displayable
from boxwing.model.base.vectors import Floats, Mask
from boxwing.model.estimation.jumps import Jump
from boxwing.model.estimation.range_residuals import RangeResiduals
from boxwing.model.estimation.unknowns import Parameter
from boxwing.model.forces.force_settings import ForceSettings
from boxwing.model.forces.propagation import Propagation
from boxwing.model.maneuvers.burns import Burn
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.orbit.states import rms_of
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Displayable):
    """A fitted orbit. Residuals are the observed positions less the fitted: (n, 3), on R, T, N.

    In a fit of laser ranges they are observed less computed, (n,), and `rms` has a total only.
    """

    times: Times
    residuals: Floats
    parameters: Mapping[str, Parameter]
    """The unit ends each name. The state is inertial, at the arc's start."""
    burns: tuple[Burn, ...]
    """With their estimated delta-v."""
    jumps: tuple[Jump, ...]
    prediction_times: Times
    prediction_errors: Floats
    """As the residuals, after the arc, if a prediction was asked for."""
    fitted: Propagation = field(repr=False)
    """The fitted states, at the instants of the residuals and of the prediction."""
    covariance: Floats
    """Of the `parameters`, in their order and units."""
    edited: Mask
    """Whether each observation was left out as an outlier."""
    _settings: ForceSettings
    ranges: RangeResiduals | None = None
    """In a fit of laser ranges, each point with its station, pass and elevation."""

    @property
    def forces(self) -> dict[str, Any]:
        """The `forces` that were given, with the estimated gravity corrections, to use again."""
        given = self._settings.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        found = {
            name.removeprefix("gravity_"): own.value
            for name, own in self.parameters.items()
            if re.fullmatch(r"gravity_[CS]\d\d", name)
        }
        corrections = given.get("gravity_corrections", {}) | found
        return given | ({"gravity_corrections": corrections} if corrections else {})

    @property
    def orbit(self) -> Orbit:
        """The fitted orbit."""
        return self.fitted.orbit

    @property
    def assumed(self) -> tuple[str, ...]:
        """Keys of the assumed values that this result rests on."""
        return self.fitted.assumed

    @property
    def rms(self) -> dict[str, float]:
        """Of the residuals that were not edited, in metres: radial, along, cross and total."""
        return rms_of(self.residuals[~self.edited])

    def __repr__(self) -> str:
        return f"<Fit from {self.times.span}: {self.rms['total']:.4f} m RMS>"
