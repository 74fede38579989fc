"""Applies a plan to a table in which each row lists one agent's items: in order, or as ticked."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from itertools import filterfalse

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.options import CONFLICT, Options
from fairpar.files.tabular.lists import has_braced_ties, json_list, places_in
from fairpar.files.tabular.naming import (
    Side,
    add_other_names,
    if_nobody,
    merge_by_case,
    require_names,
)
from fairpar.files.tabular.numerals import is_no_choice, without_point
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.wide import row_names
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import listing
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import from_entries
from fairpar.model.scale import Array

# As in "Maps: 30". A comma before three digits could be a decimal mark or not, and is refused.
ITEM_AND_NUMBER = re.compile(r"(.+?) *[:=] *(-?[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?)")


def _listed(
    sheet: Sheet, plan: Plan, rows: list[int], known: Collection[str]
) -> list[tuple[int, int, str]]:
    """The row, the rank and the item of each choice in these rows."""
    columns = [sheet.column(k) for k in plan.values]
    distinct = {text for k in plan.values for text in sheet.words(k)[1] if not is_no_choice(text)}
    if all(without_point(text).isdigit() for text in distinct):
        columns = [list(map(without_point, cells)) for cells in columns]
    by_place: dict[int, list[str]] = {}
    for place, cells in zip(plan.places, columns, strict=True):
        if place in by_place:
            pairs = zip(by_place[place], cells, strict=True)
            cells = [" ".join(filterfalse(is_no_choice, pair)) for pair in pairs]
        by_place[place] = cells
    braces_tie = bool(plan.separator) and any(map(has_braced_ties, distinct))

    @cache
    def places(cell: str) -> list[list[str]]:
        if plan.separator:
            return places_in(cell, plan.separator, known, braces_tie)
        listed = json_list(cell)
        return [[cell]] if listed is None else listed

    found: list[tuple[int, int, str]] = []
    for row in rows:
        if plan.separator and not plan.has_ties:
            ranked = list(enumerate(places(columns[0][row]), 1))
        else:
            ranked = [(rank, x) for rank, cells in by_place.items() for x in places(cells[row])]
        found += [
            (row, rank, item)
            for rank, tied in ranked
            for item in tied
            if not is_no_choice(item) and item != plan.filler
        ]
    if not found:
        raise InputError(say("no-choices"))
    return found


def _split_numbers(sheet: Sheet, rows: Array, entries: list[str]) -> tuple[list[str], Array]:
    names, numbers = [], []
    for row, entry in zip(rows.tolist(), entries, strict=True):
        if not (match := ITEM_AND_NUMBER.fullmatch(entry)):
            raise InputError(say("not-item-and-number", place=sheet.body_place(row), entry=entry))
        names.append(match[1].strip("\"'"))
        numbers.append(float(match[2].replace(",", ".")))
    return names, np.array(numbers)


def read_choices(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    options.refuse("a table of choices", "totals", "decimal")
    if options.duplicates in ("sum", "max"):
        options.refuse("a table of choices", "duplicates")
    agents = row_names(sheet, plan, "agent", options)
    counting = agents.last_of_each(options) if agents else np.arange(sheet.n_rows - sheet.top)
    listed = _listed(sheet, plan, sorted(counting.tolist()), options.known_items)
    row_list, ranks, entries = zip(*listed, strict=True)
    rows = np.array(row_list)
    if len(silent := np.setdiff1d(counting, rows)):
        lines = list(map(sheet.body_place, silent))
        fate = say("read-as-wanting-nothing", advice=if_nobody(lines))
        note(say("nothing-chosen", places=lines, fate=fate))
    if plan.has_numbers:
        names, numbers = _split_numbers(sheet, rows, list(entries))
    else:
        names, numbers = list(entries), np.ones(len(entries), dtype=np.int64)
    items = Side.of(names)
    require_names(sheet, items, lambda k: sheet.body_place(rows[k]))
    merge_by_case(items, "item", options)

    _, best = np.unique(pair_keys(rows, items.codes), return_index=True)
    if len(repeats := np.unique(np.delete(rows, best))):
        places = listing([sheet.body_place(row) for row in repeats], 4)
        if plan.has_numbers and plan.layout == "ticks":
            raise InputError(say("item-with-two-numbers", places=places))
        note(say("item-chosen-twice", places=places))
    rows, columns = agents.codes[rows[best]] if agents else rows[best], items.codes[best]
    shape = len(counting), len(items.texts)
    values = np.array(ranks) if plan.layout == "choices" else numbers
    matrix = from_entries(rows, columns, values[best], shape)
    matrix = replace(matrix, agents=agents.texts if agents else None, items=items.texts)
    unlisted = unlisted_pairs(rows, columns, shape) if options.unlisted == CONFLICT else None
    contents = Contents.of(matrix, unlisted)
    contents.ranked = plan.layout == "choices" or bool(plan.ranks)
    if agents:
        add_other_names(contents.agents, sheet, plan.names, agents, counting)
    for limit in plan.limits:
        assert limit.column is not None
        cells = sheet.column(limit.column)
        contents.agents.add_line(limit.name, [cells[row] for row in counting])
    return contents
