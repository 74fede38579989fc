"""Pairs of an agent and an item from files: limits, and allocations written by hand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from fairpar.errors import InputError
from fairpar.files.options import CONFLICT_WORDS, is_own_line
from fairpar.files.side import hotcrp
from fairpar.files.side.table import (
    Finder,
    SideTable,
    drop_unscored,
    open_side_file,
    paths_in,
    to_side_table,
)
from fairpar.files.source import Source, naming
from fairpar.files.tabular.numerals import says_yes
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.model.headings import Role, plain_words
from fairpar.model.limits import Conflicts, Forced
from fairpar.model.limits.pairs import IndexPairs, PairLimit, name_pairs, to_index_pairs
from fairpar.model.names import folded

_Kind = type[PairLimit]

_OPENREVIEW_CODES: dict[str, _Kind | None] = {"-1": Conflicts, "0": None, "1": Forced}
_NOTHING = ("-", "none", "nothing", "nobody", "no one")
_FORCED_WORDS = ("forced", "force", "pinned", "locked", "fixed")
_KIND_BY_WORD: dict[str, _Kind] = {
    **dict.fromkeys(CONFLICT_WORDS, Conflicts),
    **dict.fromkeys(_FORCED_WORDS, Forced),
}


@dataclass
class PairColumns:
    """One side may have several columns, as under "Reviewer 1" and "Reviewer 2"."""

    agents: list[int]
    items: list[int]

    def others(self, table: SideTable) -> list[int]:
        return [k for k in table.columns if k not in self.agents + self.items and table.cells(k)]


def find_pair_columns(table: SideTable, agents: Finder, items: Finder) -> PairColumns:
    """The two columns that the headings point to, or else that hold the most known names."""
    if len(table.columns) < 2:
        raise InputError(say("pairs-columns"))
    agent_hits = [table.hits(k, agents) for k in table.columns]
    item_hits = [table.hits(k, items) for k in table.columns]

    def merit(pair: tuple[int, int]) -> tuple[bool, int, int]:
        a, i = pair
        agents_headed = table.role(a) in agents.roles and agent_hits[a] > 0
        items_headed = table.role(i) in items.roles and item_hits[i] > 0
        is_stated = (a == table.stated and agent_hits[a] > 0) or (
            i == table.stated and item_hits[i] > 0
        )
        return is_stated, [agents_headed, items_headed].count(True), agent_hits[a] + item_hits[i]

    a, i = max(((a, i) for a in table.columns for i in table.columns if a != i), key=merit)
    if a > i and not any(table.headings):
        table.tell(say("pairs-transposed"))
    return PairColumns([a], [i])


def add_further_columns(
    table: SideTable, columns: PairColumns, agents: Finder, items: Finder
) -> None:
    """Columns that go on with a list of names: under no heading, or under the same one."""

    def stem(k: int) -> str:
        return re.sub(r"[\d\s#]+", "", plain_words(table.headings[k])).removesuffix("s")

    if columns.items > columns.agents:
        later, finder = columns.items, items
    else:
        later, finder = columns.agents, agents
    for k in columns.others(table):
        if stem(k) in ("", stem(later[0])) and (table.hits(k, finder) or stem(k)):
            later.append(k)


def assignment_columns(table: SideTable, agents: Finder, items: Finder) -> PairColumns:
    """Of a table of who has what, in which "nobody" and the like then become empty cells."""
    columns = find_pair_columns(table, agents, items)
    add_further_columns(table, columns, agents, items)
    clear_nobodies(table, columns, agents, items)
    return columns


def clear_nobodies(table: SideTable, columns: PairColumns, agents: Finder, items: Finder) -> None:
    for row in table.rows:
        for side, finder in (columns.agents, agents), (columns.items, items):
            for k in side:
                if folded(row[k]) in _NOTHING and finder.find(row[k]) is None:
                    row[k] = ""


def named_rows(
    table: SideTable, columns: PairColumns, agents: Finder, items: Finder
) -> Iterator[tuple[str, list[str], list[int], list[int]]]:
    """Each row's place and cells, and the agents and the items that it names."""

    def named_in(row: list[str], side: list[int], finder: Finder) -> list[int]:
        return [index for k in side if row[k] for index in finder.indices(row[k])]

    for place, row in zip(table.places, table.rows, strict=True):
        with naming(place):
            who, what = named_in(row, columns.agents, agents), named_in(row, columns.items, items)
        yield place, row, who, what


def _kinds(
    table: SideTable, columns: PairColumns, sides: tuple[Finder, Finder], usual: _Kind
) -> list[_Kind | None]:
    """What each row says of its pair: the ``usual`` kind, unless a further column differs."""
    if table.stated in columns.agents + columns.items:
        return [usual] * len(table.rows)
    if table.stated is not None:
        return [usual if says_yes(row[table.stated]) else None for row in table.rows]
    for k in columns.others(table):
        cells = [row[k] for row in table.rows]
        words = {folded(cell) for cell in cells}
        if plain_words(table.headings[k]) in _FORCED_WORDS and "-1" not in words:
            return [Forced if says_yes(cell) else None for cell in cells]
        if table.role(k) is Role.CONFLICT and "-1" not in words:
            rest = None if usual is Conflicts else usual
            return [Conflicts if says_yes(cell) else rest for cell in cells]
        if words & _KIND_BY_WORD.keys():
            return [_KIND_BY_WORD.get(folded(cell)) for cell in cells]
        may_hold_codes = table.role(k) in (None, Role.VALUE, Role.CONFLICT)
        if not may_hold_codes or not words <= _OPENREVIEW_CODES.keys():
            continue
        profiles = any(cell.startswith("~") for cell in table.rows[0])
        if "-1" in words or profiles or usual is Forced:
            return [_OPENREVIEW_CODES[cell] for cell in cells]
        raise InputError(say("pair-marks-unclear", column=str(k + 1)))
    add_further_columns(table, columns, *sides)
    table.note_unused([k for k in columns.others(table) if table.role(k) is None])
    return [usual] * len(table.rows)


def _drop_idle_constraints(
    table: SideTable, columns: PairColumns, agents: Finder, items: Finder
) -> None:
    """In OpenReview's file, a conflict of someone who has no scores binds nothing."""
    codes = [row[-1] for row in table.rows]
    has_profiles = any(cell.startswith("~") for row in table.rows[:100] for cell in row)
    if len(table.columns) == 3 and has_profiles and set(codes) <= _OPENREVIEW_CODES.keys():
        (a,), (i,) = columns.agents, columns.items
        known = [agents.knows(row[a]) and items.knows(row[i]) for row in table.rows]
        if any(known):
            drop_unscored(
                table, [not x and code != "1" for x, code in zip(known, codes, strict=True)]
            )


def _from_own_line(name: str, agents: Finder, items: Finder) -> list[tuple[int, int]]:
    """Each cell lists names of the other side."""
    own, other = (agents, items) if name in agents.lines else (items, agents)
    pairs = [
        (own.index(owner), k)
        for owner, cell in own.lines[name]
        if other.knows(cell) or says_yes(cell)
        for k in other.indices(cell)
    ]
    return pairs if own is agents else [(i, j) for j, i in pairs]


def _from_table(
    table: SideTable, usual: _Kind, agents: Finder, items: Finder
) -> dict[_Kind, list[tuple[int, int]]]:
    if not table.rows:
        return {}
    columns = find_pair_columns(table, agents, items)
    _drop_idle_constraints(table, columns, agents, items)
    kinds = _kinds(table, columns, (agents, items), usual)
    pairs: dict[_Kind, list[tuple[int, int]]] = {}
    for kind, (place, row, who, what) in zip(
        kinds, named_rows(table, columns, agents, items), strict=True
    ):
        if kind and not any(row[k] for k in min(columns.agents, columns.items)):
            raise InputError(say("pair-lacks-name", place=place))
        if kind:
            pairs.setdefault(kind, []).extend((i, j) for i in who for j in what)
    for kind in pairs.keys() - {usual}:
        table.tell(say("further-pairs-marked", count=len(pairs[kind]), what=kind.one))
    if usual is Forced and None in kinds:
        table.tell(say("rows-not-forced", count=kinds.count(None)))
    return pairs


def _bundles_if_saved(found: Any) -> Any:
    from fairpar.files.saved import as_csv  # that package imports this module

    if isinstance(found, Sheet) and as_csv.is_saved(found):
        return as_csv.read(found)["bundles"]
    return found.get("bundles") if isinstance(found, dict) and "format_version" in found else found


def _from_opened(
    path: Source, opened: tuple[Any, str], usual: _Kind, agents: Finder, items: Finder
) -> dict[_Kind, list[tuple[int, int]]]:
    found, column = opened
    if usual is Forced:
        found = _bundles_if_saved(found)
    if isinstance(found, Sheet):
        return _from_table(
            to_side_table(path, found, [agents, items], column), usual, agents, items
        )
    named = name_pairs(found, usual.one)
    if not all(isinstance(name, str | int) for pair in named for name in pair):
        raise InputError(say("pair-form", what=usual.one))
    kept = [(i, j) for i, j in named if not agents.is_left_out(i) and not items.is_left_out(j)]
    return {usual: [(agents.index(agent), items.index(item)) for agent, item in kept]}


class MarkedPairs(NamedTuple):
    """``by_keyword`` has the pairs for each limit: one file may mark conflicts and forced pairs."""

    by_keyword: dict[str, IndexPairs]
    hotcrp_rows: list[hotcrp.HotcrpRow]


def read_pairs(
    given: Any, usual: _Kind, agents: Finder, items: Finder, encoding: str | None
) -> MarkedPairs:
    """From pairs, a dict, a file, or a list of files."""
    marked = MarkedPairs({kind.keyword: IndexPairs.of([]) for kind in (Conflicts, Forced)}, [])
    if not (paths := paths_in(given)):
        marked.by_keyword[usual.keyword] = to_index_pairs(
            given, agents.names, items.names, usual.one
        )
    for path in paths:
        with naming(path):
            if is_own_line(path):
                found = {usual: _from_own_line(str(path), agents, items)}
            else:
                opened = open_side_file(path, encoding)
                marked.hotcrp_rows.extend(hotcrp.notable(hotcrp.rows_in(opened[0])))
                found = _from_opened(path, opened, usual, agents, items)
        for kind, pairs in found.items():
            marked.by_keyword[kind.keyword] += IndexPairs.of(pairs)
    return marked
