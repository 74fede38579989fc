"""The one driver for every linear objective, under every limit.

Where the limits fit one network, a flow is exact. All else is an integer program, which is solved
on a core of its pairs.
"""

from fairpar.model.holdings import Holdings
from fairpar.model.limits import SoftRules
from fairpar.model.problem import Problem
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.by_network import ShareDone, solve_by_network
from fairpar.optimum.objective import GREATEST_TOTAL, Objective, Total
from fairpar.optimum.solution import NoSolution, Solution


def search(
    problem: Problem,
    objective: Objective,
    deadline: Deadline,
    progress: ShareDone = None,
    start: Holdings | None = None,
) -> Solution:
    """As `solve`, but where side constraints are at fault, it raises only NoSolution.

    ``start`` is a feasible assignment, if one is known.
    """
    if found := solve_by_network(problem, objective, deadline, progress):
        return found
    from fairpar.optimum.by_program import solve_by_program  # few need it; it is slow to import

    return solve_by_program(problem, objective, deadline, progress, start)


def solve(
    problem: Problem,
    objective: Objective = GREATEST_TOTAL,
    deadline: Deadline = NEVER,
    progress: ShareDone = None,
) -> Solution:
    """Its work is counted, so that no clock has a say but the deadline. At that it returns the best
    so far, or goes on until it has a feasible one.

    Raises:
        Infeasible: If it is proved that none is feasible.
        SearchFailed: If none was found, and that is not proved.
    """
    try:
        return search(problem, objective, deadline, progress)
    except NoSolution:
        from fairpar.optimum.faults import why_infeasible

        raise why_infeasible(problem, deadline) from None


def with_breaches_settled(problem: Problem, deadline: Deadline) -> Problem:
    """For an aim that no penalty can be set against. Each soft rule may be breached as far as the
    greatest total, less the penalties, breaches it."""
    if (soft := problem.limit(SoftRules)) is None:
        return problem
    best = solve(problem, Objective([Total().less_penalties(problem)]), deadline.halfway())
    return problem.with_limit(soft.as_far_as_in(best.holdings))
