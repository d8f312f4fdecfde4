"""The two classes with which a user brings a new kind of measurement to a fit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from numpy.typing import ArrayLike

from boxwing.model.time.times import Times


@dataclass(frozen=True, eq=False)
class Computed:
    """The computed values of n observations and their partial derivatives. A model returns this."""

    values: ArrayLike
    """The computed values, in the unit of the observations: (n,)."""
    by_position: ArrayLike
    """The derivatives of the values by the inertial position: (n, 3).

    If each observation has k epochs, give one such array for each: (k, n, 3).
    """
    by_velocity: ArrayLike | None = None
    """The derivatives by the inertial velocity, in the same shape. None stands for zero."""
    by_parameters: Mapping[str, ArrayLike] = field(default_factory=dict)
    """The derivatives by each of the set's parameters, by name: (n,).

    For a local parameter they may be left out, and are then 1.
    """


@dataclass(frozen=True, eq=False, repr=False)
class Observations:
    """A set of n measurements of your own, for the argument `observations` of `Mission.fit`."""

    name: str
    """The set's name in `Fit.observations` and in messages, such as "doppler"."""
    times: Times | Sequence[Times]
    """The epoch of each observation, in any order.

    If each depends on the orbit at k epochs, as a Doppler count does at two, give k such `Times`.
    """
    observed: ArrayLike
    """The observed values, in `unit`: (n,)."""
    model: Callable[..., Computed]
    """Your function `model(states, attitude, **parameters)`, which returns a `Computed`.

    `states` are the inertial `boxwing.plugin.States` of the `point` at the `times`. `attitude` has
    the quaternions from body axes to the same frame: (n, 4). If `times` is a sequence, both are
    sequences too. Each of the `parameters` is given its present value as a keyword.
    """
    sigma: ArrayLike
    """The standard deviation, in `unit`: one number, or (n,)."""
    _: KW_ONLY
    unit: str = "m"
    """The unit of the values, for messages."""
    point: str | None = None
    """The mission's point that is observed, such as "doris". By default, the centre of mass."""
    parameters: Mapping[str, float] = field(default_factory=dict)
    """The a-priori value of each parameter to estimate, by name. `constrain` takes these names.

    Sets that use the same name share the parameter.
    """
    local_parameters: Mapping[str, ArrayLike] = field(default_factory=dict)
    """For each kind of parameter that belongs to one epoch or pass, a label for each observation.

    One parameter is estimated for each distinct label, and there may be many thousands. Boxwing
    adds each, times its derivative, to the computed values, so the model must leave them out.
    """
    edit_above: float | str | None = None
    """The limit for this set's outliers, as in `Mission.fit`. By default it is that of the fit."""

    def __repr__(self) -> str:
        return f"<Observations: {self.name}>"
