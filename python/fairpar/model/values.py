"""The values as the kernels hold them: checked, and counted in whole units."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.notes import note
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
        cause = (
            negative(value) if math.isfinite(value) else say("amount-not-finite", amount=str(value))
        )
        cause = cause.followed_by(TO_RULE_OUT if value == -math.inf else "")
        raise refusal(matrix, grid.bad_entry, agents, items, cause)
    if grid.overflowing is not None:
        limit = "the largest float" if data.dtype.kind == "f" else "2^62"
        raise InputError(
            say("values-too-large", who=agents.quoted(grid.overflowing), limit=str(limit))
        )
    if grid.distorted is not None:
        note(say("values-distorted", who=agents.quoted(grid.distorted)))
    elif grid.moved_entry is not None:
        note(
            say(
                "value-rounded",
                place=entry_name(matrix, grid.moved_entry, agents, items),
                value=f"{data.flat[grid.moved_entry]:.3g}",
                unit=f"{values.scale.number(1):.3g}",
            )
        )
    return values
