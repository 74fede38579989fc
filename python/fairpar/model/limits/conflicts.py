"""Pairs of an agent and an item that must not be assigned."""

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits.pairs import PairLimit
from fairpar.model.witness import Witness


class Conflicts(PairLimit):
    keyword = noun = "conflicts"
    one = "conflict"

    def breach(self, holdings: Holdings) -> Witness | None:
        holders, held = holdings.pairs()
        forbidden = np.flatnonzero(self.contains(holders, held))
        if not len(forbidden):
            return None
        i, j = holders[forbidden[0]], held[forbidden[0]]
        message = f"{self.agents.spoken(i)} has {self.items.spoken(j)}, despite a conflict"
        return Witness("feasible", message, agent=self.agents[i], item=self.items[j])
