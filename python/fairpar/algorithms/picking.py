"""Assignment under copies, capacities and conflicts."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from fairpar import _core
from fairpar.algorithms.common import turn_order
from fairpar.allocation import Allocation
from fairpar.checks.report import verify
from fairpar.errors import require_choice
from fairpar.instance import InstanceLike, as_instance
from fairpar.names import Name
from fairpar.tables import row_indices


def picking(
    instance: InstanceLike,
    *,
    order: Sequence[Name] | None = None,
    prefer: Literal["fill", "ef1"] = "fill",
    complete: bool = True,
) -> Allocation:
    """Pick in turn while keeping EF1, fill up by augmenting paths, then exchange for welfare.

    The result is feasible, and ``"ef1"`` is among its guarantees only if it was checked to hold.
    If not, ``stats["note"]`` says so.

    Args:
        order: The agents in picking order; by default, the order of the rows.
        prefer: What wins if the two conflict: ``"fill"`` places as many copies as the constraints
            allow, and ``"ef1"`` leaves some unplaced.
        complete: Whether to place the items that nobody values.

    >>> inst = fp.Instance([[5, 4, 1], [5, 2, 3], [1, 2, 3]], copies=2, capacity=2)
    >>> fp.picking(inst).bundles
    {0: [0, 1], 1: [0, 2], 2: [1, 2]}
    """
    require_choice("prefer", prefer, ("fill", "ef1"))
    inst = as_instance(instance)
    copies = np.minimum(inst.copies, inst.n_agents)
    if not complete:
        copies[_core.max_welfare(inst._matrix, False) < 0] = 0
    capacity = np.full(inst.n_agents, inst.n_items) if inst.capacity is None else inst.capacity
    starts, holders, (picked, filled, exchanges) = _core.picking(
        inst._matrix, copies, capacity, turn_order(inst, order), prefer == "ef1"
    )
    allocation = Allocation._of_pairs(inst._agents, inst._items, holders, row_indices(starts))
    allocation.method = "picking"
    allocation.stats = {"picked": picked, "filled": filled, "exchanges": exchanges}
    witness = verify(inst, allocation).witness("ef1")
    allocation.guarantees = frozenset({"feasible"} if witness else {"feasible", "ef1"})
    if witness:
        allocation.stats["note"] = (
            f"placing every copy broke EF1: {witness}. To keep EF1 and place fewer,"
            " use prefer='ef1' (--prefer ef1)"
        )
    return allocation
