"""Evens out the loads among the ties of an integer program, one item at a time."""

import numpy as np

from fairpar.model.holdings import Holdings, from_pairs
from fairpar.model.limits import Forced
from fairpar.model.limits.moves import Moves
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum.objective import Objective
from fairpar.optimum.program import constraints_of

# The moves that are tried, and the values that are looked at for them: each a tenth of a second.
_MOST_TRIALS, _MOST_LOOKED_AT = 5_000, 5_000_000


def with_even_loads(problem: Problem, objective: Objective, holdings: Holdings) -> Holdings:
    """An item goes to an agent with two fewer, if that breaks no limit and changes no stage."""
    loads, held = holdings.sizes.copy(), IndexPairs(*(x.copy() for x in holdings.pairs()))
    if loads.max() - loads.min() < 2:
        return holdings
    moves, is_movable = (
        Moves(constraints_of(problem), holdings),
        ~held.among(problem.pairs_of(Forced)),
    )
    trials = looked_at = 0

    def gains(pairs: IndexPairs) -> Array:
        values = problem.values_of(pairs.agents, pairs.items)
        return np.array([stage.gains(pairs, values) for stage in objective.stages])

    def is_moved(place: int) -> bool:
        nonlocal trials, looked_at
        giver, item = int(held.agents[place]), int(held.items[place])
        lighter = np.setdiff1d(
            np.flatnonzero(loads < loads[giver] - 1), held.agents[held.items == item]
        )
        takers = IndexPairs(lighter, np.full(len(lighter), item))
        looked_at += len(held.items) + len(loads)
        ties = (gains(takers) == gains(held[place : place + 1])).all(axis=0) & problem.allows(
            takers
        )
        for taker in sorted(lighter[ties].tolist(), key=loads.__getitem__):
            trials += 1
            if not any(moves.obstacles(move := [(giver, item, -1), (taker, item, 1)])):
                moves.make(move)
                held.agents[place], loads[giver], loads[taker] = (
                    taker,
                    loads[giver] - 1,
                    loads[taker] + 1,
                )
                return True
        return False

    for place in np.argsort(-loads[held.agents], kind="stable").tolist():
        if trials > _MOST_TRIALS or looked_at > _MOST_LOOKED_AT:
            break
        if is_movable[place] and loads[held.agents[place]] > loads.min() + 1:
            is_moved(place)
    return from_pairs(problem.agents, problem.items, held.agents, held.items)
