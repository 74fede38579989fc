"""What each command does. Each returns the exit status."""

import dataclasses
import inspect
import json
import os
import platform
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

import fairpar as fp
from fairpar.changes.previous import read_previous
from fairpar.changes.reassign import reassign_from
from fairpar.checks.feasibility import leaves_chores
from fairpar.checks.report import findings_of
from fairpar.cli.amounts import amount, in_money
from fairpar.cli.results import finish
from fairpar.cli.slips import require_count_file
from fairpar.display.chances import figures, to_csv
from fairpar.display.fairer import fairer_by_search
from fairpar.display.plot import require_plot_path
from fairpar.display.reports import require_report_path
from fairpar.display.terminal import print_reading, progress
from fairpar.errors import printable
from fairpar.files.advice import flag_words
from fairpar.files.export import export_values
from fairpar.files.options import COUNT_OPTIONS, Options, split_path
from fairpar.files.reader import read_with
from fairpar.files.saved.document import load_with_claims, require_savable, to_json, without_claims
from fairpar.files.side.chances import read_caps
from fairpar.files.side.counts import read_counts
from fairpar.files.side.table import Finder
from fairpar.files.source import require_writable, suffix_of, write_atomically
from fairpar.methods.auto import auto_options
from fairpar.methods.priority import LAST_TIER
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import holdings_of, make_allocation
from fairpar.model.instance import problem_of
from fairpar.model.names import counted
from fairpar.model.scale import to_fraction
from fairpar.money.constraints import Constraint
from fairpar.money.transfers import as_transfers

_METHOD_OPTIONS = (
    *("order", "seed", "complete", "prefer", "search", "split", "solver", "alpha"),
    *("efficiency", "pick", "levels", "max_steps", "time_limit", "priority"),
)


def _given(args: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name, None)) is not None}


def _require_taken(options: Iterable[str], taken: Iterable[str], taker: str) -> None:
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
        *_given(args, ("file", "allocation", "constraints", "previous")).values(),
        *options.side_files(),
    ]
    taken += [split_path(x)[0] for x in getattr(args, "max_chance", ()) if isinstance(x, Path)]
    reports = [("report", path) for path in getattr(args, "report", ())]
    for flag, path in [*_given(args, ("output", "plot", "chances")).items(), *reports]:
        if not Path(path).is_char_device() and any(_same_file(other, path) for other in taken):
            raise ValueError(
                f"--{flag} {path} would overwrite a file that this command uses; rename it"
            )
        require_writable(path)
        taken.append(path)
    if getattr(args, "output", None):
        require_savable(args.output)
    if getattr(args, "plot", None):
        require_plot_path(args.plot)
    for _, path in reports:
        require_report_path(path)


def _options(args: Namespace) -> Options:
    given = _given(args, (field.name for field in dataclasses.fields(Options)))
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


def _read(args: Namespace, options: Options | None = None) -> fp.Instance:
    options = options or _options(args)
    _require_safe_outputs(args, options)
    with progress("Reading"):
        return read_with(args.file, options)


def _reassign(args: Namespace, inst: fp.Instance, reading: Options) -> int:
    options = _given(args, (*_METHOD_OPTIONS, "change_cost"))
    _require_taken(options, ("change_cost", "prefer", "seed", "time_limit"), "--previous")
    if args.method != "auto":
        raise ValueError("--method does not apply to --previous, which has a method of its own")
    agents, items = map(Finder, reading.record.sides)
    previous = read_previous(args.previous, agents, items, args.encoding)
    with progress("Allocating"):
        allocation = reassign_from(inst, previous, **options)
    return finish(args, fp.verify(inst, allocation))


def allocate(args: Namespace) -> int:
    reading = _options(args)
    inst = _read(args, reading)
    if args.previous:
        return _reassign(args, inst, reading)
    if args.change_cost is not None:
        raise ValueError("--change-cost needs --previous")
    options = _given(args, _METHOD_OPTIONS)
    if args.priority:
        agents = Finder(reading.record.sides[0])
        options["priority"] = read_counts(
            args.priority, agents, "priority", LAST_TIER, args.encoding
        )
    if args.method == "auto":
        taken = auto_options(problem_of(inst))
        _require_taken(options, taken, "auto; name a --method")
        if args.priority:
            _require_taken(options, ("priority", "seed", "complete"), "--priority")
    else:
        taken = tuple(inspect.signature(fp.METHODS[args.method]).parameters)
        taken += ("seed",) if METHOD_TABLE[args.method].breaks_ties_by_lot else ()
        _require_taken(options, taken, args.method)
    if args.order == ["random"]:
        options["order"] = "random"
    elif args.order:
        options["order"] = [problem_of(inst).agents.from_text(agent) for agent in args.order]
    with progress("Allocating") as say:
        if "progress" in taken:
            options["progress"] = lambda steps, done: say(f"Allocating: step {steps:,}, {done:.1%}")
        allocation = fp.allocate(inst, args.method, **options)
    report = fp.verify(inst, allocation)
    status = finish(args, report)
    sys.stdout.flush()  # the result need not wait for the hint
    if args.method == "auto" and not args.priority and (gain := fairer_by_search(report)):
        print(f"fairpar: note: --method fairest would {gain}", file=sys.stderr)
    return status


def _max_chance(args: Namespace, inst: fp.Instance) -> Any:
    """The last number is the cap of the pairs that no file lists."""
    numbers = [part for part in args.max_chance if not isinstance(part, Path)]
    paths = [str(part) for part in args.max_chance if isinstance(part, Path)]
    pairs = [cap for path in paths for cap in read_caps(path, problem_of(inst), args.encoding)]
    usual = numbers[-1] if numbers else 1
    return (usual, pairs) if paths else usual


def lottery(args: Namespace) -> int:
    if args.chances and suffix_of(args.chances) != "csv":
        raise ValueError(f"{args.chances}: the chances are written as .csv")
    inst = _read(args)
    with progress("Setting the chances"):
        caps = _max_chance(args, inst)
        lot = fp.lottery(inst, args.method, max_chance=caps, quality=args.quality)
        allocation = lot.draw(args.seed)
        allocation.stats |= figures(lot)
        if args.chances:
            write_atomically(args.chances, to_csv(lot))
    return finish(args, fp.verify(inst, allocation), lottery=lot)


def verify(args: Namespace) -> int:
    """What a file claims is required of it, but is announced only where it can be vouched for."""
    options = _options(args)
    inst = _read(args, options)
    loaded = load_with_claims(args.allocation, problem_of(inst))
    if loaded.allocation.payments is not None:
        paid = sum(map(to_fraction, loaded.allocation.payments.tolist()), Fraction(0))
        is_rent = paid < 0 and (holdings_of(loaded.allocation).sizes == 1).all()
        inst = in_money(inst, options, -paid) if is_rent else inst
    allocation, required = loaded.allocation, set(loaded.allocation.guarantees)
    if unknown := sorted(required - set(fp.PROPERTIES)):
        raise ValueError(
            f"the allocation claims {unknown[0]!r}, which is no property that can be checked"
        )
    with progress("Checking"):
        report = fp.verify(inst, allocation)
        if loaded.is_edited or any(getattr(report, name) is False for name in required):
            report = fp.verify(inst, without_claims(allocation))
    shown = None
    if report.allocation.method and not loaded.has_checksum:
        shown = make_allocation(
            holdings_of(allocation), guarantees=allocation.guarantees, payments=allocation.payments
        )
    if leaves_chores(findings_of(report).division):
        required.add("complete")
    return finish(args, report, shown, required)


def subsidize(args: Namespace) -> int:
    inst = _read(args)
    agent = problem_of(inst).agents.from_text
    constraints: list[Constraint] = [
        *(fp.read_constraints(args.constraints, inst) if args.constraints else ()),
        *(fp.AtMost(agent(i), amount("--at-most", x)) for i, x in args.at_most),
        *(fp.AtLeast(agent(i), amount("--at-least", x)) for i, x in args.at_least),
        *(fp.NoMoreThan(agent(i), agent(j)) for i, j in args.no_more_than),
        *(
            fp.Implies(agent(i), amount("--implies", x), agent(j), amount("--implies", y))
            for i, x, j, y in args.implies
        ),
        *([] if args.budget is None else [fp.Budget(amount("--budget", args.budget))]),
    ]
    cap = None if args.cap is None else amount("--cap", args.cap)
    kept = fp.load(args.allocation, inst) if args.allocation else None
    with progress("Finding payments"):
        allocation = fp.subsidize(inst, args.method, constraints, cap, allocation=kept)
        shown = as_transfers(inst, allocation) if args.transfers else None
    return finish(args, fp.verify(inst, allocation), shown)


def _one_room_each(args: Namespace, inst: fp.Instance) -> fp.Instance:
    _require_taken(_given(args, ("capacity", "min_load")), (), "--rent, which gives each one room")
    if (rooms := int(inst.copies.sum())) < inst.n_agents:
        raise ValueError(
            f"--rent gives each agent a room, but there are {counted(rooms, 'room')} for"
            f" {inst.n_agents:,} agents; for rooms that are shared, use --copies"
        )
    return fp.Instance(inst, capacity=1, min_load=1)


def settle(args: Namespace) -> int:
    options = _options(args)
    inst, cash = _read(args, options), Fraction(amount("--cash", args.cash or "0"))
    if args.rent is not None:
        cash = -Fraction(amount("--rent", args.rent))
        if cash > 0:
            raise ValueError(f"--rent must not be negative, and is {args.rent}")
        inst = _one_room_each(args, in_money(inst, options, -cash))
    elif cash and options.record.percentages:
        raise ValueError(
            "the values are percentages, which cannot be weighed against --cash; give what each"
            " item is worth in money, or for a rent, use --rent"
        )
    step = amount("--step", args.step)
    kept = fp.load(args.allocation, inst) if args.allocation else None
    with progress("Settling"):
        allocation = fp.settle(inst, cash, method=args.method, step=step, allocation=kept)
    return finish(args, fp.verify(inst, allocation))


def inspect_file(args: Namespace) -> int:
    options = _options(args)
    record = options.record
    record.is_shown = True
    problem = problem_of(_read(args, options))
    if args.json:
        about = {"summary": problem.summary(), "agents": problem.agents.all}
        about |= {"items": problem.items.all, "reading": record.facts}
        print(
            to_json({**about, "flags": flag_words(record.plan), "guessed": record.guessed}), end=""
        )
    else:
        print_reading(problem, record.facts)
        if record.plan:
            guessed = ", ".join(f"--{name.replace('_', '-')}" for name in record.guessed)
            print(f"\nflags: {printable(shlex.join(flag_words(record.plan)))}")
            print(f"guessed: {guessed or 'nothing'}")
    return 0


def generate(args: Namespace) -> int:
    make = getattr(fp.generate, args.kind)
    options = _given(args, ("seed", "high", "noise", "density", "n_values"))
    _require_taken(options, inspect.signature(make).parameters, args.kind)
    export_values(make(args.n_agents, args.n_items, **options), args.output)
    return 0


def info(args: Namespace) -> int:
    facts = {
        "version": fp.__version__,
        "threads": fp.thread_count(),
        "cores": os.cpu_count(),
        "instruction_set": fp.instruction_set(),
        "python": platform.python_version(),
        "numpy": np.__version__,
    }
    lines = (f"{name.replace('_', ' ')}: {value}" for name, value in facts.items())
    print(json.dumps(facts) if args.json else "\n".join(lines))
    return 0


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "allocate": allocate,
    "lottery": lottery,
    "verify": verify,
    "subsidize": subsidize,
    "settle": settle,
    "inspect": inspect_file,
    "generate": generate,
    "info": info,
}
