"""Envy once payments are counted, and whether any payments could end it."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairpar.checks.division import Division
from fairpar.checks.witness import Witness
from fairpar.constraints import Kind, Rule
from fairpar.names import listing
from fairpar.scale import TOTAL_LIMIT, Array, show

_FLOAT_SLACK = 4  # units in the last place: covers rounding a payment, and taking off the mean


def _amounts(division: Division, payments: Any) -> list[Any]:
    agents = division.agents
    if hasattr(payments, "items"):
        amounts: list[Any] = [0] * agents.count
        for agent, amount in payments.items():
            amounts[agents.index(agent)] = amount
        return amounts
    if isinstance(payments, str) or not hasattr(payments, "__len__"):
        raise ValueError("payments must be an amount for each agent, as a sequence or a dict")
    if len(payments) != agents.count:
        raise ValueError(f"got {len(payments)} payments for {agents.count} agents")
    return list(payments)


class Purse:
    """Payments in units, relative to the largest, since only their differences matter to envy.

    A float cannot always name a whole number of units, so it stands for any that is within a few
    of its last bits. Ints, Decimals, Fractions and text are taken exactly.
    """

    def __init__(self, division: Division, payments: Any) -> None:
        self._division = division
        given = _amounts(division, payments)
        units = []
        for i, amount in enumerate(given):
            try:
                units.append(division.scale.units(amount))
            except ValueError as error:
                raise ValueError(f"the payment to {division.agents.quoted(i)}: {error}") from None
        self.amounts: Array = np.array([division.scale.number(u) for u in units])
        floats = [abs(amount) for amount in given if isinstance(amount, float)]
        self._slack = (
            _FLOAT_SLACK * Fraction(math.ulp(max(floats, default=0))) / division.scale.unit
        )
        top = max(units)
        self._relative = [self._snap(u - top) for u in units]

    def _snap(self, units: Fraction) -> Fraction:
        if units.denominator == 1 or abs(units - round(units)) > self._slack:
            return units
        return Fraction(round(units))

    def _first_envy(self) -> tuple[int, int]:
        fractions = [0 if units.denominator == 1 else units % 1 for units in self._relative]
        rank = {fraction: k for k, fraction in enumerate(sorted(set(fractions)))}
        whole = np.array([max(math.floor(units), -TOTAL_LIMIT) for units in self._relative])
        ranks = np.array([rank[fraction] for fraction in fractions], dtype=np.int32)
        return self._division.core.first_paid_envy(whole, ranks)

    def _settle_within_slack(self) -> bool:
        """Look for exactly envy-free payments that these floats could stand for."""
        shift = math.ceil(self._slack - min(self._relative))
        if self._slack < 0.5 or shift > 2**90:
            return False
        rules = []
        for i, units in enumerate(self._relative):
            rules.append(Rule(Kind.AT_LEAST, i, x=math.ceil(units - self._slack) + shift))
            rules.append(Rule(Kind.AT_MOST, i, x=math.floor(units + self._slack) + shift))
        found, _, _ = self._division.core.payments(rules, "auto")
        if found:
            top = max(found)
            self._relative = [Fraction(units - top) for units in found]
        return bool(found)

    @cached_property
    def witness(self) -> Witness | None:
        agent, other = self._first_envy()
        if agent < 0 or self._settle_within_slack():
            return None
        division, paid = self._division, self._relative
        worth = division.appraise(agent).whole
        excess = division.scale.number(int(worth[other] - worth[agent]) + paid[other] - paid[agent])
        agents = division.agents
        message = (
            f"{agents.spoken(agent)} envies {agents.spoken(other)} by {show(excess)},"
            " counting payments"
        )
        return Witness("ef", message, agents[agent], agents[other], amount=excess)

    def add_to(self, envy: Array) -> Array:
        """From the envy matrix in units, the same with the payments, in the user's scale."""
        paid = self.settled()
        if paid.dtype.kind == "i":
            return self._division.scale.array(envy + (paid - paid[:, None]))
        exact = (envy + (paid - paid[:, None])) * self._division.scale.unit
        return np.asarray(exact, dtype=np.float64)

    def settled(self) -> Array:
        """The relative payments that the verdict rests on: int64 if they allow, else Fractions."""
        _ = self.witness
        if all(units.denominator == 1 and units >= -TOTAL_LIMIT for units in self._relative):
            return np.array([int(units) for units in self._relative], dtype=np.int64)
        return np.array(self._relative, dtype=object)


def cycle_witness(division: Division, cycle: list[int]) -> Witness:
    """Agents that would gain in all if each took the next one's bundle."""
    gain = 0
    for agent, other in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        worth = division.appraise(agent).whole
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
    amounts, _, reason = division.core.payments([], "auto")
    return None if amounts else cycle_witness(division, [agent for agent, *_ in reason])
