"""Why no allocation meets the limits, in words that say what to change."""

from collections.abc import Sequence

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible
from fairpar.messages.message import Message, say
from fairpar.messages.phrases import listing
from fairpar.model.holdings import Holdings, from_pairs
from fairpar.model.limits import Capacity, Clashes, Conflicts, Forced, Groups, MinCopies, MinLoad
from fairpar.model.names import Names
from fairpar.model.problem import Problem
from fairpar.model.witness import Witness


def infeasible(
    problem: Problem, reason: Message, agents: Sequence[int] = (), items: Sequence[int] = ()
) -> Infeasible:
    error = Infeasible(say("limits-unmet", reason=reason))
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


def _minimum(count: int, name: str, is_forced: bool) -> Message:
    return say("minimum-forced" if is_forced else "minimum-stated", count=count, name=name)


def contradiction(problem: Problem) -> Infeasible | None:
    """Two limits on one agent, one item or one pair that cannot both hold."""
    agents, items = problem.agents, problem.items
    least_loads = {False: problem.lower_limits(MinLoad)}  # by whether they are of forced pairs
    least_copies = {False: problem.lower_limits(MinCopies)}
    if forced := problem.limit(Forced):
        pairs, conflicts = forced.pairs(), problem.limit(Conflicts)
        if conflicts and (both := conflicts.contains(pairs.agents, pairs.items)).any():
            i, j = int(pairs.agents[np.argmax(both)]), int(pairs.items[np.argmax(both)])
            reason = say("forced-in-conflict", what=items.spoken(j), who=agents.spoken(i))
            return infeasible(problem, reason, [i], [j])
        if breach := _breach_by_forced_pairs(problem, forced):
            culprits = [] if breach.agent is None else [agents.index(breach.agent)]
            return infeasible(problem, say("forced-pairs-breach", breach=breach), culprits)
        least_loads[True] = np.bincount(pairs.agents, minlength=agents.count)
        least_copies[True] = np.bincount(pairs.items, minlength=items.count)
    if limit := problem.limit(Capacity):
        for is_forced, least in least_loads.items():
            if (least > limit.data).any():
                i = int(np.argmax(least > limit.data))
                need = _minimum(least[i], MinLoad.keyword, is_forced)
                who, most = agents.spoken(i), limit.data[i]
                reason = say("minimum-over-capacity", who=who, need=need, most=most)
                return infeasible(problem, reason, agents=[i])
    copies = problem.copies()
    for is_forced, least in least_copies.items():
        if (least > copies).any():
            j = int(np.argmax(least > copies))
            need = _minimum(least[j], MinCopies.keyword, is_forced)
            reason = say("minimum-over-copies", what=items.spoken(j), need=need, most=copies[j])
            return infeasible(problem, reason, items=[j])
    return None


def group_in_words(names: Names, members: list[int]) -> str:
    if len(members) == names.count > 1:
        return say("all-of-a-side", count=names.count, kind=names.noun)
    if len(members) == 1:
        return names.spoken(members[0])
    return say("some-of-a-side", count=len(members), kind=names.noun, names=names.take(members))


def shortage_error(problem: Problem, shortage: _core.Shortage) -> Infeasible:
    members, partners = shortage.members, shortage.partners
    own, other = (problem.agents, problem.items)[:: 1 if shortage.of_agents else -1]
    code = "may-take-only" if shortage.of_agents else "may-go-only"
    if not partners:
        code = "may-take-none" if shortage.of_agents else "may-go-nowhere"
    elif len(partners) == other.count:
        code = "room-for-only"
    supply = say(code, partners=group_in_words(other, partners), room=shortage.possible)
    in_general = len(members) == own.count and len(partners) == other.count
    pairs = problem.pairs_of(Conflicts)
    in_conflict = np.isin(pairs.agents if shortage.of_agents else pairs.items, members).any()
    reason = say(
        "agents-short" if shortage.of_agents else "items-short",
        who=group_in_words(own, members),
        count=len(members),
        needed=shortage.needed,
        supply=supply,
        has_conflicts=in_conflict and not in_general,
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
    short = short if len(agents) + len(items) > 1 else []
    reason = say("minimums-unmet", causes=causes, breach=breach, short=short)
    return infeasible(problem, reason, agents, items)
