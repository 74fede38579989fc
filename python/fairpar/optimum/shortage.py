"""Why no allocation meets the limits, in words that say what to change."""

from collections.abc import Sequence

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible
from fairpar.model.holdings import Holdings, from_pairs
from fairpar.model.limits import Capacity, Clashes, Conflicts, Forced, Groups, MinCopies, MinLoad
from fairpar.model.names import Names, counted, listing
from fairpar.model.problem import Problem
from fairpar.model.witness import Witness


def infeasible(
    problem: Problem, reason: str, agents: Sequence[int] = (), items: Sequence[int] = ()
) -> Infeasible:
    error = Infeasible(f"the limits cannot be met: {reason}")
    error.agents = tuple(problem.agents.take(list(agents)))
    error.items = tuple(problem.items.take(list(items)))
    return error


def first_breach(problem: Problem, holdings: Holdings) -> Witness | None:
    for limit in reversed(problem.limits.values()):  # a pair before a count
        if witness := limit.breach(holdings):
            return witness
    return None


def _breach_by_forced_pairs(problem: Problem, forced: Forced) -> Witness | None:
    pairs, clashes, groups = forced.pairs(), problem.limit(Clashes), problem.limit(Groups)
    holdings = from_pairs(problem.agents, problem.items, pairs.agents, pairs.items)
    breach = clashes.breach(holdings) if clashes else None
    return breach or (groups.breach(holdings, upper_only=True) if groups else None)


def contradiction(problem: Problem) -> Infeasible | None:
    """Two limits on one agent, one item or one pair that cannot both hold."""
    agents, items = problem.agents, problem.items
    least_loads = {"a min_load of {}": problem.lower_limits(MinLoad)}
    least_copies = {"a min_copies of {}": problem.lower_limits(MinCopies)}
    if forced := problem.limit(Forced):
        pairs, conflicts = forced.pairs(), problem.limit(Conflicts)
        if conflicts and (both := conflicts.contains(pairs.agents, pairs.items)).any():
            i, j = int(pairs.agents[np.argmax(both)]), int(pairs.items[np.argmax(both)])
            reason = f"{items.spoken(j)} is forced on {agents.spoken(i)}, despite a conflict"
            return infeasible(problem, reason, [i], [j])
        if breach := _breach_by_forced_pairs(problem, forced):
            culprits = [] if breach.agent is None else [agents.index(breach.agent)]
            return infeasible(problem, f"by the forced pairs alone, {breach}", culprits)
        least_loads["{} in forced pairs"] = np.bincount(pairs.agents, minlength=agents.count)
        least_copies["{} in forced pairs"] = np.bincount(pairs.items, minlength=items.count)

    if limit := problem.limit(Capacity):
        for words, least in least_loads.items():
            if (least > limit.data).any():
                i = int(np.argmax(least > limit.data))
                reason = f"has {words.format(least[i])}, and a capacity of only {limit.data[i]}"
                return infeasible(problem, f"{agents.spoken(i)} {reason}", agents=[i])
    copies = problem.copies()
    for words, least in least_copies.items():
        if (least > copies).any():
            j = int(np.argmax(least > copies))
            most = counted(copies[j], "copy", "copies")
            reason = f"has {words.format(least[j])}, and only {most}"
            return infeasible(problem, f"{items.spoken(j)} {reason}", items=[j])
    return None


def group_in_words(names: Names, members: list[int]) -> str:
    if len(members) == names.count > 1:
        return f"the {names.count:,} {names.kind}s"
    if len(members) == 1:
        return names.spoken(members[0])
    return f"{len(members):,} {names.kind}s ({listing(names.take(members), 4)})"


def shortage_error(problem: Problem, shortage: _core.Shortage) -> Infeasible:
    members, partners = shortage.members, shortage.partners
    one, room = len(members) == 1, f"{shortage.possible:,}"
    if shortage.of_agents:
        own, other, need = problem.agents, problem.items, counted(shortage.needed, "item")
        supply = f"may take only {group_in_words(other, partners)}, with room for {room}"
        lack, remedies = "may take no item", ["lower min_load", "add items or copies"]
    else:
        own, other, need = problem.items, problem.agents, counted(shortage.needed, "holder")
        supply = f"may go only to {group_in_words(other, partners)}, with room for {room}"
        lack, remedies = "may go to no agent", ["lower min_copies", "add agents or capacity"]
    if len(partners) == other.count > 0:
        supply = f"there is room for only {room} with {group_in_words(other, partners)}"
    in_general = len(members) == own.count and len(partners) == other.count
    if not in_general and (conflicts := problem.limit(Conflicts)):
        pairs = conflicts.pairs()
        if np.isin(pairs.agents if shortage.of_agents else pairs.items, members).any():
            remedies.append("remove conflicts")
    reason = (
        f"{group_in_words(own, members)} {f'needs {need}' if one else f'need {need} in all'},"
        f" but {supply if partners else lack}; {', or '.join(remedies)}"
    )
    sides = (members, partners) if shortage.of_agents else (partners, members)
    return infeasible(problem, reason, *sides)


def unmet_minimums(problem: Problem, nearest: Holdings) -> Infeasible:
    """Where clashes or groups are proved to be the cause. ``nearest`` is the best attempt."""
    agents = np.flatnonzero(nearest.sizes < problem.lower_limits(MinLoad)).tolist()
    items = np.flatnonzero(nearest.copies_placed() < problem.lower_limits(MinCopies)).tolist()
    breach = first_breach(problem, nearest)
    if breach and breach.agent is not None and not agents:
        agents = [problem.agents.index(breach.agent)]
    short = [
        group_in_words(names, some)
        for names, some in [(problem.agents, agents), (problem.items, items)]
        if some
    ]
    causes = listing([kind.noun for kind in (Clashes, Groups) if kind in problem.limits])
    reason = f"the {causes} leave too little for the minimums; in the best attempt, {breach}"
    if len(agents) + len(items) > 1:
        reason += f", and in all {listing(short)} fall short"
    return infeasible(problem, f"{reason}; lower the minimums, or ease the {causes}", agents, items)
