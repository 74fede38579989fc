"""Reports for people to read. Unlike a saved allocation, they are not meant to be loaded."""

from fairpar.display.account import Account
from fairpar.files.source import FilePath, is_gzip_path, suffix_of


def require_report_path(path: FilePath) -> str:
    kind = suffix_of(path)
    if kind not in ("html", "htm", "xlsx", "csv") or is_gzip_path(path):
        advice = "; to save an allocation as JSON, use -o (save)" if kind == "json" else ""
        raise ValueError(f"{path}: a report is written as .html, .xlsx or .csv{advice}")
    return kind


def report_bytes(account: Account, path: FilePath) -> bytes:
    from fairpar.display.reports import page, sheets  # their libraries are slow to import

    writers = {"xlsx": sheets.to_xlsx, "csv": sheets.to_csv}
    return writers.get(require_report_path(path), page.to_html)(account)
