"""A quota among given agents and items: which pairs count in which group, and for how much.

Each side falls into groups by its own attributes. A group of pairs is one of each, and has the
number ``of_agents * groups of items + of_items``. So no pair is looked at until it is asked about.
"""

import itertools
import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted, listing
from fairpar.model.limits.pairs import IndexPairs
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

MOST_GROUPS = 20_000_000  # of one quota; a check takes some 30 bytes for each
NO_BOUND = 2**62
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
            if len(pairs) + math.prod(map(len, cells)) > MOST_GROUPS:
                raise InputError(say("quota-too-many-groups", most=MOST_GROUPS))
            for label in itertools.product(*cells):
                pairs.append((k, numbers.setdefault(label, len(numbers))))
        rows = IndexPairs.of(pairs).to_rows(attributes.names[side].count, len(numbers))
        return cls(rows, list(numbers))

    def members(self) -> Array:
        """Those that are in any group."""
        return np.flatnonzero(np.diff(self.by_member[0]))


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
    """Amounts are whole numbers of steps, of which ``scale`` make 1.

    Attributes:
        at_least, at_most: For each group of agents (rows) and of items (columns), by broadcasting.
    """

    def __init__(self, quota: Quota, attributes: Attributes) -> None:
        self.quota, self._attributes = quota, attributes
        self.per = list(dict.fromkeys(map(attributes.find, quota.per)))
        self.where = {attributes.find(name): values for name, values in quota.choices().items()}
        self.groupings = {side: self._grouping(side) for side in SIDES}
        self.shape = len(self.groupings[AGENT].labels), len(self.groupings[ITEM].labels)
        if math.prod(self.shape) > MOST_GROUPS:
            raise InputError(say("quota-too-many-groups", most=MOST_GROUPS))
        self.summed = None if quota.sum is None else attributes.find(quota.sum)
        if self.summed and self.summed.heading is None:  # of pairs, or of different ones?
            raise InputError(say("quota-sums-names", name=quota.sum))
        self.distinct = None if quota.distinct is None else attributes.find(quota.distinct)
        self.scale, self._weights = self._scaled_weights()
        self.at_least = self._bound(quota.at_least, 0, is_lower=True)
        self.at_most = self._bound(quota.at_most, NO_BOUND, is_lower=False)
        if quota.penalty is not None and (self.at_least > self.at_most).any():
            raise InputError(say("soft-bounds-cross"))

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
        names, members = self._attributes.names, self.groupings[column.side].members()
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

    @property
    def n_groups(self) -> int:
        return math.prod(self.shape)

    def bounds(self) -> tuple[Array, Array]:
        """The least and the most, by the number of the group."""
        least, most = (
            np.broadcast_to(x, self.shape).ravel() for x in (self.at_least, self.at_most)
        )
        return least, most

    def memberships(self, pairs: IndexPairs) -> tuple[Array, Array]:
        """For each time that one of these pairs is in a group: its place, and the group."""
        first, of_agents = entries_of_rows(self.groupings[AGENT].by_member, pairs.agents)
        second, of_items = entries_of_rows(self.groupings[ITEM].by_member, pairs.items[first])
        return first[second], of_agents[second].astype(np.int64) * self.shape[1] + of_items

    def weights(self, pairs: IndexPairs) -> Array:
        if self.summed is None or self._weights is None:
            return np.ones(len(pairs.items), np.int64)
        return np.asarray(self._weights[pairs.agents if self.summed.side == AGENT else pairs.items])

    def kinds(self, pairs: IndexPairs) -> tuple[Array, Array, Array]:
        """For ``distinct``. A kind is one value within one group.

        Returns a pair's place and kind, for each time that it has one; and each kind's group.
        """
        assert self.distinct
        side, (places, groups) = self.distinct.side, self.memberships(pairs)
        everyone = np.ones(self._attributes.names[side].count, bool)
        values = Grouping.by(self._attributes, side, [self.distinct], everyone)
        entries, value = entries_of_rows(
            values.by_member, (pairs.agents if side == AGENT else pairs.items)[places]
        )
        count = max(1, len(values.labels))
        keys, kinds = np.unique(groups[entries] * count + value, return_inverse=True)
        return places[entries], kinds, keys // count

    def amounts(self, pairs: IndexPairs) -> Array:
        """What these pairs come to in each group."""
        if self.distinct:
            return np.bincount(self.kinds(pairs)[2], minlength=self.n_groups)
        places, groups = self.memberships(pairs)
        return np.bincount(groups, self.weights(pairs)[places], self.n_groups).astype(np.int64)

    def misses(self, pairs: IndexPairs) -> tuple[Array, Array]:
        """Each group's amount, and by how much that is above its bounds, or if negative, below."""
        amounts, (least, most) = self.amounts(pairs), self.bounds()
        if self.quota.or_none:
            least = least * (np.bincount(self.memberships(pairs)[1], minlength=self.n_groups) > 0)
        return amounts, np.where(amounts > most, amounts - most, (amounts - least).clip(max=0))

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
        return counted(steps, names[AGENT if of_side == ITEM else ITEM].noun if of_side else "pair")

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
        return subject, f"{amount} of {self._phrase(others)}" if others else amount
