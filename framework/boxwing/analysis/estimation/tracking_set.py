"""What a fit asks of tracking data, beyond what the estimator itself does."""

import numpy as np

from boxwing.model.base.errors import warn
from boxwing.model.estimation.estimate import Estimate
from boxwing.model.estimation.least_squares import editing_notes
from boxwing.model.estimation.observations import ObservationSet
from boxwing.model.orbit.orbit import Orbit

# Residuals of more than this many sigmas deserve a warning.
_POOR_FIT = 5.0


class TrackingSet(ObservationSet):
    """A set of measurements, such as laser ranges, whose sigmas are stated."""

    noun: str
    """What the measurements are called in a sentence."""

    def doubt_about(self, guess: Orbit) -> str | None:
        """Refuse a hopeless first guess. Return what to blame if a fit from a poor one fails."""
        return None

    def notes(self, estimate: Estimate) -> list[str]:
        """Return what the result should say about this set."""
        found = estimate.residuals[self.names[0]]
        return editing_notes(found.edited[~found.left_out], self.noun)

    def review(self, estimate: Estimate) -> None:
        """Warn if the fitted orbit leaves residuals far above the noise."""
        assert self.sigmas is not None
        found = estimate.residuals[self.names[0]]
        if found.rms > _POOR_FIT * np.median(self.sigmas[self.used & (self.groups == 0)]):
            warn(
                f"the {self.noun} are fitted to only {found.rms:.2g} {self.unit} RMS. Is there a "
                "burn that --maneuvers does not list, or a wrong attitude? If the drag is strong, "
                "loosen --constrain."
            )
