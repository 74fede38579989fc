"""EF1 and fPO for any agents, by prices."""

import operator
from collections.abc import Callable
from typing import TypeAlias

from fairpar import _core
from fairpar.algorithms.common import UNLIMITED, fitting, result
from fairpar.allocation import Allocation
from fairpar.errors import SearchFailed
from fairpar.instance import Instance, InstanceLike
from fairpar.names import counted

Progress: TypeAlias = Callable[[int, float], object]

_CHECKED, _OUT_OF_BUDGET = 0, 1  # MarketResult::Status in cpp/fair/market.hpp
_WAY_OUT = "or use round_robin, which is EF1 alone"


def search(
    inst: Instance, steps: int, work: int, progress: Progress | None, complete: bool
) -> Allocation:
    status, owner, prices, taken = _core.market(inst._matrix, steps, work, progress, complete)
    if status == _OUT_OF_BUDGET:
        raise SearchFailed(
            f"market used up its budget after {counted(taken, 'step')}; raise max_steps, {_WAY_OUT}"
        )
    if status != _CHECKED:
        raise SearchFailed(
            "market's result failed the exact check, because some value ratios differ only beyond"
            f" 28 digits; round the values, {_WAY_OUT}"
        )
    allocation = result(inst, "market", owner, {"ef1", "fpo"}, steps=taken)
    allocation.prices = prices
    return allocation


def market(
    instance: InstanceLike,
    *,
    max_steps: int | None = None,
    progress: Progress | None = None,
    complete: bool = True,
) -> Allocation:
    """Move items and raise prices until the allocation is EF1, keeping it fPO throughout.

    Both properties are checked exactly before they are claimed. The result has ``prices``, at
    which each agent holds only items that give it the most value for money.

    Args:
        max_steps: The budget; by default 100,000 and 100 for each agent and each item.
        progress: Called now and then with the steps so far, and a figure that rises toward 1.

    Raises:
        SearchFailed: If the budget runs out. No weaker result is returned in its place.

    >>> alloc = fp.market([[9, 8, 1, 1], [9, 2, 2, 1], [9, 1, 1, 5]])
    >>> sorted(alloc.guarantees), alloc.bundles
    (['ef1', 'fpo'], {0: [1], 1: [0, 2], 2: [3]})
    """
    inst = fitting(instance, "market")
    if max_steps is None:
        max_steps = 100_000 + 100 * (inst.n_agents + inst.n_items)
    if operator.index(max_steps) < 0:
        raise ValueError(f"max_steps must not be negative, and is {max_steps}")
    return search(inst, min(max_steps, UNLIMITED), UNLIMITED, progress, complete)
