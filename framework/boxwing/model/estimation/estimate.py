"""What the estimator found: the parameters, which of them were not observed, and the residuals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from boxwing.model.base.vectors import Floats, Mask
from boxwing.model.estimation.design_matrix import Layout
from boxwing.model.estimation.least_squares import Adjustment
from boxwing.model.estimation.residuals import Residuals
from boxwing.model.estimation.unknowns import Parameter, Unknown

_MOST_NAMED = 8
_WITHOUT_EFFECT = "No observation depends on them, so their values are only a-priori ones."
_INSEPARABLE = "The observations cannot separate them from other parameters."
_HELD = "The observations fix them too poorly, so they are held at their a-priori values."


@dataclass(frozen=True, eq=False)
class Estimate:
    """The result of a converged estimator."""

    parameters: Mapping[str, Parameter]
    """Every parameter but those that were held."""
    covariance: Floats
    """The covariance of the `parameters`. An undetermined one has an infinite variance."""
    observed_covariance: Floats
    """The covariance of all the unknowns, counting only the directions that were observed."""
    unobserved: tuple[str, ...]
    residuals: Mapping[str, Residuals]
    """The residuals of each group of observations, by its name."""
    notes: tuple[str, ...]


def estimate_of(
    unknowns: Sequence[Unknown],
    values: Floats,
    held: Mask,
    layouts: Sequence[Layout],
    adjustment: Adjustment,
) -> Estimate:
    """Gather the last adjustment's results. The `held` unknowns were too poorly known to keep."""
    solution, names = adjustment.solution, np.array([each.name for each in unknowns], dtype=str)
    undetermined = solution.undetermined & ~held
    covariance = solution.covariance * np.outer(~undetermined, ~undetermined)
    covariance[undetermined, undetermined] = np.inf
    sigmas = np.sqrt(np.diag(covariance))
    parameters = {
        unknown.name: Parameter(float(values[row]), float(sigmas[row]), unknown.span)
        for row, unknown in enumerate(unknowns)
        if not held[row]
    }
    without_effect = adjustment.without_effect & ~held
    reasons = {
        _WITHOUT_EFFECT: without_effect,
        _INSEPARABLE: undetermined & ~without_effect,
        _HELD: held,
    }
    return Estimate(
        parameters,
        covariance[np.ix_(~held, ~held)],
        solution.covariance,
        tuple(names[without_effect | undetermined | held].tolist()),
        dict(_residuals_by_group(layouts, adjustment)),
        tuple(_note(text, names[rows].tolist()) for text, rows in reasons.items() if rows.any()),
    )


def _note(reason: str, names: list[str]) -> str:
    shown = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        shown += f" and {len(names) - _MOST_NAMED} more"
    return f"These parameters are not observed: {shown}. {reason}"


def _residuals_by_group(
    layouts: Sequence[Layout], adjustment: Adjustment
) -> Iterator[tuple[str, Residuals]]:
    for index, layout in enumerate(layouts):
        observations, residuals = layout.observations, adjustment.solution.residuals[index]
        if observations.sigmas is not None:
            residuals = residuals * observations.sigmas
        if residuals.shape[1] == 1:
            residuals = residuals[:, 0]
        local = layout.local_parameters(adjustment.solution.local_values[index])
        for group, name in enumerate(observations.names):
            rows = observations.groups == group
            edited, left_out = adjustment.edited[index][rows], ~observations.used[rows]
            times, unit = observations.epochs[0][rows], observations.unit
            yield name, Residuals(times, residuals[rows], unit, edited, left_out, local)
