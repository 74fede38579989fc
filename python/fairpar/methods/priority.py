"""Tiers of agents, and the assignment that does the best for each in turn."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits.counts import to_counts
from fairpar.model.limits.together import agent_lists
from fairpar.model.names import Name, Names
from fairpar.model.series import as_series
from fairpar.optimum.budget import Deadline
from fairpar.optimum.objective import Objective, Total
from fairpar.optimum.solve import solve, with_breaches_settled

Priority: TypeAlias = Iterable[Iterable[Name]] | Iterable[int] | Mapping[Name, int] | None

LAST_TIER = 2**31 - 1  # of those who are given none


def to_tiers(given: Any, agents: Names) -> list[list[Name]]:
    """From lists of agents, or a number for each agent, of which the lowest goes first."""
    is_by_name = isinstance(given, Mapping) or as_series(given) is not None
    if not is_by_name and isinstance(given, Iterable) and not isinstance(given, str):
        given = list(given)
    if is_by_name or (isinstance(given, list) and given and isinstance(given[0], numbers.Real)):
        places = to_counts(given, "priority", agents, LAST_TIER)
    else:
        places = np.full(agents.count, LAST_TIER)
        for place, tier in enumerate(agent_lists(given, agents, "priority")):
            if twice := [i for i in tier if places[i] != LAST_TIER]:
                raise InputError(say("two-tiers", who=agents.quoted(twice[0])))
            places[tier] = place
    return [agents.take(np.flatnonzero(places == x).tolist()) for x in np.unique(places)]


def stages_of(tiers: list[list[Name]], agents: Names) -> list[Total]:
    members = agent_lists(tiers, agents, "priority")
    return [Total(counted=np.isin(range(agents.count), x)) for x in members]


def by_priority(inst: Instance, tiers: list[list[Name]], deadline: Deadline) -> Allocation:
    problem = with_breaches_settled(problem_of(inst), deadline)
    found = solve(problem, Objective(stages_of(tiers, problem.agents)), deadline)
    stats: dict[str, Any] = {"optimal": found.is_optimal, "tiers": tiers}
    if not found.is_optimal:
        stats["note"] = (
            "this is the best that was found for the tiers in turn, but it is not proved"
        )
    feasible = frozenset({"feasible"})
    return METHOD_TABLE["max_welfare"].result(problem, found.holdings, stats, guarantees=feasible)
