"""The names in a table's rows: joined from their columns, checked, and told apart."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.advice import FEW_ROWS, Doubt, Unclear
from fairpar.files.contents import Axis
from fairpar.files.entries import MERGES, distinct_names
from fairpar.files.options import Options
from fairpar.files.tabular.plan import Naming
from fairpar.files.tabular.sheet import Sheet, merged
from fairpar.messages.message import Message, say
from fairpar.messages.notes import note
from fairpar.messages.phrases import listing
from fairpar.messages.wording import noun
from fairpar.model.names import folded
from fairpar.model.scale import Array

_MOST_COMPARED = 20_000  # names in a matrix that are searched for lookalikes
_MOST_NAMESAKES = 4  # with more rows to a name, on average, the column names something else
_MOST_SECTIONS = 12  # such as the classes of a year; with more, the advice is only an example


@dataclass
class Side:
    """The rows of a table, or its columns. The name of each is ``texts[codes[k]]``."""

    codes: Array
    texts: list[str]

    @classmethod
    def of(cls, names: list[str]) -> "Side":
        codes = np.arange(len(names))
        return cls(codes, names) if len(set(names)) == len(names) else cls(*merged(codes, names))

    def names(self) -> list[str]:
        return [self.texts[code] for code in self.codes.tolist()]

    def rows_of(self, codes: Sequence[int]) -> list[int]:
        return np.flatnonzero(np.isin(self.codes, codes)).tolist() if codes else []

    def unnamed(self) -> list[int]:
        return self.rows_of([self.texts.index("")] if "" in self.texts else [])

    def last_of_each(self, options: Options) -> Array:
        """For each distinct name, the one of its rows that counts."""
        order: Array = np.arange(len(self.codes))
        if options.duplicates == "first":
            order = order[::-1]
        chosen = np.zeros(len(self.texts), dtype=np.int64)
        chosen[self.codes[order]] = order
        return chosen


def read_names(sheet: Sheet, columns: Sequence[int]) -> Side:
    """The cells of several columns are joined with spaces. An email has no letter case."""
    side = Side(*sheet.words(columns[0]))
    for column in columns[1:]:
        codes, texts = sheet.words(column)
        pairs = side.codes.astype(np.int64) * len(texts) + codes
        distinct, firsts, inverse = np.unique(pairs, return_index=True, return_inverse=True)
        order = np.argsort(firsts)
        parts = zip(*np.divmod(distinct[order], len(texts)), strict=True)
        joined = [f"{side.texts[a]} {texts[b]}".strip() for a, b in parts]
        side = Side(*merged(np.argsort(order)[inverse], joined))
    if 2 * sum("@" in text for text in side.texts[:20]) > len(side.texts[:20]):
        side = Side(*merged(side.codes, side.texts, [text.casefold() for text in side.texts]))
    return side


def is_written_once(side: Side) -> bool:
    """Whether each name stands on the first of its rows alone, as in a merged cell."""
    unnamed = side.unnamed()
    return bool(unnamed and unnamed[0] > 0) and len(side.texts) - 1 == len(side.codes) - len(
        unnamed
    )


def filled_down(side: Side) -> Side:
    """With the name above in place of each empty one."""
    is_named = side.codes != side.texts.index("")
    return Side(np.cumsum(is_named) - 1, [side.texts[k] for k in side.codes[is_named]])


def _pairs(side: Side, other: Side, rows: Array | slice) -> Iterator[tuple[str, int]]:
    """Each distinct text of the other columns, with the index of a name that it stands beside."""
    pairs = np.unique(other.codes[rows].astype(np.int64) * len(side.texts) + side.codes[rows])
    codes, indices = np.divmod(pairs, len(side.texts))
    texts = (other.texts[code] for code in codes.tolist())
    return ((text, k) for text, k in zip(texts, indices.tolist(), strict=True) if text)


def _unambiguous(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    found: dict[Any, set[Any]] = {}
    for key, value in pairs:
        found.setdefault(key, set()).add(value)
    return {key: min(values) for key, values in found.items() if len(values) == 1}


def add_other_names(
    axis: Axis, sheet: Sheet, naming: Naming, side: Side, counting: Array | None = None
) -> None:
    """Its aliases and details. ``counting`` has the rows that count, where some were replaced."""
    wanted = {*naming.aliases, *(columns for _, columns in naming.details)}  # an email is both
    others = {columns: read_names(sheet, columns) for columns in wanted}
    pairs = (pair for x in naming.aliases for pair in _pairs(side, others[x], slice(None)))
    axis.aliases = _unambiguous((folded(text), k) for text, k in pairs)
    rows = slice(None) if counting is None else counting
    for detail, columns in naming.details:
        found = _pairs(side, others[columns], rows)
        axis.details[detail] = _unambiguous((side.texts[k], text) for text, k in found)


def leave_out(cause: Message, places: list[str]) -> Unclear:
    """For rows or columns that can be corrected, or else ignored."""
    more = f" (so too {listing(places[1:], 4)})" if places[1:] else ""
    advice = say("or-ignore-advice", picks=",".join(places)) if len(places) <= FEW_ROWS else ""
    return Unclear(
        cause.followed_by(say("correct-that", more=more, advice=advice)), {"ignore": places}
    )


def if_nobody(places: list[str]) -> str:
    """The end of a note on rows that have a name and no wishes, as a section's heading has."""
    return say("if-heading-advice", picks=",".join(places[:_MOST_SECTIONS]))


def require_names(sheet: Sheet, side: Side, place: Callable[[int], str]) -> None:
    if (broken := sheet.first_error(side.texts)) is not None:
        places = [place(k) for k in side.rows_of([broken])]
        raise leave_out(
            say("name-is-broken-formula", place=places[0], text=side.texts[broken]), places
        )
    if side.texts == [""] and len(side.codes) > 1:
        raise InputError(say("names-column-empty"))
    if unnamed := side.unnamed():
        raise leave_out(say("no-name", place=place(unnamed[0])), [place(k) for k in unnamed])


def merge_by_case(side: Side, kind: str, options: Options, merges: bool = True) -> bool:
    """Makes one of names that differ only in letter case or spacing. Returns whether any did.

    Names that are kept apart get a note if they differ only in that, or in a last point or comma.
    """
    if options.duplicates == "rename" if merges else len(side.texts) > _MOST_COMPARED:
        return False

    def first_alike(keys: list[str]) -> str | None:
        first: dict[str, str] = {}
        pairs = ((first.setdefault(key, x), x) for key, x in zip(keys, side.texts, strict=True))
        return next(
            (say("two-names", kind=noun(kind), first=a, second=b) for a, b in pairs if a != b), None
        )

    keys = [folded(text) for text in side.texts]
    if not (alike := first_alike([key.replace(" ", "").rstrip(".,") for key in keys])):
        return False
    if not (merges and (same := first_alike(keys))):
        note(say("names-look-alike", alike=alike))
        return False
    note(say("names-merged-by-case", same=same))
    side.codes, side.texts = merged(side.codes, side.texts, keys)
    return True


def without_repeats(side: Side, kind: str, place: Callable[[int], str], options: Options) -> Side:
    """Merges, renames or refuses the names that are repeated."""
    if options.duplicates in MERGES or len(side.texts) == len(side.codes):
        return side
    rules = {"rename": "to keep both"}
    are_few = len(side.codes) > _MOST_NAMESAKES * len(side.texts)
    are_emails = all("@" in name for name in side.texts[:20])
    if kind == "agent" and (are_emails or not are_few):  # else they are classes, not people
        rules = {"last": "if the later answer replaces the earlier"}
        if not are_emails:
            rules["rename"] = say("if-two-agents")
    if kind == "item" and options.duplicates == "refuse" and are_few:
        raise Doubt(say("item-names-recur", names=side.texts))
    return Side.of(distinct_names(side.names(), kind, place, options, rules))
