"""Reads a sheet by a plan. Nothing here, or in what it calls, guesses at the layout."""

from dataclasses import replace

from fairpar.errors import InputError
from fairpar.files.contents import Contents
from fairpar.files.options import Options
from fairpar.files.tabular.choices import read_choices
from fairpar.files.tabular.long import read_long
from fairpar.files.tabular.plan import LimitLine, Plan
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.wide import read_wide
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.names import folded

_MOST_OTHER_COLUMNS = 100  # that are kept though no rule names them; a form has fewer questions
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


def _attribute_lines(sheet: Sheet, plan: Plan) -> list[LimitLine]:
    """Those that rules name; and with a row for each, the other columns that have a heading."""
    lines = [x for x in plan.attributes if x.column is not None or plan.layout == "wide"]
    if plan.layout == "long" or not sheet.top:
        return lines
    taken = {*plan.values, *plan.withdrawn, *(x.column for x in lines)}
    taken |= set(plan.names.columns if len(plan.names.columns) == 1 else ())
    others = [k for k in sheet.columns if k not in taken and sheet.headings[k]]
    return lines + [
        LimitLine("attribute", sheet.headings[k], k) for k in others[:_MOST_OTHER_COLUMNS]
    ]


def _take_attributes(line: LimitLine, key: str, contents: Contents) -> None:
    """In a long table, it belongs to the side on which it is the same in all of a name's rows."""
    sides = [
        (axis, axis.lines.pop(key))
        for axis in (contents.agents, contents.items)
        if key in axis.lines
    ]
    fitting = [(axis, dict(cells)) for axis, cells in sides if len(dict(cells)) == len(cells)]
    if not fitting:
        raise InputError(say("attribute-of-pairs", name=line.name))
    for axis, by_name in fitting:
        axis.attributes.append((line.name, [by_name.get(str(x), "") for x in axis.names.all]))


def apply(sheet: Sheet, plan: Plan, options: Options) -> Contents:
    assert plan.layout is not None
    sheet = plan.table_in(sheet)
    lines = {f"attribute {k}": x for k, x in enumerate(_attribute_lines(sheet, plan))}
    with_lines = replace(
        plan, limits=(*plan.limits, *(replace(x, name=key) for key, x in lines.items()))
    )
    contents = _READERS[plan.layout](
        sheet, with_lines, options.with_guesses(plan.scores, plan.duplicates, plan.marks)
    )
    for key, line in lines.items():
        _take_attributes(line, key, contents)
    if plan.attributes and plan.layout == "wide":
        note(say("attribute-lines", names=[repr(x.name) for x in plan.attributes]))
    contents.agents.headed_as, contents.items.headed_as = plan.names.side, plan.items.side
    if plan.layout != "long":  # there a row is one pair, and leaving it out leaves nobody out
        _record_ignored(sheet, plan, contents, options)
    return contents.transposed() if plan.swapped and plan.layout == "wide" else contents
