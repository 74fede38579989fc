"""From the lists of a workshop day to an instance, whose items are the runs of the workshops."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.files.flags import options_of
from fairpar.files.options import Options
from fairpar.files.reader import read_with
from fairpar.files.reading_flags import LimitFlags
from fairpar.files.refusal import Reading, Refusal
from fairpar.files.side.counts import whole_number
from fairpar.jobs.timetables.columns import column_headed, rules_among, without
from fairpar.jobs.timetables.runs import Run, runs_in
from fairpar.messages.message import say
from fairpar.messages.notes import note, unheard
from fairpar.model.headings import Role, role_of
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.labels import Labels
from fairpar.model.limits import Conflicts, Forced
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix
from fairpar.model.names import Name, folded
from fairpar.model.particulars import Roll
from fairpar.model.problem import Problem
from fairpar.model.rules.attributes import AGENT, ITEM, Table
from fairpar.model.rules.forms import OnlyIf, Quota, Rule
from fairpar.model.scale import Array

PERIOD, WORKSHOP = "period", "workshop name"  # attributes of a run
ONE_IN_EACH_PERIOD = Quota([AGENT, PERIOD], at_least=1, at_most=1)
NONE_TWICE = Quota([AGENT, WORKSHOP], at_most=1)
ONE_RUN_AT_A_TIME = Quota([WORKSHOP, PERIOD], distinct=ITEM, at_most=1)
OWN_RULES = ONE_IN_EACH_PERIOD, NONE_TWICE, ONE_RUN_AT_A_TIME

_SEAT_ROLES = Role.COPIES, Role.CAPACITY


@contextlib.contextmanager
def _offering_all_lists() -> Iterator[None]:
    """Where the sheet has several, the reader would have one of them chosen."""
    try:
        yield
    except Refusal as refusal:
        lists = [x.remedy["choices"] for x in refusal.readings if "choices" in x.remedy]
        if refusal.code != "several-lists" or len(lists) < 2:
            raise
        remedy = refusal.readings[0].remedy | {"choices": lists}
        reading = Reading(remedy, remedy, say("list-for-each-period", count=len(lists)))
        cause = say("several-lists", advice=say("lists-for-periods-advice"))
        raise Refusal(
            cause.at(refusal.place) if refusal.place else cause, refusal.rows, [reading]
        ) from None


def _read_lists(source: Any, options: Options, lists: Sequence[Any]) -> list[Problem]:
    """They all have the same workshops. The last one leaves its record in ``options``."""
    if len(lists) <= 1:
        with _offering_all_lists():
            return [problem_of(read_with(source, options))]
    roster = options.items
    if roster is None:
        unlimited: dict[str, Any] = dict.fromkeys(options_of(LimitFlags))
        with unheard():
            each = [read_with(source, replace(options, choices=x, **unlimited)) for x in lists]
        roster = list(dict.fromkeys(name for inst in each for name in inst.items))
    problems = []
    for choices in lists:
        own = replace(options, choices=choices, items=roster, expects_new_items=True)
        problems.append(problem_of(read_with(source, own)))
    options.record = own.record
    return problems


def _counts(
    options: Options, keyword: str, stated: Array, fits: Callable[[str], bool]
) -> Array | None:
    """From the flag, or else from a column of the workshops' roster; None if neither has them."""
    if keyword in options.record.limits:
        return stated
    column = column_headed(options.record.sides[1], fits)
    if column is None:
        return None
    if_empty = "" if keyword == "copies" else "0"
    return np.array(column.parsed(lambda text: whole_number(text or if_empty)))


def _even_seats(runs: list[Run], n_pupils: int) -> int:
    """Enough for all in the period that has the fewest workshops, with a quarter to spare. With
    none to spare, many would have to take what nobody chose."""
    fewest = min(Counter(k for run in runs for k in run.periods).values())
    seats = min(n_pupils, -(-5 * n_pupils // (4 * fewest)))
    note(say("usual-seats", count=seats))
    return seats


def _wishes(lists: list[Problem], runs: list[Run]) -> Matrix:
    """A run is worth the most that its workshop is on the list of any of its periods."""
    n, words = lists[0].agents.count, list[str]()
    values, codes = [], []
    for problem in lists:
        values.append(instance_of(problem).to_numpy())
        codes.append(np.full(problem.values.shape, -1))
        if labels := problem.labels:
            words += [word for word in labels.words if word not in words]
            own = np.array(list(map(words.index, labels.words)))
            codes[-1][labels.agents, labels.items] = own[labels.codes]
    worth, said = np.zeros((n, len(runs)), np.result_type(*values)), np.full((n, len(runs)), -1)
    for j, (workshop, periods) in enumerate(runs):
        sources = periods if len(lists) > 1 else (0,)
        offers = np.array([values[k][:, workshop] for k in sources])
        worth[:, j], best = offers.max(axis=0), offers.argmax(axis=0)
        said[:, j] = np.array([codes[k][:, workshop] for k in sources])[best, np.arange(n)]
    matrix, (rows, columns) = Matrix(worth, worth.shape), np.nonzero(said >= 0)
    matrix.labels = Labels(rows, columns, said[rows, columns], words) if words else None
    return matrix


def _chosen_runs(lists: list[Problem], runs: list[Run]) -> list[Run]:
    """Where nothing else says when the workshops run, the lists do."""
    is_chosen = [np.count_nonzero(x.values.to_dense(), axis=0) for x in lists]
    note(say("periods-from-lists"))
    return [run for run in runs if is_chosen[run.periods[0]][run.workshop]]


def _for_runs(rule: Rule, names: set[str]) -> Rule:
    """In "where workshop is Robots", the name stands for all its runs."""
    if isinstance(rule, OnlyIf) or ITEM not in (where := rule.choices()):
        return rule
    if all(folded(str(value)) in names for value in where[ITEM]):
        return rule
    return replace(rule, where={WORKSHOP if x == ITEM else x: y for x, y in where.items()})


def _note_idle_columns(of_pupils: Table, of_workshops: Table, rules: list[Rule]) -> None:
    """Such as "years" beside the pupils' "year", which looks as if it said who may come."""
    used = {folded(x.item_attribute) for x in rules if isinstance(x, OnlyIf)}
    for own in of_pupils:
        for other in of_workshops:
            is_plural = folded(other) in (f"{folded(own)}{x}" for x in ("s", "es", "n", "en"))
            if is_plural and folded(other) not in used:
                note(
                    say("column-limits-nothing", heading=other, rule=str(OnlyIf(own, "in", other)))
                )


def _roll_of_runs(workshops: Problem, runs: list[Run], names: list[Name]) -> Roll:
    roll = workshops.particulars.items
    titles = (roll.get("title", workshops.items[run.workshop]) for run in runs)
    by_name = {name: title for name, title in zip(names, titles, strict=True) if title}
    return Roll(details={"title": by_name}, is_whole=roll.is_whole)


def _with_limits(inst: Instance, whole: Problem, runs: list[Run], options: Options) -> Instance:
    """Those of a workshop hold for each of its runs."""
    of_run, given = np.array([run.workshop for run in runs]), instance_of(whole)
    seats = _counts(options, "copies", given.copies, lambda x: role_of(x) in _SEAT_ROLES)
    least = _counts(options, "min_if_open", given.min_if_open, lambda x: role_of(x) is Role.MINIMUM)
    barred = whole.pairs_of(Conflicts)
    is_barred = np.zeros(whole.values.shape, bool)
    is_barred[barred.agents, barred.items] = True
    return Instance(
        inst,
        copies=_even_seats(runs, inst.n_agents) if seats is None else seats[of_run],
        min_if_open=0 if least is None else least[of_run],
        min_copies=given.min_copies[of_run],
        conflicts=IndexPairs(*np.nonzero(is_barred[:, of_run])),
        together=given.together,
        apart=given.apart,
    )


def _own_rules(whole: Problem, runs: list[Run]) -> list[Rule]:
    """A workshop that is forced on a pupil may be in any of its periods."""
    at_once = Counter((run.workshop, k) for run in runs for k in run.periods)
    rules: list[Rule] = list(OWN_RULES if max(at_once.values()) > 1 else OWN_RULES[:2])
    forced = whole.limit(Forced)
    for pupil, workshop in forced.by_name() if forced else ():
        rules.append(Quota(AGENT, where={AGENT: pupil, WORKSHOP: workshop}, at_least=1))
    return rules


def read_workshop_day(
    source: Any, options: Options, lists: Sequence[Any], count: int | None
) -> Instance:
    """
    Args:
        lists: The columns of each period's choices; or of the one list for all; or nothing.
        count: Of the periods, if that is stated.
    """
    options.refuse("a workshop day", "capacity", "min_load", "clashes", "groups", "shares", "plus")
    options.keeps_rules_back, options.attribute_keys = True, ("school_class",)
    problems = _read_lists(source, options, lists)
    whole, (pupils, workshops) = problems[-1], options.record.sides
    periods, runs, headings = runs_in(workshops, count or (len(lists) if len(lists) > 1 else None))
    if len(lists) > 1 and len(lists) != len(periods):
        raise InputError(say("lists-against-periods", count=len(lists), periods=len(periods)))
    if len(lists) > 1 and options.items is None:
        runs = _chosen_runs(problems, runs)
    if idle := [x for k, x in enumerate(periods) if all(k not in run.periods for run in runs)]:
        raise InputError(say("period-empty", name=idle[0]))

    when = [
        tuple(int(x) if x.isdecimal() else x for x in map(periods.__getitem__, run.periods))
        for run in runs
    ]
    names: list[Name] = [
        f"{whole.items[run.workshop]} ({'+'.join(map(str, own))})"
        for run, own in zip(runs, when, strict=True)
    ]
    of_pupils = without(whole.particulars.agents.attributes, PERIOD, WORKSHOP)
    of_workshops = without(whole.particulars.items.attributes, PERIOD, WORKSHOP, *headings)
    of_runs = {x: [cells[run.workshop] for run in runs] for x, cells in of_workshops.items()}
    of_runs |= {PERIOD: when, WORKSHOP: [(whole.items[run.workshop],) for run in runs]}

    matrix = _wishes(problems, runs)
    matrix.agents, matrix.items = whole.agents.labels, names
    problem = problem_of(Instance(matrix, negatives="keep"))
    particulars = replace(whole.particulars, items=_roll_of_runs(whole, runs, names))
    inst = instance_of(problem.with_particulars(particulars))
    inst = Instance(inst, agent_attributes=of_pupils, item_attributes=of_runs)
    rules = [_for_runs(x, set(map(folded, names))) for x in rules_among(inst, options.record.rules)]
    _note_idle_columns(of_pupils, of_workshops, rules)
    inst = _with_limits(inst, whole, runs, options)
    options.record.sides = pupils, Axis(problem.items)
    options.record.periods = periods
    return Instance(inst, rules=[*_own_rules(whole, runs), *rules], copies=inst.copies)
