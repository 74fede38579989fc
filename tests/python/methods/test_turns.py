"""round_robin_in_blocks and envy_cycles."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles
from fairpar.methods import auto
from helpers import same_on_any_threads

KINDS = {
    "independent": lambda random, n, m: random.integers(0, 10**6, (n, m)),
    "correlated": lambda random, n, m: (
        random.integers(0, 10**6, m) + random.integers(0, 10**5, (n, m))
    ),
    "nearly identical": lambda random, n, m: (
        random.integers(0, 10**6, m) + random.integers(0, 10, (n, m))
    ),
    "identical": lambda random, n, m: np.tile(random.integers(0, 10**6, m), (n, 1)),
    "heavy-tailed": lambda random, n, m: (
        1000 * random.pareto(1, m) * random.uniform(0.9, 1, (n, m))
    ).astype(int),
    "sorted": lambda random, n, m: -np.sort(-random.integers(0, 10**6, (n, m))),
    "binary": lambda random, n, m: random.random((n, m)) < 0.3,
    "identical ratings": lambda random, n, m: np.tile(random.integers(1, 6, m), (n, 1)),
}


def is_ef1(values, owner):
    bundles = [values[:, owner == k].astype(object) for k in range(len(values))]
    own = [bundle[k].sum() for k, bundle in enumerate(bundles)]
    return all((x.sum(axis=1) - x.max(axis=1, initial=0) <= own).all() for x in bundles)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [2, 5, 20])
def test_the_blocks_are_ef1_with_no_fallback_and_lose_little(kind, n):
    values = KINDS[kind](np.random.default_rng(n), n, 70_001)
    allocation = same_on_any_threads(fp.round_robin_in_blocks, values)
    assert allocation.stats == {"blocks": 9, "fell_back": False}
    assert is_ef1(values, allocation.owner) and (allocation.owner >= 0).all()
    plain = fp.verify(values, fp.round_robin(values))
    assert fp.verify(values, allocation).welfare >= 0.99 * plain.welfare


def test_the_blocks_take_floats_huge_values_and_conflicts():
    random = np.random.default_rng(0)
    conflicts = np.argwhere(random.random((3, 20_000)) < 0.2).tolist()
    for values in random.random((3, 20_000)), random.integers(0, 2**47, (3, 20_000)):
        inst = fp.Instance(values, conflicts=conflicts)
        report = fp.verify(inst, fp.round_robin_in_blocks(inst, complete=False))
        assert report.ef1 and report.feasible and 0 < len(report.leftover) < 300


def test_where_the_blocks_fail_or_do_not_suit_it_is_round_robin():
    # All have one rank, so the picks go in the order of the items, and each takes its worse ones.
    is_seconds = (np.arange(4 * 8192) + np.arange(4 * 8192) // 8192) % 2
    values = 2**20 + 4095 * np.array([is_seconds, 1 - is_seconds])
    for given, blocks in (values, 4), (sp.csr_matrix(values), 1), (values[:, :500], 1):
        allocation = fp.round_robin_in_blocks(given)
        assert allocation.stats == {"blocks": blocks, "fell_back": blocks > 1}
        assert allocation == fp.round_robin(given)


def test_auto_falls_back_to_the_one_that_suits_the_shape(monkeypatch):
    monkeypatch.setattr(auto, "MARKET_ENTRIES", 0)
    for shape, method in ((3, 200_000), "round_robin_in_blocks"), ((30, 2000), "round_robin"):
        allocation = fp.allocate(fp.generate.uniform(*shape))
        assert allocation.method == method and f"fell back to {method}," in allocation.stats["note"]


def plain_envy_cycles(values, pick):
    n, bundles = len(values), [[] for _ in values]
    left = np.flatnonzero(values.any(axis=0)).tolist()

    def enviers(k):
        return [i for i in range(n) if values[i, bundles[k]].sum() > values[i, bundles[i]].sum()]

    while left:
        unenvied = [k for k in range(n) if not enviers(k)]
        if pick == "next":
            item = left[0]
            agent = max(unenvied, key=lambda i, j=item: values[i, j])
        else:
            agent = next((i for i in unenvied if values[i, left].any()), unenvied[0])
            item = left[np.argmax(values[agent, left])]
        left.remove(item)
        bundles[agent].append(item)
        while all(map(enviers, range(n))):
            path = [0]
            while path.count(path[-1]) < 2:
                path.append(enviers(path[-1])[0])
            cycle = path[path.index(path[-1]) :]
            for envier, bundle in [(b, bundles[a]) for a, b in itertools.pairwise(cycle)]:
                bundles[envier] = bundle
    return {i: sorted(bundle) for i, bundle in enumerate(bundles)}


@pytest.mark.parametrize("pick", ["next", "best"])
def test_envy_cycles_matches_its_plain_form(pick):
    for values, random in oracles.small_instances(300, 1, (1, 6), (0, 14)):
        given = sp.csr_matrix(values) if random.random() < 0.3 else values
        allocation = fp.envy_cycles(given, pick=pick, complete=False)
        assert allocation.bundles == plain_envy_cycles(values, pick)
        assert oracles.is_ef1(values, allocation.owner)
    for shape in (1100, 3000), (4, 3000):
        inst = fp.generate.correlated(*shape)
        report = fp.verify(inst, same_on_any_threads(fp.envy_cycles, inst, pick=pick))
        assert report.ef1 and report.complete


def plain_picks(values, turns):
    owner, left = np.full(values.shape[1], -1), values.copy()
    while left[turns].any():
        for agent in turns:
            if left[agent].any():
                item = left[agent].argmax()
                owner[item], left[:, item] = agent, 0
    return owner


def test_any_sequence_of_turns_is_repeated(each_thread_count):
    for values, random in oracles.small_instances(80, 9):
        turns = random.integers(len(values), size=random.integers(1, 7)).tolist()
        alloc = fp.picking_sequence(values, turns, complete=False)
        assert alloc.owner.tolist() == plain_picks(values, turns).tolist()
        assert ("ef1" in alloc.guarantees) == oracles.is_ef1(values, alloc.owner)
        matrix = fp.picking_sequence(values, turns).to_numpy()
        assert (matrix.sum(axis=0) == 1).all() and (matrix >= alloc.to_numpy()).all()
        in_order = fp.picking_sequence(values, "ABCDE"[: len(values)])
        assert in_order.bundles == fp.round_robin(values).bundles


def test_a_sequence_names_agents_that_exist():
    for sequence in "ABC", "", [0, 2]:
        with pytest.raises(ValueError, match=r"sequence|agent"):
            fp.picking_sequence([[1, 2], [2, 1]], sequence)
