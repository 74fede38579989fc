"""The house rules of a result: how tightly each holds, and what the breaches of soft ones cost."""

from collections.abc import Collection, Iterator

import numpy as np

from fairpar.documents.document import Part, Section, Table, section
from fairpar.documents.summary import Summary
from fairpar.messages.message import say
from fairpar.model.limits import Rules, SoftRules
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.rules import in_nouns
from fairpar.model.rules.eligibility import Eligibility
from fairpar.model.rules.forms import Rule
from fairpar.model.rules.tally import Tally
from fairpar.model.scale import show


@section(Part.OVERVIEW)
def cost_of_breaches(summary: Summary) -> Iterator[str]:
    if breaches := summary.report.breaches:
        yield say(
            "breaches-cost", count=len(breaches), cost=show(sum(x.amount or 0 for x in breaches))
        )


def _of_condition(test: Eligibility, pairs: IndexPairs) -> tuple[int, str]:
    """The number of breaches, and how tightly it holds."""
    return int(test.bars(pairs).sum()), say("rules-out-pairs", count=len(test.barred_pairs().items))


def _of_quota(tally: Tally, pairs: IndexPairs) -> tuple[int, str]:
    """Likewise, over the groups that have any pair or must have one."""
    groups, amounts = tally.sums.amounts(pairs.agents, pairs.items)
    n_empty = len(np.setdiff1d(tally.sums.required, groups))
    n_broken = len(tally.sums.misses(pairs.agents, pairs.items).groups)
    if not len(groups):
        return n_broken, say("rule-counts-nothing")
    least, most = tally.sums.bounds_of(groups)
    reached = np.count_nonzero((amounts == most) | ((amounts == least) & (least > 0)))
    low, high = map(tally.shown, (0 if n_empty else amounts.min(), amounts.max()))
    amount = high if low == high else say("from-to", first=low, last=high)
    return n_broken, say("rule-reached", amount=amount, count=reached, cases=len(groups) + n_empty)


def tables_of_rules(summary: Summary, unlisted: Collection[Rule] = ()) -> Iterator[Table]:
    pairs, rows = IndexPairs(*summary.holdings.each_piece()), []
    for limit in filter(None, map(summary.problem.limit, (Rules, SoftRules))):
        for rule, part in zip(limit.own_rules, limit.compiled, strict=True):
            if rule not in unlisted:
                count, tightness = (
                    _of_quota(part, pairs)
                    if isinstance(part, Tally)
                    else _of_condition(part, pairs)
                )
                outcome = say("rule-is-broken", count=count) if count else say("rule-is-kept")
                rows.append([in_nouns(rule), outcome, tightness])
    if rows:
        yield Table.of_rows(["rule", "outcome", "tightness"], rows, say("rules"))
    if breaches := summary.report.breaches:
        yield Table({"breach": [x.message for x in breaches]}, say("breaches"))


SECTIONS = cost_of_breaches, Section(Part.LISTS, tables_of_rules)
