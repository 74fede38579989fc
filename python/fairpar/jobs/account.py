"""What the accounts of all the jobs have in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import Report
from fairpar.display import tables
from fairpar.display.account import MOST_LISTED, Account
from fairpar.display.sentences import Concern
from fairpar.display.summary import Summary
from fairpar.display.tables import Table, from_columns
from fairpar.display.verdicts import Verdict, affordable
from fairpar.jobs.words import Words, currency_sign, with_currency, without_keywords
from fairpar.model.limits import Conflicts, Forced, Shares
from fairpar.model.names import Name, listing
from fairpar.model.problem import Problem
from fairpar.model.scale import show_money
from fairpar.model.witness import Witness


class Part(NamedTuple):
    """Of a letter: paragraphs, then a list, then labelled amounts. The first has no heading."""

    heading: str
    lines: Sequence[str] = ()
    points: Sequence[str] = ()
    sums: Sequence[tuple[str, str]] = ()


def is_number(name: Name) -> bool:
    return bool(re.fullmatch(r"\d+([.,]\d+)?", str(name)))


def verdict(name: str, statement: str, fault: str | None) -> Verdict:
    return Verdict(name, statement, "no" if fault else "yes", fault or "")


class JobAccount(Account, ABC):
    """The agents of its summary are the people. ``judged`` is the result as it was solved."""

    usual_title: ClassVar[str]
    fixed_things: ClassVar[str] = "what was fixed beforehand"
    on_verdicts = ""
    even_loads = "even loads"
    counts_answers = False  # as for a `Summary`

    def __init__(self, report: Report, words: Words, title: str | None = None) -> None:
        super().__init__(Summary(report, counts_answers=self.counts_answers), title)
        self.words, self.judged = words, self.summary

    @property
    def title(self) -> str:
        return self.given_title or self.usual_title

    @property
    def stats(self) -> dict[str, Any]:
        return self.summary.report.allocation.stats

    def heading(self, key: str) -> str:
        person, thing = self.words.person, self.words.thing
        own = {"agent": person.one, "agents": person.many, "item": thing.one, "items": thing.many}
        own |= {"copies": self.words.place.many, "holders": "filled", "load": "how many"}
        return own.get(key, key)

    def number_format(self, key: str) -> str | None:
        currency = self.summary.problem.particulars.currency
        if key in ("pays", "gets", "payment", "amount") or (key == "value" and currency):
            quoted = f'"{currency_sign(currency)}"'
            return with_currency("#,##0.00", currency).replace(quoted[1:-1] or quoted, quoted)
        return super().number_format(key)

    def listed(self, name: Name) -> str:
        """A number gets a sign, so that it does not read as a count."""
        return f"#{name}" if is_number(name) else str(name)

    def full_name(self, agent: Name) -> str:
        """With the name itself, where the sheet goes by an ID."""
        own = self.summary.problem.particulars.agents.get("title", agent)
        return f"{own} ({self.listed(agent)})" if own not in (None, agent) else self.listed(agent)

    def person(self, agent: int) -> str:
        name = self.summary.problem.agents[agent]
        is_bare = is_number(name) and self.full_name(name) == self.listed(name)
        return f"{self.words.person.one} {name}" if is_bare else self.full_name(name)

    def addressee(self, agent: int) -> str:
        """As a letter greets them."""
        problem = self.summary.problem
        return problem.particulars.agents.get("title", problem.agents[agent]) or self.person(agent)

    def email(self, agent: int) -> str | None:
        problem = self.summary.problem
        name = problem.agents[agent]
        own = name if isinstance(name, str) and "@" in name and " " not in name else None
        return own or problem.particulars.agents.get("email", name)

    def thing(self, item: int) -> str:
        return self.listed(self.summary.problem.items[item])

    def things(self, items: Iterable[int]) -> str:
        return listing(list(map(self.thing, items)), MOST_LISTED)

    def money(self, amount: Fraction | float) -> str:
        """A share of a sum may have endless digits, and is shown to the cent."""
        has_finer_coins = 0 < self.summary.coin < Fraction(1, 100)
        shown = float(amount) if has_finer_coins else round(float(amount), 2)
        return with_currency(show_money(shown + 0.0), self.summary.problem.particulars.currency)

    def amount(self, units: int | Fraction) -> str:
        """From the units of the values."""
        return with_currency(
            self.summary.division.show(units), self.summary.problem.particulars.currency
        )

    @property
    def answers(self) -> Problem:
        return self.summary.answers if self.counts_answers else self.summary.problem

    @property
    def has_amounts(self) -> bool:
        """Whether the people gave numbers, and not ranks or words."""
        return self.answers.labels is None

    def bundle(self, agent: int) -> list[int]:
        return list(self.summary.holdings.bundle(agent).tolist())

    def row(self, agent: int) -> Any:
        """The agent's value for each item, in the units of `answers`."""
        return self.answers.core.gather(agent, np.arange(self.answers.items.count, dtype=np.int32))

    def barred(self, agent: int) -> list[int]:
        """The things that the agent may not have."""
        return self._barred.get(agent, [])

    @cached_property
    def _barred(self) -> dict[int, list[int]]:
        pairs, found = self.summary.problem.pairs_of(Conflicts), dict[int, list[int]]()
        for agent, item in zip(pairs.agents.tolist(), pairs.items.tolist(), strict=True):
            found.setdefault(agent, []).append(item)
        return found

    def withdrawn(self, agent: int) -> list[str]:
        """The things that the agent asked for, and that were left out."""
        problem = self.summary.problem
        return list(
            map(self.listed, problem.particulars.agents.lost.get(problem.agents[agent], []))
        )

    @cached_property
    def wishes(self) -> list[str] | None:
        """For each of the summary's pairs, the rank or the bid that its person gave."""
        return None if self.has_amounts else self.summary.labels()

    def with_wishes(self, agent: int) -> list[str]:
        """The agent's things, each with any rank or bid."""
        first = self.summary.holdings.by_agent[0][agent]
        return [
            self.thing(item) + (f" ({self.wishes[k]})" if self.wishes else "")
            for k, item in enumerate(self.bundle(agent), first)
        ]

    def caveats(self) -> list[str]:
        return []

    def opening(self) -> list[str]:
        return [*filter(None, [self.given_title]), self.headline()]

    def views(self) -> list[tuple[Name, list[str]]]:
        """The letters have those."""
        return []

    def on_ties(self) -> list[str]:
        if "seed" not in self.stats or "order" in self.stats or "lottery" in self.stats:
            return []
        # Between unlike people the method may favour one of several equally good results.
        by_lot = (
            f"Ties between {self.words.person.many} with the same answers were decided by lot, and"
            " the order of the sheet played no part."
        )
        aims = self.even_loads, f"evenly filled {self.words.thing.many}"
        if first := list(compress(aims, self.summary.evened_out)):
            return [f"Among equally good results, {listing(first)} came first. {by_lot}"]
        return [by_lot]

    def disclosures(self) -> list[str]:
        """For the organiser: what the letters let one person work out about another's answers."""
        return []

    def remarks(self) -> list[str]:
        return self.on_ties()

    def small_print(self) -> str:
        """The one line for those who know the methods and the properties by name."""
        report = self.judged.report
        method, note = report.allocation.method, self.stats.get("note")
        held = [
            x for x in self._checked if x in report.allocation.guarantees and getattr(report, x)
        ]
        parts = [f"method {method}"] if method else []
        parts += [f"seed {self.stats['seed']}"] if "seed" in self.stats else []
        parts += [f"checked: {', '.join(sorted(held))}"] if held else []
        parts += [] if report.instance.is_exact else ["values rounded"]
        parts += [without_keywords(note)] if note and self.summary.kind != "money" else []
        return f"Made by {'; '.join(['fairpar', *parts])}."

    def closing(self, checked: Collection[str], told: list[Verdict]) -> list[str]:
        return [*self.remarks(), self.small_print()]

    @cached_property
    def _checked(self) -> list[str]:
        return affordable(self.judged.problem, self.judged.report.allocation.guarantees)

    def usual_verdicts(self) -> list[Verdict]:
        return self.verdicts(self._checked)

    def verdicts_for_page(self) -> list[Verdict]:
        """In their order, since one may speak of the one before."""
        return self.usual_verdicts()

    def on_limits(self, statement: str) -> Verdict:
        breach = self.judged.report.witness("feasible")
        words = self.words if self.judged is self.summary else self.words.turned()
        return verdict("feasible", statement, words.reword(str(breach)) if breach else None)

    def envy_in_words(self, witness: Witness) -> str:
        agents = self.summary.problem.agents
        envious, envied = (self.person(agents.index(x)) for x in (witness.agent, witness.other))
        return f"{envious} would rather have those of {envied}"

    @property
    def terms(self) -> str:
        """What a verdict on the wishes takes for granted."""
        return ", with the added scores" if self.summary.problem.particulars.answers else ""

    def on_envy(self, name: str, statement: str) -> list[Verdict]:
        """With a second verdict if it holds only because forced pairs are not counted."""

        def fault(findings: Findings) -> str | None:
            witness = PROPERTY_TABLE[name].witness(findings)
            return self.envy_in_words(witness) if witness else None

        limits, findings = self.judged.problem.limits, self.judged.findings
        statement += ", given the shares" if Shares in limits else ""
        statement += self.terms
        own = fault(findings)
        if Forced not in limits:
            return [verdict(name, statement, own)]
        assert findings.counting_forced is not None
        if (counting := fault(findings.counting_forced)) is None and own is None:
            return [verdict(name, statement, None)]
        aside = verdict(name, f"{statement}, apart from {self.fixed_things}", own)
        return [aside] if own else [aside, verdict(name, "That holds counting those too", counting)]

    def concern(
        self, heading: str, kind: str, indices: Iterable[int], details: Iterable[str] = ()
    ) -> list[Concern]:
        """As a list, which is empty if it concerns nobody."""
        name = self.person if kind == "agent" else self.thing
        names = list(map(name, indices))
        return [Concern(heading, kind, names, list(details))] if names else []

    def needs_attention(self) -> Table:
        table = super().needs_attention()
        return Table(
            table.headings, [[x, self.heading(kind), *rest] for x, kind, *rest in table.rows]
        )

    def amount_columns(self) -> dict[str, list[Any]]:
        """What the table of people has between their names and their things, as numbers."""
        return {}

    def _cell(self, key: str, number: Any) -> str:
        if number is None:
            return ""
        return f"{100 * number:.4g}%" if key == "share" else self.money(number)

    def _things_of(self, agent: int, most: int | None) -> str:
        things = self.with_wishes(agent)
        return listing(things, len(things) if most is None else most)

    def division(self, count: int, most_items: int | None) -> Table:
        columns = {"agent": list(map(self.full_name, self.summary.problem.agents.all[:count]))}
        for key, numbers in self.amount_columns().items():
            columns[key] = [self._cell(key, number) for number in numbers[:count]]
        columns["items"] = [self._things_of(i, most_items) or "-" for i in range(count)]
        return from_columns(columns)

    def whole_division(self) -> Table:
        return self.division(self.summary.problem.agents.count, MOST_LISTED)

    def by_item(self, most_agents: int) -> Table | None:
        return None

    def pair_columns(self) -> dict[str, list[Any]]:
        """A row for each of the summary's pairs."""
        summary, (agents, items) = self.summary, self.summary.pairs
        problem, names = summary.problem, summary.problem.items.take(items.tolist())
        columns: dict[str, list[Any]] = {
            "agent": list(map(str, problem.agents.take(agents.tolist()))),
            "email": list(map(self.email, agents.tolist())),
            "item": list(map(str, names)),
            "title": [problem.particulars.items.get("title", name) for name in names],
        }
        if columns["email"] == columns["agent"]:
            del columns["email"]
        if self.wishes:
            columns["choice" if self.answers.is_ranked() or self.has_amounts else "bid"] = (
                self.wishes
            )
        else:
            columns["value"] = problem.values.scale.array(summary.units).tolist()
        return {k: x for k, x in columns.items() if k not in ("email", "title") or any(x)}

    def flat_table(self) -> Table:
        return tables.with_payments(self.summary, from_columns(self.pair_columns()), True)

    def sheets(self, most_listed: int) -> dict[str, Table]:
        problem, everyone = self.summary.problem, range(self.summary.problem.agents.count)
        columns: dict[str, list[Any]] = {"agent": list(map(str, problem.agents.all))}
        if any(emails := list(map(self.email, everyone))) and emails != columns["agent"]:
            columns["email"] = emails
        columns |= self.amount_columns()
        if len(self.summary.loads) > 1:
            columns["load"] = self.summary.holdings.sizes.tolist()
        columns["items"] = [self._things_of(i, most_listed) for i in everyone]
        found = {
            "Who gets what": from_columns(self.pair_columns()),
            f"By {self.words.person.one}": from_columns(columns),
            f"By {self.words.thing.one}": self.by_item(most_listed),
        }
        return {title: table for title, table in found.items() if table}

    @abstractmethod
    def letter(self, agent: int) -> list[Part]:
        """The person's own result, and why. It has nobody else's values."""
