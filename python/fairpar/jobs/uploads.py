"""An assignment as each conference system takes it: by email or ID, and never by display name.

docs/reviewers.md says what each layout was checked against.
"""

import csv
import io
import json
import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias
from xml.sax.saxutils import quoteattr

from fairpar.checks.report import Report
from fairpar.documents.summary import Summary
from fairpar.errors import InputError, require_choice
from fairpar.files.side.hotcrp import HotcrpRow, saved_rows
from fairpar.jobs.sides import by_reviewer
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.names import Name
from fairpar.model.particulars import Roll

_EMAIL, _NUMBER = r"[^@\s=+\x00-\x1f][^@\s\x00-\x1f]*@[^@\s\x00-\x1f]+\.\w+", "[0-9]+"


class _Review(NamedTuple):
    """By the system's own names."""

    paper: str
    reviewer: str
    score: float = 0
    action: str = "primary"  # HotCRP's type of review


def _csv(rows: list[list[str]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _by_paper(reviews: list[_Review]) -> dict[str, list[_Review]]:
    found: dict[str, list[_Review]] = {}
    for review in reviews:
        found.setdefault(review.paper, []).append(review)
    return found


def _hotcrp(reviews: list[_Review], dropped: list[_Review]) -> str:
    rows = [[x.paper, "clearreview", x.reviewer] for x in dropped]
    rows += [[x.paper, x.action, x.reviewer] for x in reviews]
    return _csv([["paper", "action", "email"], *rows])


def _easychair(reviews: list[_Review], dropped: list[_Review]) -> str:
    return _csv([[x.reviewer, x.paper] for x in reviews])


def _cmt(reviews: list[_Review], dropped: list[_Review]) -> str:
    lines = ['<?xml version="1.0" encoding="utf-8"?>', "<assignments>"]
    for paper, own in _by_paper(reviews).items():
        lines.append(f"  <submission submissionId={quoteattr(paper)}>")
        lines += [f"    <user email={quoteattr(x.reviewer)} />" for x in own]
        lines.append("  </submission>")
    return "\n".join([*lines, "</assignments>", ""])


def _openreview(reviews: list[_Review], dropped: list[_Review]) -> str:
    document = {
        paper: [{"aggregate_score": x.score, "user": x.reviewer} for x in own]
        for paper, own in _by_paper(reviews).items()
    }
    return json.dumps(document, indent=2) + "\n"


class _Key(NamedTuple):
    """How a system knows a reviewer or a paper."""

    noun: str
    pattern: str

    def of(self, name: Name, roll: Roll) -> str | None:
        """A column of IDs or emails wins over a name that happens to look like one."""
        texts = roll.get("id", name), name, roll.get("email", name)
        return next(
            (x for x in texts if isinstance(x, str) and re.fullmatch(self.pattern, x)), None
        )


class System(NamedTuple):
    title: str
    reviewer: _Key
    paper: _Key
    write: Callable[[list[_Review], list[_Review]], str]
    clears: bool = False  # whether its file can take a review away
    caveat: str = ""  # the code of a note for the chair


SystemName: TypeAlias = Literal["hotcrp", "easychair", "cmt", "openreview"]
SYSTEMS = {
    "hotcrp": System("HotCRP", _Key("email", _EMAIL), _Key("number", _NUMBER), _hotcrp, True),
    "easychair": System("EasyChair", _Key("ID", _NUMBER), _Key("number", _NUMBER), _easychair),
    "cmt": System("CMT", _Key("email", _EMAIL), _Key("ID", _NUMBER), _cmt),
    "openreview": System(
        "OpenReview",
        _Key("profile ID or email", rf"~\S+|{_EMAIL}"),
        _Key("ID", r"\S+"),
        _openreview,
        caveat="openreview-needs-a-script",
    ),
}


def system_named(name: str) -> System:
    require_choice("the system", str(name).casefold(), SYSTEMS)
    return SYSTEMS[name.casefold()]


def _keys(names: list[Name], roll: Roll, key: _Key, side: str, system: System) -> dict[Name, str]:
    found = {name: key.of(name, roll) for name in names}
    if lacking := [name for name, text in found.items() if text is None]:
        roster, title = "agents" if side == "reviewer" else "items", system.title
        raise InputError(
            say("keys-lacking", system=title, key=key.noun, side=side, names=lacking, roster=roster)
        )
    first: dict[str, Name] = {}
    for name, text in found.items():
        if (
            other := first.setdefault(str(text).casefold() if "@" in str(text) else str(text), name)
        ) != name:
            raise InputError(
                say("keys-alike", side=side, first=other, second=name, key=key.noun, text=text)
            )
    return {name: str(text) for name, text in found.items()}


def _dropped(summary: Summary, system: System) -> list[_Review]:
    """Those of papers that are still there. What the file cannot take away is told."""
    problem, found, by_hand = summary.problem, [], []
    for reviewer, paper in [*summary.changed("dropped"), *summary.changed("gone")]:
        if (place := problem.items.find(paper)) is None:
            continue
        who = system.reviewer.of(reviewer, problem.particulars.agents)
        what = system.paper.of(problem.items[place], problem.particulars.items)
        if system.clears and who and what:
            found.append(_Review(what, who))
        else:
            by_hand.append(say("review-by-hand", reviewer=str(reviewer), paper=str(paper)))
    if by_hand:
        about = {"system": system.title, "clears": system.clears, "key": system.reviewer.noun}
        note(say("remove-by-hand", count=len(by_hand), reviews=by_hand, **about))
    return found


def _with_types(reviews: list[_Review], summary: Summary) -> list[_Review]:
    """A review that HotCRP has already keeps its type, which another action would replace."""
    rows = [HotcrpRow(*row) for row in summary.problem.particulars.hotcrp_rows]
    rows += saved_rows(summary.report.allocation.stats)
    actions = {(x.paper, x.email.casefold()): x.action for x in rows if x.kind != "conflict"}
    return [
        x._replace(action=actions.get((x.paper, x.reviewer.casefold()), x.action)) for x in reviews
    ]


def to_upload(report: Report, system: System) -> bytes:
    summary = Summary(by_reviewer(report))
    problem, (agents, items) = summary.problem, summary.pairs
    reviewers, papers = problem.agents.take(agents.tolist()), problem.items.take(items.tolist())
    who = _keys(reviewers, problem.particulars.agents, system.reviewer, "reviewer", system)
    what = _keys(papers, problem.particulars.items, system.paper, "paper", system)
    scores = problem.values.scale.array(summary.units).tolist()
    reviews = [
        _Review(what[p], who[r], float(x))
        for r, p, x in zip(reviewers, papers, scores, strict=True)
    ]
    reviews = _with_types(reviews, summary) if system.clears else reviews
    reviews.sort(key=lambda review: (len(review.paper), review))
    return system.write(reviews, _dropped(summary, system)).encode()
