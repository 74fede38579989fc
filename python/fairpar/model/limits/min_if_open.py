"""Items that run with so many holders, or not at all."""

from typing import NoReturn

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.counts import Counts, moved_counts, to_counts
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.names import Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


class MinIfOpen(Limit):
    keyword = "min_if_open"
    noun = "minimums to run"
    data: Array

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "MinIfOpen":
        return cls(agents, items, to_counts(given, cls.keyword, items, default=0))

    def binds(self) -> bool:
        return bool((self.data > 1).any())

    def summary(self) -> str:
        return self.noun

    def too_small(self, holdings: Holdings) -> Array:
        """The items that have holders, but too few."""
        placed = holdings.copies_placed()
        return np.flatnonzero((placed > 0) & (placed < self.data))

    def breach(self, holdings: Holdings) -> Witness | None:
        if not len(items := self.too_small(holdings)):
            return None
        j = int(items[0])
        has, least = int(holdings.copies_placed()[j]), int(self.data[j])
        message = say("too-few-to-run", what=self.items.spoken(j), count=has, least=least)
        return Witness("feasible", message, item=self.items[j], amount=least - has)

    def transposed(self) -> NoReturn:
        raise InputError(say("minimum-to-run-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "MinIfOpen":
        return MinIfOpen(agents, items, moved_counts(self.data, item_places, items.count, 0))

    def side_constraints(self) -> list[PairSums]:
        sides = Side.together(self.agents.count), Side.one_by_one(self.items.count)
        return [PairSums(*sides, at_least=np.where(self.data > 1, self.data, 0), or_none=True)]
