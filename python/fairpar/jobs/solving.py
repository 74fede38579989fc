"""What a job's method is asked, and the methods that several jobs share."""

from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from fairpar.checks.report import Report, verify
from fairpar.errors import InputError
from fairpar.files.options import Options
from fairpar.files.side.budgets import read_budgets
from fairpar.files.side.counts import read_counts
from fairpar.files.side.table import Finder
from fairpar.jobs.flags import FillingFlags, JobFlags
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.methods.assignment import assign, max_welfare
from fairpar.methods.priority import LAST_TIER
from fairpar.methods.reassign import Previous, reassign_from
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation
from fairpar.model.instance import Instance, problem_of
from fairpar.model.scale import to_fraction
from fairpar.money.settle import Terms, settle_on

_Flags = TypeVar("_Flags", bound=JobFlags)
_Filling = TypeVar("_Filling", bound=FillingFlags)


@dataclass(frozen=True)
class Request(Generic[_Flags]):
    """The flags, and what was read by them. The agents are the people."""

    flags: _Flags
    inst: Instance
    options: Options
    seed: int
    previous: Previous | None

    def about(self, inst: Instance) -> "Request[_Flags]":
        return replace(self, inst=inst)

    def states(self, limit: str) -> bool:
        """Whether a flag or the sheet gave the limit of this keyword."""
        return limit in self.options.record.limits

    @property
    def people(self) -> Finder:
        return Finder(self.options.record.sides[0])


def note_dislikes(inst: Instance) -> None:
    if problem_of(inst).has_chores() and not problem_of(inst).labels:
        note(say("negatives-are-dislikes"))


def settled(inst: Instance, terms: Terms, request: Request[_Flags]) -> Report:
    """A rent is negative cash."""
    if problem_of(inst).labels:
        raise InputError(say("ranks-against-money"))
    budgets = read_budgets(request.options)
    terms = terms._replace(budgets=budgets, comes_nearest=True)
    found = by_lot(inst, request.seed, lambda drawn: settle_on(drawn, terms))
    if budgets and found.payments is not None and found.stats.get("budgets") != "not_binding":
        paid = zip(budgets.items(), map(to_fraction, found.payments.tolist()), strict=True)
        if names := [name for (name, most), x in paid if most and x == -most]:
            note(say("pays-whole-budget", names=names, count=len(names)))
    return verify(inst, found)


def assigned(request: Request[_Filling]) -> Allocation:
    """By `assign`, unless an earlier result or a priority was given."""
    inst, seed, flags, options = request.inst, request.seed, request.flags, request.options
    prefer, limit = flags.prefer or "fill", flags.time_limit
    tiers = options.priority
    if tiers is not None:
        tiers = read_counts(tiers, request.people, "priority", LAST_TIER, options.encoding)
    if request.previous:
        cost = flags.given("change_cost")
        return reassign_from(inst, request.previous, cost, prefer, seed, limit, tiers)
    if tiers is None:
        return assign(inst, prefer=prefer, seed=seed, time_limit=limit)
    return max_welfare(inst, priority=tiers, seed=seed, time_limit=limit)
