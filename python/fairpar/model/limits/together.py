"""Teams of agents who get the same items. Each member takes a copy."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NoReturn, TypeAlias

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.holdings import Holdings
from fairpar.model.keys import pair_keys
from fairpar.model.limits.base import Limit
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

Teams: TypeAlias = Iterable[Iterable[Name]] | None


def agent_lists(given: Teams, agents: Names, what: str) -> list[list[int]]:
    """Lists of names, as indices. ``what`` is the argument that they were given as."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable | None):
        raise InputError(say("teams-form", what=what, given=given))
    lists = []
    for names in () if given is None else given:
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(say("team-form", what=what, names=names))
        try:
            lists.append([agents.index(name) for name in names])
        except ValueError as error:
            raise located(error, what) from None
    return lists


class Together(Limit):
    """``data`` has the first member of each agent's team; for one who is alone, that is itself."""

    keyword = "together"
    noun = "teams"
    data: Array

    @classmethod
    def parse(cls, given: Teams, agents: Names, items: Names) -> "Together":
        return cls.of(agent_lists(given, agents, cls.keyword), agents, items)

    @classmethod
    def of(cls, teams: Iterable[Iterable[int]], agents: Names, items: Names) -> "Together":
        """Teams that share a member are one."""
        first = np.arange(agents.count)
        for team in teams:
            if len(joined := first[list(team)]):
                first[np.isin(first, joined)] = joined.min()
        return cls(agents, items, first)

    @cached_property
    def sizes(self) -> Array:
        """Of each agent's team."""
        return np.asarray(np.bincount(self.data)[self.data])

    @cached_property
    def teams(self) -> list[list[int]]:
        members: dict[int, list[int]] = {}
        for i in np.flatnonzero(self.sizes > 1).tolist():
            members.setdefault(self.data[i], []).append(i)
        return list(members.values())

    def by_name(self) -> list[list[Name]]:
        return [self.agents.take(team) for team in self.teams]

    def binds(self) -> bool:
        return bool(self.teams)

    def summary(self) -> str:
        return counted(len(self.teams), "team")

    def members_with(self, agents: Array, items: Array) -> Array:
        """For each of these pairs, how many of them have its item and an agent of its team."""
        keys = pair_keys(self.data[agents], items)
        _, place, counts = np.unique(keys, return_inverse=True, return_counts=True)
        return counts[place]

    def breach(self, holdings: Holdings) -> Witness | None:
        holders, held = holdings.pairs()
        is_split = self.members_with(holders, held) < self.sizes[holders]
        if not is_split.any():
            return None
        i, j = holders[np.argmax(is_split)], held[np.argmax(is_split)]
        other = np.setdiff1d(np.flatnonzero(self.data == self.data[i]), holders[held == j])[0]
        message = (
            f"{self.agents.spoken(i)} has {self.items.spoken(j)}, and their partner"
            f" {self.agents.spoken(other)} has not"
        )
        return Witness("feasible", message, self.agents[i], self.agents[other], self.items[j])

    def transposed(self) -> NoReturn:
        raise InputError(say("teams-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Together":
        teams = (agent_places[team] for team in self.teams)
        return self.of((team[team >= 0] for team in teams), agents, items)

    def side_constraints(self) -> list[PairSums]:
        """Each item has all of a team, or none of it."""
        members = [(i, number) for number, team in enumerate(self.teams) for i in team]
        count = len(self.teams)
        teams = Side(IndexPairs.of(members).to_rows(self.agents.count, count), count)
        sizes = teams.sizes()[:, None]
        return [PairSums(teams, Side.one_by_one(self.items.count), sizes, sizes, or_none=True)]
