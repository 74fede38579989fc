"""The two limits that are a count for each name: copies of items, and capacities of agents."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.series import by_index
from fairpar.model.witness import Witness

Counts: TypeAlias = int | Iterable[int | None] | Mapping[Name, int | None] | None

_MAX_COUNT = 2**31 - 1
NO_LIMIT = _MAX_COUNT  # as a capacity that holds however many items are added


def to_count(value: Any, what: str, default: int) -> int:
    if value is None:
        return default
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not real or not 0 <= value <= _MAX_COUNT or value != int(value):
        raise InputError(say("count-form", what=what, limit=str(_MAX_COUNT), value=value))
    return int(value)


def _are_counts(array: Array, size: int) -> bool:
    if array.shape != (size,) or array.dtype.kind not in "iu" or np.ma.is_masked(array):
        return False
    return bool(((array >= 0) & (array <= _MAX_COUNT)).all())


def to_counts(given: Any, what: str, names: Names, default: int) -> Array:
    """One count for each name, from one for all, a sequence or a dict. None is the default."""
    counts: Array
    if (entries := by_index(given, names, what)) is not None:
        counts = np.full(names.count, default, dtype=np.int64)
        for k, value in entries.items():
            counts[k] = to_count(value, f"the {what} of {names[k]!r}", default)
    elif isinstance(given, np.ndarray) and _are_counts(given, names.count):
        counts = given.astype(np.int64)
    elif isinstance(given, Iterable) and not isinstance(given, str):
        listed = list(given)
        if len(listed) != names.count:
            raise InputError(
                say(
                    "counts-length",
                    what=what,
                    count=len(listed),
                    expected=names.count,
                    kind=names.noun,
                )
            )
        checked = (
            to_count(v, f"the {what} of {names.quoted(k)}", default) for k, v in enumerate(listed)
        )
        counts = np.fromiter(checked, np.int64)
    else:
        counts = np.full(names.count, to_count(given, what, default), dtype=np.int64)
    counts.flags.writeable = False
    return counts


def moved_counts(counts: Array, places: Array, size: int, default: int) -> Array:
    moved = np.full(size, default, dtype=np.int64)
    moved[places[places >= 0]] = counts[places >= 0]
    return moved


class Copies(Limit):
    """The most holders that each item may have."""

    keyword = noun = "copies"
    data: Array

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "Copies":
        return cls(agents, items, to_counts(given, cls.keyword, items, default=1))

    def binds(self) -> bool:
        return bool((self.data != 1).any())

    def summary(self) -> str:
        return counted(int(self.data.sum()), "copy", "copies")

    def breach(self, holdings: Holdings) -> Witness | None:
        excess = holdings.copies_placed() - self.data
        if not (excess > 0).any():
            return None
        j = int(np.argmax(excess > 0))
        message = say("too-many-holders", what=self.items.spoken(j), count=excess[j])
        return Witness("feasible", message, item=self.items[j], amount=int(excess[j]))

    def transposed(self) -> "Capacity":
        return Capacity(self.items.as_kind("agent"), self.agents.as_kind("item"), self.data)

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Copies":
        return Copies(agents, items, moved_counts(self.data, item_places, items.count, 1))


class Capacity(Limit):
    """The most items that each agent may hold. A count of all the items or more is no limit.

    Under units it counts pieces, of which there are ``n_pieces``.
    """

    keyword = "capacity"
    noun = "capacities"
    data: Array

    def __init__(
        self, agents: Names, items: Names, data: Array, n_pieces: int | None = None
    ) -> None:
        super().__init__(agents, items, data)
        self.is_limited = data < min(items.count if n_pieces is None else n_pieces, NO_LIMIT)

    @classmethod
    def parse(cls, given: Counts, agents: Names, items: Names) -> "Capacity":
        return cls(agents, items, to_counts(given, cls.keyword, agents, default=items.count))

    def binds(self) -> bool:
        return bool(self.is_limited.any())

    def summary(self) -> str:
        return self.noun

    def room(self, holdings: Holdings) -> Array:
        """For each agent that is limited, and 0 for the others; negative where it is exceeded."""
        return np.where(self.is_limited, self.data - holdings.sizes, 0)

    def breach(self, holdings: Holdings) -> Witness | None:
        excess = -self.room(holdings)
        if not (excess > 0).any():
            return None
        i = int(np.argmax(excess > 0))
        message = say("over-capacity", who=self.agents.spoken(i), count=excess[i])
        return Witness("feasible", message, agent=self.agents[i], amount=int(excess[i]))

    def transposed(self) -> Copies:
        return Copies(self.items.as_kind("agent"), self.agents.as_kind("item"), self.data)

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Capacity":
        return Capacity(
            agents, items, moved_counts(self.data, agent_places, agents.count, NO_LIMIT)
        )
