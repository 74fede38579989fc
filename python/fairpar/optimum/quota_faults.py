"""Which rules are at fault where quotas cannot be met, and the least change that would do."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairpar.errors import Infeasible, SearchFailed
from fairpar.messages.message import Message, say
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Apart, Rules, SoftRules
from fairpar.model.problem import Problem
from fairpar.model.rules.forms import Quota, Rule
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.model.witness import Witness
from fairpar.optimum.budget import Deadline
from fairpar.optimum.rule_faults import fewest_at_fault, rules_at_fault
from fairpar.optimum.shortage import infeasible
from fairpar.optimum.stages import Total
from fairpar.optimum.under_quotas import Solution, less_penalties, solve_under_quotas

_Part = Rule | list[int]  # a rule, or agents who are kept apart
_SHOWN_BREACHES = 3


def _with_only(problem: Problem, parts: list[_Part]) -> Problem:
    names = problem.agents, problem.items
    apart = Apart.of([x for x in parts if isinstance(x, list)], *names)
    if (stated := problem.limit(Rules) or problem.limit(SoftRules)) is None:
        return problem.with_limit(apart)
    rules = Rules.of([x for x in parts if not isinstance(x, list)], stated.attributes)
    return problem.with_limit(apart, rules, SoftRules(*names, rules.data))


def _is_infeasible(problem: Problem, deadline: Deadline) -> bool:
    """Whether that is proved."""
    try:
        return solve_under_quotas(problem, [Total(0)], 0, deadline).holdings is None
    except (Infeasible, SearchFailed) as error:
        return isinstance(error, Infeasible)


def _least_breaches(problem: Problem, parts: list[_Part], deadline: Deadline) -> list[Witness]:
    """Those of the assignment that comes nearest, if the minimums yield; or else the maximums."""
    quotas = [x for x in parts if isinstance(x, Quota)]
    yielding = [x for x in quotas if x.at_least is not None] or quotas
    zeros = Values(Storage(np.zeros(problem.values.shape, np.uint8)), problem.values.shape, None)
    eased = Problem(zeros, problem.agents, problem.items, problem.limits.values())
    eased = _with_only(
        eased,
        [replace(x, penalty=1) if isinstance(x, Quota) and x in yielding else x for x in parts],
    )
    with contextlib.suppress(Infeasible, SearchFailed):
        if (soft := eased.limit(SoftRules)) and (
            nearest := solve_under_quotas(eased, [less_penalties(eased)], 0, deadline).holdings
        ):
            return soft.breaches(nearest, with_costs=False)
    return []


def quotas_at_fault(problem: Problem, deadline: Deadline) -> Infeasible:
    """It names rules that cannot hold together, and from which none can be left out."""
    if _is_infeasible(unruled := _with_only(problem, []), deadline):
        return rules_at_fault(unruled, lambda part: _is_infeasible(part, deadline))
    rules, apart = problem.limit(Rules), problem.limit(Apart)
    every: list[_Part] = [*(rules.own_rules if rules else ()), *(apart.data if apart else ())]
    parts = fewest_at_fault(every, lambda some: _is_infeasible(_with_only(problem, some), deadline))
    named: list[Message] = [
        say("keep-apart", names=list(map(problem.agents.spoken, x)))
        if isinstance(x, list)
        else say("keep-rule", rule=str(x))
        for x in parts
    ]
    breaches = _least_breaches(problem, parts, deadline)
    shown, more = (
        [x.message for x in breaches[:_SHOWN_BREACHES]],
        max(0, len(breaches) - _SHOWN_BREACHES),
    )
    reason = say("quotas-unmet", parts=named, breaches="; ".join(shown), more=more)
    agents = [i for x in parts if isinstance(x, list) for i in x]
    agents += [problem.agents.index(x.agent) for x in breaches if x.agent is not None]
    items = [problem.items.index(x.item) for x in breaches if x.item is not None]
    return infeasible(problem, reason, sorted(set(agents)), sorted(set(items)))


def best_under_quotas(
    problem: Problem, stages: Sequence[Total], wanted: int, deadline: Deadline
) -> tuple[Holdings, Solution]:
    """As `solve_under_quotas`, but it raises Infeasible where there is no assignment."""
    found = solve_under_quotas(problem, stages, wanted, deadline)
    if found.holdings is None:
        raise quotas_at_fault(problem, deadline)
    return found.holdings, found
