"""A quota as rows of an integer program."""

import numpy as np

from fairpar.model.limits.base import ProgramRows, Slacks
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.rules.tally import NO_BOUND, Tally
from fairpar.model.scale import Array

_Term = tuple[Array, Array, Array | int]  # rows, variables and coefficients


class RowBuilder:
    """Gathers blocks of rows on these pairs, and the switches that they need."""

    def __init__(self, pairs: IndexPairs) -> None:
        self._pairs, self._n_rows, self._n_switches = pairs, 0, 0
        self._entries: list[list[Array]] = [[np.zeros(0, np.int64)] * 3]
        self._bounds: list[list[Array]] = [[np.zeros(0)] * 2]
        self._slacks: list[list[Array]] = []

    def _switches(self, count: int) -> Array:
        self._n_switches += count
        return len(self._pairs.items) + np.arange(self._n_switches - count, self._n_switches)

    def _add(self, count: int, least: Array | float, most: Array | float, *terms: _Term) -> None:
        for rows, variables, coefficients in terms:
            self._entries.append(
                [self._n_rows + rows, variables, np.broadcast_to(coefficients, rows.shape)]
            )
        self._bounds.append([np.broadcast_to(x, count) for x in (least, most)])
        self._n_rows += count

    def _add_needs(self, variables: Array, switches: Array) -> None:
        """Each variable may be 1 only if its switch is."""
        rows = np.arange(len(variables))
        self._add(len(rows), -np.inf, 0, (rows, variables, 1), (rows, switches, -1))

    def bar(self, places: Array) -> None:
        self._add(1, 0, 0, (np.zeros_like(places), places, 1))

    def _slack(self, upper: Array, sign: int, rule: int) -> _Term:
        """One for each row of the next block."""
        variables = self._switches(len(upper))
        self._slacks.append([variables - len(self._pairs.items), upper, np.full(len(upper), rule)])
        return np.arange(len(upper)), variables, sign

    def add_quota(self, tally: Tally, soft_rule: int | None = None) -> None:
        """A soft rule has its number."""
        (least, most), (places, groups) = tally.bounds(), tally.memberships(self._pairs)
        term_groups, variables, weights = groups, places, tally.weights(self._pairs)[places]
        if tally.distinct:  # a switch for each kind says whether any of its pairs is assigned
            of_pair, kinds, term_groups = tally.kinds(self._pairs)
            variables = self._switches(count := len(term_groups))
            weights = np.ones(count, np.int64)
            self._add_needs(of_pair, variables[kinds])
            self._add(count, 0, np.inf, (kinds, of_pair, 1), (np.arange(count), variables, -1))

        reach = np.bincount(term_groups, weights, tally.n_groups)

        def add_sums(chosen: Array, low: Array | float, high: Array | float, *more: _Term) -> None:
            kept, row = chosen[term_groups], np.cumsum(chosen) - 1
            sums = row[term_groups[kept]], variables[kept], weights[kept]
            if soft_rule is not None:
                more += (
                    self._slack(least[chosen], 1, soft_rule),
                    self._slack((reach - most).clip(min=0)[chosen], -1, soft_rule),
                )
            self._add(int(chosen.sum()), low, high, sums, *more)

        has_least = least > 0
        if tally.quota.or_none:  # a switch for each group says whether it has any pair
            has_least &= np.bincount(groups, minlength=tally.n_groups) > 0
            switches, kept = self._switches(int(has_least.sum())), has_least[groups]
            self._add_needs(places[kept], switches[(np.cumsum(has_least) - 1)[groups[kept]]])
            add_sums(has_least, 0, np.inf, (np.arange(len(switches)), switches, -least[has_least]))
            has_least, least = np.zeros_like(has_least), np.zeros_like(least)
        binds = has_least | (reach > most)
        add_sums(binds, least[binds], np.where(most < NO_BOUND, most, np.inf)[binds])

    def rows(self) -> ProgramRows:
        rows, variables, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        at_least, at_most = map(np.concatenate, zip(*self._bounds, strict=True))
        slacks = (
            Slacks(*map(np.concatenate, zip(*self._slacks, strict=True))) if self._slacks else None
        )
        return ProgramRows(
            rows, variables, at_most, at_least, coefficients, self._n_switches, slacks
        )
