"""Arrays of plain numbers, as the primitives take them."""

import numbers
import sys
from typing import Any, cast

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.scale import Array

_READY = (np.dtype(np.int64), np.dtype(np.float64))


def mask_of(values: Any) -> Array | None:
    """Which entries are masked, or None if none is."""
    if type(values) is not np.ndarray and "numpy.ma" in sys.modules and np.ma.is_masked(values):
        return np.asarray(np.ma.getmaskarray(values))
    return None


def long_integers(values: Any, array: Array) -> list[int] | None:
    """The entries as Python ints, if all are integers but NumPy's ``array`` of them is no int64."""
    if array.dtype == np.uint64:
        return array.ravel().tolist() if array.max(initial=0) >= 2**63 else None
    rounded = (
        array.dtype.kind == "f" and not hasattr(values, "dtype") and (abs(array) >= 2**53).any()
    )
    if not rounded and array.dtype != object:
        return None
    entries = np.asarray(values, dtype=object).ravel()
    if not all(isinstance(entry, numbers.Integral) for entry in entries):
        return None
    return [int(entry) for entry in entries]


def is_ready(values: Any) -> bool:
    """Whether the kernels take it as it is."""
    return type(values) is np.ndarray and values.dtype in _READY and values.flags.c_contiguous


def as_numbers(values: Any) -> Array:
    """A C-contiguous int64 or float64 array. An integer is never rounded."""
    if is_ready(values):
        return cast(Array, values)
    if mask_of(values) is not None:
        raise InputError(say("masked-entries"))
    array = np.asarray(values)
    if (integers := long_integers(values, array)) is not None:
        if not all(-(2**63) <= entry < 2**63 for entry in integers):
            raise InputError(say("integers-too-large"))
        return np.array(integers, dtype=np.int64).reshape(array.shape)
    if array.dtype.kind == "f":
        return np.asarray(array, dtype=np.float64, order="C")
    if array.dtype.kind not in "iub":
        raise TypeError(f"expected integers or floats of up to 64 bits, not {array.dtype}")
    return np.asarray(array, dtype=np.int64, order="C")
