"""Finds lists of items within one cell, and what parts them."""

import itertools
import re
from collections import Counter

from fairpar.files.sniff.shapes import (
    MANY_LISTS,
    NO_PREFERENCES,
    RECURRENCE,
    Listing,
    few_repeat,
    repeating,
)
from fairpar.files.sniff.survey import Line, most
from fairpar.files.tabular.choices import ITEM_AND_NUMBER
from fairpar.files.tabular.lists import json_list, split_list
from fairpar.model.headings import (
    has_word,
    says_rank,
)
from fairpar.model.names import folded

_TIME = re.compile(r"(?<![^\s-])[0-2]?[0-9]:[0-5][0-9]$")


def are_reordered(lists: list[list[str]], share: float = 0) -> bool:
    """Whether more than that share of the pairs of items stand in both orders."""
    in_order = {pair for listed in lists for pair in itertools.combinations(listed[:50], 2)}
    return most(((b, a) in in_order for a, b in in_order if a != b), share)


def numbered_lists(lists: list[list[str]]) -> list[list[str]]:
    """Each row's items, if the lists are such as "Maps:30;Bees:70"; or else nothing."""
    item_of = {x: match[1] for row in lists for x in row if (match := ITEM_AND_NUMBER.fullmatch(x))}
    if not most(x in item_of for row in lists for x in row) or all(map(_TIME.search, item_of)):
        return []
    items = [[item_of.get(x, x) for x in row] for row in lists]
    numbers_vary = len(set(item_of.values())) < len(item_of)
    return items if numbers_vary and 2 * repeating(items) < len(items) else []


def separator_of(line: Line) -> str | None:
    """What parts the items, if the column holds lists."""
    for separator in ";|>,":
        if most((len(split_list(cell, separator)) > 1 for cell in line.cells), 0.1):
            return separator
    for mark in "_/\n":  # these also stand within names, but a name's words keep their order
        cells = {x for x in line.cells if mark in x and not re.search(f"[0-9]{mark}[0-9]", x)}
        if are_reordered([split_list(cell, mark) for cell in cells], 0.5):
            return mark
    are_numbers = all(re.fullmatch("[0-9 ]+", cell) for cell in line.cells)
    return " " if are_numbers and any(" " in cell for cell in line.cells) else None


def separator_of_ties(lines: list[Line]) -> str | None:
    """What parts the items, if columns of choices have several in a cell.

    A name may have a comma in it too, but its parts are not chosen alone, and keep their place.
    """
    cells = {folded(cell) for line in lines for cell in line.cells}
    for separator in ";|,":
        lists = [split_list(cell, separator) for cell in cells]
        alone = {listed[0] for listed in lists if len(listed) == 1}
        if most(alone.issuperset(listed) for listed in lists if len(listed) > 1):
            return separator
        placed = {(part, k) for listed in lists for k, part in enumerate(listed)}
        if most(count > 1 for count in Counter(part for part, _ in placed).values()):
            return separator
    return None


def _are_never_mixed(lists: list[list[str]]) -> bool:
    """Whether the parts keep to one list each, as the parts of a name with commas do."""
    distinct = {tuple(listed) for listed in lists if listed}
    parts = Counter(part for listed in distinct for part in listed)
    if len(distinct) > 1 and max(parts.values()) == 1:
        return True
    if len(distinct) >= MANY_LISTS and most((count == 1 for count in parts.values()), 0.9):
        return True
    leads_to_one_list = len(distinct) == len({listed[0] for listed in distinct}) > 1
    return leads_to_one_list and len(parts) > RECURRENCE * len(distinct)


def tiers_among(lines: list[Line]) -> list[Line]:
    """Neighbours such as "Gladly" and "If need be", among which each row sorts the items."""

    def lists(line: Line) -> list[set[str]]:
        separator = separator_of(line) or ";"
        return [set(split_list(pick, separator)) for pick in line.picks]

    def are_tiers(first: Line, second: Line) -> bool:
        if second.at != first.at + 1 or not (separator_of(first) or separator_of(second)):
            return False
        left, right = lists(first), lists(second)
        pool = set[str]().union(*left)
        share_items = most(item in pool for listed in right for item in listed)
        return share_items and most(map(set.isdisjoint, left, right), 0.8)

    texts = [line for line in lines if line.holds_text and line.role not in NO_PREFERENCES]
    pairs = (pair for pair in itertools.pairwise(texts) if are_tiers(*pair))
    return list(dict.fromkeys(line for pair in pairs for line in pair))


def lists_in(line: Line, is_form: bool) -> Listing | None:
    """A form lists ticked boxes in its own order, so no two items ever change places."""
    if line.role in NO_PREFERENCES or not line.texts or not (separator := separator_of(line)):
        return None
    lists = [split_list(cell, separator) for cell in line.cells]
    if numbered_lists(lists):
        return Listing([line], is_sure=True, is_ordered=False)
    items = {item for listed in lists for item in listed}
    if sum(map(len, lists)) < RECURRENCE * len(items) and not line.cells[0].endswith(";"):
        return None
    if not few_repeat(lists):
        return None
    is_reordered = are_reordered(lists)
    is_same_answer = max(Counter(line.cells).values()) > max(0.9 * len(lists), MANY_LISTS)
    if not is_reordered and (is_same_answer or _are_never_mixed(lists)):
        return None  # one answer each, with commas in its wording
    is_whole_ranking = is_reordered and all(set(listed) == items for listed in lists)
    is_ordered = None
    if says_rank(line.heading):
        is_ordered = True
    elif has_word(line.heading, "ticking") or (is_form and len(lists) > 2 and not is_reordered):
        is_ordered = False
    elif is_whole_ranking or (not is_form and (is_reordered or all(map(json_list, line.cells)))):
        is_ordered = True
    return Listing([line], is_sure=is_ordered is not None, is_ordered=is_ordered)
