"""A family of sums over the assigned pairs, each within bounds: the form of every side constraint.

Each side falls into groups. A group of pairs is one of each, and has the number
``of the agents * groups of items + of the items``. So no pair is looked at until it is asked about.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fairpar import _core
from fairpar.model.matrix import Rows, entries_of_rows, row_indices, row_starts
from fairpar.model.scale import Array

NO_BOUND = 2**62


class Side(NamedTuple):
    """The groups of each member, of which it may have none or several; and any weights."""

    groups: Rows
    n_groups: int
    weights: Array | None = None

    @classmethod
    def together(cls, count: int) -> "Side":
        return cls((np.arange(count + 1), np.zeros(count, np.int32)), 1)

    @classmethod
    def one_by_one(cls, count: int) -> "Side":
        return cls((np.arange(count + 1), np.arange(count, dtype=np.int32)), count)

    @property
    def n_members(self) -> int:
        """With those that are in no group."""
        return len(self.groups[0]) - 1

    @property
    def is_together(self) -> bool:
        return self.n_groups == 1 and len(self.groups[1]) == self.n_members

    @property
    def are_alone(self) -> bool:
        """Whether each group is one member, and no member is in two."""
        return len(self.groups[1]) == self.n_groups == len(self.grouped()) and bool(
            self.sizes().all()
        )

    @property
    def is_one_by_one(self) -> bool:
        """Whether group k is member k, and no other."""
        every = np.arange(self.n_members + 1)
        return np.array_equal(self.groups[0], every) and np.array_equal(self.groups[1], every[:-1])

    def grouped(self) -> Array:
        """The members that are in any group."""
        return np.flatnonzero(np.diff(self.groups[0]))

    def sizes(self) -> Array:
        return np.bincount(self.groups[1], minlength=self.n_groups)

    def members(self) -> Rows:
        """Of each group."""
        starts, groups = self.groups
        order = np.argsort(groups, kind="stable")
        return row_starts(groups, self.n_groups), row_indices(starts)[order]

    def weights_of(self, members: Array) -> Array:
        return np.ones(len(members), np.int64) if self.weights is None else self.weights[members]


class Kinds(NamedTuple):
    """Finer groups, with each one's group on either side. A sum counts those that have any pair."""

    sums: "PairSums"
    of_agents: Array
    of_items: Array
    values_of_items: Rows | None = None  # if those are what is counted


class Misses(NamedTuple):
    """The groups that are out of bounds. A miss is above 0 if it is over, and below if under."""

    groups: Array
    amounts: Array
    misses: Array


@dataclass(frozen=True, eq=False)
class PairSums:
    """A pair counts the product of its two weights. All amounts are whole.

    Attributes:
        at_least, at_most: For each group of agents (rows) and of items (columns), by broadcasting.
        or_none: Whether a group may have no pair instead.
        soft_rule: If the bounds may be breached at a cost, the number of that rule.
        counts_burdens: Whether a pair counts its value, negated, instead. Only a program can tell.
    """

    agents: Side
    items: Side
    at_least: Any = 0
    at_most: Any = NO_BOUND
    or_none: bool = False
    kinds: Kinds | None = None
    soft_rule: int | None = None
    counts_burdens: bool = False

    @classmethod
    def of_loads(cls, shape: tuple[int, int], least: Array, most: Array) -> "PairSums":
        sides = Side.one_by_one(shape[0]), Side.together(shape[1])
        return cls(*sides, least[:, None], most[:, None])

    @classmethod
    def of_holders(cls, shape: tuple[int, int], least: Array, most: Array | int) -> "PairSums":
        return cls(Side.together(shape[0]), Side.one_by_one(shape[1]), least, most)

    @property
    def shape(self) -> tuple[int, int]:
        return self.agents.n_groups, self.items.n_groups

    @property
    def has_minimums(self) -> bool:
        return bool(np.any(self.at_least))

    @property
    def is_plain_count(self) -> bool:
        is_weighted = self.agents.weights is not None or self.items.weights is not None
        return not (is_weighted or self.or_none or self.kinds) and self.soft_rule is None

    def transposed(self) -> "PairSums":
        kinds = self.kinds and Kinds(
            self.kinds.sums.transposed(), self.kinds.of_items, self.kinds.of_agents
        )
        least, most = (np.atleast_2d(x).T for x in (self.at_least, self.at_most))
        return replace(
            self, agents=self.items, items=self.agents, at_least=least, at_most=most, kinds=kinds
        )

    def bounds_of(self, groups: Array) -> tuple[Array, Array]:
        place = np.divmod(groups, max(1, self.items.n_groups))
        least, most = (np.broadcast_to(x, self.shape)[place] for x in (self.at_least, self.at_most))
        return least, most

    @cached_property
    def required(self) -> Array:
        """The groups that must have some pair."""
        if self.or_none or not self.has_minimums:
            return np.zeros(0, np.int64)
        return np.flatnonzero(np.broadcast_to(np.asarray(self.at_least) > 0, self.shape))

    def memberships(self, agents: Array, items: Array) -> tuple[Array, Array]:
        """For each time that one of these pairs is in a group: its place, and the group."""
        first, of_agents = entries_of_rows(self.agents.groups, agents)
        second, of_items = entries_of_rows(self.items.groups, items[first])
        return first[second], of_agents[second].astype(np.int64) * self.items.n_groups + of_items

    def weights_of(self, agents: Array, items: Array) -> Array:
        return np.asarray(self.agents.weights_of(agents) * self.items.weights_of(items))

    def groups_of_kinds(self, kinds: Array) -> Array:
        assert self.kinds
        of_agents, of_items = np.divmod(kinds, max(1, self.kinds.sums.items.n_groups))
        groups = self.kinds.of_agents[of_agents] * self.items.n_groups
        return np.asarray(groups + self.kinds.of_items[of_items])

    def amounts(self, agents: Array, items: Array) -> tuple[Array, Array]:
        """The groups that have any of these pairs, rising; and what the pairs come to in each."""
        pairs = agents.astype(np.int32), items.astype(np.int32)
        groups, amounts = _core.amounts_by_group(self.agents, self.items, *pairs)
        if self.kinds:
            present = self.groups_of_kinds(self.kinds.sums.amounts(agents, items)[0])
            amounts = np.bincount(groups.searchsorted(present), minlength=len(groups))
        return groups, amounts

    def misses(self, agents: Array, items: Array) -> Misses:
        groups, amounts = self.amounts(agents, items)
        empty = np.setdiff1d(self.required, groups, assume_unique=True)
        places = groups.searchsorted(empty)
        groups, amounts = np.insert(groups, places, empty), np.insert(amounts, places, 0)
        least, most = self.bounds_of(groups)
        misses = np.where(amounts > most, amounts - most, (amounts - least).clip(max=0))
        return Misses(*(x[misses != 0] for x in (groups, amounts, misses)))

    def implied_loads(self) -> tuple[Array, Array]:
        """The fewest items and the most that each agent can hold, as far as this family shows."""
        n, m = self.agents.n_members, self.items.n_members
        fewest, most = np.zeros(n, np.int64), np.full(n, m)
        is_hard = self.soft_rule is None and not self.kinds and self.agents.weights is None
        if not (is_hard and self.agents.are_alone and self.items.n_groups):
            return fewest, most
        (starts, members), grouped = self.items.members(), self.items.grouped()
        numbers, weights = row_indices(starts), self.items.weights_of(members)
        lightest, heaviest = np.full(self.shape[1], NO_BOUND), np.ones(self.shape[1], np.int64)
        np.minimum.at(lightest, numbers, weights)
        np.maximum.at(heaviest, numbers, weights)
        fitting = np.where(lightest > 0, np.atleast_2d(self.at_most) // lightest.clip(min=1), m)
        agents, own = self.agents.grouped(), self.agents.groups[1]
        room = np.minimum(fitting, np.diff(starts)).sum(axis=1) + m - len(grouped)
        most[agents] = np.broadcast_to(room, self.shape[0])[own].clip(max=m)
        if not self.or_none and len(grouped) == len(members):  # the groups are disjoint
            needed = (-(-np.atleast_2d(self.at_least) // heaviest)).clip(max=m + 1).sum(axis=1)
            fewest[agents] = np.broadcast_to(needed, self.shape[0])[own]
        return fewest, most
