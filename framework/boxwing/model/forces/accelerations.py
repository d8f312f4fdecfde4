"""The accelerations of a force model along an orbit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from boxwing.model.base.display import Displayable
from boxwing.model.base.vectors import Floats
from boxwing.model.mission.provenance import Provenance
from boxwing.model.orbit.orbit import Orbit
from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False, repr=False)
class Accelerations(Displayable):
    """Each force's acceleration at `times`."""

    times: Times
    vectors: Mapping[str, Floats]
    """By name, each (n, 3) in m/s2: radial, along the track and across it."""
    notes: tuple[str, ...]
    _provenance: Provenance = field(repr=False)
    _orbit: Orbit = field(repr=False)

    @property
    def assumed(self) -> tuple[str, ...]:
        """Keys of the assumed values that this result rests on."""
        return self._provenance.assumed

    def __repr__(self) -> str:
        return f"<Accelerations of {self._provenance.satellite} from {self.times.span}>"
