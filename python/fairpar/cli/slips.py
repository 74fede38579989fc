"""Helpful lines for the slips that people often make on the command line."""

import argparse
import difflib
import itertools
import os
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn


class Slip(Exception):
    """argparse's complaint, with the parser that made it."""

    def __init__(self, parser: argparse.ArgumentParser, message: str) -> None:
        super().__init__(message)
        self.parser = parser


class Parser(argparse.ArgumentParser):
    """One that raises a `Slip`.

    Attributes:
        manual: The whole help, in place of the one that argparse would make.
        common: The flags that the help lists first, whatever their group.
    """

    manual = ""
    common: Sequence[str] = ()

    def format_help(self) -> str:
        return self.manual or super().format_help()

    def group(self, title: str, description: str | None = None) -> Callable[..., object]:
        """The function that adds a flag to a new group."""
        group = self.add_argument_group(title, description)

        def add(*flags: str, **settings: Any) -> object:
            return (self if flags[-1] in self.common else group).add_argument(*flags, **settings)

        return add

    def error(self, message: str) -> NoReturn:
        raise Slip(self, message)

    def _print_message(self, message: str, file: Any = None) -> None:
        """argparse's own says nothing if the help cannot be written."""
        print(message, end="", file=file or sys.stderr, flush=True)


def _swallowed_file(words: Sequence[str]) -> str | None:
    """``--explain`` takes all the names that follow it."""
    after = words[words.index("--explain") + 1 :] if "--explain" in words else []
    taken = list(itertools.takewhile(lambda word: not word.startswith("--"), after))
    return next((word for word in taken if os.path.exists(word)), taken[-1] if taken else None)


def _unknown_words(unknown: list[str], words: Sequence[str], flags: Sequence[str]) -> str | None:
    first = unknown[0].partition("=")[0]
    if first.startswith("--"):
        near = difflib.get_close_matches(first.replace("_", "-"), flags, n=1)
        return f"there is no option {first}; did you mean {near[0]}?" if near else None
    before = words[words.index(unknown[0]) - 1] if unknown[0] in words else ""
    if before.endswith(","):
        return f"write a list with no spaces, as in {before}{unknown[0]}, or put it in quotes"
    return f"{unknown[0]!r} belongs to no option; if it is part of a name, put the name in quotes"


def advice(slip: Slip, words: Sequence[str], flags: Sequence[str]) -> str:
    """One line. ``flags`` are those of the command."""
    message = str(slip)
    if "are required" in message and (path := _swallowed_file(words)):
        return (
            f"--explain took {path!r} for the name of an agent; put the file first, as in:"
            f" {slip.parser.prog} {path} --explain"
        )
    if "COMMAND: invalid choice" in message and os.path.isfile(words[0]):
        return f"a command comes first, as in: fairpar allocate {words[0]}"
    if message.startswith("unrecognized arguments: "):
        message = _unknown_words(message.split()[2:], words, flags) or message
    return f"{message} (see --help)"
