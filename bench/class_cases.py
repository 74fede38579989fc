"""The second week, and the rules of classes."""

from functools import partial

import numpy as np

import fairpar as fp
from bench.assignment_cases import topic_model
from bench.harness import Bench, Target, require, without_notes


def a_class(n: int, m: int, seed: int = 0) -> fp.Instance:
    """Five ranked choices each, of projects that differ in popularity; a third are in pairs."""
    random = np.random.default_rng(seed)
    ranks = (random.gumbel(size=(n, m)) + random.normal(size=m)).argsort(axis=1).argsort(axis=1)
    seats, teams = -(-5 * n // (4 * m)), [[i, i + 1] for i in range(0, n // 3, 2)]
    values = (ranks - (m - 6)).clip(min=0)
    return fp.Instance(values, capacity=1, copies=seats, min_if_open=3 * seats // 5, together=teams)


def _second_week(bench: Bench) -> None:
    n = bench.size(3000, 30)
    with without_notes():
        values = topic_model(n)
        earlier = fp.Instance(values[:-10], capacity=3, copies=4)
        leaving = fp.Instance(values, capacity=3, copies=[0] * 3 + [4] * (n - 3))
        loads = fp.Instance(values, capacity=3, copies=[2] * (n // 10) + [4] * (n - n // 10))
    bundles = fp.max_welfare(earlier).bundles
    staying = {paper: [x for x in held if x >= 3] for paper, held in bundles.items()}
    for name, inst, previous, within in [
        ("three reviewers gone and ten late papers", leaving, staying, 1.5),
        ("a tenth of the loads halved", loads, bundles, 3),
    ]:
        bench.compare(
            f"reassign, topics, 3,000 × 3,000, {name}",
            partial(fp.reassign, inst, previous),
            {"max_welfare": partial(fp.max_welfare, inst)},
            Target("within", within),
        )


def classes(bench: Bench) -> None:
    """Changes; and classes with teams and minimums to run"""
    _second_week(bench)
    small = a_class(bench.size(120, 12), bench.size(30, 7))
    for method in fp.max_welfare, fp.leximin:
        name = f"{method.__name__}, 120 students and 30 projects"
        row = bench.compare(name, partial(method, small), {}, Target("seconds", 2))
        require(row.result.stats["optimal"], name)
    large, name = (
        a_class(bench.size(2000, 24), bench.size(200, 8)),
        "2,000 students and 200 projects",
    )
    row = bench.compare(
        f"max_welfare, {name}", partial(fp.max_welfare, large), {}, Target("seconds", 10)
    )
    total = fp.verify(large, row.result).welfare
    share = total / row.result.stats.get("bound", total)
    bench.fact(f"The total, of its bound: {name}", f"{share:.2%}", "99.5%", share >= 0.995)
