"""One sheet of a workbook, as cells of text, so that one reader serves it and CSV."""

import csv
import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fairpar.errors import note
from fairpar.files.advice import Unclear, option
from fairpar.files.source import OLD_EXCEL, damage_to, decode, open_archive
from fairpar.files.tabular import other_workbooks
from fairpar.files.tabular.numerals import currency_of
from fairpar.files.tabular.other_workbooks import MAX_CELLS, MAX_ROWS, TOO_LARGE
from fairpar.files.tabular.sheet import Sheet, Typed, column_place
from fairpar.model.names import listing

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
            raise ValueError(TOO_LARGE)
        yield row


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


def _as_text(rows: list[list[tuple[Any, str | None]]]) -> tuple[str, Typed]:
    """From each cell's value and number format."""
    width = max(map(len, rows), default=0)
    if width * sum(map(bool, rows)) > MAX_CELLS:
        raise ValueError(TOO_LARGE)
    typed, out = Typed(*np.zeros((2, len(rows), width), dtype=bool)), io.StringIO()
    writer = csv.writer(out)
    with damage_to("a workbook"):
        for r, row in enumerate(rows):
            texts = [""] * width if row else []
            for c, (value, number_format) in enumerate(row):
                if _is_number(value):
                    texts[c] = _number_text(value, number_format)
                    typed.numbers[r, c] = True
                    typed.percents[r, c] = bool(_PERCENT_FORMAT.search(number_format or ""))
                elif value is not None:
                    texts[c] = str(value)
            writer.writerow([re.sub("[\r\n]+", " ", text) for text in texts])
    formats = {x for row in rows for value, x in row if x and _is_number(value)}
    # In a format, [$€-407] is a currency with its locale, and [$-407] a locale alone.
    shown = (re.sub(r"\[\$([^]-]*)[^]]*\]", r" \1 ", x).casefold() for x in formats)
    typed.currencies = set(filter(None, map(currency_of, shown)))
    return out.getvalue(), typed


def workbook_format(content: bytes) -> str | None:
    """By its first bytes: "xlsx" for any zip archive that is no .ods, and "xls" for XML too."""
    if content.startswith(b"PK\x03\x04"):
        names = open_archive(content).namelist()
        return "ods" if "content.xml" in names else "xlsx"
    start = content[:4096].replace(b"\0", b"")
    is_xml = other_workbooks.XML_NAMESPACE.encode() in start and re.match(rb"\W*<", start)
    return "xls" if is_xml or content.startswith(OLD_EXCEL) else None


class Workbook:
    """A formula gives its saved result, or else stays as its own text.

    Attributes:
        is_visible: For each of its sheets, by name.
    """

    def __init__(self, content: bytes) -> None:
        self._content, self._texts = content, dict[str, tuple[str, Typed]]()
        self._book: other_workbooks.Book = {}
        self.is_visible: dict[str, bool]
        kind = workbook_format(content) or "xlsx"
        if kind == "xlsx":
            self._archive = open_archive(content)
            self._results, self._formulas = self._load(True), self._load(False)
            self.is_visible = {
                x.title: x.sheet_state == "visible" for x in self._formulas.worksheets
            }
            return
        if kind == "ods" or content.startswith(OLD_EXCEL):
            self._book = other_workbooks.read_binary(content)
        else:
            self._book = other_workbooks.read_xml(re.sub(r"^<\?xml.*?\?>", "", decode(content)))
        self.is_visible = {name: is_visible for name, (is_visible, _) in self._book.items()}

    def _load(self, results: bool) -> Any:
        import openpyxl

        return _quietly(
            lambda: openpyxl.load_workbook(
                io.BytesIO(self._content), read_only=True, data_only=results
            )
        )

    def _is_used(self, name: str) -> bool:
        if self._book:
            return any(value not in (None, "") for row in self._book[name][1] for value in row)
        cells = (cell for row in _rows(self._formulas[name]) for cell in row)
        return bool(_quietly(lambda: any(cell.value is not None for cell in cells)))

    def only_sheet(self, is_main: bool = False, taken: Collection[str] = ()) -> str:
        """Those that are hidden, or ``taken`` by a side file, count only if there is no other."""
        used = list(filter(self._is_used, self.is_visible))
        used = list(filter(self.is_visible.get, used)) or used
        if (free := [name for name in used if name not in taken]) and free != used:
            used = free
            if len(free) == 1:
                note(f"read the sheet {free[0]!r}; for another, use --sheet (sheet=)")
        if len(used) > 1:
            advice = "with --sheet (sheet=)" if is_main else f"as in FILE:{used[0]}"
            cause = f"it has the sheets {listing(used)}; choose one, {advice}"
            raise Unclear(cause, *({"sheet": name} for name in used if is_main))
        if not used:
            raise ValueError("the workbook is empty")
        return used[0]

    def _text_of(self, name: str) -> tuple[str, Typed]:
        if self._book:
            return _as_text([[(value, None) for value in row] for row in self._book[name][1]])
        pairs = zip(_rows(self._results[name]), _rows(self._formulas[name]), strict=True)
        rows = _quietly(lambda: [list(zip(*pair, strict=True)) for pair in pairs])
        markup = _quietly(lambda: _read_markup(self._archive, name))
        uncomputed = _uncomputed(rows, markup)
        cells = _quietly(lambda: [[(x.value, x.number_format) for x, _ in row] for row in rows])
        for (r, c), formula in uncomputed.items():
            cells[r][c] = formula, None
        text, typed = _as_text(cells)
        typed.uncomputed, typed.hidden = set(uncomputed.values()), markup.hidden
        return text, typed

    def sheet(self, name: str, skip_rows: int | None = None, *, is_main: bool = False) -> Sheet:
        if name not in self.is_visible:
            raise ValueError(f"there is no sheet {name!r}, only {listing(list(self.is_visible))}")
        if name not in self._texts:
            self._texts[name] = self._text_of(name)
        text, typed = self._texts[name]
        sheet = Sheet(text, ",", skip_rows, typed=typed)
        filled = {*map(sheet.place, range(sheet.n_rows)), *map(column_place, sheet.columns)}
        if hidden := [place for place in typed.hidden if place in filled]:
            advice = f"; to leave them out, use {option('ignore', ','.join(hidden))}"
            advice = advice if is_main and len(hidden) <= 30 else ""
            note(f"hidden cells were read too, in {listing(hidden)}{advice}")
        return sheet


def _quietly(step: Callable[[], Any]) -> Any:
    """Runs a step of openpyxl, without its warnings about styles and extensions."""
    with warnings.catch_warnings(), damage_to("an xlsx workbook"):
        warnings.filterwarnings("ignore", module="openpyxl")
        return step()
