"""The words in which one call speaks. Each thread and each task has its own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from fairpar.messages.language import ENGLISH, Language
from fairpar.messages.phrases import Noun
from fairpar.messages.style import present_locale
from fairpar.platforms import command_line


@dataclass(frozen=True)
class Wording:
    """By default, that of the library, which speaks of agents and items.

    Attributes:
        holder: An agent, as one of those that have an item.
        job: Its name, if a job is speaking. That names options as flags alone.
        own_flags: The job's names for some general options.
        entries: The job's own part of the catalogue, which goes before the rest.
        fields: What every message may use, beside the nouns and its own fields.
        of_documents: That of what the job hands out. Its rules may be written in that, too.
    """

    agent: Noun = field(default=Noun.regular("agent", "an"))
    item: Noun = field(default=Noun.regular("item", "an"))
    copy: Noun = field(default=Noun("copy", "copies"))
    holder: Noun = field(default=Noun.regular("holder"))
    job: str | None = None
    own_flags: Mapping[str, str] = field(default_factory=dict)
    entries: str = ""
    fields: Mapping[str, Any] = field(default_factory=dict)
    language: Language = ENGLISH
    of_documents: "Wording | None" = None

    @property
    def nouns(self) -> dict[str, Noun]:
        return {"agent": self.agent, "item": self.item, "copy": self.copy, "holder": self.holder}

    @cached_property
    def shared_fields(self) -> dict[str, Any]:
        """What every entry may use: $is_job and ``fields``; $agent, $agents and $an_agent, each
        with a capital too; and likewise for item, copy and holder."""
        shared: dict[str, Any] = {"is_job": self.job is not None, **self.fields}
        for general, own in zip(_GENERAL.nouns.values(), self.nouns.values(), strict=True):
            forms = {general.one: own.one, general.many: own.many}
            forms[f"{general.article}_{general.one}"] = f"{own.article} {own.one}"
            shared |= {name.capitalize(): x[:1].upper() + x[1:] for name, x in forms.items()}
            shared |= forms | {general.one: own}
        return shared

    def transposed(self) -> "Wording":
        """For an instance whose agents and items have changed places."""
        return replace(self, agent=self.item, item=self.agent, holder=self.item)


_GENERAL = Wording()
_wording = ContextVar("wording", default=_GENERAL)


def current_wording() -> Wording:
    return _wording.get()


@contextmanager
def speaking(wording: Wording) -> Iterator[None]:
    token, of_locale = _wording.set(wording), present_locale.set(wording.language.locale)
    try:
        yield
    finally:
        _wording.reset(token)
        present_locale.reset(of_locale)


def noun(kind: str) -> Noun:
    """The present word for an "agent", an "item" or any other kind of name."""
    return current_wording().nouns.get(kind) or Noun.regular(kind)


def flag_words(options: Mapping[str, Any]) -> list[str]:
    """Keywords as the words of a command."""
    words = []
    for name, value in options.items():
        spelled = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{'' if value else 'no-'}{spelled}")
            continue
        if name in ("ignore", "keep") and not isinstance(value, str):
            value = ",".join(map(str, value))
        for text in map(str, value if isinstance(value, list) else [value]):
            words += [f"--{spelled}={text}"] if text.startswith("-") else [f"--{spelled}", text]
    return words


def flag(name: str) -> str:
    """An option as the command line has it."""
    return f"--{current_wording().own_flags.get(name, name).replace('_', '-')}"


def keyword(name: str) -> str:
    """An option as the caller knows it: a flag in a job, and a keyword in the library."""
    return flag(name) if current_wording().job else name


def option(name: str, value: object = None) -> str:
    """How to give an option: as a flag, and outside a job, in Python too."""
    wording = current_wording()
    if value is None:
        return flag(name) if wording.job else f"{flag(name)} ({name}=)"
    command = command_line(flag_words({wording.own_flags.get(name, name): value}))
    return command if wording.job else f"{command} ({name}={value!r})"
