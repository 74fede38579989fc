"""Steps that several formats share: names and pairs that are given more than once."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.files.advice import Unclear
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.options import CONFLICT, Options
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.messages.wording import noun
from fairpar.model.keys import pair_keys
from fairpar.model.labels import Labels
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix, from_entries, suits_dense
from fairpar.model.scale import Array, to_fraction

MERGES = ("first", "last", "sum", "max")


def distinct_names(
    names: list[str],
    kind: str,
    place: Callable[[int], str],
    options: Options,
    rules: dict[str, str] | None = None,
) -> list[str]:
    """The names, if they all differ or repeats are to be renamed ``Ann (2)``, ``Ann (3)``.

    ``rules`` has the values of ``duplicates`` to advise, each with the case that it is for.
    """
    taken = set(names)
    if len(taken) == len(names):
        return names
    first: dict[str, int] = {}
    repeats: dict[str, int] = {}
    result = list(names)
    for k, name in enumerate(names):
        if first.setdefault(name, k) == k:
            continue
        if options.duplicates != "rename":
            rules = rules or {"rename": "to keep both"}
            advice = (
                say("duplicates-advice", case=case, rule=rule) for rule, case in rules.items()
            )
            others = [repr(x) for x, count in Counter(names).items() if count > 1 and x != name]
            more = f"; also repeated: {listing(others, 8)}" if others else ""
            raise Unclear(
                say(
                    "name-used-twice",
                    place=place(k),
                    kind=noun(kind),
                    name=name,
                    first_place=place(first[name]),
                    more=more,
                    advice="; ".join(advice),
                ),
                *({"duplicates": rule} for rule in rules),
            )
        while result[k] in taken:
            repeats[name] = repeats.get(name, 1) + 1
            result[k] = f"{name} ({repeats[name]})"
        taken.add(result[k])
    return result


def all_names(side: list[Any] | int) -> Sequence[Any]:
    """From the names of the agents or the items, or from how many there are."""
    return range(side) if isinstance(side, int) else side


def has_repeats(rows: Array, columns: Array) -> bool:
    return bool((np.diff(np.sort(pair_keys(rows, columns))) == 0).any())


@dataclass
class Entries:
    """A matrix as a list of cells, in the order of the file."""

    agents: list[str] | int  # the names, or how many there are
    items: list[str] | int
    rows: Array
    columns: Array
    values: Array
    barred: Array  # is the cell a conflict?
    word_codes: Array | None = None  # the cell's label in `words`, or -1
    words: list[str] | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(all_names(self.agents)), len(all_names(self.items))

    def _merged(self, rule: str, place: Callable[[int], str]) -> "Entries":
        """With one entry for each pair."""
        keys = pair_keys(self.rows, self.columns)
        order = np.argsort(keys, kind="stable")
        fresh = np.diff(keys[order], prepend=-1) > 0
        if rule not in MERGES:
            again = int(order[~fresh].min())
            first = int(np.argmax(keys == keys[again]))
            pair = (
                all_names(self.agents)[self.rows[again]],
                all_names(self.items)[self.columns[again]],
            )
            raise Unclear(
                say("pair-given-twice", place=place(again), pair=pair, first_place=place(first)),
                {"duplicates": "last"},
                {"duplicates": "first"},
            )
        starts = np.flatnonzero(fresh)
        kept = order[np.append(starts[1:], len(keys)) - 1 if rule == "last" else starts]
        values = _merged_values(self.values, order, starts, kept, rule)
        codes = self.word_codes
        if codes is not None:  # a sum or a maximum may no longer be what the word says
            codes = np.where(values == self.values[kept], codes[kept], -1)
        return replace(
            self,
            rows=self.rows[kept],
            columns=self.columns[kept],
            values=values,
            barred=np.logical_or.reduceat(self.barred[order], starts),  # no conflict is dropped
            word_codes=codes,
        )

    def _matrix(self) -> Matrix | None:
        """None if some pair is repeated."""
        if self.values.dtype == np.float64 and suits_dense(self.shape, len(self.values)):
            rows, columns = (np.asarray(x, dtype=np.int32) for x in (self.rows, self.columns))
            dense = _core.scatter_entries(rows, columns, self.values, *self.shape)
            return None if dense is None else Matrix(dense.reshape(self.shape), self.shape)
        if has_repeats(self.rows, self.columns):
            return None
        return from_entries(self.rows, self.columns, self.values, self.shape)

    def to_contents(self, options: Options, place: Callable[[int], str]) -> Contents:
        matrix = self._matrix()
        if matrix is None:
            return self._merged(options.duplicates, place).to_contents(options, place)
        rows, columns, barred = self.rows, self.columns, self.barred
        matrix.agents = None if isinstance(self.agents, int) else self.agents
        matrix.items = None if isinstance(self.items, int) else self.items
        if self.word_codes is not None and self.words:
            worded = self.word_codes >= 0
            matrix.labels = Labels(
                rows[worded], columns[worded], self.word_codes[worded], self.words
            )
        if options.unlisted == CONFLICT:
            return Contents.of(matrix, unlisted_pairs(rows[~barred], columns[~barred], self.shape))
        return Contents.of(matrix, IndexPairs(rows[barred], columns[barred]))


def _merged_values(values: Array, order: Array, starts: Array, kept: Array, rule: str) -> Array:
    if rule == "max":
        return np.asarray(np.maximum.reduceat(values[order], starts))
    merged = values[kept]
    if rule == "sum":
        ends = np.append(starts[1:], len(order))
        for k in np.flatnonzero(ends - starts > 1):  # as decimals, so that 0.1 + 0.2 is 0.3
            total = sum(map(to_fraction, values[order[starts[k] : ends[k]]]))
            merged[k] = total if merged.dtype == object else float(total)
    return np.asarray(merged)
