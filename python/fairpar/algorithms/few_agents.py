"""Methods for two agents, three agents, and agents with identical values."""

from collections.abc import Sequence
from typing import Literal

from fairpar import _core
from fairpar.algorithms.common import fitting, result, turn_order
from fairpar.allocation import Allocation
from fairpar.errors import require_choice
from fairpar.instance import InstanceLike
from fairpar.names import Name

# In the order of the bits of Branch in cpp/fair/three_agents.hpp.
BRANCHES = (
    "split_worthless",
    "split_reversed",
    "split_in_order",
    "split_by_cut",
    "different_favourites",
    "third_takes_trimmed",
    "second_takes_trimmed",
    "three_large_items",
)


def cut_and_choose(instance: InstanceLike, *, complete: bool = True) -> Allocation:
    """The first agent cuts the row of items in two, and the second chooses. EF1.

    The bundles are contiguous, so an item that nobody values stays with its neighbours.
    ``stats["queries"]`` counts the value queries, of which there are O(log m).

    >>> fp.cut_and_choose([[1, 1, 1, 1], [9, 0, 0, 1]]).bundles
    {0: [2, 3], 1: [0, 1]}
    """
    inst = fitting(instance, "cut_and_choose", agents=2, conflicts=False)
    owner, queries = _core.cut_and_choose(inst._matrix, complete)
    return result(inst, "cut_and_choose", owner, {"ef1"}, queries=queries)


def adjusted_winner(
    instance: InstanceLike, *, search: Literal["select", "sort"] = "select", complete: bool = True
) -> Allocation:
    """Split the items between two agents in the order of their value ratios. EF1 and fPO.

    Args:
        search: ``"sort"`` is the paper's bitonic sort and bisection. ``"select"`` finds the same
            allocation in linear work.

    >>> fp.adjusted_winner([[6, 1, 4, 4], [1, 6, 3, 5]]).bundles
    {0: [0], 1: [1, 2, 3]}
    """
    require_choice("search", search, ("select", "sort"))
    inst = fitting(instance, "adjusted_winner", agents=2)
    owner = _core.adjusted_winner(inst._matrix, search == "sort", complete)
    return result(inst, "adjusted_winner", owner, {"ef1", "fpo"})


def three_agents(instance: InstanceLike, *, complete: bool = True) -> Allocation:
    """EF1 for three agents with any values, in O(log m) value queries.

    ``stats["queries"]`` counts them, and ``stats["branches"]`` names the cases that arose.

    >>> fp.three_agents([[1, 1, 1], [5, 0, 0], [0, 0, 5]]).bundles
    {0: [1], 1: [0], 2: [2]}
    """
    inst = fitting(instance, "three_agents", agents=3, conflicts=False)
    owner, queries, taken = _core.three_agents(inst._matrix, complete)
    branches = [name for bit, name in enumerate(BRANCHES) if taken >> bit & 1]
    return result(inst, "three_agents", owner, {"ef1"}, queries=queries, branches=branches)


def identical(
    instance: InstanceLike, *, order: Sequence[Name] | None = None, complete: bool = True
) -> Allocation:
    """The result of `round_robin` for agents with identical values, in one sort. EF1.

    >>> fp.identical([[1, 5, 3], [1, 5, 3]]).bundles
    {0: [0, 1], 1: [2]}
    """
    inst = fitting(instance, "identical", conflicts=False)
    agent, item = _core.first_disagreement(inst._matrix)
    if agent >= 0:
        raise ValueError(
            f"identical needs all agents to have the same values, but {inst._agents.quoted(0)} and"
            f" {inst._agents.quoted(agent)} differ on {inst._items.quoted(item)}; use round_robin"
        )
    owner = _core.identical(inst._matrix, turn_order(inst, order), complete)
    return result(inst, "identical", owner, {"ef1"})
