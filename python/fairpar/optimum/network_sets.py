"""Side constraints as the sets of one assignment network, where they form two laminar families."""

from typing import TypeAlias

import numpy as np

from fairpar import _core
from fairpar.model.limits.counts import NO_LIMIT
from fairpar.model.limits.sums import PairSums
from fairpar.model.problem import Problem

_Sets: TypeAlias = list[tuple[list[int], int, int]]  # each one's members, least and most
_OF_AGENTS, _OF_ITEMS, _ITEMS_WITHIN_AGENT, _AGENTS_WITHIN_ITEM = range(4)  # see set_families.hpp


def _sets_of_agents(sums: PairSums) -> _Sets | None:
    """Those that bind. None, if their bounds differ by the group of items."""
    least, most = (np.atleast_2d(x).clip(max=NO_LIMIT) for x in (sums.at_least, sums.at_most))
    if (least != least[:, :1]).any() or (most != most[:, :1]).any():
        return None
    starts, members = sums.agents.members()
    lows, highs = (np.broadcast_to(x[:, 0], sums.shape[0]).tolist() for x in (least, most))
    sets = zip(np.split(members, starts[1:-1]), lows, highs, strict=True)
    return [(some.tolist(), low, high) for some, low, high in sets if low or high < NO_LIMIT]


def _as_sets(sums: PairSums) -> tuple[int, _Sets] | None:
    """With the number of their family; or None, if they fit none.

    One side's groups are the sets. The other's must be all of that side: together, or one by one.
    """
    swapped = sums.transposed()
    for family, own, other_fits in (
        (_OF_AGENTS, sums, sums.items.is_together),
        (_OF_ITEMS, swapped, sums.agents.is_together),
        (_AGENTS_WITHIN_ITEM, sums, sums.items.is_one_by_one),
        (_ITEMS_WITHIN_AGENT, swapped, sums.agents.is_one_by_one),
    ):
        if other_fits and (sets := _sets_of_agents(own)) is not None:
            return family, sets
    return None


def network_sets(problem: Problem) -> _core.SetFamilies | None:
    """For all its side constraints; or None, if they do not fit one network."""
    families: list[_Sets] = [[], [], [], []]
    for sums in problem.side_constraints():
        if 0 in sums.shape:
            continue
        if not sums.is_plain_count or (found := _as_sets(sums)) is None:
            return None
        families[found[0]] += found[1]
    for members, least, most in (x for family in families for x in family):
        if least > min(most, NO_LIMIT - 1) or (least and not members):
            return None
    return _core.laminar_families([sorted(x, key=lambda some: -len(some[0])) for x in families])
