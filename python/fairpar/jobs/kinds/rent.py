"""A room for each flatmate, and a part of the rent."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import Blocks, Heading, Part, Sums, section
from fairpar.errors import InputError
from fairpar.files.amounts import coin, with_rent
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation
from fairpar.files.reading_flags import BudgetsOrFile
from fairpar.jobs import budgets, households
from fairpar.jobs.facts import Facts
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import Columns, on_ties, tables
from fairpar.jobs.solving import Request, settled
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun
from fairpar.model.limits import Shares
from fairpar.model.scale import Amount
from fairpar.money.settle import Terms

_ENTRIES = """
example-items = Front, Middle, Attic
title = {$Items} and rents
on-values = The worth of {$an_item} is what its {$agent} said that they would pay for it.
column-value = worth
column-pays = rent
column-gets = is paid
column-items = {$item}
headline = A rent of {$rent} is divided among {COUNT($count, $agent)}.
empty-rooms = {$Items} that stay empty
no-envy = No {$agent} would rather have another's {$item} at its rent
envy-fault = {$envious} would rather have that of {$envied}{by-amount}
what-is-compared = What each one's {$item} is worth to each {$agent}, less its rent
your-rent = Your {$item} is {$room}, and your rent is {$amount}.
you-are-paid = Your {$item} is {$room}, and you are paid {$amount} to take it.
no-better-deal = No {IF($is_any_empty, "occupied ")}{$item}{IF($is_barred, " that you may have")} is
    a better deal for you {IF($gain, by-over, "than yours")}. This is what you said that each is
    worth to you, less its rent:
by-over = by over {$gain}
deal = {$room}{IF($is_own, " (yours)")}, {$worth} less {$rent}
how-rents-were-set = How the rents were set
rule-of-rents = The rents add up to the whole. Of those at which nobody would swap, they are the
    best for whoever is left with the least.
no-negative-rent = Only those with no rent below 0 were considered.
spare-rooms = the sheet has more {$items} than {$agents}: {LIST($names, 12)}; if one of those is no
    {$item}, leave it out with --ignore NAME
not-a-rent = the job 'rent' needs payments, and one room for each; use settle
"""


@dataclass(kw_only=True)
class RentFlags(JobFlags):
    rent: Annotated[Amount, Flag("AMOUNT", "the rent of the whole home")]
    budgets: Annotated[
        BudgetsOrFile, Flag("N|FILE", "the most that each can pay; or Ann=600,Bo=550")
    ] = None
    step: Annotated[Amount | None, Flag("X", "the smallest coin, if not 0.01")] = None


def _solve(request: Request[RentFlags]) -> Report:
    inst, cash = with_rent(request.inst, request.options, request.flags.rent)
    step = coin(request.flags.step)
    if inst.n_items > inst.n_agents:
        note(say("spare-rooms", names=inst.items))
    return settled(inst, Terms(cash, step, avoids_negative_rent=True), request)


def _facts(report: Report) -> Facts:
    facts = Facts(report)
    if report.payments is None or set(facts.summary.loads) != {1}:
        raise InputError(say("not-a-rent"))
    return facts


def _amounts(facts: Facts) -> Columns:
    """A rent of 0 is shown, since a blank would look like an oversight."""
    columns = households.amounts(facts)
    paid = {"gets": columns.pop("gets")} if "gets" in columns else {}
    return columns | {"pays": [float(max(-x, Fraction(0))) for x in facts.summary.payments]} | paid


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    yield say("headline", rent=facts.money(-sum(facts.summary.payments)), count=len(facts.people))


@section(Part.CONCERNS)
def _concerns(facts: Facts) -> Blocks:
    empty = np.flatnonzero(facts.summary.holdings.copies_placed() == 0)
    return facts.concern("empty-rooms", "item", empty.tolist())


@section(Part.VERDICTS)
def _verdicts(facts: Facts) -> Blocks:
    return households.on_paid_envy(facts, say("no-envy"))


def _own_room(facts: Facts, agent: int) -> Blocks:
    paid, room = facts.summary.payments[agent], facts.things(facts.bundle(agent))
    yield say("you-are-paid" if paid > 0 else "your-rent", room=room, amount=facts.money(abs(paid)))


def _why(facts: Facts, agent: int) -> Blocks:
    """Each room that this flatmate could take: its worth to this one, less its rent."""
    unit, barred = facts.summary.division.scale.unit, facts.barred(agent)
    rooms = {k: room for k in facts.people if (room := facts.bundle(k)[0]) not in barred}
    worths = {k: facts.problem.value(agent, room) * unit for k, room in rooms.items()}
    left = {k: worth + facts.summary.payments[k] for k, worth in worths.items()}
    gain, rows = max(left.values()) - left[agent], []
    for k in sorted(rooms, key=lambda k: (k != agent, -left[k])):
        worth, rent = facts.money(worths[k]), facts.money(-facts.summary.payments[k])
        deal = say("deal", room=facts.thing(rooms[k]), is_own=k == agent, worth=worth, rent=rent)
        rows.append((deal, facts.money(left[k])))
    yield Heading(say("why"))
    yield say(
        "no-better-deal",
        # Budgets can leave the best room empty, where nobody could pay enough to end envy of it.
        is_any_empty=not facts.summary.holdings.copies_placed().all(),
        is_barred=bool(barred),
        gain=facts.money(gain) if gain else None,
    )
    yield Sums(rows)


def _rule(facts: Facts, agent: int) -> Blocks:
    if households.was_settled(facts) and Shares not in facts.problem.limits:
        yield Heading(say("how-rents-were-set"))
        if not budgets.left_envy(facts):
            yield say("rule-of-rents")
        if facts.stats.get("avoided_negative_rent"):
            yield say("no-negative-rent")
        yield from (*budgets.in_a_sentence(facts), *on_ties(facts))


RENT = Job(
    name="rent",
    purpose="give each flatmate a room, and a part of the rent",
    example="rooms.csv --rent 3000 --report rooms.html",
    sheet="The sheet says what each flatmate would pay for each room.",
    nouns=(Noun.regular("flatmate"), Noun.regular("room"), Noun.regular("bed")),
    flags=RentFlags,
    expects=Expectation(lies_either_way=True, takes_budgets=True),
    solve=_solve,
    sections=(
        *households.SECTIONS,
        *tables(_amounts),
        _headline,
        budgets.on_budgets,
        _concerns,
        _verdicts,
    ),
    letter=(_own_room, _why, _rule),
    entries=households.ENTRIES + budgets.ENTRIES + _ENTRIES,
    facts=_facts,
    disclosures=(households.disclosures,),
)
