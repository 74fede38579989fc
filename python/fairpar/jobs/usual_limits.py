"""A job's usual loads and seats give way to what its rules call for."""

import numpy as np

from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Rules
from fairpar.model.scale import Array
from fairpar.optimum.counts import implied_counts


def rules_bound_loads(inst: Instance) -> bool:
    """Whether a rule has an upper bound for every agent alone, over all the items."""
    rules = problem_of(inst).limit(Rules)
    return any(
        x.quota.at_most is not None and x.sums.agents.is_one_by_one and x.sums.items.is_together
        for x in (rules.tallies if rules else ())
    )


def least_loads(inst: Instance, usual: int) -> Array:
    """The usual one for each agent, or more where a minimum calls for that."""
    return np.maximum(implied_counts(problem_of(inst))[0].least, usual)


def most_holders_needed(inst: Instance) -> int:
    """By any item: for its minimums, or to run at all."""
    problem = problem_of(inst)
    needed = [implied_counts(problem)[1].least.max(initial=0)]
    for sums in problem.side_constraints():
        if sums.or_none and sums.items.are_alone and sums.soft_rule is None:
            is_count = sums.agents.weights is None and sums.items.weights is None
            needed.append(np.max(sums.at_least, initial=0) if is_count else 0)
    return int(max(needed))
