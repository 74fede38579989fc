"""The methods that search for an exact optimum: `max_nash`, `leximin` and `fairest`."""

import operator
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from fairpar import _core
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import verify
from fairpar.errors import InputError, require_choice
from fairpar.messages.message import say
from fairpar.methods.assignment import run_assign
from fairpar.methods.piecewise import piece_by_piece
from fairpar.methods.table import METHOD_TABLE, Method
from fairpar.methods.ties import by_lot
from fairpar.methods.under_limits import solve_under_limits, suits_native_search
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Conflicts, Forced, Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, show_bound
from fairpar.optimum.budget import UNLIMITED, Budget
from fairpar.optimum.shortage import contradiction
from fairpar.optimum.solution import Status
from fairpar.progress import Progress, reports_progress

MOST_SEARCHED = 25_000_000  # pairs, since the search keeps a few dense tables

_NASH, _WORST = "the Nash welfare", "the least utility"


def _needs_no_start(problem: Problem) -> bool:
    return not problem.limits_beyond((Conflicts, Forced, Shares))


def require_searchable(method: Method, problem: Problem) -> None:
    if error := contradiction(problem):
        raise error
    if problem.agents.count * max(problem.agents.count, problem.items.count) > MOST_SEARCHED:
        raise InputError(say("too-large-to-search", method=method.name, limit=MOST_SEARCHED))


def _why_no_proof(status: Status, budget: Budget, bounded: str) -> str:
    if status is Status.TOO_LARGE:
        found = "assign's result" if bounded == _NASH else "the best that was found quickly"
        return f"there are too many pairs to search, so this is {found}"
    if status is Status.TOO_CLOSE:
        return "the search ended with allocations too close for its solver to tell apart"
    more = "a time limit" if budget.is_usual else "a higher limit"
    flag = "" if budget.max_steps is not None else say("as-time-limit-sets")
    return f"the search stopped short of a proof, and {more} would let it go on{flag}"


def _without_proof(
    problem: Problem,
    status: Status,
    budget: Budget,
    bounded: str,
    units: float | Fraction,
    levels_proved: int = 0,
) -> dict[str, Any]:
    if status is Status.OPTIMAL:
        return {}
    bound = float(Fraction(units) * problem.values.scale.unit)
    why = _why_no_proof(status, budget, bounded)
    if levels_proved:
        more = "" if levels_proved == 1 else f", and so are the next {levels_proved - 1:,}"
        more = ", and so is the next" if levels_proved == 2 else more
        return {
            "bound": bound,
            "note": f"{bounded} is the highest that can be had{more}; for the rest, {why}",
        }
    if bounded == _WORST and Shares in problem.limits:
        bounded += ", scaled to an average share,"
    return {"bound": bound, "note": f"{why}; {bounded} can be {show_bound(bound)} at most"}


def _native_stats(
    problem: Problem, found: _core.SearchResult, budget: Budget, steps: int, bounded: str
) -> dict[str, Any]:
    bound = found.bound * (problem.mean_share() if bounded == _WORST else 1)
    status = Status.OPTIMAL if found.is_optimal else Status.OUT_OF_WORK
    stats = {"optimal": found.is_optimal, "steps": steps}
    return stats | _without_proof(problem, status, budget, bounded, bound, found.levels_proved)


def _optimum(
    method: Method, levels: int | None, budget: Budget, complete: bool, inst: Instance
) -> Allocation:
    """Leximin for so many levels, or with None, Nash welfare."""
    problem, bounded = method.accept(inst), _NASH if levels is None else _WORST
    guarantees = method.guarantees_for(problem)
    if _needs_no_start(problem):
        require_searchable(method, problem)
        spent = budget.for_kernels()
        if levels is None:
            found = _core.max_nash(problem.core, spent, complete)
        else:
            found = _core.leximin(problem.core, levels, spent, complete)
        held: Any = found.owner
        stats = _native_stats(problem, found, budget, spent.steps, bounded)
        if found.is_po:
            guarantees |= {"po"}
        is_ef1, levels_proved = verify(inst, held).ef1, found.levels_proved
    else:
        solved = solve_under_limits(inst, levels, budget, complete)
        held = solved.holdings
        stats = {"optimal": solved.status is Status.OPTIMAL, "steps": solved.steps}
        stats |= _without_proof(
            problem, solved.status, budget, bounded, solved.bound, solved.proved
        )
        if stats["optimal"] and suits_native_search(problem):
            guarantees |= {"po"}
        is_ef1, levels_proved = verify(inst, make_allocation(held)).ef1, solved.proved
    if levels is not None:
        asked_for = min(levels, problem.agents.count)
        stats["levels_proved"] = asked_for if stats["optimal"] else levels_proved
    if is_ef1:
        guarantees |= {"ef1"}
    return method.result(problem, held, stats, guarantees=guarantees)


@reports_progress
@piece_by_piece
def max_nash(
    instance: InstanceLike,
    *,
    time_limit: float | None = None,
    max_steps: int | None = None,
    progress: Progress | None = None,
    complete: bool = True,
    seed: int | None = None,
) -> Allocation:
    """The greatest product of the utilities. With no limits but conflicts, that is EF1 and PO.

    Under shares, each utility is raised to its agent's share, and EF1 may fail. If not all can have
    something, it serves as many as it can, and takes the product over those.
    ``stats["optimal"]`` says whether the search ended in a proof. If not, the result is the best
    that was found, and ``stats["bound"]`` is a bound on the geometric mean.

    Args:
        time_limit: In seconds, for the whole call. It binds once there is a feasible result. A
            result that it cuts short may differ from run to run.
        max_steps: The most nodes to visit. With neither, the budget is a fixed amount of work that
            takes some ten seconds.
        progress: Called now and then with the steps so far, and the share of the budget spent.
        seed: Breaks ties by lot, as for `assign`.

    >>> alloc = fp.max_nash([[10, 0, 3], [1, 9, 3]])
    >>> alloc.bundles, alloc.stats["optimal"]
    ({0: [0], 1: [1, 2]}, True)
    """
    budget = Budget(time_limit, max_steps, progress)
    return by_lot(
        instance, seed, partial(_optimum, METHOD_TABLE["max_nash"], None, budget, complete)
    )


@reports_progress
@piece_by_piece
def leximin(
    instance: InstanceLike,
    *,
    levels: int | None = None,
    time_limit: float | None = None,
    max_steps: int | None = None,
    progress: Progress | None = None,
    complete: bool = True,
    seed: int | None = None,
) -> Allocation:
    """The best for the worst off, then for the next, and so on.

    It compares one agent's values with another's, so they should be on one scale. Under shares,
    each utility is first scaled to an average share. Chores are all given out.
    ``stats["levels_proved"]`` says how many of the lowest utilities are proved to be the best. If
    the search stops short, ``stats["bound"]`` is a bound on the least.

    Args:
        levels: For how many of the worst off to do so, before taking the greatest total.
        time_limit, max_steps, progress, seed: As for `max_nash`.

    >>> fp.leximin([[6, 3, 1], [9, 1, 1]]).bundles
    {0: [1, 2], 1: [0]}
    """
    if levels is not None and operator.index(levels) < 1:
        raise InputError(say("levels-range", levels=levels))
    budget = Budget(time_limit, max_steps, progress)
    levels = UNLIMITED if levels is None else min(levels, UNLIMITED)
    return by_lot(
        instance, seed, partial(_optimum, METHOD_TABLE["leximin"], levels, budget, complete)
    )


def find_fairest(
    inst: Instance, fractional: bool, budget: Budget, complete: bool, efx_start: Array | None = None
) -> Allocation:
    """Given an allocation that is EFX over valued goods and fPO, the result is so too."""
    method, problem, start = METHOD_TABLE["fairest"], problem_of(inst), efx_start
    if problem.limits_loads():
        start = run_assign(inst, "fill", False, None, budget.deadline.halfway())[0].owner
    spent = budget.for_kernels()
    found = _core.fairest(problem.core, fractional, start, spent, complete)
    report = verify(inst, found.owner)
    claims = {name for name in ("ef", "ef1", "efx_positive", "fpo") if getattr(report, name)}
    if found.is_po or "fpo" in claims:
        claims.add("po")
    if found.has_maximin_shares:
        claims.add("mms")
    bounded = _WORST if problem.has_chores() else _NASH
    stats = _native_stats(problem, found, budget, spent.steps, bounded)
    prices = None
    if "fpo" in claims and Forced not in problem.limits and not problem.has_chores():
        prices = _core.supporting_prices(_core.Division(problem.core, found.owner, None))
    guarantees = method.guarantees_for(problem) | claims
    return method.result(problem, found.owner, stats, guarantees=guarantees, prices=prices)


@reports_progress
@piece_by_piece
def fairest(
    instance: InstanceLike,
    *,
    efficiency: Literal["po", "fpo"] = "po",
    time_limit: float | None = None,
    max_steps: int | None = None,
    progress: Progress | None = None,
    complete: bool = True,
    seed: int | None = None,
) -> Allocation:
    """The fairest of the allocations that are EF1 and efficient.

    It takes an envy-free one if it can; then one that gives all their maximin shares; then one that
    is EFX over valued goods; and then the greatest Nash welfare. Its guarantees say which held.
    It passes over what is not defined, and with chores it ends with `leximin`'s order.

    Args:
        efficiency: ``"po"``, or the stricter ``"fpo"``, which leaves fewer to choose from.
        time_limit, max_steps, progress, seed: As for `max_nash`.

    >>> estate = fp.read("examples/estate.csv")
    >>> fp.verify(estate, fp.fairest(estate)).utilities.tolist()
    [5400, 6100, 5650, 6500]
    """
    require_choice("efficiency", efficiency, ("po", "fpo"))
    budget = Budget(time_limit, max_steps, progress)
    method, inst = METHOD_TABLE["fairest"], as_instance(instance)
    problem = method.accept(inst)
    require_searchable(method, problem)
    if efficiency == "fpo" and (reason := PROPERTY_TABLE["fpo"].why_undefined(problem)):
        raise InputError(say("fpo-undefined", reason=reason))
    return by_lot(
        inst, seed, lambda drawn: find_fairest(drawn, efficiency == "fpo", budget, complete)
    )
