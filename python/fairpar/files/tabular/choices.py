"""Applies a plan to a table in which each row lists one agent's items: in order, or as ticked."""

import re
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from fairpar.errors import note
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.options import CONFLICT, Options
from fairpar.files.tabular.naming import Side, add_other_names, merge_by_case, require_names
from fairpar.files.tabular.numerals import is_no_choice, without_point
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.wide import row_names
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import from_entries
from fairpar.model.names import listing
from fairpar.model.scale import Array

# As in "Maps: 30". A comma before three digits could be a decimal mark or not, and is refused.
ITEM_AND_NUMBER = re.compile(r"(.+?) *[:=] *(-?[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?)")


def split_list(cell: str, separator: str) -> list[str]:
    """Brackets around the whole list are dropped, and a separator within brackets parts nothing."""
    if whole := re.fullmatch(r"\[([^\[\]]*)\]|\{([^{}]*)\}|\(([^()]*)\)", cell):
        cell = re.sub(r"""(^|,)\s*(['"])(.*?)\2""", r"\1\3", whole[0][1:-1])
    parts = re.findall(rf"(?:\([^()]*\)|[^{re.escape(separator)}])+", cell)
    return [part.strip() for part in parts if part.strip()]


def _listed(sheet: Sheet, plan: Plan, rows: list[int]) -> list[tuple[int, int, str]]:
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
    found: list[tuple[int, int, str]] = []
    for row in rows:
        ranked = [(rank, cells[row]) for rank, cells in by_place.items()]
        if plan.separator and plan.has_ties:
            ranked = [(rank, x) for rank, cell in ranked for x in split_list(cell, plan.separator)]
        elif plan.separator:
            ranked = list(enumerate(split_list(columns[0][row], plan.separator), 1))
        found += [
            (row, rank, item)
            for rank, item in ranked
            if not is_no_choice(item) and item != plan.filler
        ]
    if not found:
        raise ValueError("there are no choices in it")
    return found


def _split_numbers(sheet: Sheet, rows: Array, entries: list[str]) -> tuple[list[str], Array]:
    names, numbers = [], []
    for row, entry in zip(rows.tolist(), entries, strict=True):
        if not (match := ITEM_AND_NUMBER.fullmatch(entry)):
            raise ValueError(f"{sheet.body_place(row)}: {entry!r} is not an item and its number")
        names.append(match[1].strip("\"'"))
        numbers.append(float(match[2].replace(",", ".")))
    return names, np.array(numbers)


def read_choices(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    options.refuse("a table of choices", "totals", "decimal")
    if options.duplicates in ("sum", "max"):
        options.refuse("a table of choices", "duplicates")
    agents = row_names(sheet, plan, "agent", options)
    counting = agents.last_of_each(options) if agents else np.arange(sheet.n_rows - sheet.top)
    row_list, ranks, entries = zip(*_listed(sheet, plan, sorted(counting.tolist())), strict=True)
    rows = np.array(row_list)
    if len(silent := np.setdiff1d(counting, rows)):
        places = listing([sheet.body_place(row) for row in silent], 4)
        note(f"nothing is chosen on {places}; each was read as an agent that wants nothing")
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
            raise ValueError(f"an item has two numbers on {places}; remove one")
        note(f"an item is chosen twice on {places}; only its better place counts")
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
