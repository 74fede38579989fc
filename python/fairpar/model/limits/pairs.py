"""Sets of (agent, item) pairs, from the forms that users give, and limits made of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias, TypeVar

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.frames import pairs_in_frame
from fairpar.model.keys import pair_keys
from fairpar.model.limits.base import Limit
from fairpar.model.matrix import Rows, row_indices, row_starts
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array

Pairs: TypeAlias = Iterable[tuple[Name, Name]] | Mapping[Name, Iterable[Name]] | None


@dataclass(frozen=True)
class IndexPairs:
    """Pairs that are already indices."""

    agents: Array
    items: Array

    @classmethod
    def of(cls, pairs: list[tuple[int, int]]) -> "IndexPairs":
        return cls(*np.array(pairs, dtype=np.int64).reshape(-1, 2).T)

    def __add__(self, other: "IndexPairs") -> "IndexPairs":
        return IndexPairs(np.append(self.agents, other.agents), np.append(self.items, other.items))

    def __getitem__(self, chosen: Array | slice) -> "IndexPairs":
        return IndexPairs(self.agents[chosen], self.items[chosen])

    def among(self, other: "IndexPairs") -> Array:
        """Whether each of these pairs is one of the others."""
        keys, others = pair_keys(self.agents, self.items), pair_keys(other.agents, other.items)
        others.sort()  # several times as quick as np.isin
        return np.asarray(others.searchsorted(keys, "right") > others.searchsorted(keys))

    def to_rows(self, n_agents: int, n_items: int) -> Rows:
        """Each agent's items in rising order, without repeats."""
        keys = np.sort(self.agents.astype(np.int64) * n_items + self.items)
        rows, columns = np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(n_items, 1))
        return row_starts(rows, n_agents), columns.astype(np.int32)


def _plural(one: str) -> str:
    return f"{one}es" if one.endswith("sh") else f"{one}s"


def name_pairs(given: Any, one: str = "conflict") -> list[tuple[Name, Name]]:
    """As a list of pairs. ``one`` is what an error calls a pair."""
    many, shape = _plural(one), "(item, item)" if one == "clash" else "(agent, item)"
    if (rows := pairs_in_frame(given, many, of_items=one == "clash")) is not None:
        return rows
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(say("pairs-form", many=many, shape=shape, given=given))
    pairs = []
    entries = given.items() if isinstance(given, Mapping) else given
    for entry in entries:
        if isinstance(entry, str) or not hasattr(entry, "__len__") or len(entry) != 2:
            raise InputError(say("pair-shape", one=one, shape=shape, entry=entry))
        agent, listed = entry
        if not isinstance(given, Mapping):
            listed = [listed]
        elif isinstance(listed, str) or not isinstance(listed, Iterable):
            raise InputError(say("pairs-of-agent-form", many=many, who=agent, listed=listed))
        pairs += [(agent, item) for item in listed]
    return pairs


def to_index_pairs(given: Any, agents: Names, items: Names, one: str = "conflict") -> IndexPairs:
    if isinstance(given, IndexPairs):
        return given
    pairs = name_pairs(given, one)
    try:
        rows = np.fromiter((agents.index(agent) for agent, _ in pairs), np.int64)
        return IndexPairs(rows, np.fromiter((items.index(item) for _, item in pairs), np.int64))
    except ValueError as error:
        raise located(error, _plural(one)) from None


_Kind = TypeVar("_Kind", bound="PairLimit")


class PairLimit(Limit):
    one: ClassVar[str]  # what one of its pairs is called
    data: Rows

    @classmethod
    def parse(cls: type[_Kind], given: Pairs | IndexPairs, agents: Names, items: Names) -> _Kind:
        pairs = to_index_pairs(given, agents, items, cls.one)
        return cls(agents, items, pairs.to_rows(agents.count, items.count))

    def pairs(self) -> IndexPairs:
        starts, items = self.data
        return IndexPairs(row_indices(starts), items)

    def by_name(self) -> list[tuple[Name, Name]]:
        pairs = self.pairs()
        agents = self.agents.take(pairs.agents.tolist())
        items = self.items.take(pairs.items.tolist())
        return list(zip(agents, items, strict=True))

    def contains(self, agents: Array, items: Array) -> Array:
        """Whether it has each pair (agents[k], items[k])."""
        return IndexPairs(agents, items).among(self.pairs())

    def binds(self) -> bool:
        _, items = self.data
        return len(items) > 0

    def summary(self) -> str:
        return counted(len(self.pairs().items), self.one)

    def transposed(self: _Kind) -> _Kind:
        own = self.pairs()
        swapped = IndexPairs(own.items, own.agents)
        return self.parse(swapped, self.items.as_kind("agent"), self.agents.as_kind("item"))

    def moved(
        self: _Kind, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> _Kind:
        own = self.pairs()
        rows, columns = agent_places[own.agents], item_places[own.items]
        kept = (rows >= 0) & (columns >= 0)
        return self.parse(IndexPairs(rows[kept], columns[kept]), agents, items)
