"""Graphs as the primitives take them: a matrix of weights, in which some edges may be missing."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.containers import is_sparse
from fairpar.model.numbers import as_numbers, mask_of
from fairpar.model.scale import Array


@dataclass
class WholeWeights:
    weights: Array  # int64; 0 where an edge is missing
    missing: Array | None

    def largest(self) -> int:
        if not self.weights.size:
            return 0
        ends = _core.argmax(self.weights), _core.argmin(self.weights)
        return max(abs(int(self.weights.item(place))) for place in ends)

    def as_integers(self, limit: int) -> Array:
        if self.largest() > limit:
            raise InputError(say("weights-too-large", limit=str(limit)))
        return self.weights


class FloatWeights:
    """Its passes are kernels, so that a graph of floats has the same span as one of integers."""

    def __init__(self, weights: Array) -> None:
        found = _core.sizes_of(weights)
        if found.first_bad is not None:
            i, j = divmod(found.first_bad, weights.shape[1])
            raise InputError(
                say("weight-not-finite", row=str(i), column=str(j), weight=str(weights[i, j]))
            )
        self.weights = weights  # float64; infinite where an edge is missing
        self._sizes = found.sizes

    @cached_property
    def missing(self) -> Array | None:
        missing = np.isinf(self.weights)
        return missing if missing.any() else None

    def largest(self) -> float:
        return float(self._sizes[_core.argmax(self._sizes)]) if self._sizes.size else 0.0

    def decimal_factor(self) -> float | None:
        """The power of ten that makes the weights whole, if they are all short decimals."""
        n, m = self.weights.shape
        grid = _core.Values(self._sizes, n, m, None, False).grid
        return 10.0**grid.places if grid.base == 10 and grid.overflowing is None else None

    def as_integers(self, limit: int) -> Array:
        """Weights in the same proportions: exact, or else on the finest power of two that fits."""
        finite = self.weights if self.missing is None else np.where(self.missing, 0, self.weights)
        factor = self.decimal_factor()
        if factor and self.largest() * factor <= limit:
            return np.asarray(np.rint(finite * factor), dtype=np.int64)
        shift = limit.bit_length() - 1 - math.frexp(self.largest())[1]
        return np.asarray(np.rint(np.ldexp(finite, shift)), dtype=np.int64)


def read_edges(given: Any) -> WholeWeights | FloatWeights:
    """An edge is missing if it is infinite, None, masked, or not stored in a sparse matrix."""
    missing = None
    if is_sparse(given):
        entries = given.tocoo()
        missing = np.ones(given.shape, dtype=bool)
        missing[entries.row, entries.col] = False
        given = given.toarray()
    elif (missing := mask_of(given)) is not None:
        given = given.filled(0)
    elif (array := np.asarray(given)).dtype == object:
        missing = np.equal(array, np.array(None)) | (array == math.inf)
        given = np.where(missing, 0, array).tolist()
    weights = as_numbers(given)
    if weights.ndim != 2:
        raise InputError(say("weights-dimensions", ndim=weights.ndim))
    if missing is not None and not missing.any():
        missing = None
    if weights.dtype.kind == "i":
        return WholeWeights(weights, missing)
    return FloatWeights(weights if missing is None else np.where(missing, np.inf, weights))
