"""Reads a filled workbook as the keywords of its job, and runs that."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from fairpar.errors import InputError, message_of, require_choice
from fairpar.files.flags import options_of
from fairpar.files.held import held
from fairpar.files.reading_flags import File
from fairpar.files.side.counts import whole_number
from fairpar.files.side.rules import GivenRule
from fairpar.files.source import FilePath, name_of, naming, read_bytes
from fairpar.files.tabular.letters import letter
from fairpar.files.tabular.workbook import Workbook, workbook_format
from fairpar.jobs.job import JOB_TABLE
from fairpar.jobs.presentation import date_in, nouns_in, wording_for
from fairpar.jobs.result import Result, answering
from fairpar.jobs.running import FUNCTIONS
from fairpar.jobs.timetables.columns import amount_in
from fairpar.jobs.uploads import SystemName
from fairpar.jobs.workbooks import forms
from fairpar.jobs.workbooks.cells import Cells
from fairpar.jobs.workbooks.forms import FORMS, Column, sheet_name, words_in
from fairpar.messages.language import BUILT_IN, built_in
from fairpar.messages.message import say
from fairpar.messages.notes import Note
from fairpar.messages.wording import Wording, speaking
from fairpar.model.allocation import Allocation
from fairpar.model.names import folded
from fairpar.model.rules.attributes import nearest
from fairpar.progress import Progress

_COUNTS = ("seed", "periods", "seats", "take", "reviews", "max_load")
_AMOUNTS = ("rent", "rest", "hours", "min_hours")


def _signed_amount(text: str) -> Fraction:
    return -amount_in(text[1:]) if text.startswith("-") else amount_in(text)


def _share_in(text: str) -> Fraction:
    """Such as 2, 1/3 or 25%."""
    if parts := re.fullmatch(r"(\d+)/([1-9]\d*)", text):
        return Fraction(int(parts[1]), int(parts[2]))
    return amount_in(text[:-1]) / 100 if text.endswith("%") else amount_in(text)


class _Filled:
    """Its sheets and headings are in the language that it was written in, whatever the setting."""

    def __init__(self, source: Any) -> None:
        self._source, content = name_of(source), read_bytes(source)
        with naming(source):
            self._book = Workbook(content) if workbook_format(content) else None
            self._code = next(filter(self._has_settings_in, BUILT_IN), None)
            if self._code is None:
                raise InputError(say("not-a-template"))
        self._wording = Wording(language=built_in(self._code))
        self._settings = self._sheet(forms.SETTINGS)
        self._settings.names()
        self._rows = {folded(x[0]).replace("-", "_"): row for row, x in self._settings.rows.items()}
        if "job" not in self._rows or len(self._settings.columns) < 2:
            raise self._settings.fault(2, 0, say("job-unstated"))
        self._settings.parsed(self._rows["job"], 1, lambda x: require_choice("job", x, FORMS))
        self.job = self._settings.rows[self._rows.pop("job")][1]
        own = wording_for(JOB_TABLE[self.job], self._wording.language, []).of_documents
        self._form, self._wording = FORMS[self.job], own or self._wording
        self._rosters = {"agent": self._sheet(forms.PEOPLE), "item": self._sheet(forms.ITEMS)}

    def _has_settings_in(self, code: str) -> bool:
        with speaking(Wording(language=built_in(code))):
            return self._book is not None and sheet_name(forms.SETTINGS) in self._book.is_visible

    def _said(self, code: str, **fields: Any) -> str:
        with speaking(self._wording):
            return str(say(code, **fields))

    def _words(self, code: str) -> list[str]:
        with speaking(self._wording):
            return words_in(code)

    def _sheet(self, key: str) -> Cells:
        assert self._book
        return Cells(self._book, self._source, self._said(f"sheet-{key}"))

    def _word_among(self, code: str) -> Callable[[str], int]:
        words = self._words(code)

        def place(text: str) -> int:
            require_choice("it", folded(text), list(map(folded, words)))
            return list(map(folded, words)).index(folded(text))

        return place

    def _setting(self, name: str, text: str) -> Any:
        """Those that the job takes as text are checked here, while their cell is known."""
        if name == "language":  # and no path, which a workbook from elsewhere could name
            require_choice(name, text, BUILT_IN)
        if name == "nouns":
            nouns_in(text)
        if name == "date":
            return date_in(text.removesuffix(" 00:00:00"))
        if name == "worst_first":
            return self._word_among("yes-or-no")(text) == 0
        if name == "cash":
            return _signed_amount(text)
        return (
            whole_number(text) if name in _COUNTS else amount_in(text) if name in _AMOUNTS else text
        )

    def _own_settings(self) -> dict[str, Any]:
        known, found = ["language", *dict(self._form.settings), *forms.COMMON_SETTINGS], {}
        for name, row in self._rows.items():
            if name not in known:
                cause = say("setting-unknown", name=name, near=nearest(name, known))
                raise self._settings.fault(row, 0, cause)
            if self._settings.rows[row][1]:
                found[name] = self._settings.parsed(row, 1, partial(self._setting, name))
        for declared in options_of(JOB_TABLE[self.job].flags_class).values():
            if declared.is_required and declared.name not in found:
                row = self._rows.get(declared.name, max(self._settings.rows) + 1)
                raise self._settings.fault(row, 1, say("setting-lacking", name=declared.name))
        return found

    def _numbers(self, cells: Cells, place: int, column: Column, default: Any) -> dict[str, Any]:
        """An empty cell means the setting of the same name; or for a minimum or a budget, none."""
        parse = _share_in if column.key == "shares" else amount_in
        default = 0 if default is None and column.key.startswith("min") else default
        default = 1 if default is None and column.key == "units" else default
        found = {}
        for row, texts in cells.rows.items():
            if texts[place]:
                found[texts[0]] = cells.parsed(
                    row, place, whole_number if column.number == "count" else parse
                )
            elif default is not None:
                found[texts[0]] = default
            elif column.key not in ("priority", "budgets"):
                raise cells.fault(row, place, say("cell-lacks-number"))
        return found

    def _add_roster(self, side: str, columns: Sequence[Column], keywords: dict[str, Any]) -> None:
        cells = self._rosters[side]
        for heading in filter(None, cells.headings):
            cells.column_headed(heading)
        others = [k for k in cells.columns if any(row[k] for row in cells.rows.values())]
        for column in (x for x in columns if x.number):
            place = cells.column_headed(self._said(f"heading-{column.key}"))
            if place is not None and place in others:
                keywords[column.key] = self._numbers(cells, place, column, keywords.get(column.key))
        if cells.rows:
            keywords[f"{side}s"] = cells.as_file(others)

    def _lists_of_choices(self, wishes: Cells, columns: list[int]) -> list[str]:
        """A heading ends with its choice, and a first choice starts a new list."""
        lists: list[list[int]] = []
        for column in columns:
            expected = [1, *([len(lists[-1]) + 1] if lists else [])]
            words = [self._said("nth-choice", rank=k) for k in expected]
            fits = [
                bool(re.search(rf"(?<!\d){re.escape(folded(x))}$", folded(wishes.headings[column])))
                for x in words
            ]
            if fits[0] and (not lists or self.job == "workshops"):
                lists.append([column])
            elif lists and fits[-1]:
                lists[-1].append(column)
            else:
                raise wishes.fault(1, column, say("choice-heading", heading=str(words[-1])))
        return [",".join(map(letter, some)) for some in lists]

    def _add_wishes(self, keywords: dict[str, Any]) -> None:
        wishes, form = self._sheet(forms.WISHES), self._form
        person, item = (x.own_spelling(x.names()) for x in self._rosters.values())
        columns = [k for k in wishes.columns[1:] if wishes.headings[k]]
        if not (wishes.names() and columns):
            raise wishes.fault(2, 1, say("no-wishes"))
        mark_in = self._word_among("marks")
        for row, texts in wishes.rows.items():
            texts[0] = wishes.parsed(row, 0, person)
            for k in (k for k in columns if texts[k]):
                if form.wishes == "choices":
                    texts[k] = wishes.parsed(row, k, item)
                elif form.marks:
                    wishes.parsed(row, k, mark_in)
                else:
                    texts[k] = f"{float(wishes.parsed(row, k, _signed_amount)):.15g}"
        if form.wishes == "choices":
            lists = self._lists_of_choices(wishes, columns)
            keywords["choices"] = lists if self.job == "workshops" else lists[0]
        else:
            for k in columns:
                wishes.column_headed(wishes.headings[k])
                wishes.headings[k] = wishes.parsed(1, k, item)
            keywords |= {"values": ",".join(map(letter, columns)), "decimal": ".", "totals": "keep"}
            keywords |= {"transpose": False, "ranks": False}
        if form.marks:
            keywords["scores"] = dict(zip(self._words("marks"), form.marks, strict=True))
        keywords |= {
            "source": wishes.as_file(wishes.columns),
            "names": "A",
            "format": "csv",
            "delimiter": ",",
        }

    def keywords(self) -> dict[str, Any]:
        keywords, rules = self._own_settings(), self._sheet(forms.RULES)
        self._add_wishes(keywords)
        self._add_roster("agent", self._form.people, keywords)
        self._add_roster("item", self._form.items, keywords)
        stated = ((row, x[0]) for row, x in rules.rows.items() if x[0] and not x[0].startswith("#"))
        return keywords | {"rule": [GivenRule(text, rules.place(row, 0)) for row, text in stated]}

    def at_its_cell(self, error: InputError) -> InputError:
        """For a complaint of the job's, if that is about one cell of a roster."""
        said = message_of(error)
        while said.inner:
            said = said.inner
        fields = said.fields
        heading = fields.get("heading" if error.code == "bad-cell" else "name")
        for side, cells in self._rosters.items():
            rows = [
                row
                for row, (name, *_) in cells.rows.items()
                if (fields.get("side"), str(fields.get("name"))) == (side, name)
                or (
                    error.code in ("attribute-no-number", "weight-negative")
                    and str(fields["who"]).endswith(repr(name))
                )
            ]
            if rows and (column := cells.column_headed(str(heading))) is not None:
                return cells.fault(rows[0], column, fields.get("cause", said))
        return error


def run(
    source: File,
    *,
    previous: File | Allocation | None = None,
    report: FilePath | Sequence[FilePath] | None = None,
    letters: FilePath | None = None,
    output: FilePath | None = None,
    upload: tuple[SystemName, FilePath] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run the job of a workbook from `template`. It guesses nothing, and never changes the input.

    Args:
        source: A path, an open file or bytes.
        previous: An earlier result, such as its workbook, to change as little as possible.
        report, letters, output, upload: What to write, as for `Result.write`.

    Raises:
        InputError: Its ``place`` is the cell of the mistake.
    """
    notes: list[Note] = []
    with answering(Wording(job="run"), notes):
        filled = _Filled(held(source, "the workbook"))
        keywords, options = filled.keywords(), options_of(JOB_TABLE[filled.job].flags_class)
        for name, value in ("previous", previous), ("upload", upload):
            if value is not None and name not in options:
                raise InputError(say("option-without-effect", name=name, what=filled.job))
            keywords |= {} if value is None else {name: value}
    keywords |= {"report": report, "letters": letters, "output": output}
    try:
        result = FUNCTIONS[filled.job](**keywords, threads=threads, progress=progress)
    except InputError as error:
        placed = filled.at_its_cell(error)
        placed.notes = [*notes, *error.notes]
        raise placed from None
    result.notes[:0] = notes
    return result
