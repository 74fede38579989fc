"""The facts that a job's sections are told from: its people and things by name, and its amounts."""

import functools
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import MOST_LISTED, Concern
from fairpar.documents.pieces import pieces_of
from fairpar.documents.summary import Summary
from fairpar.documents.verdicts import affordable
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.messages.style import has_sign_first
from fairpar.messages.wording import current_wording, noun
from fairpar.model.labels import label_in_words
from fairpar.model.limits import Units
from fairpar.model.names import Name
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import Array, show_money

_Fact = TypeVar("_Fact")

CONDITIONS = (  # the names in `Facts.conditions`
    *("has_shares", "has_forced", "has_conflicts", "has_copies", "has_loads", "has_money"),
    *("has_ranks", "is_assignment", "has_added_scores", "has_all_items", "has_bids", "has_chores"),
    *("has_one_each", "is_turned", "has_units"),
)


def _is_number(name: Name) -> bool:
    return bool(re.fullmatch(r"\d+([.,]\d+)?", str(name)))


def listed(name: Name) -> str:
    """A number gets a sign, so that it does not read as a count."""
    return f"#{name}" if _is_number(name) else str(name)


def currency_sign(currency: str) -> str:
    """As people write it, from the lower case in which it was read."""
    return currency.upper() if "$" in currency or re.fullmatch("[a-z]{3}", currency) else currency


def with_currency(number: str, currency: str) -> str:
    """A sign goes before the digits, and a code after them."""
    sign, digits = currency_sign(currency), number.removeprefix("-")
    if sign and ((sign[:1].isalpha() and "$" not in sign) or not has_sign_first()):
        return f"{number} {sign}"
    return f"{number.removesuffix(digits)}{sign}{digits}"


def _labels(facts: "Facts") -> list[str] | None:
    return None if facts.has_amounts else facts.summary.labels()


class Facts:
    """The agents of its summary are the people.

    Args:
        judged: The result as it was solved, if that was with the things as its agents.
        counts_answers: As for a `Summary`.
        sign: By which values are multiplied for showing.
        wishes: For each of the summary's pairs, what its person said of it; None for numbers.
    """

    own_rules: Collection[Rule] = ()  # the job's, which its documents do not list as rules
    seeks_best_total = True

    def __init__(
        self,
        report: Report,
        judged: Report | None = None,
        counts_answers: bool = False,
        sign: int = 1,
        wishes: Callable[["Facts"], list[str] | None] = _labels,
    ) -> None:
        self.summary = summary = Summary(report, self.seeks_best_total, counts_answers)
        self.is_turned = judged is not None and judged is not report
        self.judged = Summary(judged) if judged and self.is_turned else summary
        self.report, self.problem, self.stats = report, summary.problem, report.allocation.stats
        self.answers = summary.answers if counts_answers else summary.problem
        self.has_amounts = (
            self.answers.labels is None
        )  # the people gave numbers, not ranks or words
        self.currency, self.sign, self._wishes = self.problem.particulars.currency, sign, wishes
        self.people = range(self.problem.agents.count)
        self.remembered: dict[Callable[[Facts], Any], Any] = {}

    @property
    def conditions(self) -> dict[str, bool]:
        """What any of a job's entries may ask of the result."""
        return self.summary.conditions | {
            "has_added_scores": self.problem.particulars.answers is not None,
            "has_all_items": self.problem.particulars.items.is_whole,
            "has_bids": self.has_bids,
            "has_chores": self.problem.has_chores(),
            "has_one_each": max(self.summary.loads) <= 1,
            "is_turned": self.is_turned,
        }

    @property
    def has_bids(self) -> bool:
        """As against scores that a program has worked out."""
        return not self.has_amounts or self.answers.values.scale.unit == 1

    @cached_property
    def checked(self) -> list[str]:
        return affordable(self.judged.problem, self.judged.report.allocation.guarantees)

    @property
    def method_note(self) -> str:
        """It is in English, so in another language the organiser gets it as a note instead."""
        is_english = current_wording().language.is_english
        return str(self.stats.get("note") or "") if is_english else ""

    def full_name(self, agent: Name) -> str:
        """As it stands in a table: with the name itself, where the sheet goes by an ID."""
        own = self.problem.particulars.agents.get("title", agent)
        return f"{own} ({listed(agent)})" if own not in (None, agent) else listed(agent)

    def person(self, agent: int) -> str:
        name = self.problem.agents[agent]
        is_bare = _is_number(name) and self.full_name(name) == listed(name)
        return f"{noun('agent')} {name}" if is_bare else self.full_name(name)

    def email(self, agent: int) -> str | None:
        name = self.problem.agents[agent]
        own = name if isinstance(name, str) and "@" in name and " " not in name else None
        return own or self.problem.particulars.agents.get("email", name)

    def thing(self, item: int) -> str:
        return listed(self.problem.items[item])

    def pieces_held(self, agent: int, item: int) -> int:
        holdings = self.summary.holdings
        return int(holdings.pieces_in(agent)[holdings.bundle(agent) == item].sum())

    def has_pieces(self, item: int) -> bool:
        units = self.problem.limit(Units)
        return units is not None and units.data[item] != 1

    def some_of(self, item: int, holder: int) -> str:
        """The thing; if it comes in pieces, with the number that this person has."""
        if not self.has_pieces(item):
            return self.thing(item)
        name, count = self.thing(item), self.pieces_held(holder, item)
        return say("some-pieces", name=name, count=count, counted=pieces_of(name, count))

    def things_of(self, holder: int) -> str:
        return listing([self.some_of(item, holder) for item in self.bundle(holder)], MOST_LISTED)

    def title_of(self, item: int) -> str | None:
        title = self.problem.particulars.items.get("title", name := self.problem.items[item])
        return None if title == name else title

    def things(self, items: Iterable[int]) -> str:
        return listing(list(map(self.thing, items)), MOST_LISTED)

    def money(self, amount: Fraction | float) -> str:
        """A share of a sum may have endless digits, and is shown to the cent."""
        has_finer_coins = 0 < self.summary.coin < Fraction(1, 100)
        shown = float(amount) if has_finer_coins else round(float(amount), 2)
        return with_currency(show_money(shown + 0.0), self.currency)

    def amount(self, units: int | Fraction) -> str:
        """From the units of the values."""
        return with_currency(self.summary.division.show(units), self.currency)

    def bundle(self, agent: int) -> list[int]:
        return list(self.summary.holdings.bundle(agent).tolist())

    def row(self, agent: int) -> Array:
        """The agent's value for each item, in the units of ``answers``."""
        return self.answers.core.gather(agent, np.arange(self.answers.items.count, dtype=np.int32))

    def barred(self, agent: int) -> list[int]:
        """The things that the agent may not have."""
        return self._barred.get(agent, [])

    @cached_property
    def _barred(self) -> dict[int, list[int]]:
        pairs, found = self.problem.barred_pairs(), dict[int, list[int]]()
        for agent, item in zip(pairs.agents.tolist(), pairs.items.tolist(), strict=True):
            found.setdefault(agent, []).append(item)
        return found

    def withdrawn(self, agent: int) -> list[str]:
        """The things that the agent asked for, and that were left out."""
        return list(
            map(listed, self.problem.particulars.agents.lost.get(self.problem.agents[agent], []))
        )

    @cached_property
    def wishes(self) -> list[str] | None:
        return self._wishes(self)

    @cached_property
    def wishes_in_words(self) -> list[str]:
        words = {wish: label_in_words(wish) for wish in set(self.wishes or ())}
        return [words[wish] for wish in self.wishes or ()]

    def with_wishes(self, agent: int) -> list[str]:
        """The agent's things, each with any rank or bid."""
        first = self.summary.holdings.by_agent[0][agent]
        return [
            self.some_of(item, agent) + (f" ({self.wishes_in_words[k]})" if self.wishes else "")
            for k, item in enumerate(self.bundle(agent), first)
        ]

    def concern(
        self, code: str, kind: str, indices: Iterable[int], details: Iterable[str] = ()
    ) -> Iterator[Concern]:
        """Under the heading of that code; or none, if it concerns nobody."""
        if names := list(map(self.person if kind == "agent" else self.thing, indices)):
            yield Concern(say(code), kind, names, list(details), self.summary.lacks_room)


def remembered(fact: Callable[[Facts], _Fact]) -> Callable[[Facts], _Fact]:
    """For a further fact, which every letter would otherwise work out afresh."""

    @functools.wraps(fact)
    def recall(facts: Facts) -> _Fact:
        if fact not in facts.remembered:
            facts.remembered[fact] = fact(facts)
        return cast(_Fact, facts.remembered[fact])

    return recall
