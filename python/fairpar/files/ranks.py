"""Ranks in a file: whether its numbers are any, and what they are then worth."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairpar.files.contents import Contents
from fairpar.files.options import Options
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model import rankings
from fairpar.model.matrix import Matrix, row_starts
from fairpar.model.scale import Array
from fairpar.model.storage import refusal, to_storage

_JUDGED_BY = 100_000  # entries
_LONG_RANKING = 8  # items, which fall in order by chance once in 400 rows
_MAX_RANK = 2**31 - 1


def are_ranks(numbers: Array) -> Array:
    """Whether each is a rank, or 0 for none."""
    in_range = (numbers >= 0) & (numbers <= _MAX_RANK)
    is_whole = np.where(in_range, numbers, 0) % 1 == 0  # a huge Decimal has no remainder
    return np.asarray(in_range & is_whole, dtype=bool)


def is_whole_order(row: Sequence[float]) -> bool:
    """Whether it counts 1, 2, 3. Ties may have the mean of their places, as in 1.5, 1.5, 3."""
    if 2 * sum(row) != len(row) * (len(row) + 1):
        return False
    order = sorted(row)
    return all(2 * x == bisect_left(order, x) + 1 + bisect_right(order, x) for x in order)


def from_mean_ranks(rows: Array) -> Array | None:
    """If each row is a whole order, but for its zeros: the same, with ties at their best place."""
    best = []
    for row in rows:
        order = np.sort(row[row != 0])
        if not is_whole_order(order.tolist()):
            return None
        best.append(np.where(row != 0, np.searchsorted(order, row) + 1, 0))
    return np.array(best, dtype=float)


def _checked_ranks(contents: Contents) -> Matrix:
    """The matrix, in floats. An entry that is no rank is refused by name."""
    matrix, agents, items = contents.matrix, contents.agents.names, contents.items.names
    storage = to_storage(matrix, agents, items, signed=True)
    numbers = storage.data.astype(np.float64) / storage.denominator
    if not (valid := are_ranks(numbers)).all():
        rows = numbers.reshape(matrix.shape) if matrix.stored is None else None
        if rows is not None and (ranks := from_mean_ranks(rows)) is not None:
            return replace(matrix, data=ranks)
        entry = int(np.argmin(valid))
        raise refusal(
            matrix,
            entry,
            agents,
            items,
            say("value-not-a-rank", value=str(matrix.data.flat[entry])),
        )
    return replace(matrix, data=numbers)


def scored(contents: Contents, options: Options) -> Contents:
    """With values in place of the ranks. Items with no rank are tied last."""
    places = options.scoring.places
    options.scoring.used.update([] if places is None else [""])
    return replace(
        contents, matrix=rankings.by_items_below(_checked_ranks(contents), places), ranked=False
    )


def above_unlisted(contents: Contents) -> Contents:
    """With every choice worth 1 more, if a last one would tie with what someone did not list."""
    matrix, labels = contents.matrix, contents.matrix.labels
    is_partial = labels and len(labels.codes) < matrix.shape[0] * matrix.shape[1]
    return replace(contents, matrix=rankings.above_unlisted(matrix)) if is_partial else contents


def looks_ranked(matrix: Matrix) -> bool:
    """Whether nearly every row counts 1, 2, 3 and so on, in some order."""
    head = matrix.data.ravel()[:10_000]
    if not head.size or head.dtype == object or head.max() > matrix.shape[1]:
        return False
    if not are_ranks(head).all():
        is_matrix = matrix.stored is None and min(matrix.shape) > 2
        rows = matrix.data[: len(head) // matrix.shape[1] + 1]
        return is_matrix and from_mean_ranks(rows) is not None
    if matrix.stored is None:
        first_rows = matrix.data[: _JUDGED_BY // matrix.shape[1] + 1]
        matrix = Matrix(first_rows, (len(first_rows), first_rows.shape[1]))
    agents, _, numbers = matrix.entries()
    agents, numbers = agents[numbers > 0][:_JUDGED_BY], numbers[numbers > 0][:_JUDGED_BY]
    starts = row_starts(agents, matrix.shape[0])
    expected = np.arange(len(agents)) - starts[agents] + 1
    others = len(np.unique(agents[numbers[np.lexsort((numbers, agents))] != expected]))
    answered, longest = np.count_nonzero(np.diff(starts)), np.diff(starts).max()
    enough = min(answered, longest) >= 2 and max(answered, longest) >= 3
    # Few long rows are in order by chance, so a quarter will do; the rest may have ties or slips.
    is_long = longest >= _LONG_RANKING and answered - others >= 3
    return bool(enough and others <= answered * (0.75 if is_long else 0.2))


def note_if_like_ranks(contents: Contents, options: Options) -> None:
    matrix = contents.matrix
    if options.ranks is not None or options.scoring or contents.ranked or matrix.labels:
        return
    if looks_ranked(matrix):
        note(say("look-like-ranks"))
    elif (
        options.transpose is None and matrix.data.size < 10**6 and looks_ranked(matrix.transposed())
    ):
        note(say("columns-look-like-ranks", is_on=not contents.swapped))
