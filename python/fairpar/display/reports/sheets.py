"""The report as CSV, and as a workbook."""

import contextlib
import io
import re
import zipfile
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from fairpar.display import sentences, tables
from fairpar.display.changes import further_tables
from fairpar.display.summary import Summary
from fairpar.display.tables import Table
from fairpar.display.verdicts import affordable, main_verdicts
from fairpar.errors import printable
from fairpar.files.saved import as_csv

# Excel's limits: the rows of one sheet, and the UTF-16 units of one cell.
_MOST_ROWS, _MOST_UNITS = 1_048_576, 32_767
_MOST_LISTED = 500
_WIDEST = 90


def to_csv(summary: Summary) -> bytes:
    """Text from the user's file is guarded against spreadsheets. Fairpar's own labels are safe."""
    table, labels = tables.assignments(summary), summary.problem.labels
    bids = set(labels.words) if labels and not labels.are_ranks else set()

    def cell(content: Any, heading: str) -> Any:
        if content is None or not (heading in ("agent", "item") or content in bids):
            return content
        return as_csv.escape(content.encode(errors="backslashreplace").decode())

    rows = [list(map(cell, row, table.headings)) for row in table.rows]
    return as_csv.to_bytes([table.headings, *rows])


def _within_a_cell(text: str) -> str:
    units = text.encode("utf-16-le")
    if len(units) <= 2 * _MOST_UNITS:
        return text
    return units[: 2 * (_MOST_UNITS - 1)].decode("utf-16-le", errors="ignore") + "…"


def _cell(sheet: Any, content: Any, heading: str) -> Any:
    """Text is marked as such, so that it is never run as a formula or turned into a date."""
    if content is None or content == "":
        return None
    if not isinstance(content, str):
        cell = WriteOnlyCell(sheet, content)
        if heading == "share":
            cell.number_format = "0.00%"
        elif heading == "payment" and round(content, 2) == content:
            cell.number_format = "#,##0.00"
        return cell
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(content))  # Excel's own escape
    cell = WriteOnlyCell(sheet, _within_a_cell(text))
    cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", text[0] in "=+-@"
    return cell


def _add_sheet(book: Any, title: str, table: Table) -> None:
    sheet = book.create_sheet(title)
    for k, heading in enumerate(table.headings):
        longest = max((len(str(row[k] or "")) for row in table.rows[:1000]), default=0)
        width = min(max(longest, len(heading) + 2) + 3, _WIDEST)
        sheet.column_dimensions[get_column_letter(k + 1)].width = width
    sheet.freeze_panes = "A2"
    if len(table.headings) > 1:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.headings))}{len(table.rows) + 1}"
    header = [WriteOnlyCell(sheet, heading) for heading in table.headings]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in table.rows:
        sheet.append([_cell(sheet, *pair) for pair in zip(row, table.headings, strict=True)])


def _summary_sheet(summary: Summary) -> Table:
    verdicts = [
        f"{x.statement}: {x.answer}{'; ' if x.reason else ''}{x.reason}."
        for x in main_verdicts(summary, affordable(summary.problem))
    ]
    lines = [*sentences.lack_of_room(summary), sentences.headline(summary)]
    lines += [*sentences.overview(summary), *sentences.debts(summary), *verdicts]
    return Table(["summary"], [[line] for line in [*lines, *sentences.remarks(summary)]])


def _without_dates(workbook: io.BytesIO) -> bytes:
    """So that the same result gives the same bytes."""
    out = io.BytesIO()
    with zipfile.ZipFile(workbook) as dated, zipfile.ZipFile(out, "w") as plain:
        for name in dated.namelist():
            content = dated.read(name)
            if name == "docProps/core.xml":
                content = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", content)
            plain.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def _require_room(title: str, rows: int) -> None:
    if rows + 1 > _MOST_ROWS:  # with the header
        raise ValueError(
            f"this result has too many rows for a workbook, {rows:,} on the sheet {title!r};"
            " write the report as .csv"
        )


def to_xlsx(summary: Summary) -> bytes:
    _require_room("Assignments", len(summary.units))  # before the tables, which take a while
    sheets = {
        "Assignments": tables.assignments(summary),
        "By agent": tables.by_agent(summary, _MOST_LISTED),
        "By item": tables.by_item(summary, _MOST_LISTED),
        **further_tables(summary),
        "Needs attention": tables.needs_attention(summary),
        "Summary": _summary_sheet(summary),
    }
    for title, table in sheets.items():
        _require_room(title, len(table.rows))
    book, out = Workbook(write_only=True), io.BytesIO()
    book.properties.creator = "fairpar"
    try:
        for title, table in sheets.items():
            _add_sheet(book, title, table)
        book.save(out)
    except BaseException:
        for sheet in book.worksheets:  # one that is left open prints a traceback as it is freed
            with contextlib.suppress(Exception):
                sheet.close()
        raise
    return _without_dates(out)
