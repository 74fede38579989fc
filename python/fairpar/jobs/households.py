"""The accounts of an estate, a rent and chores: divisions among a few people."""

from collections.abc import Collection
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.checks.report import Report
from fairpar.display.account import MOST_LISTED
from fairpar.display.pictures import MOST_COMPARED, Picture, own_view
from fairpar.display.sentences import Concern
from fairpar.display.tables import Table
from fairpar.display.verdicts import Verdict
from fairpar.jobs.account import JobAccount, Part, verdict
from fairpar.jobs.words import Words
from fairpar.model.limits import Conflicts, Forced, Shares
from fairpar.model.names import listing
from fairpar.model.scale import show_share
from fairpar.model.witness import Witness


class HouseholdAccount(JobAccount):
    """What the three have in common."""

    on_verdicts = "Each verdict goes by people's own answers."
    even_loads = "even numbers for each person"
    sign = 1  # by which values are multiplied for showing

    @property
    def was_settled(self) -> bool:
        """Whether both the things and the money went by the rule of `settle`."""
        return "step" in self.stats and self.summary.report.allocation.method == "max_welfare"

    @property
    def terms(self) -> str:
        has_conflicts = Conflicts in self.summary.problem.limits
        return super().terms + ", counting only what each may have" * has_conflicts

    def disclosures(self) -> list[str]:
        """The surplus that the payments share out is a sum of everyone's values for their own."""
        holders = np.flatnonzero(self.summary.holdings.sizes).tolist()
        if (
            not self.was_settled
            or self.summary.problem.agents.count < 2
            or not 0 < len(holders) <= 2
        ):
            return []
        who = listing(list(map(self.person, holders)))
        return [
            f"from the payments in the letters, a reader can work out the value that {who} put on"
            " what they get; see that all agree to that before you send them"
        ]

    def amount_columns(self) -> dict[str, list[Any]]:
        summary, columns = self.summary, dict[str, list[Any]]()
        if (shares := summary.report.instance.shares) is not None:
            columns["share"] = shares.tolist()
        if self.has_amounts:
            columns["value"] = (self.sign * summary.report.utilities + 0).tolist()
        for key, sign in ("pays", -1), ("gets", 1):
            if any(sign * amount > 0 for amount in summary.payments):
                columns[key] = [float(sign * x) if sign * x > 0 else None for x in summary.payments]
        return columns

    def division(self, count: int, most_items: int | None) -> Table:
        """The lists are short enough to be shown whole."""
        return super().division(count, MOST_LISTED)

    def envy_in_words(self, witness: Witness) -> str:
        assert witness.amount is not None
        has_amount = self.has_amounts and witness.item is None
        return super().envy_in_words(witness) + (f", by {self.money(witness.amount)}" * has_amount)

    def _ends_with_one_fewer(self) -> str:
        thing = self.words.thing
        if self.summary.problem.has_chores():
            return f"would end with one {thing.one} fewer on one side"
        return f"would end if one of the other's {thing.many} were taken away"

    def on_things(self, on_share: str) -> list[Verdict]:
        """The verdicts on a division with no money."""
        report, person, thing = self.summary.report, self.words.person, self.words.thing
        nobody = "Nobody" if person.one == "person" else f"No {person.one}"
        found = self.on_envy("ef", f"{nobody} would rather have another's {thing.many}")
        if not report.ef:
            found += self.on_envy("ef1", f"Any such wish {self._ends_with_one_fewer()}")
        if self.has_amounts and report.prop is not None:
            short = report.witness("prop")
            agents = self.summary.problem.agents
            fault = f"that fails for {self.person(agents.index(short.agent))}" if short else None
            found.append(verdict("prop", on_share, fault))
        return found

    def on_waste(self, checked: Collection[str]) -> list[Verdict]:
        """None if that was not settled."""
        report = self.summary.report
        holds = report.po if "po" in checked else ("fpo" in checked and report.fpo) or None
        statement = "No other division is better for one, and as good for the rest"
        return (
            [] if holds is None else [verdict("po", statement, None if holds else "there is one")]
        )

    def on_other_limits(self) -> list[Verdict]:
        has_limits = self.summary.problem.limits.keys() - {Shares}
        is_notable = has_limits and not self.summary.report.feasible
        return [self.on_limits("Every limit is kept")] if is_notable else []

    def envy_left_by_coins(self) -> Fraction:
        """The most that there is, if rounding the payments explains it; or else 0."""
        summary = self.summary
        envy = 0 if summary.report.ef else summary.findings.greatest_envy
        amount = envy * summary.division.scale.unit
        return amount if amount <= summary.coin else Fraction(0)

    def on_paid_envy(self, statement: str) -> list[Verdict]:
        if (envy := self.envy_left_by_coins()) and Forced not in self.summary.problem.limits:
            return [
                verdict(
                    "ef", f"{statement}, by over {self.money(max(envy, self.summary.coin))}", None
                )
            ]
        return self.on_envy("ef", statement)

    def remarks(self) -> list[str]:
        """The notes on payments are in plain words."""
        notes = str(self.stats.get("note", "")) if self.summary.kind == "money" else ""
        return [*([f"Note: {notes}."] if notes else []), *super().remarks()]

    def views_in_bars(self, caption: str) -> Picture | None:
        summary = self.summary
        if summary.problem.agents.count > MOST_COMPARED or not self.has_amounts:
            return None
        charts = []
        for i in range(summary.problem.agents.count):
            chart = own_view(summary, i)
            bars = [
                bar._replace(label=self.person(k), size=size, text=self.money(size))
                for k, bar in enumerate(chart.bars)
                for size in [self.sign * bar.size]
            ]
            charts.append(chart._replace(title=f"As {self.person(i)} sees it", bars=bars))
        caption += ", scaled to that person's share" if Shares in summary.problem.limits else ""
        caption += f", apart from {self.fixed_things}" if Forced in summary.problem.limits else ""
        return Picture(f"{caption}. The dark bar is their own.", charts)

    def parts_of_the_whole(self) -> str | None:
        """Such as "from 30% to 36%": the part of their own total that each has."""
        verdicts = self.summary.findings.verdict
        own, total = self.sign * verdicts.own, self.sign * verdicts.total
        has_one_sign = all((self.sign * self.row(i) >= 0).all() for i in range(len(own)))
        if not (self.has_amounts and has_one_sign and total.all()):
            return None
        low, high = (f"{100 * x:.0f}%" for x in (min(own / total), max(own / total)))
        return low if low == high else f"from {low} to {high}"

    def own_share(self, agent: int) -> str:
        problem = self.summary.problem
        share = problem.share_of(agent)
        return str(share) if Shares not in problem.limits else show_share(share)

    def on_swapping(self, agent: int) -> str:
        """Whether this person would rather have another's things. It names nobody."""
        findings, thing = self.summary.findings, self.words.thing
        limits, envy = self.summary.problem.limits, findings.envy_of(agent)
        terms = ", given the shares" if Shares in limits else ""
        terms += f", apart from {self.fixed_things}" if Forced in limits else ""
        terms += ", counting only what you may have" if self.barred(agent) else ""
        if envy.max() <= 0:
            return (
                f"By your own answers, you would not rather have anyone else's {thing.many}{terms}."
            )
        count, person = int((envy > 0).sum()), self.words.person
        others = f"another {person.one}" if count == 1 else f"{count} other {person.many}"
        by = f", by up to {self.amount(Fraction(envy.max()))}" if self.has_amounts else ""
        line = (
            f"By your own answers, you would rather have the {thing.many} of {others}{terms}{by}."
        )
        return f"{line} That {self._ends_with_one_fewer()}." if self.summary.report.ef1 else line


class RentAccount(HouseholdAccount):
    usual_title = "Rooms and rents"
    on_values = "The worth of a room is what its flatmate said that they would pay for it."

    def __init__(self, report: Report, words: Words, title: str | None = None) -> None:
        super().__init__(report, words, title)
        if report.payments is None or set(self.summary.loads) != {1}:
            raise ValueError("the job 'rent' needs payments, and one room for each; use settle")

    def heading(self, key: str) -> str:
        own = {"value": "worth", "pays": "rent", "gets": "is paid", "items": "room"}
        return own.get(key) or super().heading(key)

    def amount_columns(self) -> dict[str, list[Any]]:
        """A rent of 0 is shown, since a blank would look like an oversight."""
        columns, payments = super().amount_columns(), self.summary.payments
        paid = {"gets": columns.pop("gets")} if "gets" in columns else {}
        return columns | {"pays": [float(max(-x, Fraction(0))) for x in payments]} | paid

    def headline(self) -> str:
        n, rent = self.summary.problem.agents.count, self.money(-sum(self.summary.payments))
        return f"A rent of {rent} is divided among {self.words.person.counted(n)}."

    def overview(self) -> list[str]:
        return []

    def debts(self) -> list[str]:
        """The table has each one's rent."""
        return []

    def concerns(self) -> list[Concern]:
        empty = np.flatnonzero(self.summary.holdings.copies_placed() == 0)
        return self.concern("Rooms that stay empty", "item", empty.tolist())

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        statement = "No flatmate would rather have another's room at its rent"
        return [*self.on_other_limits(), *self.on_paid_envy(statement)]

    def envy_in_words(self, witness: Witness) -> str:
        return super().envy_in_words(witness).replace(" have those of ", " have that of ", 1)

    def picture(self) -> Picture | None:
        return self.views_in_bars("What each one's room is worth to each flatmate, less its rent")

    def _deals(self, agent: int) -> dict[int, tuple[Fraction, Fraction]]:
        """For each flatmate whose room this one could take: its worth to this one, and its rent."""
        summary, unit = self.summary, self.summary.division.scale.unit
        barred = self.barred(agent)
        rooms = (self.bundle(other)[0] for other in range(len(summary.payments)))
        return {
            other: (summary.problem.value(agent, room) * unit, -summary.payments[other])
            for other, room in enumerate(rooms)
            if room not in barred
        }

    def _why(self, agent: int) -> Part:
        deals = self._deals(agent)
        left = {other: worth - rent for other, (worth, rent) in deals.items()}
        sums = []
        for other in sorted(deals, key=lambda other: (other != agent, -left[other])):
            room = self.things(self.bundle(other)) + " (yours)" * (other == agent)
            worth, rent = map(self.money, deals[other])
            sums.append((f"{room}, {worth} less {rent}", self.money(left[other])))
        gain = max(left.values()) - left[agent]
        outcome = f"by over {self.money(gain)}" if gain else "than yours"
        line = (
            f"No room{' that you may have' * bool(self.barred(agent))} is a better deal for you"
            f" {outcome}. This is what you said that each is worth to you, less its rent:"
        )
        return Part("Why", [line], sums=sums)

    def letter(self, agent: int) -> list[Part]:
        paid, room = self.summary.payments[agent], self.things(self.bundle(agent))
        terms = f"your rent is {self.money(-paid)}"
        if paid > 0:
            terms = f"you are paid {self.money(paid)} to take it"
        parts = [Part("", [f"Your room is {room}, and {terms}."]), self._why(agent)]
        if self.was_settled and Shares not in self.summary.problem.limits:
            rule = (
                "The rents add up to the whole. Of those at which nobody would swap, they are the"
                " best for whoever is left with the least."
            )
            parts.append(Part("How the rents were set", [rule, *self.on_ties()]))
        return parts


class ChoresAccount(HouseholdAccount):
    usual_title = "The chores"
    on_values = "A burden is how much someone minds their own chores, by their own numbers."
    sign = -1

    def __init__(self, report: Report, words: Words, title: str | None = None) -> None:
        super().__init__(report, words, title)
        if not self.summary.problem.has_chores():
            raise ValueError("the job 'chores' needs burdens, which are negative values")

    def heading(self, key: str) -> str:
        return "burden" if key == "value" else super().heading(key)

    def pair_columns(self) -> dict[str, list[Any]]:
        columns = super().pair_columns()
        return columns | ({"value": [0 - x for x in columns["value"]]} if self.has_amounts else {})

    def headline(self) -> str:
        n, m = self.summary.problem.values.shape
        verb = "is" if m == 1 else "are"
        return f"{self.words.thing.counted(m)} {verb} shared among {self.words.person.counted(n)}."

    def overview(self) -> list[str]:
        part = self.parts_of_the_whole() if self.summary.problem.copies().max() == 1 else None
        lines = [f"By their own numbers, each does {part} of the work."] if part else []
        if self.has_amounts and (self.summary.report.utilities > 0).any():
            lines.append("A burden below 0 means that someone enjoys their chores, on balance.")
        return lines

    def concerns(self) -> list[Concern]:
        placed, copies = self.summary.holdings.copies_placed(), self.summary.problem.copies()
        short = np.flatnonzero(placed < copies).tolist()
        details = (f"has {placed[j]} of {copies[j]}" for j in short)
        return self.concern("Chores that lack someone to do them", "item", short, details)

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        on_share = "Nobody has more than their share of the work"
        return [*self.on_other_limits(), *self.on_things(on_share), *self.on_waste(checked)]

    def picture(self) -> Picture | None:
        return self.views_in_bars("How much each person would mind each one's chores")

    def _burden(self, units: int) -> str:
        return "which you enjoy" if units > 0 else f"a burden of {self.amount(-units)} to you"

    def letter(self, agent: int) -> list[Part]:
        findings, row = self.summary.findings, self.row(agent)
        points = self.with_wishes(agent)
        if self.has_amounts:
            points = [f"{self.thing(j)} ({self._burden(row[j])})" for j in self.bundle(agent)]
        lines = [self.on_swapping(agent), *self.on_ties()]
        if self.has_amounts and self.summary.report.prop is not None and row.max() <= 0:
            chores = "chores that you may do" if self.barred(agent) else "chores"
            has, due = (self.amount(-x) for x in findings.fair_share(agent))
            lines.insert(
                0,
                f"By your own numbers, all the {chores} come to {self.amount(-int(row.sum()))}."
                f" Your share of {self.own_share(agent)} would be {due}, and yours come to {has}.",
            )
        opening = "Your chores are:" if points else "You have no chores."
        return [Part("", [opening], points), Part("Why", lines)]
