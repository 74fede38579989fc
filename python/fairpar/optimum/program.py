"""The integer program of a problem, on some or all of its pairs.

Its first variables are pairs of an agent and an item. An objective may add variables and rows.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairpar.model.holdings import Holdings, from_pairs
from fairpar.model.limits import Forced, SoftRules
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import PairSums, Side
from fairpar.model.matrix import row_indices, row_starts
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.counts import Counts, implied_counts, stated_counts
from fairpar.optimum.objective import Stage
from fairpar.optimum.rows import Rows
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.steps import MOST_IN_ROW, TOLERANCE, Steps

MOST_PAIRS = 120_000  # in a program that has them all; HiGHS may take minutes on so many
_MOST_SCANNED = 20_000_000


def with_forced(problem: Problem, pairs: IndexPairs) -> IndexPairs:
    """Those that are allowed, and the forced ones; each once, and in order."""
    pairs = pairs[problem.allows(pairs)] + problem.pairs_of(Forced)
    starts, items = pairs.to_rows(*problem.values.shape)
    return IndexPairs(row_indices(starts), items)


def count_allowed(problem: Problem) -> int:
    return problem.n_pairs - len(problem.barred_pairs().items)


def allowed_pairs(problem: Problem) -> IndexPairs | None:
    """Every pair that may be assigned; or None, if there are too many for a program."""
    if count_allowed(problem) > MOST_PAIRS:
        return None
    return with_forced(problem, IndexPairs(*np.indices(problem.values.shape).reshape(2, -1)))


def valued_pairs(problem: Problem) -> IndexPairs | None:
    """Likewise, those that are worth something or are forced."""
    data, stored = problem.values.storage.data, problem.values.stored
    if data.size > _MOST_SCANNED or np.count_nonzero(data) > 2 * MOST_PAIRS:
        return None
    if stored is None:
        pairs = with_forced(problem, IndexPairs(*np.nonzero(data)))
    else:
        pairs = with_forced(problem, IndexPairs(row_indices(stored[0]), stored[1])[data != 0])
    return pairs if len(pairs.items) <= MOST_PAIRS else None


def constraints_of(
    problem: Problem, least_placed: int = 0, minimums: bool = True
) -> list[PairSums]:
    """Without ``minimums``, the forced pairs are the only lower limits.

    A rule that only bounds loads or holders shares their rows. So does the number to be placed,
    where it fills one side.
    """
    shape, (loads, holders), others = problem.values.shape, stated_counts(problem), []
    for sums in problem.side_constraints():
        is_of_items = sums.agents.is_together and sums.items.is_one_by_one
        if sums.is_plain_count and sums.items.is_together and sums.agents.is_one_by_one:
            loads = loads.within([sums])
        elif sums.is_plain_count and is_of_items:
            holders = holders.within([sums.transposed()])
        else:
            others.append(sums)
    by_agent, by_item = implied_counts(problem)
    if least_placed > max(by_agent.least.sum(), by_item.least.sum()):
        if least_placed == by_agent.most.sum():
            loads = Counts(np.maximum(loads.least, by_agent.most), by_agent.most)
        elif least_placed == by_item.most.sum():
            holders = Counts(np.maximum(holders.least, by_item.most), by_item.most)
        else:
            others.append(PairSums(Side.together(shape[0]), Side.together(shape[1]), least_placed))
    families = [PairSums.of_loads(shape, *loads), PairSums.of_holders(shape, *holders), *others]
    return families if minimums else [replace(x, at_least=0) for x in families]


class Floor(NamedTuple):
    """What an earlier stage has reached, and later ones must keep. Its row counts in ``step``s."""

    stage: Stage
    amount: int
    step: int
    is_exact: bool  # whether every gain is a whole number of those

    @classmethod
    def of(cls, stage: Stage, amount: int, divisor: int, largest: int) -> "Floor":
        steps = Steps.of(np.array([divisor, largest]), MOST_IN_ROW)
        return cls(stage, amount, steps.size, steps.is_exact)


class Program:
    """``pairs`` is as `with_forced` gives them. ``rows`` tells what each row and variable is."""

    def __init__(
        self,
        problem: Problem,
        pairs: IndexPairs,
        constraints: Sequence[PairSums],
        floors: Sequence[Floor] = (),
    ) -> None:
        self.problem, self.pairs, self.n_pairs = problem, pairs, len(pairs.items)
        self.values = problem.values_of(pairs.agents, pairs.items)
        self.rows = rows = Rows(pairs, *(x.most for x in implied_counts(problem)))
        for sums in constraints:
            rows.add_family(sums, self.values)
        soft, one = problem.limit(SoftRules), np.zeros(1, np.int64)
        for rule, most in enumerate(soft.allowance or () if soft else ()):
            slacks = np.concatenate([x.variables for x in rows.slacks if x.rule == rule])
            rows.add(one, -np.inf, most, [(np.zeros_like(slacks), slacks, 1)])
        for floor in floors:
            counted = np.flatnonzero(gains := self.gains(floor.stage))
            least = floor.amount / floor.step - (0 if floor.is_exact else TOLERANCE)
            rows.add(one, least, np.inf, [(0 * counted, counted, gains[counted] / floor.step)])
        self._limits = self._model = rows.model()
        self._model.lower[: self.n_pairs] = pairs.among(problem.pairs_of(Forced))

    @property
    def size(self) -> int:
        return len(self._model.gains)

    def gains(self, stage: Stage) -> Array:
        """A whole number for each of the limits' variables."""
        gains = np.zeros(self.rows.variable_blocks[-1].span.stop, np.int64)
        gains[: self.n_pairs] = stage.gains(self.pairs, self.values)
        for slacks in self.rows.slacks if stage.penalties else ():
            gains[slacks.variables] = -stage.penalties[slacks.rule]
        return gains

    def add_variables(
        self, count: int, lower: float = 0, upper: float | Array = np.inf, is_whole: bool = False
    ) -> Array:
        """Returns their numbers."""
        model, first = self._model, self.size
        self._model = replace(
            model,
            gains=np.zeros(first + count),
            lower=np.append(model.lower, np.full(count, lower)),
            upper=np.append(model.upper, np.full(count, upper)),
            is_whole=np.append(model.is_whole, np.full(count, is_whole)).astype(bool),
        )
        return np.arange(first, first + count)

    def add_rows(
        self,
        row: Array,
        variable: Array,
        coefficient: Array | float,
        at_least: Array | float = -np.inf,
        at_most: Array | float = np.inf,
    ) -> None:
        """Entry k adds ``coefficient[k] * x[variable[k]]`` to the new row ``row[k]``."""
        at_least, at_most = np.broadcast_arrays(np.atleast_1d(at_least), at_most)
        model, order = self._model, np.argsort(row, kind="stable")
        starts = row_starts(row, len(at_most))[1:] + len(model.columns)
        self._model = replace(
            model,
            row_starts=np.append(model.row_starts, starts),
            columns=np.append(model.columns, variable[order]),
            coefficients=np.append(
                model.coefficients, np.broadcast_to(coefficient, row.shape)[order]
            ),
            at_least=np.append(model.at_least, at_least),
            at_most=np.append(model.at_most, at_most),
        )

    def model(self, gains: Array) -> highs.Model:
        return replace(self._model, gains=gains)

    def solution_of(self, holdings: Holdings) -> Array:
        """A 0 or a 1 for each pair."""
        return self.pairs.among(IndexPairs(*holdings.pairs())).astype(float)

    def holdings_of(self, x: Array) -> Holdings:
        held = x[: self.n_pairs] > 0.5
        agents, items = self.pairs.agents[held], self.pairs.items[held]
        return from_pairs(self.problem.agents, self.problem.items, agents, items)

    def completed(self, x: Array) -> Array:
        """With the pairs rounded, and the switches and the slacks that those call for."""
        model, links = self._limits, self.rows.links
        whole = np.zeros(len(model.gains))
        whole[: self.n_pairs] = x[: self.n_pairs] > 0.5
        whole[links.items[whole[links.agents] > 0]] = 1
        sums = model.row_sums(whole)
        for _, variables, rows, sign in self.rows.slacks:
            bounds = (model.at_least if sign > 0 else model.at_most)[rows]
            whole[variables] = (sign * (bounds - sums[rows])).clip(min=0)
        return whole

    def is_solution(self, x: Array) -> bool:
        """Whether these whole amounts of the pairs keep the limits."""
        model, whole = self._limits, self.completed(x)
        if (whole < model.lower).any() or model.breaches(model.row_sums(whole)).any():
            return False
        return not (
            self.problem.has_class_rules() and first_breach(self.problem, self.holdings_of(x))
        )
