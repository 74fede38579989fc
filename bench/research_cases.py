"""Searches for a property, maximin shares, and the equilibrium of a market."""

import itertools
from functools import partial

import numpy as np
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp
from bench.baselines import best_for_the_worst
from bench.harness import Bench, Target
from fairpar.model.scale import Array

_PATIENCE = 60  # seconds for one integer program


def _efx_program(values: Array) -> Array:
    """Beside x[i, j], it has for each i and k the least that i sees in one item of k's bundle."""
    n, m = values.shape
    pairs = list(itertools.permutations(range(n), 2))
    rows = np.zeros((len(pairs), m + 1, n * m + len(pairs)))
    upper = np.zeros((len(pairs), m + 1))
    for p, (i, k) in enumerate(pairs):
        most = values[i].max()
        rows[p, :m, k * m : (k + 1) * m], rows[p, :m, n * m + p] = np.diag(most - values[i]), 1
        upper[p, :m] = most
        rows[p, m, k * m : (k + 1) * m], rows[p, m, i * m : (i + 1) * m] = values[i], -values[i]
        rows[p, m, n * m + p] = -1
    found = milp(
        np.zeros(rows.shape[2]),
        constraints=[
            LinearConstraint(sp.csr_array(rows.reshape(upper.size, -1)), ub=upper.ravel()),
            LinearConstraint(np.hstack([np.tile(np.eye(m), n), np.zeros((m, len(pairs)))]), 1, 1),
        ],
        integrality=np.r_[np.ones(n * m), np.zeros(len(pairs))],
        bounds=Bounds(0, np.r_[np.ones(n * m), np.full(len(pairs), np.inf)]),
    )
    return found.x[: n * m].reshape(n, m).argmax(axis=0)


def _best_ratio(values: Array) -> float:
    """A program for each agent's share, and one for the ratio."""
    shares = [round(best_for_the_worst(np.tile(x, (len(values), 1)), _PATIENCE)) for x in values]
    n, m = values.shape
    found = milp(
        np.r_[np.zeros(n * m), -1],
        constraints=[
            LinearConstraint(sp.hstack([sp.block_diag(values[:, None]), -np.c_[shares]]), 0),
            LinearConstraint(np.c_[np.tile(np.eye(m), n), np.zeros(m)], 1, 1),
        ],
        integrality=np.r_[np.ones(n * m), 0],
        bounds=Bounds(0, np.r_[np.ones(n * m), np.inf]),
    )
    return float(-found.fun)


def _by_cvxpy(values: Array) -> float:
    """The dual of Eisenberg and Gale's program. On the program itself, Clarabel breaks down."""
    import cvxpy as cp

    n, m = values.shape
    scales, prices, rates = values.sum(axis=1) / n, cp.Variable((1, m)), cp.Variable((n, 1))
    program = cp.Problem(
        cp.Minimize(cp.sum(prices) - cp.sum(cp.log(rates))),
        [cp.multiply(values / scales[:, None], rates) <= prices],
    )
    program.solve(cp.CLARABEL, tol_gap_rel=1e-6, tol_feas=1e-6)
    return float(np.exp(program.value / n - 1 + np.log(scales).mean()))


def _searches(bench: Bench, family: str) -> None:
    make, count = getattr(fp.generate, family), bench.size(10, 1)
    for n, m in (4, 12), (5, 20):
        batch = make(n, m, count=count)
        bench.compare(
            f"find EFX, {n} × {m}, 10 {family} instances",
            lambda batch=batch: [fp.find(x, "efx").owner for x in batch],
            {"HiGHS": lambda batch=batch: [_efx_program(x) for x in batch]},
            Target("faster", 100),
            lambda *both, batch=batch: all(fp.batch.verify(batch, x).efx.all() for x in both),
        )
    batch = make(4, 12, count=bench.size(3, 1))
    bench.compare(
        f"max_mms, 4 × 12, 3 {family} instances",
        lambda: [fp.max_mms(x).stats["alpha"] for x in batch],
        {"HiGHS": lambda: [_best_ratio(x) for x in batch]},
        Target("faster", 100),
        partial(np.allclose, rtol=1e-3),
    )
    many = make(4, 10, count=bench.size(100_000, 100))
    bench.compare(
        f"batch.find EFX, 100,000 {family} of 4 × 10",
        partial(fp.batch.find, many, "efx"),
        {"max_nash in a batch": partial(fp.batch.allocate, many, "max_nash")},
        Target("within", 2),
        lambda ours, _: ours.found.all(),
    )


def research(bench: Bench) -> None:
    """Finding a property, maximin shares, and divisible goods"""
    for family in "uniform", "correlated":
        _searches(bench, family)
    for family in "uniform", "correlated":
        values = getattr(fp.generate, family)(bench.size(200, 10), bench.size(2000, 50)).to_numpy()
        bench.compare(
            f"equilibrium, 200 × 2,000 {family}, to a gap of 10⁻⁶",
            partial(fp.equilibrium, values, gap=1e-6),
            {"CVXPY with Clarabel": partial(_by_cvxpy, values)},
            Target("faster", 50),
            lambda ours, theirs: abs(ours.nash_welfare / theirs - 1) < 1e-4,
        )
    large = fp.generate.uniform(bench.size(1000, 20), bench.size(100_000, 200))
    bench.compare("the same, 1,000 × 100,000 uniform", partial(fp.equilibrium, large, gap=1e-6), {})
