"""The lower limits: the fewest items for each agent, and the fewest holders for each item."""

import numpy as np

from fairpar.messages.message import say
from fairpar.messages.wording import noun
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.counts import Counts, moved_counts, to_counts
from fairpar.model.names import Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


class _Minimum(Limit):
    data: Array

    def binds(self) -> bool:
        return bool(self.data.any())

    def summary(self) -> str:
        return self.noun

    def _first_below(self, counts: Array) -> int | None:
        below = counts < self.data
        return int(np.argmax(below)) if below.any() else None


class MinLoad(_Minimum):
    keyword = "min_load"
    noun = "minimum loads"

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "MinLoad":
        return cls(agents, items, to_counts(given, cls.keyword, agents, default=0))

    def breach(self, holdings: Holdings) -> Witness | None:
        if (i := self._first_below(holdings.sizes)) is None:
            return None
        has, least = int(holdings.sizes[i]), int(self.data[i])
        message = say(
            "under-minimum", who=self.agents.spoken(i), count=has, kind=noun("item"), least=least
        )
        return Witness("feasible", message, agent=self.agents[i], amount=least - has)

    def transposed(self) -> "MinCopies":
        return MinCopies(self.items.as_kind("agent"), self.agents.as_kind("item"), self.data)

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "MinLoad":
        return MinLoad(agents, items, moved_counts(self.data, agent_places, agents.count, 0))


class MinCopies(_Minimum):
    keyword = "min_copies"
    noun = "minimum copies"

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "MinCopies":
        return cls(agents, items, to_counts(given, cls.keyword, items, default=0))

    def breach(self, holdings: Holdings) -> Witness | None:
        placed = holdings.copies_placed()
        if (j := self._first_below(placed)) is None:
            return None
        has, least = int(placed[j]), int(self.data[j])
        message = say(
            "under-minimum", who=self.items.spoken(j), count=has, kind=noun("holder"), least=least
        )
        return Witness("feasible", message, item=self.items[j], amount=least - has)

    def transposed(self) -> MinLoad:
        return MinLoad(self.items.as_kind("agent"), self.agents.as_kind("item"), self.data)

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "MinCopies":
        return MinCopies(agents, items, moved_counts(self.data, item_places, items.count, 0))
