"""Pareto optimality among whole allocations, with one that dominates as the witness."""

from collections import Counter

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.undecided import Undecided
from fairpar.messages.phrases import listing, times
from fairpar.model.allocation import make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

MOST_WORK = 1_000_000_000  # a few seconds


def _moves(before: Holdings, after: Holdings) -> list[str]:
    """By item. One that no agent gains went to nobody."""

    def pieces_by_pair(holdings: Holdings) -> Counter[tuple[int, int]]:
        agents, items = holdings.each_piece()
        return Counter(zip(items.tolist(), agents.tolist(), strict=True))

    gains = pieces_by_pair(after) - pieces_by_pair(before)
    dropped = before.copies_placed() - after.copies_placed()
    gains.update({(j, -1): int(dropped[j]) for j in np.flatnonzero(dropped > 0).tolist()})
    moves = []
    for (j, i), count in sorted(gains.items()):
        what = after.items.spoken(j) if count == 1 else times(count, after.items.spoken(j))
        moves.append(f"{what} went to {after.agents.spoken(i) if i >= 0 else 'nobody'}")
    return moves


def domination_witness(division: Division, utilities: Array) -> Witness | None:
    searched = division.in_pieces
    found = _core.find_domination(searched.core, MOST_WORK)
    if (owner := found.better) is None:
        if found.is_settled:
            return None
        raise Undecided("no allocation that dominates it was found, but the search ran out")
    agents, better = division.agents, Holdings(searched.agents, searched.items, owner)
    if searched is not division:
        better = division.pieces.counted(better)
    gains = _core.verify(_core.Division(searched.problem.core, owner, None)).own - utilities
    winner = int(np.argmax(gains))
    message = (
        f"{agents.spoken(winner)} would gain {division.show(gains[winner])}, and nobody lose,"
        f" if {listing(_moves(division.holdings, better), 6)}"
    )
    amount = division.scale.number(gains[winner])
    return Witness("po", message, agents[winner], amount=amount, allocation=make_allocation(better))
