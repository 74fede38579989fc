"""One project for each student."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import Blocks, Part, section
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation
from fairpar.files.reading_flags import CountsOrFiles, TeamsOrFiles
from fairpar.jobs import assignments, students, supervisors
from fairpar.jobs.facts import Facts
from fairpar.jobs.flags import Priority, RevisingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.solving import Request, assigned, note_dislikes
from fairpar.jobs.usual_limits import least_loads, most_holders_needed, rules_bound_loads
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun
from fairpar.methods.search import leximin
from fairpar.methods.stable import stable
from fairpar.model.instance import Instance, problem_of
from fairpar.model.labels import NOT_CHOSEN, label_in_words
from fairpar.optimum.counts import implied_counts

_ENTRIES = """
title = {$Agent} {$items}
column-items = {IF($has_one_each, $item, $items)}
what-is-had = {$an_item}
so-many = {$count}{IF($is_first, " got")}
got-unchosen = {so-many} one that they had not chosen
got-marked = {so-many} one that they marked {QUOTE($wish)}
got-choice = {so-many} {IF($is_rank, "their ")}{$wish}
unplaced = {$Agents} with no {$item}
usual-seats = each {$item} takes up to {COUNT($count, $agent)}; to change that, use --seats N
"""


@dataclass(kw_only=True)
class ProjectsFlags(RevisingFlags):
    seats: Annotated[
        CountsOrFiles,
        Flag("N|FILE", "the places in each project (just enough for all)", stands_for="copies"),
    ] = None
    min_size: Annotated[
        CountsOrFiles,
        Flag("N|FILE", "a project runs only with so many students", stands_for="min_if_open"),
    ] = None
    together: Annotated[TeamsOrFiles, Flag("FILE", "students who work together")] = None
    apart: Annotated[TeamsOrFiles, Flag("FILE", "students who must not share a project")] = None
    priority: Priority = None
    worst_first: Annotated[
        bool, Flag(help="first make the lowest choice that anyone gets high", chooses_method=True)
    ] = False
    stable: Annotated[
        Any,
        Flag(
            "FILE",
            "supervisors' rankings, or marks, for a stable result",
            not_beside=("priority", "item_values", "prefer", "time_limit"),
            chooses_method=True,
        ),
    ] = None
    optimal_for: Annotated[Literal["agents", "items"] | None, Flag(needs="stable")] = None

    def for_reading(self) -> dict[str, Any]:
        return {} if self.stable is None else {"item_values": self.stable}


def _solve(request: Request[ProjectsFlags]) -> Report:
    note_dislikes(request.inst)
    inst = request.inst
    if not request.states("capacity") and not rules_bound_loads(inst):
        inst = Instance(inst, capacity=least_loads(inst, 1) if inst.rules else 1)
    if not request.states("copies"):
        even = -(-int(implied_counts(problem_of(inst))[0].most.sum()) // max(inst.n_items, 1))
        places = max(even, most_holders_needed(inst))
        inst = Instance(inst, copies=places)
        note(say("usual-seats", count=places))
    if request.flags.stable is not None:
        found = stable(inst, optimal_for=request.flags.optimal_for or "agents", seed=request.seed)
        supervisors.note_one_sided(inst)
        return verify(inst, found)
    if request.flags.worst_first:
        return verify(inst, leximin(inst, seed=request.seed, time_limit=request.flags.time_limit))
    return verify(inst, assigned(request.about(inst)))


@section(Part.HEADLINE)
def _headline(facts: Facts) -> Blocks:
    return students.headline(facts, int(np.count_nonzero(facts.summary.holdings.sizes)))


@section(Part.OVERVIEW)
def _overview(facts: Facts) -> Blocks:
    chosen, parts = "got-choice" if students.are_choices(facts) else "got-marked", list[str]()
    for wish, count in students.counts(facts, students.MOST_COUNTS).items():
        code = "got-unchosen" if wish == NOT_CHOSEN else chosen
        words, is_rank = str(label_in_words(wish)), wish[0].isdigit()
        parts.append(say(code, count=count, is_first=not parts, wish=words, is_rank=is_rank))
    if parts:
        yield say("list-of-counts", parts=parts)


@section(Part.CONCERNS)
def _unplaced(facts: Facts) -> Blocks:
    unplaced = np.flatnonzero(facts.summary.holdings.sizes == 0).tolist()
    if supervisors.is_stable_result(facts):
        return supervisors.unplaced(facts, unplaced)
    return facts.concern("unplaced", "agent", unplaced)


PROJECTS = Job(
    name="projects",
    purpose="give each student one project",
    example="choices.xlsx --seats 4 --report class.html --letters letters",
    sheet="The sheet has each student's first choice, second choice and so on.",
    nouns=(Noun.regular("student"), Noun.regular("project"), Noun.regular("place")),
    flags=ProjectsFlags,
    expects=Expectation(ranks=True, has_dislikes=True),
    solve=_solve,
    sections=(
        *students.SECTIONS,
        *(_headline, _overview, students.closed_items, assignments.changes_in_brief),
        *(_unplaced, students.given_unchosen, students.on_total),
        *(supervisors.cost, supervisors.on_stability),
    ),
    letter=students.LETTER,
    entries=students.ENTRIES + _ENTRIES,
    facts=students.facts_of,
    disclosures=(students.disclosures,),
)
