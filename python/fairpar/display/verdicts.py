"""Which properties to check unasked, and which of them matter to the job."""

from collections.abc import Collection
from typing import NamedTuple

from fairpar.checks.properties import PROPERTIES, PROPERTY_TABLE, QUICK_PROPERTIES
from fairpar.checks.resale import gain_by_resale
from fairpar.display.summary import Summary
from fairpar.methods.auto import SMALL_PAIRS
from fairpar.model.limits import Forced, Shares
from fairpar.model.problem import Problem
from fairpar.optimum.class_rules import MOST_RULED_PAIRS

_ON_ENVY = ("ef", "ef1", "efx", "efx_positive", "envy_freeable")
_ON_EFFICIENCY = ("po", "fpo")
_MOST_PAIRS = 4_000_000  # of an agent and a bundle, or an item, in a check that takes seconds


class Verdict(NamedTuple):
    """``answer`` is "yes", "no" or "unknown"; the last two have a reason."""

    name: str
    statement: str
    answer: str
    reason: str


def affordable(
    problem: Problem, required: Collection[str] = (), seeks_best_total: bool = True
) -> list[str]:
    """The properties that are quick to check at this size, with those that are required."""
    n, m = problem.agents.count, problem.items.count
    names = {*QUICK_PROPERTIES, *required}
    if n * min(n, m) <= _MOST_PAIRS:
        names |= {"envy_freeable", "fpo"}
    if n * m <= SMALL_PAIRS:
        names |= {"po", "mms"}
    most_pairs = MOST_RULED_PAIRS if problem.has_class_rules() else _MOST_PAIRS
    if seeks_best_total and not problem.has_only_conflicts() and n * m <= most_pairs:
        names.add("max_welfare")
    return [name for name in PROPERTIES if name in names]


def _foremost(summary: Summary, checked: Collection[str]) -> list[str]:
    """Beside money, which makes up for unequal bundles, verdicts on the items would mislead."""
    report, problem = summary.report, summary.problem
    efficiency = "po" if "po" in checked else "fpo"
    limits = ["feasible"] if problem.limits.keys() - {Shares} else []
    if summary.kind == "money":
        envy = ["ef"] if report.ef or Shares not in problem.limits else []
        # The test of resale does not heed the loads.
        return [*limits, *envy, *([] if problem.limits_loads() else [efficiency])]
    if summary.kind == "assignment":
        return [*limits, "ef" if report.ef else "ef1", efficiency]
    return [*limits, "ef", *([] if report.ef else ["ef1", "prop", "mms"]), efficiency]


def _defined(summary: Summary, names: Collection[str]) -> list[str]:
    return [name for name in names if not PROPERTY_TABLE[name].why_undefined(summary.problem)]


def _terms(summary: Summary, name: str) -> str:
    """What the statement of a property takes for granted."""
    limits, terms = summary.problem.limits, ""
    if name in _ON_ENVY:
        terms += ", given the shares" if Shares in limits else ""
        terms += ", forced pairs aside" if Forced in limits else ""
    if name in _ON_EFFICIENCY and Forced in limits:
        terms += ", keeping the forced pairs"
    if name in _ON_EFFICIENCY and summary.problem.limits_loads():
        terms += ", within the limits"
    if summary.kind == "money" and name == "ef":
        terms += ", counting the money"
    elif summary.kind == "money" and name in _ON_EFFICIENCY:
        terms += ", if no money changes hands"
    return terms


def _efficiency_with_money(summary: Summary) -> Verdict:
    """Where people can pay each other, any greater total could be shared so that all gain."""
    terms = ", keeping the forced pairs" if Forced in summary.problem.limits else ""
    statement = f"Nobody can gain unless another loses{terms}, counting the money"
    gain = gain_by_resale(summary.division)
    return Verdict("max_welfare", statement, "no" if gain else "yes", gain or "")


def _verdict(summary: Summary, name: str, is_required: bool) -> Verdict:
    if summary.kind == "money" and name in _ON_EFFICIENCY and not is_required:
        return _efficiency_with_money(summary)
    entry, findings, terms = PROPERTY_TABLE[name], summary.findings, _terms(summary, name)
    answer, reason = entry.describe(findings)
    is_rounded = summary.kind == "money" and summary.report.allocation.stats.get("rounding_envy")
    if name == "ef" and answer == "no" and is_rounded and not is_required:
        most = summary.division.show(findings.greatest_envy)
        return Verdict(name, f"Nobody envies anyone by over {most}{terms}", "yes", "")
    words, bracket, code = entry.title.partition(" (")
    return Verdict(name, f"{words}{terms}{bracket}{code}", answer, reason)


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
    rest = [] if summary.kind == "money" else [x for x in checked if x not in passed_over]
    groups = {
        "Guarantees": sorted(kept),
        "Also holds": [x for x in rest if getattr(report, x)],
        "Does not hold": [x for x in rest if getattr(report, x) is False],
    }
    return [f"{heading}: {', '.join(names)}." for heading, names in groups.items() if names]
