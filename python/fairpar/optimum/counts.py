"""The loads and the numbers of holders that a problem allows, with what its rules imply."""

from typing import NamedTuple

import numpy as np

from fairpar.model.limits import MinCopies, MinLoad, Rules
from fairpar.model.limits.sums import PairSums
from fairpar.model.problem import Problem
from fairpar.model.scale import Array


class Counts(NamedTuple):
    """For each agent, or for each item."""

    least: Array
    most: Array

    def within(self, families: list[PairSums]) -> "Counts":
        """With the loads that these imply. For items, they must be transposed."""
        least, most = self
        for sums in families:
            fewest, room = sums.implied_loads()
            least, most = np.maximum(least, fewest), np.minimum(most, room)
        return Counts(least, most)


def stated_counts(problem: Problem) -> tuple[Counts, Counts]:
    """The loads, and the numbers of holders."""
    holders = Counts(
        problem.lower_limits(MinCopies), problem.copies().clip(max=problem.agents.count)
    )
    return Counts(problem.lower_limits(MinLoad), problem.capacity()), holders


def implied_counts(problem: Problem) -> tuple[Counts, Counts]:
    (loads, holders), rules = stated_counts(problem), problem.limit(Rules)
    families = rules.side_constraints() if rules else []
    return loads.within(families), holders.within([x.transposed() for x in families])
