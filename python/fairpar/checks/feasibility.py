"""Checks an allocation against copies, capacities and conflicts."""

import numpy as np

from fairpar.checks.division import Division
from fairpar.checks.witness import Witness
from fairpar.names import counted
from fairpar.scale import Array
from fairpar.tables import row_indices


def copies_left(division: Division) -> Array:
    """For each item; negative where too many are given out."""
    return np.asarray(division.instance.copies - division.allocation._copies_placed())


def room_left(division: Division) -> Array:
    """For each agent that has a capacity; negative where it is exceeded."""
    capacity = division.instance.capacity
    if capacity is None:
        return np.zeros(division.agents.count, dtype=np.int64)
    return np.where(capacity < division.items.count, capacity - division.allocation._sizes, 0)


def feasible_witness(division: Division) -> Witness | None:
    instance, agents, items = division.instance, division.agents, division.items
    if instance._conflicts is not None:
        holders, held = division.allocation._pairs()
        starts, barred = instance._conflicts
        forbidden = row_indices(starts).astype(np.int64) * items.count + barred
        for k in np.flatnonzero(np.isin(holders.astype(np.int64) * items.count + held, forbidden)):
            i, j = holders[k], held[k]
            message = f"{agents.spoken(i)} has {items.spoken(j)}, despite a conflict"
            return Witness("feasible", message, agent=agents[i], item=items[j])
    if not instance._has_counts:
        return None
    room, left = room_left(division), copies_left(division)
    for i in np.flatnonzero(room < 0):
        message = f"{agents.spoken(i)} has {counted(-room[i], 'item')} over its capacity"
        return Witness("feasible", message, agent=agents[i], amount=int(-room[i]))
    for j in np.flatnonzero(left < 0):
        message = f"{items.spoken(j)} has {counted(-left[j], 'more holder')} than copies"
        return Witness("feasible", message, item=items[j], amount=int(-left[j]))
    return None


def complete_witness(division: Division) -> Witness | None:
    left = copies_left(division).clip(min=0)
    if not left.any():
        return None
    first, count = int(np.argmax(left > 0)), int(left.sum())
    noun = ("item", "items") if division.instance._copies is None else ("copy", "copies")
    message = f"{counted(count, *noun)} left over, starting with {division.items.spoken(first)}"
    return Witness("complete", message, item=division.items[first], amount=count)
