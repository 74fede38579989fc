"""Tells why a sheet was refused; and at a terminal, asks which of its readings is meant."""

import os
import stat
import sys

from fairpar.files.refusal import Reading, Refusal
from fairpar.messages.phrases import printable
from fairpar.messages.wording import flag_words
from fairpar.platforms import command_line


def _can_be_read_again(arguments: list[str]) -> bool:
    """Standard input and pipes have been used up."""
    pipes = (x for x in arguments if os.path.exists(x) and stat.S_ISFIFO(os.stat(x).st_mode))
    return "-" not in arguments and not any(pipes)


def _number_typed(count: int) -> int | None:
    """From 1 to ``count``; or None for an empty line, or the end of the input."""
    numbers = "1" if count == 1 else f"a number from 1 to {count}"
    while True:
        print(
            f"Type {numbers} to go on, or only Enter to stop: ", end="", file=sys.stderr, flush=True
        )
        if not (answer := sys.stdin.readline().strip()):
            return None
        if answer in map(str, range(1, count + 1)):
            return int(answer)


def tell_or_ask(refusal: Refusal, arguments: list[str]) -> list[str] | None:
    """The arguments to run next, if someone is there and chooses a reading."""

    def command(reading: Reading, is_whole: bool) -> str:
        start = ["fairpar", *arguments] if is_whole else []
        return command_line([*start, *flag_words(reading.remedy)])

    is_attended = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
    offers = refusal.ready_readings if is_attended and _can_be_read_again(arguments) else []
    lines = refusal.lines(command, are_numbered=bool(offers))
    print("fairpar: error:", "\n".join(lines), file=sys.stderr)
    if not offers or (number := _number_typed(len(offers))) is None:
        return None
    chosen = offers[number - 1]
    print(f"Running: {printable(command(chosen, True))}\n", file=sys.stderr)
    return [*arguments, *flag_words(chosen.remedy)]
