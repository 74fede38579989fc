"""Turns whatever holds the values into arrays that the kernels can read in place."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from typing import Any, TypeAlias

import numpy as np

from fairpar import _core
from fairpar.names import Name, Names
from fairpar.scale import TOTAL_LIMIT, Array, to_fraction

Rows: TypeAlias = tuple[Array, Array]  # int64 row starts and rising int32 columns

MAX_SIDE = 2**31 - 2  # agents and items are 32-bit indices
_IN_PLACE = frozenset(map(np.dtype, ["uint8", "int32", "int64", "float32", "float64"]))
_SHORT_DECIMAL = 10**15


@dataclass
class Table:
    """A matrix of values that has not been checked yet."""

    data: Array  # the matrix or, with `stored`, its stored entries
    shape: tuple[int, int]
    stored: Rows | None = None
    agents: Sequence[Name] | None = None
    items: Sequence[Name] | None = None

    def position(self, entry: int) -> tuple[int, int]:
        """The agent and the item of a stored entry."""
        if self.stored is None:
            return divmod(entry, self.shape[1])
        starts, columns = self.stored
        return int(np.searchsorted(starts, entry, side="right")) - 1, int(columns[entry])

    def transposed(self) -> "Table":
        shape = self.shape[1], self.shape[0]
        if self.stored is None:
            return Table(self.data.T, shape, None, self.items, self.agents)
        table = from_entries(self.stored[1], row_indices(self.stored[0]), self.data, shape)
        return replace(table, agents=self.items, items=self.agents)


def row_indices(starts: Array) -> Array:
    """The row of each entry of a compressed matrix."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def row_starts(rows: Array, count: int) -> Array:
    """Where each row starts, once the entries are sorted by row."""
    return np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=count))])


def from_entries(rows: Array, columns: Array, data: Array, shape: tuple[int, int]) -> Table:
    """A table from distinct entries: dense if it is small or a quarter full, otherwise sparse."""
    if shape[0] * shape[1] <= max(4 * len(data), 10_000):
        dense = np.zeros(shape, dtype=data.dtype)
        dense[rows, columns] = data
        return Table(dense, shape)
    order = np.argsort(rows.astype(np.int64) * shape[1] + columns)
    return Table(data[order], shape, (row_starts(rows, shape[0]), columns[order].astype(np.int32)))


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
            raise ValueError(f"values need one row for each agent, but row {i} is {row!r:.60}")
        if len(row) != len(rows[0]):
            raise ValueError(f"row {i} has {len(row)} values, but row 0 has {len(rows[0])}")
    return _from_list(rows) if len(rows) else np.zeros((0, 0))


def _from_dicts(
    values: Mapping[Name, Any], agents: Sequence[Name] | None, items: Sequence[Name] | None
) -> Table:
    row_of = {name: i for i, name in enumerate(values if agents is None else agents)}
    column_of = {name: j for j, name in enumerate(() if items is None else items)}
    rows, columns, entries = [], [], []
    for agent, row in values.items():
        if agent not in row_of:
            raise ValueError(f"the values name agent {agent!r}, who is not in agents=")
        for item, value in row.items():
            if items is not None and item not in column_of:
                raise ValueError(f"agent {agent!r} values item {item!r}, which is not in items=")
            rows.append(row_of[agent])
            columns.append(column_of.setdefault(item, len(column_of)))
            entries.append(value)
    data = _from_list(entries) if all(map(np.isscalar, entries)) else np.fromiter(entries, object)
    agents = list(row_of) if agents is None else agents
    items = list(column_of) if items is None else items
    table = from_entries(
        np.array(rows, int), np.array(columns, int), data, (len(agents), len(items))
    )
    return replace(table, agents=agents, items=items)


def _from_frame(frame: Any) -> Table:
    data = frame.to_numpy()
    if data.dtype.kind == "f" and frame.dtypes.nunique() > 1:
        narrow = any(dtype == np.float32 for dtype in frame.dtypes)
        if narrow or (data.size and np.abs(data).max() >= 2**53):  # one type would change values
            data = np.array([list(column.to_numpy()) for _, column in frame.items()], object).T
    numbered = sys.modules["pandas"].RangeIndex
    agents, items = (None if a.equals(numbered(len(a))) else a.tolist() for a in frame.axes)
    return Table(data, data.shape, None, agents, items)


def _from_sparse(matrix: Any) -> Table:
    if matrix.ndim != 2:
        raise ValueError(f"values must have 2 dimensions (agents, items), not {matrix.ndim}")
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()  # what a repeated entry means in SciPy
    columns = np.ascontiguousarray(rows.indices[: rows.nnz], dtype=np.int32)
    if rows.nnz and columns.view(np.uint32).max() >= rows.shape[1]:
        raise ValueError("the sparse matrix has a column index outside its shape")
    return Table(rows.data[: rows.nnz], rows.shape, (rows.indptr.astype(np.int64), columns))


def is_sparse(values: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(values))


def _own_table(values: Any) -> Table:
    if isinstance(values, Table):
        return values
    if isinstance(values, Mapping):
        data = _from_rows(list(values.values()))
        return replace(_own_table(data), agents=list(values))
    if "pandas" in sys.modules and isinstance(values, sys.modules["pandas"].DataFrame):
        return _from_frame(values)
    if is_sparse(values):
        return _from_sparse(values)
    if isinstance(values, list | tuple):
        data = _from_rows(values)
    elif "numpy.ma" in sys.modules and np.ma.is_masked(values):
        data = np.where(values.mask, np.array(None), values.data)
    else:
        data = np.asarray(values)
    if data.ndim == 0:
        hint = "; to read a file, use fairpar.read" if isinstance(values, str | PathLike) else ""
        raise TypeError(f"values must be a matrix, not a {type(values).__name__}{hint}")
    if data.ndim != 2:
        raise ValueError(f"values must have 2 dimensions (agents, items), not {data.ndim}")
    return Table(data, (data.shape[0], data.shape[1]))


def _rename(kind: str, own: Sequence[Name] | None, given: Sequence[Name] | None) -> Any:
    if given is None or own is None:
        return own if given is None else given
    place = {name: k for k, name in enumerate(own)}
    for k, name in enumerate(given):
        if place.get(name, k) != k:
            raise ValueError(
                f"{kind}s= puts {name!r} at {k}, but the values have it at {place[name]}"
            )
    return given


def to_table(values: Any, agents: Sequence[Name] | None, items: Sequence[Name] | None) -> Table:
    """The values with their names. Arrays and sparse matrices are not copied."""
    if type(values) is np.ndarray and values.ndim == 2:
        return Table(values, (values.shape[0], values.shape[1]), None, agents, items)
    if isinstance(values, Mapping) and all(hasattr(row, "items") for row in values.values()):
        return _from_dicts(values, agents, items)
    table = _own_table(values)
    agents, items = _rename("agent", table.agents, agents), _rename("item", table.items, items)
    return replace(table, agents=agents, items=items)


def refusal(table: Table, entry: int, agents: Names, items: Names, cause: str) -> ValueError:
    agent, item = table.position(entry)
    return ValueError(f"the value of {agents.quoted(agent)} for {items.quoted(item)}: {cause}")


def _exact_storage(
    table: Table, refuse: Callable[[int, str], ValueError]
) -> tuple[Array, int, bool]:
    """Python numbers and text, as whole multiples of a common fraction if the totals allow."""
    exact = []
    denominator = 1
    for k, entry in enumerate(table.data.flat):
        try:
            number = to_fraction(entry)
        except ValueError as error:
            raise refuse(k, str(error)) from None
        if number < 0:
            raise refuse(k, f"{entry} is negative")
        if number > sys.float_info.max:
            raise refuse(k, "it is too large")
        if isinstance(entry, float) and max(number.numerator, number.denominator) > _SHORT_DECIMAL:
            number = Fraction(entry)
        exact.append(number)
        denominator = min(math.lcm(denominator, number.denominator), 10**30)
    denominator = next((10**k for k in range(31) if 10**k % denominator == 0), denominator)

    if denominator < 10**30:
        units = np.array([int(number * denominator) for number in exact], dtype=object)
        starts = table.stored[0] if table.stored else np.arange(table.shape[0] + 1) * table.shape[1]
        heaviest = np.diff(np.concatenate([[0], np.cumsum(units)])[starts]).max()
        if heaviest < TOTAL_LIMIT or not any(map(_is_fractional, table.data.flat)):
            capped = np.minimum(units, TOTAL_LIMIT)  # so that too large a total is refused by name
            return capped.astype(np.int64).reshape(table.data.shape), denominator, False
    floats = [max(float(number), math.ulp(0.0)) if number else 0.0 for number in exact]
    rounded = any(x != n and to_fraction(x) != n for x, n in zip(floats, exact, strict=True))
    return np.array(floats).reshape(table.data.shape), 1, rounded


def _is_fractional(entry: Any) -> bool:
    return isinstance(entry, float | np.floating) or to_fraction(entry).denominator > 1


def to_storage(table: Table, agents: Names, items: Names) -> tuple[Array, int, bool]:
    """The entries in a type that kernels read, their denominator, and whether any was rounded."""
    data = table.data
    if data.dtype not in _IN_PLACE:
        kind, width = data.dtype.kind, data.dtype.itemsize
        if kind == "b":
            data = data.view(np.uint8)
        elif kind == "u" and width == 8:
            data = np.minimum(data, TOTAL_LIMIT).astype(np.int64)
        elif kind in "iu":
            data = data.astype(np.int32 if width < 4 else np.int64)
        elif kind == "f" and width <= 8:
            data = data.astype(np.float64 if width == 8 else np.float32)
        elif kind in "OUf":
            return _exact_storage(table, lambda k, cause: refusal(table, k, agents, items, cause))
        else:
            raise TypeError(f"values must be real numbers, not {data.dtype}")
    flags = data.flags
    if not (flags.c_contiguous and flags.aligned):
        data = _core.row_major(np.atleast_2d(data)).reshape(data.shape)
    return data, 1, False
