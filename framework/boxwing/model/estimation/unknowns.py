"""A parameter before and after it is estimated."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from boxwing.model.base.vectors import Floats
from boxwing.model.time.times import Span


@dataclass(frozen=True, eq=False)
class Unknown:
    """A parameter to estimate. Constraints name its `kind`, and hold it near its `prior` value."""

    name: str
    kind: str
    span: Span
    prior: float


@dataclass(frozen=True)
class Parameter:
    """An estimated parameter of a fit."""

    value: float
    """The estimate, in the unit that ends the parameter's name."""
    uncertainty: float
    """The formal standard deviation, in the same unit as the value."""
    span: Span
    """The span over which the parameter applies."""


def parameters_of(
    unknowns: Sequence[Unknown], offsets: Floats, covariance: Floats
) -> dict[str, Parameter]:
    """By name, each that far from its prior value."""
    rows = zip(unknowns, offsets.tolist(), np.sqrt(np.diag(covariance)).tolist(), strict=True)
    return {own.name: Parameter(own.prior + offset, sigma, own.span) for own, offset, sigma in rows}
