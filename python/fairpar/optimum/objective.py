"""What is to be made greatest: the number of copies placed, and then some stages in turn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.limits import SoftRules
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT, Array

ALL_COPIES = 2**62  # as the number that is wanted: as many as can be placed


@dataclass(frozen=True, eq=False)
class Total:
    """A pair gains its value times the weight, if its agent is counted, and perhaps a bonus.

    With ``penalties``, each soft rule takes that much off for each step of its breaches.
    """

    weight: int = 1
    counted: Array | None = None
    bonus: int = 0
    with_bonus: IndexPairs | None = None
    penalties: tuple[int, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Whether it is the sum of the values, and no more."""
        return self.weight == 1 and self.counted is None and not (self.bonus or self.penalties)

    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        """A whole number for each pair, given its value in units."""
        gains = values * self.weight * (1 if self.counted is None else self.counted[pairs.agents])
        bonus = self.bonus * pairs.among(self.with_bonus) if self.with_bonus else 0
        return np.asarray(gains + bonus)

    def less_penalties(self, problem: Problem) -> "Total":
        """With the breaches of any soft rules set against the values, and all made whole."""
        if (soft := problem.limit(SoftRules)) is None or not self.weight:
            return self
        costs = [self.weight * cost for cost in soft.costs(problem.values.scale)]
        factor = math.lcm(*(cost.denominator for cost in costs))
        largest = Fraction(self.weight * problem.values.grid.largest + self.bonus)
        if factor * max([largest, *costs]) >= TOTAL_LIMIT:
            raise InputError(say("penalty-too-large"))
        penalties = tuple(int(factor * cost) for cost in costs)
        weight, bonus = factor * self.weight, factor * self.bonus
        return Total(weight, self.counted, bonus, self.with_bonus, penalties)


@dataclass(frozen=True)
class Above:
    """The number of pairs that are worth more than this."""

    level: int
    penalties: tuple[int, ...] = ()

    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        return (values > self.level).astype(np.int64)


PLACED = Above(-TOTAL_LIMIT)
Stage: TypeAlias = Total | Above


@dataclass(frozen=True)
class Objective:
    """Among the assignments that place ``wanted`` copies, or else as many as can be placed.

    Attributes:
        burden_levels: Where no value is above 0. Each has a number of units for every agent, and
            acts as a soft rule against a greater burden. Their penalties follow those of the rules.
    """

    stages: Sequence[Stage] = (Total(),)
    wanted: int = ALL_COPIES
    burden_levels: Sequence[Array] = ()

    def own_constraints(self, problem: Problem) -> list[PairSums]:
        soft, (n, m) = problem.limit(SoftRules), problem.values.shape
        sides = Side.one_by_one(n), Side.together(m)
        return [
            PairSums(*sides, at_most=levels[:, None], soft_rule=k, counts_burdens=True)
            for k, levels in enumerate(self.burden_levels, len(soft.tallies) if soft else 0)
        ]

    @property
    def is_plain_total(self) -> bool:
        return (
            len(self.stages) == 1 and isinstance(self.stages[0], Total) and self.stages[0].is_plain
        )

    @property
    def totals(self) -> list[Total] | None:
        """The stages, if a flow can take them all."""
        totals = [x for x in self.stages if isinstance(x, Total) and not x.penalties]
        return totals if len(totals) == len(self.stages) else None

    @property
    def with_bonus(self) -> IndexPairs:
        """The stages that have a bonus share its pairs."""
        pairs = (x.with_bonus for x in self.stages if isinstance(x, Total) and x.with_bonus)
        return next(pairs, IndexPairs.of([]))

    def merit(self, problem: Problem, holdings: Holdings) -> list[int]:
        """The copies placed, and each stage's amount. The greater list is the better assignment."""
        pairs = IndexPairs(*holdings.pairs())
        values, soft = problem.values_of(pairs.agents, pairs.items), problem.limit(SoftRules)
        has_costs = any(stage.penalties for stage in self.stages)
        steps = soft.steps_breached(holdings) if soft and has_costs else []
        if self.burden_levels:
            burdens = -problem.utilities(holdings)
            steps += [int((burdens - x).clip(min=0).sum()) for x in self.burden_levels]
        amounts = [
            sum(stage.gains(pairs, values).tolist())
            - sum(cost * count for cost, count in zip(stage.penalties, steps, strict=False))
            for stage in self.stages
        ]
        return [min(len(values), self.wanted), *amounts]


GREATEST_TOTAL = Objective()
FEASIBLE = Objective((Total(0),), 0)  # any assignment that keeps the limits
