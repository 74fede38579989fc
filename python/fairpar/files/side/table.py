"""A side file as a table, whose columns are told apart by the names that they hold."""

import difflib
import os
import re
from dataclasses import dataclass
from typing import Any

from fairpar.errors import note
from fairpar.files.contents import Axis
from fairpar.files.formats.json_input import parse_json
from fairpar.files.options import Options, option
from fairpar.files.source import FilePath, Source, decode, is_archive, name_of, read_bytes
from fairpar.files.tabular.delimited import clean, split_cells, unguarded
from fairpar.files.tabular.extras import split_names
from fairpar.files.tabular.margins import footnote_rows
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.totals import is_total
from fairpar.files.tabular.workbook import read_workbook
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, role_of
from fairpar.model.names import Name, folded, listing

_SAMPLE = 2000
_MOST_TITLE_ROWS = 10


class Finder:
    """Finds the agents, or the items, by any name that the main file gave them."""

    def __init__(self, axis: Axis, rosters_help: bool = True) -> None:
        self.names, self._aliases, self._left_out = axis.names, axis.aliases, axis.left_out
        self._rosters_help = rosters_help
        is_agent = (axis.headed_as or self.names.kind) == "agent"
        self.roles = AGENT_ROLES if is_agent else ITEM_ROLES  # of the headings that mean this side

    def find(self, text: Name) -> int | None:
        index = self.names.find(text)
        if index is None and isinstance(text, str):
            index = self._aliases.get(folded(text))
        if index is None and isinstance(text, str) and text.startswith("'"):
            return self.names.find(unguarded(text))
        return index

    def is_left_out(self, text: Name) -> bool:
        return (
            bool(self._left_out) and folded(str(text)) in self._left_out and self.find(text) is None
        )

    def _has_heard_of(self, text: str) -> bool:
        return self.find(text) is not None or self.is_left_out(text)

    def split(self, cell: str) -> list[str]:
        """The names in a cell, which may list several."""
        return [cell] if self._has_heard_of(cell) else split_names(cell, self.names)

    def indices(self, cell: str) -> list[int]:
        """Of the names in a cell, but for those that were left out."""
        return [
            self.index(name) for name in self.split(cell) if name and not self.is_left_out(name)
        ]

    def knows(self, cell: str) -> bool:
        return any(map(self._has_heard_of, self.split(cell)))

    def resembles(self, text: str) -> bool:
        names = [str(name) for name in (self.names.labels or ())[:10_000]]
        return bool(difflib.get_close_matches(text, names, n=1, cutoff=0.75))

    def index(self, text: Name) -> int:
        index = self.find(text)
        if index is not None:
            return index
        if self.is_left_out(text):
            raise ValueError(f"--ignore (ignore=) leaves out {text!r}; take it out of here too")
        try:
            return self.names.index(self.names.from_text(text))
        except ValueError as error:
            kind = self.names.kind
            roster = option(f"{kind}s", "FILE")
            advice = f"if it has no values, list all the {kind}s in a file, with {roster}"
            joint = " Or," if str(error).endswith("?") else ";"
            raise ValueError(f"{error}{joint} {advice}" if self._rosters_help else error) from None


@dataclass
class SideTable:
    """The rows below any title and header. All have the same length."""

    source: str
    places: list[str]
    rows: list[list[str]]
    headings: list[str]  # all empty if there is no header

    @property
    def columns(self) -> range:
        return range(len(self.headings))

    def role(self, column: int) -> Role | None:
        return role_of(self.headings[column])

    def cells(self, column: int) -> list[str]:
        """The first of those that are filled."""
        return [row[column] for row in self.rows[:_SAMPLE] if row[column]]

    def hits(self, column: int, finder: Finder) -> int:
        return sum(map(finder.knows, self.cells(column)))

    def tell(self, message: str) -> None:
        note(f"{self.source}: {message}")

    def note_unused(self, columns: list[int]) -> None:
        titles = [
            repr(self.headings[k]) if self.headings[k] else f"column {k + 1}" for k in columns
        ]
        if titles:
            self.tell(f"left out {listing(titles)}")

    def drop_first_row(self) -> list[str]:
        del self.places[0]
        return self.rows.pop(0)


def paths_in(given: Any) -> list[FilePath]:
    """The files that an option names; none, if it holds the limit itself."""
    paths = list(given) if isinstance(given, list | tuple) else [given]
    return paths if all(isinstance(path, str | os.PathLike) for path in paths) else []


def open_side_file(source: Source, encoding: str | None = None, spaces: bool = True) -> Sheet | Any:
    """The sheet of a CSV file or a workbook, or else the value in a JSON file."""
    content = read_bytes(source)
    if is_archive(content):
        sheet, _ = read_workbook(content)
        return sheet
    text = decode(content, encoding)
    if text.lstrip()[0] in "{[":
        return parse_json(text, key=clean)
    return Sheet(*split_cells(text, spaces=spaces))


def _says_header(row: list[str], known: int) -> bool:
    """By its words. A heading may happen to be a name, but not every heading."""
    filled = [cell for cell in row if cell]
    headed = sum(
        role_of(re.sub(r"\s*\d+$", "", cell)) is not None
        for cell in filled
        if not cell[-1].isdigit()
    )
    return headed > 0 and (known == 0 or known < headed == len(filled))


def _looks_like_header(row: list[str], finders: list[Finder]) -> bool:
    """In unknown words: nothing in it may be a number, or a slip for a name."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2 or any(re.search(r"[\d@~]", cell) for cell in filled):
        return False
    return not any(finder.resembles(cell) for finder in finders for cell in filled)


def _join_full_names(table: SideTable) -> None:
    roles = [table.role(k) for k in table.columns]
    if Role.FIRST_NAME in roles and Role.LAST_NAME in roles:
        first, last = roles.index(Role.FIRST_NAME), roles.index(Role.LAST_NAME)
        for row in table.rows:
            row.append(f"{row[first]} {row[last]}".strip())
        table.headings.append("person name")


def to_side_table(source: Source, sheet: Sheet, finders: list[Finder]) -> SideTable:
    """Takes off the title, the header, totals and footnotes. A row with a known name stays."""

    def known(row: list[str]) -> int:
        return sum(any(finder.knows(cell) for finder in finders) for cell in row if cell)

    rows = [sheet.row(k) for k in range(sheet.n_rows)]
    places = [sheet.place(k) for k in range(sheet.n_rows)]
    table = SideTable(name_of(source), places, rows, [""] * sheet.n_columns)
    footnotes = footnote_rows(sheet, Options()) if sheet.n_columns > 1 else []
    totals = [k for k, row in enumerate(rows) if k and is_total(row[0])]
    for k in sorted({*footnotes, *totals}, reverse=True):
        if all(finder.find(rows[k][0]) is None for finder in finders):
            table.tell(f"{places[k]} names no agent or item, and was left out")
            del rows[k], places[k]

    def is_title(row: list[str]) -> bool:
        lone = sum(map(bool, row)) == 1 and any(
            sum(map(bool, r)) > 1 for r in rows[1:_MOST_TITLE_ROWS]
        )
        above_header = not _says_header(row, 0) and any(
            _says_header(r, known(r)) and not known(r) for r in rows[1:3]
        )
        slip = any(finder.resembles(cell) for finder in finders for cell in row if cell)
        return (
            (lone or above_header)
            and not slip
            and all(f.find(c) is None for f in finders for c in row)
        )

    while len(rows) > 1 and is_title(rows[0]):
        table.tell(f"{places[0]} was read as a title")
        table.drop_first_row()
    if _says_header(rows[0], known(rows[0])):
        table.headings = table.drop_first_row()
    elif len(rows) > 1 and not known(rows[0]) and _looks_like_header(rows[0], finders):
        table.tell(f"{places[0]} was read as a header")
        table.headings = table.drop_first_row()
    _join_full_names(table)
    return table
