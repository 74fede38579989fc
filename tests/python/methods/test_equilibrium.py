"""The market equilibrium, by its definition and against a convex solver."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import fairpar as fp
import oracles


def require_equilibrium(values, found, shares=None):
    """These conditions are those of Karush, Kuhn and Tucker for the greatest Nash welfare."""
    incomes = np.where(values.any(axis=1), 1.0 if shares is None else shares, 0)
    wanted = values.any(axis=0)
    assert (found.fractions >= 0).all()
    assert found.fractions.sum(axis=0)[wanted] == pytest.approx(1)
    assert found.utilities == pytest.approx((found.fractions * values).sum(axis=1))
    if wanted.any():
        assert found.fractions @ found.prices == pytest.approx(incomes / incomes.sum())
        rates = values[:, wanted] / found.prices[wanted]
        is_best = rates >= rates.max(axis=1, keepdims=True) * (1 - 1e-12)
        assert is_best[found.fractions[:, wanted] > 0].all()


def test_small_markets_are_solved_exactly(each_thread_count):
    for values, random in oracles.small_instances(
        150, each_thread_count, agents=(1, 7), items=(0, 9)
    ):
        shares = random.integers(1, 6, len(values)) if random.random() < 0.4 else None
        found = fp.equilibrium(fp.Instance(values, shares=shares))
        assert (found.is_exact, found.gap) == (True, 0), values
        require_equilibrium(values, found, shares)


@pytest.mark.parametrize(
    "family", ["uniform", "correlated", "identical", "binary", "mallows", "euclidean", "sparse"]
)
@pytest.mark.parametrize("shape", [(40, 300), (150, 12)])
def test_larger_markets_with_ties_are_too(family, shape):
    values = getattr(fp.generate, family)(*shape, count=1)[0]
    found = fp.equilibrium(scipy.sparse.csr_array(values) if family == "sparse" else values)
    assert found.is_exact
    require_equilibrium(values, found)


def test_it_agrees_with_a_convex_solver_and_bounds_whole_items():
    for seed in range(8):
        values = 1 + fp.generate.uniform(3, 5, high=9, seed=seed, count=1)[0]
        best = scipy.optimize.minimize(
            lambda x, values=values: -np.log((x.reshape(3, 5) * values).sum(axis=1)).mean(),
            np.full(15, 1 / 3),
            bounds=[(1e-12, 1)] * 15,
            constraints=scipy.optimize.LinearConstraint(np.tile(np.eye(5), 3), 1, 1),
            tol=1e-12,
        )
        welfare = fp.equilibrium(values).nash_welfare
        assert welfare == pytest.approx(np.exp(-best.fun), rel=1e-6)
        assert fp.verify(values, fp.max_nash(values)).nash_welfare <= welfare * (1 + 1e-12)


def test_an_early_stop_gives_a_true_gap_and_the_same_bits_on_any_threads():
    inst, results = fp.generate.correlated(60, 3000), []
    for count in 1, 3:
        with fp.threads(count):
            results.append(fp.equilibrium(inst, gap=1e-2))
    rough, best = results[0], fp.equilibrium(inst)
    assert np.array_equal(rough.fractions, results[1].fractions)
    assert not rough.is_exact and (rough.fractions.sum(axis=0) <= 1 + 1e-12).all()
    assert 0 < best.nash_welfare / rough.nash_welfare - 1 <= rough.gap <= 1e-2


def test_units_and_conflicts_count_and_chores_are_refused():
    found = fp.equilibrium(fp.Instance([[1, 5], [1, 1]], units=[4, 1], conflicts=[(0, 1)]))
    assert found.utilities.tolist() == [2.5, 2.5]
    assert found.prices.tolist() == [0.2, 0.2]
    with pytest.raises(ValueError, match="equilibrium"):
        fp.equilibrium(fp.Instance([[1, -1], [1, 1]], negatives="keep"))
