"""The values as the kernels hold them: checked, and counted in whole units."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.errors import note
from fairpar.model.matrix import Matrix, Rows, row_indices
from fairpar.model.names import Names
from fairpar.model.scale import Array, Scale
from fairpar.model.storage import TO_RULE_OUT, Storage, entry_name, negative, refusal, to_storage


class Values:
    def __init__(
        self, storage: Storage, shape: tuple[int, int], stored: Rows | None, signed: bool = True
    ) -> None:
        self.storage, self.shape, self.stored = storage, shape, stored
        self.core = _core.Values(storage.data, *shape, stored, signed)

    @property
    def grid(self) -> _core.Grid:
        return self.core.grid

    @cached_property
    def scale(self) -> Scale:
        if self.storage.denominator == 1:
            return Scale.of(self.grid.base, self.grid.places)
        return Scale(Fraction(1, self.storage.denominator))

    def is_exact(self) -> bool:
        return not self.storage.rounded and self.core.is_exact()

    def has_goods(self) -> Array:
        """For each agent, whether any of its values is positive."""
        data = self.storage.data
        if self.stored is None:
            return np.asarray(data.reshape(self.shape).max(axis=1, initial=0) > 0)
        return np.bincount(row_indices(self.stored[0])[data > 0], minlength=self.shape[0]) > 0

    def to_dense(self) -> Array:
        """In units, whatever the conflicts."""
        return self.core.to_dense().reshape(self.shape)


def checked_values(
    matrix: Matrix, agents: Names, items: Names, signed: bool, origin: Storage | None = None
) -> Values:
    """Refuses what cannot be a value, and warns where rounding may change a verdict.

    With ``signed``, values may be negative. ``origin`` is the storage that the entries were taken
    from, if any.
    """
    storage = to_storage(matrix, agents, items, signed)
    if origin:
        storage = replace(origin, data=storage.data)
    values = Values(storage, matrix.shape, matrix.stored, signed)
    if values.core.is_sound():
        return values
    data, grid = values.storage.data, values.grid
    if grid.bad_entry is not None:
        value = data.flat[grid.bad_entry]
        cause = negative(value) if math.isfinite(value) else f"{value} is not a finite number"
        cause += TO_RULE_OUT if value == -math.inf else ""
        raise refusal(matrix, grid.bad_entry, agents, items, cause)
    if grid.overflowing is not None:
        limit = "the largest float" if data.dtype.kind == "f" else "2^62"
        raise ValueError(
            f"the values of {agents.quoted(grid.overflowing)} add up to {limit} or more,"
            " so totals could overflow; scale them down"
        )
    if grid.distorted is not None:
        note(
            f"the values of {agents.quoted(grid.distorted)} are so small beside the largest"
            " that rounding changes them visibly; scale each agent's values to a like size"
        )
    elif grid.moved_entry is not None:
        note(
            f"{entry_name(matrix, grid.moved_entry, agents, items)} is"
            f" {data.flat[grid.moved_entry]:.3g}, and rounding to multiples of"
            f" {values.scale.number(1):.3g} moves it by over 1%; verdicts are about the rounded"
            " values, so make such small values 0, or narrow their range"
        )
    return values
