"""A job's own words: for its people and things, and for amounts of money."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fairpar.model.names import counted

_PYTHON_OPTION = re.compile(r""" \((\w+=('[^']*'|"[^"]*"|[^()'"])*|save|write_report)\)""")
_KEYWORD = re.compile(r"\b(min_load|min_copies|min_if_open|max_chance|change_cost)\b")
_QUOTED = re.compile(r"""((?<!\w)'[^']*'(?!\w)|"[^"]*")""")
# Not as part of a flag or a path.
_GENERAL_NOUN = re.compile(
    r"(?<![-\w/.])([Aa]n? )?(agents?|holders?|items?|copy|copies)(?![\w/]|\.\w)"
)


class Noun(NamedTuple):
    one: str
    many: str

    @classmethod
    def regular(cls, one: str) -> "Noun":
        return cls(one, f"{one}s")

    def counted(self, count: int) -> str:
        return counted(count, self.one, self.many)

    def any_one(self) -> str:
        """With its article."""
        return f"{'an' if re.match('[aeiou]|heir', self.one) else 'a'} {self.one}"


@dataclass(frozen=True)
class Words:
    """``place`` is one copy of a thing, and ``flags`` has the job's own for some general ones."""

    person: Noun
    thing: Noun
    place: Noun
    flags: Mapping[str, str] = field(default_factory=dict)

    def turned(self) -> "Words":
        return Words(self.thing, self.person, self.place, self.flags)

    def _noun_for(self, match: re.Match[str]) -> str:
        noun = {"a": self.person, "h": self.person, "i": self.thing, "c": self.place}[match[2][0]]
        if match[2].endswith("s"):
            return (match[1] or "") + noun.many
        return match[1][0] + noun.any_one()[1:] if match[1] else noun.one

    def _reword_unquoted(self, text: str) -> str:
        text = _KEYWORD.sub(lambda match: f"--{match[1].replace('_', '-')}", text)
        text = re.sub(r"--[a-z-]+", lambda match: self.flags.get(match[0], match[0]), text)
        return _GENERAL_NOUN.sub(self._noun_for, text)

    def reword(self, message: str) -> str:
        """A note or an error of the library, which speaks of agents and items. Quotations stay."""
        parts = _QUOTED.split(without_keywords(message))
        return "".join(x if k % 2 else self._reword_unquoted(x) for k, x in enumerate(parts))


def without_keywords(message: str) -> str:
    """Without the spelling for Python that follows each flag."""
    return _PYTHON_OPTION.sub("", message)


def currency_sign(currency: str) -> str:
    """As people write it, from the lower case in which it was read."""
    return currency.upper() if "$" in currency or re.fullmatch("[a-z]{3}", currency) else currency


def with_currency(number: str, currency: str) -> str:
    """A sign goes before the digits, and a code after them."""
    sign, digits = currency_sign(currency), number.removeprefix("-")
    if sign[:1].isalpha() and "$" not in sign:
        return f"{number} {sign}"
    return f"{number.removesuffix(digits)}{sign}{digits}"
