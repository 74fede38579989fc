"""What is sent: a report for all, a letter for each, and the file for a conference system."""

import warnings
from typing import Any

from fairpar.checks.report import Report
from fairpar.documents.formats import report_bytes
from fairpar.documents.general import general_document
from fairpar.documents.summary import Summary
from fairpar.errors import require_choice
from fairpar.files.outputs import Outputs, write_atomically
from fairpar.files.source import FilePath
from fairpar.jobs.job import JOB_TABLE, Job
from fairpar.jobs.letters import add_letters, disclosures
from fairpar.jobs.uploads import SystemName, system_named, to_upload
from fairpar.messages.phrases import printable


def _require_report(report: object, function: str) -> None:
    if not isinstance(report, Report):
        raise TypeError(f"{function} takes a Report; get one with fp.verify(instance, allocation)")


def _job(name: str) -> Job[Any]:
    require_choice("job", name, JOB_TABLE)
    return JOB_TABLE[name]


def write_report(
    report: Report, path: FilePath, *, job: str | None = None, title: str | None = None
) -> None:
    """Write a result for people to read, in the format of the path's suffix. The write is atomic.

    ``.html`` is one page with the division, the verdicts and a picture. ``.csv`` has a row for each
    assignment. ``.xlsx`` has that, and sheets by agent, by item, and of what needs attention.

    Args:
        report: From `verify`.
        job: The job whose words it is to use. Without one, it speaks of agents and items.
        title: The heading of the page.
    """
    _require_report(report, "write_report")
    document = (
        general_document(Summary(report), title)
        if job is None
        else _job(job).document(report, title)
    )
    write_atomically(path, report_bytes(document, path))


def write_letters(report: Report, path: FilePath, *, job: str, title: str | None = None) -> None:
    """Write each person their own result and the reasons for it, with nobody else's values.

    Where one could still be worked out, as from the payments between two heirs, a warning says so.
    A folder loses any earlier letters, and an interrupt leaves it as it was.

    Args:
        path: A folder, which gets a page for each person; or a ``.csv`` for a mail merge, with the
            emails that `read` found.
        job, title: As for `write_report`.
    """
    _require_report(report, "write_letters")
    document, outputs = _job(job).document(report, title), Outputs()
    add_letters(_job(job), document, path, outputs)
    outputs.write()
    for disclosure in disclosures(_job(job), document):
        warnings.warn(printable(disclosure), stacklevel=2)


def write_upload(report: Report, path: FilePath, system: SystemName) -> None:
    """Write an assignment of reviewers as a conference system takes it; or for OpenReview, as
    its matcher writes it, for a script to post.

    Reviewers and papers go by the emails and IDs that `read` found, or by names that are such. The
    reviewers are the agents, unless the file's headings, or their emails or OpenReview IDs, show
    that they are the items.

    Raises:
        ValueError: If someone has no email or ID of the kind that the system needs.
    """
    _require_report(report, "write_upload")
    write_atomically(path, to_upload(report, system_named(system)))
