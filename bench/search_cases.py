"""The exact search, and how fair its results are."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np

import fairpar as fp
from bench import baselines
from bench.harness import Bench, Target
from fairpar.model.scale import Array


def points(n: int, m: int, seed: int, correlated: bool = False) -> Array:
    """Each agent spreads 1,000 points. If correlated, two thirds follow a common opinion."""
    random = np.random.default_rng(seed)
    weights = random.random((n, m)) + 2 * random.random(m) * correlated
    shares = np.cumsum(weights, axis=1) / weights.sum(axis=1, keepdims=True)
    return np.diff(np.round(1000 * shares).astype(np.int64), axis=1, prepend=0)


def _times(method: Callable[[Array], object], instances: list[Array]) -> list[float]:
    times = []
    for values in instances:
        start = time.perf_counter()
        method(values)
        times.append(time.perf_counter() - start)
    return times


def _beside_highs(bench: Bench, n: int, m: int, kind: str) -> None:
    instances = [points(n, m, seed, kind == "correlated") for seed in range(bench.size(3, 1))]

    def agree(ours: list[fp.Allocation], theirs: list[tuple[Array, float]]) -> bool:
        return all(
            fp.verify(v, mine).nash_welfare >= fp.verify(v, owner).nash_welfare * (1 - 1e-12)
            for v, mine, (owner, _) in zip(instances, ours, theirs, strict=True)
        )

    bench.compare(
        f"max_nash, three of {n} × {m}, {kind} points",
        lambda: [fp.max_nash(values) for values in instances],
        {
            "HiGHS, for up to 20 s each": lambda: [
                baselines.max_nash_welfare(v, 20) for v in instances
            ]
        },
        Target("faster", 300),
        agree,
    )


def _gap(bench: Bench, n: int, m: int, kind: str) -> None:
    values, start = points(n, m, 0, kind == "correlated"), time.perf_counter()
    found = fp.max_nash(values, time_limit=bench.size(10, 0))
    figure = f"proved in {time.perf_counter() - start:.2g} s"
    if not found.stats["optimal"]:
        gap = found.stats["bound"] / fp.verify(values, found).nash_welfare - 1
        figure = f"within {gap:.3%} of its bound"
    bench.fact(f"max_nash, {n} × {m}, {kind} points, for up to 10 s", figure)


def _how_often_fair(bench: Bench) -> None:
    """What is possible comes from every allocation of each instance, and not from the search."""
    random, count = np.random.default_rng(0), bench.size(1000, 10)
    tally = {name: np.zeros(2, int) for name in ("market", "auto", "fairest", "possible")}
    for seed in range(count):
        n = int(random.integers(2, 5))
        values = points(n, int(random.integers(n, 9)), seed, seed % 2 == 1)
        tally["possible"] += baselines.fairness_within_reach(values)
        for method in "market", "auto", "fairest":
            report = fp.verify(values, fp.allocate(values, method))
            tally[method] += report.ef, bool(report.mms)
    for k, what in enumerate(["envy-free and Pareto optimal", "gives all their maximin shares"]):
        figure = ", ".join(f"{name} {counts[k] / count:.1%}" for name, counts in tally.items())
        bench.fact(f"1,000 instances of 2 to 4 agents and up to 8 items: {what}", figure)


def search(bench: Bench) -> None:
    """The exact search"""
    shapes = [(3, 6)] if bench.quick else [(5, 15), (10, 30)]
    for kind in "independent", "correlated":
        for n, m in shapes:
            _beside_highs(bench, n, m, kind)
    n = bench.size(30, 4)
    times = _times(partial(fp.max_nash, time_limit=60), [points(n, 3 * n, k) for k in range(10)])
    figure = f"median {statistics.median(times):.2g} s, longest {max(times):.2g} s"
    bench.fact("max_nash, ten of 30 × 90, independent points", figure, "2 s", max(times) <= 2)
    for kind in "independent", "correlated":
        _gap(bench, bench.size(50, 4), bench.size(150, 9), kind)

    draws = range(bench.size(100, 2))
    for name, method, m, most in ("auto", fp.allocate, 10, 2), ("fairest", fp.fairest, 20, 100):
        kinds = {
            "independent points": [points(5, m, k) for k in draws],
            "correlated points": [points(5, m, k, True) for k in draws],
            "identical agents": [points(1, m, k).repeat(5, axis=0) for k in draws],
            "values of 0, 1 and 2": [
                np.random.default_rng(k).integers(0, 3, (5, m)) for k in draws
            ],
        }
        for kind, instances in kinds.items():
            times = [1000 * seconds for seconds in _times(method, instances)]
            median = statistics.median(times)
            figure = f"median {median:.3g} ms, longest {max(times):.3g} ms"
            bench.fact(f"{name}, a hundred of 5 × {m}, {kind}", figure, f"{most} ms", median < most)
    _how_often_fair(bench)
