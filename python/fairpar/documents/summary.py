"""The facts about a result that its reader asks for first. They depend on its kind."""

import math
import re
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np

from fairpar import _core
from fairpar.checks.report import Report, findings_of
from fairpar.documents.pieces import pieces_of
from fairpar.methods.alternates import alternates
from fairpar.model.debts import Debt, who_pays_whom
from fairpar.model.labels import NO_BID, NOT_RANKED
from fairpar.model.limits import Conflicts, Copies, Forced, MinIfOpen, Shares, Together, Units
from fairpar.model.matrix import row_indices
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, Number, to_fraction
from fairpar.optimum.counts import implied_counts
from fairpar.optimum.network_sets import network_sets

FEW_AGENTS = 20  # more than this make an assignment, whatever the limits
MOST_RULED_PAIRS = 20_000  # under class rules, for a search that only checks the total
MOST_VIEWS = 5_000  # each agent's view of the others takes a pass over all the bundles
_MOST_ITEM_ROWS = 20_000
_FEW_VALUES = 8  # distinct ones, such as the points of a rating scale
# The best total is found unasked for so many values; or with clashes or groups, so many pairs.
_MOST_VALUES, _MOST_PAIRS = 25_000_000, 4_000_000


def _rank_in(label: str) -> float:
    number = re.match(r"\d+", label)
    return int(number[0]) if number else math.inf


def _standing_under_rules(problem: Problem) -> Array:
    """A number that is the same for two agents only if the rules treat them alike."""
    columns = list(problem.particulars.agents.attributes.values())
    for sums in (x for x in problem.side_constraints() if not x.agents.is_one_by_one):
        starts, groups = sums.agents.groups
        columns.append([tuple(x.tolist()) for x in np.split(groups, starts[1:-1])])
    numbers: dict[tuple[Any, ...], int] = {}
    rows = ([cells[i] for cells in columns] for i in range(problem.agents.count))
    return np.array([numbers.setdefault(tuple(row), len(numbers)) << 32 for row in rows], np.uint64)


class Summary:
    """Each fact is worked out on first use. Agents and items are listed by name.

    Args:
        counts_answers: Whether wishes go by the agents' own answers, even if those are numbers.
    """

    def __init__(
        self, report: Report, seeks_best_total: bool = True, counts_answers: bool = False
    ) -> None:
        self._seeks_best_total, self._counts_answers = seeks_best_total, counts_answers
        self.alternates: dict[Name, list[Name]] | None = None  # if they are to be shown
        self.report, self.findings = report, findings_of(report)
        self.division = self.findings.division
        self.problem, self.holdings = self.division.problem, self.division.holdings

    @cached_property
    def kind(self) -> Literal["division", "assignment", "money"]:
        """A division is among a few people. An assignment fills loads, or serves many."""
        problem = self.problem
        if self.report.payments is not None:
            return "money"
        usual = [Conflicts, Forced, Shares, Units] + ([] if problem.labels else [Copies])
        is_plain = problem.agents.count <= FEW_AGENTS and not problem.limits_beyond(usual)
        return "division" if is_plain else "assignment"

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        """The agent and the item of each assignment, by agent."""
        starts, items = self.holdings.by_agent
        return row_indices(starts), items

    @cached_property
    def units(self) -> Array:
        """The value of each assignment."""
        return self.problem.values_of(*self.pairs)

    def some_of(self, item: int, count: int, name: str) -> str:
        """The item's name, with the number of pieces if it has several."""
        units = self.problem.limit(Units)
        return name if units is None or units.data[item] == 1 else pieces_of(name, count)

    @property
    def count_column(self) -> dict[str, list[int]]:
        """For a table of the pairs."""
        has_units = Units in self.problem.limits
        return {"count": self.holdings.pieces_by_agent.tolist()} if has_units else {}

    @cached_property
    def answers(self) -> Problem:
        """What counts as the agents' wishes. Scores that were added to those are none."""
        own = self.problem.particulars.answers
        is_worded = self.problem.labels or (own and own.labels)
        return self.problem.as_answered() if is_worded or self._counts_answers else self.problem

    @cached_property
    def answered_units(self) -> Array:
        """The agent's own answer for each assignment."""
        return self.answers.values_of(*self.pairs)

    @cached_property
    def label_codes(self) -> Array:
        labels = self.answers.labels
        return np.full(len(self.units), -1) if labels is None else labels.codes_of(*self.pairs)

    @cached_property
    def is_willing(self) -> Array:
        """For each assignment, whether its agent asked for it. A last choice may be worth 0."""
        units = self.answered_units
        is_chosen = (self.label_codes >= 0) & (units == 0) & self.answers.is_ranked()
        return np.asarray((units > 0) | is_chosen)

    @property
    def copies(self) -> int:
        return int(self.problem.supply().sum())

    @property
    def room(self) -> int:
        """The most copies that the agents' capacities, their number and the rules allow."""
        if Units in self.problem.limits:
            return min(self.copies, sum(self.problem.capacity().tolist()))
        return int(min(x.most.sum() for x in implied_counts(self.problem)))

    @property
    def lacks_room(self) -> bool:
        return self.room < self.copies

    @property
    def has_few_items(self) -> bool:
        """Whether a page can have a row for each."""
        return self.problem.items.count <= _MOST_ITEM_ROWS

    @property
    def bid_words(self) -> frozenset[str]:
        labels = self.problem.labels
        return frozenset(labels.words if labels and not labels.are_ranks else ())

    @property
    def conditions(self) -> dict[str, bool]:
        """What any entry of the catalogue may ask of the result."""
        limits = self.problem.limits
        return {
            "has_shares": Shares in limits,
            "has_forced": Forced in limits,
            "has_conflicts": len(self.problem.barred_pairs().items) > 0,
            "has_copies": Copies in limits,
            "has_units": Units in limits,
            "has_loads": self.problem.limits_loads(),
            "has_money": self.kind == "money",
            "has_ranks": self.problem.is_ranked(),
            "is_assignment": self.kind == "assignment",
        }

    def list_alternates(self, count: int) -> None:
        """So many for each item. Ties go by the result's own seed."""
        inst, allocation = self.report.instance, self.report.allocation
        seed = allocation.stats.get("seed")
        self.alternates = alternates(
            inst, allocation, count, seed=seed if type(seed) is int else None
        )

    def alternates_as_json(self) -> dict[str, Any]:
        listed = self.alternates
        return (
            {} if listed is None else {"alternates": {str(item): x for item, x in listed.items()}}
        )

    @cached_property
    def loads(self) -> dict[int, int]:
        """The number of agents with each number of items."""
        loads, counts = np.unique(self.holdings.sizes, return_counts=True)
        return dict(zip(loads.tolist(), counts.tolist(), strict=True))

    @cached_property
    def counted_by(self) -> Literal["rank", "bid", "value"] | None:
        if self.answers.labels:
            return "rank" if self.answers.is_ranked() else "bid"
        is_scale = self.kind == "assignment" and len(np.unique(self.answered_units)) <= _FEW_VALUES
        return "value" if is_scale else None

    def labels(self) -> list[str]:
        """The rank or the bid of each assignment; its value, where it has a value and no word."""
        words = self.answers.labels.words if self.answers.labels else []

        def label(code: int, units: int) -> str:
            return words[code] if code >= 0 else self.for_no_label(units)

        return list(map(label, self.label_codes.tolist(), self.answered_units.tolist()))

    def for_no_label(self, units: int) -> str:
        """What stands for a pair that the file gave no rank or word."""
        if units == 0 and self.answers.labels:
            return NOT_RANKED if self.answers.is_ranked() else NO_BID
        return self.answers.values.scale.show(units)

    @cached_property
    def counts(self) -> dict[str, int]:
        """The number of assignments with each rank, bid or value, from the best down."""
        if self.counted_by is None:
            return {}
        labels, counts, pieces = self.labels(), dict[str, int](), self.holdings.pieces_by_agent
        for k in np.argsort(-self.answered_units, kind="stable"):
            counts[labels[k]] = counts.get(labels[k], 0) + int(pieces[k])
        if self.counted_by == "rank":  # a rank's value may differ from agent to agent
            return {label: counts[label] for label in sorted(counts, key=_rank_in)}
        return counts

    @cached_property
    def best_total(self) -> int | None:
        """The report's best welfare in units, for an assignment under limits that is not large."""
        problem = self.problem
        if self.kind != "assignment" or problem.has_only_conflicts() or not self._seeks_best_total:
            return None
        if problem.has_class_rules():  # a second search as long as the first would seldom prove it
            is_quick = problem.agents.count * problem.n_pieces <= MOST_RULED_PAIRS
        elif problem.limits_item_sets():
            is_quick = problem.n_pairs <= _MOST_PAIRS
        else:
            is_quick = problem.values.storage.data.size <= _MOST_VALUES
        return self.findings.welfare.best_total if is_quick and self.report.feasible else None

    @property
    def best_welfare(self) -> Number | None:
        return None if self.best_total is None else self.division.scale.number(self.best_total)

    @property
    def share_of_best(self) -> Fraction | None:
        """None also where negative totals make a ratio meaningless."""
        best, total = self.best_total, self.findings.total_utility
        if best is None:
            return None
        if total == best:
            return Fraction(1)
        return Fraction(total, best) if best > total >= 0 else None

    @cached_property
    def _asked(self) -> Array:
        """For each agent, whether it asked for anything."""
        if self.problem.has_chores() or self.problem.particulars.answers:
            return self.answers.values.has_goods()
        return np.asarray(self.findings.verdict.total > 0)

    @cached_property
    def items_without_willing_holder(self) -> list[Name]:
        """Of those that are held. Nobody is expected to want a household's chores."""
        if not self._asked.any() or (self.problem.has_chores() and self.kind == "division"):
            return []
        _, items = self.pairs
        return self.problem.items.take(np.setdiff1d(items, items[self.is_willing]).tolist())

    @cached_property
    def agents_with_nothing_asked_for(self) -> list[Name]:
        """Those that asked for something, and got none of it."""
        agents, _ = self.pairs
        unserved = np.setdiff1d(np.flatnonzero(self._asked), agents[self.is_willing])
        return self.problem.agents.take(unserved.tolist())

    @cached_property
    def items_that_do_not_run(self) -> list[Name]:
        """Of those that have a minimum to run."""
        if (rule := self.problem.limit(MinIfOpen)) is None:
            return []
        is_closed = (rule.data > 1) & (self.holdings.copies_placed() == 0)
        return self.problem.items.take(np.flatnonzero(is_closed).tolist())

    @cached_property
    def agents_with_no_items(self) -> list[Name]:
        return self.problem.agents.take(np.flatnonzero(self.holdings.sizes == 0).tolist())

    @cached_property
    def evened_out(self) -> tuple[bool, bool]:
        """Whether even loads, and whether even numbers of holders, may have decided a tie."""
        problem, method = self.problem, self.report.allocation.method
        is_a_flow = method in ("assign", "reassign") or (
            method == "max_welfare" and problem.limits_beyond((Conflicts, Shares, Units))
        )
        if not is_a_flow:
            return False, False
        capacity, copies = problem.capacity(), problem.copies()
        has_room, has_spare = self.holdings.sizes < capacity, self.holdings.copies_placed() < copies
        evens_holders = not problem.has_quotas() or network_sets(problem) is not None
        return (
            bool(has_room.any() and capacity.max() > 1),
            bool(evens_holders and has_spare.any() and copies.max() > 1),
        )

    def changed(self, how: str) -> list[Any]:
        """The pairs that `reassign` lists under this word in the stats, which a file may hold."""
        pairs = self.report.allocation.stats.get(how)
        listed = pairs if isinstance(pairs, list) else []
        return [pair for pair in listed if isinstance(pair, list) and len(pair) == 2]

    @cached_property
    def alike_but_apart(self) -> tuple[int, int] | None:
        """Of agents with the same values and limits, the two whose utilities differ most."""
        own, digests = self.findings.verdict.own, _core.agent_digests(self.problem.core)
        if teams := self.problem.limit(Together):  # a partner is a reason to fare differently
            digests = digests + np.where(teams.sizes > 1, teams.data + 1, 0).astype(np.uint64)
        if self.problem.has_quotas():
            digests = digests + _standing_under_rules(self.problem)
        order = np.lexsort((own, digests))
        firsts = np.flatnonzero(np.r_[True, digests[order][1:] != digests[order][:-1]])
        worst, best = order[firsts], order[np.r_[firsts[1:], len(order)] - 1]
        k = np.argmax(own[best] - own[worst])
        return (int(best[k]), int(worst[k])) if own[best[k]] > own[worst[k]] else None

    @cached_property
    def payments(self) -> list[Fraction]:
        paid = self.report.payments
        return [] if paid is None else [to_fraction(amount) for amount in paid.tolist()]

    @property
    def coin(self) -> Fraction:
        """That the payments were rounded to; 0 if that is not known."""
        step = self.report.allocation.stats.get("step")
        return to_fraction(step) if isinstance(step, int | float) else Fraction(0)

    @cached_property
    def lacks_of_share(self) -> list[Fraction]:
        """What each agent lacks of its share of everything, counting the money."""
        shares = map(self.findings.fair_share, range(self.problem.agents.count))
        return [(share.due - share.has) * self.division.scale.unit for share in shares]

    @property
    def short_of_share(self) -> list[int]:
        """The agents that lack more of it than rounding to coins explains."""
        return [i for i, lack in enumerate(self.lacks_of_share) if lack > 0 and lack >= self.coin]

    @cached_property
    def debts(self) -> list[Debt]:
        return who_pays_whom(self.payments)

    def _debt_as_json(self, debt: Debt) -> dict[str, Any]:
        payer, payee = debt.by_name(self.problem.agents)
        return {"payer": payer, "payee": payee, "amount": float(debt.amount)}

    def to_json(self) -> dict[str, Any]:
        share = self.share_of_best
        facts: dict[str, Any] = {
            "job": self.kind,
            "copies": self.copies,
            "room": self.room,
            "loads": self.loads,
            "counted_by": self.counted_by,
            "counts": self.counts,
            "best_welfare": self.best_welfare,
            "share_of_best": None if share is None else float(share),
            "short_items": self.report.leftover,
            "items_without_willing_holder": self.items_without_willing_holder,
            "agents_with_nothing_asked_for": self.agents_with_nothing_asked_for,
            "agents_with_no_items": self.agents_with_no_items,
        }
        if MinIfOpen in self.problem.limits:
            facts["items_that_do_not_run"] = self.items_that_do_not_run
        if self.kind == "money":
            facts["debts"] = [self._debt_as_json(debt) for debt in self.debts]
        return facts
