"""The least total burden, where a burden weighs more the more of it an agent has already."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.methods.reassign import Previous, stages_near, with_changes
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix
from fairpar.model.problem import Problem
from fairpar.model.scale import Amount, Array
from fairpar.model.values import checked_values
from fairpar.optimum.budget import Deadline
from fairpar.optimum.objective import Objective, Total
from fairpar.optimum.solution import Solution
from fairpar.optimum.solve import solve

METHOD = "balanced"


def with_burdens(problem: Problem, burdens: Array, unit: Fraction = Fraction(1)) -> Problem:
    """The same limits, with these numbers of units, each 0 or more, in place of the values."""
    sides = problem.agents, problem.items
    data = -burdens.astype(np.int64) * (1 if unit == 1 else float(unit))
    values = checked_values(Matrix(data, problem.values.shape), *sides, signed=True)
    return Problem(values, *sides, problem.limits.values(), particulars=problem.particulars)


def balanced(
    inst: Instance,
    levels: Array,
    seed: int,
    time_limit: float | None = None,
    previous: Previous | None = None,
    change_cost: Amount | None = None,
    solver: Callable[[Problem, Objective, Deadline], Solution] = solve,
) -> Allocation:
    """Only the limits say how much is assigned. Changes count as they do for `reassign`.

    Args:
        inst: Its values are from `with_burdens`.
        levels: A row of them for each agent, as amounts. A unit of its burden counts once more for
            each of those that it lies above, so that the cost of a burden is convex.
    """
    given, deadline = problem_of(inst), Deadline.after(time_limit)

    def in_drawn_order(drawn: Instance) -> Allocation:
        problem = problem_of(drawn)
        agents = np.array(list(map(given.agents.index, problem.agents.all)))
        items = np.array(list(map(given.items.index, problem.items.all)))
        stages = [Total().less_penalties(problem)]
        if previous:
            old = IndexPairs(
                np.argsort(agents)[previous.pairs.agents], np.argsort(items)[previous.pairs.items]
            )
            stages = stages_near(problem, old[problem.allows(old)], change_cost)
        stages = [
            replace(x, penalties=x.penalties + (x.weight,) * levels.shape[1]) if x.weight else x
            for x in stages
        ]
        in_units = (levels[agents] / float(problem.values.scale.unit)).round().astype(np.int64)
        found = solver(problem, Objective(stages, 0, list(in_units.T)), deadline)
        stats: dict[str, Any] = {"optimal": found.is_optimal}
        return make_allocation(
            found.holdings, method=METHOD, guarantees=frozenset({"feasible"}), stats=stats
        )

    found = by_lot(inst, seed, in_drawn_order)
    return with_changes(found, given, previous, change_cost) if previous else found
