"""The exceptions and the warning that fairpar adds to Python's own."""

import operator
from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from fairpar.messages.message import Message, say

if TYPE_CHECKING:
    from fairpar.messages.notes import Note

UNCLASSIFIED = "bad-input"


class InputWarning(UserWarning):
    """Input was accepted, but not quite as written: a value was rounded, or a cell was empty."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause.

    Attributes:
        code: Its kind, such as ``"unknown-name"``. This stays when the wording changes.
        place: Where it points, such as ``"seats.csv, line 3"``; or None, if at nothing.
        suggestions: Dicts of keywords. With any one of them added to the call, the sheet is read.
        notes: Those that a job had given by then.
    """

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        said = args[0] if args and isinstance(args[0], Message) else None
        self.code: str = UNCLASSIFIED if said is None else said.code
        self.place: str | None = None if said is None else place_in_words(said.places)
        self.suggestions: list[dict[str, Any]] = []
        self.notes: list[Note] = []

    def at(self, place: str) -> "InputError":
        return InputError(message_of(self).at(place))


class Infeasible(InputError):
    """No allocation meets the limits, or no payments meet the constraints. The message says why.

    Attributes:
        agents, items: Those whose limits cannot be met together.
        cycle: The agents of an envy cycle that is to blame, or None.
        constraints: The constraints that take part; the one that is breached comes last.
        shortfalls: By how much each agent's budget falls short, where budgets are to blame.
    """

    agents: tuple[Any, ...] = ()
    items: tuple[Any, ...] = ()
    cycle: tuple[Any, ...] | None = None
    constraints: tuple[Any, ...] = ()
    shortfalls: Mapping[Any, float] = MappingProxyType({})


class SearchFailed(RuntimeError):
    """A search gave up with no result that passes the exact checks. One may still exist."""


class NegativeCycle(ValueError):
    """Shortest paths do not exist. Each node in ``cycle`` has an edge to the next."""

    cycle: tuple[int, ...] = ()


class NoPerfectMatching(ValueError):
    """The nodes in ``crowded`` have fewer neighbours between them than there are of them."""

    crowded: tuple[int, ...] = ()


def place_in_words(places: Iterable[str]) -> str | None:
    return ", ".join(dict.fromkeys(places)) or None


def message_of(error: Exception) -> Message:
    """What it says. One from Python itself, from a kernel or from another library has no code."""
    said = error.args[0] if error.args else None
    if isinstance(said, Message):
        return said
    code = error.code if isinstance(error, InputError) else UNCLASSIFIED  # it may have been pickled
    return Message(str(error), code, {})


def located(error: ValueError, place: str) -> InputError:
    """The same complaint, said of this place."""
    return (
        error.at(place)
        if isinstance(error, InputError)
        else InputError(message_of(error).at(place))
    )


def require_choice(name: str, given: Any, choices: Collection[Any]) -> None:
    if given not in list(choices):
        listed = ", ".join(repr(choice) for choice in choices if choice is not None)
        raise InputError(say("not-a-choice", name=name, choices=listed, given=given))


def require_not_negative(name: str, given: int) -> None:
    if operator.index(given) < 0:
        raise InputError(say("negative-option", name=name, given=str(given)))
