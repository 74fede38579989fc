"""Sources that are no paths: open files, bytes, data frames and plain Python data."""

import csv
import io
import math
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from fairpar.model.names import is_pandas_na, plain

_MOST_FILES = 1_000  # a longer list holds the limit itself, and is not worth a pass


@dataclass(frozen=True, eq=False)
class HeldFile:
    """A file's content in memory, which can be read again and again.

    Attributes:
        has_header: Whether its first row is known to be one, as are the columns of a frame.
    """

    name: str
    content: bytes | str
    has_header: bool = False

    def read(self) -> bytes | str:
        return self.content


def is_file(given: object) -> bool:
    """Whether it names or holds a file, once `held` has seen it."""
    return isinstance(given, str | os.PathLike | HeldFile)


def has_known_header(source: object) -> bool:
    return isinstance(source, HeldFile) and source.has_header


def _cell(entry: Any) -> Any:
    """A column of whole numbers that has gaps comes as floats, and must not read as decimals."""
    entry = plain(entry)
    if entry is None or is_pandas_na(entry) or (isinstance(entry, float) and math.isnan(entry)):
        return ""
    return int(entry) if isinstance(entry, float) and entry.is_integer() else entry


def _as_csv(name: str, rows: Iterable[Iterable[Any]], header: Sequence[Any] = ()) -> HeldFile:
    """All text is quoted, so that no other mark can be taken for the delimiter."""
    text = io.StringIO()
    cells = (map(_cell, row) for row in chain([header] if header else [], rows))
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    return HeldFile(name, text.getvalue(), has_header=bool(header))


def _table_in(given: Any) -> tuple[list[tuple[Any, ...]], list[Any]] | None:
    """The rows and the header of a frame. It has no header if its columns are only numbered."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(given, pandas.DataFrame):
        is_numbered = list(given.columns) == list(range(len(given.columns)))
        if any(given.index.names) or given.index.dtype.kind not in "iu":
            headings = [x or "" for x in given.index.names]
            given = given.reset_index(names=headings, allow_duplicates=True)
        cells = given.astype(object).where(given.notna(), None)
        header = [" ".join(map(str, x)).strip() if type(x) is tuple else x for x in given.columns]
        return list(cells.itertuples(index=False, name=None)), [] if is_numbered else header
    if type(given).__module__.partition(".")[0] not in ("polars", "pyarrow"):
        return None
    import narwhals  # slow to import

    frame = narwhals.from_native(given, eager_only=True, pass_through=True)
    return (frame.rows(), frame.columns) if isinstance(frame, narwhals.DataFrame) else None


def _name_of_open_file(stream: Any, otherwise: str) -> str:
    """In a web framework, ``name`` is that of the form's field."""
    name = getattr(stream, "filename", None) or getattr(stream, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else otherwise


def held(given: Any, name: str) -> Any:
    """An open file, bytes or a frame as a `HeldFile`, and anything else as it is.

    Args:
        name: What messages are to call it, if it has no name of its own.
    """
    if isinstance(given, bytes | bytearray | memoryview):
        return HeldFile(name, bytes(given))
    if is_file(given) or isinstance(given, int | list | tuple | Mapping | None):
        return given
    if table := _table_in(given):
        return _as_csv(name, *table)
    if callable(getattr(given, "read", None)):
        return HeldFile(_name_of_open_file(given, name), given.read())
    return given


def each_held(given: Any, name: str) -> Any:
    """As `held`, for an option that takes one file or a list of them."""
    if not isinstance(given, list | tuple):
        return held(given, name)
    return [held(part, name) for part in given] if len(given) <= _MOST_FILES else given


def are_index_pairs(given: Any) -> bool:
    """Whether it is a frame of two columns of integers, which `Instance` takes for indices."""
    rows, _ = _table_in(given) or ([], [])
    return bool(rows) and all([type(plain(x)) for x in row] == [int, int] for row in rows)


def held_sheet(given: Any, name: str = "the input") -> Any:
    """As `held`, for the main source. Rows or records that have text in them are a table too."""
    if not isinstance(given, list | tuple) or not given:
        return held(given, name)
    if all(isinstance(row, Mapping) for row in given):
        if any(isinstance(cell, str) for row in given for cell in row.values()):
            headings = list(dict.fromkeys(heading for row in given for heading in row))
            return _as_csv(name, (map(row.get, headings) for row in given), headings)
        return given
    are_rows = all(isinstance(row, list | tuple) for row in given)
    has_text = are_rows and any(isinstance(cell, str) for row in given for cell in row)
    return _as_csv(name, given) if has_text else given
