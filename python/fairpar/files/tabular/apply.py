"""Reads a sheet by a plan. Nothing here, or in what it calls, guesses at the layout."""

from fairpar.files.contents import Contents
from fairpar.files.options import Options
from fairpar.files.tabular.choices import read_choices
from fairpar.files.tabular.long import read_long
from fairpar.files.tabular.plan import Plan
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.wide import read_wide
from fairpar.model.names import folded

_READERS = {"wide": read_wide, "long": read_long, "choices": read_choices, "ticks": read_choices}


def _record_ignored(sheet: Sheet, plan: Plan, contents: Contents, options: Options) -> None:
    """Those who were ignored by another of their names, or by place, stay out of side files."""
    naming = [plan.names.columns, *plan.names.aliases]
    for line, cells in sheet.dropped.items():
        names = {folded(" ".join(cells[k] for k in columns)) for columns in naming} - {""}
        if options.ignored.has(f"line {line}", f"row {line}", *names):
            contents.agents.left_out |= names
    if plan.layout == "wide":
        gone = set(range(sheet.width)) - set(sheet.columns)
        contents.items.left_out |= {folded(sheet.headings[k]) for k in gone} - {""}
        contents.items.is_whole = contents.agents.is_whole = not options.ignored


def apply(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    assert plan.layout is not None
    sheet = plan.table_in(sheet)
    contents = _READERS[plan.layout](
        sheet, plan, options.with_guesses(plan.scores, plan.duplicates, plan.marks)
    )
    contents.agents.headed_as, contents.items.headed_as = plan.names.side, plan.items.side
    if plan.layout != "long":  # there a row is one pair, and leaving it out leaves nobody out
        _record_ignored(sheet, plan, contents, options)
    return contents.transposed() if plan.swapped and plan.layout == "wide" else contents
