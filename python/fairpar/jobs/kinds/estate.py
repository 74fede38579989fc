"""The things of an estate, with or without cash."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import (
    MOST_LISTED,
    Blocks,
    Part,
    Table,
    Verdict,
    section,
)
from fairpar.files.amounts import coin, with_cash
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation
from fairpar.files.reading_flags import (
    BudgetsOrFile,
    CountsOrFiles,
    PairsOrFiles,
    SharesOrFile,
    count_flag,
)
from fairpar.jobs import budgets, estate_letters, households
from fairpar.jobs.estate_letters import has_money, resale
from fairpar.jobs.facts import Facts
from fairpar.jobs.flags import FillingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import debts, tables
from fairpar.jobs.solving import Request, assigned, note_dislikes, settled
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun, listing
from fairpar.methods.search import fairest, max_nash
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.instance import problem_of
from fairpar.model.limits import Forced, Shares, Units
from fairpar.model.scale import Amount
from fairpar.money.settle import Terms

_ENTRIES = """
example-items = Piano, Clock, Desk
title = The division of the estate
on-values = The worth of {$an_agent}'s {$items} is what that {$agent} said of them.
fixed-things = the {$items} that are kept
column-value = worth
column-payer = from
column-payee = to
column-amount = amount
payments-sheet = Payments
the-estate = the estate
headline = {COUNT($count, $item)} {FORM($count, "is", "are")} divided among {COUNT($heirs, $agent)}.
headline-with-cash = {COUNT($count, $item)} and {$cash} {IF($is_debt, "of debts", "in cash")} are
    divided among {COUNT($heirs, $agent)}.
keeps = {$name} keeps {$things}, as was settled beforehand; that counts toward their share.
parts-of-the-estate = By their own values, each {$agent} gets {$parts} of
    {IF($has_conflicts, "what they may have", "the whole")}.
things-left-over = {$Items} that are left over
things-unasked-for = {$Items} that go to {$an_agent} who did not ask for them
has-share = Each {$agent} has at least their share of the whole{terms}
has-share-with-money = Counting the money, each {$agent} has at least their
    share{IF($coin, to-within)}{terms}{kept-at}
to-within = , to within {$coin}
kept-at = {IF($has_forced, ", with what is kept at its keeper's value")}
no-paid-envy = No {$agent} would rather have another's {$items} and money
to-the-highest = Each {$item}{IF($has_forced, " on offer")} goes to {$an_agent} who values it
    most{IF($has_conflicts, ", of those who may have it")}
what-is-compared = What each one's {$items}{IF($has_money, " and money")} are worth to each {$agent}

budgets-without-cash = no money changes hands, so the budgets have no say; with --cash 0, it may
points-as-money = each {$agent}'s values add up to {$total}, as points do, but were taken as money;
    with --cash, ask what they would pay for each {$item}
"""


@dataclass(kw_only=True)
class EstateFlags(FillingFlags):
    shares: Annotated[
        SharesOrFile, Flag("2,1,1", "the heirs' shares, if unequal; or Ann=50%,Bo=50%")
    ] = None
    cash: Annotated[
        Amount | None, Flag("AMOUNT", "money in the estate; even with 0, heirs may pay each other")
    ] = None
    keeps: Annotated[
        PairsOrFiles,
        Flag(
            "FILE", "who keeps what in any case; it counts toward their share", stands_for="forced"
        ),
    ] = None
    units: Annotated[CountsOrFiles, count_flag("how many there are of each {item}")] = None
    budgets: Annotated[
        BudgetsOrFile, Flag("N|FILE", "the most that each can pay; or Ann=0,Bo=5000", needs="cash")
    ] = None
    step: Annotated[Amount | None, Flag("X", "the smallest coin, if not 0.01", needs="cash")] = None


def _solve(request: Request[EstateFlags]) -> Report:
    inst, flags, seed = request.inst, request.flags, request.seed
    if flags.cash is None:
        if request.options.record.budget_line:
            note(say("budgets-without-cash"))
        note_dislikes(inst)
        problem = problem_of(inst)
        if problem.has_quotas() and not METHOD_TABLE["max_nash"].misfit(problem):
            balanced = max_nash(inst, seed=seed, time_limit=flags.time_limit)
            return verify(inst, balanced if "ef1" in balanced.guarantees else assigned(request))
        if METHOD_TABLE["fairest"].misfit(problem):
            return verify(inst, assigned(request))
        return verify(inst, fairest(inst, seed=seed, time_limit=flags.time_limit))
    (inst, cash), step = with_cash(inst, request.options, flags.cash), coin(flags.step)
    note_dislikes(inst)
    totals = set((inst.to_numpy() @ inst.units).round(6).tolist())
    are_points = len(totals) == 1 < inst.n_agents and totals <= {1, 10, 100, 1000}
    if are_points and not problem_of(inst).particulars.currency:
        note(say("points-as-money", total=f"{totals.pop():g}"))
    return settled(inst, Terms(cash, step), request)


def _one_of_each(facts: Facts, items: list[int]) -> str:
    return listing([facts.summary.some_of(j, 1, facts.thing(j)) for j in items], MOST_LISTED)


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    count, heirs = facts.summary.holdings.n_placed, len(facts.people)
    if cash := sum(facts.summary.payments):
        yield say(
            "headline-with-cash",
            count=count,
            heirs=heirs,
            cash=facts.money(abs(cash)),
            is_debt=cash < 0,
        )
    else:
        yield say("headline", count=count, heirs=heirs)


@section(Part.OVERVIEW)
def _overview(facts: Facts) -> Blocks:
    kept = facts.problem.pairs_of(Forced)
    for i in np.unique(kept.agents).tolist():
        yield say(
            "keeps",
            name=facts.person(i),
            things=_one_of_each(facts, kept.items[kept.agents == i].tolist()),
        )
    is_plain = not has_money(facts) and facts.problem.copies().max(initial=1) == 1
    if is_plain and (parts := households.parts_of_the_whole(facts)):
        yield say("parts-of-the-estate", parts=parts)


@section(Part.CONCERNS)
def _concerns(facts: Facts) -> Blocks:
    summary, (agents, items) = facts.summary, facts.summary.pairs
    supply = facts.problem.supply()
    spare = supply - summary.holdings.copies_placed()
    left = np.flatnonzero(spare > 0).tolist()
    counts = (say("pieces-left", count=spare[j], total=supply[j]) for j in left)
    yield from facts.concern(
        "things-left-over", "item", left, counts if Units in facts.problem.limits else ()
    )
    unwanted = np.setdiff1d(items, items[summary.is_willing])
    yield from facts.concern("things-unasked-for", "item", unwanted.tolist())
    if not has_money(facts):
        unserved = np.setdiff1d(facts.people, agents[summary.is_willing])
        yield from facts.concern("agents-unserved", "agent", unserved.tolist())


@section(Part.VERDICTS)
def _verdicts(facts: Facts) -> Blocks:
    summary = facts.summary
    if not has_money(facts):
        yield from households.on_things(facts)
        return
    if Shares not in facts.problem.limits:  # with those, the money is for the shares, not for envy
        yield from households.on_paid_envy(facts, say("no-paid-envy"))
    if facts.problem.has_fair_shares():
        within = (
            facts.money(summary.coin) if 0 < max(summary.lacks_of_share) < summary.coin else None
        )
        short = list(map(facts.person, summary.short_of_share))
        fault = say("fails-for", names=short) if short else None
        yield Verdict.unless(fault, "prop", say("has-share-with-money", coin=within))
        yield Verdict.unless(resale(facts), "max_welfare", say("to-the-highest"))


@section(Part.SHEETS)
def _payments_sheet(facts: Facts) -> Blocks:
    def party(heir: int | None) -> str:
        return say("the-estate") if heir is None else facts.person(heir)

    if rows := [[party(x.payer), party(x.payee), float(x.amount)] for x in facts.summary.debts]:
        yield Table.of_rows(["payer", "payee", "amount"], rows, say("payments-sheet"))


ESTATE = Job(
    name="estate",
    purpose="divide the things of an estate among the heirs",
    example="things.csv --cash 20000 --report estate.html --letters letters",
    sheet="The sheet says what each thing is worth to each heir.",
    nouns=(Noun.regular("heir", "an"), Noun.regular("thing"), Noun.regular("piece")),
    flags=EstateFlags,
    expects=Expectation(lies_either_way=True, takes_units=True, takes_budgets=True),
    solve=_solve,
    sections=(
        *households.SECTIONS,
        *tables(households.amounts, MOST_LISTED),
        *(_headline, _overview, budgets.on_budgets, debts, _concerns, _verdicts, _payments_sheet),
    ),
    letter=estate_letters.LETTER,
    entries=households.ENTRIES + budgets.ENTRIES + estate_letters.ENTRIES + _ENTRIES,
    disclosures=(households.disclosures, estate_letters.disclosures),
)
