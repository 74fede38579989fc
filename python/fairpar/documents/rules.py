"""The house rules of a result: whether each is kept, and what the breaches of soft ones cost."""

from collections.abc import Iterator

from fairpar.documents.document import Part, Table, section
from fairpar.documents.summary import Summary
from fairpar.messages.message import say
from fairpar.model.limits import Rules, SoftRules
from fairpar.model.scale import show


@section(Part.OVERVIEW)
def cost_of_breaches(summary: Summary) -> Iterator[str]:
    if breaches := summary.report.breaches:
        yield say(
            "breaches-cost", count=len(breaches), cost=show(sum(x.amount or 0 for x in breaches))
        )


@section(Part.LISTS)
def rules_and_breaches(summary: Summary) -> Iterator[Table]:
    limits = filter(None, map(summary.problem.limit, (Rules, SoftRules)))
    rows = [
        [rule, say("rule-is-broken", count=count) if count else say("rule-is-kept")]
        for limit in limits
        for rule, count in limit.count_breaches(summary.holdings)
    ]
    if rows:
        yield Table.of_rows(["rule", "outcome"], rows, say("rules"))
    if breaches := summary.report.breaches:
        yield Table({"breach": [x.message for x in breaches]}, say("breaches"))


SECTIONS = cost_of_breaches, rules_and_breaches
