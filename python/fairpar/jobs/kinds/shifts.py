"""A rota: every shift is filled, and the unwanted hours are shared evenly."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Any

import numpy as np

from fairpar.checks.report import Report, verify
from fairpar.documents.document import Part
from fairpar.errors import Infeasible, SearchFailed
from fairpar.files.flags import Flag
from fairpar.files.options import CONFLICT, Expectation, Options
from fairpar.files.reading_flags import CountsOrFiles, File, Roster, TeamsOrFiles
from fairpar.jobs import assignments
from fairpar.jobs.flags import ChangingFlags
from fairpar.jobs.job import Job
from fairpar.jobs.solving import Request
from fairpar.jobs.timetables import rota_pages
from fairpar.jobs.timetables.columns import amount_in
from fairpar.jobs.timetables.rota import read_rota
from fairpar.jobs.timetables.rota_pages import RotaFacts, due_hours, hours_of, unwanted_steps
from fairpar.jobs.timetables.unfilled import require_enough_hours, why_unfilled
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import Noun
from fairpar.methods.balanced import balanced, with_burdens
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.rules.attributes import AGENT
from fairpar.model.rules.forms import Quota
from fairpar.model.scale import Amount, Array, to_fraction
from fairpar.optimum.budget import Deadline
from fairpar.optimum.solution import NoSolution
from fairpar.optimum.solve import search

Hours = Amount | File | Mapping[Any, Amount] | Sequence[Amount | File] | None

_N_LEVELS = 8  # of unwanted hours, up to all of a person's own; a shift is seldom a smaller part
# In shifts: how far someone's hours may be from their due before each further hour costs more.
_BANDS = (0.5, 1.0, 2.0)
_MOST_STEPS = 60  # into which an hour is cut
_MARKS = {
    1: "preferred, yes, bevorzugt, gern, gerne, ja, préféré, oui, preferido, sí",
    0: "possible, available, ok, maybe, möglich, vielleicht, disponible, posible",
    -1: "unwanted, rather not, if need be, ungern, notfalls, à éviter, mejor no",
    CONFLICT: "impossible, unavailable, cannot, no, unmöglich, nein, indisponible, non, imposible",
}


@dataclass(kw_only=True)
class ShiftsFlags(ChangingFlags):
    items: Annotated[Roster, Flag("FILE", "the shifts: name, needed, day, start, end, hours")] = (
        None
    )
    hours: Annotated[
        Hours, Flag("N|FILE", "each person's most hours in the whole rota", gather=list)
    ] = None
    min_hours: Annotated[Hours, Flag("N|FILE", "the fewest, likewise", gather=list)] = None
    rest: Annotated[Amount | None, Flag("HOURS", "the least time between two shifts")] = None
    agents: Annotated[Roster, Flag("FILE", "all people, with their hours and roles")] = None
    apart: Annotated[TeamsOrFiles, Flag("FILE", "people who must not share a shift")] = None
    needed: Annotated[CountsOrFiles, Flag("N|FILE", stands_for="copies")] = None


def _read(flags: ShiftsFlags, source: Any, options: Options) -> Instance:
    inst = read_rota(source, options, flags.hours, flags.min_hours, flags.rest)
    if not problem_of(inst).labels and inst.to_numpy().any():
        note(say("numbers-are-likings"))
    return inst


def _weighed(inst: Instance) -> tuple[Instance, Array, Fraction]:
    """With unwanted time as the burdens, and soft rules that keep each person near their due.

    Returns each person's levels too, and what one step in a wish for a shift now counts for.
    """
    problem, hours, dues = problem_of(inst), hours_of(problem_of(inst)), due_hours(problem_of(inst))
    per_hour = min(math.lcm(*(x.denominator for x in hours)), _MOST_STEPS)
    lengths, steps = np.array([round(x * per_hour) for x in hours]), unwanted_steps(problem)
    due, worst = np.array([float(x * per_hour) for x in dues]), max(1, int(steps.max(initial=0)))
    levels = (due[:, None] * worst * np.arange(1, _N_LEVELS) / _N_LEVELS).astype(np.int64)
    shift = max(1.0, float(lengths.mean()))
    # In the middle of the levels, a step of burden counts so many times.
    worth = Fraction(max(1, round(shift * _N_LEVELS / 2))) / problem.values.scale.unit
    rules = [
        replace(x, penalty=to_fraction(x.penalty) * worth)
        if isinstance(x, Quota) and x.penalty
        else x
        for x in inst.rules
    ]
    of_people = dict(problem.particulars.agents.attributes)
    for k, band in enumerate(_BANDS):
        least, most = f"least time {k}", f"most time {k}"
        of_people[least] = [(math.ceil(x),) for x in (due - band * shift).clip(min=0)]
        of_people[most] = [(math.floor(x),) for x in due + band * shift]
        penalty = worst * _N_LEVELS + 1  # so that no wish outweighs it
        rules.append(
            Quota(AGENT, sum="steps of time", at_least=least, at_most=most, penalty=penalty)
        )
    of_shifts = problem.particulars.items.attributes | {"steps of time": lengths.tolist()}
    weighed = instance_of(with_burdens(problem, steps * lengths))
    ruled = Instance(
        weighed,
        copies=inst.copies,
        agent_attributes=of_people,
        item_attributes=of_shifts,
        rules=rules,
    )
    return ruled, levels, worth


def _solve(request: Request[ShiftsFlags]) -> Report:
    inst, flags = request.inst, request.flags
    require_enough_hours(inst)
    weighed, levels, worth = _weighed(inst)
    cost = None if flags.change_cost is None else to_fraction(flags.change_cost) * worth
    try:
        found = balanced(
            weighed, levels, request.seed, flags.time_limit, request.previous, cost, search
        )
    except (Infeasible, NoSolution, SearchFailed):
        raise why_unfilled(inst, Deadline.after(flags.time_limit)) from None
    if flags.change_cost is not None:
        found.stats["change_cost"] = float(to_fraction(flags.change_cost))
    if flags.rest is not None:
        found.stats["rest"] = float(amount_in(str(flags.rest)))
    return verify(inst, Allocation(inst, found))


_ENTRIES = """
example-items = Mon early, Mon late, Mon night
marks = preferred, possible, unwanted, impossible
numbers-are-likings = a tick or a higher number was read as more wanted, and none as impossible; to
    rule {$an_item} out, write impossible
"""

SHIFTS = Job(
    name="shifts",
    purpose="fill a rota, and share the unwanted shifts evenly",
    example="wishes.xlsx --items shifts.csv --hours staff.csv --rest 11",
    sheet="The sheet marks each shift as preferred, possible or impossible.",
    nouns=(Noun("person", "people"), Noun.regular("shift"), Noun.regular("place")),
    flags=ShiftsFlags,
    expects=Expectation(
        ranks=False, scores={x: k for k, words in _MARKS.items() for x in words.split(", ")}
    ),
    read=_read,
    solve=_solve,
    sections=(
        *(x for x in assignments.sections() if x.part is not Part.DIVISION),
        *(assignments.changes_in_brief, *rota_pages.SECTIONS),
    ),
    letter=rota_pages.LETTER,
    entries=assignments.ENTRIES + rota_pages.ENTRIES + _ENTRIES,
    facts=RotaFacts,
    events=rota_pages.events,
)
