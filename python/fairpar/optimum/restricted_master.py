"""A large integer program, solved on a core of its pairs.

Column generation solves the linear relaxation on each side's best few pairs, prices all the others
with its duals, and adds the best. Any duals give a Lagrangian bound. The relaxation is nearly
whole, so the integer program is then solved on its support and the next best pairs alone.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import row_indices, row_starts
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import Deadline
from fairpar.optimum.steps import MARGIN

_MOST_SOLVED_WHOLE = 5_000  # pairs; HiGHS is then as quick on all of them
_FIRST_PAIRS, _ADDED_PAIRS, _SPARE_PAIRS = 10, 5, 2  # for each agent and each item
_MOST_ROUNDS = 40  # of pricing; the bound holds after any number
_MOST_NODES = 500  # in one integer program. It is a count, so no clock changes a result.
_NEAR_ENOUGH = 0.001  # of the bound. Closing the last of such a gap takes far longer than the rest.
_MOST_PROVED_PAIRS = 6_000  # that might still close the gap; with more, a proof is not sought
_DEARER = 30  # by which the cost of an unmet minimum starts above any gain, and then grows
_TOLERANCE = 1e-6  # as HiGHS judges it


class Relaxation(NamedTuple):
    """``bound`` is -inf if there is no solution, and inf if nothing is known."""

    bound: float
    x: Array
    reduced_gains: Array


def _best_of_each(owners: Array, scores: Array, among: Array, count: int) -> Array:
    """Of the pairs ``among``, each owner's with the highest scores."""
    order = among[np.argsort(-scores[among], kind="stable")]
    order = order[np.argsort(owners[order], kind="stable")]
    sorted_owners = owners[order]
    return np.asarray(
        order[np.arange(len(order)) - np.searchsorted(sorted_owners, sorted_owners) < count]
    )


class RestrictedMaster:
    """The model's first variables are the pairs. All are from 0 to a finite bound.

    ``guide`` ranks the pairs for the first core. Later objectives go on from the last core.
    """

    def __init__(self, pairs: IndexPairs, guide: Array) -> None:
        self._pairs, self._n_pairs = pairs, len(pairs.items)
        # Ties are spread by a fixed lot, or all agents would list the same items.
        self._lots = np.random.RandomState(0).random_sample(self._n_pairs)
        self._listed = np.zeros(self._n_pairs, bool)
        if self._n_pairs > _MOST_SOLVED_WHOLE:
            self._listed[self._best(guide + self._lots / 2, ~self._listed, _FIRST_PAIRS)] = True

    def _best(self, scores: Array, among: Array, count: int) -> Array:
        sides = self._pairs.agents, self._pairs.items
        return np.concatenate(
            [_best_of_each(x, scores, np.flatnonzero(among), count) for x in sides]
        )

    def _columns(self, model: highs.Model, pairs: Array) -> Array:
        return np.append(pairs, np.ones(len(model.gains) - self._n_pairs, bool))

    @staticmethod
    def _restricted(model: highs.Model, columns: Array) -> tuple[highs.Model, Array]:
        """On these columns, and the rows that they can break. Returns those rows' numbers too."""
        entries = np.flatnonzero(columns[model.columns])
        rows = np.searchsorted(model.row_starts, entries, "right") - 1
        reach = model.coefficients[entries] * model.upper[model.columns[entries]]
        lowest, highest = (
            np.bincount(rows, x, len(model.at_most)) for x in (reach.clip(max=0), reach.clip(min=0))
        )
        binds = (lowest < model.at_least) | (highest > model.at_most)
        entries, rows = entries[binds[rows]], (np.cumsum(binds) - 1)[rows[binds[rows]]]
        restricted = highs.Model(
            model.gains[columns],
            model.lower[columns],
            model.upper[columns],
            model.is_whole[columns],
            row_starts(rows, int(binds.sum())),
            (np.cumsum(columns) - 1)[model.columns[entries]],
            model.coefficients[entries],
            model.at_least[binds],
            model.at_most[binds],
        )
        return restricted, np.flatnonzero(binds)

    @staticmethod
    def _elastic(model: highs.Model, cost: float) -> highs.Model:
        """Its relaxation, in which a minimum may be missed at this cost for each unit."""
        short = np.flatnonzero(model.at_least > 0)
        ends, zeros = model.row_starts[short + 1], np.zeros(len(short))
        return replace(
            model,
            gains=np.append(model.gains, zeros - cost),
            lower=np.append(model.lower, zeros),
            upper=np.append(model.upper, model.at_least[short]),
            is_whole=np.zeros(len(model.gains) + len(short), bool),
            row_starts=model.row_starts + np.searchsorted(short, np.arange(len(model.row_starts))),
            columns=np.insert(model.columns, ends, len(model.gains) + np.arange(len(short))),
            coefficients=np.insert(model.coefficients, ends, 1),
        )

    def _generate(
        self, model: highs.Model, cost: float, deadline: Deadline
    ) -> tuple[Relaxation, bool]:
        """Also returns whether the minimums were met."""
        rows_of_entries, n = row_indices(model.row_starts), self._n_pairs
        best, is_met = Relaxation(np.inf, np.zeros(len(model.gains)), model.gains), False
        for _ in range(_MOST_ROUNDS):
            columns = self._columns(model, self._listed)
            restricted, rows = self._restricted(model, columns)
            found = highs.solve(self._elastic(restricted, cost), deadline=deadline)
            if found.x is None or found.duals is None:
                break
            x, duals = np.zeros(len(model.gains)), np.zeros(len(model.at_most))
            x[columns], duals[rows] = found.x[: columns.sum()], found.duals
            limits = np.where(duals > 0, model.at_most, model.at_least)
            duals[np.isinf(limits)] = 0
            reduced = model.gains - np.bincount(
                model.columns, model.coefficients * duals[rows_of_entries], len(x)
            )
            bound = duals[duals != 0] @ limits[duals != 0] + reduced.clip(min=0) @ model.upper
            best = (
                Relaxation(float(bound), x, reduced) if bound <= best.bound + _TOLERANCE else best
            )
            is_met = found.x[columns.sum() :].sum() <= _TOLERANCE
            gaining = ~self._listed & (reduced[:n] > _TOLERANCE)
            if not gaining.any() or (is_met and bound - found.bound < MARGIN):
                break
            self._listed[
                self._best(reduced[:n] + self._lots * _TOLERANCE, gaining, _ADDED_PAIRS)
            ] = True
        return best, bool(is_met)

    def relax(self, model: highs.Model, deadline: Deadline) -> Relaxation:
        if self._n_pairs <= _MOST_SOLVED_WHOLE:
            self._listed[:] = True
        cost = _DEARER * max(1.0, float(np.abs(model.gains).max(initial=0)))
        relaxation, is_met = self._generate(model, cost, deadline)
        if is_met:
            return relaxation
        aimless, is_met = self._generate(
            replace(model, gains=np.zeros(len(model.gains))), 1, deadline
        )
        if aimless.bound < -np.sqrt(_TOLERANCE):  # any solution would gain 0
            return relaxation._replace(bound=-np.inf)
        return self._generate(model, _DEARER * cost, deadline)[0] if is_met else relaxation

    def _on_core(
        self, model: highs.Model, core: Array, start: Array | None, gap: float, deadline: Deadline
    ) -> highs.Finding:
        columns = self._columns(model, core)
        given = None if start is None else start[: self._n_pairs][core]
        found = highs.solve(self._restricted(model, columns)[0], given, _MOST_NODES, deadline, gap)
        if found.x is None:
            return found
        x = np.zeros(len(model.gains))
        x[columns] = found.x
        return replace(found, x=x)

    def solve(self, model: highs.Model, start: Array | None, deadline: Deadline) -> highs.Finding:
        """As `highs.solve`. ``start`` has the pairs of a solution, if one is known."""
        if self._n_pairs <= _MOST_SOLVED_WHOLE:
            return highs.solve(model, start, _MOST_NODES, deadline)
        held = np.zeros(self._n_pairs, bool) if start is None else start > 0.5
        self._listed |= held
        bound, linear, reduced = self.relax(model, deadline)
        if np.isinf(bound):
            return highs.Finding(None, bound)
        scores = reduced[: self._n_pairs] + self._lots * _TOLERANCE
        core, spare = held | (linear[: self._n_pairs] > _TOLERANCE), _SPARE_PAIRS
        while True:
            core[self._best(scores, ~core, spare)] = True
            found = self._on_core(model, core, start, _NEAR_ENOUGH, deadline)
            if found.x is not None or found.bound > -np.inf:
                break
            if core.all():
                return found
            spare *= 4
        if found.x is None or (reached := float(model.gains @ found.x)) + 1 - MARGIN > bound:
            return highs.Finding(found.x, bound)
        # A solution with any other pair would lose more than the gap.
        may_help = (scores >= reached - bound - MARGIN) | (found.x[: self._n_pairs] > 0.5)
        if may_help.sum() > _MOST_PROVED_PAIRS:
            return highs.Finding(found.x, bound)
        last = self._on_core(model, may_help, found.x.round(), 0, deadline)
        return highs.Finding(
            found.x if last.x is None else last.x, min(bound, max(last.bound, reached))
        )
