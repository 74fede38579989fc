"""A side file as a table, whose columns are told apart by the names that they hold."""

import difflib
import os
import re
from dataclasses import dataclass
from itertools import compress
from typing import Any

from fairpar.errors import InputError, message_of
from fairpar.files.contents import Axis
from fairpar.files.formats.cmt import read_assignments
from fairpar.files.formats.json_input import parse_json
from fairpar.files.held import has_known_header, is_file
from fairpar.files.options import Options, is_own_line, split_path
from fairpar.files.side import hotcrp
from fairpar.files.sniff.margins import footnote_rows
from fairpar.files.source import Source, decode, name_of, read_bytes
from fairpar.files.tabular.delimited import clean, unguarded
from fairpar.files.tabular.letters import ColumnFinder
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.workbook import Workbook, is_own_report, workbook_format
from fairpar.messages.message import Message, say
from fairpar.messages.notes import note
from fairpar.messages.phrases import listing
from fairpar.messages.wording import noun
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, role_of, which_are
from fairpar.model.names import Name, Names, folded
from fairpar.model.problem import Problem

_SAMPLE = 2000
_MOST_TITLE_ROWS = 10


def _split_names(text: str, names: Names) -> list[str]:
    """The names in a cell that lists them. A name may itself have a comma in it."""
    parts = [part.strip() for part in re.split(r"[;|\n]", text)]
    if len(parts) == 1 and "," in text:
        parts = [part.strip() for part in text.split(",")]
    elif len(parts) == 1 and all(names.find(part) is not None for part in text.split()):
        parts = text.split()
    found: list[str] = []
    for part in filter(None, parts):
        if found and names.find(f"{found[-1]}, {part}") is not None:
            found[-1] += f", {part}"
        elif names.find(part) is None and re.search(r"(^|\s)(and|&) ", part):
            found += filter(None, re.split(r"(?:^|\s+)(?:and|&)\s+", part))
        else:
            found.append(part)
    return found


class Finder:
    """Finds the agents, or the items, by any name that the main file gave them."""

    def __init__(self, axis: Axis, rosters_help: bool = True) -> None:
        self.names, self._aliases, self._left_out = axis.names, axis.aliases, axis.left_out
        self.lines, self._rosters_help = axis.lines, rosters_help
        is_agent = (axis.headed_as or self.names.kind) == "agent"
        self.roles = AGENT_ROLES if is_agent else ITEM_ROLES  # of the headings that mean this side

    @classmethod
    def for_sides(cls, problem: Problem) -> tuple["Finder", "Finder"]:
        particulars = problem.particulars
        return (
            cls(Axis.of(problem.agents, particulars.agents)),
            cls(Axis.of(problem.items, particulars.items)),
        )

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
        return [cell] if self._has_heard_of(cell) else _split_names(cell, self.names)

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
            raise InputError(say("name-is-ignored", name=text))
        try:
            return self.names.index(self.names.from_text(text))
        except InputError as error:
            if not self._rosters_help:
                raise
            said, roster = message_of(error), f"{self.names.kind}s"
            advice = say("roster-advice", kind=self.names.noun, roster=roster)
            joint = " Or," if said.fields.get("near") else ";"
            raise InputError(said.followed_by(f"{joint} {advice}")) from None


@dataclass
class SideTable:
    """The rows below any title and header. All have the same length.

    Attributes:
        stated: The column that the caller has named, as in ``FILE:COLUMN``.
    """

    source: str
    places: list[str]
    rows: list[list[str]]
    headings: list[str]  # all empty if there is no header
    stated: int | None = None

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

    def tell(self, message: Message) -> None:
        note(message.at(self.source))

    def note_unused(self, columns: list[int]) -> None:
        titles = [
            repr(self.headings[k]) if self.headings[k] else f"column {k + 1}" for k in columns
        ]
        if titles:
            self.tell(say("side-columns-left-out", titles=titles))

    def keep_rows(self, kept: list[bool]) -> None:
        self.places, self.rows = list(compress(self.places, kept)), list(compress(self.rows, kept))

    def drop_first_row(self) -> list[str]:
        del self.places[0]
        return self.rows.pop(0)


def paths_in(given: Any) -> list[Source]:
    """The files that an option names; none, if it holds the limit itself."""
    paths = list(given) if isinstance(given, list | tuple) else [given]
    return paths if all(map(is_file, paths)) else []


def open_side_file(
    source: Source, encoding: str | None = None, spaces: bool = True, takes_reports: bool = False
) -> tuple[Sheet | Any, str]:
    """The sheet of a CSV file or a workbook, or else the value in a JSON file, or CMT's pairs.

    With it comes the column in a path such as ``FILE:SHEET:COLUMN``, or an empty text. If it
    ``takes_reports``, a workbook that fairpar has written stands for its first sheet.
    """
    source, rest = split_path(source) if isinstance(source, str | os.PathLike) else (source, "")
    content = read_bytes(source)
    if workbook_format(content):
        book = Workbook(content)
        name, _, column = rest.partition(":")  # no sheet has a colon in its name
        if takes_reports and not rest and is_own_report(content):
            name = next(iter(book.is_visible))
        elif name not in book.is_visible and (not rest or len(book.is_visible) == 1):
            name, column = book.only_sheet(), rest
        return book.sheet(name), column
    text = decode(content, encoding)
    if re.match(r"\s*<(\?xml|assignments)", text):
        return read_assignments(text), ""
    if text.lstrip()[0] not in "{[":
        return Sheet(text, spaces=spaces), rest
    if rest:
        raise InputError(say("json-has-no-sheets", name=rest))
    return parse_json(text, key=clean), ""


def open_side_table(path: Source, finders: list[Finder], encoding: str | None) -> SideTable | Any:
    """A side file's table, a line of the main file as one, or else the value in a JSON file."""
    if not is_own_line(path):
        found, column = open_side_file(path, encoding)
        return to_side_table(path, found, finders, column) if isinstance(found, Sheet) else found
    kind, line = finders[0].names.kind, finders[0].lines.get(str(path))
    if line is None:
        raise InputError(say("line-on-other-side", kind=noun(kind)))
    places = [f"{noun(kind)} {name!r}" for name, _ in dict.fromkeys(line)]
    return SideTable(str(path), places, [list(row) for row in dict.fromkeys(line)], ["", ""], 1)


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


def _stated_column(table: SideTable, sheet: Sheet, column: str) -> int:
    """A heading wins over a letter, and shows that its row is the header."""
    if not any(table.headings) and folded(column) in map(folded, table.rows[0]):
        table.headings = table.drop_first_row()
    headed = [k for k in table.columns if folded(table.headings[k]) == folded(column)]
    if len(headed) == 1:
        return headed[0]
    if (place := ColumnFinder(sheet).by_place(column)) not in sheet.columns:
        first = listing(table.headings if any(table.headings) else table.rows[0], 12)
        raise InputError(say("side-column-unknown", column=column, first=str(first)))
    return sheet.columns.index(place)


def _as_hotcrp_assignments(table: SideTable, finders: list[Finder]) -> None:
    """Marks each row as "forced" or "conflict", and drops those that are neither."""
    if not hotcrp.is_download(table.headings):
        return

    def is_known(text: str) -> bool:
        return not finders or any(finder.knows(text) for finder in finders)

    kept, apart, column = [], [], list(map(folded, table.headings)).index("action")
    for cells in table.rows:
        row = hotcrp.row_of(table.headings, cells)
        is_aside = row is not None and (row.bars_a_review or row.kind == "external")
        kept.append(
            row is not None and (not is_aside or (is_known(row.email) and is_known(row.paper)))
        )
        if row and (row.kind == "meta" or (row.kind == "external" and not kept[-1])):
            apart.append(f"{row.email} on #{row.paper}")
        cells[column] = "conflict" if row and row.bars_a_review else "forced"
    table.keep_rows(kept)
    if apart:
        table.tell(say("outside-reviews", names=apart))


def drop_unscored(table: SideTable, rows: list[bool]) -> None:
    """OpenReview's files may name reviewers and papers that its file of scores does not."""
    if any(rows):
        places = listing(list(compress(table.places, rows)), 4)
        table.tell(say("unscored-rows", count=sum(rows), places=places))
        table.keep_rows([not row for row in rows])


def to_side_table(
    source: Source, sheet: Sheet, finders: list[Finder], column: str = ""
) -> SideTable:
    """Takes off the title, the header, totals and footnotes. A row with a known name stays."""

    def known(row: list[str]) -> int:
        return sum(any(finder.knows(cell) for finder in finders) for cell in row if cell)

    rows = [sheet.row(k) for k in range(sheet.n_rows)]
    places = [sheet.place(k) for k in range(sheet.n_rows)]
    table = SideTable(name_of(source), places, rows, [""] * len(sheet.columns))
    footnotes = footnote_rows(sheet, Options()) if len(sheet.columns) > 1 else []
    totals = [k for k in which_are([row[0] for row in rows], "total") if k]
    for k in sorted({*footnotes, *totals}, reverse=True):
        if all(finder.find(rows[k][0]) is None for finder in finders):
            table.tell(say("side-row-left-out", place=places[k]))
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

    while len(rows) > 1 and not has_known_header(source) and is_title(rows[0]):
        table.tell(say("side-title", place=places[0]))
        table.drop_first_row()
    if has_known_header(source) or _says_header(rows[0], known(rows[0])):
        table.headings = table.drop_first_row()
    elif len(rows) > 1 and not known(rows[0]) and _looks_like_header(rows[0], finders):
        table.tell(say("side-header", place=places[0]))
        table.headings = table.drop_first_row()
    if column:
        table.stated = _stated_column(table, sheet, column)
    _join_full_names(table)
    _as_hotcrp_assignments(table, finders)
    return table
