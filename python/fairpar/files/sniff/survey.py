"""A sheet's rows and columns as the guesses see them, and the plan as it grows."""

import copy
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

from fairpar._core import Form
from fairpar.errors import InputError, located
from fairpar.files.advice import Remedy
from fairpar.files.options import Options, Record, Scoring
from fairpar.files.tabular.block import parse_block
from fairpar.files.tabular.letters import ColumnFinder, letter
from fairpar.files.tabular.numerals import is_no_choice, is_value, parse_numeral, without_point
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.sheet import SAMPLE, Sheet, column_place, edges
from fairpar.messages.message import Message, say
from fairpar.messages.wording import option
from fairpar.model.headings import Role, bid_level, role_of, says_rank, says_unwanted
from fairpar.model.names import folded

_BY_CONTENTS = {
    Role.EMAIL: re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+"),
    Role.TIME: re.compile(
        r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T,].*)?|\d{1,2}:\d\d(:\d\d)?( [ap]m)?"
    ),
    Role.DETAIL: re.compile(r"https?://\S+"),
}
# A question and one of its rows, as in "Rank these [Maps]" and "Q4: Maps".
_GRID = re.compile(r"(?s)(.*?)\s*\[((?:[^\[\]]|\[[^\[\]]*\])+)\]|(Q\d+): ?(.+)")
_NAME_PARTS = {Role.FIRST_NAME: ["first"], Role.LAST_NAME: ["last"]}  # as `ignore` may call them


def most(flags: Iterable[object], share: float = 0.5) -> bool:
    """Whether more than that share of them is true."""
    truths = list(map(bool, flags))
    return sum(truths) > share * len(truths)


@dataclass(eq=False)
class Line:
    """A row or a column, which is judged by its heading and its first cells.

    Attributes:
        at: The column, or the line of the row.
        role: What its heading says that it holds.
        grid: The question and the item, if its heading is that of a form's grid.
    """

    at: int
    heading: str
    place: str
    role: Role | None
    read: Callable[[], list[str]]
    scoring: Scoring
    grid: tuple[str, str] | None = None
    is_kept: bool = False

    @property
    def is_row(self) -> bool:
        return not self.place.startswith("column")

    @property
    def name(self) -> str:
        """How ``ignore`` and ``keep`` can name it."""
        can_be_typed = self.heading and not re.search(",(?! )|\n", self.heading)
        return self.heading if can_be_typed else self.place

    @property
    def title(self) -> str:
        return repr(self.heading[:60]) if self.heading else f"column {letter(self.at)}"

    def forget(self) -> None:
        """Drops what was kept of its cells, once rows have gone. That brings no new text."""
        is_plain = vars(self).get("texts") == []
        for name in vars(self).keys() - {field.name for field in fields(self)}:
            delattr(self, name)
        if is_plain:
            self.texts = []

    @cached_property
    def sample(self) -> list[str]:
        return self.read()

    @cached_property
    def cells(self) -> list[str]:
        """Those of the sample that are filled."""
        return [cell for cell in self.sample if cell]

    @cached_property
    def texts(self) -> list[str]:
        """Those that are no values."""
        words = {cell for cell in set(self.cells) if not is_value(cell, self.scoring)}
        return [cell for cell in self.cells if cell in words]

    @cached_property
    def picks(self) -> list[str]:
        """The sample as choices: folded, and empty where it says "none" or the like."""
        cells = map(without_point, self.sample)
        return [x if x.isdigit() else "" if is_no_choice(x) else folded(x) for x in cells]

    @property
    def holds_values(self) -> bool:
        return 2 * len(self.texts) < len(self.cells)

    @property
    def holds_bids(self) -> bool:
        """Whether all its words, if it has any, are such as "yes" and "maybe"."""
        return all(bid_level(text) is not None for text in self.texts)

    @cached_property
    def holds_text(self) -> bool:
        words = sum(bid_level(text) is None for text in self.texts)
        return words > 0 and 2 * words > len(self.cells)

    @cached_property
    def numbers(self) -> list[float | None]:
        """The sample, with None for what is no number."""
        return [numeral and float(numeral.value) for numeral in map(parse_numeral, self.sample)]

    @cached_property
    def whole_numbers(self) -> list[int]:
        """Its cells, if each is a whole number; or else nothing."""
        is_whole = all(re.fullmatch("[0-9]{1,18}", cell) for cell in self.cells)
        return list(map(int, self.cells)) if is_whole else []

    @cached_property
    def is_unwanted(self) -> bool:
        """Whether its heading asks what each agent does not want."""
        return says_unwanted(self.heading)

    @cached_property
    def role_by_contents(self) -> Role | None:
        if not self.texts:
            return None
        shapes = _BY_CONTENTS.items()
        return next((role for role, x in shapes if most(map(x.fullmatch, self.cells), 0.79)), None)


class Survey:
    """What is known of a sheet while its plan is made.

    It has copies of the sheet and of the options, and so leaves the caller's as they were.

    Attributes:
        all: The columns near either edge; only those are looked at.
        columns: Those among them that neither the caller nor an export has spoken for.
        titles: The texts above the table.
        asides: What was left out unasked, by name, and what it holds.
        skipped: Notes on what is no part of the table, which explain even a refusal.
        notes: On the other guesses, to be given once the plan stands.
        doubts: Why the plan is not plausible.
        remedies: Options that would settle those doubts.
    """

    def __init__(self, sheet: Sheet, options: Options) -> None:
        self.sheet, self.options, self.plan = sheet.copy(), copy.copy(options), Plan()
        self.options.ignored, self.options.kept = map(copy.copy, (options.ignored, options.kept))
        self.options.record = Record()
        self.titles: list[str] = []
        self.asides: dict[str, str] = {}
        self.skipped: list[Message] = []
        self.notes: list[Message] = []
        self.doubts: list[Message] = []
        self.remedies: list[Remedy] = []
        self.all: list[Line] = []
        self.columns: list[Line] = []

    def decide(self, **settled: Any) -> None:
        self.plan = replace(self.plan, **settled)
        plan = self.plan
        self.options = self.options.with_guesses(plan.scores, plan.duplicates, plan.marks)

    def tell(self, message: Message) -> None:
        self.notes.append(message)

    def doubt(self, reason: Message, *remedies: Remedy) -> None:
        self.doubts.append(reason)
        self.remedies += remedies

    def doubt_lone_veto(self, line: Line) -> None:
        self.doubt(say("only-vetoes", place=line.title))

    def _grid(self, column: int) -> tuple[str, str] | None:
        heading, parts = self.sheet.headings[column], self.sheet.parts(column)
        if len(parts) > 1:
            return " ".join(parts[:-1]), parts[-1]
        if heading[-1:] == "]" or heading[:1] == "Q":
            match = _GRID.fullmatch(heading)
            if match:
                return match[1] or match[3] or "", (match[2] or match[4]).strip()
        question, dash, item = heading.partition(" - ")  # as Qualtrics writes it
        if dash and (
            says_rank(question) or "?" in question or "Response ID" in self.sheet.headings
        ):
            return question, item
        return None

    def line(self, column: int) -> Line:
        sheet, place = self.sheet, column_place(column)
        heading, grid = sheet.headings[column], self._grid(column)
        is_kept = self.options.kept.has(heading, place, *(grid or ()))
        role = None if is_kept else next(filter(None, map(role_of, sheet.parts(column))), None)
        scoring = self.options.scoring
        return Line(
            column, heading, place, role, lambda: sheet.sample(column), scoring, grid, is_kept
        )

    def free(self, columns: Iterable[int]) -> list[int]:
        """Those that are not ignored, and hold no limit or attribute that the caller has named."""
        taken = {*self.plan.asides, *(x.column for x in (*self.plan.limits, *self.plan.attributes))}
        columns = [k for k in columns if k not in taken]
        if not self.options.ignored and not self.options.kept:
            return columns
        return [
            line.at
            for line in map(self.line, columns)
            if not self.options.ignored.has(
                line.heading, *(line.grid or ()), *_NAME_PARTS.get(line.role or Role.NAME, ())
            )
        ]

    def look(self) -> None:
        """Looks at the columns afresh, as is needed once the header or the rows have changed."""
        self.all = list(map(self.line, edges(self.sheet.columns)))
        is_picky = self.options.ignored or self.options.kept  # each pick must be found, anywhere
        free = set(self.free(self.sheet.columns if is_picky else edges(self.sheet.columns)))
        self.columns = [line for line in self.all if line.at in free]
        self.finder = ColumnFinder(self.sheet)
        rows = range(min(self.sheet.top, self.sheet.n_rows), min(self.sheet.n_rows, SAMPLE))
        block = parse_block(self.sheet, rows, [x.at for x in self.all], self.options.scoring)
        has_text = (block.forms == Form.UNKNOWN.value).any(axis=0)
        for line in (line for line, text in zip(self.all, has_text, strict=True) if not text):
            line.texts = []  # which spares a wide matrix the look at each cell

    def set_header(self, is_there: bool, is_guess: bool = False) -> None:
        """Settles whether there is a header, unless that has been stated."""
        if self.plan.header_rows is None:
            self.decide(header_rows=int(is_there))
            if not is_there:
                self.sheet.set_header(0)
                self.look()
            elif is_guess:
                advice = say("if-data-advice")
                self.skipped.append(say("header-guessed", place=self.sheet.place(0), advice=advice))
        if self.sheet.n_rows <= self.sheet.top:
            raise InputError(say("no-values-below-header", place=self.sheet.place(0)))

    def drop_rows(self, rows: list[int]) -> None:
        self.sheet.drop_rows(rows, and_columns=self.plan.layout is None)
        for line in self.all if rows else ():
            line.forget()

    def leave_out_rows(self, rows: Iterable[int], holds: str, tell: bool = True) -> None:
        rows = list(rows)
        self.decide(left_out=self.plan.left_out | {self.sheet.line(row): holds for row in rows})
        if tell:
            self.asides |= {self.sheet.place(row): holds for row in rows}
        self.drop_rows(rows)

    def stated(self, keyword: str, joint: str = "") -> list[int]:
        """The columns that an option states, some of them perhaps joined by ``joint``."""
        try:
            columns = self.finder.columns(getattr(self.options, keyword), joint)
        except ValueError as error:
            raise located(error, option(keyword)) from None
        if len(set(columns)) < len(columns):
            raise InputError(say("column-named-twice", name=keyword))
        if not (free := self.free(columns)):
            raise InputError(say("columns-all-left-out", name=keyword))
        return free

    @property
    def expects_ranks(self) -> bool:
        """Whether the job is one in which people usually rank their choices."""
        return bool(self.options.expects and self.options.expects.ranks)

    @property
    def expects_burdens(self) -> bool:
        return bool(self.options.expects and self.options.expects.ranks is False)

    @property
    def has_dislikes(self) -> bool:
        """Whether a bid such as "not willing" is to score below no bid at all."""
        expects = self.options.expects
        return bool(expects and expects.has_dislikes) and self.options.negatives != "refuse"

    @property
    def is_form(self) -> bool:
        """A form has many answers that are no values."""
        return any(
            line.role is Role.TIME
            or (line.role_by_contents is Role.TIME and re.search(r"[ T]\d+:", line.cells[0]))
            for line in self.all[:3]
        )
