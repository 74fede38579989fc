"""Reports for people to read. Unlike a saved allocation, they are not meant to be loaded."""

from fairpar.documents.document import Document
from fairpar.errors import InputError
from fairpar.files.source import FilePath, is_gzip_path, suffix_of
from fairpar.messages.message import say

_MOST_ROWS = 1_048_576  # of a sheet, in Excel


def require_report_path(path: FilePath) -> str:
    kind = suffix_of(path)
    if kind not in ("html", "htm", "xlsx", "csv") or is_gzip_path(path):
        raise InputError(say("report-suffix", place=path, is_json=kind == "json"))
    return kind


def require_room(title: str, rows: int) -> None:
    if rows + 1 > _MOST_ROWS:  # with the header
        raise InputError(say("too-many-rows", count=rows, title=str(title)))


def report_bytes(document: Document, path: FilePath) -> bytes:
    """In the format of the path's suffix. The library for each is slow to import."""
    kind = require_report_path(path)
    if kind in ("html", "htm"):
        from fairpar.documents.page import to_html

        return to_html(document).encode()
    from fairpar.documents.workbook import to_csv, to_xlsx

    return to_csv(document) if kind == "csv" else to_xlsx(document)
