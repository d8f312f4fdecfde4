"""A parameter before and after it is estimated."""

import math
from dataclasses import dataclass, field

from boxwing.model.time.times import Span


@dataclass(frozen=True, eq=False)
class Unknown:
    """A parameter to estimate. A user's constraint names its `kind`."""

    name: str
    kind: str
    span: Span
    a_priori: float
    a_priori_sigma: float = field(default=math.inf, kw_only=True)
    """The sigma that applies if its kind has no constraint."""
    largest_sigma: float = field(default=math.inf, kw_only=True)
    """If the formal sigma exceeds this, the parameter is held at its a-priori value."""


@dataclass(frozen=True)
class Parameter:
    """An estimated parameter of a fit."""

    value: float
    """The estimate, in the unit that ends the parameter's name."""
    uncertainty: float
    """The formal standard deviation, in the same unit as the value.

    It is infinite if neither the observations nor a constraint determine the parameter.
    """
    span: Span
    """The span over which the parameter applies."""
