"""A block of cells as numbers, with their decimal mark settled."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.options import Options, Percentages, Scoring, option
from fairpar.files.tabular.numerals import Numeral, parse_numeral
from fairpar.files.tabular.sheet import Sheet
from fairpar.model.headings import rank_in_cell
from fairpar.model.names import folded
from fairpar.model.scale import Array

POINT_CURRENCIES = ("$", "£", "¥", "₹", "usd", "gbp", "cad", "aud", "nzd", "jpy", "inr", "us$")


@dataclass
class Block:
    """Cells that have been parsed, each with a way back to the file.

    Attributes:
        codes: For each cell that is no plain number, its text's index in ``texts``; else -1.
        locate: From a flat index to the sheet's row and column.
        has_rank_words: Whether some cell says "1st choice" or the like, and is now that rank.
    """

    sheet: Sheet
    values: Array
    forms: Array
    codes: Array | None
    texts: list[str]
    locate: Callable[[int], tuple[int, int]]
    has_rank_words: bool = False
    labels: dict[int, str] = field(default_factory=dict)  # of the texts that were scored
    currencies: dict[str, str] = field(default_factory=dict)  # each with a cell that uses it

    def first(self, form: Form) -> int | None:
        hits = (self.forms == form.value).ravel()
        return int(np.argmax(hits)) if hits.any() else None

    def describe(self, k: int) -> str:
        row, column = self.locate(k)
        sheet = self.sheet
        return f"{sheet.place(row)}, {sheet.column_place(column)}: {sheet.at(row, column)!r:.60}"

    def part(self, rows: Array, columns: Array) -> "Block":
        if (len(rows), len(columns)) == self.values.shape:
            return self
        width, chosen = self.values.shape[1], np.ix_(rows, columns)

        def locate(k: int) -> tuple[int, int]:
            return self.locate(rows[k // len(columns)] * width + columns[k % len(columns)])

        codes = None if self.codes is None else self.codes[chosen]
        return replace(
            self, values=self.values[chosen], forms=self.forms[chosen], codes=codes, locate=locate
        )


def _numeral(text: str, scoring: Scoring) -> tuple[Numeral, bool]:
    """The cell's value, and whether that is a rank."""
    word = folded(text)
    if scoring.is_conflict(word):
        return Numeral(Decimal(0), Form.CONFLICT), False
    if word in scoring.words:
        return Numeral(Decimal(repr(scoring.words[word])), Form.WHOLE), False
    if numeral := parse_numeral(text):
        return numeral, False
    if len(text) < 60 and (rank := rank_in_cell(text)):
        return Numeral(Decimal(rank), Form.WHOLE), True
    return Numeral(Decimal(0), Form.UNKNOWN), False


def parse_block(sheet: Sheet, rows: range, columns: Array, scoring: Scoring) -> Block:
    """The kernel reads the plain numbers, and each distinct other text is judged once."""
    found = sheet.cells.numerals(rows.start, rows.stop, sheet.columns[columns])
    shape = len(rows), len(columns)

    def locate(k: int) -> tuple[int, int]:
        return rows[k // len(columns)], columns[k % len(columns)]

    texts = found.others
    block = Block(
        sheet, found.values.reshape(shape), found.forms.reshape(shape), None, texts, locate
    )
    if not texts:
        return block
    parsed, ranked = zip(*(_numeral(text, scoring) for text in texts), strict=True)
    block.has_rank_words = any(ranked)
    block.currencies = {n.currency: x for n, x in zip(parsed, texts, strict=True) if n.currency}
    if any(abs(numeral.value) > 2**53 for numeral in parsed):  # too long for a float
        exact = [Decimal(repr(x)) for x in found.values.tolist()]
        block.values = np.array(exact, dtype=object).reshape(shape)
    others, codes = block.forms == Form.OTHER.value, found.other_codes
    block.codes = np.full(shape, -1, dtype=np.int32)
    block.codes[others] = codes
    block.values[others] = np.array([n.value for n in parsed], dtype=block.values.dtype)[codes]
    block.forms[others] = np.array([n.form for n in parsed], dtype=np.uint8)[codes]
    return block


def _in_workbook(sheet: Sheet, rows: range, columns: Array) -> tuple[Array, ...]:
    """The index of these cells in the arrays of ``sheet.typed``."""
    lines = np.array([sheet.cells.line(row) - 1 for row in rows], dtype=np.int64)
    return np.ix_(lines, sheet.columns[columns])


def _record_percentages(block: Block, rows: range, columns: Array, options: Options) -> None:
    sheet, has_sign = block.sheet, np.array([text.endswith(("%", "％")) for text in block.texts])
    in_percent: Array = np.zeros(1, dtype=bool)
    if block.codes is not None and has_sign.any():
        in_percent = (block.codes >= 0) & has_sign[block.codes]
    if sheet.typed is not None:
        in_percent = in_percent | sheet.typed.percents[_in_workbook(sheet, rows, columns)]
    if in_percent.any():
        plain = np.flatnonzero(~in_percent & (block.values != 0))
        options.percentages = Percentages(1, block.describe(plain[0]) if len(plain) else None)


def _trust_typed_numbers(block: Block, rows: range, columns: Array, options: Options) -> None:
    """A number that a workbook holds as one has no marks to doubt; only its text cells do."""
    sheet = block.sheet
    if sheet.typed is None:
        return
    typed = sheet.typed.numbers[_in_workbook(sheet, rows, columns)]
    pointed = (block.forms == Form.POINT.value) | (block.forms == Form.DOUBTFUL_POINT.value)
    block.forms[typed & pointed] = Form.WHOLE if options.decimal else Form.POINT


def _undecided_mark(block: Block) -> str:
    """The decimal mark where no cell shows it for sure."""
    point, comma = block.first(Form.DOUBTFUL_POINT), block.first(Form.DOUBTFUL_COMMA)
    currency = next(iter(block.currencies), None)
    if comma is not None and point is None and currency in POINT_CURRENCIES:
        return "."  # money has no third decimal, and these currencies group by commas
    doubtful = comma if comma is not None else point
    if doubtful is not None and (comma is not None or block.sheet.delimiter == ";"):
        raise ValueError(
            f"{block.describe(doubtful)} could be thousands or a decimal; say which is the decimal"
            f" mark, with {option('decimal', '.')} or {option('decimal', ',')}"
        )
    if point is not None:
        note(
            f"{block.describe(point)} was read with a decimal point; if the point separates"
            f" thousands, use {option('decimal', ',')}"
        )
    return "."


def _decimal_mark(block: Block, options: Options) -> str:
    point, comma = block.first(Form.POINT), block.first(Form.COMMA)
    if options.decimal:
        against = comma if options.decimal == "." else point
        if against is not None:
            raise ValueError(
                f"{block.describe(against)} does not fit the decimal mark {options.decimal!r}"
            )
        return options.decimal
    if point is not None and comma is not None:
        raise ValueError(
            f"{block.describe(point)} and {block.describe(comma)} use different decimal marks"
        )
    if point is None and comma is None:
        return _undecided_mark(block)
    return "." if comma is None else ","


def read_block(sheet: Sheet, top: int, columns: Array, options: Options) -> Block:
    """These columns from row ``top`` on, with cells such as 1,000 settled by the others."""
    rows = range(top, sheet.n_rows)
    block = parse_block(sheet, rows, columns, options.scoring)
    if len(block.currencies) > 1:
        first, second, *_ = block.currencies.values()
        raise ValueError(f"{first!r} and {second!r} are in different currencies; use only one")
    _trust_typed_numbers(block, rows, columns, options)
    _record_percentages(block, rows, columns, options)
    mark = _decimal_mark(block, options)
    thousands = block.forms == (Form.DOUBTFUL_COMMA if mark == "." else Form.DOUBTFUL_POINT).value
    if thousands.any():
        scaled = block.values[thousands] * 1000
        block.values[thousands] = scaled if scaled.dtype == object else np.rint(scaled)
    return block
