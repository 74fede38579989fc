"""The errors that options can mend."""

from typing import Any, TypeAlias

from fairpar.errors import InputError
from fairpar.messages.message import Message, say

Remedy: TypeAlias = dict[str, Any]  # options to add to the caller's
FEW_ROWS = 5  # advice to leave out more would be no slip mended, but a sheet misread


class Unclear(InputError):
    """A file that is refused as it stands, but that one of ``remedies`` may read.

    Attributes:
        skipped: Notes on what had been skipped or taken for a header by then.
    """

    skipped: tuple[Message, ...] = ()

    def __init__(self, cause: Message, *remedies: Remedy) -> None:
        super().__init__(cause)
        self.remedies = list(remedies)


class Doubt(Unclear):
    """No reading of the table is plausible enough to be made unasked."""


def either(cause: Message, name: str, first: object, second: object) -> Unclear:
    advice = say("say-which", name=name, first=first, second=second)
    return Unclear(cause.followed_by(f"; {advice}"), {name: first}, {name: second})


def negative(what: str) -> Unclear:
    cause = say("negative-cell", place=what)
    return Unclear(cause, {"negatives": "keep"}, {"negatives": "zero"})
