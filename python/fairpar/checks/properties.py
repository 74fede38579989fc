"""The table of properties. Reports, the command line and the manual's table all come from it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal, TypeAlias, cast

from fairpar.checks.domination import domination_witness
from fairpar.checks.envy import efx_witness_with_chores, envy_witness, share_witness
from fairpar.checks.feasibility import complete_witness, feasible_witness, unmet_limit
from fairpar.checks.findings import Findings
from fairpar.checks.maximin import maximin_witness
from fairpar.checks.paid_envy import envy_freeable_witness
from fairpar.checks.undecided import Undecided
from fairpar.messages.phrases import listing
from fairpar.model.limits import (
    KINDS,
    Capacity,
    Conflicts,
    Forced,
    Limit,
    MinLoad,
    Rules,
    Shares,
    Units,
)
from fairpar.model.problem import Problem
from fairpar.model.two_sides import STABLE_UNDER
from fairpar.model.witness import Witness


@dataclass(frozen=True)
class Property:
    """Something that an allocation may have.

    Attributes:
        check: Finds a witness of its failure, or None if it holds.
        defined_under: Under any other kind of limit it is not defined.
        rests_on: What it is that is then not defined, for the reason that is given.
        verdict: A shortcut to whether it holds, where a witness would cost more.
        quick: Whether it costs no more than one pass over the values.
        not_beside_chores: Under these it is not defined where some values are negative.
        is_two_sided: Whether it needs the items' values. All others take units.
    """

    name: str
    definition: str
    check: Callable[[Findings], Witness | None]
    defined_under: Collection[type[Limit]]
    rests_on: str = "it"
    verdict: Callable[[Findings], bool] | None = None
    quick: bool = True
    not_beside_chores: Collection[type[Limit]] = ()
    is_two_sided: bool = False

    def why_undefined(self, problem: Problem) -> str | None:
        if self.is_two_sided and problem.particulars.item_values is None:
            return "it needs item_values"
        defined_under: list[type[Limit]] = [] if self.is_two_sided else [Units]
        defined_under += self.defined_under
        if problem.limits and (others := problem.limits_beyond(defined_under)):
            lack = "has no agreed form" if others == [Shares.noun] else "is not defined"
            return f"{self.rests_on} {lack} under {listing(others, joint='or')}"
        if self.not_beside_chores and problem.has_chores():
            others = [kind.noun for kind in self.not_beside_chores if kind in problem.limits]
            if others:
                limits = listing(others, joint="or")
                return f"with negative values, it has no agreed form under {limits}"
        return None

    def _why_no_answer(self, findings: Findings) -> str | None:
        """Makes the check, unless that has been done."""
        if reason := self.why_undefined(findings.division.problem):
            return reason
        if self.name not in findings.witnesses and self.name not in findings.undecided:
            try:
                findings.witnesses[self.name] = self.check(findings)
            except Undecided as ran_out:
                findings.undecided[self.name] = str(ran_out)
        return findings.undecided.get(self.name)

    def holds(self, findings: Findings) -> bool | None:
        if self.verdict:
            return None if self.why_undefined(findings.division.problem) else self.verdict(findings)
        return None if self._why_no_answer(findings) else findings.witnesses[self.name] is None

    def witness(self, findings: Findings) -> Witness | None:
        if reason := self._why_no_answer(findings):
            raise ValueError(reason)
        return findings.witnesses[self.name]

    def describe(self, findings: Findings) -> tuple[str, str]:
        """The verdict as a word, with the reason unless it holds."""
        if reason := self._why_no_answer(findings):
            return "unknown" if self.name in findings.undecided else "not defined", reason
        witness = findings.witnesses[self.name]
        return ("yes", "") if witness is None else ("no", witness.message)


def _envy(
    name: str, definition: str, counts_payments: bool = False, is_efx: bool = False
) -> Property:
    first_failure = attrgetter(f"efx_verdict.{name}" if is_efx else f"verdict.{name}")

    def verdict(findings: Findings) -> bool:
        if counts_payments and findings.payments:
            return findings.payments.witness is None
        return first_failure(findings) is None

    def check(findings: Findings) -> Witness | None:
        if counts_payments and findings.payments:
            return findings.payments.witness
        if (agent := first_failure(findings)) is None:
            return None
        if is_efx and findings.division.problem.has_chores():
            return efx_witness_with_chores(findings.division, name, agent)
        return envy_witness(findings.division, name, agent)

    return Property(
        name,
        definition,
        check,
        KINDS,
        "envy",
        verdict,
        not_beside_chores=(Capacity, Rules) if is_efx else (),
    )


def _share(name: str, definition: str) -> Property:
    first_failure = attrgetter(name)

    def verdict(findings: Findings) -> bool:
        return first_failure(findings.verdict) is None

    def check(findings: Findings) -> Witness | None:
        agent = first_failure(findings.verdict)
        if agent is None:
            return None
        own, total = int(findings.verdict.own[agent]), int(findings.verdict.total[agent])
        return share_witness(findings.division, name, agent, own, total)

    share = "an agent's proportional share"
    return Property(name, definition, check, (Conflicts, Shares), share, verdict)


def _domination(findings: Findings) -> Witness | None:
    if breach := unmet_limit(findings.division, "po"):
        return breach
    if findings.pareto.is_fpo_without_loads:  # even without limits on the loads, nothing is better
        return None
    return domination_witness(findings.division, findings.verdict.own)


_ENTRIES = (
    _envy(
        "ef",
        "No agent prefers another's bundle, counting any payments.",
        counts_payments=True,
    ),
    _envy(
        "ef1",
        "Any envy ends without some one item of the other bundle, or one chore of one's own.",
    ),
    _envy(
        "efx",
        "Any envy ends whichever item is taken out, even one worth 0 to the envious agent.",
        is_efx=True,
    ),
    _envy(
        "efx_positive",
        "Any envy ends whichever item that the envious agent values is taken out.",
        is_efx=True,
    ),
    _share(
        "prop",
        "Each of the n agents gets 1/n, or its own share, of its value for all the items.",
    ),
    _share(
        "prop1",
        "Each agent would reach that share with one more item, or one chore less.",
    ),
    Property(
        "complete",
        "Every copy of every item is given out.",
        lambda findings: complete_witness(findings.division),
        defined_under=KINDS,
    ),
    Property(
        "feasible",
        "No limit is breached.",
        lambda findings: feasible_witness(findings.division),
        defined_under=KINDS,
    ),
    Property(
        "envy_freeable",
        "Some payments would make the allocation envy-free.",
        lambda findings: envy_freeable_witness(findings.division),
        defined_under=tuple(kind for kind in KINDS if kind is not Shares),
        rests_on="ending envy by payments",
        quick=False,
    ),
    Property(
        "fpo",
        "No allocation helps someone and hurts nobody, even by splitting items."
        " This implies Pareto optimality.",
        lambda findings: findings.pareto.witness(),
        defined_under=(Conflicts, Forced, Shares),
        rests_on="the price test of fPO",
        quick=False,
    ),
    Property(
        "max_welfare",
        "It is feasible, and no feasible allocation that places as many copies has more welfare.",
        lambda findings: findings.welfare.witness(),
        defined_under=KINDS,
        quick=False,
    ),
    Property(
        "po",
        "No allocation of whole items, within the limits, helps someone and hurts nobody.",
        _domination,
        defined_under=(Capacity, Conflicts, MinLoad, Forced, Shares),
        rests_on="the search for a better allocation",
        quick=False,
    ),
    Property(
        "mms",
        "Each agent gets what it could be sure of by making n bundles, and taking the worst.",
        lambda findings: maximin_witness(findings.division, findings.verdict.own),
        defined_under=(Conflicts,),
        rests_on="an agent's maximin share",
        quick=False,
    ),
    Property(
        "stable",
        "All its pairs are acceptable, and no agent and item would both rather have each other.",
        lambda findings: findings.stability.witness(),
        defined_under=STABLE_UNDER,
        rests_on="stability",
        quick=False,
        is_two_sided=True,
    ),
)
PropertyName: TypeAlias = Literal[
    "ef", "ef1", "efx", "efx_positive", "prop", "prop1", "complete", "feasible", "envy_freeable",
    "fpo", "max_welfare", "po", "mms", "stable",
]  # fmt: skip
PROPERTY_TABLE = {entry.name: entry for entry in _ENTRIES}
PROPERTIES = cast(tuple[PropertyName, ...], tuple(PROPERTY_TABLE))
QUICK_PROPERTIES = tuple(entry.name for entry in _ENTRIES if entry.quick)
