"""Lotteries: their chances, and a draw."""

import sys
from functools import partial

import clarabel
import numpy as np
import scipy.sparse as sp

import fairpar as fp
from bench.assignment_cases import DATA, topic_model
from bench.core_cases import independent
from bench.harness import Bench, Target, peak_memory, without_notes
from fairpar.model.scale import Array

PUBLISHED = DATA.parent / "lotteries" / "aamas-2015-scores.npz"
# The share of the best total, the greatest chance, and the entropy, by Xu and others (2023).
PUBLISHED_ROWS = (
    (0.8999, 0.65234375, 2483),
    (0.9499, 0.8046875, 1954),
    (0.9799, 0.919921875, 1648),
    (0.9999, 1, 1378),
)


def by_clarabel(values: Array, reviews: int, load: int, cap: float, least_total: float) -> Array:
    """The same quadratic program, with papers as rows."""
    (n, m), size = values.shape, values.size
    each = sp.eye(size)
    rows = [sp.kron(sp.eye(n), np.ones(m)), sp.kron(np.ones(n), sp.eye(m)), -values.reshape(1, -1)]
    bounds = [[reviews] * n, [load] * m, [-least_total], np.full(size, cap), np.zeros(size)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    cones = [clarabel.ZeroConeT(n), clarabel.NonnegativeConeT(m + 1 + 2 * size)]
    matrix = sp.vstack([*map(sp.csr_matrix, rows), each, -each], format="csc")
    solver = clarabel.DefaultSolver(
        each.tocsc(), np.zeros(size), matrix, np.concatenate(bounds), cones, settings
    )
    return np.reshape(solver.solve().x, (n, m))


def _topics(n: int) -> fp.Instance:
    with without_notes():
        return fp.Instance(topic_model(n), capacity=3, copies=4)


def _published(bench: Bench) -> None:
    (scores,) = np.load(PUBLISHED).values()
    inst = fp.Instance(scores, capacity=3, copies=12)
    for quality, cap, entropy in PUBLISHED_ROWS:
        name = f"AAMAS 2015, quality {quality}, cap {cap:.3g}"
        spread = partial(fp.lottery, inst, max_chance=cap, quality=quality)
        chances = bench.compare(name, spread, {}, Target("seconds", 0.5)).result.to_numpy()
        ours = -(chances[chances > 0] * np.log(chances[chances > 0])).sum()
        figure = f"{ours:,.0f}; published {entropy:,}"
        bench.fact(f"Entropy: {name}", figure, "within 0.5%", ours >= 0.995 * entropy)


def _beside_clarabel(bench: Bench) -> None:
    """Clarabel takes minutes at this size."""
    inst = _topics(bench.size(1000, 20))
    least_total = 0.95 * fp.lottery(inst).best_welfare
    bench.compare(
        "topics, 1,000 × 1,000, quality 0.95, cap 0.9",
        partial(fp.lottery, inst, max_chance=0.9, quality=0.95),
        {"Clarabel": partial(by_clarabel, inst.to_numpy(), 3, 4, 0.9, least_total)},
        agree=lambda ours, theirs: np.abs(ours.to_numpy() - theirs).max() < 0.01,
    )


def _large(bench: Bench) -> None:
    inst = _topics(bench.size(20_000, 30))
    for quality in 0.95, None:
        name = f"topics, 20,000 × 20,000 float32, quality {quality}, cap 0.9"
        spread = partial(fp.lottery, inst, max_chance=0.9, quality=quality)
        lot = bench.compare(name, spread, {}, Target("seconds", 60)).result
        bench.compare("a draw from that, with its checks", partial(lot.draw, 0))
        if sys.platform == "linux" and quality:
            share = peak_memory(spread) / (4 * inst.n_agents * inst.n_items)
            bench.fact(f"Memory beyond the input: {name}", f"{share:.0%}", "under 100%", share < 1)


def lotteries(bench: Bench) -> None:
    """Lotteries: spread, with 3 reviews a paper; and eating"""
    if PUBLISHED.exists() and not bench.quick:
        _published(bench)
    inst = _topics(bench.size(3000, 30))
    for quality, cap in (0.95, 0.9), (None, 1), (None, 0.5), (None, 0.9):
        bench.compare(
            f"topics, 3,000 × 3,000, quality {quality}, cap {cap}",
            partial(fp.lottery, inst, max_chance=cap, quality=quality),
            {"max_welfare": partial(fp.max_welfare, inst)},
            Target("within", 10 if quality else 3),
        )
    _beside_clarabel(bench)
    _large(bench)
    goods = fp.Instance(independent(bench.size(1000, 5), bench.size(100_000, 50)))
    bench.compare(
        "eating and one draw, independent, 1,000 × 100,000",
        lambda: fp.lottery(goods, "eating").draw(0),
        {"round_robin": partial(fp.round_robin, goods)},
        Target("within", 20),
    )
