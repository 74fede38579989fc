"""Quotas as the sets of one assignment network, where they form two laminar families."""

from typing import TypeAlias

import numpy as np

from fairpar.model.limits import Apart, Clashes, Groups, MinIfOpen, Rules, Together
from fairpar.model.limits.counts import NO_LIMIT
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import row_indices
from fairpar.model.problem import Problem
from fairpar.model.rules.attributes import AGENT, ITEM
from fairpar.model.rules.tally import Tally

Family: TypeAlias = list[tuple[list[int], int, int]]  # each set's members, least and most
_OF_SIDE, _WITHIN_OTHER = {AGENT: 0, ITEM: 1}, {ITEM: 2, AGENT: 3}  # as in set_families.hpp


def _members(tally: Tally, side: str) -> list[list[int]]:
    """Of each of that side's groups."""
    (starts, groups), labels = tally.groupings[side]
    first, members = IndexPairs(groups, row_indices(starts)).to_rows(len(labels), len(starts) - 1)
    return [members[first[k] : first[k + 1]].tolist() for k in range(len(labels))]


def _as_family(tally: Tally, counts: dict[str, int]) -> tuple[int, Family] | None:
    """The number of the family that it belongs to, and its sets; or None, if it fits none.

    One side's groups are the sets. The other's must be all of that side: together, or one by one.
    """
    if tally.summed or tally.distinct or tally.quota.or_none:
        return None
    members = {side: _members(tally, side) for side in counts}
    least, most = np.broadcast_arrays(tally.at_least, tally.at_most.clip(max=NO_LIMIT))
    for is_together in True, False:
        for side, other, bounds in (AGENT, ITEM, (least, most)), (ITEM, AGENT, (least.T, most.T)):
            everyone = list(range(counts[other]))
            groups = [everyone] if is_together else [[k] for k in everyone]
            if sorted(members[other]) != groups or any((x != x[:, :1]).any() for x in bounds):
                continue
            lows, highs = (np.broadcast_to(x[:, 0], len(members[side])).tolist() for x in bounds)
            number = (_OF_SIDE if is_together else _WITHIN_OTHER)[side]
            return number, list(zip(members[side], lows, highs, strict=True))
    return None


def families_for(problem: Problem) -> list[Family] | None:
    """The four families, with the larger sets first; or None, if some limit is of no such form.

    Whether the sets of a family overlap is left for the kernel to tell.
    """
    if problem.limits.keys() & {Clashes, Groups, MinIfOpen, Together} or not problem.n_pairs:
        return None
    rules, apart = problem.limit(Rules), problem.limit(Apart)
    counts = {AGENT: problem.agents.count, ITEM: problem.items.count}
    families: list[Family] = [[], [], [], []]
    for tally in [*(rules.tallies if rules else ()), *([apart.tally] if apart else ())]:
        if not tally.n_groups:
            continue
        if (found := _as_family(tally, counts)) is None:
            return None
        families[found[0]] += found[1]
    if any(least > min(most, NO_LIMIT - 1) for family in families for _, least, most in family):
        return None
    return [sorted(family, key=lambda x: -len(x[0])) for family in families]
