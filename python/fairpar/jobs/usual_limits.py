"""A job's usual loads and seats give way to what its rules call for."""

import numpy as np

from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Rules
from fairpar.model.problem import Problem
from fairpar.model.rules.tally import Tally
from fairpar.model.scale import Array
from fairpar.optimum.counts import implied_counts


def _load_tallies(problem: Problem) -> list[Tally]:
    rules = problem.limit(Rules)
    return [
        x
        for x in (rules.tallies if rules else ())
        if x.quota.at_most is not None and x.sums.agents.is_one_by_one and x.sums.items.is_together
    ]


def rules_bound_loads(inst: Instance) -> bool:
    """Whether a rule has an upper bound for every agent alone, over all the items."""
    return bool(_load_tallies(problem_of(inst)))


def short_by_rules(problem: Problem, holdings: Holdings) -> dict[int, tuple[str, str]]:
    """The agents whom those leave room for another item, with what each has and may have."""
    short: dict[int, tuple[str, str]] | None = None
    for tally in _load_tallies(problem):
        sums, everyone = tally.sums, np.arange(problem.agents.count)
        had = np.zeros(len(everyone), np.int64)
        groups, amounts = sums.amounts(*holdings.pairs())
        had[groups], most = amounts, sums.bounds_of(everyone)[1]
        lightest = sums.items.weights_of(np.arange(problem.items.count)).min()
        unit = f" {tally.summed}" if tally.summed else ""
        own = {
            i: (tally.shown(had[i]), tally.shown(most[i]) + unit)
            for i in np.flatnonzero(had + lightest <= most).tolist()
        }
        short = own if short is None else {i: x for i, x in short.items() if i in own}
    return short or {}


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
