"""A block of cells as numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.options import Options, Percentages, Scoring
from fairpar.files.tabular.numerals import Numeral, parse_numeral
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.sheet import Sheet, column_place
from fairpar.messages.message import Message, say
from fairpar.model.headings import rank_in_cell
from fairpar.model.names import folded
from fairpar.model.scale import Array


@dataclass
class Block:
    """Cells that have been parsed, each with a way back to the file.

    Attributes:
        codes: For each cell that is no plain number, its text's index in ``texts``; else -1.
        has_rank_words: Whether some cell says "1st choice" or the like, and is now that rank.
        has_typed_fractions: Whether a workbook holds some cell as a number that is not whole.
    """

    sheet: Sheet
    rows: range
    columns: Sequence[int]
    values: Array
    forms: Array
    texts: list[str]
    codes: Array | None = None
    has_rank_words: bool = False
    has_typed_fractions: bool = False
    labels: dict[int, str] = field(default_factory=dict)  # of the texts that were scored
    currencies: dict[str, str] = field(default_factory=dict)  # each with a cell that uses it

    def first(self, form: Form) -> int | None:
        hits = (self.forms == form.value).ravel()
        return int(np.argmax(hits)) if hits.any() else None

    def locate(self, k: int) -> tuple[int, int]:
        """From a flat index to the sheet's row and column."""
        return self.rows[k // len(self.columns)], self.columns[k % len(self.columns)]

    def describe(self, k: int) -> Message:
        """The cell, with its place."""
        row, column = self.locate(k)
        place = f"{self.sheet.place(row)}, {column_place(column)}"
        return say("cell", place=place, text=self.sheet.at(row, column))

    def in_workbook(self) -> tuple[Array, ...]:
        """The index of these cells in the arrays of ``sheet.typed``."""
        assert self.sheet.typed is not None
        rows = np.searchsorted(self.sheet.typed.lines, list(map(self.sheet.line, self.rows)))
        return np.ix_(rows, np.array(self.columns, dtype=np.int64))

    def values_by(self, mark: str | None) -> Array:
        """With cells such as 1,000 taken as thousands, unless that is the decimal mark."""
        grouped = self.forms == (Form.DOUBTFUL_POINT if mark == "," else Form.DOUBTFUL_COMMA).value
        if not grouped.any():
            return self.values
        values, scaled = self.values.copy(), self.values[grouped] * 1000
        values[grouped] = scaled if scaled.dtype == object else np.rint(scaled)
        return values


def _numeral(text: str, scoring: Scoring) -> tuple[Numeral, bool]:
    """The cell's value, and whether that is a rank."""
    word = folded(text)
    if scoring.is_conflict(word):
        return Numeral(Decimal(0), Form.CONFLICT), False
    if word in scoring.words:
        return Numeral(Decimal(repr(scoring.words[word])), Form.WHOLE), False
    if numeral := parse_numeral(scoring.unmarked(text)):
        return numeral, False
    if len(text) < 60 and (rank := rank_in_cell(text)):
        return Numeral(Decimal(rank), Form.WHOLE), True
    return Numeral(Decimal(0), Form.UNKNOWN), False


def parse_block(sheet: Sheet, rows: range, columns: Sequence[int], scoring: Scoring) -> Block:
    """The kernel reads the plain numbers, and each distinct other text is judged once."""
    found = sheet.cells.numerals(rows.start, rows.stop, np.array(columns, dtype=np.int64))
    shape, texts = (len(rows), len(columns)), found.others
    block = Block(
        sheet, rows, columns, found.values.reshape(shape), found.forms.reshape(shape), texts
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


def whole_block(sheet: Sheet, columns: tuple[int, ...], scoring: Scoring) -> Block:
    """These columns below the header. A workbook's own numbers have no marks to doubt."""
    key = columns, repr(scoring)
    if key not in sheet.parsed:
        block = parse_block(sheet, range(sheet.top, sheet.n_rows), columns, scoring)
        if sheet.typed is not None:
            pointed = np.isin(block.forms, [Form.POINT, Form.DOUBTFUL_POINT])
            pointed &= sheet.typed.numbers[block.in_workbook()]
            block.forms[pointed], block.has_typed_fractions = Form.WHOLE, bool(pointed.any())
        sheet.parsed.clear()
        sheet.parsed[key] = block
    found: Block = sheet.parsed[key]
    return found


def _record_percentages(block: Block, options: Options) -> None:
    typed, has_sign = block.sheet.typed, np.array([x.endswith(("%", "％")) for x in block.texts])
    in_percent: Array = np.zeros(1, dtype=bool)
    if block.codes is not None and has_sign.any():
        in_percent = (block.codes >= 0) & has_sign[block.codes]
    if typed is not None:
        in_percent = in_percent | typed.percents[block.in_workbook()]
    if in_percent.any():
        plain = np.flatnonzero(~in_percent & (block.values != 0))
        options.record.percentages = Percentages(
            1, block.describe(plain[0]) if len(plain) else None
        )


def read_block(sheet: Sheet, plan: Plan, options: Options) -> Block:
    """The plan's values, in one currency and with one decimal mark. The caller may change them."""
    block = whole_block(sheet, plan.values, options.scoring)
    sheet.parsed.clear()
    if len(block.currencies) > 1:
        first, second, *_ = block.currencies.values()
        raise InputError(say("mixed-currencies", first=first, second=second))
    currencies = set(block.currencies) or (sheet.typed.currencies if sheet.typed else set())
    if len(currencies) == 1:
        options.record.currency = min(currencies)
    _record_percentages(block, options)
    point, comma = block.first(Form.POINT), block.first(Form.COMMA)
    if (against := {".": comma, ",": point, None: None}[plan.decimal]) is not None:
        raise InputError(
            say("against-decimal-mark", place=block.describe(against), decimal=plan.decimal)
        )
    if point is not None and comma is not None:
        raise InputError(
            say(
                "mixed-decimal-marks",
                place=block.describe(point),
                other_place=block.describe(comma),
            )
        )
    if plan.decimal:
        block.values = block.values_by(plan.decimal)
    return block
