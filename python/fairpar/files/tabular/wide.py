"""Applies a plan to a wide table: a matrix, with or without names."""

import numpy as np

from fairpar._core import Form
from fairpar.files.contents import Contents
from fairpar.files.entries import MERGES, Entries
from fairpar.files.options import Options
from fairpar.files.tabular.block import Block, read_block
from fairpar.files.tabular.lists import split_list
from fairpar.files.tabular.naming import (
    Side,
    add_other_names,
    if_nobody,
    merge_by_case,
    read_names,
    require_names,
    without_repeats,
)
from fairpar.files.tabular.numerals import is_no_choice
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.scoring import barred_cells, settle, word_codes
from fairpar.files.tabular.sheet import Sheet, column_place
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import listing
from fairpar.model.labels import Labels
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix


def row_names(sheet: Sheet, plan: Plan, kind: str, options: Options) -> Side | None:
    if not plan.names.columns:
        return None
    side = read_names(sheet, plan.names.columns)
    require_names(sheet, side, sheet.body_place)
    merge_by_case(side, kind, options, plan.merges_case)
    return without_repeats(side, kind, sheet.body_place, options)


def _column_names(sheet: Sheet, plan: Plan, kind: str, options: Options) -> Side | None:
    def place(k: int) -> str:
        return column_place(plan.values[k])

    if plan.item_names is None:
        return None
    side = Side.of(list(plan.item_names))
    require_names(sheet, side, place)
    return without_repeats(side, kind, place, options)


def _to_contents(
    block: Block, rows: Side | None, columns: Side | None, options: Options
) -> Contents:
    barred = barred_cells(block, options)
    codes, words = word_codes(block)
    if options.duplicates in MERGES:
        i, j = np.indices(barred.shape).reshape(2, -1)
        entries = Entries(
            rows.texts if rows else barred.shape[0],
            columns.texts if columns else barred.shape[1],
            rows.codes[i] if rows else i,
            columns.codes[j] if columns else j,
            block.values.ravel(),
            barred.ravel(),
            None if codes is None else codes.ravel(),
            words,
        )
        return entries.to_contents(options, block.sheet.body_place)
    agents, items = (side.texts if side else None for side in (rows, columns))
    matrix = Matrix(block.values, (len(barred), barred.shape[1]), None, agents, items)
    if codes is not None:
        i, j = np.nonzero(codes >= 0)
        matrix.labels = Labels(i, j, codes[i, j], words)
    return Contents.of(matrix, IndexPairs(*np.nonzero(barred)))


def _bar_other_groups(sheet: Sheet, plan: Plan, block: Block) -> None:
    """An item that names groups is only for the agents who are in one of them."""
    assert plan.access is not None
    column, line = plan.access
    members = [set(split_list(cell, ";")) for cell in sheet.column(column)]
    for k, value_column in enumerate(plan.values):
        if groups := set(split_list(sheet.dropped[line][value_column], ";")):
            barred = np.array([groups.isdisjoint(own) for own in members])
            block.forms[barred, k], block.values[barred, k] = Form.CONFLICT, 0
    note(say("items-for-groups", export=plan.export))


def read_wide(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    row_kind, column_kind = ("item", "agent") if plan.swapped else ("agent", "item")
    sheet.require_full_rows(int(plan.shifted), plan.values)
    block = read_block(sheet, plan, options)
    if plan.access:
        _bar_other_groups(sheet, plan, block)
    ranked = settle(block, bool(plan.ranks), options)
    rows = row_names(sheet, plan, row_kind, options)
    columns = _column_names(sheet, plan, column_kind, options)
    is_empty = (block.forms == Form.EMPTY.value).all(axis=1)
    if empty := list(map(sheet.body_place, np.flatnonzero(is_empty).tolist())):
        fate = say("unwanted-item" if plan.swapped else "agent-wanting-nothing")
        more = f" (so too {listing(empty[1:], 4)})" if empty[1:] else ""
        note(
            say(
                "line-without-values", place=empty[0], fate=fate, more=more, advice=if_nobody(empty)
            )
        )
    contents = _to_contents(block, rows, columns, options)
    contents.ranked = ranked
    if rows:
        add_other_names(contents.agents, sheet, plan.names, rows, rows.last_of_each(options))
    for column, item in plan.withdrawn.items():
        cells = sheet.column(column)
        counting = rows.last_of_each(options) if rows else range(len(cells))
        for name, row in zip(contents.agents.names.all, counting, strict=True):
            if not is_no_choice(cells[row]) and cells[row] != "0":
                contents.agents.lost.setdefault(name, []).append(item)
    for limit in plan.limits:
        if limit.column is not None:
            axis, side, cells = contents.agents, rows, sheet.column(limit.column)
        elif limit.line is not None:
            axis, side = contents.items, columns
            cells = [sheet.dropped[limit.line][k] for k in plan.values]
        axis.add_line(limit.name, [cells[k] for k in side.last_of_each(options)] if side else cells)
    return contents
