"""Copies, capacities and conflicts, from the forms that users give to arrays."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from fairpar.names import Name, Names
from fairpar.scale import Array
from fairpar.tables import Rows, row_starts

Counts: TypeAlias = int | Iterable[int | None] | Mapping[Name, int | None] | None
Conflicts: TypeAlias = Iterable[tuple[Name, Name]] | Mapping[Name, Iterable[Name]] | None

_MAX_COUNT = 2**31 - 1


@dataclass(frozen=True)
class IndexPairs:
    """Conflicts that are already indices."""

    agents: Array
    items: Array


def _count(value: Any, what: str, default: int) -> int:
    if value is None:
        return default
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not real or not 0 <= value <= _MAX_COUNT or value != int(value):
        raise ValueError(f"{what} must be a whole number from 0 to {_MAX_COUNT}, not {value!r:.60}")
    return int(value)


def to_counts(given: Any, what: str, names: Names, default: int) -> Array:
    """One count for each name, from one for all, a sequence or a dict. None is the default."""
    if hasattr(given, "items"):
        counts = np.full(names.count, default, dtype=np.int64)
        for name, value in given.items():
            counts[names.index(name)] = _count(value, f"the {what} of {name!r}", default)
    elif isinstance(given, Iterable) and not isinstance(given, str):
        listed = list(given)
        if len(listed) != names.count:
            raise ValueError(f"{what} has {len(listed)} entries for {names.count} {names.kind}s")
        checked = (
            _count(v, f"the {what} of {names.quoted(k)}", default) for k, v in enumerate(listed)
        )
        counts = np.fromiter(checked, np.int64)
    else:
        counts = np.full(names.count, _count(given, what, default), dtype=np.int64)
    counts.flags.writeable = False
    return counts


def name_pairs(given: Any) -> list[tuple[Name, Name]]:
    """Conflicts as a list of (agent, item) pairs."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ValueError(f"conflicts must be (agent, item) pairs or a dict, not {given!r:.60}")
    pairs = []
    for entry in given.items() if isinstance(given, Mapping) else given:
        if isinstance(entry, str) or not hasattr(entry, "__len__") or len(entry) != 2:
            raise ValueError(f"a conflict must be an (agent, item) pair, not {entry!r:.60}")
        agent, barred = entry
        if not isinstance(given, Mapping):
            barred = [barred]
        elif isinstance(barred, str) or not isinstance(barred, Iterable):
            raise ValueError(f"the conflicts of {agent!r} must be a list of items, not {barred!r}")
        pairs += [(agent, item) for item in barred]
    return pairs


def to_index_pairs(given: Any, agents: Names, items: Names) -> IndexPairs:
    if isinstance(given, IndexPairs):
        return given
    pairs = name_pairs(given)
    try:
        rows = np.fromiter((agents.index(agent) for agent, _ in pairs), np.int64)
        return IndexPairs(rows, np.fromiter((items.index(item) for _, item in pairs), np.int64))
    except ValueError as error:
        raise ValueError(f"conflicts: {error}") from None


def to_conflicts(given: Any, agents: Names, items: Names) -> Rows | None:
    """Each agent's conflicts in rising order, or None if there are none."""
    pairs = to_index_pairs(given, agents, items)
    if not len(pairs.agents):
        return None
    keys = np.sort(pairs.agents.astype(np.int64) * items.count + pairs.items)
    rows, columns = np.divmod(keys[np.diff(keys, prepend=-1) > 0], items.count)
    return row_starts(rows, agents.count), columns.astype(np.int32)
