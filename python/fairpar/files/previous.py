"""`reassign`, and the reading of an earlier assignment, some of whose names may be gone."""

import functools
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from fairpar.errors import InputError
from fairpar.files.held import held, is_file
from fairpar.files.saved import as_csv
from fairpar.files.side import hotcrp
from fairpar.files.side.pairs import assignment_columns
from fairpar.files.side.table import Finder, SideTable, open_side_file, to_side_table
from fairpar.files.source import Source, naming
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.wording import keyword
from fairpar.methods.priority import Priority
from fairpar.methods.reassign import Previous, reassign_from
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike, as_instance, problem_of
from fairpar.model.limits.pairs import IndexPairs, name_pairs
from fairpar.model.matrix import row_indices
from fairpar.model.names import Name, folded
from fairpar.model.scale import Amount
from fairpar.progress import Progress, reports_progress

NamedPairs = list[tuple[Name, Name]]


class OpenedFile(NamedTuple):
    """With what `open_side_file` has found in it."""

    source: Source
    found: Any
    column: str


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
        raise InputError(say("previous-not-by-name"))
    return pairs


def _from_opened(
    opened: OpenedFile, agents: Finder, items: Finder
) -> tuple[NamedPairs, list[hotcrp.HotcrpRow]]:
    path, found, column = opened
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
    find_agent, find_item = (functools.lru_cache(None, typed=True)(x.find) for x in (agents, items))
    places = [(find_agent(agent), find_item(item)) for agent, item in pairs]
    known = [(i, j) for i, j in places if i is not None and j is not None]
    gone = [pair for pair, place in zip(pairs, places, strict=True) if None in place]
    if pairs and not known:
        raise InputError(say("previous-all-unknown", pair=pairs[0]))
    for side, finder in enumerate((agents, items)):
        names = list(dict.fromkeys(pair[side] for pair in gone if finder.find(pair[side]) is None))
        if names:
            note(say("names-gone", count=len(names), kind=finder.names.noun, names=names))
    starts, held = IndexPairs.of(known).to_rows(agents.names.count, items.names.count)
    still_there = IndexPairs(row_indices(starts).astype(np.int64), held.astype(np.int64))
    return Previous(still_there, list(dict.fromkeys(gone)), rows, _barred_by(rows, agents, items))


def open_previous(given: Any, encoding: str | None = None) -> Any:
    """An `OpenedFile`; or if it is no file, what was given. A pipe can be read only once."""
    if not is_file(source := held(given, keyword("previous"))):
        return given
    with naming(source):
        return OpenedFile(source, *open_side_file(source, encoding, takes_reports=True))


def _from_file(opened: OpenedFile, agents: Finder, items: Finder) -> Previous:
    with naming(opened.source):
        pairs, rows = _from_opened(opened, agents, items)
        swapped = [(item, agent) for agent, item in pairs]
        known = _n_known(pairs, agents, items)
        if _n_known(swapped, agents, items) > 2 * known:
            if known:  # or else there is no doubt of it
                note(say("previous-transposed"))
            pairs = swapped
        return _matched(pairs, rows, agents, items)


def read_previous(given: Any, agents: Finder, items: Finder) -> Previous:
    """From what `open_previous` returns: a file, an allocation, bundles or pairs."""
    if isinstance(given, OpenedFile):
        return _from_file(given, agents, items)
    bundles: Mapping[Name, Any] = given.bundles if isinstance(given, Allocation) else given
    rows = hotcrp.saved_rows(given.stats) if isinstance(given, Allocation) else []
    return _matched(name_pairs(bundles, "previous pair"), rows, agents, items)


@reports_progress
def reassign(
    instance: InstanceLike,
    previous: Any,
    *,
    change_cost: Amount | None = None,
    prefer: Literal["fill", "ef1"] = "fill",
    seed: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    priority: Priority = None,
) -> Allocation:
    """Place as many copies as can be placed, drop the fewest old pairs, and take the best total.

    It honours every limit. Of the results that tie, it seeks one that is EF1, counting kept pairs
    as any others. ``stats`` lists the pairs ``"added"``, ``"dropped"``, and ``"gone"`` with a name.

    Args:
        previous: An `Allocation`, a dict of bundles, pairs; or the file of a saved allocation or
            of a conference system's download. Names that are gone are told in an `InputWarning`.
        change_cost: Take the best total less this much for each old pair that is dropped.
        prefer: With ``"ef1"``, it gives up some of the total for EF1. Without a ``change_cost``, it
            drops no more pairs for that.
        seed, time_limit: As for `assign`.
        priority: Tiers, as for `max_welfare`. After the fewest changes, those go in place of the
            total.

    >>> inst = fp.Instance({"Ann": {"x": 1, "y": 2}, "Bo": {"x": 2, "y": 2}}, capacity=1)
    >>> fp.reassign(inst, {"Ann": ["x"]}).bundles
    {'Ann': ['x'], 'Bo': ['y']}
    """
    inst = as_instance(instance)
    agents, items = Finder.for_sides(problem_of(inst))
    earlier = read_previous(open_previous(previous), agents, items)
    return reassign_from(inst, earlier, change_cost, prefer, seed, time_limit, priority)
