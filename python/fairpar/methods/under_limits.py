"""`max_nash` and `leximin` under limits beyond conflicts and forced pairs."""

import contextlib
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.methods.assignment import run_assign
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import holdings_of
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Copies, Forced, Groups, MinCopies, MinLoad
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.optimum.best import best_assignment
from fairpar.optimum.budget import UNLIMITED, Budget, Deadline
from fairpar.optimum.by_kernels import ALL_COPIES
from fairpar.optimum.class_rules import MOST_RULED_PAIRS
from fairpar.optimum.fair_program import FairProgram
from fairpar.optimum.leximin_program import LeximinProgram
from fairpar.optimum.nash_program import NashProgram
from fairpar.optimum.program import Program, allowed_pairs, valued_pairs
from fairpar.optimum.shortage import first_breach

# The steps of enumeration on a small instance: before HiGHS, about the time of one of its runs; and
# where HiGHS leaves no proof, a second or two.
FIRST_STEPS, LAST_STEPS = 200_000, 10_000_000
# The work of the native search before HiGHS takes over: a second or so. It has by then settled
# most divisions among a few people, and HiGHS is the better where many take a few items each.
NATIVE_WORK = 400_000_000
# On the usual budget, HiGHS seldom adds to the kernels' leximin with more pairs than this. It is
# then run only if the worst off is further from the bound than this share of it.
USUAL_LEXIMIN_PAIRS, NEAR_ENOUGH = 10_000, 0.005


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
    levels_proved: int = 0  # of leximin, where it is not proved whole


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


def suits_native_search(problem: Problem) -> bool:
    """There, too, a proved optimum is Pareto optimal."""
    return METHOD_TABLE["fairest"].misfit(problem) is None and not problem.has_chores()


def _by_native_search(task: _Task, start: Holdings) -> SearchEnd:
    problem, budget = task.problem, task.budget
    seconds = budget.deadline.halfway().seconds_left
    spent = _core.Budget(UNLIMITED, NATIVE_WORK, seconds, None)
    found = _core.optimum_from(
        _core.Division(problem.core, start.holders, None), task.levels, spent
    )
    ending = Ending.PROVED if found.is_optimal else Ending.OUT_OF_BUDGET
    holdings = Holdings(problem.agents, problem.items, found.owner)
    return SearchEnd(holdings, ending, 0, spent.steps, found.levels_proved)


def _by_enumeration(task: _Task, so_far: SearchEnd, steps: int) -> SearchEnd:
    problem, utilities = task.problem, task.problem.utilities(so_far.holdings)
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
    levels_proved = aim.levels_proved if isinstance(aim, LeximinProgram) else 0
    ending = Ending.TOO_CLOSE if aim.is_finished else Ending.OUT_OF_BUDGET
    return SearchEnd(
        fair.holdings,
        Ending.PROVED if aim.is_optimal else ending,
        aim.bound,
        fair.steps,
        levels_proved,
    )


def _search(task: _Task, pairs: IndexPairs, minimums: bool, start: Holdings) -> SearchEnd:
    """The kernels would visit more than ``max_steps`` nodes, so they are left out if it is set."""
    solved, may_enumerate = SearchEnd(start, Ending.OUT_OF_BUDGET), task.budget.max_steps is None
    if may_enumerate and suits_native_search(task.problem):
        solved = _by_native_search(task, start)
    elif may_enumerate:
        solved = _by_enumeration(task, solved, FIRST_STEPS)
    if solved.ending is not Ending.PROVED:
        levels_proved = solved.levels_proved
        solved = _by_program(task, Program(task.problem, pairs, minimums), solved.holdings)
        solved = solved._replace(levels_proved=max(levels_proved, solved.levels_proved))
    if may_enumerate and solved.ending is not Ending.PROVED:
        solved = _by_enumeration(task, solved, LAST_STEPS)
    return solved


def _topped_up(
    problem: Problem, holdings: Holdings, complete: bool, deadline: Deadline
) -> Holdings | None:
    """Keeps the pairs that count, and adds what the minimums or ``complete`` call for."""
    agents, items = holdings.pairs()
    counts = problem.values_of(agents, items) != 0
    fixed = problem.with_pairs(Forced, IndexPairs(agents[counts], items[counts]))
    with contextlib.suppress(Infeasible, SearchFailed):
        best = best_assignment(fixed, ALL_COPIES if complete else 0, deadline=deadline)
        return problem.holdings_from(best.found.assignment)
    return None if first_breach(problem, holdings) else holdings


def _nash_bound(problem: Problem, start: Holdings, deadline: Deadline) -> Fraction:
    """No mean of the utilities is above the greatest average."""
    if deadline.has_passed:
        total = _core.bound_by_prices(problem.core, 0)
    else:
        total = best_assignment(problem, 0, deadline=deadline).bound
    served = max(1, int((problem.utilities(start) > 0).sum()))
    shares = sorted(map(problem.share_of, range(problem.agents.count)))
    return total * shares[-1] / sum(shares[:served])


def _nash(task: _Task, start: Holdings) -> SearchEnd:
    pairs, minimums = _pairs(task.problem)
    if pairs is None:
        bound = _nash_bound(task.problem, start, task.budget.deadline)
        return SearchEnd(start, Ending.TOO_LARGE, bound)
    return _search(task, pairs, minimums, start)


def _leximin_under_rules(task: _Task, levels: int, start: Holdings) -> SearchEnd:
    from fairpar.methods.leximin_under_rules import (
        RuledLeximin,  # few need it, and it is slow to import
    )

    problem = task.problem
    found = RuledLeximin(problem, levels, start, task.least_placed, task.budget.deadline)
    bound = found.bound * problem.mean_share()
    if found.is_optimal or found.counts_levels():
        ending = Ending.PROVED if found.is_optimal else Ending.OUT_OF_BUDGET
        return SearchEnd(found.holdings, ending, bound)
    if problem.n_pairs > MOST_RULED_PAIRS or not (pairs := allowed_pairs(problem)):
        return SearchEnd(found.holdings, Ending.TOO_LARGE, bound)
    solved = _by_program(task, Program(problem, pairs), found.holdings)
    return solved._replace(bound=min(solved.bound, bound))


def _leximin(task: _Task, levels: int, start: Holdings) -> SearchEnd:
    """By the kernels, and then by an integer program where that may give a proof or a gain."""
    problem, budget = task.problem, task.budget
    if problem.has_class_rules():
        return _leximin_under_rules(task, levels, start)
    division = _core.Division(problem.core, start.holders, start.starts)
    found = _core.raise_worst_off(division, levels, task.least_placed, budget.deadline.seconds_left)
    holdings = problem.holdings_from(found.assignment)
    bound = found.bound * problem.mean_share()
    by_kernels = SearchEnd(holdings, Ending.OUT_OF_BUDGET, bound, 0, found.levels_proved)
    if found.is_optimal:
        return by_kernels._replace(ending=Ending.PROVED)
    pairs, minimums = _pairs(problem)
    if pairs is None:
        return by_kernels._replace(ending=Ending.TOO_LARGE)
    is_near = found.bound - found.least <= NEAR_ENOUGH * abs(found.bound)
    if budget.is_usual and is_near and len(pairs.items) > USUAL_LEXIMIN_PAIRS:
        return by_kernels
    solved = _search(task, pairs, minimums, holdings)
    levels_proved = max(solved.levels_proved, found.levels_proved)
    return solved._replace(bound=min(solved.bound, bound), levels_proved=levels_proved)


def solve_under_limits(
    inst: Instance, levels: int | None, budget: Budget, complete: bool
) -> SearchEnd:
    """Leximin for so many levels, or with None, Nash welfare. It starts from `assign`."""
    problem, deadline = problem_of(inst), budget.deadline
    searching = budget.within_usual_time()
    only_assigns = levels is None and deadline.is_set and _pairs(problem)[0] is None
    assigned, best = run_assign(
        inst, "fill", complete, None, deadline if only_assigns else deadline.halfway()
    )
    start = holdings_of(assigned)
    task = _task(problem, levels, start, searching, complete)
    solved = _nash(task, start) if levels is None else _leximin(task, levels, start)
    is_full = best.is_fullest and solved.holdings.n_placed >= best.placed
    if solved.ending is Ending.TOO_LARGE and levels is None:
        return solved
    if is_full and complete and levels is not None:
        return solved
    if problem.has_chores():
        if best.is_fullest and start.n_placed >= best.placed:
            return solved
        holdings = solved.holdings  # but it may be that more chores could be given out
    elif topped_up := _topped_up(problem, solved.holdings, complete, deadline):
        return solved._replace(holdings=topped_up)
    else:
        holdings = start
    if levels is None:
        bound = _nash_bound(problem, start, deadline)
    else:
        bound = Fraction(best_assignment(problem, 0, deadline=deadline).bound, problem.agents.count)
    return SearchEnd(holdings, Ending.OUT_OF_BUDGET, bound, solved.steps)
