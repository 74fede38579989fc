"""An earlier assignment, some of whose names may be gone."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from fairpar.errors import note
from fairpar.files.saved import as_csv
from fairpar.files.side import hotcrp
from fairpar.files.side.pairs import assignment_columns
from fairpar.files.side.table import Finder, SideTable, open_side_file, to_side_table
from fairpar.files.source import FilePath, naming
from fairpar.files.tabular.sheet import Sheet
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.limits import Conflicts
from fairpar.model.limits.pairs import IndexPairs, name_pairs
from fairpar.model.names import Name, counted, folded, listing

NamedPairs = list[tuple[Name, Name]]


class Previous(NamedTuple):
    """An earlier assignment, matched to an instance.

    Attributes:
        pairs, gone: The pairs whose names are both still there; and by name, the others.
        hotcrp_rows: What HotCRP has beside primary reviews, where that is known.
        barred: The pairs that those rule out.
    """

    pairs: IndexPairs
    gone: NamedPairs
    hotcrp_rows: list[hotcrp.HotcrpRow]
    barred: IndexPairs

    def within(self, inst: Instance) -> Instance:
        """The instance, with the barred pairs as conflicts."""
        if not len(self.barred.agents):
            return inst
        return instance_of(problem_of(inst).with_pairs(Conflicts, self.barred))

    def transposed(self) -> "Previous":
        pairs, barred = (IndexPairs(x.items, x.agents) for x in (self.pairs, self.barred))
        return Previous(
            pairs, [(item, agent) for agent, item in self.gone], self.hotcrp_rows, barred
        )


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


def _from_opened(
    path: FilePath, opened: tuple[Any, str], agents: Finder, items: Finder
) -> tuple[NamedPairs, list[hotcrp.HotcrpRow]]:
    found, column = opened
    if isinstance(found, Sheet) and not as_csv.is_saved(found):
        table = to_side_table(path, found, [agents, items], column)
        return _from_table(table, agents, items), hotcrp.notable(hotcrp.rows_in(found))
    document = as_csv.read(found) if isinstance(found, Sheet) else found
    stats = document.get("stats") if isinstance(document, dict) else None
    return _from_document(document), hotcrp.saved_rows(stats)


def _n_known(pairs: NamedPairs, agents: Finder, items: Finder) -> int:
    return sum(agents.find(a) is not None and items.find(b) is not None for a, b in pairs)


def _barred_by(rows: list[hotcrp.HotcrpRow], agents: Finder, items: Finder) -> IndexPairs:
    """The reviewers may be on either side."""
    named = [(x.email, x.paper) for x in rows if x.bars_a_review]
    places = ((agents.find(a), items.find(b)) for pair in named for a, b in (pair, pair[::-1]))
    return IndexPairs.of([(i, j) for i, j in places if i is not None and j is not None])


def _matched(
    pairs: NamedPairs, rows: list[hotcrp.HotcrpRow], agents: Finder, items: Finder
) -> Previous:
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
    still_there, barred = IndexPairs.of(sorted(set(known))), _barred_by(rows, agents, items)
    return Previous(still_there, list(dict.fromkeys(gone)), rows, barred)


def previous_in(path: FilePath, opened: tuple[Any, str], agents: Finder, items: Finder) -> Previous:
    """From what `open_side_file` has found."""
    with naming(path):
        pairs, rows = _from_opened(path, opened, agents, items)
        swapped = [(item, agent) for agent, item in pairs]
        known = _n_known(pairs, agents, items)
        if _n_known(swapped, agents, items) > 2 * known:
            if known:  # or else there is no doubt of it
                note("the earlier assignment has agents and items the other way round")
            pairs = swapped
        return _matched(pairs, rows, agents, items)


def read_previous(given: Any, agents: Finder, items: Finder) -> Previous:
    """From an allocation, bundles, pairs or a path."""
    if isinstance(given, str | os.PathLike):
        with naming(given):
            opened = open_side_file(given)
        return previous_in(given, opened, agents, items)
    bundles: Mapping[Name, Any] = given.bundles if isinstance(given, Allocation) else given
    rows = hotcrp.saved_rows(given.stats) if isinstance(given, Allocation) else []
    return _matched(name_pairs(bundles, "previous pair"), rows, agents, items)
