"""Ranks as values: an item is worth the number of items below it, as in a PrefLib ranking."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.headings import bid_level
from fairpar.model.keys import pair_keys
from fairpar.model.labels import Labels, rank_label
from fairpar.model.matrix import Matrix, from_entries, row_starts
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
        listed = [name for place in _places(row) for name in place]
        if not all(isinstance(name, str) for name in listed):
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
