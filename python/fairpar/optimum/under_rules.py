"""The greatest total under teams and minimums to run; quotas have a route of their own.

Dives give a start, and prices a bound. An integer program goes on to a proof, unless the instance
is large.
"""

from collections.abc import Sequence

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.optimum.budget import Deadline
from fairpar.optimum.by_kernels import BestTotal, ShareDone, best_by_kernels
from fairpar.optimum.class_rules import (
    MOST_RULED_PAIRS,
    dive,
    for_whole_teams,
    relaxed,
    with_rules_settled,
)
from fairpar.optimum.program import Program, allowed_pairs, with_forced
from fairpar.optimum.quota_faults import best_under_quotas
from fairpar.optimum.rule_faults import rules_at_fault
from fairpar.optimum.rule_prices import MOST_PRICED, price_rules, team_means
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.stages import Placed, Stage, StagedFinding, Total, by_programs, merit

_NEAR_ENOUGH = 0.003  # of the bound; further from it, a large instance is worth a run of HiGHS
_MEAN_STEPS = 2**24  # in the largest value, once teams' means are rounded


def _program(problem: Problem, loose: Problem) -> Program | None:
    pairs = allowed_pairs(loose)
    return None if pairs is None else Program(problem, pairs)


def _is_infeasible(problem: Problem, deadline: Deadline) -> bool:
    """Whether that is proved."""
    try:
        best_by_kernels(loose := relaxed(problem), 0, None, deadline)
    except (Infeasible, SearchFailed) as error:
        return isinstance(error, Infeasible)
    program = _program(problem, loose) if problem.n_pairs <= MOST_RULED_PAIRS else None
    return bool(program and by_programs(program, [Placed()], None, deadline, 0).is_infeasible)


def relaxed_optimum(problem: Problem, wanted: int, deadline: Deadline) -> tuple[Problem, BestTotal]:
    loose = relaxed(problem)
    try:
        return loose, best_by_kernels(loose, wanted, None, deadline)
    except Infeasible:
        best_by_kernels(problem.without_class_rules(), 0, None, deadline)  # may raise, and rightly
    raise rules_at_fault(problem, lambda part: _is_infeasible(part, deadline))


def finish_by_programs(
    problem: Problem,
    loose: Problem,
    stages: Sequence[Stage],
    start: Holdings | None,
    deadline: Deadline,
    most_placed: int,
) -> tuple[Holdings, StagedFinding]:
    """By HiGHS, where the size allows. The deadline binds only once there is a start."""
    is_small = problem.n_pairs <= MOST_RULED_PAIRS
    program = _program(problem, loose) if is_small or start is None else None
    found = StagedFinding(start, 0)
    if program and start is None:
        found = by_programs(program, [Placed()], None, Deadline(), 0)
    if program and found.holdings:
        found = by_programs(program, stages, found.holdings, deadline, most_placed)
    if found.is_infeasible:
        raise rules_at_fault(problem, lambda part: _is_infeasible(part, deadline))
    if found.holdings is None:
        raise SearchFailed(say("class-rules-not-found"))
    return found.holdings, found


def _with_team_means(problem: Problem, loose: Problem) -> Problem:
    """Members who have the same values seldom split."""
    if Together not in problem.limits or problem.n_pairs > MOST_PRICED:
        return loose
    means = team_means(problem)
    whole = np.rint(means * (_MEAN_STEPS / max(1, np.abs(means).max()))).astype(np.int32)
    values = Values(Storage(whole), problem.values.shape, None)
    return Problem(values, loose.agents, loose.items, loose.limits.values())


def _among_picked(
    problem: Problem,
    loose: Problem,
    picked: IndexPairs,
    start: Holdings,
    deadline: Deadline,
    placed: int,
) -> Holdings:
    """HiGHS on the few pairs that prices favour. It does not branch, and proves nothing."""
    if teams := problem.limit(Together):
        picked = for_whole_teams(teams, picked)
    pairs = with_forced(loose, picked + IndexPairs(*start.pairs()))
    if pairs is None or len(pairs.items) > MOST_RULED_PAIRS:
        return start
    found = by_programs(Program(problem, pairs), [Placed(), Total()], start, deadline, placed, 1)
    return found.holdings or start


def best_under_rules(
    problem: Problem, wanted: int, progress: ShareDone, deadline: Deadline
) -> BestTotal:
    """The greatest total, among those that place ``wanted`` copies, or else as many as can be."""
    if problem.has_quotas():
        holdings, solution = best_under_quotas(problem, [Total()], wanted, deadline)
        kept = best_by_kernels(with_rules_settled(problem, holdings), 0, None, Deadline())
        most = solution.bound if solution.bound < np.inf else _core.bound_by_prices(problem.core, 0)
        return BestTotal(
            kept.found, kept.total, int(most), solution.is_fullest, deadline.has_passed
        )
    loose, upper = relaxed_optimum(problem, wanted, deadline.halfway())
    most_placed = min(wanted, upper.placed) if upper.is_fullest else wanted
    stages: list[Stage] = [Placed(), Total()]

    def solve(part: Problem) -> Holdings:
        return part.holdings_from(best_by_kernels(part, wanted, None, deadline).found.assignment)

    def rank(holdings: Holdings | None) -> tuple[int, int]:
        placed, total = (-1, 0) if holdings is None else merit(problem, holdings, stages)
        return min(placed, most_placed), total

    best: Holdings | None = loose.holdings_from(upper.found.assignment)
    bound: float = upper.bound
    if best and first_breach(problem, best):
        averaged = _with_team_means(problem, loose)
        best = dive(problem, averaged, solve)
        placed, total = rank(best)
        if placed < most_placed:
            bound = best_by_kernels(loose, max(placed, 0), None, deadline).bound
        if best and total < bound and MOST_RULED_PAIRS < problem.n_pairs <= MOST_PRICED:
            ruled = loose.with_limit(
                *(problem.limits[k] for k in problem.limits.keys() - loose.limits)
            )
            prices = price_rules(ruled, placed, total, deadline.halfway())
            bound = min(bound, prices.bound)
            if not deadline.has_passed:
                best = max(best, dive(problem, averaged, solve, prices.openness), key=rank)
            if best and rank(best)[1] < bound - _NEAR_ENOUGH * abs(bound):
                best = _among_picked(problem, loose, prices.picked, best, deadline, placed)
    if progress:
        progress(0.5)
    is_fullest = rank(best)[0] >= most_placed
    if best is None or not is_fullest or rank(best)[1] < bound:
        best, found = finish_by_programs(problem, loose, stages, best, deadline, most_placed)
        is_fullest, bound = (
            rank(best)[0] >= most_placed or found.proved > 0,
            min(bound, found.bound),
        )
    even = best_by_kernels(with_rules_settled(problem, best), rank(best)[0], None, Deadline())
    return BestTotal(
        even.found, even.total, max(int(bound), even.total), is_fullest, deadline.has_passed
    )
