"""Items that come in several identical pieces, of which one agent may hold any number."""

from collections.abc import Collection

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.counts import Counts, moved_counts, to_counts
from fairpar.model.names import Names
from fairpar.model.scale import Array


class Units(Limit):
    """``data`` has the number of pieces of each item. A value is that of one piece."""

    keyword = noun = "units"
    data: Array

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "Units":
        return cls(agents, items, to_counts(given, cls.keyword, items, default=1))

    @property
    def total(self) -> int:
        return int(self.data.sum())

    def binds(self) -> bool:
        return bool((self.data != 1).any())

    def summary(self) -> str:
        return counted(self.total, "piece")

    def breach(self, holdings: Holdings) -> None:
        """More pieces than there are make no allocation at all."""
        return None

    def transposed(self) -> Limit:
        raise InputError(say("units-not-taken", what="transposed()"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Units":
        return Units(agents, items, moved_counts(self.data, item_places, items.count, 1))


def refuse_units(limits: Collection[type[Limit]], what: str) -> None:
    if Units in limits:
        raise InputError(say("units-not-taken", what=what))
