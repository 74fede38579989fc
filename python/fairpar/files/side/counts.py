"""Copies, capacities and minimums from files: a number for each name."""

import re
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.held import is_file
from fairpar.files.options import is_own_line
from fairpar.files.side.table import Finder, SideTable, drop_unscored, open_side_table
from fairpar.files.source import Source, name_of, naming
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import counted
from fairpar.model.headings import COUNT_ROLES, ID_ROLES, has_word, plain_words
from fairpar.model.limits.counts import to_counts
from fairpar.model.scale import Array

_ON_UNNAMED = {
    "copies": "unnamed-have-one-copy",
    "units": "unnamed-have-one-piece",
    "priority": "unnamed-come-last",
}
_WHOLE = re.compile(r"([0-9]{1,10})([.,]0{1,2})?")


def whole_number(cell: str) -> int:
    if not (whole := _WHOLE.fullmatch(cell)):
        raise InputError(say("not-a-whole-number", cell=cell))
    return int(whole[1])


def name_column(table: SideTable, finder: Finder) -> int:
    def merit(k: int) -> tuple[bool, bool, int]:
        hits = len({cell for cell in table.cells(k) if finder.find(cell) is not None})
        return table.role(k) not in COUNT_ROLES, table.role(k) in finder.roles and hits > 0, hits

    if not (columns := [k for k in table.columns if k != table.stated]):
        raise InputError(say("names-column-lacking"))
    return max(columns, key=merit)


def _count_column(table: SideTable, names: int, what: str) -> int:
    if table.stated is not None:
        return table.stated
    others = [k for k in table.columns if k != names and table.cells(k)]
    # One file may have both a minimum and a maximum.
    minimums = [k for k in others if has_word(plain_words(table.headings[k]), "lower_limit")]
    candidates = minimums if what.startswith("min") else [k for k in others if k not in minimums]
    if minimums and not candidates:
        raise InputError(
            say("counts-wrong-heading", heading=table.headings[minimums[0]], what=what)
        )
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
        raise InputError(say("counts-column-unclear", count=len(found), what=what))
    if len(others) > 1:
        table.tell(
            say(
                "counts-column-chosen",
                column=table.headings[found[0]] or f"column {found[0] + 1}",
                what=what,
            )
        )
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
                raise InputError(say("listed-twice", name=row[names]))
            if row[column]:
                counts[index] = whole_number(row[column])
    return counts


def _from_file(path: Source, finder: Finder, what: str, encoding: str | None) -> dict[int, Any]:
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
        wanted = counted(finder.names.count, finder.names.noun)
        raise InputError(say("entries-count", count=len(found), wanted=wanted))
    return dict(enumerate(found))


def read_counts(given: Any, finder: Finder, what: str, default: int, encoding: str | None) -> Array:
    """From a number, a sequence, a dict or a file; or a list of a default and some files."""
    names = finder.names
    parts = list(given) if isinstance(given, list | tuple) else [given]
    paths = [part for part in parts if is_file(part)]
    if not paths:
        return to_counts(given, what, names, default)
    numbers = [part for part in parts if not is_file(part)]
    if len(numbers) > 1:
        raise InputError(say("two-defaults", what=what, count=len(numbers)))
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
        code = _ON_UNNAMED.get(what, "unnamed-have-no-limit")
        place, count = name_of(paths[-1]), len(missing)
        note(say(code, place=place, count=count, kind=names.noun, names=missing, option=what))
    return counts
