"""The normal equations of several sets of observations, with their local parameters eliminated.

The equations are in docs/estimation-method.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from boxwing.model.base.vectors import Floats, Mask
from boxwing.model.estimation.design_matrix import Equations, Sparse

# A direction is not observed if its singular value, or in the well-conditioned basis its
# eigenvalue, is below this share of the largest. Rounding alone gives less.
_LEAST_SINGULAR_VALUE, _LEAST_EIGENVALUE = 1e-13, 1e-11
# A parameter is undetermined if it has more than this share in a direction that is not observed.
_LEAST_SHARE = 1e-5
# This much damping lets redundant local parameters be factorised, and changes no residual.
_DAMPING = 1e-14
_ROWS_AT_ONCE = 8192


@dataclass(frozen=True, eq=False)
class APriori:
    """What is known of the parameters before any observation."""

    correction: Floats
    """The correction that would bring each parameter back to its a-priori value."""
    constraints: Floats
    """A square root of the inverse of the a-priori covariance, with one row for each constraint."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The solution of the normal equations for one choice of weights."""

    correction: Floats
    covariance: Floats
    """The covariance of the directions that are observed. It says nothing of the `undetermined`."""
    undetermined: Mask
    """Whether each parameter can change without affecting a residual or a constraint."""
    residuals: list[Floats]
    """Each set's residuals after the correction, in units of their sigmas: (n, components)."""
    local_values: list[Floats]
    """Each set's estimates of its local parameters."""


class NormalEquations:
    """The normal equations, in a basis that makes their matrix nearly the identity.

    Forming them for the parameters themselves would lose all precision on a long arc.
    """

    def __init__(self, sets: Sequence[Equations], a_priori: APriori) -> None:
        self._a_priori = a_priori
        self._sets = [_ReducedSet(equations) for equations in sets]
        roots = np.vstack([reduced.root for reduced in self._sets])
        self.without_effect: Mask = np.count_nonzero(roots, axis=0) == 0
        """Whether each parameter is one that no observation in use depends on."""
        stacked = np.vstack([roots, a_priori.constraints])
        self._scales = np.linalg.norm(stacked, axis=0)
        self._scales[self._scales == 0.0] = 1.0
        _, singular, axes = np.linalg.svd(stacked / self._scales, full_matrices=False)
        observed = singular > _LEAST_SINGULAR_VALUE * singular.max(initial=0.0)
        self._null_space = axes[~observed].T
        basis = axes[observed].T / singular[observed] / self._scales[:, None]
        # With the constraints diagonal too, the basis suits any weight of the observations.
        constraints = a_priori.constraints @ basis
        self._basis = basis @ np.linalg.eigh(constraints.T @ constraints)[1]
        self._constraints = a_priori.constraints @ self._basis
        for reduced in self._sets:
            reduced.use_basis(self._basis)

    def solve(self, weights: Sequence[Floats], noises: Sequence[float]) -> Solution:
        """Solve with a weight for each observation, and a factor on the sigmas of each set."""
        normal = self._constraints.T @ self._constraints
        right = (self._a_priori.constraints @ self._a_priori.correction) @ self._constraints
        sizes = np.diag(normal).copy()
        for reduced, set_weights, noise in zip(self._sets, weights, noises, strict=True):
            reduced.weigh(set_weights)
            normal += reduced.normal / noise**2
            right += reduced.right / noise**2
            sizes += reduced.sizes / noise**2
        sizes = np.sqrt(sizes)
        eigenvalues, axes = np.linalg.eigh(normal / np.outer(sizes, sizes))
        observed, axes = eigenvalues > _LEAST_EIGENVALUE, axes / sizes[:, None]
        root = axes[:, observed] / np.sqrt(eigenvalues[observed])
        in_parameters = self._basis @ root
        correction = in_parameters @ (right @ root)
        # Along each direction that is not observed, the parameters return to their a-priori values.
        lost = self._scales[:, None] * (self._basis @ axes[:, ~observed])
        null_space = np.linalg.qr(np.hstack([self._null_space, lost]))[0]
        way_back = (self._a_priori.correction - correction) * self._scales
        correction += null_space @ (way_back @ null_space) / self._scales
        after = [reduced.back_substitute(correction) for reduced in self._sets]
        return Solution(
            correction,
            in_parameters @ in_parameters.T,
            np.linalg.norm(null_space, axis=1) > _LEAST_SHARE,
            [residuals for residuals, _ in after],
            [local_values for _, local_values in after],
        )


class _ReducedSet:
    """One set's share of the normal equations, after its local parameters are eliminated."""

    def __init__(self, equations: Equations) -> None:
        sigmas, self._shape = equations.observations.sigmas, equations.residuals.shape
        inverse = np.ones(equations.residuals.size) if sigmas is None else 1.0 / sigmas.ravel()
        whiten = sparse.diags_array(inverse)
        self._sensitivity, self._partials = whiten @ equations.sensitivity, equations.partials
        self._local = whiten @ equations.local_design
        # Local parameters can be huge, so a first estimate of them is taken out to keep precision.
        # Those whose observations all get no weight keep that estimate.
        residuals = inverse * equations.residuals.ravel()
        self._first_local = _solver(self._local.T @ self._local)(self._local.T @ residuals)
        self._residuals = residuals - self._local @ self._first_local
        used = np.repeat(equations.observations.used, self._shape[1]).astype(float)
        lengths = np.sqrt(self._sensitivity.power(2).T @ used)
        self.root: Floats = _triangular_root(self._partials, lengths)
        """A square root of the normal matrix that the set would have if each of its observations
        measured the whole state. That is near enough for choosing a basis."""
        self._weights: Floats | None = None

    def use_basis(self, basis: Floats) -> None:
        """Form all later normal equations in this basis of the parameters."""
        self._in_basis = self._partials @ basis
        self.sizes: Floats = np.sum((self.root @ basis) ** 2, axis=0)

    def weigh(self, weights: Floats) -> None:
        """Form the reduced `normal` matrix and `right` side, unless these weights are in force."""
        if self._weights is not None and np.array_equal(weights, self._weights):
            return
        self._weights = weights
        weighted = sparse.diags_array(np.repeat(weights, self._shape[1]))
        by_state, self._by_local = self._sensitivity.T @ weighted, self._local.T @ weighted
        self._solve_local = _solver(self._by_local @ self._local)
        coupling = (self._by_local @ self._sensitivity) @ self._in_basis
        absorbed = self._solve_local(coupling)
        normal = self._in_basis.T @ ((by_state @ self._sensitivity) @ self._in_basis)
        self.normal: Floats = normal - coupling.T @ absorbed
        right = (by_state @ self._residuals) @ self._in_basis
        self.right: Floats = right - (self._by_local @ self._residuals) @ absorbed

    def back_substitute(self, correction: Floats) -> tuple[Floats, Floats]:
        """Return the residuals and the local parameters that follow from a correction."""
        residuals = self._residuals - self._sensitivity @ (self._partials @ correction)
        local = self._solve_local(self._by_local @ residuals)
        return (residuals - self._local @ local).reshape(self._shape), self._first_local + local


def _triangular_root(rows: Floats, factors: Floats) -> Floats:
    """Return R of the QR factorisation of the scaled rows. A block at a time saves memory."""
    root = np.zeros((0, rows.shape[1]))
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        block = slice(first, first + _ROWS_AT_ONCE)
        root = np.linalg.qr(np.vstack([root, factors[block, None] * rows[block]]), mode="r")
    return root


def _solver(normal: Sparse) -> Callable[[Floats], Floats]:
    """Factorise the sparse normal matrix of local parameters, and return a function that solves."""
    if not normal.shape[0]:
        return lambda right: right
    from scipy.sparse.linalg import splu

    diagonal = normal.diagonal()
    damped = normal + sparse.diags_array(np.where(diagonal > 0.0, _DAMPING * diagonal, 1.0))
    # The minimum-degree order takes the epochs' parameters first, so the factors stay sparse.
    factors = splu(damped.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    solve: Callable[[Floats], Floats] = factors.solve
    return solve
