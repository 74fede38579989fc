"""What Nash welfare and leximin share as integer programs: a result that improves, run after run.

HiGHS proposes solutions and bounds, on values in steps, as steps.py says. Each solution is checked
against the limits, and compared with the best so far, exactly.
"""

from collections.abc import Callable

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits import Shares
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import Budget
from fairpar.optimum.program import Program

# The usual budget: so many branches in one run, and so many pairs in all the runs together.
_USUAL_NODES, _USUAL_PAIRS = 500, 200_000
_USUAL_WORK = 10_000_000  # in all the runs together, as in highs.Limits: some ten seconds
_LEAST_RUN = 1_000  # a run costs as much as this many pairs, however small


class FairProgram:
    """Improves on a feasible start. ``is_better`` compares two lists of utilities.

    Attributes:
        x: The best solution so far, as a 0 or a 1 for each pair.
        weights: The agents' shares, as whole numbers.
    """

    def __init__(
        self,
        program: Program,
        start: Holdings,
        budget: Budget,
        is_better: Callable[[Array, Array], bool],
    ) -> None:
        self.program, self._budget, self._is_better = program, budget, is_better
        self.n = program.problem.agents.count
        shares = program.problem.limit(Shares)
        self.weights: list[int] = [1] * self.n if shares is None else shares.data.tolist()
        self.x = program.solution_of(start)
        self.steps = self._pairs_run = self._work = 0

    @property
    def holdings(self) -> Holdings:
        return self.program.holdings_of(self.x)

    def sums(self, amounts: Array, x: Array | None = None) -> Array:
        """Each agent's sum of an amount for each pair; by default, in the best solution."""
        held = (self.x if x is None else x[: self.program.n_pairs]) > 0.5
        sums = np.zeros(self.n, amounts.dtype)
        np.add.at(sums, self.program.pairs.agents[held], amounts[held])
        return sums

    def most_sums(self, amounts: Array) -> Array:
        """Likewise, the sum of as many of its greatest amounts as it can hold."""
        order = np.lexsort((-self.program.values, self.program.pairs.agents))
        agents = self.program.pairs.agents[order]
        rank = np.arange(len(agents)) - np.searchsorted(agents, agents)
        is_counted = np.zeros(len(agents))
        is_counted[order] = rank < self.program.problem.capacity()[agents]
        return self.sums(amounts, is_counted * (self.program.values > 0))

    def add_sums(self, counts: Array) -> Array:
        """Returns a variable for each agent, which equals its sum of these."""
        n, program = self.n, self.program
        sums = program.add_variables(n, lower=-np.inf)
        program.add_rows(
            np.r_[program.pairs.agents, np.arange(n)],
            np.r_[np.arange(program.n_pairs), sums],
            np.r_[counts, -np.ones(n)],
            np.zeros(n),
            0,
        )
        return sums

    def require(self, variables: Array, coefficients: Array | float, at_least: float) -> None:
        self.program.add_rows(np.zeros(len(variables), int), variables, coefficients, at_least)

    def share_spent(self) -> float:
        if self._budget.is_usual:
            return min(1, max(self._pairs_run / _USUAL_PAIRS, self._work / _USUAL_WORK))
        return self._budget.share_spent(self.steps)

    def run(self, variables: Array, gains: Array | float, from_best: bool = True) -> highs.Finding:
        """One run of HiGHS. Its solution is kept if it is better.

        Args:
            from_best: Whether the best solution so far keeps all the rows.
        """
        program, budget = self.program, self._budget
        nodes = _USUAL_NODES if budget.is_usual else budget.steps - self.steps
        work = _USUAL_WORK - self._work if budget.is_usual else np.inf
        if budget.deadline.has_passed or min(nodes, work) <= 0:
            return highs.NOTHING_KNOWN
        objective = np.zeros(program.size)
        objective[variables] = gains
        start = self.x if from_best else None
        found = highs.solve(
            program.model(objective), start, highs.Limits(nodes, work), budget.deadline
        )
        self.steps += found.nodes
        self._work += found.work
        self._pairs_run += max(program.n_pairs, _LEAST_RUN)
        if budget.progress:
            budget.progress(self.steps, self.share_spent())
        if found.x is not None:
            x, values = found.x[: program.n_pairs].round(), program.values
            if program.is_solution(x) and self._is_better(self.sums(values, x), self.sums(values)):
                self.x = x
        return found


def sound_bound(found: highs.Finding, reached: float) -> float:
    """HiGHS's bound; or inf, if it is under what a solution has reached, and so is false."""
    return found.bound if found.bound >= reached else np.inf
