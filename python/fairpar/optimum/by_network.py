"""The exact optimum by a flow, where the limits fit one network."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Capacity, Clashes, Copies, MinIfOpen, Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT, Array
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.counts import implied_counts, stated_counts
from fairpar.optimum.network_sets import network_sets
from fairpar.optimum.objective import FEASIBLE, GREATEST_TOTAL, Objective, Total
from fairpar.optimum.shortage import contradiction, shortage_error
from fairpar.optimum.solution import NoSolution, Solution, Status

ShareDone: TypeAlias = Callable[[float], object] | None

# Below this many pairs, the stages take a moment from any start.
_FEWEST_PAIRS_FOR_A_BONUS = 1_000_000


def most_placed(problem: Problem) -> int:
    """Without the side constraints, of which it must have none but clashes and groups.

    Raises:
        Infeasible: If the other limits cannot be met.
    """
    if error := contradiction(problem):
        raise error
    fullest = _core.fullest_assignment(problem.core)
    if fullest.shortage:
        raise shortage_error(problem, fullest.shortage)
    return len(fullest.assignment.holders)


def _proved(problem: Problem, found: _core.BestAssignment) -> Solution:
    """For the total."""
    if found.shortage:
        raise shortage_error(problem, found.shortage)
    if found.is_short:
        raise NoSolution
    holdings = problem.holdings_from(found.assignment)
    total = _core.total_value(problem.core, found.assignment)
    return Solution(holdings, Status.OPTIMAL, total, total, 1, is_even=True, flow=found)


def _proved_in_stages(
    problem: Problem,
    objective: Objective,
    holdings: Holdings,
    is_even: bool = False,
) -> Solution:
    value, count = objective.merit(problem, holdings)[-1], len(objective.stages)
    return Solution(holdings, Status.OPTIMAL, value, value, count, is_even=is_even)


def _greatest_total(
    problem: Problem, wanted: int, deadline: Deadline, progress: ShareDone
) -> Solution:
    """Under a deadline, a quick assignment stands by."""
    core, quick = problem.core, None
    if deadline.is_set:
        wanted = min(wanted, most_placed(problem))
        quick = _core.quick_assignment(core, wanted > 0)
    seconds = (deadline if quick and not quick.is_short else NEVER).seconds_left
    if found := _core.best_assignment(core, wanted, None, progress, seconds):
        return _proved(problem, found)
    assert quick is not None
    holdings = problem.holdings_from(quick.assignment)
    total, bound = _core.total_value(core, quick.assignment), _core.bound_by_prices(core, 0)
    is_fullest = holdings.n_placed >= wanted
    status = Status.OPTIMAL if is_fullest and total >= bound else Status.OUT_OF_TIME
    return Solution(holdings, status, total, bound, is_fullest=is_fullest, flow=quick)


def _for_kernels(
    problem: Problem, stages: Sequence[Total]
) -> tuple[list[tuple[int, Array | None, int]], Array, Array]:
    starts, items = Objective(stages).with_bonus.to_rows(*problem.values.shape)
    return [(stage.weight, stage.counted, stage.bonus) for stage in stages], starts, items


def _start_with_bonus(problem: Problem, first: Total, deadline: Deadline) -> Holdings | None:
    """The greatest total with the bonus added to the values, which is quicker than any stage.

    A bonus that should come before the values counts as twice the largest, which is mostly enough.
    """
    largest = max(1, problem.values.grid.largest)
    bonus = first.bonus // first.weight if first.weight else 2 * largest
    is_large = problem.values.stored is None and problem.n_pairs > _FEWEST_PAIRS_FOR_A_BONUS
    if first.with_bonus is None or not is_large or largest + bonus >= TOTAL_LIMIT:
        return None
    rows = first.with_bonus.to_rows(*problem.values.shape)
    found = _core.best_with_bonus(problem.core, bonus, *rows, deadline.seconds_left)
    return _proved(problem, found).holdings if found else None


def _keeps_all_it_can(problem: Problem, start: Holdings, stages: Sequence[Total]) -> bool:
    """Whether the stages are the bonus and then the total, and the loads or the copies alone show
    that no assignment has more of the pairs. Such a start is then the best for both."""
    first, ends_with_total = stages[0], len(stages) == 2 and stages[-1].is_plain
    if first.weight or (pairs := first.with_bonus) is None or not ends_with_total:
        return False
    sides = (pairs.agents, problem.capacity()), (pairs.items, problem.copies())
    most = min(np.minimum(np.bincount(x, minlength=len(room)), room).sum() for x, room in sides)
    return bool(pairs.among(IndexPairs(*start.pairs())).sum() == most)


def _in_stages(problem: Problem, stages: Sequence[Total], deadline: Deadline) -> Solution:
    """Among those that place as many copies as can be placed."""
    start = _start_with_bonus(problem, stages[0], deadline)
    if start is None:
        start = _greatest_total(problem, GREATEST_TOTAL.wanted, deadline, None).holdings
    elif _keeps_all_it_can(problem, start, stages):
        return _proved_in_stages(problem, Objective(stages), start, is_even=True)
    division = _core.Division(problem.core, start.holders, start.starts)
    found = _core.best_in_stages(division, *_for_kernels(problem, stages))
    return _proved_in_stages(problem, Objective(stages), problem.holdings_from(found))


def _within_implied_counts(problem: Problem) -> tuple[Problem, int]:
    """Without its rules, but with their upper bounds on loads and holders; and the most placed."""
    loose, names = problem.without_class_rules(), (problem.agents, problem.items)
    most = most_placed(loose)
    loads, holders = implied_counts(problem)
    if (loads.most >= problem.capacity()).all() and (
        holders.most >= stated_counts(problem)[1].most
    ).all():
        return loose, most
    tighter = loose.with_limit(Capacity(*names, loads.most), Copies(*names, holders.most))
    try:
        return tighter, most_placed(tighter)
    except Infeasible:
        raise NoSolution from None


def _under_sets(
    problem: Problem, sets: _core.SetFamilies, objective: Objective, deadline: Deadline
) -> Solution:
    """At the deadline, it starts again for any assignment that is as full."""
    loose, most = _within_implied_counts(problem)
    wanted = min(objective.wanted, most)

    def run(aim: Objective, until: Deadline) -> _core.BestAssignment | None:
        stages = _for_kernels(problem, aim.totals or ())
        return _core.best_under_sets(loose.core, sets, wanted, *stages, until.seconds_left)

    best = run(objective, deadline)
    found = best or run(FEASIBLE, NEVER)
    if found is None or found.is_short:
        raise NoSolution
    holdings = problem.holdings_from(found.assignment)
    if best:
        return _proved_in_stages(problem, objective, holdings, is_even=True)
    return Solution(holdings, Status.OUT_OF_TIME, objective.merit(problem, holdings)[-1])


def solve_by_network(
    problem: Problem, objective: Objective, deadline: Deadline, progress: ShareDone
) -> Solution | None:
    """None, if the limits or the stages do not fit one."""
    if (stages := objective.totals) is None or problem.limits.keys() & {MinIfOpen, Together}:
        return None
    if problem.has_quotas():
        sets = None if Clashes in problem.limits else network_sets(problem)
        return _under_sets(problem, sets, objective, deadline) if sets else None
    if error := contradiction(problem):
        raise error
    if _core.route_for(problem.core) is _core.OptimumRoute.search:
        return None
    if objective.is_plain_total or objective is FEASIBLE:
        return _greatest_total(problem, objective.wanted, deadline, progress)
    return _in_stages(problem, stages, deadline)


def start_of_lottery(problem: Problem, sets: _core.SetFamilies | None) -> Solution:
    """The best of the fullest by a flow, with the ties broken as a replayed lottery needs."""
    if sets:
        (loose, most), stages = _within_implied_counts(problem), _for_kernels(problem, [Total()])
        found = _core.best_under_sets(loose.core, sets, most, *stages, np.inf)
        assert found is not None
        return _proved(problem, found)
    if error := contradiction(problem):
        raise error
    return _proved(problem, _core.start_of_lottery(problem.core))
