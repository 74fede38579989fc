"""What the checks have found out about one division. `Report` is its public face."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.maximin import exact_shares
from fairpar.checks.paid_envy import PaymentCheck
from fairpar.checks.pareto import ParetoCheck
from fairpar.checks.stability import StabilityCheck
from fairpar.checks.undecided import Undecided
from fairpar.checks.welfare import WelfareCheck
from fairpar.model.instance import Instance
from fairpar.model.limits import Forced, Shares, Units
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


class FairShare(NamedTuple):
    """What an agent has, and its share of everything: in units, by its values, with any money.

    An item that was forced on another was not on offer, and counts at its holder's value.
    """

    has: Fraction
    due: Fraction


class Findings:
    """One pass over the values is made at once, and all else on first use."""

    def __init__(self, division: Division, payments: PaymentCheck | None) -> None:
        self.division, self.payments = division, payments
        self.verdict = _core.verify(division.core)
        self.witnesses: dict[str, Witness | None] = {}  # by property, as far as they are known
        self.undecided: dict[str, str] = {}  # those whose search ran out, with the reason

    @cached_property
    def efx_verdict(self) -> _core.Verdict:
        """With chores, the quick pass does not look at EFX."""
        division = self.division
        return (
            _core.verify_plainly(division.core) if division.problem.has_chores() else self.verdict
        )

    @cached_property
    def total_utility(self) -> int:
        """In units."""
        total: int = sum(self.verdict.own.tolist())
        return total

    def envy_of(self, agent: int) -> Array:
        """Toward each agent, in units and exactly, counting shares and any payments."""
        if self.payments:
            _ = self.payments.witness  # which settles what the floats stand for
            return self.payments.envy_of(agent)
        worth = self.division.evaluate_bundles(agent).whole
        return self.division.matching(agent, worth) - int(worth[agent])

    @cached_property
    def greatest_envy(self) -> Fraction:
        """In units. It takes a pass over all the bundles for each agent."""
        return Fraction(max(self.envy_of(i).max() for i in range(self.division.agents.count)))

    def fair_share(self, agent: int) -> FairShare:
        has = Fraction(int(self.verdict.own[agent]))
        if self.payments:
            has += self.payments.exact[agent]
        everything = self.worth_of_all_items(agent) + self._paid_in_all
        return FairShare(has, self.division.problem.share_of(agent) * everything)

    def worth_of_all_items(self, agent: int) -> int:
        """As in `FairShare`."""
        problem, total = self.division.problem, int(self.verdict.total[agent])
        if Forced in problem.limits:
            pairs = problem.pairs_of(Forced)
            total += sum(problem.values_of(pairs.agents, pairs.items).tolist())
            total -= sum(problem.core.gather(agent, pairs.items.astype(np.int32)).tolist())
        return total

    @cached_property
    def _paid_in_all(self) -> Fraction:
        return sum(self.payments.exact if self.payments else (), Fraction(0))

    @cached_property
    def worst_ef1_ratio(self) -> Fraction:
        """For goods that are not EF1: the least ratio of a utility to what EF1 calls for."""
        division = self.division
        if division.problem.limits.keys().isdisjoint((Shares, Units)):
            worst = _core.worst_ef1_ratio(division.core)
            return Fraction(worst.own, worst.less_best)
        ratios = []
        for agent, own in enumerate(self.verdict.own.tolist()):
            needed = max(
                division.matching(agent, division.evaluate_bundles(agent).less_best).tolist()
            )
            ratios.append(Fraction(own) / Fraction(needed) if own < needed else Fraction(1))
        return Fraction(min(ratios))

    @cached_property
    def counting_forced(self) -> "Findings | None":
        """The findings if forced pairs were ground for envy like any other; None without any."""
        if Forced not in self.division.problem.limits:
            return None
        division = Division(Instance(self.division.instance, forced=[]), self.division.allocation)
        paid = self.payments
        return Findings(division, None if paid is None else paid.for_division(division))

    @cached_property
    def pareto(self) -> ParetoCheck:
        return ParetoCheck(self.division)

    @cached_property
    def stability(self) -> StabilityCheck:
        return StabilityCheck(self.division)

    @cached_property
    def welfare(self) -> WelfareCheck:
        return WelfareCheck(self.division)

    @cached_property
    def maximin_shares(self) -> Array | None:
        try:
            return exact_shares(self.division)
        except Undecided as ran_out:
            self.undecided["maximin_shares"] = str(ran_out)
            return None
