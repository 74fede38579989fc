"""Who holds what, by index. This is what the library works on; `Allocation` is its public face."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.matrix import Rows, row_indices, row_starts
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array
from fairpar.model.series import by_index, is_numbered, require_distinct_labels


class Holdings:
    """Item j is held by ``holders[starts[j]:starts[j + 1]]``.

    Where no item has two holders, ``starts`` is None and ``holders`` has each item's owner, or -1.
    """

    def __init__(
        self, agents: Names, items: Names, holders: Array, starts: Array | None = None
    ) -> None:
        holders.setflags(write=False)
        self.agents, self.items, self.holders, self.starts = agents, items, holders, starts

    def pairs(self) -> tuple[Array, Array]:
        """The agent and the item of each assignment, by rising item."""
        if self.starts is not None:
            return self.holders, row_indices(self.starts)
        held = np.flatnonzero(self.holders >= 0).astype(np.int32)
        return self.holders[held], held

    @cached_property
    def by_agent(self) -> Rows:
        holders, held = self.pairs()
        return row_starts(holders, self.agents.count), held[np.argsort(holders, kind="stable")]

    def bundle(self, agent: int) -> Array:
        starts, held = self.by_agent
        return held[starts[agent] : starts[agent + 1]]

    @cached_property
    def sizes(self) -> Array:
        """The number of items that each agent holds."""
        return np.bincount(self.holders + 1, minlength=self.agents.count + 1)[1:]

    @property
    def n_placed(self) -> int:
        """The number of assignments."""
        return int(self.sizes.sum())

    def copies_placed(self) -> Array:
        """The number of holders of each item."""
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


def from_bundles(agents: Names, items: Names, bundles: Mapping[Name, Any]) -> Holdings:
    holders, held = [], []
    for agent, bundle in bundles.items():
        index = agents.index(agent)
        if isinstance(bundle, str) or not isinstance(bundle, Iterable):
            raise InputError(say("bundle-form", who=agent, bundle=bundle))
        indices = [items.index(item) for item in bundle]
        holders += [index] * len(indices)
        held += indices
    return from_pairs(agents, items, np.array(holders, int), np.array(held, int))


def from_series(agents: Names, items: Names, series: Any) -> Holdings:
    """From bundles labelled by agent, or from owners labelled by item, as names or indices."""
    entries = series.tolist()
    if entries and all(isinstance(entry, list | tuple | set | np.ndarray) for entry in entries):
        require_distinct_labels(series, "the bundles")
        return from_bundles(agents, items, series.to_dict())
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
