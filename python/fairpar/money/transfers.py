"""The outcome of a subsidy with no outside money, in coins."""

import math
from fractions import Fraction

from fairpar.checks.division import Division
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance
from fairpar.model.scale import Scale
from fairpar.money.coins import in_fair_coins, with_coins

_CENT = Fraction(1, 100)


def _coin(scale: Scale, largest: Fraction) -> Fraction:
    """A cent, unless the values have finer decimals or the amounts are too large for cents."""
    digits = math.floor(math.log10(largest or 1)) + 1
    if scale.binary:
        finest = min(_CENT, Fraction(10) ** (digits - 7))
    else:
        finest = scale.unit if 10**30 % scale.unit.denominator == 0 else _CENT
    return max(min(finest, _CENT), min(Fraction(10) ** (digits - 14), Fraction(1)))


def as_transfers(inst: Instance, subsidized: Allocation) -> Allocation:
    """With its envy-free payments less their mean, so that they add up to 0."""
    assert subsidized.payments is not None
    division = Division(inst, subsidized)
    scale = division.scale
    units = [round(scale.units(amount)) for amount in subsidized.payments.tolist()]
    mean = Fraction(sum(units), len(units))
    exact = [(amount - mean) * scale.unit for amount in units]
    coin = _coin(scale, max(map(abs, exact)))
    if all(amount.denominator == 1 for amount in exact):
        coin = Fraction(1)
    return with_coins(division, in_fair_coins(division, units, exact, coin), coin, [])
