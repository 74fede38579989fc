"""Who holds what, by index. This is what the library works on; `Allocation` is its public face."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import Rows, row_indices, row_starts
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.series import by_index, is_numbered, require_distinct_labels


def _sums(places: Array, amounts: Array, size: int) -> Array:
    sums = np.zeros(size, np.int64)
    np.add.at(sums, places, amounts)
    return sums


class Holdings:
    """Item j is held by ``holders[starts[j]:starts[j + 1]]``.

    Where no item has two holders, ``starts`` is None and ``holders`` has each item's owner, or -1.
    Where an agent holds several pieces of one item, ``counts`` has a number for each holder.
    """

    def __init__(
        self,
        agents: Names,
        items: Names,
        holders: Array,
        starts: Array | None = None,
        counts: Array | None = None,
    ) -> None:
        holders.setflags(write=False)
        self.agents, self.items, self.holders, self.starts = agents, items, holders, starts
        self.counts = counts

    def pairs(self) -> tuple[Array, Array]:
        """The agent and the item of each assignment, by rising item."""
        if self.starts is not None:
            return self.holders, row_indices(self.starts)
        held = np.flatnonzero(self.holders >= 0).astype(np.int32)
        return self.holders[held], held

    @property
    def pieces(self) -> Array:
        """The number in each of the `pairs`."""
        return np.ones(self.n_placed, np.int64) if self.counts is None else self.counts

    def each_piece(self) -> tuple[Array, Array]:
        """As `pairs`, but with a pair once for each of its pieces."""
        agents, items = self.pairs()
        if self.counts is None:
            return agents, items
        return agents.repeat(self.counts), items.repeat(self.counts)

    @cached_property
    def pieces_by_agent(self) -> Array:
        """The number in each pair, in the order of `by_agent`."""
        return self.pieces[np.argsort(self.pairs()[0], kind="stable")]

    def pieces_in(self, agent: int) -> Array:
        """The number of each item in its `bundle`."""
        starts, _ = self.by_agent
        return self.pieces_by_agent[starts[agent] : starts[agent + 1]]

    @cached_property
    def by_agent(self) -> Rows:
        holders, held = self.pairs()
        return row_starts(holders, self.agents.count), held[np.argsort(holders, kind="stable")]

    def bundle(self, agent: int) -> Array:
        starts, held = self.by_agent
        return held[starts[agent] : starts[agent + 1]]

    @cached_property
    def sizes(self) -> Array:
        """The number of items that each agent holds. Each piece counts."""
        if self.counts is not None:
            return _sums(self.holders, self.counts, self.agents.count)
        return np.bincount(self.holders + 1, minlength=self.agents.count + 1)[1:]

    @property
    def n_placed(self) -> int:
        """The number of assignments."""
        return int(self.sizes.sum())

    def copies_placed(self) -> Array:
        """The number of holders of each item; under units, of its pieces that are held."""
        if self.counts is not None:
            return _sums(self.pairs()[1], self.counts, self.items.count)
        if self.starts is None:
            return np.where(self.holders >= 0, 1, 0)
        return np.diff(self.starts)


def from_pairs(agents: Names, items: Names, holders: Array, held: Array) -> Holdings:
    """From the agent and the item of each assignment."""
    if np.bincount(held, minlength=items.count).max(initial=0) <= 1:
        owner = np.full(items.count, -1, dtype=np.int32)
        owner[held] = holders
        return Holdings(agents, items, owner)
    order = np.lexsort((holders, held))
    holders, held = holders[order].astype(np.int32), held[order]
    repeated = (np.diff(holders) == 0) & (np.diff(held) == 0)
    if repeated.any():
        k = np.argmax(repeated)
        raise InputError(
            say("item-twice-in-bundle", what=items.quoted(held[k]), who=agents.quoted(holders[k]))
        )
    return Holdings(agents, items, holders, row_starts(held, items.count))


def from_portions(
    agents: Names, items: Names, holders: Array, held: Array, pieces: Array
) -> Holdings:
    """From an agent, an item and a number of its pieces. A pair may come more than once."""
    keys, places = np.unique(pair_keys(held, holders)[pieces > 0], return_inverse=True)
    counts = _sums(places, pieces[pieces > 0], len(keys))
    held, holders = np.divmod(keys, 2**32)
    if (counts == 1).all():
        return from_pairs(agents, items, holders, held)
    return Holdings(agents, items, holders.astype(np.int32), row_starts(held, items.count), counts)


def _piece_count(given: Any, who: Name, what: Name) -> int:
    if isinstance(given, bool) or not isinstance(given, Integral) or not 0 <= int(given) < 2**31:
        raise InputError(say("pieces-form", who=who, what=what, given=given))
    return int(given)


def from_bundles(
    agents: Names, items: Names, bundles: Mapping[Name, Any], has_units: bool = False
) -> Holdings:
    """With units, a bundle may repeat an item, or be a dict of the items' numbers."""
    holders, held, pieces = [], [], []
    for agent, bundle in bundles.items():
        index = agents.index(agent)
        if isinstance(bundle, str) or not isinstance(bundle, Iterable):
            raise InputError(say("bundle-form", who=agent, bundle=bundle))
        indices = [items.index(item) for item in bundle]
        holders += [index] * len(indices)
        held += indices
        if has_units and isinstance(bundle, Mapping):
            pieces += [_piece_count(count, agent, item) for item, count in bundle.items()]
        elif has_units:
            pieces += [1] * len(indices)
    pairs = np.array(holders, int), np.array(held, int)
    if has_units:
        return from_portions(agents, items, *pairs, np.array(pieces, np.int64))
    return from_pairs(agents, items, *pairs)


def from_series(agents: Names, items: Names, series: Any, has_units: bool) -> Holdings:
    """From bundles labelled by agent, or from owners labelled by item, as names or indices."""
    entries = series.tolist()
    if entries and all(isinstance(entry, list | tuple | set | np.ndarray) for entry in entries):
        require_distinct_labels(series, "the bundles")
        return from_bundles(agents, items, series.to_dict(), has_units)
    series = series.astype(object).where(series.notna(), -1)
    if is_numbered(series) and items.labels is not None and items.find(0) is None:
        owners = series.tolist()
    else:
        labelled = by_index(series, items, "the owners") or {}
        owners = [labelled.get(j, -1) for j in range(items.count)]

    def index(owner: Name) -> int:
        whole = isinstance(owner, int | float | np.number) and owner == int(owner)
        return int(owner) if whole else agents.index(owner)

    return from_owners(agents, items, np.array([index(owner) for owner in owners], dtype=np.int64))


def is_nested(given: Any) -> bool:
    """Whether it has a row for each agent, and not an owner for each item."""
    if isinstance(given, np.ndarray):
        return given.ndim == 2
    rows = given if isinstance(given, list | tuple) else ()
    return bool(rows) and all(isinstance(x, list | tuple | set | range | np.ndarray) for x in rows)


def _as_matrix(rows: Sequence[Any], n_items: int) -> Array | None:
    """If each row could mark with 0 or 1 whether its agent holds each item."""
    if any(isinstance(row, set | range) or len(row) != n_items for row in rows):
        return None
    matrix = np.asarray(rows)
    return (
        matrix
        if matrix.ndim == 2 and matrix.dtype.kind in "biuf" and np.isin(matrix, (0, 1)).all()
        else None
    )


def from_rows(agents: Names, items: Names, rows: Sequence[Any], has_copies: bool) -> Holdings:
    """From a bundle for each agent, or from a matrix of who holds what."""
    if len(rows) != agents.count:
        raise InputError(say("bundles-count", count=len(rows), expected=agents.count))
    if (matrix := _as_matrix(rows, items.count)) is None:
        return from_bundles(agents, items, dict(zip(agents.all, rows, strict=True)))
    # As bundles, these rows would give everyone every item.
    has_all = matrix.size and (np.sort(matrix) == np.arange(items.count)).all()
    if has_all and matrix.dtype.kind in "iu" and (has_copies or agents.count == 1):
        raise InputError(say("allocation-rows-unclear"))
    return from_pairs(agents, items, *np.nonzero(matrix))


def from_rows_of_pieces(agents: Names, items: Names, rows: Sequence[Any]) -> Holdings:
    """Under units: from a bundle for each agent, or from a matrix of the numbers of pieces."""
    if len(rows) != agents.count:
        raise InputError(say("bundles-count", count=len(rows), expected=agents.count))
    bundles: list[Any] = list(rows)
    is_square = all(not isinstance(x, set | range) and len(x) == items.count for x in rows)
    if is_square and (matrix := np.asarray(rows)).dtype.kind in "biu":
        if not isinstance(rows, np.ndarray) and matrix.max() < items.count:
            raise InputError(say("rows-of-pieces-unclear"))
        bundles = [dict(zip(items.all, row, strict=True)) for row in (matrix + 0).tolist()]
    return from_bundles(agents, items, dict(zip(agents.all, bundles, strict=True)), has_units=True)


def from_owners(agents: Names, items: Names, given: Any) -> Holdings:
    try:
        owner = np.asarray(given)
    except ValueError:
        raise InputError(say("allocation-form")) from None
    if owner.ndim != 1 or (owner.size and owner.dtype.kind not in "iu"):
        raise InputError(say("allocation-form"))
    if len(owner) != items.count:
        raise InputError(say("owners-count", count=len(owner), expected=items.count))
    signed = np.minimum(owner, 2**62) if owner.dtype == np.uint64 else owner
    signed = np.ascontiguousarray(signed, np.int32 if owner.dtype == np.int32 else np.int64)
    checked = _core.check_owners(signed, agents.count)
    if (j := checked.first_bad) is not None:
        raise InputError(
            say(
                "owner-range", what=items.quoted(j), owner=str(owner[j]), last=str(agents.count - 1)
            )
        )
    return Holdings(agents, items, checked.owner)
