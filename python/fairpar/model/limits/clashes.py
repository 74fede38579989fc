"""Pairs of items that no agent may hold together."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NoReturn, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.pairs import IndexPairs, to_index_pairs
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.matrix import Rows, entries_of_rows, row_indices
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

ItemPairs: TypeAlias = Iterable[tuple[Name, Name]] | Mapping[Name, Iterable[Name]] | None


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def _covering_cliques(neighbours: list[int]) -> Iterator[list[int]]:
    """Sets of items that all clash, grown greedily until each clash is in one. Sets are bits."""
    uncovered = list(neighbours)
    for first in range(len(neighbours)):
        while uncovered[first]:
            clique, members, candidates = [first], 1 << first, neighbours[first]
            while candidates:
                item = _lowest(candidates & uncovered[first] or candidates)
                clique.append(item)
                members |= 1 << item
                candidates &= neighbours[item]
            for item in clique:
                uncovered[item] &= ~members
            yield clique


class Clashes(Limit):
    keyword = noun = "clashes"
    data: Rows  # each item's clashes; a pair is listed under both

    @classmethod
    def parse(cls, given: ItemPairs | IndexPairs, agents: Names, items: Names) -> "Clashes":
        pairs = to_index_pairs(given, items, items, "clash")
        apart = pairs.agents != pairs.items  # nobody holds an item twice in any case
        first, second = pairs.agents[apart], pairs.items[apart]
        both_ways = IndexPairs(first, second) + IndexPairs(second, first)
        return cls(agents, items, both_ways.to_rows(items.count, items.count))

    def pairs(self) -> IndexPairs:
        """Each once, with the lower index first."""
        starts, second = self.data
        first = row_indices(starts)
        return IndexPairs(first[first < second], second[first < second])

    def by_name(self) -> list[tuple[Name, Name]]:
        pairs = self.pairs()
        first, second = (self.items.take(side.tolist()) for side in (pairs.agents, pairs.items))
        return list(zip(first, second, strict=True))

    def binds(self) -> bool:
        _, others = self.data
        return len(others) > 0

    def summary(self) -> str:
        return counted(len(self.pairs().items), "clash", "clashes")

    def of_item(self, item: int) -> Array:
        """Those that it clashes with."""
        starts, others = self.data
        return np.asarray(others[starts[item] : starts[item + 1]])

    def breach(self, holdings: Holdings) -> Witness | None:
        starts, held = holdings.by_agent
        holders = row_indices(starts)
        clash_starts, others = self.data
        # List each held item's clashes or its holder's other items, whichever are fewer.
        if np.diff(clash_starts)[held].sum() <= (holdings.sizes**2).sum():
            place, other = entries_of_rows((clash_starts, others), held)
            clashing = IndexPairs(holders[place], other).among(IndexPairs(holders, held))
        else:
            place, other = entries_of_rows((starts, held), holders)
            clashing = IndexPairs(held[place], other).among(self.pairs())
        if not clashing.any():
            return None
        k = np.argmax(clashing)
        agent, item = holders[place[k]], held[place[k]]
        both = f"{self.items.spoken(item)} and {self.items.spoken(other[k])}"
        message = f"{self.agents.spoken(agent)} has {both}, which clash"
        return Witness("feasible", message, agent=self.agents[agent], item=self.items[item])

    def transposed(self) -> NoReturn:
        raise InputError(say("clashes-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Clashes":
        own = self.pairs()
        first, second = item_places[own.agents], item_places[own.items]
        kept = (first >= 0) & (second >= 0)
        return self.parse(IndexPairs(first[kept], second[kept]), agents, items)

    @cached_property
    def _cliques(self) -> Side:
        starts, others = self.data
        neighbours = [sum(1 << j for j in row.tolist()) for row in np.split(others, starts[1:-1])]
        cliques = list(_covering_cliques(neighbours))
        numbers = np.repeat(np.arange(len(cliques)), [len(clique) for clique in cliques])
        members = np.array([item for clique in cliques for item in clique], np.int64)
        by_item = IndexPairs(members, numbers).to_rows(self.items.count, len(cliques))
        return Side(by_item, len(cliques))

    def side_constraints(self) -> list[PairSums]:
        """A sum for each agent and clique, which is tighter than one for each clash."""
        return [PairSums(Side.one_by_one(self.agents.count), self._cliques, at_most=1)]
