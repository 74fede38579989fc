"""Plans a matrix: which way round it is, and which of its rows and columns hold values."""

import re

import numpy as np

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.sniff.headers import find_header, find_names, grid_of, item_names
from fairpar.files.sniff.limits import take_limit
from fairpar.files.sniff.survey import Line, Survey
from fairpar.files.sniff.totals import drop_matrix_totals
from fairpar.files.sniff.values import decimal_mark
from fairpar.files.tabular.block import whole_block
from fairpar.files.tabular.naming import read_names
from fairpar.files.tabular.sheet import SAMPLE, edges
from fairpar.messages.message import say
from fairpar.model.headings import (
    AGENT_ROLES,
    ID_ROLES,
    Role,
    has_word,
    is_word,
    role_of,
    says_rank,
    scale_ends,
)

_NEVER_VALUES = (*ID_ROLES, Role.EMAIL, Role.FIRST_NAME, Role.LAST_NAME)
_BLANK_IS_NO_ITEM = (*_NEVER_VALUES, Role.NOTE, Role.TIME, Role.NAME, Role.UNIT, Role.SHARE)
_ABOUT_PEOPLE = (Role.DETAIL, Role.TIME, Role.NOTE)
_MOST_HEIRS = 20  # with more columns than this, nobody need be asked whether they are the people


def _text_held(line: Line, along_items: bool, is_form: bool) -> Role | None:
    """For a line that has text in it. Bids without a score, and slips, must not pass for notes."""
    role, only_text, words = line.role, line.texts == line.cells, line.scoring.words
    if role in (Role.NOTE, *_NEVER_VALUES):
        return role
    if role and only_text and (not line.holds_bids or role is Role.TIME):
        return role
    if line.role_by_contents:
        return line.role_by_contents
    if role in (Role.APPRAISAL, Role.VALUE) and along_items:
        return Role.APPRAISAL
    is_prose = only_text and not words and any(len(text.split()) > 3 for text in line.texts)
    is_scale = all(text[0].isdigit() for text in line.texts) and any(map(scale_ends, line.texts))
    if is_prose and not is_scale:
        return Role.NOTE
    return Role.DETAIL if only_text and is_form and not (line.holds_bids and words) else None


def _numbers_held(line: Line, along_items: bool, is_form: bool) -> Role | None:
    role = line.role
    if role in ID_ROLES and line.is_row and len(set(line.whole_numbers)) < len(line.sample):
        return None  # someone's initials
    if role in ID_ROLES or has_word(line.heading, "stamp") or (is_form and role in _ABOUT_PEOPLE):
        return role
    if along_items and role in (Role.APPRAISAL, Role.VALUE):
        return Role.APPRAISAL
    if role in (Role.DETAIL, Role.TIME) and all(re.fullmatch(r"\+?\d{7,}", x) for x in line.cells):
        return role
    return None


def _is_measure(survey: Survey, heading: str) -> bool:
    """Such as a budget, or a course's credits. Only a job knows that it is no item or agent."""
    return bool(survey.options.expects) and is_word(heading, "measure")


def _holds_values(survey: Survey, line: Line, along_items: bool, is_form: bool) -> bool:
    """Judges a line, and tells the user what there is to tell.

    Args:
        along_items: Whether it has a cell for each item, as an agent's line does.
    """
    role = line.role
    if line.is_kept or take_limit(survey, line, along_items):
        return line.is_kept
    if _is_measure(survey, line.heading):
        held: Role | None = Role.DETAIL
    elif not line.cells:
        held = role if role in _BLANK_IS_NO_ITEM else None
    elif line.texts:
        held = _text_held(line, along_items, is_form)
    else:
        held = role and _numbers_held(line, along_items, is_form)
    if held:
        survey.asides[line.name] = held.value
        if line.is_row:
            survey.decide(left_out=survey.plan.left_out | {line.at: held.value})
        return False
    is_usual = role in (None, Role.ITEM) or (role in AGENT_ROLES and along_items)
    if line.cells and not line.texts and not is_usual and not is_word(line.heading, "also_an_item"):
        swap = role in (Role.COPIES, Role.APPRAISAL) and not along_items
        if not survey.options.states_roles:
            told = say("odd-line-kept", place=line.title, name=line.name, is_agent=along_items)
            survey.tell(told.followed_by(say("if-swapped-advice")) if swap else told)
    return True


def _other_questions(survey: Survey, lines: list[Line], is_form: bool) -> list[Line]:
    """Beside a form's grid, its other answers are no items."""
    grid = grid_of(lines)
    questions: dict[str, list[int]] = {}
    for line in grid:
        questions.setdefault(line.grid[0] if line.grid else "", []).append(line.at)
    ranks = set(map(says_rank, questions))
    if not grid or not (is_form or ranks == {True}):
        return []
    repeats = len({line.grid[1] for line in grid if line.grid}) < len(grid)
    is_mixed = len(ranks) > 1 or (survey.plan.export and len(questions) > 1)
    if is_form and len(questions) > 1 and (repeats or is_mixed):
        worded = {line.at for line in grid if line.holds_text and not line.scoring.words}
        several = [q for q, columns in questions.items() if len(columns) > 1]
        several = [q for q in several if not worded & set(questions[q])] or several
        ranked = [q for q in several if says_rank(q)]
        several = ranked if survey.expects_ranks and len(ranked) == 1 else several
        if len(several) == 1:  # the rest hold text, only look like grids, or ask for no ranks
            return [x for x in lines if x.at not in questions[several[0]] and not x.is_kept]
        several.sort(key=lambda question: not says_rank(question))
        stated = [survey.finder.names(questions[question]) for question in several]
        raise Unclear(
            say("several-grids", names=[repr(q[:60]) for q in several], columns=stated[0]),
            *({"values": columns} for columns in stated),
        )
    return [line for line in lines if line not in grid and not line.is_kept]


def _value_columns(survey: Survey, is_form: bool) -> list[int]:
    plan = survey.plan
    lines = [line for line in survey.columns if line.at not in plan.names.columns]
    grid = grid_of(lines)
    with_role = [x for x in lines if (x.role or _is_measure(survey, x.heading)) and len(lines) > 1]
    if survey.options.row_names is False:
        with_role = [line for line in with_role if line is not survey.all[0]]
    numbers = [line for line in lines if not line.texts and line not in with_role]
    # Unless some column plainly has values, a form's text may be bids that lack their scores.
    has_values = bool(grid or numbers)
    first_number = next((line.at for line in numbers if line.cells), 0)
    out = []
    for line in lines:
        is_detail = line.grid and role_of(line.grid[1]) in _ABOUT_PEOPLE and line.heading[0] == "Q"
        if (line.texts or line in with_role) and (line not in grid or is_detail):
            leads = line.at < first_number and len(numbers) > 1 and not line.holds_bids
            if not _holds_values(survey, line, plan.swapped, (is_form and has_values) or leads):
                out.append(line)
    last_detail = max((line.at for line in out if line.at < first_number), default=0)
    for line in lines:
        if line.at < last_detail and not (line.cells or line.is_kept or line in out):
            survey.asides[line.name] = "empty, and apart from the values"
            out.append(line)
    for line in _other_questions(survey, [x for x in lines if x not in out], is_form):
        survey.asides[line.name] = "another question"
        out.append(line)
    gone = {*plan.names.columns, *(line.at for line in out)}
    return [k for k in survey.free(survey.sheet.columns) if k not in gone]


def _drop_other_rows(survey: Survey) -> None:
    """Only a row's name can make it suspect; text in any other row is a slip."""
    sheet, options, plan = survey.sheet, survey.options, survey.plan
    names = read_names(sheet, plan.names.columns).names()
    near_edge = edges(range(len(names))) if len(names) > 1 else []
    suspects = {k for k in near_edge if role_of(names[k]) or _is_measure(survey, names[k])}
    if options.ignored or options.kept:
        picked = (options.ignored.has(name) or options.kept.has(name) for name in names)
        suspects.update(k for k, is_picked in enumerate(picked) if is_picked)
    dropped = []
    for k in sorted(suspects):
        row, place = sheet.top + k, sheet.body_place(k)
        cells = sheet.row(row, plan.values[:SAMPLE])
        line = Line(
            sheet.line(row), names[k], place, role_of(names[k]), cells.copy, options.scoring
        )
        line.is_kept = options.kept.has(names[k], place)
        if options.ignored.has(names[k]) or not _holds_values(
            survey, line, not plan.swapped, False
        ):
            dropped.append(row)
    survey.drop_rows(dropped)


def _shows_rows_are_people(survey: Survey) -> bool:
    """By a heading, a form, a limit, or points that add up alike in each row and no column."""
    plan, first = survey.plan, survey.line(survey.plan.names.columns[0])
    is_of_people = any(limit.keyword in ("shares", "budgets") for limit in plan.limits)
    if first.role or first.role_by_contents or survey.is_form or plan.export or is_of_people:
        return True
    if survey.options.names is not None:
        return True
    values = whole_block(survey.sheet, plan.values, survey.options.scoring).values.astype(float)
    by_row, by_column = (np.ptp(values.sum(axis=k).round(6)) == 0 for k in (1, 0))
    return bool(by_row and not by_column)


def _ask_for_sides(survey: Survey) -> None:
    plan = survey.plan
    if plan.names.columns and plan.item_names and _shows_rows_are_people(survey):
        return
    if plan.names.columns or plan.item_names:
        # A household has fewer people than things, so that way round is offered first.
        are_columns = len(plan.values) < survey.sheet.n_rows - survey.sheet.top
        survey.doubt(
            say("sides-unclear"),
            {"transpose": are_columns},
            {"transpose": not are_columns},
        )


def _may_lie_the_other_way(survey: Survey, heading: str) -> bool:
    """An estate has few heirs, and a class more students than projects."""
    n, m = survey.sheet.n_rows - survey.sheet.top, len(survey.plan.values)
    return (len(heading) > 2 and m <= _MOST_HEIRS) or (survey.expects_ranks and m > n)


def _tell_sides(survey: Survey) -> None:
    plan, options = survey.plan, survey.options
    heading = ",".join(survey.sheet.headings[k] for k in plan.names.columns).strip(",")
    named = f", named under {heading!r}" if heading else ""
    kind = "item" if plan.swapped else "agent"
    options.record.facts.append(("layout", f"a matrix with a row for each {kind}{named}"))
    if options.transpose is not None:
        return
    if plan.swapped:
        survey.tell(say("rows-are-items", heading=heading))
    elif options.expects and options.expects.lies_either_way:
        _ask_for_sides(survey)
    elif plan.names.columns and plan.item_names and _may_lie_the_other_way(survey, heading):
        first = survey.line(plan.names.columns[0])
        is_told = survey.is_form or plan.ranks or plan.export or options.names is not None
        if not first.role and not first.role_by_contents and first.holds_text and not is_told:
            survey.tell(say("which-side-are-people", rows=first.cells, columns=plan.item_names))


def plan_wide(survey: Survey) -> None:
    sheet, options = survey.sheet, survey.options
    survey.decide(layout="wide")
    stated = survey.stated("values") if options.values is not None else survey.plan.values
    find_header(survey, stated)
    names = find_names(survey, stated)
    swapped = names.side == "item" or (names.side is None and bool(options.transpose))
    is_form = survey.is_form and not swapped
    survey.decide(names=names, swapped=swapped, merges_case=is_form)
    survey.decide(values=tuple(survey.free(stated) if stated else _value_columns(survey, is_form)))
    if names.columns and survey.plan.values:
        _drop_other_rows(survey)
    if sheet.n_rows == sheet.top or not survey.plan.values:
        survey.doubt(say("no-values"))
        return
    sheet.require_full_rows(int(sheet.shifted), survey.plan.values)
    drop_matrix_totals(survey, decimal_mark(survey, quietly=True) or ".")
    if not survey.plan.values:
        raise InputError(say("only-totals"))
    says_ranks = bool(names.columns) and says_rank(survey.all[0].heading)
    if sheet.top:
        headings, has_rank_question = item_names(survey)
        survey.decide(item_names=tuple(headings))
        says_ranks |= has_rank_question
    if survey.plan.ranks is None and says_ranks:
        survey.decide(ranks=True)
    _tell_sides(survey)
