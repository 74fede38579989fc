"""Reads a table of choices, in which each row lists one agent's items from the best down."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairpar.errors import note
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.options import CONFLICT, Options, option
from fairpar.files.tabular.extras import Extras
from fairpar.files.tabular.headers import name_candidates
from fairpar.files.tabular.layout import choice_columns, column_roles, ranking_column
from fairpar.files.tabular.naming import (
    NameColumn,
    choose_names,
    merge_by_case,
    name_column,
    no_name,
    require_real_names,
)
from fairpar.files.tabular.roles import LIMIT_USES, Line
from fairpar.files.tabular.sheet import Sheet, merged
from fairpar.files.tabular.sides import distinct_side
from fairpar.model.headings import Role, role_of
from fairpar.model.keys import pair_keys
from fairpar.model.matrix import from_entries
from fairpar.model.names import folded, listing

_NO_CHOICE = ("", "-", "none", "n/a", "na", "no preference", "no choice", "any")


class _Choice(NamedTuple):
    row: int
    rank: int
    item: str


def _has_header(sheet: Sheet, options: Options) -> bool:
    if options.header is not None:
        return options.header
    if choice_columns(sheet, options) or any(map(role_of, sheet.headings[:1])):
        return True
    below = {cell for k in range(1, sheet.n_columns) for cell in sheet.sample(k)}
    header = below.isdisjoint(filter(None, sheet.headings[1:])) and ";" not in sheet.headings[-1]
    if header:
        sheet.note_header()
    return header


def _agent_names(sheet: Sheet, top: int, taken: set[int], options: Options) -> NameColumn | None:
    if options.row_names is False:
        return None
    if top and (candidates := [k for k in name_candidates(sheet, options) if k not in taken]):
        return choose_names(sheet, top, candidates)
    unheaded = not top or role_of(sheet.headings[0]) is not Role.TIME
    return name_column(sheet, top, 0) if 0 not in taken and unheaded else None


def _choices(sheet: Sheet, top: int, numbers: dict[int, int], whole: int | None) -> list[_Choice]:
    found = []
    for row in range(sheet.n_rows - top):
        if whole is None:
            ranked = [(rank, sheet.at(top + row, k)) for k, rank in numbers.items()]
        else:
            parts = filter(None, map(str.strip, sheet.at(top + row, whole).split(";")))
            ranked = list(enumerate(parts, 1))
        found += [
            _Choice(row, rank, x) for rank, x in sorted(ranked) if folded(x) not in _NO_CHOICE
        ]
    return found


def _sort_other_columns(sheet: Sheet, taken: set[int], options: Options) -> Extras:
    extras = Extras(sheet, options)
    for k, role in column_roles(sheet, options).items():
        if k in taken:
            continue
        _, texts = sheet.words(1, k)
        line = Line(sheet.headings[k], sheet.column_place(k), [x for x in texts if x], False)
        if options.kept.has(line.heading, line.place):
            raise ValueError(f"a table of choices has no values, so {line.name!r} cannot be kept")
        may_be_limit = role in (Role.CAPACITY, Role.MINIMUM, Role.CONFLICT, Role.SHARE)
        use = extras.sort(line, is_form=True) if may_be_limit else None
        if use in LIMIT_USES:
            extras.limits.append((use, replace(line, cells=sheet.column(1, k))))
        elif use is None and line.cells:
            sheet.left_out[line.name] = (role or Role.DETAIL).value
    return extras


def read_choices(sheet: Sheet, options: Options) -> Contents:
    options.refuse("a table of choices", "totals", "decimal")
    if options.ranks is False or options.duplicates in ("sum", "max"):
        options.refuse("a table of choices", "ranks" if options.ranks is False else "duplicates")
    top = int(_has_header(sheet, options))
    numbers = choice_columns(sheet, options) if top else {}
    whole = None if numbers else ranking_column(sheet, options)
    taken = {*numbers, *([] if whole is None else [whole])}
    agents = _agent_names(sheet, top, taken, options)
    naming = set(agents.columns if agents else ())
    if not taken:  # the choices have no telling headings, and stand in order
        roles = column_roles(sheet, options)
        rest = [k for k in roles if k not in naming and (not top or roles[k] in (None, Role.ITEM))]
        numbers = {k: rank for rank, k in enumerate(rest, 1)}
    if len(set(numbers.values())) < len(numbers):
        again = [k for k in numbers if numbers[k] in [numbers[j] for j in numbers if j < k]]
        raise ValueError(
            "it has more than one list of choices; leave out all but one, as in"
            f" {option('ignore', ','.join(map(sheet.column_place, again)))}"
        )
    extras = Extras(sheet, options)
    if top:
        extras = _sort_other_columns(sheet, taken | naming | set(numbers), options)

    def place(row: int) -> str:
        return sheet.place(top + row)

    if agents:
        require_real_names(sheet, top, agents)
        merge_by_case(agents, "agent", options)
        if "" in agents.texts:
            lacking = place(agents.names().index(""))
            raise ValueError(
                f"{lacking} has no name; give it one, or use {option('ignore', lacking)}"
            )
    side = distinct_side(
        agents.names() if agents else None, sheet.n_rows - top, "agent", place, options
    )
    counting = side.last_of_each(options)
    counts = set(counting.tolist())
    choices = [choice for choice in _choices(sheet, top, numbers, whole) if choice.row in counts]
    if not choices:
        raise ValueError("there are no choices in it")
    items = NameColumn([], "", None, *merged(np.arange(len(choices)), [x.item for x in choices]))
    if (broken := sheet.first_error(items.texts)) is not None:
        row = choices[int(np.argmax(items.codes == broken))].row
        raise no_name(place(row), items.texts[broken])
    merge_by_case(items, "item", options)

    rows = np.array([choice.row for choice in choices])
    ranks = np.array([choice.rank for choice in choices])
    _, best = np.unique(pair_keys(rows, items.codes), return_index=True)
    if len(repeats := np.unique(np.delete(rows, best))):
        places = listing([place(row) for row in repeats], 4)
        note(f"an item is chosen twice on {places}; only its better place counts")
    rows, columns = side.codes[rows[best]], items.codes[best]
    shape = len(counting), len(items.texts)
    matrix = replace(
        from_entries(rows, columns, ranks[best], shape), agents=side.names, items=items.texts
    )
    unlisted = unlisted_pairs(rows, columns, shape) if options.unlisted == CONFLICT else None
    contents = Contents.of(matrix, unlisted)
    contents.ranked = True
    if agents:
        contents.agents.aliases = agents.aliases(side.names or [])
        contents.agents.headed_as = agents.side()
    for _, line in extras.limits:
        line.cells = [line.cells[row] for row in counting]
    extras.add_limits(contents)
    named = f", named under {agents.heading!r}" if agents and agents.heading else ""
    options.facts.append(("layout", f"a row of choices for each agent{named}"))
    return contents
