"""An earlier assignment, some of whose names may be gone."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from fairpar.errors import note
from fairpar.files.saved import as_csv
from fairpar.files.side.pairs import assignment_columns
from fairpar.files.side.table import Finder, SideTable, open_side_file, to_side_table
from fairpar.files.source import FilePath, naming
from fairpar.files.tabular.sheet import Sheet
from fairpar.model.allocation import Allocation
from fairpar.model.limits.pairs import IndexPairs, name_pairs
from fairpar.model.names import Name, counted, folded, listing

NamedPairs = list[tuple[Name, Name]]


class Previous(NamedTuple):
    """The pairs whose names are both still there; and by name, the others."""

    pairs: IndexPairs
    gone: NamedPairs


def _from_table(table: SideTable, agents: Finder, items: Finder) -> NamedPairs:
    if not table.rows:
        return []
    if table.headings == ["", ""] and all("".join(row).isdigit() for row in table.rows):
        # As EasyChair has them. Both sides are numbers, so a few more known ones would be chance.
        return [(agent, item) for agent, item in table.rows if agent and item]
    columns = assignment_columns(table, agents, items)
    others = columns.others(table)

    def named(row: list[str], side: list[int], finder: Finder) -> list[str]:
        return [name for k in side if row[k] for name in finder.split(row[k])]

    return [
        (agent, item)
        for row in table.rows
        if all(folded(row[k]) != "conflict" for k in others)  # HotCRP lists those too
        for agent in named(row, columns.agents, agents)
        for item in named(row, columns.items, items)
    ]


def _from_document(document: Any) -> NamedPairs:
    """A saved allocation, bundles by hand, or openreview-matcher's reviewers of each paper."""
    if isinstance(document, dict) and isinstance(document.get("bundles"), dict):
        document = document["bundles"]
    pairs = [
        (a, b.get("user") if isinstance(b, dict) else b) for a, b in name_pairs(document, "pair")
    ]
    if not all(isinstance(name, str | int) for pair in pairs for name in pair):
        raise ValueError("it must list the items of each agent, by name")
    return pairs


def _from_file(path: FilePath, agents: Finder, items: Finder, encoding: str | None) -> NamedPairs:
    found, column = open_side_file(path, encoding)
    if not isinstance(found, Sheet):
        return _from_document(found)
    if as_csv.is_saved(found):
        return _from_document(as_csv.read(found))
    return _from_table(to_side_table(path, found, [agents, items], column), agents, items)


def _n_known(pairs: NamedPairs, agents: Finder, items: Finder) -> int:
    return sum(agents.find(a) is not None and items.find(b) is not None for a, b in pairs)


def _matched(pairs: NamedPairs, agents: Finder, items: Finder) -> Previous:
    places = [(agents.find(agent), items.find(item)) for agent, item in pairs]
    known = [(i, j) for i, j in places if i is not None and j is not None]
    gone = [pair for pair, place in zip(pairs, places, strict=True) if None in place]
    if pairs and not known:
        raise ValueError(
            f"none of the earlier pairs has names known here; the first is {pairs[0]!r:.80}"
        )
    for side, finder in enumerate((agents, items)):
        names = list(dict.fromkeys(pair[side] for pair in gone if finder.find(pair[side]) is None))
        if names:
            count = counted(len(names), f"{finder.names.kind} is", f"{finder.names.kind}s are")
            note(f"{count} gone since the earlier assignment: {listing(names, 20)}")
    return Previous(IndexPairs.of(sorted(set(known))), list(dict.fromkeys(gone)))


def read_previous(
    given: Any, agents: Finder, items: Finder, encoding: str | None = None
) -> Previous:
    """From an allocation, bundles, pairs or a path."""
    if isinstance(given, str | os.PathLike):
        with naming(given):
            pairs = _from_file(given, agents, items, encoding)
            swapped = [(item, agent) for agent, item in pairs]
            known = _n_known(pairs, agents, items)
            if _n_known(swapped, agents, items) > 2 * known:
                if known:  # or else there is no doubt of it
                    note("the earlier assignment has agents and items the other way round")
                pairs = swapped
            return _matched(pairs, agents, items)
    bundles: Mapping[Name, Any] = given.bundles if isinstance(given, Allocation) else given
    return _matched(name_pairs(bundles, "previous pair"), agents, items)
