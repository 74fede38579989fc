"""The assignment with the greatest total, by whichever route the limits and the size allow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from fairpar import _core
from fairpar.errors import SearchFailed
from fairpar.model.holdings import Holdings
from fairpar.model.problem import Problem
from fairpar.optimum.program import Program, allowed_pairs, valued_pairs
from fairpar.optimum.shortage import contradiction, first_breach, shortage_error, unmet_minimums

ALL_COPIES = 2**62  # as the number that is wanted: as many as can be placed

ShareDone: TypeAlias = Callable[[float], object] | None


@dataclass(frozen=True)
class Best:
    """A feasible assignment. Amounts are in units.

    Attributes:
        bound: No feasible assignment that places as many copies, up to those wanted, has more.
        is_fullest: Whether it is proved to place those wanted, or else as many as can be placed.
    """

    found: _core.BestAssignment
    total: int
    bound: int
    is_fullest: bool = True

    @property
    def placed(self) -> int:
        return len(self.found.assignment.holders)

    @property
    def is_optimal(self) -> bool:
        return self.is_fullest and self.total >= self.bound


class _Search:
    """For clashes and overlapping groups. The kernels search, and HiGHS goes on to a proof."""

    def __init__(self, problem: Problem, wanted: int, progress: ShareDone) -> None:
        self._problem, self._progress = problem, progress
        loose = _core.fullest_assignment(problem.core)
        if loose.shortage:
            raise shortage_error(problem, loose.shortage)
        self._wanted = min(wanted, len(loose.assignment.holders))

    def _from(self, start: Holdings | None, bound: int) -> Best:
        core = self._problem.core
        division = None if start is None else _core.Division(core, start.holders, start.starts)
        found = _core.best_assignment(core, self._wanted, division, self._progress)
        is_fullest = not found.is_short and len(found.assignment.holders) >= self._wanted
        return Best(found, _core.total_value(core, found.assignment), bound, is_fullest)

    def _from_valued_pairs(self) -> Best:
        """Without lower limits, no other pairs matter, and the program is often far smaller."""
        start = bound = None
        if pairs := valued_pairs(self._problem):
            program = Program(self._problem, pairs, minimums=False)
            answer = program.maximise(program.values)
            start = None if answer.x is None else program.holdings_of(answer.x)
            bound = answer.bound
        if bound is None:
            bound = _core.bound_by_prices(self._problem.core)
        return self._from(start, bound)

    def _from_all_pairs(self, program: Program, best: Best) -> Best:
        holdings = self._problem.holdings_from(best.found.assignment)
        x = None if best.found.is_short else program.solution_of(holdings)
        if not best.is_fullest:
            fullest = program.maximise(np.full(program.n_pairs, int(self._wanted > 0)), x)
            if fullest.is_infeasible:
                raise unmet_minimums(self._problem, holdings)
            x = fullest.x
            if fullest.bound is not None:
                self._wanted = min(self._wanted, fullest.bound)
        if x is None:
            return best
        program.require_placed(min(self._wanted, int(x.sum())))
        answer = program.maximise(program.values, x)
        bound = best.bound if answer.bound is None else min(best.bound, answer.bound)
        return self._from(program.holdings_of(x if answer.x is None else answer.x), bound)

    def run(self) -> Best:
        best = self._from_valued_pairs()
        if not best.is_optimal and (pairs := allowed_pairs(self._problem)):
            best = self._from_all_pairs(Program(self._problem, pairs), best)
        nearest = self._problem.holdings_from(best.found.assignment)
        if breach := first_breach(self._problem, nearest):
            raise SearchFailed(
                "the search gave up before it met the lower limits, or proved that it cannot: in"
                f" its best attempt, {breach}; lower the minimums, or remove clashes"
            )
        return best


def best_assignment(problem: Problem, wanted: int, progress: ShareDone = None) -> Best:
    """Among those that place ``wanted`` copies, or else as many as can be placed.

    Raises:
        Infeasible: If it is proved that none is feasible.
        SearchFailed: If none was found, and that is not proved.
    """
    if error := contradiction(problem):
        raise error
    if not problem.core.suits_flow():
        return _Search(problem, wanted, progress).run()
    found = _core.best_assignment(problem.core, wanted, None, progress)
    if found.shortage:
        raise shortage_error(problem, found.shortage)
    if found.is_short:
        raise unmet_minimums(problem, problem.holdings_from(found.assignment))
    total = _core.total_value(problem.core, found.assignment)
    return Best(found, total, total)
