"""`max_nash` and `leximin` under the limits that the native search does not take."""

import contextlib
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.methods.assignment import assign
from fairpar.model.allocation import holdings_of
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Copies, Forced, Groups, MinCopies, MinLoad
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.optimum.best import ALL_COPIES, best_assignment
from fairpar.optimum.budget import Budget
from fairpar.optimum.fair_programs import FairProgram
from fairpar.optimum.program import Program, allowed_pairs, valued_pairs
from fairpar.optimum.shortage import first_breach


class Solved(NamedTuple):
    """The bound is in units. Where no program could be built, there are no steps."""

    holdings: Holdings
    is_optimal: bool
    bound: float
    steps: int | None


def _program_with_chores(problem: Problem, start: Holdings, complete: bool) -> Program | None:
    """It must place as many copies as ``start``, or it would leave the chores undone."""
    if (pairs := allowed_pairs(problem)) is None:
        return None
    if not complete:
        copies = np.maximum(_core.wanted_copies(problem.core), start.copies_placed())
        problem = problem.with_limit(Copies(problem.agents, problem.items, copies))
    program = Program(problem, pairs)
    program.require_placed(start.n_placed)
    return program


def _program(problem: Problem, start: Holdings, complete: bool) -> Program | None:
    """Pairs worth 0 matter only to minimums, and even then are left out if they are too many."""
    if problem.has_chores():
        return _program_with_chores(problem, start, complete)
    has_minimums = problem.limits.keys() & {MinLoad, MinCopies, Groups}
    if has_minimums and (pairs := allowed_pairs(problem)):
        return Program(problem, pairs)
    pairs = valued_pairs(problem)
    return None if pairs is None else Program(problem, pairs, minimums=False)


def _topped_up(problem: Problem, holdings: Holdings, complete: bool) -> Holdings | None:
    """Keeps the pairs that count, and adds what the minimums or ``complete`` call for."""
    agents, items = holdings.pairs()
    counts = problem.values_of(agents, items) != 0
    kept = IndexPairs(agents[counts], items[counts])
    if forced := problem.limit(Forced):
        kept += forced.pairs()
    fixed = problem.with_limit(Forced.parse(kept, problem.agents, problem.items))
    with contextlib.suppress(Infeasible, SearchFailed):
        best = best_assignment(fixed, ALL_COPIES if complete else 0)
        return problem.holdings_from(best.found.assignment)
    return None if first_breach(problem, holdings) else holdings


def _bound_by_total(problem: Problem, start: Holdings, levels: int | None) -> float:
    """No mean of the utilities, and no least, is above the greatest average."""
    total = best_assignment(problem, 0).bound
    if levels is not None:
        return total / problem.agents.count
    agents, items = start.pairs()
    served = max(1, np.unique(agents[problem.values_of(agents, items) > 0]).size)
    shares = sorted(map(problem.share_of, range(problem.agents.count)))
    return float(total * shares[-1] / sum(shares[:served]))


def solve_under_limits(
    inst: Instance, levels: int | None, budget: Budget, complete: bool
) -> Solved:
    """Leximin for so many levels, or with None, Nash welfare. It starts from `assign`."""
    problem, start = problem_of(inst), holdings_of(assign(inst, complete=complete))
    program = _program(problem, start, complete)
    if program is None:
        return Solved(start, False, _bound_by_total(problem, start, levels), None)
    fair = FairProgram(program, start, budget)
    bound = fair.max_nash() if levels is None else fair.leximin(levels)
    if problem.has_chores():
        return Solved(fair.holdings, fair.is_optimal, bound, fair.steps)
    if holdings := _topped_up(problem, fair.holdings, complete):
        return Solved(holdings, fair.is_optimal, bound, fair.steps)
    return Solved(start, False, bound, fair.steps)
