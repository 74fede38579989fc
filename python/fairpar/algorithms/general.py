"""Methods for any number of agents with any values."""

from collections.abc import Sequence

from fairpar import _core
from fairpar.algorithms.common import UNLIMITED, fitting, result, turn_order
from fairpar.allocation import Allocation
from fairpar.instance import InstanceLike
from fairpar.names import Name


def round_robin(
    instance: InstanceLike, *, order: Sequence[Name] | None = None, complete: bool = True
) -> Allocation:
    """Agents take turns to pick their best remaining item. EF1.

    An agent passes once nothing left is worth anything to it.

    Args:
        order: The agents in picking order; by default, the order of the rows.
        complete: Whether to deal out the items that nobody values.

    >>> fp.round_robin([[5, 3, 1], [4, 1, 2]], order=[1, 0]).bundles
    {0: [1], 1: [0, 2]}
    """
    inst = fitting(instance, "round_robin")
    owner = _core.round_robin(inst._matrix, turn_order(inst, order), UNLIMITED, complete)
    return result(inst, "round_robin", owner, {"ef1"})


def max_welfare(instance: InstanceLike, *, complete: bool = True) -> Allocation:
    """Give each item to the agent that values it most. fPO and envy-freeable, but not fair.

    >>> fp.max_welfare([[5, 3, 1], [4, 1, 2]]).bundles
    {0: [0, 1], 1: [2]}
    """
    inst = fitting(instance, "max_welfare")
    owner = _core.max_welfare(inst._matrix, complete)
    return result(inst, "max_welfare", owner, {"fpo", "envy_freeable"})


def iterated_matching(instance: InstanceLike, *, complete: bool = True) -> Allocation:
    """Match agents to the remaining items for the most welfare, round after round.

    EF1, and envy-free with a payment to each agent of at most the largest value.

    >>> fp.iterated_matching([[5, 4, 1], [5, 1, 2]]).bundles
    {0: [1], 1: [0, 2]}
    """
    inst = fitting(instance, "iterated_matching", conflicts=False)
    owner = _core.iterated_matching(inst._matrix, complete)
    return result(inst, "iterated_matching", owner, {"ef1", "envy_freeable"})
