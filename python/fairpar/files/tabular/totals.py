"""Rows and columns of totals."""

import re
from collections.abc import Callable

import numpy as np

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.options import Options, option
from fairpar.model.names import folded
from fairpar.model.scale import Array

_TOTAL = re.compile(
    r"((grand|row|column|overall) |sub-?)?(totals?|sums?|totale?|totaal|totaux|summe|summa|suma"
    r"|all|overall|average|mean|somme|soma|gesamt(summe|ergebnis)?|σ)"
    r"( values?| points| score| général| general)?:?"
)
# A quick test that every name of a total passes.
_ANY_TOTAL = re.compile(r"total|totaal|totaux|sum|all|average|mean|somm?[ae]|gesamt|σ")


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(name)))


def named_like_totals(names: list[str]) -> list[int]:
    if not _ANY_TOTAL.search("\n".join(names).casefold()):
        return []
    return [k for k, name in enumerate(names) if is_total(name)]


def _note_last_if_sum(names: list[str], values: Array, place: Callable[[int], str]) -> None:
    """A total under an unknown name cannot be told from chance, so it is only pointed out."""
    if len(names) < 3 or not names[-1] or is_total(names[-1]) or np.count_nonzero(values[-1]) < 2:
        return
    numbers = values.astype(np.float64, copy=False)
    if np.allclose(numbers[-1], numbers[:-1].sum(axis=0), rtol=1e-9, atol=0):
        last = place(len(names) - 1)
        note(
            f"{last} ({names[-1]!r}) is the sum of the others, but was kept; if it is a total,"
            f" use {option('ignore', last)}"
        )


def without_totals(
    names: list[str] | None,
    values: Array,
    forms: Array,
    place: Callable[[int], str],
    options: Options,
) -> Array:
    """The rows that are not totals. A total has the name of one, or no name, and adds up."""
    if names is None or options.totals == "keep":
        return np.arange(len(values))
    if options.totals is None:
        _note_last_if_sum(names, values, place)
    unnamed = [] if all(names) else [k for k, name in enumerate(names) if not name]
    suspects = sorted(named_like_totals(names) + unnamed)
    suspects = [k for k in suspects if not options.kept.has(names[k], place(k))]
    if not suspects:
        return np.arange(len(values))
    kept = np.ones(len(values), dtype=bool)
    kept[suspects] = False
    numbers = values.astype(np.float64)
    sums = numbers[kept].sum(axis=0)
    for k in suspects:
        stated = (forms[k] != Form.EMPTY) & (forms[k] != Form.UNKNOWN)
        adds_up = np.allclose(numbers[k][stated], sums[stated], rtol=1e-3, atol=1e-9)
        if not names[k] and not (adds_up and stated.any()):
            raise ValueError(
                f"{place(k)} has no name; give it one, or use {option('ignore', place(k))}"
            )
        if not adds_up and options.totals is None:
            raise ValueError(
                f"{place(k)} is named {names[k]!r}, but is not the sum of the others; say what it"
                f" is, with {option('totals', 'drop')} or {option('totals', 'keep')}"
            )
        note(f"{place(k)} holds totals, and was left out")
    return np.flatnonzero(kept)
