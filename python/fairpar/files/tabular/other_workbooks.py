"""The cells of workbooks other than xlsx: .ods, .xls, and XML Spreadsheet 2003."""

import contextlib
import io
import resource
from functools import partial
from typing import Any, TypeAlias

from fairpar.files.source import damage_to
from fairpar.optimum import helper_process
from fairpar.optimum.budget import Deadline

# For each sheet, whether it is visible, and its rows of values.
Book: TypeAlias = dict[str, tuple[bool, list[list[Any]]]]

# Empty cells count too, since a tiny file can place a cell a million rows down.
MAX_CELLS = 20_000_000
MAX_ROWS = 2**20
TOO_LARGE = f"a sheet may span {MAX_CELLS:,} cells at most; save it as CSV"

XML_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_MOST_MEMORY = 4 << 30  # calamine and the rows that it returns take some 100 bytes a cell


def _by_calamine(content: bytes, limits_memory: bool) -> Book | str:
    """The sheets, or why they cannot be read."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    before = resource.getrlimit(resource.RLIMIT_DATA)
    with contextlib.suppress(ValueError, OSError):
        if limits_memory:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, before[1]))
    try:
        source, book, cells = CalamineWorkbook.from_filelike(io.BytesIO(content)), Book(), 0
        for about in source.sheets_metadata:
            sheet = source.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells := cells + (last_row + 1) * (last_column + 1)) > MAX_CELLS:
                return TOO_LARGE
            is_visible = about.visible == SheetVisibleEnum.Visible
            book[about.name] = is_visible, sheet.to_python(skip_empty_area=False)
        return book
    except Exception as error:
        return (
            f"it cannot be read as a workbook; is it damaged, or protected by a password? ({error})"
        )
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)


def read_binary(content: bytes) -> Book:
    """In a process of its own: calamine ends the one that it runs in if a sheet is too large."""
    try:
        book = helper_process.call(lambda: partial(_by_calamine, content, True), Deadline())
    except helper_process.NoHelper:
        book = _by_calamine(content, False)
    if not isinstance(book, dict):
        raise ValueError(book or f"it is damaged, or too large: {TOO_LARGE}")
    return book


def read_xml(text: str) -> Book:
    from defusedxml.ElementTree import fromstring

    def placed(parent: Any, tag: str, most: int) -> list[Any]:
        """The children with that tag, and None in the places that they skip or span."""
        found: list[Any] = []
        for child in parent.iterfind(f"{{*}}{tag}"):
            index = int(child.get(f"{{{XML_NAMESPACE}}}Index", len(found) + 1))
            span = int(child.get(f"{{{XML_NAMESPACE}}}MergeAcross", 0))
            if index + span > most:
                raise ValueError(TOO_LARGE)
            found += [None] * (index - 1 - len(found)) + [child] + [None] * span
        return found

    def value(cell: Any) -> Any:
        if cell is None or (data := cell.find("{*}Data")) is None:
            return None
        text = "".join(data.itertext())
        return float(text) if data.get(f"{{{XML_NAMESPACE}}}Type") == "Number" and text else text

    book, cells = Book(), 0
    with damage_to("an XML spreadsheet"):
        for sheet in fromstring(text.lstrip()).iterfind("{*}Worksheet"):
            rows: list[list[Any]] = []
            for table in sheet.iterfind("{*}Table"):
                for row in placed(table, "Row", MAX_ROWS):
                    rows.append([] if row is None else list(map(value, placed(row, "Cell", 2**14))))
                    if (cells := cells + len(rows[-1]) + 1) > MAX_CELLS:
                        raise ValueError(TOO_LARGE)
            book[sheet.get(f"{{{XML_NAMESPACE}}}Name", "")] = True, rows
    return book
