"""A pupil's timetable, and why a workshop that they put higher is not in it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fairpar.checks.report import Report
from fairpar.documents.document import Blocks, Heading, Points, Table
from fairpar.errors import InputError
from fairpar.jobs import missed_places, students
from fairpar.jobs.assignments import is_kept
from fairpar.jobs.facts import Facts, listed
from fairpar.jobs.timetables.workshop_day import OWN_RULES, PERIOD, WORKSHOP
from fairpar.messages.message import say
from fairpar.model.headings import is_word
from fairpar.model.limits import Together

_MOST_EXPLAINED = 15  # runs, in one letter


class WorkshopFacts(Facts):
    """
    Attributes:
        periods: Their names.
        periods_of, workshop_of: For each run, the places of its periods, and its workshop's name.
    """

    own_rules, seeks_best_total = OWN_RULES, False

    def __init__(self, report: Report) -> None:
        super().__init__(report, counts_answers=True, wishes=students.wishes)
        table = self.problem.particulars.items.attributes
        if not {PERIOD, WORKSHOP} <= table.keys():
            raise InputError(say("not-a-workshop-day"))
        named = list(dict.fromkeys(str(x) for cell in table[PERIOD] for x in cell))
        stated = self.stats.get("periods")
        self.periods: list[str] = stated if isinstance(stated, list) else sorted(named)
        self.periods_of = [{self.periods.index(str(x)) for x in cell} for cell in table[PERIOD]]
        self.workshop_of = [listed(name) for (name,) in table[WORKSHOP]]

    def period(self, place: int) -> str:
        name = self.periods[place]
        return say("numbered-period", name=name) if name.isdecimal() else name

    @cached_property
    def timetables(self) -> list[list[int | None]]:
        """For each pupil, their run in each period."""
        found: list[list[int | None]] = [[None] * len(self.periods) for _ in self.people]
        for pupil, run in zip(*(x.tolist() for x in self.summary.pairs), strict=True):
            for period in self.periods_of[run]:
                found[pupil][period] = run
        return found

    def room_of(self, run: int) -> str:
        table = self.problem.particulars.items.attributes
        return ", ".join(str(x) for heading in self._room_headings for x in table[heading][run])

    @cached_property
    def _room_headings(self) -> list[str]:
        return [x for x in self.problem.particulars.items.attributes if is_word(x, "venue")]


def own_timetable(facts: WorkshopFacts, pupil: int) -> Blocks:
    held = [(k, run) for k, run in enumerate(facts.timetables[pupil]) if run is not None]
    columns = {
        "period": [facts.period(k) for k, _ in held],
        "item": [facts.workshop_of[run] for _, run in held],
        "room": [facts.room_of(run) for _, run in held],
        "choice": [students.choice_of(facts, pupil, run) for _, run in held],
    }
    yield say("your-timetable")
    yield Table({key: x for key, x in columns.items() if key != "room" or any(x)})


def _why_not(facts: WorkshopFacts, pupil: int, run: int, given_up: list[int]) -> str:
    """The rest of a sentence, from trying it in place of what the pupil has then."""
    obstacles, teams = missed_places.of(facts), facts.problem.limit(Together)
    if reason := obstacles.ruled_out(pupil, run) or obstacles.no_room(run, counts_firsts=False):
        return reason
    if longer := [x for x in given_up if not facts.periods_of[x] <= facts.periods_of[run]]:
        return say("own-lasts-longer", name=facts.workshop_of[longer[0]])
    if teams and teams.sizes[pupil] > 1:
        return say("team-goes-together")
    if reason := obstacles.against_others(pupil, run, given_up):
        return reason
    is_old = all(is_kept(facts, pupil, x) for x in given_up)
    return say("keeps-earlier-place" if is_old else "free-for-the-asking")


def _missed_runs(facts: WorkshopFacts, pupil: int) -> Iterator[str]:
    """Of the workshops that the pupil put above one of their own, the best first."""
    row, own, runs_of = facts.row(pupil), facts.bundle(pupil), dict[str, list[int]]()
    floor, had = max(0, row[own].min()) if own else 0, {facts.workshop_of[run] for run in own}
    for run in np.argsort(-row, kind="stable")[: np.count_nonzero(row > floor)].tolist():
        if facts.workshop_of[run] not in had:
            runs_of.setdefault(facts.workshop_of[run], []).append(run)
    for name, runs in runs_of.items():
        barred = [missed_places.of(facts).ruled_out(pupil, run) for run in runs]
        points = [] if all(barred) else list(_in_each_period(facts, pupil, runs))
        reason = barred[0] if all(barred) else say("runs-when-better")
        choice = students.choice_of(facts, pupil, runs[0])
        yield from points or [say("missed-place", name=name, choice=choice, reason=reason)]


def _in_each_period(facts: WorkshopFacts, pupil: int, runs: list[int]) -> Iterator[str]:
    """For those of these runs at whose time the pupil has something that they put lower."""
    row, timetable = facts.row(pupil), facts.timetables[pupil]
    for run in runs:
        given_up = sorted({x for k in facts.periods_of[run] if (x := timetable[k]) is not None})
        if not given_up or row[run] <= row[given_up].min():
            continue
        if row[run] <= row[given_up].max():
            other = facts.workshop_of[given_up[int(row[given_up].argmax())]]
            reason: str = say("overlaps-better", name=other)
        else:
            reason = _why_not(facts, pupil, run, given_up)
        name, choice = facts.workshop_of[run], students.choice_of(facts, pupil, run)
        when = [facts.period(k) for k in sorted(facts.periods_of[run])]
        yield say("missed-run", name=name, choice=choice, periods=when, reason=reason)


def missed(facts: WorkshopFacts, pupil: int) -> Blocks:
    points: list[str] = [say("was-withdrawn", name=name) for name in facts.withdrawn(pupil)]
    reasons = list(_missed_runs(facts, pupil))
    points += reasons[:_MOST_EXPLAINED]
    if len(reasons) > _MOST_EXPLAINED:
        points.append(say("further-missed", count=len(reasons) - _MOST_EXPLAINED))
    if points:
        yield from (Heading(say("why-not", has_own=True)), Points(points))
