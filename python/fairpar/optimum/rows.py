"""Families of sums as the rows of an integer program, with the variables that those need."""

from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from fairpar.model.keys import pair_keys
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import NO_BOUND, PairSums
from fairpar.model.matrix import row_indices, row_starts
from fairpar.model.scale import Array
from fairpar.optimum import highs

_Term: TypeAlias = tuple[Array, Array, Array | float]  # rows in a block, variables, coefficients


class Block(NamedTuple):
    """Rows or variables in a run. Their keys rise, and name the same ones in a program on other
    pairs. With ``sums``, the keys are its groups, and every pair of one counts in that row."""

    first: int
    keys: Array
    sums: PairSums | None = None

    @property
    def span(self) -> slice:
        return slice(self.first, self.first + len(self.keys))


class Slacks(NamedTuple):
    """Variables that count the steps by which a soft rule is breached, each in one row."""

    rule: int
    variables: Array
    rows: Array
    sign: int


def _numbered(groups: Array, required: Array) -> tuple[Array, Array]:
    """The distinct ones among both, and the place among those of each of the first."""
    both = np.append(groups, required)
    if both.max(initial=0) > 4 * len(both):  # few enough for a table, which is quicker than a sort
        keys, places = np.unique(both, return_inverse=True)
        return keys, places[: len(groups)]
    is_present = np.bincount(both) > 0
    return np.flatnonzero(is_present), (np.cumsum(is_present) - 1)[groups]


class Rows:
    """The first variables are the pairs. A family adds the same blocks whatever those are.

    Attributes:
        switches: Variables that are 1 just if any of some pairs is assigned, with ``links``: for
            each such pair, its place and its switch.
    """

    def __init__(self, pairs: IndexPairs, most_loads: Array, most_holders: Array) -> None:
        self._most_each = most_loads, most_holders
        self._pairs, self._pair_keys = pairs, pair_keys(pairs.agents, pairs.items)
        self.row_blocks: list[Block] = []
        self.variable_blocks = [Block(0, self._pair_keys)]
        self.slacks: list[Slacks] = []
        self.switches: Array = np.zeros(0, np.int32)
        self.links = IndexPairs.of([])
        self._upper: list[Array] = [np.ones(len(pairs.items))]
        self._entries: list[list[Array]] = [[np.zeros(0, np.int64)] * 3]
        self._bounds: list[list[Array]] = [[np.zeros(0)] * 2]

    @property
    def n_rows(self) -> int:
        return self.row_blocks[-1].span.stop if self.row_blocks else 0

    def _variables(self, keys: Array, upper: Array | float) -> Array:
        self.variable_blocks.append(block := Block(self.variable_blocks[-1].span.stop, keys))
        self._upper.append(np.broadcast_to(upper, len(keys)))
        return block.first + np.arange(len(keys))

    def add(
        self,
        keys: Array,
        least: Array | float,
        most: Array | float,
        terms: list[_Term],
        sums: PairSums | None = None,
    ) -> None:
        first = self.n_rows
        for rows, variables, coefficients in terms:
            self._entries.append(
                [first + rows, variables, np.broadcast_to(coefficients, len(rows))]
            )
        self._bounds.append([np.broadcast_to(x, len(keys)) for x in (least, most)])
        self.row_blocks.append(Block(first, keys, sums))

    def _switches(self, keys: Array, places: Array, own: Array) -> Array:
        """The pair at each of the places has the switch of that number among the keys."""
        switches = self._variables(keys, 1)
        self.switches = np.append(self.switches, switches).astype(np.int32)
        self.links += IndexPairs(places, switches[own])
        return switches

    def _most_pairs(self, sums: PairSums, groups: Array) -> Array:
        """That each of these can have, by the loads and the copies."""
        sizes, rooms = [], []
        sides = zip(
            (sums.agents, sums.items),
            np.divmod(groups, max(1, sums.shape[1])),
            self._most_each,
            strict=True,
        )
        for side, own, most in sides:
            starts, numbers = side.groups
            sizes.append(side.sizes()[own])
            rooms.append(np.bincount(numbers, most[row_indices(starts)], side.n_groups)[own])
        return np.asarray(np.minimum(np.minimum(*rooms), sizes[0] * sizes[1]))

    def _require_switches(
        self,
        sums: PairSums,
        keys: Array,
        switches: Array,
        places: Array,
        own: Array,
        most: Array | int,
    ) -> None:
        """No pair is assigned while its switch is off. The relaxation is weak without either a row
        for each pair, or one for each group."""
        rows = np.arange(len(places))
        self.add(
            self._pair_keys[places], -np.inf, 0, [(rows, places, 1), (rows, switches[own], -1)]
        )
        most = np.minimum(most, self._most_pairs(sums, keys))
        binds = np.bincount(own, minlength=len(keys)) > most
        kept, row = binds[own], np.cumsum(binds) - 1
        terms: list[_Term] = [
            (row[own[kept]], places[kept], 1),
            (row[binds], switches[binds], -most[binds]),
        ]
        counting = PairSums(sums.agents._replace(weights=None), sums.items._replace(weights=None))
        self.add(keys[binds], -np.inf, 0, terms, counting)

    def _kinds(self, sums: PairSums) -> tuple[Array, Array]:
        """A switch for each kind, and its group. Toward a minimum, a kind counts that has no pair
        here, or the duals would bound nothing."""
        assert sums.kinds
        finer = sums.kinds.sums
        places, kinds = finer.memberships(self._pairs.agents, self._pairs.items)
        every = np.arange(finer.shape[0] * finer.shape[1] if sums.has_minimums else 0)
        keys, own = _numbered(kinds, every)
        switches = self._switches(keys, places, own)
        if np.any(sums.at_most < NO_BOUND):
            self._require_switches(finer, keys, switches, places, own, NO_BOUND)
        if sums.has_minimums:
            self.add(keys, 0, np.inf, [(own, places, 1), (every, switches, -1)], finer)
        return switches, sums.groups_of_kinds(keys)

    def add_family(self, sums: PairSums, values: Array) -> None:
        """Without the rows that these pairs could not breach."""
        agents, items = self._pairs.agents, self._pairs.items
        places, groups = sums.memberships(agents, items)
        variables, counted_in = self._kinds(sums) if sums.kinds else (places, groups)
        of_each_pair = -values if sums.counts_burdens else sums.weights_of(agents, items)
        weights = np.ones(len(variables)) if sums.kinds else of_each_pair[places]
        keys, own = _numbered(
            np.append(counted_in, groups if sums.kinds else groups[:0]), sums.required
        )
        of_terms, of_pairs = own[: len(variables)], own[len(own) - len(groups) :]
        (least, most), reach = sums.bounds_of(keys), np.bincount(of_terms, weights, len(keys))

        def add_sums(chosen: Array, low: Array | float, high: Array | float, *more: _Term) -> None:
            kept, row = chosen[of_terms], np.cumsum(chosen) - 1
            terms = [(row[of_terms[kept]], variables[kept], weights[kept]), *more]
            if sums.soft_rule is not None:
                rows = np.arange(chosen.sum())
                for sign, upper in (1, least), (-1, (reach - most).clip(min=0)):
                    slacks = self._variables(keys[chosen], upper[chosen])
                    self.slacks.append(Slacks(sums.soft_rule, slacks, self.n_rows + rows, sign))
                    terms.append((rows, slacks, sign))
            self.add(keys[chosen], low, high, terms, None if sums.kinds else sums)

        if sums.or_none:  # its minimum is times a switch, which says whether the group has any pair
            runs, is_count = least > 0, replace(sums, or_none=False).is_plain_count
            number, kept = np.cumsum(runs) - 1, runs[of_pairs]
            linked = places[kept], number[of_pairs[kept]]
            switches = self._switches(keys[runs], *linked)
            self._require_switches(
                sums, keys[runs], switches, *linked, most[runs] if is_count else NO_BOUND
            )
            add_sums(runs, 0, np.inf, (number[runs], switches, -least[runs]))
            least, most = 0 * least, np.where(runs & is_count, NO_BOUND, most)
        binds = (least > 0) | (reach > most)
        lowest, highest = (
            np.where(least > 0, least, -np.inf),
            np.where(most < NO_BOUND, most, np.inf),
        )
        add_sums(binds, lowest[binds], highest[binds])

    def model(self) -> highs.Model:
        """With no gains."""
        rows, variables, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        at_least, at_most = map(np.concatenate, zip(*self._bounds, strict=True))
        order = np.argsort(rows.astype(np.int32), kind="stable")
        order = order[coefficients[order] != 0]
        upper = np.concatenate(self._upper)
        return highs.Model(
            gains=np.zeros(len(upper)),
            lower=np.zeros(len(upper)),
            upper=upper,
            is_whole=np.ones(len(upper), bool),
            row_starts=row_starts(rows[order], self.n_rows),
            columns=variables[order].astype(np.int32),
            coefficients=coefficients[order].astype(float),
            at_least=at_least,
            at_most=at_most,
        )
