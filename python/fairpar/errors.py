"""The exceptions and the warning that fairpar adds to Python's own."""

import operator
import re
import sys
import warnings
from collections.abc import Collection
from typing import Any


class InputWarning(UserWarning):
    """Input was accepted, but not quite as written: a value was rounded, or a cell was empty."""


class Infeasible(ValueError):
    """No allocation meets the limits, or no payments meet the constraints. The message says why.

    Attributes:
        agents, items: Those whose limits cannot be met together.
        cycle: The agents of an envy cycle that is to blame, or None.
        constraints: The constraints that take part; the one that is breached comes last.
    """

    agents: tuple[Any, ...] = ()
    items: tuple[Any, ...] = ()
    cycle: tuple[Any, ...] | None = None
    constraints: tuple[Any, ...] = ()


class SearchFailed(RuntimeError):
    """A search gave up with no result that passes the exact checks. One may still exist."""


class NegativeCycle(ValueError):
    """Shortest paths do not exist. Each node in ``cycle`` has an edge to the next."""

    cycle: tuple[int, ...] = ()


class NoPerfectMatching(ValueError):
    """The nodes in ``crowded`` have fewer neighbours between them than there are of them."""

    crowded: tuple[int, ...] = ()


# Control and direction marks; and lone surrogates, U+FFFE and U+FFFF, which XML cannot hold.
UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: object) -> str:
    """One line, with those spelled out, so that no name steers a terminal or spoils a file."""
    return UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def note(message: str) -> None:
    """Tell the user how their input was read, pointing at their own line of code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fairpar."):
        frame, level = frame.f_back, level + 1
    warnings.warn(printable(message), InputWarning, stacklevel=level)


def require_choice(option: str, given: Any, choices: Collection[Any]) -> None:
    if given not in list(choices):
        listed = ", ".join(repr(choice) for choice in choices if choice is not None)
        raise ValueError(f"{option} must be one of {listed}, not {given!r}")


def require_not_negative(option: str, given: int) -> None:
    if operator.index(given) < 0:
        raise ValueError(f"{option} must not be negative, and is {given}")
