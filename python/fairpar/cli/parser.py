"""The commands' arguments and help."""

import argparse
import re
import sys
import textwrap
from collections.abc import Sequence

import fairpar
from fairpar import generate
from fairpar.checks.properties import PROPERTIES
from fairpar.cli.flags import add_reading
from fairpar.cli.jobs import add_job
from fairpar.cli.slips import Parser, Slip, advice
from fairpar.cli.workbooks import add_run, add_template
from fairpar.files.reading_flags import name_list
from fairpar.files.side.chances import cap_or_path
from fairpar.jobs.job import JOB_TABLE
from fairpar.messages.phrases import printable
from fairpar.methods.table import METHOD_TABLE, Method

_EXAMPLES = {
    "template": ["workshops day.xlsx --language de"],
    "run": ["day.xlsx --letters letters", "day.xlsx --previous day-result.xlsx"],
    "allocate": [
        "estate.csv --method fairest --report estate.html",
        "bids.cat --scores 2,1,0,0 -o result.json",
        "bids.csv --scores yes=2,maybe=1 --copies 3 --capacity 4",
        "bids.csv --copies 3 --capacity 4 --previous last-week.json --alternates 2",
        "values.npy --method round_robin --json",
    ],
    "lottery": [
        "scores.csv --copies 3 --capacity 4 --max-chance 0.5 --seed 2027",
        "choices.csv --capacity 1 --method eating --chances chances.csv",
    ],
    "verify": ["estate.csv result.json", "estate.csv mine.csv --require ef1,fpo"],
    "subsidize": [
        "estate.csv --transfers",
        "estate.csv --at-most Ann 500 --no-more-than Bo Cy",
        "estate.csv --allocation result.json --constraints rules.txt",
    ],
    "settle": ["rooms.csv --rent 3000", "estate.csv --cash 20000 --shares 2,1,1"],
    "inspect": ["answers.xlsx", "bids.csv --scores yes=2,maybe=1 --items papers.csv"],
    "generate": ["uniform 5 20 --seed 1", "correlated 100 5000 -o values.npy"],
    "info": [],
}
_COMMON = (
    "--method",
    "--seed",
    "--copies",
    "--capacity",
    "--scores",
    "--output",
    "--report",
    "--json",
)
_STATUS = (
    "exit status: 0 done; 1 a required property fails, or no result exists; 2 bad input or output"
)


def _properties(text: str) -> list[str]:
    names = name_list(text.lower())
    if unknown := [name for name in names if name not in PROPERTIES]:
        raise argparse.ArgumentTypeError(f"{unknown[0]!r} is not one of {', '.join(PROPERTIES)}")
    return names


def _add_output(parser: Parser, saves: bool) -> None:
    add = parser.group("output")
    if saves:
        add(
            "-o",
            "--output",
            metavar="PATH",
            help="save the allocation for fairpar to load, as .json or .csv",
        )
    add(
        "--report",
        action="append",
        default=[],
        metavar="PATH",
        help="write a report for people to read, as .html, .xlsx or .csv",
    )
    add("--json", action="store_true", help="print one JSON object in place of the tables")
    add("--all", action="store_true", help="show every agent and item, however many")
    add("--explain", nargs="*", metavar="AGENT", help="explain the result to these agents, or all")
    add("--alternates", type=int, metavar="K", help="list so many stand-ins for each item")
    add("--plot", metavar="PATH", help="save a picture of the result, as .png, .svg or .pdf")
    add(
        "--require",
        type=_properties,
        default=[],
        metavar="LIST",
        help=f"exit with 1 unless these hold, besides the guarantees: {', '.join(PROPERTIES)}",
    )


def _add_method(parser: Parser) -> None:
    add = parser.group("method")
    add(
        "-m",
        "--method",
        choices=["auto", *METHOD_TABLE],
        default="auto",
        metavar="NAME",
        help="one of those below; auto (the default) takes the strongest that is quick",
    )
    add(
        "--order",
        type=name_list,
        metavar="A,B,...|random",
        help="the order of turns, or a lottery; only in round_robin does every pick stand",
    )
    add(
        "--complete",
        action=argparse.BooleanOptionalAction,
        help="deal out unwanted items (default)",
    )
    add("--prefer", choices=["fill", "ef1"], help="assign, picking: what wins if the two conflict")
    add("--search", choices=["select", "sort"], help="adjusted_winner: how to find the split")
    add("--split", choices=["first", "balanced"], help="adjusted_winner: where to split")
    add("--efficiency", choices=["po", "fpo"], help="fairest: the sense of efficiency")
    add("--pick", choices=["next", "best"], help="envy_cycles: which item is given out next")
    add("--optimal-for", choices=["agents", "items"], help="stable: the side that proposes")
    add("--levels", type=int, metavar="N", help="leximin: for how many of the worst off")
    add("--solver", choices=["exact", "mvv"], help="restricted_matching: the matching solver")
    add("--alpha", type=float, help="restricted_matching: round values within this factor")
    add(
        "--seed",
        type=int,
        metavar="N",
        help="break ties by lot; or for --order random or --solver mvv",
    )
    add(
        "--priority", metavar="FILE", help="each agent's tier: the best for tier 1, then for 2, ..."
    )
    add("--previous", metavar="FILE", help="an earlier assignment, to change as little as possible")
    add("--change-cost", metavar="X", help="with --previous: drop a pair if that gains more than X")
    add("--max-steps", type=int, metavar="N", help="market and the searches: the budget")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="the searches, assign and max_welfare: return the best so far after this long",
    )


def _add_lottery(parser: Parser) -> None:
    add = parser.group("lottery")
    add(
        "-m",
        "--method",
        choices=["spread", "eating"],
        default="spread",
        help="spread (the default) takes the most even chances; eating is probabilistic serial",
    )
    add(
        "--max-chance",
        type=cap_or_path,
        action="append",
        default=[],
        metavar="X|FILE",
        help="the greatest chance of any pair; or rows of agent, item and cap; or give both",
    )
    add(
        "--quality",
        metavar="X",
        help="the least expected total, as a part of the best; by default the most there can be",
    )
    add("--seed", type=int, metavar="N", help="of the draw; by default one is picked, and shown")
    add("--chances", metavar="PATH", help="write the chance of every pair that has one, as .csv")


def _add_payments(parser: Parser) -> None:
    group = parser.add_argument_group("payments")
    source = group.add_mutually_exclusive_group()
    source.add_argument(
        "-m",
        "--method",
        choices=["bounded", "max_welfare"],
        default="bounded",
        help="bounded (the default) is EF1 and pays nobody more than the largest value",
    )
    source.add_argument("--allocation", metavar="PATH", help="keep this allocation")
    add = group.add_argument
    add(
        "--transfers",
        action="store_true",
        help="have the agents pay each other, with no outside money",
    )
    for flag, names, meaning in [
        ("--at-most", ("A", "X"), "A is paid at most X"),
        ("--at-least", ("A", "X"), "A is paid at least X"),
        ("--no-more-than", ("A", "B"), "A is paid no more than B"),
        ("--implies", ("A", "X", "B", "Y"), "if A is paid over X, then B is paid over Y"),
    ]:
        add(flag, nargs=len(names), metavar=names, action="append", default=[], help=meaning)
    add("--budget", metavar="X", help="the payments add up to at most X")
    add("--cap", metavar="X", help="nobody is paid more than X")
    add("--constraints", metavar="PATH", help="a file of lines such as 'Ann at most 50'")


def _add_settlement(parser: Parser) -> None:
    group = parser.add_argument_group("money")
    money = group.add_mutually_exclusive_group().add_argument
    money("--rent", metavar="R", help="the rent in all; each agent gets one room")
    money("--cash", metavar="C", help="money to divide with the items; by default none")
    group.add_argument("--step", metavar="X", default="0.01", help="the smallest coin (0.01)")
    group.add_argument("--budgets", metavar="N|FILE", help="the most that each agent can pay")
    group.add_argument(
        "--avoid-negative-rent", action="store_true", help="pay nobody, if that can be envy-free"
    )
    source = group.add_mutually_exclusive_group().add_argument
    source(
        "-m",
        "--method",
        choices=["auto", *METHOD_TABLE],
        default="max_welfare",
        metavar="NAME",
        help="how to divide the items; by default max_welfare",
    )
    source("--allocation", metavar="PATH", help="keep this allocation")


def _add_generation(parser: Parser) -> None:
    add = parser.add_argument
    add("kind", choices=generate.__all__)
    add("n_agents", type=int, metavar="AGENTS")
    add("n_items", type=int, metavar="ITEMS", nargs="?", help="not for workshops, shifts or panel")
    add("--seed", type=int, help="by default 0")
    add("--high", type=int, help="the largest value; by default 1000")
    add("--noise", type=float, help="correlated: as a share of --high; resampling: a chance")
    add("--density", type=float, help="the share of positive values, where that is a choice")
    add("--dispersion", type=float, help="mallows: from 0, where all agree, to 1")
    add("--concentration", type=float, help="dirichlet: below 1, the points gather on few items")
    add("--points", type=int, help="dirichlet: that each agent spreads; by default 1000")
    add("--dimensions", type=int, help="euclidean: of the cube; by default 2")
    add("--n-values", type=int, help="restricted: the number of distinct values")
    add("-o", "--output", metavar="PATH", help=".csv, .json, .npy or .npz; by default, print CSV")


def _method_help(method: Method) -> str:
    honours = f", with {method.limits_in_words()}" if method.limits_in_words() else ""
    text = f"{method.purpose}. For {method.scope()}{honours}. {method.promise()}"
    return "\n" + textwrap.fill(
        text, 80, initial_indent=f"  {method.name:22}", subsequent_indent=" " * 24
    )


def parse(words: Sequence[str]) -> argparse.Namespace:
    """As argparse does, it exits with status 2 if they make no sense."""
    parser, commands = _build_parser()
    try:
        return parser.parse_args(words)
    except Slip as slip:
        if not words:
            parser.print_usage(sys.stderr)
        command = words[0] if words else ""
        manual = commands.get(command, parser).format_help()
        manual += commands["inspect"].format_help() if command in JOB_TABLE else ""
        line = advice(slip, words, re.findall(r"--[a-z][a-z-]+", manual))
        parser.exit(2, f"fairpar: error: {printable(line)}\n")


def _build_parser() -> tuple[Parser, dict[str, Parser]]:
    """With the parser of each command."""
    plain = argparse.RawDescriptionHelpFormatter
    firsts = {"estate": "things.csv --report estate.html", "projects": "choices.xlsx --seats 4"}
    firsts |= {name: uses[0] for name, uses in _EXAMPLES.items() if uses}
    first = "\n".join(f"  fairpar {name} {use}" for name, use in firsts.items())
    parser = Parser(
        prog="fairpar",
        description="Divide indivisible goods fairly, and check the result.",
        epilog=f"examples:\n{first}\n\n{_STATUS}",
        formatter_class=plain,
    )
    parser.add_argument("--version", action="version", version=f"fairpar {fairpar.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for job in JOB_TABLE.values():
        add_job(commands.add_parser(job.name, help=job.purpose, allow_abbrev=False), job)

    def command(name: str, purpose: str, usage: str, more: str = "") -> Parser:
        uses = "".join(f"\n  fairpar {name} {use}" for use in _EXAMPLES[name])
        sub = commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose}\n\nexamples:{uses}" if uses else purpose,
            usage=f"fairpar {name} {usage}[options]",
            epilog=f"{more}{_STATUS}" if uses else None,
            formatter_class=plain,
            allow_abbrev=False,  # so that a new flag never breaks a script
        )
        sub.add_argument("--threads", type=int, metavar="N", help="by default, one for each core")
        return sub

    add_template(command("template", "write a workbook to fill in, for any job", "JOB PATH.xlsx "))
    add_run(command("run", "run the job of such a workbook", "PATH.xlsx "))
    methods = "".join(map(_method_help, METHOD_TABLE.values()))
    allocate = command(
        "allocate", "divide the items, and check the result", "FILE ", f"methods:{methods}\n\n"
    )
    allocate.common = _COMMON
    _add_method(allocate)
    lottery = command("lottery", "give each pair a chance, and draw an allocation", "FILE ")
    _add_lottery(lottery)
    verify = command("verify", "check an allocation", "FILE ALLOCATION ")
    subsidize = command("subsidize", "divide the items, with payments that end all envy", "FILE ")
    _add_payments(subsidize)
    settle = command("settle", "divide the items, and even things out with money", "FILE ")
    _add_settlement(settle)
    for sub in allocate, lottery, verify, subsidize, settle:
        _add_output(sub, saves=sub is not verify)
        add_reading(sub)
    verify.add_argument(
        "allocation", metavar="ALLOCATION", help="JSON bundles, or a table of pairs"
    )
    inspect = command("inspect", "show how a file is read, and divide nothing", "FILE ")
    inspect.add_argument("--json", action="store_true", help="print one JSON object")
    add_reading(inspect)
    _add_generation(command("generate", "make a random instance", "KIND AGENTS ITEMS "))
    info = command("info", "show the version, the threads and the instruction set", "")
    info.add_argument("--json", action="store_true", help="print one JSON object")
    return parser, commands.choices
