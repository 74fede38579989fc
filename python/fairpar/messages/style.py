"""How the present language writes numbers, dates and lists. Babel knows that for each locale."""

import datetime
import re
from contextvars import ContextVar
from functools import cache
from typing import Any

present_locale = ContextVar("locale", default="en")


@cache
def babel_locale(code: str) -> Any:
    from babel import Locale  # slow to import, and English needs it only for dates

    return Locale.parse(code.replace("-", "_"))


@cache
def _marks(code: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    locale = babel_locale(code)
    gap = "\N{NO-BREAK SPACE}" * (locale.percent_formats[None].suffix[0][:1].isspace())
    marks = {",": get_group_symbol(locale), ".": get_decimal_symbol(locale), "%": f"{gap}%"}
    return str.maketrans(marks)


def localised(number: str) -> str:
    """From the English form, such as ``1,234.5`` or ``40%``."""
    code = present_locale.get()
    return number if code == "en" else number.translate(_marks(code))


def is_singular(count: Any) -> bool:
    """In French, 0 is too."""
    code = present_locale.get()
    return bool(count == 1 if code == "en" else babel_locale(code).plural_form(count) == "one")


def last_joint(joint: str) -> str:
    """The word for "and" or for "or"."""
    if (code := present_locale.get()) == "en":
        return joint
    pattern = babel_locale(code).list_patterns["standard" if joint == "and" else "or"]["2"]
    return re.sub(r"\{\d\}", "", pattern).strip()


def has_sign_first() -> bool:
    """Whether the sign of a currency goes before the digits."""
    code = present_locale.get()
    return code == "en" or babel_locale(code).currency_formats["standard"].pattern[0] == "¤"


def _locale_for_dates() -> Any:
    """Plain English has the day before the month, as most of the world reads it."""
    code = present_locale.get()
    return babel_locale("en_GB" if code == "en" else code)


def long_date(day: datetime.date) -> str:
    from babel.dates import format_date

    return str(format_date(day, "long", _locale_for_dates()))


def short_day(day: datetime.date) -> str:
    """Such as "Mon 4 Jan"."""
    from babel.dates import format_skeleton

    noon = datetime.datetime.combine(day, datetime.time(12))
    return str(format_skeleton("MMMEd", noon, locale=_locale_for_dates()))
