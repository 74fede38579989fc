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

from fairpar.display.account import Account
from fairpar.display.tables import Table
from fairpar.errors import printable
from fairpar.files.saved import as_csv

# Excel's limits: the rows of one sheet, and the UTF-16 units of one cell.
_MOST_ROWS, _MOST_UNITS = 1_048_576, 32_767
_MOST_LISTED = 500
_WIDEST = 90


def to_csv(account: Account) -> bytes:
    """Text from the user's file is guarded against spreadsheets. Fairpar's own labels are safe."""
    table, labels = account.flat_table(), account.summary.problem.labels
    bids = set(labels.words) if labels and not labels.are_ranks else set()

    def cell(content: Any, key: str) -> Any:
        is_theirs = key in ("agent", "item", "email", "title") or content in bids
        return as_csv.for_a_report(content) if is_theirs and content is not None else content

    rows = [list(map(cell, row, table.headings)) for row in table.rows]
    return as_csv.to_bytes([list(map(account.heading, table.headings)), *rows])


def _within_a_cell(text: str) -> str:
    units = text.encode("utf-16-le")
    if len(units) <= 2 * _MOST_UNITS:
        return text
    return units[: 2 * (_MOST_UNITS - 1)].decode("utf-16-le", errors="ignore") + "…"


def _cell(sheet: Any, content: Any, number_format: str | None) -> Any:
    """Text is marked as such, so that it is never run as a formula or turned into a date."""
    if content is None or content == "":
        return None
    if not isinstance(content, str):
        cell = WriteOnlyCell(sheet, content)
        if number_format and ("%" in number_format or round(content, 2) == content):
            cell.number_format = number_format
        return cell
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(content))  # Excel's own escape
    cell = WriteOnlyCell(sheet, _within_a_cell(text))
    cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", text[0] in "=+-@"
    return cell


def _add_sheet(book: Any, title: str, table: Table, account: Account) -> None:
    sheet, headings = book.create_sheet(title), list(map(account.heading, table.headings))
    for k, heading in enumerate(headings):
        longest = max((len(str(row[k] or "")) for row in table.rows[:1000]), default=0)
        width = min(max(longest, len(heading) + 2) + 3, _WIDEST)
        sheet.column_dimensions[get_column_letter(k + 1)].width = width
    sheet.freeze_panes = "A2"
    if len(table.headings) > 1:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.headings))}{len(table.rows) + 1}"
    header = [WriteOnlyCell(sheet, heading) for heading in headings]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    formats = list(map(account.number_format, table.headings))
    for row in table.rows:
        sheet.append([_cell(sheet, *pair) for pair in zip(row, formats, strict=True)])


def _summary_sheet(account: Account) -> Table:
    verdicts = [
        f"{x.statement}: {x.answer}{'; ' if x.reason else ''}{x.reason}."
        for x in account.usual_verdicts()
    ]
    lines = [account.given_title, *account.caveats(), account.headline(), *account.overview()]
    lines += [*account.debts(), *verdicts, *account.remarks(), account.small_print()]
    return Table(["summary"], [[line] for line in lines if line])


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


def to_xlsx(account: Account) -> bytes:
    _require_room("Assignments", len(account.summary.units))  # the tables take a while
    sheets = {
        **account.sheets(_MOST_LISTED),
        **account.further_tables(),
        "Needs attention": account.needs_attention(),
        "Summary": _summary_sheet(account),
    }
    for title, table in sheets.items():
        _require_room(title, len(table.rows))
    book, out = Workbook(write_only=True), io.BytesIO()
    book.properties.creator = "fairpar"
    try:
        for title, table in sheets.items():
            _add_sheet(book, title, table, account)
        book.save(out)
    except BaseException:
        for sheet in book.worksheets:  # one that is left open prints a traceback as it is freed
            with contextlib.suppress(Exception):
                sheet.close()
        raise
    return _without_dates(out)
