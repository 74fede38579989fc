"""Trims what stands around a table: titles, a row of units, footnotes and row numbers."""

import re

from fairpar.errors import note
from fairpar.files.options import Options, Percentages, option
from fairpar.files.tabular.numerals import currency_of, is_value, looks_numeric
from fairpar.files.tabular.sheet import Sheet, edges
from fairpar.model.headings import Role, role_of
from fairpar.model.names import folded, listing

_MOST_MARGIN_ROWS = 20
_WIDEST = 1000  # the cells of a row that are looked at
_UNIT = re.compile(r"-|%|points?|pts\.?|percent|dollars?|euros?|pounds?|hours?|score|value")
_NAME_PARTS = ("al", "bin", "da", "de", "del", "den", "der", "di", "du", "la", "van", "von", "y")
_FOOTNOTE_MARK = re.compile(
    r"[*†‡]|# |\(\w\) |(notes?|nb|n\.b\.?|sources?|key|legend|signed|date|updated)\s*:",
    re.IGNORECASE,
)


def _filled(sheet: Sheet, row: int) -> list[tuple[int, str]]:
    return [(k, text) for k, text in enumerate(sheet.row(row, slice(_WIDEST))) if text]


def _is_title(sheet: Sheet, row: int, usual_width: int, last_row: int) -> bool:
    """Is this a comment, or a lone piece of text above a table?"""
    if row >= min(sheet.n_rows - 1, _MOST_MARGIN_ROWS) or usual_width < 2:
        return False
    filled, last, width = _filled(sheet, row), _filled(sheet, last_row), sheet.cells.width(row)
    if not filled or not last or looks_numeric(filled[0][1]):
        return False
    if width < usual_width - 1:  # with a number in it, only above a header
        below = _filled(sheet, row + 1)[-1:]
        return not all(looks_numeric(text) for _, text in [filled[-1], *below])
    if filled[0][1].startswith("# ") and width != usual_width:
        return True
    below = _filled(sheet, row + 1)
    if 1 < len(filled) <= len(below) / 2 and not any(looks_numeric(x) for _, x in filled + below):
        return True  # headings over groups of columns
    has_room = usual_width > 2 or width < usual_width
    return len(filled) == 1 and filled[0][0] <= last[0][0] and has_room and len(last) > 1


def _drop_titles(sheet: Sheet) -> list[str]:
    widths = sorted(sheet.cells.width(row) for row in edges(sheet.n_rows))
    last_rows = range(sheet.n_rows - 1, max(-1, sheet.n_rows - _MOST_MARGIN_ROWS), -1)
    last = next((row for row in last_rows if len(_filled(sheet, row)) > 1), sheet.n_rows - 1)
    top = 0
    while _is_title(sheet, top, widths[len(widths) // 2], last):
        top += 1
    titles = [text for row in range(top) for _, text in _filled(sheet, row)]
    if top:
        note(
            f"{sheet.place(0)} was read as a title, and everything above {sheet.place(top)}"
            f" was skipped; to keep it, use {option('skip_rows', 0)}"
        )
    sheet.drop_rows(range(top))
    return titles


def footnote_rows(sheet: Sheet, options: Options) -> list[int]:
    """The last rows, if they hold a remark and no values. A name alone is an agent."""
    candidates, footnotes = [], []
    for row in range(sheet.n_rows - 1, max(1, sheet.n_rows - _MOST_MARGIN_ROWS), -1):
        texts = [text for _, text in _filled(sheet, row)]
        if not texts or options.kept.has(sheet.place(row), texts[0]):
            break
        sparse = len(texts) == 1 or 2 * len(texts) <= min(sheet.n_columns, _WIDEST)
        if not sparse or any(is_value(text, options.scoring) for text in texts):
            break
        candidates.append(row)
        words = texts[0].split()
        lower = sum(word.islower() and word not in _NAME_PARTS for word in words)
        set_apart = sheet.cells.line(row) > sheet.cells.line(row - 1) + 1
        sentence = lower >= 4 or (lower >= 1 and (set_apart or texts[0][-1] in ".:!"))
        if _FOOTNOTE_MARK.match(texts[0]) or (len(words) > 2 and sentence):
            footnotes = list(candidates)
        if set_apart and footnotes:
            return candidates
    return footnotes


def _unit_in(text: str) -> str | None:
    word = re.sub(r"^[(\[]?(in )?|[)\]]$", "", folded(text))
    return word if _UNIT.fullmatch(word) or currency_of(word) == word else None


def _drop_units(sheet: Sheet, options: Options) -> None:
    """A row of units stands right below the header."""
    if sheet.n_rows < 3:
        return
    filled = _filled(sheet, 1)
    units = [_unit_in(text) for column, text in filled if column > 0 or _unit_in(text)]
    first = sheet.at(1, 0)
    unnamed = not first or _unit_in(first) or role_of(first) not in (None, Role.DETAIL)
    if not (units and all(units) and unnamed) or options.kept.has(sheet.place(1), first):
        return
    if len(currencies := sorted({unit for unit in units if unit and currency_of(unit)})) > 1:
        raise ValueError(
            f"{sheet.place(1)} gives different currencies, {listing(currencies)}; use only one"
        )
    if set(units) <= {"%", "percent"}:
        options.percentages = Percentages(whole=100)
    sheet.left_out[sheet.place(1)] = Role.UNIT.value
    sheet.drop_rows([1])


def _drop_row_numbers(sheet: Sheet, options: Options) -> None:
    """pandas and R write them under an empty heading. They are names only if no others follow."""
    if sheet.n_rows < 2 or sheet.n_columns < 3 or options.header is False:
        return
    if folded(sheet.at(0, 0)) not in ("", "unnamed: 0") or options.row_names is not None:
        return
    numbers, names = sheet.sample(0), sheet.sample(1)
    counted = all(text.isdigit() for text in numbers) and len(set(numbers)) == len(numbers)
    named = role_of(sheet.at(0, 1)) in (Role.AGENT, Role.AGENT_ID, Role.NAME) or (
        not options.scoring
        and len(set(names)) > 1
        and not any(is_value(x, options.scoring) for x in names)
    )
    if counted and named and not options.kept.has(sheet.column_place(0)):
        sheet.left_out[sheet.column_place(0)] = "row numbers"
        sheet.drop_columns([0])


def _drop_by_place(sheet: Sheet, options: Options) -> None:
    """The rows and columns that ``ignore`` gives by number, as "line 7" or "column 3"."""
    wanted = [folded(name) for name in options.ignored.missing()]
    if any(re.fullmatch(r"(line|row) \d+", name) for name in wanted):
        lines = map(sheet.cells.line, range(sheet.n_rows))
        rows = [k for k, n in enumerate(lines) if options.ignored.has(f"line {n}", f"row {n}")]
        for row in rows:
            first, *rest = sheet.row(row, slice(_WIDEST))
            sheet.ignored_rows += [first, *(text for text in rest if not looks_numeric(text))]
        sheet.drop_rows(rows)
    if any(re.fullmatch(r"column \d+", name) for name in wanted):
        columns = [k for k in range(sheet.n_columns) if options.ignored.has(sheet.column_place(k))]
        sheet.ignored_columns += [sheet.headings[k] for k in columns]
        sheet.drop_columns(columns)


def trim(sheet: Sheet, options: Options) -> list[str]:
    """Leaves the table alone in the sheet, and returns the texts of its title."""
    _drop_by_place(sheet, options)
    titles = _drop_titles(sheet) if options.skip_rows is None else []
    footnotes = footnote_rows(sheet, options)
    sheet.left_out |= {sheet.place(row): "a footnote" for row in sorted(footnotes)}
    sheet.drop_rows(footnotes)
    _drop_units(sheet, options)
    if options.columns is None:
        _drop_row_numbers(sheet, options)
    return titles
