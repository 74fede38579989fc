"""Brings the entries of a matrix into a type that the kernels read."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.errors import InputError, message_of
from fairpar.messages.message import Message, say
from fairpar.model.matrix import Matrix
from fairpar.model.names import Names
from fairpar.model.scale import TOTAL_LIMIT, Array, to_fraction

_IN_PLACE = frozenset(map(np.dtype, ["uint8", "int32", "int64", "float32", "float64"]))
TO_RULE_OUT = "; to rule the pair out, give it 0, and list it in conflicts="
_SHORT_DECIMAL = 10**15


@dataclass
class Storage:
    data: Array
    denominator: int = 1  # an entry stands for itself divided by this
    rounded: bool = False  # was any entry changed to fit the type?


def entry_name(matrix: Matrix, entry: int, agents: Names, items: Names) -> str:
    agent, item = matrix.position(entry)
    return f"the value of {agents.quoted(agent)} for {items.quoted(item)}"


def refusal(matrix: Matrix, entry: int, agents: Names, items: Names, cause: Message) -> InputError:
    return InputError(cause.at(entry_name(matrix, entry, agents, items)))


def negative(entry: object) -> Message:
    return say("negative-entry", value=str(entry))


def _nonzero_float(number: Fraction) -> float:
    """The nearest float, except that only 0 becomes 0."""
    return math.copysign(max(float(abs(number)), math.ulp(0.0)), number) if number else 0.0


def _exact_storage(
    matrix: Matrix, signed: bool, refuse: Callable[[int, Message], InputError]
) -> Storage:
    """Python numbers and text, as whole multiples of a common fraction if the totals allow."""
    exact = []
    denominator = 1
    for k, entry in enumerate(matrix.data.flat):
        try:
            number = to_fraction(entry)
        except ValueError as error:
            raise refuse(
                k, message_of(error).followed_by(TO_RULE_OUT * (str(entry) == "-inf"))
            ) from None
        if number < 0 and not signed:
            raise refuse(k, negative(entry))
        if abs(number) > sys.float_info.max:
            raise refuse(k, say("value-too-large"))
        is_long = max(abs(number.numerator), number.denominator) > _SHORT_DECIMAL
        if isinstance(entry, float) and is_long:
            number = Fraction(entry)
        exact.append(number)
        denominator = min(math.lcm(denominator, number.denominator), 10**30)
    denominator = next((10**k for k in range(31) if 10**k % denominator == 0), denominator)

    if denominator < 10**30:
        units = np.array([int(number * denominator) for number in exact], dtype=object)
        starts = (
            matrix.stored[0] if matrix.stored else np.arange(matrix.shape[0] + 1) * matrix.shape[1]
        )
        heaviest = np.diff(np.concatenate([[0], np.cumsum(abs(units))])[starts]).max()
        if heaviest < TOTAL_LIMIT or not any(map(_is_fractional, matrix.data.flat)):
            # Capped, so that too large a total is refused by name.
            capped = np.clip(units, -TOTAL_LIMIT, TOTAL_LIMIT)
            return Storage(capped.astype(np.int64).reshape(matrix.data.shape), denominator)
    floats = [_nonzero_float(number) for number in exact]
    rounded = any(x != n and to_fraction(x) != n for x, n in zip(floats, exact, strict=True))
    return Storage(np.array(floats).reshape(matrix.data.shape), rounded=rounded)


def _is_fractional(entry: Any) -> bool:
    return isinstance(entry, float | np.floating) or to_fraction(entry).denominator > 1


def in_kernel_type(data: Array) -> Array:
    """A matrix of NumPy numbers: itself if the kernels can read it in place, or else a copy."""
    if data.dtype not in _IN_PLACE:
        kind, width = data.dtype.kind, data.dtype.itemsize
        if kind == "b":
            data = data.view(np.uint8)
        elif kind == "u" and width == 8:
            data = np.minimum(data, TOTAL_LIMIT).astype(np.int64)
        elif kind in "iu":
            data = data.astype(np.int32 if width < 4 else np.int64)
        elif kind == "f" and width <= 8:
            data = data.astype(np.float64 if width == 8 else np.float32)
        else:
            raise TypeError(f"values must be real numbers, not {data.dtype}")
    flags = data.flags
    if flags.c_contiguous and flags.aligned:
        return data
    return _core.row_major(np.atleast_2d(data)).reshape(data.shape)


def to_storage(matrix: Matrix, agents: Names, items: Names, signed: bool) -> Storage:
    dtype = matrix.data.dtype
    if dtype.kind in "OU" or (dtype.kind == "f" and dtype.itemsize > 8):
        return _exact_storage(
            matrix, signed, lambda k, cause: refusal(matrix, k, agents, items, cause)
        )
    return Storage(in_kernel_type(matrix.data))
