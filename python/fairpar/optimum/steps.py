"""Amounts as HiGHS is given them: whole numbers of steps, and not too many.

HiGHS works in floating point, and takes a difference under a millionth for none. Beside one huge
value it loses the small ones, and then proves what is false. So it never sees the amounts
themselves. Each is rounded up to a whole number of steps, within a range in which one step is far
above its tolerances. Rounding up leaves every bound true of the amounts, and a result is proved
only if its exact value reaches the bound. As a rule that takes amounts that needed no rounding.
"""

import math
from dataclasses import dataclass

import numpy as np

from fairpar.model.scale import Array

# The most steps in a gain of the objective, where every row has ones alone. HiGHS compares gains
# to within 10^-7, and doubles hold them to 10^-10.
MOST_IN_OBJECTIVE = 10**6
# The most steps in an entry of a row. HiGHS scales a row to about 1, and keeps it to within 10^-6,
# which is then a hundredth of a step.
MOST_IN_ROW = 10**4

MARGIN = 0.25  # of a step: by so much may a bound from HiGHS be too low, and still give a true one


@dataclass(frozen=True)
class Steps:
    """``counts[k]`` steps of ``size`` are amount k, or less than one step more."""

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
        return cls((-(-amounts // size)).astype(np.int64), size, coarseness == 1)

    def amount_within(self, bound: float) -> float:
        """From HiGHS's bound on a sum of counts, a whole bound on that sum of amounts, or inf."""
        return math.floor(bound + MARGIN) * self.size if math.isfinite(bound) else bound
