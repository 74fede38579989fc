"""Finds the names of a matrix: whether it has a header, and which columns name its rows."""

import re
from collections.abc import Collection
from itertools import pairwise

from fairpar.files.advice import Unclear, either
from fairpar.files.sniff.names import NAME_ROLES, name_candidates, row_names
from fairpar.files.sniff.shapes import lists_run_down, starts_with_data
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.numerals import is_value
from fairpar.files.tabular.plan import Naming
from fairpar.messages.message import say
from fairpar.model.headings import Role, says_rank

_SHORT_ROW = 5  # in a bare matrix, so few values may well be 1, 2, 3 and so on


def _counts_up(texts: list[str]) -> bool:
    whole = len(texts) > 0 and all(re.fullmatch("[0-9]{1,9}", text) for text in texts)
    return whole and all(int(b) == int(a) + 1 for a, b in pairwise(texts))


def _has_header(survey: Survey, stated: Collection[int]) -> bool:
    options, first = survey.options, survey.all[0]
    corner, side = first.heading, first.sample
    heads = [line.heading for line in survey.all[1:] if not stated or line.at in stated]
    text_heads = sum(not is_value(head, options.scoring) for head in heads)
    text_corner = not is_value(corner, options.scoring)
    if not corner and not text_heads and not first.texts and options.row_names is None:
        if _counts_up(heads[:200]) and _counts_up(side):  # as pandas writes a frame without labels
            return True
        if all(heads + side) and len({*heads}) == len(heads) > 1 and len({*side}) == len(side) > 1:
            raise either(say("header-unclear", place=survey.sheet.place(0)), "header", True, False)
    titled = bool(side) and text_corner and first.role in (*NAME_ROLES, Role.TIME)
    titled &= not starts_with_data(survey)
    naming = [x for x in survey.all[:5] if x.role in NAME_ROLES and x.heading not in x.cells]
    titled |= len(naming) > 1
    below = {cell for line in survey.all[1:] if line.holds_text for cell in line.cells}
    if not titled and corner and most(head in below for head in heads):
        return False  # its words recur below it
    if titled or (not corner and first.texts) or 2 * text_heads > len(heads):
        return True
    return text_corner and (not heads or (text_heads > 0 and not first.texts))


def _is_shifted(survey: Survey) -> bool:
    sheet, options, first = survey.sheet, survey.options, survey.all[0]
    if sheet.n_rows < 2 or sheet.top != 1 or options.row_names is False:
        return False
    if not sheet.cells.width(0) == sheet.columns[-1] == sheet.cells.width(1) - 1:
        return False
    has_value = any(is_value(line.heading, options.scoring) for line in survey.all[:-1])
    return (
        not has_value and first.texts == first.sample and first.role not in (*NAME_ROLES, Role.TIME)
    )


def find_header(survey: Survey, stated: Collection[int]) -> None:
    """``stated`` has the columns of values, if they are known."""
    sheet = survey.sheet
    if _is_shifted(survey):
        if not stated:
            survey.tell(say("header-one-short", place=sheet.place(0)))
        sheet.set_header(1, shifted=True)
        survey.decide(header_rows=1, shifted=True)
        survey.look()
    is_known = survey.plan.header_rows is not None or survey.finder.used_heading
    survey.set_header(is_known or _has_header(survey, stated))


def _note_counting_row(survey: Survey, has_names: bool) -> None:
    """A first row that counts up may be a header of numbers."""
    sheet = survey.sheet
    heads = sheet.row(0, sheet.columns[has_names:200])
    if len(heads) > (2 if has_names else _SHORT_ROW) and _counts_up(heads):
        advice = say("if-header-advice")
        if not has_names and lists_run_down(survey):
            advice = advice.followed_by(say("if-sideways-advice"))
        survey.tell(say("first-row-is-values", place=sheet.place(0), advice=advice))


def find_names(survey: Survey, stated: Collection[int]) -> Naming:
    sheet, options, first = survey.sheet, survey.options, survey.all[0]
    has_first = not first.heading if sheet.top else 2 * len(first.texts) > len(first.cells)
    has_first |= bool(stated) and first.role is not Role.TIME
    is_open = options.row_names is None and options.names is None and not has_first
    counts = len(first.sample) > 3 and _counts_up(first.sample) and first.sample[0] in "01"
    if is_open and sheet.top and counts and not name_candidates(survey):
        raise Unclear(
            say("row-names-unclear", place=first.place, heading=first.heading),
            {"row_names": True},
        )
    names = row_names(survey, stated, has_first)
    if options.header is None and options.header_rows is None and not sheet.top:
        _note_counting_row(survey, bool(names.columns))
    return names


def grid_of(lines: list[Line]) -> list[Line]:
    """The columns of a form's grid questions."""
    grid = [line for line in lines if line.grid]
    questions, items = ({line.grid[k] for line in grid if line.grid} for k in (0, 1))
    return grid if len(items) > 1 and len(questions) < len(grid) else []


def _without_shared_words(names: list[str]) -> list[str]:
    """``Rank: Maps`` and ``Rank: Bees`` are Maps and Bees."""
    words = [name.replace("_", " ").split() for name in names]
    for end in 0, -1:
        while all(len(w) > 1 for w in words) and len({w[end] for w in words}) == 1:
            shared = words[0][end]
            if not says_rank(" ".join(words[0])) and shared.isalnum():
                break
            for each in words:
                del each[end]
    return [" ".join(each) for each in words]


def item_names(survey: Survey) -> tuple[list[str], bool]:
    """The headings of the values, less a question that they share; and whether that says ranks."""
    sheet, columns = survey.sheet, survey.plan.values
    names = [sheet.headings[k] for k in columns]
    if survey.line(columns[0]).grid or survey.options.kept:
        lines = list(map(survey.line, columns))
        grid = [line.grid for line in grid_of(lines) if line.grid]
        items, ranks = {item for _, item in grid}, {says_rank(question) for question, _ in grid}
        one_question = len({question for question, _ in grid}) == 1
        fits = one_question or (len(items) == len(grid) and len(ranks) == 1 and sheet.top == 1)
        is_date = (
            sheet.top > 1 and not any(ranks) and any(map(str.isdigit, grid[0][0] if grid else ""))
        )
        if grid and fits and not is_date and all(line.grid or line.is_kept for line in lines):
            return [line.grid[1] if line.grid else line.heading for line in lines], all(ranks)
    if len(names) > 1 and all(map(says_rank, names)) and survey.options.ranks is not False:
        return _without_shared_words(names), True
    return names, False
