"""The cells of workbooks other than xlsx: .ods, .xls, and XML Spreadsheet 2003."""

import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from fairpar.errors import InputError
from fairpar.files.source import OLD_EXCEL, damage_to, decode, open_archive
from fairpar.files.tabular.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    Grid,
    as_text,
    far_cell,
    is_filled,
    too_large,
)
from fairpar.files.tabular.sheet import Typed
from fairpar.messages.message import say
from fairpar.optimum import helper_process
from fairpar.optimum.budget import Deadline
from fairpar.platforms import memory_limit

XML_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"

# calamine holds every cell up to the last filled one, in 32 bytes. These bound what a small file
# can cost: the span that passes in a quarter of a second, and the memory for any .xls sheet.
_FREE_SPAN, _FREE_MEMORY = 4_000_000, 850 << 20
_MEMORY_PER_BYTE = 50  # of the unpacked file, whose cells end as Python's objects


class Sheets:
    """``is_visible`` has each of them, by name."""

    def __init__(self) -> None:
        self.is_visible: dict[str, bool] = {}
        self.grids: dict[str, Grid] = {}

    def is_used(self, name: str) -> bool:
        return bool(self.grids[name])

    def text_of(self, name: str) -> tuple[str, Typed]:
        return as_text(self.grids[name])


def _trying(step: Callable[[], Any]) -> Any:
    try:
        return step()
    except Exception as error:
        if "limit exceeded" in str(error):
            raise InputError(say("workbook-too-large", limit=MAX_CELLS)) from None
        doubt = "is it damaged, or protected by a password?"
        raise InputError(say("workbook-unreadable", doubt=doubt, error=error)) from None


def _require_whole(path: Path) -> None:
    """The last calamine for Python 3.10 waits for ever for the end of an element that has none."""

    def refuse(*declaration: object) -> None:
        raise ValueError("it declares an entity")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    with ZipFile(path) as archive, archive.open("content.xml") as content:
        parser.ParseFile(content)


def _by_calamine(path: Path, size: int) -> Sheets:
    """``size`` is that of the unpacked file."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if sys.version_info < (3, 11) and path.suffix == ".ods":
        _trying(partial(_require_whole, path))
    source = _trying(partial(CalamineWorkbook.from_path, path))
    found, cells = Sheets(), 0
    for about in source.sheets_metadata:
        sheet = _trying(partial(source.get_sheet_by_name, about.name))
        last_row, last_column = sheet.end or (0, 0)
        span = (last_row + 1) * (last_column + 1)
        if span > max(_FREE_SPAN, size):
            raise far_cell(last_row, last_column)
        if (cells := cells + span) > MAX_CELLS:
            raise too_large()
        found.is_visible[about.name] = about.visible == SheetVisibleEnum.Visible
        found.grids[about.name] = {
            row: {column: (x, None) for column, x in enumerate(values) if is_filled(x)}
            for row, values in enumerate(_trying(partial(sheet.to_python, skip_empty_area=False)))
            if values.count("") < len(values)
        }
    return found


def _within_memory(path: Path, size: int) -> Sheets | Exception:
    """For the helper, whose errors must travel as its result."""
    try:
        with memory_limit(_FREE_MEMORY + _MEMORY_PER_BYTE * size):
            return _by_calamine(path, size)
    except ImportError as error:
        return ImportError(f".ods and .xls files need the package python-calamine ({error})")
    except ValueError as error:
        return error


def read_binary(content: bytes) -> Sheets:
    """In a process of its own: calamine ends the one that it runs in if a sheet is too large."""
    size, name = len(content), "book.xls"
    if not content.startswith(OLD_EXCEL):
        size, name = sum(x.file_size for x in open_archive(content).infolist()), "book.ods"
    with tempfile.TemporaryDirectory() as folder:  # only for a path does it say what went wrong
        (path := Path(folder, name)).write_bytes(content)
        try:
            found = helper_process.call(lambda: partial(_within_memory, path, size), Deadline())
        except helper_process.NoHelper:
            return _by_calamine(path, size)
    if isinstance(found, Sheets):
        return found
    raise found or InputError(say("workbook-damaged-or-large", limit=MAX_CELLS))


def _placed(parent: Any, tag: str, most: int) -> Iterator[tuple[int, Any]]:
    """The children with that tag, each with its place from 0. They may skip or span places."""
    place = 0
    for child in parent.iterfind(f"{{*}}{tag}"):
        place = max(place, int(child.get(f"{{{XML_NAMESPACE}}}Index", 0)) - 1)
        if place >= most:
            raise too_large()
        yield place, child
        place += 1 + max(0, int(child.get(f"{{{XML_NAMESPACE}}}MergeAcross", 0)))


def _value(cell: Any) -> Any:
    if (data := cell.find("{*}Data")) is None:
        return None
    text = "".join(data.itertext())
    return float(text) if data.get(f"{{{XML_NAMESPACE}}}Type") == "Number" and text else text


def xml_text(content: bytes) -> str:
    """In the encoding that it declares, and without that declaration."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""", content)
    encoding = declared[1].decode() if declared else "utf-8"
    # Bytes that this pattern has matched are no UTF-16, whatever they declare.
    text = decode(content, None if encoding.lower().startswith("utf") else encoding)
    return re.sub(r"^\s*(<\?xml.*?\?>)?\s*", "", text)


def read_xml(content: bytes) -> Sheets:
    from defusedxml.ElementTree import fromstring

    text, found = xml_text(content), Sheets()
    with damage_to("an XML spreadsheet"):
        for sheet in fromstring(text).iterfind("{*}Worksheet"):
            name, grid = sheet.get(f"{{{XML_NAMESPACE}}}Name", ""), Grid()
            for table in sheet.iterfind("{*}Table"):
                for row, cells in _placed(table, "Row", MAX_ROWS):
                    for column, cell in _placed(cells, "Cell", MAX_COLUMNS):
                        if is_filled(value := _value(cell)):
                            grid.setdefault(row, {})[column] = value, None
            found.grids[name] = grid
            found.is_visible[name] = "Hidden" not in sheet.findtext(".//{*}Visible", "")
    return found
