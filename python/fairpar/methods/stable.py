"""Stable matching, for when the items have a say too."""

from typing import Any, Literal

from fairpar import _core
from fairpar.errors import require_choice
from fairpar.messages.message import say
from fairpar.methods.order import checked_seed
from fairpar.methods.table import METHOD_TABLE
from fairpar.methods.ties import tickets_of
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.limits import Capacity
from fairpar.model.two_sides import TwoSides
from fairpar.progress import Progress, reports_progress


@reports_progress
def stable(
    instance: InstanceLike,
    *,
    optimal_for: Literal["agents", "items"] = "agents",
    seed: int | None = None,
    progress: Progress | None = None,
) -> Allocation:
    """Deferred acceptance: no agent and item would both rather have each other.

    The instance needs ``item_values``. A pair is acceptable if it is no conflict, and each side
    lists the other or values it above 0. ``copies`` are the seats, and a `Group` with a ``total``
    is a supervisor, whose items must rank the agents alike.

    Args:
        optimal_for: The side that proposes. Each of that side gets the best that it has in any
            stable result, once the lot has broken the ties.
        seed: Of one lot for all ties, which goes by name; by default, 0.

    >>> wishes = {"Ann": ["Maps", "Bees"], "Bo": ["Bees", "Maps"]}
    >>> rankings = {"Maps": ["Bo", "Ann"], "Bees": ["Ann", "Bo"]}
    >>> inst = fp.Instance(wishes, item_values=rankings, capacity=1)
    >>> fp.stable(inst).bundles
    {'Ann': ['Maps'], 'Bo': ['Bees']}
    >>> fp.stable(inst, optimal_for="items").bundles
    {'Ann': ['Bees'], 'Bo': ['Maps']}
    """
    require_choice("optimal_for", optimal_for, ("agents", "items"))
    method, seed = METHOD_TABLE["stable"], checked_seed(seed or 0)
    problem = method.accept(instance)
    sides, tickets = (
        TwoSides(problem),
        (tickets_of(x, seed) for x in (problem.agents, problem.items)),
    )
    found = _core.deferred_acceptance(
        sides.problem.core,
        *sides.for_kernels,
        optimal_for == "agents",
        next(tickets),
        next(tickets),
    )
    holdings = problem.holdings_from(found)
    stats: dict[str, Any] = {"optimal_for": optimal_for, "seed": seed}
    if Capacity not in problem.limits and holdings.sizes.max() > 1:
        stats["note"] = str(say("stable-without-capacity"))
    return method.result(problem, holdings, stats)
