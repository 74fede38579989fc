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
from fairpar.model.scale import TOTAL_LIMIT, Array, Scale
from fairpar.model.storage import TO_RULE_OUT, Storage, entry_name, negative, refusal, to_storage

_MOST_FLOAT_TOTAL = 2.0**59  # in units; under the 2^60 of model/grid.hpp, with room for rounding
_FINEST_PLACES = 1000  # binary ones, so that a float can hold the denominator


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
        return Scale(Fraction(1, self.storage.denominator), binary=self.storage.rounded)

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


def _in_whole_units(values: Values) -> Values:
    """Decimals as integers, whose unit no longer depends on which of them are there."""
    if values.storage.data.dtype.kind != "f" or values.scale.unit == 1:
        return values
    if values.stored is None:
        data = values.to_dense()
    else:
        data = values.core.values_of(row_indices(values.stored[0]), values.stored[1])
    return Values(Storage(data, values.scale.unit.denominator), values.shape, values.stored)


def with_room_for(values: Values, pieces: Array, agents: Names) -> Values:
    """On a grid on which each agent's total over so many pieces of each item cannot overflow.

    The grid must be the same for the items and for the pieces. So floats are fixed on one here, if
    they have no exact grid, or if an item with no pieces may be the one that needs the last digit.
    """
    storage, stored, lacks_pieces = values.storage, values.stored, not pieces.all()
    amounts, pieces = storage.data / float(storage.denominator), pieces.clip(min=1)
    if stored is None:
        totals = np.abs(amounts).reshape(values.shape) @ pieces.astype(np.float64)
    else:
        weights = np.abs(amounts) * pieces[stored[1]]
        totals = np.bincount(row_indices(stored[0]), weights, agents.count)
    heaviest, unit = float(totals.max()), values.scale.unit
    most = 0.999 * TOTAL_LIMIT if unit == 1 else _MOST_FLOAT_TOTAL
    if not values.scale.binary and heaviest < most * unit:
        return _in_whole_units(values) if lacks_pieces else values
    if unit == 1 or heaviest >= _MOST_FLOAT_TOTAL / 4:
        who, limit = agents.quoted(np.argmax(totals)), "2^62" if unit == 1 else "2^57"
        raise InputError(say("values-too-large", who=who, limit=limit))
    places = min(math.frexp(_MOST_FLOAT_TOTAL)[1] - 1 - math.frexp(heaviest)[1], _FINEST_PLACES)
    sizes = np.rint(np.ldexp(np.abs(amounts, dtype=np.float64), places)).clip(min=1)
    data = (np.sign(amounts) * sizes).astype(np.int64)
    return Values(Storage(data, 2**places, rounded=True), values.shape, stored)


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
