"""Estimated parameters as JSON and as a table."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from boxwing.host.report import Listing
from boxwing.model.estimation.unknowns import Parameter
from boxwing.reports.words import in_figures, in_words


def finite_or_none(number: float) -> float | None:
    """JSON has no infinity, so an infinite sigma or variance is written as null."""
    return number if math.isfinite(number) else None


def parameter_data(parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    """Return each parameter's value, uncertainty and span, for JSON."""
    return {
        name: {
            "value": parameter.value,
            "uncertainty": finite_or_none(parameter.uncertainty),
            "start_utc": parameter.span.start.iso(),
            "stop_utc": parameter.span.stop.iso(),
        }
        for name, parameter in parameters.items()
    }


def parameter_listing(
    title: str, parameters: Mapping[str, Parameter], unobserved: Collection[str]
) -> Listing:
    """List each parameter with its formal uncertainty."""
    rows = [
        (
            in_words(name),
            in_figures(parameter.value, 5 if parameter.span.seconds else 12),
            "not observed" if name in unobserved else in_figures(parameter.uncertainty, 2),
            parameter.span.start.iso(),
        )
        for name, parameter in parameters.items()
    ]
    return Listing(title, ("Parameter", "Estimate", "Formal sigma", "From (UTC)"), rows)
