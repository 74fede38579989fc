"""From a command's flags to what they name: the instance, and the files beside it."""

import dataclasses
import os
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import fairpar as fp
from fairpar.changes.previous import Previous, previous_in
from fairpar.cli.slips import require_count_file
from fairpar.display.plot import require_plot_path
from fairpar.display.reports import require_report_path
from fairpar.display.terminal import progress
from fairpar.files.options import COUNT_OPTIONS, Options, split_path
from fairpar.files.outputs import require_place
from fairpar.files.reader import read_with
from fairpar.files.saved.document import require_savable
from fairpar.files.side.chances import read_caps
from fairpar.files.side.counts import read_counts
from fairpar.files.side.table import Finder, open_side_file
from fairpar.files.source import naming
from fairpar.jobs.letters import is_mail_merge
from fairpar.methods.priority import LAST_TIER
from fairpar.model.instance import problem_of


def given_flags(args: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name, None)) is not None}


def require_taken(options: Iterable[str], taken: Iterable[str], taker: str) -> None:
    if others := sorted(set(options) - set(taken)):
        raise ValueError(f"--{others[0].replace('_', '-')} does not apply to {taker}")


def _same_file(first: str, second: str) -> bool:
    try:
        return os.path.samestat(os.fstat(0) if first == "-" else os.stat(first), os.stat(second))
    except OSError:  # one does not exist yet
        return os.path.realpath(first) == os.path.realpath(second)


def _require_safe_outputs(args: Namespace, options: Options) -> None:
    """Before any long work: no output may replace an input, or another output."""
    taken = [
        *given_flags(args, ("file", "allocation", "constraints", "previous")).values(),
        *options.side_files(),
        *(split_path(path)[0] for path in args.groups or ()),
    ]
    taken += [
        split_path(x)[0] for x in getattr(args, "max_chance", None) or () if isinstance(x, Path)
    ]
    reports = [("report", path) for path in getattr(args, "report", ())]
    outputs = given_flags(args, ("output", "plot", "chances", "letters"))
    outputs |= {"upload": args.upload[1]} if getattr(args, "upload", None) else {}
    folder = (
        args.letters if getattr(args, "letters", None) and not is_mail_merge(args.letters) else None
    )
    for flag, path in [*outputs.items(), *reports]:
        if not Path(path).is_char_device() and any(_same_file(other, path) for other in taken):
            raise ValueError(
                f"--{flag} {path} would overwrite a file that this command uses; rename it"
            )
        require_place(path, folder, is_folder=path is folder)
        taken.append(path)
    if getattr(args, "output", None):
        require_savable(args.output)
    if getattr(args, "plot", None):
        require_plot_path(args.plot)
    for _, path in reports:
        require_report_path(path)


def reading_options(args: Namespace) -> Options:
    given = given_flags(args, (field.name for field in dataclasses.fields(Options)))
    for name in given.keys() & set(COUNT_OPTIONS):  # the last number is the files' default
        numbers = [part for part in given[name] if isinstance(part, int)]
        paths = [part for part in given[name] if isinstance(part, str)]
        for path in paths:
            require_count_file(name, path)
        given[name] = numbers[-1:] + paths if paths else numbers[-1]
    if "plus" in given:
        if len(dict(given["plus"])) < len(given["plus"]):
            raise ValueError("--plus names one file twice; give it once, with the whole weight")
        given["plus"] = dict(given["plus"])
    return Options(**given)


def read_instance(args: Namespace, options: Options | None = None) -> fp.Instance:
    options = options or reading_options(args)
    _require_safe_outputs(args, options)
    with progress("Reading"):
        return read_with(args.file, options)


def max_chance(args: Namespace, inst: fp.Instance) -> Any:
    """The last number is the cap of the pairs that no file lists."""
    numbers = [part for part in args.max_chance if not isinstance(part, Path)]
    paths = [str(part) for part in args.max_chance if isinstance(part, Path)]
    pairs = [cap for path in paths for cap in read_caps(path, problem_of(inst), args.encoding)]
    usual = numbers[-1] if numbers else 1
    return (usual, pairs) if paths else usual


def open_previous(args: Namespace) -> tuple[Any, str]:
    with naming(args.previous):
        return open_side_file(args.previous, args.encoding)


def previous_of(args: Namespace, options: Options, opened: tuple[Any, str]) -> Previous:
    agents, items = map(Finder, options.record.sides)
    return previous_in(args.previous, opened, agents, items)


def priority_of(args: Namespace, options: Options) -> Any:
    agents = Finder(options.record.sides[0])
    return read_counts(args.priority, agents, "priority", LAST_TIER, args.encoding)
