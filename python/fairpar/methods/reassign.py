"""A new assignment that stays as near to an earlier one as it can."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from fairpar import _core
from fairpar.errors import Infeasible, InputError, SearchFailed, located, require_choice
from fairpar.messages.message import say
from fairpar.messages.wording import keyword
from fairpar.methods.ef1_search import Ef1Search, is_ef1, solves_under_quotas
from fairpar.methods.priority import Priority, stages_of, to_tiers
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation, holdings_of, make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.limits import Conflicts, Forced, SoftRules
from fairpar.model.limits.pairs import IndexPairs, to_index_pairs
from fairpar.model.limits.units import refuse_units
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT, Amount, to_fraction
from fairpar.optimum.budget import Deadline
from fairpar.optimum.counts import implied_counts
from fairpar.optimum.objective import Objective, Total
from fairpar.optimum.solution import NoSolution, Solution
from fairpar.optimum.solve import search, solve

# The search for EF1 solves again and again, until it has done so for this many pairs in all. Among
# ties, that is a moment; where the caller prefers EF1 to the total, some ten seconds.
_EF1_PAIRS = {"fill": 200_000, "ef1": 100_000_000}
_LEAST_SOLVE = 2_000  # a solve costs as much as this many pairs, however small
_FINEST_COST = 10**6  # parts of a unit, to which the cost of a change is rounded


class Previous(NamedTuple):
    """An earlier assignment, matched to an instance.

    Attributes:
        pairs, gone: The pairs whose names are both still there; and by name, the others.
        hotcrp_rows: What HotCRP has beside primary reviews, where that is known.
        barred: The pairs that those rule out.
    """

    pairs: IndexPairs
    gone: list[tuple[Name, Name]]
    hotcrp_rows: Sequence[Sequence[str]]
    barred: IndexPairs

    def within(self, inst: Instance) -> Instance:
        """The instance, with the barred pairs as conflicts."""
        if not len(self.barred.agents):
            return inst
        return instance_of(problem_of(inst).with_pairs(Conflicts, self.barred))

    def transposed(self) -> "Previous":
        pairs, barred = (IndexPairs(x.items, x.agents) for x in (self.pairs, self.barred))
        return Previous(
            pairs, [(item, agent) for agent, item in self.gone], self.hotcrp_rows, barred
        )


def stages_near(problem: Problem, old: IndexPairs, change_cost: Amount | None) -> list[Total]:
    """For the fewest changes and then the total; or for the total less the cost of changes."""
    if change_cost is None:
        return [Total(weight=0, bonus=1, with_bonus=old), Total().less_penalties(problem)]
    try:
        cost = problem.values.scale.units(change_cost)
    except ValueError as error:
        raise located(error, keyword("change_cost")) from None
    if cost < 0:
        raise InputError(say("negative-change-cost", change_cost=str(change_cost)))
    largest = max(1, problem.values.grid.largest)
    if cost > 2 * largest * (min(problem.values.shape) + 1):  # no exchange could gain as much
        return stages_near(problem, old, None)
    cost = cost.limit_denominator(
        max(1, min(_FINEST_COST, TOTAL_LIMIT // 4 // (largest + int(cost))))
    )
    if cost.numerator + cost.denominator * largest >= TOTAL_LIMIT:
        raise InputError(say("change-cost-too-large", change_cost=str(change_cost)))
    # Of those that tie, the one with the fewest changes.
    total = Total(cost.denominator, None, cost.numerator, old).less_penalties(problem)
    return [total, Total(0, None, 1, old)]


class _Nearest:
    """With ``tiers``, those take the place of the total."""

    def __init__(
        self,
        inst: Instance,
        old: IndexPairs,
        change_cost: Amount | None,
        tiers: list[list[Name]] | None,
        deadline: Deadline,
    ) -> None:
        self._inst, self._deadline, self._is_fewest = inst, deadline, change_cost is None
        problem = self._problem = problem_of(inst)
        self._old = old[problem.allows(old)]
        stages = stages_near(problem, self._old, change_cost)
        self._total = Objective([Total().less_penalties(problem)])
        if tiers is not None:
            self._total = Objective(stages_of(tiers, problem.agents))
            stages[1:] = self._total.totals or ()
        self._objective = Objective(stages)
        fullest = len(_core.fullest_assignment(problem.core).assignment.holders)
        self._most_placed = min(fullest, *(x.most.sum() for x in implied_counts(problem)))

    def _merit(self, holdings: Holdings) -> list[int]:
        return self._objective.merit(self._problem, holdings)

    def _keeping(self, problem: Problem, kept: IndexPairs) -> Solution | None:
        """The best with these pairs, and with even loads among ties; None if they do not fit."""
        with contextlib.suppress(Infeasible, NoSolution, SearchFailed):
            return search(problem.with_pairs(Forced, kept), self._total, self._deadline)
        return None

    def solve(
        self, problem: Problem, solver: Callable[..., Solution] = search
    ) -> tuple[Holdings, bool]:
        """With whether it is proved. Mostly all the old pairs can stay, which is quicker."""
        whole = self._keeping(problem, self._old) if self._is_fewest else None
        if whole and whole.placed >= self._most_placed:
            return whole.holdings, whole.is_optimal
        found = solver(problem, self._objective, self._deadline)
        # With a cost, the last stage only breaks ties.
        is_proved = found.is_optimal or (not self._is_fewest and found.proved > 0)
        if found.is_even or (found.is_optimal and problem.has_quotas()):
            return found.holdings, is_proved
        kept = self._old[self._old.among(IndexPairs(*found.holdings.pairs()))]
        others = [x.holdings for x in (whole, self._keeping(problem, kept)) if x]
        return max([*others, found.holdings], key=self._merit), is_proved

    def solves_for_ef1(self, prefer: str) -> int:
        solves = _EF1_PAIRS[prefer] // max(self._problem.n_pairs, _LEAST_SOLVE)
        return (
            min(solves, solves_under_quotas(self._problem))
            if self._problem.has_quotas()
            else solves
        )

    def with_ef1(self, best: Holdings, prefer: str) -> Holdings | None:
        """By a search, best first, among those that are as good; or that only change as little."""
        *counts, last = self._merit(best)
        if prefer == "fill":
            counts.append(last)
        elif not self._is_fewest:
            counts = counts[:1]
        seeker = Ef1Search(
            self._inst, lambda x: self.solve(x)[0], self._merit, self._deadline, self._old
        )
        return seeker.run(best, counts, self.solves_for_ef1(prefer))


def _reassigned(
    inst: Instance,
    old: Any,
    change_cost: Amount | None,
    tiers: list[list[Name]] | None,
    prefer: str,
    deadline: Deadline,
) -> Allocation:
    problem = problem_of(inst)
    pairs = to_index_pairs(old, problem.agents, problem.items)
    nearest = _Nearest(inst, pairs, change_cost, tiers, deadline)
    if tiers is not None and (soft := problem.limit(SoftRules)):  # the total settles the breaches
        untiered, _ = _Nearest(inst, pairs, None, None, deadline.halfway()).solve(problem, solve)
        problem = problem.with_limit(soft.as_far_as_in(untiered))
    best, is_optimal = nearest.solve(problem, solve)
    stats: dict[str, Any] = {"optimal": is_optimal}
    notes = [] if is_optimal else ["this is the nearest that was found, but it is not proved"]
    fair = best if is_ef1(inst, best) else None
    if tiers is not None:  # envy of an earlier tier is meant
        stats["tiers"] = tiers
    elif (fair := fair or nearest.with_ef1(best, prefer)) is None:
        advice = say("seek-ef1-advice")
        outcome = "found" if nearest.solves_for_ef1(prefer) else "sought, at this size,"
        notes.append(
            f"no EF1 assignment was {outcome} that changes as little"
            + (f" and has as high a total{advice}" if prefer == "fill" else "")
        )
    elif loss := sum((problem.utilities(best) - problem.utilities(fair)).tolist()):
        stats["optimal"] = False
        notes += [f"EF1 cost {problem.values.scale.show(loss)} of the total"] * (loss > 0)
    return make_allocation(
        fair or best,
        method="reassign",
        guarantees=frozenset({"feasible", "ef1"} if fair else {"feasible"}),
        stats=stats | ({"note": "; ".join(notes)} if notes else {}),
    )


def _named(problem: Problem, pairs: IndexPairs) -> list[list[Name]]:
    sides = problem.agents.take(pairs.agents.tolist()), problem.items.take(pairs.items.tolist())
    return list(map(list, zip(*sides, strict=True)))


def with_changes(
    found: Allocation, problem: Problem, previous: Previous, change_cost: Amount | None
) -> Allocation:
    """With those listed in its stats."""
    if previous.hotcrp_rows:
        found.stats["hotcrp_rows"] = list(map(list, previous.hotcrp_rows))
    if change_cost is not None:
        found.stats["change_cost"] = float(to_fraction(change_cost))
    old, new = previous.pairs, IndexPairs(*holdings_of(found).pairs())
    found.stats |= {
        "added": _named(problem, new[~new.among(old)]),
        "dropped": _named(problem, old[~old.among(new)]),
        "gone": list(map(list, previous.gone)),
    }
    return found


def reassign_from(
    inst: Instance,
    previous: Previous,
    change_cost: Amount | None = None,
    prefer: str = "fill",
    seed: int | None = None,
    time_limit: float | None = None,
    priority: Priority = None,
) -> Allocation:
    require_choice("prefer", prefer, _EF1_PAIRS)
    refuse_units(problem_of(inst).limits, "reassign")
    tiers = None if priority is None else to_tiers(priority, problem_of(inst).agents)
    if tiers is not None and change_cost is not None:
        raise InputError(say("change-cost-with-priority"))
    problem, deadline, pairs = problem_of(inst), Deadline.after(time_limit), previous.pairs
    old = pairs if seed is None else _named(problem, pairs)
    open_to = previous.within(inst)
    found = by_lot(
        open_to, seed, lambda x: _reassigned(x, old, change_cost, tiers, prefer, deadline)
    )
    if open_to is not inst and not is_ef1(inst, holdings_of(found)):
        found.guarantees -= {"ef1"}
    return with_changes(found, problem, previous, change_cost)
