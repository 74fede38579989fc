"""Finds the matrix and its names in whatever holds them: lists, dicts, arrays and frames."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.frames import from_frame
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import Name
from fairpar.model.numbers import mask_of
from fairpar.model.rankings import are_ranked_lists, from_ranked_lists
from fairpar.model.scale import Array
from fairpar.model.series import as_series, is_numbered, require_distinct_labels


def _from_list(values: Any) -> Array:
    """An array of Python numbers, of objects wherever a NumPy type could change one of them."""
    try:
        data = np.asarray(values)
    except ValueError:
        return np.asarray(values, dtype=object)
    lossy = data.dtype.kind == "f" and data.size and np.abs(data).max() >= 2**53
    return np.asarray(values, dtype=object) if lossy or data.dtype.kind in "US" else data


def _from_rows(rows: Sequence[Any]) -> Array:
    for i, row in enumerate(rows):
        if isinstance(row, str | Mapping) or not hasattr(row, "__len__"):
            raise InputError(say("row-form", index=str(i), row=row))
        if len(row) != len(rows[0]):
            raise InputError(say("row-length", index=str(i), count=len(row), expected=len(rows[0])))
    return _from_list(rows) if len(rows) else np.zeros((0, 0))


def _from_dicts(
    values: Mapping[Name, Any], agents: Sequence[Name] | None, items: Sequence[Name] | None
) -> Matrix:
    row_of = {name: i for i, name in enumerate(values if agents is None else agents)}
    column_of = {name: j for j, name in enumerate(() if items is None else items)}
    rows, columns, entries = [], [], []
    for agent, row in values.items():
        if agent not in row_of:
            raise InputError(say("agent-not-listed", who=agent))
        if as_series(row) is not None:
            require_distinct_labels(row, f"the values of agent {agent!r}")
        for item, value in row.items():
            if items is not None and item not in column_of:
                raise InputError(say("item-not-listed", who=agent, what=item))
            rows.append(row_of[agent])
            columns.append(column_of.setdefault(item, len(column_of)))
            entries.append(value)
    data = _from_list(entries) if all(map(np.isscalar, entries)) else np.fromiter(entries, object)
    agents = list(row_of) if agents is None else agents
    items = list(column_of) if items is None else items
    matrix = from_entries(
        np.array(rows, int), np.array(columns, int), data, (len(agents), len(items))
    )
    return replace(matrix, agents=agents, items=items)


def _from_series_rows(rows: Sequence[Any]) -> Matrix | None:
    """Rows that carry labels are matched by them; None if they carry none."""
    if not rows or as_series(rows[0]) is None:
        return None
    series = [as_series(row) for row in rows]
    if all(row is None or is_numbered(row) for row in series):
        return None
    if any(row is None for row in series):
        raise InputError(say("rows-partly-labelled"))
    return replace(_from_dicts(dict(enumerate(series)), None, None), agents=None)


def _from_sparse(sparse: Any) -> Matrix:
    if sparse.ndim != 2:
        raise InputError(say("values-dimensions", ndim=sparse.ndim))
    rows = sparse.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()  # what a repeated entry means in SciPy
    columns = np.ascontiguousarray(rows.indices[: rows.nnz], dtype=np.int32)
    if rows.nnz and columns.view(np.uint32).max() >= rows.shape[1]:
        raise InputError(say("sparse-index-outside"))
    return Matrix(rows.data[: rows.nnz], rows.shape, (rows.indptr.astype(np.int64), columns))


def is_sparse(values: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(values))


def _own_matrix(values: Any) -> Matrix:
    if isinstance(values, Matrix):
        return values
    if is_sparse(values):  # first, since a DOK matrix is a dict too
        return _from_sparse(values)
    if isinstance(values, Mapping):
        data = _from_rows(list(values.values()))
        return replace(_own_matrix(data), agents=list(values))
    if (framed := from_frame(values)) is not None:
        return framed
    if isinstance(values, list | tuple) and (labelled := _from_series_rows(values)) is not None:
        return labelled
    if isinstance(values, list | tuple):
        data = _from_rows(values)
    elif (mask := mask_of(values)) is not None:
        data = np.where(mask, np.array(None), values.data)
    else:
        data = np.asarray(values)
    if data.ndim == 0:
        hint = "; to read a file, use fairpar.read" if isinstance(values, str | PathLike) else ""
        raise TypeError(f"values must be a matrix, not a {type(values).__name__}{hint}")
    if data.ndim != 2:
        raise InputError(say("values-dimensions", ndim=data.ndim))
    return Matrix(data, (data.shape[0], data.shape[1]))


def renamed(kind: str, own: Sequence[Name] | None, given: Sequence[Name] | None) -> Any:
    """The given names in place of the matrix's own, unless they would reorder those."""
    if given is None or own is None:
        return own if given is None else given
    place = {name: k for k, name in enumerate(own)}
    for k, name in enumerate(given):
        if place.get(name, k) != k:
            raise InputError(
                say(
                    "names-in-other-order",
                    side=kind,
                    name=name,
                    index=str(k),
                    other_index=str(place[name]),
                )
            )
    return given


def to_matrix(values: Any, agents: Sequence[Name] | None, items: Sequence[Name] | None) -> Matrix:
    """The values with their names. Arrays and sparse matrices are not copied."""
    if type(values) is np.ndarray and values.ndim == 2:
        return Matrix(values, (values.shape[0], values.shape[1]), None, agents, items)
    is_dict = isinstance(values, Mapping) and not is_sparse(values)
    if is_dict and all(hasattr(row, "items") for row in values.values()):
        return _from_dicts(values, agents, items)
    is_list = isinstance(values, list | tuple)
    if (is_list or is_dict) and are_ranked_lists(values if is_list else values.values()):
        return from_ranked_lists(values, agents, items)
    matrix = _own_matrix(values)
    agents, items = renamed("agent", matrix.agents, agents), renamed("item", matrix.items, items)
    return replace(matrix, agents=agents, items=items)
