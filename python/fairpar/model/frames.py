"""Data frames as matrices: pandas and xarray directly, and Polars and Arrow through Narwhals."""

import datetime
import re
import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.headings import AGENT_ROLES, ID_ROLES, ITEM_ROLES, Role, role_of
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import Name, Names, is_pandas_na, plain
from fairpar.model.scale import Array, to_fraction

_EDGE = 20  # names are looked for among this many columns at the start, and in any text column
_UNNAMED_INDEX = re.compile(r"__index_level_\d+__")  # as Arrow heads one from pandas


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


def is_missing(entry: Any) -> bool:
    return entry is None or is_pandas_na(entry) or bool(entry != entry)


def _holds_names(column: Array) -> bool:
    """Text or dates, but for any gaps."""
    sample = column[:200].tolist() if column.dtype.kind in "OUT" else []
    filled = [x for x in sample if not (np.ndim(x) == 0 and is_missing(x))]
    return bool(filled) and all(
        isinstance(x, str | datetime.date | datetime.time) and not _is_number(x) for x in filled
    )


def _require_names(names: list[Name], heading: Name) -> None:
    if any(map(is_missing, names)):
        row = next(k for k, name in enumerate(names) if is_missing(name))
        raise InputError(say("frame-row-lacks", row=str(row), heading=heading))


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
        raise InputError(say("frame-too-rich", headings=headings))
    agent_column, item_column, value_column = (frame.columns[k] for k in columns)
    rows, agents = _numbered(agent_column)
    cells, items = _numbered(item_column)
    if any(map(is_missing, [*agents, *items])):
        _require_names(agent_column.tolist(), headings[0])
        _require_names(item_column.tolist(), headings[1])
    _, first, counts = np.unique(pair_keys(rows, cells), return_index=True, return_counts=True)
    if (counts > 1).any():
        k = first[np.argmax(counts > 1)]
        pair = agents[rows[k]], items[cells[k]]
        raise InputError(say("frame-pair-twice", pair=pair))
    matrix = from_entries(rows, cells, value_column, (len(agents), len(items)))
    return replace(matrix, agents=agents, items=items)


def _from_columns(frame: _Frame) -> Matrix:
    """A frame whose index holds no names may have them in a column, or be a long table."""
    headings, columns, agents = list(frame.headings), list(frame.columns), frame.index
    if headings[:1] in (["Unnamed: 0"], [""]) and columns[0].dtype.kind in "iu":
        note(say("frame-row-numbers", heading=headings[0]))
        del headings[0], columns[0]
    if agents is None or all(type(name) is int for name in agents):
        if long := _long_columns(headings):
            return _from_long(_Frame(headings, columns, frame.n_rows), long)
        texts = [k for k, column in enumerate(columns) if _holds_names(column)]
        named = [k for k in texts if k == 0 or _role(headings[k]) in (*AGENT_ROLES, Role.NAME)]
        ids = [k for k, heading in enumerate(headings[:_EDGE]) if _role(heading) in ID_ROLES]
        if chosen := named or ids:
            k = chosen[0]
            if _role(headings[k]) in ITEM_ROLES:
                raise InputError(say("frame-rows-are-items", heading=headings[k]))
            if ids:
                note(say("frame-agent-column", heading=headings[k]))
            agents = columns[k].tolist()
            _require_names(agents, headings[k])
            kept = sorted(set(range(len(headings))) - {k, *ids})
            headings, columns = [headings[j] for j in kept], [columns[j] for j in kept]
    data = _stacked(columns, frame.n_rows)
    numbered = headings == list(range(len(headings)))
    return Matrix(data, (frame.n_rows, len(columns)), None, agents, None if numbered else headings)


def _pandas_column(column: Any) -> Array:
    """A nullable type such as Float32 comes as the NumPy type that it stands for."""
    dtype = getattr(column.dtype, "numpy_dtype", None)
    if dtype is None or dtype.kind not in "biuf":
        entries = np.asarray(column.to_numpy())
        return np.asarray(column.astype(object)) if entries.dtype.kind in "mM" else entries
    return np.asarray(column.to_numpy(object if column.hasnans else dtype))


def _pandas_frame(frame: Any, index: list[Name] | None) -> _Frame:
    columns = [_pandas_column(column) for _, column in frame.items()]
    return _Frame(frame.columns.tolist(), columns, len(frame), index)


def _note_if_items(index_name: Name) -> None:
    if _role(index_name) in ITEM_ROLES:
        note(say("frame-rows-are-agents", heading=index_name))


def _from_pandas(frame: Any) -> Matrix:
    numbered = sys.modules["pandas"].RangeIndex
    agents, items = (None if a.equals(numbered(len(a))) else a.tolist() for a in frame.axes)
    if any(map(is_pandas_na, items or [])):
        raise InputError(say("frame-heading-lacking"))
    _note_if_items(frame.index.name)
    dtypes = set(frame.dtypes)
    uniform = len(dtypes) == 1 and all(isinstance(t, np.dtype) and t.kind != "O" for t in dtypes)
    if uniform and not any(_role(heading) for heading in (items or [])[:_EDGE]):
        return Matrix(frame.to_numpy(), frame.shape, None, agents, items)
    return _from_columns(_pandas_frame(frame, agents))


def _arrow_column(column: Any) -> Array:
    """Only plain numbers go through NumPy, which would garble dates, nulls and dictionaries."""
    import narwhals.stable.v2 as narwhals

    dtype = column.dtype
    is_plain = dtype.is_integer() or dtype.is_float() or dtype == narwhals.Boolean
    if is_plain and dtype not in (narwhals.Int128, narwhals.UInt128) and not column.null_count():
        return np.asarray(column.to_numpy())
    entries = column.to_list()
    if all(type(x) is int and abs(x) < 2**63 for x in entries):
        return np.array(entries, dtype=np.int64)
    return np.fromiter(entries, object, len(entries))


def _index_columns(values: Any, headings: list[Name]) -> list[int]:
    """Those that were the index of a pandas frame, unless they are the sides of a long table."""
    stated = (getattr(values.schema, "pandas_metadata", None) or {}).get("index_columns", [])
    sides = _long_columns(headings) or []
    return [
        k
        for k, heading in enumerate(headings)
        if _UNNAMED_INDEX.fullmatch(heading) or (heading in stated and k not in sides)
    ]


def _from_arrow(values: Any) -> _Frame | None:
    if not hasattr(type(values), "__arrow_c_stream__") or not hasattr(values, "schema"):
        return None
    import narwhals.stable.v2 as narwhals

    if "pyarrow" in sys.modules and isinstance(values, sys.modules["pyarrow"].RecordBatch):
        values = sys.modules["pyarrow"].table(values)
    frame = narwhals.from_native(values, eager_only=True)
    headings = [plain(name) for name in frame.columns]
    columns = [_arrow_column(column) for column in frame.iter_columns()]
    in_index = _index_columns(values, headings)
    levels = [columns[k].tolist() for k in in_index]
    for k, level in zip(in_index, levels, strict=True):
        _require_names(level, headings[k])
    index = levels[0] if len(levels) == 1 else list(zip(*levels, strict=True)) or None
    if len(levels) == 1:
        _note_if_items(headings[in_index[0]])
    rest = [k for k in range(len(headings)) if k not in in_index]
    return _Frame([headings[k] for k in rest], [columns[k] for k in rest], len(frame), index)


def _is_pandas(values: Any) -> bool:
    return "pandas" in sys.modules and isinstance(values, sys.modules["pandas"].DataFrame)


def from_frame(values: Any) -> Matrix | None:
    """The matrix in a data frame, or None if ``values`` is none."""
    if "xarray" in sys.modules and isinstance(values, sys.modules["xarray"].DataArray):
        return _from_pandas(values.to_pandas()) if values.ndim == 2 else None
    if _is_pandas(values):
        return _from_pandas(values)
    frame = _from_arrow(values)
    return None if frame is None else _from_columns(frame)


def pairs_in_frame(given: Any, what: str, of_items: bool) -> list[tuple[Name, Name]] | None:
    """A pair for each row of a data frame, or None if ``given`` is none.

    Unless both are items, the agent comes first, or else the headings say that it does not.
    """
    frame = _pandas_frame(given, None) if _is_pandas(given) else _from_arrow(given)
    if frame is None:
        return None
    if len(frame.columns) != 2:
        raise InputError(say("frame-of-pairs-columns", what=what, count=len(frame.columns)))
    first, second = (column.tolist() for column in frame.columns)
    for names, heading in zip((first, second), frame.headings, strict=True):
        _require_names(names, heading)
    roles = [_role(heading) for heading in frame.headings]
    if not of_items and roles[0] in ITEM_ROLES and roles[1] in (*AGENT_ROLES, Role.NAME):
        first, second = second, first
    return list(zip(first, second, strict=True))


def columns_in_frame(given: Any) -> tuple[list[Name] | None, dict[Name, list[Any]]] | None:
    """A data frame's index, unless that only numbers the rows, and its columns by heading."""
    if _is_pandas(given):
        is_numbered = given.index.equals(sys.modules["pandas"].RangeIndex(len(given)))
        frame: _Frame | None = _pandas_frame(given, None if is_numbered else given.index.tolist())
    else:
        frame = _from_arrow(given)
    if frame is None:
        return None
    Names("column", len(frame.headings), frame.headings)  # which refuses one that comes twice
    return frame.index, dict(zip(frame.headings, map(list, frame.columns), strict=True))
