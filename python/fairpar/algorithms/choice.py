"""The table of methods, and the choice among them."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

from fairpar import _core
from fairpar.algorithms.common import UNLIMITED
from fairpar.algorithms.few_agents import adjusted_winner, cut_and_choose, identical, three_agents
from fairpar.algorithms.general import iterated_matching, max_welfare, round_robin
from fairpar.algorithms.market import market, search
from fairpar.algorithms.picking import picking
from fairpar.algorithms.restricted import by_inherent_values, restricted, restricted_matching
from fairpar.allocation import Allocation
from fairpar.errors import SearchFailed, require_choice
from fairpar.instance import Instance, InstanceLike, as_instance

METHODS: Mapping[str, Callable[..., Allocation]] = MappingProxyType(
    {
        "round_robin": round_robin,
        "cut_and_choose": cut_and_choose,
        "adjusted_winner": adjusted_winner,
        "three_agents": three_agents,
        "identical": identical,
        "restricted": restricted,
        "restricted_matching": restricted_matching,
        "max_welfare": max_welfare,
        "iterated_matching": iterated_matching,
        "market": market,
        "picking": picking,
    }
)

# What `auto` lets the market take on: stored values, and then entries visited in its search.
# Each is a few seconds of work. They are counts, so the choice never depends on a clock.
MARKET_ENTRIES = 25_000_000
MARKET_WORK = 300_000_000


def _automatic(inst: Instance, complete: bool = True, **options: Any) -> Allocation:
    if inst._has_counts:
        return picking(inst, complete=complete, **options)
    for option in options.keys() - {"prefer"}:  # without counts, filling never conflicts with EF1
        raise TypeError(f"the option {option!r} needs a method: auto does not take it")
    inherent, offender = _core.inherent_values(inst._matrix)
    if offender < 0:
        return by_inherent_values(inst, inherent, complete)
    if inst.n_agents == 2:
        return adjusted_winner(inst, complete=complete)
    reason = f"there are over {MARKET_ENTRIES:,} values"
    if inst._table.data.size <= MARKET_ENTRIES:
        try:
            return search(inst, UNLIMITED, MARKET_WORK, None, complete)
        except SearchFailed:
            reason = "a short run of market gave no checked result"
    allocation = round_robin(inst, complete=complete)
    allocation.stats["note"] = (
        f"auto fell back to round_robin, as {reason}; for fPO too, ask for market"
    )
    return allocation


def allocate(instance: InstanceLike, method: str = "auto", **options: Any) -> Allocation:
    """Divide the items by one of `METHODS`, which takes the ``options``.

    ``"auto"`` takes the strongest guarantee that it can deliver quickly, judging by the instance
    alone. The result's ``method`` and ``guarantees`` say what it did.

    >>> alloc = fp.allocate({"Ann": {"car": 9, "boat": 6}, "Bo": {"car": 5, "boat": 5}})
    >>> alloc.bundles, alloc.method
    ({'Ann': ['car'], 'Bo': ['boat']}, 'adjusted_winner')
    """
    if method in METHODS:
        return METHODS[method](instance, **options)
    require_choice("method", method, ["auto", *METHODS])
    return _automatic(as_instance(instance), **options)
