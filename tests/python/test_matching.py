import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from fairpar.errors import NoPerfectMatching
from fairpar.primitives import min_weight_perfect_matching
from helpers import same_on_any_threads


def weight_of(weights, column):
    rows = np.flatnonzero(column >= 0)
    assert len(set(column[rows])) == len(rows) == min(weights.shape)
    return weights[rows, column[rows]].sum()


@pytest.mark.parametrize("solver", ["exact", "mvv"])
def test_the_weight_equals_scipys(solver):
    random = np.random.default_rng(1)
    impossible = 0
    for seed in range(600):
        shape = random.integers(1, 10, 2) if seed % 3 == 0 else [random.integers(1, 11)] * 2
        weights = random.integers(0, random.choice([1, 2, 5, 40]), shape) - random.integers(20.0)
        weights = np.where(random.random(shape) < random.choice([0, 0.3, 0.7]), np.inf, weights)
        try:
            expected = weights[linear_sum_assignment(weights)].sum()
        except ValueError:
            impossible += 1
            with pytest.raises(NoPerfectMatching) as caught:
                min_weight_perfect_matching(weights, solver, seed)
            side = weights.T if shape[0] > shape[1] else weights
            crowded = list(caught.value.crowded)
            assert np.isfinite(side[crowded]).any(axis=0).sum() < len(crowded)
        else:
            assert (
                weight_of(weights, min_weight_perfect_matching(weights, solver, seed)) == expected
            )
    assert 30 < impossible < 300


@pytest.mark.parametrize("shape", [(300, 300), (150, 400), (0, 3)])
def test_the_exact_solver_on_larger_problems(shape):
    random = np.random.default_rng(2)
    product = np.outer(np.arange(shape[0]), np.arange(shape[1]))
    for weights in random.integers(-(10**9), 10**9, shape), random.random(shape), product:
        found = weight_of(weights, min_weight_perfect_matching(weights))
        assert found == pytest.approx(weights[linear_sum_assignment(weights)].sum(), rel=1e-13)


def test_a_seed_fixes_mvvs_choice_among_ties():
    def matching(seed):
        return min_weight_perfect_matching(np.ones((24, 24), int), "mvv", seed=seed).tolist()

    assert same_on_any_threads(matching, 7) != matching(8)


@pytest.mark.parametrize(("n", "high"), [(1500, 100), (10, 10**12)])
def test_mvv_refuses_what_would_take_too_long(n, high):
    weights = np.random.default_rng(3).integers(0, high, (n, n))
    with pytest.raises(ValueError, match='use solver="exact"'):
        min_weight_perfect_matching(weights, "mvv")


@pytest.mark.parametrize("weights", [[[np.nan]], [[-np.inf]], [[2**62, 0]], [1, 2]])
def test_bad_weights_are_refused(weights):
    with pytest.raises(ValueError, match="weight"):
        min_weight_perfect_matching(weights)
