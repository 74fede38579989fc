"""What an estate, a rent and chores have in common: they are divisions among a few people."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from fairpar.documents.document import Aside, Blocks, Part, Picture, Verdict, section
from fairpar.documents.overview import value_of_a_piece
from fairpar.documents.pictures import MOST_COMPARED, own_views
from fairpar.jobs.facts import Facts
from fairpar.jobs.sections import USUAL, Columns, on_envy, on_limits
from fairpar.messages.message import Message, say
from fairpar.messages.style import localised
from fairpar.model.limits import Forced, Rules, Shares, Units
from fairpar.model.scale import show_share

ENTRIES = """
terms = {with-added-scores}{IF($has_conflicts, ", counting only what each may have")}
envy-fault = {$envious} would rather have those of {$envied}{by-amount}
by-amount = {IF($amount, ", by ")}{IF($amount, $amount)}
aim-of-even-loads = even numbers for each {$agent}
on-verdicts = Each verdict goes by people's own answers.
no-envy = No {$agent} would rather have another's {$items}
envy-ends = Any such wish {ends-with-one-fewer}
ends-with-one-fewer = would end {IF($has_chores, with-one-chore-fewer, without-one-thing)}
with-one-chore-fewer = with one {$item} fewer on one side
without-one-thing = if one of the other's {$items} were taken away
fails-for = that fails for {LIST($names)}
no-waste = No other division is better for one, and as good for the rest
there-is-waste = there is one
claim-within-a-coin = {$claim}, by over {$amount}
views-caption = {what-is-compared}{scaled}{apart-from-fixed}. The dark bar is their own.
scaled = {IF($has_shares, scaled-to-share)}
range-of-parts = from {$least} to {$most}
would-not-swap = By your own answers, you would not rather have anyone else's {$items}{own-terms}.
would-swap = By your own answers, you would rather have the {$items} of
    {FORM($count, one-other, several-others)}{own-terms}{by-up-to}.{IF($is_ef1, that-would-end)}
own-terms = {given-the-shares}{apart-from-fixed}{IF($is_barred, only-what-you-may)}
only-what-you-may = , counting only what you may have
one-other = another {$agent}
several-others = {$count} other {$agents}
by-up-to = {IF($amount, ", by up to ")}{IF($amount, $amount)}
that-would-end = {" "}That {ends-with-one-fewer}.
payments-disclose = from the payments in the letters, a reader can work out the value that
    {LIST($names)} put on what they get; see that all agree to that before you send them
"""


def was_settled(facts: Facts) -> bool:
    """Whether both the things and the money went by the rule of `settle`."""
    return "step" in facts.stats and facts.report.allocation.method in ("max_welfare", "settle")


def disclosures(facts: Facts) -> Iterator[Message]:
    """The surplus that the payments share out is a sum of everyone's values for their own."""
    holders = np.flatnonzero(facts.summary.holdings.sizes).tolist()
    if was_settled(facts) and len(facts.people) >= 2 and 0 < len(holders) <= 2:
        yield say("payments-disclose", names=list(map(facts.person, holders)))


def amounts(facts: Facts) -> Columns:
    columns, payments = Columns(), facts.summary.payments
    if (shares := facts.report.instance.shares) is not None:
        columns["share"] = shares.tolist()
    if facts.has_amounts:
        columns["value"] = (facts.sign * facts.report.utilities + 0).tolist()
    for key, sign in ("pays", -1), ("gets", 1):
        if any(sign * amount > 0 for amount in payments):
            columns[key] = [float(sign * x) if sign * x > 0 else None for x in payments]
    return columns


@section(Part.VERDICTS)
def on_breaches(facts: Facts) -> Blocks:
    """That the limits are kept goes without saying."""
    yield Aside(say("on-verdicts"))
    if facts.problem.limits.keys() - {Shares, Units} and not facts.report.feasible:
        yield on_limits(facts, say("property-feasible"))


@section(Part.OVERVIEW)
def _value_of_a_piece(facts: Facts) -> Blocks:
    return value_of_a_piece.write(facts.summary) if facts.has_amounts else ()


def on_things(facts: Facts) -> Iterator[Verdict]:
    """The verdicts on a division with no money. That on waste is left out unless it was settled."""
    report = facts.report
    yield from on_envy(facts, "ef", say("no-envy"))
    if not report.ef:
        yield from on_envy(facts, "ef1", say("envy-ends"))
    if facts.has_amounts and report.prop is not None:
        short = report.witness("prop")
        names = [facts.person(facts.problem.agents.index(short.agent))] if short else []
        yield Verdict.unless(
            say("fails-for", names=names) if short else None, "prop", say("has-share")
        )
    holds = report.po if "po" in facts.checked else ("fpo" in facts.checked and report.fpo) or None
    if holds is not None:
        yield Verdict.unless(None if holds else say("there-is-waste"), "po", say("no-waste"))


def on_paid_envy(facts: Facts, claim: str) -> Iterator[Verdict]:
    """Envy that rounding the payments explains is told as a bound."""
    summary = facts.summary
    envy = 0 if facts.report.ef else summary.findings.greatest_envy * summary.division.scale.unit
    if 0 < envy <= summary.coin and Forced not in facts.problem.limits:
        yield Verdict.unless(
            None, "ef", say("claim-within-a-coin", claim=claim, amount=facts.money(summary.coin))
        )
    else:
        yield from on_envy(facts, "ef", claim)


@section(Part.BASIS)
def note_on_payments(facts: Facts) -> Iterator[str]:
    if facts.summary.kind == "money" and facts.method_note:
        yield say("method-note", note=facts.method_note)


@section(Part.PICTURE)
def views_in_bars(facts: Facts) -> Iterator[Picture]:
    def show(units: Fraction) -> str:
        return facts.money(float(units * facts.summary.division.scale.unit))

    if len(facts.people) <= MOST_COMPARED and facts.has_amounts:
        yield Picture(
            say("views-caption"), own_views(facts.summary, facts.person, show, facts.sign)
        )


def parts_of_the_whole(facts: Facts) -> str | None:
    """Such as "from 30% to 36%": the part of their own total that each has."""
    verdicts, sign = facts.summary.findings.verdict, facts.sign
    own, total = sign * verdicts.own, sign * verdicts.total
    has_one_sign = all((sign * facts.row(i) >= 0).all() for i in facts.people)
    if not (facts.has_amounts and has_one_sign and total.all()):
        return None
    least, most = (localised(f"{100 * x:.0f}%") for x in (min(own / total), max(own / total)))
    return least if least == most else say("range-of-parts", least=least, most=most)


def own_share(facts: Facts, agent: int) -> str:
    share = facts.problem.share_of(agent)
    return show_share(share) if Shares in facts.problem.limits else str(share)


def on_swapping(facts: Facts, agent: int) -> str:
    """Whether this person would rather have another's things. It names nobody."""
    envy, is_barred = facts.summary.findings.envy_of(agent), bool(facts.barred(agent))
    is_barred |= bool((rules := facts.problem.limit(Rules)) and rules.own_quotas)
    if envy.max() <= 0:
        return say("would-not-swap", is_barred=is_barred)
    most = facts.amount(Fraction(envy.max())) if facts.has_amounts else None
    count, is_ef1 = np.count_nonzero(envy > 0), facts.report.ef1
    return say("would-swap", count=count, amount=most, is_barred=is_barred, is_ef1=is_ef1)


SECTIONS = (*USUAL, _value_of_a_piece, on_breaches, note_on_payments, views_in_bars)
