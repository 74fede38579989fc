"""Payments that end all envy."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from fairpar.algorithms.general import iterated_matching, max_welfare
from fairpar.allocation import Allocation, AllocationLike
from fairpar.checks.division import Division
from fairpar.checks.money import cycle_witness
from fairpar.constraints import Budget, Cap, Constraint, in_words, to_rule
from fairpar.errors import Infeasible, require_choice
from fairpar.instance import InstanceLike, as_instance
from fairpar.scale import Amount, Array

_SHOWN_STEPS = 12


def _infeasible(
    division: Division,
    constraints: list[Constraint],
    breached: int,
    raises: list[tuple[int, int, int, int]],
) -> Infeasible:
    """Spell out the kernel's reason: raises of the form (agent, source, constraint, amount)."""
    agents = division.agents
    involved = [constraints[rule] for _, _, rule, _ in raises if rule not in (-1, breached)]
    steps = []
    for agent, source, rule, amount in raises:
        if agent < 0:
            steps.append(f"the least payments add up to {division.show(amount)}")
            continue
        why = f"since {in_words(constraints[rule], agents)}" if rule >= 0 else ""
        why = why or f"so as not to envy {agents.spoken(source)}"
        how_much = f"at least {division.show(amount)}" if breached >= 0 else "more"
        steps.append(f"{agents.spoken(agent)} must be paid {how_much}, {why}")
    if breached >= 0 and isinstance(constraints[breached], Budget):
        steps = steps[-1:]
    if len(steps) > _SHOWN_STEPS:
        half = _SHOWN_STEPS // 2
        steps[half:-half] = [f"and so on for {len(steps) - 2 * half:,} more steps"]

    cycle = [agent for agent, *_ in raises]
    if breached >= 0:
        involved.append(constraints[breached])
        chain = "; ".join(steps) or "payments cannot be negative"
        reason = f"{chain}; but {in_words(constraints[breached], agents)}"
    elif involved:
        reason = f"these demands go round in a circle: {'; '.join(steps)}"
    else:
        reason = cycle_witness(division, cycle).message
    error = Infeasible(f"no payments can end the envy: {reason}")
    error.cycle = tuple(agents.take(cycle)) if breached < 0 else None
    error.constraints = tuple(involved)
    return error


def payments(
    instance: InstanceLike,
    allocation: AllocationLike,
    constraints: Iterable[Constraint] = (),
    cap: Amount | None = None,
    method: Literal["auto", "shortest_paths", "rejection_graph"] = "auto",
) -> Array:
    """The least payment to each agent that makes an allocation envy-free.

    Payments are whole multiples of `Instance.unit`, and never negative.

    Args:
        constraints: Any of `Implies`, `AtMost`, `AtLeast`, `NoMoreThan`, `Budget` and `Cap`.
        cap: The most that any agent may be paid.
        method: All three give the same vector. ``"shortest_paths"`` (which takes no constraints)
            and ``"rejection_graph"`` (for small whole values) are the paper's routes.

    Raises:
        Infeasible: If no such payments exist.

    >>> values = [[1, 3, 2], [0, 1, 0], [2, 0, 2]]
    >>> fp.payments(values, [2, 1, 0]).tolist()
    [1, 0, 1]
    >>> fp.payments(values, [2, 1, 0], [fp.AtLeast(1, 2)]).tolist()
    [3, 2, 3]
    """
    require_choice("method", method, ("auto", "shortest_paths", "rejection_graph"))
    division = Division(instance, allocation)
    listed = [constraints] if isinstance(constraints, Constraint) else list(constraints)
    if listed and method == "shortest_paths":
        raise ValueError("shortest_paths takes no constraints; use auto or rejection_graph")
    if cap is not None and cap != math.inf:
        listed.append(Cap(cap))
    rules = [to_rule(constraint, division.agents, division.scale) for constraint in listed]
    amounts, breached, raises = division.core.payments(rules, method)
    if not amounts:
        raise _infeasible(division, listed, breached, raises)
    if division.scale.unit == 1 and max(amounts) >= 2**63:
        raise ValueError("the constraints force a payment that does not fit in 64 bits")
    return np.array([division.scale.number(amount) for amount in amounts])


def subsidize(
    instance: InstanceLike,
    method: Literal["bounded", "max_welfare"] = "bounded",
    constraints: Iterable[Constraint] = (),
    cap: Amount | None = None,
    *,
    allocation: AllocationLike = None,
) -> Allocation:
    """An allocation with the least payments that make it envy-free.

    Its ``transfers`` give the same outcome with no outside money.

    Args:
        method: ``"bounded"`` allocates by `iterated_matching`: it is EF1, and without constraints
            nobody is paid more than the largest value. ``"max_welfare"`` is the paper's choice,
            whose payments can be far larger.
        constraints, cap: As for `payments`. They bear on the payments, not on the allocation.
        allocation: An allocation to keep, in place of the one that ``method`` would find.

    >>> alloc = fp.subsidize({"Ann": {"house": 500}, "Bo": {"house": 300}})
    >>> alloc.bundles, alloc.payments.tolist(), alloc.transfers.tolist()
    ({'Ann': ['house'], 'Bo': []}, [0, 300], [-150, 150])
    """
    require_choice("method", method, ("bounded", "max_welfare"))
    inst = as_instance(instance)
    if allocation is not None:
        chosen = Allocation(inst, allocation)
        chosen.guarantees = frozenset()  # they may have been made for other values
    elif inst._has_counts:
        raise ValueError(
            "subsidize cannot honour copies or capacities; use picking, and pass its result as the"
            " allocation"
        )
    elif method == "bounded" and inst._conflicts is not None:
        raise ValueError("the bounded method cannot honour conflicts; use max_welfare")
    else:
        chosen = iterated_matching(inst) if method == "bounded" else max_welfare(inst)
    chosen.payments = payments(inst, chosen, constraints, cap)
    chosen.guarantees |= {"ef", "envy_freeable"}
    return chosen
