"""Chores, shared so that the burdens are even."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import MOST_LISTED, Blocks, Heading, Part, Points, Section, section
from fairpar.errors import InputError
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation, Options
from fairpar.files.reading_flags import CountsOrFiles, SharesOrFile, count_flag
from fairpar.files.sniff.bids import rise_with_liking
from fairpar.jobs import households
from fairpar.jobs.facts import Facts
from fairpar.jobs.flags import SearchFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import debts, on_ties, tables
from fairpar.jobs.solving import Request
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun
from fairpar.methods.assignment import assign
from fairpar.methods.auto import SEARCHED_CHORE_PAIRS
from fairpar.methods.search import fairest, leximin
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.instance import Instance, instance_of, problem_of

_ENTRIES = """
example-items = Dishes, Laundry, Shopping
title = The {$items}
on-values = A burden is how much someone minds their own {$items}, by their own numbers.
column-value = burden
headline = {COUNT($count, $item)} {FORM($count, "is", "are")} shared among {COUNT($people, $agent)}.
parts-of-the-work = By their own numbers, each does {$parts} of the work.
negative-burden = A burden below 0 means that someone enjoys their {$items}, on balance.
chores-undone = {$Items} that lack someone to do them
no-envy = Nobody would rather have another's {$items}
has-share = Nobody has more than their share of the work
what-is-compared = How much each {$agent} would mind each one's {$items}
your-chores = {IF($count, "Your", "You have no")} {$items}{IF($count, " are:", ".")}
enjoyed-chore = {$name} (which you enjoy)
minded-chore = {$name} (a burden of {$burden} to you{IF($is_repeated, " each time")})
some-pieces = {$name} {FORM($count, "once", so-many-times)}
so-many-times = {$count} times
values-are-for-a-piece = Where {$an_item} is done several times, each number is for one time.
your-part = By your own numbers, all the {$items}{IF($is_barred, " that you may do")} come to
    {$total}. Your share of {$share} would be {$due}, and yours come to {$has}.
no-burdens = no number in the sheet says how much anyone minds any {$item}
likings-are-burdens = a first choice, a yes or a high score was read as the {$item} that someone
    minds least
numbers-are-burdens = the numbers were read as burdens, so more is worse
negatives-are-burdens = negative numbers were read as burdens, and positive ones as what someone
    enjoys
not-chores = the job 'chores' needs burdens, which are negative values
"""


@dataclass(kw_only=True)
class ChoresFlags(SearchFlags):
    shares: Annotated[
        SharesOrFile, Flag("2,1,1", "how much of the work each is to do, if not the same")
    ] = None
    units: Annotated[CountsOrFiles, count_flag("how often each {item} is to be done")] = None


def _as_burdens(inst: Instance, options: Options) -> Instance:
    problem, values, scores = problem_of(inst), inst.to_numpy(), options.scoring.words
    if not values.any():
        raise InputError(say("no-burdens"))
    scores_are_burdens = scores and not rise_with_liking(scores, options.record.questions)
    if problem.labels and (problem.is_ranked() or (not scores_are_burdens and values.min() >= 0)):
        note(say("likings-are-burdens"))
        above_all = Fraction(int(problem.values.to_dense().max()) + 1) * problem.values.scale.unit
        return instance_of(problem.scaled(Fraction(1), -above_all))
    if values.min() >= 0:
        note(say("numbers-are-burdens"))
        return instance_of(problem.scaled(Fraction(-1)))
    if values.max() > 0:
        note(say("negatives-are-burdens"))
    return inst


def _solve(request: Request[ChoresFlags]) -> Report:
    """The lightest load for whoever has the most. If that is not EF1, the numbers are on unlike
    scales, and whoever wrote the largest would be let off."""
    inst, seed, limit = (
        _as_burdens(request.inst, request.options),
        request.seed,
        request.flags.time_limit,
    )
    problem, even = problem_of(inst), leximin(inst, seed=seed, time_limit=limit)
    if "ef1" in even.guarantees:
        return verify(inst, even)
    is_searched = (
        not METHOD_TABLE["fairest"].misfit(problem)
        and problem.agents.count * problem.n_pieces <= SEARCHED_CHORE_PAIRS
    )
    fair = (fairest if is_searched else assign)(inst, seed=seed, time_limit=limit)
    return verify(inst, fair if "ef1" in fair.guarantees else even)


def _facts(report: Report) -> Facts:
    if not problem_of(report.instance).has_chores():
        raise InputError(say("not-chores"))
    return Facts(report, sign=-1)


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    yield say("headline", count=facts.problem.n_pieces, people=len(facts.people))


@section(Part.OVERVIEW)
def _overview(facts: Facts) -> Blocks:
    if facts.problem.copies().max() == 1 and (parts := households.parts_of_the_whole(facts)):
        yield say("parts-of-the-work", parts=parts)
    if facts.has_amounts and (facts.report.utilities > 0).any():
        yield say("negative-burden")


@section(Part.CONCERNS)
def _concerns(facts: Facts) -> Blocks:
    placed, copies = facts.summary.holdings.copies_placed(), facts.problem.supply()
    short = np.flatnonzero(placed < copies).tolist()
    details = (say("has-of", count=placed[j], needed=copies[j]) for j in short)
    return facts.concern("chores-undone", "item", short, details)


def _own_chores(facts: Facts, agent: int) -> Blocks:
    row, points = facts.row(agent), facts.with_wishes(agent)
    if facts.has_amounts:
        points = [
            say(
                "enjoyed-chore" if row[j] > 0 else "minded-chore",
                name=facts.some_of(j, agent),
                is_repeated=facts.pieces_held(agent, j) > 1,
                burden=facts.amount(-row[j]),
            )
            for j in facts.bundle(agent)
        ]
    yield from (say("your-chores", count=len(points)), Points(points))


def _why(facts: Facts, agent: int) -> Blocks:
    yield Heading(say("why"))
    row = facts.row(agent)
    if facts.has_amounts and facts.report.prop is not None and row.max() <= 0:
        has, due = (facts.amount(-x) for x in facts.summary.findings.fair_share(agent))
        total, share = (
            facts.amount(-facts.summary.findings.worth_of_all_items(agent)),
            households.own_share(facts, agent),
        )
        yield say(
            "your-part", is_barred=facts.barred(agent), total=total, share=share, due=due, has=has
        )
    yield from (households.on_swapping(facts, agent), *on_ties(facts))


CHORES = Job(
    name="chores",
    purpose="share out chores, so that the burdens are even",
    example="chores.csv --report chores.html",
    sheet="The sheet says how much each person minds each chore, such as from 1 to 10.",
    nouns=(Noun("person", "people"), Noun.regular("chore"), Noun.regular("turn")),
    flags=ChoresFlags,
    expects=Expectation(ranks=False, lies_either_way=True, takes_units=True),
    solve=_solve,
    sections=(
        *households.SECTIONS,
        *tables(households.amounts, MOST_LISTED),
        *(_headline, _overview, debts, _concerns, Section(Part.VERDICTS, households.on_things)),
    ),
    letter=(_own_chores, _why),
    entries=households.ENTRIES + _ENTRIES,
    facts=_facts,
    disclosures=(households.disclosures,),
)
