"""The least payments that end all envy in a given allocation."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.feasibility import feasible_witness
from fairpar.errors import Infeasible, InputError, require_choice
from fairpar.messages.message import say
from fairpar.model.allocation import Allocation, AllocationLike
from fairpar.model.instance import Instance, InstanceLike, problem_of
from fairpar.model.limits import Shares
from fairpar.model.scale import Amount, Array
from fairpar.money.constraints import Cap, Constraint, to_rule
from fairpar.money.infeasibility import infeasible
from fairpar.primitives import algorithm_for
from fairpar.progress import Progress, reports_progress

_ROUTES = {
    "auto": _core.Route.FIXED_POINT,
    "shortest_paths": _core.Route.SHORTEST_PATHS,
    "rejection_graph": _core.Route.REJECTION_GRAPH,
}


def require_equal_shares(inst: Instance, function: str) -> None:
    if Shares in problem_of(inst).limits:
        raise InputError(say("shares-need-settle", function=function))


def kept_allocation(inst: Instance, allocation: AllocationLike) -> Allocation:
    """One that the caller gave, unless it breaches a limit. Its guarantees are not checked."""
    division = Division(inst, allocation)
    if breach := feasible_witness(division):
        raise Infeasible(say("allocation-infeasible", breach=breach))
    return division.allocation


@reports_progress
def payments(
    instance: InstanceLike,
    allocation: AllocationLike,
    constraints: Iterable[Constraint] = (),
    cap: Amount | None = None,
    method: Literal["auto", "shortest_paths", "rejection_graph"] = "auto",
    *,
    algorithm: Literal["auto", "squaring"] = "auto",
    progress: Progress | None = None,
) -> Array:
    """The least payment to each agent that makes an allocation envy-free.

    Payments are whole multiples of `Instance.unit`, and never negative.

    Args:
        constraints: Any of `Implies`, `AtMost`, `AtLeast`, `NoMoreThan`, `Budget` and `Cap`.
        cap: The most that any agent may be paid.
        method: All three give the same vector. ``"shortest_paths"`` (which takes no constraints)
            and ``"rejection_graph"`` (for small whole values) are the paper's routes.
        algorithm: ``"squaring"`` gives those two the paper's depth, for more work. With it, the
            method ``"auto"`` is the rejection graph if there are constraints, and else the paths.

    Raises:
        Infeasible: If no such payments exist.

    >>> values = [[1, 3, 2], [0, 1, 0], [2, 0, 2]]
    >>> fp.payments(values, [2, 1, 0]).tolist()
    [1, 0, 1]
    >>> fp.payments(values, [2, 1, 0], [fp.AtLeast(1, 2)]).tolist()
    [3, 2, 3]
    """
    require_choice("method", method, _ROUTES)
    chosen = algorithm_for(algorithm, "squaring")
    division = Division(instance, allocation)
    require_equal_shares(division.instance, "payments")
    listed = [constraints] if isinstance(constraints, Constraint) else list(constraints)
    if method == "auto" and algorithm == "squaring":
        method = "rejection_graph" if listed else "shortest_paths"
    if listed and method == "shortest_paths":
        raise InputError(say("paths-take-no-constraints"))
    if cap is not None and cap != math.inf:
        listed.append(Cap(cap))
    rules = [to_rule(constraint, division.agents, division.scale) for constraint in listed]
    found = _core.least_payments(division.core, rules, _ROUTES[method], chosen)
    amounts = found.amounts
    if not amounts:
        raise infeasible(division, listed, found)
    if division.scale.unit == 1 and max(amounts) >= 2**63:
        raise InputError(say("payment-overflows"))
    if max(amounts) < 2**53:  # a float holds each exactly, so this rounds only once
        return division.scale.array(np.array(amounts))
    return np.array([division.scale.number(amount) for amount in amounts])
