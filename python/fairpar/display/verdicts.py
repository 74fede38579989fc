"""Which properties to check unasked, and which of them matter to the job."""

from collections.abc import Collection
from typing import NamedTuple

from fairpar.checks.properties import PROPERTIES, PROPERTY_TABLE, QUICK_PROPERTIES
from fairpar.display.summary import Summary
from fairpar.methods.auto import SMALL_PAIRS
from fairpar.model.limits import Shares
from fairpar.model.problem import Problem

_ON_ENVY = ("ef", "ef1", "efx")
_MOST_PAIRS = 4_000_000  # of an agent and a bundle, or an item, in a check that takes seconds


class Verdict(NamedTuple):
    """``answer`` is "yes", "no" or "unknown"; the last two have a reason."""

    name: str
    statement: str
    answer: str
    reason: str


def affordable(problem: Problem, required: Collection[str] = ()) -> list[str]:
    """The properties that are quick to check at this size, with those that are required."""
    n, m = problem.agents.count, problem.items.count
    names = {*QUICK_PROPERTIES, *required}
    if n * min(n, m) <= _MOST_PAIRS:
        names |= {"envy_freeable", "fpo"}
    if n * m <= SMALL_PAIRS:
        names |= {"po", "mms"}
    if not problem.has_only_conflicts() and n * m <= _MOST_PAIRS:
        names.add("max_welfare")
    return [name for name in PROPERTIES if name in names]


def _foremost(summary: Summary, checked: Collection[str]) -> list[str]:
    """Beside money, which makes up for unequal bundles, verdicts on the items would mislead."""
    report, problem = summary.report, summary.problem
    efficiency = "po" if "po" in checked else "fpo"
    limits = ["feasible"] if problem.limits.keys() - {Shares} else []
    if summary.job == "money":
        envy = ["ef"] if report.ef or Shares not in problem.limits else []
        return [*limits, *envy, efficiency]
    if summary.job == "assignment":
        return [*limits, "ef" if report.ef else "ef1", efficiency]
    return [*limits, "ef", *([] if report.ef else ["ef1", "prop", "mms"]), efficiency]


def _defined(summary: Summary, names: Collection[str]) -> list[str]:
    return [name for name in names if not PROPERTY_TABLE[name].why_undefined(summary.problem)]


def _verdict(summary: Summary, name: str, is_required: bool) -> Verdict:
    entry, findings = PROPERTY_TABLE[name], summary.findings
    answer, reason = entry.describe(findings)
    is_rounded = summary.job == "money" and summary.report.allocation.stats.get("rounding_envy")
    if name == "ef" and answer == "no" and is_rounded and not is_required:
        most = summary.division.show(findings.greatest_envy)
        return Verdict(name, f"Nobody envies anyone by over {most}, counting the money", "yes", "")
    terms = ", given the shares" if Shares in summary.problem.limits and name in _ON_ENVY else ""
    if name == "ef" and summary.job == "money":
        terms += ", counting the money"
    return Verdict(name, entry.title.replace(" (", f"{terms} ("), answer, reason)


def main_verdicts(
    summary: Summary, checked: Collection[str], also: Collection[str] = ()
) -> list[Verdict]:
    """Those that matter to the job, and then those in ``also``; none that is not defined."""
    names = [
        name for name in dict.fromkeys([*_foremost(summary, checked), *also]) if name in checked
    ]
    return [_verdict(summary, name, name in also) for name in _defined(summary, names)]


def other_verdicts(summary: Summary, checked: Collection[str], told: Collection[str]) -> list[str]:
    """The guarantees that hold, and the rest of what was checked, by their names alone."""
    report = summary.report
    kept = [x for x in checked if x in report.allocation.guarantees and getattr(report, x)]
    passed_over = {*kept, *told, "complete", "feasible", "envy_freeable", "max_welfare"}
    rest = [] if summary.job == "money" else [x for x in checked if x not in passed_over]
    groups = {
        "Guarantees": sorted(kept),
        "Also holds": [x for x in rest if getattr(report, x)],
        "Does not hold": [x for x in rest if getattr(report, x) is False],
    }
    return [f"{heading}: {', '.join(names)}." for heading, names in groups.items() if names]
