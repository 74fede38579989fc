"""Objectives that come one after another, and an integer program that takes them in turn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits import SoftRules
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import Deadline
from fairpar.optimum.fair_program import sound_bound
from fairpar.optimum.program import Program
from fairpar.optimum.steps import MARGIN, MOST_IN_OBJECTIVE, MOST_IN_ROW, Steps

_MOST_NODES = 500  # in one stage: some seconds. It is a count, so no clock changes a result.


class Stage(Protocol):
    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        """A whole number for each pair, given its value in units."""


@dataclass(frozen=True)
class Total:
    """A pair gains its value times the weight, if its agent is counted, and perhaps a bonus.

    With ``penalties``, each soft rule takes that much off for each step of its breaches.
    """

    weight: int = 1
    counted: Array | None = None
    bonus: int = 0
    with_bonus: IndexPairs | None = None
    penalties: tuple[int, ...] = ()

    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        gains = values * self.weight * (1 if self.counted is None else self.counted[pairs.agents])
        bonus = self.bonus * pairs.among(self.with_bonus) if self.with_bonus else 0
        return np.asarray(gains + bonus)


@dataclass(frozen=True)
class Placed:
    """The number of pairs."""

    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        return np.ones_like(values)


@dataclass(frozen=True)
class Above:
    """The number of pairs that are worth more than this."""

    level: int

    def gains(self, pairs: IndexPairs, values: Array) -> Array:
        return (values > self.level).astype(np.int64)


def with_bonus(stages: Sequence[Total]) -> IndexPairs:
    """The stages that have a bonus share its pairs."""
    return next((x.with_bonus for x in stages if x.with_bonus), IndexPairs.of([]))


def stages_for_kernels(
    problem: Problem, stages: Sequence[Total]
) -> tuple[list[tuple[int, Array | None, int]], Array, Array]:
    starts, items = with_bonus(stages).to_rows(*problem.values.shape)
    return [(stage.weight, stage.counted, stage.bonus) for stage in stages], starts, items


def _penalties(stage: Stage) -> tuple[int, ...]:
    return stage.penalties if isinstance(stage, Total) else ()


def merit(problem: Problem, holdings: Holdings, stages: Sequence[Stage]) -> list[int]:
    """The greater list is the better assignment."""
    pairs = IndexPairs(*holdings.pairs())
    values = problem.values_of(pairs.agents, pairs.items)
    soft = problem.limit(SoftRules)
    steps = soft.steps_breached(holdings) if soft and any(map(_penalties, stages)) else []
    costs = (sum(a * b for a, b in zip(_penalties(x), steps, strict=False)) for x in stages)
    return [
        sum(x.gains(pairs, values).tolist()) - cost for x, cost in zip(stages, costs, strict=True)
    ]


class StagedFinding(NamedTuple):
    """``proved`` counts the stages from the first. ``bound`` is on the last, given the others."""

    holdings: Holdings | None
    proved: int
    bound: float = np.inf
    is_infeasible: bool = False


def _ceiling(program: Program, gains: Array) -> int:
    """If each agent had its greatest gains."""
    order = np.lexsort((-gains, program.pairs.agents))
    agents = program.pairs.agents[order]
    rank = np.arange(len(agents)) - np.searchsorted(agents, agents)
    return sum(gains[order][rank < program.problem.capacity()[agents]].clip(min=0).tolist())


_Solve: TypeAlias = Callable[[highs.Model, Array | None, Deadline], highs.Finding]


def by_programs(
    program: Program,
    stages: Sequence[Stage],
    start: Holdings | None,
    deadline: Deadline,
    most_placed: int,
    most_nodes: int = _MOST_NODES,
    solve: _Solve | None = None,
) -> StagedFinding:
    """From a feasible start, if any. No more than ``most_placed`` copies need be placed.

    ``solve`` takes the place of one run of HiGHS on all the pairs.
    """
    problem, best, proved, bound = program.problem, start, 0, np.inf
    pairs, are_rows_exact = np.arange(program.n_pairs), True
    solve = solve or (lambda model, x, until: highs.solve(model, x, most_nodes, until))

    def rank(holdings: Holdings, count: int) -> list[int]:
        found = zip(stages, merit(problem, holdings, stages[:count]), strict=False)
        return [min(x, most_placed) if isinstance(stage, Placed) else x for stage, x in found]

    for count, stage in enumerate(stages, 1):
        gains = stage.gains(program.pairs, program.values)
        bound = most_placed if isinstance(stage, Placed) else _ceiling(program, gains)
        variables = pairs
        if penalties := _penalties(stage):
            variables = np.append(pairs, program.slacks)
            gains = np.append(gains, -np.array(penalties)[program.slack_rules])
        if best is None or rank(best, count)[-1] < bound:
            steps, objective = Steps.of(gains, MOST_IN_OBJECTIVE), np.zeros(program.size)
            objective[variables] = steps.counts * (bound > 0 or not isinstance(stage, Placed))
            x = None if best is None else program.solution_of(best)
            found = solve(program.model(objective), x, deadline)
            if found.x is not None and program.is_solution(whole := found.x[pairs].round()):
                holdings = program.holdings_of(whole)
                if best is None or rank(holdings, count) > rank(best, count):
                    best = holdings
            if best is None:
                return StagedFinding(None, 0, is_infeasible=found.bound == -np.inf)
            known = (
                rank(best, count)[-1] / steps.size
                if penalties
                else objective[pairs] @ program.solution_of(best)
            )
            in_steps = sound_bound(found, float(known) - MARGIN)
            bound = min(bound, steps.amount_within(in_steps)) if are_rows_exact else bound
        reached = rank(best, count)[-1]
        proved += proved == count - 1 and reached >= bound
        row = Steps.of(gains, MOST_IN_ROW)
        are_rows_exact &= row.is_exact
        least = (
            reached / row.size
            if row.is_exact or penalties
            else row.counts @ program.solution_of(best)
        )
        counts = np.flatnonzero(gains)
        program.add_rows(
            np.zeros_like(counts), variables[counts], row.counts[counts], least - row.slack
        )
    return StagedFinding(best, proved, bound)
