"""Who could step in for a holder of each item."""

import operator

import numpy as np

from fairpar.errors import require_not_negative
from fairpar.methods.order import checked_seed
from fairpar.methods.ties import drawn_order
from fairpar.model.allocation import AllocationLike, as_allocation, holdings_of
from fairpar.model.holdings import Holdings
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.limits import Apart, Clashes, Conflicts, Groups, Rules, Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import entries_of_rows
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Array

_PAIRS_AT_ONCE = 2_000_000
_BARRED = np.iinfo(np.int64).min


def _barred_pairs(problem: Problem, holdings: Holdings) -> IndexPairs:
    held = IndexPairs(*holdings.pairs())
    barred = held + problem.pairs_of(Conflicts)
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


def _best_of(values: Array, agents: Array, k: int) -> list[list[int]]:
    """For each row of values, the k agents with the greatest; of those that tie, the first."""
    best: list[list[int]] = [[] for _ in values]
    rows = np.arange(len(values))
    for _ in range(min(k, len(agents))):
        columns = values.argmax(axis=1)
        for row in np.flatnonzero(values[rows, columns] > _BARRED).tolist():
            best[row].append(int(agents[columns[row]]))
        values[rows, columns] = _BARRED
    return best


def alternates(
    instance: InstanceLike, allocation: AllocationLike, k: int, *, seed: int | None = None
) -> dict[Name, list[Name]]:
    """For each item, up to ``k`` agents who could step in for one of its holders.

    They have no conflict with it, do not hold it, and could add it within their clashes and groups.
    Those with room come first, and then the higher values, and the lighter loads. Members of teams
    are left out, and so are agents whose capacity is 0. Ties go by the order of the rows; or with a
    ``seed``, by lot.

    >>> inst = fp.Instance([[5, 1], [4, 3], [2, 0]], capacity=1)
    >>> fp.alternates(inst, [0, 1], 2)
    {0: [2, 1], 1: [2, 0]}
    """
    require_not_negative("k", k)
    problem, k = problem_of(instance), operator.index(k)
    problem.refuse("alternates", Rules, Apart)
    holdings = holdings_of(as_allocation(problem, allocation))
    (n, m), teams = problem.values.shape, problem.limit(Together)
    may_step_in = (problem.capacity() > 0) & (teams.sizes == 1 if teams else True)
    order = np.arange(n) if seed is None else drawn_order(problem.agents, checked_seed(seed))
    by_load = order[np.argsort(holdings.sizes[order], kind="stable")]
    by_load = by_load[may_step_in[by_load]]
    has_room = (holdings.sizes < problem.capacity())[by_load]
    barred, width = _barred_pairs(problem, holdings), max(1, _PAIRS_AT_ONCE // n)
    found: list[list[int]] = []
    for first in range(0, m, width):
        items = np.arange(first, min(m, first + width), dtype=np.int32)
        values = np.array([problem.core.gather(i, items) for i in range(n)]).T
        here = barred[(barred.items >= first) & (barred.items <= items[-1])]
        values[here.items - first, here.agents] = _BARRED
        free, full = (_best_of(values[:, x], x, k) for x in (by_load[has_room], by_load[~has_room]))
        found += [(some + more)[:k] for some, more in zip(free, full, strict=True)]
    return dict(zip(problem.items.all, map(problem.agents.take, found), strict=True))
