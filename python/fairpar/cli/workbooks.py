"""The commands ``template`` and ``run``."""

import itertools
import sys
from argparse import Namespace
from pathlib import Path

from fairpar import jobs
from fairpar.cli.slips import Parser
from fairpar.files.source import suffix_of
from fairpar.jobs.workbooks.forms import FORMS
from fairpar.messages.language import BUILT_IN
from fairpar.messages.message import say
from fairpar.messages.phrases import printable


def add_template(parser: Parser) -> None:
    parser.add_argument("job", choices=FORMS, metavar="JOB", help=", ".join(FORMS))
    parser.add_argument("path", metavar="PATH.xlsx", help="a new file")
    parser.add_argument("--language", choices=BUILT_IN, default="en", help="of its headings")


def add_run(parser: Parser) -> None:
    add = parser.add_argument
    add("file", metavar="PATH.xlsx", help="the workbook, filled in; it is never changed")
    add("--previous", metavar="FILE", help="an earlier result, to change as little as possible")
    add(
        "--report",
        metavar="PATH",
        action="append",
        default=[],
        help="a page (.html), .xlsx or .csv",
    )
    add("--letters", metavar="PATH", help="a letter for each: a folder, or a .csv to merge")
    add("--upload", nargs=2, metavar=("SYSTEM", "PATH"), help="a file for a conference system")
    add("-o", "--output", metavar="PATH", help="save the result, for programs to read")
    add("--json", action="store_true", help="print it for programs")
    add("--all", action="store_true", help="print every row")


def write_template(args: Namespace) -> int:
    jobs.template(args.job, args.path, language=args.language)
    print(printable(say("template-written", path=args.path)))
    return 0


def _new_path_beside(given: str) -> Path:
    """An earlier result is kept, since a later run may start from it."""
    path = Path("workbook" if given == "-" else given)
    numbers = itertools.chain([""], (f"-{k}" for k in itertools.count(2)))
    paths = (path.with_name(f"{path.stem}-result{number}.xlsx") for number in numbers)
    return next(path for path in paths if not path.exists())


def run_workbook(args: Namespace) -> int:
    from fairpar.cli.screen import exit_status, spinner  # its library is slow to import

    reports = list(args.report)
    if not (books := [x for x in reports if suffix_of(x) == "xlsx"]):
        reports += (books := [_new_path_beside(args.file)])
    with spinner("Allocating") as progress:
        result = jobs.run(
            args.file,
            previous=args.previous,
            report=reports,
            letters=args.letters,
            output=args.output,
            upload=args.upload,
            progress=progress,
        )
    print(result.json() if args.json else result.text(args.all, sys.stdout), end="")
    print(f"fairpar: {printable(say('result-written', path=books[0]))}", file=sys.stderr)
    return exit_status(result.failures)
