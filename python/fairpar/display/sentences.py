"""A summary in words, for the terminal and the reports alike."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.display.chances import about_the_draw
from fairpar.display.summary import Summary
from fairpar.display.tiers import envy_by_tier
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.limits import Copies, Forced, Shares
from fairpar.model.names import Name, counted, listing
from fairpar.model.problem import Problem
from fairpar.model.scale import show_money

_MOST_COUNTS = 8
_FIRST_NAMES = 5


class Concern(NamedTuple):
    """Agents or items that need attention. ``details`` has a few words for each, or is empty."""

    heading: str
    kind: str
    names: list[Name]
    details: list[str]

    def entries(self) -> list[str]:
        if not self.details:
            return [str(name) for name in self.names]
        return [f"{name} ({x})" for name, x in zip(self.names, self.details, strict=True)]


def headline(summary: Summary) -> str:
    method = summary.report.allocation.method
    placed = counted(summary.holdings.n_placed, "assignment")
    by = f" by {method}" if method else ""
    return f"{summary.problem.summary()}: {placed}{by}."


def sides(problem: Problem) -> list[str]:
    """The first few of each, so that a file read the wrong way round is seen at once."""
    lines = []
    for title, names in ("Agents", problem.agents), ("Items", problem.items):
        first = [names[k] for k in range(min(names.count, _FIRST_NAMES + 1))]
        if names.count > len(first):
            first[-1] = f"{names.count - _FIRST_NAMES:,} more"
        lines.append(f"{title}: {listing(first, len(first)) or 'none'}.")
    return lines


def lack_of_room(summary: Summary) -> list[str]:
    """It explains all the items that are short, and so it comes before everything else."""
    if summary.room >= summary.copies:
        return []
    noun = "copies" if Copies in summary.problem.limits else "items"
    is_full = summary.holdings.n_placed == summary.room and not summary.report.short
    return [
        f"The agents have room for only {summary.room:,} of the {summary.copies:,} {noun}"
        + (", and every agent has a full load." if is_full else ".")
    ]


def loads_in_words(summary: Summary) -> str:
    loads = summary.loads
    if len(loads) == 1:
        return f"Every agent has {counted(min(loads), 'item')}."
    if len(loads) > _MOST_COUNTS:
        mean = summary.holdings.sizes.mean()
        return f"Loads run from {min(loads):,} to {max(loads):,} items, and average {mean:,.1f}."
    (first, most), *rest = sorted(loads.items(), reverse=True)
    parts = [f"{counted(most, 'agent has', 'agents have')} {counted(first, 'item')}"]
    parts += [f"{counted(count, 'has', 'have')} {load or 'none'}" for load, count in rest]
    return f"{listing(parts, len(parts))}."


def _choice(label: str) -> str:
    return f"their {label}" if label[0].isdigit() else "an item that they had not ranked"


def _counts(summary: Summary) -> str:
    counts = list(summary.counts.items())
    if summary.counted_by == "rank":
        parts = [f"{count:,} got {_choice(label)}" for label, count in counts]
    else:
        worth = "worth " if summary.counted_by == "value" else ""
        parts = [f"{count:,} {worth}{label}" for label, count in counts]
    if len(parts) > _MOST_COUNTS + 1:
        parts[_MOST_COUNTS:] = [f"{sum(count for _, count in counts[_MOST_COUNTS:]):,} a lower one"]
    opening = "" if summary.counted_by == "rank" else f"Assignments by {summary.counted_by}: "
    return f"{opening}{listing(parts, len(parts))}."


def _total(summary: Summary) -> list[str]:
    """Where the values stand for ranks, it names no amounts."""
    own, show_units = summary.findings.verdict.own, summary.division.show
    total, is_ranked = show_units(summary.findings.total_utility), summary.problem.is_ranked()
    if summary.best_total is None:
        if is_ranked:
            return []
        spread = f"from {show_units(own.min())} to {show_units(own.max())}"
        return [f"By their own values, the agents get {spread}, and {total} in all."]
    subject = "The total" if is_ranked else f"The total, {total},"
    share = summary.share_of_best
    if share == 1:
        return [f"{subject} is the best possible."]
    best = "" if is_ranked else f", {show_units(summary.best_total)}"
    how_near = "falls short" if share is None else f"is {math.floor(share * 10_000) / 100:g}%"
    return [f"{subject} {how_near} of the best possible{best}."]


def _shares(summary: Summary) -> Iterator[str]:
    """With money, unequal shares are judged by what each has, and not by envy."""
    spoken, terms = summary.problem.agents.spoken, "by their own values"
    if Forced in summary.problem.limits:
        terms += ", with each forced item at its holder's value"
    if short := list(map(spoken, summary.short_of_share)):
        yield f"Counting the money, these have less than their share: {listing(short)}."
    elif max(summary.lacks_of_share) > 0:
        within = f"to within {show_money(float(summary.coin))}"
        yield f"Counting the money, everyone has their share {within}, {terms}."
    else:
        yield f"Counting the money, everyone has at least their share, {terms}."


def with_forced_pairs(findings: Findings) -> list[str]:
    """What the verdicts on envy leave out, and what holds if it counts."""
    if (counting := findings.counting_forced) is None:
        return []
    envy = PROPERTY_TABLE["ef"].witness(counting)
    if envy is None:
        outcome = "nobody envies anyone"
    elif counting.payments:
        outcome = str(envy)
    elif beyond_one := PROPERTY_TABLE["ef1"].witness(counting):
        outcome = str(beyond_one)
    else:
        outcome = f"{envy}, and any envy comes down to one item"
    return [f"Forced pairs are not counted as ground for envy. If they are, {outcome}."]


def changes_in_brief(summary: Summary) -> list[str]:
    if "added" not in summary.report.allocation.stats:
        return []
    added, dropped, gone = (len(summary.changed(x)) for x in ("added", "dropped", "gone"))
    if not (added or dropped or gone):
        return ["Nothing has changed since the earlier assignment."]
    parts = [
        counted(summary.holdings.n_placed - added, "pair stays", "pairs stay"),
        counted(added, "is new", "are new"),
        counted(dropped, "is dropped", "are dropped") if dropped else "none is dropped",
    ]
    left = f" Another {gone:,} went with agents or items that are gone." if gone else ""
    return [f"Since the earlier assignment, {listing(parts)}.{left}"]


def overview(summary: Summary) -> list[str]:
    """How the result looks as a whole."""
    lines = [loads_in_words(summary)] if summary.kind == "assignment" else []
    if summary.counts:
        lines.append(_counts(summary))
    if summary.kind != "money":
        lines += [*_total(summary), *changes_in_brief(summary), *envy_by_tier(summary)]
        return [*lines, *with_forced_pairs(summary.findings)]
    if outside := sum(summary.payments):
        amount = show_money(float(abs(outside)))
        lines.append(f"The agents {'get' if outside > 0 else 'pay'} {amount} in all.")
    if Shares in summary.problem.limits and summary.problem.has_fair_shares():
        lines += _shares(summary)
    return [*lines, *with_forced_pairs(summary.findings)]


def _short_items(summary: Summary) -> Concern:
    """Those with the fewest holders first."""
    problem = summary.problem
    if Copies not in problem.limits:
        return Concern("Items that nobody got", "item", list(summary.report.leftover), [])
    holders, copies = summary.holdings.copies_placed(), problem.copies()
    is_short = holders < copies
    is_short[list(map(problem.items.index, summary.items_that_do_not_run))] = False
    short = sorted(np.flatnonzero(is_short).tolist(), key=holders.__getitem__)
    details = [f"has {holders[j]:,} of {copies[j]:,}" for j in short]
    return Concern("Items short of holders", "item", problem.items.take(short), details)


def _idle_agents(summary: Summary) -> Concern:
    """Without those that are already named for getting nothing that they asked for."""
    named = set(summary.agents_with_nothing_asked_for)
    idle = [agent for agent in summary.agents_with_no_items if agent not in named]
    return Concern(f"{'Other agents' if named else 'Agents'} with no items", "agent", idle, [])


def _agents_with_room(summary: Summary) -> Concern:
    lacking = summary.report.short
    details = [f"by {count}" for count in lacking.values()]
    return Concern("Agents below their capacity", "agent", list(lacking), details)


def concerns(summary: Summary) -> list[Concern]:
    """Only those that apply to someone or something."""
    closed = Concern("Items that do not run", "item", summary.items_that_do_not_run, [])
    found = [closed, _short_items(summary)]
    if summary.kind != "money":
        unwanted, unserved = (
            summary.items_without_willing_holder,
            summary.agents_with_nothing_asked_for,
        )
        found.append(Concern("Items with no willing holder", "item", unwanted, []))
        found.append(Concern("Agents with nothing that they asked for", "agent", unserved, []))
    if summary.kind == "assignment":
        found.append(_idle_agents(summary))
        if summary.room < summary.copies:  # all could have been full
            found.append(_agents_with_room(summary))
    return [concern for concern in found if concern.names]


def in_a_line(concern: Concern, most: int | None) -> str:
    count = len(concern.names)
    return f"{concern.heading} ({count:,}): {listing(concern.entries(), most or count)}."


def on_ties(summary: Summary) -> Iterator[str]:
    """What decided between agents who are alike: a draw, lots, or the order of the rows."""
    allocation, spoken = summary.report.allocation, summary.problem.agents.spoken
    stats, method = allocation.stats, METHOD_TABLE.get(allocation.method or "")
    if isinstance(stats.get("order"), list) and "seed" in stats:
        yield f"The order was drawn with seed {stats['seed']}: {listing(stats['order'], 20)}."
    elif "lottery" in stats:
        yield from about_the_draw(stats, Forced in summary.problem.limits)
    elif "seed" in stats:
        yield f"Ties were broken by lot, with seed {stats['seed']}."
        if any(summary.evened_out):
            yield "Even loads, and even numbers of holders, came before the lot."
    elif not method or not method.breaks_ties_by_lot or summary.kind == "money" or "tiers" in stats:
        return
    elif alike := summary.alike_but_apart:
        better, worse = map(spoken, alike)
        yield (
            f"Ties were decided by the order of the rows: {better} and {worse} gave the same"
            f" answers, and {better} fared better. To break ties by lot, use --seed N (seed=)."
        )


def remarks(summary: Summary) -> Iterator[str]:
    """On how the result came about."""
    inst, stats = summary.report.instance, summary.report.allocation.stats
    if not inst.is_exact:
        yield f"Values were rounded to multiples of {inst.unit:.3g}."
    yield from on_ties(summary)
    if summary.report.allocation.method == "picking":
        yield (
            "With picking, picks may be skipped or exchanged, so an early turn promises nothing."
            " For picks that stand, use round_robin."
        )
    if "note" in stats:
        yield f"Note: {stats['note']}."
