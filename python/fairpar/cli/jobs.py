"""Runs a job's command: reads the sheet as the job expects it, solves, and sends the result."""

import contextlib
import warnings
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fairpar.cli.amounts import amount, with_money
from fairpar.cli.inputs import (
    given_flags,
    max_chance,
    previous_of,
    priority_of,
    read_instance,
    reading_options,
)
from fairpar.cli.results import finish
from fairpar.display.terminal import progress
from fairpar.errors import SearchFailed
from fairpar.files.refusal import Refusal
from fairpar.files.side.groups import read_groups
from fairpar.files.side.table import Finder
from fairpar.files.source import write_atomically
from fairpar.jobs import letters, uploads
from fairpar.jobs.solving import Request
from fairpar.jobs.table import JOB_TABLE, Job
from fairpar.jobs.words import Words
from fairpar.methods.ties import seed_of
from fairpar.model.instance import Instance, instance_of, problem_of

_METHOD_FLAGS = ("previous", "priority", "worst_first", "max_chance")  # each chooses a method


@contextlib.contextmanager
def _speaking(words: Words) -> Iterator[None]:
    """Notes and errors come in the job's words."""
    show = warnings.showwarning

    def show_reworded(message: Warning | str, *place: Any, **more: Any) -> None:
        show(words.reword(str(message)), *place, **more)

    warnings.showwarning = show_reworded
    try:
        yield
    except Refusal as refusal:
        readings = [replace(x, outcome=words.reword(x.outcome)) for x in refusal.readings]
        raise Refusal(words.reword(refusal.cause), refusal.rows, readings) from None
    except (ValueError, SearchFailed) as error:
        error.args = (words.reword(str(error)),)
        raise
    finally:
        warnings.showwarning = show


def _require_agreement(args: Namespace) -> None:
    """Before any long work."""
    flags = [f"--{name.replace('_', '-')}" for name in given_flags(args, _METHOD_FLAGS)]
    if len(flags) > 1:
        raise ValueError(f"{flags[0]} and {flags[1]} each decide how to assign; give only one")
    if args.change_cost is not None and not args.previous:
        raise ValueError("--change-cost needs --previous")
    if args.step is not None and args.cash is None and args.rent is None:
        raise ValueError("--step needs --cash")
    if args.letters:
        letters.is_mail_merge(args.letters)
    if args.upload:
        uploads.system_named(args.upload[0])


def _with_people_as_agents(inst: Instance) -> Instance:
    """Whatever the headings say, since a flag may have overruled them."""
    problem, given = problem_of(inst), problem_of(inst).particulars
    agents, items = replace(given.agents, are_people=True), replace(given.items, are_people=False)
    return instance_of(problem.with_particulars(replace(given, agents=agents, items=items)))


def _request(args: Namespace, job: Job) -> Request:
    options, for_papers = reading_options(args), args.fair_to == "papers"
    options.expects = job.expects
    groups = options.groups if for_papers else None  # they are then of reviewers, and read below
    options.groups = None if for_papers else options.groups
    inst = _with_people_as_agents(read_instance(args, options))
    seed, cash = seed_of(problem_of(inst)) if args.seed is None else args.seed, None
    if args.cash is not None or args.rent is not None:
        inst, cash = with_money(args, inst, options)
    people = Finder(options.record.sides[0])
    return Request(
        inst,
        job.words,
        seed,
        stated=options.record.limits,
        has_own_scores=bool(options.scoring),
        cash=cash,
        step=amount("--step", args.step or "0.01"),
        previous=previous_of(args, options) if args.previous else None,
        change_cost=args.change_cost,
        priority=priority_of(args, options) if args.priority else None,
        worst_first=bool(args.worst_first),
        max_chance=max_chance(args, inst) if args.max_chance else None,
        fair_to_papers=for_papers,
        reviewer_groups=tuple(read_groups(groups, people, args.encoding)) if groups else (),
    )


def run_job(args: Namespace) -> int:
    job = JOB_TABLE[args.command]
    with _speaking(job.words):
        _require_agreement(args)
        request = _request(args, job)
        with progress("Allocating"):
            report = job.solve(request)
        account = job.account_of(report, args.title)
        with progress("Writing"):
            if args.upload:
                system, path = args.upload
                write_atomically(path, uploads.to_upload(report, uploads.system_named(system)))
            if args.letters:
                letters.write_all(account, args.letters)
        return finish(args, report, job=account)
