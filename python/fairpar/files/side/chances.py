"""Caps on the chances of pairs, from a file: rows of an agent, an item and a cap."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias, cast

from fairpar.errors import InputError
from fairpar.files.held import held, is_file
from fairpar.files.side.pairs import find_pair_columns, named_rows
from fairpar.files.side.table import Finder, SideTable, drop_unscored, open_side_table
from fairpar.files.source import Source, naming
from fairpar.lots.caps import to_proportion
from fairpar.messages.message import say
from fairpar.messages.wording import keyword
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Amount

Caps: TypeAlias = (
    Amount | tuple[Amount, list[tuple[Name, Name, Fraction]]]
)  # as `lottery` takes them


def _caps(table: SideTable, agents: Finder, items: Finder) -> Iterator[tuple[int, int, Fraction]]:
    columns = find_pair_columns(table, agents, items)
    others = columns.others(table) if table.stated is None else [table.stated]
    if len(others) != 1:
        raise InputError(say("caps-columns"))
    (a,), (i,) = columns.agents, columns.items
    if any(cell.startswith("~") for row in table.rows[:100] for cell in row):  # OpenReview's IDs
        is_unknown = [not (agents.knows(row[a]) and items.knows(row[i])) for row in table.rows]
        if not all(is_unknown):
            drop_unscored(table, is_unknown)
    for place, row, who, what in named_rows(table, columns, agents, items):
        with naming(place):
            if not (row[a] and row[i]):
                raise InputError(say("row-lacks-name"))
            cap = to_proportion(row[others[0]].replace(",", "."), "a cap")
        yield from ((agent, item, cap) for agent in who for item in what)


def _read_caps(
    path: Source, problem: Problem, encoding: str | None
) -> list[tuple[Name, Name, Fraction]]:
    agents, items = Finder.for_sides(problem)
    with naming(path):
        table = open_side_table(path, [agents, items], encoding)
        if not isinstance(table, SideTable):
            raise InputError(say("caps-form"))
        caps = _caps(table, agents, items) if table.rows else ()
        return [(problem.agents[i], problem.items[j], cap) for i, j, cap in caps]


def cap_or_path(text: str) -> str | Path:
    return text if re.fullmatch(r"[-+]?[\d.]+(e-?\d+|/\d+|%)?", text) else Path(text)


def caps_from(given: Any, problem: Problem, encoding: str | None) -> Caps:
    """From a number, a file, or a list of those. The last number is for the pairs in no file."""
    listed = given if isinstance(given, list | tuple) else [given]
    name = keyword("max_chance")
    parts = [cap_or_path(x) if isinstance(x, str) else held(x, name) for x in listed]
    files = [x for x in parts if is_file(x) and not isinstance(x, str)]
    usual: Any = [1, *(x for x in parts if isinstance(x, str) or not is_file(x))][-1]
    if not isinstance(usual, str):
        to_proportion(usual, name)  # refuses the forms that only `lottery` takes
    pairs = [cap for x in files for cap in _read_caps(x, problem, encoding)]
    return (usual, pairs) if files else cast(Amount, usual)
