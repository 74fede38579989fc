"""The account of an estate, with or without cash."""

from collections.abc import Collection, Iterator
from fractions import Fraction

import numpy as np

from fairpar.checks.resale import gain_by_resale
from fairpar.display.account import MOST_LISTED
from fairpar.display.pictures import Picture
from fairpar.display.sentences import Concern
from fairpar.display.tables import Table
from fairpar.display.verdicts import Verdict
from fairpar.jobs.account import Part, verdict
from fairpar.jobs.households import HouseholdAccount
from fairpar.model.limits import Forced, Shares
from fairpar.model.names import listing

_MOST_IN_A_LINE = 4  # things; more are a list
_KEPT_AT = "what is kept at its keeper's value"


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
        if is_plain and (part := self.parts_of_the_whole()):
            lines.append(f"By their own values, each heir gets {part} of the whole.")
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
        statement += f", with {_KEPT_AT}" if self._has_keeps else ""
        return verdict("prop", statement, short and f"that fails for {short}")

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        found, problem = self.on_other_limits(), self.summary.problem
        if not self._has_money:
            on_share = "Each heir has at least their share of the whole"
            return [*found, *self.on_things(on_share), *self.on_waste(checked)]
        if Shares not in problem.limits:  # with those, the money is for the shares and not for envy
            found += self.on_paid_envy("No heir would rather have another's things and money")
        if problem.has_fair_shares():
            statement = (
                f"Each thing{' on offer' * self._has_keeps} goes to an heir who values it most"
            )
            resale = verdict("max_welfare", statement, gain_by_resale(self.summary.division))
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

    def _fate(self, item: int, own: int) -> str:
        """Of a thing that the heir valued at so many units, and did not get."""
        summary, (_, items) = self.summary, self.summary.pairs
        offers = summary.units[items == item]
        if item in summary.problem.pairs_of(Forced).items:
            return "As was settled beforehand, another heir keeps"
        if not len(offers):
            return "Nobody gets"
        if self._has_money and offers.min() > own:
            return "Another heir offered more for"
        if self._has_money and offers.min() == own:
            return (
                "Another heir offered as much"
                + ", and won the lot," * bool(self.on_ties())
                + " for"
            )
        if self.has_amounts and offers.min() > own:
            return "Another heir put a higher value on"
        is_balanced = self.summary.report.allocation.method in ("fairest", "assign")
        return "To balance the shares, another heir gets" if is_balanced else "Another heir gets"

    def _missed(self, heir: int) -> list[str]:
        """A sentence for each reason, with the things that the heir valued most first."""
        row, problem = self.row(heir), self.summary.problem
        wanted = np.setdiff1d(np.flatnonzero(row > 0), self.bundle(heir))
        by_fate: dict[str, list[str]] = {}
        for j in wanted[np.argsort(-row[wanted], kind="stable")].tolist():
            said = problem.label(heir, j) or self.amount(row[j])
            by_fate.setdefault(self._fate(j, row[j]), []).append(f"{self.thing(j)} ({said})")
        return [f"{fate} {listing(things, MOST_LISTED)}." for fate, things in by_fate.items()]

    def _working(self, heir: int) -> Part:
        """From the heir's own values to their payment, in lines that add up as shown."""
        summary, unit = self.summary, self.summary.division.scale.unit
        everything = summary.findings.worth_of_all_items(heir) * unit
        due = round(summary.problem.share_of(heir) * (everything + self._cash), 2)
        own, paid = int(summary.findings.verdict.own[heir]) * unit, summary.payments[heir]
        surplus = paid - (due - own)
        sums = [
            (f"All the things, by your values{f', with {_KEPT_AT}' * self._has_keeps}", everything),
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
        if self.was_settled:
            rule = "in proportion to the shares"
            if Shares not in summary.problem.limits:
                rule = "so that nobody would rather swap, and the worst off has as much as can be"
            lines.append(
                "Each thing that was on offer goes to an heir who values it most. Once all have"
                f" their share by their own values, any surplus is split {rule}."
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
                f"You valued all the things at {everything}. Your share of {self.own_share(heir)}"
                f" would be {due}, and your things are worth {has} to you.",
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
