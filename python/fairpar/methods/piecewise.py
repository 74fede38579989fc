"""How the methods take units: piece by piece, unless one has a route by kind."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from fairpar.model.allocation import Allocation, holdings_of, make_allocation
from fairpar.model.instance import Instance, InstanceLike, instance_of, problem_of
from fairpar.model.limits import Units
from fairpar.model.oracle import refuse_oracle
from fairpar.model.pieces import Pieces, can_be_written_out, too_many_pieces
from fairpar.model.problem import Problem

_TAKE_ORACLES = ("cut_and_choose", "envy_cycles")
_Method = TypeVar("_Method", bound=Callable[..., Allocation])


def by_pieces(problem: Problem, method: Callable[[Instance], Allocation], name: str) -> Allocation:
    """The method's result with an item for each piece, in terms of the items."""
    if not can_be_written_out(problem):
        raise too_many_pieces(problem, name)
    pieces, prices = Pieces(problem), None
    found = method(instance_of(pieces.problem))
    if found.prices is not None:  # at an equilibrium, identical pieces have one price
        prices = np.zeros(problem.items.count)
        np.maximum.at(prices, pieces.item_of, found.prices)
    return make_allocation(
        pieces.counted(holdings_of(found)),
        method=found.method,
        guarantees=found.guarantees,
        prices=prices,
        stats=found.stats,
    )


def piece_by_piece(method: _Method) -> _Method:
    """For a method whose first argument is ``instance``. It then never sees any units."""

    @functools.wraps(method)
    def with_units(instance: InstanceLike, *arguments: Any, **keywords: Any) -> Allocation:
        if method.__name__ not in _TAKE_ORACLES:
            refuse_oracle(instance, method.__name__)
        if not isinstance(instance, Instance) or Units not in problem_of(instance).limits:
            return method(instance, *arguments, **keywords)
        return by_pieces(
            problem_of(instance), lambda x: method(x, *arguments, **keywords), method.__name__
        )

    return cast(_Method, with_units)
