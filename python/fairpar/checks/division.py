"""An allocation joined to its instance, as the checks see it. Amounts here are in units."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.checks.undecided import Undecided
from fairpar.model.allocation import AllocationLike, as_allocation, holdings_of, make_allocation
from fairpar.model.holdings import Holdings, from_portions
from fairpar.model.instance import InstanceLike, as_instance, instance_of, problem_of
from fairpar.model.limits import Conflicts, Forced, Shares, Units
from fairpar.model.pieces import MOST_PAIRS, Pieces, can_be_written_out, too_many_pieces
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, Scale


class Division:
    def __init__(self, instance: InstanceLike, allocation: AllocationLike) -> None:
        self.instance = as_instance(instance)
        self.problem = problem = problem_of(self.instance)
        self.allocation = as_allocation(problem, allocation)
        self.holdings = holdings = holdings_of(self.allocation)
        self.agents, self.items = problem.agents, problem.items
        self.core = _core.Division(problem.core, holdings.holders, holdings.starts, holdings.counts)

    @cached_property
    def pieces(self) -> Pieces:
        """For a check that needs an item for each piece."""
        if not can_be_written_out(self.problem):
            raise Undecided(str(too_many_pieces(self.problem, "this check")))
        return Pieces(self.problem)

    @property
    def in_pieces(self) -> "Division":
        """The same, without units."""
        return _written_out(self.pieces, self.holdings) if Units in self.problem.limits else self

    @property
    def in_few_pieces(self) -> "Division":
        """Likewise, for a check that asks only who has some of what, and not how many.

        A holder keeps one piece, and a second if one may be forced. One is left over, if any is.
        """
        problem, holdings = self.problem, self.holdings
        if Units not in problem.limits:
            return self
        kept = holdings.pieces.clip(max=2 if Forced in problem.limits else 1)
        few = from_portions(self.agents, self.items, *holdings.pairs(), kept)
        counts = few.copies_placed() + (holdings.copies_placed() < problem.supply())
        counts = np.maximum(
            counts, np.bincount(problem.pairs_of(Forced).items, minlength=len(counts))
        )
        if self.agents.count * counts.sum() > MOST_PAIRS:
            raise Undecided("the pieces have too many holders for this check")
        limits = [x for kind, x in problem.limits.items() if kind in (Conflicts, Forced, Shares)]
        return _written_out(
            Pieces(Problem(problem.values, self.agents, self.items, limits), counts), few
        )

    @property
    def scale(self) -> Scale:
        return self.problem.values.scale

    def evaluate_bundles(self, agent: int) -> _core.BundleValues:
        """What each holder's bundle is worth to ``agent``."""
        return _core.evaluate_bundles(self.core, agent, self.holdings.sizes)

    def least_payments(self, rules: Sequence[_core.Rule] = ()) -> _core.Payments:
        """Those that end all envy under the rules, or else why there are none."""
        route, algorithm = _core.Route.FIXED_POINT, _core.Algorithm.QUICKEST
        return _core.least_payments(self.core, list(rules), route, algorithm)

    def item_values(self, agent: int, holder: int) -> tuple[Array, Array]:
        """The holder's items, less goods forced on another, and the agent's value for each."""
        bundle = self.holdings.bundle(holder)
        values = self.problem.core.gather(agent, bundle)
        if holder != agent and (forced := self.problem.limit(Forced)):
            counts = (values < 0) | ~forced.contains(np.full_like(bundle, holder), bundle)
            counts |= self.holdings.pieces_in(holder) > 1
            return bundle[counts], values[counts]
        return bundle, values

    def matching(self, agent: int, lots: Array) -> Array:
        """For each agent's lot, what ``agent`` needs so as not to envy it, given their shares."""
        shares = self.problem.limit(Shares)
        return lots if shares is None else shares.matching(agent, lots)

    def show(self, units: int | Fraction) -> str:
        return self.scale.show(units)


def _written_out(pieces: Pieces, holdings: Holdings) -> Division:
    return Division(instance_of(pieces.problem), make_allocation(pieces.written_out(holdings)))
