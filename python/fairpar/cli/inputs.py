"""From a command's flags to what they name: the instance, and the files beside it."""

from argparse import Namespace
from collections.abc import Iterable
from typing import Any

import fairpar as fp
from fairpar.cli.flags import keywords_of
from fairpar.cli.screen import spinner
from fairpar.documents.plot import require_plot_path
from fairpar.files.flags import options_of
from fairpar.files.options import Options, paths_among
from fairpar.files.reader import read_with
from fairpar.files.reading_flags import ReadingFlags, require_count_files
from fairpar.jobs.destinations import Destinations


def given_flags(args: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name, None)) is not None}


def require_taken(options: Iterable[str], taken: Iterable[str], taker: str) -> None:
    if others := sorted(set(options) - set(taken)):
        raise ValueError(f"--{others[0].replace('_', '-')} does not apply to {taker}")


def reading_options(args: Namespace) -> Options:
    flags = ReadingFlags(**keywords_of(args, options_of(ReadingFlags).values()))
    require_count_files(flags)
    return Options.of(flags, **given_flags(args, ("priority", "budgets")))


def read_instance(args: Namespace, options: Options | None = None) -> fp.Instance:
    """First it checks the paths that the command is to write."""
    options = options or reading_options(args)
    inputs = given_flags(args, ("file", "allocation", "constraints", "previous", "max_chance"))
    output, report = getattr(args, "output", None), getattr(args, "report", None)
    wanted = Destinations.of(output, report, **given_flags(args, ("plot", "chances")))
    wanted.require_safe([*paths_among(inputs.values()), *options.side_files()])
    if getattr(args, "plot", None):
        require_plot_path(args.plot)
    with spinner("Reading"):
        return read_with(args.file, options)
