"""Projects whose supervisors rank the students. No letter gives a rank, or names a classmate."""

from fractions import Fraction

import numpy as np

from fairpar.checks.report import findings_of, verify
from fairpar.documents.document import Blocks, Concern, Part, Verdict, section
from fairpar.documents.overview import percent_of_best
from fairpar.jobs.facts import Facts, remembered
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.methods.assignment import max_welfare
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.problem import Problem
from fairpar.model.two_sides import TwoSides

ENTRIES = """
is-stable = No {$agent} and supervisor would both rather have each other
pairs-would = {COUNT($count, "such pair")} would
never-placed = {$Agents} with no {$item} in any stable result{IF($has_ties, " with these lots")}
stability-is-free = Stability cost nothing: no other result suits the {$agents}' choices better in
    total.
cost-of-stability = This result has {$percent} of the best total by the {$agents}' choices alone. In
    that one, {$firsts} would get their 1st choice{IF($more_chosen, more-chosen)};
    {IF($pairs, but-it-is-blocked, stable-too)}.
but-it-is-blocked = but {COUNT($pairs, "pair")} of {$an_agent} and a supervisor would rather have
    each other
stable-too = and it is stable too
more-chosen = , and {$more_chosen} more {$an_item} that they chose
aim-of-stability = {IF($for_agents, agents-propose, items-propose)}{IF($has_ties, given-the-lot)}
    Nobody was placed in {$an_item} that they had not chosen.
given-the-lot = {" "}That is so once the lot has broken the ties.
agents-propose = Each {$agent} has the highest choice that they can have, if no {$agent} and
    supervisor are to prefer each other to what they got.
items-propose = Each supervisor has the best {$agents} that they can have, if no {$agent} and
    supervisor are to prefer each other to what they got.
those-ahead = {$agents} {IF($by_marks, "with higher marks", ranked-higher)}{IF($has_ties,
    or-by-lot)}
ranked-higher = whom its supervisor ranked higher
or-by-lot = , or who were level and won the lot
filled-by-others = was filled by {those-ahead}
supervisor-filled = has a free {$copy}, but its supervisor's total was reached with {those-ahead}
not-on-the-list = has a free {$copy}, but its supervisor's list does not include you
items-without-list = the rankings list none of the {$agents} for {LIST($names, 6)}, so nobody is
    placed there
one-sided-choices = {COUNT($count, "choice")} of the {$agents} cannot be met, since the supervisor
    does not list them: {LIST($pairs, 4)}
"""


def note_one_sided(inst: Instance) -> None:
    """A choice counts only if both sides have made it."""
    problem = problem_of(inst)
    sides = TwoSides(problem)
    unmet = sides.wanted[sides.to_items(sides.wanted) <= 0]
    if len(closed := np.setdiff1d(unmet.items, sides.acceptable.items)):
        note(say("items-without-list", names=problem.items.take(closed.tolist())))
    if count := len((unmet := unmet[~np.isin(unmet.items, closed)]).items):
        pairs = zip(unmet.agents.tolist(), unmet.items.tolist(), strict=True)
        named = [f"{problem.agents[i]} for {problem.items[j]}" for i, j in pairs]
        note(say("one-sided-choices", count=count, pairs=named))


def is_stable_result(facts: Facts) -> bool:
    return facts.report.allocation.method == "stable" and bool(
        facts.problem.particulars.item_values and facts.report.stable
    )


def _sides(facts: Facts) -> TwoSides:
    return facts.summary.findings.stability.sides


@remembered
def _ties(facts: Facts) -> tuple[bool, bool]:
    return _sides(facts).has_ties()


def aim(facts: Facts) -> str:
    """With ties, the result is best only among those that are stable under the same lot."""
    for_agents = facts.stats.get("optimal_for") != "items"
    has_ties = is_stable_result(facts) and any(_ties(facts))
    return say("aim-of-stability", for_agents=for_agents, has_ties=has_ties)


def why_not(facts: Facts, student: int, item: int, is_full: bool) -> str:
    """In a stable result, the rest of a sentence that starts with an item that the student prefers.

    Ties are spoken of to everyone or to nobody, or the words would give a rank away.
    """
    sides = _sides(facts)
    if not is_full and sides.to_items(IndexPairs.of([(student, item)]))[0] <= 0:
        return say("not-on-the-list")
    by_marks = sides.item_values.shape[1] == 1 < facts.problem.items.count
    return say(
        "filled-by-others" if is_full else "supervisor-filled",
        by_marks=by_marks,
        has_ties=_ties(facts)[1],
    )


def _served(problem: Problem, sides: TwoSides, holdings: Holdings) -> tuple[int, int]:
    """The numbers of students with a first choice, and with any that they chose."""
    best = np.zeros(problem.agents.count, np.int64)
    np.maximum.at(best, sides.wanted.agents, sides.to_agents(sides.wanted))
    held = IndexPairs(*holdings.pairs())
    worth = sides.to_agents(held)
    firsts = held.agents[(worth > 0) & (worth == best[held.agents])]
    return len(np.unique(firsts)), len(np.unique(held.agents[worth > 0]))


@section(Part.OVERVIEW)
def cost(facts: Facts) -> Blocks:
    if not is_stable_result(facts):
        return
    inst, own = facts.report.instance, facts.summary.findings.total_utility
    best = findings_of(verify(inst, max_welfare(inst, complete=False)))
    if best.total_utility <= own:
        yield say("stability-is-free")
        return
    firsts, chosen = _served(facts.problem, _sides(facts), best.division.holdings)
    _, own_chosen = _served(facts.problem, _sides(facts), facts.summary.holdings)
    yield say(
        "cost-of-stability",
        firsts=firsts,
        more_chosen=max(0, chosen - own_chosen),
        percent=percent_of_best(Fraction(own, best.total_utility)),
        pairs=best.stability.blocking.count,
    )


def unplaced(facts: Facts, students: list[int]) -> Blocks:
    """Without ties, every stable result leaves out the same: the rural hospitals theorem."""
    if students:
        heading = say("never-placed", has_ties=any(_ties(facts)))
        yield Concern(heading, "agent", list(map(facts.person, students)))


@section(Part.VERDICTS)
def on_stability(facts: Facts) -> Blocks:
    if facts.problem.particulars.item_values and facts.report.stable is not None:
        witness = facts.report.witness("stable")
        fault = witness.message if witness else None
        if witness and witness.amount:
            fault = say("pairs-would", count=witness.amount)
        yield Verdict.unless(fault, "stable", say("is-stable"))
