"""The attributes of the agents and of the items: a table for each side."""

import difflib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.wording import current_wording
from fairpar.model.frames import columns_in_frame, is_missing
from fairpar.model.names import Name, Names, folded, plain
from fairpar.model.scale import Array, to_fraction
from fairpar.model.series import by_index

Cell: TypeAlias = tuple[Any, ...]  # no value, one, or several
Table: TypeAlias = dict[str, list[Cell]]  # each column has a cell for each name

AGENT, ITEM = SIDES = "agent", "item"
# What rules may call the two sides, unless an attribute has that name.
_NOUNS = {
    AGENT: ("student", "pupil", "person", "people", "nurse", "reviewer", "heir", "flatmate"),
    ITEM: ("project", "course", "workshop", "shift", "paper", "room", "chore", "thing"),
}


def side_called(word: str) -> str | None:
    """The side that this folded word is a noun for, if any."""
    if own := current_wording().of_documents:
        for side in SIDES:
            if word in map(folded, (own.nouns[side].one, own.nouns[side].many)):
                return side
    return next((x for x in SIDES if {word, word.removesuffix("s")} & {x, *_NOUNS[x]}), None)


def _to_cell(given: Any) -> Cell:
    is_list = isinstance(given, list | tuple | range | np.ndarray)
    if isinstance(given, set | frozenset):
        given, is_list = sorted(given, key=str), True
    values = [plain(x) for x in given] if is_list else [plain(given)]
    if not all(isinstance(x, Hashable) for x in values):
        raise InputError(say("attribute-cell-form", given=given))
    return tuple(dict.fromkeys(x for x in values if not is_missing(x) and x != ""))


def _rows_of_frame(index: list[Name] | None, columns: dict[Name, list[Any]], names: Names) -> Any:
    """By name, if it has an index, or its first column is headed as the names; or else in order."""
    first = next(iter(columns), None)
    if index is None and names.labels and first is not None:
        known = set(names.labels)
        if folded(str(first)) in ("name", "id", names.kind, *_NOUNS[names.kind]):
            index = list(map(plain, columns.pop(first)))
        elif any(isinstance(x, str) and x in known for x in columns[first]):
            raise InputError(say("attributes-first-column", heading=first, kind=names.noun))
    if index is None:
        return columns
    Names(names.kind, len(index), index)  # which refuses a name that comes twice
    return {name: {x: cells[k] for x, cells in columns.items()} for k, name in enumerate(index)}


def _columns_of(given: Any, names: Names) -> dict[Name, list[Any]]:
    if frame := columns_in_frame(given):
        given = _rows_of_frame(*frame, names)
    if not isinstance(given, Mapping):
        raise InputError(say("attributes-form", given=given))
    columns: dict[Name, list[Any]] = {}
    if all(isinstance(row, Mapping) for row in given.values()):
        for name, row in given.items():
            for heading, cell in row.items():
                columns.setdefault(heading, [None] * names.count)[names.index(name)] = cell
        return columns
    for heading, column in given.items():
        if isinstance(column, str | Mapping | set) or not isinstance(column, Iterable):
            raise InputError(say("attributes-form", given=column).at(repr(heading)))
        if hasattr(column, "items"):  # a Series has its own labels
            by_place = by_index(column, names, repr(heading)) or {}
            column = [by_place.get(k) for k in range(names.count)]
        columns[heading] = list(column)
        if (count := len(columns[heading])) != names.count:
            what, kind = repr(heading), names.noun
            raise InputError(
                say("counts-length", what=what, count=count, expected=names.count, kind=kind)
            )
    return columns


def to_table(given: Any, names: Names) -> Table:
    """From columns, a row for each name, or a data frame."""
    table: Table = {}
    try:
        for heading, column in _columns_of(given, names).items():
            if not isinstance(heading, str) or folded(heading) in {"", *SIDES, *map(folded, table)}:
                raise InputError(say("attribute-heading", heading=heading))
            table[heading] = list(map(_to_cell, column))
    except ValueError as error:
        raise located(error, f"{names.kind}_attributes") from None
    return table


def as_number(value: Any) -> Fraction | None:
    """A number, or the text of one."""
    try:
        return None if isinstance(value, bool) else to_fraction(value)
    except InputError:
        return None


def match_key(value: Any) -> Hashable:
    """Values match if their keys do: 5 is "5", and "Senior" is "senior"."""
    number = as_number(value)
    return folded(str(value)) if number is None else number


def nearest(word: Any, choices: Iterable[Any]) -> str:
    """The one that is spelt most like it, or nothing."""
    by_folded = {folded(str(choice)): str(choice) for choice in choices}
    close = difflib.get_close_matches(folded(str(word)), by_folded, n=1)
    return by_folded[close[0]] if close else ""


class Column(NamedTuple):
    """One attribute. Without a heading, it is the names of that side."""

    side: str
    heading: str | None = None

    def __str__(self) -> str:
        return self.heading or self.side


@dataclass(frozen=True)
class Attributes:
    """Both sides' names and tables, by side. ``are_items_people`` turns the nouns round."""

    names: dict[str, Names]
    tables: dict[str, Table]
    are_items_people: bool = False

    @classmethod
    def of(cls, agents: Names, items: Names, of_agents: Table, of_items: Table) -> "Attributes":
        return cls({AGENT: agents, ITEM: items}, {AGENT: of_agents, ITEM: of_items})

    def _columns_called(self, name: str) -> list[Column]:
        word = folded(name)
        headed = [Column(side, heading) for side in SIDES for heading in self.tables[side]]
        found = [x for x in headed if word in (folded(str(x)), folded(f"{x.side}.{x}"))]
        side = side_called(word)
        if side and self.are_items_people and word.removesuffix("s") != side:
            side = ITEM if side == AGENT else AGENT
        if found or side:
            return found or [Column(str(side))]
        return [x for x in headed if word in (folded(f"{x}s"), folded(f"{x}es"))]

    def knows(self, name: str) -> bool:
        return bool(self._columns_called(name))

    def find(self, name: str, side: str | None = None) -> Column:
        """The attribute of this name, in any case. ``agent.x`` and ``item.x`` name its side."""
        found = [x for x in self._columns_called(name) if side in (None, x.side)]
        if len(found) > 1:
            raise InputError(say("attribute-of-both-sides", name=name))
        if not found and side and self.knows(name):
            raise InputError(say("attribute-of-other-side", name=name, kind=self.names[side].noun))
        if not found:
            known = [x for own in SIDES if side in (None, own) for x in (own, *self.tables[own])]
            near = nearest(name, known)
            raise InputError(say("unknown-attribute", name=name, near=near, known=known))
        return found[0]

    def name_of(self, column: Column) -> str:
        """The shortest by which `find` gives it."""
        is_clear = column.heading is None or len(self._columns_called(column.heading)) == 1
        return str(column) if is_clear else f"{column.side}.{column}"

    def cells(self, column: Column) -> list[Cell]:
        if column.heading is None:
            return [(name,) for name in self.names[column.side].all]
        return self.tables[column.side][column.heading]

    def numbers(self, column: Column, members: Iterable[int]) -> list[Fraction]:
        """For these rows, each of which must hold one number."""
        cells, numbers = self.cells(column), []
        known: dict[Cell, Fraction | None] = {}
        for k in members:
            if (cell := cells[k]) not in known:
                known[cell] = as_number(cell[0]) if len(cell) == 1 else None
            if (number := known[cell]) is None:
                who = self.names[column.side].quoted(k)
                given = cell[0] if len(cell) == 1 else list(cell)
                raise InputError(
                    say(
                        "attribute-no-number",
                        name=str(column),
                        who=who,
                        given=given,
                        is_empty=not cell,
                    )
                )
            numbers.append(number)
        return numbers

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Attributes":
        """Given each old name's new place, or -1. The cells of a new name are empty."""
        tables = []
        for side, names, places in (AGENT, agents, agent_places), (ITEM, items, item_places):
            old = {new: k for k, new in enumerate(places.tolist())}
            tables.append(
                {
                    heading: [cells[old[k]] if k in old else () for k in range(names.count)]
                    for heading, cells in self.tables[side].items()
                }
            )
        return self.of(agents, items, *tables)

    def transposed(self) -> "Attributes":
        agents, items = self.names[ITEM].as_kind(AGENT), self.names[AGENT].as_kind(ITEM)
        return self.of(agents, items, self.tables[ITEM], self.tables[AGENT])
