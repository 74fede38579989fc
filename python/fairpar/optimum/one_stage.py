"""One stage of an objective, as an integer program.

A small one goes to HiGHS whole. Otherwise: relax it, dive to a whole solution, and repair and
improve that in neighbourhoods. The reduced gains then rule out every variable that would cost more
than the gap, and if few are left, HiGHS closes the gap on those.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fairpar import _core
from fairpar.model.holdings import Holdings
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.neighbourhoods import Neighbourhoods
from fairpar.optimum.objective import Above, Objective, Stage
from fairpar.optimum.program import Floor, Program, allowed_pairs, count_allowed
from fairpar.optimum.restricted_master import Relaxation, RestrictedMaster
from fairpar.optimum.solution import NoSolution
from fairpar.optimum.steps import MARGIN, MOST_IN_OBJECTIVE, Steps

_MOST_SOLVED_WHOLE = 2_000  # pairs; HiGHS is then as quick on all of them
_MOST_WITH_LEVELS = 400  # likewise. With levels of burden the bound is weak, and a proof is slow.
# The variables on which HiGHS seeks a proof: once the gap is small, and while it is not.
_MOST_FOR_A_PROOF, _MOST_FOR_A_GAP = 6_000, 20_000
_MOST_AT_ONCE = 3_000  # with so few, it does before any neighbourhood is tried
_WORTH_ANOTHER_PASS = 0.1  # the part of the gap that the last one has closed
_NEAR_ENOUGH = 0.001  # of the bound. Closing the last of such a gap takes far longer than the rest.
_WIDE_GAP = 0.02  # of the bound. A dive that leaves one has had too few pairs to choose from.
_LIMITS = highs.Limits(nodes=2_000, work=5_000_000)  # of such a run: some seconds
_DIVE_ITERATIONS = 200  # after each round of fixing
_DIVE_PRECISION = 1e-5  # of the bound
_NEIGHBOURHOODS = (600, 1_500, 4_000)  # variables, in one pass after another


def divisor_of(problem: Problem, stage: Stage) -> int:
    """The greatest of which every gain and every cost is a multiple."""
    if isinstance(stage, Above):
        return 1
    common, items = 0, np.arange(problem.items.count, dtype=np.int32)
    for agent in range(problem.agents.count if stage.weight else 0):
        if (common := math.gcd(common, int(np.gcd.reduce(problem.core.gather(agent, items))))) == 1:
            break
    return math.gcd(stage.weight * common, stage.bonus, *stage.penalties) or 1


class OneStage:
    """`run` improves ``best``, which may be None at first, and lowers ``bound``.

    Args:
        amount_of: The stage's amount in an assignment; None if it is worse in an earlier stage.
        objective: Of which the stage is one.
    """

    def __init__(
        self,
        problem: Problem,
        constraints: Sequence[PairSums],
        floors: Sequence[Floor],
        stage: Stage,
        amount_of: Callable[[Holdings], int | None],
        start: Holdings | None,
        bound: float,
        objective: Objective,
        deadline: Deadline,
    ) -> None:
        self._problem, self._constraints, self._floors = problem, constraints, floors
        self._stage, self._step, self._amount_of = stage, divisor_of(problem, stage), amount_of
        self._listed, self._deadline = objective.with_bonus, deadline
        self._has_levels = bool(objective.burden_levels and stage.penalties)
        self.best, self.bound = start, bound
        reached = None if start is None else amount_of(start)
        self.amount = -math.inf if reached is None else reached

    @property
    def _until(self) -> Deadline:
        """The deadline binds only once there is a solution."""
        return self._deadline if self.best else NEVER

    @property
    def _is_over(self) -> bool:
        return self.amount >= self.bound or self._until.has_passed

    @property
    def _is_small(self) -> bool:
        """Whether a large neighbourhood would be about as hard as the whole."""
        return count_allowed(self._problem) <= _NEIGHBOURHOODS[-1]

    @property
    def _enough(self) -> float:
        return self.bound - _NEAR_ENOUGH * abs(self.bound)

    def _consider(self, program: Program, x: Array | None) -> None:
        if x is not None and program.is_solution(x):
            amount = self._amount_of(holdings := program.holdings_of(x))
            if amount is not None and amount > self.amount:
                self.best, self.amount = holdings, amount

    def _lower_bound_to(self, bound: float) -> None:
        """One that is under what a solution has reached is false, and tells nothing."""
        if bound == -math.inf and self.best is None:
            raise NoSolution
        if math.isfinite(bound) and bound >= self.amount:
            self.bound = min(self.bound, math.floor(bound) // self._step * self._step)

    def _by_highs(
        self, program: Program, lower: Array | None = None, upper: Array | None = None
    ) -> float:
        """Within these bounds on the variables. Returns a bound on the solutions that are."""
        gains = program.gains(self._stage)
        steps = Steps.of(gains, MOST_IN_OBJECTIVE)
        model = program.model(steps.counts)
        if lower is not None and upper is not None:
            model = replace(model, lower=lower, upper=upper)
        start = program.completed(program.solution_of(self.best)) if self.best else None
        fits = start is not None and ((model.lower <= start) & (start <= model.upper)).all()
        found = highs.solve(model, start if fits else None, _LIMITS, self._until)
        self._consider(program, found.x)
        is_sound = all(x.is_exact for x in self._floors) and not (
            start is not None and fits and found.bound < (steps.counts * start).sum() - MARGIN
        )
        return steps.amount_within(found.bound) if is_sound else math.inf

    def _dive(self, master: RestrictedMaster, found: Relaxation) -> Relaxation:
        """With a repair, for which the relaxation that it returns may have more pairs."""
        program, tolerance = (
            found.program,
            _DIVE_PRECISION * max(abs(found.bound), found.breach_cost),
        )
        effort = tolerance, _DIVE_ITERATIONS, self._until.seconds_left, self._deadline.seconds_left
        point = _core.dive(
            found.model,
            found.breach_cost,
            found.point,
            program.n_pairs,
            program.rows.switches,
            *effort,
        )
        search = Neighbourhoods(found, program.completed(point.x))
        for size in _NEIGHBOURHOODS:
            if not search.breaches.any() or (size > _NEIGHBOURHOODS[0] and self._is_small):
                break
            if size > _NEIGHBOURHOODS[0]:
                nearest, found = program.holdings_of(search.x), master.widened(found, search.x)
                program = found.program
                search = Neighbourhoods(found, program.completed(program.solution_of(nearest)))
            search.repair(size, self._until)
        self._consider(program, search.x)
        return found

    def _improve(self, found: Relaxation) -> None:
        assert self.best
        program = found.program
        search = Neighbourhoods(found, program.completed(program.solution_of(self.best)))
        for size in _NEIGHBOURHOODS[:-1]:
            while (gap := self._enough - search.value) > 0:
                search.improve(size, self._enough, self._until)
                if self._enough - search.value > (1 - _WORTH_ANOTHER_PASS) * gap:
                    break
        self._consider(program, search.x)

    def _closes_gap(self, master: RestrictedMaster, found: Relaxation, most: int) -> bool:
        """A better solution loses less than the gap, and so goes against no larger reduced gain.

        Returns whether that left few enough pairs to try.
        """
        gap = found.bound - self.amount - self._step * (1 - MARGIN)
        program, model = found.program, found.model
        is_free = np.abs(found.reduced) <= gap
        most -= int(is_free[: program.n_pairs].sum())
        if most < 0 or (more := master.unlisted_above(found, -gap, most)) is None:
            return False
        is_held = ~is_free & (found.reduced > 0)
        assert self.best
        own = IndexPairs(*self.best.pairs())
        core = master.program_on(program.pairs[(is_free | is_held)[: program.n_pairs]] + more + own)
        model = core.model(np.zeros(core.size))
        lower = model.lower.copy()
        held = program.pairs[is_held[: program.n_pairs]]
        lower[: core.n_pairs][core.pairs.among(held[held.among(own)])] = 1
        self._lower_bound_to(max(self._by_highs(core, lower, model.upper), self.amount))
        return True

    def _widen(self, master: RestrictedMaster, found: Relaxation) -> None:
        """Where the dive has failed: HiGHS on the listed pairs, and then on all."""
        if found.program.n_pairs <= 3 * _MOST_FOR_A_GAP:
            self._by_highs(found.program)
        if self.best is None and (pairs := allowed_pairs(self._problem)):
            self._lower_bound_to(self._by_highs(master.program_on(pairs)))

    def run(self) -> None:
        """
        Raises:
            NoSolution: If there is no start, and it is proved that there is none.
        """
        problem, parts = self._problem, (self._constraints, self._floors)
        if self._is_over:
            return
        most_whole = _MOST_WITH_LEVELS if self._has_levels else _MOST_SOLVED_WHOLE
        if count_allowed(problem) <= most_whole and (pairs := allowed_pairs(problem)):
            return self._lower_bound_to(self._by_highs(Program(problem, pairs, *parts)))
        listed = self._listed + IndexPairs(*self.best.pairs()) if self.best else self._listed
        master = RestrictedMaster(problem, *parts, self._stage, self._step, listed)
        found = master.relax(self.best is None, self._deadline)
        self._lower_bound_to(found.bound)
        if not self._is_over:
            found = self._dive(master, found)
        if (
            self.best
            and self.bound - self.amount > _WIDE_GAP * abs(self.bound)
            and not self._is_over
        ):
            found = self._dive(master, master.with_next_best(found))
        if self.best is None:
            self._widen(master, found)
        if not self.best or self._is_over:
            return
        if self._has_levels:
            return self._improve(found)
        if self._closes_gap(master, found, _MOST_AT_ONCE):
            return
        self._improve(found)
        is_near = self.bound - self.amount <= 2 * _NEAR_ENOUGH * abs(self.bound)
        is_large = count_allowed(problem) > _MOST_FOR_A_GAP
        if not self._is_over:
            self._closes_gap(
                master, found, _MOST_FOR_A_PROOF if is_near and is_large else _MOST_FOR_A_GAP
            )
