"""Writes the workbook that an organiser fills in."""

import io
import os
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from fairpar.errors import InputError, require_choice
from fairpar.files.outputs import write_atomically
from fairpar.files.source import FilePath, suffix_of
from fairpar.jobs.job import JOB_TABLE
from fairpar.jobs.presentation import wording_for
from fairpar.jobs.workbooks import forms
from fairpar.jobs.workbooks.forms import FORMS, Column, Form, sheet_name, words_in
from fairpar.messages.language import BUILT_IN, built_in
from fairpar.messages.message import say
from fairpar.messages.wording import speaking

_LAST_ROW, _LAST_COLUMN = 5000, "ZZ"  # as far as the drop-down lists reach
_WIDTH, _WIDTH_OF_TEXT = 16, 70


def _add_sheet(book: Any, key: str, rows: Sequence[Sequence[Any]], advice: str) -> Any:
    """The advice shows when a heading is selected, so that no cell has to hold it."""
    from openpyxl.styles import Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    sheet = book.create_sheet(sheet_name(key))
    for row in rows:
        sheet.append([str(x) if isinstance(x, str) else x for x in row])
    for cell in sheet[1]:
        cell.font, cell.fill = (
            Font("Calibri", 11, bold=True),
            PatternFill("solid", fgColor="DDE3E8"),
        )
        sheet.column_dimensions[cell.column_letter].width = max(_WIDTH, len(cell.value) + 4)
    sheet.freeze_panes = "B2"
    sheet.add_data_validation(DataValidation(sqref="A1", prompt=str(advice), showInputMessage=True))
    return sheet


def _offer(sheet: Any, cells: str, choices: list[str] | str) -> None:
    """A drop-down list, of these words or of the names on this sheet."""
    from openpyxl.worksheet.datavalidation import DataValidation

    is_sheet = isinstance(choices, str)
    source = f"'{choices}'!$A$2:$A${_LAST_ROW}" if is_sheet else f'"{",".join(choices)}"'
    sheet.add_data_validation(
        DataValidation(
            "list",
            source,
            sqref=cells,
            allow_blank=True,
            showErrorMessage=True,
            errorStyle="warning",
        )
    )


def _add_wishes(book: Any, form: Form, items: list[str]) -> None:
    is_choices = form.wishes == "choices"
    words = items if is_choices else words_in("marks") if form.marks else None
    headings = (
        [say("nth-choice", rank=k + 1) for k in range(forms.N_CHOICES)] if is_choices else items
    )
    rows = [
        [name, *(words[k] if words else k for k in row)]
        for name, row in zip(forms.EXAMPLE_PEOPLE, form.example, strict=True)
    ]
    advice = say("on-choices" if is_choices else "on-grid")
    sheet = _add_sheet(book, forms.WISHES, [[say("heading-name"), *headings], *rows], advice)
    _offer(sheet, f"A2:A{_LAST_ROW}", sheet_name(forms.PEOPLE))
    if not is_choices:
        _offer(sheet, f"B1:{_LAST_COLUMN}1", sheet_name(forms.ITEMS))
    if words:
        _offer(
            sheet, f"B2:{_LAST_COLUMN}{_LAST_ROW}", sheet_name(forms.ITEMS) if is_choices else words
        )


def _add_roster(book: Any, key: str, names: Sequence[str], columns: Sequence[Column]) -> None:
    headings = [say("heading-name"), *(column.heading for column in columns)]
    rows = zip_longest(names, *(column.example for column in columns))
    sheet = _add_sheet(book, key, [headings, *rows], say("on-rosters"))
    for heading, column in zip(sheet[1][1:], columns, strict=True):
        if column.example and isinstance(column.example[0], str):  # or "1-2" would become a date
            sheet.column_dimensions[heading.column_letter].number_format = "@"
            for cell in sheet[heading.column_letter]:
                cell.number_format = "@"


def _add_settings(book: Any, job: str, form: Form, language: str) -> None:
    own = [("job", job), ("language", language), *form.settings]
    rows = [
        [name.replace("_", "-"), value, say(f"setting-{name}")]
        for name, value in [*own, *((name, None) for name in forms.COMMON_SETTINGS)]
    ]
    sheet = _add_sheet(
        book, forms.SETTINGS, [words_in("headings-of-settings"), *rows], say("on-settings")
    )
    sheet.column_dimensions["B"].width, sheet.column_dimensions["C"].width = 30, _WIDTH_OF_TEXT
    for name, value, _ in sheet.iter_rows(min_row=2):
        if name.value in ("language", "worst-first"):
            _offer(
                sheet,
                value.coordinate,
                list(BUILT_IN) if name.value == "language" else words_in("yes-or-no"),
            )


def _workbook(job: str, language: str) -> bytes:
    from openpyxl import Workbook  # slow to import

    from fairpar.documents.workbook import without_dates

    book, form, items = Workbook(), FORMS[job], words_in("example-items")
    book.remove(book.worksheets[0])
    _add_wishes(book, form, items)
    _add_roster(book, forms.PEOPLE, forms.EXAMPLE_PEOPLE, form.people)
    _add_roster(book, forms.ITEMS, items, form.items)
    rules = _add_sheet(
        book, forms.RULES, [[say("column-rule")], [f"# {say('example-rule')}"]], say("on-rules")
    )
    rules.column_dimensions["A"].width = _WIDTH_OF_TEXT
    _add_settings(book, job, form, language)
    book.save(out := io.BytesIO())
    return without_dates(out)


def template(job: str, path: FilePath | None = None, *, language: str = "en") -> bytes:
    """A workbook to fill in, for `run`: with sheets for wishes, people, items, rules and settings.

    Args:
        job: Such as ``"workshops"``.
        path: Where to write it, if anywhere. It replaces no file, which may have been filled in.
        language: ``"en"``, ``"de"``, ``"fr"`` or ``"es"``.

    >>> fp.jobs.run(fp.jobs.template("projects")).allocation.bundles
    {'Ann': ['Robots'], 'Bo': ['Robots'], 'Cy': ['Maps']}
    """
    require_choice("job", job, FORMS)
    require_choice("language", language, BUILT_IN)
    if path is not None and suffix_of(path) != "xlsx":
        raise InputError(say("template-suffix", place=path))
    if path is not None and os.path.isfile(path):
        raise InputError(say("template-exists", place=path))
    wording = wording_for(JOB_TABLE[job], built_in(language), []).of_documents
    assert wording
    with speaking(wording):
        content = _workbook(job, language)
    if path is not None:
        write_atomically(path, content)
    return content
