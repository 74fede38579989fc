"""The best assignment for objectives in turn, under every limit, class rules too.

A flow is exact without clashes, overlapping groups and class rules. With those, flows and dives give
a start, and an integer program goes on from there unless the instance is large.
"""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Clashes, Groups, Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.optimum.budget import Deadline
from fairpar.optimum.by_kernels import ALL_COPIES, BestTotal, ShareDone, best_by_kernels
from fairpar.optimum.class_rules import MOST_RULED_PAIRS, dive, relaxed, with_rules_settled
from fairpar.optimum.program import Program, allowed_pairs
from fairpar.optimum.rule_faults import rules_at_fault
from fairpar.optimum.rule_prices import MOST_PRICED, price_rules, team_means
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.stages import Placed, Stage, StagedFinding, Total, by_programs, merit

_MEAN_STEPS = 2**24  # in the largest value, once teams' means are rounded


class Staged(NamedTuple):
    holdings: Holdings
    is_optimal: bool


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


def _relaxed_optimum(
    problem: Problem, wanted: int, deadline: Deadline
) -> tuple[Problem, BestTotal]:
    loose = relaxed(problem)
    try:
        return loose, best_by_kernels(loose, wanted, None, deadline)
    except Infeasible:
        best_by_kernels(problem.without_class_rules(), 0, None, deadline)  # may raise, and rightly
    raise rules_at_fault(problem, lambda part: _is_infeasible(part, deadline))


def _finish(
    problem: Problem,
    loose: Problem,
    stages: Sequence[Stage],
    start: Holdings | None,
    deadline: Deadline,
    most_placed: int,
) -> tuple[Holdings, StagedFinding]:
    """By HiGHS, where the size allows. The deadline binds only once there is a start."""
    is_small = problem.n_pairs <= MOST_RULED_PAIRS or not problem.has_class_rules()
    program = _program(problem, loose) if is_small or start is None else None
    found = StagedFinding(start, 0)
    if program and start is None:
        found = by_programs(program, [Placed()], None, Deadline(), 0)
    if program and found.holdings:
        found = by_programs(program, stages, found.holdings, deadline, most_placed)
    if found.is_infeasible:
        raise rules_at_fault(problem, lambda part: _is_infeasible(part, deadline))
    if found.holdings is None:
        raise SearchFailed(
            "the search gave up before it kept the teams and the minimums to run, or proved that it"
            " cannot; lower the minimums, or split large teams"
        )
    return found.holdings, found


def _with_team_means(problem: Problem, loose: Problem) -> Problem:
    """Members who have the same values seldom split."""
    if Together not in problem.limits or problem.n_pairs > MOST_PRICED:
        return loose
    means = team_means(problem)
    whole = np.rint(means * (_MEAN_STEPS / max(1, np.abs(means).max()))).astype(np.int32)
    values = Values(Storage(whole), whole.shape, None)
    return Problem(values, loose.agents, loose.items, loose.limits.values())


def best_under_rules(
    problem: Problem, wanted: int, progress: ShareDone, deadline: Deadline
) -> BestTotal:
    """The greatest total, among those that place ``wanted`` copies, or else as many as can be."""
    loose, upper = _relaxed_optimum(problem, wanted, deadline.halfway())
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
    if progress:
        progress(0.5)
    is_fullest = rank(best)[0] >= most_placed
    if best is None or not is_fullest or rank(best)[1] < bound:
        best, found = _finish(problem, loose, stages, best, deadline, most_placed)
        is_fullest, bound = (
            rank(best)[0] >= most_placed or found.proved > 0,
            min(bound, found.bound),
        )
    even = best_by_kernels(with_rules_settled(problem, best), rank(best)[0], None, Deadline())
    return BestTotal(
        even.found, even.total, max(int(bound), even.total), is_fullest, deadline.has_passed
    )


def _is_a_flow(problem: Problem) -> bool:
    return _core.route_for(problem.core) is not _core.OptimumRoute.search


def _by_flow(problem: Problem, stages: Sequence[Total], start: Holdings) -> Holdings:
    with_bonus = next((x.with_bonus for x in stages if x.with_bonus), IndexPairs.of([]))
    found = _core.best_in_stages(
        _core.Division(problem.core, start.holders, start.starts),
        [(stage.weight, stage.counted, stage.bonus) for stage in stages],
        *with_bonus.to_rows(*problem.values.shape),
    )
    return problem.holdings_from(found)


def _fullest(problem: Problem, deadline: Deadline) -> BestTotal:
    return best_by_kernels(problem, ALL_COPIES, None, deadline)


def _by_kernels(problem: Problem, stages: Sequence[Total], deadline: Deadline) -> Holdings:
    """Without class rules. Exact for a flow; otherwise the best total by one sum of the stages."""
    start = problem.holdings_from(_fullest(problem, deadline).found.assignment)
    if _is_a_flow(problem):
        return _by_flow(problem, stages, start)
    kinds = problem.limits.keys() - {Clashes, Groups}
    plain = Problem(
        problem.values, problem.agents, problem.items, [problem.limits[k] for k in kinds]
    )
    wished = IndexPairs(*_by_kernels(plain, stages, deadline).pairs())
    candidates = [start]
    with contextlib.suppress(Infeasible, SearchFailed):
        nearest = _fullest(_valuing(problem, wished), deadline)
        candidates.append(problem.holdings_from(nearest.found.assignment))
    return max(candidates, key=lambda holdings: merit(problem, holdings, [Placed(), *stages]))


def _valuing(problem: Problem, pairs: IndexPairs) -> Problem:
    """The same limits, with these pairs worth 1 and all others 0."""
    rows = pairs.to_rows(*problem.values.shape)
    values = Values(Storage(np.ones(len(rows[1]), np.uint8)), problem.values.shape, rows)
    return Problem(values, problem.agents, problem.items, problem.limits.values())


def best_in_stages(
    problem: Problem, stages: Sequence[Total], deadline: Deadline, tie_breaks: int = 0
) -> Staged:
    """Among those that place as many copies as can be placed.

    The last so many stages are ``tie_breaks``, and the result may be optimal without their proof.
    """
    if _is_a_flow(problem) and not problem.has_class_rules():
        return Staged(_by_kernels(problem, stages, deadline), True)
    every: list[Stage] = [Placed(), *stages]
    loose, upper = _relaxed_optimum(problem, ALL_COPIES, deadline.halfway())
    unruled = _by_kernels(loose, stages, deadline)
    start: Holdings | None = unruled
    if first_breach(problem, unruled):
        start = dive(problem, loose, lambda part: _by_kernels(part, stages, deadline))
    if (
        start
        and _is_a_flow(loose)
        and merit(problem, start, every) == merit(problem, unruled, every)
    ):
        return Staged(start, True)
    most_placed = upper.placed if upper.is_fullest else ALL_COPIES
    best, found = _finish(problem, loose, every, start, deadline, most_placed)
    return Staged(best, found.proved >= len(every) - tie_breaks)
