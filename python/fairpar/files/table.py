"""Reads a table: makes a plan for it, applies that, and records it as options."""

from collections.abc import Collection
from typing import Any

from fairpar.errors import InputError
from fairpar.files.advice import Unclear
from fairpar.files.contents import Contents
from fairpar.files.options import Options
from fairpar.files.ranks import note_if_like_ranks
from fairpar.files.reading_flags import split_picks
from fairpar.files.refusal import Refusal
from fairpar.files.remedies import refusal
from fairpar.files.sniff.exports import recognise
from fairpar.files.sniff.planner import sniff
from fairpar.files.source import decode_with_guess
from fairpar.files.tabular.apply import apply
from fairpar.files.tabular.plan import Plan, Remarks
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.workbook import Workbook
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.names import folded

_DELIMITER_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons"}
_NEVER_GUESSED = ("unlisted", "negatives", "duplicates", "totals", "sideways")


def _record_plan(plan: Plan, sheet: Sheet, options: Options) -> None:
    """With the caller's own options for reading, so that together they repeat it."""
    record, stated = options.record, plan.as_options(sheet, options.transpose)
    if stated.get("ranks") is None and plan.layout in ("wide", "long") and not options.scoring:
        stated |= {"ranks": False} if plan.values else {}
    own_lines = {name for name, _ in options.own_lines()}
    record.plan |= stated
    record.guessed = [
        name
        for name in record.plan
        if name == "ignore" or (getattr(options, name) is None and name not in own_lines)
    ]
    for name in "ignore", "keep":
        given = getattr(options, name)
        if picks := split_picks(given) if isinstance(given, str) else list(given or ()):
            record.plan[name] = picks + record.plan.get(name, [])
    given_too: dict[str, Any] = {name: getattr(options, name) for name in _NEVER_GUESSED}
    given_too["scores"] = options.scoring.as_text()
    record.plan |= {name: x for name, x in given_too.items() if x and x != "refuse"}


def _take_remarks(remarks: Remarks, options: Options) -> None:
    record = options.record
    record.facts += remarks.facts
    record.questions = remarks.questions
    record.currency, record.percentages = remarks.currency, remarks.percentages
    options.ignored.found |= remarks.picked[0]
    options.kept.found |= remarks.picked[1]
    for message in remarks.notes:
        note(message)


def _sheet_to_read(book: Workbook, taken: Collection[str]) -> str:
    """Doodle puts a poll's comments on a second sheet."""
    try:
        return book.only_sheet(is_main=True, taken=taken)
    except Unclear as several:
        first, *others = (remedy["sheet"] for remedy in several.remedies)
        export = recognise(book.sheet(first)) if len(others) == 1 else None
        if export and export.export == "Doodle":
            return str(first)
        raise


def read_table(
    content: bytes, options: Options, book: Workbook | None = None, taken: Collection[str] = ()
) -> Contents:
    """``book`` is the content as a workbook, and ``taken`` has its sheets that are side files."""

    def as_it_lies(options: Options, skip_rows: int | None) -> Sheet:
        record = options.record
        if book:
            record.plan = {"sheet": (name := options.sheet or _sheet_to_read(book, taken))}
            record.facts.append(("format", f"the sheet {name!r} of a workbook"))
            return book.sheet(name, skip_rows, is_main=True)
        text, guess = decode_with_guess(content, options.encoding, is_main=True)
        if text.lstrip()[:15].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
            raise InputError(say("markup-without-table"))
        sheet = Sheet(text, options.delimiter, skip_rows)
        mark = sheet.delimiter
        record.plan = {"encoding": encoding} if (encoding := guess or options.encoding) else {}
        record.plan["delimiter"] = "tab" if mark == "\t" else mark
        record.facts.append(("format", f"text, split at {_DELIMITER_NAMES.get(mark, mark)}"))
        return sheet

    def open_sheet(options: Options) -> Sheet:
        if options.sideways:
            return as_it_lies(options, None).turned(options.skip_rows)
        return as_it_lies(options, options.skip_rows)

    def read(options: Options) -> Contents:
        sheet = open_sheet(options)
        if options.has_jobs_scores:  # so that advice repeats none that the sheet lacks
            cells = {cell for row in range(sheet.n_rows) for cell in sheet.row(row)}
            options.scoring = options.scoring.only_for(set(map(folded, cells)))
        plan = sniff(sheet, options)
        _take_remarks(plan.remarks, options)
        options.record.n_rows = sheet.n_rows - len(plan.dropped_lines) - (plan.header_rows or 0)
        options.record.has_row_each = plan.layout != "long"
        contents = apply(sheet, plan, options)
        if options.record.is_shown:
            _record_plan(plan, plan.table_in(sheet), options)
        for limit in plan.limits:
            if limit.is_guess:
                contents.guessed.setdefault(limit.keyword, []).extend(limit.parts)
        if plan.ranks is None and not plan.scores and plan.layout != "ticks":
            note_if_like_ranks(contents, options)
        return contents

    try:
        return read(options)
    except Unclear as error:
        for message in error.skipped:
            note(message)
        refused = refusal(error, read, open_sheet, options, len(content))
    if not (options.expects and isinstance(refused, Refusal) and refused.only_sheet):
        raise refused
    options.sheet = refused.only_sheet
    note(say("sheet-with-choices", sheet=options.sheet))
    return read(options)
