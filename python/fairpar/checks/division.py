"""An allocation joined to its instance, as the checks see it. Amounts here are in units."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairpar import _core
from fairpar.allocation import AllocationLike, as_allocation
from fairpar.instance import InstanceLike, as_instance
from fairpar.scale import Array, show


class Appraisals(NamedTuple):
    """What each bundle is worth to one agent; see Appraisal in cpp/fair/appraiser.hpp."""

    whole: Array
    less_best: Array
    less_least: Array
    less_least_positive: Array


class Division:
    def __init__(self, instance: InstanceLike, allocation: AllocationLike) -> None:
        self.instance = inst = as_instance(instance)
        self.allocation = alloc = as_allocation(inst, allocation)
        self.agents, self.items, self.scale = inst._agents, inst._items, inst._scale
        self.core = _core.Division(inst._matrix, alloc._holders, alloc._starts, inst._capacity)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Division, (self.instance, self.allocation)

    def appraise(self, agent: int) -> Appraisals:
        seen = self.core.appraise(agent, self.allocation._sizes).reshape(-1, 5)
        table = np.zeros((4, self.agents.count), dtype=np.int64)
        table[:, seen[:, 0]] = seen[:, 1:].T
        return Appraisals(*table)

    def bundle_values(self, agent: int, holder: int) -> tuple[Array, Array]:
        """The holder's items, and the agent's value for each."""
        bundle = self.allocation._bundle(holder)
        return bundle, self.instance._matrix.gather(agent, bundle)

    def show(self, units: int | Fraction) -> str:
        return show(self.scale.number(units))
