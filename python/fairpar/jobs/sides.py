"""An assignment of reviewers with the people as its agents, whichever side it was solved for."""

from fairpar.checks.report import Report, verify
from fairpar.model.allocation import holdings_of, make_allocation
from fairpar.model.holdings import from_pairs
from fairpar.model.instance import Instance, problem_of
from fairpar.model.names import names_a_person
from fairpar.model.problem import Problem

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
