"""Data frames as matrices: pandas and xarray directly, and Polars and Arrow through Narwhals."""

import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fairpar.errors import note
from fairpar.model.headings import AGENT_ROLES, ID_ROLES, ITEM_ROLES, Role, role_of
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import Name, listing, plain
from fairpar.model.scale import Array, to_fraction

_EDGE = 20  # names are looked for among this many columns at the start, and in any text column


@dataclass
class _Frame:
    headings: list[Name]
    columns: list[Array]
    n_rows: int
    index: list[Name] | None = None


def _role(heading: Name) -> Role | None:
    return role_of(heading) if isinstance(heading, str) else None


def _is_number(entry: Any) -> bool:
    try:
        to_fraction(entry)
    except ValueError:
        return False
    return True


def _is_text(column: Array) -> bool:
    sample = column[:200].tolist() if column.dtype.kind in "OUT" else []
    return bool(sample) and all(isinstance(x, str) and not _is_number(x) for x in sample)


def _stacked(columns: list[Array], n_rows: int) -> Array:
    """Side by side, as objects wherever one NumPy type would change a value."""
    if not columns:
        return np.zeros((n_rows, 0))
    types = {column.dtype for column in columns}
    if len(types) == 1:
        return np.stack(columns, axis=1)
    if all(dtype.kind in "biuf" and dtype != np.float32 for dtype in types):
        data = np.stack(columns, axis=1)
        if data.dtype.kind != "f" or not (np.abs(data) >= 2**53).any():
            return data
    return np.array([list(column) for column in columns], dtype=object).T


def _long_columns(headings: list[Name]) -> list[int] | None:
    """The columns of the agent, the item and the value, if the headings name all three."""
    roles = [_role(heading) for heading in headings[:_EDGE]]
    wanted = (*AGENT_ROLES, Role.NAME), ITEM_ROLES, (Role.VALUE, Role.RANK)
    found = [next((k for k, role in enumerate(roles) if role in kind), None) for kind in wanted]
    columns = [k for k in found if k is not None]
    return columns if len(columns) == 3 else None


def _numbered(column: Array) -> tuple[Array, list[Name]]:
    """An index for each entry, and the distinct names in order of appearance."""
    index: dict[Name, int] = {}
    codes = np.array([index.setdefault(name, len(index)) for name in column.tolist()], int)
    return codes, list(index)


def _from_long(frame: _Frame, columns: list[int]) -> Matrix:
    headings = [frame.headings[k] for k in columns]
    if len(frame.columns) > 3 or _role(headings[2]) is Role.RANK:
        raise ValueError(
            f"the frame has a row for each pair, under {listing(headings)}, but ranks and further"
            " columns are only understood in a file: write it as CSV, and use fairpar.read"
        )
    agent_column, item_column, value_column = (frame.columns[k] for k in columns)
    rows, agents = _numbered(agent_column)
    cells, items = _numbered(item_column)
    if any(name is None or name != name for name in [*agents, *items]):
        raise ValueError(f"a row of the frame lacks its {headings[0]!r} or its {headings[1]!r}")
    _, first, counts = np.unique(pair_keys(rows, cells), return_index=True, return_counts=True)
    if (counts > 1).any():
        k = first[np.argmax(counts > 1)]
        pair = agents[rows[k]], items[cells[k]]
        raise ValueError(f"the frame has the pair {pair} twice; keep one row for each pair")
    matrix = from_entries(rows, cells, value_column, (len(agents), len(items)))
    return replace(matrix, agents=agents, items=items)


def _from_columns(frame: _Frame) -> Matrix:
    """A frame whose index holds no names may have them in a column, or be a long table."""
    headings, columns, agents = list(frame.headings), list(frame.columns), frame.index
    if headings[:1] in (["Unnamed: 0"], [""]) and columns[0].dtype.kind in "iu":
        note(f"the column {headings[0]!r} holds the row numbers of a saved frame, and was left out")
        del headings[0], columns[0]
    if agents is None or all(type(name) is int for name in agents):
        if long := _long_columns(headings):
            return _from_long(_Frame(headings, columns, frame.n_rows), long)
        texts = [k for k, column in enumerate(columns) if _is_text(column)]
        named = [k for k in texts if k == 0 or _role(headings[k]) in (*AGENT_ROLES, Role.NAME)]
        ids = [k for k, heading in enumerate(headings[:_EDGE]) if _role(heading) in ID_ROLES]
        if chosen := named or ids:
            k = chosen[0]
            if _role(headings[k]) in ITEM_ROLES:
                raise ValueError(
                    f"the frame's rows are items, under {headings[k]!r}; transpose it, so that each"
                    " row is an agent"
                )
            if ids:
                note(f"the column {headings[k]!r} was read as the agents, and no ID as an item")
            agents = columns[k].tolist()
            kept = sorted(set(range(len(headings))) - {k, *ids})
            headings, columns = [headings[j] for j in kept], [columns[j] for j in kept]
    data = _stacked(columns, frame.n_rows)
    numbered = headings == list(range(len(headings)))
    return Matrix(data, (frame.n_rows, len(columns)), None, agents, None if numbered else headings)


def _pandas_column(column: Any) -> Array:
    """A nullable type such as Float32 comes as the NumPy type that it stands for."""
    dtype = getattr(column.dtype, "numpy_dtype", None)
    if dtype is None or dtype.kind not in "biuf":
        return np.asarray(column.to_numpy())
    return np.asarray(column.to_numpy(object if column.hasnans else dtype))


def _from_pandas(frame: Any) -> Matrix:
    numbered = sys.modules["pandas"].RangeIndex
    agents, items = (None if a.equals(numbered(len(a))) else a.tolist() for a in frame.axes)
    if _role(frame.index.name) in ITEM_ROLES:
        note(
            f"the rows, under {frame.index.name!r}, were read as the agents;"
            " if they are the items, transpose the values"
        )
    dtypes = set(frame.dtypes)
    uniform = len(dtypes) == 1 and all(isinstance(t, np.dtype) and t.kind != "O" for t in dtypes)
    if uniform and not any(_role(heading) for heading in (items or [])[:_EDGE]):
        return Matrix(frame.to_numpy(), frame.shape, None, agents, items)
    columns = [_pandas_column(column) for _, column in frame.items()]
    return _from_columns(_Frame(frame.columns.tolist(), columns, len(frame), agents))


def from_frame(values: Any) -> Matrix | None:
    """The matrix in a data frame, or None if ``values`` is none."""
    if "xarray" in sys.modules and isinstance(values, sys.modules["xarray"].DataArray):
        return _from_pandas(values.to_pandas()) if values.ndim == 2 else None
    if "pandas" in sys.modules and isinstance(values, sys.modules["pandas"].DataFrame):
        return _from_pandas(values)
    if not hasattr(type(values), "__arrow_c_stream__") or not hasattr(values, "schema"):
        return None
    import narwhals.stable.v2 as narwhals

    if "pyarrow" in sys.modules and isinstance(values, sys.modules["pyarrow"].RecordBatch):
        values = sys.modules["pyarrow"].table(values)
    frame = narwhals.from_native(values, eager_only=True)
    columns = [column.to_numpy() for column in frame.iter_columns()]
    return _from_columns(_Frame([plain(name) for name in frame.columns], columns, len(frame)))
