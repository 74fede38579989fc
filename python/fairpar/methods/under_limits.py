"""`max_nash` and `leximin` under the limits that the native search does not take."""

import contextlib
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.methods.assignment import run_assign
from fairpar.model.allocation import holdings_of
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Copies, Forced, Groups, MinCopies, MinLoad
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.optimum.best import ALL_COPIES, best_assignment
from fairpar.optimum.budget import Budget, Deadline
from fairpar.optimum.fair_program import FairProgram
from fairpar.optimum.leximin_program import LeximinProgram
from fairpar.optimum.nash_program import NashProgram
from fairpar.optimum.program import Program, allowed_pairs, valued_pairs
from fairpar.optimum.shortage import first_breach

# The steps of enumeration on a small instance: before HiGHS, about the time of one of its runs; and
# where HiGHS leaves no proof, a second or two.
FIRST_STEPS, LAST_STEPS = 200_000, 10_000_000


class Ending(Enum):
    """How a search ended."""

    PROVED = auto()
    OUT_OF_BUDGET = auto()
    TOO_CLOSE = auto()  # HiGHS finished, but its precision allows no proof
    TOO_LARGE = auto()  # for an integer program


class SearchEnd(NamedTuple):
    """The bound is in units, and is of use only without a proof."""

    holdings: Holdings
    ending: Ending
    bound: float | Fraction = 0
    steps: int = 0


class _Task(NamedTuple):
    """With chores, a result must place so many copies, or it would leave them undone."""

    problem: Problem
    levels: int | None
    least_placed: int
    budget: Budget


def _task(
    problem: Problem, levels: int | None, start: Holdings, budget: Budget, complete: bool
) -> _Task:
    if not problem.has_chores():
        return _Task(problem, levels, 0, budget)
    if not complete:
        copies = np.maximum(_core.wanted_copies(problem.core), start.copies_placed())
        problem = problem.with_limit(Copies(problem.agents, problem.items, copies))
    return _Task(problem, levels, start.n_placed, budget)


def _pairs(problem: Problem) -> tuple[IndexPairs | None, bool]:
    """Those for a program, and whether they are all that are allowed.

    Pairs worth 0 matter only to chores and minimums, and for minimums can be added afterwards.
    """
    if problem.has_chores():
        return allowed_pairs(problem), True
    has_minimums = problem.limits.keys() & {MinLoad, MinCopies, Groups}
    if has_minimums and (pairs := allowed_pairs(problem)):
        return pairs, True
    return valued_pairs(problem), False


def _by_enumeration(task: _Task, so_far: SearchEnd, steps: int) -> SearchEnd:
    problem, (agents, items) = task.problem, so_far.holdings.pairs()
    utilities = np.zeros(problem.agents.count, np.int64)
    np.add.at(utilities, agents, problem.values_of(agents, items))
    seconds = task.budget.deadline.seconds_left
    found = _core.enumerated_optimum(
        problem.core, task.levels, utilities, task.least_placed, steps, seconds
    )
    return so_far._replace(
        holdings=so_far.holdings if found.better is None else problem.holdings_from(found.better),
        ending=Ending.PROVED if found.is_finished else so_far.ending,
    )


def _by_program(task: _Task, program: Program, start: Holdings) -> SearchEnd:
    if task.least_placed:
        program.require_placed(task.least_placed)
    is_better = partial(_core.is_better, task.problem.core, task.levels)
    fair = FairProgram(program, start, task.budget, is_better)
    aim: NashProgram | LeximinProgram
    if task.levels is None:
        aim = NashProgram(fair)
        aim.solve()
    else:
        aim = LeximinProgram(fair)
        aim.solve(task.levels)
    ending = Ending.TOO_CLOSE if aim.is_finished else Ending.OUT_OF_BUDGET
    return SearchEnd(
        fair.holdings, Ending.PROVED if aim.is_optimal else ending, aim.bound, fair.steps
    )


def _search(task: _Task, pairs: IndexPairs, minimums: bool, start: Holdings) -> SearchEnd:
    """Enumeration visits far more than ``max_steps`` nodes, so it is left out where that is set."""
    solved, may_enumerate = SearchEnd(start, Ending.OUT_OF_BUDGET), task.budget.max_steps is None
    if may_enumerate:
        solved = _by_enumeration(task, solved, FIRST_STEPS)
    if solved.ending is not Ending.PROVED:
        solved = _by_program(task, Program(task.problem, pairs, minimums), solved.holdings)
    if may_enumerate and solved.ending is not Ending.PROVED:
        solved = _by_enumeration(task, solved, LAST_STEPS)
    return solved


def _topped_up(
    problem: Problem, holdings: Holdings, complete: bool, deadline: Deadline
) -> Holdings | None:
    """Keeps the pairs that count, and adds what the minimums or ``complete`` call for."""
    agents, items = holdings.pairs()
    counts = problem.values_of(agents, items) != 0
    kept = IndexPairs(agents[counts], items[counts])
    if forced := problem.limit(Forced):
        kept += forced.pairs()
    fixed = problem.with_limit(Forced.parse(kept, problem.agents, problem.items))
    with contextlib.suppress(Infeasible, SearchFailed):
        best = best_assignment(fixed, ALL_COPIES if complete else 0, deadline=deadline)
        return problem.holdings_from(best.found.assignment)
    return None if first_breach(problem, holdings) else holdings


def _bound_by_total(
    problem: Problem, start: Holdings, levels: int | None, deadline: Deadline
) -> Fraction:
    """No mean of the utilities, and no least, is above the greatest average."""
    if deadline.has_passed:
        total = _core.bound_by_prices(problem.core, 0)
    else:
        total = best_assignment(problem, 0, deadline=deadline).bound
    if levels is not None:
        return Fraction(total, problem.agents.count)
    agents, items = start.pairs()
    served = max(1, np.unique(agents[problem.values_of(agents, items) > 0]).size)
    shares = sorted(map(problem.share_of, range(problem.agents.count)))
    return total * shares[-1] / sum(shares[:served])


def solve_under_limits(
    inst: Instance, levels: int | None, budget: Budget, complete: bool
) -> SearchEnd:
    """Leximin for so many levels, or with None, Nash welfare. It starts from `assign`."""
    problem, deadline = problem_of(inst), budget.deadline
    pairs, minimums = _pairs(problem)
    first_deadline = deadline if pairs is None else deadline.halfway()
    assigned, best = run_assign(inst, "fill", complete, None, first_deadline)
    start = holdings_of(assigned)
    if pairs is None:
        return SearchEnd(start, Ending.TOO_LARGE, _bound_by_total(problem, start, levels, deadline))
    solved = _search(_task(problem, levels, start, budget, complete), pairs, minimums, start)
    if problem.has_chores():
        if best.is_fullest and start.n_placed >= best.placed:
            return solved
        holdings = solved.holdings  # but it may be that more chores could be given out
    elif topped_up := _topped_up(problem, solved.holdings, complete, deadline):
        return solved._replace(holdings=topped_up)
    else:
        holdings = start
    bound = _bound_by_total(problem, start, levels, deadline)
    return SearchEnd(holdings, Ending.OUT_OF_BUDGET, bound, solved.steps)
