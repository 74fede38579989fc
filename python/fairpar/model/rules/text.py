"""Reads a rule from its text. The grammar, in which a name is some words, or is in quotes:

rule    = "only if" name ("in" | "not in" | ">=" | "<=") name
        | bounds [["different"] name] ["per" name {"and" name}] ["where" tests]
          [", or none"] [", penalty" number]
bounds  = ("at most" | "at least" | "exactly") bound | "between" bound "and" bound
tests   = name "is" value {"or" value} ["and" tests]
"""

import json
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.rules.attributes import as_number, nearest
from fairpar.model.rules.forms import KEYWORDS, RELATIONS, STARTS, WORD, OnlyIf, Quota, Rule
from fairpar.model.rules.keywords import with_english_keywords

_TOKEN = re.compile(rf"""\s*(?:("(?:[^"\\]|\\.)*"|'[^']*')|({WORD}(?:'{WORD})*)|(>=|<=|\S))""")


class _Token(NamedTuple):
    text: str
    kind: str  # "quoted", "word" or "sign"
    start: int


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(text):
        group = match.lastindex or 0
        kind, own = ("quoted", "word", "sign")[group - 1], match[group]
        if kind == "quoted":
            try:
                own = json.loads(own, strict=False) if own[0] == '"' else own[1:-1]
            except ValueError:  # a backslash that escapes nothing
                own = own[1:-1]
        tokens.append(_Token(own, kind, match.start(group)))
    return tokens


def _number(word: str) -> int | float | Fraction | None:
    if re.fullmatch(r"[0-9]{1,30}/[1-9][0-9]{0,30}", word):
        return Fraction(word)
    if (number := as_number(word)) is None or number.denominator == 1:
        return None if number is None else int(number)
    return float(word) if as_number(float(word)) == number else number


class _Reader:
    def __init__(self, text: str, is_known: Callable[[str], bool]) -> None:
        self._text, self._is_known, self._left = text, is_known, _tokens(text)

    def _starts_with(self, phrase: str) -> bool:
        words = phrase.split()
        return [x.text.casefold() for x in self._left[: len(words)] if x.kind != "quoted"] == words

    def _takes(self, phrase: str) -> bool:
        if found := self._starts_with(phrase):
            del self._left[: len(phrase.split())]
        return found

    def _fail(self, expected: str, phrases: tuple[str, ...] = ()) -> NoReturn:
        if not self._left:
            raise InputError(say("rule-ends-early", expected=expected))
        start, words = self._left[0].start, [x.text for x in self._left[:2]]
        near = nearest(" ".join(words), phrases) or nearest(words[0], phrases)
        found, place = self._text[start:], start + 1
        raise InputError(say("rule-syntax", expected=expected, found=found, place=place, near=near))

    def _one_of(self, *phrases: str) -> str:
        for phrase in phrases:
            if self._takes(phrase):
                return phrase
        self._fail(" or ".join(map(repr, phrases)), phrases)

    def _words(self) -> list[str]:
        """Those up to the next keyword or sign."""
        words = []
        for token in self._left:
            if token.kind != "word" or token.text.casefold() in KEYWORDS:
                break
            words.append(token.text)
        return words

    def _has_name(self) -> bool:
        return bool(self._left) and (self._left[0].kind == "quoted" or bool(self._words()))

    def _name(self, expected: str = "a name", count: int | None = None) -> str:
        if not self._has_name():
            self._fail(expected)
        words = self._words()[:count] or [self._left[0].text]
        del self._left[: len(words)]
        return " ".join(words)

    def _value(self) -> Any:
        words = self._words()
        name, number = self._name("a value"), _number(words[0]) if len(words) == 1 else None
        return name if number is None else number

    def _bound(self) -> Any:
        """In "at most max load hours", the attributes that there are tell where the bound ends."""
        words = self._words()
        if words and (number := _number(words[0])) is not None:
            del self._left[0]
            return number
        known = (k for k in range(len(words), 0, -1) if self._is_known(" ".join(words[:k])))
        return self._name("a number or a name", next(known, None))

    def _quota(self, start: str) -> Quota:
        least = most = self._bound()
        if start == "between":
            self._one_of("and")
            most = self._bound()
        distinct = self._name() if self._takes("different") else None
        summed = self._name() if distinct is None and self._has_name() else None
        per: list[str] = []
        where: dict[str, list[Any]] = {}
        while self._takes("and" if per else "per"):
            per.append(self._name())
        while self._takes("and" if where else "where"):
            if (name := self._name()) in where:
                raise InputError(say("rule-tests-twice", name=name))
            self._one_of("is")
            where[name] = [self._value()]
            while not self._starts_with("or none") and self._takes("or"):
                where[name].append(self._value())
        return Quota(
            per,
            where=where,
            sum=summed,
            distinct=distinct,
            at_least=None if start == "at most" else least,
            at_most=None if start == "at least" else most,
            or_none=self._takes(", or none") or self._takes("or none"),
            penalty=self._value() if self._takes(", penalty") else None,
        )

    def rule(self) -> Rule:
        start = self._one_of(*STARTS)
        is_quota = start != "only if"
        rule = (
            self._quota(start)
            if is_quota
            else OnlyIf(self._name(), self._one_of(*RELATIONS), self._name())
        )
        if self._left:
            self._fail(
                "the end of the rule",
                ("per", "where", ", or none", ", penalty") if is_quota else (),
            )
        return rule


def read_rule(text: str, is_known: Callable[[str], bool]) -> Rule:
    """``is_known`` says whether a name is that of an attribute."""
    return _Reader(with_english_keywords(text), is_known).rule()
