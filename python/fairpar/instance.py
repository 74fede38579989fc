"""A division problem: what each item is worth to each agent, and who may hold what."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from fairpar import _core, markup
from fairpar.errors import note
from fairpar.limits import Conflicts, Counts, IndexPairs, to_conflicts, to_counts
from fairpar.names import Name, Names, counted
from fairpar.scale import Array, Number, Scale
from fairpar.tables import MAX_SIDE, Rows, Table, refusal, row_indices, to_storage, to_table

InstanceLike: TypeAlias = Any  # an Instance, or anything that Instance takes


class Instance:
    """Additive values of agents (rows) for items (columns).

    Args:
        values: An array, nested lists, a dict of dicts (a missing item is worth 0), a pandas
            DataFrame or a SciPy sparse matrix. A C-contiguous bool, uint8, int32, int64, float32
            or float64 array is read in place, and must not change afterwards. Another Instance
            brings its names and limits, except those that are given here.
        agents: Names for the rows.
        items: Names for the columns.
        copies: How many copies each item has: one number, a sequence, or a dict in which a
            missing item has 1. An agent holds at most one copy of an item.
        capacity: The most items that each agent may hold, in the same forms. None is no limit.
        conflicts: (agent, item) pairs that must not be assigned, or a dict from agent to items.

    >>> inst = fp.Instance({"Ann": {"piano": 7.5, "desk": 2}, "Bo": {"desk": 4}})
    >>> inst.items, inst.unit
    (['piano', 'desk'], 0.1)
    >>> inst.to_numpy().tolist()
    [[7.5, 2.0], [0.0, 4.0]]
    """

    # Each is None where it does not constrain anything.
    _copies: Array | None = None
    _capacity: Array | None = None
    _conflicts: Rows | None = None

    def __init__(
        self,
        values: InstanceLike,
        agents: Sequence[Name] | None = None,
        items: Sequence[Name] | None = None,
        copies: Counts = 1,
        capacity: Counts = None,
        conflicts: Conflicts | IndexPairs = None,
    ) -> None:
        source = values if isinstance(values, Instance) else None
        table = to_table(source._table if source else values, agents, items)
        n, m = table.shape
        if n == 0:
            raise ValueError("an instance needs at least one agent")
        if max(n, m) > MAX_SIDE:
            raise ValueError(f"an instance has at most {MAX_SIDE:,} agents and as many items")
        self._agents = Names("agent", n, table.agents)
        self._items = Names("item", m, table.items)
        table.data, self._denominator, self._rounded = to_storage(table, self._agents, self._items)
        table.agents, table.items = self._agents.labels, self._items.labels
        self._table: Table = table
        if source:
            self._denominator, self._rounded = source._denominator, source._rounded
            self._copies, self._capacity = source._copies, source._capacity
            self._conflicts = source._conflicts

        if type(copies) is not int or copies != 1:
            counts = to_counts(copies, "copies", self._items, default=1)
            self._copies = counts if (counts != 1).any() else None
        if capacity is not None:
            counts = to_counts(capacity, "capacity", self._agents, default=m)
            self._capacity = counts if (counts < m).any() else None
        if conflicts is not None:
            self._conflicts = to_conflicts(conflicts, self._agents, self._items)

        distorted = self._attach()
        if distorted >= 0:
            note(
                f"the values of {self._agents.quoted(distorted)} are so small beside the largest"
                " that rounding changes them visibly; scale each agent's values to a like size"
            )

    def _attach(self) -> int:
        """Hand the values to the kernels. Returns the first agent that rounding distorts, or -1."""
        table = self._table
        matrix = _core.Matrix(table.data, *table.shape, table.stored)
        base, places, self._largest, bad, overflowing, distorted = matrix.grid()
        if bad >= 0:
            value = table.data.flat[bad]
            cause = f"{value} is negative" if value < 0 else f"{value} is not a finite number"
            raise refusal(table, bad, self._agents, self._items, cause)
        if overflowing >= 0:
            limit = "the largest float" if table.data.dtype.kind == "f" else "2^62"
            raise ValueError(
                f"the values of {self._agents.quoted(overflowing)} add up to {limit} or more,"
                " so totals could overflow; scale them down"
            )
        own_unit = self._denominator == 1
        self._scale = Scale.of(base, places) if own_unit else Scale(Fraction(1, self._denominator))
        self._matrix = matrix.with_conflicts(self._conflicts) if self._conflicts else matrix
        return distorted

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_matrix"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._table.data = np.require(self._table.data, requirements=["C", "A"])
        self._attach()

    @property
    def n_agents(self) -> int:
        return self._agents.count

    @property
    def n_items(self) -> int:
        return self._items.count

    @property
    def agents(self) -> list[Name]:
        """The agents' names, or their indices where they have none."""
        return self._agents.all

    @property
    def items(self) -> list[Name]:
        """The items' names, or their indices where they have none."""
        return self._items.all

    @property
    def unit(self) -> Number:
        """The amount of which every value and payment is a whole multiple."""
        return self._scale.number(1)

    @property
    def is_exact(self) -> bool:
        """Whether every value is held as given, with no rounding."""
        return not self._rounded and self._matrix.is_exact()

    @property
    def is_sparse(self) -> bool:
        return self._table.stored is not None

    @property
    def copies(self) -> Array:
        """The number of copies of each item."""
        return np.ones(self.n_items, np.int64) if self._copies is None else self._copies

    @property
    def capacity(self) -> Array | None:
        """The most items that each agent may hold, or None if no agent is limited."""
        return self._capacity

    @property
    def conflicts(self) -> list[tuple[Name, Name]]:
        """The (agent, item) pairs that must not be assigned."""
        if self._conflicts is None:
            return []
        agents = self._agents.take(row_indices(self._conflicts[0]).tolist())
        return list(zip(agents, self._items.take(self._conflicts[1].tolist()), strict=True))

    @property
    def _has_counts(self) -> bool:
        return self._copies is not None or self._capacity is not None

    def _value(self, agent: int, item: int) -> int:
        """One value, in units; 0 for a conflict."""
        return int(self._matrix.gather(agent, np.array([item], np.int32))[0])

    def to_numpy(self) -> Array:
        """A dense copy of the values, after any rounding: int64 if the unit is 1, else float64."""
        units = self._matrix.with_conflicts(None).to_dense()
        return self._scale.array(units).reshape(self._table.shape)

    def to_pandas(self) -> Any:
        """The values as a DataFrame, with agents as rows."""
        return markup.pandas().DataFrame(self.to_numpy(), index=self.agents, columns=self.items)

    def __repr__(self) -> str:
        parts = [counted(self.n_agents, "agent"), counted(self.n_items, "item")]
        if self._copies is not None:
            parts.append(counted(int(self._copies.sum()), "copy", "copies"))
        if self._capacity is not None:
            parts.append("capacities")
        if self._conflicts is not None:
            parts.append(counted(len(self._conflicts[1]), "conflict"))
        return f"<Instance: {', '.join(parts)}>"

    def _repr_html_(self) -> str:
        shown = np.arange(min(self.n_items, markup.MAX_COLUMNS), dtype=np.int32)
        rows = (
            [self._agents[i], *self._scale.array(self._matrix.gather(i, shown)).tolist()]
            for i in range(self.n_agents)
        )
        header = ["", *self._items.take(shown.tolist())]
        return markup.table(repr(self)[1:-1], header, rows, self.n_agents)


def as_instance(values: InstanceLike) -> Instance:
    return values if isinstance(values, Instance) else Instance(values)
