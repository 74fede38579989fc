"""The names of the agents, or of the items, and the way from a name to its index."""

import re
import sys
import unicodedata
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, SupportsIndex, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import Noun
from fairpar.messages.wording import noun
from fairpar.model.scale import Array

Name: TypeAlias = Any  # anything hashable


def plain(name: Name) -> Name:
    """A NumPy scalar as the Python value that it stands for."""
    if not isinstance(name, np.generic):
        return name
    if isinstance(name, np.datetime64 | np.timedelta64) and isinstance(name.item(), int):
        in_microseconds = name.astype(f"{name.dtype.char}8[us]")  # the finest that Python has
        return in_microseconds.item() if in_microseconds == name else name
    return name.item()


def is_pandas_na(name: Name) -> bool:
    """That value refuses to be compared, and so can be no name."""
    return "pandas" in sys.modules and name is sys.modules["pandas"].NA


def folded(text: str) -> str:
    """What is left of a name without its letter case and its spacing."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    return " ".join(text.casefold().split())


def names_a_person(name: Name) -> bool:
    """Whether it is an email, or the ID of a profile on OpenReview."""
    return isinstance(name, str) and bool(re.fullmatch(r"~\S+\d|[^@\s]+@[^@\s]+\.\w+", name))


class Names:
    """One axis of an instance. Without labels, each index is its own name."""

    def __init__(self, kind: str, count: int, labels: Iterable[Name] | None = None) -> None:
        self.kind = kind
        self.count = count
        self.labels: tuple[Name, ...] | None = None
        if labels is None:
            return
        if isinstance(labels, str | set | frozenset):
            raise TypeError(f"{kind}s must be a sequence of names, not a {type(labels).__name__}")
        self.labels = tuple(labels)
        if not set(map(type, self.labels)) <= {str, int}:
            self.labels = tuple(map(plain, self.labels))
            if lacking := [k for k, name in enumerate(self.labels) if is_pandas_na(name)]:
                raise InputError(say("name-is-na", kind=noun(kind), index=str(lacking[0])))
        if len(self.labels) != count:
            raise InputError(
                say("names-count", count=len(self.labels), kind=noun(kind), expected=count)
            )
        if len(set(self.labels)) != count:
            twice = next(n for k, n in enumerate(self.labels) if self._index[n] != k)
            raise InputError(say("name-twice", kind=noun(kind), name=twice))

    @property
    def noun(self) -> Noun:
        """What the present call says for its kind."""
        return noun(self.kind)

    @cached_property
    def _index(self) -> dict[Name, int]:
        return dict(zip(self.labels or (), range(self.count), strict=False))

    @cached_property
    def _has_numbers(self) -> bool:
        return any(isinstance(name, int | float) for name in self._index)

    @cached_property
    def all(self) -> list[Name]:
        return list(self.labels or range(self.count))

    def __getitem__(self, index: SupportsIndex) -> Name:
        return int(index) if self.labels is None else self.labels[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Names):
            return False
        return self.count == other.count and self.labels == other.labels

    def as_kind(self, kind: str) -> "Names":
        names = Names(kind, self.count)
        names.labels = self.labels
        return names

    def at(self, indices: Array) -> "Names":
        """The names at these places. One may come several times, as for the pieces of an item."""
        names = Names(self.kind, len(indices))
        names.labels = tuple(self.take(indices.tolist()))
        return names

    def take(self, indices: list[int]) -> list[Name]:
        return indices if self.labels is None else [self.labels[k] for k in indices]

    def spoken(self, index: SupportsIndex) -> str:
        """The name for a sentence: ``Ann``, or ``agent 3`` where it is only a number."""
        name = self[index]
        return name if isinstance(name, str) and not name.isdigit() else f"{self.noun} {name}"

    def quoted(self, index: SupportsIndex) -> str:
        """The name for an error message: ``agent 'Ann'``."""
        return f"{self.noun} {self[index]!r}"

    def index(self, name: Name) -> int:
        """The index for a name. An index stands for itself, unless some names are numbers."""
        name = plain(name)
        if isinstance(name, Hashable) and name in self._index:
            return self._index[name]
        if type(name) is int and 0 <= name < self.count and not self._has_numbers:
            return name
        if self.labels is None:
            raise InputError(
                say("unknown-number", kind=self.noun, name=name, last=str(self.count - 1))
            )
        import difflib  # slow to import, and only an error needs it

        close = difflib.get_close_matches(str(name), map(str, self.labels[:10_000]), n=1)
        near = next(iter(close), "")
        raise InputError(say("unknown-name", kind=self.noun, name=name, near=near))

    @cached_property
    def _by_text(self) -> dict[str, Name]:
        return {str(name): name for name in self._index}

    @cached_property
    def _by_folded_text(self) -> dict[str, Name]:
        """Without the names that only letter case or spacing tells apart."""
        groups: dict[str, list[Name]] = {}
        for name in self._index:
            groups.setdefault(folded(str(name)), []).append(name)
        return {text: names[0] for text, names in groups.items() if len(names) == 1}

    def from_text(self, text: Name) -> Name:
        """The name meant by one from a file or a flag, where 3 is "3", and "ann" may be "Ann"."""
        if not isinstance(text, str | int) or text in self._index:
            return text
        if self.labels is None:
            is_index = isinstance(text, str) and text.isascii() and text.isdigit()
            return int(text) if is_index else text
        if str(text) in self._by_text:
            return self._by_text[str(text)]
        return self._by_folded_text.get(folded(str(text)), text)

    def find(self, text: Name) -> int | None:
        """The index of the name that `from_text` gives, or None if there is no such name."""
        name = self.from_text(text)
        if self.labels is None:
            return name if type(name) is int and 0 <= name < self.count else None
        return self._index.get(name)
