"""EF1 and fPO for any agents, by prices."""

from typing import Any

from fairpar import _core
from fairpar.errors import SearchFailed, require_not_negative
from fairpar.messages.message import say
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.problem import Problem
from fairpar.optimum.budget import UNLIMITED
from fairpar.progress import Progress, reports_progress


def default_steps(n_agents: int, n_items: int) -> int:
    return 100_000 + 100 * (n_agents + n_items)


def run_market(
    problem: Problem,
    steps: int,
    work: int,
    progress: Progress | None,
    complete: bool,
    improve: bool = False,
) -> Allocation:
    """With ``improve``, moves that keep EF1 and fPO then raise the Nash welfare."""
    method = METHOD_TABLE["market"]
    found = _core.market(problem.core, steps, work, progress, improve, complete)
    if found.status is _core.MarketStatus.OUT_OF_BUDGET:
        raise SearchFailed(say("market-out-of-steps", count=found.steps, hint=method.hint(problem)))
    if found.status is _core.MarketStatus.TOO_CLOSE:
        raise SearchFailed(say("market-too-fine", hint=method.hint(problem)))
    stats: dict[str, Any] = {"steps": found.steps}
    prices = found.prices
    if prices is None:
        stats["note"] = (
            "the prices span too wide a range for floats, so there are none;"
            " the report's fpo_weights prove fPO exactly"
        )
    return method.result(problem, found.owner, stats, prices=prices)


@reports_progress
@piece_by_piece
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
    problem = METHOD_TABLE["market"].accept(instance)
    if max_steps is None:
        max_steps = default_steps(problem.agents.count, problem.items.count)
    require_not_negative("max_steps", max_steps)
    return run_market(problem, min(max_steps, UNLIMITED), UNLIMITED, progress, complete)
