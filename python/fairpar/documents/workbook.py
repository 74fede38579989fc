"""A document as CSV, and as a workbook."""

import contextlib
import io
import re
import zipfile
from collections.abc import Mapping
from itertools import chain, groupby
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from fairpar.documents.document import Concern, Document, Part, Table, Verdict
from fairpar.documents.formats import require_room
from fairpar.files.saved import as_csv
from fairpar.messages.message import say
from fairpar.messages.phrases import printable
from fairpar.messages.wording import noun, speaking

_MOST_UNITS = 32_767  # of UTF-16, in one of Excel's cells
_MOST_LISTED = 500
_WIDEST = 90
_LONGEST_TITLE = 28  # Excel allows 31, and a number is added to one that comes twice


def to_csv(document: Document) -> bytes:
    """Text from the user's file is guarded against spreadsheets. Fairpar's own labels are safe."""

    def cell(content: Any, key: str) -> Any:
        is_theirs = key in ("agent", "item", "email", "title") or content in document.users_words
        return as_csv.for_a_report(content) if is_theirs and content is not None else content

    with speaking(document.wording):
        (table,) = document.all(Table, Part.PAIRS)
        rows = [list(map(cell, row, table.columns)) for row in table.rows(None)]
        return as_csv.to_bytes([table.headings, *rows])


def _within_a_cell(text: str) -> str:
    units = text.encode("utf-16-le")
    if len(units) <= 2 * _MOST_UNITS:
        return text
    return units[: 2 * (_MOST_UNITS - 1)].decode("utf-16-le", errors="ignore") + "…"


def _cell(sheet: Any, content: Any, number_format: str | None) -> Any:
    if content is None or content == "":
        return None
    if not isinstance(content, str):
        cell = WriteOnlyCell(sheet, content)
        if number_format and ("%" in number_format or round(content, 2) == content):
            cell.number_format = number_format
        return cell
    return text_cell(sheet, content)


def text_cell(sheet: Any, content: str) -> Any:
    """It is marked as text, so that it is never run as a formula or turned into a date."""
    if not content:
        return None
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(content))  # Excel's own escape
    cell = WriteOnlyCell(sheet, _within_a_cell(text))
    cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", text[0] in "=+-@"
    return cell


def _bold(sheet: Any, texts: list[str]) -> list[Any]:
    cells = [text_cell(sheet, text) for text in texts]
    for cell in filter(None, cells):
        cell.font = Font("Calibri", 11, bold=True)
    return cells


def _new_sheet(book: Any, title: str, headings: list[str], rows: list[list[Any]]) -> Any:
    """With columns as wide as these need, and all of them on one printed page."""
    sheet = book.create_sheet(re.sub(r"[][\\/*?:']", " ", printable(title))[:_LONGEST_TITLE])
    for k, heading in enumerate(headings):
        longest = max((len(str(row[k] or "")) for row in rows[:1000] if k < len(row)), default=0)
        width = min(max(longest, len(heading) + 2) + 3, _WIDEST)
        sheet.column_dimensions[get_column_letter(k + 1)].width = width
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    return sheet


def _append(sheet: Any, table: Table, rows: list[list[Any]], formats: Mapping[str, str]) -> None:
    sheet.append(_bold(sheet, list(map(str, table.headings))))
    own = list(map(formats.get, table.columns))
    for row in rows:
        sheet.append([_cell(sheet, *pair) for pair in zip(row, own, strict=True)])


def _add_sheet(book: Any, table: Table, number_formats: Mapping[str, str]) -> None:
    headings, rows = list(map(str, table.headings)), table.rows(_MOST_LISTED)
    sheet = _new_sheet(book, table.title, headings, rows)
    sheet.freeze_panes = "A2"
    if len(headings) > 1:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows) + 1}"
    _append(sheet, table, rows, number_formats)


def _add_handouts(book: Any, tables: list[Table], number_formats: Mapping[str, str]) -> None:
    """Those of one series share a sheet, on which each starts a page."""
    rows = [table.rows(_MOST_LISTED) for table in tables]
    headings = list(map(str, max(tables, key=lambda table: len(table.columns)).headings))
    sheet, count = _new_sheet(book, tables[0].series, headings, list(chain(*rows))), 0
    for table, own in zip(tables, rows, strict=True):
        sheet.append(_bold(sheet, [table.title]))
        sheet.append([text_cell(sheet, table.caption)])
        _append(sheet, table, own, number_formats)
        sheet.row_breaks.append(Break(id=(count := count + len(own) + 3)))


def _attention_sheet(document: Document) -> Table:
    rows = [
        [x.heading, noun(x.kind).one, str(name), x.details[k] if x.details else None]
        for x in document.all(Concern, Part.CONCERNS)
        for k, name in enumerate(x.names)
    ]
    return Table.of_rows(["what", "kind", "name", "detail"], rows, say("needs-attention"))


def _summary_sheet(document: Document) -> Table:
    lines = document.all(str, Part.CAVEATS, Part.HEADLINE, Part.OVERVIEW, Part.DEBTS)
    for x in document.all(Verdict, Part.VERDICTS):
        lines.append(
            say("verdict-in-a-line", statement=x.statement, answer=x.answer, reason=x.reason)
        )
    lines += document.all(str, Part.BASIS, Part.TIES, Part.REMARKS, Part.SMALL_PRINT)
    return Table({"summary": [*filter(None, [document.given_title]), *lines]}, say("summary"))


def without_dates(workbook: io.BytesIO) -> bytes:
    """So that the same result gives the same bytes."""
    out = io.BytesIO()
    with zipfile.ZipFile(workbook) as dated, zipfile.ZipFile(out, "w") as plain:
        for name in dated.namelist():
            content = dated.read(name)
            if name == "docProps/core.xml":
                content = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", content)
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, on any platform
            plain.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def to_xlsx(document: Document) -> bytes:
    with speaking(document.wording):
        tables = document.all(Table, Part.SHEETS, Part.CHANGES, Part.LISTS, Part.HANDOUTS)
        tables += [_attention_sheet(document), _summary_sheet(document)]
        for table in tables:
            require_room(table.title, table.n_rows)
        return _workbook(tables, document.number_formats)


def _workbook(tables: list[Table], number_formats: Mapping[str, str]) -> bytes:
    book, out = Workbook(write_only=True), io.BytesIO()
    book.properties.creator = "fairpar"
    try:
        for series, some in groupby(tables, lambda table: table.series):
            if series:
                _add_handouts(book, list(some), number_formats)
                continue
            for table in some:
                _add_sheet(book, table, number_formats)
        book.save(out)
    except BaseException:
        for sheet in book.worksheets:  # one that is left open prints a traceback as it is freed
            with contextlib.suppress(Exception):
                sheet.close()
        raise
    return without_dates(out)
