"""Tries small changes to an assignment against families of sums."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.limits.sums import PairSums, Side

Change = tuple[int, int, int]  # an agent, an item, and 1 if it is taken or -1 if it is given up


class Obstacle(NamedTuple):
    """A group that a move would take further out of its bounds. ``family`` is a place in a list."""

    family: int
    group: int
    is_over: bool


class _Amounts:
    """Of one family: each group's pairs, and what they come to."""

    def __init__(self, sums: PairSums, holdings: Holdings) -> None:
        self.sums, pairs = sums, holdings.pairs()
        groups, amounts = sums.amounts(*pairs)
        self.amounts = Counter(dict(zip(groups.tolist(), amounts.tolist(), strict=True)))
        self.sizes = Counter(sums.memberships(*pairs)[1].tolist())
        self.kinds = sums.kinds and _Amounts(sums.kinds.sums, holdings)
        self._bounds = [np.broadcast_to(x, sums.shape) for x in (sums.at_least, sums.at_most)]

    def changes(self, move: Sequence[Change]) -> tuple[Counter[int], Counter[int]]:
        """In the sizes, and in the amounts."""

        def of(side: Side, member: int) -> tuple[list[int], int]:
            starts, groups = side.groups
            weight = 1 if side.weights is None else int(side.weights[member])
            return groups[starts[member] : starts[member + 1]].tolist(), weight

        sizes, amounts = Counter[int](), Counter[int]()
        for agent, item, sign in move:
            (own, first), (other, second) = of(self.sums.agents, agent), of(self.sums.items, item)
            for group in (g * self.sums.items.n_groups + h for g in own for h in other):
                sizes[group] += sign
                amounts[group] += 0 if self.kinds else sign * first * second
        if self.kinds:
            for kind, more in self.kinds.changes(move)[0].items():
                size = self.kinds.sizes[kind]
                group = int(self.sums.groups_of_kinds(np.array(kind)))
                amounts[group] += (size + more > 0) - (size > 0)
        return sizes, amounts

    def miss(self, group: int, size: int, amount: int) -> int:
        """As in `Misses`."""
        least, most = (int(x[divmod(group, self.sums.items.n_groups)]) for x in self._bounds)
        if self.sums.or_none and size == 0:
            return 0
        return amount - most if amount > most else min(0, amount - least)

    def make(self, move: Sequence[Change]) -> None:
        sizes, amounts = self.changes(move)
        self.sizes.update(sizes)
        self.amounts.update(amounts)
        if self.kinds:
            self.kinds.make(move)


class Moves:
    """A trial takes time for its own pairs alone."""

    def __init__(self, families: Sequence[PairSums], holdings: Holdings) -> None:
        self._families = [_Amounts(sums, holdings) for sums in families]

    def obstacles(self, move: Sequence[Change]) -> Iterator[Obstacle]:
        for number, family in enumerate(self._families):
            sizes, amounts = family.changes(move)
            for group, more in sizes.items():
                size, amount = family.sizes[group], family.amounts[group]
                after = family.miss(group, size + more, amount + amounts[group])
                if after and abs(after) > abs(family.miss(group, size, amount)):
                    yield Obstacle(number, group, after > 0)

    def make(self, move: Sequence[Change]) -> None:
        for family in self._families:
            family.make(move)
