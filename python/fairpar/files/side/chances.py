"""Caps on the chances of pairs, from a file: rows of an agent, an item and a cap."""

from collections.abc import Iterator
from fractions import Fraction

from fairpar.files.side.pairs import find_pair_columns, named_rows
from fairpar.files.side.table import Finder, SideTable, drop_unscored, open_side_table
from fairpar.files.source import FilePath, naming
from fairpar.lots.caps import to_proportion
from fairpar.model.names import Name
from fairpar.model.problem import Problem


def _caps(table: SideTable, agents: Finder, items: Finder) -> Iterator[tuple[int, int, Fraction]]:
    columns = find_pair_columns(table, agents, items)
    others = columns.others(table) if table.stated is None else [table.stated]
    if len(others) != 1:
        raise ValueError(
            "it needs a column each of agents, items and caps; if it has more, name that of the"
            " caps, as in FILE:COLUMN"
        )
    (a,), (i,) = columns.agents, columns.items
    if any(cell.startswith("~") for row in table.rows[:100] for cell in row):  # OpenReview's IDs
        is_unknown = [not (agents.knows(row[a]) and items.knows(row[i])) for row in table.rows]
        if not all(is_unknown):
            drop_unscored(table, is_unknown)
    for place, row, who, what in named_rows(table, columns, agents, items):
        with naming(place):
            if not (row[a] and row[i]):
                raise ValueError("it lacks a name; write both on every row")
            cap = to_proportion(row[others[0]].replace(",", "."), "a cap")
        yield from ((agent, item, cap) for agent in who for item in what)


def read_caps(
    path: FilePath, problem: Problem, encoding: str | None
) -> list[tuple[Name, Name, Fraction]]:
    agents, items = Finder.for_sides(problem)
    with naming(path):
        table = open_side_table(path, [agents, items], encoding)
        if not isinstance(table, SideTable):
            raise ValueError("caps are read from a table, with rows of agent, item and cap")
        caps = _caps(table, agents, items) if table.rows else ()
        return [(problem.agents[i], problem.items[j], cap) for i, j, cap in caps]
