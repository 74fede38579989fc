"""The optimum under side constraints that fit no network: an integer program for each stage.

The kernels give a start where they can, and have the last word on ties.
"""

import math
from dataclasses import replace

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.problem import Problem
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.by_network import ShareDone, most_placed, solve_by_network
from fairpar.optimum.class_rules import dive_by_flows, relaxed, with_rules_settled, with_team_means
from fairpar.optimum.counts import implied_counts
from fairpar.optimum.evening import with_even_loads
from fairpar.optimum.objective import PLACED, Above, Objective, Stage
from fairpar.optimum.one_stage import OneStage, divisor_of
from fairpar.optimum.program import Floor, constraints_of
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.solution import NoSolution, Solution, Status

MOST_PRICED = 500_000_000  # pairs; a pass over so many takes a second or two


def _largest_gain(problem: Problem, stage: Stage) -> int:
    if isinstance(stage, Above):
        return 1
    return max([stage.weight * problem.values.grid.largest + stage.bonus, *stage.penalties])


def _plain_bound(stage: Stage, most_placed: int) -> float:
    if isinstance(stage, Above):
        return most_placed
    return math.inf if stage.weight or stage.bonus else 0


class _Search:
    """``_bounds`` is as a merit: each holds for those that are as good in what comes before it."""

    def __init__(self, problem: Problem, objective: Objective, deadline: Deadline) -> None:
        self._problem, self._deadline = problem, deadline
        most_placed(problem.without_class_rules())  # which names any fault of the other limits
        try:
            self._loose = relaxed(problem)
            most = most_placed(self._loose)
        except Infeasible:
            raise NoSolution from None
        loads, holders = implied_counts(problem)
        most = int(min(most, loads.most.sum(), holders.most.sum()))
        wanted = min(objective.wanted, most)
        self._is_full_anyway = wanted <= max(loads.least.sum(), holders.least.sum())
        self._objective = replace(objective, wanted=wanted)
        self._best: Holdings | None = None
        self._bounds: list[float] = [wanted]
        self._bounds += [_plain_bound(stage, most) for stage in objective.stages]
        self._ideal: list[int] = []  # the merit of the optimum without side constraints, if known
        self._flow: _core.BestAssignment | None = None

    def _merit(self, holdings: Holdings) -> list[int]:
        return self._objective.merit(self._problem, holdings)

    def _consider(self, holdings: Holdings | None) -> bool:
        """Returns whether it is now the best."""
        if holdings is None or first_breach(self._problem, holdings):
            return False
        if self._best and self._merit(holdings) < self._merit(self._best):
            return False
        self._best = holdings
        return True

    def _by_kernels(self, part: Problem) -> Holdings:
        """For a problem without class rules. Under clashes, it heeds only the total."""
        deadline = self._deadline.halfway()
        if found := solve_by_network(part, self._objective, deadline, None):
            return found.holdings
        most_placed(part)
        quick = _core.quick_assignment(part.core, self._objective.wanted > 0)
        if quick.is_short:
            raise NoSolution
        return part.holdings_from(quick.assignment)

    def start(self, given: Holdings | None) -> None:
        """A dive by flows is far quicker than any program under teams and minimums to run."""
        problem, loose, objective = self._problem, self._loose, self._objective
        if self._consider(given) or problem.has_quotas():
            return
        upper = solve_by_network(loose, objective, self._deadline.halfway(), None)
        if upper and upper.is_optimal:
            self._ideal = self._merit(upper.holdings)
            self._bounds[0] = self._ideal[0]
            if self._consider(upper.holdings):
                self._bounds = list(self._ideal)
                return
        self._consider(dive_by_flows(problem, with_team_means(problem, loose), self._by_kernels))

    def _run(
        self, place: int, stage: Stage, least_placed: int, floors: list[Floor], until: Deadline
    ) -> None:
        """For the amount at this place in the merit."""
        before = self._merit(self._best)[:place] if self._best else [least_placed][:place]
        if self._ideal[:place] == before and self._ideal:
            self._bounds[place] = min(self._bounds[place], self._ideal[place])

        def amount_of(holdings: Holdings) -> int | None:
            merit = self._merit(holdings)
            return merit[place] if merit[:place] >= before else None

        if self._problem.n_pairs > MOST_PRICED:
            return
        constraints = constraints_of(self._problem, least_placed)
        constraints += self._objective.own_constraints(self._problem)
        search = OneStage(
            self._problem,
            constraints,
            floors,
            stage,
            amount_of,
            self._best,
            self._bounds[place],
            self._objective,
            until,
        )
        search.run()
        self._best, self._bounds[place] = search.best, search.bound

    def run_stages(self, progress: ShareDone) -> None:
        problem, stages, floors = self._problem, self._objective.stages, list[Floor]()
        if not self._is_full_anyway:
            self._run(0, PLACED, 0, [], self._deadline.halfway())
        for place, stage in enumerate(stages, 1):
            if progress:
                progress(place / (len(stages) + 1))
            if self._best is None and (place > 1 or not self._is_full_anyway):
                return
            placed = self._merit(self._best)[0] if self._best else self._objective.wanted
            self._run(place, stage, placed, floors, self._deadline)
            if self._best and place < len(stages):
                sizes = divisor_of(problem, stage), _largest_gain(problem, stage)
                floors.append(Floor.of(stage, self._merit(self._best)[place], *sizes))

    def finish(self) -> None:
        """The kernels improve on the total where they can, and even out the loads among ties."""
        problem, objective, best = self._problem, self._objective, self._best
        if problem.has_quotas() or not objective.is_plain_total:
            if best and problem.has_quotas():
                self._consider(with_even_loads(problem, objective, best))
            return
        if best is None and problem.has_class_rules():
            return
        settled = with_rules_settled(problem, best) if best else problem
        start = _core.Division(settled.core, best.holders, best.starts) if best else None
        seconds = (self._deadline if best else NEVER).seconds_left
        found = _core.best_assignment(settled.core, objective.wanted, start, None, seconds)
        if found and self._consider(problem.holdings_from(found.assignment)):
            self._flow = found

    def solution(self) -> Solution:
        problem = self._problem
        if self._best is None:
            raise _gave_up(problem)
        merit, bounds = self._merit(self._best), self._bounds
        if self._objective.is_plain_total and bounds[1] == math.inf:
            bounds[1] = _core.bound_by_prices(self._loose.core, self._deadline.seconds_left)
        met = next((k for k, x in enumerate(merit) if x < bounds[k]), len(merit))
        status = Status.OUT_OF_TIME if self._deadline.has_passed else Status.OUT_OF_WORK
        return Solution(
            self._best,
            Status.OPTIMAL if met == len(merit) else status,
            merit[-1],
            max(bounds[-1], merit[-1]),
            proved=max(0, met - 1),
            is_fullest=met > 0,
            flow=self._flow,
        )


def _gave_up(problem: Problem) -> SearchFailed:
    if problem.has_quotas():
        is_large = problem.n_pairs > MOST_PRICED
        return SearchFailed(
            say("quotas-too-large", most=MOST_PRICED) if is_large else say("quotas-not-found")
        )
    if problem.has_class_rules():
        return SearchFailed(say("class-rules-not-found"))
    nearest = problem.holdings_from(_core.quick_assignment(problem.core, True).assignment)
    return SearchFailed(say("lower-limits-not-found", breach=first_breach(problem, nearest)))


def solve_by_program(
    problem: Problem,
    objective: Objective,
    deadline: Deadline,
    progress: ShareDone,
    start: Holdings | None,
) -> Solution:
    search = _Search(problem, objective, deadline)
    search.start(start)
    search.run_stages(progress)
    search.finish()
    return search.solution()
