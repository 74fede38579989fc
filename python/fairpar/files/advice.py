"""How an error or a note names an option, and the errors that options can mend."""

import shlex
from collections.abc import Mapping
from typing import Any, TypeAlias

Remedy: TypeAlias = dict[str, Any]  # options to add to the caller's
FEW_ROWS = 5  # advice to leave out more would be no slip mended, but a sheet misread


class Unclear(ValueError):
    """A file that is refused as it stands, but that one of ``remedies`` may read.

    Attributes:
        notes: On what had been skipped or taken for a header by then.
    """

    notes: tuple[str, ...] = ()

    def __init__(self, cause: str, *remedies: Remedy) -> None:
        super().__init__(cause)
        self.remedies = list(remedies)


class Doubt(Unclear):
    """No reading of the table is plausible enough to be made unasked."""


def flag_words(options: Mapping[str, Any]) -> list[str]:
    """Options of `read` as the words of a command."""
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{'' if value else 'no-'}{flag}")
            continue
        if name in ("ignore", "keep") and not isinstance(value, str):
            value = ",".join(map(str, value))
        for text in map(str, value if isinstance(value, list) else [value]):
            words += [f"--{flag}={text}"] if text.startswith("-") else [f"--{flag}", text]
    return words


def option(name: str, value: object) -> str:
    """How to pass an option, on the command line and in Python, for a message."""
    return f"{shlex.join(flag_words({name: value}))} ({name}={value!r})"


def either(cause: str, name: str, first: object, second: object) -> Unclear:
    advice = f"say which, with {option(name, first)} or {option(name, second)}"
    return Unclear(f"{cause}; {advice}", {name: first}, {name: second})


NEGATIVES_ADVICE = (
    f"for chores or dislikes, use {option('negatives', 'keep')}; or, to count such values as 0,"
    f" use {option('negatives', 'zero')}"
)


def negative(what: str) -> Unclear:
    cause = f"{what} is negative; {NEGATIVES_ADVICE}"
    return Unclear(cause, {"negatives": "keep"}, {"negatives": "zero"})
