"""The kernels for leximin under limits, alone and through `leximin`."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

import fairpar as fp
from fairpar import _core
from fairpar.model.allocation import holdings_of, make_allocation
from fairpar.model.instance import problem_of
from flow_oracles import draw_cases, held_in, with_item_sets
from helpers import same_on_any_threads


def by_kernels(inst, levels):
    """With no integer program to make up for a fault. Chores are all given out."""
    problem, start = problem_of(inst), holdings_of(fp.max_welfare(inst))
    least_placed = start.n_placed * problem.has_chores()
    division = _core.Division(problem.core, start.holders, start.starts)
    found = _core.raise_worst_off(division, levels, least_placed, np.inf)
    allocation = make_allocation(problem.holdings_from(found.assignment))
    return found, held_in(allocation, inst.to_numpy().shape), least_placed


def rank(case, held, shares, levels):
    utilities = (case.values * held).sum(axis=1).tolist()
    lowest = sorted(map(Fraction, utilities, shares))[:levels]
    return [*lowest, sum(utilities) if levels < len(shares) else 0]


@pytest.mark.parametrize("kind", ["one each", "several", "item sets"])
def test_proofs_and_bounds_hold_against_brute_force(kind):
    proved = best_found = count = 0
    for case, random in draw_cases(260, 1, *((5, 3) if kind == "one each" else (3, 4))):
        n = len(case.values)
        if kind == "one each":
            case.capacity, case.min_load = case.capacity.clip(max=1), case.min_load.clip(max=1)
        if kind == "item sets":
            case = with_item_sets(case, random)
        case.values = case.values - random.choice([0, 0, 0, 2, 20])
        if not (feasible := case.all_feasible()):
            continue
        inst = case.instance(random.choice([np.asarray, sp.csr_array]))
        shares = [1] * n
        if random.random() < 0.3:
            shares = [1, *random.integers(1, 4, n - 1).tolist()]
            inst = fp.Instance(inst, shares=shares)
        levels = int(random.choice([1, 2, 9]))
        found, held, least_placed = by_kernels(inst, levels)
        ours = rank(case, held, shares, levels)
        best = max(rank(case, x, shares, levels) for x in feasible if x.sum() >= least_placed)
        assert case.allows(held) and held.sum() >= least_placed
        assert ours[: found.levels_proved] == best[: found.levels_proved]
        assert found.bound >= float(best[0])
        assert ours == best or not found.is_optimal
        count, proved, best_found = (
            count + 1,
            proved + found.is_optimal,
            best_found + (ours == best),
        )
    assert proved == count if kind == "one each" else proved > count / 3
    assert best_found > 0.9 * count


@pytest.mark.parametrize("highest", [3, 7])
def test_one_item_each_is_the_matching_with_steeply_falling_costs(highest):
    random = np.random.default_rng(2)
    for copies in [4, 5] * 10:
        popularity = random.random(15) ** random.choice([0, 3])
        values = random.binomial(highest, popularity * 0.5, (60, 15))
        inst = fp.Instance(values, capacity=1, copies=copies)
        allocation = same_on_any_threads(fp.leximin, inst)
        seats = np.repeat(values, copies, axis=1)
        best = seats[linear_sum_assignment(61.0 ** (highest - seats))]
        assert sorted(fp.verify(inst, allocation).utilities) == sorted(best)
        assert allocation.stats["optimal"] and allocation.stats["levels_proved"] == 60


def test_one_item_each_with_distinct_values_cannot_be_raised_at_any_level():
    values = np.random.default_rng(3).permutation(20 * 7).reshape(20, 7) + 1
    inst = fp.Instance(values, capacity=1, copies=3)
    ours = np.sort(fp.verify(inst, fp.leximin(inst)).utilities)
    for k, level in enumerate(ours):
        # With the lower levels kept, all the other agents cannot be above this one.
        seats = np.repeat(values, 3, axis=1)
        costs = np.where(np.isin(seats, ours[:k]), -1, np.where(seats > level, 0, 100))
        assert costs[linear_sum_assignment(costs)].sum() > -k


def best_for_the_worst(values, capacity, copies, least_copies, is_whole):
    n, m = values.shape
    rows = sp.bmat(
        [
            [sp.block_diag(values[:, None]), -np.ones((n, 1))],
            [sp.kron(sp.eye(n), np.ones(m)), None],
            [sp.kron(np.ones(n), sp.eye(m)), None],
        ]
    )
    limits = np.repeat([[0, 0, least_copies], [np.inf, capacity, copies]], [n, n, m], axis=1)
    found = milp(
        np.r_[np.zeros(n * m), -1],
        constraints=LinearConstraint(rows, *limits),
        integrality=np.full(n * m + 1, is_whole),
        bounds=Bounds(np.r_[np.zeros(n * m), -np.inf], np.r_[np.ones(n * m), np.inf]),
    )
    return round(-found.fun, 5)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_worst_off_is_near_an_integer_programs_at_middle_sizes(sign):
    random = np.random.default_rng(4)
    for _ in range(4):
        values = sign * (random.integers(1, 30, (8, 14)) + random.integers(0, 20, 14))
        inst = fp.Instance(values, capacity=4, copies=2, negatives="keep")
        found, held, _ = by_kernels(inst, 1)
        best, in_parts = (best_for_the_worst(values, 4, 2, 2 * (sign < 0), x) for x in (1, 0))
        assert best - 0.025 * abs(best) <= (values * held).sum(axis=1).min() <= best <= found.bound
        assert in_parts - 1e-4 <= found.bound <= in_parts + 0.01 * abs(in_parts)


def test_reviewers_beyond_an_integer_program_come_near_the_bound_on_any_threads():
    random = np.random.default_rng(5)
    papers, reviewers = (random.dirichlet(np.full(8, 0.5), count) for count in (150, 100))
    inst = fp.Instance((3000 * papers @ reviewers.T).astype(int), capacity=3, copies=5)
    allocation = same_on_any_threads(lambda: fp.leximin(inst, levels=1))
    report = fp.verify(inst, allocation)
    assert report.feasible and report.utilities.min() >= 0.995 * allocation.stats["bound"]
    assert report.utilities.min() > fp.verify(inst, fp.assign(inst)).utilities.min()


def test_the_worst_paper_of_midl_is_proved(data):
    with pytest.warns(fp.InputWarning):
        inst = fp.read(data / "midl-scores.npy", negatives="zero", copies=3, capacity=4)
    allocation = fp.leximin(inst.transposed(), levels=1)
    report = fp.verify(inst.transposed(), allocation)
    assert round(report.utilities.min(), 4) == 0.9448 and round(report.welfare, 2) == 201.77
    assert allocation.stats["levels_proved"] == 1
    assert allocation.stats["note"].startswith("the least utility is the highest that can be had;")


def test_many_chores_are_all_given_out_and_evenly():
    random = np.random.default_rng(6)
    values = -random.integers(1, 20, (15, 120)) - random.integers(5, 30, 120)
    inst = fp.Instance(values, negatives="keep")
    allocation = fp.leximin(inst, max_steps=100)
    assert (allocation.owner >= 0).all()
    assert fp.verify(inst, allocation).utilities.min() >= 1.03 * allocation.stats["bound"]
