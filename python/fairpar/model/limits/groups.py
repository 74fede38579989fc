"""Sets of items, with limits on how many of each one agent holds, and all agents together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, NoReturn, TypedDict

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.messages.wording import noun
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.counts import NO_LIMIT, to_count
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.matrix import Rows, row_indices
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


@dataclass(frozen=True)
class Group:
    """Items that share a limit, such as a supervisor's projects, or an institution's reviewers.

    Attributes:
        at_most, at_least: How many of the items each agent may hold, and must.
        total: How many copies of them all the agents together may hold.

    >>> lab = fp.Group("lab", [0, 1], total=1)
    >>> fp.max_welfare(fp.Instance([[5, 4, 1], [5, 5, 3]], capacity=1, groups=[lab])).bundles
    {0: [0], 1: [2]}
    """

    name: Name
    items: Iterable[Name]
    at_most: int | None = None
    at_least: int = 0
    total: int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.items, str) or not isinstance(self.items, Iterable):
            raise InputError(say("group-items-form", name=self.name, given=self.items))
        object.__setattr__(self, "items", tuple(self.items))
        at_most, at_least, _ = self.counts()
        if at_least > at_most:
            raise InputError(
                say("group-bounds-cross", name=self.name, at_least=at_least, at_most=at_most)
            )

    def counts(self) -> list[int]:
        """The three limits as numbers, of which a very large one is no limit."""
        defaults = {"at_most": NO_LIMIT, "at_least": 0, "total": NO_LIMIT}
        return [
            to_count(getattr(self, limit), f"the {limit} of group {self.name!r}", default)
            for limit, default in defaults.items()
        ]


def to_group(given: Any) -> Group:
    """From a Group, or a dict of its fields."""
    if isinstance(given, Group):
        return given
    known = [field.name for field in fields(Group)]
    if not isinstance(given, Mapping) or not {"name", "items"} <= given.keys() <= set(known):
        raise InputError(say("group-form", known=", ".join(known), given=given))
    return Group(**given)


class _Data(TypedDict):
    names: list[Name]
    members: Rows
    by_item: Rows
    at_most: Array
    at_least: Array
    total: Array
    with_minimums: Array
    are_disjoint: bool


class Groups(Limit):
    keyword = noun = "groups"
    data: _Data

    @classmethod
    def parse(cls, given: Iterable[Any] | None, agents: Names, items: Names) -> "Groups":
        if isinstance(given, str | Mapping) or not isinstance(given, Iterable | None):
            raise InputError(say("groups-form", given=given))
        groups = [to_group(group) for group in given or ()]
        names = Names("group", len(groups), [group.name for group in groups])
        numbers, members = [], []
        for number, group in enumerate(groups):
            for item in group.items:
                try:
                    members.append(items.index(item))
                except ValueError as error:
                    raise located(error, names.quoted(number)) from None
                numbers.append(number)
        pairs = IndexPairs(np.array(numbers, np.int64), np.array(members, np.int64))
        counts = np.array([group.counts() for group in groups], np.int64).reshape(-1, 3)
        return cls._of(agents, items, names.all, pairs, *map(np.copy, counts.T))

    @classmethod
    def _of(
        cls,
        agents: Names,
        items: Names,
        names: list[Name],
        pairs: IndexPairs,
        at_most: Array,
        at_least: Array,
        total: Array,
    ) -> "Groups":
        """``pairs`` has the group and the item of each membership."""
        starts, members = pairs.to_rows(len(names), items.count)
        numbers = row_indices(starts)
        families = (at_most < NO_LIMIT) | (at_least > 0), total < NO_LIMIT
        overlaps = (np.bincount(members[family[numbers]]).max(initial=0) > 1 for family in families)
        data = _Data(
            names=names,
            members=(starts, members),
            by_item=IndexPairs(members, numbers).to_rows(items.count, len(names)),
            at_most=at_most,
            at_least=at_least,
            total=total,
            with_minimums=np.flatnonzero(at_least).astype(np.int32),
            are_disjoint=not any(overlaps),
        )
        return cls(agents, items, data)

    def by_name(self) -> list[Group]:
        starts, members = self.data["members"]

        def limit(count: int) -> int | None:
            return None if count == NO_LIMIT else int(count)

        return [
            Group(
                name,
                self.items.take(members[starts[g] : starts[g + 1]].tolist()),
                limit(self.data["at_most"][g]),
                int(self.data["at_least"][g]),
                limit(self.data["total"][g]),
            )
            for g, name in enumerate(self.data["names"])
        ]

    def binds(self) -> bool:
        return bool(self.data["names"])

    def summary(self) -> str:
        return counted(len(self.data["names"]), "group")

    def side_constraints(self) -> list[PairSums]:
        """The totals, and then the limits on each agent."""
        data, n = self.data, self.agents.count
        groups = Side(data["by_item"], len(data["names"]))
        return [
            PairSums(Side.together(n), groups, at_most=data["total"]),
            PairSums(Side.one_by_one(n), groups, data["at_least"], data["at_most"]),
        ]

    def breach(self, holdings: Holdings, upper_only: bool = False) -> Witness | None:
        for sums, is_total in zip(self.side_constraints(), (True, False), strict=True):
            found = zip(*sums.misses(*holdings.pairs()), strict=True)
            for group, count, miss in (x for x in found if x[2] > 0 or not upper_only):
                agent, number = divmod(group, sums.items.n_groups)
                held = f"{counted(count, noun('item'))} of group {self.data['names'][number]}"
                limit, amount = (
                    f"{'may' if miss > 0 else 'must'} have {count - miss}",
                    int(abs(miss)),
                )
                if is_total:
                    total = say("group-total-exceeded", held=held, limit=limit)
                    return Witness("feasible", total, amount=amount)
                message = f"{self.agents.spoken(agent)} has {held}, and {limit}"
                return Witness("feasible", message, agent=self.agents[agent], amount=amount)
        return None

    def transposed(self) -> NoReturn:
        raise InputError(say("groups-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Groups":
        data = self.data
        starts, members = data["members"]
        kept = item_places[members] >= 0
        pairs = IndexPairs(row_indices(starts)[kept], item_places[members][kept])
        counts = data["at_most"], data["at_least"], data["total"]
        return self._of(agents, items, data["names"], pairs, *counts)
