"""`max_welfare` and `assign` under quotas, which may be soft."""

from fractions import Fraction
from typing import Any

from fairpar.errors import SearchFailed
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
from fairpar.optimum.by_kernels import ALL_COPIES
from fairpar.optimum.quota_faults import best_under_quotas
from fairpar.optimum.stages import Placed, merit
from fairpar.optimum.under_quotas import less_penalties, solve_under_quotas


def allocate_under_quotas(
    method: Method, inst: Instance, complete: bool, deadline: Deadline, prefer: str | None = None
) -> Allocation:
    """The greatest total less any penalties. Given what to ``prefer``, it then seeks EF1."""
    problem, wanted = problem_of(inst), ALL_COPIES if complete else 0
    aim, scale, soft = less_penalties(problem), problem.values.scale, problem.limit(SoftRules)
    holdings, best = best_under_quotas(
        problem, [aim], wanted, deadline.halfway() if prefer else deadline
    )

    def rank(some: Holdings) -> list[int]:
        placed, total = merit(problem, some, [Placed(), aim])
        return [min(placed, wanted), total]

    def solve(narrower: Problem) -> Holdings:
        if found := solve_under_quotas(narrower, [aim], wanted, deadline).holdings:
            return found
        raise SearchFailed

    guarantees, notes, most_placed = {"feasible"}, [], rank(holdings)[0]
    if prefer and not is_ef1(inst, holdings):
        search, solves = Ef1Search(inst, solve, rank, deadline), solves_under_quotas(problem)
        fair = search.run(holdings, [most_placed], solves)
        if fair is None and prefer == "ef1":
            fair = search.run(holdings, [], solves)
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

    is_proved, (placed, total) = best.is_fullest and best.proved > 0, rank(holdings)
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
