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
    """The acceleration from each force, at n `times`. `Mission.forces` returns this."""

    times: Times
    vectors: Mapping[str, Floats]
    """Each force's radial, along-track and cross-track acceleration by name, in m/s2: (n, 3)."""
    notes: tuple[str, ...]
    """Remarks on the result, as sentences to show to the user."""
    _provenance: Provenance = field(repr=False)
    _orbit: Orbit = field(repr=False)

    @property
    def assumed(self) -> tuple[str, ...]:
        """The keys of the assumed mission values that this result depends on."""
        return self._provenance.assumed

    def __repr__(self) -> str:
        return f"<Accelerations of {self._provenance.satellite} from {self.times.span}>"
