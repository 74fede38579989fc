"""Why round robin has no fast parallel form: the reduction of Garg and Psomas, section 5.

Finding the lexicographically first maximal matching is CC-complete, even at degree 3. The first
round of round robin finds it on a restricted additive instance. Later rounds do not: an agent may
then take a second item, which the paper's proof overlooks.

A graph is a list of edges (x, y), with the vertices of each side numbered from 0.
"""

import operator
from collections.abc import Iterable, Sequence

import numpy as np

from fairpar import _core
from fairpar.errors import require_not_negative
from fairpar.methods.order import listed_order
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.instance import Instance, InstanceLike
from fairpar.model.matrix import from_entries
from fairpar.model.names import Name
from fairpar.optimum.budget import UNLIMITED

__all__ = ["fixed_order_round_robin", "lexicographically_first_matching", "matching_to_instance"]


def _sorted_edges(edges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    pairs = sorted({(operator.index(x), operator.index(y)) for x, y in edges})
    for edge in pairs:
        if min(edge) < 0:
            raise ValueError(f"the edge {edge} has a negative vertex")
    return pairs


def lexicographically_first_matching(edges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Match each x, in rising order, with its lowest neighbour that is still free.

    >>> fp.hardness.lexicographically_first_matching([(0, 0), (0, 1), (1, 0), (2, 1)])
    [(0, 0), (2, 1)]
    """
    matching: list[tuple[int, int]] = []
    taken = set()
    for x, y in _sorted_edges(edges):
        if y not in taken and not (matching and matching[-1][0] == x):
            matching.append((x, y))
            taken.add(y)
    return matching


def matching_to_instance(
    edges: Iterable[tuple[int, int]], n_left: int | None = None, n_right: int | None = None
) -> Instance:
    """An agent for each x and an item for each y, worth ``n_right - y`` along the edges.

    The sides are by default just large enough for the edges.

    >>> fp.hardness.matching_to_instance([(0, 0), (0, 1), (1, 0)]).to_numpy().tolist()
    [[2, 1], [2, 0]]
    """
    left, right = np.array(_sorted_edges(edges), dtype=np.int64).reshape(-1, 2).T
    needed = int(left.max(initial=0)) + 1, int(right.max(initial=-1)) + 1
    shape = needed[0] if n_left is None else n_left, needed[1] if n_right is None else n_right
    if shape[0] < needed[0] or shape[1] < needed[1]:
        raise ValueError(f"the edges need sides of at least {needed}, not {shape}")
    return Instance(from_entries(left, right, shape[1] - right, shape))


def fixed_order_round_robin(
    instance: InstanceLike,
    agent: Name,
    item: Name,
    *,
    order: Sequence[Name] | None = None,
    rounds: int | None = None,
) -> bool:
    """Whether ``agent`` picks ``item`` in round robin, within ``rounds`` rounds if that is given.

    With ``rounds=1`` on the instance of a graph, this says whether the edge is in its matching.

    >>> inst = fp.hardness.matching_to_instance([(0, 0), (0, 1)], n_left=2)
    >>> [fp.hardness.fixed_order_round_robin(inst, 0, 1, rounds=r) for r in (1, None)]
    [False, True]
    """
    problem = METHOD_TABLE["round_robin"].accept(instance)
    i, j = problem.agents.index(agent), problem.items.index(item)
    if rounds is not None:
        require_not_negative("rounds", rounds)
    limit = UNLIMITED if rounds is None else min(rounds, UNLIMITED)
    turns = None if order is None else listed_order(problem.agents, order)
    return bool(_core.round_robin(problem.core, turns, limit, False)[j] == i)
