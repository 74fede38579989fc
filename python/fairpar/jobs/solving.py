"""The method that each job's owner would pick, and the limits that they would leave unsaid."""

import contextlib
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from fairpar.changes.previous import Previous
from fairpar.changes.reassign import reassign_from
from fairpar.checks.report import Report, verify
from fairpar.display.chances import figures
from fairpar.errors import Infeasible, SearchFailed, note
from fairpar.jobs.words import Words
from fairpar.lots.methods import lottery
from fairpar.methods.assignment import assign, max_welfare
from fairpar.methods.auto import SEARCHED_CHORE_PAIRS
from fairpar.methods.search import fairest, leximin
from fairpar.methods.table import METHOD_TABLE
from fairpar.methods.ties import by_lot
from fairpar.model.allocation import Allocation, holdings_of
from fairpar.model.instance import Instance, instance_of, problem_of
from fairpar.model.limits import MinCopies
from fairpar.model.limits.groups import Group
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.names import counted, listing
from fairpar.model.scale import Amount, Array
from fairpar.money.settle import settle

_USUAL_REVIEWS = 3


@dataclass(frozen=True)
class Request:
    """What was asked for. The agents are the people.

    Attributes:
        stated: The keywords of the limits that a flag or the sheet gave.
        scores_are_burdens: Whether the caller has scored the sheet's words, and not as likings.
        cash: To divide with the things, or None; a rent is negative.
        reviewer_groups: Groups of people, for when the papers are the agents.
    """

    inst: Instance
    words: Words
    seed: int
    stated: frozenset[str]
    scores_are_burdens: bool = False
    cash: Fraction | None = None
    step: Amount = 0.01
    previous: Previous | None = None
    change_cost: Amount | None = None
    priority: Any = None
    worst_first: bool = False
    max_chance: Any = None
    fair_to_papers: bool = False
    reviewer_groups: tuple[Group, ...] = ()
    time_limit: float | None = None
    prefer: Literal["fill", "ef1"] = "fill"


def _note_dislikes(inst: Instance) -> None:
    if problem_of(inst).has_chores() and not problem_of(inst).labels:
        note("negative numbers were read as dislikes; to count them as 0, use --negatives zero")


def with_money(request: Request) -> Report:
    inst, cash = request.inst, request.cash or 0
    if problem_of(inst).labels:
        raise ValueError(
            "the sheet has ranks or words, which cannot be weighed against money; ask each agent"
            " what they would pay for each item"
        )
    found = by_lot(inst, request.seed, lambda drawn: settle(drawn, cash, step=request.step))
    return verify(inst, found)


def estate(request: Request) -> Report:
    inst, problem = request.inst, problem_of(request.inst)
    _note_dislikes(inst)
    if request.cash is None and not METHOD_TABLE["fairest"].misfit(problem):
        return verify(inst, fairest(inst, seed=request.seed, time_limit=request.time_limit))
    if request.cash is None:
        return verify(inst, _assigned(request))
    totals = set(inst.to_numpy().sum(axis=1).round(6).tolist())
    if (
        len(totals) == 1 < inst.n_agents
        and totals <= {1, 10, 100, 1000}
        and not problem.particulars.currency
    ):
        note(
            f"each agent's values add up to {totals.pop():g}, as points do, but were taken as"
            " money; with --cash, ask what they would pay for each item"
        )
    return with_money(request)


def _as_burdens(request: Request) -> Instance:
    problem, values = problem_of(request.inst), request.inst.to_numpy()
    if not values.any():
        raise ValueError("no number in the sheet says how much anyone minds any item")
    are_likings = not request.scores_are_burdens and values.min() >= 0
    if problem.labels and (problem.is_ranked() or are_likings):
        note("a first choice, a yes or a high score was read as the item that someone minds least")
        above_all = Fraction(int(problem.values.to_dense().max()) + 1) * problem.values.scale.unit
        return instance_of(problem.scaled(Fraction(1), -above_all))
    if values.min() >= 0:
        note("the numbers were read as burdens, so more is worse")
        return instance_of(problem.scaled(Fraction(-1)))
    if values.max() > 0:
        note("negative numbers were read as burdens, and positive ones as what someone enjoys")
    return request.inst


def chores(request: Request) -> Report:
    """The lightest load for whoever has the most. If that is not EF1, the numbers are on unlike
    scales, and whoever wrote the largest would be let off."""
    inst = _as_burdens(request)
    problem, even = (
        problem_of(inst),
        leximin(inst, seed=request.seed, time_limit=request.time_limit),
    )
    if "ef1" in even.guarantees:
        return verify(inst, even)
    is_searched = (
        not METHOD_TABLE["fairest"].misfit(problem) and problem.n_pairs <= SEARCHED_CHORE_PAIRS
    )
    fair = (fairest if is_searched else assign)(
        inst, seed=request.seed, time_limit=request.time_limit
    )
    return verify(inst, fair if "ef1" in fair.guarantees else even)


def _assigned(request: Request) -> Allocation:
    inst, seed, limit = request.inst, request.seed, request.time_limit
    if request.previous:
        return reassign_from(
            inst, request.previous, request.change_cost, request.prefer, seed, limit
        )
    if request.priority is not None:
        return max_welfare(inst, priority=request.priority, seed=seed, time_limit=limit)
    if request.worst_first:
        return leximin(inst, seed=seed, time_limit=limit)
    if request.max_chance is None:
        return assign(inst, prefer=request.prefer, seed=seed, time_limit=limit)

    def drawn_from_chances(reordered: Instance) -> Allocation:
        chances = lottery(reordered, max_chance=request.max_chance)
        found = chances.draw(seed)
        found.stats |= figures(chances)
        return found

    return by_lot(inst, seed, drawn_from_chances)


def _with_usual_loads(request: Request) -> Instance:
    """A limit that nobody asked for takes no earlier review away."""
    inst = request.inst
    earlier = request.previous.pairs if request.previous else IndexPairs.of([])

    def unless_more(usual: int, had: Array) -> str:
        return ", unless there were more before" if had.max(initial=0) > usual else ""

    if "copies" not in request.stated:
        usual, had = (
            min(_USUAL_REVIEWS, inst.n_agents),
            np.bincount(earlier.items, minlength=inst.n_items),
        )
        inst, count = Instance(inst, copies=had.clip(min=usual)), counted(usual, "review")
        note(f"each paper gets {count}{unless_more(usual, had)}; to change that, use --reviews N")
    if "capacity" not in request.stated:
        usual = max(-(-int(inst.copies.sum()) // inst.n_agents), int(inst.min_load.max()))
        had = np.bincount(earlier.agents, minlength=inst.n_agents)
        inst = Instance(inst, capacity=had.clip(min=usual))
        most = counted(usual, "paper") + unless_more(usual, had)
        note(f"nobody gets more than {most}; to change that, use --max-load N")
    return inst


def _with_even_shortfall(inst: Instance, is_revised: bool) -> Instance:
    """Where reviewers are short, the papers' numbers of them are to differ by one at most. An
    earlier assignment is disturbed only so that no paper has none."""
    problem = problem_of(inst)
    room, copies = int(problem.capacity().sum()), problem.copies()
    if room >= copies.sum() or MinCopies in problem.limits:
        return inst
    most_placed = holdings_of(max_welfare(inst)).n_placed
    even = min(most_placed // inst.n_items, 1 if is_revised else int(copies.max()))
    for least in range(even, 0, -1):
        for most in [copies] if is_revised else [copies.clip(max=least + 1), copies]:
            evened = Instance(inst, copies=most, min_copies=copies.clip(max=least))
            with contextlib.suppress(Infeasible, SearchFailed):
                if holdings_of(max_welfare(evened)).n_placed == most_placed:
                    return evened
    return inst


def _with_papers_as_agents(request: Request) -> Request:
    previous, caps = request.previous and request.previous.transposed(), request.max_chance
    inst = Instance(request.inst.transposed(), groups=request.reviewer_groups)
    if isinstance(caps, tuple):
        caps = caps[0], [(paper, who, cap) for who, paper, cap in caps[1]]
    return replace(request, inst=inst, previous=previous, max_chance=caps)


def reviewers(request: Request) -> Report:
    _note_dislikes(request.inst)
    asked = replace(request, inst=_with_usual_loads(request))
    evened = replace(request, inst=_with_even_shortfall(asked.inst, bool(request.previous)))
    is_as_asked = evened.inst is asked.inst
    if not request.fair_to_papers:
        inst, found = asked.inst, _assigned(evened)
    else:
        try:
            inst = _with_papers_as_agents(asked).inst
            found = _assigned(_with_papers_as_agents(evened))
        except Infeasible as error:
            # If the loads are the cause, this names them as they were given.
            max_welfare(asked.inst)
            raise Infeasible(request.words.turned().reword(str(error))) from None
    if rows := problem_of(inst).particulars.hotcrp_rows:  # for a later run from the saved result
        found.stats["hotcrp_rows"] = [*found.stats.get("hotcrp_rows", []), *map(list, rows)]
    return verify(inst, found if is_as_asked else Allocation(inst, found))


def courses(request: Request) -> Report:
    if "copies" not in request.stated:
        raise ValueError("say how many seats the courses have, with --seats N or --seats FILE")
    if "capacity" not in request.stated:
        raise ValueError("say how many courses each student takes, with --take N or --take FILE")
    _note_dislikes(request.inst)
    return verify(request.inst, _assigned(request))


def rent(request: Request) -> Report:
    if request.inst.n_items > request.inst.n_agents:
        note(
            f"the sheet has more rooms than flatmates: {listing(request.inst.items, 12)}; if one of"
            " those is no room, leave it out with --ignore NAME"
        )
    return with_money(request)


def projects(request: Request) -> Report:
    inst = request.inst
    _note_dislikes(inst)
    if "capacity" not in request.stated:
        inst = Instance(inst, capacity=1)
    if "copies" not in request.stated:
        teams = max(map(len, inst.together), default=1)
        even = -(-int(problem_of(inst).capacity().sum()) // max(inst.n_items, 1))
        places = max(
            even, teams, int(inst.min_if_open.max(initial=0)), int(inst.min_copies.max(initial=0))
        )
        inst = Instance(inst, copies=places)
        note(
            f"each project takes up to {counted(places, 'student')}; to change that, use --seats N"
        )
    return verify(inst, _assigned(replace(request, inst=inst)))
