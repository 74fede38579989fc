"""The linear relaxation of one stage over all the pairs, by column generation.

A restricted master has each side's best few pairs. A first-order method solves it; a pass over all
the other pairs prices them with its duals, and the best are added. Any duals give a Lagrangian
bound, so none of this has to be exact for the bound to be true.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.model.limits import Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.class_rules import for_whole_teams
from fairpar.optimum.counts import implied_counts
from fairpar.optimum.objective import Above, Stage
from fairpar.optimum.program import Floor, Program, with_forced
from fairpar.optimum.rows import Block
from fairpar.optimum.solution import NoSolution

_SPARE_PAIRS = 4  # that each agent and item lists at first, beyond twice what it is to have
_ADDED_PAIRS = 4  # for each agent and each item in a round
_MOST_ROUNDS = 30  # of pricing; the bound holds after any number
_MOST_ITERATIONS = 1_500  # in a round; some hundreds are usual
# The error that is left at last, of the total; or of a step in the gains, which suffices for proof.
_PRECISION, _PART_OF_A_STEP = 1e-5, 0.1
_FIRST_PRECISION = 3e-3  # while pairs are still lacking, more would be wasted
_DEARER = 10  # by which the cost of a breach starts above any gain, and then grows
_NEARLY_MET = 0.05  # a breach that the error of the method may explain
_ROUNDING = 1e-12  # of the sizes of the terms in a bound: far more than floating point loses


@dataclass(frozen=True)
class Relaxation:
    """A program, with a point near to the optimum of its relaxation.

    Attributes:
        model: Has the stage's gains as floats.
        reduced: Each variable's gain, less its charges at the duals.
        bound: On the stage, over all the pairs.
    """

    program: Program
    model: highs.Model
    point: _core.PrimalDual
    duals: Array
    reduced: Array
    bound: float
    breach_cost: float


def _first_count(placed: int, members: int) -> int:
    return 2 * placed // members + _SPARE_PAIRS


def _carried(numbers: Array, old: list[Block], new: list[Block]) -> Array:
    """From the rows or the variables of one program to those of another; 0 where it is new."""
    carried = np.zeros(new[-1].span.stop)
    for before, after in zip(old, new, strict=True):
        places = after.keys.searchsorted(before.keys).clip(max=len(after.keys) - 1)
        if len(after.keys):
            is_kept = after.keys[places] == before.keys
            carried[after.first + places[is_kept]] = numbers[before.span][is_kept]
    return carried


class RestrictedMaster:
    """``listed`` must have any pairs with a bonus. Every gain is a multiple of ``step``."""

    def __init__(
        self,
        problem: Problem,
        constraints: Sequence[PairSums],
        floors: Sequence[Floor],
        stage: Stage,
        step: int,
        listed: IndexPairs,
    ) -> None:
        self._problem, self._constraints, self._floors = problem, constraints, floors
        self._stage, self._step = stage, step
        loads, holders = implied_counts(problem)
        self._most_loads = loads.most.astype(np.int64)
        self._most_placed = max(1, int(min(loads.most.sum(), holders.most.sum())))
        each = (_first_count(self._most_placed, count) for count in problem.values.shape)
        program = self.program_on(listed)
        best = self._price(program, np.zeros(program.rows.n_rows), 1, -np.inf, *each)
        self._program = self.program_on(listed + IndexPairs(best.agents, best.items))
        self._last: Relaxation | None = None

    def program_on(self, pairs: IndexPairs) -> Program:
        if teams := self._problem.limit(Together):
            pairs = for_whole_teams(teams, pairs)
        pairs = with_forced(self._problem, pairs)
        return Program(self._problem, pairs, self._constraints, self._floors)

    def _price(
        self, program: Program, duals: Array, weight: float, floor: float, *each: int
    ) -> _core.PricedPairs:
        """For the stage's gains times the weight. ``each`` is for an agent, and for an item."""
        n, m = self._problem.values.shape
        of_floors = zip(self._floors, duals[len(duals) - len(self._floors) :], strict=True)
        slopes, steps = np.zeros(n), []
        for stage, factor in (self._stage, weight), *((x.stage, -y / x.step) for x, y in of_floors):
            if isinstance(stage, Above):
                steps.append((stage.level, factor))
            else:
                slopes += factor * stage.weight * (1 if stage.counted is None else stage.counted)
        families: list[Any] = []
        for block in program.rows.row_blocks:
            if (sums := block.sums) and sums.counts_burdens:
                slopes[block.keys] += duals[block.span]
            elif sums and (is_priced := duals[block.span] != 0).any():
                priced = block.keys[is_priced], duals[block.span][is_priced]
                families.append((sums.agents, sums.items, sums.items.members(), *priced))
        listed, (each_agent, each_item) = program.pairs.to_rows(n, m), each
        return _core.price_pairs(
            self._problem.core,
            slopes,
            steps,
            families,
            listed,
            floor,
            each_agent,
            each_item,
            self._most_loads,
        )

    def unlisted_above(self, found: Relaxation, floor: float, most: int) -> IndexPairs | None:
        """All the other pairs with a reduced gain above this; None if there are too many."""
        count = self._price(found.program, found.duals, 1, floor, 1, 0).above_floor
        if count > most:
            return None
        every = self._price(found.program, found.duals, 1, floor, max(1, count), 0)
        return IndexPairs(every.agents, every.items)

    def widened(self, found: Relaxation, x: Array) -> Relaxation:
        """With more pairs for the minimums that this whole solution misses, where it has room."""
        model, cost = found.model, found.breach_cost
        sums, largest = model.row_sums(x), model.largest_entries()
        pressure = (sums + largest > model.at_most) / _DEARER - 1.0 * (sums < model.at_least)
        duals = found.duals + pressure * cost / largest
        more = self._price(found.program, duals, 1, cost / _DEARER, _ADDED_PAIRS, 2 * _ADDED_PAIRS)
        return self._with_pairs(found, more)

    def with_next_best(self, found: Relaxation) -> Relaxation:
        """With pairs that the relaxation does without, and that whole solutions may need."""
        each = (_first_count(self._most_placed, count) for count in self._problem.values.shape)
        return self._with_pairs(found, self._price(found.program, found.duals, 1, -np.inf, *each))

    def _with_pairs(self, found: Relaxation, more: _core.PricedPairs) -> Relaxation:
        program = self.program_on(found.program.pairs + IndexPairs(more.agents, more.items))
        model = program.model(program.gains(self._stage).astype(float))
        point = self._carried(found.program, found.point, program)
        wider = self._judged(program, model, point, found.breach_cost)
        lacking = self._price(program, wider.duals, 1, np.inf, 1, 0).most_gained
        return replace(wider, bound=wider.bound + lacking)

    @staticmethod
    def _carried(old: Program, point: _core.PrimalDual, new: Program) -> _core.PrimalDual:
        x = _carried(point.x, old.rows.variable_blocks, new.rows.variable_blocks)
        duals = _carried(point.duals, old.rows.row_blocks, new.rows.row_blocks)
        return _core.PrimalDual(x, duals, point.primal_weight)

    @staticmethod
    def _judged(
        program: Program, model: highs.Model, point: _core.PrimalDual, breach_cost: float
    ) -> Relaxation:
        """Its bound is still without what unlisted pairs could add."""
        duals = point.duals.copy()
        reduced = model.gains - model.charges(duals)
        for _, variables, rows, sign in program.rows.slacks:
            # With more pairs a breach could be larger, so none may seem to pay.
            duals[rows] += sign * reduced[variables].clip(min=0) * (1 + _ROUNDING)
        bounds = np.where(duals > 0, model.at_most, model.at_least)
        duals[np.isinf(bounds)] = 0
        reduced = model.gains - model.charges(duals)
        terms = np.append(
            duals[duals != 0] * bounds[duals != 0],
            reduced * np.where(reduced > 0, model.upper, model.lower),
        )
        bound = math.fsum(terms.tolist()) + _ROUNDING * float(np.abs(terms).sum())
        return Relaxation(program, model, point, duals, reduced, bound, breach_cost)

    def _generate(
        self, weight: float, cost: float, deadline: Deadline, goes_on: bool
    ) -> Relaxation:
        """For the stage's gains times the weight, and this cost of a breach.

        If it ``goes_on`` after the deadline, it does so roughly, and until the rows are met.
        """
        until = NEVER if goes_on else deadline
        bound, lacking, scale = math.inf, math.inf, None
        for _ in range(_MOST_ROUNDS):
            program, last = self._program, self._last
            model = program.model(weight * program.gains(self._stage).astype(float))
            start = _core.PrimalDual(model.lower, np.zeros(len(model.at_most)), 0)
            start = self._carried(last.program, last.point, program) if last else start
            gains = np.abs(model.gains[: program.n_pairs])
            scale = scale or self._most_placed * (float(gains.mean()) if gains.any() else cost)
            precision = max(_PRECISION * scale, _PART_OF_A_STEP * weight * self._step)
            tolerance = max(precision, min(_FIRST_PRECISION * scale, lacking / 4))
            if deadline.has_passed:
                precision = tolerance = _FIRST_PRECISION * scale
            point, error = _core.solve_by_pdhg(
                model, cost, start, tolerance, _MOST_ITERATIONS, until.seconds_left
            )
            self._last = found = self._judged(program, model, point, cost)
            priced = self._price(program, found.duals, weight, 0, _ADDED_PAIRS, _ADDED_PAIRS)
            lacking = priced.most_gained
            bound = min(bound, found.bound + lacking)
            is_done = lacking <= max(precision, error) and (
                tolerance == precision or error > tolerance
            )
            is_late = deadline.has_passed and (not goes_on or self._is_met(found))
            if is_done or is_late or (weight == 0 and bound < 0):
                break
            self._program = self.program_on(program.pairs + IndexPairs(priced.agents, priced.items))
        return replace(found, bound=found.bound + lacking)

    @staticmethod
    def _is_met(found: Relaxation) -> bool:
        breaches = found.model.breaches(found.model.row_sums(found.point.x))
        return bool((breaches <= _NEARLY_MET * found.model.largest_entries()).all())

    def relax(self, may_be_infeasible: bool, deadline: Deadline) -> Relaxation:
        """While no solution is known, the deadline only hurries it.

        Raises:
            NoSolution: If even the relaxation has none.
        """
        cost = _DEARER * max(
            self._step, float(np.abs(self._program.gains(self._stage)).max(initial=0))
        )
        found = self._generate(1, cost, deadline, may_be_infeasible)
        if self._is_met(found) or (deadline.has_passed and not may_be_infeasible):
            return found
        if may_be_infeasible:
            self._last = None
            if self._generate(0, 1, NEVER, True).bound < 0:  # any solution would gain 0
                raise NoSolution
        self._last = found
        return self._generate(1, _DEARER * cost, deadline, may_be_infeasible)
