"""Methods for restricted additive values: each item is worth one fixed amount, or nothing."""

import math
from fractions import Fraction
from typing import Literal

import numpy as np

from fairpar import _core
from fairpar.algorithms.common import fitting, result
from fairpar.allocation import Allocation
from fairpar.instance import Instance, InstanceLike
from fairpar.primitives import mvv_seed
from fairpar.scale import Array, show, to_fraction


def _inherent_values(inst: Instance, method: str) -> Array:
    inherent, item = _core.inherent_values(inst._matrix)
    if item < 0:
        return inherent
    first_with: dict[int, int] = {}
    for agent in range(inst.n_agents):
        if (value := inst._value(agent, item)) and len(first_with) < 2:
            first_with.setdefault(value, agent)
    worth = " and ".join(
        f"{show(inst._scale.number(value))} to {inst._agents.quoted(agent)}"
        for value, agent in first_with.items()
    )
    raise ValueError(
        f"{method} needs each item to have one positive value, but {inst._items.quoted(item)} is"
        f" worth {worth}; use market or round_robin"
    )


def by_inherent_values(inst: Instance, inherent: Array, complete: bool) -> Allocation:
    owner = _core.restricted(inst._matrix, inherent, complete)
    return result(inst, "restricted", owner, {"efx_positive", "ef1", "fpo"})


def restricted(instance: InstanceLike, *, complete: bool = True) -> Allocation:
    """By falling value, give each item to the poorest agent that values it.

    EFX over valued goods, EF1 and fPO, for restricted additive values of any size.

    >>> fp.restricted([[8, 5, 0, 2], [8, 5, 3, 2]]).bundles
    {0: [0, 3], 1: [1, 2]}
    """
    inst = fitting(instance, "restricted")
    return by_inherent_values(inst, _inherent_values(inst, "restricted"), complete)


def _buckets(inherent: Array, alpha: Fraction) -> Array:
    """Each item's bucket, from 0 for the best: a bucket reaches down to alpha times its top."""
    rising = np.unique(inherent[inherent > 0])
    floors = []
    end = len(rising)
    while end > 0:
        end = int(np.searchsorted(rising, math.ceil(alpha * int(rising[end - 1]))))
        floors.append(rising[end])
    buckets = len(floors) - np.searchsorted(floors[::-1], inherent, side="right")
    return np.where(inherent > 0, buckets, -1).astype(np.int32)


def restricted_matching(
    instance: InstanceLike,
    *,
    solver: Literal["exact", "mvv"] = "exact",
    alpha: float | None = None,
    seed: int = 0,
    complete: bool = True,
) -> Allocation:
    """The paper's Algorithm 1: one minimum-weight matching of items to slots. EF1 and fPO.

    It suits few distinct values; `restricted` has no such limit. ``stats`` has the matching's
    ``weight`` (a cost: minus the paper's), and the numbers of ``buckets`` and ``slots``.

    Args:
        solver: ``"exact"``, or ``"mvv"`` for the paper's parallel matching.
        alpha: Between 0 and 1. Values within this factor share a bucket, and the result is then
            α-EF1 (see `Report.ef1_alpha`) in place of EF1. It is still fPO.
        seed: For the random choices of ``"mvv"``.

    >>> fp.restricted_matching([[1, 1, 0], [1, 0, 0]], solver="mvv", complete=False).bundles
    {0: [1], 1: [0]}
    """
    chosen_seed = mvv_seed(solver, seed)
    if alpha is not None and not 0 < alpha < 1:
        raise ValueError(f"alpha must be between 0 and 1, not {alpha}")
    inst = fitting(instance, "restricted_matching")
    factor = Fraction(1) if alpha is None else max(to_fraction(alpha), Fraction(float(alpha)))
    buckets = _buckets(_inherent_values(inst, "restricted_matching"), factor)
    owner, weight, slots = _core.restricted_matching(inst._matrix, buckets, chosen_seed, complete)
    stats = {"weight": weight, "buckets": int(buckets.max(initial=-1)) + 1, "slots": slots}
    if alpha is None:
        return result(inst, "restricted_matching", owner, {"ef1", "fpo"}, **stats)
    return result(inst, "restricted_matching", owner, {"fpo"}, alpha=float(alpha), **stats)
