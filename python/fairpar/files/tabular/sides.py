"""The rows or the columns of a table, once repeated names are dealt with."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fairpar.files.entries import MERGES, distinct_names
from fairpar.files.options import Options, option
from fairpar.files.tabular.sheet import merged
from fairpar.model.scale import Array


@dataclass
class Side:
    """The rows of a matrix, or its columns: each one's name, and its index among the distinct."""

    names: list[str] | None
    codes: Array

    @property
    def size(self) -> list[str] | int:
        return len(self.codes) if self.names is None else self.names

    def last_of_each(self, options: Options) -> Array:
        """For each distinct name, the one of its rows that counts."""
        order = np.arange(len(self.codes))
        if options.duplicates == "first":
            order = order[::-1]
        chosen = np.zeros(int(self.codes.max(initial=-1)) + 1, dtype=np.int64)
        chosen[self.codes[order]] = order
        return chosen


def distinct_side(
    names: list[str] | None, count: int, kind: str, place: Callable[[int], str], options: Options
) -> Side:
    """Merges, renames or refuses the names that are repeated."""
    if names is None:
        return Side(None, np.arange(count))
    if options.duplicates in MERGES:
        codes, distinct = merged(np.arange(count), names)
        return Side(distinct, codes)
    advice = ""
    if kind == "agent":
        advice = f"if the later answer replaces the earlier, use {option('duplicates', 'last')}"
        if not all("@" in name for name in names[:20]):
            advice += f"; if they are two agents, {option('duplicates', 'rename')}"
    return Side(distinct_names(names, kind, place, options, advice), np.arange(count))
