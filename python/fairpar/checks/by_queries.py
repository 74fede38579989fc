"""The check of an allocation for an oracle. It asks only what its verdicts need."""

from functools import cached_property
from typing import Literal

import numpy as np

from fairpar.errors import require_choice
from fairpar.model.allocation import Allocation, AllocationLike, as_allocation, holdings_of
from fairpar.model.matrix import Matrix
from fairpar.model.oracle import Answer, Inquiry, Oracle, Worth
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, show
from fairpar.model.values import checked_values
from fairpar.model.witness import Witness


def _names_alone(inquiry: Inquiry) -> Problem:
    """With no values, for reading an allocation."""
    shape = inquiry.agents.count, inquiry.items.count
    empty = Matrix(
        np.zeros(0, np.int64), shape, (np.zeros(shape[0] + 1, np.int64), np.zeros(0, np.int32))
    )
    return Problem(
        checked_values(empty, inquiry.agents, inquiry.items, False), inquiry.agents, inquiry.items
    )


class OracleReport:
    """What `verify` gives for an `Oracle`. EF takes n² queries; EF1 and EFX, when they are first
    read, one more for each item of an envied bundle at most."""

    def __init__(self, oracle: Oracle, allocation: AllocationLike) -> None:
        self._inquiry = inquiry = Inquiry(oracle)
        self.allocation: Allocation = as_allocation(_names_alone(inquiry), allocation)
        holdings, agents = holdings_of(self.allocation), range(oracle.n_agents)
        self.complete: bool = holdings.n_placed == oracle.n_items
        bundles = [holdings.bundle(k).astype(np.int64) for k in agents]
        self._views = [[inquiry.ask(i, bundle) for bundle in bundles] for i in agents]
        self._without: dict[tuple[int, int, int], Worth] = {}
        self._witnesses: dict[str, Witness | None] = {}

    @property
    def queries(self) -> int:
        """That this report has made so far."""
        return self._inquiry.queries

    @property
    def ef(self) -> bool:
        return self.witness("ef") is None

    @property
    def ef1(self) -> bool:
        return self.witness("ef1") is None

    @property
    def efx(self) -> bool:
        return self.witness("efx") is None

    @cached_property
    def utilities(self) -> Array:
        return np.array([row[i].worth for i, row in enumerate(self._views)])

    @property
    def welfare(self) -> Worth:
        return sum(self.utilities.tolist())

    def envy_matrix(self) -> Array:
        """By how much agent i prefers k's bundle to its own, at [i, k]."""
        return np.array(
            [[x.worth - row[i].worth for x in row] for i, row in enumerate(self._views)]
        )

    def _less(self, whole: Answer, holder: int, place: int) -> Worth:
        if (key := (whole.agent, holder, place)) not in self._without:
            part = self._inquiry.ask(whole.agent, np.delete(whole.items, place))
            self._inquiry.require_monotone(part, whole)
            self._without[key] = part.worth
        return self._without[key]

    def _against(self, name: str, agent: int, holder: int) -> Witness | None:
        whole, own, item = self._views[agent][holder], self._views[agent][agent].worth, None
        if (worth := whole.worth) <= own:
            return None
        agents, items = self._inquiry.agents, self._inquiry.items
        places = range(len(whole.items))
        if name != "ef":
            if not places:  # an empty bundle is worth more than its own
                self._inquiry.require_monotone(whole, self._views[agent][agent])
            is_ended = (self._less(whole, holder, k) <= own for k in places)
            if not places or (any(is_ended) if name == "ef1" else all(is_ended)):
                return None
            if name == "ef1":
                place = min(places, key=lambda k: self._less(whole, holder, k))
            else:
                place = next(k for k in places if self._less(whole, holder, k) > own)
            worth, item = self._less(whole, holder, place), int(whole.items[place])
        message = f"{agents.spoken(agent)} envies {agents.spoken(holder)} by {show(worth - own)}"
        message += "" if item is None else f" even without {items.spoken(item)}"
        return Witness(
            name,
            message,
            agents[agent],
            agents[holder],
            None if item is None else items[item],
            worth - own,
        )

    def witness(self, name: Literal["ef", "ef1", "efx"]) -> Witness | None:
        """Why the property fails, or None if it holds."""
        require_choice("for an Oracle, the property", name, ("ef", "ef1", "efx"))
        if name not in self._witnesses:
            agents = range(len(self._views))
            found = (self._against(name, i, k) for i in agents for k in agents)
            self._witnesses[name] = next(filter(None, found), None)
        return self._witnesses[name]

    def __repr__(self) -> str:
        return f"<OracleReport: ef={self.ef}, ef1={self.ef1}, efx={self.efx}>"
