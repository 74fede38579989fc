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
    open_previous,
    previous_of,
    priority_of,
    read_instance,
    reading_options,
    require_taken,
)
from fairpar.cli.results import finish
from fairpar.display.terminal import progress
from fairpar.errors import SearchFailed, note
from fairpar.files.outputs import Outputs
from fairpar.files.refusal import Refusal
from fairpar.files.side import hotcrp
from fairpar.files.side.groups import read_groups
from fairpar.files.side.table import Finder
from fairpar.files.sniff.bids import rise_with_liking
from fairpar.jobs import letters, uploads
from fairpar.jobs.solving import Request
from fairpar.jobs.table import JOB_TABLE, Job
from fairpar.jobs.words import Words
from fairpar.methods.ties import seed_of
from fairpar.model.instance import Instance, instance_of, problem_of

_METHOD_FLAGS = ("previous", "priority", "worst_first", "max_chance")  # each chooses a method
_NOT_BESIDE = {
    "prefer": ("priority", "worst_first", "max_chance", "cash"),
    "time_limit": ("max_chance", "cash"),
}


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
    for name, others in _NOT_BESIDE.items():
        if getattr(args, name) is not None and (given := given_flags(args, others)):
            require_taken([name], (), f"--{min(given).replace('_', '-')}")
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
    earlier = open_previous(args) if args.previous else None
    options.earlier_reviews = hotcrp.rows_in(earlier[0]) if earlier else []
    inst = _with_people_as_agents(read_instance(args, options))
    previous = previous_of(args, options, earlier) if earlier else None
    inst = previous.within(inst) if previous else inst
    own_seed, cash = seed_of(problem_of(inst).agents), None
    seed = own_seed if args.seed in (None, own_seed) else args.seed
    if args.cash is not None or args.rent is not None:
        inst, cash = with_money(args, inst, options)
    people, scores = Finder(options.record.sides[0]), options.scoring.words
    return Request(
        inst,
        job.words,
        seed,
        stated=options.record.limits,
        scores_are_burdens=bool(scores) and not rise_with_liking(scores, options.record.questions),
        cash=cash,
        step=amount("--step", args.step or "0.01"),
        previous=previous,
        time_limit=args.time_limit,
        prefer=args.prefer or "fill",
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
        outputs = Outputs()
        with progress("Writing"):
            if args.upload:
                system = uploads.system_named(args.upload[0])
                outputs.add(args.upload[1], uploads.to_upload(report, system))
                if system.caveat:
                    note(system.caveat)
            if args.letters:
                letters.add_letters(account, args.letters, outputs)
                for disclosure in account.disclosures():
                    note(disclosure)
        return finish(args, report, job=account, outputs=outputs)
