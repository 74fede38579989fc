"""The search among all divisions for one that suits the budgets: an integer program.

HiGHS only proposes divisions. Their payments are then worked out exactly.
"""

from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairpar.checks.division import Division
from fairpar.checks.findings import Findings
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Forced, Units
from fairpar.model.scale import Array
from fairpar.money.bounded_payments import Bounds
from fairpar.optimum import highs
from fairpar.optimum.budget import NEVER
from fairpar.optimum.program import Program, allowed_pairs, constraints_of
from fairpar.optimum.solve import with_breaches_settled

_MOST_ENTRIES = 200_000  # in the rows on envy; HiGHS may take minutes on more
_LIMITS = highs.Limits(nodes=5_000, work=5_000_000)  # some five seconds
_LARGEST_VALUE = 1000  # amounts are scaled to this, far from HiGHS's tolerances at either end
_TOLERANCE = 1e-6  # by which the second run may fall short of the first


class Aim(Enum):
    """What the margin is, whose least among the agents is to be as great as can be."""

    WORST_OFF = auto()  # its utility, with no envy, and within the bounds
    OVERRUN = auto()  # what is left of its budget, with no envy
    ENVY = auto()  # the lead of its own lot over any other, within the bounds
    SHARE = auto()  # what it has beyond its share, for that share, within the bounds


class Proposals(NamedTuple):
    """``is_whole`` says whether the search ended, so that no other division is better."""

    divisions: list[Holdings]
    is_whole: bool


class _DivisionProgram:
    def __init__(self, division: Division, cash: Fraction, bounds: Bounds, aim: Aim) -> None:
        problem = with_breaches_settled(division.problem, NEVER)
        pairs, n = allowed_pairs(problem), problem.agents.count
        assert pairs is not None
        constraints = constraints_of(problem, division.holdings.n_placed)
        self.program = program = Program(problem, pairs, constraints)
        self._division, self._everyone = division, np.arange(n)
        self._per_unit = _LARGEST_VALUE / max(1, int(np.abs(program.values).max(initial=0)))
        self._paid = program.add_variables(n, lower=-np.inf)
        self._own = program.add_variables(n, lower=-np.inf)  # with the money
        self.margin = program.add_variables(1, lower=-np.inf)
        program.add_rows(0 * self._everyone, self._paid, 1, self._scaled(cash), self._scaled(cash))
        program.add_rows(
            np.r_[pairs.agents, self._everyone, self._everyone],
            np.r_[np.arange(program.n_pairs), self._paid, self._own],
            np.r_[program.values * self._per_unit, np.ones(n), -np.ones(n)],
            np.zeros(n),
            0,
        )
        least = np.array([-np.inf if x is None else self._scaled(x) for x in bounds.least])
        most = np.inf if bounds.most is None else self._scaled(bounds.most)
        self._require(self._paid, least, np.full(n, aim is Aim.OVERRUN), most)
        if aim is Aim.SHARE:
            shares = [problem.share_of(i) for i in range(n)]
            findings = Findings(division, None)
            wholes = (findings.worth_of_all_items(i) * division.scale.unit + cash for i in range(n))
            due = [self._scaled(share * whole) for share, whole in zip(shares, wholes, strict=True)]
            self._require(self._own, np.array(due), n * np.array(shares, float))
        else:
            self._bound_envy(counts_margin=aim is Aim.ENVY)
        if aim is Aim.WORST_OFF:
            self._require(self._own, np.zeros(n), np.ones(n))

    def _scaled(self, money: Fraction) -> float:
        return float(money / self._division.scale.unit) * self._per_unit

    def _require(
        self, variables: Array, least: Array, margins: Array, most: float = np.inf
    ) -> None:
        """Each agent's variable must exceed its least by so many times the margin."""
        rows, margin = np.tile(self._everyone, 2), self.margin.repeat(len(variables))
        weights = np.r_[np.ones(len(variables)), -margins.astype(float)]
        self.program.add_rows(rows, np.r_[variables, margin], weights, least, most)

    def _bound_envy(self, counts_margin: bool) -> None:
        """A row for each agent and holder; that for its own lot keeps the margin from passing 0."""
        program, problem, everyone = self.program, self.program.problem, self._everyone
        pairs, is_forced = program.pairs, program.pairs.among(problem.pairs_of(Forced))
        for i in everyone.tolist():
            seen = problem.core.gather(i, pairs.items.astype(np.int32)) * self._per_unit
            seen[is_forced & (seen > 0)] = 0
            seen[pairs.agents == i] = program.values[pairs.agents == i] * self._per_unit
            ones = np.ones(len(everyone))
            program.add_rows(
                np.r_[pairs.agents, np.tile(everyone, 3)],
                np.r_[
                    np.arange(program.n_pairs),
                    self._paid,
                    0 * everyone + self._own[i],
                    self.margin.repeat(len(everyone)),
                ],
                np.r_[-seen, -ones, ones, -ones * counts_margin],
                0 * ones,
            )

    def maximise(self, variables: Array) -> highs.Finding:
        gains = np.zeros(self.program.size)
        gains[variables] = 1
        return highs.solve(self.program.model(gains), limits=_LIMITS)

    def best_total_with(self, margin: float) -> highs.Finding:
        self.program.add_rows(np.zeros(1, int), self.margin, 1, margin - _TOLERANCE)
        return self.maximise(self._own)


def propose(division: Division, cash: Fraction, bounds: Bounds, aim: Aim) -> Proposals:
    """Divisions that give out as much as this one: the best for the aim, and then for the total."""
    problem = division.problem
    if problem.agents.count**2 * problem.n_pieces > _MOST_ENTRIES // 2:
        return Proposals([], False)
    search = _DivisionProgram(division.in_pieces, cash, bounds, aim)
    first, program = search.maximise(search.margin), search.program
    runs = [] if first.x is None else [search.best_total_with(first.x[search.margin[0]]), first]
    found = [program.holdings_of(x.x) for x in runs if x.x is not None and program.is_solution(x.x)]
    if Units in problem.limits:
        found = list(map(division.pieces.counted, found))
    # An agent counts only that part of a bundle which it could hold, and the program all of it.
    is_alike = np.ptp(problem.capacity()) == 0 and not problem.has_quotas()
    has_ended = first.is_finished or first.bound == -np.inf
    return Proposals(found, has_ended and (is_alike or aim is Aim.SHARE))
