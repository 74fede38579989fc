"""Who could step in for a holder of each item."""

import operator
from collections.abc import Callable

import numpy as np

from fairpar.errors import require_not_negative
from fairpar.methods.order import checked_seed
from fairpar.methods.ties import drawn_order
from fairpar.model.allocation import AllocationLike, as_allocation, holdings_of
from fairpar.model.holdings import Holdings
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.limits import Apart, Clashes, Groups, Rules, Together
from fairpar.model.limits.moves import Moves
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.units import refuse_units
from fairpar.model.matrix import entries_of_rows
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Array

_PAIRS_AT_ONCE = 2_000_000
_BARRED = np.iinfo(np.int64).min


def _barred_pairs(problem: Problem, holdings: Holdings) -> IndexPairs:
    held = IndexPairs(*holdings.pairs())
    barred = held + problem.barred_pairs()
    if clashes := problem.limit(Clashes):
        place, others = entries_of_rows(clashes.data, held.items)
        barred += IndexPairs(held.agents[place], others)
    if groups := problem.limit(Groups):
        place, numbers = entries_of_rows(groups.data["by_item"], held.items)
        closed = np.flatnonzero(groups.data["at_most"] == 0)
        (agents, numbers), counts = np.unique(
            [held.agents[place], numbers], axis=1, return_counts=True
        )
        is_full = counts >= groups.data["at_most"][numbers]
        agents = np.append(agents[is_full], np.repeat(np.arange(problem.agents.count), len(closed)))
        numbers = np.append(numbers[is_full], np.tile(closed, problem.agents.count))
        place, members = entries_of_rows(groups.data["members"], numbers)
        barred += IndexPairs(agents[place], members)
    return barred


def _keeping_rules(problem: Problem, holdings: Holdings) -> Callable[[int, int], bool]:
    """Whether an agent could take an item, in place of some holder or beside them. What that holder
    then lacks is not counted."""
    families = [
        x
        for kind in (Rules, Apart)
        if kind in problem.limits
        for x in problem.limits[kind].side_constraints()
    ]
    if not families:
        return lambda agent, item: True
    moves, (holders, held) = Moves(families, holdings), holdings.pairs()
    is_of_one_agent = [sums.agents.are_alone for sums in families]

    def fits(agent: int, item: int) -> bool:
        leaving = holders[held.searchsorted(item) : held.searchsorted(item, "right")].tolist()
        swaps = [[(agent, item, 1), (holder, item, -1)] for holder in leaving]
        return any(
            all(is_of_one_agent[x.family] and not x.is_over for x in moves.obstacles(move))
            for move in swaps or [[(agent, item, 1)]]
        )

    return fits


def _best_of(
    values: Array, items: Array, agents: Array, k: int, fits: Callable[[int, int], bool]
) -> list[list[int]]:
    """For each item's values, the k agents that fit with the greatest; among ties, the first."""
    best: list[list[int]] = [[] for _ in values]
    rows: Array = np.arange(len(values) if k and len(agents) else 0)
    while len(rows):
        columns = (values if len(rows) == len(values) else values[rows]).argmax(axis=1)
        is_open = values[rows, columns] > _BARRED
        values[rows, columns] = _BARRED
        for row, agent in zip(
            rows[is_open].tolist(), agents[columns[is_open]].tolist(), strict=True
        ):
            if fits(agent, int(items[row])):
                best[row].append(agent)
        rows = np.array([row for row in rows[is_open].tolist() if len(best[row]) < k], int)
    return best


def alternates(
    instance: InstanceLike, allocation: AllocationLike, k: int, *, seed: int | None = None
) -> dict[Name, list[Name]]:
    """For each item, up to ``k`` agents who could step in for one of its holders.

    They have no conflict with it, do not hold it, and could add it within their clashes and groups.
    The rules would hold with them in place of some holder.
    Those with room come first, and then the higher values, and the lighter loads. Members of teams
    are left out, and so are agents whose capacity is 0. Ties go by the order of the rows; or with a
    ``seed``, by lot.

    >>> inst = fp.Instance([[5, 1], [4, 3], [2, 0]], capacity=1)
    >>> fp.alternates(inst, [0, 1], 2)
    {0: [2, 1], 1: [2, 0]}
    """
    require_not_negative("k", k)
    problem, k = problem_of(instance), operator.index(k)
    refuse_units(problem.limits, "alternates")
    holdings = holdings_of(as_allocation(problem, allocation))
    (n, m), teams = problem.values.shape, problem.limit(Together)
    may_step_in = (problem.capacity() > 0) & (teams.sizes == 1 if teams else True)
    order = np.arange(n) if seed is None else drawn_order(problem.agents, checked_seed(seed))
    by_load = order[np.argsort(holdings.sizes[order], kind="stable")]
    by_load = by_load[may_step_in[by_load]]
    has_room = (holdings.sizes < problem.capacity())[by_load]
    barred, width = _barred_pairs(problem, holdings), max(1, _PAIRS_AT_ONCE // n)
    found, fits = list[list[int]](), _keeping_rules(problem, holdings)
    for first in range(0, m, width):
        items = np.arange(first, min(m, first + width), dtype=np.int32)
        values = np.array([problem.core.gather(i, items) for i in range(n)]).T
        here = barred[(barred.items >= first) & (barred.items <= items[-1])]
        values[here.items - first, here.agents] = _BARRED
        free, full = (
            _best_of(values[:, x], items, x, k, fits)
            for x in (by_load[has_room], by_load[~has_room])
        )
        found += [(some + more)[:k] for some, more in zip(free, full, strict=True)]
    return dict(zip(problem.items.all, map(problem.agents.take, found), strict=True))
