"""Constraints on payments. Agents are given by name or index, and amounts in the values' scale."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from fairpar._core import Rule, RuleKind
from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.model.names import Name, Names
from fairpar.model.scale import Amount, Scale

_MAX_UNITS = 2**94  # so that the payments of 2^31 agents add up within 128 bits


@dataclass(frozen=True)
class Implies:
    """If agent ``i`` is paid more than ``x``, then agent ``j`` is paid more than ``y``."""

    i: Name
    x: Amount
    j: Name
    y: Amount


@dataclass(frozen=True)
class AtMost:
    """Agent ``i`` is paid at most ``x``."""

    i: Name
    x: Amount


@dataclass(frozen=True)
class AtLeast:
    """Agent ``i`` is paid at least ``x``."""

    i: Name
    x: Amount


@dataclass(frozen=True)
class NoMoreThan:
    """Agent ``i`` is paid no more than agent ``j``."""

    i: Name
    j: Name


@dataclass(frozen=True)
class Budget:
    """The payments add up to at most ``total``."""

    total: Amount


@dataclass(frozen=True)
class Cap:
    """Every agent is paid at most ``x``: the same as ``cap=x``."""

    x: Amount


Constraint: TypeAlias = Implies | AtMost | AtLeast | NoMoreThan | Budget | Cap


def to_rule(constraint: Constraint, agents: Names, scale: Scale) -> Rule:
    """A constraint as the kernels take it: with indices, and amounts in whole units."""

    def bound(amount: Amount) -> int:  # a limit that is out of reach acts like any other such
        return max(-1, min(scale.units_within(amount), _MAX_UNITS * agents.count))

    def demand(units: int) -> int:
        if units >= _MAX_UNITS:
            raise InputError(say("amount-too-large"))
        return max(-1, units)

    try:
        match constraint:
            case Implies(i, x, j, y):
                return Rule(
                    RuleKind.IMPLIES, agents.index(i), agents.index(j), bound(x), demand(bound(y))
                )
            case AtMost(i, x):
                return Rule(RuleKind.AT_MOST, agents.index(i), x=bound(x))
            case AtLeast(i, x):
                return Rule(RuleKind.AT_LEAST, agents.index(i), x=demand(math.ceil(scale.units(x))))
            case NoMoreThan(i, j):
                return Rule(RuleKind.NO_MORE_THAN, agents.index(i), agents.index(j))
            case Budget(total):
                return Rule(RuleKind.BUDGET, x=bound(total))
            case Cap(x):
                return Rule(RuleKind.CAP, x=bound(x))
    except ValueError as error:
        raise located(error, str(constraint)) from None
    raise TypeError(f"{constraint!r} is not a constraint such as AtMost(agent, amount)")


def amounts_in(constraint: Constraint) -> list[Amount]:
    return [value for field, value in vars(constraint).items() if field not in ("i", "j")]


def in_words(constraint: Constraint, agents: Names) -> str:
    def who(agent: Name) -> str:
        return agents.spoken(agents.index(agent))

    match constraint:
        case Implies(i, x, j, y):
            return f"if {who(i)} is paid over {x} then {who(j)} is paid over {y}"
        case AtMost(i, x):
            return f"{who(i)} is paid at most {x}"
        case AtLeast(i, x):
            return f"{who(i)} is paid at least {x}"
        case NoMoreThan(i, j):
            return f"{who(i)} is paid no more than {who(j)}"
        case Budget(total):
            return f"the budget is {total}"
        case Cap(x):
            return f"payments are capped at {x}"
