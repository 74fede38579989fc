"""What courses and projects have in common. A student's letter names no classmate."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import (
    Block,
    Blocks,
    Heading,
    Part,
    Picture,
    Points,
    Verdict,
    section,
)
from fairpar.documents.pictures import bar_chart
from fairpar.documents.tiers import tier_of_each
from fairpar.jobs import assignments, handouts, missed_places, supervisors
from fairpar.jobs.facts import Facts, remembered
from fairpar.jobs.sections import on_limits, on_ties
from fairpar.messages.message import Message, say
from fairpar.methods.balanced import METHOD
from fairpar.model.labels import NOT_CHOSEN, label_in_words, rank_label
from fairpar.model.limits import Forced, MinIfOpen, Together
from fairpar.model.scale import Array

MOST_COUNTS = 6  # choices that a sentence counts one by one
_MOST_BARS = 12
_MOST_EXPLAINED = 12  # missed places that a letter accounts for
_AIMS = {
    "assign": "aim-of-total",
    "max_welfare": "aim-of-total",
    "leximin": "aim-of-worst-off",
    METHOD: "aim-of-balance",
    "priority": "aim-of-priority",
    "reassign": "aim-of-no-change",
    "change_cost": "aim-of-few-changes",
    "reassign by priority": "aim-of-no-change-and-priority",
}

_ENTRIES = """
headline = {IF($is_all, "All", $count)}{IF($is_all, "", " of")} {COUNT($students, $agent)}
    {FORM($count, "has", "have")} {what-is-had}. {IF($free, places-free, no-place-free)}
places-free = {COUNT($free, $copy)} {FORM($free, "is", "are")} free.
no-place-free = No {$copy} is free.
closed = {COUNT($count, $item)} {FORM($count, "does", "do")} not run: {$things}.
lower-choice = a lower choice
given-unchosen = {$Agents} with {$an_item} that they did not choose
chose-nothing = {$Agents} who chose nothing{IF($has_all_items, "", " on offer")}, and were placed
rules-are-kept = No {$item} has too many {$agents}{none-too-small}{partners-together}, and every
    other limit is kept
none-too-small = {IF($has_minimums, ", none runs with too few")}
partners-together = {IF($has_teams, ", partners are together")}
suits-best = No other way within the limits suits the choices better in total{terms}
chart-of-choices = {$Copies} that are taken, by the {$agent}'s choice
wishes-caption = How well the wishes were met.
aim-of-total = Everyone's choices were weighed together, to give the class as a whole high choices.
    So {$a_copy} may go to someone who put it lower, if that spares another a worse result.
aim-of-worst-off = The first aim was to make the lowest choice that anyone gets as high as can be,
    and to leave as few as can be with it.
aim-of-priority = As many {$copies} were filled as could be. The choices of those with the highest
    priority came first, then those of the next, and so on.
aim-of-no-change = Earlier {$copies} were kept where they could be, and the rest went by everyone's
    choices.
aim-of-no-change-and-priority = Earlier {$copies} were kept where they could be. For the rest, the
    choices of those with the highest priority came first, then those of the next, and so on.
aim-of-few-changes = Earlier {$copies} were kept unless a change gained enough, and the rest went by
    everyone's choices.
aim-of-balance = Everyone's choices were weighed together. A low choice counts for more, the more
    low choices {$an_agent} has already, so that the good ones are spread. Those who made no choices
    got the {$copies} that were left.
scores-were-added = Further scores were added to the choices.

your-places = Your {$items} are:
your-place = Your {$item} is {$name}.
no-place = You have no {$item}.
why-not = Why not{IF($has_own, " one of these")}?
was-withdrawn = {$name} was withdrawn.
missed-place = {$name} ({$choice}) {$reason}.
further-missed = And {COUNT($count, $item)} that you put no higher than those.
how-decided = How the {$copies} were decided
no-answer = No choices of yours were on record{IF($has_all_items, "", for-those-on-offer)}.
for-those-on-offer = {" "}for the {$items} on offer
own-tier = You were in priority group {$tier} of {$count}.
firsts-disclose = the letters may show that every {$agent} put {$things} first
"""
ENTRIES = assignments.ENTRIES + missed_places.ENTRIES + supervisors.ENTRIES + _ENTRIES


def _choice(facts: Facts, student: int, row: Array, item: int) -> str:
    if not facts.has_amounts:
        number = facts.summary.for_no_label(int(row[item])) if row[item] > 0 else NOT_CHOSEN
        return facts.answers.label(student, item) or number
    is_chosen = row[item] > 0 or row[item] > row.min()
    return rank_label(1 + int((row > row[item]).sum())) if is_chosen else NOT_CHOSEN


def choice_of(facts: Facts, student: int, item: int) -> str:
    return label_in_words(_choice(facts, student, facts.row(student), item))


@remembered
def wishes(facts: Facts) -> list[str]:
    """Points are told as choices too, so that a page for the class shows nobody's numbers."""
    summary = facts.summary
    if facts.has_amounts:
        rows = zip(facts.people, map(facts.row, facts.people), strict=True)
        return [_choice(facts, i, row, item) for i, row in rows for item in facts.bundle(i)]
    is_named = (summary.label_codes >= 0) | (summary.answered_units > 0)  # a number among words
    return [x if k else NOT_CHOSEN for x, k in zip(summary.labels(), is_named, strict=True)]


def facts_of(report: Report) -> Facts:
    return Facts(report, counts_answers=True, wishes=wishes)


def are_choices(facts: Facts) -> bool:
    return facts.has_amounts or facts.answers.is_ranked()


def is_chosen(facts: Facts) -> Array:
    """For each of the summary's pairs. A bid of "no" is no choice."""
    is_named = np.array([wish != NOT_CHOSEN for wish in wishes(facts)], bool)
    return is_named if are_choices(facts) else facts.summary.is_willing


def counts(facts: Facts, most: int) -> dict[str, int]:
    """The places by choice, from the best down. Those after the first so many count as one."""
    by_wish = Counter(wishes(facts))
    unchosen = by_wish.pop(NOT_CHOSEN, 0)
    if are_choices(facts):
        order = sorted(by_wish, key=lambda choice: (len(choice), choice))
    else:
        order = [bid for bid in facts.summary.counts if bid in by_wish]
    found = {wish: by_wish[wish] for wish in order[:most]}
    found |= {say("lower-choice"): sum(by_wish[x] for x in order[most:]), NOT_CHOSEN: unchosen}
    return {wish: count for wish, count in found.items() if count}


def _closed(facts: Facts) -> list[int]:
    return list(map(facts.problem.items.index, facts.summary.items_that_do_not_run))


def headline(facts: Facts, served: int) -> Blocks:
    """With the places that are free, in those that run."""
    n, free = len(facts.people), facts.problem.copies() - facts.summary.holdings.copies_placed()
    count = np.delete(free, _closed(facts)).sum()
    yield say("headline", count=served, students=n, is_all=served == n > 1, free=count)


@section(Part.OVERVIEW)
def closed_items(facts: Facts) -> Blocks:
    if closed := _closed(facts):
        yield say("closed", count=len(closed), things=facts.things(closed))


def _listed_by(facts: Facts, student: int) -> Array:
    """Whether each item is among the student's ranked choices, if only as the last."""
    items, labels = np.arange(facts.answers.items.count), facts.answers.labels
    if labels is None or not labels.are_ranks:
        return np.zeros(len(items), bool)
    return labels.codes_of(np.full_like(items, student), items) >= 0


def has_answered(facts: Facts, student: int) -> bool:
    return bool(
        facts.row(student).any() or _listed_by(facts, student).any() or facts.withdrawn(student)
    )


@section(Part.CONCERNS)
def given_unchosen(facts: Facts) -> Blocks:
    """Those who made no choices at all are listed apart."""
    (agents, items), forced = facts.summary.pairs, facts.problem.limit(Forced)
    is_fine = is_chosen(facts) | (forced.contains(agents, items) if forced else False)
    unlucky = np.unique(agents[~is_fine]).tolist()
    silent = {i for i in unlucky if not has_answered(facts, i)}
    yield from facts.concern("given-unchosen", "agent", (i for i in unlucky if i not in silent))
    yield from facts.concern("chose-nothing", "agent", sorted(silent))


@section(Part.VERDICTS)
def _on_rules(facts: Facts) -> Blocks:
    limits = facts.problem.limits
    yield on_limits(
        facts, say("rules-are-kept", has_minimums=MinIfOpen in limits, has_teams=Together in limits)
    )


@section(Part.VERDICTS)
def on_total(facts: Facts) -> Blocks:
    """Only where it holds: a method that sought something else has not failed."""
    if facts.summary.share_of_best == 1:
        yield Verdict.unless(None, "max_welfare", say("suits-best"))


@section(Part.PICTURE)
def picture(facts: Facts) -> Blocks:
    yield Picture(
        say("wishes-caption"), [bar_chart(say("chart-of-choices"), counts(facts, _MOST_BARS))]
    )


@section(Part.BASIS)
def aim(facts: Facts) -> Blocks:
    """What the method sought, as far as that is known."""
    method = "change_cost" if "change_cost" in facts.stats else facts.report.allocation.method
    if "tiers" in facts.stats:
        method = "reassign by priority" if method == "reassign" else "priority"
    if method == METHOD and "added" in facts.stats:
        yield say("aim-of-no-change")
    if method == "stable":
        yield supervisors.aim(facts)
    if code := _AIMS.get(method or ""):
        yield say(code)
    if facts.problem.particulars.answers is not None:
        yield say("scores-were-added")


def _own_places(facts: Facts, student: int) -> Blocks:
    own = facts.with_wishes(student)
    if len(own) > 1:
        return say("your-places"), Points(own)
    return (say("your-place", name=own[0]) if own else say("no-place"),)


def _missed(facts: Facts, student: int) -> Blocks:
    """What the student would rather have had, each with the reason."""
    row, own = facts.row(student), facts.bundle(student)
    is_full = own and len(own) >= facts.problem.capacity()[student]
    wanted = np.setdiff1d(np.flatnonzero(row > (row[own].min() if is_full else 0)), own)
    better = [j for j in wanted[np.argsort(-row[wanted], kind="stable")].tolist() if row[j] != 0]
    if not is_full:
        better += np.setdiff1d(
            np.flatnonzero(_listed_by(facts, student) & (row == 0)), own
        ).tolist()
    points = [say("was-withdrawn", name=name) for name in facts.withdrawn(student)]
    for j in better[:_MOST_EXPLAINED]:
        choice, reason = choice_of(facts, student, j), missed_places.of(facts).why(student, j)
        points.append(say("missed-place", name=facts.thing(j), choice=choice, reason=reason))
    if len(better) > _MOST_EXPLAINED:
        points.append(say("further-missed", count=len(better) - _MOST_EXPLAINED))
    if points:
        yield from (Heading(say("why-not", has_own=own)), Points(points))


@remembered
def _tiers(facts: Facts) -> Array | None:
    return tier_of_each(facts.summary)


def how_decided(facts: Facts, student: int) -> Blocks:
    lines: list[Block] = [] if has_answered(facts, student) else [say("no-answer")]
    lines += [*aim.write(facts), *on_ties(facts)]
    if (tiers := _tiers(facts)) is not None and tiers.max() > 0:
        lines.append(say("own-tier", tier=tiers[student] + 1, count=tiers.max() + 1))
    return [Heading(say("how-decided")), *lines] if lines else []


def disclosures(facts: Facts) -> Iterator[Message]:
    """A count of first choices tells on everyone, if it takes in the whole class."""
    if supervisors.is_stable_result(facts):  # its letters count none
        return
    firsts = missed_places.of(facts).put_first
    if told := np.flatnonzero(
        (firsts == len(facts.people)) & (firsts > facts.problem.copies())
    ).tolist():
        yield say("firsts-disclose", things=facts.things(told))


SECTIONS = (*assignments.sections(), _on_rules, picture, aim, handouts.by_item)
LETTER = (_own_places, assignments.own_changes, _missed, how_decided)
