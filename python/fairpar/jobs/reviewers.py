"""The account of an assignment of reviewers, which may have been solved for either side."""

import math
from collections.abc import Collection

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.display import sentences
from fairpar.display.account import MOST_LISTED
from fairpar.display.chances import percent
from fairpar.display.pictures import Picture, bar_chart, histogram
from fairpar.display.sentences import Concern
from fairpar.display.summary import Summary
from fairpar.display.verdicts import Verdict
from fairpar.jobs.account import Part
from fairpar.jobs.assignments import AssignmentAccount
from fairpar.jobs.words import Words
from fairpar.model.allocation import holdings_of, make_allocation
from fairpar.model.holdings import from_pairs
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Conflicts, Forced
from fairpar.model.names import counted, listing, names_a_person
from fairpar.model.problem import Problem
from fairpar.model.witness import Witness

_JUDGED_BY = 100  # names


def _papers_are_agents(problem: Problem) -> bool:
    agents, items = problem.particulars.agents.are_people, problem.particulars.items.are_people
    if agents is not None or items is not None:
        return not agents if agents is not None else bool(items)
    return bool(problem.items.labels) and all(map(names_a_person, problem.items.all[:_JUDGED_BY]))


def by_reviewer(report: Report) -> Report:
    """With the reviewers as the agents. What was claimed for the papers is not claimed for them."""
    if not _papers_are_agents(problem_of(report.instance)):
        return report
    inst = Instance(report.instance, groups=[], clashes=[], together=[], min_if_open=0).transposed()
    problem, given = problem_of(inst), report.allocation
    papers, reviewers = holdings_of(given).pairs()
    stats = given.stats | {"fair_to": "papers"}
    for how in stats.keys() & {"added", "dropped", "gone"}:
        stats[how] = [pair[::-1] for pair in stats[how]]
    allocation = make_allocation(
        from_pairs(problem.agents, problem.items, reviewers, papers),
        method=given.method,
        guarantees=given.guarantees & {"feasible"},
        stats=stats,
    )
    return verify(inst, allocation)


class ReviewersAccount(AssignmentAccount):
    usual_title = "The assignment of reviewers"

    def __init__(self, report: Report, words: Words, title: str | None = None) -> None:
        turned = by_reviewer(report)
        super().__init__(turned, words, title)
        if turned is not report:
            self.judged = Summary(report)

    @property
    def _are_bids(self) -> bool:
        """As against scores that a program has worked out."""
        return not self.has_amounts or self.answers.values.scale.unit == 1

    def heading(self, key: str) -> str:
        is_bid = self._are_bids and not self.has_added_scores
        own = {"value": "bid" if is_bid else "score", "copies": "needs", "holders": "has"}
        return own.get(key) or super().heading(key)

    def holder(self, agent: int, pair: int) -> str:
        return self.person(agent) + (f" ({self.wishes[pair]})" if self.wishes else "")

    def headline(self) -> str:
        summary, words = self.summary, self.words
        n, m = summary.problem.values.shape
        placed, needs = summary.holdings.n_placed, np.unique(summary.problem.copies())
        papers = f"Each of the {m:,} papers has" if m > 1 else "The paper has"
        if placed < summary.copies:
            needed = words.place.counted(summary.copies)
            what = f"Only {placed:,} of {needed} could be assigned, for {words.thing.counted(m)}"
        elif len(needs) == 1:
            what = f"{papers} {words.person.counted(int(needs[0]))}"
        else:
            what = f"{papers} all its reviewers"
        return f"{what}. The committee has {words.person.counted(n)}."

    def _bids(self) -> list[str]:
        counts, summary = self.summary.counts, self.summary
        if self.has_amounts and not (self._are_bids and counts):
            if not len(summary.units):
                return []
            low, high = (
                summary.division.show(x) for x in (summary.units.min(), summary.units.max())
            )
            return [f"The {self.heading('value')}s of the assigned pairs run from {low} to {high}."]
        parts = [
            f"{count:,} {'' if bid[0].isalpha() else 'at '}{bid}" for bid, count in counts.items()
        ]
        return [f"Reviews by bid: {listing(parts, len(parts))}."] if parts else []

    def _total(self) -> list[str]:
        share, noun = self.judged.share_of_best, f"{self.heading('value')}s"
        if share == 1:
            return [f"No assignment within the limits suits the {noun} better in total."]
        if share is None or self.summary.problem.is_ranked():
            return []
        part = f"{math.floor(share * 10_000) / 100:g}%"
        return [f"In total it suits the {noun} {part} as well as the limits would allow."]

    def overview(self) -> list[str]:
        loads = self.words.reword(sentences.loads_in_words(self.summary))
        return [loads, *self._bids(), *self._total(), *self.changes()]

    def concerns(self) -> list[Concern]:
        summary, (agents, items) = self.summary, self.summary.pairs
        placed, needs = summary.holdings.copies_placed(), summary.problem.copies()
        short = sorted(np.flatnonzero(placed < needs).tolist(), key=placed.__getitem__)
        details = (f"has {placed[j]} of {needs[j]}" for j in short)
        is_willing = summary.is_willing
        unwanted = np.setdiff1d(items, items[is_willing]).tolist()
        unserved = np.setdiff1d(agents, agents[is_willing]).tolist()
        unserved = [i for i in unserved if self.row(i).max() > 0]
        asked = "bid for" if self._are_bids else "scores above 0 on"
        found = self.concern("Papers short of reviewers", "item", short, details)
        found += self.concern(f"Papers that none of their reviewers {asked}", "item", unwanted)
        if self._are_bids:
            heading = "Reviewers who got only papers that they did not bid for"
            found += self.concern(heading, "agent", unserved)
        return found

    def envy_in_words(self, witness: Witness) -> str:
        if self.judged is self.summary:
            return super().envy_in_words(witness)
        paper, other = self.listed(witness.agent), self.listed(witness.other)
        return f"{paper} would be better off with those of {other}"

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        has_conflicts = Conflicts in self.summary.problem.limits
        limits = f"Every limit is kept{', and no conflict is assigned' * has_conflicts}"
        envy = "No reviewer would rather have another's papers, by more than one paper"
        if self.judged is not self.summary:
            envy = "No paper would be better off with another's reviewers, by more than one"
        return [self.on_limits(limits), *self.on_envy("ef1", envy)]

    def _on_the_draw(self) -> list[str]:
        if not isinstance(chance := self.stats.get("greatest_chance"), float):
            return ["The assignment was drawn at random."] if "lottery" in self.stats else []
        aside = f", apart from {self.fixed_things}" if Forced in self.summary.problem.limits else ""
        return [
            "The assignment was drawn at random. No reviewer had a chance of over"
            f" {percent(chance)} of any one paper{aside}."
        ]

    def remarks(self) -> list[str]:
        return [*self._on_the_draw(), *self.on_ties()]

    def picture(self) -> Picture:
        summary = self.summary
        charts = [histogram("Reviewers, by their number of papers", summary.holdings.sizes)]
        if summary.counts:
            charts.append(bar_chart("Reviews, by bid", summary.counts))
        elif len(summary.units):
            scores = summary.division.scale.array(summary.units)
            charts.append(histogram(f"Reviews, by {self.heading('value')}", scores))
        return Picture("How the work is spread, and how well it suits.", charts)

    def _why(self, reviewer: int) -> list[str]:
        row, own, problem = self.row(reviewer), self.bundle(reviewer), self.summary.problem
        forced = problem.pairs_of(Forced)
        fixed = forced.items[forced.agents == reviewer].tolist()
        lines = [f"The chair chose you for {self.things(fixed)}."] if fixed else []
        if not self._are_bids:
            return [*lines, "The papers were assigned by how well they match each reviewer."]
        barred, wanted = self.barred(reviewer), np.flatnonzero(row > 0)
        is_whole = problem.particulars.items.is_whole
        opening = "You bid" if is_whole else "Of the papers in this round, you bid"
        got = int((row[own] > 0).sum()) or "none"
        lines.append(
            f"{opening} for {counted(len(wanted), 'paper')}, and have {got} of them."
            if len(wanted)
            else f"{opening} for no paper."
        )
        if withdrawn := self.withdrawn(reviewer):
            lines.append(f"Withdrawn, though you bid: {listing(withdrawn, MOST_LISTED)}.")
        if ruled_out := np.intersect1d(wanted, barred).tolist():
            lines.append(f"Ruled out for you, though you bid: {self.things(ruled_out)}.")
        others = np.setdiff1d(wanted, [*own, *barred]).astype(int)
        is_full = self.summary.holdings.copies_placed()[others] == problem.copies()[others]
        if len(others) and len(own) >= problem.capacity()[reviewer]:
            lines.append("You have as many papers as you were to take.")
        elif len(others) and is_full.all():
            lines.append("The others that you bid for have all the reviewers that they need.")
        if unasked := [j for j in own if row[j] <= 0 and j not in fixed]:
            lines.append(
                f"You did not bid for {self.things(unasked)}. Every paper needs its reviewers, and"
                f" the {self.heading('value')}s of the whole committee were weighed together."
            )
        return lines

    def letter(self, agent: int) -> list[Part]:
        problem, points = self.summary.problem, []
        for item, text in zip(self.bundle(agent), self.with_wishes(agent), strict=True):
            title = problem.particulars.items.get("title", problem.items[item])
            points.append(f"{text}: {title}" if title else text)
        opening = f"You have {self.words.thing.counted(len(points))} to review:"
        return [
            Part("", [opening if points else "You have no papers to review."], points),
            *self.own_changes(agent),
            Part("Why", [*self._why(agent), *self.remarks()]),
        ]
