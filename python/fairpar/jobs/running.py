"""Runs a job: checks its flags, reads the sheet as the job expects it, solves, and writes."""

import contextlib
import inspect
import textwrap
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fairpar.files.held import held, is_file
from fairpar.files.options import Options, paths_among
from fairpar.files.previous import previous_in, read_previous
from fairpar.files.reader import read_with
from fairpar.files.side import hotcrp
from fairpar.files.side.table import Finder, open_side_file
from fairpar.files.source import naming
from fairpar.jobs.destinations import Destinations
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.job import JOB_TABLE, Job, Keywords
from fairpar.jobs.result import Result, answering
from fairpar.jobs.solving import Request
from fairpar.messages.notes import Note
from fairpar.messages.wording import keyword
from fairpar.methods.ties import seed_of
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.progress import reporting_to, stage
from fairpar.runtime import threads

# The shares of the progress at which reading and solving end. Solving is most of a long run.
_READ, _SOLVED = 0.1, 0.9


def _with_people_as_agents(inst: Instance) -> Instance:
    """Whatever the headings say, since a flag may have overruled them."""
    problem, given = problem_of(inst), problem_of(inst).particulars
    agents, items = replace(given.agents, are_people=True), replace(given.items, are_people=False)
    return instance_of(problem.with_particulars(replace(given, agents=agents, items=items)))


def _request(flags: JobFlags, options: Options) -> Request[Any]:
    """An earlier result is opened first, since it may name people that the sheet lacks."""
    earlier, opened = held(flags.given("previous"), keyword("previous")), None
    if is_file(earlier):
        with naming(earlier):
            opened = open_side_file(earlier, options.encoding)
        options.earlier_reviews = hotcrp.rows_in(opened[0])
    inst, previous = _with_people_as_agents(read_with(flags.source, options)), None
    if earlier is not None:
        agents, items = map(Finder, options.record.sides)
        previous = (
            previous_in(earlier, opened, agents, items)
            if opened
            else read_previous(earlier, agents, items)
        )
        inst = previous.within(inst)
    own_seed = seed_of(problem_of(inst).agents)
    seed = own_seed if flags.seed is None or flags.seed == own_seed else flags.seed
    return Request(flags, inst, options, seed, previous)


def _run(job: Job[Any], flags: JobFlags, notes: list[Note]) -> Result:
    options = Options.of(
        flags, expects=job.expects, priority=flags.given("priority"), **flags.for_reading()
    )
    given = [flags.source, *map(flags.given, ("previous", "max_chance", "groups"))]
    inputs = [*paths_among(given), *options.side_files()]
    wanted = Destinations.of(flags.output, flags.report, flags.letters, flags.given("upload"))
    wanted.require_safe(inputs)
    with stage(0, _READ):
        request = _request(flags, options)
    with stage(_READ, _SOLVED):
        report = job.solve(request)
    with stage(_SOLVED, 1):
        result = Result(job, report, flags.title, flags.given("alternates"), inputs, notes)
    result.write(flags.output, flags.report, flags.letters, flags.given("upload"))
    return result


def offered(job: Job[Keywords]) -> Callable[Keywords, Result]:
    """The job's function. With that, it has a command too."""

    def run(*arguments: Keywords.args, **keywords: Keywords.kwargs) -> Result:
        notes: list[Note] = []
        with answering(job.wording, notes):
            flags = job.flags(*arguments, **keywords)
            team = contextlib.nullcontext() if flags.threads is None else threads(flags.threads)
            with team, reporting_to(flags.progress):
                return _run(job, flags, notes)

    own = [f"    {x.name}: {job.help_of(x)}" for x in job.listed_options]
    about = (
        f"{job.purpose.capitalize()}. {job.sheet} It may be a path, an open file, bytes, a data"
        " frame or plain Python data. The options of `fairpar.read` apply too."
    )
    run.__name__ = run.__qualname__ = job.name
    run.__module__, run.__doc__ = (
        "fairpar.jobs",
        "\n".join([textwrap.fill(about, 96), "", "Args:", *own]),
    )
    vars(run)["__signature__"] = _signature(job)
    JOB_TABLE[job.name] = job
    return run


def _signature(job: Job[Any]) -> inspect.Signature:
    """With plain types, and the job's own keywords first."""
    first = ["source", *(x.name for x in job.listed_options)]
    given = inspect.signature(job.flags).parameters
    parameters = [given[name] for name in dict.fromkeys([*first, *given])]
    plain = [
        x.replace(annotation=x.annotation.__origin__)
        if hasattr(x.annotation, "__metadata__")
        else x
        for x in parameters
    ]
    return inspect.Signature(plain, return_annotation=Result)
