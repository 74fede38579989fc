"""What `fairest` would reach that a result of `auto` lacks."""

from fractions import Fraction

from fairpar.checks.report import Report, findings_of, verify
from fairpar.methods.auto import SMALL_PAIRS, SMALL_WORK
from fairpar.methods.search import find_fairest
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.instance import problem_of
from fairpar.model.limits import Shares, Units
from fairpar.model.problem import Problem
from fairpar.optimum.budget import Budget

# With more agents, the search seldom ends within the fraction of a second that a hint may cost.
# With more pairs, setting it up takes longer than that.
_MOST_AGENTS, _MOST_PAIRS = 12, 20_000
# A smaller gain for the worst off, as a share of what they have, is not worth a second run.
_NOTABLE_GAIN = Fraction(1, 10)


def _is_worth_trying(problem: Problem, report: Report) -> bool:
    is_small = problem.n_pairs <= SMALL_PAIRS
    has_few_agents = problem.agents.count <= _MOST_AGENTS and problem.n_pairs <= _MOST_PAIRS
    if METHOD_TABLE["fairest"].misfit(problem) or not (is_small or has_few_agents):
        return False
    is_its_result = problem.has_chores() and report.allocation.method == "fairest"
    return not (report.ef or is_its_result)


def _gain(problem: Problem, ours: Report, fairest: Report) -> str | None:
    reached = fairest.allocation.guarantees
    if "ef" in reached:
        return "leave nobody envious"
    if "mms" in reached and ours.mms is False:
        return "give everyone their maximin share"
    if Shares in problem.limits or "ef1" not in reached:
        return None
    before, after = (int(findings_of(report).verdict.own.min()) for report in (ours, fairest))
    return "do better for the worst off" if after - before > _NOTABLE_GAIN * abs(before) else None


def _figures(problem: Problem, ours: Report, fairest: Report) -> str:
    show = findings_of(ours).division.show
    before, after = (findings_of(report).verdict.own.tolist() for report in (ours, fairest))
    total = f"a total of {show(sum(after))} in place of {show(sum(before))}"
    if sum(after) == sum(before):
        total = "the same total"
    if Shares in problem.limits:  # the bundles are then meant to differ
        return total

    def span(amounts: list[int]) -> str:
        return " to ".join(map(show, sorted({min(amounts), max(amounts)})))

    return f"{span(after)} each in place of {span(before)}, and {total}"


def fairer_by_search(report: Report) -> str | None:
    """The end of a sentence that opens "fairest would", if a short search finds a gain."""
    inst, problem = report.instance, problem_of(report.instance)
    if Units in problem.limits or not _is_worth_trying(problem, report):
        return None
    work = 3 * SMALL_WORK if problem.n_pairs <= SMALL_PAIRS else SMALL_WORK
    fairest = verify(inst, find_fairest(inst, False, Budget(work=work), True))
    gain = _gain(problem, report, fairest)
    return gain and f"{gain}, with {_figures(problem, report, fairest)}"
