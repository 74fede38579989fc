"""Reads a long table, which has an agent, an item and a value on each row."""

from dataclasses import dataclass, field

import numpy as np

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.contents import Contents
from fairpar.files.entries import Entries, has_repeats
from fairpar.files.options import Options, option
from fairpar.files.source import naming
from fairpar.files.tabular.block import Block, read_block
from fairpar.files.tabular.extras import share_in_cell
from fairpar.files.tabular.layout import column_roles, holds_values, plainly_headed
from fairpar.files.tabular.naming import (
    NameColumn,
    choose_names,
    merge_by_case,
    name_column,
    require_real_names,
)
from fairpar.files.tabular.numerals import is_value, says_yes
from fairpar.files.tabular.scoring import barred_cells, settle, word_codes
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.totals import named_like_totals
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, role_of, says_rank
from fairpar.model.limits import Shares
from fairpar.model.names import folded, listing
from fairpar.model.scale import Array

_HOTCRP_CONFLICT = -100  # HotCRP takes a preference of this or less for a conflict


@dataclass
class _Columns:
    """The columns that could name the agent, those that could name the item, and the value's."""

    agents: list[int]
    items: list[int]
    value: int
    header: bool = True
    swapped: bool = False  # three columns that are taken by place, and the item's comes first
    conflicts: list[int] = field(default_factory=list)
    shares: list[int] = field(default_factory=list)  # one at most


def _chosen(sheet: Sheet, options: Options) -> _Columns:
    """The columns that the caller asked for, by heading or by number."""
    heads = [folded(head) for head in sheet.headings]
    numbers = {str(column + 1): k for k, column in enumerate(sheet.columns)}
    columns, by_name = [], False
    for wanted in options.columns or ():
        if isinstance(wanted, str) and heads.count(folded(wanted)) == 1:
            columns.append(heads.index(folded(wanted)))
            by_name = True
        elif str(wanted) in numbers:
            columns.append(numbers[str(wanted)])
        else:
            raise ValueError(
                f"no one column is {wanted!r}; {sheet.place(0)} has {listing(sheet.headings, 12)}"
            )
    if len(set(columns)) < 3:
        raise ValueError("columns must name three different columns")
    return _Columns(columns[:1], columns[1:2], columns[2], header=by_name)


def _value_column(sheet: Sheet, roles: dict[int, Role | None], options: Options) -> int | None:
    headed = [k for k, role in roles.items() if role is Role.VALUE]
    headed = headed or [k for k, role in roles.items() if role is Role.RANK]
    found = headed or [
        k for k, role in roles.items() if not role and holds_values(sheet, k, options)
    ]
    if len(found) > 1:
        names = [sheet.headings[k] for k in found]
        raise ValueError(
            f"the values could be those under {listing(names, joint='or')}; leave out the others,"
            f" as in {option('ignore', ','.join(names[1:]))}"
        )
    return found[0] if found else None


def _by_heading(sheet: Sheet, options: Options) -> _Columns | None:
    roles = column_roles(sheet, options)
    agents = [k for k, role in roles.items() if role in AGENT_ROLES]
    if all(roles[k] is not Role.AGENT for k in agents):
        agents = sorted(agents + [k for k, role in roles.items() if role is Role.NAME])
    items = [k for k, role in roles.items() if role in ITEM_ROLES]
    value = _value_column(sheet, roles, options) if agents and items else None
    if value is None:
        return None
    # An explicit `transpose` counts from the order of the columns, unless all three are plain.
    swapped = (items, agents, value, sheet.n_columns) == ([0], [1], 2, 3)
    return _Columns(agents, items, value, swapped=swapped and None in plainly_headed(sheet))


def _by_place(sheet: Sheet, options: Options) -> _Columns:
    left = [
        k for k in column_roles(sheet, options) if role_of(sheet.headings[k]) is not Role.CONFLICT
    ]
    columns = [0, 1, 2] if sheet.n_columns == 3 else left
    if len(columns) != 3:
        raise ValueError(
            f"a long table needs three columns, and this has {sheet.n_columns}; name the agent's,"
            f" the item's and the value's, as in {option('columns', '1,2,3')}"
        )
    first, second = (role_of(sheet.headings[k]) for k in columns[:2])
    item_first = first in ITEM_ROLES or (second in AGENT_ROLES and first not in AGENT_ROLES)
    headed = options.header is not False and not is_value(
        sheet.headings[columns[2]], options.scoring
    )
    if item_first and headed:
        return _Columns(columns[1:2], columns[:1], columns[2], swapped=True)
    return _Columns(columns[:1], columns[1:2], columns[2], header=False)


def _find_columns(sheet: Sheet, options: Options) -> _Columns:
    heads = sheet.headings
    if options.columns:
        found = _chosen(sheet, options)
    else:
        headed = None if options.header is False else _by_heading(sheet, options)
        found = headed or _by_place(sheet, options)
    used = [found.agents[0], found.items[0], found.value]
    has_value = is_value(heads[found.value], options.scoring)
    found.header |= not has_value and sum(role_of(heads[k]) is not None for k in used) >= 2
    if options.header is not None:
        found.header = options.header
    elif not found.header and not has_value:
        found.header = not any(heads[k] in sheet.sample(k) for k in used)
        if found.header:
            sheet.note_header()
    if found.header:
        roles = column_roles(sheet, options)
        found.conflicts = [
            k for k, role in roles.items() if role is Role.CONFLICT and k not in used
        ]
        found.shares = [k for k, role in roles.items() if role is Role.SHARE and k not in used][:1]
    return found


def _tell_columns(
    sheet: Sheet, found: _Columns, agents: NameColumn, items: NameColumn, options: Options
) -> None:
    def title(columns: list[int]) -> str:
        names = [
            repr(sheet.headings[k]) if found.header else sheet.column_place(k) for k in columns
        ]
        return " with ".join(names)

    parts = [
        f"{title(agents.columns)} as the agent",
        f"{title(items.columns)} as the item",
        f"{title([found.value])} as the value",
        *([f"{title(found.conflicts)} as marking conflicts"] if found.conflicts else []),
        *([f"{title(found.shares)} as the agents' shares"] if found.shares else []),
    ]
    options.facts.append(("layout", f"long, with {listing(parts)}"))
    used = [*agents.columns, *items.columns, found.value, *found.conflicts, *found.shares]
    unused = [k for k in column_roles(sheet, options) if k not in used]
    if used != list(range(sheet.n_columns)) and (
        found.conflicts or found.shares or not options.columns
    ):
        others = f", and left out {listing([title([k]) for k in unused])}" if unused else ""
        note(f"read {listing(parts)}{others}; to choose others, use --columns (columns=)")
    elif options.transpose is None and all(name.startswith("~") for name in items.texts):
        note(
            "the papers are the agents and the reviewers the items, as in OpenReview's own"
            f" matcher; to be fair to the reviewers instead, use {option('transpose', True)}"
        )


def _mark_conflicts(sheet: Sheet, found: _Columns, block: Block) -> None:
    barred = np.zeros(len(block.values), dtype=bool)
    for column in found.conflicts:
        codes, texts = sheet.words(1, column)
        barred |= np.array([says_yes(text) for text in texts])[codes]
    if found.header and {"paper", "email", "preference"} <= set(map(folded, sheet.headings)):
        declined = (block.values[:, 0] <= _HOTCRP_CONFLICT).astype(bool) & ~barred
        if declined.any():
            note(f"preferences of {_HOTCRP_CONFLICT} or less were read as conflicts, as in HotCRP")
        barred |= declined
    if barred.any():
        block.forms[barred], block.values[barred] = Form.CONFLICT, 0


def _rows_with(names: NameColumn, codes: list[int]) -> Array:
    return np.flatnonzero(np.isin(names.codes, codes)) if codes else np.zeros(0, dtype=np.int64)


def _empty(texts: list[str]) -> list[int]:
    return [texts.index("")] if "" in texts else []


def _total_rows(sheet: Sheet, top: int, sides: list[NameColumn], options: Options) -> Array:
    """The rows that hold totals. Any other row that lacks a name is refused."""
    unnamed = np.union1d(*(_rows_with(side, _empty(side.texts)) for side in sides))
    totals = np.union1d(*(_rows_with(side, named_like_totals(side.texts)) for side in sides))
    if options.totals is None and len(doubtful := np.setdiff1d(totals, unnamed)):
        raise ValueError(
            f"{sheet.place(top + doubtful[0])} may hold a total; say whether it does, with"
            f" {option('totals', 'drop')} or {option('totals', 'keep')}"
        )
    if options.totals == "keep":
        totals = np.zeros(0, dtype=np.int64)
    if len(lacking := np.setdiff1d(unnamed, totals)):
        place = sheet.place(top + lacking[0])
        raise ValueError(
            f"{place} lacks an agent or an item; fill it in, or use {option('ignore', place)}"
        )
    if len(totals):
        note(f"{sheet.place(top + totals[0])} holds totals, and was left out")
    return totals


def _merge_lookalikes(agents: NameColumn, items: NameColumn, options: Options) -> None:
    """In a long table a slip in a name makes a new agent or item, which is easy to miss."""
    before = agents.codes, items.codes
    merged_agents = merge_by_case(agents, "agent", options)
    merged_items = merge_by_case(items, "item", options)
    if not (merged_agents or merged_items) or options.duplicates != "refuse":
        return
    if has_repeats(agents.codes, items.codes) and not has_repeats(*before):
        raise ValueError(
            "names that differ only in letter case give the same pair twice; if they are the same,"
            f" use {option('duplicates', 'last')}, and if not, {option('duplicates', 'rename')}"
        )


def _shares(sheet: Sheet, column: int, agents: NameColumn, contents: Contents) -> Shares:
    """An agent's share may stand on any of its rows."""
    codes, texts = sheet.words(1, column)
    stated: dict[str, str | None] = {}
    with naming(sheet.column_place(column)):
        for agent, code in np.unique(np.column_stack([agents.codes, codes]), axis=0).tolist():
            name, share = agents.texts[agent], share_in_cell(texts[code])
            if share and stated.setdefault(name, share) != share:
                raise ValueError(
                    f"{name!r} has two different shares; correct one, or use"
                    f" {option('ignore', sheet.headings[column])}"
                )
        return Shares.parse(stated, contents.agents.names, contents.items.names)


def read_long(sheet: Sheet, options: Options) -> Contents:
    options.refuse("a long table", "row_names")
    found = _find_columns(sheet, options)
    top = int(found.header)
    if sheet.n_rows == top:
        raise ValueError(f"there are no values below the header at {sheet.place(0)}")
    sheet.require_full_rows(0, list(range(sheet.n_columns)))

    def names() -> list[NameColumn]:
        return [
            choose_names(sheet, top, columns) if top else name_column(sheet, top, columns[0])
            for columns in (found.agents, found.items)
        ]

    agents, items = sides = names()
    if len(totals := _total_rows(sheet, top, sides, options)):
        sheet.drop_rows((top + totals).tolist(), and_columns=False)
        agents, items = sides = names()
    for side in sides:
        require_real_names(sheet, top, side)
    _tell_columns(sheet, found, agents, items, options)
    _merge_lookalikes(agents, items, options)

    block = read_block(sheet, top, np.array([found.value]), options)
    _mark_conflicts(sheet, found, block)
    heading = sheet.headings[found.value] if top else ""
    headed_ranks = role_of(heading) is Role.RANK or says_rank(heading)
    ranked = settle(block, options, headed_ranks, lambda _: [])
    codes, words = word_codes(block)
    entries = Entries(
        agents.texts,
        items.texts,
        agents.codes,
        items.codes,
        block.values.ravel(),
        barred_cells(block, options).ravel(),
        None if codes is None else codes.ravel(),
        words,
    )
    contents = entries.to_contents(options, lambda k: sheet.place(top + k))
    contents.ranked, contents.swapped = ranked, found.swapped
    for axis, side in (contents.agents, agents), (contents.items, items):
        axis.aliases = side.aliases(side.texts)
        axis.headed_as = side.side()
    if found.shares and options.shares is None:
        contents.limits.append(_shares(sheet, found.shares[0], agents, contents))
    return contents
