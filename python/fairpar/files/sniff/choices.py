"""Plans a table in which each row lists one agent's items."""

from itertools import pairwise

from fairpar.files.options import Unclear, option
from fairpar.files.sniff.layout import ranking_column, sure_listing
from fairpar.files.sniff.limits import take_limit
from fairpar.files.sniff.names import row_names
from fairpar.files.sniff.shapes import draws_on, headed_choices, separator_of
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.choices import split_list
from fairpar.model.headings import Role, choice_number
from fairpar.model.names import folded, listing


def _stated_places(lines: list[Line]) -> dict[Line, int]:
    """In their order. Where their headings number them from 1 with gaps, the gaps stay."""
    numbers = [choice_number(line.heading, of_items=True) or 0 for line in lines]
    if numbers[0] != 1 or any(a >= b for a, b in pairwise(numbers)):
        numbers = list(range(1, len(lines) + 1))
    return dict(zip(lines, numbers, strict=True))


def _find_lists(survey: Survey) -> tuple[dict[Line, int], bool]:
    """The columns with their places, and whether the choices are in order."""
    options = survey.options
    if options.states_roles:
        stated = survey.stated("choices" if options.choices is not None else "values")
        return _stated_places(list(map(survey.line, stated))), options.choices is not None
    if survey.sheet.top and (headed := headed_choices(survey)):
        return headed, True
    if whole := ranking_column(survey):
        return {whole: 1}, True
    if not (found := sure_listing(survey)) or options.layout:
        return {}, True
    titles = listing([line.title for line in found.lines], 4)
    if found.is_ordered:
        survey.tell(
            f"read {titles} as choices, the best first; to say otherwise, use --choices (choices=)"
        )
    else:
        ordered = option("choices", survey.finder.name(found.lines[0].at))
        survey.tell(f"read {titles} as ticked boxes, each worth 1; if the best comes first, use {ordered}")
    return _stated_places(found.lines), bool(found.is_ordered)


def _settle_header(survey: Survey, lines: list[Line], separator: str | None) -> None:
    """A first row of choices shares items with the rows below it."""
    sheet, corner = survey.sheet, survey.all[0]
    if survey.plan.header_rows is not None or corner.role or survey.finder.used_heading:
        return survey.set_header(True)
    if headed_choices(survey):
        return survey.set_header(True)

    def items_in(cells: list[str]) -> set[str]:
        parts = (split_list(cell, separator) if separator else [cell] for cell in cells)
        return {folded(part) for listed in parts for part in listed if part}

    below = items_in([cell for line in lines for cell in line.cells])
    is_header = below.isdisjoint(items_in([line.heading for line in lines]))
    if corner not in lines and folded(corner.heading) in below and below.isdisjoint(corner.picks):
        survey.tell(f"{sheet.place(0)} was read as a list of the items, and was skipped")
        sheet.drop_rows([0])
        survey.decide(skip_rows=sheet.line(0) - 1)
    return survey.set_header(is_header and ";" not in survey.all[-1].heading, is_guess=True)


def _sort_other_columns(survey: Survey, lines: list[Line]) -> None:
    chosen = {*survey.plan.values, *survey.plan.names.columns}
    for line in (line for line in survey.columns if line.at not in chosen):
        if line.is_kept:
            raise ValueError(f"a table of choices has no values, so {line.name!r} cannot be kept")
        if survey.options.states_roles or take_limit(survey, line, along_items=False):
            continue
        if line.cells:
            survey.asides[line.name] = (line.role or Role.DETAIL).value
        if line.at in (lines[0].at - 1, lines[-1].at + 1) and not line.role and len(lines) > 1:
            others = zip(line.picks, *(other.picks for other in lines), strict=True)
            is_new = most((pick not in row for pick, *row in others if pick), 0.9)
            is_alike = line.holds_text or (line.at > lines[-1].at and len(line.cells) > 9)
            if is_new and is_alike and draws_on(line, lines):
                order = sorted([*survey.plan.values, line.at])
                survey.doubt(
                    f"{line.title} names the same items as the choices, but is not headed as one",
                    {"choices": survey.finder.names(order)},
                    {"choices": survey.finder.names(survey.plan.values)},
                )


def plan_choices(survey: Survey) -> None:
    options = survey.options
    places, is_ordered = _find_lists(survey)
    if options.ranks is not None and options.ranks != is_ordered:
        options.refuse("a table of choices" if is_ordered else "ticked boxes", "ranks")
    if rows := [limit.name for limit in survey.plan.limits if limit.line]:
        raise ValueError(f"{rows[0]} is a row, and a table of choices has its limits in columns")
    separator = None
    if len(places) == 1 and (options.states_roles or not headed_choices(survey)):
        separator = separator_of(next(iter(places)))
    _settle_header(survey, list(places) or survey.all[1:], separator)
    ranks = {line.at: place for line, place in places.items()}
    names = row_names(survey, ranks, has_first=survey.all[0].role is not Role.TIME)
    if not ranks:  # the choices have no telling headings, and stand in order
        rest = [
            x for x in survey.columns if x.at not in names.columns and x.role in (None, Role.ITEM)
        ]
        ranks = {line.at: place for place, line in enumerate(rest, 1)}
    if len(set(ranks.values())) < len(ranks):
        lists: list[list[int]] = []
        for column, place in ranks.items():
            fitting = next((x for x in lists if place not in map(ranks.get, x)), None)
            lists.append([column]) if fitting is None else fitting.append(column)
        stated = [survey.finder.names(sorted(x, key=ranks.__getitem__)) for x in lists]
        raise Unclear(
            f"it has more than one list of choices; choose one, as in {option('choices', stated[0])}",
            *({"choices": columns} for columns in stated),
        )
    columns = sorted(ranks, key=ranks.__getitem__)
    survey.decide(
        layout="choices" if is_ordered else "ticks",
        names=names,
        values=tuple(columns),
        places=tuple(ranks[k] for k in columns),
        separator=separator,
    )
    if survey.sheet.top and columns:
        _sort_other_columns(survey, [survey.line(k) for k in sorted(columns)])
