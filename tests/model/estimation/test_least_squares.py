"""The solver on a small linear problem, against NumPy's dense least squares."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse

from boxwing.model.estimation.design_matrix import Equations
from boxwing.model.estimation.least_squares import adjust
from boxwing.model.estimation.normal_equations import APriori

EPOCHS, SATELLITES, PARAMETERS = 40, 5, 7
COUNT = EPOCHS * SATELLITES


def problem(seed=0):
    """Phase and code with a clock for each epoch, and an ambiguity for each pass of the phase."""
    random = np.random.default_rng(seed)
    epoch, satellite = np.divmod(np.arange(COUNT), SATELLITES)
    passes = np.unique(satellite * 100 + (epoch + 3 * satellite) // 15, return_inverse=True)[1]
    clocks, ambiguities = np.eye(EPOCHS)[epoch], np.eye(passes.max() + 1)[passes]
    local = np.block([[clocks, ambiguities], [clocks, 0.0 * ambiguities]])
    design = np.tile(random.normal(size=(COUNT, PARAMETERS)), (2, 1)) * 10.0 ** np.arange(-3, 4)
    sigmas = np.repeat([0.01, 1.0], COUNT)
    observed = design @ random.normal(size=PARAMETERS) + sigmas * random.normal(size=2 * COUNT)
    return design, local, sigmas, observed + local @ random.normal(0, 100, local.shape[1])


def equations(design, local, sigmas, observed, edit_above=np.inf):
    groups = np.repeat([0, 1], len(observed) // 2)
    observations = SimpleNamespace(
        sigmas=sigmas[:, None], used=groups >= 0, groups=groups, edit_above=edit_above
    )
    parts = sparse.csr_array(design), np.eye(design.shape[1]), sparse.csr_array(local)
    return Equations(observations, observed[:, None], *parts)


def free(count):
    return APriori(np.zeros(count), np.zeros((count, count)))


def dense(design, sigmas, observed):
    scales = np.linalg.norm(design / sigmas[:, None], axis=0)
    inverse = np.linalg.pinv(design / sigmas[:, None] / scales, rcond=1e-10) / scales[:, None]
    return inverse @ (observed / sigmas), inverse @ inverse.T


def test_block_elimination_gives_the_dense_solution_and_covariance():
    """Two sets with their own local parameters, and one parameter held near a value."""
    first, second = problem(1), problem(2)
    constraint = np.eye(PARAMETERS)[:1] / 0.3
    a_priori = APriori(np.full(PARAMETERS, 0.7), constraint)
    found = adjust([equations(*first), equations(*second)], a_priori).solution

    width = first[1].shape[1]
    design = np.block([
        [first[0], first[1], 0.0 * second[1]],
        [second[0], 0.0 * first[1], second[1]],
        [constraint, np.zeros((1, 2 * width))],
    ])  # fmt: skip
    sigmas = np.concatenate([first[2], second[2], [1.0]])
    observed = np.concatenate([first[3], second[3], [0.7 / 0.3]])
    values, covariance = dense(design, sigmas, observed)
    ours = np.concatenate([found.correction, *found.local_values])
    np.testing.assert_allclose(ours, values, rtol=1e-8)
    np.testing.assert_allclose(found.covariance, covariance[:PARAMETERS, :PARAMETERS], rtol=1e-8)
    left = ((observed - design @ values) / sigmas)[:-1]
    np.testing.assert_allclose(np.concatenate(found.residuals)[:, 0], left, atol=1e-6)
    assert not found.undetermined.any()


def test_twins_a_blank_and_a_copy_of_the_clocks_are_undetermined_and_spoil_no_other_sigma():
    design, local, sigmas, observed = problem()
    extra = np.column_stack([design[:, 2], np.zeros(2 * COUNT), np.ones(2 * COUNT)])
    whole = equations(np.hstack([design, extra]), local, sigmas, observed)
    found = adjust([whole], free(PARAMETERS + 3))
    assert np.flatnonzero(found.solution.undetermined).tolist() == [2, 7, 8, 9]
    assert np.flatnonzero(found.without_effect).tolist() == [8]

    values, covariance = dense(np.hstack([design, local]), sigmas, observed)
    others, correction = [0, 1, 3, 4, 5, 6], found.solution.correction
    assert correction[others] == pytest.approx(values[others], rel=1e-7)
    assert correction[[2, 7, 8, 9]] == pytest.approx([values[2] / 2] * 2 + [0, 0], abs=1e-7)
    variances = np.diag(found.solution.covariance)
    assert variances[others] == pytest.approx(np.diag(covariance)[others], rel=1e-7)


def test_local_parameters_that_overlap_each_other_do_no_harm():
    """With phase alone, a shift of all the clocks is the opposite shift of all the ambiguities."""
    design, local, sigmas, observed = (part[:COUNT] for part in problem())
    found = adjust([equations(design, local, sigmas, observed + 2e7)], free(PARAMETERS)).solution
    values, covariance = dense(np.hstack([design, local]), sigmas, observed)
    errors = (found.correction - values[:PARAMETERS]) / np.sqrt(np.diag(covariance)[:PARAMETERS])
    assert np.abs(errors).max() < 1e-4


def test_each_group_is_edited_by_its_own_spread():
    """The code is ten times as noisy as stated, which must not hide an outlier of the phase."""
    design, local, sigmas, observed = problem()
    observed[COUNT:] += np.random.default_rng(3).normal(0, 10.0, COUNT)
    observed[[17, COUNT + 60]] += 0.15, 150.0
    found = adjust([equations(design, local, sigmas, observed, 6.0)], free(PARAMETERS))
    assert np.flatnonzero(found.edited[0]).tolist() == [17, COUNT + 60]
