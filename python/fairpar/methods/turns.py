"""Methods in which the agents take turns."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from fairpar import _core
from fairpar.errors import SearchFailed, require_choice
from fairpar.messages.message import say
from fairpar.methods import by_queries
from fairpar.methods.ef1_search import ef1_witness, is_ef1
from fairpar.methods.order import Order, listed_turns, turn_order
from fairpar.methods.piecewise import by_pieces, piece_by_piece
from fairpar.methods.table import METHOD_TABLE, Method
from fairpar.model.allocation import Allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import InstanceLike, as_instance
from fairpar.model.limits import Conflicts, Copies, Groups, Shares, Units
from fairpar.model.names import Name
from fairpar.model.oracle import Oracle, refuse_oracle
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.optimum.budget import UNLIMITED
from fairpar.optimum.objective import FEASIBLE
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.solve import solve
from fairpar.progress import Progress, reports_progress


def _picks_under_limits(problem: Problem, order: Array | None, complete: bool) -> Holdings:
    offered = problem
    if not complete:
        copies = _core.wanted_copies(problem.core)
        if groups := problem.limit(Groups):  # a minimum may call for items that nobody values
            needed = [
                problem.items.index(j) for x in groups.by_name() if x.at_least for j in x.items
            ]
            copies[needed] = problem.copies()[needed]
        offered = problem.with_limit(Copies(problem.agents, problem.items, copies))
    holdings = problem.holdings_from(_core.pure_picks(offered.core, order))
    if breach := first_breach(problem, holdings):
        solve(problem, FEASIBLE)  # which raises Infeasible, if no order could have done it
        raise SearchFailed(say("picks-infeasible", breach=breach))
    return holdings


@reports_progress
def round_robin(
    instance: InstanceLike,
    *,
    order: Order = None,
    seed: int | None = None,
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """Agents take turns to pick their best remaining item. EF1.

    An agent passes once nothing left is worth anything to it. Under shares, the next turn goes to
    the agent with the fewest picks for its share. With negative values, this is double round
    robin: chores are picked in order, and goods in the reverse order. Beside conflicts or shares,
    chores may break EF1, which is then claimed only if it was checked to hold.

    Under copies, capacities, clashes or groups, an agent picks its best item that still fits, and
    every pick stands. A pick must leave room for the groups' minimums. Items that an agent does not
    value, chores too, come after all the others. EF1 is then claimed only if it was checked to
    hold, and copies may be left that exchanges could have placed.

    Under units, a pick is one piece. The time depends on the items, and hardly on their pieces.

    Args:
        order: The agents in picking order; by default, the order of the rows. ``"random"`` draws
            one, and records it in ``stats["order"]``.
        seed: For that draw. Without one, a new seed is drawn, and recorded in ``stats["seed"]``.
        complete: Whether to deal out the items that nobody values.

    Raises:
        Infeasible: If no allocation meets the groups' minimums.
        SearchFailed: If these picks do not.

    >>> fp.round_robin([[5, 3, 1], [4, 1, 2]], order=[1, 0]).bundles
    {0: [1], 1: [0, 2]}
    >>> fp.round_robin(fp.Instance([[5, 3, 1], [4, 1, 2]], capacity=1)).bundles
    {0: [0], 1: [2]}
    """
    method = METHOD_TABLE["round_robin"]
    refuse_oracle(instance, "round_robin")
    inst = as_instance(instance)
    problem = method.accept(inst)
    if Units in problem.limits and not problem.can_go_by_kind():
        plain = partial(round_robin, order=order, seed=seed, complete=complete)
        return by_pieces(problem, plain, "round_robin under these limits")
    turns = turn_order(problem.agents, order, seed)
    if Units in problem.limits:
        portions = _core.round_robin_by_kind(problem.core, turns.indices, complete)
        holdings = problem.holdings_from_portions(portions)
    elif problem.has_only_conflicts():
        owner = _core.round_robin(problem.core, turns.indices, UNLIMITED, complete)
        holdings = Holdings(problem.agents, problem.items, owner)
    else:
        holdings = _picks_under_limits(problem, turns.indices, complete)
    guarantees, stats = method.guarantees_for(problem), turns.stats
    if "ef1" not in guarantees and (envy := ef1_witness(inst, holdings)):
        others = "assign or fairest" if problem.has_only_conflicts() else "assign"
        stats = stats | {"note": f"this is not EF1: {envy}; {others} may do better"}
    else:
        guarantees |= {"ef1"}
    return method.result(problem, holdings, stats, guarantees=guarantees)


_PICKING_SEQUENCE = Method(
    "picking_sequence", "", frozenset(), honours=(Conflicts, Shares), takes_chores=True, instead=()
)


@reports_progress
@piece_by_piece
def picking_sequence(
    instance: InstanceLike,
    sequence: str | Sequence[Name],
    *,
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """Agents pick their best remaining item in any sequence of turns, which is repeated as needed.

    An agent passes once nothing left is worth anything to it. ``"ef1"`` is among the guarantees
    only if it was checked to hold.

    Args:
        sequence: The agents, or a letter for each turn. Unless those are the agents' names, A is
            the first agent, B the second, and so on.
        complete: Whether to give out the rest: as `round_robin` does; or, if there are chores or
            someone has no turn, by the same sequence from its start.

    >>> fp.picking_sequence([[4, 3, 2, 1], [4, 3, 2, 1]], "ABBA").bundles
    {0: [0, 3], 1: [1, 2]}
    """
    problem = _PICKING_SEQUENCE.accept(inst := as_instance(instance))
    turns = listed_turns(problem.agents, sequence)
    is_usual = len(set(turns.tolist())) == problem.agents.count and not problem.has_chores()
    owner = _core.pick_in_sequence(
        problem.core, turns, complete and not is_usual, complete and is_usual
    )
    holdings = Holdings(problem.agents, problem.items, owner)
    return _PICKING_SEQUENCE.result(
        problem, holdings, guarantees=frozenset({"ef1"} if is_ef1(inst, holdings) else ())
    )


@reports_progress
@piece_by_piece
def round_robin_in_blocks(
    instance: InstanceLike, *, complete: bool = True, progress: Progress | None = None
) -> Allocation:
    """Round robin in independent blocks of items, on all cores. EF1.

    It is for up to 200 agents with thousands of items each, and dense values. Any other instance
    is one block, and gets the result of `round_robin`. So does one on which the blocks fail the
    check of EF1; ``stats["fell_back"]`` says so.

    >>> fp.round_robin_in_blocks(fp.generate.uniform(2, 100_000)).stats
    {'blocks': 13, 'fell_back': False}
    """
    method = METHOD_TABLE["round_robin_in_blocks"]
    problem = method.accept(instance)
    found = _core.round_robin_in_blocks(problem.core, complete)
    return method.result(
        problem, found.owner, {"blocks": found.blocks, "fell_back": found.fell_back}
    )


@reports_progress
@piece_by_piece
def envy_cycles(
    instance: InstanceLike,
    *,
    pick: Literal["next", "best"] = "next",
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """Give each item to an agent that nobody envies; if all are envied, trade round a cycle. EF1.

    It takes an `Oracle` too, for which an item is worth what it adds to a bundle.

    Args:
        pick: With ``"next"``, the items come in their order, and each goes to the unenvied agent
            that values it most. With ``"best"``, the first unenvied agent picks its best item.

    >>> fp.envy_cycles([[1, 5, 3], [2, 4, 1]], pick="best").bundles
    {0: [1], 1: [0, 2]}
    """
    require_choice("pick", pick, ("next", "best"))
    if isinstance(instance, Oracle):
        return by_queries.envy_cycles(instance, pick == "best", complete)
    method = METHOD_TABLE["envy_cycles"]
    problem = method.accept(instance)
    return method.result(problem, _core.envy_cycles(problem.core, pick == "best", complete))


@reports_progress
@piece_by_piece
def identical(
    instance: InstanceLike,
    *,
    order: Order = None,
    seed: int | None = None,
    complete: bool = True,
    progress: Progress | None = None,
) -> Allocation:
    """The result of `round_robin` for agents with identical values, in one sort. EF1.

    >>> fp.identical([[1, 5, 3], [1, 5, 3]]).bundles
    {0: [0, 1], 1: [2]}
    """
    method = METHOD_TABLE["identical"]
    problem = method.accept(instance)
    if differing := _core.first_disagreement(problem.core):
        agents, item = problem.agents, problem.items.quoted(differing.item)
        raise method.refusal(
            problem,
            say(
                "not-identical",
                who=agents.quoted(0),
                other=agents.quoted(differing.agent),
                what=item,
            ),
        )
    turns = turn_order(problem.agents, order, seed)
    owner = _core.identical(problem.core, turns.indices, complete)
    return method.result(problem, owner, turns.stats)
