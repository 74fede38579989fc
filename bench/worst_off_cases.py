"""leximin under limits, with the default budget unless a case says otherwise."""

from functools import partial

import numpy as np

import fairpar as fp
from bench import baselines
from bench.assignment_cases import DATA, topic_model
from bench.core_cases import independent
from bench.harness import Bench, Target, require, without_notes
from fairpar.model.scale import Array

BESIDE_MAX_WELFARE = Target("within", 20)


def _rankings(n: int, m: int) -> Array:
    """Borda scores, with projects of unequal popularity."""
    random = np.random.default_rng(0)
    return (random.gumbel(size=(n, m)) + random.normal(size=m)).argsort(axis=1).argsort(axis=1)


def _one_each(bench: Bench, name: str, values: Array) -> None:
    inst = fp.Instance(values, capacity=1, copies=len(values) // values.shape[1])
    rival = {"max_welfare": lambda: fp.max_welfare(inst)}
    row = bench.compare(f"one each, {name}", lambda: fp.leximin(inst), rival, BESIDE_MAX_WELFARE)
    require(row.result.stats["optimal"], name)


def _near_bound(
    bench: Bench, name: str, inst: fp.Instance, levels: int | None, target: Target, share: float
) -> None:
    rival = {"max_welfare": lambda: fp.max_welfare(inst)}
    result = bench.compare(name, lambda: fp.leximin(inst, levels=levels), rival, target).result
    least = fp.verify(inst, result).utilities.min()
    reached = least / result.stats.get("bound", least)
    bench.fact(
        f"The worst off, of its bound: {name}", f"{reached:.2%}", f"{share:.1%}", reached >= share
    )


def _chores(bench: Bench) -> None:
    n, random = bench.size(30, 3), np.random.default_rng(0)
    values = -random.integers(1, 20, (n, 10 * n)) - random.integers(5, 30, 10 * n)
    inst = fp.Instance(values, negatives="keep")
    ours = fp.verify(inst, fp.leximin(inst, time_limit=1)).utilities.min()
    theirs = baselines.best_for_the_worst(values, 4)
    figure = f"leximin in 1 s {ours}, HiGHS in 4 s {theirs:.0f}"
    bench.fact("The worst off, 30 people and 300 chores", figure, "no worse", ours >= round(theirs))


def _estates(bench: Bench) -> None:
    random = np.random.default_rng(0)
    for n, m, shares in (5, 60, None), (6, 100, [1, 1, 1, 2, 2, 3]):
        values = np.rint(random.integers(50, 600, m) * random.uniform(0.6, 1.4, (n, m)))
        shape = f"{n} × {m}{' with shares' if shares else ''}"
        for limit, count in ("min_load", 1), ("capacity", 30), ("capacity", -(-m // n)):
            inst = fp.Instance(values, shares=shares, **{limit: count})
            for method in fp.fairest, fp.max_nash:
                name = f"{method.__name__}, {shape}, {limit} {count}"
                bench.compare(name, partial(method, inst), {}, Target("seconds", 1))


def worst_off(bench: Bench) -> None:
    """The worst off: leximin under limits"""
    _one_each(bench, "rankings, 120 × 30", _rankings(120, 30))
    n = bench.size(5000, 100)
    _one_each(bench, "rankings, 5,000 × 500", _rankings(n, n // 10))
    _one_each(bench, "independent, 5,000 × 500", independent(n, n // 10))
    n = bench.size(300, 9)
    inst = fp.Instance(np.rint(1000 * topic_model(n)[:, : 2 * n // 3]), capacity=3, copies=5)
    _near_bound(bench, "3 of 5, topics, 300 × 200", inst, None, Target("seconds", 2), 0.995)
    for size in bench.sizes([3000, 10_000]):
        with without_notes():
            inst = fp.Instance(topic_model(bench.size(size, 9)), capacity=3, copies=4)
        name = f"levels=1, 3 of 4, topics, {size:,} × {size:,}"
        _near_bound(bench, name, inst, 1, BESIDE_MAX_WELFARE, 0.98)
    _chores(bench)
    if not bench.quick:
        _estates(bench)
    if DATA.is_dir():
        with without_notes():
            midl = fp.read(DATA / "midl-scores.npy", negatives="zero", copies=3, capacity=4)
        _near_bound(bench, "levels=1, MIDL", midl.transposed(), 1, Target("seconds", 1), 0.9999)
