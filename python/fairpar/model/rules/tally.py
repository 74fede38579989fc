"""A quota among given agents and items: which pairs count in which group, and for how much."""

import itertools
import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted, listing
from fairpar.model.keys import pair_keys
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import NO_BOUND, Kinds, PairSums, Side
from fairpar.model.matrix import Rows, entries_of_rows, row_indices
from fairpar.model.rules.attributes import (
    AGENT,
    ITEM,
    SIDES,
    Attributes,
    Cell,
    Column,
    match_key,
    nearest,
)
from fairpar.model.rules.forms import Quota
from fairpar.model.scale import Array, show, to_fraction

# Of one quota. Fewer may have a minimum, since a check then takes some 30 bytes for each.
MOST_GROUPS, MOST_WITH_MINIMUMS = 500_000_000, 20_000_000
_MOST_IN_ALL = 2**53  # steps in any sum, so that a double holds it exactly


class Grouping(NamedTuple):
    """One side's groups: each member's, and for each group its value of every attribute."""

    by_member: Rows
    labels: list[Cell]

    @classmethod
    def by(
        cls, attributes: Attributes, side: str, columns: list[Column], counts: Array
    ) -> "Grouping":
        """``counts`` says which members do."""
        table = [attributes.cells(column) for column in columns]
        numbers: dict[Cell, int] = {}
        pairs: list[tuple[int, int]] = []
        for k in np.flatnonzero(counts).tolist():
            cells = [cells[k] for cells in table]
            if len(pairs) + math.prod(map(len, cells)) > MOST_WITH_MINIMUMS:
                raise InputError(say("quota-too-many-groups", most=MOST_WITH_MINIMUMS))
            for label in itertools.product(*cells):
                pairs.append((k, numbers.setdefault(label, len(numbers))))
        rows = IndexPairs.of(pairs).to_rows(attributes.names[side].count, len(numbers))
        return cls(rows, list(numbers))

    def side(self, weights: Array | None = None) -> Side:
        return Side(self.by_member, len(self.labels), weights)


def _matches(attributes: Attributes, column: Column, values: tuple[Any, ...]) -> Array:
    cells = attributes.cells(column)
    keys = {value: match_key(value) for value in {x: None for cell in cells for x in cell}}
    for value in values:
        if match_key(value) not in keys.values():
            near = nearest(value, itertools.islice(keys, 10_000))
            raise InputError(
                say("unknown-attribute-value", name=str(column), value=value, near=near)
            )
    wanted = set(map(match_key, values))
    return np.array([any(keys[x] in wanted for x in cell) for cell in cells], bool)


class Tally:
    """Amounts are whole numbers of steps, of which ``scale`` make 1."""

    def __init__(self, quota: Quota, attributes: Attributes) -> None:
        self.quota, self._attributes = quota, attributes
        self.per = list(dict.fromkeys(map(attributes.find, quota.per)))
        self.where = {attributes.find(name): values for name, values in quota.choices().items()}
        self.groupings = {side: self._grouping(side) for side in SIDES}
        self.shape = len(self.groupings[AGENT].labels), len(self.groupings[ITEM].labels)
        self.summed = None if quota.sum is None else attributes.find(quota.sum)
        if self.summed and self.summed.heading is None:  # of pairs, or of different ones?
            raise InputError(say("quota-sums-names", name=quota.sum))
        self.distinct = None if quota.distinct is None else attributes.find(quota.distinct)
        self.scale, weights = self._scaled_weights()
        least = self._bound(quota.at_least, 0, is_lower=True)
        most = self._bound(quota.at_most, NO_BOUND, is_lower=False)
        if quota.penalty is not None and (least > most).any():
            raise InputError(say("soft-bounds-cross"))
        sides = {
            x: self.groupings[x].side(weights if self.summed and self.summed.side == x else None)
            for x in SIDES
        }
        kinds = self._kinds(self.distinct, sides) if self.distinct else None
        self.sums = PairSums(sides[AGENT], sides[ITEM], least, most, quota.or_none, kinds)
        allowed = MOST_WITH_MINIMUMS if least.any() else MOST_GROUPS
        if math.prod((kinds.sums if kinds and least.any() else self.sums).shape) > allowed:
            raise InputError(say("quota-too-many-groups", most=allowed))

    def _kinds(self, counted: Column, sides: dict[str, Side]) -> Kinds:
        """A kind is one value of that attribute within one group."""
        side, everyone = counted.side, np.ones(sides[counted.side].n_members, bool)
        values = Grouping.by(self._attributes, side, [counted], everyone)
        starts, groups = sides[side].groups
        places, own = entries_of_rows(values.by_member, members := row_indices(starts))
        keys, numbers = np.unique(pair_keys(groups[places], own), return_inverse=True)
        by_member = IndexPairs(members[places], numbers).to_rows(len(everyone), len(keys))
        finer = sides | {side: Side(by_member, len(keys))}
        above = {x: np.arange(sides[x].n_groups) for x in SIDES} | {side: keys >> 32}
        of_items = values.by_member if side == ITEM else None
        return Kinds(PairSums(finer[AGENT], finer[ITEM]), above[AGENT], above[ITEM], of_items)

    def _grouping(self, side: str) -> Grouping:
        counts = np.ones(self._attributes.names[side].count, bool)
        tests = {column: values for column, values in self.where.items() if column.side == side}
        for column, values in tests.items():
            counts &= _matches(self._attributes, column, values)
        if tests and not counts.any():
            raise InputError(say("quota-matches-nobody", kind=self._attributes.names[side].noun))
        return Grouping.by(self._attributes, side, [x for x in self.per if x.side == side], counts)

    def _scaled_weights(self) -> tuple[int, Array | None]:
        if (column := self.summed) is None:
            return 1, None
        names, members = self._attributes.names, self.groupings[column.side].side().grouped()
        numbers = self._attributes.numbers(column, members.tolist())
        if numbers and (least := min(numbers)) < 0:
            who = names[column.side].quoted(members[numbers.index(least)])
            raise InputError(say("weight-negative", name=str(column), who=who))
        scale = math.lcm(*{x.denominator for x in numbers})
        if (
            sum(numbers) * scale * names[ITEM if column.side == AGENT else AGENT].count
            >= _MOST_IN_ALL
        ):
            raise InputError(say("weights-too-fine", name=str(column)))
        weights = np.zeros(names[column.side].count, np.int64)
        weights[members] = [int(x * scale) for x in numbers]
        return scale, weights

    def _bound(self, given: Any, default: int, is_lower: bool) -> Array:
        def in_steps(number: Fraction) -> int:
            return min((math.ceil if is_lower else math.floor)(number * self.scale), NO_BOUND)

        if not isinstance(given, str):
            return np.full((1, 1), default if given is None else in_steps(to_fraction(given)))
        column = self._attributes.find(given)
        starts, groups = self.groupings[column.side].by_member
        members, names = row_indices(starts).tolist(), self._attributes.names[column.side]
        first: dict[int, tuple[int, Fraction]] = {}
        for k, group, number in zip(
            members, groups.tolist(), self._attributes.numbers(column, members), strict=True
        ):
            other, known = first.setdefault(group, (k, number))
            if number < 0:
                raise InputError(say("weight-negative", name=str(column), who=names.quoted(k)))
            if number != known:
                who = [names.quoted(other), names.quoted(k)]
                raise InputError(say("bound-not-constant", name=str(column), who=who))
        bounds = np.array([in_steps(first[group][1]) for group in range(len(first))], np.int64)
        return bounds[:, None] if column.side == AGENT else bounds[None, :]

    def label(self, group: int) -> dict[Column, Any]:
        """Its value of each attribute in ``per``."""
        label: dict[Column, Any] = {}
        for side, own in zip(SIDES, divmod(group, self.shape[1]), strict=True):
            columns = [column for column in self.per if column.side == side]
            label |= zip(columns, self.groupings[side].labels[own], strict=True)
        return label

    def shown(self, steps: int) -> str:
        amount = Fraction(int(steps), self.scale)
        return show(int(amount) if amount.denominator == 1 else amount)

    def _phrase(self, tests: dict[Column, tuple[Any, ...]]) -> str:
        """Such as "class 7b and period 1 or 2"."""
        names = self._attributes.names
        return listing(
            [
                f"{x.heading or names[x.side].noun} {listing(values, joint='or')}"
                for x, values in tests.items()
            ]
        )

    def _amount_in_words(self, steps: int, of_side: str | None) -> str:
        """For someone of this side."""
        names = self._attributes.names
        if self.summed:
            return f"{self.shown(steps)} {self.summed}"
        if self.distinct and self.distinct.heading:
            return say("different-values", count=steps, name=self.distinct.heading)
        if self.distinct:
            return say("different-names", count=steps, kind=names[self.distinct.side].noun)
        if of_side is None:
            return say("so-many-pairs", count=steps)
        return counted(steps, names[AGENT if of_side == ITEM else ITEM].noun)

    def in_words(self, group: int, steps: int) -> tuple[str, str]:
        """Who has this much in the group, and of what: "Robots" and "5 students of class 7b"."""
        label = {column: (value,) for column, value in self.label(group).items()}
        sides = [x for x in (ITEM, AGENT) if Column(x) in label] or [x.side for x in label]
        side = next(iter(sides), None)
        tests = self.where | label
        if side and Column(side) in label:
            names = self._attributes.names[side]
            subject = names.spoken(names.index(label[Column(side)][0]))
        else:
            subject = self._phrase(
                {x: y for x, y in tests.items() if side and x.side == side}
            ) or say("the-assignment")
        amount, others = (
            self._amount_in_words(steps, side),
            {x: y for x, y in tests.items() if x.side != side},
        )
        return subject, say(
            "amount-of", amount=amount, kind=self._phrase(others)
        ) if others else amount
