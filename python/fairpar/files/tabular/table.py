"""Reads a sheet of any layout, and says what was left out of it."""

from fairpar.errors import note
from fairpar.files.contents import Contents
from fairpar.files.options import Options, option
from fairpar.files.ranks import note_if_like_ranks
from fairpar.files.tabular.choices import read_choices
from fairpar.files.tabular.layout import find_layout
from fairpar.files.tabular.long import read_long
from fairpar.files.tabular.margins import trim
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.wide import read_wide
from fairpar.model.headings import says_rank
from fairpar.model.names import folded, listing

_READERS = {"long": read_long, "wide": read_wide, "choices": read_choices}


def _note_left_out(sheet: Sheet, layout: str, options: Options) -> None:
    options.facts += [(name, f"left out: {holds}") for name, holds in sheet.left_out.items()]
    parts = [
        f"{name if name.startswith(('line ', 'row ', 'column ')) else repr(name)} ({holds})"
        for name, holds in sheet.left_out.items()
    ]
    advice = "; to read one as values, name it with --keep (keep=)" if layout == "wide" else ""
    note(f"left out {listing(parts, 12)}{advice}")


def _record_ignored(sheet: Sheet, layout: str, contents: Contents) -> None:
    """In a long table, a row is one pair, and leaving it out leaves nobody out."""
    rows, columns = contents.agents, contents.items
    if contents.swapped:
        rows, columns = columns, rows
    if layout != "long":
        rows.left_out |= set(map(folded, sheet.ignored_rows)) - {""}
    if layout == "wide":
        columns.left_out |= set(map(folded, sheet.ignored_columns)) - {""}


def read_table(sheet: Sheet, options: Options) -> Contents:
    titles = trim(sheet, options)
    layout = find_layout(sheet, options)
    contents = _READERS[layout](sheet, options)
    _record_ignored(sheet, layout, contents)
    if sheet.left_out:
        _note_left_out(sheet, layout, options)
    if (
        any(map(says_rank, titles))
        and not (contents.ranked or options.scoring)
        and options.ranks is None
    ):
        note(
            "the title speaks of ranks, but the numbers were read as values, so more is better;"
            f" if 1 is the best, use {option('ranks', True)}"
        )
    else:
        note_if_like_ranks(contents, options)
    return contents
