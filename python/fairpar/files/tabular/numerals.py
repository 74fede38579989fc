"""The text of one cell as a value: a number as people write it, a rank, or a bid word."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from fairpar._core import Form
from fairpar.files.options import Scoring
from fairpar.model.headings import is_word, rank_in_cell
from fairpar.model.names import folded

POINT_CURRENCIES = ("$", "£", "¥", "₹", "usd", "gbp", "cad", "aud", "nzd", "jpy", "inr", "us$")

_CURRENCY_WORD = re.compile(
    r"(?<![a-z])(usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|inr|ils|nis|sek|nok|dkk|pln|czk|huf|brl|mxn"
    r"|zar|kr\.?|zł|kč|(?:us|ca|au|nz|hk|[acr])\$)(?![a-z])"
)
_NUMBER = re.compile(r"([-+]?)([0-9.,' ]*[0-9][.,]?)(e[-+]?[0-9]{1,3})?( ?%)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])(?:[0-9]{2,3}\1)*[0-9]{3}")
_COUNT = re.compile(r"(\d{1,9})([.,]0{1,2})?")
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'"})


class Numeral(NamedTuple):
    value: Decimal  # with a doubtful mark taken as the decimal one
    form: Form
    currency: str = ""


def _digits_and_form(body: str) -> tuple[str, Form] | None:
    """A number's digits with a point as the decimal mark, and what its marks reveal."""
    whole, mark, fraction = body, "", ""
    last = max(body.rfind("."), body.rfind(","))
    if last >= 0 and body.count(body[last]) == 1:
        whole, mark, fraction = body[:last], body[last], body[last + 1 :]
    form = {"": Form.WHOLE, ".": Form.POINT, ",": Form.COMMA}[mark]
    if grouped := _GROUPED.fullmatch(whole):
        form = {",": Form.POINT, ".": Form.COMMA}.get(grouped[1], form)
        whole = whole.replace(grouped[1], "")
    elif len(fraction) == 3 and re.fullmatch("[1-9][0-9]{0,2}", whole):
        form = Form.DOUBTFUL_POINT if mark == "." else Form.DOUBTFUL_COMMA
    return (f"{whole}.{fraction}", form) if (whole + fraction).isdigit() else None


def currency_of(text: str) -> str | None:
    """The first currency sign or code in some folded text."""
    signs = _CURRENCY_WORD.findall(text) or [c for c in text if unicodedata.category(c) == "Sc"]
    return signs[0] if signs else None


@lru_cache(maxsize=4096)
def parse_numeral(text: str) -> Numeral | None:
    """A number with any currency sign, grouping, percent sign or accountant's brackets."""
    if len(text) > 100:
        return None
    if text.isascii() and text.isdigit():
        return Numeral(Decimal(text), Form.WHOLE)
    text = folded(unicodedata.normalize("NFKC", text).translate(_SPELLINGS))
    text = text.removeprefix("'").removeprefix('="').removesuffix('"')  # ways to force text
    currency = currency_of(text) or ""
    text = text.replace(currency, "", 1).strip()
    if text in ("", "-"):
        return Numeral(Decimal(0), Form.EMPTY) if text or not currency else None
    if text in ("true", "false"):
        return Numeral(Decimal(text == "true"), Form.WHOLE)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    match = _NUMBER.fullmatch(text)
    found = match and _digits_and_form(match[2].strip())
    if not match or not found:
        return None
    digits, form = found
    sign, _, exponent, percent = match.groups("")
    value = Decimal(sign + digits + exponent)
    if exponent or percent:
        form = {Form.DOUBTFUL_POINT: Form.POINT, Form.DOUBTFUL_COMMA: Form.COMMA}.get(form, form)
    return Numeral(value / 100 if percent else value, form, currency)


def looks_numeric(text: str) -> bool:
    numeral = parse_numeral(text)
    return numeral is not None and numeral.form != Form.EMPTY


def count_in(text: str) -> int | None:
    """The whole number in a cell such as ``3`` or ``3.00``, or None."""
    match = _COUNT.fullmatch(text)
    return int(match[1]) if match else None


def without_point(text: str) -> str:
    """pandas writes the number 3 as 3.0 in a column that has gaps."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def is_value(text: str, scoring: Scoring) -> bool:
    """Could this cell be a value: empty, a number, a rank, or a word with a score?"""
    if scoring.knows(folded(text)) or parse_numeral(scoring.unmarked(text)) is not None:
        return True
    return len(text) < 60 and rank_in_cell(text) is not None


def says_yes(text: str) -> bool:
    """Whether a cell under a heading such as "Conflict" marks one. Any reason given does."""
    if (numeral := parse_numeral(text)) is not None:
        return numeral.value != 0
    return not is_word(text, "negative")


@lru_cache(maxsize=4096)
def is_no_choice(text: str) -> bool:
    """Such as an empty cell, or "none"."""
    return is_word(text, "no_choice")
