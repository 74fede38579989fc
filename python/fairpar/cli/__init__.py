"""The ``fairpar`` command.

Exit status: 0 done; 1 a required property fails, or no payments or result exist; 2 bad input, or
output that could not be written.
"""

import contextlib
import io
import sys
from collections.abc import Sequence

from fairpar.cli.parser import parse
from fairpar.cli.refusals import tell_or_ask
from fairpar.cli.streams import checked_streams
from fairpar.errors import Infeasible, SearchFailed
from fairpar.files.refusal import Refusal
from fairpar.jobs.job import JOB_TABLE
from fairpar.messages.notes import listening
from fairpar.messages.phrases import printable
from fairpar.platforms import own_arguments
from fairpar.runtime import threads


def _tell(kind: str, message: object) -> None:
    print(f"fairpar: {kind}: {printable(message)}", file=sys.stderr)


def _run(arguments: list[str]) -> int:
    args = parse(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = "utf-8" if getattr(args, "json", False) else None
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    from fairpar.cli.commands import COMMANDS

    count = None if args.command in JOB_TABLE else args.threads  # a job takes it as a keyword
    team = contextlib.nullcontext() if count is None else threads(count)
    with listening(lambda heard: _tell("note", heard)), team:
        status = COMMANDS[args.command](args)
    sys.stdout.flush()
    return status


def _run_and_ask(arguments: list[str]) -> int:
    while True:
        try:
            return _run(arguments)
        except Refusal as refusal:
            if (chosen := tell_or_ask(refusal, arguments)) is None:
                return 2
        arguments = chosen


def _run_and_tell(arguments: list[str]) -> int:
    try:
        return _run_and_ask(arguments)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        return 141
    except KeyboardInterrupt:
        _tell("error", "interrupted")
        return 130
    except (Infeasible, SearchFailed) as error:
        _tell("error", error)
        return 1
    except OSError as error:
        _tell("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        _tell("error", "there is not enough memory for this")
    except (ValueError, ImportError) as error:
        _tell("error", error)
    return 2


def main(arguments: Sequence[str] | None = None) -> int:
    with checked_streams():
        try:
            return _run_and_tell(own_arguments() if arguments is None else list(arguments))
        except OSError:  # not even the error could be told
            return 2
