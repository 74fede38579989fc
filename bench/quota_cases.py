"""House rules: workshops, shifts and panels, beside an integer program on all the pairs."""

import time
from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp
from bench.harness import Bench, Measured, Target, require
from fairpar.model.instance import problem_of
from fairpar.optimum.program import Program
from fairpar.optimum.under_quotas import allowed_for_program

MOST_SECONDS = 60  # for the baseline, which then counts with what it has
NEAR_ENOUGH = 0.002  # of the bound


def workshops(n: int) -> fp.Instance:
    """Students in classes of 25 rank 6 topics, each of which runs in 2 or 3 of 3 periods."""
    random, n_topics = np.random.default_rng(0), max(6, n // 16)
    runs = [(t, p) for t in range(n_topics) for p in range(3) if t % 3 == 0 or p != t % 7 % 3]
    topic, period = np.array(runs).T
    keys = random.gumbel(size=(n, n_topics)) + random.normal(0, 0.7, n_topics)
    points = (6 - np.argsort(np.argsort(-keys, axis=1), axis=1)).clip(min=0)
    classes = np.arange(n) // 25
    return fp.Instance(
        points[:, topic],
        agent_attributes={"class": classes, "year": 5 + classes % 4, "gender": np.arange(n) % 2},
        item_attributes={
            "topic": topic,
            "period": period,
            "seats": np.ceil(1.15 * n / np.bincount(period)[period]).astype(int),
            "least year": np.where(topic % 4 == 3, 7, 5),
        },
        rules=[
            "exactly 1 per student and period",
            "at most 1 per student and topic",
            "at most seats per workshop",
            f"at most {4 if n >= 400 else 25} per workshop and class",
            "at least 3 per workshop and gender",
            "only if year >= least year",
        ],
    )


def shifts(n: int) -> fp.Instance:
    """People rate shifts of 6, 8 or 12 hours over 28 days, and can do 70% of them."""
    random, m = np.random.default_rng(0), 8 * n // 3
    hours = random.choice([6, 8, 12], m)
    mean = round(3 * hours.sum() / n)
    return fp.Instance(
        random.integers(0, 5, (n, m)),
        conflicts=np.argwhere(random.random((n, m)) > 0.7).tolist(),
        agent_attributes={"grade": np.where(np.arange(n) % 5 < 2, "senior", "junior")},
        item_attributes={"day": np.arange(m) % 28, "hours": hours},
        rules=[
            "exactly 3 per shift",
            "at most 1 per nurse and day",
            f"between {mean - 4} and {mean + 4} hours per nurse",
            "at least 1 per shift where grade is senior",
        ],
    )


def panel(n: int) -> fp.Instance:
    """Cosines over 30 topics, and papers of 4, 8 or 12 pages. Institutions follow the topics."""
    random, m = np.random.default_rng(0), 4 * n // 3
    vectors = random.dirichlet(np.full(30, 0.1), n + m)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return fp.Instance(
        np.rint(1000 * vectors[:n] @ vectors[n:].T).astype(int),
        agent_attributes={
            "institution": 2 * vectors[:n].argmax(axis=1) + random.integers(0, 2, n),
            "grade": np.where(np.arange(n) % 20 < 7, "senior", "junior"),
        },
        item_attributes={"pages": random.choice([4, 8, 12], m)},
        rules=[
            "exactly 3 per paper",
            "at most 40 pages per reviewer",
            "at most 1 per paper and institution",
            "at least 1 per paper where grade is senior",
        ],
    )


def on_all_pairs(inst: fp.Instance) -> Measured:
    """SciPy's HiGHS, to the same gap. Building its model is not counted."""
    problem = problem_of(inst)
    program = Program(problem, allowed_for_program(problem.without_class_rules()))
    model = program.model(program.values.astype(float))
    rows = sp.csr_array(
        (model.coefficients, model.columns, model.row_starts), (len(model.at_most), program.size)
    )
    start = time.perf_counter()
    found = milp(
        -model.gains,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(rows, model.at_least, model.at_most),
        options={"time_limit": MOST_SECONDS, "mip_rel_gap": NEAR_ENOUGH},
    )
    return Measured(time.perf_counter() - start, 0 if found.x is None else round(-found.fun))


def quotas(bench: Bench) -> None:
    """max_welfare under house rules"""
    for make, size, lead in (
        (workshops, 400, 1),
        (workshops, 1200, 10),
        (shifts, 150, 10),
        (panel, 300, 10),
    ):
        inst = make(bench.size(size, 100 if make is workshops else 30))
        name = f"{make.__name__}, {size:,} × {inst.n_items:,}"
        row = bench.compare(
            name,
            partial(fp.max_welfare, inst),
            {f"HiGHS on all pairs, for up to {MOST_SECONDS} s": partial(on_all_pairs, inst)},
            Target("faster", lead),
            lambda ours, theirs, inst=inst: (
                fp.verify(inst, ours).welfare >= (1 - NEAR_ENOUGH) * theirs
            ),
        )
        report = fp.verify(inst, row.result)
        require(report.feasible, name)
        share = report.welfare / row.result.stats.get("bound", report.welfare)
        bench.fact(
            f"The total, of its bound: {name}", f"{share:.2%}", "99.8%", share >= 1 - NEAR_ENOUGH
        )
