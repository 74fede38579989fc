"""Finds what stands around a table: titles, a row of units, footnotes and row numbers."""

import re

from fairpar.errors import InputError
from fairpar.files.options import Options, Percentages
from fairpar.files.sniff.survey import Survey
from fairpar.files.tabular.numerals import currency_of, is_value, looks_numeric
from fairpar.files.tabular.sheet import Sheet, column_place, edges
from fairpar.messages.message import say
from fairpar.model.headings import Role, is_word, role_of
from fairpar.model.names import folded

_MOST_MARGIN_ROWS = 20
_WIDEST = 1000  # the cells of a row that are looked at
_NAME_PARTS = ("al", "bin", "da", "de", "del", "den", "der", "di", "du", "la", "van", "von", "y")
_FOOTNOTE_MARK = re.compile(r"[*†‡]|# |\(\w\) ")
# A comment, the fence around a pasted table, or the word that closes a program's input
_REMARK = re.compile(r"# |```\w*$|(END|ENDE|EOF)$")


def _filled(sheet: Sheet, row: int) -> list[tuple[int, str]]:
    return [(k, text) for k, text in enumerate(sheet.row(row, sheet.columns[:_WIDEST])) if text]


def _is_title(sheet: Sheet, row: int, usual_width: int, last_row: int) -> bool:
    """Is this a comment, or a lone piece of text above a table?"""
    if row >= min(sheet.n_rows - 1, _MOST_MARGIN_ROWS) or usual_width < 2:
        return False
    filled, last, width = _filled(sheet, row), _filled(sheet, last_row), sheet.cells.width(row)
    if not filled or not last or looks_numeric(filled[0][1]):
        return False
    if width < usual_width - 1:  # with a number in it, only above a header
        below = _filled(sheet, row + 1)[-1:]
        is_short_list = len(filled) > 1 and any(x == filled[-1][1] for _, x in last[1:])
        return not is_short_list and not all(looks_numeric(x) for _, x in [filled[-1], *below])
    if filled[0][1].startswith("# ") and width != usual_width:
        return True
    below = _filled(sheet, row + 1)
    if 1 < len(filled) <= len(below) / 2 and not any(looks_numeric(x) for _, x in filled + below):
        return True  # headings over groups of columns
    is_set_apart = len(below) > 1 and sheet.line(row + 1) > sheet.line(row) + 1
    is_above_header = is_set_apart and (
        role_of(below[0][1]) or not any(looks_numeric(x) for _, x in below)
    )
    has_room = usual_width > 2 or width < usual_width or is_above_header
    return len(filled) == 1 and filled[0][0] <= last[0][0] and bool(has_room) and len(last) > 1


def drop_titles(survey: Survey) -> None:
    sheet = survey.sheet
    widths = sorted(sheet.cells.width(row) for row in edges(range(sheet.n_rows)))
    last_rows = range(sheet.n_rows - 1, max(-1, sheet.n_rows - _MOST_MARGIN_ROWS), -1)
    last = next((row for row in last_rows if len(_filled(sheet, row)) > 1), sheet.n_rows - 1)
    top = 0
    while _is_title(sheet, top, widths[len(widths) // 2], last):
        top += 1
    survey.titles = [text for row in range(top) for _, text in _filled(sheet, row)]
    if top:
        survey.skipped.append(say("title-skipped", place=sheet.place(0), top=sheet.place(top)))
    sheet.drop_rows(range(top))


def footnote_rows(sheet: Sheet, options: Options) -> list[int]:
    """The last rows, if they hold a remark and no values. A name alone is an agent."""
    candidates, footnotes = [], []
    for row in range(sheet.n_rows - 1, max(1, sheet.n_rows - _MOST_MARGIN_ROWS), -1):
        texts = [text for _, text in _filled(sheet, row)]
        if not texts or options.kept.has(sheet.place(row), texts[0]):
            break
        sparse = len(texts) == 1 or 2 * len(texts) <= min(len(sheet.columns), _WIDEST)
        if not sparse or any(is_value(text, options.scoring) for text in texts):
            break
        candidates.append(row)
        words = texts[0].split()
        lower = sum(word.islower() and word not in _NAME_PARTS for word in words)
        set_apart = sheet.line(row) > sheet.line(row - 1) + 1
        sentence = lower >= 4 or (lower >= 1 and (set_apart or texts[0][-1] in ".:!"))
        label, colon, _ = texts[0].partition(":")
        is_marked = _FOOTNOTE_MARK.match(texts[0]) or (colon and is_word(label, "footnote"))
        if is_marked or (len(words) > 2 and sentence):
            footnotes = list(candidates)
        if set_apart and footnotes:
            return candidates
    return footnotes


def _remark_rows(sheet: Sheet, options: Options) -> list[int]:
    return [
        row
        for row in edges(range(sheet.top, sheet.n_rows))
        if sheet.cells.width(row) == 1 < len(sheet.columns)
        and _REMARK.match(sheet.at(row, 0))
        and not options.kept.has(sheet.place(row))
    ]


def _unit_in(text: str) -> str | None:
    word = re.sub(r"^[(\[]?(in )?|[)\]]$", "", folded(text))
    return word if is_word(word, "unit_cell") or currency_of(word) == word else None


def _drop_units(survey: Survey) -> None:
    """A row of units stands right below the header."""
    sheet, options = survey.sheet, survey.options
    if sheet.n_rows < 3 or sheet.top != 1:
        return
    units = [_unit_in(text) for column, text in _filled(sheet, 1) if column > 0 or _unit_in(text)]
    first = sheet.at(1, sheet.columns[0])
    unnamed = not first or _unit_in(first) or role_of(first) not in (None, Role.DETAIL)
    if not (units and all(units) and unnamed) or options.kept.has(sheet.place(1), first):
        return
    if len(currencies := sorted({unit for unit in units if unit and currency_of(unit)})) > 1:
        raise InputError(say("currencies-in-header", place=sheet.place(1), currencies=currencies))
    options.record.currency = "".join(currencies)
    if set(units) <= {"%", "percent"}:
        options.record.percentages = Percentages(whole=100)
    survey.leave_out_rows([1], Role.UNIT.value)


def drop_other_margins(survey: Survey) -> None:
    sheet, options = survey.sheet, survey.options
    survey.leave_out_rows(sorted(footnote_rows(sheet, options)), "a footnote")
    survey.leave_out_rows(_remark_rows(sheet, options), "a remark")
    _drop_units(survey)


def drop_row_numbers(survey: Survey) -> None:
    """pandas and R write them under an empty heading. They are names only if no others follow."""
    options = survey.options
    if len(survey.all) < 3 or survey.sheet.top != 1 or options.row_names is not None:
        return
    numbers, names = survey.all[:2]
    if folded(numbers.heading) not in ("", "unnamed: 0") or numbers.is_kept or not numbers.sample:
        return
    counted = len(set(numbers.whole_numbers)) == len(numbers.sample)
    named = names.role in (Role.AGENT, Role.AGENT_ID, Role.NAME) or (
        not options.scoring and len(set(names.sample)) > 1 and names.texts == names.sample
    )
    if counted and named:
        survey.asides[numbers.place] = "row numbers"
        survey.sheet.drop_columns([numbers.at])
        survey.look()


def drop_ignored_places(sheet: Sheet, options: Options) -> None:
    """The rows and columns that ``ignore`` gives by number, as "line 7" or "column 3"."""
    wanted = [folded(name) for name in options.ignored.missing()]
    if any(re.fullmatch(r"(line|row) \d+", name) for name in wanted):
        lines = enumerate(map(sheet.line, range(sheet.n_rows)))
        sheet.drop_rows([k for k, n in lines if options.ignored.has(f"line {n}", f"row {n}")])
    if any(re.fullmatch(r"column \d+", name) for name in wanted):
        sheet.drop_columns({k for k in range(sheet.width) if options.ignored.has(column_place(k))})
