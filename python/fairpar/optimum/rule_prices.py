"""A bound on the total under class rules, and a guess at which items should run.

Each agent has a price for every item that it takes. Each item then picks its own holders: its best
few, or none. With the prices paid back, that bounds the total, whatever they are; subgradient steps
lower it. A team counts as agents who each have its mean value. Clashes and groups are left out.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from fairpar.model.limits import Conflicts, Forced, MinCopies, MinIfOpen, MinLoad, Together
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum.budget import Deadline

MOST_PRICED = 4_000_000  # pairs
_WORK = 200_000_000  # pairs in all the steps together: a second or two
_MOST_STEPS, _LAST_STEPS = 500, 100
_PATIENCE, _SHORTER = 8, 0.7  # after so many steps with no lower bound, they become so much shorter
_INERTIA = 0.7  # the part of a step's direction that the next one keeps, against zigzags
_MEMORY = 0.95  # of the mean over the steps, at each
_ROUNDING = 1e-12  # of the sizes of the terms in the bound


class RulePrices(NamedTuple):
    """``openness`` is the part of the last steps in which each item ran.

    ``picked`` has the pairs that the items picked in those steps; a good assignment needs few more.
    """

    bound: float
    openness: Array
    picked: IndexPairs


def team_means(problem: Problem) -> Array:
    """The values in units, as floats; each member of a team has the team's mean."""
    values = problem.values.to_dense().astype(float)
    for team in teams.teams if (teams := problem.limit(Together)) else ():
        values[team] = values[team].mean(axis=0)
    return values


class _Items:
    """What the items would pick."""

    def __init__(self, problem: Problem) -> None:
        self._values = np.ascontiguousarray(team_means(problem).T)
        conflicts, forced = problem.pairs_of(Conflicts), problem.pairs_of(Forced)
        self._values[conflicts.items, conflicts.agents] = -np.inf
        m, n = self._values.shape
        rule, most = problem.limit(MinIfOpen), problem.copies().clip(max=n)
        least = np.maximum(problem.lower_limits(MinCopies), np.bincount(forced.items, minlength=m))
        self._width = max(1, int(most.max()))
        sizes = np.arange(self._width + 1)
        self._may_have = (least[:, None] <= sizes) & (sizes <= most[:, None])
        if rule:
            self._may_have &= (sizes == 0) | (rule.data[:, None] <= sizes)

    def pick(self, prices: Array) -> tuple[float, IndexPairs]:
        """Their gain, and their pairs."""
        gains, width = self._values - prices, self._width
        agents = np.argpartition(gains, -width, axis=1)[:, -width:]
        gains = np.take_along_axis(gains, agents, 1)
        order = np.argsort(-gains, axis=1)
        sums = np.pad(np.take_along_axis(gains, order, 1).cumsum(axis=1), ((0, 0), (1, 0)))
        sums[~self._may_have] = -np.inf
        sizes = sums.argmax(axis=1)
        picked = np.take_along_axis(agents, order, 1)[np.arange(width) < sizes[:, None]]
        return sums.max(axis=1).sum(), IndexPairs(picked, np.repeat(np.arange(len(sizes)), sizes))


def price_rules(problem: Problem, placed: int, reached: int, deadline: Deadline) -> RulePrices:
    """For assignments that place so many copies or more, of which one has the total ``reached``."""
    items, n = _Items(problem), problem.agents.count
    least, most = problem.lower_limits(MinLoad), problem.capacity()
    # So that no two agents tie, which would leave the picks to the order in which NumPy sorts.
    prices = np.linspace(0, 1e-6 * (1 + abs(reached) / max(placed, 1)), n)
    bound, openness, direction = np.inf, np.zeros(problem.items.count), np.zeros(n)
    pace, idle, latest = 1.0, 0, deque[IndexPairs](maxlen=_LAST_STEPS)
    for _ in range(min(_MOST_STEPS, _WORK // problem.n_pairs)):
        gain, pairs = items.pick(prices)
        latest.append(pairs)
        loads = np.bincount(pairs.agents, minlength=n)
        # The most that can be paid back: the dearest loads rise first, until enough is placed.
        order = np.argsort(-prices, kind="stable")
        spare = (most - least)[order]
        needed = (placed - least.sum() - (spare.cumsum() - spare)).clip(0, spare)
        repaid = least.copy()
        repaid[order] += np.where(prices[order] > 0, spare, needed)
        value = gain + (prices * repaid).sum()
        value += _ROUNDING * (abs(gain) + (np.abs(prices) * (repaid + loads)).sum())
        idle = 0 if value < bound else idle + 1
        bound, pace = min(bound, value), pace * (_SHORTER if idle and idle % _PATIENCE == 0 else 1)
        openness = _MEMORY * openness + (1 - _MEMORY) * np.isin(
            np.arange(len(openness)), pairs.items
        )
        direction = _INERTIA * direction + (1 - _INERTIA) * (loads - repaid)
        length = (direction**2).sum()
        if not math.isfinite(value) or bound < reached + 1 or not length or deadline.has_passed:
            break
        prices = prices + (1 - _INERTIA) * pace * (value - reached) / length * direction
    return RulePrices(
        math.floor(bound) if math.isfinite(bound) else np.inf,
        openness,
        sum(latest, IndexPairs.of([])),
    )
