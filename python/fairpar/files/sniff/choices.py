"""Plans a table in which each row lists one agent's items."""

import re
from itertools import pairwise

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.sniff.cell_lists import (
    are_reordered,
    numbered_lists,
    separator_of,
    separator_of_ties,
)
from fairpar.files.sniff.layout import plain_numbers, ranking_column, sure_listing
from fairpar.files.sniff.limits import take_limit
from fairpar.files.sniff.listings import draws_on, headed_choices
from fairpar.files.sniff.names import row_names
from fairpar.files.sniff.odd_choices import note_odd_choices
from fairpar.files.sniff.odd_rows import drop_rows_among_choices
from fairpar.files.sniff.repeats import settle_repeats
from fairpar.files.sniff.shapes import choice_rows, repeating, starts_with_data
from fairpar.files.sniff.survey import Line, Survey, most
from fairpar.files.tabular.letters import Stated, letter
from fairpar.files.tabular.lists import split_list
from fairpar.files.tabular.plan import Naming
from fairpar.messages.message import say
from fairpar.messages.wording import option
from fairpar.model.headings import Role, choice_number, has_word, plain_words
from fairpar.model.labels import rank_label
from fairpar.model.names import folded

_MANY_ROWS = 10  # with fewer, a column of small numbers matches the choices by chance


def _stated_places(lines: list[Line]) -> dict[Line, int]:
    """In their order. Where their headings number them from 1 with gaps, the gaps stay."""
    numbers = [choice_number(line.heading, of_items=True) or 0 for line in lines]
    if numbers[0] != 1 or any(a >= b for a, b in pairwise(numbers)):
        numbers = list(range(1, len(lines) + 1))
    return dict(zip(lines, numbers, strict=True))


def _stated_choices(survey: Survey, stated: Stated) -> dict[Line, int]:
    """Columns that are joined, as in ``B+C,D+E``, share a place."""
    lines = {k: survey.line(k) for k in survey.stated("choices", joint="+")}
    try:
        survey.finder.columns(stated)
    except ValueError:  # so it has a "+" that is in no heading
        groups = survey.finder.groups(stated, joint="+")
        if len(set(map(len, groups))) > 1:
            raise InputError(say("choices-joined-unevenly")) from None
        return {lines[k]: n for n, group in enumerate(groups, 1) for k in group if k in lines}
    return _stated_places(list(lines.values()))


def _with_reserves(survey: Survey, places: dict[Line, int]) -> dict[Line, int]:
    """A list goes on with "Backup", or with the next number under a misspelt heading."""
    lines, place = list(places), max(places.values()) + 1
    line = next((x for x in survey.columns if x.at > lines[-1].at), None)
    if not line or not _may_go_on(line, lines) or line.role not in (None, Role.ITEM):
        return places
    if not has_word(line.heading, "reserve") and re.findall("[0-9]+", line.heading) != [str(place)]:
        return places
    survey.tell(say("choice-column", place=line.title, rank=rank_label(place)))
    return _with_reserves(survey, places | {line: place})


def _find_lists(survey: Survey) -> tuple[dict[Line, int], bool]:
    """The columns with their places, and whether the choices are in order."""
    options = survey.options
    if options.choices is not None:
        return _stated_choices(survey, options.choices), True
    if options.states_roles:
        return _stated_places(list(map(survey.line, survey.stated("values")))), False
    if survey.sheet.top and (headed := headed_choices(survey)):
        return _with_reserves(survey, headed) if survey.expects_ranks else headed, True
    if whole := ranking_column(survey):
        if len(numbers := plain_numbers(survey)) > 1:
            values = option("values", survey.finder.names([line.at for line in numbers]))
            survey.tell(say("ranking-column", place=whole.title, values=values))
        return {whole: 1}, True
    if not (found := sure_listing(survey)) or options.layout:
        return {}, True
    first, last = found.lines[0], found.lines[-1]
    titles = first.title if first is last else f"columns {letter(first.at)} to {letter(last.at)}"
    if found.is_ordered:
        survey.tell(say("choice-columns", titles=titles))
    else:
        ordered = option("choices", survey.finder.name(found.lines[0].at))
        survey.tell(say("tick-columns", titles=titles, ordered=ordered))
    return _stated_places(found.lines), bool(found.is_ordered)


def _settle_header(survey: Survey, lines: list[Line], separator: str | None) -> None:
    """A first row of choices shares items with the rows below it."""
    sheet, corner = survey.sheet, survey.all[0]
    is_known = survey.plan.header_rows is not None or survey.finder.used_heading
    if is_known or (corner.role and not starts_with_data(survey)) or headed_choices(survey):
        return survey.set_header(True)

    def items_in(cells: list[str]) -> set[str]:
        parts = (split_list(cell, separator) if separator else [cell] for cell in cells)
        return {folded(part) for listed in parts for part in listed if part}

    below = items_in([cell for line in lines for cell in line.cells])
    is_header = below.isdisjoint(items_in([line.heading for line in lines]))
    if corner not in lines and folded(corner.heading) in below and below.isdisjoint(corner.picks):
        survey.tell(say("item-list-row", place=sheet.place(0)))
        sheet.drop_rows([0])
        survey.decide(skip_rows=sheet.line(0) - 1)
    return survey.set_header(is_header and ";" not in survey.all[-1].heading, is_guess=True)


def _may_go_on(line: Line, lines: list[Line]) -> bool:
    """Whether it has more of the items of a list. One that has been assigned repeats a choice."""
    is_alike = line.holds_text or (line.at > lines[0].at and len(line.cells) >= _MANY_ROWS)
    rows = zip(line.picks, *(other.picks for other in lines), strict=True)
    is_more = most((pick not in row for pick, *row in rows if pick), 0.9)
    return is_alike and is_more and draws_on(line, lines) and not line.is_unwanted


def _doubt_further_choice(survey: Survey, line: Line, lines: list[Line]) -> None:
    is_beside = lines[0].at - 1 <= line.at <= lines[-1].at + 1
    if is_beside and not line.role and (lines[1:] or line.holds_text) and _may_go_on(line, lines):
        lists = [sorted([*survey.plan.values, line.at]), list(survey.plan.values)]
        if line.at < lines[0].at and survey.plan.places[0] == 1:
            lists.reverse()
        survey.doubt(
            say("may-be-a-choice", place=line.title),
            *({"choices": survey.finder.names(columns)} for columns in lists),
        )


def _sort_other_columns(survey: Survey, lines: list[Line]) -> None:
    chosen = {*survey.plan.values, *survey.plan.names.columns}
    others = [line for line in survey.columns if line.at not in chosen]
    between = [x for x in others if lines[0].at < x.at < lines[-1].at and x.cells and not x.heading]
    if between and survey.sheet.top and not survey.options.states_roles:
        survey.doubt(
            say("unheaded-choice", place=between[0].title),
            {"choices": survey.finder.names(sorted(x.at for x in lines + between))},
            {"choices": survey.finder.names(survey.plan.values)},
        )
        return
    for line in others:
        if line.is_kept:
            raise InputError(say("choices-have-no-values", name=line.name))
        if survey.options.states_roles or take_limit(survey, line, along_items=False):
            continue
        if line.cells:
            survey.asides[line.name] = (line.role or Role.DETAIL).value
        _doubt_further_choice(survey, line, lines)


def _filler(lines: list[Line]) -> str | None:
    """A number that fills the places left over: several rows end in it, and none goes on."""
    rows = [list(filter(None, row)) for row in zip(*(line.picks for line in lines), strict=True)]
    for number in "0", "-1":
        ends = [row[row.index(number) :] for row in rows if number in row]
        if sum(map(len, ends)) > 2 and all(set(end) == {number} for end in ends) and lines[1:]:
            return number
    return None


def _lists_among(survey: Survey, ranks: dict[int, int]) -> list[list[int]]:
    """Each list has a place once. Lists may alternate, so a column joins the one headed like it."""

    def words(column: int) -> set[str]:
        return set(plain_words(survey.sheet.headings[column]).split())

    lists: list[list[int]] = []
    for column, place in ranks.items():
        lacking = [x for x in reversed(lists) if place not in map(ranks.get, x)]
        if lacking:
            min(lacking, key=lambda x: len(words(x[-1]) ^ words(column))).append(column)
        else:
            lists.append([column])
    return lists


def _are_alternatives(survey: Survey, lists: list[list[int]]) -> bool:
    """Whether nobody has filled in two of them, as where a form has a page for each year."""
    filled = (map(any, zip(*map(survey.sheet.column, columns), strict=True)) for columns in lists)
    return len(set(map(len, lists))) == 1 and max(map(sum, zip(*filled, strict=True))) == 1


def _the_one_list(survey: Survey, ranks: dict[int, int], names: Naming) -> dict[int, int]:
    """Questions about each choice are headed like choices, but their answers have other shapes.

    Those such as "yes" repeat within a row, and reasons never recur from one row to the next.
    A list of partners, or of what is not wanted, gives way too.
    """

    def seldom_repeats(columns: list[int]) -> bool:
        rows = choice_rows(list(map(survey.line, columns)))
        return 2 * repeating(rows) < len(rows)

    def shares_items(columns: list[int]) -> bool:
        lines = list(map(survey.line, columns))
        picks = [pick for line in lines for pick in line.picks if pick]
        is_prose = len(set(picks)) > 0.9 * len(picks) and most(" " in pick for pick in picks)
        return lines[0].role is not Role.NOTE and not is_prose

    def is_wanted(columns: list[int]) -> bool:
        first = survey.line(columns[0])
        is_reply = first.holds_bids and (first.texts or has_word(first.heading, "rating"))
        are_partners = most(pick in people for pick in first.picks if pick)
        return not (is_reply or are_partners or first.is_unwanted)

    people = {pick for k in names.columns for pick in survey.line(k).picks if not pick.isdigit()}
    lists = _lists_among(survey, ranks)
    for is_choices in seldom_repeats, shares_items, is_wanted:
        lists = list(filter(is_choices, lists)) or lists
    if len(lists) > 1 and _are_alternatives(survey, lists):
        survey.tell(say("one-of-several-lists", count=len(lists)))
    elif len(lists) > 1:
        whole = sorted(column for columns in lists for column in columns)
        lists = [sorted(x, key=ranks.__getitem__) for x in lists]
        lines = list(map(survey.line, whole))
        if len(lists[0]) == 1 and all(_may_go_on(x, lines[:k]) for k, x in enumerate(lines) if k):
            lists = [whole]  # a later heading speaks of the first choice too
        stated = list(map(survey.finder.names, lists))
        advice = say("choose-list-advice", columns=stated[0])
        raise Unclear(say("several-lists", advice=advice), *({"choices": x} for x in stated))
    return {column: ranks[column] for columns in lists for column in columns}


def _settle_numbers(survey: Survey, line: Line, separator: str, is_ordered: bool) -> None:
    """For lists such as "Maps:30;Bees:70", in which either the order or the numbers count."""
    if not (lists := numbered_lists([split_list(cell, separator) for cell in line.cells])):
        return
    name = survey.finder.name(line.at)
    survey.decide(has_numbers=True, ranks=None if is_ordered else survey.options.ranks)
    if not survey.options.states_roles:
        cause = say("listed-numbers-unclear", place=line.title)
        survey.doubt(cause, {"values": name})
        if are_reordered(lists):
            survey.remedies.append({"choices": name})
    elif is_ordered:
        advice = say("by-numbers-advice", name=name)
        survey.tell(say("listed-numbers-left-out", advice=advice))


def _doubt_places_in_names(survey: Survey, lines: list[Line]) -> None:
    """As in "1. Maps" and "2. Maps", which would be two items."""
    plan = survey.plan
    if plan.layout != "choices" or plan.has_ties or plan.has_numbers or survey.options.states_roles:
        return
    rows = choice_rows(lines)
    if plan.separator:
        rows = [split_list(pick, plan.separator) for pick in lines[0].picks]
    first, second = ([row[k] for row in rows if row[1:]] for k in (0, 1))
    is_varied = all(2 < len(set(picks)) <= len(picks) / 3 for picks in (first, second))
    if is_varied and set(first).isdisjoint(second):
        survey.doubt(say("choices-disjoint"))


def _doubt_if_wishes(survey: Survey, lines: list[Line]) -> None:
    """In a form, everyone has answered, so what most have left empty is no list of their wishes."""
    if survey.options.stated_layout:
        return
    rows = choice_rows(lines)
    if all(line.is_unwanted for line in lines):
        survey.doubt_lone_veto(lines[0])
    elif survey.is_form and len(rows) >= _MANY_ROWS and most(not row for row in rows):
        survey.doubt(say("choices-mostly-empty", place=lines[0].title))


def plan_choices(survey: Survey) -> None:
    options = survey.options
    places, is_ordered = _find_lists(survey)
    if rows := [limit.name for limit in survey.plan.limits if limit.line]:
        raise InputError(say("choices-limit-in-row", place=rows[0]))
    separator = None
    if len(places) == 1 and (options.states_roles or not headed_choices(survey)):
        (line,) = places
        if separator := separator_of(line):
            _settle_numbers(survey, line, separator, is_ordered)
    if options.ranks not in (None, is_ordered, survey.plan.ranks):
        options.refuse("a table of choices" if is_ordered else "ticked boxes", "ranks")
    _settle_header(survey, list(places) or survey.all[1:], separator)
    ranks = {line.at: place for line, place in places.items()}
    names = row_names(survey, ranks, has_first=survey.all[0].role is not Role.TIME)
    if not ranks:  # the choices have no telling headings, and stand in order
        rest = [
            x for x in survey.columns if x.at not in names.columns and x.role in (None, Role.ITEM)
        ]
        ranks = {line.at: place for place, line in enumerate(rest, 1)}
    if options.choices is None:
        ranks = _the_one_list(survey, ranks, names)
    columns = sorted(ranks, key=ranks.__getitem__)
    survey.decide(
        layout="choices" if is_ordered else "ticks",
        names=names,
        values=tuple(columns),
        places=tuple(ranks[k] for k in columns),
        separator=separator,
    )
    if columns:
        drop_rows_among_choices(survey)
        lines = list(map(survey.line, columns))
        is_joined = len(set(ranks.values())) < len(ranks)
        if not (separator or is_joined) and (separator := separator_of_ties(lines)):
            survey.decide(separator=separator, has_ties=True)
            survey.tell(say("ties-in-cell", separator=separator))
        if not is_joined and (filler := _filler(lines)):
            survey.decide(filler=filler)
            survey.tell(say("filler-is-no-choice", filler=filler))
        _sort_other_columns(survey, sorted(lines, key=lambda line: line.at))
        _doubt_places_in_names(survey, lines)
        _doubt_if_wishes(survey, lines)
        note_odd_choices(survey, lines)
    settle_repeats(survey)
