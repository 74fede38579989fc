"""Pairs of an agent and an item that must be assigned."""

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits.pairs import IndexPairs, PairLimit
from fairpar.model.witness import Witness


class Forced(PairLimit):
    keyword = "forced"
    noun = "forced pairs"
    one = "forced pair"

    def breach(self, holdings: Holdings) -> Witness | None:
        own = self.pairs()
        missing = np.flatnonzero(~own.among(IndexPairs(*holdings.pairs())))
        if not len(missing):
            return None
        i, j = own.agents[missing[0]], own.items[missing[0]]
        message = (
            f"{self.agents.spoken(i)} lacks {self.items.spoken(j)}, though that pair is forced"
        )
        return Witness("feasible", message, agent=self.agents[i], item=self.items[j])
