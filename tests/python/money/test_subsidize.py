import itertools
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment

import fairpar as fp
import oracles

ROUTES = ["auto", "shortest_paths", "rejection_graph"]
PAPER = [[1, 3, 2], [0, 1, 0], [2, 0, 2]]


@pytest.mark.parametrize("route", ROUTES)
def test_the_worked_examples(route):
    assert fp.payments(PAPER, [2, 1, 0], method=route).tolist() == [1, 0, 1]
    assert fp.payments([[5], [3]], [0], method=route).tolist() == [0, 3]
    with pytest.raises(fp.Infeasible, match="envy cycle.*gain 2") as caught:
        fp.payments([[5], [3]], [1], method=route)
    assert set(caught.value.cycle) == {0, 1}
    with pytest.raises(fp.Infeasible, match="capped at 2"):
        fp.payments([[5], [3]], [0], cap=2, method=route)


def random_constraint(random, n):
    """A constraint, and the same as a test on rows of payments."""
    i, j = random.integers(0, n, 2).tolist()
    x, y = (random.integers(-1, 10, 2) / 2).tolist()
    return [
        (fp.Implies(i, x, j, y), lambda p: (p[:, i] <= x) | (p[:, j] > y)),
        (fp.Implies(i, 0, j, y), lambda p: (p[:, i] <= 0) | (p[:, j] > y)),
        (fp.AtMost(i, 2 * x), lambda p: p[:, i] <= 2 * x),
        (fp.AtLeast(i, x), lambda p: p[:, i] >= x),
        (fp.NoMoreThan(i, j), lambda p: p[:, i] <= p[:, j]),
        (fp.Budget(4 * x), lambda p: p.sum(axis=1) <= 4 * x),
    ][random.integers(6)]


def test_payments_are_the_least_vector_by_enumeration():
    random = np.random.default_rng(1)
    grids = {n: np.array(list(itertools.product(range(19), repeat=n))) for n in (1, 2, 3)}
    outcomes = []
    for _ in range(1500):
        n, m = random.integers(1, 4), random.integers(0, 5)
        values = random.integers(0, 4, (n, m))
        owner = random.integers(-1, n, m) if random.random() < 0.3 else values.argmax(axis=0)
        drawn = [random_constraint(random, n) for _ in range(random.integers(4))]
        cap = random.choice([None, None, 3, 6])
        grid, envy = grids[n], oracles.envy_matrix(values, owner)
        allowed = (envy + grid[:, None, :] <= grid[:, :, None]).all(axis=(1, 2))
        for _, test in drawn:
            allowed &= test(grid)
        allowed &= grid.max(axis=1) <= (cap or 99)
        outcomes.append(allowed.any())
        constraints = [constraint for constraint, _ in drawn]
        for route, form in itertools.product(ROUTES, (values, sp.csr_array(values))):
            if route == "shortest_paths" and constraints:
                continue
            if allowed.any():
                found = fp.payments(form, owner, constraints, cap, route)
                assert np.array_equal(found, grid[allowed].min(axis=0))
            else:
                with pytest.raises(fp.Infeasible):
                    fp.payments(form, owner, constraints, cap, route)
    assert 0.2 < np.mean(outcomes) < 0.8


def test_the_routes_agree_at_size(each_thread_count):
    random = np.random.default_rng(2)
    chain = np.outer(np.arange(1, 301), np.arange(1, 301))
    for values in random.integers(0, 10**6, (300, 700)), chain, random.integers(0, 9, (400, 90)):
        allocation = fp.iterated_matching(values)
        expected = fp.payments(values, allocation, method="shortest_paths")
        assert np.array_equal(fp.payments(values, allocation), expected)
        assert np.array_equal(fp.payments(sp.csr_array(values), allocation), expected)
        assert expected.max() <= values.max()


def test_infeasible_gives_the_chain_of_reasons():
    inst = fp.Instance(PAPER, agents=["Ann", "Bo", "Cy"])
    rules = [fp.Implies("Cy", 0, "Bo", 4), fp.AtLeast("Bo", 0), fp.AtMost("Ann", 5)]
    with pytest.raises(fp.Infeasible) as caught:
        fp.payments(inst, [2, 1, 0], rules)
    assert str(caught.value) == (
        "no payments can end the envy: Ann must be paid at least 1, so as not to envy Bo;"
        " Cy must be paid at least 1, so as not to envy Ann;"
        " Bo must be paid at least 5, since if Cy is paid over 0 then Bo is paid over 4;"
        " Ann must be paid at least 6, so as not to envy Bo; but Ann is paid at most 5"
    )
    assert caught.value.constraints == (rules[0], rules[2])
    with pytest.raises(fp.Infeasible, match="circle.*Ann is paid no more than Bo"):
        fp.payments(inst, [2, 1, 0], [fp.NoMoreThan("Ann", "Bo")])
    with pytest.raises(fp.Infeasible, match="add up to 2; but the budget is 1"):
        fp.payments(inst, [2, 1, 0], [fp.Budget(1)])


def test_requests_that_cannot_be_served_are_refused():
    with pytest.raises(ValueError, match='use method="auto"'):
        fp.payments([[10**9], [10**8]], [0], method="rejection_graph")
    with pytest.raises(ValueError, match="takes no constraints"):
        fp.payments(PAPER, [2, 1, 0], [fp.Budget(9)], method="shortest_paths")
    with pytest.raises(ValueError, match="AtMost.*unknown agent 'Zed'"):
        fp.payments(PAPER, [2, 1, 0], [fp.AtMost("Zed", 1)])


def test_iterated_matching_is_ef1_with_small_payments():
    for values, _ in oracles.small_instances(1200, 3, (1, 7), (0, 16)):
        allocation = fp.subsidize(values)
        assert allocation == fp.subsidize(sp.csr_array(values))
        paid = allocation.payments
        assert oracles.is_ef1(values, allocation.owner)
        assert paid.max() <= values.max(initial=0)
        assert (oracles.envy_matrix(values, allocation.owner) + paid <= paid[:, None]).all()


def test_iterated_matching_takes_the_best_matching_in_each_round():
    random = np.random.default_rng(4)
    values = random.integers(1, 10**9, (30, 100)) + random.integers(0, 10**10, 100)
    expected, left = np.full(100, -1), np.arange(100)
    while len(left):
        rows, columns = linear_sum_assignment(values[:, left], maximize=True)
        expected[left[columns]] = rows
        left = np.delete(left, columns)
    assert np.array_equal(fp.iterated_matching(values).owner, expected)


@pytest.mark.parametrize("factor", [1, 0.1, 0.07, np.pi, 1e-7 / 3, 2**55 + 1])
@pytest.mark.parametrize("method", ["bounded", "max_welfare"])
def test_payments_survive_floats_and_files(factor, method, tmp_path):
    random = np.random.default_rng(5)
    for _ in range(40):
        values = random.integers(0, 4, (random.integers(2, 7), random.integers(1, 25))) * factor
        allocation = fp.subsidize(values, method)
        assert fp.verify(values, allocation.owner, allocation.payments.astype(float)).ef
        assert fp.verify(values, allocation.owner, allocation.transfers).ef
        assert abs(allocation.transfers.sum()) <= 1e-12 * factor
        for name in "a.json", "a.csv":
            fp.save(allocation, tmp_path / name)
            report = fp.verify(values, fp.load(tmp_path / name))
            assert report.ef
            assert report.envy_matrix().max() <= 0
        if allocation.payments.max() > 1e-3 * factor:
            assert not fp.verify(values, allocation.owner, allocation.payments * (1 - 1e-9)).ef


def test_constraints_on_a_binary_grid_hold_for_the_floats_returned():
    values = np.random.default_rng(6).random((3, 5))
    allocation = fp.subsidize(
        values, constraints=[fp.AtLeast(0, 5000.1), fp.Implies(0, 1, 1, 7000.3)]
    )
    assert allocation.payments[1] > 7000.3
    assert fp.verify(values, allocation).ef
    least = fp.subsidize(values).payments
    assert np.array_equal(fp.subsidize(values, cap=least.max()).payments, least)


def test_verify_counts_payments_exactly():
    for values, random in oracles.small_instances(500, 7, items=(0, 4)):
        n, m = values.shape
        values, owner = values % 3, random.integers(-1, n, m)
        paid = np.array([Fraction(int(k), 3) for k in random.integers(-4, 5, n)])
        envy = oracles.envy_matrix(values, owner)
        report = fp.verify(values, owner, paid)
        assert report.ef == (envy + paid <= paid[:, None]).all()
        assert np.allclose(report.envy_matrix(), (envy + paid - paid[:, None]).astype(float))
        best = envy[linear_sum_assignment(envy, maximize=True)].sum()
        assert report.envy_freeable == (best == 0)
        assert report.envy_freeable or report.witness("envy_freeable").amount > 0


def test_a_gap_between_two_units_is_refused_by_naming_the_unit():
    with pytest.raises(fp.Infeasible, match="at most 10.1, and .* unit, 1$"):
        fp.payments([[5], [3]], [0], [fp.AtLeast(0, 10.1), fp.AtMost(0, 10.1)])
    with pytest.raises(fp.Infeasible, match=r"at most 10.1, and .* unit, \d"):
        fp.payments([[np.pi * 1e9], [3e9]], [0], [fp.AtLeast(0, 10.1), fp.AtMost(0, 10.1)])


def test_subsidize_refuses_an_infeasible_allocation_and_its_hints_work():
    barred = fp.Instance([[5, 1], [3, 2]], conflicts=[(0, 1)])
    with pytest.raises(fp.Infeasible, match="not feasible: agent 0 has item 1, despite a conflict"):
        fp.subsidize(barred, allocation=[0, 0])
    with pytest.raises(ValueError, match="cannot honour conflicts; use max_welfare$"):
        fp.subsidize(barred)
    assert fp.verify(barred, fp.subsidize(barred, "max_welfare")).ef
    limited = fp.Instance(barred, capacity=1)
    with pytest.raises(ValueError, match="use picking or assign, and pass its result"):
        fp.subsidize(limited)
    assert fp.verify(limited, fp.subsidize(limited, allocation=fp.picking(limited))).ef
