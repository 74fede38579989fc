"""Repairs and improves a whole solution, by integer programs on small parts of it.

A solution falls short of the Lagrangian bound in known places: where it goes against a reduced
gain, and where it leaves room in a row that has a price. A neighbourhood starts from those, or from
rows that are breached, and spreads along the variables that cost least to change.
"""

from dataclasses import replace

import numpy as np

from fairpar.model.matrix import entries_of_rows, row_indices, row_starts
from fairpar.model.scale import Array
from fairpar.optimum import highs
from fairpar.optimum.budget import Deadline
from fairpar.optimum.restricted_master import Relaxation

_VARIABLES_FOR_A_SEED = 60  # enough for chains of a few exchanges from each
_CHEAPEST = 3  # of a row's variables that are 0, and of those that are 1, in each step outward
_PATIENCE = 3  # neighbourhoods in a row that bring nothing, after which a pass ends
_LIMITS = highs.Limits(nodes=20, work=300_000)  # about a third of a second
_LEAST_WORK = 20_000  # that making and presolving one is counted as
_MOST_WORK = 15_000_000  # in all the improving; a repair goes on
_LARGEST_GAIN = 1e4  # as HiGHS is given it; see steps.py


def _first_of_each(owners: Array, order_by: Array, count: int) -> Array:
    """The places of each owner's lowest so many."""
    order = np.lexsort((order_by, owners))
    ranks = np.arange(len(order)) - np.searchsorted(owners[order], owners[order])
    return np.asarray(order[ranks < count])


class Neighbourhoods:
    """``x`` is the solution so far, with a whole number for each variable. It may breach rows."""

    def __init__(self, relaxation: Relaxation, x: Array) -> None:
        self._relaxation, self._model = relaxation, relaxation.model
        model, self.x = self._model, x.copy()
        self._row_of_entry = row_indices(model.row_starts)
        order = np.argsort(model.columns, kind="stable")
        self._entries_by_column = row_starts(model.columns, len(x)), order
        self._sums = model.row_sums(x)
        self.work = 0  # as in highs.Limits
        self._lots = np.random.RandomState(0)
        # A row over all the pairs says nothing of where to look.
        self._is_local = np.diff(model.row_starts) < max(relaxation.program.n_pairs // 4, 100)

    @property
    def breaches(self) -> Array:
        return self._model.breaches(self._sums)

    @property
    def value(self) -> float:
        return float((self._model.gains * self.x).sum())

    def model_on(self, free: Array, gains: Array) -> tuple[highs.Model, Array]:
        """With the other variables as they are. Returns the rows that these are in, too."""
        model = self._model
        place, entries = entries_of_rows(self._entries_by_column, free)
        order = np.argsort(entries)
        place, entries = place[order], entries[order]
        rows, own = np.unique(self._row_of_entry[entries], return_inverse=True)
        coefficients = model.coefficients[entries]
        fixed = self._sums[rows] - np.bincount(own, coefficients * self.x[free][place], len(rows))
        bounds = model.lower[free], model.upper[free], model.is_whole[free]
        entries_of = row_starts(own, len(rows)), place, coefficients
        least, most = model.at_least[rows] - fixed, model.at_most[rows] - fixed
        return highs.Model(gains, *bounds, *entries_of, least, most), rows

    def _rows_of(self, variables: Array) -> Array:
        rows = np.unique(self._row_of_entry[entries_of_rows(self._entries_by_column, variables)[1]])
        return np.asarray(rows[self._is_local[rows]])

    def _costs(self, variables: Array) -> Array:
        """Of changing each. Among ties, it is least toward the relaxation's solution."""
        x, relaxation = self.x[variables], self._relaxation
        losses = (relaxation.reduced[variables] * np.where(x > 0, 1, -1)).clip(min=0)
        nearness = 1 - np.abs(x - relaxation.point.x[variables]).clip(max=1)
        ties = nearness + self._lots.random_sample(len(x)) / 2
        return np.asarray(
            losses * (1 + self._lots.random_sample(len(x)))
            + ties * 1e-3 * relaxation.breach_cost / 10
        )

    def _ways_in(self, rows: Array) -> Array:
        """For each of these, the variables whose change would leave the fewest rows breached."""
        model = self._model
        own, variables = entries_of_rows((model.row_starts, model.columns), rows)
        place, entries = entries_of_rows(self._entries_by_column, variables)
        met = self._row_of_entry[entries]
        change = np.where(self.x[variables] > 0, -1, 1)[place] * model.coefficients[entries]
        after = self._sums[met] + change
        is_out = (after < model.at_least[met]) | (after > model.at_most[met])
        more = np.bincount(place, 1.0 * is_out - (self.breaches[met] > 0), len(variables))
        order_by = more * self._relaxation.breach_cost + self._costs(variables)
        return np.unique(variables[_first_of_each(own, order_by, _CHEAPEST)])

    def _around(self, rows: Array, variables: Array, size: int) -> Array:
        """About so many variables, outward from these."""
        model = self._model
        is_free, reached = np.zeros(len(self.x), bool), np.zeros(len(self._sums), bool)
        is_free[variables], reached[rows], reached[self._rows_of(variables)] = True, True, True
        while (room := size - int(is_free.sum())) > 0:
            place, more = entries_of_rows(
                (model.row_starts, model.columns), np.flatnonzero(reached)
            )
            is_new = ~is_free[more] & (model.lower[more] < model.upper[more])
            if not is_new.any():
                break
            place, more = place[is_new], more[is_new]
            more = np.unique(
                more[_first_of_each(2 * place + (self.x[more] > 0), self._costs(more), _CHEAPEST)]
            )
            more = more[np.argsort(self._costs(more), kind="stable")[:room]]
            is_free[more], reached[self._rows_of(more)] = True, True
        return np.flatnonzero(is_free)

    def _solve(self, free: Array, gap: float, deadline: Deadline) -> None:
        """A row that is breached may stay so, at a cost above all that could be gained."""
        gains = self._model.gains[free]
        unit = max(float(np.abs(gains).max(initial=0)) / _LARGEST_GAIN, 1)
        model, rows = self.model_on(free, gains / unit)
        breached = np.flatnonzero(breaches := self.breaches[rows])
        signs = np.where(self._sums[rows] < self._model.at_least[rows], 1, -1)[breached]
        ends, sizes = model.row_starts[breached + 1], breaches[breached]
        cost = self._relaxation.breach_cost / unit / np.minimum(sizes, 1)
        elastic = replace(
            model,
            gains=np.append(model.gains, -cost),
            lower=np.append(model.lower, 0 * sizes),
            upper=np.append(model.upper, sizes),
            is_whole=np.append(model.is_whole, sizes < 0),
            row_starts=model.row_starts + np.searchsorted(breached, np.arange(len(rows) + 1)),
            columns=np.insert(model.columns, ends, len(free) + np.arange(len(breached))),
            coefficients=np.insert(model.coefficients, ends, signs),
        )
        start = np.append(self.x[free], sizes)
        found = highs.solve(elastic, start, _LIMITS._replace(gap=gap / unit), deadline)
        self.work += max(found.work, _LEAST_WORK)
        if found.x is not None and (elastic.gains * (found.x - start)).sum() > 0:
            whole = found.x[: len(free)].round()
            self._sums[rows] += model.row_sums(whole - self.x[free])
            self.x[free] = whole

    def _losses(self) -> tuple[Array, Array]:
        """Beside the bound: in each row, and in each variable."""
        model, duals, reduced = self._model, self._relaxation.duals, self._relaxation.reduced
        room = np.where(duals == 0, self._sums, np.where(duals > 0, model.at_most, model.at_least))
        in_rows = (duals * (room - self._sums)).clip(min=0) * self._is_local
        return in_rows, reduced * (np.where(reduced > 0, model.upper, model.lower) - self.x)

    def repair(self, size: int, deadline: Deadline) -> None:
        """One pass over the rows that are breached."""
        waiting = np.flatnonzero(self.breaches)
        if not self._is_local[waiting].all():
            return self.improve(size, np.inf, deadline)
        count = max(1, size // _VARIABLES_FOR_A_SEED)
        while len(waiting := waiting[self.breaches[waiting] > 0]) and not deadline.has_passed:
            free = self._around(waiting[:count], self._ways_in(waiting[:count]), size)
            self._solve(free, self._relaxation.breach_cost / 20, deadline)
            waiting = waiting[count:]

    def improve(self, size: int, enough: float, deadline: Deadline) -> None:
        """One pass over the places of the greatest losses, or until the value is enough."""
        n_rows, count = len(self._sums), max(1, size // _VARIABLES_FOR_A_SEED)
        is_tried = np.zeros(n_rows + len(self.x), bool)
        idle = 0
        for _ in range(-(-len(self.x) // (2 * size))):
            losses = np.where(is_tried, 0, np.concatenate(self._losses()))
            losses *= self._lots.random_sample(
                len(losses)
            )  # so that each pass takes others together
            seeds = np.argsort(-losses, kind="stable")[:count]
            seeds = seeds[losses[seeds] > 0]
            is_done = (before := self.value) >= enough or idle >= _PATIENCE or not len(seeds)
            if is_done or self.work > _MOST_WORK or deadline.has_passed:
                return
            is_tried[seeds] = True
            free = self._around(seeds[seeds < n_rows], seeds[seeds >= n_rows] - n_rows, size)
            self._solve(free, 0, deadline)
            idle = 0 if self.value != before else idle + 1
