"""The number model as users meet it: amounts in their own scale, and whole units inside."""

import math
import numbers
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.style import localised

Array: TypeAlias = NDArray[Any]
Number: TypeAlias = int | float
Amount: TypeAlias = int | float | Decimal | Fraction | str

TOTAL_LIMIT = _core.TOTAL_LIMIT  # no agent's values add up to this many units
_MAX_EXPONENT = 400  # beyond any float; bounds the work of making a Fraction
_SIMPLE_DENOMINATOR = 10**6  # its square is far below 2^53, so few floats match one by chance


def to_fraction(amount: Any) -> Fraction:
    """The exact meaning of a number or its text. A float means the decimal that it prints as."""
    if isinstance(amount, numbers.Rational):
        return Fraction(int(amount.numerator), int(amount.denominator))
    if isinstance(amount, np.bool_):
        return Fraction(int(amount))
    try:
        if not isinstance(amount, Decimal | str | float | np.floating):
            raise InvalidOperation
        decimal = Decimal(str(amount))
    except InvalidOperation:
        raise InputError(say("amount-not-a-number", amount=amount)) from None
    if not decimal.is_finite():
        raise InputError(say("amount-not-finite", amount=str(amount)))
    if decimal and abs(decimal.adjusted()) > _MAX_EXPONENT:
        raise InputError(say("amount-out-of-range", amount=f"{amount!s:.60}"))
    return Fraction(decimal) if decimal else Fraction(0)


def simplest(exact: Fraction) -> Fraction:
    """A simple fraction that has the same nearest float, so that 1 / 3 is a third; or itself."""
    simple = exact.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if float(simple) == float(exact) else exact


def show(amount: Number | Fraction) -> str:
    """An amount for people to read."""
    return localised(f"{amount:,}" if isinstance(amount, int) else f"{float(amount):,.12g}")


def show_bound(amount: Number) -> str:
    """A float is cut to six digits, and rounded up, so that it stays a bound."""
    if isinstance(amount, int):
        return show(amount)
    return show(float(Context(prec=6, rounding=ROUND_CEILING).create_decimal(str(amount))))


def show_money(amount: Number) -> str:
    """Likewise, with both digits of any cents."""
    has_cents = amount % 1 != 0 and round(amount, 2) == amount
    return localised(f"{amount:,.2f}") if has_cents else show(amount)


def show_share(share: Fraction | float) -> str:
    return localised(f"{float(100 * share):.4g}%")


@dataclass(frozen=True)
class Scale:
    """The unit of an instance. A binary one comes from floats that are not short decimals."""

    unit: Fraction
    binary: bool = False

    @staticmethod
    @cache
    def of(base: int, places: int) -> "Scale":
        return Scale(Fraction(base) ** -places, binary=base == 2)

    def number(self, units: int | Fraction | np.integer[Any]) -> Number:
        """An amount in the user's scale: an int where the unit is 1, otherwise a float."""
        exact = (units if isinstance(units, Fraction) else int(units)) * self.unit
        return int(exact) if self.unit == 1 and exact.denominator == 1 else float(exact)

    def show(self, units: int | Fraction | np.integer[Any]) -> str:
        """For people to read: without the endless digits of a third, or of a rounded float."""
        if self.binary:
            amount = self.number(units)
            return show(round(amount) if abs(amount) >= 10**5 else float(f"{amount:.6g}"))
        if isinstance(units, Fraction) and abs(units) >= 1:
            units = round(units, 2)
        amount = self.number(units)
        return show_money(amount) if abs(amount) >= 100 else show(amount)

    def array(self, units: Array) -> Array:
        """Amounts in the user's scale: int64 where the unit is 1, otherwise float64."""
        if self.unit == 1:
            return units
        if self.binary:
            exponent = self.unit.numerator.bit_length() - self.unit.denominator.bit_length()
            return np.asarray(np.ldexp(units.astype(np.float64), exponent))
        return units / float(self.unit.denominator)

    def units(self, amount: Amount) -> Fraction:
        """An amount in units, exactly; it need not be whole."""
        exact = to_fraction(amount)
        if self.binary and isinstance(amount, float):
            exact = Fraction(amount)
        return exact / self.unit

    def units_within(self, amount: Amount) -> int:
        """The most whole units that, in the user's scale, are no more than ``amount``."""
        if self.binary:  # many units may round to the same float
            rounded = float(to_fraction(amount))
            gap = Fraction(math.nextafter(rounded, math.inf)) - Fraction(rounded)
            units = math.floor((Fraction(rounded) + gap / 2) / self.unit)
            return units - 1 if self.number(units) > rounded else units
        return math.floor(self.units(amount))
