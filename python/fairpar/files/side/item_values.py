"""The items' rankings of the agents, in any layout of a main file; or one column of marks."""

import contextlib
import os
from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files import ranks as ranking
from fairpar.files.contents import Axis, Contents
from fairpar.files.formats.detect import read_contents
from fairpar.files.held import is_file
from fairpar.files.options import WORKBOOKS, Expectation, Options, is_own_line, split_path
from fairpar.files.refusal import Refusal
from fairpar.files.side.counts import name_column
from fairpar.files.side.table import Finder, SideTable, open_side_table
from fairpar.files.source import Source, name_of, naming, suffix_of
from fairpar.files.tabular.numerals import parse_numeral
from fairpar.messages.message import say
from fairpar.messages.notes import Note, listening, note
from fairpar.model.headings import ID_ROLES, Role, role_of
from fairpar.model.limits.groups import Group
from fairpar.model.matrix import Matrix
from fairpar.model.names import Name, Names
from fairpar.model.rankings import above_unlisted
from fairpar.model.scale import Array

_EXPECTED = Expectation(ranks=True, needs_names=False, has_dislikes=True)
_BARE_LISTS = [{"layout": "choices", "header": False, "sideways": x} for x in (None, True)]
_KNOWN_SHARE = 0.6  # of the pairs: some agents may have left, but a wrong layout finds next to none
# Notes on which side is which, and on whether the numbers are ranks. Both are settled here.
_SETTLED_HERE = (
    *("rows-are-items", "long-columns", "read-as-points", "read-as-ranks", "look-like-ranks"),
    "columns-look-like-ranks",
)


class _Reading(NamedTuple):
    contents: Contents
    options: Options
    notes: list[Note]


class _Rankers:
    """Finds the items and the supervisors."""

    def __init__(self, items: Finder, groups: Collection[Group]) -> None:
        self._items = items
        self._groups = Names("group", len(groups), [group.name for group in groups])

    def name_of(self, text: Name) -> Name | None:
        if (k := self._items.find(text)) is not None:
            return self._items.names[k]
        return None if (k := self._groups.find(text)) is None else self._groups[k]


def _mark_in(cell: str) -> Decimal:
    """A mark has no thousands, so a comma in one is a decimal mark."""
    if (numeral := parse_numeral(cell)) is None or numeral.form == Form.EMPTY or cell.isalpha():
        raise InputError(say("mark-form", cell=cell))
    return numeral.value


def _column_of_marks(table: SideTable, agents: Finder, rankers: _Rankers) -> int | None:
    """None, if the table names any item, and so holds rankings."""
    if table.stated is not None:
        return table.stated
    names = name_column(table, agents)
    others = [k for k in table.columns if k != names and table.role(k) not in ID_ROLES]
    numeric = [k for k in others if any(map(parse_numeral, table.cells(k)))]
    is_a_list = len(set(table.cells(names))) == len(table.cells(names))
    cells = [*table.headings, *(table.rows[0] if not any(table.headings) else ())]
    names_a_ranker = any(
        rankers.name_of(x) is not None for x in cells if x and not parse_numeral(x)
    )
    if not numeric or not is_a_list or names_a_ranker or not table.hits(names, agents):
        return None
    if any(
        rankers.name_of(x) is not None
        for k in table.columns
        if k not in numeric
        for x in table.cells(k)
        if agents.find(x) is None
    ):
        return None
    if len(numeric) > 1:
        raise InputError(
            say("marks-column-unclear", names=[table.headings[k] or k + 1 for k in numeric])
        )
    return numeric[0]


def _marks(table: SideTable, column: int, agents: Finder, stated: bool | None) -> Array:
    """As places from 1 up, so that every mark is acceptable. One who has none comes last."""
    names, marks, strangers = name_column(table, agents), dict[int, Decimal](), []
    is_rank = Role.RANK in (table.role(column), role_of(table.source.removeprefix(":")))
    is_rank = is_rank if stated is None else stated
    for place, row in zip(table.places, table.rows, strict=True):
        with naming(place):
            if (agent := agents.find(row[names])) in marks:
                raise InputError(say("listed-twice", name=row[names]))
            if agent is not None and row[column]:
                marks[agent] = -_mark_in(row[column]) if is_rank else _mark_in(row[column])
            elif agent is None and not agents.is_left_out(row[names]):
                strangers.append(row[names])
    if stated is None:
        table.tell(say("marks-are-ranks" if is_rank else "marks-rise"))
    if strangers:
        table.tell(say("names-only-in-item-values", names=strangers, count=len(strangers)))
    if lacking := [agents.names[i] for i in range(agents.names.count) if i not in marks]:
        table.tell(say("marks-lacking", names=lacking, count=len(lacking)))
    places = {mark: place for place, mark in enumerate(sorted(set(marks.values())), 2)}
    return np.array([places[marks[i]] if i in marks else 1 for i in range(agents.names.count)])


def _read(source: Source, options: Options, layout: dict[str, Any]) -> _Reading:
    path, sheet = split_path(source) if isinstance(source, str | os.PathLike) else (source, "")
    stated: dict[str, Any] = {"encoding": options.encoding, "sheet": sheet or None, **layout}
    stated |= {} if options.item_ranks is None else {"ranks": options.item_ranks}
    own, heard = Options(negatives="keep", expects=_EXPECTED, **stated), list[Note]()
    with listening(heard.append):
        return _Reading(read_contents(path, own), own, heard)


def _fitting(source: Source, options: Options, knows_all: Callable[[Contents], bool]) -> _Reading:
    """Flags on layout are the main file's. So where this one is unclear, the names decide: of the
    layouts that could be meant, just one must give lists of known agents for known items."""
    try:
        return _read(source, options, {})
    except Refusal as refused:
        cause, layouts = refused.cause, [*refused.suggestions, *_BARE_LISTS]
    fitting = {}
    for layout in layouts:
        with contextlib.suppress(InputError):
            if knows_all(found := (reading := _read(source, options, layout)).contents):
                rows, columns, data = found.matrix.entries()
                named = zip(
                    found.agents.names.take(rows.tolist()),
                    found.items.names.take(columns.tolist()),
                    data.tolist(),
                    strict=True,
                )
                fitting[found.ranked, frozenset(named)] = reading
    most = max((len(entries) for _, entries in fitting), default=0)
    if len(fullest := [x for (_, entries), x in fitting.items() if len(entries) == most]) != 1:
        raise InputError(say("rankings-unclear", cause=cause))
    return fullest[0]


def _names_on(axis: Axis, find: Any) -> list[Name | None]:
    """The instance's name for each, by any name that the file gave it."""
    names = list(map(find, axis.names.all))
    for alias, k in axis.aliases.items():
        names[k] = find(alias) if names[k] is None else names[k]
    return names


def _are_ranks(found: Contents, stated: bool | None) -> bool:
    """The rows are those who rank. Whole numbers that start at 1 in every row could be either."""
    if found.ranked or stated is not None:
        return found.ranked or bool(stated)
    if ranking.looks_ranked(found.matrix):
        return True
    rows, _, numbers = found.matrix.entries()
    if (
        len(rows)
        and numbers.dtype != object
        and ranking.are_ranks(numbers).all()
        and set(rows[numbers == 1]) == set(rows)
    ):
        raise InputError(say("item-numbers-unclear"))
    return False


def _rankings(source: Source, agents: Finder, rankers: _Rankers, options: Options) -> Matrix:
    """With a row for each agent, and the names that the instance has for those that it knows."""

    def agent_called(text: Name) -> Name | None:
        return None if (k := agents.find(text)) is None else agents.names[k]

    def matches(of_rankers: Axis, of_agents: Axis) -> int:
        sides = _names_on(of_rankers, rankers.name_of), _names_on(of_agents, agent_called)
        return int(np.prod([sum(x is not None for x in names) for names in sides]))

    def knows_all(found: Contents) -> bool:
        known = max(matches(found.agents, found.items), matches(found.items, found.agents))
        return known >= _KNOWN_SHARE * found.matrix.shape[0] * found.matrix.shape[1]

    found, own, heard = _fitting(source, options, knows_all)
    for remark in (x for x in heard if x.code not in _SETTLED_HERE):
        note(say("of-item-values", place=name_of(source), remark=remark.text))
    is_unnamed = found.agents.names.labels is None and found.items.names.labels is None
    if is_unnamed or matches(found.items, found.agents) > matches(found.agents, found.items):
        found = found.transposed()
    if found.matrix.labels is None and (
        not found.ranked or any(x.code == "read-as-ranks" for x in heard)
    ):
        found.ranked = _are_ranks(found, options.item_ranks)
        if options.item_ranks is None:
            note(
                say("item-numbers-are-ranks" if found.ranked else "item-numbers-rise").at(
                    name_of(source)
                )
            )
    matrix = above_unlisted(ranking.scored(found, own).matrix) if found.ranked else found.matrix

    def renamed(axis: Axis, find: Any) -> list[Name] | None:
        if axis.names.labels is None:
            return None
        names = [
            x if known is None else known
            for x, known in zip(axis.names.all, _names_on(axis, find), strict=True)
        ]
        return Names(axis.names.kind, len(names), names).all  # which refuses one that comes twice

    rows, columns = renamed(found.agents, rankers.name_of), renamed(found.items, agent_called)
    return replace(matrix, agents=rows, items=columns, labels=None).transposed()


def read_item_values(
    given: Any, agents: Finder, items: Finder, groups: Collection[Group], options: Options
) -> Any:
    """In a form that `Instance` takes."""
    if not is_file(given):
        return given
    rankers = _Rankers(items, groups)
    with naming(given):
        path = split_path(given)[0] if isinstance(given, str | os.PathLike) else given
        if is_own_line(given) or suffix_of(path) in ("", "csv", "tsv", "txt", *WORKBOOKS):
            heard: list[Note] = []
            with listening(heard.append):
                table = open_side_table(given, [agents], options.encoding)
            is_table = isinstance(table, SideTable) and len(table.columns) > 1 and table.rows
            if is_table and (column := _column_of_marks(table, agents, rankers)) is not None:
                for remark in heard:
                    note(say("of-item-values", place="", remark=remark.text))
                return _marks(table, column, agents, options.item_ranks)
        return _rankings(given, agents, rankers, options)
