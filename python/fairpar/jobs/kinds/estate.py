"""The things of an estate, with or without cash."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.checks.resale import gain_by_resale
from fairpar.documents.document import (
    MOST_LISTED,
    Blocks,
    Heading,
    Part,
    Points,
    Sums,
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
from fairpar.jobs import budgets, households
from fairpar.jobs.facts import Facts, remembered
from fairpar.jobs.flags import FillingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import debts, on_ties, tables
from fairpar.jobs.solving import Request, assigned, note_dislikes, settled
from fairpar.messages.message import Message, say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun, listing
from fairpar.methods.search import fairest, max_nash
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.instance import problem_of
from fairpar.model.labels import label_in_words
from fairpar.model.limits import Conflicts, Forced, Shares, Units
from fairpar.model.scale import Amount
from fairpar.money.settle import Terms

_MOST_IN_A_LINE = 4  # things; more are a list
_EQUAL_OFFERS = "tied-and-full", "tied-and-drawn", "tied-and-evened", "tied"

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

you-get = You get {IF($names, LIST($names), none-of-the-things)}.
none-of-the-things = none of the {$items}
you-get-these = You get these {COUNT($count, $item)}:
you-pay = You pay {$amount} {IF($name, "to ", "into the estate")}{$name}.
you-receive = You get {$amount} from {IF($name, $name, "the estate's cash")}.
fair-to-you = Is it fair to you?
your-part = You valued all {your-things} at {$total}. Your share of {$share} would be {$due}, and
    your {$items} are worth {$has} to you.
your-things = the {$items}{IF($is_barred, " that you may have")}
working = How your money was worked out
rule-of-surplus = {to-the-highest}. Once all have their share by their own values, any surplus is
    split {IF($has_shares, "in proportion to the shares", so-that-nobody-swaps)}.
so-that-nobody-swaps = so that nobody would rather swap, and the worst off has as much as can be
sum-of-things = All {your-things}, by your values{kept-at}
sum-of-cash = The cash
sum-due = Your share of {$share} of that
sum-of-own = Less the {$items} that you get, by your values
sum-of-surplus = {IF($is_gain, "Your part of the surplus", "Less what evens out the payments")}
sum-beyond-share = What you have beyond your share
sum-of-shortfall = Less what you are short of your share
sum-paid = So you {IF($is_gain, "get", "pay")}
things-missed = The {$items} that you do not get
in-brackets = What you said of each is in brackets.
kept-by-another = As was settled beforehand, another {$agent} keeps {$things}.
ruled-out = As was settled beforehand, you may not have {$things}.
nobody-gets = Nobody gets {$things}.
outbid = Another {$agent} offered more for {$things}.
as-much = Another {$agent} offered as much
tied-and-full = {as-much}, and you have all the {$items} that you may take. They get {$things}.
tied-and-drawn = {as-much}, and won the lot, for {$things}.
tied-and-evened = {as-much}, and would otherwise have fewer {$items} than you. They get {$things}.
tied = {as-much} for {$things}.
valued-higher = Another {$agent} put a higher value on {$things}.
for-budgets = With the payments kept to what people can pay, another {$agent} gets {$things}.
for-balance = To balance the shares, another {$agent} gets {$things}.
another-gets = Another {$agent} gets {$things}.

keeps-disclose = the letters count what is kept at its keeper's value, so the other {$agents} can
    work out what {LIST($names)} said that it is worth
ties-disclose = the letters say that equal offers were made for {$things}, so {$an_agent} who lost
    knows what the other offered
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


def _has_money(facts: Facts) -> bool:
    return facts.summary.kind == "money"


@remembered
def _resale(facts: Facts) -> str | None:
    return gain_by_resale(facts.summary.division, facts.amount)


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
    is_plain = not _has_money(facts) and facts.problem.copies().max(initial=1) == 1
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
    if not _has_money(facts):
        unserved = np.setdiff1d(facts.people, agents[summary.is_willing])
        yield from facts.concern("agents-unserved", "agent", unserved.tolist())


@section(Part.VERDICTS)
def _verdicts(facts: Facts) -> Blocks:
    summary = facts.summary
    if not _has_money(facts):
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
        yield Verdict.unless(_resale(facts), "max_welfare", say("to-the-highest"))


@section(Part.SHEETS)
def _payments_sheet(facts: Facts) -> Blocks:
    def party(heir: int | None) -> str:
        return say("the-estate") if heir is None else facts.person(heir)

    if rows := [[party(x.payer), party(x.payee), float(x.amount)] for x in facts.summary.debts]:
        yield Table.of_rows(["payer", "payee", "amount"], rows, say("payments-sheet"))


def _own_things(facts: Facts, heir: int) -> Blocks:
    own, payments = facts.with_wishes(heir), []
    for payer, payee, amount in facts.summary.debts:
        if heir in (payer, payee):
            code, other = ("you-pay", payee) if payer == heir else ("you-receive", payer)
            payments.append(
                say(
                    code,
                    amount=facts.money(amount),
                    name="" if other is None else facts.person(other),
                )
            )
    if len(own) > _MOST_IN_A_LINE:
        return *payments, say("you-get-these", count=len(own)), Points(own)
    return say("you-get", names=own), *payments


def _working(facts: Facts, heir: int) -> Blocks:
    """From the heir's own values to their payment, in lines that add up as shown."""
    findings, unit = facts.summary.findings, facts.summary.division.scale.unit
    everything, cash = findings.worth_of_all_items(heir) * unit, sum(facts.summary.payments)
    due = round(facts.problem.share_of(heir) * (everything + cash), 2)
    own, paid = int(findings.verdict.own[heir]) * unit, facts.summary.payments[heir]
    surplus = paid - (due - own)
    beyond = "sum-of-surplus"
    if budgets.have_a_say(facts):
        beyond = "sum-beyond-share" if surplus >= 0 else "sum-of-shortfall"
    sums = [
        (say("sum-of-things", is_barred=facts.barred(heir)), everything),
        *([(say("sum-of-cash"), cash)] if cash else []),
        (say("sum-due", share=households.own_share(facts, heir)), due),
        (say("sum-of-own"), -own),
        (say(beyond, is_gain=surplus >= 0), surplus),
        (say("sum-paid", is_gain=paid >= 0), abs(paid)),
    ]
    yield Heading(say("working"))
    if households.was_settled(facts) and not (_resale(facts) or budgets.have_a_say(facts)):
        yield say("rule-of-surplus")
    yield from budgets.in_a_sentence(facts)
    yield Sums([(label, facts.money(amount)) for label, amount in sums])


def _fairness(facts: Facts, heir: int) -> Blocks:
    findings = facts.summary.findings
    if Units in facts.problem.limits and facts.has_amounts:
        yield say("values-are-for-a-piece")
    if _has_money(facts) and facts.problem.has_fair_shares():
        yield from _working(facts, heir)
        return
    yield Heading(say("fair-to-you"))
    if not _has_money(facts) and facts.has_amounts and facts.report.prop is not None:
        has, due = map(facts.amount, findings.fair_share(heir))
        total, share = (
            facts.amount(findings.worth_of_all_items(heir)),
            households.own_share(facts, heir),
        )
        yield say(
            "your-part", is_barred=facts.barred(heir), total=total, share=share, due=due, has=has
        )
    yield from (households.on_swapping(facts, heir), *budgets.in_a_sentence(facts))
    yield from () if _has_money(facts) else on_ties(facts)


def _on_equal_offers(facts: Facts, heir: int, holder: int) -> str:
    """The code for what decided between the two."""
    sizes = facts.summary.holdings.sizes
    if sizes[heir] >= facts.problem.capacity()[heir]:
        return "tied-and-full"
    if facts.problem.has_quotas() or budgets.have_a_say(facts):  # which may have had a say
        return "tied"
    is_plain = not facts.problem.limits_beyond((Conflicts, Shares, Units))
    if is_plain and households.was_settled(facts) and on_ties(facts):
        return "tied-and-drawn"
    return (
        "tied-and-evened"
        if facts.summary.evened_out[0] and sizes[heir] >= sizes[holder]
        else "tied"
    )


def _is_needed(facts: Facts, heir: int, holder: int, item: int) -> bool:
    """Whether its holder would envy the heir, if the heir had it instead."""
    row, share = facts.row(holder), facts.problem.share_of
    own, theirs = (
        int(row[facts.bundle(x)] @ facts.summary.holdings.pieces_in(x)) for x in (holder, heir)
    )
    return (own - int(row[item])) / share(holder) < (theirs + int(row[item])) / share(heir)


def _fate(facts: Facts, heir: int, item: int) -> str:
    """The code for what became of a thing that the heir wanted, and did not get."""
    (agents, items), own = facts.summary.pairs, facts.problem.value(heir, item)
    holders, offers = agents[items == item], facts.summary.units[items == item]
    keepers = np.count_nonzero(facts.problem.pairs_of(Forced).items == item)
    if keepers >= (max(1, facts.problem.supply()[item]) if facts.has_pieces(item) else 1):
        return "kept-by-another"
    if item in facts.barred(heir):
        return "ruled-out"
    if not len(offers):
        return "nobody-gets"
    if _has_money(facts) and offers.min() > own:
        return "outbid"
    if _has_money(facts) and offers.min() == own:
        return _on_equal_offers(facts, heir, int(holders[offers.argmin()]))
    if _has_money(facts) and budgets.have_a_say(facts):
        return "for-budgets"
    if facts.has_amounts and offers.min() > own:
        return "valued-higher"
    is_needed = not _has_money(facts) and all(
        _is_needed(facts, heir, k, item) for k in holders.tolist()
    )
    return "for-balance" if is_needed else "another-gets"


def _wanted(facts: Facts, heir: int) -> dict[int, int]:
    """The units of each thing that the heir valued and does not get, from the highest. One that
    the heir may not have keeps its value."""
    row = facts.problem.values.core.gather(
        heir, np.arange(facts.problem.items.count, dtype=np.int32)
    )
    wanted = np.setdiff1d(
        np.flatnonzero((row > 0) & (facts.problem.supply() > 0)), facts.bundle(heir)
    )
    return {j: int(row[j]) for j in wanted[np.argsort(-row[wanted], kind="stable")].tolist()}


def _missed(facts: Facts, heir: int) -> Blocks:
    """A sentence for each reason."""
    by_fate: dict[str, list[str]] = {}
    for j, units in _wanted(facts, heir).items():
        said = label_in_words(facts.problem.label(heir, j) or "") or facts.amount(units)
        by_fate.setdefault(_fate(facts, heir, j), []).append(f"{facts.thing(j)} ({said})")
    if by_fate:
        yield from (Heading(say("things-missed")), say("in-brackets"))
        yield from (say(fate, things=listing(x, MOST_LISTED)) for fate, x in by_fate.items())


def _disclosures(facts: Facts) -> Iterator[Message]:
    problem = facts.problem
    shows_sums = problem.has_fair_shares() if _has_money(facts) else facts.report.prop is not None
    if Forced in problem.limits and shows_sums and facts.has_amounts:
        keepers = np.unique(problem.pairs_of(Forced).agents).tolist()
        yield say("keeps-disclose", names=list(map(facts.person, keepers)))
    tied = {
        j for i in facts.people for j in _wanted(facts, i) if _fate(facts, i, j) in _EQUAL_OFFERS
    }
    if tied:
        yield say("ties-disclose", things=facts.things(sorted(tied)))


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
    letter=(_own_things, _fairness, _missed),
    entries=households.ENTRIES + budgets.ENTRIES + _ENTRIES,
    disclosures=(households.disclosures, _disclosures),
)
