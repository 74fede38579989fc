"""The best assignment for objectives in turn, under every limit, class rules too.

A flow is exact without clashes, overlapping groups and class rules. With the first two, weights
join the objectives into one. With rules, dives give a start. An integer program goes on from there,
unless the instance is large.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.model.holdings import Holdings
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix, from_entries, row_indices
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT, Array
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.optimum.budget import Deadline
from fairpar.optimum.by_kernels import ALL_COPIES, best_by_kernels, best_with_bonus
from fairpar.optimum.class_rules import (
    dive,
)
from fairpar.optimum.quota_faults import best_under_quotas
from fairpar.optimum.stages import Placed, Stage, Total, merit, stages_for_kernels, with_bonus
from fairpar.optimum.under_rules import finish_by_programs, relaxed_optimum

_HEAVIER = 4  # by which a weight grows; a light one keeps the values within what HiGHS can prove
# Below this many pairs, the stages take a moment from any start.
_FEWEST_PAIRS_FOR_A_BONUS = 1_000_000


class Staged(NamedTuple):
    holdings: Holdings
    is_optimal: bool
    is_even: bool = False  # whether its ties are broken as max_welfare's are


def _with_gains(problem: Problem, pairs: IndexPairs, gains: Array) -> Problem:
    """The same limits, with these values and no others."""
    matrix = from_entries(pairs.agents, pairs.items, gains, problem.values.shape)
    values = Values(Storage(matrix.data), matrix.shape, matrix.stored)
    return Problem(values, problem.agents, problem.items, problem.limits.values())


def _by_weights(problem: Problem, stages: Sequence[Total], deadline: Deadline) -> Staged:
    """The greatest total, with the earlier stages weighted up until they keep what they had."""
    values = problem.values
    rows, columns, _ = Matrix(values.storage.data, values.shape, values.stored).entries()
    starts, items = (IndexPairs(rows, columns) + with_bonus(stages)).to_rows(*values.shape)
    pairs = IndexPairs(row_indices(starts), items)
    units = problem.values_of(pairs.agents, pairs.items)
    so_far: Array = np.zeros(len(items), np.int64)
    best, is_optimal = None, True
    for count, stage in enumerate(stages):
        gains = stage.gains(pairs, units)
        gains //= max(1, np.gcd.reduce(gains, initial=0))
        earlier: list[Stage] = [Placed(), *stages[:count]]
        largest, weight = int(np.abs(so_far).max(initial=0)), 1 + int(np.abs(gains).max(initial=0))
        while (
            best is None
            or (weight := weight * _HEAVIER) * (largest + 1) * values.shape[1] < TOTAL_LIMIT
        ):
            weighted = _with_gains(problem, pairs, so_far * weight + gains)
            found = best_by_kernels(weighted, ALL_COPIES, None, deadline)
            holdings = problem.holdings_from(found.found.assignment)
            if best is None or merit(problem, holdings, earlier) >= merit(problem, best, earlier):
                best, so_far, is_optimal = (
                    holdings,
                    so_far * weight + gains,
                    is_optimal and found.is_optimal,
                )
                break
            if not found.is_optimal:  # more weight would only blunt the search further
                return Staged(best, False)
        else:
            return Staged(best, False)
    assert best is not None
    return Staged(best, is_optimal)


def _start_with_bonus(problem: Problem, first: Total, deadline: Deadline) -> Holdings | None:
    """The greatest total with the bonus added to the values, which is quicker than any stage.

    A bonus that should come before the values counts as twice the largest, which is mostly enough.
    """
    largest = max(1, problem.values.grid.largest)
    bonus = first.bonus // first.weight if first.weight else 2 * largest
    is_large = problem.values.stored is None and problem.n_pairs > _FEWEST_PAIRS_FOR_A_BONUS
    if first.with_bonus is None or not is_large or largest + bonus >= TOTAL_LIMIT:
        return None
    return best_with_bonus(problem, first.with_bonus, bonus, deadline)


def _keeps_all_it_can(problem: Problem, start: Holdings, stages: Sequence[Total]) -> bool:
    """Whether the stages are the bonus and then the total, and the loads or the copies alone show
    that no assignment has more of the pairs. Such a start is then the best for both."""
    first, last = stages[0], stages[-1]
    ends_with_total = len(stages) == 2 and last.counted is None and not last.bonus
    if first.weight or (pairs := first.with_bonus) is None or not ends_with_total:
        return False
    sides = (pairs.agents, problem.capacity()), (pairs.items, problem.copies())
    most = min(np.minimum(np.bincount(x, minlength=len(room)), room).sum() for x, room in sides)
    return bool(pairs.among(IndexPairs(*start.pairs())).sum() == most)


def _by_kernels(problem: Problem, stages: Sequence[Total], deadline: Deadline) -> Staged:
    """Without class rules."""
    if _core.route_for(problem.core) is _core.OptimumRoute.search:
        return _by_weights(problem, stages, deadline)
    start = _start_with_bonus(problem, stages[0], deadline)
    if start is None:
        best = best_by_kernels(problem, ALL_COPIES, None, deadline)
        start = problem.holdings_from(best.found.assignment)
    elif _keeps_all_it_can(problem, start, stages):
        return Staged(start, True, True)
    found = _core.best_in_stages(
        _core.Division(problem.core, start.holders, start.starts),
        *stages_for_kernels(problem, stages),
    )
    return Staged(problem.holdings_from(found), True)


def best_in_stages(
    problem: Problem, stages: Sequence[Total], deadline: Deadline, tie_breaks: int = 0
) -> Staged:
    """Among those that place as many copies as can be placed.

    The last so many stages are ``tie_breaks``, and the result may be optimal without their proof.
    """
    if problem.has_quotas():
        holdings, solution = best_under_quotas(problem, stages, ALL_COPIES, deadline)
        return Staged(holdings, solution.is_fullest and solution.proved >= len(stages) - tie_breaks)
    every: list[Stage] = [Placed(), *stages]
    loose = (
        relaxed_optimum(problem, 0, deadline.halfway())[0] if problem.has_class_rules() else problem
    )
    unruled = _by_kernels(loose, stages, deadline)
    start: Holdings | None = unruled.holdings
    if problem.has_class_rules():
        start = dive(problem, loose, lambda part: _by_kernels(part, stages, deadline).holdings)
    if (
        start
        and unruled.is_optimal
        and merit(problem, start, every) == merit(problem, unruled.holdings, every)
    ):
        return Staged(start, True, unruled.is_even and start is unruled.holdings)
    most_placed = unruled.holdings.n_placed if unruled.is_optimal else ALL_COPIES
    best, found = finish_by_programs(problem, loose, every, start, deadline, most_placed)
    return Staged(best, found.proved >= len(every) - tie_breaks)
