"""A table of text cells, from which rows and columns can be set aside."""

import copy
import csv
import io
import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.options import require_size
from fairpar.files.tabular.delimited import clean, split_cells
from fairpar.messages.message import say
from fairpar.model.scale import Array

SAMPLE = 200  # the rows that a column is judged by

_ERROR_CODE = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!)")


@dataclass
class Typed:
    """What a workbook knows of its cells beyond their text.

    Attributes:
        lines: The numbers of the lines that have cells, rising.
        numbers: For each of those, and each column: whether the cell holds a number, and not text.
        percents: Likewise, whether it is a number that is shown in percent.
        uncomputed: The formulas that have no saved result. Each stands in its cell as text.
        hidden: Rows and columns, as "row 3" and "column 2".
        currencies: Those that the numbers' formats show.
    """

    lines: Array
    numbers: Array
    percents: Array
    uncomputed: set[str] = field(default_factory=set)
    hidden: list[str] = field(default_factory=list)
    currencies: set[str] = field(default_factory=set)


@dataclass
class _Parsed:
    """What has been read of the cells below a header, with these lines dropped."""

    state: tuple[int, frozenset[int]]
    words: dict[int, tuple[Array, list[str]]] = field(default_factory=dict)
    blocks: dict[Any, Any] = field(default_factory=dict)


def _cleaned(texts: list[str]) -> list[str]:
    return list(map(str.strip if "".join(texts).isascii() else clean, texts))


class Sheet:
    """Rows are numbered among those that are not empty and have not been dropped. A column goes by
    its place in the file, from 0, and a line by its number in the file, from 1.

    Attributes:
        columns: Those that are not empty and have not been dropped.
        top: The number of header rows.
        header: Those rows, with the text of a merged cell repeated over its columns.
        headings: For each column, its cells in the header, joined.
        dropped: The cells of each row that was dropped, by its line.
        parsed: The latest block of numbers. Copies that have the same rows share it, so that a
            large table is parsed once.
    """

    def __init__(
        self,
        text: str,
        delimiter: str | None = None,
        skip_rows: int | None = None,
        *,
        spaces: bool = True,
        typed: Typed | None = None,
    ) -> None:
        self.cells, self.delimiter = split_cells(text, delimiter, skip_rows, spaces)
        if self.n_rows == 0:
            raise InputError(say("no-table"))
        self.typed = typed
        self.columns: list[int] = self.cells.filled_columns().tolist()
        self.width = self.columns[-1] + 1
        self.dropped: dict[int, list[str]] = {}
        self._latest = [_Parsed((1, frozenset()))]  # one slot, which all its copies share
        self.set_header(1)

    def copy(self) -> "Sheet":
        """One from which rows and columns can be dropped, while this one keeps them."""
        return copy.copy(self)  # each method replaces what it changes

    def part(
        self, lines: Collection[int], columns: Sequence[int], top: int, shifted: bool
    ) -> "Sheet":
        """A copy without these lines, with only these columns, and with so many header rows."""
        part, rows = self.copy(), range(self.n_rows)
        part.columns, part.top, part.shifted = list(columns), top, False
        part.drop_rows((bisect_left(rows, x, key=self.line) for x in lines), and_columns=False)
        part.set_header(top, shifted)
        return part

    @property
    def n_rows(self) -> int:
        return self.cells.n_rows()

    def turned(self, skip_rows: int | None) -> "Sheet":
        """With each column as a row."""
        require_size("cells", self.n_rows, self.width)
        rows, out, typed = range(self.n_rows), io.StringIO(), self.typed
        delimiter = "," if self.delimiter == " " else self.delimiter
        columns = zip(*(self.row(row, range(self.width)) for row in rows), strict=True)
        csv.writer(out, delimiter=delimiter).writerows(columns)
        if typed:
            kept = np.searchsorted(typed.lines, list(map(self.line, rows)))
            numbers, percents = typed.numbers[kept].T, typed.percents[kept].T
            lines = np.arange(len(numbers)) + 1
            typed = replace(typed, lines=lines, numbers=numbers, percents=percents)
        return Sheet(out.getvalue(), delimiter, skip_rows, typed=typed)

    def set_header(self, rows: int, shifted: bool = False) -> None:
        """A header that is ``shifted`` has no cell above the row names, as R writes it."""
        self.top, self.shifted = rows, shifted
        if self._latest[0].state != (state := (rows, frozenset(self.dropped))):
            self._latest[0] = _Parsed(state)
        self.parsed, self._words = self._latest[0].blocks, self._latest[0].words
        self.header = [self.row(k, range(self.width)) for k in range(min(rows, self.n_rows))]
        if shifted:
            self.header[0] = ["", *self.header[0][:-1]]
        if len(self.header) == 1:
            self.headings = self.header[0]
            return
        for k in range(1, self.width):
            for row in self.header[:-1]:
                if row[k] or not self.header[-1][k]:
                    break
                row[k] = row[k - 1]
        self.headings = [" ".join(self.parts(k)) for k in range(self.width)]

    def parts(self, column: int) -> list[str]:
        """The filled cells in the header above a column. A name that fills them all counts once."""
        cells = [row[column] for row in self.header if row[column]]
        return cells[:1] if len(set(cells)) == 1 and not cells[0].isdigit() else cells

    def line(self, row: int) -> int:
        return self.cells.line(row)

    def line_place(self, line: int) -> str:
        return f"{'row' if self.typed else 'line'} {line}"

    def place(self, row: int) -> str:
        return self.line_place(self.line(row))

    def body_place(self, row: int) -> str:
        """Of a row that is counted from below the header."""
        return self.place(self.top + row)

    def at(self, row: int, column: int) -> str:
        return clean(self.cells.at(row, column))

    def row(self, row: int, columns: Sequence[int] | None = None) -> list[str]:
        wanted = self.columns if columns is None else columns
        return _cleaned(self.cells.row(row, np.array(wanted, dtype=np.int64)))

    def sample(self, column: int) -> list[str]:
        """The first cells below the header."""
        rows = range(self.top, min(self.n_rows, SAMPLE))
        return _cleaned([self.cells.at(row, column) for row in rows])

    def words(self, column: int) -> tuple[Array, list[str]]:
        """A column as a code for each row below the header, and the distinct texts in order."""
        if column not in self._words:
            found = self.cells.words(self.top, column)
            codes, texts = found.codes, _cleaned(found.texts)
            is_distinct = len(set(texts)) == len(texts)
            self._words[column] = (codes, texts) if is_distinct else merged(codes, texts)
        return self._words[column]

    def column(self, column: int) -> list[str]:
        """All its cells below the header."""
        codes, texts = self.words(column)
        return [texts[code] for code in codes]

    def drop_rows(self, rows: Iterable[int], and_columns: bool = True) -> None:
        """With ``and_columns``, any column that had nothing else in it goes too."""
        if rows := sorted(set(rows)):
            gone = {self.line(row): self.row(row, range(self.width)) for row in rows}
            self.dropped = self.dropped | gone
            self.cells = self.cells.without(np.array(rows, dtype=np.int64))
            if self.n_rows == 0:
                raise InputError(say("nothing-left"))
            if and_columns:
                self.drop_columns(set(self.columns) - set(self.cells.filled_columns().tolist()))
            self.set_header(self.top, self.shifted)

    def drop_columns(self, columns: Collection[int]) -> None:
        self.columns = [k for k in self.columns if k not in columns]
        if not self.columns:
            raise InputError(say("nothing-left"))

    def require_full_rows(self, top: int, columns: Sequence[int]) -> None:
        """A row that stops short has more likely lost a cell than meant an empty one."""
        needed = max(columns, default=0) + 1
        row = self.cells.first_short_row(top, needed)
        if row is None:
            return
        full = next((r for r in range(self.n_rows) if self.cells.width(r) >= needed), None)
        if full is None:
            stray = column_place(needed - 1)
            raise Unclear(
                say("stray-cell", place=stray),
                {"ignore": [stray]},
            )
        raise InputError(
            say(
                "ragged-row",
                place=self.place(row),
                count=self.cells.width(row),
                other_place=self.place(full),
                expected=self.cells.width(full),
            )
        )

    def first_error(self, names: list[str]) -> int | None:
        """The first name that is a spreadsheet's error code, or a formula with no result."""
        uncomputed = self.typed.uncomputed if self.typed else set()
        if not uncomputed and "#" not in "".join(names):
            return None
        broken = (k for k, x in enumerate(names) if _ERROR_CODE.fullmatch(x) or x in uncomputed)
        return next(broken, None)


def column_place(column: int) -> str:
    return f"column {column + 1}"


def merged(
    codes: Array, texts: list[str], keys: list[str] | None = None
) -> tuple[Array, list[str]]:
    """With one code for all the texts that have the same key, under the first of them."""
    index: dict[str, int] = {}
    recoded = np.array([index.setdefault(key, len(index)) for key in keys or texts], np.int32)
    _, firsts = np.unique(recoded, return_index=True)
    return recoded[codes], [texts[k] for k in firsts]


def edges(places: Sequence[int], each: int = 300) -> list[int]:
    """The rows or columns near either end, which is where any that hold no values are sought."""
    return [*places[:each], *places[max(each, len(places) - each) :]]
