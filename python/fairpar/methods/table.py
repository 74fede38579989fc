"""The table of methods: what each takes, and what it guarantees.

A method refuses whatever its entry does not list. Refusals, their hints, ``--help`` and the
manual's table all come from here.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted, listing
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.limits import (
    KINDS,
    Capacity,
    Clashes,
    Conflicts,
    Copies,
    Forced,
    Groups,
    Limit,
    MinLoad,
    Shares,
    Units,
    in_words,
)
from fairpar.model.oracle import refuse_oracle
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.model.two_sides import STABLE_UNDER

_FOR_LIMITS = ("picking", "assign")  # suggested wherever an instance with limits is refused
# With chores, the theorems that give these need equal shares and no limits.
_ON_ENVY = frozenset({"ef1", "envy_freeable"})
_QUALITIES = {
    "ef": "envy-free",
    "ef1": "EF1",
    "efx_positive": "EFX over valued items",
    "mms": "MMS",
    "envy_freeable": "envy-free with payments",
    "po": "PO",
    "fpo": "fPO",
    "max_welfare": "the best in total",
    "stable": "stable",
}


@dataclass(frozen=True)
class Method:
    """One entry of the table.

    Attributes:
        purpose: When to choose it.
        guarantees: The properties that its every result has.
        under_limits: If given, those that it has instead under any limit but conflicts.
        if_checked: Those that it aims for, and claims only where `verify` confirms them.
        honours: The kinds of limit that it takes. Units go as in piecewise.py.
        takes_chores: Whether it takes negative values.
        breaks_ties_by_lot: Whether `allocate` does so for it, given a seed.
        is_two_sided: Whether it needs the items' values. It then takes no units.
        agents: The one number of agents that it takes, if there is one.
        values: The values that it takes. That test needs a pass, which the method itself makes.
        instead: The methods to suggest when it refuses, as far as they fit.
    """

    name: str
    purpose: str
    guarantees: frozenset[str]
    under_limits: frozenset[str] | None = None
    if_checked: frozenset[str] = frozenset()
    honours: Collection[type[Limit]] = ()
    takes_chores: bool = False
    breaks_ties_by_lot: bool = False
    is_two_sided: bool = False
    agents: int | None = None
    values: Literal["any", "identical", "restricted"] = "any"
    instead: tuple[str, ...] = ("adjusted_winner", "three_agents", "market", "round_robin")

    def misfit(self, problem: Problem) -> str | None:
        """Why the limits, the signs or the number of agents rule it out, or None."""
        honoured: list[type[Limit]] = [] if self.is_two_sided else [Units]
        honoured += self.honours
        if problem.limits and (others := problem.limits_beyond(honoured)):
            return f"cannot honour {listing(others, joint='or')}"
        if not self.takes_chores and problem.has_chores():
            return "cannot take negative values"
        if self.is_two_sided and problem.particulars.item_values is None:
            return say("needs-item-values")
        if self.agents not in (None, problem.agents.count):
            found = counted(problem.agents.count, "agent")
            return f"needs exactly {self.agents} agents, and this instance has {found}"
        return None

    def guarantees_for(self, problem: Problem) -> frozenset[str]:
        if self.under_limits is not None and problem.limits_beyond((Conflicts, Shares, Units)):
            return self.under_limits
        if problem.limits.keys() <= {Units}:
            return self.guarantees
        proved = self.guarantees - _ON_ENVY if problem.has_chores() else self.guarantees
        return frozenset(x for x in proved if not PROPERTY_TABLE[x].why_undefined(problem))

    def hint(self, problem: Problem) -> str:
        """The methods to use in its place, each of which takes this problem."""
        names = self.instead + (_FOR_LIMITS if problem.limits or problem.has_chores() else ())
        fitting = [name for name in names if METHOD_TABLE[name].misfit(problem) is None]
        if not problem.has_only_conflicts():  # there it neither aims at EF1 nor meets every minimum
            fitting = [name for name in fitting if name != "round_robin"]
        return f"use {listing(list(dict.fromkeys(fitting)), joint='or')}"

    def refusal(self, problem: Problem, reason: str) -> ValueError:
        return InputError(
            say("method-misfit", method=self.name, reason=reason, hint=self.hint(problem))
        )

    def accept(self, instance: InstanceLike) -> Problem:
        """The problem, unless the method must refuse it."""
        refuse_oracle(instance, self.name)
        problem = problem_of(instance)
        if reason := self.misfit(problem):
            raise self.refusal(problem, reason)
        return problem

    def result(
        self,
        problem: Problem,
        held: Array | Holdings,
        stats: dict[str, Any] | None = None,
        *,
        guarantees: frozenset[str] | None = None,
        prices: Array | None = None,
    ) -> Allocation:
        """The whole allocation, from owners or holdings; by default with the entry's guarantees."""
        return make_allocation(
            held if isinstance(held, Holdings) else Holdings(problem.agents, problem.items, held),
            method=self.name,
            guarantees=self.guarantees_for(problem) if guarantees is None else guarantees,
            prices=prices,
            stats=stats,
        )

    def limits_in_words(self) -> str:
        return in_words(self.honours, self.takes_chores)

    def scope(self) -> str:
        """What it takes, in a few words."""
        if self.agents:
            return f"{self.agents} agents"
        if self.is_two_sided:
            return "two sides"
        return "anyone" if self.values == "any" else f"{self.values} values"

    def promise(self) -> str:
        """What it guarantees, in sentences."""

        def qualities(names: frozenset[str], joint: str) -> str:
            return listing([word for x, word in _QUALITIES.items() if x in names], joint=joint)

        always, sentences = qualities(self.guarantees, "and"), []
        if "feasible" in self.guarantees or self.under_limits:
            sentences.append("Keeps every limit.")
        if always and self.under_limits:
            sentences.append(f"With no limits but conflicts, the result is {always}.")
        elif always:
            sentences.append(f"The result is {always}.")
        if self.if_checked:
            subject = "Otherwise it says whether it" if always else "Says whether the result"
            sentences.append(f"{subject} is {qualities(self.if_checked, 'and')}.")
        return " ".join(sentences)


_ENTRIES = (
    Method(
        "round_robin",
        "Any size, or picks in turn that people can follow",
        frozenset({"ef1"}),
        under_limits=frozenset({"feasible"}),
        if_checked=frozenset({"ef1"}),
        honours=(Copies, Capacity, Conflicts, Clashes, Groups, Shares),
        takes_chores=True,
    ),
    Method(
        "cut_and_choose", "Contiguous bundles, in O(log m) queries", frozenset({"ef1"}), agents=2
    ),
    Method(
        "adjusted_winner",
        "Two agents, at any size",
        frozenset({"ef1", "fpo"}),
        honours=(Conflicts,),
        agents=2,
        breaks_ties_by_lot=True,
    ),
    Method("three_agents", "Three agents, in O(log m) queries", frozenset({"ef1"}), agents=3),
    Method(
        "identical",
        "Round robin's result in one sort",
        frozenset({"ef1"}),
        values="identical",
        instead=("round_robin",),
    ),
    Method(
        "restricted",
        "Yes-or-no bids, or goods with one market price",
        frozenset({"ef1", "efx_positive", "fpo"}),
        honours=(Conflicts,),
        values="restricted",
        instead=("market", "round_robin"),
        breaks_ties_by_lot=True,
    ),
    Method(
        "restricted_matching",
        "The paper's Algorithm 1",
        frozenset({"ef1", "fpo"}),
        honours=(Conflicts,),
        values="restricted",
        instead=("market", "round_robin"),
    ),
    Method(
        "max_welfare",
        "The most welfare, however unfair",
        frozenset({"envy_freeable", "fpo"}),
        under_limits=frozenset({"feasible"}),
        if_checked=frozenset({"max_welfare"}),
        honours=KINDS,
        takes_chores=True,
        breaks_ties_by_lot=True,
    ),
    Method(
        "iterated_matching",
        "Envy that small payments can end",
        frozenset({"ef1", "envy_freeable"}),
    ),
    Method(
        "market",
        "EF1 and efficiency at large sizes, with prices",
        frozenset({"ef1", "fpo"}),
        honours=(Conflicts, Shares),
        instead=("round_robin",),
        breaks_ties_by_lot=True,
    ),
    Method(
        "picking",
        "Seats, quickly: picks in turn, which exchanges then alter",
        frozenset({"feasible"}),
        if_checked=frozenset({"ef1"}),
        honours=(Copies, Capacity, Conflicts, Clashes, Groups),
    ),
    Method(
        "assign",
        "Reviewers, seats and projects",
        frozenset({"feasible"}),
        if_checked=frozenset({"ef1", "max_welfare"}),
        honours=KINDS,
        takes_chores=True,
        breaks_ties_by_lot=True,
    ),
    Method(
        "fairest",
        "A few people and a few dozen items",
        frozenset(),
        under_limits=frozenset({"feasible"}),
        if_checked=frozenset({"ef", "ef1", "efx_positive", "mms", "po", "fpo"}),
        honours=(Capacity, Conflicts, MinLoad, Forced, Shares),
        takes_chores=True,
        instead=("max_nash", "leximin"),
        breaks_ties_by_lot=True,
    ),
    Method(
        "max_nash",
        "The greatest product of utilities",
        frozenset(),
        under_limits=frozenset({"feasible"}),
        if_checked=frozenset({"ef1", "po"}),
        honours=KINDS,
        instead=("fairest", "leximin"),
        breaks_ties_by_lot=True,
    ),
    Method(
        "leximin",
        "The best for the worst off",
        frozenset(),
        under_limits=frozenset({"feasible"}),
        if_checked=frozenset({"ef1", "po"}),
        honours=KINDS,
        takes_chores=True,
        breaks_ties_by_lot=True,
    ),
    Method(
        "round_robin_in_blocks",
        "A few agents and millions of items, on all cores",
        frozenset({"ef1"}),
        honours=(Conflicts,),
    ),
    Method("envy_cycles", "The classic route to EF1, for comparisons", frozenset({"ef1"})),
    Method(
        "max_mms",
        "The best fraction of the maximin shares",
        frozenset(),
        if_checked=frozenset({"mms"}),
        honours=(Conflicts,),
        takes_chores=True,
        instead=("leximin",),
    ),
    Method(
        "stable",
        "Items that rank the agents too",
        frozenset({"feasible", "stable"}),
        honours=STABLE_UNDER,
        takes_chores=True,
        is_two_sided=True,
        instead=("assign",),
    ),
)
MethodName: TypeAlias = Literal[
    "auto", "round_robin", "cut_and_choose", "adjusted_winner", "three_agents", "identical",
    "restricted", "restricted_matching", "max_welfare", "iterated_matching", "market", "picking",
    "assign", "fairest", "max_nash", "leximin", "round_robin_in_blocks", "envy_cycles", "max_mms",
    "stable",
]  # fmt: skip
METHOD_TABLE = {entry.name: entry for entry in _ENTRIES}
