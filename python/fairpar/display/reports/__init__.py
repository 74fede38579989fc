"""Reports for people to read. Unlike a saved allocation, they are not meant to be loaded."""

from fairpar.checks.report import Report
from fairpar.display.summary import Summary
from fairpar.files.source import FilePath, is_gzip_path, suffix_of, write_atomically


def require_report_path(path: FilePath) -> str:
    kind = suffix_of(path)
    if kind not in ("html", "htm", "xlsx", "csv") or is_gzip_path(path):
        advice = "; to save an allocation as JSON, use -o (save)" if kind == "json" else ""
        raise ValueError(f"{path}: a report is written as .html, .xlsx or .csv{advice}")
    return kind


def write_summary(summary: Summary, path: FilePath) -> None:
    from fairpar.display.reports import page, sheets  # their libraries are slow to import

    writers = {"xlsx": sheets.to_xlsx, "csv": sheets.to_csv}
    write_atomically(path, writers.get(require_report_path(path), page.to_html)(summary))


def write_report(report: Report, path: FilePath) -> None:
    """Write a result for people to read, in the format of the path's suffix. The write is atomic.

    ``.html`` is one page with the division, the verdicts, a picture and each agent's own view.
    ``.csv`` has a row for each assignment, with its value and any bid or rank. ``.xlsx`` has that,
    and sheets by agent, by item, and of what needs attention.

    Args:
        report: From `verify`.
    """
    if not isinstance(report, Report):
        raise TypeError("write_report takes a Report; get one with fp.verify(instance, allocation)")
    write_summary(Summary(report), path)
