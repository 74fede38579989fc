"""The arguments and the help of a job's command, from its entry in the table."""

import textwrap
from typing import Any

from fairpar.cli.reading_flags import COUNTS, add_reading, cap_or_path
from fairpar.cli.slips import Parser
from fairpar.jobs.table import Flag, Job

_WIDTH = 80
# How each flag is parsed that is not among those for reading; by its general name, if it has one.
_SETTINGS: dict[str, dict[str, Any]] = {
    "--copies": COUNTS,
    "--capacity": COUNTS,
    "--min-if-open": COUNTS,
    "--forced": {"action": "append"},
    "--cash": {},
    "--rent": {"required": True},
    "--step": {},
    "--fair-to": {"choices": ["papers", "reviewers"]},
    "--max-chance": {"type": cap_or_path, "action": "append"},
    "--alternates": {"type": int},
    "--upload": {"nargs": 2},
    "--previous": {},
    "--priority": {},
    "--time-limit": {"type": float},
    "--prefer": {"choices": ["fill", "ef1"]},
    "--worst-first": {"action": "store_const", "const": True},
}


def _destination(flag: str) -> str:
    return flag.removeprefix("--").replace("-", "_")


def _manual(job: Job) -> str:
    person = job.words.person.one
    common = (
        Flag("--report PATH", "write the result as a page (.html), .xlsx or .csv"),
        Flag("--letters PATH", f"a letter for each {person}: a folder, or a .csv to merge"),
        Flag("--title TEXT", "the heading of those"),
        Flag("-o PATH, --json", "save the result, or print it, for programs to read"),
        Flag("--seed N", "for the lots that decide ties, if drawn in public"),
    )
    flags = (*job.flags, *common)
    margin = max(len(flag.usage) for flag in flags)
    lines = [
        f"fairpar {job.name} {job.example}",
        "",
        textwrap.fill(f"{job.purpose.capitalize()}. {job.sheet}", _WIDTH),
        "",
        *(f"  {flag.usage:{margin}}  {flag.help}" for flag in flags),
        "",
        "For further limits, and to say how the sheet is laid out: fairpar inspect --help",
    ]
    return "\n".join(lines) + "\n"


def add_job(parser: Parser, job: Job) -> None:
    parser.manual = _manual(job)
    add_reading(parser)
    add = parser.add_argument
    for flag in (*job.flags, *job.advised_flags):
        if (general := flag.general or flag.name) in _SETTINGS:
            add(flag.name, dest=_destination(general), **_SETTINGS[general])
    if any(flag.name == "--previous" for flag in job.flags):
        add("--change-cost")
    add("--report", action="append", default=[])
    add("--letters")
    add("--title")
    add("-o", "--output")
    add("--json", action="store_true")
    add("--seed", type=int)
    add("--all", action="store_true")
    add("--threads", type=int)
    unused = {_destination(flag): None for flag in [*_SETTINGS, "--change-cost"]}
    parser.set_defaults(**unused, explain=None, plot=None, require=[], negatives="keep")
