"""Squaring and powers give what the quickest routes give, in few steps."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import floyd_warshall

import fairpar as fp
from fairpar import primitives
from helpers import on_any_processors


def path(n):
    weights = np.full((n, n), np.inf)
    weights[range(n - 1), range(1, n)] = 1
    return weights


def steps(call):
    return fp.work_span(call, repeats=1).steps


@pytest.mark.parametrize("n", [0, 1, 2, 64, 65, 257, 600])
def test_closure_by_squaring(n):
    ring = np.roll(np.eye(n), 1, axis=1)
    scattered = np.random.default_rng(n).random((n, n)) * n < 1.3
    for edges in (
        np.isfinite(path(n)),
        ring,
        scattered.astype(np.int64) << 40,
        scattered.astype("i2") << 8,
    ):
        reach = on_any_processors(
            lambda edges=edges: primitives.transitive_closure(edges, algorithm="squaring").tobytes()
        )
        links = (edges != 0) * 1.0
        expected = links @ np.isfinite(floyd_warshall(links)) > 0 if n else links
        assert reach == expected.astype(bool).tobytes()


@pytest.mark.parametrize("n", [1, 2, 3, 64, 65, 200])
def test_shortest_paths_by_squaring(n):
    random = np.random.default_rng(n)
    height = random.integers(0, 50, n)
    whole = random.integers(1, 90, (n, n)) + height[:, None] - height
    holed = np.where(random.random((n, n)) * n < 3, whole, np.inf)
    for weights in path(n), whole, holed, holed / 100:
        found = on_any_processors(
            lambda w=weights: primitives.all_pairs_shortest_paths(w, algorithm="squaring").tolist()
        )
        expected = np.minimum(weights, np.where(np.eye(n), 0, np.inf))
        for k in range(n):
            expected = np.minimum(expected, expected[:, [k]] + expected[k])
        assert np.allclose(found, expected, rtol=0, atol=1e-9)
        assert found == primitives.all_pairs_shortest_paths(weights).tolist()


@pytest.mark.parametrize("n", [1, 2, 64, 65, 129])
def test_squaring_finds_a_negative_cycle_through_every_node(n):
    weights = path(n)
    weights[-1, 0] = -n
    with pytest.raises(primitives.NegativeCycle) as caught:
        primitives.all_pairs_shortest_paths(weights, algorithm="squaring")
    assert sorted(caught.value.cycle) == list(range(n))


def test_the_steps_of_squaring_grow_as_a_logarithm_and_stop_at_a_fixed_point():
    def closure_steps(edges):
        return steps(lambda: primitives.transitive_closure(edges, algorithm="squaring"))

    short, long = (closure_steps(np.isfinite(path(n))) for n in (256, 1024))
    assert long == short + 4  # two more squarings
    assert closure_steps(np.ones((1024, 1024), bool)) < short / 2


@pytest.mark.parametrize("n", [1, 2, 3, 4, 8, 9, 15, 16, 17])
def test_mvv_by_powers(n):
    random = np.random.default_rng(n)
    for spare, high in (0, 2), (0, 30), (2, 5):
        weights = random.integers(-high, high, (n, n + spare)).astype(float)
        weights[(random.random(weights.shape) < 0.3) & ~np.eye(n, n + spare, dtype=bool)] = np.inf
        column = on_any_processors(
            lambda w=weights: primitives.min_weight_perfect_matching(
                w, "mvv", algorithm="powers"
            ).tolist()
        )
        assert len(set(column)) == n
        assert weights[range(n), column].sum() == weights[linear_sum_assignment(weights)].sum()


def test_powers_take_few_steps_and_name_crowded_rows():
    def matching_steps(n):
        weights = np.random.default_rng(0).integers(0, 4, (n, n))
        return steps(
            lambda: primitives.min_weight_perfect_matching(weights, "mvv", algorithm="powers")
        )

    assert 0 < matching_steps(32) <= 3 * matching_steps(8)
    with pytest.raises(primitives.NoPerfectMatching) as caught:
        primitives.min_weight_perfect_matching(
            [[1, None, None], [2, None, None], [1, 2, 3]], "mvv", algorithm="powers"
        )
    assert caught.value.crowded == (0, 1)


@pytest.mark.parametrize("method", ["auto", "shortest_paths", "rejection_graph"])
def test_payments_by_squaring(method):
    inst = fp.generate.uniform(66, 90, high=3)
    allocation = fp.max_welfare(inst)
    found = on_any_processors(
        lambda: fp.payments(inst, allocation, method=method, algorithm="squaring").tolist()
    )
    assert found == fp.payments(inst, allocation).tolist()
    with pytest.raises(fp.Infeasible):
        fp.payments([[1, 2], [2, 1]], [0, 1], method=method, algorithm="squaring")


def test_squaring_takes_constraints_on_the_rejection_graph():
    values, rules = [[1, 3, 2], [0, 1, 0], [2, 0, 2]], [fp.AtLeast(1, 2)]
    assert fp.payments(values, [2, 1, 0], rules, algorithm="squaring").tolist() == [3, 2, 3]


@pytest.mark.parametrize("shape", [(4, 10), (5, 20), (40, 400)])
def test_the_rejection_graph_takes_ordinary_values(shape):
    inst = fp.generate.uniform(*shape)
    allocation, rules = fp.max_welfare(inst), [fp.AtLeast(0, 700), fp.Implies(0, 600, 1, 900)]
    found = fp.payments(inst, allocation, rules, method="rejection_graph")
    assert found.tolist() == fp.payments(inst, allocation, rules).tolist()


def test_a_wrong_algorithm_is_refused():
    with pytest.raises(ValueError, match="squaring"):
        primitives.transitive_closure([[1]], algorithm="powers")
    with pytest.raises(ValueError, match="squaring"):
        fp.payments([[1]], [0], algorithm="fast")
    for call in primitives.min_weight_perfect_matching, fp.restricted_matching:
        with pytest.raises(ValueError, match='needs solver="mvv"'):
            call([[1]], algorithm="powers")
