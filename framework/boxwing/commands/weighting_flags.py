"""The flags that weigh observations, constrain parameters and edit outliers."""

from typing import Annotated, Any

from boxwing.commands.flags import option, pairs
from boxwing.model.estimation.fit_options import EDIT_ABOVE

Constraints = Annotated[
    list[str] | None,
    option(
        "--constrain",
        "KIND=SIGMA",
        "Constrain a kind of parameter to its a-priori value, with this sigma in SI units, "
        "as in once-per-rev=2e-9. Repeat the flag for more kinds.",
    ),
]
Sigmas = Annotated[
    list[str] | None,
    option(
        "--sigma",
        "[NAME=]METRES",
        "The standard deviation of the observations. NAME= limits it to one station, or to "
        "the radial, along or cross component of positions. Repeat the flag to give several.",
    ),
]
EditAbove = Annotated[
    str | None,
    option(
        "--edit-above",
        "FACTOR",
        "Reject a residual as an outlier if it exceeds this many times the spread of all the "
        f"residuals. Give none to keep them all. Default: {EDIT_ABOVE:g}.",
    ),
]


def keywords(
    constrain: list[str] | None, sigma: list[str] | None, edit_above: str | None
) -> dict[str, Any]:
    """The flags, as Python takes them."""
    named = [item if "=" in item else f"all={item}" for item in sigma or ()]
    return {
        "constrain": pairs("--constrain", constrain),
        "sigma": pairs("--sigma", named),
        "edit_above": EDIT_ABOVE if edit_above is None else edit_above,
    }
