"""`max_welfare` and `assign` under quotas, which may be soft."""

from fractions import Fraction
from functools import partial
from typing import Any

from fairpar.messages.message import say
from fairpar.methods.ef1_search import Ef1Search, ef1_witness, is_ef1, solves_under_quotas
from fairpar.methods.table import Method
from fairpar.model.allocation import Allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import SoftRules
from fairpar.model.problem import Problem
from fairpar.model.scale import show_bound
from fairpar.optimum.budget import Deadline
from fairpar.optimum.objective import ALL_COPIES, Objective, Total
from fairpar.optimum.solve import search, solve


def allocate_under_quotas(
    method: Method, inst: Instance, complete: bool, deadline: Deadline, prefer: str | None = None
) -> Allocation:
    """The greatest total less any penalties. Given what to ``prefer``, it then seeks EF1."""
    problem, wanted = problem_of(inst), ALL_COPIES if complete else 0
    aim, scale, soft = (
        Total().less_penalties(problem),
        problem.values.scale,
        problem.limit(SoftRules),
    )
    objective = Objective([aim], wanted)
    best = solve(problem, objective, deadline.halfway() if prefer else deadline)
    holdings, rank = best.holdings, partial(objective.merit, problem)

    def solved(narrower: Problem) -> Holdings:
        return search(narrower, objective, deadline).holdings

    guarantees, notes, most_placed = {"feasible"}, [], rank(holdings)[0]
    if prefer and not is_ef1(inst, holdings):
        seeker, solves = Ef1Search(inst, solved, rank, deadline), solves_under_quotas(problem)
        fair = seeker.run(holdings, [most_placed], solves)
        if fair is None and prefer == "ef1":
            fair = seeker.run(holdings, [], solves)
        if fair is None:
            notes.append(
                say(
                    "no-ef1-under-quotas",
                    was_sought=solves > 0,
                    witness=ef1_witness(inst, holdings),
                )
            )
        holdings = fair or holdings
    if prefer and not notes:
        guarantees.add("ef1")

    is_proved, (placed, total) = best.is_optimal, rank(holdings)
    stats: dict[str, Any] = {} if prefer else {"optimal": is_proved}
    if is_proved and prefer and not soft:
        stats["best_welfare"] = scale.number(int(best.bound))
    if not is_proved and best.bound < float("inf"):
        stats["bound"] = scale.number(Fraction(int(best.bound), aim.weight))
    if not is_proved:
        most = show_bound(stats["bound"]) if "bound" in stats and best.is_fullest else ""
        notes.append(say("best-found-under-quotas", most=most, has_penalties=bool(soft)))
    if soft:
        stats["penalty"] = sum(breach.amount or 0 for breach in soft.breaches(holdings))
    elif is_proved and (placed, total) == (most_placed, best.bound):
        guarantees.add("max_welfare")
    if notes:
        stats["note"] = "; ".join(notes)
    return method.result(problem, holdings, stats, guarantees=frozenset(guarantees))
