"""The greatest total beside the best solvers, on four kinds of values."""

import functools
import statistics
from collections.abc import Callable

import numpy as np
import scipy.sparse as sp

import fairpar as fp
from bench import flow_baselines
from bench.assignment_cases import topic_model
from bench.core_cases import HIGH, correlated, independent
from bench.harness import Baseline, Bench, Row, Target
from fairpar.model.scale import Array

N_INSTITUTIONS = 30


def _topics(n: int) -> Array:
    return np.rint(topic_model(n) * HIGH).astype(np.int64)


def _bids(n: int) -> Array:
    """1 or 2 on about 2% of the pairs, with some items far more popular."""
    random = np.random.default_rng(0)
    popularity = random.lognormal(0, 1, n)
    is_bid = random.random((n, n), np.float32) < 0.02 * popularity / popularity.mean()
    return is_bid * random.integers(1, 3, (n, n))


KINDS: dict[str, Callable[[int], Array]] = {
    "topics": _topics,
    "uniform": lambda n: independent(n, n),
    "correlated": lambda n: correlated(n, n),
    "bids": _bids,
}


def _total(inst: fp.Instance, allocation: fp.Allocation) -> float:
    return float(fp.verify(inst, allocation).welfare)


def _one_each(bench: Bench, name: str, values: Array) -> Row:
    inst, agents = fp.Instance(values, capacity=1), range(len(values))
    return bench.compare(
        f"one item each, {name}",
        lambda: fp.max_welfare(inst),
        flow_baselines.one_each(values),
        Target("faster", 1),
        lambda ours, theirs: _total(inst, ours) == values[agents, theirs].sum(),
    )


def _three_of_four(bench: Bench, name: str, values: Array) -> Row:
    inst = fp.Instance(values, capacity=3, copies=4)
    rivals = {
        f"the best 30 and {label}": functools.partial(
            flow_baselines.on_best_pairs, values, 3, 4, solver
        )
        for label, solver in flow_baselines.FLOW_SOLVERS.items()
    }
    return bench.compare(
        f"3 of 4, {name}",
        lambda: fp.max_welfare(inst),
        rivals,
        Target("faster", 4),
        lambda ours, theirs: _total(inst, ours) >= theirs,
    )


def _sparse(bench: Bench) -> None:
    n, random = bench.size(50_000, 300), np.random.default_rng(0)
    entries = random.integers(1, HIGH, 100 * n), random.integers(0, n, 100 * n)
    matrix = sp.csr_array((*entries, np.arange(n + 1) * 100), (n, n))
    matrix.sum_duplicates()
    inst = fp.Instance(matrix, capacity=3, copies=4)
    network = flow_baselines.network_of(matrix, 3, 4)
    solvers = flow_baselines.FLOW_SOLVERS
    bench.compare(
        "3 of 4, sparse, 50,000 × 50,000 with 100 values a row",
        lambda: fp.max_welfare(inst),
        {f"{name}, solving alone": functools.partial(solvers[name], network) for name in solvers},
        Target("faster", 2),
        lambda ours, theirs: _total(inst, ours) == theirs,
    )


def _institutions(bench: Bench, name: str, values: Array) -> None:
    items = range(len(values))
    groups = [fp.Group(k, items[k::N_INSTITUTIONS], at_most=1) for k in range(N_INSTITUTIONS)]
    free, grouped = (fp.Instance(values, capacity=3, copies=4, groups=x) for x in (None, groups))
    bench.compare(
        f"3 of 4, one from each of 30 institutions, {name}",
        lambda: fp.max_welfare(grouped),
        also=[Baseline({"without groups": lambda: fp.max_welfare(free)}, Target("within", 2))],
    )


def _mean_lead(bench: Bench, rows: list[Row]) -> None:
    lead = statistics.geometric_mean(row.comparisons[0].seconds / row.best for row in rows)
    bench.fact("One item each, in the geometric mean", f"{lead:.1f} times as fast", "3", lead >= 3)


def max_welfare(bench: Bench) -> None:
    """max_welfare beside the best solvers; in "3 of 4" an agent takes 3 items, each of 4 copies"""
    rows = []
    for size in bench.sizes([3000, 8000]):
        for kind, make in KINDS.items():
            values = make(bench.size(size, 120))
            rows.append(_one_each(bench, f"{kind}, {size:,} × {size:,}", values))
    if not bench.alone:
        _mean_lead(bench, rows)
    for kind, make in KINDS.items():
        name, values = f"{kind}, 3,000 × 3,000", make(bench.size(3000, 120))
        rows.append(_three_of_four(bench, name, values))
        _institutions(bench, name, values)
    shares = [row.serial_share() for row in rows]
    figure = f"{min(shares):.0%} to {max(shares):.0%}"
    bench.fact("Serial share on dense values", figure, "under 20%", max(shares) < 0.2)
    _sparse(bench)
