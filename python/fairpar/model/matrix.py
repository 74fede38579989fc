"""A dense or sparse matrix of values with its names, before it is checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from fairpar.model.keys import pair_keys
from fairpar.model.labels import Labels
from fairpar.model.names import Name
from fairpar.model.scale import Array

Rows: TypeAlias = tuple[Array, Array]  # int64 row starts and rising int32 columns

MAX_SIDE = 2**31 - 2  # agents and items are 32-bit indices


@dataclass
class Matrix:
    data: Array  # the matrix or, with `stored`, its stored entries
    shape: tuple[int, int]
    stored: Rows | None = None
    agents: Sequence[Name] | None = None
    items: Sequence[Name] | None = None
    labels: Labels | None = None

    def position(self, entry: int) -> tuple[int, int]:
        """The agent and the item of a stored entry."""
        if self.stored is None:
            return divmod(entry, self.shape[1])
        starts, columns = self.stored
        return int(np.searchsorted(starts, entry, side="right")) - 1, int(columns[entry])

    def entries(self) -> tuple[Array, Array, Array]:
        """The row, the column and the value of each entry that is stored, or is not 0 if dense."""
        if self.stored is None:
            rows, columns = np.nonzero(self.data)
            return rows, columns, self.data[rows, columns]
        starts, columns = self.stored
        return row_indices(starts), columns, self.data

    def transposed(self) -> "Matrix":
        shape = self.shape[1], self.shape[0]
        if self.stored is None:
            matrix = Matrix(self.data.T, shape)
        else:
            rows, columns, data = self.entries()
            matrix = from_entries(columns, rows, data, shape)
        labels = self.labels and self.labels.transposed()
        return replace(matrix, agents=self.items, items=self.agents, labels=labels)


def row_indices(starts: Array) -> Array:
    """The row of each entry of a compressed matrix."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def row_starts(rows: Array, count: int) -> Array:
    """Where each row starts, once the entries are sorted by row."""
    return np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=count))])


def entries_of_rows(matrix: Rows, rows: Array) -> tuple[Array, Array]:
    """For each entry of each of these rows: the place of its row in ``rows``, and its column."""
    starts, columns = matrix
    sizes = np.diff(starts)[rows]
    place = np.repeat(np.arange(len(rows)), sizes)
    return place, columns[np.arange(len(place)) + (starts[rows] - np.cumsum(sizes) + sizes)[place]]


def suits_dense(shape: tuple[int, int], n_entries: int) -> bool:
    """Whether the matrix is small, or a quarter full."""
    return shape[0] * shape[1] <= max(4 * n_entries, 10_000)


def from_entries(rows: Array, columns: Array, data: Array, shape: tuple[int, int]) -> Matrix:
    """A matrix from distinct entries: dense or sparse as suits it."""
    if suits_dense(shape, len(data)):
        dense = np.zeros(shape, dtype=data.dtype)
        dense[rows, columns] = data
        return Matrix(dense, shape)
    order = np.argsort(pair_keys(rows, columns))
    return Matrix(data[order], shape, (row_starts(rows, shape[0]), columns[order].astype(np.int32)))
