"""Course seats with clashes."""

import functools
import time
from pathlib import Path

import numpy as np
import scipy.sparse as sp

import fairpar as fp
from bench.harness import Bench, Target, require

COURSES = Path(__file__).resolve().parents[2] / "shared" / "courses"
BEST_WELFARE = {"umass-2024": 14_658, "ariel-219": 180_082, "ariel-5783": 21_942}


def weekly_timetable(n_students: int, n_sections: int) -> fp.Instance:
    """Each student rates about 15 sections, some far more popular than others, and takes 4.

    A section meets on two days, for 60 to 90 minutes. Two clash if they overlap.
    """
    random = np.random.default_rng(0)
    popularity = np.arange(1, n_sections + 1) ** -0.5
    rated = random.choice(n_sections, (n_students, 15), p=popularity / popularity.sum())
    cells = np.unique(np.arange(n_students)[:, None] * n_sections + rated)
    ratings = random.integers(1, 8, len(cells)), np.divmod(cells, n_sections)
    days = random.choice([0b00101, 0b01010, 0b10100], n_sections)
    start = 30 * random.integers(16, 36, n_sections)
    end = start + random.choice([60, 75, 90], n_sections)
    overlap = (days[:, None] & days > 0) & (start[:, None] < end) & (start < end[:, None])
    return fp.Instance(
        sp.csr_matrix(ratings, shape=(n_students, n_sections)),
        copies=random.integers(2, 8, n_sections) * n_students // n_sections,
        capacity=4,
        clashes=np.argwhere(np.triu(overlap, 1)).tolist(),
    )


def _on_the_surveys(bench: Bench) -> None:
    for name, best in BEST_WELFARE.items():
        path = COURSES / f"{name}.json"
        inst = fp.read(path)
        if name == "umass-2024" and not bench.quick:
            for method, rival, faster in [
                (fp.assign, "iterated_maximum_matching", 5),
                (fp.picking, "round_robin", 10),
            ]:
                bench.compare(
                    f"{method.__name__}, UMass, 700 × 96",
                    functools.partial(method, inst, prefer="ef1"),
                    bench.fairpyx_on(path, rival),
                    Target("faster", faster),
                )
        ours, picked = (fp.verify(inst, x(inst, prefer="ef1")) for x in (fp.assign, fp.picking))
        require(ours.feasible and ours.ef1 and picked.feasible and picked.ef1, name)
        figure = f"assign {ours.welfare / best:.2%}, picking {picked.welfare / best:.2%}"
        bench.fact(
            f"EF1 welfare on {name}, of the best", figure, "99.8%", ours.welfare >= 0.998 * best
        )


def _at_a_time_limit(bench: Bench) -> None:
    """Dense values under clashes keep HiGHS busy for minutes."""
    n, m, limit = bench.size(800, 40), bench.size(60, 12), 0.1 if bench.quick else 1
    random = np.random.default_rng(0)
    values = random.integers(1, 100, m) + random.integers(0, 30, (n, m))
    clashes = np.argwhere(np.triu(random.random((m, m)) < 0.15, 1)).tolist()
    inst = fp.Instance(values, copies=4 * n // m, capacity=4, clashes=clashes)
    for method in fp.max_welfare, fp.assign, fp.max_nash, fp.leximin:
        start = time.perf_counter()
        allocation = method(inst, time_limit=limit)
        took, what = time.perf_counter() - start, f"{method.__name__}, 800 × 60 with clashes"
        require(fp.verify(inst, allocation).feasible, what)
        bench.fact(f"Time, with a limit of 1 s: {what}", f"{took:.1f} s", "under 2 s", took < 2)


def courses(bench: Bench) -> None:
    """Course seats with clashes"""
    if COURSES.is_dir():
        _on_the_surveys(bench)
    else:
        print("skipped the course surveys, which are not in ../shared/courses")

    inst = weekly_timetable(bench.size(30_000, 150), bench.size(2000, 30))
    start = time.perf_counter()
    allocation = fp.assign(inst, prefer="ef1")
    took, report = time.perf_counter() - start, fp.verify(inst, allocation)
    require(report.feasible and report.ef1, "the weekly timetable")
    bound = allocation.stats.get("bound") or allocation.stats["best_welfare"]
    what = "assign, 30,000 students and 2,000 sections"
    bench.fact(f"Time: {what}", f"{took:.1f} s", "under 60 s", took < 60)
    bench.fact(f"EF1 welfare, of the bound: {what}", f"{report.welfare / bound:.2%}")

    _at_a_time_limit(bench)
