"""Leximin under any limits: the sum of the k least levels is made greatest, for k = 1, 2, and on.

An agent's level is its utility for each unit of its share, on a scale at which all are whole.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.model.scale import Array
from fairpar.optimum.fair_program import FairProgram, sound_bound
from fairpar.optimum.steps import MARGIN, MOST_IN_OBJECTIVE, MOST_IN_ROW, Steps


class LeximinProgram:
    """`solve` improves the result of ``fair``, and sets the attributes.

    Attributes:
        is_optimal: Whether every stage has been proved.
        is_finished: Whether HiGHS finished every stage, so that more time would add nothing.
        levels_proved: How many stages were, from the first on.
        bound: On the least utility, in units and scaled to an average share.
    """

    def __init__(self, fair: FairProgram) -> None:
        self._fair, self._program = fair, fair.program
        common = math.lcm(*fair.weights)
        self._units_a_level = Fraction(sum(fair.weights), fair.n * common)
        factors = np.array([common // weight for weight in fair.weights], dtype=object)
        self._amounts = fair.program.values.astype(object) * factors[fair.program.pairs.agents]
        self._steps = Steps.of(self._amounts, MOST_IN_ROW)
        self._levels = fair.add_sums(self._steps.counts)
        self.is_optimal = self.is_finished = True
        self.bound, self.levels_proved = Fraction(0), 0

    def _sum_of_least(self, count: int) -> tuple[Array, Array]:
        """Variables and gains whose sum can at most be that of so many of the least levels.

        It is Ogryczak and Śliwiński's form: count times a threshold, less each shortfall from it.
        """
        n, program = self._fair.n, self._program
        threshold = program.add_variables(1, lower=-np.inf)
        shortfall = program.add_variables(n, upper=np.inf if count > 1 else 0)
        program.add_rows(
            np.tile(np.arange(n), 3),
            np.r_[self._levels, shortfall, np.repeat(threshold, n)],
            np.r_[np.ones(2 * n), -np.ones(n)],
            np.zeros(n),
        )
        return np.r_[threshold, shortfall], np.r_[count, -np.ones(n)]

    def _reached(self, amounts: Array, count: int) -> Any:
        return sum(sorted(self._fair.sums(amounts).tolist())[:count])

    def _settle_level(self, count: int, ceiling: int) -> float:
        """Returns a bound on the sum of so many of the least levels, which later runs must keep."""
        fair, steps = self._fair, self._steps
        variables, gains = self._sum_of_least(count)
        bound: float = ceiling
        if self._reached(self._amounts, count) < ceiling:
            in_steps, is_finished = np.inf, False
            if fair.share_spent() < 1:
                found = fair.run(variables, gains)
                in_steps = sound_bound(found, self._reached(steps.counts, count) - MARGIN)
                is_finished = found.is_finished
            bound = min(bound, steps.amount_within(in_steps))
            if self._reached(self._amounts, count) < bound:
                self.is_optimal = False
                self.is_finished &= is_finished
        # The sum of counts is the tighter row, but a solution that ties exactly may fall below it.
        kept = self._reached(steps.counts, count)
        if self.is_optimal:
            kept = self._reached(self._amounts, count) / steps.size
        fair.require(variables, gains, kept - (MARGIN if self.is_optimal else steps.slack))
        return bound

    def _raise_total(self) -> None:
        fair, values = self._fair, self._program.values
        steps = Steps.of(values, MOST_IN_OBJECTIVE)
        found = fair.run(np.arange(self._program.n_pairs), steps.counts)
        in_steps = sound_bound(found, self._reached(steps.counts, fair.n) - MARGIN)
        if self._reached(values, fair.n) < steps.amount_within(in_steps):
            self.is_optimal = False
            self.is_finished &= found.is_finished

    def solve(self, levels: int) -> None:
        """For so many levels, and then for the greatest total."""
        fair, settled = self._fair, 0
        ceilings = np.cumsum(np.sort(fair.most_sums(self._amounts)))
        while settled < min(levels, fair.n) and self.is_finished:
            settled += 1
            bound = self._settle_level(settled, ceilings[settled - 1])
            self.levels_proved += self.is_optimal
            if settled == 1:
                self.bound = int(bound) * self._units_a_level
        if settled < fair.n or not self.is_optimal:
            self._raise_total()
