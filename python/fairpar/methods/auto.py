"""`allocate`, and how it chooses a method."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

from typing_extensions import Unpack

from fairpar import _core
from fairpar.errors import SearchFailed, require_choice
from fairpar.methods.assignment import PREFERENCES, assign, iterated_matching, max_welfare, picking
from fairpar.methods.few_agents import adjusted_winner, cut_and_choose, three_agents
from fairpar.methods.market import market, run_market
from fairpar.methods.maximin import max_mms
from fairpar.methods.options import MethodOptions
from fairpar.methods.piecewise import by_pieces
from fairpar.methods.restricted import by_inherent_values, restricted, restricted_matching
from fairpar.methods.search import fairest, find_fairest, leximin, max_nash
from fairpar.methods.stable import stable
from fairpar.methods.table import METHOD_TABLE, MethodName
from fairpar.methods.ties import by_lot
from fairpar.methods.turns import envy_cycles, identical, round_robin, round_robin_in_blocks
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Conflicts, Shares, Units
from fairpar.model.oracle import Oracle, refuse_oracle
from fairpar.model.problem import Problem
from fairpar.optimum.budget import UNLIMITED, Budget
from fairpar.progress import Progress, reports_progress

_FUNCTIONS: tuple[Callable[..., Allocation], ...] = (
    round_robin,
    cut_and_choose,
    adjusted_winner,
    three_agents,
    identical,
    restricted,
    restricted_matching,
    max_welfare,
    iterated_matching,
    market,
    picking,
    assign,
    fairest,
    max_nash,
    leximin,
    round_robin_in_blocks,
    envy_cycles,
    max_mms,
    stable,
)
METHODS: Mapping[str, Callable[..., Allocation]] = MappingProxyType(
    {function.__name__: function for function in _FUNCTIONS}
)

# What `auto` lets the market take on: stored values, and then entries visited in its search.
# Each is a few seconds of work. They are counts, so the choice never depends on a clock.
MARKET_ENTRIES = 25_000_000
MARKET_WORK = 300_000_000
# Likewise for `fairest`: the pairs of a small instance, and a fraction of a second's work.
SMALL_PAIRS = 150
SMALL_WORK = 100_000_000
# With fewer blocks than this, plain round robin is about as quick, and has a little more welfare.
FEW_BLOCKS = 16
# With chores, the most pairs for `fairest`, and then for `assign`.
SEARCHED_CHORE_PAIRS = 2_000
ASSIGNED_CHORE_PAIRS = 50_000
# With units, the most pairs of an agent and a piece that it writes out, for a second or so of work.
AUTO_PIECE_PAIRS = 1_000_000


def _fits(name: str, problem: Problem) -> bool:
    return METHOD_TABLE[name].misfit(problem) is None


def auto_options(problem: Problem) -> tuple[str, ...]:
    """The options that `auto` takes for this problem."""
    options = ("complete", "prefer", "progress", "seed", "priority")
    return (*options, "order") if problem.limits_beyond((Conflicts, Shares, Units)) else options


def _if_restricted(problem: Problem, complete: bool) -> Allocation | None:
    if not _fits("restricted", problem):
        return None
    inherent = _core.inherent_values(problem.core)
    if inherent.offender is not None:
        return None
    return by_inherent_values(problem, inherent.of_item, complete, serve_most=True)


def _with_chores(inst: Instance, complete: bool, progress: Progress | None) -> Allocation:
    """No quick method is known to be both EF1 and efficient here, so it takes what size allows."""
    pairs = problem_of(inst).n_pairs
    if pairs <= SEARCHED_CHORE_PAIRS:
        best = find_fairest(inst, False, Budget(work=SMALL_WORK), complete)
        if best.guarantees >= {"ef1", "po"}:
            return best
    if pairs <= ASSIGNED_CHORE_PAIRS:
        return assign(inst, complete=complete, progress=progress)
    return round_robin(inst, complete=complete)


def _with_units(
    inst: Instance, complete: bool, progress: Progress | None, **options: Any
) -> Allocation:
    problem = problem_of(inst)
    if problem.agents.count * problem.n_pieces <= AUTO_PIECE_PAIRS or not problem.can_go_by_kind():
        return by_pieces(problem, lambda x: _automatic(x, complete, progress, **options), "auto")
    order, seed = options.get("order"), options.get("seed")
    order = "random" if order is None and seed is not None else order
    found = round_robin(inst, order=order, seed=seed, complete=complete)
    found.stats.setdefault("note", "auto fell back to round_robin, as the pieces are so many")
    return found


def _automatic(
    inst: Instance, complete: bool = True, progress: Progress | None = None, **options: Any
) -> Allocation:
    problem = problem_of(inst)
    if unknown := sorted(options.keys() - auto_options(problem)):
        raise TypeError(f"the option {unknown[0]!r} needs a method: auto does not take it")
    if Units in problem.limits and options.get("priority") is None:
        return _with_units(inst, complete, progress, **options)
    if options.get("priority") is not None:
        if others := sorted(options.keys() - {"priority", "seed"}):
            raise TypeError(f"the option {others[0]!r} cannot go with a priority")
        return max_welfare(inst, complete=complete, progress=progress, **options)
    options.pop("priority", None)
    order, seed = options.pop("order", None), options.pop("seed", None)
    if order is not None:
        return picking(inst, order=order, seed=seed, complete=complete, **options)
    if seed is not None:
        return by_lot(inst, seed, lambda drawn: _automatic(drawn, complete, progress, **options))
    if not problem.has_only_conflicts():
        return assign(inst, complete=complete, progress=progress, **options)
    if "prefer" in options:  # from here on, every result is both full and EF1
        require_choice("prefer", options["prefer"], PREFERENCES)
    if problem.has_chores():
        return _with_chores(inst, complete, progress)
    by_price = _if_restricted(problem, complete)
    if problem.n_pairs <= SMALL_PAIRS:
        start = by_price.owner if by_price else None
        best = find_fairest(inst, True, Budget(work=SMALL_WORK), complete, start)
        promised = METHOD_TABLE["restricted" if by_price else "market"].guarantees
        if best.guarantees >= promised:
            return METHOD_TABLE["fairest"].result(
                problem, best.owner, best.stats, guarantees=promised, prices=best.prices
            )
    if by_price:
        return by_price
    if _fits("adjusted_winner", problem):
        return adjusted_winner(inst, split="balanced", complete=complete)
    reason = f"there are over {MARKET_ENTRIES:,} values"
    if problem.values.storage.data.size <= MARKET_ENTRIES:
        try:
            return run_market(problem, UNLIMITED, MARKET_WORK, progress, complete, improve=True)
        except SearchFailed:
            reason = "a short run of market gave no checked result"
    in_blocks = (
        _fits("round_robin_in_blocks", problem) and _core.count_blocks(problem.core) >= FEW_BLOCKS
    )
    found = (round_robin_in_blocks if in_blocks else round_robin)(inst, complete=complete)
    found.stats["note"] = (
        f"auto fell back to {found.method}, as {reason}; for fPO too, ask for market"
    )
    return found


@reports_progress
def allocate(
    instance: InstanceLike, method: MethodName = "auto", **options: Unpack[MethodOptions]
) -> Allocation:
    """Divide the items by one of `METHODS`, which takes the ``options``.

    ``"auto"`` takes the strongest guarantee that it can deliver quickly, judging by the instance
    alone. The result's ``method`` and ``guarantees`` say what it did. With ``seed=``, it breaks
    ties by lot, as do `market`, `restricted` and `adjusted_winner` when they are named here.

    >>> alloc = fp.allocate({"Ann": {"car": 9, "boat": 6}, "Bo": {"car": 5, "boat": 5}})
    >>> alloc.bundles, alloc.method
    ({'Ann': ['car'], 'Bo': ['boat']}, 'fairest')
    """
    return allocate_by(instance, method, dict(options))


def allocate_by(instance: InstanceLike, method: str, options: dict[str, Any]) -> Allocation:
    """For a method and options that are not known until the program runs."""
    if isinstance(instance, Oracle) and method == "auto":
        method = "cut_and_choose" if instance.n_agents == 2 else "envy_cycles"
    if method in METHODS and METHOD_TABLE[method].breaks_ties_by_lot:
        refuse_oracle(instance, method)
        options = dict(options)
        seed = options.pop("seed", None)
        return by_lot(instance, seed, lambda inst: METHODS[method](inst, **options))
    if method in METHODS:
        return METHODS[method](instance, **options)
    require_choice("method", method, ["auto", *METHODS])
    return _automatic(as_instance(instance), **options)
