"""`leximin` under teams and minimums to run."""

import numpy as np

from fairpar import _core
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Shares
from fairpar.model.problem import Problem
from fairpar.optimum.best import best_assignment
from fairpar.optimum.budget import Deadline
from fairpar.optimum.by_kernels import ALL_COPIES
from fairpar.optimum.class_rules import MOST_RULED_PAIRS, dive, relaxed, with_rules_settled
from fairpar.optimum.program import Program, allowed_pairs
from fairpar.optimum.stages import Above, Placed, Stage, by_programs

_MOST_DISTINCT = 200  # values, each of which may take a run of HiGHS


class RuledLeximin:
    """Improves ``holdings``. ``bound`` is on the least utility for each unit of share, in units."""

    def __init__(
        self, problem: Problem, levels: int, start: Holdings, least_placed: int, deadline: Deadline
    ) -> None:
        self._problem, self._levels, self._deadline = problem, levels, deadline
        self._least_placed, self._loose = least_placed, relaxed(problem)
        self.holdings = start
        unruled = self._by_kernels(self._loose, start)
        self.bound = unruled.bound
        self._consider(self._solve(with_rules_settled(problem, start)))
        if not deadline.has_passed and (dived := dive(problem, self._loose, self._solve)):
            self._consider(dived)
        ideal = problem.holdings_from(unruled.assignment)
        self.is_optimal = unruled.is_optimal and not self._is_better(ideal, self.holdings)

    def _by_kernels(self, part: Problem, start: Holdings) -> _core.WorstOffResult:
        division = _core.Division(part.core, start.holders, start.starts)
        least_placed = min(self._least_placed, start.n_placed)
        seconds = self._deadline.halfway().seconds_left
        return _core.raise_worst_off(division, self._levels, least_placed, seconds)

    def _solve(self, part: Problem) -> Holdings:
        start = best_assignment(part, ALL_COPIES, deadline=self._deadline).found.assignment
        return part.holdings_from(self._by_kernels(part, part.holdings_from(start)).assignment)

    def _is_better(self, holdings: Holdings, other: Holdings) -> bool:
        ours, theirs = map(self._problem.utilities, (holdings, other))
        return _core.is_better(self._problem.core, self._levels, ours, theirs)

    def _consider(self, holdings: Holdings) -> None:
        if holdings.n_placed >= self._least_placed and self._is_better(holdings, self.holdings):
            self.holdings = holdings

    def counts_levels(self) -> bool:
        """With one good each, leximin has the most agents above each value in turn.

        Returns whether that applies, and has been tried.
        """
        problem = self._problem
        is_plain = not problem.has_chores() and Shares not in problem.limits
        has_one_each = problem.capacity().max() <= 1 and self._levels >= problem.agents.count
        if not (is_plain and has_one_each and problem.n_pairs <= MOST_RULED_PAIRS):
            return False
        pairs = allowed_pairs(self._loose)
        assert pairs is not None
        program = Program(problem, pairs)
        levels = np.union1d(program.values, [0])[:-1].tolist()
        if len(levels) > _MOST_DISTINCT:
            return False
        stages: list[Stage] = [
            *map(Above, levels),
            Placed(),
        ]  # the last fills up with pairs worth 0
        most_placed = int(problem.capacity().sum())
        found = by_programs(program, stages, self.holdings, self._deadline, most_placed)
        self.holdings, self.is_optimal = (
            found.holdings or self.holdings,
            found.proved >= len(levels),
        )
        return True
