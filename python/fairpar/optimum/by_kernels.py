"""The greatest total under the limits that the kernels know: by a flow, or with help from HiGHS."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from fairpar import _core
from fairpar.errors import SearchFailed
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.program import MOST_PAIRS, Program, allowed_pairs, valued_pairs
from fairpar.optimum.shortage import contradiction, first_breach, shortage_error, unmet_minimums

ALL_COPIES = 2**62  # as the number that is wanted: as many as can be placed

ShareDone: TypeAlias = Callable[[float], object] | None


@dataclass(frozen=True)
class BestTotal:
    """A feasible assignment. Amounts are in units.

    Attributes:
        bound: No feasible assignment that places as many copies, up to those wanted, has more.
        is_fullest: Whether it is proved to place those wanted, or else as many as can be placed.
        is_cut_short: Whether the deadline came before a proof.
    """

    found: _core.BestAssignment
    total: int
    bound: int
    is_fullest: bool = True
    is_cut_short: bool = False

    @property
    def placed(self) -> int:
        return len(self.found.assignment.holders)

    @property
    def is_optimal(self) -> bool:
        return self.is_fullest and self.total >= self.bound


class _Search:
    """Each stage may improve on the best so far. The deadline binds once that is feasible."""

    def __init__(
        self, problem: Problem, wanted: int, progress: ShareDone, deadline: Deadline
    ) -> None:
        self._problem, self._progress, self._deadline = problem, progress, deadline
        loose = _core.fullest_assignment(problem.core)
        if loose.shortage:
            raise shortage_error(problem, loose.shortage)
        self._wanted = min(wanted, len(loose.assignment.holders))
        self._fallback: _core.BestAssignment | None = None
        if deadline.is_set:
            self._fallback = _core.quick_assignment(problem.core, self._wanted > 0)
            if self._fallback.is_short:
                self._fallback = None

    @property
    def _binding_deadline(self) -> Deadline:
        return NEVER if self._fallback is None else self._deadline

    def _best_of(self, found: _core.BestAssignment, bound: int) -> BestTotal:
        is_fullest = not found.is_short and len(found.assignment.holders) >= self._wanted
        total = _core.total_value(self._problem.core, found.assignment)
        return BestTotal(found, total, bound, is_fullest)

    def _bound_by_prices(self) -> int:
        return _core.bound_by_prices(self._problem.core, self._deadline.halfway().seconds_left)

    def _from(self, start: Holdings | None, bound: int) -> BestTotal:
        """By the kernels; or the fallback, if they run out of time with nothing better."""
        core, seconds = self._problem.core, self._binding_deadline.seconds_left
        division = None if start is None else _core.Division(core, start.holders, start.starts)
        found = _core.best_assignment(core, self._wanted, division, self._progress, seconds)
        choices = [] if found is None else [self._best_of(found, bound)]
        if self._fallback and (found is None or found.is_short or self._deadline.has_passed):
            choices.append(self._best_of(self._fallback, bound))
        best = max(
            choices, key=lambda x: (not x.found.is_short, min(x.placed, self._wanted), x.total)
        )
        if self._deadline.is_set and not best.found.is_short:
            self._fallback = best.found
        return best

    def _from_valued_pairs(self) -> BestTotal:
        """Without lower limits, no other pairs matter, and the program is often far smaller."""
        start = bound = None
        if not self._deadline.has_passed and (pairs := valued_pairs(self._problem)):
            program = Program(self._problem, pairs, minimums=False)
            answer = program.maximise(program.values, deadline=self._deadline.halfway())
            start = None if answer.x is None else program.holdings_of(answer.x)
            bound = answer.bound
        return self._from(start, self._bound_by_prices() if bound is None else bound)

    def _from_all_pairs(self, program: Program, best: BestTotal) -> BestTotal:
        holdings = self._problem.holdings_from(best.found.assignment)
        x = None if best.found.is_short else program.solution_of(holdings)
        if not best.is_fullest:
            counts = np.full(program.n_pairs, int(self._wanted > 0))
            fullest = program.maximise(counts, x, self._binding_deadline.halfway())
            if fullest.is_infeasible:
                raise unmet_minimums(self._problem, holdings)
            x = fullest.x
            if fullest.bound is not None:
                self._wanted = min(self._wanted, fullest.bound)
        if x is None:
            return best
        program.require_placed(min(self._wanted, int(x.sum())))
        answer = program.maximise(program.values, x, self._deadline.halfway())
        bound = best.bound if answer.bound is None else min(best.bound, answer.bound)
        return self._from(program.holdings_of(x if answer.x is None else answer.x), bound)

    def by_programs(self) -> BestTotal:
        """For clashes and overlapping groups. The kernels search, and HiGHS goes on to a proof."""
        if self._fallback and self._problem.n_pairs <= MOST_PAIRS:
            self._from(None, 0)  # a better fallback, since HiGHS may take all the time
        best = self._from_valued_pairs()
        goes_on = not best.is_optimal and not self._binding_deadline.has_passed
        if goes_on and (pairs := allowed_pairs(self._problem)):
            best = self._from_all_pairs(Program(self._problem, pairs), best)
        nearest = self._problem.holdings_from(best.found.assignment)
        if breach := first_breach(self._problem, nearest):
            raise SearchFailed(say("lower-limits-not-found", breach=breach))
        return replace(best, is_cut_short=self._deadline.is_set and not best.is_optimal)

    def by_flow(self) -> BestTotal:
        """Under a deadline."""
        seconds = self._binding_deadline.seconds_left
        found = _core.best_assignment(
            self._problem.core, self._wanted, None, self._progress, seconds
        )
        if found is not None:
            return _proved_by_flow(self._problem, found)
        assert self._fallback is not None
        return replace(self._best_of(self._fallback, self._bound_by_prices()), is_cut_short=True)


def _proved_by_flow(problem: Problem, found: _core.BestAssignment) -> BestTotal:
    if found.shortage:
        raise shortage_error(problem, found.shortage)
    if found.is_short:
        raise unmet_minimums(problem, problem.holdings_from(found.assignment))
    total = _core.total_value(problem.core, found.assignment)
    return BestTotal(found, total, total)


def start_of_lottery(problem: Problem) -> BestTotal:
    """The best of the fullest by a flow, with the ties broken as a replayed lottery needs."""
    if error := contradiction(problem):
        raise error
    return _proved_by_flow(problem, _core.start_of_lottery(problem.core))


def best_with_bonus(
    problem: Problem, pairs: IndexPairs, bonus: int, deadline: Deadline
) -> Holdings | None:
    """The best of the fullest, if these pairs are worth more. By a flow, on dense values.

    It returns None at the deadline.
    """
    if error := contradiction(problem):
        raise error
    rows = pairs.to_rows(*problem.values.shape)
    found = _core.best_with_bonus(problem.core, bonus, *rows, deadline.seconds_left)
    if found is None:
        return None
    return problem.holdings_from(_proved_by_flow(problem, found).found.assignment)


def best_by_kernels(
    problem: Problem, wanted: int, progress: ShareDone, deadline: Deadline
) -> BestTotal:
    """As `best_assignment`, for a problem without class rules."""
    if error := contradiction(problem):
        raise error
    if _core.route_for(problem.core) is _core.OptimumRoute.search:
        return _Search(problem, wanted, progress, deadline).by_programs()
    if deadline.is_set:
        return _Search(problem, wanted, progress, deadline).by_flow()
    found = _core.best_assignment(problem.core, wanted, None, progress, deadline.seconds_left)
    assert found is not None
    return _proved_by_flow(problem, found)
