"""What the methods share: checking that an instance fits, and wrapping the result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fairpar.allocation import Allocation
from fairpar.instance import Instance, InstanceLike, as_instance
from fairpar.names import Name, counted
from fairpar.scale import Array

UNLIMITED = 2**62


def fitting(
    instance: InstanceLike, method: str, *, agents: int | None = None, conflicts: bool = True
) -> Instance:
    """The instance, if it has no copies or capacities and the method can take it."""
    inst = as_instance(instance)
    if inst._has_counts:
        what = "capacities" if inst._copies is None else "copies"
        raise ValueError(f"{method} cannot honour {what}; use picking")
    if not conflicts and inst._conflicts is not None:
        raise ValueError(f"{method} cannot honour conflicts; use round_robin, market or picking")
    if agents is not None and inst.n_agents != agents:
        other = {2: "adjusted_winner or ", 3: "three_agents or "}.get(inst.n_agents, "market or ")
        raise ValueError(
            f"{method} needs exactly {agents} agents, and this instance has"
            f" {counted(inst.n_agents, 'agent')}; use {other}round_robin"
        )
    return inst


def turn_order(inst: Instance, order: Sequence[Name] | None) -> Array | None:
    """The agents' indices in picking order, or None for the order of the rows."""
    if order is None:
        return None
    indices = np.array([inst._agents.index(agent) for agent in order], dtype=np.int32)
    turns = np.bincount(indices, minlength=inst.n_agents)
    for i in np.flatnonzero(turns != 1):
        raise ValueError(
            f"order must list every agent once, but lists {inst._agents.quoted(i)} {turns[i]} times"
        )
    return indices


def result(
    inst: Instance, method: str, owner: Array, guarantees: set[str], **stats: Any
) -> Allocation:
    allocation = Allocation._of(inst._agents, inst._items, owner)
    allocation.method, allocation.guarantees, allocation.stats = (
        method,
        frozenset(guarantees),
        stats,
    )
    return allocation
