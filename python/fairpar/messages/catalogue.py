"""Finds the entry for a code, and fills it in. Entries are in Fluent: https://projectfluent.org

An entry has its own fields, and `Wording.shared_fields`. `_FUNCTIONS` has what it may call. A line
break in it counts as a space.
"""

import re
import threading
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from fluent.runtime import FluentBundle
from fluent.runtime.types import FluentType
from fluent.syntax import FluentParser, ast
from fluent.syntax.visitor import Visitor

from fairpar.errors import InputError
from fairpar.messages.language import ENGLISH, ENTRY, Language
from fairpar.messages.phrases import Noun, counted, listing, ordinal
from fairpar.messages.style import is_singular
from fairpar.messages.wording import Wording, flag, keyword, option

_MOST_REMEMBERED = 4096  # sentences; the letters to a class say the same few again and again
_MOST_CATALOGUES = 64  # for each job and language; a server may see many files of its users
_UNCHANGING = str, int, np.integer, np.bool_, Noun, type(None)
_texts: ContextVar[list[str]] = ContextVar("texts")


class _Field(FluentType):
    """Fluent sees only a numbered gap for it, since it refuses text of over 2,500 characters."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __eq__(self, key: object) -> bool:
        """Of a variant."""
        return str(self.value) == key

    def format(self, locale: Any) -> str:
        texts = _texts.get()
        texts.append(str(self.value))
        return f"\0{len(texts) - 1}\0"


def _wrapped(value: Any) -> Any:
    """A whole number is a count, which can choose a plural form, and has its digits grouped."""
    return int(value) if type(value) is int or isinstance(value, np.integer) else _Field(value)


def _plain(argument: Any) -> Any:
    if isinstance(argument, _Field):
        return argument.value
    return int(argument) if isinstance(argument, int) else argument


def _on_values(function: Callable[..., Any]) -> Callable[..., _Field]:
    return lambda *given, **named: _Field(
        function(*map(_plain, given), **{name: _plain(x) for name, x in named.items()})
    )


def _if(condition: Any, then: Any, otherwise: Any = "") -> Any:
    return then if _plain(condition) else otherwise


def _quoted(value: Any, most: int | None = None) -> str:
    return repr(value)[:most]


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "IF": _if,  # IF($has_shares, ", given the shares")
    "FORM": lambda count, one, many: one if is_singular(count) else many,  # FORM($n, "is", "are")
    "ORDINAL": _on_values(ordinal),  # in English
    "COUNT": _on_values(counted),  # COUNT($count, $item) or COUNT($count, "row")
    "PLURAL": _on_values(lambda kind: kind.many),
    "LIST": _on_values(listing),  # LIST($names, 4) has the first four, and then "2 more"
    "ALL": _on_values(lambda names: listing(names, len(names))),
    "QUOTE": _on_values(_quoted),
    "OPTION": _on_values(option),  # this and the rest name an option as the caller would give it
    "ON": _on_values(lambda name: option(name, True)),
    "OFF": _on_values(lambda name: option(name, False)),
    "FLAG": _on_values(flag),
    "KEYWORD": _on_values(keyword),
}


def entries_in(text: str) -> dict[str, str]:
    """The source of each, by its code."""
    return {entry[1]: entry[0] for entry in ENTRY.finditer(text)}


@cache
def general_entries() -> dict[str, str]:
    files = Path(__file__).with_name("en").glob("*.ftl")
    return entries_in("\n".join(file.read_text("utf-8") for file in files))


class Entry(Visitor):
    """One entry, parsed, with the variables and the other entries that it uses."""

    def __init__(self, source: str) -> None:
        self.variables, self.references = set[str](), set[str]()
        self.resource = FluentParser(with_spans=False).parse(source)
        self.visit(self.resource)

    def visit_Junk(self, node: ast.Junk) -> None:
        raise SyntaxError(f"{node.annotations[0].message}, in the entry {node.content}")

    def visit_TextElement(self, node: ast.TextElement) -> None:
        node.value = re.sub(r"\n *", " ", node.value)

    def visit_VariableReference(self, node: ast.VariableReference) -> None:
        self.variables.add(node.id.name)

    def visit_MessageReference(self, node: ast.MessageReference) -> None:
        self.references.add(node.id.name)


class _Catalogue:
    """The general entries, under those of one job. Each is parsed when it is first used, since
    all of them would take longer than most commands do.

    The names of options come from the wording, so one catalogue serves one job alone.
    """

    def __init__(self, job: str | None, own_entries: str, language: Language = ENGLISH) -> None:
        self._translated = entries_in(language.entries_for(job))
        self._sources = general_entries() | entries_in(own_entries) | self._translated
        self._bundle = FluentBundle([language.locale], _FUNCTIONS, use_isolating=False)
        self._variables: dict[str, tuple[str, ...]] = {}
        self._lock = threading.RLock()
        self._remembered = lru_cache(_MOST_REMEMBERED, typed=True)(self._filled)

    @property
    def codes(self) -> list[str]:
        return list(self._sources)

    def has(self, code: str) -> bool:
        return code in self._sources

    def variables(self, code: str) -> tuple[str, ...]:
        """Those that the entry needs, with those of the entries that it refers to."""
        with self._lock:
            if code not in self._variables:
                entry = Entry(self._sources[code])
                self._bundle.add_resource(entry.resource)
                self._variables[code] = ()  # should a user's entry refer to itself
                self._bundle.get_message(code)  # compiles it, which two threads must not do at once
                others = map(self.variables, entry.references)
                self._variables[code] = tuple(entry.variables.union(*others))
            return self._variables[code]

    def fill(self, code: str, values: list[Any]) -> str:
        """With a value for each of its `variables`."""
        are_plain = all(isinstance(x, _UNCHANGING) for x in values)
        return (self._remembered if are_plain else self._filled)(code, *values)

    def _filled(self, code: str, *values: Any) -> str:
        arguments = dict(zip(self.variables(code), map(_wrapped, values), strict=True))
        pattern, texts = self._bundle.get_message(code).value, list[str]()
        assert pattern is not None
        token = _texts.set(texts)
        try:
            with_gaps, faults = self._bundle.format_pattern(pattern, arguments)
        finally:
            _texts.reset(token)
        if faults and code in self._translated:
            raise InputError(f"the entry {code} of the language's file is at fault: {faults[0]}")
        if faults:
            raise RuntimeError(f"the entry {code} cannot be filled in") from faults[0]
        parts = str(with_gaps).split("\0")
        return "".join(texts[int(part)] if k % 2 else part for k, part in enumerate(parts))


catalogue = lru_cache(_MOST_CATALOGUES)(_Catalogue)


def render(code: str, fields: Mapping[str, Any], wording: Wording) -> str:
    entries = catalogue(wording.job, wording.entries, wording.language)
    shared = wording.shared_fields
    try:
        values = [(fields if x in fields else shared)[x] for x in entries.variables(code)]
    except KeyError as error:
        if not wording.language.files:
            raise
        raise InputError(f"the entry {code} of the language's file has no field {error}") from None
    return entries.fill(code, values)
