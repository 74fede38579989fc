"""From the sheets of a rota to an instance: who is needed when, and each person's hours."""

import os
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.files.held import each_held, is_file
from fairpar.files.options import Options, is_own_line
from fairpar.files.reader import read_with
from fairpar.files.side.counts import name_column, whole_number
from fairpar.files.side.table import Finder, SideTable, open_side_table
from fairpar.files.source import Source, naming
from fairpar.jobs.timetables.columns import (
    amount_in,
    column_headed,
    column_of,
    rules_among,
    without,
)
from fairpar.jobs.timetables.shift_times import ShiftTimes
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.wording import keyword
from fairpar.model.headings import Role, is_word, role_of
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Clashes
from fairpar.model.names import folded
from fairpar.model.rules.attributes import AGENT, Table
from fairpar.model.rules.forms import Quota
from fairpar.model.scale import to_fraction

HOURS, CONTRACT, LEAST_HOURS = "hours", "contract", "min hours"
WITHIN_CONTRACT = Quota(AGENT, sum=HOURS, at_most=CONTRACT)
ENOUGH_HOURS = Quota(AGENT, sum=HOURS, at_least=LEAST_HOURS)
OWN_RULES = WITHIN_CONTRACT, ENOUGH_HOURS

_KEYS = {"hours": "contract_hours", "min_hours": "least_hours"}  # in the vocabulary


def _from_file(path: Source, people: Axis, option: str, encoding: str | None) -> dict[int, Any]:
    finder = Finder(people)
    table = open_side_table(path, [finder], encoding)
    if not isinstance(table, SideTable):
        return {finder.index(name): to_fraction(x) for name, x in dict(table).items()}
    names = name_column(table, finder)
    others = [k for k in table.columns if k != names]
    headed = [k for k in others if is_word(table.headings[k], _KEYS[option])]
    columns = [table.stated] if table.stated is not None else headed or others
    if len(columns) != 1:
        raise InputError(say("counts-column-unclear", count=len(columns), what=option))
    found: dict[int, Any] = {}
    for place, row in zip(table.places, table.rows, strict=True):
        if row[columns[0]] and not finder.is_left_out(row[names]):
            with naming(place):
                if (person := finder.index(row[names])) in found:
                    raise InputError(say("listed-twice", name=row[names]))
                found[person] = amount_in(row[columns[0]])
    return found


def _from_column(people: Axis, option: str, stated: str | None) -> dict[int, Fraction] | None:
    """That of this heading in the main sheet or the roster, or else the usual one."""
    if stated is None:
        column = column_of(people, _KEYS[option])
    elif not (column := column_headed(people, lambda x: folded(x) == folded(stated))):
        raise InputError(say("no-such-column", name=option, heading=stated))
    if column is None:
        return None
    if stated is None:
        note(say("column-read-as", heading=column.heading, name=option))
    hours = column.parsed(lambda text: amount_in(text) if text else None)
    return {k: x for k, x in enumerate(hours) if x is not None}


def _hours_of_each(given: Any, option: str, options: Options) -> list[Fraction] | None:
    """From a number, a dict, a file or a column; or a list of a default and such exceptions."""
    people, default, found = options.record.sides[0], None, dict[int, Fraction]()
    parts = each_held(given, keyword(option))
    if parts is None and (parts := _from_column(people, option, None)) is None:
        return None
    if given is None:
        found, parts = parts, []
    for part in parts if isinstance(parts, list | tuple) else [parts]:
        if is_own_line(part):
            found |= _from_column(people, option, part[1:]) or {}
        elif isinstance(part, dict):
            found |= {Finder(people).index(name): to_fraction(x) for name, x in part.items()}
        elif is_file(part) and not _is_number(part):
            with naming(part):
                found |= _from_file(part, people, option, options.encoding)
        elif default is None:
            with naming(keyword(option)):
                default = amount_in(str(part))
        else:
            raise InputError(say("two-defaults", what=option, count=len(parts)))
    default = Fraction(0) if default is None and option == "min_hours" else default
    lacking = [k for k in range(people.names.count) if k not in found]
    if lacking and default is None:
        raise InputError(say("hours-lacking", names=people.names.take(lacking)))
    return [found.get(k, default or Fraction(0)) for k in range(people.names.count)]


def _is_number(part: Any) -> bool:
    is_text = isinstance(part, str) and not os.path.exists(part)
    return is_text and part.lstrip("-").replace(".", "", 1).replace(",", "", 1).isdecimal()


def _needs(inst: Instance, options: Options) -> Any:
    if "copies" in options.record.limits:
        return inst.copies
    column = column_headed(
        options.record.sides[1], lambda x: is_word(x, "needed") or role_of(x) is Role.COPIES
    )
    if column is None:
        note(say("one-for-each-shift"))
    return np.array(column.parsed(whole_number)) if column else np.ones(inst.n_items, np.int64)


def _as_cells(amounts: list[Fraction]) -> list[tuple[Any, ...]]:
    return [(int(x) if x.denominator == 1 else x,) for x in amounts]


def read_rota(source: Any, options: Options, hours: Any, min_hours: Any, rest: Any) -> Instance:
    options.refuse("a rota", "min_copies", "min_if_open", "shares", "plus")
    options.keeps_rules_back = True
    named = (x for y in (hours, min_hours) for x in (y if isinstance(y, list) else [y]))
    options.attribute_names = frozenset(folded(x[1:]) for x in named if is_own_line(x))
    options.attribute_keys = *_KEYS.values(), "need", "start", "end"
    inst = read_with(source, options)
    problem, times = problem_of(inst), ShiftTimes(options.record.sides[1])
    with naming(keyword("rest")):
        least_rest = Fraction(0) if rest is None else amount_in(str(rest))

    of_shifts: Table = without(problem.particulars.items.attributes, *times.attributes, HOURS)
    of_shifts |= times.attributes | ({HOURS: _as_cells(times.hours)} if times.hours else {})
    of_people = without(problem.particulars.agents.attributes, *of_shifts.keys() & {HOURS})
    rules = []
    for option, given, heading, rule in (
        ("hours", hours, CONTRACT, WITHIN_CONTRACT),
        ("min_hours", min_hours, LEAST_HOURS, ENOUGH_HOURS),
    ):
        if (amounts := _hours_of_each(given, option, options)) is not None:
            if not times.hours:
                raise InputError(say("shifts-lack-hours", name=option))
            of_people = without(of_people, heading) | {heading: _as_cells(amounts)}
            rules.append(rule)
    inst = Instance(inst, agent_attributes=of_people, item_attributes=of_shifts)
    needs, clashes = _needs(inst, options), times.clashes(least_rest)
    if stated := problem.limit(Clashes):
        clashes += stated.pairs()
    return Instance(
        inst,
        copies=needs,
        min_copies=needs,
        clashes=clashes,
        rules=[*rules, *rules_among(inst, options.record.rules)],
    )
