"""Values and limits together. This is what the library works on; `Instance` is its public face."""

import copy
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from fairpar import _core
from fairpar.messages.notes import unheard
from fairpar.messages.phrases import counted
from fairpar.model.holdings import Holdings, from_pairs, from_portions
from fairpar.model.labels import Labels
from fairpar.model.limits import (
    CLASS_RULES,
    QUOTAS,
    WITH_UNITS,
    Capacity,
    Clashes,
    Conflicts,
    Copies,
    Forced,
    Groups,
    Limit,
    MinCopies,
    MinLoad,
    Rules,
    Shares,
    Units,
)
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums
from fairpar.model.matrix import Matrix, from_entries, row_indices
from fairpar.model.names import Names
from fairpar.model.particulars import NO_PARTICULARS, Particulars
from fairpar.model.scale import Array
from fairpar.model.values import Values, checked_values, with_room_for

_Kind = TypeVar("_Kind", bound=Limit)


class Problem:
    """``limits`` has those that bind, by kind, and ``core`` is the kernels' view of it all.

    With ``tickets``, random numbers for the agents and for the items, those decide among ties.
    """

    def __init__(
        self,
        values: Values,
        agents: Names,
        items: Names,
        limits: Collection[Limit] = (),
        labels: Labels | None = None,
        particulars: Particulars = NO_PARTICULARS,
        tickets: tuple[Array, Array] | None = None,
    ) -> None:
        self.values, self.agents, self.items = values, agents, items
        self.labels, self.particulars, self.tickets = labels, particulars, tickets
        self.limits: dict[type[Limit], Limit] = {}
        self.core: _core.Problem = values.core
        if limits:
            given = {type(limit): limit for limit in limits}  # the last of each kind counts
            if (units := given.get(Units)) and (loads := given.get(Capacity)):
                given[Capacity] = Capacity(agents, items, loads.data, int(units.data.sum()))
            self.limits = {k: given[k] for k in WITH_UNITS if k in given and given[k].binds()}
            known = {k.keyword: x.data for k, x in self.limits.items() if k not in CLASS_RULES}
            if Units in self.limits and Capacity in self.limits:
                known[Capacity.keyword] = self.capacity()
            if conflicts := self._with_barred_pairs:
                known[Conflicts.keyword] = conflicts.data
            if rules := self.limit(Rules):
                known["own_quotas"] = rules.own_quotas
            if tickets:
                known["agent_tickets"], known["item_tickets"] = tickets
            self.core = _core.Problem(values.core, **known)

    @cached_property
    def _with_barred_pairs(self) -> Conflicts | None:
        """The conflicts, with the pairs that fail a condition; or None, if no pair does."""
        rules = self.limit(Rules)
        if rules is None or not len(rules.barred_pairs.items):
            return None
        return Conflicts.parse(
            self.pairs_of(Conflicts) + rules.barred_pairs, self.agents, self.items
        )

    def barred_pairs(self) -> IndexPairs:
        """The conflicts, and those that fail a condition."""
        both = self._with_barred_pairs
        return both.pairs() if both else self.pairs_of(Conflicts)

    def allows(self, pairs: IndexPairs) -> Array:
        return self.core.allows(pairs.agents.astype(np.int32), pairs.items.astype(np.int32))

    def side_constraints(self) -> list[PairSums]:
        return [sums for limit in self.limits.values() for sums in limit.side_constraints()]

    @property
    def n_pairs(self) -> int:
        """Of an agent and an item."""
        return self.agents.count * self.items.count

    @property
    def n_pieces(self) -> int:
        """Without units, the number of items."""
        units = self.limit(Units)
        return self.items.count if units is None else units.total

    def limit(self, kind: type[_Kind]) -> _Kind | None:
        return cast(_Kind | None, self.limits.get(kind))

    def limit_data(self) -> dict[str, Any]:
        return {limit.keyword: limit.data for limit in self.limits.values()}

    def limits_beyond(self, kinds: Iterable[type[Limit]]) -> list[str]:
        """The nouns for the limits here that are of none of these kinds."""
        return [kind.noun for kind in self.limits if kind not in kinds]

    def has_only_conflicts(self) -> bool:
        """Whether nothing else limits who may hold what. Shares do not."""
        return self.limits.keys() <= {Conflicts, Shares}

    def has_fair_shares(self) -> bool:
        """Whether money can give each agent its share of everything."""
        return self.limits.keys() <= {Conflicts, Shares, Forced, Units}

    def can_go_by_kind(self) -> bool:
        """Whether it has units, and only such limits as the kernels for those know."""
        return Units in self.limits and self.limits.keys() <= {Units, Conflicts, Capacity, Shares}

    def has_chores(self) -> bool:
        """Whether any value is negative."""
        return self.core.has_chores()

    def share_of(self, agent: int) -> Fraction:
        """The agent's part of the whole."""
        shares = self.limit(Shares)
        return Fraction(1, self.agents.count) if shares is None else shares.of(agent)

    def limits_item_sets(self) -> bool:
        """Whether what an agent may take depends on the items that it holds."""
        return Clashes in self.limits or Groups in self.limits

    def has_class_rules(self) -> bool:
        return any(kind in self.limits for kind in CLASS_RULES)

    def has_quotas(self) -> bool:
        """Whether it has rules over attributes, or agents who are kept apart."""
        return any(kind in self.limits for kind in QUOTAS)

    def with_limit(self, *limits: Limit) -> "Problem":
        """The same, with each of these limits in place of any other of its kind."""
        every = [*self.limits.values(), *limits]
        sides = self.agents, self.items
        return Problem(self.values, *sides, every, self.labels, self.particulars, self.tickets)

    def with_particulars(self, particulars: Particulars) -> "Problem":
        """It shares the core, which knows nothing of them."""
        problem = copy.copy(self)
        problem.particulars = particulars
        return problem

    def as_answered(self) -> "Problem":
        """What the agents said themselves: with no scores added, and no pair ruled out."""
        values, labels, sides = self.values, self.labels, (self.agents, self.items)
        if own := self.particulars.answers:
            matrix = from_entries(own.agents, own.items, own.values, values.shape)
            with unheard():  # any rounding has been told of
                values, labels = checked_values(matrix, *sides, signed=True), own.labels
        return Problem(values, *sides, (), labels, self.particulars)

    def scaled(self, factor: Fraction, offset: Fraction = Fraction(0)) -> "Problem":
        """With every value multiplied, and then raised by ``offset``, exactly."""
        amounts = self.values.to_dense().astype(object) * (self.values.scale.unit * factor) + offset
        sides = self.agents, self.items
        values = checked_values(Matrix(amounts, self.values.shape), *sides, signed=True)
        if units := self.limit(Units):
            values = with_room_for(values, units.data, self.agents)
        return Problem(values, *sides, self.limits.values(), self.labels, self.particulars)

    def with_pairs(self, kind: type[Conflicts | Forced], pairs: IndexPairs) -> "Problem":
        """The same, with these pairs too."""
        return self.with_limit(kind.parse(self.pairs_of(kind) + pairs, self.agents, self.items))

    def pairs_of(self, kind: type[Conflicts | Forced]) -> IndexPairs:
        limit = self.limit(kind)
        return IndexPairs.of([]) if limit is None else limit.pairs()

    def without_class_rules(self) -> "Problem":
        limits = [limit for kind, limit in self.limits.items() if kind not in CLASS_RULES]
        limits += filter(None, [self._with_barred_pairs])
        return Problem(
            self.values, self.agents, self.items, limits, self.labels, tickets=self.tickets
        )

    def copies(self) -> Array:
        limit = self.limit(Copies)
        return np.ones(self.items.count, np.int64) if limit is None else limit.data

    def supply(self) -> Array:
        """How much of each item can be given out: its copies, or its pieces."""
        units = self.limit(Units)
        return self.copies() if units is None else units.data

    def capacity(self) -> Array:
        """For each agent, and no more than there are items, or pieces."""
        limit, most = self.limit(Capacity), self.n_pieces
        if limit is None:
            return np.full(self.agents.count, most)
        return np.where(limit.is_limited, limit.data, most)

    def lower_limits(self, kind: type[MinLoad | MinCopies]) -> Array:
        limit, names = self.limits.get(kind), self.agents if kind is MinLoad else self.items
        return np.zeros(names.count, np.int64) if limit is None else cast(Array, limit.data)

    def transposed(self) -> "Problem":
        agents, items = self.items.as_kind("agent"), self.agents.as_kind("item")
        storage, labels = self.values.storage, self.labels and self.labels.transposed()
        matrix = Matrix(storage.data, self.values.shape, self.values.stored).transposed()
        limits = [limit.transposed() for limit in self.limits.values()]
        # One copy, and no capacity, go without saying here but not there.
        limits.append(Capacity.parse(self.copies(), agents, items))
        limits.append(Copies.parse(self.capacity(), agents, items))
        values = checked_values(matrix, agents, items, signed=True, origin=storage)
        return Problem(values, agents, items, limits, labels, self.particulars.transposed())

    def limits_loads(self) -> bool:
        return Capacity in self.limits or MinLoad in self.limits

    def holdings_from(self, lists: _core.HolderLists) -> Holdings:
        if np.diff(starts := lists.starts).max(initial=0) > 1:  # the holders are already in order
            return Holdings(self.agents, self.items, lists.holders.copy(), starts.copy())
        return from_pairs(self.agents, self.items, lists.holders, row_indices(starts))

    def holdings_from_portions(self, portions: tuple[Array, Array, Array]) -> Holdings:
        return from_portions(self.agents, self.items, *portions)

    def value(self, agent: int, item: int) -> int:
        """One value, in units; 0 for a conflict."""
        return int(self.core.gather(agent, np.array([item], np.int32))[0])

    def values_of(self, agents: Array, items: Array) -> Array:
        """Likewise, for each pair (agents[k], items[k])."""
        return self.core.values_of(agents.astype(np.int32), items.astype(np.int32))

    def mean_share(self) -> float:
        """In the kernels' whole numbers. It turns a utility for each of those into a utility."""
        shares = self.limit(Shares)
        return float(shares.data.mean()) if shares else 1

    def utilities(self, holdings: Holdings) -> Array:
        """Each agent's value for what it holds, in units."""
        agents, items = holdings.pairs()
        utilities = np.zeros(self.agents.count, np.int64)
        np.add.at(utilities, agents, self.values_of(agents, items) * holdings.pieces)
        return utilities

    def label(self, agent: int, item: int) -> str | None:
        return None if self.labels is None else self.labels.of(agent, item)

    def is_ranked(self) -> bool:
        """Whether the values stand for ranks, and so mean little to their agents."""
        return self.labels is not None and self.labels.are_ranks

    def summary(self) -> str:
        sizes = [counted(self.agents.count, "agent"), counted(self.items.count, "item")]
        return ", ".join(sizes + [limit.summary() for limit in self.limits.values()])
