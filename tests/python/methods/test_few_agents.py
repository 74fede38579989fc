import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles
from fairpar import hardness
from fairpar.methods.few_agents import BRANCHES


def every_instance(n, m, levels):
    return (np.reshape(v, (n, m)) for v in itertools.product(levels, repeat=n * m))


def test_cut_and_choose_is_ef1_and_contiguous():
    drawn = (values for values, _ in oracles.small_instances(1500, 1, (2, 2), (0, 30)))
    for values in itertools.chain(every_instance(2, 4, (0, 1, 3)), drawn):
        owner = fp.cut_and_choose(values).owner
        assert oracles.is_ef1(values, owner)
        assert np.count_nonzero(np.diff(owner)) <= 1
        assert (owner >= 0).all()


def test_three_agents_is_ef1_on_every_branch():
    drawn = (values for values, _ in oracles.small_instances(8000, 2, (3, 3), (0, 25)))
    reached = set()
    for values in itertools.chain(
        every_instance(3, 3, (0, 1, 3)), every_instance(3, 4, (0, 1)), drawn
    ):
        allocation = fp.three_agents(values)
        assert oracles.is_ef1(values, allocation.owner)
        assert (allocation.owner >= 0).all()
        reached.update(allocation.stats["branches"])
    assert reached == set(BRANCHES.values())


@pytest.mark.parametrize(
    ("method", "n", "per_bit"), [(fp.cut_and_choose, 2, 1), (fp.three_agents, 3, 9)]
)
def test_queries_grow_as_log_m(method, n, per_bit, each_thread_count):
    counts = []
    for m in 10**2, 10**3, 10**4, 10**5, 10**6:
        values = np.tile(np.random.default_rng(m).integers(1, 100, m), (n, 1))
        values[1:, : m // 3] *= 2
        allocation = method(values)
        assert oracles.is_ef1(values, allocation.owner)
        counts.append(allocation.stats["queries"])
        assert math.log2(m) <= counts[-1] <= per_bit * (math.log2(m) + 7)
    assert counts[0] < counts[-1] < 3 * counts[0]


def plain_adjusted_winner(values):
    first, second = values.tolist()
    wanted = [j for j in range(len(first)) if first[j] or second[j]]
    wanted.sort(key=lambda j: -Fraction(first[j], second[j]) if second[j] else -math.inf)
    worth = [first[j] for j in wanted]
    best_after = list(itertools.accumulate([0, *worth[::-1]], max))[::-1]
    prefixes = list(itertools.accumulate([0, *worth]))
    cut = next(k for k, own in enumerate(prefixes) if 2 * own >= prefixes[-1] - best_after[k])
    owner = np.full(len(first), -1)
    owner[wanted] = [k >= cut and second[j] > 0 for k, j in enumerate(wanted)]
    return owner


def test_adjusted_winner_is_ef1_and_efficient():
    drawn = [values for values, _ in oracles.small_instances(400, 3, (2, 2))]
    for values in [*every_instance(2, 3, (0, 1, 3)), *drawn]:
        allocation = fp.adjusted_winner(values)
        assert allocation == fp.adjusted_winner(values, search="sort")
        assert oracles.is_ef1(values, allocation.owner)
        assert oracles.is_pareto_optimal(values, allocation.owner)
        assert oracles.is_fpo(values, allocation.owner)


def test_the_prefix_covers_what_the_second_agent_does_not_value():
    assert fp.adjusted_winner([[1, 1, 1, 1], [0, 0, 0, 0]]).owner.tolist() == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("low", "high", "m"),
    [
        (0, 4, 70_000),
        (0, 10**6, 70_000),
        (2**45, 2**45 + 9, 70_000),
        (2**50, 2**50 + 99, 2000),
        (2**57, 2**57 + 9, 20),
    ],
)
def test_both_searches_compare_ratios_exactly(low, high, m):
    values = np.random.default_rng(4).integers(low, high, (2, m))
    expected = plain_adjusted_winner(values)
    for count, search in itertools.product((1, 2, 5), ("select", "sort")):
        with fp.threads(count):
            found = fp.adjusted_winner(values, search=search, complete=False)
        assert np.array_equal(found.owner, expected)


def test_identical_equals_round_robin(each_thread_count):
    random = np.random.default_rng(5)
    for n, m in [(1, 4), (5, 0), (5, 3), (4, 41), (7, 80_000)]:
        values = np.tile(random.integers(0, 20, m), (n, 1))
        order = random.permutation(n)
        assert fp.identical(values, order=order) == fp.round_robin(values, order=order)


@pytest.mark.parametrize(
    ("method", "n"), [("cut_and_choose", 2), ("adjusted_winner", 2), ("three_agents", 3)]
)
def test_sparse_input_and_unwanted_items(method, n):
    values = fp.generate.sparse(n, 3000, density=0.2).to_numpy()
    assert fp.allocate(values, method) == fp.allocate(sp.csr_array(values), method)
    assert np.array_equal(
        fp.allocate(values, method, complete=False).owner >= 0, values.any(axis=0)
    )


@pytest.mark.parametrize(
    ("method", "message"),
    [
        ("cut_and_choose", "exactly 2 agents.*use market or round_robin"),
        ("adjusted_winner", "exactly 2 agents"),
        ("three_agents", "exactly 3 agents"),
        ("identical", "agent 0 and agent 3 differ on item 1; use round_robin"),
        ("restricted", "item 1 is worth 2 to agent 0 and 3 to agent 3; use market"),
        ("restricted_matching", "item 1 is worth"),
        ("best", "method must be one of 'auto', 'round_robin'"),
    ],
)
def test_a_method_that_does_not_fit_says_why(method, message):
    with pytest.raises(ValueError, match=message):
        fp.allocate([[1, 2], [1, 2], [1, 2], [1, 3]], method)


def test_the_first_round_finds_the_first_maximal_matching():
    random = np.random.default_rng(6)
    for _ in range(200):
        n = random.integers(1, 12)
        edges = {
            (x, int(y))
            for _ in range(3)
            for x, y in enumerate(random.permutation(n))
            if random.random() < 0.6
        }
        free, expected = set(range(n)), []
        for x in range(n):
            if choices := [y for y in free if (x, y) in edges]:
                expected.append((x, min(choices)))
                free.remove(min(choices))
        assert hardness.lexicographically_first_matching(edges) == expected
        inst = hardness.matching_to_instance(edges, n, n)
        assert "efx_positive" in fp.allocate(inst).guarantees
        picks = [e for e in sorted(edges) if hardness.fixed_order_round_robin(inst, *e, rounds=1)]
        assert picks == expected


def test_the_reduction_fails_after_the_first_round():
    edges = [(0, 0), (0, 1)]
    assert hardness.fixed_order_round_robin(hardness.matching_to_instance(edges, 2), 0, 1)
    assert (0, 1) not in hardness.lexicographically_first_matching(edges)
