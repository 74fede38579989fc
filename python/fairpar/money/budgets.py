"""A settlement in which nobody pays more than their budget, and if asked, no rent is below 0."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from fairpar.checks.division import Division
from fairpar.checks.feasibility import feasible_witness
from fairpar.errors import Infeasible, InputError, SearchFailed, located
from fairpar.messages.message import say
from fairpar.model.allocation import make_allocation
from fairpar.model.holdings import Holdings, from_portions
from fairpar.model.limits import Capacity, Conflicts, Copies, MinLoad, Shares, Units
from fairpar.model.names import Name, Names
from fairpar.model.scale import Amount, show_money, to_fraction
from fairpar.model.series import by_index
from fairpar.money.bounded_payments import Bounds, EnvyFreePayments
from fairpar.money.coins import in_coins, in_fair_coins
from fairpar.money.division_program import Aim, propose
from fairpar.money.shares import SharePayments

Budgets: TypeAlias = Amount | Iterable[Amount | None] | Mapping[Name, Amount | None] | None
Outcome: TypeAlias = Literal["envy_free", "shares", "least_envy", "nearest_shares"]


def _to_budget(given: Any, who: str) -> Fraction | None:
    """A float keeps 15 digits, so that a sum such as 0.7 + 0.1 is not a coin short."""
    if given is None or given == math.inf:
        return None
    try:
        if (budget := to_fraction(f"{given:.15g}" if isinstance(given, float) else given)) < 0:
            raise InputError(say("budget-negative", given=str(given)))
    except ValueError as error:
        raise located(error, f"the budget of {who}") from None
    return budget


def to_budgets(given: Any, agents: Names) -> list[Fraction | None]:
    """From one for all, a sequence or a dict. None and infinity are no limit."""
    if (entries := by_index(given, agents, "budgets")) is not None:
        listed = [entries.get(i) for i in range(agents.count)]
    elif isinstance(given, Iterable) and not isinstance(given, str):
        listed = list(given)
    else:
        listed = [given] * agents.count
    if len(listed) != agents.count:
        raise InputError(
            say(
                "counts-length",
                what="budgets",
                count=len(listed),
                expected=agents.count,
                kind=agents.noun,
            )
        )
    return [_to_budget(entry, agents.quoted(i)) for i, entry in enumerate(listed)]


class Settlement(NamedTuple):
    """``is_best`` says that no other division is better, among those that might be chosen."""

    division: Division
    paid: list[Fraction]
    outcome: Outcome
    is_best: bool
    notes: tuple[str, ...] = ()


_Offer: TypeAlias = tuple[Fraction | int, list[Fraction]]  # a merit, and the payments that have it


class BudgetSearch:
    """Starts from the division that would be made with no bounds. It keeps that unless another is
    strictly better, and always, unless it ``may_divide``."""

    def __init__(
        self, division: Division, cash: Fraction, coin: Fraction, may_divide: bool
    ) -> None:
        self._start, self._cash, self._coin, self._may_divide = division, cash, coin, may_divide
        problem = division.problem
        self._has_shares = Shares in problem.limits
        # Here every division only exchanges the bundles, and those of the greatest total have the
        # same envy-free rents. So the best exchange is the best of all.
        self._is_one_each = (
            not problem.limits_beyond((Capacity, MinLoad, Conflicts, Copies, Units))
            and (problem.capacity() == 1).all()
            and division.holdings.n_placed == problem.agents.count == problem.supply().sum()
        )

    def _division(self, holdings: Holdings) -> Division:
        return Division(self._start.instance, make_allocation(holdings))

    def _payments(self, division: Division, bounds: Bounds) -> EnvyFreePayments:
        return EnvyFreePayments(division, self._cash, self._coin, bounds)

    def _exchanged(self, bounds: Bounds) -> Division:
        start, problem = self._start, self._start.problem
        if not self._may_divide or self._has_shares:
            return start
        (holders, items), n = start.holdings.pairs(), start.agents.count
        may_take = np.ones((n, n), bool)
        barred = problem.barred_pairs()
        for agent, item in zip(barred.agents.tolist(), barred.items.tolist(), strict=True):
            may_take[agent, holders[items == item]] = False
        taker = np.argsort(self._payments(start, bounds).best_exchange(may_take))
        if (taker == np.arange(n)).all():
            return start
        portions = taker[holders], items, start.holdings.pieces
        exchanged = self._division(from_portions(start.agents, start.items, *portions))
        return start if feasible_witness(exchanged) else exchanged

    def _best(
        self, bounds: Bounds, aim: Aim, offer: Callable[[Division], _Offer | None]
    ) -> tuple[tuple[Division, list[Fraction]] | None, bool]:
        """The division with the best offer, if any has one; and whether the search was whole."""
        divisions, is_whole = [self._exchanged(bounds)], True
        if self._may_divide and not (self._is_one_each and aim in (Aim.WORST_OFF, Aim.OVERRUN)):
            proposed, is_whole = propose(self._start, self._cash, bounds, aim)
            divisions += map(self._division, proposed)
        offers = [(found, x) for x in divisions if (found := offer(x)) is not None]
        if not offers:  # any proposal has then passed only by the solver's tolerance
            return None, is_whole and len(divisions) == 1
        (_, paid), division = max(offers, key=lambda entry: entry[0][0])
        return (division, paid), is_whole

    def _envy_free(self, bounds: Bounds) -> tuple[Settlement | None, bool]:
        def offer(division: Division) -> _Offer | None:
            if (paid := self._payments(division, bounds).best()) is None:
                return None
            own = division.problem.utilities(division.holdings).tolist()
            return min(x * division.scale.unit + y for x, y in zip(own, paid, strict=True)), paid

        found, is_whole = self._best(bounds, Aim.WORST_OFF, offer)
        if found is None:
            return None, is_whole
        division, exact = found
        in_units = [amount / division.scale.unit for amount in exact]
        paid = in_fair_coins(division, in_units, exact, self._coin, bounds)
        return Settlement(division, paid, "envy_free", is_whole), is_whole

    def _by_shares(self, bounds: Bounds) -> Settlement:
        def offer(division: Division) -> _Offer:
            return SharePayments(division, self._cash, bounds.least).surplus, []

        found, is_whole = self._best(bounds, Aim.SHARE, offer)
        assert found is not None
        shares = SharePayments(found[0], self._cash, bounds.least)
        paid = shares.in_coins(self._coin)
        outcome: Outcome = "shares" if shares.surplus >= 0 else "nearest_shares"
        return Settlement(found[0], paid, outcome, is_whole, tuple(shares.notes_on(paid)))

    def _least_envy(self, bounds: Bounds) -> Settlement:
        budgets = Bounds(bounds.least)

        def offer(division: Division) -> _Offer:
            payments = self._payments(division, budgets)
            envy = payments.least_envy()
            paid = self._payments(division, bounds).best(envy) or payments.best(envy)
            assert paid is not None
            return -envy, paid

        found, is_whole = self._best(budgets, Aim.ENVY, offer)
        assert found is not None
        paid = in_coins(found[1], self._coin, [0] * len(found[1]))
        return Settlement(found[0], paid, "least_envy", is_whole)

    def _shortfall(self, budgets: Bounds, is_proved: bool) -> Infeasible | SearchFailed:
        def offer(division: Division) -> _Offer | None:
            if self._has_shares:
                paid = SharePayments(division, self._cash, budgets.least).nearest()
            else:
                paid = self._payments(division, budgets).nearest()
            if paid is None:
                return None
            lacks = [
                Fraction(0) if x is None else x - y
                for x, y in zip(budgets.least, paid, strict=True)
            ]
            return -max(lacks), lacks

        if self._has_shares:
            lacks = (offer(self._start) or (0, []))[1]
        else:
            found, _ = self._best(budgets, Aim.OVERRUN, offer)
            lacks = found[1] if found else []
        agents = self._start.agents
        short = {
            i: float(math.ceil(x / self._coin) * self._coin) for i, x in enumerate(lacks) if x > 0
        }
        parts = [
            say("budget-short-by", who=agents.spoken(i), amount=show_money(x))
            for i, x in short.items()
        ]
        message = say(
            "budgets-fall-short", has_shares=self._has_shares, is_proved=is_proved, parts=parts
        )
        if not is_proved:
            return SearchFailed(message)
        error = Infeasible(message)
        error.shortfalls = {agents[i]: amount for i, amount in short.items()}
        error.agents = tuple(error.shortfalls)
        return error

    def require_enough(self, bounds: Bounds) -> None:
        """That the budgets together cover what is to be paid."""
        total = -sum(filter(None, bounds.least))
        if None not in bounds.least and total < -self._cash:
            amounts = {"total": total, "needed": -self._cash, "lacking": -self._cash - total}
            error = Infeasible(
                say("budgets-too-low", **{k: show_money(float(x)) for k, x in amounts.items()})
            )
            error.agents = tuple(self._start.agents.all)
            raise error

    def without_negative_rent(self, bounds: Bounds) -> Settlement | None:
        return None if self._has_shares else self._envy_free(bounds)[0]

    def fair(self, budgets: Bounds) -> Settlement:
        """With no envy; or under unequal shares, with each agent's share."""
        if self._has_shares:
            if (found := self._by_shares(budgets)).outcome == "shares":
                return found
            raise self._shortfall(budgets, found.is_best)
        envy_free, is_whole = self._envy_free(budgets)
        if envy_free is None:
            raise self._shortfall(budgets, is_whole)
        return envy_free

    def nearest(self, bounds: Bounds) -> Settlement:
        """Where `fair` has none. Shares come next, if they are defined; and else the least envy."""
        if self._start.problem.has_fair_shares():
            return self._by_shares(Bounds(bounds.least))
        return self._least_envy(bounds)
