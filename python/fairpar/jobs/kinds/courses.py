"""Seats in several courses for each student."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import Blocks, Part, section
from fairpar.errors import InputError
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation
from fairpar.files.reading_flags import ClashesOrFiles, CountsOrFiles, GroupsOrFiles
from fairpar.jobs import assignments, students
from fairpar.jobs.facts import Facts, remembered
from fairpar.jobs.flags import Priority, RevisingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import on_envy
from fairpar.jobs.solving import Request, assigned, note_dislikes
from fairpar.jobs.usual_limits import rules_bound_loads, short_by_rules
from fairpar.messages.message import say
from fairpar.messages.phrases import Noun
from fairpar.model.instance import problem_of
from fairpar.model.labels import rank_label
from fairpar.optimum.counts import implied_counts

_ENTRIES = """
example-items = Algebra, Biology, Drawing
title = {$Item} {$copies}
what-is-had = as many {$items} as they are to take
have-first-choice = {COUNT($count, $agent)} {FORM($count, "has", "have")} their 1st choice.
seats-unchosen = {$count} of {COUNT($seats, $copy)} went to {$agents} who had not chosen them.
too-few-courses = {$Agents} with too few {$items}
no-envy = No {$agent} would rather have another's {$items}, by more than one {$item}
# The page goes to the whole class, so it names nobody.
envy-fault = at least one would
seats-unstated = say how many {$copies} the {$items} have, with --seats N or --seats FILE
take-unstated = say how many {$items} each {$agent} takes, with --take N or --take FILE
"""


@dataclass(kw_only=True)
class CoursesFlags(RevisingFlags):
    seats: Annotated[
        CountsOrFiles, Flag("N|FILE", "the seats in each course", stands_for="copies")
    ] = None
    take: Annotated[
        CountsOrFiles, Flag("N|FILE", "the courses that each student takes", stands_for="capacity")
    ] = None
    clashes: Annotated[ClashesOrFiles, Flag("FILE", "courses that meet at the same time")] = None
    groups: Annotated[
        GroupsOrFiles, Flag("FILE", "kinds of course, and how many of each to take")
    ] = None
    priority: Priority = None


def _solve(request: Request[CoursesFlags]) -> Report:
    if not request.states("copies"):
        raise InputError(say("seats-unstated"))
    if not request.states("capacity") and not rules_bound_loads(request.inst):
        loads = implied_counts(problem_of(request.inst))[0]
        if not request.inst.rules or (loads.least < loads.most).any():
            raise InputError(say("take-unstated"))
    note_dislikes(request.inst)
    return verify(request.inst, assigned(request))


@remembered
def _short_students(facts: Facts) -> dict[int, tuple[Any, Any]]:
    """Each with what they have, and are to have. A rule may count that in credits."""
    sizes, capacity = facts.summary.holdings.sizes, facts.problem.capacity()
    short = map(facts.problem.agents.index, facts.report.short)
    if not rules_bound_loads(facts.report.instance):
        return {i: (sizes[i], capacity[i]) for i in short}
    by_rules = short_by_rules(facts.problem, facts.summary.holdings)
    return {i: x for i, x in by_rules.items() if sizes[i] < capacity[i]}


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    return students.headline(facts, len(facts.people) - len(_short_students(facts)))


@section(Part.OVERVIEW)
def _overview(facts: Facts) -> Blocks:
    agents, _ = facts.summary.pairs
    if students.are_choices(facts):
        is_first = np.array(students.wishes(facts), str) == rank_label(1)
        yield say("have-first-choice", count=len(np.unique(agents[is_first])))
    if unchosen := np.count_nonzero(~students.is_chosen(facts)):
        yield say("seats-unchosen", count=unchosen, seats=len(agents))


@section(Part.CONCERNS)
def _short(facts: Facts) -> Blocks:
    short = _short_students(facts)
    details = (say("has-of", count=had, needed=most) for had, most in short.values())
    return facts.concern("too-few-courses", "agent", short, details)


@section(Part.VERDICTS)
def _on_envy(facts: Facts) -> Blocks:
    """Envy says nothing with one course each, and is meant where some have priority."""
    if max(facts.summary.loads) > 1 and "tiers" not in facts.stats:
        yield from on_envy(facts, "ef1", say("no-envy"))


COURSES = Job(
    name="courses",
    purpose="give students their seats in courses",
    example="wishes.csv --seats seats.csv --take 4 --letters letters",
    sheet="The sheet has each student's choices, or points for each course.",
    nouns=(Noun.regular("student"), Noun.regular("course"), Noun.regular("seat")),
    flags=CoursesFlags,
    expects=Expectation(ranks=True, has_dislikes=True),
    solve=_solve,
    sections=(
        *students.SECTIONS,
        *(_headline, _overview, students.closed_items, assignments.changes_in_brief),
        *(_short, students.given_unchosen, _on_envy, students.on_total),
    ),
    letter=students.LETTER,
    entries=students.ENTRIES + _ENTRIES,
    facts=students.facts_of,
    disclosures=(students.disclosures,),
)
