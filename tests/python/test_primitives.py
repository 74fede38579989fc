import math

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse import csgraph

from fairpar import primitives as pram
from helpers import same_on_any_threads


@pytest.mark.parametrize("size", [1, 17, 200_003])
def test_reductions_match_numpy(size, each_thread_count):
    random = np.random.default_rng(size)
    for values in random.integers(-50, 50, size), random.integers(-50, 50, size) / 4:
        for name in "sum", "min", "max", "argmin", "argmax", "all", "any":
            assert getattr(pram, name)(values) == getattr(np, name)(values)
        assert np.array_equal(pram.prefix_sum(values), np.cumsum(values))
    last = np.arange(size) == size - 1
    assert (pram.any(last), pram.all(~last), pram.all(last | ~last)) == (True, False, True)


def test_float_sums_do_not_depend_on_the_threads():
    values = np.random.default_rng(0).normal(size=500_000)
    total, _ = same_on_any_threads(lambda: (pram.sum(values), pram.prefix_sum(values).tobytes()))
    assert total == pytest.approx(math.fsum(values))


def test_edge_cases_of_reductions():
    assert (pram.sum([]), pram.all([]), pram.any([]), len(pram.prefix_sum([]))) == (
        0,
        True,
        False,
        0,
    )
    assert pram.sum([-(2**63)] * 3) == -3 * 2**63
    with pytest.raises(OverflowError):
        pram.prefix_sum([2**62] * 2)
    with pytest.raises(ValueError, match="empty"):
        pram.min([])
    for function in pram.argmax, pram.bitonic_sort, pram.bitonic_argsort:
        with pytest.raises(ValueError, match="entry 1 is NaN"):
            function([1, np.nan])


@pytest.mark.parametrize("descending", [False, True])
def test_bitonic_sorts_any_length_stably(descending, each_thread_count):
    random = np.random.default_rng(1)
    extremes = np.array([-(2**63), 2**63 - 1, 0, 1, 2, 3])
    for size in [*range(70), 127, 513, 4097, 32_768, 70_001, 300_000]:
        for values in (
            random.integers(-(2**63), 2**63, size),
            random.choice(extremes, size),
            random.integers(0, 5, size).astype("i1"),
            random.choice([0.0, -0.0, np.inf, -np.inf, 1e-310, -2.5, *random.normal(size=9)], size),
        ):
            ranks = np.unique(values, return_inverse=True)[1]
            order = np.argsort(-ranks if descending else ranks, kind="stable")
            assert np.array_equal(pram.bitonic_argsort(values, descending), order)
            result = pram.bitonic_sort(values, descending)
            assert np.array_equal(result, values[order])
            assert result.dtype == values.dtype


@pytest.mark.parametrize("n", [1, 5, 64, 130, 600, 1024])
def test_closure_matches_scipy(n, each_thread_count):
    random = np.random.default_rng(n)
    for edges in random.random((n, n)) < 1.2 / n, random.random((n, n)) < 0.1, np.eye(n, k=1) > 0:
        reach = np.isfinite(csgraph.shortest_path(sp.csr_array(edges), unweighted=True))
        assert np.array_equal(pram.transitive_closure(edges, reflexive=True), reach)
        assert np.array_equal(
            pram.transitive_closure(sp.csr_array(edges)), edges @ reach.astype("f4") > 0
        )


@pytest.mark.parametrize("n", [1, 7, 64, 150])
def test_shortest_paths_match_scipy(n, each_thread_count):
    random = np.random.default_rng(n)
    height = random.integers(0, 500, n)
    complete = random.integers(0, 99, (n, n)) + height - height[:, None]
    for weights in complete, np.where(random.random((n, n)) < 3 / n, complete, np.inf):
        expected = csgraph.floyd_warshall(csgraph.csgraph_from_dense(weights, null_value=np.inf))
        assert np.array_equal(pram.all_pairs_shortest_paths(weights), expected)
        assert np.array_equal(pram.all_pairs_shortest_paths(weights / 10), expected / 10)


@pytest.mark.parametrize("n", [1, 3, 140])
def test_a_negative_cycle_is_reported(n):
    ring = np.full((n, n), 1000)
    ring[np.arange(n), np.arange(1, n + 1) % n] = -1
    for weights in ring, ring / 3, np.full((n, n), -(2**60)):
        with pytest.raises(pram.NegativeCycle) as caught:
            pram.all_pairs_shortest_paths(weights)
        cycle = caught.value.cycle
        assert sum(weights[cycle, np.roll(cycle, -1)].tolist()) < 0


def test_long_integers_are_exact_or_refused():
    for values in [2**63, 1], [2**70, -1, 2], [np.uint64(2**60 + 1), -1], np.uint64([2**63, 3]):
        assert pram.sum(values) == sum(map(int, values))
    assert pram.bitonic_sort([np.uint64(2**60 + 1), -1]).tolist() == [-1, 2**60 + 1]
    for function in pram.max, pram.prefix_sum, pram.bitonic_sort:
        with pytest.raises(ValueError, match="under 2.63"):
            function([2**63, 1])


def test_masked_entries_are_skipped_or_refused():
    values = np.ma.array([[-9, 2], [99, 0], [5, 7]], mask=[[1, 0], [1, 1], [0, 0]])
    for name in "sum", "min", "max", "argmin", "argmax", "all", "any":
        assert getattr(pram, name)(values) == getattr(values, name)()
    for function in pram.prefix_sum, pram.bitonic_sort, pram.bitonic_argsort:
        with pytest.raises(ValueError, match="masked"):
            function(values)
    edges = np.ma.array([[0, 1], [1, 0]], mask=[[0, 1], [0, 0]])
    assert pram.transitive_closure(edges).tolist() == [[False, False], [True, False]]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_path_that_overflows_is_not_taken_for_none(sign):
    chain = np.full((3, 3), np.inf)
    chain[0, 1] = chain[1, 2] = sign * 1e308
    with pytest.raises(ValueError, match="path from 0 to 2 overflows"):
        pram.all_pairs_shortest_paths(chain)
    chain[1, 2] = -sign * 1e308
    distance = pram.all_pairs_shortest_paths(chain)
    assert (distance[0].tolist(), distance[2, 0]) == ([0, sign * 1e308, 0], np.inf)
