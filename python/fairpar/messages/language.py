"""A language for what a job hands out. It is one file of entries, which go before the English ones.

A line such as ``## courses, projects`` starts the entries for those jobs, and ``## all`` those for
every job. The entry ``language`` names the locale. If that has a file here, it fills any gaps.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

BUILT_IN = ("en", "de", "fr", "es")
EVERY_JOB = "all"

ENTRY = re.compile(r"^([a-z][\w-]*) *=.*(?:\n+ +.*)*", re.MULTILINE)
_SECTION = re.compile(r"^## +(.*)", re.MULTILINE)
_LOCALE = re.compile(r"^language *= *(\S+)", re.MULTILINE)


@dataclass(frozen=True)
class Language:
    """``locale`` says how numbers, plurals and dates go. Of the ``files``, the last comes first."""

    locale: str = "en"
    files: tuple[str, ...] = ()

    @property
    def is_english(self) -> bool:
        return re.split("[-_]", self.locale)[0] == "en"

    def entries_for(self, job: str | None) -> str:
        return _entries_for(self.files, job)


ENGLISH = Language()


def sections_in(text: str) -> Iterator[tuple[list[str], int, str]]:
    """The jobs of each, the number of its first line, and its text."""
    starts = list(_SECTION.finditer(text))
    ends = [*(x.start() for x in starts), len(text)]
    yield [EVERY_JOB], 1, text[: ends[0]]
    for start, end in zip(starts, ends[1:], strict=True):
        jobs = [name.strip() for name in start[1].split(",")]
        yield jobs, text.count("\n", 0, start.start()) + 1, text[start.start() : end]


@lru_cache
def _entries_for(files: tuple[str, ...], job: str | None) -> str:
    """Within a file, those for fewer jobs go before those for more."""
    texts = []
    for file in files:
        own = [(jobs, text) for jobs, _, text in sections_in(file) if {job, EVERY_JOB} & set(jobs)]
        own.sort(key=lambda section: (EVERY_JOB not in section[0], -len(section[0])))
        texts += [text for _, text in own]
    return "\n".join(texts)


@cache
def built_in(code: str) -> Language:
    if code == "en":
        return ENGLISH
    return Language(code, (Path(__file__).with_name(f"{code}.ftl").read_text("utf-8"),))


def from_text(text: str) -> Language:
    """Of a user's file, unchecked."""
    locale = match[1] if (match := _LOCALE.search(text)) else "en"
    base = re.split("[-_]", locale)[0]
    return Language(locale, (*(built_in(base).files if base in BUILT_IN else ()), text))
