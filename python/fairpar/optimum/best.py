"""The assignment with the greatest total, by whichever route the limits and the size allow."""

from fairpar.model.problem import Problem
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.by_kernels import ALL_COPIES, BestTotal, ShareDone, best_by_kernels

__all__ = ["ALL_COPIES", "BestTotal", "ShareDone", "best_assignment"]


def best_assignment(
    problem: Problem, wanted: int, progress: ShareDone = None, deadline: Deadline = NEVER
) -> BestTotal:
    """Among those that place ``wanted`` copies, or else as many as can be placed.

    At the deadline it returns the best so far, or goes on until it has a feasible one.

    Raises:
        Infeasible: If it is proved that none is feasible.
        SearchFailed: If none was found, and that is not proved.
    """
    if not problem.has_class_rules():
        return best_by_kernels(problem, wanted, progress, deadline)
    from fairpar.optimum.under_rules import (
        best_under_rules,  # few need it, and it is slow to import
    )

    return best_under_rules(problem, wanted, progress, deadline)
