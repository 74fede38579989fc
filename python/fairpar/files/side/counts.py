"""Copies, capacities and minimums from files: a number for each name."""

import os
import re
from typing import Any

import numpy as np

from fairpar.errors import note
from fairpar.files.options import is_own_line
from fairpar.files.side.table import Finder, SideTable, drop_unscored, open_side_table
from fairpar.files.source import FilePath, name_of, naming
from fairpar.model.headings import COUNT_ROLES, ID_ROLES, has_word, plain_words
from fairpar.model.limits.counts import to_counts
from fairpar.model.names import counted, listing
from fairpar.model.scale import Array

_WHOLE = re.compile(r"([0-9]{1,10})([.,]0{1,2})?")


def whole_number(cell: str) -> int:
    if not (whole := _WHOLE.fullmatch(cell)):
        raise ValueError(f"{cell!r} is not a whole number")
    return int(whole[1])


def name_column(table: SideTable, finder: Finder) -> int:
    def merit(k: int) -> tuple[bool, bool, int]:
        hits = len({cell for cell in table.cells(k) if finder.find(cell) is not None})
        return table.role(k) not in COUNT_ROLES, table.role(k) in finder.roles and hits > 0, hits

    if not (columns := [k for k in table.columns if k != table.stated]):
        raise ValueError("it needs a column of names beside that one")
    return max(columns, key=merit)


def _count_column(table: SideTable, names: int, what: str) -> int:
    if table.stated is not None:
        return table.stated
    others = [k for k in table.columns if k != names and table.cells(k)]
    # One file may have both a minimum and a maximum.
    minimums = [k for k in others if has_word(plain_words(table.headings[k]), "lower_limit")]
    candidates = minimums if what.startswith("min") else [k for k in others if k not in minimums]
    if minimums and not candidates:
        raise ValueError(f"its numbers are headed {table.headings[minimums[0]]!r}, not {what!r}")
    candidates = candidates or others
    headed = [k for k in candidates if table.role(k) in COUNT_ROLES]
    numeric = [
        k
        for k in candidates
        if table.role(k) not in ID_ROLES
        and 2 * sum(map(bool, map(_WHOLE.fullmatch, table.cells(k)))) > len(table.cells(k))
    ]
    found = headed or numeric or candidates
    if len(found) != 1:
        raise ValueError(
            f"it needs one column of numbers beside the names, and has {len(found)}; name the right"
            f" one, as in FILE:COLUMN, or head it, and no other, {what!r}"
        )
    if len(others) > 1:
        table.tell(f"read {table.headings[found[0]] or f'column {found[0] + 1}'} as the {what}")
    return found[0]


def _from_table(table: SideTable, finder: Finder, what: str) -> dict[int, int]:
    if not table.rows:
        return {}
    names = name_column(table, finder)
    column = _count_column(table, names, what)
    if all(row[names].startswith("~") for row in table.rows) and table.hits(names, finder):
        drop_unscored(table, [not finder.knows(row[names]) for row in table.rows])
    counts: dict[int, int] = {}
    for place, row in zip(table.places, table.rows, strict=True):
        if finder.is_left_out(row[names]):
            continue
        with naming(place):
            index = finder.index(row[names])
            if index in counts:
                raise ValueError(f"{row[names]!r} is listed twice")
            if row[column]:
                counts[index] = whole_number(row[column])
    return counts


def _from_file(path: FilePath, finder: Finder, what: str, encoding: str | None) -> dict[int, Any]:
    found = open_side_table(path, [finder], encoding)
    if isinstance(found, SideTable):
        return dict(_from_table(found, finder, what))
    if isinstance(found, dict):
        return {
            finder.index(name): count
            for name, count in found.items()
            if not finder.is_left_out(name)
        }
    if len(found) != finder.names.count:
        wanted = counted(finder.names.count, finder.names.kind)
        raise ValueError(f"it has {len(found)} entries for {wanted}")
    return dict(enumerate(found))


def read_counts(given: Any, finder: Finder, what: str, default: int, encoding: str | None) -> Array:
    """From a number, a sequence, a dict or a file; or a list of a default and some files."""
    names = finder.names
    parts = list(given) if isinstance(given, list | tuple) else [given]
    paths = [part for part in parts if isinstance(part, str | os.PathLike)]
    if not paths:
        return to_counts(given, what, names, default)
    numbers = [part for part in parts if not isinstance(part, str | os.PathLike)]
    if len(numbers) > 1:
        raise ValueError(f"{what} takes one number beside its files, and has {len(numbers)}")
    counts = to_counts(numbers[0] if numbers else None, what, names, default).copy()
    named = np.zeros(names.count, dtype=bool)
    for path in paths:
        with naming(path):
            entries = {
                k: n for k, n in _from_file(path, finder, what, encoding).items() if n is not None
            }
            stated = to_counts({names[k]: n for k, n in entries.items()}, what, names, default)
        counts[list(entries)] = stated[list(entries)]
        named[list(entries)] = True
    if not numbers and not named.all() and not all(map(is_own_line, paths)):
        missing = names.take(np.flatnonzero(~named).tolist())
        fate = "one copy" if what == "copies" else "no limit"
        advice = f"; to change that, add --{what.replace('_', '-')} N"
        ending = "who come last" if what == "priority" else f"left with {fate}{advice}"
        note(
            f"{name_of(paths[-1])} does not name {counted(len(missing), names.kind)}"
            f" ({listing(missing, 4)}), {ending}"
        )
    return counts
