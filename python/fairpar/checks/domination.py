"""Pareto optimality among whole allocations, with one that dominates as the witness."""

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.undecided import Undecided
from fairpar.messages.phrases import listing
from fairpar.model.allocation import make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

MOST_WORK = 1_000_000_000  # a few seconds


def domination_witness(division: Division, utilities: Array) -> Witness | None:
    found = _core.find_domination(division.core, MOST_WORK)
    owner = found.better
    if owner is None:
        if found.is_settled:
            return None
        raise Undecided("no allocation that dominates it was found, but the search ran out")
    agents, items = division.agents, division.items
    better = Holdings(agents, items, owner)
    gains = _core.verify(_core.Division(division.problem.core, owner, None)).own - utilities
    winner = int(np.argmax(gains))
    moves = [
        f"{items.spoken(j)} went to {agents.spoken(owner[j]) if owner[j] >= 0 else 'nobody'}"
        for j in np.flatnonzero(owner != division.holdings.holders)
    ]
    message = (
        f"{agents.spoken(winner)} would gain {division.show(gains[winner])}, and nobody lose,"
        f" if {listing(moves, 6)}"
    )
    amount = division.scale.number(gains[winner])
    return Witness("po", message, agents[winner], amount=amount, allocation=make_allocation(better))
