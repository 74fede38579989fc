"""The optimum at sizes where an auction starts the flow, and the methods that build on it."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

import fairpar as fp
from flow_oracles import Case, held_in
from helpers import same_on_any_threads

KINDS = {
    "uniform": lambda random, shape: random.integers(1, 10**6, shape),
    "correlated": lambda random, shape: (
        random.integers(1, 10**3, shape) + random.integers(0, 10**5, shape[1])
    ),
    "product": lambda random, shape: np.outer(*(random.integers(1, 99, k) for k in shape)),
    "ratings": lambda random, shape: random.integers(1, 6, shape),
    "bids": lambda random, shape: random.choice(3, shape, p=[0.96, 0.02, 0.02]),
    "alike": lambda random, shape: np.tile(random.integers(0, 50, shape[1]), (shape[0], 1)),
    "chores": lambda random, shape: random.integers(-999, 100, shape),
}


def plain_case(values, capacity, copies):
    (n, m), nothing = values.shape, np.zeros(values.shape, bool)
    counts = np.full(m, copies), np.full(n, capacity), np.zeros(n, int), np.zeros(m, int)
    return Case(values, *counts, nothing, nothing.copy())


def draw_case(kind, random):
    """With copies or places to spare, or neither, and any mix of the other limits."""
    n, m = shape = random.choice([(60, 60), (110, 40), (36, 260), (70, 55)])
    case = plain_case(KINDS[kind](random, shape), 3, random.choice([3, 4, 6]))
    if random.random() < 0.4:
        case.capacity += random.integers(-1, 3, n)
        case.copies += random.integers(-1, 2, m)
    if random.random() < 0.4:
        case.min_load[:] = 1
        case.min_copies[:: 1 + m // n] = 1
    if random.random() < 0.5:
        case.banned = random.random(shape) < random.choice([0.02, 0.5])
    if random.random() < 0.3:
        case.forced = np.eye(n, m, dtype=bool) & ~case.banned & (random.random(shape) < 0.3)
    return case


def assert_optimal(case):
    placed = case.solve(np.ones_like(case.values)).sum()
    best = case.total(case.solve(case.values, placed))
    for form in np.asarray, sp.csr_array:
        allocation = same_on_any_threads(fp.max_welfare, case.instance(form))
        held = held_in(allocation, case.values.shape)
        assert case.allows(held)
        assert (held.sum(), case.total(held)) == (placed, best)


@pytest.mark.parametrize("kind", KINDS)
def test_totals_match_a_linear_program(kind):
    random = np.random.default_rng(list(KINDS).index(kind))
    for _ in range(7):
        assert_optimal(draw_case(kind, random))


FEW_VALUES = {
    "bids": lambda random, shape: random.choice(4, shape, p=[0.991, 0.003, 0.003, 0.003]),
    "ratings": lambda random, shape: 1 + random.binomial(4, random.beta(2, 2, shape[1]), shape),
    "tens": lambda random, shape: 10 * random.binomial(10, random.random(shape[1]), shape),
    "chores": lambda random, shape: random.binomial(4, random.random(shape[1]), shape) - 3,
}


@pytest.mark.parametrize("kind", FEW_VALUES)
def test_few_values_match_scipy_in_every_form(kind):
    random = np.random.default_rng(list(FEW_VALUES).index(kind))
    for shape in (700, 700), (300, 1000), (1000, 130):
        values = FEW_VALUES[kind](random, shape)
        rare = values.copy()
        rare[5, 7] = values.max() + 3  # off the step that the first rows suggest
        for given in values, rare, values / 4, values.astype(np.float32), sp.csr_array(values):
            dense = given.toarray() if sp.issparse(given) else given
            inst = fp.Instance(given, capacity=1, negatives="keep")
            held = held_in(same_on_any_threads(fp.max_welfare, inst), shape)
            gains = 4000.0 * dense + (dense > 0)  # the total, and then the pairs that are valued
            assert held.sum() == min(shape) and max(held.sum(0).max(), held.sum(1).max()) == 1
            assert gains[held].sum() == gains[linear_sum_assignment(gains, maximize=True)].sum()


def test_few_values_spread_their_ties_evenly():
    likes = np.arange(400)[:, None] % 2 == np.arange(200) // 150  # 150 items for half the agents
    held = held_in(fp.max_welfare(fp.Instance(1 + likes, capacity=3, copies=40)), likes.shape)
    assert held.sum(0).tolist() == [4] * 150 + [12] * 50 and likes[held].all()


@pytest.mark.parametrize("kind", KINDS)
def test_totals_under_groups_match_an_integer_program(kind):
    random = np.random.default_rng(7)
    for count, at_most, copies in (6, 1, 4), (2, 2, 3):
        groups = [fp.Group(k, list(range(k, 42, count)), at_most) for k in range(count)]
        case = plain_case(KINDS[kind](random, (42, 42)), 3, copies)
        assert_optimal(replace(case, groups=groups))


def test_last_digits_decide_among_values_too_large_for_the_auction():
    random = np.random.default_rng(8)
    coarse, fine = random.integers(0, 3, (120, 120)), random.integers(0, 8, (120, 120))
    alike = coarse * 1000 + fine  # has the same optima, and is exact in floats
    held = held_in(fp.max_welfare(fp.Instance(coarse * 2**54 + fine, capacity=1)), alike.shape)
    assert alike[held].sum() == alike[linear_sum_assignment(alike, maximize=True)].sum()


@pytest.mark.parametrize("kind", ["ratings", "bids", "alike"])
def test_ties_leave_the_holders_as_even_as_can_be(kind):
    values = KINDS[kind](np.random.default_rng(9), (130, 40))
    case = plain_case(values, 1, 6)
    held = held_in(fp.max_welfare(case.instance()), values.shape)
    # An item's k-th seat adds 2k - 1 to the sum of squares, which counts for less than any value.
    seats = (10**4 * values[:, :, None] - np.arange(1, 12, 2)).reshape(130, -1)
    best = seats[linear_sum_assignment(seats, maximize=True)].sum()
    assert 10**4 * case.total(held) - (held.sum(axis=0) ** 2).sum() == best


@pytest.mark.parametrize("kind", [*KINDS, "floats"])
def test_large_matchings_agree_with_scipy(kind):
    random, matching = np.random.default_rng(10), fp.primitives.min_weight_perfect_matching
    for shape in (500, 500), (540, 500):
        weights = KINDS.get(kind, lambda random, shape: random.normal(size=shape))(random, shape)
        column = np.array(same_on_any_threads(lambda x: matching(x).tolist(), weights))
        rows = np.flatnonzero(column >= 0)
        assert sorted(column[rows]) == list(range(500))
        best = weights[linear_sum_assignment(weights)].sum()
        assert weights[rows, column[rows]].sum() == pytest.approx(best, rel=1e-13)


@pytest.mark.parametrize("kind", ["uniform", "correlated"])
def test_each_round_of_iterated_matching_is_the_heaviest(kind):
    random = np.random.default_rng(11)
    values = KINDS[kind](random, (200, 450)) + random.random((200, 450))  # without ties
    owner = np.full(450, -1)
    while (left := np.flatnonzero(owner < 0)).size:
        agents, items = linear_sum_assignment(values[:, left], maximize=True)
        owner[left[items]] = agents
    assert same_on_any_threads(fp.iterated_matching, values).owner.tolist() == owner.tolist()


def test_iterated_matching_goes_on_where_one_agent_values_most_items():
    values = np.eye(200, 300, dtype=int) * 5
    values[0] = 1
    allocation = fp.iterated_matching(values)
    assert allocation.owner.tolist() == [*range(200), *[0] * 100]


def best_ef1_total(values, load):
    """With one copy of each item, and `load` items each. z[i, k, j] takes j from k, for i."""
    n, m = values.shape
    each, pairs = sp.eye(n * m).tocsr(), [(i, k) for i in range(n) for k in range(n) if i != k]
    held = [each[i * m : (i + 1) * m] for i in range(n)]
    no_envy = sp.vstack([sp.csr_array(values[[i]]) @ (held[i] - held[k]) for i, k in pairs])
    rows = sp.bmat(
        [
            [sp.kron(sp.eye(n), np.ones(m)), None],
            [sp.kron(np.ones(n), sp.eye(m)), None],
            [no_envy, sp.block_diag([values[[i]] for i, _ in pairs])],
            [sp.vstack([held[k] for _, k in pairs]), -sp.eye(len(pairs) * m)],
            [None, sp.kron(sp.eye(len(pairs)), np.ones(m))],
        ]
    )
    sizes = n, m, len(pairs), len(pairs) * m, len(pairs)
    lower, upper = np.repeat([load, 1, 0, 0, 0], sizes), np.repeat([load, 1, np.inf, 1, 1], sizes)
    found = milp(
        np.r_[-values.ravel(), np.zeros(len(pairs) * m)],
        constraints=LinearConstraint(rows, lower, upper),
        integrality=np.arange(rows.shape[1]) < n * m,
        bounds=Bounds(0, 1),
    )
    return -found.fun


def test_welfare_is_near_that_of_an_integer_program_beyond_the_exhaustive_search():
    random, shares, stages = np.random.default_rng(12), [], set()
    for _ in range(6):
        values = random.integers(1, 30, (5, 25)) + random.integers(0, 100, 25)
        values *= np.arange(1, 6)[:, None]
        inst = fp.Instance(values, capacity=5)
        allocation = fp.assign(inst)
        report = fp.verify(inst, allocation)
        assert report.ef1
        shares.append(report.welfare / best_ef1_total(values, 5))
        stages.add(allocation.stats["stage"])
    assert min(shares) > 0.98 and np.mean(shares) > 0.99
    assert not stages & {"optimum", "search"}


def test_tiers_beat_picking_where_all_want_the_same():
    random = np.random.default_rng(13)
    values = random.integers(1, 10**5, (1200, 1200)) + random.integers(0, 10**6, 1200)
    inst = fp.Instance(values, capacity=3, copies=3)
    allocation = same_on_any_threads(fp.assign, inst)
    ours, picked = fp.verify(inst, allocation), fp.verify(inst, fp.picking(inst))
    assert allocation.stats["stage"] == "tiers"
    assert ours.feasible and ours.ef1 and ours.welfare > picked.welfare


def test_tiers_keep_conflicts_and_end_the_same_on_a_sparse_matrix():
    random = np.random.default_rng(14)
    values = random.integers(1, 10**5, (1100, 1100)) + random.integers(0, 10**6, 1100)
    conflicts = np.argwhere(random.random(values.shape) < 0.05).tolist()
    totals = set()
    for given in values, sp.csr_array(values):
        inst = fp.Instance(given, capacity=3, copies=3, conflicts=conflicts)
        report = fp.verify(inst, allocation := fp.assign(inst))
        assert allocation.stats["stage"] == "tiers" and report.feasible and report.ef1
        totals.add(report.welfare)
    assert max(totals) - min(totals) < 1e-5 * max(totals)


@pytest.mark.parametrize("spread", [0.02, 0.15])
def test_ef1_costs_nothing_on_ratings_that_nearly_agree(spread):
    random = np.random.default_rng(15)
    values = np.rint(random.normal(random.uniform(1, 5, 1100), spread, (1100, 1100))).astype(int)
    inst = fp.Instance(values, capacity=3, copies=4)
    report = fp.verify(inst, same_on_any_threads(fp.assign, inst))
    assert report.feasible and report.ef1 and report.max_welfare


def test_the_ef1_ratio_of_many_small_bundles_matches_its_definition():
    random = np.random.default_rng(16)
    values = random.integers(90, 100, (700, 1500)) + random.integers(0, 30, 1500)
    bundles = [random.choice(1500, random.integers(1, 5), replace=False) for _ in values]
    own = np.array([row[bundle].sum() for row, bundle in zip(values, bundles, strict=True)])
    less_best = np.array([values[:, x].sum(1) - values[:, x].max(1) for x in bundles]).T
    report = fp.verify(
        fp.Instance(values, copies=700), dict(enumerate(x.tolist() for x in bundles))
    )
    assert report.ef1_alpha == pytest.approx((own / less_best.max(1)).min(), rel=1e-12)
