"""Nash welfare and leximin under any limits, each as a few more rows of the integer program.

HiGHS works in floating point, so an optimum here is one to within a millionth of the largest value.
Each solution is checked against the limits exactly.
"""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits import Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import Budget
from fairpar.optimum.program import Program

_TOLERANCE = 1e-6
# The usual budget: so many branches in one run, and so many pairs in all the runs together.
_USUAL_NODES, _USUAL_PAIRS = 500, 200_000
_LEAST_RUN = 1_000  # a run costs as much as this many pairs, however small


def most_utilities(problem: Problem, agents: Array, values: Array) -> Array:
    """For each agent, the sum of as many of the best of these values as it can hold."""
    order = np.lexsort((-values, agents))
    agents, values = agents[order], values[order]
    rank = np.arange(len(agents)) - np.searchsorted(agents, agents)
    counted = (rank < problem.capacity()[agents]) & (values > 0)
    return np.bincount(agents[counted], values[counted], problem.agents.count)


class FairProgram:
    """Improves on a feasible start, run after run. Utilities are in multiples of ``step`` units.

    Attributes:
        is_optimal: Whether every run so far has ended in a proof.
    """

    def __init__(self, program: Program, start: Holdings, budget: Budget) -> None:
        self.program, self._budget = program, budget
        self._n = n = program.problem.agents.count
        shares = program.problem.limit(Shares)
        weights = [1] * n if shares is None else shares.data.tolist()
        self._exact_shares = [Fraction(n * weight, sum(weights)) for weight in weights]
        self._shares = np.array(self._exact_shares, dtype=float)  # their mean is 1
        self._x = program.solution_of(start)
        self._began, self._spent = time.monotonic(), 0
        self.steps, self.is_optimal = 0, True
        common = max(1, int(np.gcd.reduce(program.values, initial=0)))
        largest = int(np.abs(program.values).max(initial=1))
        self.step = max(common, largest / 1000)
        values = program.values / self.step
        self._most = most_utilities(program.problem, program.pairs.agents, values)
        self._slack = _TOLERANCE * largest / self.step
        self._utility = program.add_variables(n, lower=-np.inf)
        program.add_rows(
            np.r_[program.pairs.agents, np.arange(n)],
            np.r_[np.arange(program.n_pairs), self._utility],
            np.r_[values, -np.ones(n)],
            np.zeros(n),
            0,
        )

    @property
    def holdings(self) -> Holdings:
        return self.program.holdings_of(self._x)

    def _units(self, x: Array) -> Array:
        units, held = np.zeros(self._n, np.int64), x > 0.5
        np.add.at(units, self.program.pairs.agents[held], self.program.values[held])
        return units

    def _share_spent(self) -> float:
        budget = self._budget
        if budget.is_usual:
            return min(1, self._spent / _USUAL_PAIRS)
        if self.steps >= budget.steps or time.monotonic() - self._began >= budget.seconds:
            return 1
        return max(self.steps / budget.steps, (time.monotonic() - self._began) / budget.seconds)

    def _run(
        self, variables: Array, gains: Array | float, merit: Callable[[Array], Any]
    ) -> highs.Outcome:
        """One run of HiGHS. Its solution is kept if it has more ``merit``."""
        program, budget = self.program, self._budget
        seconds = budget.seconds - (time.monotonic() - self._began)
        nodes = _USUAL_NODES if budget.is_usual else budget.steps - self.steps
        if seconds <= 0 or nodes <= 0:
            return highs.Outcome(None, np.inf)
        objective = np.zeros(program.size)
        objective[variables] = gains
        found = highs.solve(program.model(objective), self._x, nodes, seconds)
        self.steps += found.nodes
        self._spent += max(program.n_pairs, _LEAST_RUN)
        if budget.progress:
            budget.progress(self.steps, self._share_spent())
        if found.x is None:
            return highs.Outcome(None, np.inf if found.bound == -np.inf else found.bound)
        x = found.x[: program.n_pairs].round()
        if program.is_solution(x) and merit(self._units(x)) > merit(self._units(self._x)):
            self._x = x
        return found

    def _add_row(self, variables: Array, coefficients: Array | float, at_least: float) -> None:
        self.program.add_rows(np.zeros(len(variables), int), variables, coefficients, at_least)

    def _levels(self, units: Array) -> list[Fraction]:
        """The utilities for each unit of share, from the least."""
        pairs = zip(units.tolist(), self._exact_shares, strict=True)
        return sorted(amount / share for amount, share in pairs)

    def _sum_of_least(self, count: int) -> tuple[Array, Array]:
        """Variables and gains whose sum can at most be that of so many of the least levels.

        It is Ogryczak and Śliwiński's form: count times a threshold, less each shortfall from it.
        """
        n, program = self._n, self.program
        threshold = program.add_variables(1, lower=-np.inf)
        shortfall = program.add_variables(n, upper=np.inf if count > 1 else 0)
        program.add_rows(
            np.tile(np.arange(n), 3),
            np.r_[self._utility, shortfall, np.repeat(threshold, n)],
            np.r_[1 / self._shares, np.ones(n), -np.ones(n)],
            np.zeros(n),
        )
        return np.r_[threshold, shortfall], np.r_[count, -np.ones(n)]

    def leximin(self, levels: int) -> float:
        """Returns a bound on the worst off, in units."""
        ceilings = np.cumsum(np.sort(self._most / self._shares))
        worst_bound = ceilings[0]

        def merit(units: Array) -> tuple[list[Fraction], int]:
            return self._levels(units)[:settled], sum(units.tolist())

        settled = 0
        while settled < min(levels, self._n) and self.is_optimal:
            settled += 1
            variables, gains = self._sum_of_least(settled)
            bound = ceilings[settled - 1]
            if self._sum_reached(settled) < bound - self._slack and self._share_spent() < 1:
                bound = min(bound, self._run(variables, gains, merit).bound)
            if settled == 1:
                worst_bound = bound
            reached = self._sum_reached(settled)
            self.is_optimal = bool(reached >= bound - settled * self._slack)
            self._add_row(variables, gains, reached - _TOLERANCE)
        if settled < self._n or not self.is_optimal:
            bound = self._run(self._utility, 1, merit).bound
            total = sum(self._units(self._x).tolist()) / self.step
            self.is_optimal &= bool(total >= bound - self._n * self._slack)
        return float(worst_bound * self.step)

    def _sum_reached(self, count: int) -> float:
        return float(sum(self._levels(self._units(self._x))[:count])) / self.step

    def _serve_most(self) -> Array:
        """Returns a variable for each agent that is 1 if it has something."""
        n, program = self._n, self.program
        served = program.add_variables(n, upper=self._most > 0, is_whole=True)
        valued = np.flatnonzero(program.values > 0)
        program.add_rows(
            np.r_[program.pairs.agents[valued], np.arange(n)],
            np.r_[valued, served],
            np.r_[np.ones(len(valued)), -np.ones(n)],
            np.zeros(n),
        )
        bound: float = int(np.count_nonzero(self._most))
        if np.count_nonzero(self._units(self._x)) < bound:
            bound = min(bound, self._run(served, 1, np.count_nonzero).bound)
        count = int(np.count_nonzero(self._units(self._x)))
        self.is_optimal = count > bound - 0.5
        self._add_row(served, 1, count)
        return served

    def _log_nash(self, units: Array) -> float:
        served = units > 0
        return math.fsum(self._shares[served] * np.log(units[served]))

    def _nash_merit(self, units: Array) -> tuple[int, float]:
        return int(np.count_nonzero(units > 0)), self._log_nash(units)

    def max_nash(self) -> float:
        """Returns a bound on the geometric mean of the positive utilities, in units.

        Each logarithm is held under its tangents, and each run adds those at its own solution.
        """
        program, served = self.program, self._serve_most()
        logs = program.add_variables(self._n, lower=-np.inf)

        def add_tangents(points: Array) -> None:
            points = points.clip(1 / self.step, None).clip(self._slack, None)
            program.add_rows(
                np.tile(np.arange(self._n), 3),
                np.r_[self._utility, served, logs],
                np.r_[1 / points, np.log(points * self.step) - 1, -np.ones(self._n)],
                np.zeros(self._n),
            )

        for factor in 0.1, 0.3, 0.5, 0.7, 0.85, 1:
            add_tangents(factor * self._most)
        for factor in 0.8, 0.9, 1, 1.1, 1.25:
            add_tangents(factor * self._units(self._x) / self.step)
        bound = self._log_nash(self._most * self.step)
        slack = _TOLERANCE * self._shares.sum()
        while self._log_nash(self._units(self._x)) < bound - slack and self._share_spent() < 1:
            found = self._run(logs, self._shares, self._nash_merit)
            bound = min(bound, found.bound)
            if found.x is None or self._shares @ found.x[logs] < found.bound - slack:
                break
            add_tangents(found.x[self._utility])
        units = self._units(self._x)
        self.is_optimal &= bool(self._log_nash(units) >= bound - slack)
        return math.exp(bound / self._shares[units > 0].sum()) if units.any() else 0
