"""One sheet of a filled workbook, whose every complaint points at a cell."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import TypeVar

from fairpar.errors import InputError, located
from fairpar.files.held import HeldFile
from fairpar.files.tabular.letters import letter
from fairpar.files.tabular.workbook import Workbook
from fairpar.messages.message import Message, say
from fairpar.model.names import folded
from fairpar.model.rules.attributes import nearest

_Value = TypeVar("_Value")


class Cells:
    """Columns count from 0, and rows go by their own numbers.

    Attributes:
        headings: From row 1.
        rows: Each further one that has any cell.
    """

    def __init__(self, book: Workbook, source: str, name: str) -> None:
        self.source, self.name = source, name
        try:
            sheet = book.sheet(name)
        except InputError as error:
            raise located(
                error, source if error.code == "unknown-sheet" else self.place(1, 0)
            ) from None
        self.columns = range(sheet.width)
        self.rows = {sheet.line(k): sheet.row(k, self.columns) for k in range(sheet.n_rows)}
        self.headings = self.rows.pop(1, [""] * sheet.width)
        for row, cells in self.rows.items():
            for column, text in enumerate(cells):
                if text and not self.headings[column]:
                    raise self.fault(row, column, say("cell-without-heading"))
                if sheet.typed and text in sheet.typed.uncomputed:
                    raise self.fault(row, column, say("formula-without-result"))

    def place(self, row: int, column: int) -> str:
        return f"{self.source}, sheet {self.name}, cell {letter(column)}{row}"

    def fault(self, row: int, column: int, cause: Message) -> InputError:
        return InputError(cause.at(self.place(row, column)))

    def parsed(self, row: int, column: int, parse: Callable[[str], _Value]) -> _Value:
        try:
            return parse((self.headings if row == 1 else self.rows[row])[column])
        except ValueError as error:
            raise located(error, self.place(row, column)) from None

    def names(self) -> dict[str, str]:
        """Those in the first column, by their folded forms. Each row has one of its own."""
        rows: dict[str, int] = {}
        for row, (name, *_) in self.rows.items():
            if not name:
                raise self.fault(row, 0, say("row-without-name"))
            if (first := rows.setdefault(folded(name), row)) != row:
                raise self.fault(row, 0, say("name-stands-above", name=name, row=str(first)))
        return {key: self.rows[row][0] for key, row in rows.items()}

    def own_spelling(self, names: dict[str, str]) -> Callable[[str], str]:
        """For a cell of another sheet, which must have one of this sheet's ``names``, if any."""

        def spelt(text: str) -> str:
            if names and text and folded(text) not in names:
                near = nearest(text, names.values())
                raise InputError(say("not-on-sheet", name=text, sheet=self.name, near=near))
            return names.get(folded(text), text)

        return spelt

    def column_headed(self, heading: str) -> int | None:
        found = [k for k in self.columns if folded(self.headings[k]) == folded(heading)]
        if len(found) > 1:
            raise self.fault(1, found[1], say("listed-twice", name=heading))
        return next(iter(found), None)

    def as_file(self, columns: Sequence[int]) -> HeldFile:
        """Each row is on the line of its own number, so that notes point to the right one."""
        text = io.StringIO()
        writer, rows = csv.writer(text, quoting=csv.QUOTE_ALL), {1: self.headings} | self.rows
        for row in range(1, max(rows) + 1):
            writer.writerow(
                [" ".join(rows[row][k].splitlines()) for k in columns] if row in rows else []
            )
        return HeldFile(f"{self.source}:{self.name}", text.getvalue(), has_header=True)
