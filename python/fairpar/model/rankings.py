"""Ranks as values: an item is worth the number of items below it, as in a PrefLib ranking."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.headings import bid_level
from fairpar.model.keys import pair_keys
from fairpar.model.labels import Labels, rank_label
from fairpar.model.matrix import Matrix, from_entries, row_indices, row_starts
from fairpar.model.names import Name, folded
from fairpar.model.scale import Array


def rank_labels(agents: Array, items: Array, ranks: Array) -> Labels:
    distinct, codes = np.unique(ranks, return_inverse=True)
    return Labels(agents, items, codes, [rank_label(rank) for rank in distinct.tolist()])


def by_items_below(ranks: Matrix, places: Sequence[float] | None = None) -> Matrix:
    """From ranks, with 0 for none, which ties last. ``places`` has other values for the ranks."""
    agents, items, numbers = ranks.entries()
    agents, items, numbers = (x[numbers > 0] for x in (agents, items, numbers))
    numbers = numbers.astype(int)
    if places is not None:
        values = np.array([*places, 0])[np.minimum(numbers - 1, len(places))]
    else:
        keys = pair_keys(agents, numbers)
        first_of_agent = row_starts(agents, ranks.shape[0])[agents]
        no_worse = np.searchsorted(np.sort(keys), keys, side="right") - first_of_agent
        values = ranks.shape[1] - no_worse
    labels = rank_labels(agents, items, numbers)
    scored = from_entries(agents, items, values, ranks.shape)
    return replace(scored, agents=ranks.agents, items=ranks.items, labels=labels)


def _places(row: Sequence[Any]) -> list[list[Any]]:
    """The entries of a list within the list are tied."""
    return [list(x) if isinstance(x, list | tuple) else [x] for x in row]


def _has_ties(row: Iterable[Any]) -> bool:
    return any(issubclass(kind, list | tuple) for kind in set(map(type, row)))


def _could_be_value(text: str) -> bool:
    try:
        float(text.replace(",", "").replace("/", "").rstrip("%") or 0)
    except ValueError:
        return False
    return True


def are_ranked_lists(rows: Iterable[Any]) -> bool:
    """Whether each row lists items by name. Numbers in quotes, and bids in words, are no names."""
    names: set[str] = set()
    for row in rows:
        if not isinstance(row, list | tuple) or (
            row and not isinstance(row[0], str | list | tuple)
        ):
            return False
        listed = [name for place in _places(row) for name in place] if _has_ties(row) else row
        if not all(issubclass(kind, str) for kind in set(map(type, listed))):
            return False
        names.update(listed)
    are_bids = (bid_level(x) is not None or folded(x) == "conflict" for x in names if len(x) > 1)
    return bool(names) and not any(map(_could_be_value, names)) and 2 * sum(are_bids) <= len(names)


def ranks_of(lists: Mapping[Name, Any] | Sequence[Any]) -> dict[Name, dict[Name, int]]:
    """Each agent's rank of each item that it lists."""
    found: dict[Name, dict[Name, int]] = {}
    for agent, row in lists.items() if isinstance(lists, Mapping) else enumerate(lists):
        ranks = found[agent] = {}
        for rank, place in enumerate(_places(row), 1):
            for item in place:
                if item in ranks:
                    raise InputError(say("ranked-twice", who=agent, what=item))
                ranks[item] = rank
    return found


def from_ranked_lists(
    lists: Mapping[Name, Any] | Sequence[Any],
    agents: Sequence[Name] | None,
    items: Sequence[Name] | None,
) -> Matrix:
    """The values, with their labels. Without ``items``, those come in the order first named."""
    rows = list(lists.values() if isinstance(lists, Mapping) else lists)
    owners = list(lists) if isinstance(lists, Mapping) else list(range(len(rows)))
    if _has_ties(chain.from_iterable(rows)):
        ranked = list(ranks_of(lists).values())
        rows, ranks = (
            [list(x) for x in ranked],
            np.fromiter(chain.from_iterable(x.values() for x in ranked), np.int64),
        )
    else:
        ranks = None
    names, starts = list(chain.from_iterable(rows)), np.cumsum([0, *map(len, rows)])
    items = list(dict.fromkeys(names)) if items is None else items
    column_of, own = {name: j for j, name in enumerate(items)}, row_indices(starts)
    columns = np.fromiter(map(column_of.get, names, repeat(-1)), np.int64, len(names))
    if len(unknown := np.flatnonzero(columns < 0)):
        raise InputError(
            say("item-not-listed", who=owners[own[unknown[0]]], what=names[unknown[0]])
        )
    if (np.diff(np.sort(pair_keys(own, columns))) == 0).any():
        ranks_of(lists)  # which says who names what twice
    ranks = np.arange(len(names)) - starts[own] + 1 if ranks is None else ranks
    if isinstance(lists, Mapping) and agents is not None:
        row_of = {name: i for i, name in enumerate(agents)}
        if others := [name for name in owners if name not in row_of]:
            raise InputError(say("agent-not-listed", who=others[0]))
        own, owners = np.array([row_of[name] for name in owners], np.int64)[own], list(agents)
    named = owners if isinstance(lists, Mapping) else agents
    matrix = from_entries(own, columns, ranks, (len(owners), len(items)))
    return by_items_below(replace(matrix, agents=named, items=items))


def above_unlisted(ranked: Matrix) -> Matrix:
    """With every choice worth 1 more, if a last one would tie with what is not listed."""
    if (labels := ranked.labels) is None or not labels.are_ranks:
        return ranked
    if np.count_nonzero(ranked.data) == len(labels.codes):
        return ranked
    if ranked.stored is None:
        data = ranked.data + 0  # a copy, in a type that can count
        data[labels.agents, labels.items] += 1
        return replace(ranked, data=data)
    rows, columns, given = ranked.entries()
    keys = pair_keys(labels.agents, labels.items)
    order, values = np.argsort(keys), np.ones(len(keys), np.result_type(given, np.int64))
    places = np.searchsorted(keys[order], pair_keys(rows[given != 0], columns[given != 0]))
    values[order[places]] += given[given != 0]
    lifted = from_entries(labels.agents, labels.items, values, ranked.shape)
    return replace(ranked, data=lifted.data, stored=lifted.stored)
