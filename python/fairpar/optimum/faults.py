"""Which side constraints are at fault, and the least change that would give a solution."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias, TypeVar

import numpy as np

from fairpar import _core
from fairpar.errors import Infeasible, SearchFailed
from fairpar.messages.message import Message, say
from fairpar.model.limits import Apart, MinIfOpen, Rules, SoftRules, Together
from fairpar.model.limits.rules import in_nouns
from fairpar.model.problem import Problem
from fairpar.model.rules.forms import Quota, Rule
from fairpar.model.storage import Storage
from fairpar.model.values import Values
from fairpar.model.witness import Witness
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.optimum.objective import ALL_COPIES, FEASIBLE, Objective, Total
from fairpar.optimum.shortage import infeasible, unmet_minimums
from fairpar.optimum.solution import NoSolution
from fairpar.optimum.solve import search

_Part: TypeAlias = Rule | list[int]  # a rule, or agents who are kept apart
_ClassRule: TypeAlias = int | list[int]  # an item that has a minimum to run, or a team
_Any = TypeVar("_Any")
_SHOWN_BREACHES = 3


def _with_class_rules(problem: Problem, rules: list[_ClassRule]) -> Problem:
    names, least = (problem.agents, problem.items), np.zeros(problem.items.count, np.int64)
    if minimums := problem.limit(MinIfOpen):
        items = [rule for rule in rules if isinstance(rule, int)]
        least[items] = minimums.data[items]
    teams = [rule for rule in rules if isinstance(rule, list)]
    return problem.with_limit(MinIfOpen(*names, least), Together.of(teams, *names))


def _fewest_at_fault(rules: list[_Any], is_infeasible: Callable[[list[_Any]], bool]) -> list[_Any]:
    """Rules that cannot be met together, and from which none can be left out.

    Having none must be feasible. The search halves the rules (Junker's QuickXplain).
    """

    def needed(kept: list[_Any], some: list[_Any], has_grown: bool) -> list[_Any]:
        if has_grown and is_infeasible(kept):
            return []
        if len(some) <= 1:
            return some
        first, second = some[: len(some) // 2], some[len(some) // 2 :]
        of_second = needed(kept + first, second, True)
        return needed(kept + of_second, first, bool(of_second)) + of_second

    return needed([], rules, False)


def _class_rules_at_fault(problem: Problem, is_infeasible: Callable[[Problem], bool]) -> Infeasible:
    """It names the fewest teams and minimums to run. The other limits alone must be feasible."""
    minimums, teams = problem.limit(MinIfOpen), problem.limit(Together)
    least = minimums.data if minimums else np.zeros(0)
    every: list[_ClassRule] = [*np.flatnonzero(least > 1).tolist(), *(teams.teams if teams else ())]
    rules = _fewest_at_fault(every, lambda some: is_infeasible(_with_class_rules(problem, some)))
    items = [rule for rule in rules if isinstance(rule, int)]
    partners = [rule for rule in rules if isinstance(rule, list)]
    parts = [say("keep-together", names=list(map(problem.agents.spoken, x))) for x in partners]
    parts += [say("holders-or-none", what=problem.items.spoken(j), least=least[j]) for j in items]
    remedies = ["split a team"] * bool(partners) + [say("lower-minimum-to-run")] * bool(items)
    reason = say("rules-unmet", parts=parts, remedies=", or ".join(remedies))
    return infeasible(problem, reason, [i for team in partners for i in team], items)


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
        search(problem, FEASIBLE, deadline)
    except (Infeasible, NoSolution, SearchFailed) as error:
        return not isinstance(error, SearchFailed)
    return False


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
    with contextlib.suppress(Infeasible, NoSolution, SearchFailed):
        if soft := eased.limit(SoftRules):
            nearest = search(eased, Objective([Total().less_penalties(eased)], 0), deadline)
            return soft.breaches(nearest.holdings, with_costs=False)
    return []


def _quotas_at_fault(problem: Problem, deadline: Deadline) -> Infeasible:
    """It names rules that cannot hold together, and from which none can be left out."""
    rules, apart = problem.limit(Rules), problem.limit(Apart)
    every: list[_Part] = [*(rules.own_rules if rules else ()), *(apart.data if apart else ())]
    parts = _fewest_at_fault(
        every, lambda some: _is_infeasible(_with_only(problem, some), deadline)
    )
    named: list[Message] = [
        say("keep-apart", names=list(map(problem.agents.spoken, x)))
        if isinstance(x, list)
        else say("keep-rule", rule=in_nouns(x))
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


def why_infeasible(problem: Problem, deadline: Deadline) -> Infeasible:
    """It blames the clashes and the groups if those suffice; or else the teams and the minimums to
    run; or else the quotas."""
    unquoted, plain = _with_only(problem, []), problem.without_class_rules()
    if problem.has_quotas() and not _is_infeasible(unquoted, deadline):
        return _quotas_at_fault(problem, deadline)
    if unquoted.has_class_rules() and not _is_infeasible(_with_class_rules(unquoted, []), deadline):
        return _class_rules_at_fault(unquoted, lambda part: _is_infeasible(part, deadline))
    nearest = _core.best_assignment(plain.core, ALL_COPIES, None, None, NEVER.seconds_left)
    assert nearest is not None
    return unmet_minimums(plain, plain.holdings_from(nearest.assignment))
