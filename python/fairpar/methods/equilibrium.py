"""Divisible goods: the market equilibrium, which has the greatest Nash welfare."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.methods.forest_prices import exact_equilibrium
from fairpar.methods.table import Method
from fairpar.model.instance import InstanceLike
from fairpar.model.limits import Conflicts, Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.progress import Progress, reports_progress

_EQUILIBRIUM = Method(
    "equilibrium", "", frozenset(), honours=(Conflicts, Shares), instead=("leximin",)
)
_NEAR_ENOUGH_TO_TRY = 1e-4  # a gap; above it, the forest is seldom the right one yet


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Each agent spends its income on the items that give it most for its money.

    Attributes:
        prices: Of one of each item. An agent's income is its share, so all the items cost 1.
        utilities: What each agent's fractions are worth to it.
        nash_welfare: Their geometric mean, weighted by shares. No allocation has over 1 + ``gap``
            times as much.
        gap: 0, if the equilibrium was worked out and checked in rational numbers.
        is_exact: Whether it was. The arrays are then the nearest floats.
        pairs: The agents, the items and the fractions that are not 0, as three arrays.
    """

    prices: Array = field(repr=False)
    utilities: Array = field(repr=False)
    nash_welfare: float
    gap: float
    is_exact: bool
    pairs: tuple[Array, Array, Array] = field(repr=False)

    @cached_property
    def fractions(self) -> Array:
        """The part of item j, or of all its pieces, that agent i gets, at [i, j]."""
        matrix = np.zeros((len(self.utilities), len(self.prices)))
        agents, items, parts = self.pairs
        matrix[agents, items] = parts
        return matrix


def _result(
    problem: Problem, pairs: tuple[Array, Array, Array], prices: Array, gap: float | None
) -> Equilibrium:
    (agents, items, parts), supply, n = pairs, problem.supply(), problem.agents.count
    worth = problem.values.scale.array(problem.values_of(agents, items)) * (parts * supply[items])
    utilities = np.bincount(agents, worth, n).astype(float)
    shares = problem.limit(Shares)
    welfare = (
        math.exp(np.average(np.log(utilities), weights=shares.data if shares else None))
        if utilities.all()
        else 0.0
    )
    return Equilibrium(
        prices / supply.clip(min=1), utilities, welfare, gap or 0.0, gap is None, pairs
    )


@reports_progress
def equilibrium(
    instance: InstanceLike, *, gap: float = 0, progress: Progress | None = None
) -> Equilibrium:
    """Divide goods that can be split: the competitive equilibrium from equal incomes, or the
    shares.

    It is envy-free and Pareto optimal, and bounds the Nash welfare of every allocation of whole
    items. An agent that values nothing gets nothing, and the others share its income.

    Args:
        gap: It may stop once the Nash welfare is within this fraction of the greatest. With 0 it
            goes on until it is exact, or until floating point can do no better.

    >>> found = fp.equilibrium([[3, 1, 1], [1, 1, 1]])
    >>> found.fractions.round(2).tolist(), found.prices.round(2).tolist(), found.is_exact
    ([[1.0, 0.0, 0.0], [0.0, 1.0, 1.0]], [0.5, 0.25, 0.25], True)
    """
    if not gap >= 0:
        raise InputError(say("negative-option", name="gap", given=str(gap)))
    problem = _EQUILIBRIUM.accept(instance)
    market, nearest = _core.FisherMarket(problem.core), None
    while market.improve():
        reached = math.expm1(min(market.gap(), 700))
        if reached <= _NEAR_ENOUGH_TO_TRY and (
            exact := exact_equilibrium(problem, market.forest())
        ):
            return _result(problem, *exact, None)
        if nearest is None or reached <= nearest[2]:
            parts = market.parts()
            nearest = (parts.agents, parts.items, parts.fractions), market.prices(), reached
        if 0 < gap >= reached:
            break
    assert nearest
    return _result(problem, *nearest)
