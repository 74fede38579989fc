"""What each command does. Each returns the exit status."""

import inspect
import json
import os
import platform
import sys
from argparse import Namespace
from collections.abc import Callable
from fractions import Fraction

import numpy as np

import fairpar as fp
from fairpar.checks.feasibility import leaves_chores
from fairpar.checks.report import findings_of
from fairpar.cli.fairer import fairer_by_search
from fairpar.cli.inputs import (
    given_flags,
    read_instance,
    reading_options,
    require_taken,
)
from fairpar.cli.jobs import run_job
from fairpar.cli.results import finish
from fairpar.cli.screen import print_reading, spinner
from fairpar.cli.workbooks import run_workbook, write_template
from fairpar.documents.chances import figures, to_csv
from fairpar.files.amounts import amount, in_money, with_cash, with_rent
from fairpar.files.export import export_values
from fairpar.files.options import Options
from fairpar.files.outputs import Outputs
from fairpar.files.previous import open_previous, read_previous
from fairpar.files.saved.document import load_with_claims, to_json, without_claims
from fairpar.files.side.budgets import read_budgets
from fairpar.files.side.chances import caps_from
from fairpar.files.side.counts import read_counts
from fairpar.files.side.table import Finder
from fairpar.files.source import suffix_of
from fairpar.jobs.job import JOB_TABLE
from fairpar.messages.phrases import printable
from fairpar.messages.wording import flag_words
from fairpar.methods.auto import auto_options
from fairpar.methods.priority import LAST_TIER
from fairpar.methods.reassign import reassign_from
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.allocation import holdings_of, make_allocation
from fairpar.model.instance import problem_of
from fairpar.model.scale import to_fraction
from fairpar.money.constraints import Constraint
from fairpar.money.transfers import as_transfers
from fairpar.platforms import command_line

_METHOD_OPTIONS = (
    *("order", "seed", "complete", "prefer", "search", "split", "solver", "alpha"),
    *("efficiency", "pick", "levels", "max_steps", "time_limit", "priority", "optimal_for"),
)


def _reassign(args: Namespace, inst: fp.Instance, reading: Options) -> int:
    options = given_flags(args, (*_METHOD_OPTIONS, "change_cost"))
    require_taken(
        options, ("change_cost", "prefer", "seed", "time_limit", "priority"), "--previous"
    )
    if args.method != "auto":
        raise ValueError("--method does not apply to --previous, which has a method of its own")
    agents, items = map(Finder, reading.record.sides)
    if args.priority:
        options["priority"] = read_counts(
            args.priority, agents, "priority", LAST_TIER, reading.encoding
        )
    previous = read_previous(open_previous(args.previous, reading.encoding), agents, items)
    with spinner("Allocating"):
        allocation = reassign_from(inst, previous, **options)
    return finish(args, fp.verify(inst, allocation))


def allocate(args: Namespace) -> int:
    reading = reading_options(args)
    inst = read_instance(args, reading)
    if args.previous:
        return _reassign(args, inst, reading)
    if args.change_cost is not None:
        raise ValueError("--change-cost needs --previous")
    options = given_flags(args, _METHOD_OPTIONS)
    if args.priority:
        agents = Finder(reading.record.sides[0])
        options["priority"] = read_counts(
            args.priority, agents, "priority", LAST_TIER, reading.encoding
        )
    if args.method == "auto":
        taken = auto_options(problem_of(inst))
        require_taken(options, taken, "auto; name a --method")
        if args.priority:
            require_taken(options, ("priority", "seed", "complete"), "--priority")
    else:
        taken = tuple(inspect.signature(fp.METHODS[args.method]).parameters)
        taken += ("seed",) if METHOD_TABLE[args.method].breaks_ties_by_lot else ()
        require_taken(options, taken, args.method)
    if args.order == ["random"]:
        options["order"] = "random"
    elif args.order:
        options["order"] = [problem_of(inst).agents.from_text(agent) for agent in args.order]
    with spinner("Allocating") as progress:
        allocation = fp.allocate(inst, args.method, progress=progress, **options)
    report = fp.verify(inst, allocation)
    status = finish(args, report)
    sys.stdout.flush()  # the result need not wait for the hint
    if args.method == "auto" and not args.priority and (gain := fairer_by_search(report)):
        print(f"fairpar: note: --method fairest would {gain}", file=sys.stderr)
    return status


def lottery(args: Namespace) -> int:
    if args.chances and suffix_of(args.chances) != "csv":
        raise ValueError(f"{args.chances}: the chances are written as .csv")
    options = reading_options(args)
    inst = read_instance(args, options)
    with spinner("Setting the chances"):
        caps = caps_from(args.max_chance, problem_of(inst), options.encoding)
        lot = fp.lottery(inst, args.method, max_chance=caps, quality=args.quality)
        allocation = lot.draw(args.seed)
        allocation.stats |= figures(lot)
        outputs = Outputs()
        if args.chances:
            outputs.add(args.chances, to_csv(lot))
    return finish(args, fp.verify(inst, allocation), lottery=lot, outputs=outputs)


def verify(args: Namespace) -> int:
    """What a file claims is required of it, but is announced only where it can be vouched for."""
    options = reading_options(args)
    inst = read_instance(args, options)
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
    with spinner("Checking"):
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
    inst = read_instance(args)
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
    with spinner("Finding payments"):
        allocation = fp.subsidize(inst, args.method, constraints, cap, allocation=kept)
        shown = as_transfers(inst, allocation) if args.transfers else None
    return finish(args, fp.verify(inst, allocation), shown)


def settle(args: Namespace) -> int:
    options = reading_options(args)
    inst = read_instance(args, options)
    if args.rent is None:
        inst, cash = with_cash(inst, options, args.cash or "0")
    else:
        inst, cash = with_rent(inst, options, args.rent)
    step = amount("--step", args.step)
    kept = fp.load(args.allocation, inst) if args.allocation else None
    with spinner("Settling"):
        allocation = fp.settle(
            inst,
            cash,
            method=args.method,
            step=step,
            allocation=kept,
            budgets=read_budgets(options),
            avoid_negative_rent=args.avoid_negative_rent,
        )
    return finish(args, fp.verify(inst, allocation))


def inspect_file(args: Namespace) -> int:
    options = reading_options(args)
    record = options.record
    record.is_shown = True
    problem = problem_of(read_instance(args, options))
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
            print(f"\nflags: {printable(command_line(flag_words(record.plan)))}")
            print(f"guessed: {guessed or 'nothing'}")
    return 0


def generate(args: Namespace) -> int:
    make = getattr(fp.generate, args.kind)
    options = given_flags(args, ("seed", "high", "noise", "density", "n_values", "dispersion"))
    options |= given_flags(args, ("concentration", "points", "dimensions"))
    require_taken(options, inspect.signature(make).parameters, args.kind)
    if (args.n_items is None) == ("n_items" in inspect.signature(make).parameters):
        wanted = "needs the number of ITEMS" if args.n_items is None else "takes only AGENTS"
        raise ValueError(f"{args.kind} {wanted}")
    export_values(make(args.n_agents, **options, **given_flags(args, ["n_items"])), args.output)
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
    **dict.fromkeys(JOB_TABLE, run_job),
    "template": write_template,
    "run": run_workbook,
    "allocate": allocate,
    "lottery": lottery,
    "verify": verify,
    "subsidize": subsidize,
    "settle": settle,
    "inspect": inspect_file,
    "generate": generate,
    "info": info,
}
