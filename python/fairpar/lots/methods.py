"""The two ways to set the chances: spread them evenly, or let the agents eat them."""

import math
from fractions import Fraction
from typing import Literal

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, InputError, require_choice
from fairpar.lots.caps import MaxChance, WholeCaps, to_caps, to_proportion
from fairpar.lots.lottery import Lottery
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import (
    Apart,
    Capacity,
    Conflicts,
    Copies,
    Forced,
    Groups,
    Limit,
    MinCopies,
    MinLoad,
    Rules,
)
from fairpar.model.limits.rules import in_nouns
from fairpar.model.limits.units import refuse_units
from fairpar.model.problem import Problem
from fairpar.model.scale import Amount, show
from fairpar.optimum.by_network import start_of_lottery
from fairpar.optimum.network_sets import network_sets
from fairpar.optimum.shortage import group_in_words
from fairpar.optimum.solution import NoSolution, Solution
from fairpar.optimum.solve import solve
from fairpar.progress import Progress, reports_progress

# About a billion, and a multiple of 1 to 10. A draw takes a pass for each prime factor, and longer
# for a large one.
DENOMINATOR = 2**22 * 3**2 * 5 * 7
_MOST_DENOMINATOR = 2**36  # which leaves room in 64 bits for the sum of all the chances
_MOST_ENVY_WORK = 2_000_000_000  # agents times pairs with a chance: a few seconds

HONOURED: dict[str, tuple[type[Limit], ...]] = {
    "spread": (Copies, Capacity, Conflicts, MinLoad, MinCopies, Forced, Groups, Rules, Apart),
    "eating": (Copies, Capacity, Conflicts),
}


def _first_misfit(problem: Problem) -> str | None:
    """The first rule that does not fit one network with those before it, if a rule is the cause."""
    rules = problem.limit(Rules)
    for count in range(len(rules.rules) + 1) if rules else ():
        assert rules
        if (
            network_sets(problem.with_limit(Rules.of(rules.rules[:count], rules.attributes)))
            is None
        ):
            return in_nouns(rules.rules[count - 1]) if count else None
    return None


def _misfit(method: str, problem: Problem) -> str | None:
    if others := problem.limits_beyond(HONOURED[method]):
        return f"cannot honour {listing(others, joint='or')}"
    if (groups := problem.limit(Groups)) and not groups.data["are_disjoint"]:
        return "cannot honour groups that overlap"
    if problem.has_quotas() and network_sets(problem) is None:
        return say("rules-fit-no-network", rule=_first_misfit(problem))
    return "cannot take negative values" if method == "eating" and problem.has_chores() else None


def _require_fit(method: str, problem: Problem) -> None:
    if reason := _misfit(method, problem):
        by_lot = "assign with a seed, which breaks ties by lot"
        instead = by_lot if _misfit("spread", problem) else "the method spread"
        raise InputError(say("lottery-misfit", method=method, reason=reason, instead=instead))


def _denominator(unit: int) -> int:
    common = math.lcm(unit, DENOMINATOR)
    return common if common <= _MOST_DENOMINATOR else unit << (DENOMINATOR // unit).bit_length()


def _short_of_caps(
    problem: Problem, shortage: _core.CapShortage, caps: WholeCaps, best: Solution
) -> Infeasible:
    """It names the side on which fewer are in question."""
    holdings = best.holdings
    agents = [i for i in shortage.agents if holdings.sizes[i]]
    items = np.intersect1d(shortage.items, np.flatnonzero(holdings.copies_placed())).tolist()
    # Where all are, it is the side that would otherwise be full.
    agents_part = (
        len(shortage.agents) / problem.agents.count,
        best.placed < problem.capacity().sum(),
    )
    items_part = len(shortage.items) / problem.items.count, best.placed < problem.copies().sum()
    if agents and (not items or agents_part < items_part):
        who, items = say("too-few-items", group=group_in_words(problem.agents, agents)), []
    else:
        who, agents = say("too-few-holders", group=group_in_words(problem.items, items)), []
    lacking = show(round(shortage.lacking / caps.unit, 6))
    error = Infeasible(
        say(
            "caps-unmet",
            who=who,
            lacking=lacking,
            count=best.placed,
            has_conflicts=Conflicts in problem.limits,
        )
    )
    error.agents, error.items = tuple(problem.agents.take(agents)), tuple(problem.items.take(items))
    return error


def _out_of_reach(problem: Problem, quality: Fraction, most: Fraction, best: int) -> Infeasible:
    scale = problem.values.scale
    reached = 1 - (best - most) / abs(best) if best else 0
    advice = f"ask for {math.floor(reached * 10_000) / 10_000:g} at most" if reached > 0 else ""
    return Infeasible(
        say(
            "quality-unmet",
            quality=f"{float(quality):g}",
            most=scale.show(most),
            best=scale.show(best),
            advice=advice or "leave the quality out",
        )
    )


def _spread(inst: Instance, max_chance: MaxChance, quality: Fraction | None) -> Lottery:
    problem = problem_of(inst)
    given = to_caps(max_chance, problem)
    sets = network_sets(problem) if problem.has_quotas() else None
    try:
        best = start_of_lottery(problem, sets)
    except NoSolution:
        best = solve(problem)  # which says why
    assert best.flow is not None
    caps = given.in_units(problem.agents.count, best.placed)
    denominator, least = _denominator(caps.unit), None
    if quality is not None:  # a negative total may likewise be worse by a part of its size
        least = math.ceil((best.value - (1 - quality) * abs(best.value)) * denominator)
    found = _core.spread(
        problem.core,
        sets,
        best.flow,
        caps.unit,
        caps.usual,
        *caps.exceptions,
        caps.of_exception,
        denominator,
        least,
    )
    if found.shortage:
        raise _short_of_caps(problem, found.shortage, caps, best)
    if quality is not None and least is not None:
        total = _core.expected_total(problem.core, found.chances)
        if total < least:
            raise _out_of_reach(problem, quality, Fraction(total, denominator), best.value)
    return Lottery(inst, "spread", found.chances, frozenset({"feasible"}), best.value)


def _eating(inst: Instance) -> Lottery:
    problem = problem_of(inst)
    chances, guarantees = _core.eating(problem.core, DENOMINATOR), {"feasible"}
    if problem.has_only_conflicts():
        guarantees.add("ef1")
    # An agent that starts on an item with copies to spare may miss one that others eat first.
    is_proved = problem.copies().max(initial=0) <= 1 or problem.capacity().max() <= 1
    work = problem.agents.count * (len(chances.items) + problem.items.count)
    if is_proved or (
        work <= _MOST_ENVY_WORK and _core.is_envy_free_in_expectation(problem.core, chances)
    ):
        guarantees.add("ef_in_expectation")
    return Lottery(inst, "eating", chances, frozenset(guarantees))


@reports_progress
def lottery(
    instance: InstanceLike,
    method: Literal["spread", "eating"] = "spread",
    *,
    max_chance: MaxChance = 1,
    quality: Amount | None = None,
    progress: Progress | None = None,
) -> Lottery:
    """A chance for each pair, from which `Lottery.draw` draws allocations.

    ``"spread"`` takes the most even chances, by the sum of their squares, that place as many copies
    as can be placed. ``"eating"`` is probabilistic serial, which goes by each agent's order alone.

    Args:
        max_chance: For ``"spread"``, the greatest chance of any pair that is not forced. Or caps
            for some pairs: (agent, item, cap) triples, a dict by pairs, a dict of dicts, an array
            or a DataFrame. Or both, as the tuple ``(0.5, pairs)``.
        quality: For ``"spread"``, the least expected total, as a part of the best total. By
            default it is the most that the caps allow.

    Raises:
        Infeasible: If the limits, the caps or the quality cannot be met.

    >>> lot = fp.lottery(fp.Instance([[3, 1], [3, 1]], capacity=1))
    >>> lot.to_numpy().tolist(), lot.draw(seed=1).guarantees >= {"feasible"}
    ([[0.5, 0.5], [0.5, 0.5]], True)
    """
    require_choice("method", method, HONOURED)
    inst = as_instance(instance)
    refuse_units(problem_of(inst).limits, "a lottery")
    _require_fit(method, problem_of(inst))
    if method == "spread":
        return _spread(
            inst, max_chance, None if quality is None else to_proportion(quality, "quality")
        )
    if quality is not None or not (np.isscalar(max_chance) and max_chance == 1):
        raise InputError(say("eating-takes-no-caps"))
    return _eating(inst)
