"""Finds the columns of a matrix whose numbers are unlike the values, such as IDs and marks."""

from collections import Counter

from fairpar.files.sniff.shapes import (
    LONGEST_SCALE,
    beside_ranks,
    common_total,
    looks_like_ids,
    row_totals,
)
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.headings import Role, is_word

_EDGE = 6  # columns that are no items stand among so many of the first, or of the last
_MANY_IDS = 10  # so many numbers never count up by chance
_OPENING = 3  # words; the names of items often share fewer
_OUT_OF_SCALE = 10  # times the largest value elsewhere


def _numbers(line: Line) -> list[float]:
    return [x for x, cell in zip(line.numbers, line.sample, strict=True) if cell and x is not None]


def _holds_flags(line: Line) -> bool:
    return bool(line.cells) and all(cell.lower() in ("true", "false") for cell in line.cells)


def _is_off_scale(numbers: list[float], others: list[float]) -> bool:
    """The top of a short scale is often reached, and never passed."""
    top = max(others, default=0)
    is_scale = 2 < top <= LONGEST_SCALE and others.count(top) >= max(_MANY_IDS, len(others) / 10)
    return is_scale and most((x > top for x in numbers), 0.25)


def _oddity(survey: Survey, line: Line, others: list[float]) -> str | None:
    """What makes a column of numbers unlike an item, beside the values ``others``."""
    numbers, largest = _numbers(line), max(others, default=0)
    if not numbers or line.texts or line.is_kept:
        return None
    is_padded = any(cell[0] == "0" for cell in line.cells)
    is_apart = len(line.cells[0]) < 4 or is_padded or min(numbers) > _OUT_OF_SCALE * largest
    if looks_like_ids(line) and max(numbers) > largest and is_apart:
        return "looks like a column of IDs"
    is_constant = len(numbers) == len(line.sample) > 2 and len(set(numbers)) == 1
    if is_constant and numbers[0] > _OUT_OF_SCALE * largest > 0 and numbers[0] % 50:
        return "has one number in every row"
    role = None if is_word(line.heading, "also_an_item") else line.role
    if role is Role.COPIES and line.whole_numbers:
        return "is headed as a count"
    if role in (Role.DETAIL, Role.TIME):
        has_fractions = any(x % 1 for x in numbers) and not any(x % 1 for x in others)
        if (
            survey.expects_ranks
            or has_fractions
            or max(numbers) > largest
            or largest > 3 * max(numbers)
        ):
            return "is headed as a detail"
    if _holds_flags(line) and largest > 1:
        return "holds only true and false"
    if survey.expects_ranks and most(2 * x % 1 for x in numbers) and not any(x % 1 for x in others):
        return "has fractions, unlike the other columns"
    if survey.expects_ranks and _is_off_scale(numbers, others):
        return "goes beyond the scale of the other columns"
    if line.heading.endswith("?") and survey.is_form:
        return "is a question of its own"
    return None


def _odd_columns(survey: Survey, values: list[Line]) -> dict[Line, str]:
    """The columns that are unlike the rest. A single other column is too little to go by."""
    edge = list(dict.fromkeys(values[:_EDGE] + values[-_EDGE:]))
    suspects = [line for line in edge if _oddity(survey, line, [1]) or _holds_flags(line)]
    suspects += [x for x in edge if x.role is Role.DETAIL and x not in suspects]
    if survey.expects_ranks and len(values) > 3:
        highest = max(edge, key=lambda line: max(_numbers(line), default=0))
        beside = [x for line in values[:50] if line is not highest for x in _numbers(line)]
        suspects += [highest] if _is_off_scale(_numbers(highest), beside) else []
    rest = [line for line in values[:50] if line not in suspects and line.cells]
    is_all_that_is_left = len(values) == 1 and len(survey.asides) > 1
    if len(rest) < 2 and not is_all_that_is_left:
        suspects = [x for x in suspects if len(x.cells) >= _MANY_IDS and looks_like_ids(x)]
    if not suspects:
        return {}
    others = [number for line in rest for number in _numbers(line)]
    return {x: why for x in suspects if (why := _oddity(survey, x, others))}


def _worded_otherwise(values: list[Line]) -> list[Line]:
    """Where most headings open with one question, as "How much do you like Maps?" does."""
    openings = {x: tuple(x.heading.split()[:_OPENING]) for x in values if not x.is_kept}
    for opening, count in Counter(openings.values()).most_common(1):
        if len(opening) == _OPENING and count > max(2, len(values) / 2):
            return [line for line in openings if openings[line] != opening and line.cells]
    return []


def _beside_points(values: list[Line]) -> list[Line]:
    """A first or last column without which everyone has spread the same points, or rent."""
    if len(values) < 3 or len(values[0].sample) < 2 or common_total(row_totals(values)):
        return []
    ends = (values[0], values[1:]), (values[-1], values[:-1])
    return [line for line, rest in ends if not line.is_kept and common_total(row_totals(rest))]


def doubt_odd_columns(survey: Survey, values: list[Line]) -> list[Line]:
    """Returns those that are in doubt."""
    odd = _odd_columns(survey, values)
    for line in beside_ranks(values, survey.expects_ranks):
        if not line.is_kept and not line.texts:
            odd.setdefault(line, "has no place in the 1, 2, 3 that the other columns count")
    for line in _worded_otherwise(values) if survey.options.expects and survey.is_form else ():
        odd.setdefault(line, "is worded unlike the other questions")
    for line in (
        _beside_points(values) if survey.options.expects and not survey.plan.swapped else ()
    ):
        odd.setdefault(line, "stands beside columns that add up alike for everyone")
    for why in dict.fromkeys(odd.values()):
        lines = [line for line in odd if odd[line] == why]
        titles = ("each of " if lines[1:] else "") + listing([line.title for line in lines], 8)
        advice = say("if-item-advice", picks=",".join(line.name for line in lines))
        survey.doubt(say("column-may-be-no-item", titles=titles, why=why, advice=advice))
    for line in odd:
        if line.role is Role.COPIES and most(line.sample):
            survey.remedies.append({"capacity": [f":{survey.finder.name(line.at)}"]})
            survey.remedies += [] if survey.plan.names.side else [{"transpose": True}]
    return list(odd)


def share_a_scale(lines: list[Line]) -> bool:
    """As ranks and ratings do, unlike an ID, a mark and a year."""
    tops = [top for line in lines[:50] if (top := max(_numbers(line), default=0)) > 1]
    return not tops or max(tops) <= _OUT_OF_SCALE * min(tops)
