"""The measure itself is tested on a fake clock, in tests/cpp. No test here rests on a time."""

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
from fairpar import primitives
from helpers import on_any_processors

PROPERTIES = ("ef", "ef1", "efx", "efx_positive", "prop", "prop1")
LONG = 70_001


def test_the_figures_fit_together():
    values = np.arange(1_000_000)
    calls = []
    for processors in 1, 3, None:
        cost = fp.work_span(lambda: calls.append(primitives.sum(values)), processors, repeats=2)
        assert 0 < cost.time <= cost.work
        assert cost.speedup == cost.work / cost.time <= (processors or np.inf) * (1 + 1e-9)
        assert (cost.steps, cost.processors) == (1, processors)
    assert calls == [values.sum()] * 6
    serial = fp.work_span(lambda: sorted(range(100)))
    assert (serial.steps, serial.speedup) == (0, 1)


def test_bad_arguments_and_errors_leave_nothing_behind():
    with pytest.raises(TypeError, match="function of no arguments"):
        fp.work_span(fp.round_robin([[1]]))
    with pytest.raises(ValueError, match="processors must be at least 1"):
        fp.work_span(list, processors=0)
    with pytest.raises(ValueError, match="repeats must be at least 1"):
        fp.work_span(list, repeats=0)
    with pytest.raises(OverflowError):
        fp.work_span(lambda: primitives.prefix_sum(np.full(200_000, 2**62)))
    with pytest.raises(RuntimeError, match="inside work_span"):
        fp.work_span(lambda: fp.work_span(list))
    assert fp.work_span(list, processors=10**30).steps == 0


def verdicts_by_numpy(values, owner):
    """For each property of goods, the first agent for which it fails."""
    n = len(values)
    first = {}
    for i, row in enumerate(values.astype(np.int64)):
        bundles = [row[owner == k] for k in range(n)]
        own, others = bundles[i].sum(), [x for x in bundles if x.size]
        relief = -bundles[i].min(initial=0)
        gain = max(relief, row[owner != i].max(initial=0))
        holds = {
            "ef": all(own >= x.sum() for x in bundles),
            "ef1": all(own + max(relief, x.max(initial=0)) >= x.sum() for x in bundles),
            "efx": all(own >= x.sum() - x.min() for x in others),
            "efx_positive": all(own >= x.sum() - x[x > 0].min() for x in others if x.max() > 0),
            "prop": n * own >= row.sum(),
            "prop1": n * (own + gain) >= row.sum(),
        }
        first = {name: i for name in PROPERTIES if not holds[name]} | first
    return first


def near_ties(random, n, sign):
    """All hold much the same, so each verdict turns on a few items, which lie anywhere."""
    m = LONG // n * n
    values, owner = np.full((n, m), 3 * sign), np.arange(m) % n
    for _ in range(random.integers(0, 5)):
        agents = slice(None) if random.random() < 0.5 else random.integers(n)
        values[agents, random.integers(m)] = random.choice([0, 1, 4, 5, 9, 20]) * sign
    for _ in range(random.integers(0, 3)):
        owner[random.integers(m)] = random.integers(-1, n)
    return values, owner


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 17])
@pytest.mark.parametrize("form", ["int64", "uint8", "float32", "sparse", "chores"])
def test_verdicts_on_long_rows(n, form):
    random = np.random.default_rng(n)
    for _ in range(8):
        values, owner = near_ties(random, n, -1 if form == "chores" else 1)
        given = values.astype(form) if form[-1].isdigit() else values
        inst = fp.Instance(sp.csr_array(given) if form == "sparse" else given, negatives="keep")
        names = [x for x in PROPERTIES if form != "chores" or not x.startswith("efx")]

        def first_failures(inst=inst, owner=owner, names=names):
            report = fp.verify(inst, owner)
            verdict = report._findings.verdict
            return [getattr(verdict, x) for x in names], report.envy_matrix().tolist()

        expected = verdicts_by_numpy(values, owner)
        worth = values @ (owner[:, None] == np.arange(n))
        envy = worth - worth.diagonal()[:, None]
        assert on_any_processors(first_failures) == (
            [expected.get(x) for x in names],
            envy.tolist(),
        )


def test_a_bad_owner_is_named_wherever_it_lies():
    inst = fp.generate.uniform(2, LONG)
    for dtype, bad in (np.int32, 2), (np.int64, 2**32), (np.int8, -2), (np.uint64, 2**64 - 1):
        owner = np.zeros(LONG, dtype)
        owner[[40_000, 69_000]] = bad
        with pytest.raises(ValueError, match=f"owner of item 40000 is {bad};"):
            fp.verify(inst, owner)


@pytest.mark.parametrize("shape", [(700, 300), (260, 2500), (3, LONG)])
def test_the_first_highest_bidder_wins_in_any_band(shape):
    values = np.random.default_rng(0).integers(0, 200, shape)
    values[:, ::97] = 0
    owner = on_any_processors(lambda: fp.max_welfare(values, complete=False).owner.tolist())
    assert owner == np.where(values.any(axis=0), values.argmax(axis=0), -1).tolist()


def test_unwanted_items_go_to_the_lightest_agent_in_turn():
    random = np.random.default_rng(0)
    values = random.integers(1, 9, (5, LONG)) + np.array([[1], [0], [0], [2], [0]])
    values[:, random.random(LONG) < 0.3] = 0
    expected = np.where(values.any(axis=0), values.argmax(axis=0), -1).tolist()
    loads = [expected.count(i) for i in range(5)]
    for j in np.flatnonzero(~values.any(axis=0)):
        expected[j] = loads.index(min(loads))
        loads[expected[j]] += 1
    assert on_any_processors(lambda: fp.max_welfare(values).owner.tolist()) == expected


def two_agents(kind):
    random = np.random.default_rng(0)
    m = 4 * LONG
    return {
        "independent": lambda: random.integers(0, 1000, (2, m)),
        "all in one bucket": lambda: random.integers(0, 100, (2, m)) + 10**6,
        "ties": lambda: random.integers(0, 3, (2, m)),
        "too close for floats": lambda: 10**13 + np.arange(m)[::-1] % 5000 + np.array([[0], [1]]),
    }[kind]()


@pytest.mark.parametrize(
    "kind", ["independent", "all in one bucket", "ties", "too close for floats"]
)
@pytest.mark.parametrize("split", ["first", "balanced"])
def test_adjusted_winner_selects_in_parallel(kind, split):
    inst = fp.Instance(two_agents(kind))
    selected = on_any_processors(lambda: fp.adjusted_winner(inst, split=split))
    assert selected == on_any_processors(
        lambda: fp.adjusted_winner(inst, search="sort", split=split)
    )
    report = fp.verify(inst, selected)
    assert report.ef1
    assert report.fpo


@pytest.mark.parametrize("clusters", [1, 3, 5000])
def test_keys_that_agree_in_their_leading_bits_are_sorted_again(clusters):
    random = np.random.default_rng(clusters)
    keys = (random.integers(0, clusters, 2 * LONG) << 48) + random.integers(0, 50, 2 * LONG)
    keys[0] = -(2**62)
    order = on_any_processors(lambda: primitives.bitonic_argsort(keys).tolist())
    assert order == np.argsort(keys, kind="stable").tolist()


@pytest.mark.parametrize(
    ("method", "inst"),
    [
        ("cut_and_choose", fp.generate.uniform(2, 2**17, high=5)),
        ("three_agents", fp.generate.correlated(3, LONG, high=5)),
        ("identical", fp.generate.identical(6, LONG, high=50)),
        ("round_robin", fp.generate.correlated(30, 20_000)),
        ("round_robin_in_blocks", fp.generate.uniform(4, LONG)),
        ("restricted", fp.generate.restricted(30, 20_000)),
        ("market", fp.generate.correlated(40, 2000)),
        ("iterated_matching", fp.generate.uniform(100, 1000)),
        ("assign", fp.Instance(fp.generate.uniform(400, 400).to_numpy(), capacity=3, copies=4)),
    ],
)
def test_no_method_depends_on_the_processors(method, inst):
    allocation = on_any_processors(lambda: fp.allocate(inst, method))
    assert fp.verify(inst, allocation).ef1
