"""The letter to an heir: what they get, how their money was worked out, and who got the rest."""

from collections.abc import Iterator

import numpy as np

from fairpar.checks.resale import gain_by_resale
from fairpar.documents.document import (
    MOST_LISTED,
    Blocks,
    Heading,
    Points,
    Sums,
)
from fairpar.jobs import budgets, households
from fairpar.jobs.facts import Facts, remembered
from fairpar.jobs.sections import on_ties
from fairpar.messages.message import Message, say
from fairpar.messages.phrases import listing
from fairpar.model.labels import label_in_words
from fairpar.model.limits import Conflicts, Forced, Shares, Units

_MOST_IN_A_LINE = 4  # things; more are a list
_EQUAL_OFFERS = "tied-and-full", "tied-and-drawn", "tied-and-evened", "tied"

ENTRIES = """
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
"""


def has_money(facts: Facts) -> bool:
    return facts.summary.kind == "money"


@remembered
def resale(facts: Facts) -> str | None:
    return gain_by_resale(facts.summary.division, facts.amount)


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
    if households.was_settled(facts) and not (resale(facts) or budgets.have_a_say(facts)):
        yield say("rule-of-surplus")
    yield from budgets.in_a_sentence(facts)
    yield Sums([(label, facts.money(amount)) for label, amount in sums])


def _fairness(facts: Facts, heir: int) -> Blocks:
    findings = facts.summary.findings
    if Units in facts.problem.limits and facts.has_amounts:
        yield say("values-are-for-a-piece")
    if has_money(facts) and facts.problem.has_fair_shares():
        yield from _working(facts, heir)
        return
    yield Heading(say("fair-to-you"))
    if not has_money(facts) and facts.has_amounts and facts.report.prop is not None:
        has, due = map(facts.amount, findings.fair_share(heir))
        total, share = (
            facts.amount(findings.worth_of_all_items(heir)),
            households.own_share(facts, heir),
        )
        yield say(
            "your-part", is_barred=facts.barred(heir), total=total, share=share, due=due, has=has
        )
    yield from (households.on_swapping(facts, heir), *budgets.in_a_sentence(facts))
    yield from () if has_money(facts) else on_ties(facts)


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
    if has_money(facts) and offers.min() > own:
        return "outbid"
    if has_money(facts) and offers.min() == own:
        return _on_equal_offers(facts, heir, int(holders[offers.argmin()]))
    if has_money(facts) and budgets.have_a_say(facts):
        return "for-budgets"
    if facts.has_amounts and offers.min() > own:
        return "valued-higher"
    is_needed = not has_money(facts) and all(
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


def disclosures(facts: Facts) -> Iterator[Message]:
    problem = facts.problem
    shows_sums = problem.has_fair_shares() if has_money(facts) else facts.report.prop is not None
    if Forced in problem.limits and shows_sums and facts.has_amounts:
        keepers = np.unique(problem.pairs_of(Forced).agents).tolist()
        yield say("keeps-disclose", names=list(map(facts.person, keepers)))
    tied = {
        j for i in facts.people for j in _wanted(facts, i) if _fate(facts, i, j) in _EQUAL_OFFERS
    }
    if tied:
        yield say("ties-disclose", things=facts.things(sorted(tied)))


LETTER = (_own_things, _fairness, _missed)
