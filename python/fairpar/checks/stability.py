"""Whether an agent and an item would both rather have each other."""

from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.feasibility import feasible_witness
from fairpar.checks.undecided import Undecided
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.limits import Groups
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.two_sides import TwoSides
from fairpar.model.witness import Witness


class StabilityCheck:
    def __init__(self, division: Division) -> None:
        self._division = division

    @cached_property
    def sides(self) -> TwoSides:
        try:
            return TwoSides(self._division.problem)
        except InputError as error:
            raise Undecided(str(error)) from None

    @cached_property
    def blocking(self) -> _core.BlockingPairs:
        holdings = self._division.holdings
        division = _core.Division(self.sides.problem.core, holdings.holders, holdings.starts)
        return _core.find_blocking_pairs(division, *self.sides.for_kernels)

    def _on_the_item(self, agent: int, item: int) -> tuple[str, int | None]:
        """Why it would take the agent, and whom it would give up."""
        division, sides = self._division, self.sides
        held, spoken = IndexPairs(*division.holdings.pairs()), division.agents.spoken
        what, who, rivals = division.items.spoken(item), spoken(agent), held[held.items == item]
        if len(rivals.items) >= division.problem.copies()[item]:
            worst = int(rivals.agents[np.argmin(sides.to_items(rivals))])
            return say("item-prefers", what=what, who=who, other=spoken(worst)), worst
        number, groups = sides.supervisor_of[item], division.problem.limit(Groups)
        rivals = held[sides.supervisor_of[held.items] == number]
        if number < 0 or len(rivals.items) < sides.totals[number] or agent in rivals.agents:
            return say("item-has-room", what=what, who=who), None
        assert groups
        worst, name = (
            int(rivals.agents[np.argmin(sides.to_items(rivals))]),
            groups.data["names"][sides.supervisors[number]],
        )
        return say("supervisor-prefers", name=str(name), who=who, other=spoken(worst)), worst

    def _blocking_witness(self) -> Witness:
        division, found = self._division, self.blocking
        agent, item, own = found.agent, found.item, division.holdings.bundle(found.agent)
        given_up = None
        if len(own) >= division.problem.capacity()[agent]:
            worst = own[np.argmin(self.sides.to_agents(IndexPairs(np.full_like(own, agent), own)))]
            given_up = division.items.spoken(worst)
        reason, rival = self._on_the_item(agent, item)
        who, what = division.agents.spoken(agent), division.items.spoken(item)
        message = say(
            "blocking-pair", who=who, what=what, given_up=given_up, reason=reason, count=found.count
        )
        other = None if rival is None else division.agents[rival]
        return Witness(
            "stable", message, division.agents[agent], other, division.items[item], found.count
        )

    def witness(self) -> Witness | None:
        division = self._division
        if breach := feasible_witness(division):
            return Witness("stable", f"it is not feasible: {breach}")
        if self.blocking.count:
            return self._blocking_witness()
        held = IndexPairs(*division.holdings.pairs())
        is_unwanted = self.sides.to_agents(held) <= 0
        if not len(refused := np.flatnonzero(is_unwanted | (self.sides.to_items(held) <= 0))):
            return None
        agent, item = held.agents[refused[0]], held.items[refused[0]]
        who, what = division.agents.spoken(agent), division.items.spoken(item)
        message = say(
            "unacceptable-pair", who=who, what=what, by_agent=bool(is_unwanted[refused[0]])
        )
        return Witness(
            "stable", message, division.agents[agent], item=division.items[item], amount=0
        )
