"""Judges, by its heading and its cells, whether a row or a column of a matrix holds values."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from fairpar.files.options import Options
from fairpar.files.tabular.numerals import count_in, is_value, parse_numeral
from fairpar.files.tabular.scoring import BID_WORDS
from fairpar.model.headings import AGENT_ROLES, ID_ROLES, Role, plain_words, role_of
from fairpar.model.names import folded

_BY_CONTENTS = {
    Role.EMAIL: re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+"),
    Role.TIME: re.compile(
        r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T,].*)?|\d{1,2}:\d\d(:\d\d)?( [ap]m)?"
    ),
    Role.DETAIL: re.compile(r"https?://\S+"),
}
_NEVER_VALUES = (*ID_ROLES, Role.EMAIL, Role.FIRST_NAME, Role.LAST_NAME)
_BLANK_IS_NO_ITEM = (*_NEVER_VALUES, Role.NOTE, Role.TIME, Role.NAME, Role.UNIT, Role.SHARE)
_ALSO_THINGS = ("phone", "mobile", "telephone", "cell phone", "photo", "title", "link", "track")


class Use(Enum):
    VALUES = auto()
    DOUBTFUL = auto()  # read as values, with a note
    IGNORED = auto()  # at the caller's word
    LEFT_OUT = auto()
    COUNTS = auto()  # limits on the items if it runs along them, and otherwise on the agents
    CONFLICTS = auto()
    SHARES = auto()


LIMIT_USES = (Use.COUNTS, Use.CONFLICTS, Use.SHARES)


@dataclass
class Line:
    """A row or a column.

    Attributes:
        cells: The first of its cells that are filled.
        along_items: Whether it has a cell for each item, as an agent's line does.
    """

    heading: str
    place: str
    cells: list[str]
    along_items: bool

    @property
    def name(self) -> str:
        """How ``ignore`` and ``keep`` can name it."""
        can_be_typed = self.heading and not re.search(",(?! )|\n", self.heading)
        return self.heading if can_be_typed else self.place


def role_by_contents(cells: list[str]) -> Role | None:
    for role, pattern in _BY_CONTENTS.items():
        if cells and 5 * sum(bool(pattern.fullmatch(cell)) for cell in cells) >= 4 * len(cells):
            return role
    return None


def _numbers(line: Line) -> list[float] | None:
    """The cells as numbers, if all are."""
    numerals = [parse_numeral(cell) for cell in line.cells]
    return [float(n.value) for n in numerals if n] if all(numerals) else None


def _holds_counts(line: Line) -> bool:
    return bool(line.cells) and all(count_in(cell) is not None for cell in line.cells)


def _holds_shares(line: Line) -> bool:
    """An estate may hold shares of stock, so the plural needs cells that are parts of a whole."""
    if plain_words(line.heading) != "shares" or any("%" in x or "/" in x for x in line.cells):
        return True
    total = sum(_numbers(line) or ())
    return abs(total - 1) < 0.02 or abs(total - 100) < 0.2


def _judge_text(
    line: Line, role: Role | None, options: Options, is_form: bool
) -> tuple[Use, Role | None]:
    """For a line that has text in it. Bids without a score, and slips, must not pass for notes."""
    texts = [cell for cell in line.cells if not is_value(cell, options.scoring)]
    only_text = len(texts) == len(line.cells)
    bids = all(folded(text) in BID_WORDS for text in texts)
    if role in (Role.NOTE, *_NEVER_VALUES) or (
        role and only_text and (not bids or role is Role.TIME)
    ):
        return Use.LEFT_OUT, role
    if found := role_by_contents(line.cells):
        return Use.LEFT_OUT, found
    if role in (Role.APPRAISAL, Role.VALUE) and line.along_items:
        return Use.LEFT_OUT, Role.APPRAISAL
    prose = any(len(text.split()) > 3 for text in texts) and not options.scoring.words
    if only_text and (prose or (is_form and not (bids and options.scoring.words))):
        return Use.LEFT_OUT, Role.NOTE if prose else Role.DETAIL
    return Use.VALUES, None


def _judge_numbers(line: Line, role: Role, is_form: bool) -> tuple[Use, Role | None]:
    if role in ID_ROLES or plain_words(line.heading).startswith(("timestamp", "time stamp")):
        return Use.LEFT_OUT, role
    if line.along_items and role in (Role.APPRAISAL, Role.VALUE):
        return Use.LEFT_OUT, Role.APPRAISAL
    counts = role in (Role.CAPACITY, Role.MINIMUM) or (role is Role.COPIES and line.along_items)
    if counts and _holds_counts(line):
        return Use.COUNTS, role
    if role in (Role.DETAIL, Role.TIME) and all(re.fullmatch(r"\+?\d{7,}", x) for x in line.cells):
        return Use.LEFT_OUT, role
    if role is Role.ITEM or (role in AGENT_ROLES and line.along_items):
        return Use.VALUES, None
    if is_form and role in (Role.DETAIL, Role.TIME, Role.NOTE):
        return Use.LEFT_OUT, role
    return (Use.VALUES, None) if plain_words(line.heading) in _ALSO_THINGS else (Use.DOUBTFUL, role)


def judge(line: Line, options: Options, is_form: bool) -> tuple[Use, Role | None]:
    """What to do with a line, and what it holds. A form has many answers that are no values."""
    if options.ignored.has(line.heading):
        return Use.IGNORED, None
    if options.kept.has(line.heading, line.place):
        return Use.VALUES, None
    role = role_of(line.heading)
    if role is Role.CONFLICT:
        return Use.CONFLICTS, role
    if not line.cells:
        return (Use.LEFT_OUT, role) if role in _BLANK_IS_NO_ITEM else (Use.VALUES, None)
    if role is Role.SHARE and not line.along_items and _holds_shares(line):
        return Use.SHARES, role
    if not all(is_value(cell, options.scoring) for cell in line.cells):
        return _judge_text(line, role, options, is_form)
    return (Use.VALUES, None) if role is None else _judge_numbers(line, role, is_form)
