"""Amounts as HiGHS is given them: in steps, and not too many of them.

HiGHS works in floating point, and takes a difference under a millionth for none. Beside one huge
value it loses the small ones, and then proves what is false. So it never sees the amounts
themselves, but counts of a step that is far above its tolerances. Where the amounts are whole
multiples of such a step, the counts are exact, and a bound can be rounded down to a proof. Where
not, those under one step are rounded up, which leaves every bound true of the amounts.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fairpar.model.scale import Array

# The most steps in a gain of the objective, where every row has ones alone. HiGHS compares gains
# to within 10^-7, and doubles hold them to 10^-10.
MOST_IN_OBJECTIVE = 10**6
# The most steps in an entry of a row. HiGHS scales a row to about 1, and keeps it to within 10^-6,
# which is then a hundredth of a step.
MOST_IN_ROW = 10**4

MARGIN = 0.25  # of a step: by so much may a bound from HiGHS be too low, and still give a true one
TOLERANCE = 1e-4  # of a step: well above the rounding of a sum of doubles


@dataclass(frozen=True)
class Steps:
    """``counts[k]`` steps of ``size`` are amount k, or less than one step more.

    Attributes:
        is_exact: Whether the counts are whole, and none was rounded.
    """

    counts: Array
    size: int
    is_exact: bool

    @classmethod
    def of(cls, amounts: Array, most: int) -> "Steps":
        """The amounts are integers, of NumPy or of Python."""
        common = max(1, abs(int(np.gcd.reduce(amounts, initial=0))))
        largest = int(np.abs(amounts).max(initial=0)) // common
        coarseness = max(1, -(-largest // most))
        size = common * coarseness
        counts = (amounts / size if coarseness > 1 else amounts // size).astype(float)
        return cls(np.where(np.abs(counts) < 1, np.ceil(counts), counts), size, coarseness == 1)

    def amount_within(self, bound: float) -> float:
        """From HiGHS's bound on a sum of counts, a whole bound on that sum of amounts, or inf."""
        if not math.isfinite(bound):
            return bound
        if self.is_exact:
            return math.floor(bound + MARGIN) * self.size
        return math.ceil(Fraction(bound + MARGIN) * self.size)

    @property
    def slack(self) -> float:
        """By how much a sum of counts may fall, and still be taken for the same."""
        return MARGIN if self.is_exact else TOLERANCE
