"""Assignment under limits: the flow solver, assign, and picking."""

import functools
import sys
import time
from pathlib import Path

import numpy as np

import fairpar as fp
from bench import baselines
from bench.core_cases import correlated, independent
from bench.harness import Bench, Measured, Target, peak_memory, require, without_notes
from fairpar.model.scale import Array

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
N_TOPICS = 100


def topic_model(n: int) -> Array:
    """Cosines of papers (rows) and reviewers, with topics and reviewers of unequal weight."""
    random = np.random.default_rng(0)
    popularity = np.arange(1, N_TOPICS + 1) ** -0.7
    vectors = random.dirichlet(0.05 * popularity / popularity.mean(), (2, n)).astype(np.float32)
    papers, reviewers = vectors / np.linalg.norm(vectors, axis=2, keepdims=True)
    return papers @ (reviewers * random.uniform(0.5, 1, (n, 1)).astype(np.float32)).T


def _instance(values: Array, copies: int) -> fp.Instance:
    with without_notes():
        return fp.Instance(values, capacity=3, copies=copies)


def _beside_ortools(bench: Bench) -> None:
    values = topic_model(bench.size(3000, 60))
    inst = _instance(values, 4)
    solved = functools.cache(lambda: Measured(*baselines.ortools_max_welfare(values, 3, 4)))
    for method, faster, share in (fp.max_welfare, 10, 1 - 1e-7), (fp.assign, 5, 0.999):
        row = bench.compare(
            f"{method.__name__}, topics, 3,000 × 3,000",
            functools.partial(method, inst),
            {"OR-Tools": solved},
            Target("faster", faster),
            kernel="min-cost flow" if method is fp.max_welfare else "",
        )
        reached = fp.verify(inst, row.result).welfare / solved().result
        require(share <= reached < 1 + 1e-7, f"the total of {method.__name__}")
    require("ef1" in row.result.guarantees, "assign is EF1")
    bench.fact("Welfare on the topics, of the best: assign", f"{reached:.3%}")


def _at_scale(bench: Bench, name: str, values: Array, copies: int, seconds: float) -> None:
    """These take long, so each runs once, on all threads."""
    inst = _instance(values, copies)
    for method in fp.max_welfare, fp.assign:
        what, job = f"{method.__name__}, {name}", functools.partial(method, inst)
        if sys.platform != "linux" or bench.quick:
            require(fp.verify(inst, job()).feasible, what)
            continue
        start = time.perf_counter()
        share = peak_memory(job) / values.nbytes
        took = time.perf_counter() - start
        bench.fact(f"Time: {what}", f"{took:.1f} s", f"under {seconds:g} s", took < seconds)
        if values.dtype == np.float32:
            bench.fact(f"Memory beyond the input: {what}", f"{share:.0%}", "under 50%", share < 0.5)


def _on_real_data(bench: Bench) -> None:
    with without_notes():
        midl = fp.read(DATA / "midl-scores.npy", negatives="zero", copies=3, capacity=4)
        aamas = fp.read(DATA / "aamas-2021-bids.csv", "yes=2,maybe=1", copies=3, capacity=3)
        projects = fp.read(DATA / "projects-1.soi", capacity=1)
    for name, inst, target in [
        ("MIDL, papers as agents", midl.transposed(), 201.884),
        ("AAMAS 2021, papers as agents", aamas.transposed(), 3072),
        ("AAMAS 2021, reviewers as agents", aamas, 3020),
        ("student projects", projects, 2078),
    ]:
        ours, picked = (fp.verify(inst, method(inst)) for method in (fp.assign, fp.picking))
        require(ours.ef1 and picked.ef1, name)
        figure = (
            f"assign {ours.welfare:,.6g}, picking {picked.welfare:,.6g};"
            f" without EF1 {ours.best_welfare:,.6g}"
        )
        bench.fact(f"Welfare on {name}", figure, f"{target:,}", ours.welfare >= target)
    papers = midl.transposed()
    for name, job in bench.fairpyx(papers.to_numpy(), 3, 4).items():
        welfare = fp.verify(papers, dict(enumerate(job().result))).welfare
        bench.fact(f"Welfare on MIDL, papers as agents, by {name}", f"{welfare:.6g}")


def best_assignment(bench: Bench) -> None:
    """The best assignment: 3 reviews a paper, and 4 papers a reviewer at most"""
    _beside_ortools(bench)
    _at_scale(bench, "topics, 20,000 × 20,000 float32", topic_model(bench.size(20_000, 90)), 4, 60)
    n = bench.size(10_000, 50)
    _at_scale(bench, "correlated, no copy to spare, 10,000 × 10,000", correlated(n, n), 3, 25)
    if DATA.is_dir():
        _on_real_data(bench)
    else:
        print("skipped the real data, which is not in ../shared/data")


def picking(bench: Bench) -> None:
    """Picking: capacity 3, and 4 copies"""

    def compare(name: str, values: Array, target: Target, kernel: str = "") -> None:
        inst = fp.Instance(values, copies=4, capacity=3)
        rivals = bench.fairpyx(values, 3, 4) if target.kind == "faster" else {}
        row = bench.compare(
            f"picking, {name}",
            lambda: fp.picking(inst),
            rivals,
            target,
            lambda ours, theirs: sum(map(len, ours.bundles.values())) >= sum(map(len, theirs)),
            kernel,
        )
        require(row.result.guarantees == {"feasible", "ef1"}, name)

    n = bench.size(1000, 50)
    compare("1,000 × 1,000", independent(n, n), Target("faster", 100))
    compare("1,000 × 750, with no copy to spare", independent(n, 3 * n // 4), Target("seconds", 10))
    compare("10,000 × 10,000", independent(10 * n, 10 * n), Target("seconds", 10), "picking")
    compare("10,000 × 10,000, correlated", correlated(10 * n, 10 * n), Target("seconds", 10))
