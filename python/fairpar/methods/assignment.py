"""Methods that match agents with items for welfare."""

import itertools
from functools import partial
from typing import Any, Literal

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, InputError, SearchFailed, require_choice
from fairpar.messages.message import say
from fairpar.methods.ef1_search import ef1_witness, is_ef1
from fairpar.methods.order import Order, turn_order
from fairpar.methods.piecewise import by_pieces, piece_by_piece
from fairpar.methods.priority import Priority, by_priority, to_tiers
from fairpar.methods.table import METHOD_TABLE, Method
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Copies, Units
from fairpar.model.oracle import refuse_oracle
from fairpar.model.problem import Problem
from fairpar.model.scale import show_bound
from fairpar.model.witness import Witness
from fairpar.optimum.budget import Deadline
from fairpar.optimum.by_network import ShareDone
from fairpar.optimum.class_rules import with_rules_settled
from fairpar.optimum.objective import ALL_COPIES, Objective
from fairpar.optimum.solution import Solution, Status
from fairpar.optimum.solve import solve
from fairpar.progress import Progress, reports_progress

PREFERENCES = ("fill", "ef1")
# Up to so many pairs of an agent and a piece, it takes milliseconds to go piece by piece, which
# also evens out the loads among tied optima.
_MOST_EVENED = 10_000


class _Stages:
    """Turns the share done of each stage into a count of steps, and a share of the whole."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._steps, self._done = progress, itertools.count(1), 0.0

    def between(self, start: float, end: float) -> ShareDone:
        if (progress := self._progress) is None:
            return None

        def tell(share: float) -> None:
            self._done = max(self._done, start + share * (end - start))
            progress(next(self._steps), self._done)

        return tell


def _without_unwanted(
    problem: Problem, progress: ShareDone, deadline: Deadline
) -> tuple[Problem, Solution]:
    """With no more copies of the items that nobody values than the lower limits call for."""
    copies = _core.wanted_copies(problem.core)
    try:
        fewer = problem.with_limit(Copies(problem.agents, problem.items, copies))
        return fewer, solve(fewer, deadline=deadline, progress=progress)
    except (Infeasible, SearchFailed):
        needed = solve(problem, Objective(wanted=0), deadline).holdings.copies_placed()
    fewer = problem.with_limit(Copies(problem.agents, problem.items, np.maximum(copies, needed)))
    return fewer, solve(fewer, deadline=deadline, progress=progress)


def _flow_of(problem: Problem, best: Solution) -> _core.BestAssignment:
    holders, starts = best.holdings.holders, best.holdings.starts
    return best.flow or _core.as_found(_core.Division(problem.core, holders, starts))


def _note_on_envy(witness: Witness | None, prefer: str, is_cut_short: bool = False) -> str:
    if is_cut_short:
        return f"the time limit came before EF1 was reached: {witness}"
    if prefer == "ef1":
        return f"no EF1 allocation was found that meets the lower limits: {witness}"
    return say("filling-broke-ef1", witness=witness)


def _doubt(problem: Problem, best: Solution) -> str:
    """What a search that ended without a proof has left open."""
    if best.value >= best.bound:
        return say("more-might-be-placed")
    return f"the total can be {show_bound(problem.values.scale.number(int(best.bound)))} at most"


@reports_progress
def max_welfare(
    instance: InstanceLike,
    *,
    complete: bool = True,
    progress: Progress | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    priority: Priority = None,
) -> Allocation:
    """The greatest total under every limit, however unfair.

    With no limits but conflicts, each item goes to the first agent that values it most, which is
    fPO and envy-freeable. Under others, it takes the optimum with the most even loads and numbers
    of holders, and then the fewest items with no holder that values them. Under units with
    thousands of pieces it goes by kind, and then takes any optimum.

    Clashes and overlapping groups call for an integer program, and ``stats["optimal"]`` says
    whether it proved the result. If not, as on a large instance, ``stats["bound"]`` is a bound.

    Args:
        complete: Whether to place as many copies as can be placed, even at a cost to the total.
        progress: As for `market`.
        time_limit: In seconds, for the whole call. It binds once there is a feasible result. If it
            is reached, ``stats["optimal"]`` is False, and ``stats["bound"]`` is a bound.
        seed: Breaks ties by lot, as for `assign`.
        priority: Tiers, as lists of agents, or as a number for each agent, the lowest first. Those
            who are left out come last. It places as many copies as can be placed, and then takes
            the best total for the first tier, then for the second, and so on.

    Raises:
        Infeasible: If no allocation meets the limits.
        SearchFailed: If clashes or groups make that too hard to tell.

    >>> fp.max_welfare([[5, 3, 1], [4, 1, 2]]).bundles
    {0: [0, 1], 1: [2]}
    >>> fp.max_welfare(fp.Instance([[5, 3, 1], [4, 1, 2]], min_load=[0, 2])).bundles
    {0: [1], 1: [0, 2]}
    """
    refuse_oracle(instance, "max_welfare")
    deadline = Deadline.after(time_limit)
    if priority is not None:
        if not complete:
            raise InputError(say("priority-needs-complete"))
        instance = as_instance(instance)
        tiers = to_tiers(priority, problem_of(instance).agents)
        return by_lot(instance, seed, lambda inst: _by_priority(inst, tiers, deadline))
    return by_lot(instance, seed, lambda inst: _max_welfare(inst, complete, progress, deadline))


def _under_quotas(
    method: Method, inst: Instance, complete: bool, deadline: Deadline, prefer: str | None = None
) -> Allocation:
    from fairpar.methods.with_quotas import allocate_under_quotas  # it is slow to import

    return allocate_under_quotas(method, inst, complete, deadline, prefer)


_by_priority = piece_by_piece(by_priority)


def _max_welfare_by_kind(problem: Problem, complete: bool) -> Allocation:
    method = METHOD_TABLE["max_welfare"]
    if not problem.limits_loads():
        portions = _core.max_welfare_by_kind(problem.core, complete)
        return method.result(problem, problem.holdings_from_portions(portions))
    portions = _core.best_transportation(problem.core, problem.n_pieces if complete else 0)
    guarantees = method.guarantees_for(problem) | method.if_checked
    return method.result(problem, problem.holdings_from_portions(portions), guarantees=guarantees)


def _max_welfare(
    inst: Instance, complete: bool, progress: Progress | None, deadline: Deadline
) -> Allocation:
    method = METHOD_TABLE["max_welfare"]
    problem = method.accept(inst)
    if Units in problem.limits:
        is_evened = (
            problem.limits_loads() and problem.agents.count * problem.n_pieces <= _MOST_EVENED
        )
        if problem.can_go_by_kind() and not is_evened:
            return _max_welfare_by_kind(problem, complete)
        plain = partial(_max_welfare, complete=complete, progress=progress, deadline=deadline)
        return by_pieces(problem, plain, "max_welfare under these limits")
    if problem.has_only_conflicts():
        return method.result(problem, _core.max_welfare(problem.core, complete))
    if problem.has_quotas():
        return _under_quotas(method, inst, complete, deadline)
    wanted = ALL_COPIES if complete else 0
    best = solve(problem, Objective(wanted=wanted), deadline, _Stages(progress).between(0, 1))
    guarantees = method.guarantees_for(problem)
    is_a_flow = _core.route_for(problem.core) is not _core.OptimumRoute.search
    is_always_proved = is_a_flow and not (deadline.is_set or problem.has_class_rules())
    stats: dict[str, Any] = {} if is_always_proved else {"optimal": best.is_optimal}
    if best.value >= best.bound:
        guarantees |= method.if_checked
    if not best.is_optimal:
        stats["bound"] = problem.values.scale.number(int(best.bound))
        within = " within the time limit" if best.status is Status.OUT_OF_TIME else ""
        stats["note"] = f"this is the best that was found{within}; {_doubt(problem, best)}"
    return method.result(problem, best.holdings, stats, guarantees=guarantees)


@reports_progress
@piece_by_piece
def assign(
    instance: InstanceLike,
    *,
    prefer: Literal["fill", "ef1"] = "fill",
    complete: bool = True,
    progress: Progress | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
) -> Allocation:
    """EF1 under every limit, with as much welfare as it can find.

    It starts from `max_welfare`, and returns that if it is EF1. It is never worse than `picking`,
    except that with over a million values it stops once it is within 0.01% of the optimum.
    ``stats["stage"]`` names the strategy that found the result.

    ``"ef1"`` is among the guarantees only if it was checked to hold; if not, ``stats["note"]`` says
    so. ``stats["best_welfare"]`` is the most that can be had without EF1, with all copies placed
    that can be. Where clashes or groups leave that unproved, ``stats["bound"]`` takes its place.

    Args:
        prefer, complete: As for `picking`.
        progress: As for `market`.
        time_limit: In seconds, for the whole call, of which `max_welfare` may take half. It binds
            once there is a feasible result, and ``stats["note"]`` says if it was reached.
        seed: Breaks ties by lot. The lots go by name, so the order of the rows and the columns then
            changes nothing. Without it, that order decides.

    Raises:
        Infeasible: If no allocation meets the limits.
        SearchFailed: If clashes or groups make that too hard to tell.

    >>> alloc = fp.assign(fp.Instance([[5, 4, 4, 1], [1, 2, 1, 1]], capacity=3))
    >>> alloc.bundles, alloc.stats
    ({0: [0, 2], 1: [1, 3]}, {'best_welfare': 14, 'stage': 'cycles'})
    """
    require_choice("prefer", prefer, PREFERENCES)
    deadline = Deadline.after(time_limit)

    def run(inst: Instance) -> Allocation:
        if problem_of(inst).has_quotas():
            return _under_quotas(METHOD_TABLE["assign"], inst, complete, deadline, prefer)
        return run_assign(inst, prefer, complete, progress, deadline)[0]

    return by_lot(instance, seed, run)


def run_assign(
    inst: Instance, prefer: str, complete: bool, progress: Progress | None, deadline: Deadline
) -> tuple[Allocation, Solution]:
    """With the optimum that it started from."""
    method, stages = METHOD_TABLE["assign"], _Stages(progress)
    problem = offered = method.accept(inst)
    if complete:
        best = solve(problem, deadline=deadline.halfway(), progress=stages.between(0, 0.5))
    else:
        offered, best = _without_unwanted(problem, stages.between(0, 0.5), deadline.halfway())
    if problem.has_class_rules():  # the strategies then change neither what runs nor the teams
        offered = with_rules_settled(offered, best.holdings)
    found = _core.assign(
        offered.core,
        _flow_of(offered, best),
        prefer == "ef1",
        stages.between(0.5, 1),
        deadline.seconds_left,
    )
    holdings, guarantees = problem.holdings_from(found.assignment), method.guarantees
    has_ef1 = is_ef1(inst, holdings) if problem.has_class_rules() else found.is_ef1
    most = problem.values.scale.number(int(best.bound))
    stats: dict[str, Any] = {"best_welfare" if best.is_optimal else "bound": most}
    stats["stage"] = found.strategy.name
    if not has_ef1 and problem.has_class_rules():
        stats["note"] = (
            f"no EF1 allocation was found within the rules: {ef1_witness(inst, holdings)}"
        )
    elif not has_ef1:
        stats["note"] = _note_on_envy(ef1_witness(inst, holdings), prefer, found.is_cut_short)
    else:
        guarantees |= {"ef1"}
        if best.status is Status.OUT_OF_TIME or found.is_cut_short:
            stats["note"] = "this is the best that was found within the time limit"
        elif problem.has_class_rules() and not best.is_optimal:
            stats["note"] = f"this is the best that was found; {_doubt(problem, best)}"
    is_full = complete and len(found.assignment.holders) >= best.placed
    if is_full and found.total >= best.bound:
        guarantees |= {"max_welfare"}
    return method.result(problem, holdings, stats, guarantees=guarantees), best


@reports_progress
@piece_by_piece
def iterated_matching(
    instance: InstanceLike, *, complete: bool = True, progress: Progress | None = None
) -> Allocation:
    """Match agents to the remaining items for the most welfare, round after round.

    EF1, and envy-free with a payment to each agent of at most the largest value.

    >>> fp.iterated_matching([[5, 4, 1], [5, 1, 2]]).bundles
    {0: [1], 1: [0, 2]}
    """
    method = METHOD_TABLE["iterated_matching"]
    problem = method.accept(instance)
    owner = _core.iterated_matching(problem.core, complete)
    return method.result(problem, owner)


@reports_progress
@piece_by_piece
def picking(
    instance: InstanceLike,
    *,
    order: Order = None,
    seed: int | None = None,
    prefer: Literal["fill", "ef1"] = "fill",
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """Pick in turn while keeping EF1, fill up by augmenting paths, then exchange for welfare.

    The picks are only a start: an agent may lose what it picked, and an early turn promises
    nothing. For picks that stand, use `round_robin`. The result is feasible, and ``"ef1"`` is among
    its guarantees only if it was checked to hold. If not, ``stats["note"]`` says so.

    Args:
        order, seed: As for `round_robin`.
        prefer: What wins if the two conflict: ``"fill"`` places as many copies as the constraints
            allow, and ``"ef1"`` leaves some unplaced.
        complete: Whether to place the items that nobody values.

    >>> inst = fp.Instance([[5, 4, 1], [5, 2, 3], [1, 2, 3]], copies=2, capacity=2)
    >>> fp.picking(inst).bundles
    {0: [0, 1], 1: [0, 2], 2: [1, 2]}
    """
    require_choice("prefer", prefer, PREFERENCES)
    method, inst = METHOD_TABLE["picking"], as_instance(instance)
    problem = method.accept(inst)
    turns = turn_order(problem.agents, order, seed)
    found = _core.picking(problem.core, turns.indices, prefer == "ef1", complete)
    lists = found.assignment
    if problem.limits_item_sets():  # a group may have a minimum
        met = _core.meet_lower_limits(problem.core, lists)
        lists = (_flow_of(problem, solve(problem)) if met.is_short else met).assignment
    holdings = problem.holdings_from(lists)
    stats = turns.stats | {
        "picked": found.picked,
        "filled": found.filled,
        "exchanges": found.exchanges,
    }
    if witness := ef1_witness(inst, holdings):
        stats["note"] = _note_on_envy(witness, prefer)
        return method.result(problem, holdings, stats)
    return method.result(problem, holdings, stats, guarantees=method.guarantees | method.if_checked)
