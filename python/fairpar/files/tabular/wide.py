"""Reads a wide table: a matrix, with or without names."""

from collections.abc import Callable

import numpy as np

from fairpar._core import Form
from fairpar.errors import note
from fairpar.files.contents import Contents
from fairpar.files.entries import MERGES, Entries
from fairpar.files.options import Options, option
from fairpar.files.tabular.block import Block, read_block
from fairpar.files.tabular.naming import (
    lookalikes,
    merge_by_case,
    no_name,
    note_lookalikes,
    require_real_names,
)
from fairpar.files.tabular.outline import Outline
from fairpar.files.tabular.scoring import barred_cells, settle, word_codes
from fairpar.files.tabular.sheet import Sheet, edges, merged
from fairpar.files.tabular.sides import Side, distinct_side
from fairpar.files.tabular.totals import without_totals
from fairpar.model.headings import says_rank
from fairpar.model.labels import Labels
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix
from fairpar.model.scale import Array

_MOST_COMPARED = 20_000  # names that are searched for lookalikes


def _ways_out(outline: Outline, block: Block, k: int) -> list[str]:
    """For a cell that is no number: leaving out its column or its row, if that is all text."""
    row, column = block.locate(k)
    unknown, filled = block.forms == Form.UNKNOWN.value, block.forms != Form.EMPTY.value
    r, c = divmod(k, unknown.shape[1])
    if (unknown[:, c] == filled[:, c]).all() and not unknown.any(axis=0).all():
        name = outline.column_line(column).name
        return [f"if that column holds no values, use {option('ignore', name)}"]
    if (unknown[r] == filled[r]).all() and not unknown.any(axis=1).all():
        return [f"if that row holds no values, use {option('ignore', block.sheet.place(row))}"]
    return []


def _row_names(outline: Outline, kind: str) -> list[str] | None:
    names = outline.names
    if names is None:
        return None
    names.codes, names.texts = merged(np.arange(len(names.codes)), names.names())
    require_real_names(outline.sheet, outline.top, names)
    if outline.is_form:
        merge_by_case(names, kind, outline.options)
    elif len(names.texts) <= _MOST_COMPARED and (alike := lookalikes(names.texts)):
        note_lookalikes(kind, *alike)
    return names.names()


def _column_names(outline: Outline) -> list[str] | None:
    if not outline.top:
        return None
    names = [outline.headings[k] for k in outline.columns.tolist()]
    if (broken := outline.sheet.first_error(names)) is not None:
        raise no_name(outline.sheet.column_place(outline.columns[broken]), names[broken])
    return names


def _all_say_rank(names: list[str] | None) -> bool:
    return bool(names and len(names) > 1 and all(says_rank(names[k]) for k in edges(len(names))))


def _taken(names: list[str] | None, kept: Array) -> list[str] | None:
    return names if names is None or len(kept) == len(names) else [names[k] for k in kept]


def _without_shared_words(names: list[str]) -> list[str]:
    """``Rank: Maps`` and ``Rank: Bees`` are Maps and Bees."""
    words = [name.replace("_", " ").split() for name in names]
    for end in 0, -1:
        while all(len(w) > 1 for w in words) and len({w[end] for w in words}) == 1:
            shared = words[0][end]
            if not says_rank(" ".join(words[0])) and shared.isalnum():
                break
            for each in words:
                del each[end]
    return [" ".join(each) for each in words]


def _to_contents(
    block: Block, rows: Side, columns: Side, options: Options, place: Callable[[int], str]
) -> Contents:
    barred = barred_cells(block, options)
    codes, words = word_codes(block)
    if options.duplicates in MERGES:
        i, j = np.indices(barred.shape).reshape(2, -1)
        flat = None if codes is None else codes.ravel()
        entries = Entries(
            rows.size,
            columns.size,
            rows.codes[i],
            columns.codes[j],
            block.values.ravel(),
            barred.ravel(),
            flat,
            words,
        )
        return entries.to_contents(options, place)
    matrix = Matrix(
        block.values, (len(rows.codes), len(columns.codes)), None, rows.names, columns.names
    )
    if codes is not None:
        i, j = np.nonzero(codes >= 0)
        matrix.labels = Labels(i, j, codes[i, j], words)
    return Contents.of(matrix, IndexPairs(*np.nonzero(barred)))


def _tell(outline: Outline, row_kind: str) -> None:
    options, heading = outline.options, outline.names.heading if outline.names else ""
    named = f", named under {heading!r}" if heading and not outline.shifted else ""
    options.facts.append(("layout", f"a matrix with a row for each {row_kind}{named}"))
    if outline.said == "item" and options.transpose is None:
        note(
            f"the rows, under {heading!r}, were read as the items; if they are the agents,"
            f" use {option('transpose', False)}"
        )


def read_wide(sheet: Sheet, options: Options) -> Contents:
    outline = Outline(sheet, options)
    top, columns = outline.top, outline.columns
    row_kind, column_kind = ("item", "agent") if outline.rows_are_items else ("agent", "item")
    if sheet.n_rows == top or (not len(columns) and (sheet.left_out or options.ignored)):
        raise ValueError("no row or column of it holds values; to keep one, use --keep (keep=)")
    sheet.require_full_rows(int(outline.shifted), columns)
    whole = read_block(sheet, top, columns, options)
    row_names, column_names = _row_names(outline, row_kind), _column_names(outline)

    def row_place(k: int) -> str:
        return sheet.place(top + k)

    def column_place(k: int) -> str:
        return sheet.column_place(columns[k])

    rows = without_totals(row_names, whole.values, whole.forms, row_place, options)
    upper = whole.part(rows, np.arange(len(columns)))
    kept = without_totals(column_names, upper.values.T, upper.forms.T, column_place, options)
    block = whole.part(rows, kept)
    row_names, column_names = _taken(row_names, rows), _taken(column_names, kept)
    headed_ranks = outline.headed_ranks
    if column_names and options.ranks is not False and _all_say_rank(column_names):
        headed_ranks, column_names = True, _without_shared_words(column_names)
    ranked = settle(block, options, headed_ranks, lambda k: _ways_out(outline, block, k))
    fate = "an item that nobody wants" if outline.rows_are_items else "an agent that wants nothing"
    if len(kept):
        blank_rows = np.flatnonzero((block.forms == Form.EMPTY.value).all(axis=1))
        for k in blank_rows[:3]:
            note(f"{row_place(rows[k])} has no values, and was read as {fate}")

    by_row = distinct_side(row_names, len(rows), row_kind, lambda k: row_place(rows[k]), options)
    by_column = distinct_side(
        column_names, len(kept), column_kind, lambda k: column_place(kept[k]), options
    )
    contents = _to_contents(block, by_row, by_column, options, row_place)
    contents.ranked = ranked
    if outline.names:
        contents.agents.aliases = outline.names.aliases(by_row.names or [])
        contents.agents.headed_as = outline.said
    if outline.rows_are_items:
        contents = contents.transposed()
    for _, line in outline.extras.limits:
        side, places = (by_row, rows) if outline.is_column(line) else (by_column, kept)
        line.cells = [line.cells[k] for k in places[side.last_of_each(options)]]
    outline.extras.add_limits(contents)
    _tell(outline, row_kind)
    return contents
