import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment

import fairpar as fp
import oracles


def restricted_instances(count, seed, n_values, items=7):
    random = np.random.default_rng(seed)
    for k in range(count):
        n, m = random.integers(1, 5), random.integers(0, items + 1)
        yield fp.generate.restricted(n, m, n_values=n_values, density=0.6, seed=k).to_numpy()


def papers_optimum(values):
    """The weight of Algorithm 1's matching, with all m slots for every agent."""
    values = values[:, values.any(axis=0)]
    m = values.shape[1]
    level = np.unique(values.max(axis=0), return_inverse=True)[1]
    cost = np.where(values.T > 0, m ** level[:, None], np.inf)
    cost = (cost[:, :, None] * np.arange(1, m + 1)).reshape(m, m * len(values))
    return cost[linear_sum_assignment(cost)].sum()


@pytest.mark.parametrize("n_values", [1, 2, 3])
def test_algorithm_one_on_both_solvers(n_values):
    for seed, values in enumerate(restricted_instances(80, n_values, n_values, items=6)):
        for solver, algorithm in ("exact", "auto"), ("mvv", "auto"), ("mvv", "powers"):
            allocation = fp.restricted_matching(
                values, solver=solver, seed=seed, algorithm=algorithm
            )
            assert allocation.stats["weight"] == papers_optimum(values)
            assert oracles.is_ef1(values, allocation.owner)
            assert oracles.is_pareto_optimal(values, allocation.owner)


@pytest.mark.parametrize("alpha", [0.1, 0.5, 0.8])
def test_rounding_gives_alpha_ef1_on_the_true_values(alpha):
    for values in restricted_instances(150, 4, None, items=12):
        allocation = fp.restricted_matching(values, alpha=alpha)
        owner = allocation.owner
        assert allocation.guarantees == {"fpo"}
        assert fp.verify(values, allocation).ef1_alpha >= alpha
        assert np.array_equal(values[owner, np.arange(len(owner))], values.max(axis=0))
        for i, row in enumerate(values):
            rests = [row[owner == k].sum() - row[owner == k].max() for k in set(owner)]
            assert row[owner == i].sum() >= alpha * max(rests, default=0)


def cheapest_slots(values):
    """Algorithm 1's weight in Python's integers, by cheapest augmenting paths and Bellman-Ford."""
    values = values[:, values.any(axis=0)]
    n, m = values.shape
    level = np.unique(values.max(axis=0), return_inverse=True)[1].tolist()
    costs = [
        {(i, c): m ** level[j] * c for i in range(n) if values[i, j] for c in range(1, m + 1)}
        for j in range(m)
    ]
    item_in = {}
    for root in range(m):
        paths = {slot: (cost, [slot]) for slot, cost in costs[root].items()}
        waiting = [slot for slot in paths if slot in item_in]
        for slot in waiting:
            (length, path), moved = paths[slot], costs[item_in[slot]]
            for other, cost in moved.items():
                if other not in paths or length + cost - moved[slot] < paths[other][0]:
                    paths[other] = length + cost - moved[slot], [*path, other]
                    waiting += [other] * (other in item_in)
        item = root
        for slot in min(paths[slot] for slot in paths if slot not in item_in)[1]:
            item, item_in[slot] = item_in.get(slot), item
    return sum(costs[item][slot] for slot, item in item_in.items())


@pytest.mark.parametrize("seed", range(30))
def test_level_by_level_reaches_the_papers_weight(seed):
    n, density = 2 + seed % 5, (0.3, 0.5, 0.8)[seed % 3]
    inst = fp.generate.restricted(n, 40, n_values=(16, None)[seed % 2], density=density, seed=seed)
    allocation = fp.restricted_matching(inst)
    assert allocation.stats["weight"] == cheapest_slots(inst.to_numpy())
    assert oracles.is_ef1(inst.to_numpy(), allocation.owner)


@pytest.mark.parametrize("n_values", [7, 60, None])
@pytest.mark.parametrize("density", [0.1, 0.5, 1])
def test_any_number_of_values_at_size(n_values, density, tmp_path):
    inst = fp.generate.restricted(20, 500, n_values=n_values, density=density, high=10**6)
    allocation = fp.restricted_matching(inst)
    report = fp.verify(inst, allocation)
    assert report.ef1
    assert report.fpo
    fp.save(allocation, tmp_path / "result.json")
    assert fp.load(tmp_path / "result.json").stats == allocation.stats


def test_a_weight_too_long_to_print_is_left_out():
    assert fp.restricted_matching([np.arange(1, 1501)] * 2).stats == {
        "buckets": 1500,
        "slots": 3000,
    }


def test_too_many_values_for_mvv_point_to_the_alternatives():
    values = [np.arange(1, 41)] * 2
    with pytest.raises(ValueError, match="alpha=.*exact"):
        fp.restricted_matching(values, solver="mvv")
    assert fp.restricted_matching(values, alpha=0.5).stats["buckets"] == 5
    with pytest.raises(ValueError, match="between 0 and 1"):
        fp.restricted_matching(values, alpha=1)


def test_the_greedy_route_is_efx_over_valued_goods_and_efficient():
    for values in restricted_instances(400, 5, None):
        allocation = fp.allocate(values)
        assert allocation.guarantees == {"ef1", "efx_positive", "fpo"}
        assert oracles.properties(values, list(allocation.bundles.values()))["efx_positive"]
        assert oracles.is_pareto_optimal(values, allocation.owner)


def test_the_greedy_route_at_size(each_thread_count):
    values = fp.generate.restricted(30, 40_000, density=0.1).to_numpy()
    expected, utility = np.full(40_000, -1), np.zeros(30)
    for j in np.argsort(-values.max(axis=0), kind="stable")[: values.any(axis=0).sum()]:
        expected[j] = np.where(values[:, j], utility, np.inf).argmin()
        utility[expected[j]] += values[expected[j], j]
    for form in values, sp.csr_array(values):
        assert np.array_equal(fp.restricted(form, complete=False).owner, expected)
    values[[29, 0, 1, 2], [30_000, 30_000, 39_000, 39_000]] = 5001, 5002, 5003, 5004
    with pytest.raises(ValueError, match="item 30000 "):
        fp.restricted(values)
