"""An allocation joined to its instance, as the checks see it. Amounts here are in units."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.model.allocation import AllocationLike, as_allocation, holdings_of
from fairpar.model.instance import InstanceLike, as_instance, problem_of
from fairpar.model.limits import Forced, Shares
from fairpar.model.scale import Array, Scale


class Division:
    def __init__(self, instance: InstanceLike, allocation: AllocationLike) -> None:
        self.instance = as_instance(instance)
        self.problem = problem = problem_of(self.instance)
        self.allocation = as_allocation(problem, allocation)
        self.holdings = holdings = holdings_of(self.allocation)
        self.agents, self.items = problem.agents, problem.items
        self.core = _core.Division(problem.core, holdings.holders, holdings.starts)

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
            return bundle[counts], values[counts]
        return bundle, values

    def matching(self, agent: int, lots: Array) -> Array:
        """For each agent's lot, what ``agent`` needs so as not to envy it, given their shares."""
        shares = self.problem.limit(Shares)
        return lots if shares is None else shares.matching(agent, lots)

    def show(self, units: int | Fraction) -> str:
        return self.scale.show(units)
