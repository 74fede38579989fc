"""Envy once payments are counted, and whether any payments could end it."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.envy import envies
from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.limits import Shares
from fairpar.model.scale import TOTAL_LIMIT, Array
from fairpar.model.series import by_index
from fairpar.model.witness import Witness

_FLOAT_SLACK = 4  # units in the last place: covers rounding a payment, and taking off the mean


def _amounts(division: Division, payments: Any) -> list[Any]:
    agents = division.agents
    if (entries := by_index(payments, agents, "payments")) is not None:
        return [entries.get(i, 0) for i in range(agents.count)]
    if isinstance(payments, str) or not hasattr(payments, "__len__"):
        raise InputError(say("payments-form"))
    if len(payments) != agents.count:
        raise InputError(say("payments-count", count=len(payments), expected=agents.count))
    return list(payments)


class PaymentCheck:
    """Envy with payments counted.

    Attributes:
        relative: The payments in units, less the largest, since only differences matter to envy.
        slack: How many units each may be off by, for having been given as a float.
        largest: In units. Under unequal shares, it matters too.
    """

    def __init__(
        self,
        division: Division,
        amounts: Array,
        relative: list[Fraction],
        slack: Fraction,
        largest: Fraction = Fraction(0),
    ) -> None:
        self._division = division
        self.amounts = amounts  # in the user's scale
        self.relative, self.slack, self.largest = relative, slack, largest
        self._exact: list[Fraction] | None = None

    def for_division(self, division: Division) -> "PaymentCheck":
        """The same payments, with the same values under other limits."""
        return PaymentCheck(division, self.amounts, self.relative, self.slack, self.largest)

    @property
    def exact(self) -> list[Fraction]:
        """The payments in units."""
        if self._exact is None:
            self._exact = [units + self.largest for units in self.relative]
        return self._exact

    def _first_envy(self) -> _core.EnviousPair | None:
        fractions = [0 if units.denominator == 1 else units % 1 for units in self.relative]
        rank = {fraction: k for k, fraction in enumerate(sorted(set(fractions)))}
        whole = np.array([max(math.floor(units), -TOTAL_LIMIT) for units in self.relative])
        ranks = np.array([rank[fraction] for fraction in fractions], dtype=np.int32)
        return _core.first_paid_envy(self._division.core, whole, ranks)

    def _settle_within_slack(self) -> bool:
        """Look for exactly envy-free payments that these floats could stand for."""
        shift = math.ceil(self.slack - min(self.relative))
        if self.slack < 0.5 or shift > 2**90:
            return False
        rules = []
        for i, units in enumerate(self.relative):
            lowest, highest = math.ceil(units - self.slack), math.floor(units + self.slack)
            rules.append(_core.Rule(_core.RuleKind.AT_LEAST, i, x=lowest + shift))
            rules.append(_core.Rule(_core.RuleKind.AT_MOST, i, x=highest + shift))
        found = self._division.least_payments(rules).amounts
        if found:
            top = max(found)
            self.relative = [Fraction(units - top) for units in found]
            self._exact = None
        return bool(found)

    def _first_envious(self) -> tuple[int, int] | None:
        """An agent, and the one that it envies most."""
        if Shares not in self._division.problem.limits:
            pair = self._first_envy()
            if pair is None or self._settle_within_slack():
                return None
            return pair.agent, pair.envied
        for agent in range(self._division.agents.count):
            envy = self.envy_of(agent)
            if envy.max() > 0:
                return agent, int(np.argmax(envy))
        return None

    @cached_property
    def witness(self) -> Witness | None:
        if (pair := self._first_envious()) is None:
            return None
        (agent, other), division = pair, self._division
        excess = self.envy_of(agent)[other]
        message = f"{envies(division, agent, other, excess)}, counting payments"
        amount = division.scale.number(excess)
        return Witness("ef", message, division.agents[agent], division.agents[other], amount=amount)

    def envy_of(self, agent: int) -> Array:
        """Toward each agent, in units and exactly."""
        division = self._division
        lots = division.evaluate_bundles(agent).whole.astype(object) + self.exact
        return np.asarray(division.matching(agent, lots) - lots[agent])

    def add_to(self, envy: Array) -> Array:
        """From the envy matrix in units, the same with the payments, in the user's scale."""
        paid = self._settled()
        if paid.dtype.kind == "i":
            return self._division.scale.array(envy + (paid - paid[:, None]))
        exact = (envy + (paid - paid[:, None])) * self._division.scale.unit
        return np.asarray(exact, dtype=np.float64)

    def _settled(self) -> Array:
        """The relative payments that the verdict rests on: int64 if they allow, else Fractions."""
        _ = self.witness
        if all(units.denominator == 1 and units >= -TOTAL_LIMIT for units in self.relative):
            return np.array([int(units) for units in self.relative], dtype=np.int64)
        return np.array(self.relative, dtype=object)


def check_payments(division: Division, payments: Any) -> PaymentCheck:
    """Ints, Decimals, Fractions and text are taken exactly.

    A float cannot always name a whole number of units, so it stands for any that is within a few
    of its last bits.
    """
    given, scale = _amounts(division, payments), division.scale
    units = []
    for i, amount in enumerate(given):
        try:
            units.append(scale.units(amount))
        except ValueError as error:
            raise located(error, f"the payment to {division.agents.quoted(i)}") from None
    floats = [abs(amount) for amount in given if isinstance(amount, float)]
    slack = _FLOAT_SLACK * Fraction(math.ulp(max(floats, default=0))) / scale.unit

    def snap(amount: Fraction) -> Fraction:
        if amount.denominator == 1 or abs(amount - round(amount)) > slack:
            return amount
        return Fraction(round(amount))

    top = max(units)
    amounts = np.array([scale.number(amount) for amount in units])
    return PaymentCheck(
        division, amounts, [snap(amount - top) for amount in units], slack, snap(top)
    )


def cycle_witness(division: Division, cycle: list[int]) -> Witness:
    """Agents that would gain in all if each took the next one's bundle."""
    gain = 0
    for agent, other in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        worth = division.evaluate_bundles(agent).whole
        gain += int(worth[other]) - int(worth[agent])
    agents = division.agents
    message = (
        f"there is an envy cycle: if {listing([agents.spoken(i) for i in cycle], 12)} each took the"
        f" next one's bundle, they would gain {division.show(gain)} in all"
    )
    names = tuple(agents.take(cycle))
    amount = division.scale.number(gain)
    return Witness("envy_freeable", message, names[0], names[1], amount=amount, cycle=names)


def envy_freeable_witness(division: Division) -> Witness | None:
    found = division.least_payments()
    return None if found.amounts else cycle_witness(division, [step.agent for step in found.reason])
