"""Who gets what, and what the method that chose it guarantees."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from fairpar import markup
from fairpar.instance import Instance, InstanceLike, as_instance
from fairpar.names import Name, Names, counted, listing
from fairpar.scale import Array, to_fraction
from fairpar.tables import row_indices, row_starts

AllocationLike: TypeAlias = Any  # an Allocation, an array of owners, or a dict of bundles


class Allocation:
    """A division of the items. Methods return one; this builds one from bundles or owners.

    Attributes:
        method: The name of the method that made it, or None.
        guarantees: The properties that a theorem gives it, or that were checked. Each is the name
            of an attribute of `Report`.
        payments: An amount for each agent, or None.
        prices: From `market`, a price for each item; otherwise None.
        stats: Figures particular to the method, and any ``"note"`` on what it had to do.

    >>> inst = fp.Instance([[3, 1, 2], [1, 1, 1]], agents=["Ann", "Bo"])
    >>> fp.Allocation(inst, {"Bo": [0, 2]}).owner.tolist()
    [1, -1, 1]
    """

    method: str | None = None
    guarantees: frozenset[str] = frozenset()
    payments: Array | None = None
    prices: Array | None = None
    stats: dict[str, Any]

    # As Holdings in cpp/fair/holdings.hpp: without _starts, _holders is the array of owners.
    _agents: Names
    _items: Names
    _holders: Array
    _starts: Array | None

    def __init__(self, instance: InstanceLike, bundles: AllocationLike) -> None:
        vars(self).update(vars(as_allocation(as_instance(instance), bundles)))

    @classmethod
    def _of(
        cls, agents: Names, items: Names, holders: Array, starts: Array | None = None
    ) -> "Allocation":
        self = cls.__new__(cls)
        holders.setflags(write=False)
        self._agents, self._items, self._holders, self._starts = agents, items, holders, starts
        self.stats = {}
        return self

    @classmethod
    def _of_pairs(cls, agents: Names, items: Names, holders: Array, held: Array) -> "Allocation":
        """From the agent and the item of each assignment."""
        counts = np.bincount(held, minlength=items.count)
        if counts.max(initial=0) <= 1:
            owner = np.full(items.count, -1, dtype=np.int32)
            owner[held] = holders
            return cls._of(agents, items, owner)
        order = np.lexsort((holders, held))
        holders, held = holders[order].astype(np.int32), held[order]
        for k in np.flatnonzero((np.diff(holders) == 0) & (np.diff(held) == 0))[:1]:
            raise ValueError(
                f"{items.quoted(held[k])} is given twice to {agents.quoted(holders[k])}"
            )
        return cls._of(agents, items, holders, row_starts(held, items.count))

    def _pairs(self) -> tuple[Array, Array]:
        """The agent and the item of each assignment, by rising item."""
        if self._starts is not None:
            return self._holders, row_indices(self._starts)
        held = np.flatnonzero(self._holders >= 0).astype(np.int32)
        return self._holders[held], held

    @cached_property
    def _by_agent(self) -> tuple[Array, Array]:
        holders, held = self._pairs()
        return row_starts(holders, self._agents.count), held[np.argsort(holders, kind="stable")]

    def _bundle(self, agent: int) -> Array:
        starts, held = self._by_agent
        return held[starts[agent] : starts[agent + 1]]

    @cached_property
    def _sizes(self) -> Array:
        return np.bincount(self._holders + 1, minlength=self._agents.count + 1)[1:]

    def _copies_placed(self) -> Array:
        return (self._holders >= 0) * 1 if self._starts is None else np.diff(self._starts)

    @cached_property
    def bundles(self) -> dict[Name, list[Name]]:
        """Each agent's items, in the order of the instance."""
        starts, held = self._by_agent
        names, bounds = self._items.take(held.tolist()), starts.tolist()
        return {agent: names[bounds[i] : bounds[i + 1]] for i, agent in enumerate(self._agents.all)}

    @property
    def owner(self) -> Array:
        """The index of the agent that has each item, or -1."""
        if self._starts is not None:
            raise ValueError("some items have several holders, so there is no owner; use bundles")
        return self._holders

    @property
    def transfers(self) -> Array | None:
        """The payments less their mean: the same outcome with no outside money, or None.

        An agent with a negative transfer pays in, and the others share what is paid in.
        """
        if self.payments is None:
            return None
        exact = [to_fraction(amount) for amount in self.payments.tolist()]
        mean = sum(exact) / len(exact)
        whole = self.payments.dtype.kind == "i" and mean == int(mean)
        return np.array([int(x - mean) if whole else float(x - mean) for x in exact])

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each assignment, and the columns ``agent`` and ``item``."""
        rows = [(agent, item) for agent, bundle in self.bundles.items() for item in bundle]
        return markup.pandas().DataFrame(rows, columns=["agent", "item"])

    def __eq__(self, other: object) -> bool:
        """Whether the same agents get the same items and payments, by whatever method."""
        if not isinstance(other, Allocation):
            return NotImplemented
        mine, theirs = ((a._holders, a._starts, a.payments) for a in (self, other))
        same_names = (self._agents, self._items) == (other._agents, other._items)
        return same_names and all(map(np.array_equal, mine, theirs))  # type: ignore[arg-type]

    def __repr__(self) -> str:
        placed = counted(int(self._sizes.sum()), "item")
        by = f" by {self.method}" if self.method else ""
        claims = f"; {', '.join(sorted(self.guarantees))}" if self.guarantees else ""
        return f"<Allocation{by}: {placed} to {counted(self._agents.count, 'agent')}{claims}>"

    def _repr_html_(self) -> str:
        def row(i: int) -> list[Any]:
            names = listing(self._items.take(self._bundle(i).tolist()), markup.MAX_COLUMNS)
            return [self._agents[i], names] + ([] if self.payments is None else [self.payments[i]])

        header = ["agent", "items"] + ([] if self.payments is None else ["payment"])
        count = self._agents.count
        return markup.table(repr(self)[1:-1], header, map(row, range(count)), count)


def from_bundles(agents: Names, items: Names, bundles: Mapping[Name, Any]) -> Allocation:
    holders, held = [], []
    for agent, bundle in bundles.items():
        index = agents.index(agent)
        if isinstance(bundle, str) or not isinstance(bundle, Iterable):
            raise ValueError(f"the bundle of {agent!r} must be a list of items, not {bundle!r:.60}")
        indices = [items.index(item) for item in bundle]
        holders += [index] * len(indices)
        held += indices
    return Allocation._of_pairs(agents, items, np.array(holders, int), np.array(held, int))


def _from_owners(agents: Names, items: Names, given: Any) -> Allocation:
    wanted = "an allocation is an Allocation, a dict of bundles, or an agent index for each item"
    try:
        owner = np.asarray(given)
    except ValueError:
        raise ValueError(wanted) from None
    if owner.ndim != 1 or (owner.size and owner.dtype.kind not in "iu"):
        raise ValueError(wanted)
    if len(owner) != items.count:
        raise ValueError(f"got {counted(len(owner), 'owner')} for {counted(items.count, 'item')}")
    if owner.size and (owner.min() < -1 or owner.max() >= agents.count):
        j = int(np.argmax((owner < -1) | (owner >= agents.count)))
        raise ValueError(
            f"the owner of {items.quoted(j)} is {owner[j]};"
            f" it must be from 0 to {agents.count - 1}, or -1 for nobody"
        )
    return Allocation._of(agents, items, owner.astype(np.int32))


def _renamed(given: Allocation, agents: Names, items: Names) -> Allocation:
    """An allocation that was made for another instance, matched to this one by name."""
    for theirs, ours in ((given._agents, agents), (given._items, items)):
        if theirs.labels is None and theirs.count != ours.count:
            raise ValueError(
                f"the allocation is for {counted(theirs.count, ours.kind)},"
                f" but the instance has {ours.count:,}"
            )
    result = from_bundles(agents, items, given.bundles)
    result.method, result.guarantees, result.stats = given.method, given.guarantees, given.stats
    if given.payments is not None:
        result.payments = np.zeros(agents.count, dtype=given.payments.dtype)
        result.payments[[agents.index(name) for name in given._agents.all]] = given.payments
    return result


def as_allocation(instance: Instance, given: AllocationLike) -> Allocation:
    """An allocation with the agents and the items of ``instance``, in its order."""
    agents, items = instance._agents, instance._items
    if isinstance(given, Allocation):
        same = given._agents == agents and given._items == items
        result = given if same else _renamed(given, agents, items)
    elif isinstance(given, Mapping):
        result = from_bundles(agents, items, given)
    else:
        result = _from_owners(agents, items, given)
    if result._starts is not None and instance._copies is None:
        j = int(np.argmax(result._copies_placed() > 1))
        first, second = map(agents.quoted, result._holders[result._starts[j] :][:2])
        raise ValueError(f"{items.quoted(j)} is given twice: to {first} and to {second}")
    return result
