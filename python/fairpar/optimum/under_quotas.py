"""The best assignment under quotas: by one flow where they fit a network, or else by a program."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.errors import InputError, SearchFailed
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Conflicts, SoftRules
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.class_rules import relaxed
from fairpar.optimum.program import Program
from fairpar.optimum.quota_sets import families_for
from fairpar.optimum.restricted_master import RestrictedMaster
from fairpar.optimum.shortage import contradiction, shortage_error
from fairpar.optimum.stages import Placed, Stage, Total, by_programs, merit, stages_for_kernels
from fairpar.optimum.steps import MARGIN

MOST_QUOTA_PAIRS = 5_000_000  # in a program, which holds all their rows: about two gigabytes


class Solution(NamedTuple):
    """``holdings`` is None only if it is proved that no assignment keeps the limits.

    Attributes:
        is_fullest: Whether it is proved to place the copies wanted, or as many as can be placed.
        proved: How many of the stages, from the first, it is proved best for.
        bound: On the last stage, given the others.
    """

    holdings: Holdings | None
    is_fullest: bool = True
    proved: int = 0
    bound: float = math.inf


def less_penalties(problem: Problem) -> Total:
    """The total, less what the breaches of any soft rules cost."""
    if (soft := problem.limit(SoftRules)) is None:
        return Total()
    costs = soft.costs(problem.values.scale)
    weight = math.lcm(*(cost.denominator for cost in costs))
    if weight * max([Fraction(problem.values.grid.largest), *costs]) >= TOTAL_LIMIT:
        raise InputError(say("penalty-too-large"))
    return Total(weight, penalties=tuple(int(weight * cost) for cost in costs))


def _by_network(
    problem: Problem, loose: Problem, stages: Sequence[Total], wanted: int
) -> Solution | None:
    if any(stage.penalties for stage in stages) or (families := families_for(problem)) is None:
        return None
    found = _core.best_under_sets(
        loose.core, families, wanted, *stages_for_kernels(problem, stages)
    )
    if found is None:
        return None
    if found.is_short:
        return Solution(None)
    holdings = problem.holdings_from(found.assignment)
    return Solution(holdings, True, len(stages), merit(problem, holdings, stages)[-1])


def allowed_for_program(loose: Problem) -> IndexPairs:
    conflicts = loose.pairs_of(Conflicts)
    if loose.n_pairs - len(conflicts.items) > MOST_QUOTA_PAIRS:
        raise SearchFailed(say("quotas-too-large", most=MOST_QUOTA_PAIRS))
    is_allowed = np.ones(loose.values.shape, bool)
    is_allowed[conflicts.agents, conflicts.items] = False
    return IndexPairs(*np.nonzero(is_allowed))


def _by_program(
    problem: Problem, loose: Problem, stages: Sequence[Total], wanted: int, deadline: Deadline
) -> Solution:
    program = Program(problem, allowed_for_program(loose))
    master = RestrictedMaster(program.pairs, program.values)
    counts = (np.arange(program.size) < program.n_pairs) * float(wanted > 0)
    most = master.relax(program.model(counts), deadline).bound
    if most == -np.inf:
        return Solution(None)
    wanted = int(min(wanted, most + MARGIN))
    # The relaxation's count can nearly always be had, which saves a search for it.
    (hopeful := program.copy()).require_placed(wanted)
    found = by_programs(hopeful, stages, None, deadline, wanted, solve=master.solve)
    if found.holdings:
        return Solution(found.holdings, True, found.proved, found.bound)
    every: list[Stage] = [Placed(), *stages]
    found = by_programs(program.copy(), every, None, deadline, wanted, solve=master.solve)
    if found.holdings is None and not found.is_infeasible and deadline.has_passed:
        found = by_programs(program, [Placed()], None, NEVER, 0, solve=master.solve)
        found = found._replace(proved=0, bound=math.inf)
    if found.holdings is None and not found.is_infeasible:
        raise SearchFailed(say("quotas-not-found"))
    return Solution(found.holdings, found.proved > 0, max(0, found.proved - 1), found.bound)


def solve_under_quotas(
    problem: Problem, stages: Sequence[Total], wanted: int, deadline: Deadline
) -> Solution:
    """Among those that place ``wanted`` copies, or else as many as can be placed.

    The deadline binds only a program, and only once there is a feasible assignment.

    Raises:
        Infeasible: If the limits cannot be met even without the quotas.
    """
    unruled = problem.without_class_rules()
    if error := contradiction(unruled):
        raise error
    if shortage := _core.fullest_assignment(unruled.core).shortage:
        raise shortage_error(unruled, shortage)
    loose = relaxed(problem)
    if contradiction(loose) or (fullest := _core.fullest_assignment(loose.core)).shortage:
        return Solution(None)
    wanted = min(wanted, len(fullest.assignment.holders))
    found = _by_network(problem, loose, stages, wanted)
    return found or _by_program(problem, loose, stages, wanted, deadline)
