"""Pairs of indices as single numbers, so that NumPy can sort and search them."""

import numpy as np

from fairpar.model.scale import Array


def pair_keys(first: Array, second: Array) -> Array:
    """They sort as the pairs do. Both sides are from 0 to under 2^31."""
    return np.asarray(first.astype(np.int64) << 32 | second)
