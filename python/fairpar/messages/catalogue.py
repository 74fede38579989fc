"""Finds the entry for a code, and fills it in. Entries are in Fluent: https://projectfluent.org

Beside its own fields, an entry has the nouns: $agent, $agents, $Agent, $Agents, $an_agent and
$An_agent; and likewise for item, copy and holder. `_FUNCTIONS` has what it may call. A line break
in an entry counts as a space.
"""

import re
import threading
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import cache
from importlib import resources
from typing import Any

import numpy as np
from fluent.runtime import FluentBundle
from fluent.runtime.types import FluentType
from fluent.syntax import FluentParser, ast
from fluent.syntax.visitor import Visitor

from fairpar.messages.phrases import Noun, counted, listing
from fairpar.messages.wording import Wording, flag, keyword, option

_ENTRY = re.compile(r"^([a-z][\w-]*) *=.*(?:\n+ +.*)*", re.MULTILINE)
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
    "IF": _if,
    "FORM": lambda count, one, many: one if count == 1 else many,
    "COUNT": _on_values(counted),
    "PLURAL": _on_values(lambda kind: kind.many),
    "LIST": _on_values(listing),
    "ALL": _on_values(lambda names: listing(names, len(names))),
    "QUOTE": _on_values(_quoted),
    "OPTION": _on_values(option),
    "ON": _on_values(lambda name: option(name, True)),
    "OFF": _on_values(lambda name: option(name, False)),
    "FLAG": _on_values(flag),
    "KEYWORD": _on_values(keyword),
}


def entries_in(text: str) -> dict[str, str]:
    """The source of each, by its code."""
    return {entry[1]: entry[0] for entry in _ENTRY.finditer(text)}


@cache
def general_entries() -> dict[str, str]:
    files = resources.files(__package__).joinpath("en").iterdir()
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
    all of them would take longer than most commands do."""

    def __init__(self, own_entries: str) -> None:
        self._sources = general_entries() | entries_in(own_entries)
        self._bundle = FluentBundle(["en"], _FUNCTIONS, use_isolating=False)
        self._variables: dict[str, set[str]] = {}
        self._lock = threading.RLock()

    def has(self, code: str) -> bool:
        return code in self._sources

    def variables(self, code: str) -> set[str]:
        """Those that the entry needs, with those of the entries that it refers to."""
        with self._lock:
            if code not in self._variables:
                entry = Entry(self._sources[code])
                self._bundle.add_resource(entry.resource)
                self._bundle.get_message(code)  # compiles it, which two threads must not do at once
                others = map(self.variables, entry.references)
                self._variables[code] = entry.variables.union(*others)
            return self._variables[code]

    def fill(self, code: str, fields: Mapping[str, Any]) -> str:
        arguments = {name: _wrapped(fields[name]) for name in self.variables(code)}
        pattern, texts = self._bundle.get_message(code).value, list[str]()
        assert pattern is not None
        token = _texts.set(texts)
        try:
            with_gaps, faults = self._bundle.format_pattern(pattern, arguments)
        finally:
            _texts.reset(token)
        if faults:
            raise RuntimeError(f"the entry {code} cannot be filled in") from faults[0]
        parts = str(with_gaps).split("\0")
        return "".join(texts[int(part)] if k % 2 else part for k, part in enumerate(parts))


catalogue = cache(_Catalogue)


@cache
def noun_fields(agent: Noun, item: Noun, copy: Noun, holder: Noun) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for general, own in zip(Wording().nouns.values(), (agent, item, copy, holder), strict=True):
        fields[general.one], fields[general.many] = own, own.many
        any_one = f"{general.article}_{general.one}", f"{own.article} {own.one}"
        fields[any_one[0]] = any_one[1]
        for name, word in (general.one, own.one), (general.many, own.many), any_one:
            fields[name.capitalize()] = word[:1].upper() + word[1:]
    return fields


def render(code: str, fields: Mapping[str, Any], wording: Wording) -> str:
    shared = {"is_job": wording.job is not None, **noun_fields(**wording.nouns), **wording.fields}
    known = {**shared, **fields}
    return catalogue(wording.entries).fill(code, known)
