"""Payments with a given sum, each within its bounds, for one division. All of it is exact.

The payments that end all envy are the solutions of difference constraints, and so form a lattice.
Lower bounds therefore have a least solution above them, and upper bounds a greatest one below. A
sum can be had just if it lies between the sums of those two. See Procaccia, Velez and Yu, "Fair
Rent Division on a Budget" (2018).
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.model.scale import Array

_STEPS_IN_A_COIN = 100  # the least envy is found to so fine a part of a coin


class Bounds(NamedTuple):
    """On what each agent is paid, in whole coins. A budget is a negative least; None is none."""

    least: Sequence[Fraction | None]
    most: Fraction | None = None

    def hold(self, paid: Sequence[Fraction]) -> bool:
        is_enough = all(low is None or x >= low for x, low in zip(paid, self.least, strict=True))
        return is_enough and (self.most is None or max(paid) <= self.most)


def levelled(
    base: Sequence[Fraction],
    rates: Sequence[Fraction],
    least: Sequence[Fraction | None],
    total: Fraction,
) -> tuple[Fraction, list[Fraction]]:
    """The level at which the amounts max(least, base + rate * level) add up to the total, and those
    amounts. The least ones must not add up to more."""

    def leaves_least_at(i: int) -> Fraction | float:
        low = least[i]
        return -math.inf if low is None else (low - base[i]) / rates[i]

    order = sorted(range(len(base)), key=leaves_least_at)
    rest, rate = total - sum(filter(None, least)), Fraction(0)
    for i, following in zip(order, [*map(leaves_least_at, order[1:]), math.inf], strict=True):
        rest, rate = rest + (least[i] or 0) - base[i], rate + rates[i]
        if rest / rate <= following:
            break
    level = rest / rate
    raised = (start + own * level for start, own in zip(base, rates, strict=True))
    return level, [x if low is None else max(x, low) for x, low in zip(raised, least, strict=True)]


class EnvyFreePayments:
    """Inside, amounts are whole steps. Agent i must be paid at least ``envy[i, k]`` more than k."""

    def __init__(self, division: Division, cash: Fraction, coin: Fraction, bounds: Bounds) -> None:
        n, unit = division.agents.count, division.scale.unit
        self._step = Fraction(1, _STEPS_IN_A_COIN * math.lcm(unit.denominator, coin.denominator))
        per_unit = int(unit / self._step)
        envy = _core.envy_matrix(division.core).reshape(n, n).astype(object) * per_unit
        own = _core.verify(division.core).own.astype(object) * per_unit
        self._cash = int(cash / self._step)
        # No payment is as large as this, so it stands for a bound that was not given.
        self._far = far = (n + 2) * (abs(self._cash) + 2 * abs(envy).max() + abs(own).max() + 1)
        kind = np.int64 if 16 * n * far < 2**63 else object
        self._envy, self._own = envy.astype(kind), own.astype(kind)
        least = [-far if x is None else max(-far, int(x / self._step)) for x in bounds.least]
        most = far if bounds.most is None else int(bounds.most / self._step)
        self._least, self._most = np.array(least, kind), np.array([most] * n, kind)

    def _in_money(self, steps: Sequence[Fraction] | Array) -> list[Fraction]:
        return [x * self._step for x in np.array(steps, object).tolist()]

    @staticmethod
    def _raised(floors: Array, envy: Array) -> Array | None:
        """The least solution above these, by Bellman and Ford; None if envy goes round a cycle."""
        for _ in floors:
            higher = np.maximum(floors, (envy + floors).max(axis=1))
            if (higher == floors).all():
                return floors
            floors = higher
        return None

    def _leximin(self, low: Array, high: Array, envy: Array) -> list[Fraction]:
        """The worst off rise together, and each stops once it has the most that it can be paid."""
        is_rising = np.ones(len(low), bool)
        while True:
            level = (self._own + high)[is_rising].min()
            lifted = self._raised(np.where(is_rising, level - self._own, -4 * self._far), envy)
            assert lifted is not None
            if np.maximum(low, lifted).sum() >= self._cash:
                base, least = (list(map(Fraction, x.tolist())) for x in (lifted, low))
                rates = [Fraction(1)] * len(low)
                return self._in_money(levelled(base, rates, least, Fraction(self._cash))[1])
            low = np.maximum(low, lifted)
            is_rising &= self._own + high > level

    def best(self, tolerated: int = 0) -> list[Fraction] | None:
        """The best for the worst off, then for the next, with so many steps of envy at most."""
        envy = self._envy - tolerated
        low, lowered = self._raised(self._least, envy), self._raised(-self._most, envy.T)
        if low is None or lowered is None or (low > -lowered).any():
            return None
        if not low.sum() <= self._cash <= -lowered.sum():
            return None
        return self._leximin(low, -lowered, envy)

    def least_envy(self) -> int:
        """In steps. The lower bounds must not add up to more than the cash."""
        failing, enough = -1, 2 * self._far
        while enough - failing > 1:
            middle = (failing + enough) // 2
            low = self._raised(self._least, self._envy - middle)
            if low is not None and low.sum() <= self._cash:
                enough = middle
            else:
                failing = middle
        return int(enough)

    def nearest(self) -> list[Fraction] | None:
        """Of those that end all envy, if any do, the ones whose greatest overrun is least."""
        if (low := self._raised(self._least, self._envy)) is None:
            return None
        each = Fraction(int(low.sum()) - self._cash, len(low))
        return self._in_money([x - each for x in low.tolist()])

    def best_exchange(self, may_take: Array) -> Array:
        """For each agent, the one whose bundle it is to take, so that the lower bounds bind least.

        Along a cycle of agents who are indifferent, the bundles can move with their payments, and
        no utility changes. Each agent with a bound in turn, from the most pressed, looks for such a
        cycle on which all are less pressed than it is. That solves a bottleneck assignment.
        """
        taken = np.arange(n := len(self._own))
        if (paid := self._raised(0 * self._own, self._envy)) is None:
            return taken
        is_as_good = may_take & (self._envy + paid == paid[:, None])
        pressure = self._least[:, None] - paid
        waiting = [i for i in range(n) if self._least[i] > -self._far]
        while waiting:
            first = max(waiting, key=lambda i: pressure[i, taken[i]])
            if not _rotate(taken, first, is_as_good & (pressure < pressure[first, taken[first]])):
                waiting.remove(first)
        return taken


def _rotate(taken: Array, first: int, accepts: Array) -> bool:
    """Passes the bundles round a shortest cycle through ``first``, if there is one."""
    wanted_by, queue = dict[int, int](), [first]
    for agent in queue:
        for holder in np.flatnonzero(accepts[agent, taken]).tolist():
            if holder not in wanted_by and holder != agent:
                wanted_by[holder] = agent
                queue.append(holder)
        if first in wanted_by:
            before, holder = taken.copy(), first
            while True:
                taken[wanted_by[holder]] = before[holder]
                if (holder := wanted_by[holder]) == first:
                    return True
    return False
