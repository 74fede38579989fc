"""The most that each agent can pay: from a number, text, a file or a line of the main file."""

import os
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.held import is_file
from fairpar.files.options import Options, is_own_line, split_path
from fairpar.files.side.counts import name_column
from fairpar.files.side.table import Finder, SideTable, open_side_table
from fairpar.files.source import Source, naming
from fairpar.files.tabular.numerals import POINT_CURRENCIES, parse_numeral
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.headings import ID_ROLES, is_word
from fairpar.model.names import Name
from fairpar.money.budgets import to_budgets


def _budget_in(cell: Any) -> Any:
    """An empty cell is no limit. Money has two decimals, so three digits are thousands."""
    if not isinstance(cell, str):
        return cell
    if not cell.strip() or is_word(cell, "no_limit"):
        return None
    numeral = parse_numeral(cell)
    if numeral is None or numeral.form == Form.EMPTY or "%" in cell or cell.strip().isalpha():
        raise InputError(say("budget-form", cell=cell))
    if numeral.form not in (Form.DOUBTFUL_COMMA, Form.DOUBTFUL_POINT):
        return numeral.value
    value: Decimal = numeral.value.scaleb(3)
    if numeral.form == Form.DOUBTFUL_POINT or numeral.currency not in POINT_CURRENCIES:
        note(say("amount-read-as", name="budget", text=cell, value=f"{float(value):g}"))
    return value


def _budget_column(table: SideTable, names: int) -> int:
    if table.stated is not None:
        return table.stated
    others = [k for k in table.columns if k != names]
    headed = [k for k in others if is_word(table.headings[k], "budget")]
    numeric = [
        k
        for k in others
        if table.role(k) not in ID_ROLES and any(map(parse_numeral, table.cells(k)))
    ]
    if len(found := headed or numeric or others) != 1:
        raise InputError(say("counts-column-unclear", count=len(found), what="budgets"))
    return found[0]


def _by_name(entries: list[tuple[str, Name, Any]], finder: Finder) -> dict[Name, Any]:
    """From the place, the name and the cell of each entry."""
    budgets = {}
    for place, name, cell in entries:
        if not finder.is_left_out(name):
            with naming(place):
                if (agent := finder.names[finder.index(name)]) in budgets:
                    raise InputError(say("listed-twice", name=name))
                budgets[agent] = _budget_in(cell)
    return budgets


def _from_file(path: Source, finder: Finder, encoding: str | None) -> Any:
    table = open_side_table(path, [finder], encoding)
    if isinstance(table, dict):
        return _by_name([(repr(name), name, cell) for name, cell in table.items()], finder)
    if not isinstance(table, SideTable):
        return table
    names = name_column(table, finder)
    column, rows = _budget_column(table, names), zip(table.places, table.rows, strict=True)
    return _by_name([(place, row[names], row[column]) for place, row in rows], finder)


def _from_text(text: str, finder: Finder) -> Any:
    with naming("--budgets"):
        if "=" not in text:
            return _budget_in(text)
        entries = [part.rpartition("=") for part in re.split(r",(?=[^,=]*=)", text)]
        return _by_name([(name, name.strip(), cell) for name, _, cell in entries], finder)


def read_budgets(options: Options) -> dict[Name, Fraction | None] | None:
    """Once the main file is read. Text is one amount for all, or such as ``Ann=600,Bo=550``."""
    given = options.record.budget_line if options.budgets is None else options.budgets
    if given is None:
        return None
    finder = Finder(options.record.sides[0])
    is_text = isinstance(given, str) and not is_own_line(given)
    if (
        is_text
        and not os.path.exists(split_path(given)[0])
        and re.search(r"=|^\W*\d[^a-z]*$|^\W*\d[\d.,]* ?\w*$", given)
    ):
        given = _from_text(given, finder)
    elif is_file(given):
        with naming(given):
            given = _from_file(given, finder, options.encoding)
    return dict(zip(finder.names.all, to_budgets(given, finder.names), strict=True))
