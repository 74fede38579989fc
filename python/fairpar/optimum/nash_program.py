"""Nash welfare under any limits. Each logarithm is held under its tangents, run after run.

That brings HiGHS's bound to within a margin of the best, but two products can be closer than any
margin. So a proof goes on to list the solutions within the margin, and compares each exactly.
"""

import math

import numpy as np

from fairpar.model.scale import Array
from fairpar.optimum.fair_program import FairProgram, sound_bound
from fairpar.optimum.steps import MARGIN, MOST_IN_ROW, Steps

# HiGHS sees logarithms in thousandths, and is trusted to a hundredth of one for each agent. That
# is 10^4 times its tolerance, and 0.001% of the geometric mean.
_LOG_SCALE = 1000
_MARGIN_EACH = 0.01
_MOST_RIVALS = 12  # each costs a run, and where many agents are alike there is no end to them


class NashProgram:
    """`solve` improves the result of ``fair``, and sets the attributes.

    Attributes:
        is_optimal: Whether the result is proved.
        is_finished: Whether more time would add nothing.
        bound: On the weighted geometric mean of the positive utilities, in units.
    """

    def __init__(self, fair: FairProgram) -> None:
        self._fair, self._program = fair, fair.program
        self._shares = np.array([fair.n * w / sum(fair.weights) for w in fair.weights])
        self._margin = _MARGIN_EACH * fair.n
        # A product does not mind each agent having steps of its own size.
        starts = np.searchsorted(fair.program.pairs.agents, np.arange(1, fair.n))
        rows = [Steps.of(row, MOST_IN_ROW) for row in np.split(fair.program.values, starts)]
        self._counts = np.concatenate([row.counts for row in rows])
        self._sizes = np.array([row.size for row in rows], dtype=float)
        self._is_exact = all(row.is_exact for row in rows)
        self._most = fair.most_sums(self._counts)
        self._utility = fair.add_sums(self._counts)
        self._served = self._add_served()
        self._logs = fair.program.add_variables(fair.n, lower=-np.inf)
        self.is_optimal = self.is_finished = False
        self.bound = 0.0

    def _add_served(self) -> Array:
        """Returns a variable for each agent that can be 1 only if it has something."""
        n, program = self._fair.n, self._program
        served = program.add_variables(n, upper=self._most > 0, is_whole=True)
        valued = np.flatnonzero(program.values > 0)
        program.add_rows(
            np.r_[program.pairs.agents[valued], np.arange(n)],
            np.r_[valued, served],
            np.r_[np.ones(len(valued)), -np.ones(n)],
            np.zeros(n),
        )
        return served

    def _count_served(self) -> int:
        return int(np.count_nonzero(self._fair.sums(self._counts)))

    def _serve_most(self) -> bool:
        """Returns whether it is proved that no more can have something."""
        most: float = int(np.count_nonzero(self._most))
        if self._count_served() < most:
            found = self._fair.run(self._served, 1)
            most = min(most, sound_bound(found, self._count_served() - MARGIN))
        self._fair.require(self._served, 1, self._count_served())
        return self._count_served() + 1 > most + MARGIN

    def _log_nash(self, counts: Array) -> float:
        """For utilities in steps, and on HiGHS's scale."""
        served = counts > 0
        logs = np.log(counts[served] * self._sizes[served])
        return _LOG_SCALE * math.fsum(self._shares[served] * logs)

    def _reached(self) -> float:
        return self._log_nash(self._fair.sums(self._counts))

    def _add_tangents(self, points: Array) -> None:
        n, points = self._fair.n, points.clip(1, None)
        slopes, intercepts = 1 / points, np.log(points * self._sizes) - 1
        self._program.add_rows(
            np.tile(np.arange(n), 3),
            np.r_[self._utility, self._served, self._logs],
            np.r_[_LOG_SCALE * slopes, _LOG_SCALE * intercepts, -np.ones(n)],
            np.zeros(n),
        )

    def _close_in(self) -> tuple[float, bool]:
        """Returns HiGHS's bound, and whether a solution has come within the margin of it."""
        fair, bound = self._fair, self._log_nash(self._most)
        for factor in 0.1, 0.3, 0.5, 0.7, 0.85, 1:
            self._add_tangents(factor * self._most)
        for factor in 0.8, 0.9, 1, 1.1, 1.25:
            self._add_tangents(factor * fair.sums(self._counts))
        highest = self._reached()
        while highest < bound - self._margin and fair.share_spent() < 1:
            found = fair.run(self._logs, self._shares)
            bound = min(bound, sound_bound(found, self._reached() - self._margin))
            if found.x is None:
                break
            proposed = fair.sums(self._counts, found.x)
            highest = max(highest, self._log_nash(proposed))
            if not found.is_finished:
                break
            self._add_tangents(proposed)
        return bound, highest >= bound - self._margin

    def _rule_out(self, utilities: Array) -> None:
        """From now on, some agent must have more than this."""
        n, program = self._fair.n, self._program
        has_more = program.add_variables(n, upper=utilities < self._most, is_whole=True)
        program.add_rows(
            np.tile(np.arange(n), 2),
            np.r_[self._utility, has_more],
            np.r_[np.ones(n), -(utilities + 1.0)],
            np.zeros(n),
        )
        self._fair.require(has_more, 1, 1)

    def _compare_rivals(self) -> None:
        fair = self._fair
        fair.require(self._logs, self._shares, self._reached() - self._margin)
        seen = fair.sums(self._counts)
        for _ in range(_MOST_RIVALS):
            self._rule_out(seen)
            found = fair.run(self._logs, self._shares, from_best=False)
            if found.x is None:
                self.is_optimal = self.is_finished = found.bound == -np.inf
                return
            seen = fair.sums(self._counts, found.x)
            if not self._program.is_solution(found.x[: self._program.n_pairs].round()):
                return
            self._add_tangents(seen)

    def solve(self) -> None:
        fair, values = self._fair, self._program.values
        serves_most = self._serve_most()
        bound, is_close = self._close_in()
        self.is_finished = serves_most and is_close
        if (fair.sums(values) == fair.most_sums(values)).all():
            self.is_optimal = self.is_finished = True
        elif self.is_finished and self._is_exact:
            self._compare_rivals()
        if served := self._count_served():
            least_shares = np.sort(self._shares[self._most > 0])[:served].sum()
            mean_log = (bound + self._margin) / _LOG_SCALE / least_shares
            self.bound = math.exp(min(mean_log, math.log((self._most * self._sizes).max())))
