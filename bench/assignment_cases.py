"""Assignment under limits: assign, and picking."""

import sys
import timeit
from pathlib import Path

import numpy as np

import fairpar as fp
from bench.core_cases import a_read, correlated, independent
from bench.harness import Bench, Row, Target, peak_memory, require, without_notes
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


def _at_scale(bench: Bench, name: str, values: Array, copies: int, within: float) -> Row:
    """The row's one comparison is with max_welfare."""
    inst = _instance(values, copies)
    row = bench.compare(
        f"assign, {name}",
        lambda: fp.assign(inst),
        {"max_welfare": lambda: fp.max_welfare(inst)},
        Target("within", within),
    )
    report = fp.verify(inst, row.result)
    require(report.feasible and report.ef1, name)
    share = report.welfare / row.result.stats["best_welfare"]
    bench.fact(f"Welfare of assign, of the best: {name}", f"{share:.4%}")
    if sys.platform == "linux" and values.dtype == np.float32:
        share = peak_memory(lambda: fp.assign(inst)) / values.nbytes
        bench.fact(f"Memory beyond the input: {name}", f"{share:.0%}", "under 50%", share < 0.5)
    return row


def _in_reads(bench: Bench, seconds: float, n: int) -> None:
    ways = a_read(np.ones((n, n), np.int64)).ways.values()
    reads = seconds / min(min(timeit.repeat(way, number=1, repeat=3)) for way in ways)
    what = "max_welfare on those topics, in reads of an int64 matrix"
    bench.fact(what, f"{reads:.0f}", "at most 40", reads <= 40)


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
    n = bench.size(20_000, 90)
    row = _at_scale(bench, "topics, 20,000 × 20,000 float32", topic_model(n), 4, 1.5)
    if not bench.alone:
        _in_reads(bench, row.comparisons[0].seconds, n)
    n = bench.size(10_000, 50)
    _at_scale(bench, "correlated, no copy to spare, 10,000 × 10,000", correlated(n, n), 3, 2)
    if DATA.is_dir():
        _on_real_data(bench)
    else:
        print("skipped the real data, which is not in ../shared/data")


def picking(bench: Bench) -> None:
    """Picking: capacity 3, and 4 copies"""

    def compare(name: str, values: Array, target: Target) -> None:
        inst = fp.Instance(values, copies=4, capacity=3)
        rivals = bench.fairpyx(values, 3, 4) if target.kind == "faster" else {}
        row = bench.compare(
            f"picking, {name}",
            lambda: fp.picking(inst),
            rivals,
            target,
            lambda ours, theirs: sum(map(len, ours.bundles.values())) >= sum(map(len, theirs)),
        )
        require(row.result.guarantees == {"feasible", "ef1"}, name)

    n = bench.size(1000, 50)
    compare("1,000 × 1,000", independent(n, n), Target("faster", 100))
    compare("1,000 × 750, with no copy to spare", independent(n, 3 * n // 4), Target("seconds", 10))
    compare("10,000 × 10,000", independent(10 * n, 10 * n), Target("seconds", 10))
    compare("10,000 × 10,000, correlated", correlated(10 * n, 10 * n), Target("seconds", 10))
