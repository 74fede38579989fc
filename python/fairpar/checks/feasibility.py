"""Whether an allocation keeps within the limits, and whether it gives everything out."""

import numpy as np

from fairpar.checks.division import Division
from fairpar.messages.phrases import counted
from fairpar.model.limits import Capacity, Conflicts, Copies, Forced, MinLoad, Shares, Units
from fairpar.model.scale import Array
from fairpar.model.witness import Witness
from fairpar.optimum.shortage import first_breach


def copies_left(division: Division) -> Array:
    """For each item, the copies that nobody got."""
    return np.asarray(division.problem.supply() - division.holdings.copies_placed()).clip(min=0)


def feasible_witness(division: Division) -> Witness | None:
    return first_breach(division.problem, division.holdings)


def unmet_limit(division: Division, name: str) -> Witness | None:
    """Efficiency is judged among the allocations that keep the forced pairs and the loads."""
    for kind in (Forced, Capacity, MinLoad):
        limit = division.problem.limit(kind)
        if limit and (breach := limit.breach(division.holdings)):
            return Witness(name, f"it is not feasible: {breach}")
    return None


def complete_witness(division: Division) -> Witness | None:
    left = copies_left(division)
    if not left.any():
        return None
    first, count = int(np.argmax(left > 0)), int(left.sum())
    noun = ("copy", "copies") if Copies in division.problem.limits else ("item", "items")
    noun = ("piece", "pieces") if Units in division.problem.limits else noun
    message = f"{counted(count, *noun)} left over, starting with {division.items.spoken(first)}"
    return Witness("complete", message, item=division.items[first], amount=count)


def leaves_chores(division: Division) -> bool:
    """Whether an item that someone minds is left over, though no limit stands in the way."""
    problem = division.problem
    if not problem.has_chores() or problem.limits_beyond((Conflicts, Shares, Units)):
        return False
    left = np.flatnonzero(copies_left(division)).astype(np.int32)
    return any((problem.core.gather(i, left) < 0).any() for i in range(problem.agents.count))
