"""Notes on how input was read. Each goes to whoever listens to the call that gave it."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeAlias

from fairpar.errors import InputWarning, located, place_in_words
from fairpar.messages.message import Message
from fairpar.messages.phrases import printable


@dataclass(frozen=True)
class Note:
    """Something worth knowing about input that was accepted. Printed, it is its text.

    Attributes:
        code: Its kind, such as ``"empty-cells"``. This stays when the wording changes.
        place: Where it points, such as ``"bids.csv, line 3"``; or None, if at nothing.
    """

    code: str
    place: str | None
    text: str

    def __str__(self) -> str:
        return self.text


Listener: TypeAlias = Callable[[Note], object]


def _warn(heard: Note) -> None:
    """Points at the caller's own line of code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fairpar."):
        frame, level = frame.f_back, level + 1
    warnings.warn(heard.text, InputWarning, stacklevel=level)


_listener: ContextVar[Listener] = ContextVar("listener", default=_warn)
_places: ContextVar[tuple[str, ...]] = ContextVar("places", default=())


def note(message: Message) -> None:
    place = place_in_words([*_places.get(), *message.places])
    _listener.get()(Note(message.code, place, printable(message)))


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """The notes of the block go to this listener alone."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def unheard() -> AbstractContextManager[None]:
    return listening(lambda heard: None)


def keeping(notes: list[Note], warns: bool = True) -> AbstractContextManager[None]:
    """Adds the notes of the block to this list, and hands them on to any listener outside it.

    Args:
        warns: Whether they become warnings, where nobody outside listens.
    """
    outer = _listener.get()

    def keep(heard: Note) -> None:
        if heard not in notes:
            notes.append(heard)
        if warns or outer is not _warn:
            outer(heard)

    return listening(keep)


@contextmanager
def within(place: str) -> Iterator[None]:
    """The notes and the errors of the block are about this place, and the errors name it."""
    token = _places.set((*_places.get(), place))
    try:
        yield
    except ValueError as error:
        raise located(error, place) from None
    finally:
        _places.reset(token)
