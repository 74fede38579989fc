"""What is handed out for a rota: the grid of days, each person's hours, letters and calendars."""

import datetime
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import Blocks, Heading, Part, Points, Section, Table, section
from fairpar.jobs import assignments, missed_places
from fairpar.jobs.calendars import Event
from fairpar.jobs.facts import Facts
from fairpar.jobs.sections import on_limits, on_ties
from fairpar.jobs.timetables.rota import CONTRACT, HOURS, OWN_RULES, WITHIN_CONTRACT
from fairpar.jobs.timetables.shift_times import DAY, END, START
from fairpar.messages.message import say
from fairpar.messages.style import long_date, short_day
from fairpar.methods.balanced import METHOD
from fairpar.model.labels import NO_BID
from fairpar.model.limits import Clashes, Rules
from fairpar.model.limits.rules import in_nouns
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, show, show_share, to_fraction

_DAYS_ON_A_PAGE = 7

ENTRIES = """
title = The rota
headline = {IF($lacking, places-lacking, all-filled)}, by {COUNT($people, $agent)}.
all-filled = {FORM($count, the-shift-is, all-shifts-are)} filled
the-shift-is = The {$item} is
all-shifts-are = All {$count} {$items} are
places-lacking = All but {COUNT($lacking, $copy)} in {COUNT($count, $item)} are filled
hours-of-contract = Each {$agent} works {$parts} of their contract's hours.
unwanted-parts = Of each {$agent}'s {IF($has_hours, "hours", $items)}, {$parts} are not among those
    preferred.
none-preferred = {$Agents} who marked no {$item} as preferred, and are not counted in that
range-of-parts = from {$least} to {$most}
column-copies = needs
column-holders = has
column-bid = wish
column-hours = hours
column-contract = contract
column-unwanted = not preferred
column-day = day
column-time = time
hours-of-each = Hours
rota-grid = Rota
days-from-to = {$first} to {$last}
rota-is-kept = Every {$item} is filled, nobody has two {IF($rest, too-close, "that overlap")} or one
    that they marked impossible, and every other limit is kept
too-close = that are under {$rest} hours apart
aim-of-rota = First, everyone's work was brought near to their part of the whole{IF($has_contract,
    ", by their contract")}. Then the {$items} that people had not preferred were kept few, and were
    spread evenly for the time worked.
earlier-shifts-kept = The earlier rota was kept as far as
    {IF($has_cost, "was worth it", "could be")}.
your-shifts = {IF($count, you-have-shifts, you-have-none)}{IF($hours, with-hours)}.
you-have-shifts = You have {COUNT($count, $item)}
you-have-none = You have no {$items}
with-hours = , and {$hours} hours{IF($contract, of-contract)}
of-contract = {" "}of the {$contract} in your contract
preferred-met = You preferred {COUNT($count, $item)}, and have {IF($got, $got, "none")} of them.
preferred-near-own = These overlap one of yours, or leave too little rest: {$things}.
preferred-ruled-out = These were ruled out for you: {$things}.
preferred-against-rule = These were not open to you under the rule "{$rule}": {$things}.
preferred-to-others = These went to others: {$things}.
"""


def _amounts(cells: Sequence[tuple[Any, ...]]) -> list[Fraction]:
    return [to_fraction(x) for (x,) in cells]


def hours_of(problem: Problem) -> list[Fraction]:
    """Of each shift. If they are not known, each counts 1."""
    return _amounts(problem.particulars.items.attributes.get(HOURS, [(1,)] * problem.items.count))


def due_hours(problem: Problem) -> list[Fraction]:
    """Each person's part of all the hours: by their contract, or else an even one."""
    people = problem.particulars.agents.attributes
    parts = (
        _amounts(people[CONTRACT])
        if has_contracts(problem)
        else [Fraction(1)] * problem.agents.count
    )
    whole = sum(x * n for x, n in zip(hours_of(problem), problem.copies().tolist(), strict=True))
    return [whole * part / (sum(parts) or 1) for part in parts]


def has_contracts(problem: Problem) -> bool:
    rules = problem.limit(Rules)
    return rules is not None and WITHIN_CONTRACT in rules.rules


def unwanted_steps(problem: Problem) -> Array:
    """How far each wish is below the best in the sheet, in the units of the values."""
    values = problem.values.to_dense().astype(np.int64)
    return np.asarray(values.max(initial=0) - values)


def _date_in(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        return None


def _wishes(facts: Facts) -> list[str] | None:
    """An empty cell says nothing."""
    return (
        None if facts.has_amounts else ["-" if x == NO_BID else x for x in facts.summary.labels()]
    )


class RotaFacts(Facts):
    own_rules, seeks_best_total = OWN_RULES, False

    def __init__(self, report: Report) -> None:
        super().__init__(report, counts_answers=True, wishes=_wishes)
        self._table = self.problem.particulars.items.attributes
        self.has_hours, self.has_contracts = HOURS in self._table, has_contracts(self.problem)
        self.hours = hours_of(self.problem)

    def _text(self, heading: str, shift: int) -> str:
        return "".join(map(str, self._table[heading][shift])) if heading in self._table else ""

    def day(self, shift: int) -> str:
        return self._text(DAY, shift)

    def time(self, shift: int) -> str:
        first, last = (self._text(x, shift)[-5:] for x in (START, END))
        return f"{first}–{last}" if first else ""

    def event(self, shift: int) -> Event | None:
        if (day := _date_in(self.day(shift))) is None:
            return None
        if not self.time(shift):
            return Event(self.thing(shift), day, day + datetime.timedelta(1))
        first, last = (datetime.datetime.fromisoformat(self._text(x, shift)) for x in (START, END))
        return Event(self.thing(shift), first, last)

    @cached_property
    def days(self) -> list[str]:
        """Dates go in their order, and other days in that of the sheet."""
        days = list(dict.fromkeys(filter(None, map(self.day, range(self.problem.items.count)))))
        return sorted(days) if all(map(_date_in, days)) else days

    def in_order(self, person: int) -> list[int]:
        """Their shifts."""
        places = {day: k for k, day in enumerate(self.days)}
        return sorted(self.bundle(person), key=lambda j: (places.get(self.day(j), 0), self.time(j)))

    def worked(self, person: int) -> Fraction:
        return sum((self.hours[j] for j in self.bundle(person)), Fraction(0))

    @cached_property
    def is_preferred(self) -> Array:
        """For each person and shift."""
        steps = unwanted_steps(self.answers)
        return np.asarray((steps == 0) & (self.answers.values.to_dense() > 0))

    def unwanted(self, person: int) -> Fraction:
        own = (j for j in self.bundle(person) if not self.is_preferred[person, j])
        return sum((self.hours[j] for j in own), Fraction(0))

    @cached_property
    def contracts(self) -> list[Fraction]:
        return _amounts(self.problem.particulars.agents.attributes[CONTRACT])


def _shown(hours: Fraction) -> str:
    return show(round(hours, 2))


def _day_in_words(day: str) -> str:
    return short_day(date) if (date := _date_in(day)) else day


def _range_of(parts: list[Fraction]) -> str:
    least, most = (show_share(round(x, 2)) for x in (min(parts), max(parts)))
    return least if least == most else say("range-of-parts", least=least, most=most)


@section(Part.HEADLINE)
def _headline(facts: RotaFacts) -> Blocks:
    lacking = facts.summary.copies - facts.summary.holdings.n_placed
    yield say(
        "headline", lacking=lacking, count=facts.problem.items.count, people=len(facts.people)
    )


@section(Part.OVERVIEW)
def _overview(facts: RotaFacts) -> Blocks:
    if facts.has_contracts and any(facts.contracts):
        parts = [facts.worked(i) / x for i, x in enumerate(facts.contracts) if x]
        yield say("hours-of-contract", parts=_range_of(parts))
    if keen := [i for i in facts.people if facts.worked(i) and facts.is_preferred[i].any()]:
        parts = [facts.unwanted(i) / facts.worked(i) for i in keen]
        yield say("unwanted-parts", parts=_range_of(parts), has_hours=facts.has_hours)


@section(Part.CONCERNS)
def _concerns(facts: RotaFacts) -> Blocks:
    is_keen = facts.is_preferred.any(axis=1)
    return facts.concern(
        "none-preferred", "agent", np.flatnonzero(~is_keen & is_keen.any()).tolist()
    )


def _hours(facts: RotaFacts, shown: Callable[[Fraction], Any] = _shown) -> Blocks:
    columns: dict[str, Sequence[Any]] = {
        "agent": list(map(facts.full_name, facts.problem.agents.all))
    }
    columns["load"] = facts.summary.holdings.sizes.tolist()
    if facts.has_hours:
        columns["hours"] = [shown(facts.worked(i)) for i in facts.people]
    if facts.has_contracts:
        columns["contract"] = list(map(shown, facts.contracts))
    if facts.is_preferred.any():
        columns["unwanted"] = [shown(facts.unwanted(i)) for i in facts.people]
    yield Table(columns, say("hours-of-each"), own_headings={"load": say("column-items")})


@section(Part.HANDOUTS)
def _grid(facts: RotaFacts) -> Blocks:
    """A page for each week. A cell has the times, unless two shifts have the same on one day."""
    shifts = range(facts.problem.items.count)
    are_times_clear = len({(facts.day(j), facts.time(j)) for j in shifts if facts.time(j)}) == len(
        shifts
    )
    cells: dict[str, list[list[str]]] = {day: [[] for _ in facts.people] for day in facts.days}
    for person in facts.people if facts.days else ():
        for j in facts.in_order(person):
            cells[facts.day(j)][person].append(facts.time(j) if are_times_clear else facts.thing(j))

    def page_of(place: int) -> Any:
        date = _date_in(facts.days[place])
        return date.isocalendar()[:2] if date else place // _DAYS_ON_A_PAGE

    for _, places in groupby(range(len(facts.days)), page_of):
        days = {f"day{k}": facts.days[k] for k in places}
        columns: dict[str, Sequence[Any]] = {"agent": list(map(facts.person, facts.people))}
        columns |= {key: list(map(", ".join, cells[day])) for key, day in days.items()}
        first, *_, last = (
            long_date(x) if (x := _date_in(day)) else day for day in [*days.values()] * 2
        )
        title = first if first == last else say("days-from-to", first=first, last=last)
        headings = {key: _day_in_words(day) for key, day in days.items()}
        yield Table(columns, title, "", headings, say("rota-grid"))


@section(Part.VERDICTS)
def _verdict(facts: RotaFacts) -> Blocks:
    rest = facts.stats.get("rest")
    yield on_limits(
        facts, say("rota-is-kept", rest=show(rest) if isinstance(rest, float) and rest else "")
    )


@section(Part.BASIS)
def _aim(facts: RotaFacts) -> Blocks:
    if "added" in facts.stats:
        yield say("earlier-shifts-kept", has_cost="change_cost" in facts.stats)
    if facts.report.allocation.method == METHOD:
        yield say("aim-of-rota", has_contract=facts.has_contracts)


def _own_shifts(facts: RotaFacts, person: int) -> Blocks:
    own, hours = facts.in_order(person), _shown(facts.worked(person)) if facts.has_hours else ""
    contract = _shown(facts.contracts[person]) if facts.has_contracts else ""
    yield say("your-shifts", count=len(own), hours=hours if own else "", contract=contract)
    columns = {
        "day": [_day_in_words(facts.day(j)) for j in own],
        "time": list(map(facts.time, own)),
        "item": list(map(facts.thing, own)),
        "bid": [facts.answers.label(person, j) or "" for j in own],
    }
    if own:
        yield Table({key: cells for key, cells in columns.items() if any(cells)})


def _fate(facts: RotaFacts, person: int, shift: int) -> tuple[str, str]:
    """The code for why the person lacks a shift that they preferred, with any rule."""
    own, clashes = facts.bundle(person), facts.problem.limit(Clashes)
    if shift in facts.barred(person):
        rules = facts.problem.limit(Rules)
        condition = rules.condition_against(person, shift) if rules else None
        return (
            ("preferred-against-rule", in_nouns(condition))
            if condition
            else ("preferred-ruled-out", "")
        )
    if clashes and np.isin(clashes.of_item(shift), own).any():
        return "preferred-near-own", ""
    moves = [[], *([j] for j in own if not facts.is_preferred[person, j])]
    if rule := missed_places.of(facts).own_rule_against(person, shift, moves):
        return "preferred-against-rule", rule
    return "preferred-to-others", ""


def _why(facts: RotaFacts, person: int) -> Blocks:
    yield Heading(say("why"))
    wanted, by_fate = np.flatnonzero(facts.is_preferred[person]), dict[tuple[str, str], list[int]]()
    missed = np.setdiff1d(wanted, facts.bundle(person)).tolist()
    for shift in missed:
        by_fate.setdefault(_fate(facts, person, shift), []).append(shift)
    if len(wanted):
        yield say("preferred-met", count=len(wanted), got=len(wanted) - len(missed))
        yield Points(
            [say(code, rule=x, things=facts.things(y)) for (code, x), y in by_fate.items()]
        )
    yield from (*_aim.write(facts), *on_ties(facts))


def events(facts: RotaFacts, person: int) -> list[Event] | None:
    found = list(map(facts.event, facts.in_order(person)))
    return [x for x in found if x] if all(found) else None


SECTIONS = (
    *(_headline, _overview, _concerns, _verdict, _aim, _grid, Section(Part.DIVISION, _hours)),
    Section(Part.SHEETS, lambda facts: _hours(facts, lambda hours: round(float(hours), 2))),
)
LETTER = (_own_shifts, assignments.own_changes, _why)
