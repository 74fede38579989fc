"""Rosters: all the agents or all the items, so that those with no values are not lost."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from fairpar.errors import note
from fairpar.files.advice import option
from fairpar.files.contents import Axis, Move
from fairpar.files.options import Options
from fairpar.files.side.table import Finder, open_side_file, to_side_table
from fairpar.files.source import FilePath, naming
from fairpar.files.tabular.delimited import clean
from fairpar.files.tabular.numerals import says_yes
from fairpar.files.tabular.sheet import Sheet
from fairpar.model.headings import Role, is_word
from fairpar.model.names import Name, Names, counted, folded, listing, plain


def _from_file(
    path: FilePath, finder: Finder, encoding: str | None
) -> tuple[list[Name], list[Name]]:
    """The names; and apart from them, those that it marks as deleted, as EasyChair does."""
    found, stated = open_side_file(path, encoding, spaces=False)
    if not isinstance(found, Sheet):
        if not all(isinstance(name, str | int) for name in found):
            raise ValueError("a roster in JSON must be a list of names")
        return [clean(name) if isinstance(name, str) else name for name in found], []
    if found.n_rows == 1 and len(found.columns) > 1 and not stated:  # all on one line
        return list(found.row(0)), []
    table = to_side_table(path, found, [finder], stated)

    def merit(k: int) -> tuple[bool, int, int, bool]:
        indices = [finder.names.find(cell) for cell in table.cells(k)]
        by_alias = {finder.find(cell) for cell in table.cells(k)} - {None}
        counts = table.role(k) in (Role.COPIES, Role.CAPACITY)
        return not counts, len(by_alias), len(set(indices) - {None}), table.role(k) in finder.roles

    column = max(table.columns, key=merit) if table.stated is None else table.stated
    for place, row in zip(table.places, table.rows, strict=True):
        if not row[column]:
            raise ValueError(f"{place} has no name")
    marks = [k for k in table.columns if is_word(table.headings[k], "deleted")]
    deleted: list[Name] = [
        row[column] for row in table.rows if any(says_yes(row[k]) for k in marks)
    ]
    if deleted:
        table.tell(f"it marks {listing(deleted)} as deleted, so that is left out")
    return [row[column] for row in table.rows if row[column] not in deleted], deleted


def roster_move(given: Any, axis: Axis, keyword: str, options: Options) -> Move:
    """Puts one side in the roster's order. ``keyword`` is the option that gave the roster."""
    names, finder = axis.names, Finder(axis)
    from_file = isinstance(given, str | os.PathLike)
    deleted: list[Name] = []
    if from_file:
        with naming(given):
            listed, deleted = _from_file(given, finder, options.encoding)
    elif isinstance(given, Iterable):
        listed = [plain(name) for name in given]
    else:
        raise TypeError(f"{keyword} must be a list of names or a path, not {given!r:.60}")
    kind = keyword.removesuffix("s")
    all_are_new = all(finder.find(name) is None for name in listed)
    if names.labels is None and listed and all_are_new and len(listed) == names.count:
        return Move(listed, np.arange(names.count))  # the roster names what had no names
    if ignored := [name for name in listed if finder.is_left_out(name)]:
        options.ignored.has(*map(str, ignored))  # marks the picks as found
        listed = [name for name in listed if not finder.is_left_out(name)]
        note(f"left {listing(ignored)} out of the roster too, as --ignore (ignore=) asks")
    found = [finder.find(name) for name in listed]
    if names.labels is None and None in found:
        if not all(str(name).isdigit() for name in listed):
            raise ValueError(
                f"the file does not name its {counted(names.count, kind)}, so {keyword} must list"
                f" just that many, in order; it lists {len(listed):,}"
            )
        listed = [int(name) for name in listed]
    elif names.labels and all(isinstance(name, str) for name in names.labels):
        listed = [str(name) for name in listed]

    roster = [name if k is None else names[k] for name, k in zip(listed, found, strict=True)]
    with naming(given if from_file else keyword):
        Names(kind, len(roster), roster)  # refuses a name that is listed twice
        places = np.full(names.count, -1)
        places[[k for k in found if k is not None]] = [
            p for p, k in enumerate(found) if k is not None
        ]
        gone = set(map(finder.find, deleted))
        if missing := [k for k in np.flatnonzero(places < 0).tolist() if k not in gone]:
            absent = [str(name) for name in names.take(missing)]
            raise ValueError(
                f"it lacks {counted(len(absent), kind)} with values ({listing(absent, 4)}); list"
                f" them too, or leave them out, as in {option('ignore', ','.join(absent[:20]))}"
            )
    if added := [name for name, k in zip(roster, found, strict=True) if k is None]:
        note(f"the roster adds {counted(len(added), kind)} with no values: {listing(added)}")
    axis.left_out |= {folded(str(name)) for name in deleted}
    return Move(roster, places)
