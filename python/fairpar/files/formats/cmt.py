"""The XML in which CMT imports and exports assignments, and exports bids."""

import csv
import io

from fairpar.errors import InputError
from fairpar.files.source import damage_to
from fairpar.messages.message import say


def read_assignments(text: str) -> list[list[str]]:
    """Each reviewer's email, with the ID of a paper."""
    from defusedxml.ElementTree import fromstring

    with damage_to("XML"):
        root = fromstring(text.strip())
    pairs = [
        [user.get("email"), paper.get("submissionId")]
        for paper in root.iterfind("submission")
        for user in paper.iterfind("user")
    ]
    if root.tag != "assignments" or not all(map(all, pairs)):
        raise InputError(say("xml-not-cmt"))
    return pairs


def bids_as_table(text: str) -> str | None:
    """As the CSV that CMT exports too; or None, if the XML holds something else."""
    from defusedxml.ElementTree import fromstring

    with damage_to("XML"):
        root = fromstring(text)
    rows = [
        [paper.get("submissionId"), user.get("email"), user.get("bid")]
        for paper in root.iterfind("submission")
        for user in paper.iterfind("user")
    ]
    if not rows or not all(map(all, rows)):
        return None
    out = io.StringIO()
    csv.writer(out).writerows([["Paper ID", "Reviewer Email", "Bid"], *rows])
    return out.getvalue()
