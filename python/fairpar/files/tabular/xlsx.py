"""The cells of an xlsx workbook, with the saved results of its formulas."""

import io
import posixpath
import re
import threading
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from fairpar.files.source import damage_to, open_archive
from fairpar.files.tabular.grid import (
    MAX_CELLS,
    Grid,
    as_text,
    is_filled,
    is_number,
    too_large,
)
from fairpar.files.tabular.sheet import Typed
from fairpar.messages.message import say
from fairpar.messages.notes import note

_Place = tuple[int, int]  # a row and a column, from 0
# All threads share the filters for warnings, and each block puts back those that it found.
_FILTERS_IN_USE = threading.RLock()


def _quietly(step: Callable[[], Any]) -> Any:
    """Runs a step of openpyxl, without its warnings about styles and extensions."""
    with _FILTERS_IN_USE, warnings.catch_warnings(), damage_to("an xlsx workbook"):
        warnings.filterwarnings("ignore", module="openpyxl")
        return step()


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


def _cells(sheet: Any, results: bool) -> Iterator[tuple[_Place, Any]]:
    """Those that the file spells out. openpyxl's own rows are padded with all the cells between."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    book, count = sheet.parent, 0
    with sheet._get_source() as source:  # noqa: SLF001
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,  # noqa: SLF001
            data_only=results,
            epoch=book.epoch,
            date_formats=book._date_formats,  # noqa: SLF001
            timedelta_formats=book._timedelta_formats,  # noqa: SLF001
        )
        for row, cells in parser.parse():
            if (count := count + len(cells)) > MAX_CELLS:
                raise too_large()
            for cell in cells:
                yield (row - 1, cell["column"] - 1), ReadOnlyCell(sheet, **cell)


def _uncomputed(results: dict[_Place, Any], markup: _Markup) -> set[_Place]:
    """The formulas with no result. Some programs save 0 for each, and ask for a calculation."""
    zeros = [at for at, x in results.items() if is_number(x.value) and x.value == 0]
    missing = {at for at, x in results.items() if x.value is None and x.data_type != "str"}
    if markup.awaits_calculation and not any(x.value for x in results.values()):
        missing.update(zeros)
    elif markup.awaits_calculation and zeros:
        note(say("formula-saved-as-zero", row=str(zeros[0][0] + 1), column=str(zeros[0][1] + 1)))
    return missing


def _filled_cells(sheet: Any, markup: _Markup) -> tuple[Grid, set[str]]:
    """With the formulas that were never computed, which stand in their cells as text."""
    cells = {at: x for at, x in _cells(sheet, results=False) if is_filled(x.value)}
    formulas = {at for at, x in cells.items() if x.data_type == "f"}
    results = {at: x for at, x in _cells(sheet, True) if at in formulas} if formulas else {}
    texts = {
        at: str(getattr(cells[at].value, "text", cells[at].value))
        for at in _uncomputed(results, markup)
    }
    grid = Grid()
    for at, cell in (cells | results).items():
        content = (texts[at], None) if at in texts else (cell.value, cell.number_format)
        if is_filled(content[0]):
            grid.setdefault(at[0], {})[at[1]] = content
    return grid, set(texts.values())


class Xlsx:
    """``is_visible`` has each of its sheets, by name."""

    def __init__(self, content: bytes) -> None:
        import openpyxl

        self._archive = open_archive(content)
        self._book = _quietly(lambda: openpyxl.load_workbook(io.BytesIO(content), read_only=True))
        self.is_visible = {x.title: x.sheet_state == "visible" for x in self._book.worksheets}

    def is_used(self, name: str) -> bool:
        cells = _cells(self._book[name], results=False)
        return bool(_quietly(lambda: any(is_filled(cell.value) for _, cell in cells)))

    def text_of(self, name: str) -> tuple[str, Typed]:
        markup = _quietly(lambda: _read_markup(self._archive, name))
        grid, uncomputed = _quietly(lambda: _filled_cells(self._book[name], markup))
        text, typed = as_text(grid)
        typed.uncomputed, typed.hidden = uncomputed, markup.hidden
        return text, typed
