"""One sheet of an xlsx workbook, as cells of text, so that one reader serves it and CSV."""

import csv
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fairpar.errors import note
from fairpar.files.options import option
from fairpar.files.source import damage_to, open_archive
from fairpar.files.tabular.delimited import split_cells
from fairpar.files.tabular.sheet import Sheet, Typed
from fairpar.model.names import listing

# Empty cells count too, since a tiny file can place a cell a million rows down.
MAX_CELLS = 20_000_000
MAX_ROWS = 2**20

_TOO_LARGE = f"a sheet may span {MAX_CELLS:,} cells at most; save it as CSV"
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


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # other programs often state them wrongly
    cells = 0
    for count, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if cells > MAX_CELLS or count > MAX_ROWS:
            raise ValueError(_TOO_LARGE)
        yield row


def _choose_sheet(book: Any, wanted: str | None, is_main: bool) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        if wanted not in names:
            raise ValueError(f"there is no sheet {wanted!r}, only {listing(names)}")
        return wanted
    with damage_to("an xlsx workbook"):
        used = [n for n in names if any(c.value is not None for row in _rows(book[n]) for c in row)]
    used = [name for name in used if book[name].sheet_state == "visible"] or used
    if len(used) > 1:
        advice = f"choose one, as in {option('sheet', used[0])}" if is_main else "keep only one"
        raise ValueError(f"it has the sheets {listing(used)}; {advice}")
    if not used:
        raise ValueError("the workbook is empty")
    return str(used[0])


@dataclass
class _Markup:
    """What the workbook's XML says and openpyxl's streaming reader does not."""

    awaits_calculation: bool
    hidden: list[str]  # as "row 3" and "column 2"


def _read_markup(archive: zipfile.ZipFile, name: str) -> _Markup:
    from defusedxml.ElementTree import fromstring

    def target(source: str, test: Any) -> str:
        folder, base = posixpath.split(source)
        links = fromstring(archive.read(posixpath.join(folder, "_rels", base + ".rels")))
        path = next(link.get("Target") for link in links if test(link))
        return str(posixpath.normpath(posixpath.join(folder, path)).lstrip("/"))

    book_path = target("", lambda link: link.get("Type").endswith("/officeDocument"))
    book = fromstring(archive.read(book_path))
    entry = next(sheet for sheet in book.iterfind("{*}sheets/*") if sheet.get("name") == name)
    link_id = next(value for key, value in entry.items() if key.endswith("}id"))
    markup = archive.read(target(book_path, lambda link: link.get("Id") == link_id))

    hidden = []
    for kind, tag in re.findall(rb"<(?:\w+:)?(row|col)(\s[^>]*hidden=.(?:1|true)[^>]*)>", markup):
        numbers = {key: int(n) for key, n in re.findall(rb"\s(r|min|max)=.(\d{1,7})", tag)}
        if kind == b"row":
            hidden.append(f"row {numbers.get(b'r')}")
        else:
            hidden += [
                f"column {k}" for k in range(numbers[b"min"], min(numbers[b"max"], 2**14) + 1)
            ]
    flags = [calc.get("fullCalcOnLoad") for calc in book.iterfind("{*}calcPr")]
    return _Markup("1" in flags or "true" in flags, hidden)


def _uncomputed(rows: list[list[tuple[Any, Any]]], markup: _Markup) -> dict[tuple[int, int], str]:
    """The formulas with no result. Some programs save 0 for each, and ask for a calculation."""
    formulas = {
        (r, c): (result, str(getattr(raw.value, "text", raw.value)))
        for r, row in enumerate(rows)
        for c, (result, raw) in enumerate(row)
        if raw.data_type == "f"
    }
    zeros = [
        at for at, (result, _) in formulas.items() if _is_number(result.value) and result.value == 0
    ]
    missing = [
        at
        for at, (result, _) in formulas.items()
        if result.value is None and result.data_type != "str"
    ]
    if markup.awaits_calculation and not any(result.value for result, _ in formulas.values()):
        missing += zeros
    elif markup.awaits_calculation and zeros:
        note(
            f"the formula in row {zeros[0][0] + 1}, column {zeros[0][1] + 1} is saved as 0, but may"
            " never have been computed; if in doubt, recalculate the workbook and save it"
        )
    return {at: formulas[at][1] for at in missing}


def _note_hidden(sheet: Sheet, hidden: list[str], is_main: bool) -> None:
    filled = {
        *map(sheet.place, range(sheet.n_rows)),
        *map(sheet.column_place, range(sheet.n_columns)),
    }
    if hidden := [place for place in hidden if place in filled]:
        advice = f"; to leave them out, use {option('ignore', ','.join(hidden))}"
        advice = advice if is_main and len(hidden) <= 30 else ""
        note(f"hidden cells were read too, in {listing(hidden)}{advice}")


def read_workbook(
    content: bytes,
    wanted: str | None = None,
    skip_rows: int | None = None,
    *,
    is_main: bool = False,
) -> tuple[Sheet, str]:
    """The sheet and its name. A formula gives its saved result, or else stays as its own text."""
    import openpyxl

    archive = open_archive(content)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        with damage_to("an xlsx workbook"):
            results = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=False)
        name = _choose_sheet(formulas, wanted, is_main)
        with damage_to("an xlsx workbook"):
            pairs = zip(_rows(results[name]), _rows(formulas[name]), strict=True)
            rows = [list(zip(*pair, strict=True)) for pair in pairs]
            markup = _read_markup(archive, name)
    width = max(map(len, rows), default=0)
    if width * sum(map(bool, rows)) > MAX_CELLS:
        raise ValueError(_TOO_LARGE)

    uncomputed = _uncomputed(rows, markup)
    numbers, percents = np.zeros((2, len(rows), width), dtype=bool)
    typed = Typed(numbers, percents, set(uncomputed.values()))
    out = io.StringIO()
    writer = csv.writer(out)
    with damage_to("an xlsx workbook"):
        for r, row in enumerate(rows):
            texts = [""] * width if row else []
            for c, (cell, _) in enumerate(row):
                if (r, c) in uncomputed:
                    texts[c] = uncomputed[r, c]
                elif _is_number(cell.value):
                    texts[c] = _number_text(cell.value, cell.number_format)
                    typed.numbers[r, c] = True
                    typed.percents[r, c] = bool(_PERCENT_FORMAT.search(cell.number_format or ""))
                elif cell.value is not None:
                    texts[c] = str(cell.value)
            writer.writerow([re.sub("[\r\n]+", " ", text) for text in texts])
    sheet = Sheet(*split_cells(out.getvalue(), ",", skip_rows), typed)
    _note_hidden(sheet, markup.hidden, is_main)
    return sheet, name
