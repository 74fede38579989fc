"""Reviewers for papers. It may be solved for either side."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents import overview
from fairpar.documents.chances import figures, percent
from fairpar.documents.document import MOST_LISTED, Blocks, Heading, Part, Picture, Points, section
from fairpar.documents.pictures import bar_chart, histogram
from fairpar.errors import Infeasible, SearchFailed
from fairpar.files.flags import Flag
from fairpar.files.held import each_held
from fairpar.files.options import Expectation
from fairpar.files.reading_flags import CountsOrFiles, File, WeightedFiles
from fairpar.files.side.chances import Caps, cap_or_path, caps_from
from fairpar.files.side.groups import read_groups
from fairpar.files.source import FilePath
from fairpar.jobs import assignments
from fairpar.jobs.facts import Facts
from fairpar.jobs.flags import RevisingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import on_envy, on_limits, on_ties
from fairpar.jobs.sides import by_reviewer
from fairpar.jobs.solving import Request, assigned, note_dislikes
from fairpar.jobs.uploads import SystemName
from fairpar.jobs.usual_limits import least_loads, most_holders_needed, rules_bound_loads
from fairpar.lots.methods import lottery
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun, listing
from fairpar.messages.wording import current_wording, keyword, speaking
from fairpar.methods.assignment import max_welfare
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation, holdings_of
from fairpar.model.instance import Instance, problem_of
from fairpar.model.labels import label_in_words
from fairpar.model.limits import Forced, MinCopies
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.scale import Amount

_USUAL_REVIEWS = 3

_ENTRIES = """
example-items = Paper 1, Paper 2, Paper 3
title = The assignment of {$agents}
column-value = {IF($has_added_scores, "score", IF($has_bids, "bid", "score"))}
column-copies = needs
column-holders = has
scores = {column-value}s
headline = {$coverage}. The committee has {COUNT($count, $agent)}.
reviews-lacking = Only {$placed} of {COUNT($needed, $copy)} could be assigned, for
    {COUNT($count, $item)}
each-paper-has = {IF($is_one, the-paper, each-paper)} has
    {IF($is_even, COUNT($needs, $agent), all-its-reviewers)}
the-paper = The {$item}
each-paper = Each of the {$count} {$items}
all-its-reviewers = all its {$agents}
range-of-scores = The {scores} of the assigned pairs run from {$least} to {$most}.
reviews-by-bid = {$Copies} by bid: {ALL($parts)}.
reviews-with-bid = {$count} {IF($is_word, "", "at ")}{$bid}
suits-best = No assignment within the limits suits the {scores} better in total.
suits-nearly = In total it suits the {scores} {$percent} as well as the limits would allow.
papers-short = {$Items} short of {$agents}
papers-unwanted = {$Items} that none of their {$agents}
    {IF($has_bids, "bid for", "scores above 0 on")}
reviewers-unserved = {$Agents} who got only {$items} that they did not bid for
limits-are-kept = Every limit is kept{IF($has_conflicts, ", and no conflict is assigned")}
no-envy = No {$agent} would rather have another's {$items}, by more than one {$item}
no-envy-of-papers = No {$item} would be better off with another's {$agents}, by more than one
envy-fault = {$envious} {IF($is_turned, "would be better off with", "would rather have")} those of
    {$envied}
drawn = The assignment was drawn at random.
drawn-within = {drawn} No {$agent} had a chance of over {$chance} of any one
    {$item}{apart-from-fixed}.
spread-caption = How the work is spread, and how well it suits.
chart-of-bids = {$Copies}, by bid
chart-of-scores = {$Copies}, by {column-value}

your-papers = You have {COUNT($count, $item)} to review:
no-papers = You have no {$items} to review.
chair-chose = The chair chose you for {$things}.
by-match = The {$items} were assigned by how well they match each {$agent}.
you-bid = {IF($has_all_items, "You bid", in-this-round)}
in-this-round = Of the {$items} in this round, you bid
bids-met = {you-bid} for {COUNT($count, $item)}, and have {IF($got, $got, "none")} of them.
no-bids = {you-bid} for no {$item}.
bids-withdrawn = Withdrawn, though you bid: {$things}.
bids-ruled-out = Ruled out for you, though you bid: {$things}.
load-is-full = You have as many {$items} as you were to take.
others-are-covered = The others that you bid for have all the {$agents} that they need.
unasked-papers = You did not bid for {$things}. Every {$item} needs its {$agents}, and the {scores}
    of the whole committee were weighed together.

unless-more = {IF($had_more, ", unless there were more before")}
usual-reviews = each {$item} gets {COUNT($count, $copy)}{unless-more}; to change that, use --reviews
    N
usual-load = nobody gets more than {COUNT($count, $item)}{unless-more}; to change that, use
    --max-load N
"""


@dataclass(kw_only=True)
class ReviewersFlags(RevisingFlags):
    reviews: Annotated[
        CountsOrFiles, Flag("N|FILE", "reviews for each paper (3)", stands_for="copies")
    ] = None
    max_load: Annotated[
        CountsOrFiles,
        Flag("N|FILE", "the most papers for a reviewer (an even part)", stands_for="capacity"),
    ] = None
    min_load: Annotated[CountsOrFiles, Flag("N|FILE", "the fewest papers for a reviewer")] = None
    fair_to: Annotated[
        Literal["papers", "reviewers"] | None,
        Flag("papers", "be fair to the papers, and not to the reviewers"),
    ] = None
    plus: Annotated[
        WeightedFiles, Flag("FILE=WEIGHT", "add further scores, such as affinities")
    ] = None
    max_chance: Annotated[
        Amount | File | Sequence[Amount | File] | None,
        Flag(
            "X",
            "draw at random, with no pair likelier than this",
            cap_or_path,
            list,
            chooses_method=True,
        ),
    ] = None
    alternates: Annotated[int | None, Flag("K", "list so many stand-ins for each paper")] = None
    upload: Annotated[
        tuple[SystemName, FilePath] | None,
        Flag("SYSTEM PATH", "a file for hotcrp, easychair, cmt or openreview"),
    ] = None

    def for_reading(self) -> dict[str, Any]:
        """Where the papers are to be the agents, groups are of reviewers, and are read later."""
        return {"groups": None} if self.fair_to == "papers" else {}


def _with_usual_loads(request: Request[ReviewersFlags]) -> Instance:
    """A limit that nobody asked for takes no earlier review away."""
    inst, earlier = request.inst, request.previous.pairs if request.previous else IndexPairs.of([])
    if not request.states("copies"):
        usual, had = (
            max(min(_USUAL_REVIEWS, inst.n_agents), most_holders_needed(inst) if inst.rules else 0),
            np.bincount(earlier.items, minlength=inst.n_items),
        )
        inst = Instance(inst, copies=had.clip(min=usual))
        note(say("usual-reviews", count=usual, had_more=had.max(initial=0) > usual))
    if not request.states("capacity") and not rules_bound_loads(inst):
        usual = max(-(-int(inst.copies.sum()) // inst.n_agents), int(least_loads(inst, 0).max()))
        had = np.bincount(earlier.agents, minlength=inst.n_agents)
        inst = Instance(inst, capacity=had.clip(min=usual))
        note(say("usual-load", count=usual, had_more=had.max(initial=0) > usual))
    return inst


def _with_even_shortfall(inst: Instance, is_revised: bool) -> Instance:
    """Where reviewers are short, the papers' numbers of them are to differ by one at most. An
    earlier assignment is disturbed only so that no paper has none."""
    problem = problem_of(inst)
    room, copies = int(problem.capacity().sum()), problem.copies()
    if room >= copies.sum() or MinCopies in problem.limits:
        return inst
    most_placed = holdings_of(max_welfare(inst)).n_placed
    even = min(most_placed // inst.n_items, 1 if is_revised else int(copies.max()))
    for least in range(even, 0, -1):
        for most in [copies] if is_revised else [copies.clip(max=least + 1), copies]:
            evened = Instance(inst, copies=most, min_copies=copies.clip(max=least))
            with contextlib.suppress(Infeasible, SearchFailed):
                if holdings_of(max_welfare(evened)).n_placed == most_placed:
                    return evened
    return inst


def _assigned(request: Request[ReviewersFlags], caps: Caps | None) -> Allocation:
    def drawn_from_chances(reordered: Instance) -> Allocation:
        chances = lottery(reordered, max_chance=caps)
        found = chances.draw(request.seed)
        found.stats |= figures(chances)
        return found

    return (
        assigned(request)
        if caps is None
        else by_lot(request.inst, request.seed, drawn_from_chances)
    )


def _for_the_papers(
    request: Request[ReviewersFlags], asked: Instance, caps: Caps | None
) -> tuple[Instance, Allocation]:
    """With the papers as the agents, in ``asked`` as in the result. Groups are of reviewers."""
    given, previous = (
        each_held(request.flags.groups, keyword("groups")),
        request.previous and request.previous.transposed(),
    )
    groups = [] if given is None else read_groups(given, request.people, request.options.encoding)
    if isinstance(caps, tuple):
        caps = caps[0], [(paper, who, cap) for who, paper, cap in caps[1]]
    inst, evened = (Instance(x.transposed(), groups=groups) for x in (asked, request.inst))
    try:
        with speaking(current_wording().transposed()):
            return inst, _assigned(replace(request, inst=evened, previous=previous), caps)
    except Infeasible:
        max_welfare(asked)  # if the loads are the cause, this names them as they were given
        raise


def _solve(request: Request[ReviewersFlags]) -> Report:
    given, encoding = request.flags.max_chance, request.options.encoding
    caps = None if given is None else caps_from(given, problem_of(request.inst), encoding)
    note_dislikes(request.inst)
    inst = asked = _with_usual_loads(request)
    request = request.about(_with_even_shortfall(asked, bool(request.previous)))
    if request.flags.fair_to == "papers":
        inst, found = _for_the_papers(request, asked, caps)
    else:
        found = _assigned(request, caps)
    if rows := problem_of(inst).particulars.hotcrp_rows:  # for a later run from the saved result
        found.stats["hotcrp_rows"] = [*found.stats.get("hotcrp_rows", []), *map(list, rows)]
    return verify(inst, found if request.inst is asked else Allocation(inst, found))


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    summary, m, needs = facts.summary, facts.problem.items.count, np.unique(facts.problem.copies())
    if (placed := summary.holdings.n_placed) < summary.copies:
        coverage = say("reviews-lacking", placed=placed, needed=summary.copies, count=m)
    else:
        each = needs.max(initial=0)
        coverage = say(
            "each-paper-has", count=m, is_one=m <= 1, is_even=len(needs) == 1, needs=each
        )
    yield say("headline", coverage=coverage, count=len(facts.people))


@section(Part.OVERVIEW)
def _overview(facts: Facts) -> Blocks:
    summary, counts, share = facts.summary, facts.summary.counts, facts.judged.share_of_best
    yield overview.loads(summary)
    if facts.has_bids and counts:
        parts = [
            say("reviews-with-bid", count=n, bid=label_in_words(x), is_word=x[0].isalpha())
            for x, n in counts.items()
        ]
        yield say("reviews-by-bid", parts=parts)
    elif facts.has_amounts and len(summary.units):
        least, most = map(summary.division.show, (summary.units.min(), summary.units.max()))
        yield say("range-of-scores", least=least, most=most)
    if share == 1:
        yield say("suits-best")
    elif share is not None and not facts.problem.is_ranked():
        yield say("suits-nearly", percent=overview.percent_of_best(share))


@section(Part.CONCERNS)
def _concerns(facts: Facts) -> Blocks:
    (agents, items), is_willing = facts.summary.pairs, facts.summary.is_willing
    placed, needs = facts.summary.holdings.copies_placed(), facts.problem.copies()
    short = sorted(np.flatnonzero(placed < needs).tolist(), key=placed.__getitem__)
    details = (say("has-of", count=placed[j], needed=needs[j]) for j in short)
    yield from facts.concern("papers-short", "item", short, details)
    yield from facts.concern(
        "papers-unwanted", "item", np.setdiff1d(items, items[is_willing]).tolist()
    )
    if facts.has_bids:
        unserved = np.setdiff1d(agents, agents[is_willing]).tolist()
        yield from facts.concern(
            "reviewers-unserved", "agent", (i for i in unserved if facts.row(i).max() > 0)
        )


@section(Part.VERDICTS)
def _verdicts(facts: Facts) -> Blocks:
    yield on_limits(facts, say("limits-are-kept"))
    yield from on_envy(facts, "ef1", say("no-envy-of-papers" if facts.is_turned else "no-envy"))


@section(Part.PICTURE)
def _picture(facts: Facts) -> Blocks:
    summary = facts.summary
    charts = [histogram(say("agents-by-load"), summary.holdings.sizes)]
    if summary.counts:
        charts.append(bar_chart(say("chart-of-bids"), summary.counts))
    elif len(summary.units):
        charts.append(
            histogram(say("chart-of-scores"), summary.division.scale.array(summary.units))
        )
    yield Picture(say("spread-caption"), charts)


@section(Part.BASIS)
def _on_the_draw(facts: Facts) -> Blocks:
    if isinstance(chance := facts.stats.get("greatest_chance"), float):
        yield say("drawn-within", chance=percent(chance))
    elif "lottery" in facts.stats:
        yield say("drawn")


def _own_papers(facts: Facts, reviewer: int) -> Blocks:
    titles = map(facts.title_of, facts.bundle(reviewer))
    own = [
        f"{x}: {title}" if title else x
        for x, title in zip(facts.with_wishes(reviewer), titles, strict=True)
    ]
    return (say("your-papers", count=len(own)), Points(own)) if own else (say("no-papers"),)


def _on_own_bids(facts: Facts, reviewer: int, fixed: list[int]) -> Blocks:
    row, own, barred = facts.row(reviewer), facts.bundle(reviewer), facts.barred(reviewer)
    wanted, got = np.flatnonzero(row > 0), np.count_nonzero(row[own] > 0)
    yield say("bids-met", count=len(wanted), got=got) if len(wanted) else say("no-bids")
    if withdrawn := facts.withdrawn(reviewer):
        yield say("bids-withdrawn", things=listing(withdrawn, MOST_LISTED))
    if ruled_out := np.intersect1d(wanted, barred).tolist():
        yield say("bids-ruled-out", things=facts.things(ruled_out))
    others = np.setdiff1d(wanted, [*own, *barred]).astype(int)
    is_full = facts.summary.holdings.copies_placed()[others] == facts.problem.copies()[others]
    if len(others) and len(own) >= facts.problem.capacity()[reviewer]:
        yield say("load-is-full")
    elif len(others) and is_full.all():
        yield say("others-are-covered")
    if unasked := [j for j in own if row[j] <= 0 and j not in fixed]:
        yield say("unasked-papers", things=facts.things(unasked))


def _why(facts: Facts, reviewer: int) -> Blocks:
    forced = facts.problem.pairs_of(Forced)
    yield Heading(say("why"))
    if fixed := forced.items[forced.agents == reviewer].tolist():
        yield say("chair-chose", things=facts.things(fixed))
    yield from _on_own_bids(facts, reviewer, fixed) if facts.has_bids else [say("by-match")]
    yield from (*_on_the_draw.write(facts), *on_ties(facts))


REVIEWERS = Job(
    name="reviewers",
    purpose="assign reviewers to papers",
    example="bids.csv --reviews 3 --max-load 5 --upload hotcrp up.csv",
    sheet="The sheet has their bids or scores.",
    nouns=(Noun.regular("reviewer"), Noun.regular("paper"), Noun.regular("review")),
    flags=ReviewersFlags,
    expects=Expectation(needs_names=False, has_dislikes=True),
    solve=_solve,
    sections=(
        *assignments.sections(shows_wishes=True),
        *(_headline, _overview, assignments.changes_in_brief, _concerns),
        *(_verdicts, _picture, _on_the_draw),
    ),
    letter=(_own_papers, assignments.own_changes, _why),
    entries=assignments.ENTRIES + _ENTRIES,
    facts=lambda report: Facts(by_reviewer(report), report, counts_answers=True),
)
