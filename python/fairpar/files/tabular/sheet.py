"""A table of text cells, from which rows and columns can be set aside."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from fairpar import _core
from fairpar.errors import note
from fairpar.files.options import option
from fairpar.files.tabular.delimited import clean
from fairpar.model.names import counted
from fairpar.model.scale import Array

SAMPLE = 200  # the rows that a column is judged by

_ERROR_CODE = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!)")


@dataclass
class Typed:
    """What a workbook knows of its cells beyond their text.

    Attributes:
        numbers: By line and column, from 0: whether the cell holds a number, and not text.
        percents: Likewise, whether it is a number that is shown in percent.
        uncomputed: The formulas that have no saved result. Each stands in its cell as text.
    """

    numbers: Array
    percents: Array
    uncomputed: set[str] = field(default_factory=set)


def _cleaned(texts: list[str]) -> list[str]:
    return list(map(str.strip if "".join(texts).isascii() else clean, texts))


class Sheet:
    """Rows and columns are numbered among those that are not empty and have not been dropped."""

    def __init__(self, cells: _core.Cells, delimiter: str, typed: Typed | None = None) -> None:
        if cells.n_rows() == 0:
            raise ValueError("there is no table in it")
        self.cells, self.delimiter, self.typed = cells, delimiter, typed
        self.columns: Array = cells.filled_columns()  # the place of each in the file, from 0
        self.left_out: dict[str, str] = {}  # what was dropped unasked: its name, and what it holds
        # What may be the names in the rows, and of the columns, that the user had left out.
        self.ignored_rows: list[str] = []
        self.ignored_columns: list[str] = []
        self._headings: list[str] | None = None

    @property
    def n_rows(self) -> int:
        return self.cells.n_rows()

    @property
    def n_columns(self) -> int:
        return len(self.columns)

    @property
    def headings(self) -> list[str]:
        """The first row, whether or not it is a header."""
        if self._headings is None:
            self._headings = self.row(0)
        return self._headings

    def place(self, row: int) -> str:
        return f"{'row' if self.typed else 'line'} {self.cells.line(row)}"

    def column_place(self, column: int) -> str:
        return f"column {self.columns[column] + 1}"

    def at(self, row: int, column: int) -> str:
        return clean(self.cells.at(row, self.columns[column]))

    def row(self, row: int, columns: Array | slice = slice(None)) -> list[str]:
        return _cleaned(self.cells.row(row, self.columns[columns]))

    def sample(self, column: int, top: int = 1) -> list[str]:
        """The first cells of a column, from row ``top`` on."""
        return [self.at(row, column) for row in range(top, min(self.n_rows, SAMPLE))]

    def words(self, top: int, column: int) -> tuple[Array, list[str]]:
        """A column as a code for each row, and the distinct texts, in order of appearance."""
        found = self.cells.words(top, self.columns[column])
        texts = _cleaned(found.texts)
        return (found.codes, texts) if len(set(texts)) == len(texts) else merged(found.codes, texts)

    def column(self, top: int, column: int) -> list[str]:
        """All its cells from row ``top`` on."""
        codes, texts = self.words(top, column)
        return [texts[code] for code in codes]

    def note_header(self) -> None:
        """For a first row that is a header only by a guess."""
        note(f"{self.place(0)} was read as a header; if it is data, use {option('header', False)}")

    def drop_rows(self, rows: Iterable[int], and_columns: bool = True) -> None:
        """With ``and_columns``, any column that had nothing else in it goes too."""
        if rows := sorted(set(rows), reverse=True):
            for row in rows:
                self.cells.remove_row(row)
            if self.n_rows == 0:
                raise ValueError("there is no table in what is left of it")
            if and_columns:
                self.columns = self.columns[np.isin(self.columns, self.cells.filled_columns())]
            self._headings = None

    def drop_columns(self, columns: Collection[int]) -> None:
        if columns:
            self.columns = np.delete(self.columns, list(columns))
            self._headings = None
            if not self.n_columns:
                raise ValueError("there is no table in what is left of it")

    def require_full_rows(self, top: int, columns: Array | list[int]) -> None:
        """A row that stops short has more likely lost a cell than meant an empty one."""
        needed = int(self.columns[columns].max(initial=0)) + 1
        row = self.cells.first_short_row(top, needed)
        if row is None:
            return
        full = next((r for r in range(self.n_rows) if self.cells.width(r) >= needed), None)
        if full is None:
            stray = f"column {needed}"
            raise ValueError(
                f"{stray} is filled only in a row that holds no values; clear it, or use"
                f" {option('ignore', stray)}"
            )
        raise ValueError(
            f"{self.place(row)} has {counted(self.cells.width(row), 'cell')},"
            f" but {self.place(full)} has {self.cells.width(full)}"
        )

    def first_error(self, names: list[str]) -> int | None:
        """The first name that is a spreadsheet's error code, or a formula with no result."""
        uncomputed = self.typed.uncomputed if self.typed else set()
        if not uncomputed and "#" not in "".join(names):
            return None
        broken = (k for k, x in enumerate(names) if _ERROR_CODE.fullmatch(x) or x in uncomputed)
        return next(broken, None)


def merged(
    codes: Array, texts: list[str], keys: list[str] | None = None
) -> tuple[Array, list[str]]:
    """With one code for all the texts that have the same key, under the first of them."""
    index: dict[str, int] = {}
    recoded = np.array([index.setdefault(key, len(index)) for key in keys or texts], np.int32)
    _, firsts = np.unique(recoded, return_index=True)
    return recoded[codes], [texts[k] for k in firsts]


def edges(count: int, each: int = 300) -> list[int]:
    """The rows or columns near either end, which is where any that hold no values are sought."""
    return [*range(min(count, each)), *range(max(each, count - each), count)]
