"""The greatest total beside the best solvers, on smooth scores and on bids and ratings."""

import functools
from collections.abc import Callable

import numpy as np
import scipy.sparse as sp

import fairpar as fp
from bench import flow_baselines
from bench.assignment_cases import topic_model
from bench.core_cases import HIGH, correlated, independent
from bench.harness import Baseline, Bench, Target, require
from fairpar.model.scale import Array

N_INSTITUTIONS = 30


def _topics(n: int) -> Array:
    return np.rint(topic_model(n) * HIGH).astype(np.int64)


def _bids(n: int, share: float, top: int) -> Array:
    """From 1 to the top on this share of the pairs, with some items far more popular."""
    random = np.random.default_rng(0)
    popularity = random.lognormal(0, 1, n)
    is_bid = random.random((n, n), np.float32) < share * popularity / popularity.mean()
    return is_bid * random.integers(1, top + 1, (n, n))


def _binomial_ratings(n: int) -> Array:
    random = np.random.default_rng(0)
    return 1 + random.binomial(4, random.beta(2, 2, n), (n, n))


def _normal_ratings(n: int, low: int, high: int, spread: float) -> Array:
    """Around each item's mean. Those deviate by a fifth of the range, and ratings by ``spread``."""
    random = np.random.default_rng(0)
    means = random.normal((low + high) / 2, (high - low) / 5, n)
    return np.rint(random.normal(means, spread, (n, n))).clip(low, high).astype(np.int64)


def _nearly_agreed(n: int) -> Array:
    random = np.random.default_rng(0)
    return random.integers(0, HIGH, n) + random.integers(1, HIGH // 100, (n, n))


_Kinds = dict[str, Callable[[int], Array]]
SCORES: _Kinds = {
    "topics": _topics,
    "uniform": lambda n: independent(n, n),
    "correlated": lambda n: correlated(n, n),
}
FEW_VALUES: _Kinds = {
    "bids of 1 or 2": lambda n: _bids(n, 0.02, 2),
    "bids of 1 to 3": lambda n: _bids(n, 0.01, 3),
    "binomial ratings": _binomial_ratings,
    "ratings of 1 to 5": lambda n: _normal_ratings(n, 1, 5, 0.8),
    "ratings of 0 to 10": lambda n: _normal_ratings(n, 0, 10, 1.5),
}
AGREED: _Kinds = {
    "scores that nearly agree": _nearly_agreed,
    "ratings that nearly agree": lambda n: _normal_ratings(n, 1, 5, 0.15),
}


def _total(inst: fp.Instance, allocation: fp.Allocation) -> float:
    return float(fp.verify(inst, allocation).welfare)


def _one_each(bench: Bench, name: str, values: Array) -> None:
    inst, agents = fp.Instance(values, capacity=1), range(len(values))
    bench.compare(
        f"one item each, {name}",
        lambda: fp.max_welfare(inst),
        flow_baselines.one_each(values),
        Target("faster", 3),
        lambda ours, theirs: _total(inst, ours) == values[agents, theirs].sum(),
    )


def _three_of_four(bench: Bench, name: str, values: Array, lead: float) -> None:
    inst = fp.Instance(values, capacity=3, copies=4)
    rivals = {
        f"the best 30 and {label}": functools.partial(
            flow_baselines.on_best_pairs, values, 3, 4, solver
        )
        for label, solver in flow_baselines.FLOW_SOLVERS.items()
    }
    bench.compare(
        f"3 of 4, {name}",
        lambda: fp.max_welfare(inst),
        rivals,
        Target("faster", lead),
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


def _on_16_processors(bench: Bench, kinds: _Kinds) -> None:
    for size in bench.sizes([3000, 8000]):
        speedups = []
        for make in kinds.values():
            values = make(bench.size(size, 120))
            for capacity, copies in (1, 1), (3, 4):
                inst = fp.Instance(values, capacity=capacity, copies=copies)
                speedups.append(fp.work_span(functools.partial(fp.max_welfare, inst), 16).speedup)
        figure = f"{min(speedups):.1f} to {max(speedups):.1f}"
        what = f"Simulated speed-up of max_welfare on 16 processors, {size:,} × {size:,}"
        bench.fact(what, figure, "6", min(speedups) >= 6)


def max_welfare(bench: Bench) -> None:
    """max_welfare beside the best solvers; in "3 of 4" an agent takes 3 items, each of 4 copies"""
    kinds = SCORES | FEW_VALUES
    for size in bench.sizes([3000, 8000]):
        for kind, make in kinds.items():
            _one_each(bench, f"{kind}, {size:,} × {size:,}", make(bench.size(size, 260)))
    for kind, make in kinds.items():
        name, values = f"{kind}, 3,000 × 3,000", make(bench.size(3000, 260))
        _three_of_four(bench, name, values, 5 if kind in FEW_VALUES else 4)
        if kind in SCORES or kind == "bids of 1 or 2":
            _institutions(bench, name, values)
    if not bench.alone:
        _on_16_processors(bench, kinds)
    _sparse(bench)


def beside_max_welfare(bench: Bench) -> None:
    """assign, reassign and priorities beside max_welfare: 3 of 4, 3,000 × 3,000"""
    n = bench.size(3000, 120)
    for kind, make in (SCORES | FEW_VALUES | AGREED).items():
        values = make(n)
        inst, halved = (fp.Instance(values, capacity=3, copies=x) for x in (4, 2))
        jobs = {
            "assign": (inst, functools.partial(fp.assign, inst), Target("within", 3)),
            "reassign with the loads halved": (
                halved,
                functools.partial(fp.reassign, halved, fp.max_welfare(inst)),
                Target("within", 3),
            ),
            "three tiers": (
                inst,
                functools.partial(fp.max_welfare, inst, priority=np.arange(n) % 3),
                None,
            ),
        }
        for name, (given, job, target) in jobs.items():
            optimum = {"max_welfare": functools.partial(fp.max_welfare, given)}
            row = bench.compare(f"{name}, {kind}", job, optimum, target)
            report = fp.verify(given, row.result)
            require(report.feasible and (report.ef1 or name != "assign"), f"{name}, {kind}")
