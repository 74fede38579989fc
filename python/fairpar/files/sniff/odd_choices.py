"""Notes on choices that may name no item, or only a part of one. Each gives the mending flag."""

from collections import Counter
from itertools import pairwise

from fairpar.files.advice import FEW_ROWS
from fairpar.files.sniff.shapes import MANY_LISTS, choice_rows, is_key, repeating
from fairpar.files.sniff.survey import Line, Survey
from fairpar.files.tabular.lists import json_list, split_list
from fairpar.files.tabular.numerals import is_no_choice
from fairpar.messages.message import say
from fairpar.model.names import folded


def _cell_lists(survey: Survey, line: Line) -> list[list[str]]:
    separator, known = survey.plan.separator, survey.options.known_items
    lists = (
        split_list(cell, separator or ",", known) if separator or json_list(cell) else [cell]
        for cell in line.cells
    )
    return [[item for item in listed if not is_no_choice(item)] for listed in lists]


def _note_stray_answers(survey: Survey, lists: list[list[str]]) -> None:
    """Such as "I do not mind": given once, and longer or in other case than all that recur."""
    counts = Counter(folded(item) for listed in lists for item in listed)
    items = list(dict.fromkeys(item for listed in lists for item in listed))
    if not (usual := [item for item in items if counts[folded(item)] > 1]):
        return
    most_words = max(len(item.split()) for item in usual)
    are_capitals = not any(item[0].islower() for item in usual)
    strays = [
        item
        for item in items
        if counts[folded(item)] == 1
        and (len(item.split()) > most_words + 1 or (are_capitals and item[0].islower()))
        and folded(item) not in survey.options.ignored.all()
    ]
    if strays:
        survey.tell(
            say("stray-answers", names=list(map(repr, strays)), picks=",".join(strays[:FEW_ROWS]))
        )


def _note_inseparable(survey: Survey, lists: list[list[str]]) -> None:
    """The parts of a name with a comma in it follow each other wherever either stands."""
    counts = Counter(item for listed in lists for item in listed)
    neighbours = Counter(pair for listed in lists for pair in pairwise(listed))
    pairs = [
        f"{a!r} and {b!r}"
        for (a, b), count in neighbours.items()
        if count == counts[a] == counts[b] and (b[0].islower() > a[0].islower() or count > 2)
    ]
    if pairs and len(set(map(tuple, lists))) > 1:
        survey.tell(say("always-together", pairs="; ".join(pairs[:3])))


def _note_second_halves(survey: Survey, lines: list[Line]) -> None:
    """Such as a course's group, in a column beside each choice."""
    free = {line.at: line for line in survey.columns if line.at not in survey.plan.values}
    halves = [free[line.at + 1] for line in lines if line.at + 1 in free]
    if len(halves) < max(2, len(lines)) or (survey.sheet.n_rows > MANY_LISTS and is_key(halves[0])):
        return
    pairs = list(zip(lines, halves, strict=True))
    whole = [
        [f"{a.picks[row]} {b.picks[row]}" for a, b in pairs if a.picks[row]]
        for row in range(len(lines[0].picks))
    ]
    if repeating(choice_rows(lines)) > repeating(whole):
        joined = survey.finder.joined((a.at, b.at) for a, b in pairs)
        survey.tell(say("choice-in-two-cells", place=halves[0].title, joined=joined))


def note_odd_choices(survey: Survey, lines: list[Line]) -> None:
    options, plan = survey.options, survey.plan
    if not options.states_roles:
        _note_second_halves(survey, lines)
    if options.items is not None or plan.has_numbers or len(set(plan.places)) < len(plan.places):
        return  # a roster refuses what is no item
    lists = [listed for line in lines for listed in _cell_lists(survey, line)]
    if plan.separator == "," and not any(cell[0] in "[{" for cell in lines[0].cells):
        _note_inseparable(survey, lists)
    if options.expects:
        _note_stray_answers(survey, lists)
