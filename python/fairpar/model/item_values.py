"""The second side of a market: what each agent is worth to each item."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.containers import is_sparse, to_matrix
from fairpar.model.limits.groups import Group
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix, entries_of_rows, from_entries
from fairpar.model.names import Name, Names
from fairpar.model.particulars import ItemValues
from fairpar.model.rankings import above_unlisted, from_ranked_lists
from fairpar.model.scale import Array
from fairpar.model.series import as_series, by_index
from fairpar.model.values import checked_values


def _are_lists_of_names(rows: Collection[Any]) -> bool:
    are_lists = all(isinstance(row, list | tuple) for row in rows)
    return are_lists and all(isinstance(row[0], str | list | tuple) for row in rows if row)


def _are_lists_by_item(given: Any) -> bool:
    return (
        isinstance(given, Mapping) and not is_sparse(given) and _are_lists_of_names(given.values())
    )


def with_items_of(given: Any, matrix: Matrix, groups: Collection[Group]) -> Matrix:
    """The agents' values, with a column for each item that has a list and that no agent names."""
    if not _are_lists_by_item(given) or matrix.items is None:
        return matrix
    known = {*matrix.items, *(group.name for group in groups)}
    if not (others := [name for name in given if name not in known]) or len(others) == len(given):
        return matrix
    note(say("items-only-with-lists", names=others, count=len(others)))
    wider = from_entries(*matrix.entries(), (matrix.shape[0], matrix.shape[1] + len(others)))
    return replace(
        matrix,
        data=wider.data,
        shape=wider.shape,
        stored=wider.stored,
        items=[*matrix.items, *others],
    )


def _places(own: Sequence[Name], names: Names) -> Array:
    """Among the names; -1 for one that is not there."""
    return np.array([-1 if (k := names.find(x)) is None else k for x in own], np.int64)


def _in_order(matrix: Matrix, agents: Names, items: Names, groups: Collection[Group]) -> Matrix:
    """By name. The column of a group stands for each of its items that has none of its own."""
    n, m = agents.count, items.count
    if matrix.agents is None and matrix.items is None and matrix.shape == (n, m):
        return matrix
    own_agents, own_items = (
        x or list(range(k))
        for x, k in zip((matrix.agents, matrix.items), matrix.shape, strict=True)
    )
    for own, count, names in (
        (matrix.agents, matrix.shape[0], agents),
        (matrix.items, matrix.shape[1], items),
    ):
        if own is None and count != names.count:
            raise InputError(
                say(
                    "item-values-shape",
                    given=f"{matrix.shape[0]} × {matrix.shape[1]}",
                    expected=f"{n} × {m}",
                )
            )
    if (matrix.agents is None or own_agents == agents.all) and (
        matrix.items is None or own_items == items.all
    ):
        return matrix
    rows = np.arange(n) if matrix.agents is None else _places(own_agents, agents)
    places = np.arange(m) if matrix.items is None else _places(own_items, items)
    members, taken = {x.name: list(map(items.index, x.items)) for x in groups}, set(places.tolist())
    pairs = [(k, j) for k, j in enumerate(places.tolist()) if j >= 0]
    for k in np.flatnonzero(places < 0).tolist():
        pairs += [(k, j) for j in members.get(own_items[k], ()) if j not in taken]
        taken.update(members.get(own_items[k], ()))
    if not pairs or not (rows >= 0).any():
        raise InputError(say("item-values-match-nothing", names=[*own_agents[:2], *own_items[:2]]))
    strangers = [own_agents[k] for k in np.flatnonzero(rows < 0).tolist()]
    strangers += [
        x for k in np.flatnonzero(places < 0).tolist() if (x := own_items[k]) not in members
    ]
    if strangers:
        note(say("names-only-in-item-values", names=strangers, count=len(strangers)))
    old_rows, old_columns, data = matrix.entries()
    kept = rows[old_rows] >= 0
    entries, columns = entries_of_rows(
        IndexPairs.of(pairs).to_rows(len(places), m), old_columns[kept]
    )
    return from_entries(rows[old_rows[kept]][entries], columns, data[kept][entries], (n, m))


def _as_matrix(given: Any, agents: Names, items: Names, groups: Collection[Group]) -> Matrix:
    is_dict = isinstance(given, Mapping) and not is_sparse(given)
    if _are_lists_by_item(given) or (
        isinstance(given, list | tuple) and _are_lists_of_names(given)
    ):
        return _in_order(
            above_unlisted(from_ranked_lists(given, None, None)).transposed(), agents, items, groups
        )
    entries = given.values() if is_dict else given if isinstance(given, list | tuple) else ()
    if (
        as_series(given) is not None
        or getattr(given, "ndim", 2) == 1
        or any(map(np.isscalar, entries))
    ):
        marks = by_index(given, agents, "item_values")
        column = list(given) if marks is None else [marks.get(i, 0) for i in range(agents.count)]
        if len(column) != agents.count:
            raise InputError(
                say("item-values-shape", given=str(len(column)), expected=str(agents.count))
            )
        return to_matrix([[x] for x in column], None, None)
    matrix = to_matrix(given, None, None)
    if matrix.agents is not None and list(matrix.agents) != agents.all:
        of_items = {*items.all, *(group.name for group in groups)}
        if sum(x in of_items for x in matrix.agents) > (_places(matrix.agents, agents) >= 0).sum():
            matrix = matrix.transposed()
    return _in_order(matrix, agents, items, groups)


def to_item_values(
    given: Any, agents: Names, items: Names, groups: Collection[Group]
) -> ItemValues:
    """From any of the forms that users give."""
    try:
        matrix = _as_matrix(given, agents, items, groups)
        values = checked_values(matrix, agents, items, signed=True)
    except ValueError as error:
        raise located(error, "item_values") from None
    return ItemValues(values.storage.data, values.storage.denominator, values.stored, values.shape)
