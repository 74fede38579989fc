"""House rules: workshops, shifts and panels, beside integer programs on all the pairs."""

import itertools
import time
from functools import partial

import numpy as np
import scipy.sparse as sp
from ortools.sat.python import cp_model
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp
from bench.harness import Bench, Measured, Target, require
from fairpar.model.instance import problem_of
from fairpar.model.limits.pairs import IndexPairs
from fairpar.optimum.highs import Model
from fairpar.optimum.program import Program, constraints_of, with_forced

MOST_SECONDS = 100  # for a baseline, which then counts with what it has
NEAR_ENOUGH = 0.002  # of the bound


def on_all_pairs(inst: fp.Instance) -> Model:
    """The baselines get the same rows. Building them is not counted."""
    problem = problem_of(inst)
    every = with_forced(problem, IndexPairs(*np.indices(problem.values.shape).reshape(2, -1)))
    program = Program(problem, every, constraints_of(problem))
    return program.model(program.values.astype(float))


def by_highs(model: Model, gap: float) -> Measured:
    entries = model.coefficients, model.columns, model.row_starts
    rows = sp.csr_array(entries, (len(model.at_most), len(model.gains)))
    start = time.perf_counter()
    found = milp(
        -model.gains,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(rows, model.at_least, model.at_most),
        options={"time_limit": MOST_SECONDS, "mip_rel_gap": gap},
    )
    return Measured(time.perf_counter() - start, 0 if found.x is None else round(-found.fun))


def by_cp_sat(model: Model, gap: float) -> Measured:
    """With fewer than eight workers, it leaves out the strategies that suit these problems."""
    stated, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = np.array([stated.new_bool_var("") for _ in model.gains])

    def weighted(places: slice | np.ndarray, weights: np.ndarray) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(x[places].tolist(), weights.astype(int).tolist())

    bounds = np.clip([model.at_least, model.at_most], 0, 2**31).astype(int).T.tolist()
    for (first, end), (least, most) in zip(
        itertools.pairwise(model.row_starts), bounds, strict=True
    ):
        row = weighted(model.columns[first:end], model.coefficients[first:end])
        stated.add_linear_constraint(row, least, most)
    stated.maximize(weighted(slice(None), model.gains))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = MOST_SECONDS, 8
    solver.parameters.relative_gap_limit = gap
    is_found = solver.solve(stated) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Measured(solver.wall_time, round(solver.objective_value) if is_found else 0)


def _share_of_bound(
    bench: Bench, name: str, inst: fp.Instance, found: fp.Allocation, gap: float
) -> None:
    report = fp.verify(inst, found)
    require(report.feasible, name)
    share = report.welfare / found.stats.get("bound", report.welfare)
    bench.fact(
        f"The total, of its bound: {name}", f"{share:.2%}", f"{1 - gap:.1%}", share >= 1 - gap
    )


def _beside_programs(bench: Bench) -> None:
    for make, size, lead in (
        (fp.generate.workshops, 400, 1),
        (fp.generate.shifts, 45, 1),
        (fp.generate.panel, 60, 1),
        (fp.generate.workshops, 1200, 10),
        (fp.generate.workshops, 2400, 10),
        (fp.generate.shifts, 150, 10),
        (fp.generate.panel, 300, 10),
        (fp.generate.panel, 1200, 10),
    ):
        if bench.quick and lead > 1:
            continue
        inst = make(bench.size(size, 100 if make is fp.generate.workshops else 30))
        name, gap = f"{make.__name__}, {size:,} × {inst.n_items:,}", NEAR_ENOUGH * (lead > 1)
        model = on_all_pairs(inst)
        row = bench.compare(
            name,
            partial(fp.max_welfare, inst),
            {"HiGHS": partial(by_highs, model, gap), "CP-SAT": partial(by_cp_sat, model, gap)},
            Target("faster", lead),
            lambda ours, theirs, inst=inst, gap=gap: (
                fp.verify(inst, ours).welfare >= (1 - gap) * theirs
            ),
        )
        _share_of_bound(bench, name, inst, row.result, gap)


def _at_size(bench: Bench) -> None:
    for make, size in (fp.generate.workshops, 20_000), (fp.generate.panel, 10_000):
        inst = make(bench.size(size, 100))
        start, name = time.perf_counter(), f"{make.__name__}, {size:,} × {inst.n_items:,}"
        found = fp.max_welfare(inst)
        bench.fact(f"Time: max_welfare, {name}", f"{time.perf_counter() - start:.0f} s")
        _share_of_bound(bench, name, inst, found, 0.005)


def _in_one_network(bench: Bench) -> None:
    n = bench.size(3000, 300)
    plain = fp.Instance(fp.generate.uniform(n, n), capacity=3, copies=4)
    classes, periods = {"class": np.arange(n) // 100}, {"period": np.arange(n) % 3}
    for rules in (
        ["at most 1 per agent and period"],
        ["at most 2 per item and class"],
        ["exactly 1 per agent and period", "at most 2 per item and class"],
    ):
        inst = fp.Instance(plain, agent_attributes=classes, item_attributes=periods, rules=rules)
        bench.compare(
            f"3 of 4, uniform, 3,000 × 3,000, {'; '.join(rules)}",
            partial(fp.max_welfare, inst),
            {"without rules": partial(fp.max_welfare, plain)},
            Target("within", 2),
        )


def quotas(bench: Bench) -> None:
    """max_welfare under house rules"""
    _beside_programs(bench)
    _at_size(bench)
    _in_one_network(bench)
