"""Methods for two agents, and for three."""

from typing import Literal

from fairpar import _core
from fairpar.errors import require_choice
from fairpar.methods import by_queries
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.oracle import Oracle
from fairpar.progress import Progress, reports_progress

BRANCHES = {branch: str(branch.name).lower() for branch in _core.Branch}


@reports_progress
@piece_by_piece
def cut_and_choose(
    instance: InstanceLike, *, complete: bool = True, progress: Progress | None = None
) -> Allocation:
    """The first agent cuts the row of items in two, and the second chooses. EF1.

    The bundles are contiguous, so an item that nobody values stays with its neighbours.
    ``stats["queries"]`` counts the value queries, of which there are O(log m). It takes an
    `Oracle` too.

    >>> fp.cut_and_choose([[1, 1, 1, 1], [9, 0, 0, 1]]).bundles
    {0: [2, 3], 1: [0, 1]}
    """
    if isinstance(instance, Oracle):
        return by_queries.cut_and_choose(instance, complete)
    method = METHOD_TABLE["cut_and_choose"]
    problem = method.accept(instance)
    found = _core.cut_and_choose(problem.core, complete)
    return method.result(problem, found.owner, {"queries": found.queries})


@reports_progress
@piece_by_piece
def adjusted_winner(
    instance: InstanceLike,
    *,
    search: Literal["select", "sort"] = "select",
    split: Literal["first", "balanced"] = "first",
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """Split the items between two agents in the order of their value ratios. EF1 and fPO.

    Args:
        search: ``"sort"`` is the paper's bitonic sort and bisection. ``"select"`` finds the same
            allocation in linear work.
        split: Several places to split may be EF1. ``"first"`` is the paper's, which favours the
            second agent. ``"balanced"`` takes an envy-free one if there is one, and the most even
            in each agent's own terms.

    >>> fp.adjusted_winner([[6, 1, 4, 4], [1, 6, 3, 5]]).bundles
    {0: [0], 1: [1, 2, 3]}
    >>> fp.adjusted_winner([[6, 1, 4, 4], [1, 6, 3, 5]], split="balanced").bundles
    {0: [0, 2], 1: [1, 3]}
    """
    require_choice("search", search, ("select", "sort"))
    require_choice("split", split, ("first", "balanced"))
    method = METHOD_TABLE["adjusted_winner"]
    problem = method.accept(instance)
    owner = _core.adjusted_winner(problem.core, search == "sort", split == "balanced", complete)
    return method.result(problem, owner)


@reports_progress
@piece_by_piece
def three_agents(
    instance: InstanceLike, *, complete: bool = True, progress: Progress | None = None
) -> Allocation:
    """EF1 for three agents with any values, in O(log m) value queries.

    ``stats["queries"]`` counts them, and ``stats["branches"]`` names the cases that arose.

    >>> fp.three_agents([[1, 1, 1], [5, 0, 0], [0, 0, 5]]).bundles
    {0: [1], 1: [0], 2: [2]}
    """
    method = METHOD_TABLE["three_agents"]
    problem = method.accept(instance)
    found = _core.three_agents(problem.core, complete)
    branches = [name for branch, name in BRANCHES.items() if branch in found.branches]
    return method.result(problem, found.owner, {"queries": found.queries, "branches": branches})
