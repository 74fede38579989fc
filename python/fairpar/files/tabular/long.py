"""Applies a plan to a long table, which has an agent, an item and a value on each row."""

from dataclasses import replace

import numpy as np

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.contents import Axis, Contents
from fairpar.files.entries import Entries, has_repeats
from fairpar.files.options import Options
from fairpar.files.tabular.block import Block, read_block
from fairpar.files.tabular.naming import (
    Side,
    add_other_names,
    filled_down,
    is_written_once,
    merge_by_case,
    read_names,
    require_names,
)
from fairpar.files.tabular.numerals import says_yes
from fairpar.files.tabular.plan import Columns, LimitLine, Plan
from fairpar.files.tabular.scoring import barred_cells, settle, word_codes
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.scale import Array


def _marked(sheet: Sheet, column: int) -> Array:
    codes, texts = sheet.words(column)
    return np.asarray(np.array([says_yes(text) for text in texts])[codes])


def _mark_conflicts(sheet: Sheet, plan: Plan, block: Block) -> None:
    barred = np.zeros(len(block.values), dtype=bool)
    for limit in plan.limits:
        if limit.keyword == "conflicts" and limit.column is not None:
            barred |= _marked(sheet, limit.column)
    if plan.conflict_at is not None:
        declined = (block.values[:, 0] <= plan.conflict_at).astype(bool) & ~barred
        if declined.any():
            note(say("conflict-values", conflict_at=str(plan.conflict_at), export=plan.export))
        barred |= declined
    if barred.any():
        block.forms[barred], block.values[barred] = Form.CONFLICT, 0


def _fill_from(column: int, sheet: Sheet, plan: Plan, block: Block, options: Options) -> None:
    """A hundredth of that column stands in for a value of 0."""
    other, heading = (
        read_block(sheet, replace(plan, values=(column,)), options),
        sheet.headings[column],
    )
    if (unknown := other.first(Form.UNKNOWN)) is not None:
        raise InputError(say("not-a-number", place=other.describe(unknown)))
    is_open = np.isin(block.forms, [Form.EMPTY, Form.WHOLE]) & (block.values == 0)
    used = is_open & (other.values != 0)
    if not used.any():
        return
    block.values[used], block.forms[used] = other.values[used] / 100, Form.POINT
    told = say("stand-in-values", heading=heading, export=plan.export)
    if options.negatives == "refuse" and (negative := used & (other.values < 0)).any():
        block.values[negative] = 0
        told = told.followed_by(say("below-zero-advice"))
    note(told)


def _merge_lookalikes(agents: Side, items: Side, options: Options) -> None:
    """In a long table a slip in a name makes a new agent or item, which is easy to miss."""
    before = agents.codes, items.codes
    merged_agents = merge_by_case(agents, "agent", options)
    merged_items = merge_by_case(items, "item", options)
    if not (merged_agents or merged_items) or options.duplicates != "refuse":
        return
    if has_repeats(agents.codes, items.codes) and not has_repeats(*before):
        raise Unclear(
            say("pair-twice-by-case"),
            {"duplicates": "last"},
            {"duplicates": "rename"},
        )


def _add_line(sheet: Sheet, limit: LimitLine, sides: list[tuple[Axis, Side]]) -> None:
    """A limit of an agent, or of an item, may stand on any of its rows."""
    assert limit.column is not None
    (axis, agents), (_, items) = sides
    if limit.keyword in ("conflicts", "forced"):  # conflicts have been marked among the values
        rows = np.flatnonzero(_marked(sheet, limit.column) & (limit.keyword == "forced"))
        axis.lines[limit.name] = [
            (agents.texts[agents.codes[k]], items.texts[items.codes[k]]) for k in rows
        ]
        return
    codes, texts = sheet.words(limit.column)
    for axis, side in sides:
        pairs = np.unique(np.column_stack([side.codes, codes]), axis=0).tolist()
        axis.lines[limit.name] = [(side.texts[k], texts[code]) for k, code in pairs if texts[code]]


def _named(sheet: Sheet, columns: Columns, fills_down: bool) -> Side:
    side = read_names(sheet, columns)
    if fills_down and is_written_once(side):
        note(say("name-filled-down", place=sheet.body_place(side.unnamed()[0])))
        side = filled_down(side)
    require_names(sheet, side, sheet.body_place)
    return side


def _ones(sheet: Sheet, plan: Plan) -> Block:
    """The values of a list of pairs."""
    rows = range(sheet.top, sheet.n_rows)
    forms = np.full((len(rows), 1), Form.WHOLE.value, np.uint8)
    return Block(sheet, rows, plan.items.columns[:1], np.ones(forms.shape), forms, [])


def read_long(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    sheet.require_full_rows(0, sheet.columns)
    agents, items = (_named(sheet, x.columns, plan.fills_down) for x in (plan.names, plan.items))
    _merge_lookalikes(agents, items, options)
    block = read_block(sheet, plan, options) if plan.values else _ones(sheet, plan)
    _mark_conflicts(sheet, plan, block)
    if plan.stand_in is not None:
        _fill_from(plan.stand_in, sheet, plan, block, options)
    ranked = settle(block, bool(plan.ranks), options)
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
    contents = entries.to_contents(options, sheet.body_place)
    contents.ranked, contents.swapped = ranked, plan.swapped
    add_other_names(contents.agents, sheet, plan.names, agents)
    add_other_names(contents.items, sheet, plan.items, items)
    for limit in plan.limits:
        _add_line(sheet, limit, [(contents.agents, agents), (contents.items, items)])
    return contents
