"""Who is at fault where class rules cannot be met."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np

from fairpar.errors import Infeasible
from fairpar.messages.message import say
from fairpar.model.limits import MinIfOpen, Together
from fairpar.model.problem import Problem
from fairpar.optimum.shortage import infeasible

_Rule: TypeAlias = int | list[int]  # an item that has a minimum to run, or a team
_Any = TypeVar("_Any")


def _with_only(problem: Problem, rules: list[_Rule]) -> Problem:
    names, least = (problem.agents, problem.items), np.zeros(problem.items.count, np.int64)
    if minimums := problem.limit(MinIfOpen):
        items = [rule for rule in rules if isinstance(rule, int)]
        least[items] = minimums.data[items]
    teams = [rule for rule in rules if isinstance(rule, list)]
    return problem.with_limit(MinIfOpen(*names, least), Together.of(teams, *names))


def fewest_at_fault(rules: list[_Any], is_infeasible: Callable[[list[_Any]], bool]) -> list[_Any]:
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


def rules_at_fault(problem: Problem, is_infeasible: Callable[[Problem], bool]) -> Infeasible:
    """It names the fewest teams and minimums to run. The other limits alone must be feasible."""
    minimums, teams = problem.limit(MinIfOpen), problem.limit(Together)
    least = minimums.data if minimums else np.zeros(0)
    every: list[_Rule] = [*np.flatnonzero(least > 1).tolist(), *(teams.teams if teams else ())]
    rules = fewest_at_fault(every, lambda some: is_infeasible(_with_only(problem, some)))
    items = [rule for rule in rules if isinstance(rule, int)]
    partners = [rule for rule in rules if isinstance(rule, list)]
    parts = [say("keep-together", names=list(map(problem.agents.spoken, x))) for x in partners]
    parts += [say("holders-or-none", what=problem.items.spoken(j), least=least[j]) for j in items]
    remedies = ["split a team"] * bool(partners) + [say("lower-minimum-to-run")] * bool(items)
    reason = say("rules-unmet", parts=parts, remedies=", or ".join(remedies))
    return infeasible(problem, reason, [i for team in partners for i in team], items)
