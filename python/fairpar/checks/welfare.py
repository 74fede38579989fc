"""Whether an allocation has the greatest total, with an exchange that raises it as the witness."""

import itertools
from dataclasses import replace

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.feasibility import feasible_witness
from fairpar.checks.undecided import Undecided
from fairpar.errors import Infeasible, SearchFailed
from fairpar.messages.phrases import listing
from fairpar.model.allocation import make_allocation
from fairpar.model.limits import Units
from fairpar.model.witness import Witness
from fairpar.optimum.objective import Objective
from fairpar.optimum.shortage import contradiction
from fairpar.optimum.solution import Solution, Status
from fairpar.optimum.solve import solve


class WelfareCheck:
    """``best_total`` is in units, and None if no allocation is feasible or it is not known."""

    def __init__(self, division: Division) -> None:
        self._division = division
        self.best_total: int | None = None
        self._bound: int | None = None
        self._exchange: list[_core.Change] = []
        self._better: Solution | None = None
        problem = division.problem
        if problem.limits_item_sets() or problem.has_class_rules() or Units in problem.limits:
            self._compare_with_best()
        elif not contradiction(division.problem):
            found = _core.find_improvement(division.core)
            self.best_total = self._bound = found.best_total
            self._exchange = found.exchange

    def _best(self, placed: int) -> Solution:
        division, problem = self._division, self._division.problem
        if problem.can_go_by_kind():
            holdings = problem.holdings_from_portions(
                _core.best_transportation(problem.core, placed)
            )
            total = sum(problem.utilities(holdings).tolist())
            return Solution(holdings, Status.OPTIMAL, total, total)
        if Units not in problem.limits:
            return solve(problem, Objective(wanted=placed))
        best = solve(division.pieces.problem, Objective(wanted=placed))
        return replace(best, holdings=division.pieces.counted(best.holdings), flow=None)

    def _compare_with_best(self) -> None:
        division, placed = self._division, self._division.holdings.n_placed
        try:
            best = self._best(placed)
        except (Infeasible, SearchFailed, Undecided):
            return
        self._bound = int(best.bound)
        self.best_total = best.value if best.is_optimal else None
        if best.placed >= placed and (division.problem.has_class_rules() or not best.flow):
            self._better = best  # a part of the way there could break a rule
        elif best.placed >= placed and best.flow:
            self._exchange = _core.improvement_toward(division.core, best.flow.assignment).exchange

    def _in_words(self, agent: int, gives: int | None, takes: int | None) -> str:
        who, item = self._division.agents.spoken(agent), self._division.items.spoken
        if takes is None:
            assert gives is not None
            return f"{who} gave up {item(gives)}"
        return f"{who} took {item(takes)}" + ("" if gives is None else f" for {item(gives)}")

    def _whole_assignment(self, better: Solution, gain: int) -> Witness:
        division = self._division
        return Witness(
            "max_welfare",
            f"another assignment within the rules has a total of {division.show(better.value)},"
            f" which is {division.show(gain)} more",
            amount=division.scale.number(gain),
            allocation=make_allocation(better.holdings),
        )

    def _require_proof(self, total: int) -> None:
        division = self._division
        if self._bound is None or total < self._bound:
            most = "" if self._bound is None else f"; it is at most {division.show(self._bound)}"
            raise Undecided(f"no better total was found, but the best could not be proved{most}")

    def witness(self) -> Witness | None:
        division = self._division
        if breach := feasible_witness(division):
            return Witness("max_welfare", f"it is not feasible: {breach}")
        if not self._exchange:
            total = sum(division.problem.utilities(division.holdings).tolist())
            if self._better and self._better.value > total:
                return self._whole_assignment(self._better, self._better.value - total)
            self._require_proof(total)
            return None
        changes: dict[int, tuple[list[int], list[int]]] = {}  # what each gives up, and takes
        for change in sorted(self._exchange, key=lambda change: not change.takes):
            given_up, taken = changes.setdefault(change.agent, ([], []))
            if change.takes:
                taken.append(change.item)
            else:
                given_up.append(change.item)
        steps = [
            (i, *swap) for i, items in changes.items() for swap in itertools.zip_longest(*items)
        ]
        gain = sum(change.value if change.takes else -change.value for change in self._exchange)
        known = "" if self.best_total is None else f"the best is {division.show(self.best_total)}; "
        message = (
            f"{known}the total would rise by"
            f" {division.show(gain)} if {listing([self._in_words(*step) for step in steps], 4)}"
        )
        cycle = tuple(
            (division.agents[agent], *(None if j is None else division.items[j] for j in items))
            for agent, *items in steps
        )
        amount = division.scale.number(gain)
        return Witness("max_welfare", message, cycle[0][0], amount=amount, cycle=cycle)
