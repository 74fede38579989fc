"""What a search ends with."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from fairpar import _core
from fairpar.model.holdings import Holdings


class Status(Enum):
    OPTIMAL = auto()
    OUT_OF_WORK = auto()
    OUT_OF_TIME = auto()
    TOO_CLOSE = auto()  # HiGHS finished, but its precision allows no proof
    TOO_LARGE = auto()  # for an integer program


@dataclass(frozen=True)
class Solution:
    """An assignment that keeps every limit. Amounts are in units.

    Attributes:
        value: That of the objective's last stage.
        bound: On that, among those that place as many copies and are as good in the other stages.
        proved: For how many of the stages, from the first, it is proved to be the best.
        is_fullest: Whether it is proved to place the copies wanted, or as many as can be placed.
        is_even: Whether its ties are broken toward even loads, exactly.
        steps: The nodes that were visited, where a budget counts those.
        flow: The same assignment with its prices, where a kernel has had the last word.
    """

    holdings: Holdings
    status: Status
    value: int = 0
    bound: float | Fraction = math.inf
    proved: int = 0
    is_fullest: bool = True
    is_even: bool = False
    steps: int = 0
    flow: _core.BestAssignment | None = None

    @property
    def is_optimal(self) -> bool:
        return self.status is Status.OPTIMAL

    @property
    def placed(self) -> int:
        return self.holdings.n_placed


class NoSolution(Exception):
    """It is proved that no assignment keeps the side constraints. `faults` can say why."""
