"""Methods for restricted additive values: each item is worth one fixed amount, or nothing."""

import math
from fractions import Fraction
from typing import Literal

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.table import METHOD_TABLE, Method
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, show, to_fraction
from fairpar.primitives import solver_for
from fairpar.progress import Progress, reports_progress

_LEAST_UNPRINTABLE = 10**4300  # Python refuses to print so long an integer, or to save it as JSON


def _inherent_values(method: Method, problem: Problem) -> Array:
    found = _core.inherent_values(problem.core)
    item = found.offender
    if item is None:
        return found.of_item
    first_with: dict[int, int] = {}
    for agent in range(problem.agents.count):
        if (value := problem.value(agent, item)) and len(first_with) < 2:
            first_with.setdefault(value, agent)
    worth = " and ".join(
        f"{show(problem.values.scale.number(value))} to {problem.agents.quoted(agent)}"
        for value, agent in first_with.items()
    )
    raise method.refusal(
        problem,
        say("not-restricted", what=problem.items.quoted(item), worth=worth),
    )


def by_inherent_values(
    problem: Problem, inherent: Array, complete: bool, serve_most: bool = False
) -> Allocation:
    """With ``serve_most``, no agent is left with nothing that need not be."""
    owner = _core.restricted(problem.core, inherent, serve_most, complete)
    return METHOD_TABLE["restricted"].result(problem, owner)


@reports_progress
@piece_by_piece
def restricted(
    instance: InstanceLike, *, complete: bool = True, progress: Progress | None = None
) -> Allocation:
    """By falling value, give each item to the poorest agent that values it.

    EFX over valued goods, EF1 and fPO, for restricted additive values of any size.

    >>> fp.restricted([[8, 5, 0, 2], [8, 5, 3, 2]]).bundles
    {0: [0, 3], 1: [1, 2]}
    """
    method = METHOD_TABLE["restricted"]
    problem = method.accept(instance)
    return by_inherent_values(problem, _inherent_values(method, problem), complete)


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


def _weight(slot_sums: list[int], n_items: int) -> dict[str, int]:
    """The entry for the stats. A slot costs ``n_items`` times as much in each better bucket."""
    weight = 0
    for slots in slot_sums:
        weight = weight * n_items + slots
        if weight >= _LEAST_UNPRINTABLE:
            return {}
    return {"weight": weight}


@reports_progress
@piece_by_piece
def restricted_matching(
    instance: InstanceLike,
    *,
    solver: Literal["exact", "mvv"] = "exact",
    alpha: float | None = None,
    seed: int = 0,
    algorithm: Literal["auto", "powers"] = "auto",
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """The paper's Algorithm 1: one minimum-weight matching of items to slots. EF1 and fPO.

    It takes up to some thousands of items; `restricted` has no such limit. ``stats`` has the
    numbers of ``buckets`` and ``slots``, and the matching's ``weight`` (a cost: minus the paper's),
    unless that has thousands of digits.

    Args:
        solver: ``"exact"``, for any number of distinct values; or ``"mvv"`` for the paper's
            parallel matching, which takes only a few.
        alpha: Between 0 and 1. Values within this factor share a bucket, and the result is then
            α-EF1 (see `Report.ef1_alpha`) in place of EF1. It is still fPO.
        seed: For the random choices of ``"mvv"``.
        algorithm: ``"powers"`` gives ``"mvv"`` the paper's depth, for more work.

    >>> fp.restricted_matching([[1, 1, 0], [1, 0, 0]], solver="mvv", complete=False).bundles
    {0: [1], 1: [0]}
    """
    mvv_seed, chosen = solver_for(solver, seed, algorithm)
    if alpha is not None and not 0 < alpha < 1:
        raise InputError(say("alpha-range", alpha=alpha))
    method = METHOD_TABLE["restricted_matching"]
    problem = method.accept(instance)
    factor = Fraction(1) if alpha is None else max(to_fraction(alpha), Fraction(float(alpha)))
    buckets = _buckets(_inherent_values(method, problem), factor)
    found = _core.restricted_matching(problem.core, buckets, mvv_seed, chosen, complete)
    stats = {
        **_weight(found.slot_sums, int(np.count_nonzero(buckets >= 0))),
        "buckets": len(found.slot_sums),
        "slots": found.slots,
    }
    if alpha is None:
        return method.result(problem, found.owner, stats)
    with_alpha = {"alpha": float(alpha), **stats}
    return method.result(problem, found.owner, with_alpha, guarantees=method.guarantees - {"ef1"})
