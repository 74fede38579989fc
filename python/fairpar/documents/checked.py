"""What is checked of a result before it is handed out, and the JSON that tells of that."""

from collections.abc import Collection
from typing import Any

from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import Report, findings_of
from fairpar.documents.document import Concern, Document, Part
from fairpar.documents.summary import Summary
from fairpar.documents.verdicts import affordable
from fairpar.files.saved.document import to_document
from fairpar.messages.wording import Wording, speaking
from fairpar.model.allocation import Allocation
from fairpar.model.instance import problem_of
from fairpar.model.limits import Units

_MOST_NAMES = 20  # in one of the sentences


class Checked:
    """The properties that are required of a report, and those that are quick to check.

    Args:
        asked: Those that must hold. The guarantees need only not be shown to fail.
        seeks_best_total: Whether there is time to solve afresh for that.
    """

    def __init__(
        self,
        report: Report,
        asked: Collection[str] = (),
        claimed: Collection[str] = (),
        seeks_best_total: bool = True,
    ) -> None:
        self._report = report
        required = {*asked, *claimed, *report.allocation.guarantees, "feasible"}
        self.names = affordable(problem_of(report.instance), required, seeks_best_total)
        with speaking(Wording()):  # for programs and for the report, which are the same in any job
            self.answers = {name: getattr(report, name) for name in self.names}
            failed = (name for name, holds in self.answers.items() if not holds)
            self.reasons = {x: PROPERTY_TABLE[x].describe(findings_of(report))[1] for x in failed}
        self._binding = required - (findings_of(report).undecided.keys() - set(asked))

    def failures(self) -> dict[str, str]:
        """The required properties that do not hold, each with the reason."""
        return {name: reason for name, reason in self.reasons.items() if name in self._binding}

    def as_json(self, saved: Allocation, summary: Summary, document: Document) -> dict[str, Any]:
        """``saved`` is the allocation as ``-o`` saves it."""
        with speaking(document.wording):
            lines = document.all(str, Part.CAVEATS, Part.DEBTS, Part.OVERVIEW)
            lines += [x.in_a_line(_MOST_NAMES) for x in document.all(Concern, Part.CONCERNS)]
            lines += document.all(str, Part.TIES)
        counts = {}
        if Units in summary.problem.limits:
            by_agent = saved.counts.items()
            counts["counts"] = {str(i): {str(j): n for j, n in x.items()} for i, x in by_agent}
        return (
            to_document(saved)
            | counts
            | {
                "checks": self.answers,
                "welfare": self._report.welfare,
                "witnesses": self.reasons,
                "summary": summary.to_json() | {"sentences": lines},
            }
        )
