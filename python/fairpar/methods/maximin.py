"""Maximin shares on their own, and the allocation that comes nearest to them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.checks.maximin import known_shares, split_of, worst_ratio
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.undecided import Undecided
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.search import require_searchable
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.limits import Conflicts, Shares
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.optimum.budget import Budget, Deadline
from fairpar.progress import Progress, reports_progress


@dataclass(frozen=True, eq=False)
class MaximinShares:
    """Bounds on each agent's share. They are equal, unless the search was cut short."""

    lower: Array
    upper: Array
    is_exact: bool
    _problem: Problem = field(repr=False)

    def partition(self, agent: Name) -> list[list[Name]]:
        """A bundle for each agent, of which the worst is worth at least ``lower`` to this one."""
        split = split_of(self._problem, self._problem.agents.index(agent))
        return list(make_allocation(split).bundles.values())


@reports_progress
def maximin_shares(
    instance: InstanceLike, *, time_limit: float | None = None, progress: Progress | None = None
) -> MaximinShares:
    """The most that each agent can be sure of, if it makes n bundles and gets the worst.

    The `Instance` remembers them, for `verify`, `find` and `max_mms`.

    Args:
        time_limit: In seconds. Without one, the budget is a fixed amount of work, a second or two.

    >>> shares = fp.maximin_shares([[3, 3, 2, 2, 2], [9, 1, 1, 1, 1]])
    >>> shares.lower.tolist(), shares.partition(0)
    ([6, 4], [[0, 1], [2, 3, 4]])
    """
    problem, deadline = problem_of(instance), Deadline.after(time_limit)
    if reason := PROPERTY_TABLE["mms"].why_undefined(problem):
        raise InputError(say("property-undefined", name="mms", reason=reason))
    try:
        known = known_shares(problem).seek(deadline)
    except Undecided as error:
        raise InputError(str(error)) from None
    lower, upper = (problem.values.scale.array(x.copy()) for x in (known.least, known.most))
    return MaximinShares(lower, upper, known.are_exact, problem)


def _among_claimants(problem: Problem, shares: Array) -> tuple[Problem, Array]:
    """The agents whose shares are not 0, with those as their weights; and their places."""
    claimants = np.flatnonzero(shares)
    agents, places = (
        problem.agents.at(claimants),
        np.where(shares != 0, np.cumsum(shares != 0) - 1, -1),
    )
    if len(claimants) == problem.agents.count:
        return problem.with_limit(Shares(agents, problem.items, np.abs(shares))), claimants
    values = Values(
        Storage(problem.values.to_dense()[claimants]), (len(claimants), problem.items.count), None
    )
    limits = [
        x.moved(agents, places, problem.items, np.arange(problem.items.count))
        for x in problem.limits.values()
    ]
    return Problem(
        values,
        agents,
        problem.items,
        [*limits, Shares(agents, problem.items, np.abs(shares[claimants]))],
    ), claimants


def _nearest(problem: Problem, shares: Array, budget: Budget) -> tuple[Array, bool]:
    """The owners, and whether they are proved best. An item that costs the others nothing to go
    without, or for a chore costs its taker nothing, goes where it does most good."""
    owner = _core.max_welfare(problem.core, True)
    if not shares.any():
        return owner, True
    part, claimants = _among_claimants(problem, shares)
    if problem.has_chores():  # one with a share of 0 minds nothing
        spared = np.flatnonzero((owner >= 0) & (shares[owner] == 0))
        barred = IndexPairs(*(x.ravel() for x in np.meshgrid(np.arange(len(claimants)), spared)))
        part = part.with_pairs(Conflicts, barred)
    found = _core.leximin(part.core, 1, budget.for_kernels(), False)
    owner = np.where(found.owner >= 0, claimants[found.owner], owner).astype(np.int32)
    return owner, found.is_optimal or found.levels_proved > 0


@reports_progress
@piece_by_piece
def max_mms(
    instance: InstanceLike,
    *,
    time_limit: float | None = None,
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """The greatest fraction of their maximin shares that all can have; then the greatest total.

    For chores, it is the least multiple. `Report.mms_alpha` gives that exactly, and
    ``stats["alpha"]`` as a float. ``stats["optimal"]`` says whether the searches ended in a proof.

    Args:
        time_limit: In seconds, of which the shares may take half.

    >>> alloc = fp.max_mms([[3, 3, 2, 2, 2], [9, 1, 1, 1, 1]])
    >>> alloc.bundles, alloc.stats["alpha"]
    ({0: [1, 2, 3, 4], 1: [0]}, 1.5)
    """
    method, budget = METHOD_TABLE["max_mms"], Budget(time_limit, None, progress)
    problem = method.accept(instance)
    if problem.has_chores() and problem.values.has_goods().any():
        raise method.refusal(problem, "needs goods alone or chores alone")
    require_searchable(method, problem)
    known = known_shares(problem).seek(budget.deadline.halfway())
    owner, is_best = _nearest(problem, known.most, budget)
    if not complete:
        owner = np.where(_core.wanted_copies(problem.core) > 0, owner, -1).astype(np.int32)
    holdings = Holdings(problem.agents, problem.items, owner)
    utilities = problem.utilities(holdings)
    alpha = worst_ratio(utilities, known.most, problem.has_chores())
    stats: dict[str, Any] = {"optimal": is_best and known.are_exact}
    stats |= {"alpha": float(alpha)} if known.most.any() else {}
    guarantees = method.if_checked if (utilities >= known.most).all() else frozenset()
    return method.result(problem, holdings, stats, guarantees=guarantees)
