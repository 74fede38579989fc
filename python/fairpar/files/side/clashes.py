"""Clashes from files: an item on each row, and then the items that it clashes with."""

from typing import Any

from fairpar.errors import InputError
from fairpar.files.side.counts import name_column
from fairpar.files.side.table import Finder, SideTable, open_side_table, paths_in
from fairpar.files.source import Source, naming
from fairpar.messages.message import say
from fairpar.model.headings import Role, role_of
from fairpar.model.limits.pairs import IndexPairs, name_pairs, to_index_pairs

_ASIDES = (Role.NOTE, Role.DETAIL, Role.TIME, Role.COPIES, Role.CAPACITY, Role.ID)


def _is_numbered_heading(cell: str, items: Finder) -> bool:
    """Such as "Course 1"."""
    return items.find(cell) is None and role_of(cell.rstrip("0123456789 _")) in items.roles


def _from_table(table: SideTable, items: Finder) -> list[tuple[int, int]]:
    if table.rows and all(_is_numbered_heading(cell, items) for cell in table.rows[0]):
        table.drop_first_row()
    if not table.rows:
        return []
    filled = [k for k in table.columns if table.cells(k)]
    columns = [k for k in filled if table.role(k) not in _ASIDES and table.hits(k, items)]
    if table.stated is not None:
        columns = filled = [name_column(table, items), table.stated]
    if len(columns) < 2 and len(filled) == 2 and table.role(filled[1]) not in _ASIDES:
        columns = filled  # so that the error names the unknown item
    if len(columns) < 2:
        raise InputError(say("clashes-columns"))
    table.note_unused([k for k in filled if k not in columns])
    pairs: list[tuple[int, int]] = []
    unstated: set[tuple[int, int]] = set()
    for place, row in zip(table.places, table.rows, strict=True):
        with naming(place):
            first, *rest = (items.indices(row[k]) for k in columns)
        others = [item for cell in rest for item in cell]
        if others and not row[columns[0]]:
            raise InputError(say("clash-lacks-item", place=place))
        pairs += [(item, other) for item in first for other in others]
        if sum(map(bool, rest)) > 1:
            unstated.add((others[0], others[-1]))
    if unstated - set(pairs) - {(other, item) for item, other in pairs}:
        table.tell(say("clashes-by-first-item"))
    return pairs


def _from_file(path: Source, items: Finder, encoding: str | None) -> list[tuple[int, int]]:
    found = open_side_table(path, [items], encoding)
    if isinstance(found, SideTable):
        return _from_table(found, items)
    return [(items.index(item), items.index(other)) for item, other in name_pairs(found, "clash")]


def read_clashes(given: Any, items: Finder, encoding: str | None) -> IndexPairs:
    """From pairs, a dict, a file, or a list of files."""
    if not (paths := paths_in(given)):
        return to_index_pairs(given, items.names, items.names, "clash")
    pairs = []
    for path in paths:
        with naming(path):
            pairs += _from_file(path, items, encoding)
    return IndexPairs.of(pairs)
