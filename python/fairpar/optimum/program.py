"""The integer program of a problem, built from its limits' own rows.

Its first variables are pairs of an agent and an item. An objective may add variables and rows.
"""

import copy
import math
from dataclasses import dataclass, fields, replace

import numpy as np

from fairpar.model.holdings import Holdings, from_pairs
from fairpar.model.limits import Capacity, Conflicts, Copies, Forced
from fairpar.model.limits.base import ProgramRows
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import row_indices, row_starts
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.steps import MARGIN, MOST_IN_OBJECTIVE, Steps

# These keep a run to seconds, or a few minutes. They are counts, so no clock changes a result.
MOST_PAIRS = 120_000
_MOST_BRANCHED_PAIRS = 20_000
_MOST_NODES = 2_000
_MOST_SCANNED = 20_000_000

_WHOLE_WITHIN = 1e-6  # as HiGHS judges it


def with_forced(problem: Problem, pairs: IndexPairs) -> IndexPairs | None:
    if conflicts := problem.limit(Conflicts):
        allowed = ~conflicts.contains(pairs.agents, pairs.items)
        pairs = IndexPairs(pairs.agents[allowed], pairs.items[allowed])
    if forced := problem.limit(Forced):
        pairs += forced.pairs()
    starts, items = pairs.to_rows(problem.agents.count, problem.items.count)
    return IndexPairs(row_indices(starts), items) if len(items) <= MOST_PAIRS else None


def allowed_pairs(problem: Problem) -> IndexPairs | None:
    """Every pair that may be assigned; or None, if there are too many for a program."""
    conflicts, shape = problem.limit(Conflicts), problem.values.shape
    if math.prod(shape) - (len(conflicts.pairs().items) if conflicts else 0) > MOST_PAIRS:
        return None
    return with_forced(problem, IndexPairs(*np.indices(shape).reshape(2, -1)))


def valued_pairs(problem: Problem) -> IndexPairs | None:
    """Likewise, those that are worth something or are forced."""
    data, stored = problem.values.storage.data, problem.values.stored
    if data.size > _MOST_SCANNED or np.count_nonzero(data) > 2 * MOST_PAIRS:
        return None
    if stored is None:
        return with_forced(problem, IndexPairs(*np.nonzero(data)))
    starts, items = stored
    return with_forced(problem, IndexPairs(row_indices(starts)[data != 0], items[data != 0]))


@dataclass(frozen=True)
class ExactFinding:
    """The best solution found, or None; and a whole number that none can beat, if one is known."""

    x: Array | None
    bound: int | None
    is_infeasible: bool = False


class Program:
    """Without ``minimums``, the forced pairs are the only lower limits."""

    def __init__(self, problem: Problem, pairs: IndexPairs, minimums: bool = True) -> None:
        self.problem, self.pairs, self.n_pairs = problem, pairs, len(pairs.items)
        self.values = problem.values_of(pairs.agents, pairs.items)
        parts = {field.name: np.zeros(0, np.int64) for field in fields(highs.Model)}
        self._model = highs.Model(**parts | {"row_starts": np.zeros(1, np.int64)})
        self.add_variables(self.n_pairs, upper=1, is_whole=True)
        self.slacks = self.slack_rules = np.zeros(0, np.int64)  # of soft rules, and whose each is
        names = problem.agents, problem.items
        usual = {
            Copies: Copies(*names, problem.copies()),
            Capacity: Capacity(*names, problem.capacity()),
        }
        for limit in (usual | problem.limits).values():
            rows = limit.rows(pairs.agents, pairs.items)
            self._add_limit(
                rows if minimums or isinstance(limit, Forced) else rows._replace(at_least=None)
            )
        self._limits, self._least_placed = self._model, 0

    def _add_limit(self, rows: ProgramRows) -> None:
        """Without the rows that no solution could breach."""
        if rows.at_most is None and rows.at_least is None:
            return
        if rows.coefficient is not None:
            assert rows.at_most is not None
            skipped = self.size - self.n_pairs  # the switches of other limits
            upper = np.ones(rows.n_switches)
            if rows.slacks:
                upper[rows.slacks.switches] = rows.slacks.upper
                self.slacks, self.slack_rules = self.size + rows.slacks.switches, rows.slacks.rules
            self.add_variables(rows.n_switches, upper=upper, is_whole=True)
            variable = rows.variable + skipped * (rows.variable >= self.n_pairs)
            lowest, kept = (
                -np.inf if rows.at_least is None else rows.at_least,
                rows.coefficient != 0,
            )
            self.add_rows(
                rows.row[kept], variable[kept], rows.coefficient[kept], lowest, rows.at_most
            )
            return
        at_least, at_most = np.broadcast_arrays(
            0 if rows.at_least is None else rows.at_least,
            np.inf if rows.at_most is None else rows.at_most,
        )
        needed = (np.bincount(rows.row, minlength=len(at_most)) > at_most) | (at_least > 0)
        kept, number = needed[rows.row], np.cumsum(needed) - 1
        self.add_rows(
            number[rows.row[kept]], rows.variable[kept], 1, at_least[needed], at_most[needed]
        )

    def copy(self) -> "Program":
        """To which rows can be added apart from this one."""
        return copy.copy(self)

    @property
    def size(self) -> int:
        return len(self._model.gains)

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

    def require_placed(self, count: int) -> None:
        """One more limit. It must come before any objective's own rows."""
        self.add_rows(np.zeros(self.n_pairs, np.int64), np.arange(self.n_pairs), 1, count)
        self._limits, self._least_placed = self._model, count

    def solution_of(self, holdings: Holdings) -> Array:
        return self.pairs.among(IndexPairs(*holdings.pairs())).astype(float)

    def holdings_of(self, x: Array) -> Holdings:
        held = x[: self.n_pairs] > 0.5
        agents, items = self.pairs.agents[held], self.pairs.items[held]
        return from_pairs(self.problem.agents, self.problem.items, agents, items)

    def model(self, gains: Array) -> highs.Model:
        return replace(self._model, gains=gains)

    def is_solution(self, x: Array) -> bool:
        """Whether these whole amounts of the pairs keep the limits, exactly."""
        if self.problem.has_class_rules():  # whose rows need their switches
            is_enough = x[: self.n_pairs].sum() >= self._least_placed
            return bool(is_enough) and not first_breach(self.problem, self.holdings_of(x))
        model = self._limits
        terms = model.coefficients * x[model.columns]
        sums = np.bincount(row_indices(model.row_starts), terms, len(model.at_most))
        return bool(((model.at_least <= sums) & (sums <= model.at_most)).all())

    def maximise(
        self, gains: Array, start: Array | None = None, deadline: Deadline = NEVER
    ) -> ExactFinding:
        """For whole gains on the pairs alone, from a solution if one is known.

        The linear relaxation is nearly always almost whole. So the agents that it leaves with
        fractions are solved for first, and the full search is only for any gap that is left.
        """
        steps = Steps.of(gains, MOST_IN_OBJECTIVE)
        model, best = self.model(steps.counts), start

        def total(amounts: Array, x: Array | None) -> float:
            return -math.inf if x is None else sum(amounts[x > 0.5].tolist())

        def consider(outcome: highs.Finding) -> None:
            nonlocal best
            x = None if outcome.x is None else outcome.x.round()
            if x is not None and total(gains, x) > total(gains, best) and self.is_solution(x):
                best = x

        def has_gap() -> bool:
            least_gain = 1 - MARGIN if steps.is_exact else steps.slack
            return total(steps.counts, best) + least_gain <= bound

        def branch(free: Array, fixed_at: Array) -> highs.Finding:
            lower, upper = np.where(free, 0, fixed_at), np.where(free, 1, fixed_at)
            fits = best is not None and (best == fixed_at)[~free].all()
            narrowed = replace(model, lower=lower, upper=upper)
            found = highs.solve(narrowed, best if fits else None, _MOST_NODES, deadline)
            consider(found)
            return found

        linear = highs.solve(replace(model, is_whole=np.zeros(self.size, bool)), deadline=deadline)
        if linear.x is None or linear.reduced_costs is None:
            return ExactFinding(best, None, linear.bound == -np.inf and best is None)
        consider(linear)
        bound, rounded = linear.bound, linear.x.round()
        if bound + MARGIN < total(steps.counts, best):  # a solution shows it to be false
            return ExactFinding(best, None)
        agents = self.pairs.agents
        undecided = np.isin(agents, agents[np.abs(linear.x - rounded) > _WHOLE_WITHIN])
        if has_gap() and 0 < undecided.sum() <= _MOST_BRANCHED_PAIRS:
            branch(undecided, rounded)
        if has_gap():
            # A solution that moved any other variable would lose more than the gap.
            free = np.abs(linear.reduced_costs) <= bound - total(steps.counts, best) + MARGIN
            if free.sum() <= _MOST_BRANCHED_PAIRS:
                bound = min(bound, max(branch(free, rounded).bound, total(steps.counts, best)))
        if bound == -np.inf:
            return ExactFinding(None, None, is_infeasible=True)
        return ExactFinding(best, int(steps.amount_within(bound)))
