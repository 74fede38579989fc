"""The sentences on a result as a whole."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.documents.chances import about_the_draw
from fairpar.documents.document import Concern, Part, section
from fairpar.documents.summary import Summary
from fairpar.messages.message import say
from fairpar.messages.style import localised
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.limits import Copies, Shares, Units
from fairpar.model.problem import Problem
from fairpar.model.scale import show_money

_MOST_COUNTS = 8  # that one sentence gives
_FIRST_NAMES = 5


@section(Part.HEADLINE)
def headline(summary: Summary) -> Iterator[str]:
    method, placed = summary.report.allocation.method, summary.holdings.n_placed
    yield say("general-headline", problem=summary.problem.summary(), count=placed, method=method)


def sides(problem: Problem) -> Iterator[str]:
    """The first few of each, so that a file read the wrong way round is seen at once."""
    for code, names in ("first-agents", problem.agents), ("first-items", problem.items):
        first = [names[k] for k in range(min(names.count, _FIRST_NAMES + 1))]
        if names.count > len(first):
            first[-1] = say("so-many-more", count=names.count - _FIRST_NAMES)
        yield say(code, names=first)


@section(Part.CAVEATS)
def lack_of_room(summary: Summary) -> Iterator[str]:
    """It explains all the items that are short."""
    if summary.lacks_room:
        is_full = summary.holdings.n_placed == summary.room and not summary.report.short
        yield say("lack-of-room", room=summary.room, count=summary.copies, is_full=is_full)


def loads(summary: Summary) -> str:
    found = summary.loads
    if len(found) == 1:
        return say("even-loads", load=min(found))
    if len(found) > _MOST_COUNTS:
        mean = localised(f"{summary.holdings.sizes.mean():,.1f}")
        return say("range-of-loads", least=min(found), most=max(found), mean=mean)
    (first, most), *rest = sorted(found.items(), reverse=True)
    parts = [say("first-load", count=most, load=first)]
    parts += [say("further-load", count=count, load=load) for load, count in rest]
    return say("list-of-counts", parts=parts)


def _count(counted_by: str | None, label: str, count: int) -> str:
    if counted_by == "rank":
        return say("count-by-rank", count=count, label=label, is_ranked=label[0].isdigit())
    return say(
        "count-by-value" if counted_by == "value" else "count-by-bid", count=count, label=label
    )


@section(Part.OVERVIEW)
def loads_and_counts(summary: Summary) -> Iterator[str]:
    if summary.kind == "assignment":
        yield loads(summary)
    if counts := list(summary.counts.items()):
        parts = [_count(summary.counted_by, *entry) for entry in counts]
        if len(parts) > _MOST_COUNTS + 1:
            rest = sum(count for _, count in counts[_MOST_COUNTS:])
            parts[_MOST_COUNTS:] = [say("count-of-the-rest", count=rest)]
        by = summary.counted_by
        yield (
            say("list-of-counts", parts=parts)
            if by == "rank"
            else say("counts-by", by=by, parts=parts)
        )


def percent_of_best(share: Fraction) -> str:
    """Rounded down, so that it claims no more than is so."""
    return localised(f"{math.floor(share * 10_000) / 100:g}%")


@section(Part.OVERVIEW)
def total(summary: Summary) -> Iterator[str]:
    """Where the values stand for ranks, it names no amounts."""
    if summary.kind == "money":
        return
    own, show = summary.findings.verdict.own, summary.division.show
    amount, share = show(summary.findings.total_utility), summary.share_of_best
    if share == 1:
        yield say("total-is-best", total=amount)
    elif summary.best_total is not None:
        percent = None if share is None else percent_of_best(share)
        yield say("total-near-best", total=amount, percent=percent, best=show(summary.best_total))
    elif not summary.problem.is_ranked():
        yield say("spread-and-total", least=show(own.min()), most=show(own.max()), total=amount)


@section(Part.OVERVIEW)
def value_of_a_piece(summary: Summary) -> Iterator[str]:
    if Units in summary.problem.limits:
        yield say("values-are-for-a-piece")


@section(Part.OVERVIEW)
def money(summary: Summary) -> Iterator[str]:
    """With money, unequal shares are judged by what each has, and not by envy."""
    problem = summary.problem
    if outside := sum(summary.payments):
        yield say("outside-money", is_got=outside > 0, amount=show_money(float(abs(outside))))
    if summary.kind != "money" or Shares not in problem.limits or not problem.has_fair_shares():
        return
    if short := list(map(problem.agents.spoken, summary.short_of_share)):
        yield say("short-of-share", names=short)
    elif max(summary.lacks_of_share) > 0:
        yield say("shares-within-a-coin", coin=show_money(float(summary.coin)))
    else:
        yield say("shares-are-met")


@section(Part.OVERVIEW)
def with_forced_pairs(summary: Summary) -> Iterator[str]:
    """What the verdicts on envy leave out, and what holds if it counts."""
    if (counting := summary.findings.counting_forced) is None:
        return
    envy = PROPERTY_TABLE["ef"].witness(counting)
    if envy is None:
        yield say("no-envy-counting-forced")
    elif worst := envy if counting.payments else PROPERTY_TABLE["ef1"].witness(counting):
        yield say("envy-counting-forced", envy=worst)
    else:
        yield say("ef1-counting-forced", envy=envy)


def debts(
    summary: Summary,
    person: Callable[[int], str] | None = None,
    money: Callable[[Fraction], str] = lambda amount: show_money(float(amount)),
) -> Iterator[str]:
    if summary.kind != "money":
        return
    name = person or summary.problem.agents.spoken
    for payer, payee, amount in summary.debts:
        if payer is not None and payee is not None:
            yield say("pays-another", payer=name(payer), payee=name(payee), amount=money(amount))
        elif payer is not None:
            yield say(
                "pays-in",
                payer=name(payer),
                amount=money(amount),
                is_rent=set(summary.loads) == {1},
            )
        elif payee is not None:
            is_cash = "cash" in summary.report.allocation.stats
            yield say("is-paid-out", payee=name(payee), amount=money(amount), is_cash=is_cash)
    if not summary.debts:
        yield say("no-debts")


def _short_items(summary: Summary) -> Concern:
    """Those with the fewest holders first."""
    problem = summary.problem
    if Copies not in problem.limits and Units not in problem.limits:
        return Concern(say("items-left-over"), "item", list(summary.report.leftover))
    holders, copies = summary.holdings.copies_placed(), problem.supply()
    is_short = holders < copies
    is_short[list(map(problem.items.index, summary.items_that_do_not_run))] = False
    short = sorted(np.flatnonzero(is_short).tolist(), key=holders.__getitem__)
    details = [say("has-of", count=holders[j], needed=copies[j]) for j in short]
    if Units in problem.limits:
        details = [say("pieces-left", count=copies[j] - holders[j], total=copies[j]) for j in short]
        return Concern(say("items-left-over"), "item", problem.items.take(short), details)
    return Concern(say("items-short-of-holders"), "item", problem.items.take(short), details)


def _possible_concerns(summary: Summary) -> Iterator[Concern]:
    yield Concern(say("items-closed"), "item", summary.items_that_do_not_run)
    yield _short_items(summary)
    if summary.kind == "money":
        return
    unserved = summary.agents_with_nothing_asked_for
    yield Concern(say("items-unwanted"), "item", summary.items_without_willing_holder)
    yield Concern(say("agents-unserved"), "agent", unserved)
    if summary.kind == "assignment":
        named = set(unserved)
        idle = [agent for agent in summary.agents_with_no_items if agent not in named]
        yield Concern(say("agents-idle", are_others=bool(named)), "agent", idle)
        if summary.lacks_room:  # all could have been full
            lacking = summary.report.short
            details = [say("short-by", count=count) for count in lacking.values()]
            yield Concern(say("agents-with-room"), "agent", list(lacking), details)


@section(Part.CONCERNS)
def concerns(summary: Summary) -> Iterator[Concern]:
    for concern in _possible_concerns(summary):
        if concern.names:
            yield concern._replace(is_expected=summary.lacks_room)


@section(Part.BASIS)
def rounding(summary: Summary) -> Iterator[str]:
    if not (inst := summary.report.instance).is_exact:
        yield say("values-were-rounded", unit=f"{inst.unit:.3g}")


@section(Part.TIES)
def ties(summary: Summary) -> Iterator[str]:
    """What decided between agents who are alike: a draw, lots, or the order of the rows."""
    allocation = summary.report.allocation
    stats, method = allocation.stats, METHOD_TABLE.get(allocation.method or "")
    if isinstance(stats.get("order"), list) and "seed" in stats:
        yield say("order-was-drawn", seed=str(stats["seed"]), names=stats["order"])
    elif "lottery" in stats:
        yield from about_the_draw(stats)
    elif "seed" in stats:
        yield say("ties-by-lot", seed=str(stats["seed"]))
        if any(summary.evened_out):
            yield say("evened-before-the-lot")
    elif not method or not method.breaks_ties_by_lot or summary.kind == "money" or "tiers" in stats:
        return
    elif alike := summary.alike_but_apart:
        better, worse = map(summary.problem.agents.spoken, alike)
        yield say("ties-by-order", better=better, worse=worse)


@section(Part.REMARKS)
def remarks(summary: Summary) -> Iterator[str]:
    allocation = summary.report.allocation
    if allocation.method == "picking":
        yield say("picks-may-not-stand")
    if "note" in allocation.stats:
        yield say("method-note", note=str(allocation.stats["note"]))
