"""Why a rota cannot be filled: the shifts that stay short, and what keeps each person from them."""

from collections import Counter

import numpy as np

from fairpar.errors import Infeasible, SearchFailed
from fairpar.jobs.timetables.rota import CONTRACT, HOURS, WITHIN_CONTRACT
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Clashes, Rules
from fairpar.model.limits.moves import Moves
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.rules import in_nouns
from fairpar.model.problem import Problem
from fairpar.model.scale import show, to_fraction
from fairpar.optimum.budget import Deadline
from fairpar.optimum.objective import Objective, Total
from fairpar.optimum.shortage import infeasible
from fairpar.optimum.solve import solve

_MOST_EXPLAINED = 8  # shifts; the rest are only named


def require_enough_hours(inst: Instance) -> None:
    """Hours by the week, in a rota of a month, are the usual cause."""
    problem = problem_of(inst)
    if WITHIN_CONTRACT not in inst.rules:
        return
    hours = [to_fraction(x) for (x,) in problem.particulars.items.attributes[HOURS]]
    needed = sum(x * count for x, count in zip(hours, inst.copies.tolist(), strict=True))
    had = sum(to_fraction(x) for (x,) in problem.particulars.agents.attributes[CONTRACT])
    if had < needed:
        said = say("too-few-hours", needed=show(needed), had=show(had))
        raise infeasible(problem, said, [], list(range(inst.n_items)))


def _obstacles(problem: Problem, holdings: Holdings, moves: Moves, shift: int) -> list[str]:
    """Of those who are not on it, how many each thing keeps away."""
    rules, clashes, counts = (
        problem.limit(Rules),
        problem.limit(Clashes),
        Counter[tuple[str, str]](),
    )
    near = clashes.of_item(shift).tolist() if clashes else []
    for person in range(problem.agents.count):
        own = holdings.bundle(person)
        if shift in own:
            continue
        if not problem.allows(IndexPairs.of([(person, shift)]))[0]:
            condition = rules.condition_against(person, shift) if rules else None
            counts[("kept-by-rule", in_nouns(condition)) if condition else ("cannot-come", "")] += 1
        elif np.isin(own, near).any():
            counts["on-another-shift", ""] += 1
        elif rules and (found := next(moves.obstacles([(person, shift, 1)]), None)):
            quota = rules.tallies[found.family].quota
            is_own = quota == WITHIN_CONTRACT
            counts[("hours-used-up", "") if is_own else ("kept-by-rule", in_nouns(quota))] += 1
        else:
            counts["kept-otherwise", ""] += 1
    return [say(code, count=count, rule=rule) for (code, rule), count in counts.most_common()]


def why_unfilled(inst: Instance, deadline: Deadline) -> Infeasible | SearchFailed:
    """By the fullest rota that keeps all else. If there is none, that raises its own error."""
    problem = problem_of(Instance(inst, min_copies=0))
    fullest = solve(problem, Objective([Total(0)]), deadline)
    placed, needs, rules = fullest.holdings.copies_placed(), problem.copies(), problem.limit(Rules)
    short = sorted(np.flatnonzero(placed < needs).tolist(), key=lambda j: placed[j] - needs[j])
    if not short:
        return SearchFailed(say("quotas-not-found"))
    moves = Moves(rules.side_constraints() if rules else [], fullest.holdings)
    reasons = [
        say(
            "shift-is-short",
            name=problem.items.spoken(j),
            count=placed[j],
            needed=needs[j],
            parts=_obstacles(problem, fullest.holdings, moves, j),
        )
        for j in short[:_MOST_EXPLAINED]
    ]
    said = say(
        "rota-unfilled",
        is_proved=fullest.is_fullest,
        count=int((needs - placed).sum()),
        reasons=" ".join(reasons),
        names=list(map(problem.items.spoken, short[_MOST_EXPLAINED:])),
    )
    return infeasible(problem, said, [], short) if fullest.is_fullest else SearchFailed(said)
