"""`max_nash` and `leximin` under limits beyond conflicts and forced pairs."""

import contextlib
from dataclasses import replace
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
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.limits import Copies, Forced, Groups, MinCopies, MinLoad
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.optimum.budget import UNLIMITED, Budget, Deadline
from fairpar.optimum.fair_program import FairProgram
from fairpar.optimum.leximin_program import LeximinProgram
from fairpar.optimum.nash_program import NashProgram
from fairpar.optimum.objective import ALL_COPIES, Objective
from fairpar.optimum.program import Program, allowed_pairs, constraints_of, valued_pairs
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.solution import Solution, Status
from fairpar.optimum.solve import solve, with_breaches_settled

# The steps of enumeration on a small instance: before HiGHS, about the time of one of its runs; and
# where HiGHS leaves no proof, a second or two.
FIRST_STEPS, LAST_STEPS = 200_000, 10_000_000
# The work of the native search before HiGHS takes over: a second or so. It has by then settled
# most divisions among a few people, and HiGHS is the better where many take a few items each.
NATIVE_WORK = 400_000_000
# On the usual budget, HiGHS seldom adds to the kernels' leximin with more pairs than this. It is
# then run only if the worst off is further from the bound than this share of it.
USUAL_LEXIMIN_PAIRS, NEAR_ENOUGH = 10_000, 0.005
# HiGHS solves its first relaxation before any of its work can be counted. With more pairs than
# this, that alone would outlast the usual budget; and under class rules, any that people set.
MOST_USUAL_PAIRS = 20_000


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


def _pairs(problem: Problem, budget: Budget) -> tuple[IndexPairs | None, bool]:
    """Those for a program, and whether they are all that are allowed.

    Pairs worth 0 matter only to chores and minimums, and for minimums can be added afterwards.
    """

    def if_few(pairs: IndexPairs | None) -> IndexPairs | None:
        return None if pairs and budget.is_usual and len(pairs.items) > MOST_USUAL_PAIRS else pairs

    if problem.has_chores() or problem.has_class_rules():
        return if_few(allowed_pairs(problem)), True
    has_minimums = problem.limits.keys() & {MinLoad, MinCopies, Groups}
    if has_minimums and (pairs := if_few(allowed_pairs(problem))):
        return pairs, True
    return if_few(valued_pairs(problem)), False


def suits_native_search(problem: Problem) -> bool:
    """There, too, a proved optimum is Pareto optimal."""
    return METHOD_TABLE["fairest"].misfit(problem) is None and not problem.has_chores()


def _by_native_search(task: _Task, start: Holdings) -> Solution:
    problem, budget = task.problem, task.budget
    seconds = budget.deadline.halfway().seconds_left
    spent = _core.Budget(UNLIMITED, NATIVE_WORK, seconds, None)
    found = _core.optimum_from(
        _core.Division(problem.core, start.holders, None), task.levels, spent
    )
    status = Status.OPTIMAL if found.is_optimal else Status.OUT_OF_WORK
    holdings = Holdings(problem.agents, problem.items, found.owner)
    return Solution(holdings, status, bound=0, proved=found.levels_proved, steps=spent.steps)


def _by_enumeration(task: _Task, so_far: Solution, steps: int) -> Solution:
    problem, utilities = task.problem, task.problem.utilities(so_far.holdings)
    seconds = task.budget.deadline.seconds_left
    found = _core.enumerated_optimum(
        problem.core, task.levels, utilities, task.least_placed, steps, seconds
    )
    return replace(
        so_far,
        holdings=so_far.holdings if found.better is None else problem.holdings_from(found.better),
        status=Status.OPTIMAL if found.is_finished else so_far.status,
    )


def _by_program(task: _Task, pairs: IndexPairs, minimums: bool, start: Holdings) -> Solution:
    program = Program(
        task.problem, pairs, constraints_of(task.problem, task.least_placed, minimums)
    )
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
    status = Status.TOO_CLOSE if aim.is_finished else Status.OUT_OF_WORK
    status = Status.OPTIMAL if aim.is_optimal else status
    return Solution(fair.holdings, status, bound=aim.bound, proved=levels_proved, steps=fair.steps)


def _search(task: _Task, pairs: IndexPairs, minimums: bool, start: Holdings) -> Solution:
    """The kernels would visit more than ``max_steps`` nodes, so they are left out if it is set.

    They know no class rules.
    """
    solved = Solution(start, Status.OUT_OF_WORK, bound=0)
    may_enumerate = task.budget.max_steps is None and not task.problem.has_class_rules()
    if may_enumerate and suits_native_search(task.problem):
        solved = _by_native_search(task, start)
    elif may_enumerate:
        solved = _by_enumeration(task, solved, FIRST_STEPS)
    if solved.status is not Status.OPTIMAL:
        found = _by_program(task, pairs, minimums, solved.holdings)
        solved = replace(found, proved=max(found.proved, solved.proved))
    if may_enumerate and solved.status is not Status.OPTIMAL:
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
        return solve(fixed, Objective(wanted=ALL_COPIES if complete else 0), deadline).holdings
    return None if first_breach(problem, holdings) else holdings


def _nash_bound(problem: Problem, start: Holdings, deadline: Deadline) -> Fraction:
    """No mean of the utilities is above the greatest average."""
    if deadline.has_passed:
        total = _core.bound_by_prices(problem.core, 0)
    else:
        total = int(solve(problem, Objective(wanted=0), deadline).bound)
    served = max(1, int((problem.utilities(start) > 0).sum()))
    shares = sorted(map(problem.share_of, range(problem.agents.count)))
    return total * shares[-1] / sum(shares[:served])


def _nash(task: _Task, start: Holdings) -> Solution:
    pairs, minimums = _pairs(task.problem, task.budget)
    if pairs is None:
        bound = _nash_bound(task.problem, start, task.budget.deadline)
        return Solution(start, Status.TOO_LARGE, bound=bound)
    return _search(task, pairs, minimums, start)


def _leximin_under_rules(task: _Task, levels: int, start: Holdings) -> Solution:
    from fairpar.methods.leximin_under_rules import (
        RuledLeximin,  # few need it, and it is slow to import
    )

    problem = task.problem
    found = RuledLeximin(problem, levels, start, task.least_placed, task.budget.deadline)
    bound = found.bound * problem.mean_share()
    if found.is_optimal or found.counts_levels():
        status = Status.OPTIMAL if found.is_optimal else Status.OUT_OF_WORK
        return Solution(found.holdings, status, bound=bound, proved=found.levels_proved)
    if problem.n_pairs > MOST_USUAL_PAIRS or not (pairs := allowed_pairs(problem)):
        return Solution(found.holdings, Status.TOO_LARGE, bound=bound)
    solved = _by_program(task, pairs, True, found.holdings)
    return replace(solved, bound=min(solved.bound, bound))


def _leximin(task: _Task, levels: int, start: Holdings) -> Solution:
    """By the kernels, and then by an integer program where that may give a proof or a gain."""
    problem, budget = task.problem, task.budget
    if problem.has_class_rules():
        return _leximin_under_rules(task, levels, start)
    division = _core.Division(problem.core, start.holders, start.starts)
    found = _core.raise_worst_off(division, levels, task.least_placed, budget.deadline.seconds_left)
    holdings = problem.holdings_from(found.assignment)
    bound = found.bound * problem.mean_share()
    by_kernels = Solution(holdings, Status.OUT_OF_WORK, bound=bound, proved=found.levels_proved)
    if found.is_optimal:
        return replace(by_kernels, status=Status.OPTIMAL)
    pairs, minimums = _pairs(problem, budget)
    if pairs is None:
        return replace(by_kernels, status=Status.TOO_LARGE)
    is_near = found.bound - found.least <= NEAR_ENOUGH * abs(found.bound)
    if budget.is_usual and is_near and len(pairs.items) > USUAL_LEXIMIN_PAIRS:
        return by_kernels
    solved = _search(task, pairs, minimums, holdings)
    proved = max(solved.proved, found.levels_proved)
    return replace(solved, bound=min(solved.bound, bound), proved=proved)


def solve_under_limits(
    inst: Instance, levels: int | None, budget: Budget, complete: bool
) -> Solution:
    """Leximin for so many levels, or with None, Nash welfare. It starts from `assign`."""
    deadline = budget.deadline
    problem = with_breaches_settled(problem_of(inst), deadline)
    inst = instance_of(problem)
    only_assigns = levels is None and deadline.is_set and _pairs(problem, budget)[0] is None
    assigned, best = run_assign(
        inst, "fill", complete, None, deadline if only_assigns else deadline.halfway()
    )
    start = holdings_of(assigned)
    task = _task(problem, levels, start, budget, complete)
    solved = _nash(task, start) if levels is None else _leximin(task, levels, start)
    is_full = best.is_fullest and solved.holdings.n_placed >= best.placed
    if solved.status is Status.TOO_LARGE and levels is None:
        return solved
    if is_full and complete and levels is not None:
        return solved
    if problem.has_chores():
        if best.is_fullest and start.n_placed >= best.placed:
            return solved
        holdings = solved.holdings  # but it may be that more chores could be given out
    elif topped_up := _topped_up(problem, solved.holdings, complete, deadline):
        return replace(solved, holdings=topped_up)
    else:
        holdings = start
    if levels is None:
        bound = _nash_bound(problem, start, deadline)
    else:
        bound = Fraction(
            int(solve(problem, Objective(wanted=0), deadline).bound), problem.agents.count
        )
    return Solution(holdings, Status.OUT_OF_WORK, bound=bound, steps=solved.steps)
