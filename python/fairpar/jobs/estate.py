"""The account of an estate, with or without cash."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cached_property

import numpy as np

from fairpar.checks.resale import gain_by_resale
from fairpar.display.account import MOST_LISTED
from fairpar.display.pictures import Picture
from fairpar.display.sentences import Concern
from fairpar.display.tables import Table
from fairpar.display.verdicts import Verdict
from fairpar.jobs.account import Part, verdict
from fairpar.jobs.households import HouseholdAccount
from fairpar.model.limits import Conflicts, Forced, Shares
from fairpar.model.names import listing
from fairpar.model.problem import Problem

_MOST_IN_A_LINE = 4  # things; more are a list
_KEPT_AT = "what is kept at its keeper's value"
_AS_MUCH = "Another heir offered as much"


class EstateAccount(HouseholdAccount):
    usual_title = "The division of the estate"
    on_values = "The worth of an heir's things is what that heir said of them."
    fixed_things = "the things that are kept"

    @property
    def _has_money(self) -> bool:
        return self.summary.kind == "money"

    @property
    def _cash(self) -> Fraction:
        return sum(self.summary.payments, Fraction(0))

    @property
    def _has_keeps(self) -> bool:
        return Forced in self.summary.problem.limits

    @property
    def _to_highest(self) -> str:
        among = ", of those who may have it" * (Conflicts in self.summary.problem.limits)
        return (
            f"Each thing{' on offer' * self._has_keeps} goes to an heir who values it most{among}"
        )

    @cached_property
    def _resale(self) -> str | None:
        return gain_by_resale(self.summary.division)

    def heading(self, key: str) -> str:
        return {"value": "worth", "payer": "from", "payee": "to"}.get(key) or super().heading(key)

    def headline(self) -> str:
        heirs = self.words.person.counted(self.summary.problem.agents.count)
        what = self.words.thing.counted(placed := self.summary.holdings.n_placed)
        if self._cash:
            kind = "in cash" if self._cash > 0 else "of debts"
            return f"{what} and {self.money(abs(self._cash))} {kind} are divided among {heirs}."
        return f"{what} {'is' if placed == 1 else 'are'} divided among {heirs}."

    def overview(self) -> list[str]:
        kept = self.summary.problem.pairs_of(Forced)
        lines = [
            f"{self.person(i)} keeps {self.things(kept.items[kept.agents == i].tolist())}, as was"
            " settled beforehand; that counts toward their share."
            for i in np.unique(kept.agents).tolist()
        ]
        is_plain = not self._has_money and self.summary.problem.copies().max(initial=1) == 1
        whole = "what they may have" if Conflicts in self.summary.problem.limits else "the whole"
        if is_plain and (part := self.parts_of_the_whole()):
            lines.append(f"By their own values, each heir gets {part} of {whole}.")
        return lines

    def concerns(self) -> list[Concern]:
        summary, (agents, items) = self.summary, self.summary.pairs
        left = np.flatnonzero(summary.holdings.copies_placed() < summary.problem.copies()).tolist()
        unwanted = np.setdiff1d(items, items[summary.is_willing]).tolist()
        found = self.concern("Things that are left over", "item", left)
        found += self.concern(
            "Things that go to an heir who did not ask for them", "item", unwanted
        )
        if not self._has_money:
            unserved = np.setdiff1d(range(summary.problem.agents.count), agents[summary.is_willing])
            found += self.concern(
                "Heirs with nothing that they asked for", "agent", unserved.tolist()
            )
        return found

    def _on_shares_with_money(self) -> Verdict:
        summary = self.summary
        statement = "Counting the money, each heir has at least their share"
        if 0 < max(summary.lacks_of_share) < summary.coin:
            statement = f"{statement}, to within {self.money(summary.coin)}"
        short = listing(list(map(self.person, summary.short_of_share)))
        statement += self.terms + f", with {_KEPT_AT}" * self._has_keeps
        return verdict("prop", statement, short and f"that fails for {short}")

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        found, problem = self.on_other_limits(), self.summary.problem
        if not self._has_money:
            on_share = f"Each heir has at least their share of the whole{self.terms}"
            return [*found, *self.on_things(on_share), *self.on_waste(checked)]
        if Shares not in problem.limits:  # with those, the money is for the shares and not for envy
            found += self.on_paid_envy("No heir would rather have another's things and money")
        if problem.has_fair_shares():
            resale = verdict("max_welfare", self._to_highest, self._resale)
            found += [self._on_shares_with_money(), resale]
        return found

    def picture(self) -> Picture | None:
        lot = "things and money are" if self._has_money else "things are"
        return self.views_in_bars(f"What each one's {lot} worth to each heir")

    def sheets(self, most_listed: int) -> dict[str, Table]:
        def party(heir: int | None) -> str:
            return "the estate" if heir is None else self.person(heir)

        rows = [[party(x.payer), party(x.payee), float(x.amount)] for x in self.summary.debts]
        payments = {"Payments": Table(["payer", "payee", "amount"], rows)} if rows else {}
        return super().sheets(most_listed) | payments

    def _payments(self, heir: int) -> Iterator[str]:
        for payer, payee, amount in self.summary.debts:
            if payer == heir:
                whom = "into the estate" if payee is None else f"to {self.person(payee)}"
                yield f"You pay {self.money(amount)} {whom}."
            elif payee == heir:
                whom = "the estate's cash" if payer is None else self.person(payer)
                yield f"You get {self.money(amount)} from {whom}."

    def _on_equal_offers(self, heir: int, holder: int) -> str:
        """What decided between the two."""
        sizes, problem = self.summary.holdings.sizes, self.summary.problem
        if sizes[heir] >= problem.capacity()[heir]:
            return f"{_AS_MUCH}, and you have all the things that you may take. They get"
        if problem.has_only_conflicts() and self.was_settled and self.on_ties():
            return f"{_AS_MUCH}, and won the lot, for"
        if self.summary.evened_out[0] and sizes[heir] >= sizes[holder]:
            return f"{_AS_MUCH}, and would otherwise have fewer things than you. They get"
        return f"{_AS_MUCH} for"

    def _is_needed(self, heir: int, holder: int, item: int) -> bool:
        """Whether its holder would envy the heir, if the heir had it instead."""
        row, share = self.row(holder), self.summary.problem.share_of
        own, theirs = (int(row[self.bundle(x)].sum()) for x in (holder, heir))
        return (own - int(row[item])) / share(holder) < (theirs + int(row[item])) / share(heir)

    def _fate(self, heir: int, item: int) -> str:
        """Of a thing that the heir wanted, and did not get."""
        summary, (agents, items) = self.summary, self.summary.pairs
        holders, offers = agents[items == item], summary.units[items == item]
        own = summary.problem.value(heir, item)
        if item in summary.problem.pairs_of(Forced).items:
            return "As was settled beforehand, another heir keeps"
        if item in self.barred(heir):
            return "As was settled beforehand, you may not have"
        if not len(offers):
            return "Nobody gets"
        if self._has_money and offers.min() > own:
            return "Another heir offered more for"
        if self._has_money and offers.min() == own:
            return self._on_equal_offers(heir, int(holders[offers.argmin()]))
        if self.has_amounts and offers.min() > own:
            return "Another heir put a higher value on"
        is_needed = not self._has_money and all(
            self._is_needed(heir, k, item) for k in holders.tolist()
        )
        return "To balance the shares, another heir gets" if is_needed else "Another heir gets"

    @cached_property
    def _without_limits(self) -> Problem:
        """In which a thing that an heir may not have keeps its value."""
        problem = self.summary.problem
        return Problem(problem.values, problem.agents, problem.items)

    def _wanted(self, heir: int) -> dict[int, int]:
        """The units of each thing that the heir valued and does not get, from the highest."""
        row = self._without_limits.core.gather(
            heir, np.arange(self.answers.items.count, dtype=np.int32)
        )
        wanted = np.setdiff1d(np.flatnonzero(row > 0), self.bundle(heir))
        return {j: int(row[j]) for j in wanted[np.argsort(-row[wanted], kind="stable")].tolist()}

    def _missed(self, heir: int) -> list[str]:
        """A sentence for each reason."""
        by_fate: dict[str, list[str]] = {}
        for j, units in self._wanted(heir).items():
            said = self.summary.problem.label(heir, j) or self.amount(units)
            by_fate.setdefault(self._fate(heir, j), []).append(f"{self.thing(j)} ({said})")
        return [f"{fate} {listing(things, MOST_LISTED)}." for fate, things in by_fate.items()]

    def _all_things(self, heir: int) -> str:
        return "the things that you may have" if self.barred(heir) else "the things"

    def disclosures(self) -> list[str]:
        summary, found = self.summary, super().disclosures()
        shows_sums = (
            summary.problem.has_fair_shares()
            if self._has_money
            else summary.report.prop is not None
        )
        if self._has_keeps and shows_sums and self.has_amounts:
            keepers = np.unique(summary.problem.pairs_of(Forced).agents).tolist()
            found.append(
                f"the letters count what is kept at its keeper's value, so the other heirs can"
                f" work out what {listing(list(map(self.person, keepers)))} said that it is worth"
            )
        everyone = range(summary.problem.agents.count)
        fates = ((j, self._fate(i, j)) for i in everyone for j in self._wanted(i))
        if tied := sorted({j for j, fate in fates if fate.startswith(_AS_MUCH)}):
            found.append(
                f"the letters say that equal offers were made for {self.things(tied)}, so an heir"
                " who lost knows what the other offered"
            )
        return found

    def _working(self, heir: int) -> Part:
        """From the heir's own values to their payment, in lines that add up as shown."""
        summary, unit = self.summary, self.summary.division.scale.unit
        everything = summary.findings.worth_of_all_items(heir) * unit
        due = round(summary.problem.share_of(heir) * (everything + self._cash), 2)
        own, paid = int(summary.findings.verdict.own[heir]) * unit, summary.payments[heir]
        surplus = paid - (due - own)
        kept = f", with {_KEPT_AT}" * self._has_keeps
        sums = [
            (f"All {self._all_things(heir)}, by your values{kept}", everything),
            *([("The cash", self._cash)] if self._cash else []),
            (f"Your share of {self.own_share(heir)} of that", due),
            ("Less the things that you get, by your values", -own),
            (
                "Your part of the surplus" if surplus >= 0 else "Less what evens out the payments",
                surplus,
            ),
            ("So you get" if paid >= 0 else "So you pay", abs(paid)),
        ]
        lines = []
        if self.was_settled and not self._resale:
            rule = "in proportion to the shares"
            if Shares not in summary.problem.limits:
                rule = "so that nobody would rather swap, and the worst off has as much as can be"
            lines.append(
                f"{self._to_highest}. Once all have their share by their own values, any surplus"
                f" is split {rule}."
            )
        rows = [(label, self.money(amount)) for label, amount in sums]
        return Part("How your money was worked out", lines, sums=rows)

    def _fairness(self, heir: int) -> Part:
        lines = [self.on_swapping(heir), *self.on_ties()]
        if self.has_amounts and self.summary.report.prop is not None:
            has, due = map(self.amount, self.summary.findings.fair_share(heir))
            everything = self.amount(self.summary.findings.worth_of_all_items(heir))
            lines.insert(
                0,
                f"You valued all {self._all_things(heir)} at {everything}. Your share of"
                f" {self.own_share(heir)} would be {due}, and your things are worth {has} to you.",
            )
        return Part("Is it fair to you?", lines)

    def letter(self, agent: int) -> list[Part]:
        own, payments = self.with_wishes(agent), list(self._payments(agent))
        if len(own) > _MOST_IN_A_LINE:
            parts = [Part("", [*payments, f"You get these {len(own)} things:"], own)]
        else:
            parts = [Part("", [f"You get {listing(own) or 'none of the things'}.", *payments])]
        if not self._has_money:
            parts.append(self._fairness(agent))
        elif self.summary.problem.has_fair_shares():
            parts.append(self._working(agent))
        else:
            parts.append(Part("Is it fair to you?", [self.on_swapping(agent)]))
        if missed := self._missed(agent):
            lines = ["What you said of each is in brackets.", *missed]
            parts.append(Part("The things that you do not get", lines))
        return parts
