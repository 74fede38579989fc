"""A job's command: it parses the flags, calls the job's function, and prints what that returns."""

import sys
import textwrap
from argparse import Namespace
from typing import Any

from fairpar import jobs
from fairpar.cli.flags import add_file, add_flag, keywords_of
from fairpar.cli.slips import Parser
from fairpar.files.flags import Declared, options_of
from fairpar.jobs.job import JOB_TABLE, Job

_WIDTH = 80


def _usage(declared: Declared) -> str:
    is_saving = declared.name == "output"
    return "-o PATH, --json" if is_saving else f"{declared.spelled} {declared.flag.takes}".strip()


def _manual(job: Job[Any]) -> str:
    margin = max(len(_usage(x)) for x in job.listed_options)
    lines = [
        f"fairpar {job.name} {job.example}",
        "",
        textwrap.fill(f"{job.purpose.capitalize()}. {job.sheet}", _WIDTH),
        "",
        *(f"  {_usage(x):{margin}}  {job.help_of(x)}" for x in job.listed_options),
        "",
        "The wording: --title, --language de|fr|es, --nouns, --date, --sender, --contact",
        "For further limits, and to say how the sheet is laid out: fairpar inspect --help",
    ]
    return "\n".join(lines) + "\n"


def add_job(parser: Parser, job: Job[Any]) -> None:
    parser.manual = _manual(job)
    add_file(parser)
    for declared in options_of(job.flags_class).values():
        add_flag(parser.add_argument, declared)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--all", action="store_true")


def run_job(args: Namespace) -> int:
    from fairpar.cli.screen import exit_status, spinner  # its library is slow to import

    keywords = keywords_of(args, options_of(JOB_TABLE[args.command].flags_class).values())
    with spinner("Allocating") as progress:
        result = getattr(jobs, args.command)(args.file, progress=progress, **keywords)
    print(result.json() if args.json else result.text(args.all, sys.stdout), end="")
    return exit_status(result.failures)
