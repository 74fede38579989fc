"""Which properties to check unasked, and which of them matter to the job."""

from collections.abc import Collection, Iterator

from fairpar.checks.properties import PROPERTIES, PROPERTY_TABLE, QUICK_PROPERTIES
from fairpar.checks.resale import gain_by_resale
from fairpar.documents.document import Aside, Part, Section, Verdict
from fairpar.documents.summary import MOST_RULED_PAIRS, Summary
from fairpar.messages.message import say
from fairpar.methods.auto import SMALL_PAIRS
from fairpar.model.limits import Conflicts, Shares, Units
from fairpar.model.problem import Problem

_ON_EFFICIENCY = ("po", "fpo")
_MOST_PAIRS = 4_000_000  # of an agent and a bundle, or an item, in a check that takes seconds


def affordable(
    problem: Problem, required: Collection[str] = (), seeks_best_total: bool = True
) -> list[str]:
    """The properties that are quick to check at this size, with those that are required."""
    n, m = problem.agents.count, problem.items.count
    names = {*QUICK_PROPERTIES, *required}
    if n * min(n, m) <= _MOST_PAIRS:
        names |= {"envy_freeable", "fpo"}
    if n * problem.n_pieces <= SMALL_PAIRS:
        names |= {"po", "mms"}
    if problem.particulars.item_values:
        names.add("stable")
    most_pairs = MOST_RULED_PAIRS if problem.has_class_rules() else _MOST_PAIRS
    n_pairs = n * (m if problem.can_go_by_kind() else problem.n_pieces)
    if (
        seeks_best_total
        and problem.limits_beyond((Conflicts, Shares, Units))
        and n_pairs <= most_pairs
    ):
        names.add("max_welfare")
    return [name for name in PROPERTIES if name in names]


def _foremost(summary: Summary, checked: Collection[str]) -> list[str]:
    """Beside money, which makes up for unequal bundles, verdicts on the items would mislead."""
    report, problem = summary.report, summary.problem
    efficiency = "po" if "po" in checked else "fpo"
    limits = ["feasible"] if problem.limits.keys() - {Shares, Units} else []
    if summary.kind == "money":
        envy = ["ef"] if report.ef or Shares not in problem.limits else []
        # The test of resale does not heed the loads.
        return [*limits, *envy, *([] if problem.limits_loads() else [efficiency])]
    if report.allocation.method == "stable":  # envy of those who are ranked higher is meant to be
        return [*limits, "stable"]
    limits += ["stable"] if problem.particulars.item_values else []
    if summary.kind == "assignment":
        return [*limits, "ef" if report.ef else "ef1", efficiency]
    return [*limits, "ef", *([] if report.ef else ["ef1", "prop", "mms"]), efficiency]


def _verdict(summary: Summary, name: str, is_required: bool) -> Verdict:
    has_money = summary.kind == "money" and not is_required
    if has_money and name in _ON_EFFICIENCY:  # any greater total could be shared, so that all gain
        sale = gain_by_resale(summary.division, summary.division.show)
        return Verdict.unless(sale, "max_welfare", say("efficient-with-money"))
    answer, reason = PROPERTY_TABLE[name].describe(summary.findings)
    is_rounded = has_money and summary.report.allocation.stats.get("rounding_envy")
    if name == "ef" and answer == "no" and is_rounded:
        most = summary.division.show(summary.findings.greatest_envy)
        return Verdict.unless(None, name, say("envy-within", most=most))
    return Verdict(name, say(f"property-{name}"), answer, reason)


def _other_verdicts(summary: Summary, checked: Collection[str], told: list[str]) -> Iterator[str]:
    """The guarantees that hold, and the rest of what was checked, by their names alone."""
    report = summary.report
    kept = [x for x in checked if x in report.allocation.guarantees and getattr(report, x)]
    passed_over = {*kept, *told, "complete", "feasible", "envy_freeable", "max_welfare"}
    rest = [] if summary.kind == "money" else [x for x in checked if x not in passed_over]
    groups = {
        "guarantees-that-hold": sorted(kept),
        "others-that-hold": [x for x in rest if getattr(report, x)],
        "others-that-fail": [x for x in rest if getattr(report, x) is False],
    }
    if lines := [say(code, names=", ".join(names)) for code, names in groups.items() if names]:
        yield " ".join(lines)


def sections(checked: Collection[str] | None, asked: Collection[str]) -> list[Section]:
    """The verdicts that matter, and then those that were asked for; none that is not defined."""

    def names(summary: Summary) -> Collection[str]:
        return affordable(summary.problem) if checked is None else checked

    def main(summary: Summary) -> list[Verdict]:
        return [
            _verdict(summary, name, name in asked)
            for name in dict.fromkeys([*_foremost(summary, names(summary)), *asked])
            if name in names(summary) and not PROPERTY_TABLE[name].why_undefined(summary.problem)
        ]

    def others(summary: Summary) -> Iterator[str]:
        return _other_verdicts(summary, names(summary), [x.name for x in main(summary)])

    return [
        Section(Part.VERDICTS, lambda summary: [Aside(say("on-verdicts")), *main(summary)]),
        Section(Part.OTHER_VERDICTS, others),
    ]
