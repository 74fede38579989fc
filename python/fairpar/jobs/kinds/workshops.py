"""A workshop for each pupil in each period, and none twice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import Blocks, Part, Section, Table, section
from fairpar.errors import Infeasible, InputError
from fairpar.files.flags import Flag
from fairpar.files.options import Expectation, Options
from fairpar.files.reading_flags import CountsOrFiles, Roster
from fairpar.jobs import assignments, handouts, students
from fairpar.jobs.flags import ChangingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.sections import on_limits
from fairpar.jobs.solving import Request, note_dislikes
from fairpar.jobs.timetables import workshop_letters
from fairpar.jobs.timetables.runs import MOST_PERIODS
from fairpar.jobs.timetables.workshop_day import PERIOD, WORKSHOP, read_workshop_day
from fairpar.jobs.timetables.workshop_letters import WorkshopFacts
from fairpar.messages.message import say
from fairpar.messages.phrases import Noun
from fairpar.methods.balanced import balanced, with_burdens
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.labels import label_in_words, rank_label
from fairpar.model.names import folded
from fairpar.model.scale import Array

# Choices lower than a pupil's best, for each period, from which every further one counts once more.
_LEVELS = (0.7, 1.4, 2.1)

_ENTRIES = """
title = The {$items}
what-is-had = a full timetable
places-by-choice = {$Copies} by choice: {ALL($parts)}.
places-with-choice = {$count} × {$wish}
answered-first-choice = {$count} of the {COUNT($answered, $agent)} who answered
    {FORM($count, "has", "have")} a 1st choice.
numbered-period = Period {$name}
column-period = period
column-room = room
timetables = Timetables
attendance-lists = Attendance
attendance-list = {$name}: {ALL($periods)}{IF($room, ", ")}{$room}
class-lists = Lists by {$heading}
class-list = {$heading} {$name}
without-class = The others
rules-are-kept = Each {$agent} has one {$item} in each period and none twice, no {$item} has
    too many {$agents}, and every other limit is kept
your-timetable = Your timetable:
missed-run = {$name} ({$choice}), {ALL($periods)}: it {$reason}.
own-lasts-longer = {has-free-place}, but you would have to leave {$name}, which lasts longer
runs-when-better = runs only when you have one that you put at least as high
overlaps-better = overlaps {$name}, which you put at least as high

usual-seats = each {$item} takes up to {COUNT($count, $agent)}; to change that, use --seats N
too-few-seats = period {$name} has only {COUNT($count, $copy)} for {COUNT($pupils, $agent)}
lists-by-unknown = the {$agents} have no column {QUOTE($name)}{IF($known, known-columns)}
known-columns = ; they have {LIST($known, 12)}
not-a-workshop-day = the job 'workshops' needs a result of its own
"""


@dataclass(kw_only=True)
class WorkshopsFlags(ChangingFlags):
    items: Annotated[Roster, Flag("FILE", "the workshops: name, periods (1;3 or 1+2), seats")] = (
        None
    )
    periods: Annotated[int | None, Flag("N", "how many there are, if that file does not say")] = (
        None
    )
    seats: Annotated[
        CountsOrFiles, Flag("N|FILE", "the places in each, likewise", stands_for="copies")
    ] = None
    min_size: Annotated[
        CountsOrFiles,
        Flag("N|FILE", "a workshop runs only with so many pupils", stands_for="min_if_open"),
    ] = None
    choices: Annotated[
        str | int | Sequence[Any] | None,
        Flag("COLS", "with a list for each period, give it for each: C:E", gather=list),
    ] = None
    agents: Annotated[Roster, Flag("FILE", "all pupils, with their classes")] = None
    lists_by: Annotated[str | None, Flag("COLUMN")] = None

    @property
    def lists(self) -> list[Any]:
        given = self.choices
        return [given] if isinstance(given, str | int) else list(given or ())

    def for_reading(self) -> dict[str, Any]:
        return {"choices": next(iter(self.lists), None)}


def _read(flags: WorkshopsFlags, source: Any, options: Options) -> Instance:
    if flags.periods is not None and flags.periods < 1:
        raise InputError(say("periods-unstated", most=MOST_PERIODS))
    return read_workshop_day(source, options, flags.lists, flags.periods)


def _regrets(inst: Instance, periods: list[str]) -> tuple[Array, Array]:
    """How far each run is below the pupil's best, over all its periods; and each pupil's levels.

    Those start from the least that the pupil could have, since nobody has one workshop twice.
    """
    problem = problem_of(inst)
    table, values = problem.particulars.items.attributes, problem.values.to_dense().astype(np.int64)
    when = np.array([[x in map(str, cell) for x in periods] for cell in table[PERIOD]])
    barred, is_open = problem.barred_pairs(), np.ones(values.shape, bool)
    is_open[barred.agents, barred.items] = False
    values = np.where(is_open, values, values.min())
    below = values.max(axis=1, keepdims=True) - values
    workshops = np.unique([str(x) for x in table[WORKSHOP]], return_inverse=True)[1]
    by_workshop = np.full((workshops.max() + 1, len(values)), below.max())
    np.minimum.at(by_workshop, workshops, below.T)
    least = np.sort(by_workshop, axis=0)[: len(periods)].sum(axis=0)
    gaps = np.where(below > 0, below, below.max()).min(axis=1)[below.any(axis=1)]
    one_choice = float(np.median(gaps)) if len(gaps) else 1
    levels = least[:, None] + (one_choice * len(periods) * np.array(_LEVELS)).astype(np.int64)
    return below * when.sum(axis=1), levels


def _require_seats(inst: Instance, periods: list[str]) -> None:
    seats = Counter[str]()
    for cell, count in zip(
        problem_of(inst).particulars.items.attributes[PERIOD], inst.copies.tolist(), strict=True
    ):
        seats.update(dict.fromkeys(map(str, cell), count))
    for name in periods:
        if seats[name] < inst.n_agents:
            raise Infeasible(
                say("too-few-seats", name=name, count=seats[name], pupils=inst.n_agents)
            )


def _solve(request: Request[WorkshopsFlags]) -> Report:
    inst, flags, periods = request.inst, request.flags, request.options.record.periods
    headings = {folded(x): x for x in problem_of(inst).particulars.agents.attributes}
    if flags.lists_by is not None and folded(flags.lists_by) not in headings:
        raise InputError(
            say("lists-by-unknown", name=flags.lists_by, known=list(headings.values()))
        )
    note_dislikes(inst)
    _require_seats(inst, periods)
    regrets, levels = _regrets(inst, periods)
    unit = problem_of(inst).values.scale.unit
    weighed = instance_of(with_burdens(problem_of(inst), regrets, unit))
    found = balanced(
        weighed,
        levels * float(unit),
        request.seed,
        flags.time_limit,
        request.previous,
        flags.change_cost,
    )
    found.stats["periods"] = periods
    if flags.lists_by is not None:
        found.stats["lists_by"] = headings[folded(flags.lists_by)]
    return verify(inst, Allocation(inst, found))


@section(Part.HEADLINE)
def _headline(facts: WorkshopFacts) -> Blocks:
    return students.headline(facts, sum(None not in own for own in facts.timetables))


@section(Part.OVERVIEW)
def _overview(facts: WorkshopFacts) -> Blocks:
    counts = students.counts(facts, students.MOST_COUNTS)
    parts = [
        say("places-with-choice", count=n, wish=str(label_in_words(x))) for x, n in counts.items()
    ]
    yield say("places-by-choice", parts=parts)
    if students.are_choices(facts):
        is_first = np.array(students.wishes(facts), str) == rank_label(1)
        count = len(np.unique(facts.summary.pairs[0][is_first]))
        answered = sum(students.has_answered(facts, i) for i in facts.people)
        yield say("answered-first-choice", count=count, answered=answered)


@section(Part.VERDICTS)
def _verdict(facts: WorkshopFacts) -> Blocks:
    yield on_limits(facts, say("rules-are-kept"))


def _by_period(facts: WorkshopFacts, pupils: Sequence[int]) -> dict[str, Sequence[Any]]:
    def cell(run: int | None) -> str:
        return "-" if run is None else facts.workshop_of[run]

    periods = range(len(facts.periods))
    return {f"day{k}": [cell(facts.timetables[i][k]) for i in pupils] for k in periods}


def _with_periods(facts: WorkshopFacts, table: Table) -> Table:
    headings = {f"day{k}": facts.period(k) for k in range(len(facts.periods))}
    return replace(table, own_headings={**table.own_headings, **headings})


def _timetables(facts: WorkshopFacts) -> Blocks:
    columns: dict[str, Sequence[Any]] = {
        "agent": list(map(facts.full_name, facts.problem.agents.all))
    }
    if heading := handouts.class_heading(facts):
        columns["class"] = handouts.classes(facts)
    columns |= _by_period(facts, facts.people)
    yield _with_periods(
        facts, Table(columns, say("timetables"), own_headings={"class": heading or ""})
    )


@section(Part.HANDOUTS)
def _attendance(facts: WorkshopFacts) -> Blocks:
    """With an empty column, for the teacher's ticks."""
    runs = [run for run, pupils in enumerate(handouts.holders(facts)) if pupils]
    for run in sorted(runs, key=lambda run: min(facts.periods_of[run])):
        periods = [facts.period(k) for k in sorted(facts.periods_of[run])]
        title = say(
            "attendance-list", name=facts.workshop_of[run], periods=periods, room=facts.room_of(run)
        )
        table = handouts.list_of(
            facts, handouts.holders(facts)[run], title, say("attendance-lists")
        )
        yield replace(table, columns={**table.columns, "present": [""] * table.n_rows})


@section(Part.HANDOUTS)
def _class_lists(facts: WorkshopFacts) -> Blocks:
    heading, members = handouts.class_heading(facts), dict[str, list[int]]()
    for pupil, name in enumerate(handouts.classes(facts) if heading else ()):
        members.setdefault(name, []).append(pupil)
    for name in sorted(members, key=handouts.in_natural_order):
        title = (
            say("class-list", heading=str(heading)[:1].upper() + str(heading)[1:], name=name)
            if name
            else say("without-class")
        )
        pupils, series = (
            handouts.in_order(facts, members[name]),
            say("class-lists", heading=heading),
        )
        table = handouts.list_of(facts, pupils, title, series)
        columns = {key: table.columns[key] for key in ("number", "agent")}
        yield _with_periods(facts, replace(table, columns=columns | _by_period(facts, pupils)))


WORKSHOPS = Job(
    name="workshops",
    purpose="give each pupil a workshop in each period",
    example="choices.xlsx --items workshops.csv --report day.html",
    sheet="The sheet has their choices.",
    nouns=(Noun.regular("pupil"), Noun.regular("workshop"), Noun.regular("place")),
    flags=WorkshopsFlags,
    expects=Expectation(ranks=True, has_dislikes=True),
    read=_read,
    solve=_solve,
    sections=(
        *(x for x in assignments.sections() if x.part not in (Part.DIVISION, Part.BY_ITEM)),
        *(Section(part, _timetables) for part in (Part.DIVISION, Part.SHEETS)),
        *(_headline, _overview, students.closed_items, assignments.changes_in_brief),
        *(students.given_unchosen, _verdict, students.picture, students.aim),
        *(assignments.fillings, _attendance, _class_lists),
    ),
    letter=(
        *(workshop_letters.own_timetable, assignments.own_changes),
        *(workshop_letters.missed, students.how_decided),
    ),
    entries=students.ENTRIES + _ENTRIES,
    facts=WorkshopFacts,
)
