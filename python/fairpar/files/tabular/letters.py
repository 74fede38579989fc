"""Columns as people name them: by heading, letter or number, in lists and ranges."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

from fairpar.errors import InputError
from fairpar.files.tabular.sheet import Sheet, column_place
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.names import folded

Stated: TypeAlias = str | int | Sequence[str | int]


def letter(column: int) -> str:
    """A for column 0, and AA for column 26."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class ColumnFinder:
    """A heading wins over a letter or a number.

    Attributes:
        used_heading: Whether any column has been found by its heading.
    """

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.used_heading = sheet, False

    @cached_property
    def _headed(self) -> dict[str, set[int]]:
        headed: dict[str, set[int]] = {}
        for k in self.sheet.columns:
            for text in self.sheet.headings[k], *self.sheet.parts(k):
                headed.setdefault(folded(text), set()).add(k)
        return headed

    def by_heading(self, text: str) -> int | None:
        found = self._headed.get(folded(text), ()) if text else ()
        return min(found) if len(found) == 1 else None

    def by_place(self, text: str) -> int | None:
        number = 0
        if digits := re.fullmatch(r"(?:column )?([0-9]{1,9})", folded(text)):
            number = int(digits[1])
        elif re.fullmatch("[a-z]{1,5}", folded(text)):
            for character in folded(text):
                number = 26 * number + ord(character) - ord("a") + 1
        return number - 1 if 0 < number <= self.sheet.width else None

    def _one(self, text: str | int) -> int | None:
        if isinstance(text, str) and (column := self.by_heading(text)) is not None:
            self.used_heading = True
            return column
        return self.by_place(str(text))

    def _range(self, text: str | int) -> list[int] | None:
        if (column := self._one(text)) is not None:
            return [column]
        text = str(text)
        for colon in re.finditer(":", text):
            first, last = self._one(text[: colon.start()]), self._one(text[colon.end() :])
            if first is not None and last is not None:
                between = [
                    k for k in self.sheet.columns if min(first, last) <= k <= max(first, last)
                ]
                return between if first <= last else between[::-1]
        return None

    def groups(self, stated: Stated, joint: str = "") -> list[list[int]]:
        """The columns of each entry in a list. An entry may join several, as in ``A+B``."""
        if isinstance(stated, str | int):
            stated = stated.split(",") if isinstance(stated, str) else [stated]
        entries, found = list(stated), []
        while entries:
            # A heading may have commas in it, so the longest run of entries that is one goes first.
            runs = (n for n in range(len(entries), 1, -1) if n < 20)
            texts = ((n, ",".join(map(str, entries[:n]))) for n in runs)
            count, entry = next(
                ((n, text) for n, text in texts if self.by_heading(text) is not None),
                (1, entries[0]),
            )
            del entries[:count]
            columns = self._range(entry)
            if columns is None and joint and joint in str(entry):
                columns = self.columns(str(entry).split(joint))
            if not columns:
                first = listing(self.sheet.row(0), 12)
                raise InputError(
                    say("column-unknown", entry=entry, place=self.sheet.place(0), first=str(first))
                )
            found.append(columns)
        return found

    def columns(self, stated: Stated, joint: str = "") -> list[int]:
        return [column for group in self.groups(stated, joint) for column in group]

    def name(self, column: int, by_heading: bool = True) -> str:
        """The plainest way to state the column."""
        heading = self.sheet.headings[column]
        is_plain = by_heading and re.fullmatch(r"[^\W\d][\w .-]{0,24}", heading)
        if is_plain and self.by_heading(heading) == column:
            return heading
        is_taken = self.by_heading(letter(column)) not in (None, column)
        return column_place(column) if is_taken else letter(column)

    def joined(self, groups: Iterable[Iterable[int]]) -> str:
        """As a list in which the columns of a group make one entry, such as ``A+B``."""
        return ",".join("+".join(map(self.name, group)) for group in groups)

    def names(self, columns: Sequence[int]) -> str:
        """As a list in which neighbours make a range."""
        following = dict(zip(self.sheet.columns, self.sheet.columns[1:], strict=False))
        runs: list[list[int]] = []
        for k in columns:
            if runs and following.get(runs[-1][-1]) == k:
                runs[-1].append(k)
            else:
                runs.append([k])
        return ",".join(
            ":".join(self.name(k, by_heading=False) for k in (run[0], run[-1]))
            if len(run) > 1
            else self.name(run[0])
            for run in runs
        )
