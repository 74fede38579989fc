import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import maximum_flow

import fairpar as fp
import oracles
from helpers import ONE_SIDED, same_on_any_threads


def constrained_instances(count, seed, agents=(1, 6), items=(1, 9)):
    for values, random in oracles.small_instances(count, seed, agents, items):
        n, m = values.shape
        copies = random.integers(0, 4, m) if random.random() < 0.7 else np.full(m, 2)
        capacity = random.integers(0, m + 1, n) if random.random() < 0.6 else np.full(n, m // 2 + 1)
        conflicts = np.argwhere(random.random((n, m)) < random.choice([0, 0.2, 0.6])).tolist()
        form = sp.csr_array(values) if random.random() < 0.5 else values
        inst = fp.Instance(form, copies=copies, capacity=capacity, conflicts=conflicts)
        yield inst, values, capacity, conflicts, random


def most_copies(inst, capacity, conflicts):
    n, m = inst.n_agents, inst.n_items
    network = np.zeros((n + m + 2, n + m + 2), dtype=np.int32)
    network[:n, n : n + m] = 1
    for i, j in conflicts:
        network[i, n + j] = 0
    network[-2, :n], network[n : n + m, -1] = capacity, inst.copies
    return maximum_flow(sp.csr_matrix(network), n + m, n + m + 1).flow_value


def is_feasible(inst, bundles, capacity, conflicts):
    held = [j for bundle in bundles for j in bundle]
    return (
        all(len(set(b)) == len(b) <= limit for b, limit in zip(bundles, capacity))
        and all(held.count(j) <= copies for j, copies in enumerate(inst.copies))
        and not any(j in bundles[i] for i, j in conflicts)
    )


def test_verify_under_constraints_matches_the_definitions():
    feasible = set()
    for inst, values, capacity, conflicts, random in constrained_instances(1000, 1):
        if (inst.copies == 1).all():
            continue
        bundles = [np.flatnonzero(random.random(inst.n_items) < 0.35).tolist() for _ in values]
        expected = oracles.properties(values, bundles, capacity, conflicts)
        report = fp.verify(inst, dict(enumerate(bundles)))
        for name in "ef", "ef1", "efx", "efx_positive":
            assert getattr(report, name) == expected[name] == (report.witness(name) is None)
        assert report.feasible == is_feasible(inst, bundles, capacity, conflicts)
        feasible.add(report.feasible)
    assert feasible == {True, False}


@pytest.mark.parametrize(
    ("count", "agents", "items"), [(2500, (1, 6), (1, 9)), (60, (4, 9), (30, 50))]
)
def test_picking_is_feasible_full_and_honest(count, agents, items):
    claims = []
    for inst, values, capacity, conflicts, _ in constrained_instances(count, 2, agents, items):
        for prefer in "fill", "ef1":
            allocation = fp.picking(inst, prefer=prefer)
            bundles = list(allocation.bundles.values())
            assert is_feasible(inst, bundles, capacity, conflicts)
            ef1 = oracles.properties(values, bundles, capacity, conflicts)["ef1"]
            assert ("ef1" in allocation.guarantees) == ef1 == ("note" not in allocation.stats)
            if prefer == "fill":
                assert sum(map(len, bundles)) == most_copies(inst, capacity, conflicts)
                claims.append(ef1)
            else:
                assert ef1
    assert np.mean(claims) > 0.9


def test_picking_keeps_ef1_where_plain_round_robin_loses_it():
    values = [[6, 3, 4, 5, 4], [6, 3, 3, 3, 2], [3, 2, 3, 3, 3]]
    allocation = fp.picking(fp.Instance(values, copies=[1, 2, 1, 1, 2]))
    assert (allocation.method, allocation.guarantees) == ("picking", {"feasible", "ef1"})
    assert oracles.properties(values, list(allocation.bundles.values()))["ef1"]
    assert sum(map(len, allocation.bundles.values())) == 7
    with pytest.raises(ValueError, match="use bundles"):
        _ = allocation.owner


def test_picking_keeps_ef1_where_many_picks_are_skipped():
    random = np.random.default_rng(4)
    for _ in range(60):
        n, m = random.integers(3, 120), random.integers(5, 400)
        values = random.integers(0, 9, (n, m)) + (1.03 ** random.integers(0, 300, m)).astype(int)
        inst = fp.Instance(
            values, copies=random.integers(1, n, m), capacity=random.integers(1, 25, n)
        )
        allocation = fp.picking(inst, prefer="ef1")
        assert allocation.guarantees == {"feasible", "ef1"}
        bundles = list(allocation.bundles.values())
        assert is_feasible(inst, bundles, inst.capacity, [])
        assert oracles.is_ef1_under_capacities(values, bundles, inst.capacity)


def test_picking_is_the_same_on_any_threads():
    inst = fp.Instance(fp.generate.correlated(300, 400), copies=3, capacity=4)
    assert fp.verify(inst, same_on_any_threads(fp.picking, inst)).complete


def test_the_report_names_breaches_and_what_is_undefined():
    inst = fp.Instance(np.ones((3, 2)), ["a", "b", "c"], ["x", "y"], 2, 1, {"c": ["x"]})
    report = fp.verify(inst, {"a": ["x"]})
    assert (report.leftover, report.short) == ({"x": 1, "y": 2}, {"b": 1, "c": 1})
    assert (report.feasible, report.complete, report.prop, report.fpo) == (True, False, None, None)
    with pytest.raises(ValueError, match="not defined"):
        report.witness("prop")
    for bundles, breach in [
        ({"c": ["x"]}, "c has x, despite a conflict"),
        ({"a": ["x", "y"]}, "a has 1 item over its capacity"),
        ({"a": ["y"], "b": ["y"], "c": ["y"]}, "y has 1 more holder than copies"),
    ]:
        assert str(fp.verify(inst, bundles).witness("feasible")) == breach


@pytest.mark.parametrize("method", ["auto", *ONE_SIDED])
def test_no_method_assigns_across_a_conflict(method):
    refuses = method in {"cut_and_choose", "three_agents", "identical", "iterated_matching"}
    refuses |= method == "envy_cycles"  # a trade of bundles would break them
    for values, random in oracles.small_instances(
        120, 3, (2, 2 if "winner" in method else 4), (1, 8)
    ):
        if "restricted" in method:
            values = values.clip(max=1)
        barred = random.random(values.shape) < 0.4
        barred[0, 0] = True
        inst = fp.Instance(values, conflicts=np.argwhere(barred))
        if refuses:
            with pytest.raises(ValueError, match="cannot honour conflicts; use .*picking"):
                fp.allocate(inst, method)
            continue
        allocation = fp.allocate(inst, method)
        placed = allocation.owner >= 0
        assert not barred[allocation.owner[placed], np.flatnonzero(placed)].any()
        assert np.array_equal(placed, ~barred.all(axis=0))
        report = fp.verify(inst, allocation)
        assert all(getattr(report, name) for name in allocation.guarantees)


@pytest.mark.parametrize(
    "method",
    sorted(
        set(ONE_SIDED) - {"round_robin", "picking", "assign", "max_welfare", "max_nash", "leximin"}
    ),
)
@pytest.mark.parametrize("limit", [{"copies": 2}, {"capacity": 1}])
def test_other_methods_refuse_copies_and_capacities(method, limit):
    if method == "fairest":  # which honours capacities, but not beside copies
        limit = limit | {"copies": 2}
    with pytest.raises(ValueError, match="use .*picking"):
        fp.allocate(fp.Instance(np.ones((2, 3)), **limit), method)
