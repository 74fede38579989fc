"""The filled cells of a workbook's sheet, and their text. Empty cells are not kept."""

import csv
import io
import re
from typing import Any, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.files.source import damage_to
from fairpar.files.tabular.letters import letter
from fairpar.files.tabular.numerals import currency_of
from fairpar.files.tabular.sheet import Typed
from fairpar.messages.message import say

# By row and by column, from 0: each filled cell's value and number format.
Grid: TypeAlias = dict[int, dict[int, tuple[Any, str | None]]]

MAX_CELLS = 20_000_000
MAX_ROWS, MAX_COLUMNS = 2**20, 2**14  # Excel's own
_MOST_PADDING = 1_000_000  # cells in empty columns, which take a tenth of a second to pass
_PERCENT_FORMAT = re.compile("[0#] ?%")
_NOISE_DIGITS = 13  # a float that rounds to so few digits at 15 is a short decimal, plus noise


def _number_text(number: int | float, number_format: str | None) -> str:
    """All of its digits. A format such as 000 or 0.00 adds its zeros, which a name may need."""
    text = repr(number)
    if isinstance(number, float):
        short = f"{number:.15g}"
        digits = re.sub(r"e.*|\D", "", short).strip("0")
        text = short if len(digits) <= _NOISE_DIGITS and abs(number) < 1e15 else text
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?", number_format or ""):
        whole, places = len(zeros[1]), len(zeros[2] or "")
        padded = f"{number:0{whole + places + bool(places)}.{places}f}"
        return padded if abs(number) < 1e9 and float(padded) == float(text) else text
    return text


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def is_filled(value: Any) -> bool:
    return value is not None and not (isinstance(value, str) and not value.strip())


def too_large() -> InputError:
    return InputError(say("sheet-too-large", limit=MAX_CELLS))


def far_cell(row: int, column: int) -> ValueError:
    return InputError(say("far-cell", column=letter(column), row=str(row + 1), limit=MAX_CELLS))


def _width_of(grid: Grid) -> int:
    """Refuses a sheet that would take far more room than its cells do."""
    used = set[int]().union(*grid.values())
    width = max(used, default=-1) + 1
    if max(grid, default=0) >= MAX_ROWS or width > MAX_COLUMNS:
        raise far_cell(max(grid), width - 1)
    if len(grid) * (width - len(used)) > _MOST_PADDING:
        raise far_cell(next(row for row in grid if width - 1 in grid[row]), width - 1)
    if len(grid) * width > MAX_CELLS:
        raise too_large()
    return width


def as_text(grid: Grid) -> tuple[str, Typed]:
    """As CSV, in which each row is on the line of its own number."""
    rows, width, out = sorted(grid), _width_of(grid), io.StringIO()
    typed = Typed(np.array(rows, np.int64) + 1, *np.zeros((2, len(rows), width), dtype=bool))
    writer, formats = csv.writer(out, lineterminator="\n"), set[str]()
    with damage_to("a workbook"):
        for k, row in enumerate(rows):
            texts = [""] * width
            for column, (value, number_format) in grid[row].items():
                if is_number(value):
                    texts[column] = _number_text(value, number_format)
                    typed.numbers[k, column] = True
                    typed.percents[k, column] = bool(_PERCENT_FORMAT.search(number_format or ""))
                    formats.add(number_format or "")
                else:
                    texts[column] = re.sub("[\r\n]+", " ", str(value))
            out.write("\n" * (row - (rows[k - 1] + 1 if k else 0)))
            writer.writerow(texts)
    # In a format, [$€-407] is a currency with its locale, and [$-407] a locale alone.
    shown = (re.sub(r"\[\$([^]-]*)[^]]*\]", r" \1 ", x).casefold() for x in formats)
    typed.currencies = set(filter(None, map(currency_of, shown)))
    return out.getvalue(), typed
