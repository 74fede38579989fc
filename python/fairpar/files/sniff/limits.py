"""The rows and columns that hold limits or attributes: those that are named, or that say so."""

import re

from fairpar.errors import InputError
from fairpar.files.sniff.survey import Line, Survey
from fairpar.files.tabular.numerals import count_in, parse_numeral
from fairpar.files.tabular.plan import LimitLine
from fairpar.files.tabular.sheet import edges
from fairpar.messages.message import say
from fairpar.messages.wording import option
from fairpar.model.headings import Role, is_word, plain_words
from fairpar.model.names import folded

_NAME_COLUMNS = 5  # a row is known by its cell in one of so many first columns
# By whether a line runs along the items, and is a minimum: its keyword, and the code for that.
_COUNTS = {
    (True, False): ("copies", "copies-in-words"),
    (True, True): ("min_copies", "min-copies-in-words"),
    (False, False): ("capacity", "capacity-in-words"),
    (False, True): ("min_load", "min-load-in-words"),
}


def _row_named(survey: Survey, name: str) -> int | None:
    sheet = survey.sheet
    for row in edges(range(sheet.top, sheet.n_rows)):
        names = [f"line {sheet.line(row)}", f"row {sheet.line(row)}"]
        if folded(name) in map(folded, names + sheet.row(row, sheet.columns[:_NAME_COLUMNS])):
            return row
    return None


def take_stated_limits(survey: Survey) -> None:
    """A column's heading wins over a row's name, and that over a column's letter."""
    sheet, found = survey.sheet, []
    for keyword, name in survey.options.own_lines():
        column, row = survey.finder.by_heading(name[1:]), None
        if column is None and (len(name) < 3 or (row := _row_named(survey, name[1:])) is None):
            column = survey.finder.by_place(name[1:])
        if column is None and row is None:
            raise InputError(say("limit-line-unknown", option=keyword, name=name))
        found.append(
            (LimitLine(keyword, name, column, None if row is None else sheet.line(row)), row)
        )
    if found:
        survey.decide(limits=tuple(limit for limit, _ in found))
        sheet.drop_rows((row for _, row in found if row is not None), and_columns=False)
        survey.look()


def take_attributes(survey: Survey) -> None:
    """A column or a row that a rule names holds no values, unless the caller says so."""
    sheet, options, found, rows = survey.sheet, survey.options, [], []
    if not (options.attribute_names or options.attribute_keys):
        return
    roles = ("names", ""), ("values", ""), ("choices", "+"), ("columns", "+")
    stated = {
        k
        for name, joint in roles
        if getattr(options, name) is not None
        for k in survey.stated(name, joint)
    }

    def is_named(heading: str) -> bool:
        is_picked = folded(heading) in options.ignored.all() or options.kept.has(heading)
        return options.is_attribute(heading) and not is_picked

    for column in survey.free(sheet.columns) if sheet.top else ():
        if is_named(sheet.headings[column]) and column not in stated:
            found.append(LimitLine("attribute", sheet.headings[column], column))
    for row in edges(range(sheet.top, sheet.n_rows)):
        if is_named(heading := sheet.row(row, sheet.columns[:1])[0]):
            found.append(LimitLine("attribute", heading, line=sheet.line(row)))
            rows.append(row)
    if found:
        survey.decide(attributes=tuple(found))
        sheet.drop_rows(rows, and_columns=False)
        survey.look()


def _holds_shares(line: Line) -> bool:
    """An estate may hold shares of stock, so the plural needs cells that are parts of a whole."""
    if plain_words(line.heading) != "shares" or any(re.search("[%/]", x) for x in line.cells):
        return True
    numerals = [parse_numeral(cell) for cell in line.cells]
    total = sum(float(numeral.value) for numeral in numerals if numeral) if all(numerals) else 0
    return abs(total - 1) < 0.02 or abs(total - 100) < 0.2


def take_limit(survey: Survey, line: Line, along_items: bool) -> bool:
    """Puts the line in the plan if it holds a limit, and returns whether it does.

    Args:
        along_items: Whether it has a cell for each item, before any ``transpose``.
    """
    options, role, default = survey.options, line.role, None
    counts = role in (Role.CAPACITY, Role.MINIMUM) or (role is Role.COPIES and along_items)
    swaps = options.transpose is not None and options.transpose != survey.plan.swapped
    meaning: str
    takes_budgets = options.expects and options.expects.takes_budgets and line.cells
    if takes_budgets and along_items == swaps and is_word(line.heading, "budget"):
        keyword, meaning = "budgets", say("budgets-in-words")
    elif role is Role.CONFLICT:
        keyword, meaning = "conflicts", "a list of conflicts"
    elif role is Role.SHARE and line.cells and not along_items and _holds_shares(line):
        keyword, meaning = "shares", ""  # the note gives them, once they are read
    elif counts and line.cells and all(count_in(cell) is not None for cell in line.cells):
        keyword, code = _COUNTS[along_items != swaps, role is Role.MINIMUM]
        if keyword == "copies" and options.counts_are_units:
            keyword, code = "units", "units-in-words"
        meaning = say(code)
        default = 1 if swaps and keyword == "capacity" else None
    else:
        return False
    column, row = (None, line.at) if line.is_row else (line.at, None)
    if keyword != "conflicts" and getattr(options, keyword) is not None:
        survey.tell(say("limit-line-replaced", place=line.title, what=keyword))
        if row:
            survey.decide(left_out=survey.plan.left_out | {row: keyword})
        return True
    name = line.place if line.is_row else survey.finder.name(line.at)
    if line.is_row and _row_named(survey, line.name) == _row_named(survey, line.place):
        name = line.name if survey.finder.by_heading(line.name) is None else name
    limit = LimitLine(keyword, f":{name}", column, row, default, is_guess=True)
    survey.decide(limits=(*survey.plan.limits, limit))
    if meaning and survey.plan.layout != "long":
        keep = option("keep", line.name)
        survey.tell(say("limit-line", place=line.title, meaning=meaning, keep=keep))
    return True
