"""Runs a job: checks its flags, reads the sheet as the job expects it, solves, and writes."""

import contextlib
import inspect
import textwrap
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, get_args, get_origin

from fairpar.errors import InputError
from fairpar.files.held import held_sheet
from fairpar.files.options import Options, paths_among
from fairpar.files.previous import OpenedFile, open_previous, read_previous
from fairpar.files.side import hotcrp
from fairpar.files.side.table import Finder
from fairpar.jobs.destinations import Destinations
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.job import JOB_TABLE, Job, Keywords
from fairpar.jobs.presentation import language_of, letterhead_of, nouns_in, wording_for
from fairpar.jobs.result import Result, answering
from fairpar.jobs.solving import Request
from fairpar.messages.message import say
from fairpar.messages.notes import Note
from fairpar.messages.wording import speaking
from fairpar.methods.ties import seed_of
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.limits.units import refuse_units
from fairpar.progress import reporting_to, stage
from fairpar.runtime import threads

# The shares of the progress at which reading and solving end. Solving is most of a long run.
_READ, _SOLVED = 0.1, 0.9
_OTHER_INPUTS = ("previous", "max_chance", "groups", "language", "hours", "min_hours")


_ON_WORDING = (
    "    title: the heading of the report and the letters",
    "    language: of all that is handed out: de, fr, es, or a file of your own",
    "    nouns: your words for the people and the things, as in nurse/nurses,ward/wards",
    "    date, sender, contact: for the letters; the last is whom to ask",
)

FUNCTIONS: dict[str, Callable[..., Result]] = {}  # of the jobs, by name


def _with_people_as_agents(inst: Instance) -> Instance:
    """Whatever the headings say, since a flag may have overruled them."""
    problem, given = problem_of(inst), problem_of(inst).particulars
    agents, items = replace(given.agents, are_people=True), replace(given.items, are_people=False)
    return instance_of(problem.with_particulars(replace(given, agents=agents, items=items)))


def _request(job: Job[Any], flags: JobFlags, source: Any, options: Options) -> Request[Any]:
    """An earlier result is opened first, since it may name people that the sheet lacks."""
    earlier = open_previous(flags.given("previous"), options.encoding)
    if isinstance(earlier, OpenedFile):
        options.earlier_reviews = hotcrp.rows_in(earlier.found)
    inst, previous = _with_people_as_agents(job.read(flags, source, options)), None
    if not job.expects.takes_units:
        refuse_units(problem_of(inst).limits, f"the job {job.name!r}")
    if earlier is not None:
        agents, items = map(Finder, options.record.sides)
        previous = read_previous(earlier, agents, items)
        inst = previous.within(inst)
    own_seed = seed_of(problem_of(inst).agents)
    seed = own_seed if flags.seed is None or flags.seed == own_seed else flags.seed
    return Request(flags, inst, options, seed, previous)


def _run(job: Job[Any], flags: JobFlags, notes: list[Note]) -> Result:
    options = Options.of(
        flags,
        expects=job.expects,
        priority=flags.given("priority"),
        budgets=flags.given("budgets"),
        **flags.for_reading(),
    )
    if flags.item_values is not None and not hasattr(flags, "stable"):
        raise InputError(
            say("option-without-effect", name="item_values", what=f"the job {job.name!r}")
        )
    letterhead, source = letterhead_of(flags), held_sheet(flags.source)
    given = [source, *map(flags.given, _OTHER_INPUTS)]
    inputs = [*paths_among(given), *options.side_files()]
    wanted = Destinations.of(flags.output, flags.report, flags.letters, flags.given("upload"))
    wanted.require_safe(inputs)
    with stage(0, _READ):
        request = _request(job, flags, source, options)
    with stage(_READ, _SOLVED):
        report = job.solve(request)
    with stage(_SOLVED, 1):
        result = Result(job, flags, letterhead, report, inputs, notes)
    result.write(flags.output, flags.report, flags.letters, flags.given("upload"))
    return result


def offered(job: Job[Keywords]) -> Callable[Keywords, Result]:
    """The job's function. With that, it has a command too."""

    def run(*arguments: Keywords.args, **keywords: Keywords.kwargs) -> Result:
        notes: list[Note] = []
        with answering(job.wording, notes):
            flags = job.flags(*arguments, **keywords)
            wording = wording_for(job, language_of(flags.language), nouns_in(flags.nouns))
            team = contextlib.nullcontext() if flags.threads is None else threads(flags.threads)
            with speaking(wording), team, reporting_to(flags.progress):
                return _run(job, flags, notes)

    run.__name__ = run.__qualname__ = job.name
    run.__module__, run.__doc__ = "fairpar.jobs", _docstring(job)
    vars(run)["__signature__"] = signature = _signature(job)
    run.__annotations__ = {x.name: x.annotation for x in signature.parameters.values()}
    run.__annotations__["return"] = Result
    JOB_TABLE[job.name], FUNCTIONS[job.name] = job, run
    return run


def _docstring(job: Job[Any]) -> str:
    about = f"{job.purpose.capitalize()}. {job.sheet} It takes the options of `fairpar.read` too."
    own = [f"    {x.name}: {job.help_of(x)}" for x in job.listed_options]
    source = "    source: a path, an open file, bytes, a data frame or plain Python data"
    return "\n".join([textwrap.fill(about, 96), "", "Args:", source, *own, *_ON_WORDING])


def _signature(job: Job[Any]) -> inspect.Signature:
    """With plain types, and the job's own keywords first."""
    first = ["source", *(x.name for x in job.listed_options)]
    given = inspect.signature(job.flags).parameters
    plain = []
    for name in dict.fromkeys([*first, *given]):
        hint = given[name].annotation
        plain.append(
            given[name].replace(
                annotation=get_args(hint)[0] if get_origin(hint) is Annotated else hint
            )
        )
    return inspect.Signature(plain, return_annotation=Result)
