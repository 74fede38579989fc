"""`leximin` under teams, minimums to run and quotas."""

import contextlib

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Conflicts, MinLoad, Shares
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum.budget import Deadline
from fairpar.optimum.class_rules import dive_by_flows, relaxed, with_rules_settled
from fairpar.optimum.counts import implied_counts
from fairpar.optimum.objective import FEASIBLE, PLACED, Above, Objective
from fairpar.optimum.solution import NoSolution
from fairpar.optimum.solve import search, solve

_MOST_DISTINCT = 200  # values, each of which may take an integer program
_MOST_COUNTED = 4_000_000  # pairs, of which a dense copy is made to find those


class RuledLeximin:
    """Improves ``holdings``. ``bound`` is on the least utility for each unit of share, in units."""

    def __init__(
        self, problem: Problem, levels: int, start: Holdings, least_placed: int, deadline: Deadline
    ) -> None:
        self._problem, self._levels, self._deadline = problem, levels, deadline
        self._least_placed, self._loose = least_placed, relaxed(problem)
        self.holdings = start
        unruled = self._by_kernels(self._loose, start)
        self.bound, self.levels_proved = unruled.bound, 0
        self._consider(self._solve(with_rules_settled(problem, start)))
        if not deadline.has_passed and (dived := dive_by_flows(problem, self._loose, self._solve)):
            self._consider(dived)
        ideal = problem.holdings_from(unruled.assignment)
        self.is_optimal = unruled.is_optimal and not self._is_better(ideal, self.holdings)

    def _by_kernels(self, part: Problem, start: Holdings) -> _core.WorstOffResult:
        division = _core.Division(part.core, start.holders, start.starts)
        least_placed = min(self._least_placed, start.n_placed)
        seconds = self._deadline.halfway().seconds_left
        return _core.raise_worst_off(division, self._levels, least_placed, seconds)

    def _solve(self, part: Problem) -> Holdings:
        start = solve(part, deadline=self._deadline).holdings
        return part.holdings_from(self._by_kernels(part, start).assignment)

    def _is_better(self, holdings: Holdings, other: Holdings) -> bool:
        ours, theirs = map(self._problem.utilities, (holdings, other))
        return _core.is_better(self._problem.core, self._levels, ours, theirs)

    def _consider(self, holdings: Holdings) -> None:
        if holdings.n_placed >= self._least_placed and self._is_better(holdings, self.holdings):
            self.holdings = holdings

    def _with_all_at(self, values: Array, level: int) -> Problem:
        """Each agent must have an item that is worth as much."""
        problem = self._problem
        if level == 0:
            return problem
        everyone = MinLoad(problem.agents, problem.items, np.ones(problem.agents.count, np.int64))
        return problem.with_pairs(Conflicts, IndexPairs(*np.nonzero(values < level))).with_limit(
            everyone
        )

    def _raise_least(self, values: Array, distinct: Array) -> bool:
        """By bisection from the top, where programs are small. Returns whether it is proved."""
        is_proved, reach = True, 1
        while True:
            least = self._problem.utilities(self.holdings).min()
            higher = distinct[(distinct > least) & (distinct <= self.bound)].tolist()
            if not higher or self._deadline.has_passed:
                return is_proved and not higher
            level = higher[max(len(higher) // 2, len(higher) - reach)]
            try:
                self.holdings = search(
                    self._with_all_at(values, level), FEASIBLE, self._deadline
                ).holdings
            except (Infeasible, NoSolution):
                self.bound, reach = int(distinct[distinct < level].max()), 2 * reach
            except SearchFailed:
                distinct, is_proved = distinct[distinct < level], False

    def counts_levels(self) -> bool:
        """With one good each, leximin has the most agents above each value in turn.

        Returns whether that applies, and has been tried.
        """
        problem, n = self._problem, self._problem.agents.count
        is_plain = not problem.has_chores() and Shares not in problem.limits
        has_one_each = implied_counts(problem)[0].most.max() <= 1 and self._levels >= n
        if not (is_plain and has_one_each and problem.n_pairs <= _MOST_COUNTED):
            return False
        values = problem.values.to_dense()
        distinct = np.union1d(values, [0])
        is_proved = self._raise_least(values, distinct)
        least = problem.utilities(self.holdings).min()
        self.levels_proved = int(is_proved)
        levels = distinct[distinct >= least][:-1].tolist()
        if len(levels) > _MOST_DISTINCT:
            return False
        counts = Objective([*map(Above, levels), PLACED], 0)  # the last adds pairs worth 0
        with contextlib.suppress(SearchFailed):
            found = search(
                self._with_all_at(values, least), counts, self._deadline, start=self.holdings
            )
            self.holdings, self.is_optimal = (
                found.holdings,
                is_proved and found.proved >= len(levels),
            )
        return True
