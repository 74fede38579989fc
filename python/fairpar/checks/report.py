"""`verify`, and the report that it returns."""

import math
from fractions import Fraction
from typing import Any, Generic, TypeVar, cast, overload

import numpy as np

from fairpar import _core, old_pickles
from fairpar.checks.by_queries import OracleReport
from fairpar.checks.division import Division
from fairpar.checks.feasibility import copies_left
from fairpar.checks.findings import Findings
from fairpar.checks.maximin import worst_ratio
from fairpar.checks.paid_envy import PaymentCheck, check_payments
from fairpar.checks.properties import PROPERTIES, PROPERTY_TABLE, QUICK_PROPERTIES, PropertyName
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model import notebook
from fairpar.model.allocation import Allocation, AllocationLike, check_claims_with
from fairpar.model.instance import Instance
from fairpar.model.limits import Capacity, Forced, Shares, SoftRules
from fairpar.model.names import Name
from fairpar.model.oracle import Oracle, refuse_oracle
from fairpar.model.scale import Array, Number
from fairpar.model.witness import Witness

_Answer = TypeVar("_Answer")


class _Verdict(Generic[_Answer]):
    """An attribute of Report that answers for the entry of the same name in PROPERTY_TABLE."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._entry = PROPERTY_TABLE[name]
        self.__doc__ = self._entry.definition

    @overload
    def __get__(self, report: None, owner: type) -> "_Verdict[_Answer]": ...
    @overload
    def __get__(self, report: "Report", owner: type) -> _Answer: ...
    def __get__(self, report: "Report | None", owner: type) -> "_Verdict[_Answer] | _Answer":
        return self if report is None else cast(_Answer, self._entry.holds(findings_of(report)))


class Report:
    """The properties of an allocation. Each is True, False, or None where it is not defined.

    Payments count toward `ef` and `envy_matrix`; everything else is about the items alone.
    A good that was forced on its holder is no ground for envy.
    `envy_freeable`, `fpo`, `max_welfare`, `po` and `mms` cost more than one pass, and are found on
    first use. The last three are None if their search runs out. `stable` needs the items' values.
    """

    ef = _Verdict[bool]()
    ef1 = _Verdict[bool]()
    efx = _Verdict[bool | None]()
    efx_positive = _Verdict[bool | None]()
    prop = _Verdict[bool | None]()
    prop1 = _Verdict[bool | None]()
    complete = _Verdict[bool]()
    feasible = _Verdict[bool]()
    envy_freeable = _Verdict[bool | None]()
    fpo = _Verdict[bool | None]()
    max_welfare = _Verdict[bool | None]()
    po = _Verdict[bool | None]()
    mms = _Verdict[bool | None]()
    stable = _Verdict[bool | None]()

    def __init__(self, division: Division, payments: Any) -> None:
        paid = None if payments is None else check_payments(division, payments)
        self._findings = Findings(division, paid)

    def __getstate__(self) -> dict[str, Any]:
        """What was checked; the verdicts are found again on loading."""
        paid = self._findings.payments
        payments = None if paid is None else (paid.amounts, paid.relative, paid.slack, paid.largest)
        saved = {"instance": self.instance, "allocation": self.allocation, "payments": payments}
        return vars(self) | {"_findings": saved}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = old_pickles.report_state(state)
        vars(self).update(state)
        saved = state["_findings"]
        division = Division(saved["instance"], saved["allocation"])
        paid = None if saved["payments"] is None else PaymentCheck(division, *saved["payments"])
        self._findings = Findings(division, paid)

    @property
    def instance(self) -> Instance:
        return self._findings.division.instance

    @property
    def allocation(self) -> Allocation:
        return self._findings.division.allocation

    @property
    def payments(self) -> Array | None:
        """The payments that were counted, or None."""
        paid = self._findings.payments
        return None if paid is None else paid.amounts

    @property
    def fpo_weights(self) -> list[Fraction] | None:
        """The proof of `fpo`, or None: with these weights, each item's holder values it most."""
        return self._findings.pareto.weights if self.fpo else None

    @property
    def ef1_alpha(self) -> float | None:
        """The largest α up to 1, rounded down, for which the allocation is α-EF1.

        That is, each agent's bundle is worth at least α times any other less its best item.
        With chores there is no such ratio, and it is None.
        """
        if self._findings.division.problem.has_chores():
            return None
        if self.ef1:
            return 1.0
        worst = self._findings.worst_ef1_ratio
        alpha = float(worst)
        return alpha if alpha < 1 and alpha <= worst else math.nextafter(alpha, 0)

    @property
    def undefined(self) -> dict[str, str]:
        """The properties that are None, each with the reason.

        Either it is not defined for this instance, or its search has been made, and ran out.
        `stable` is listed only if the items have values.
        """
        problem = self._findings.division.problem
        reasons = {name: entry.why_undefined(problem) for name, entry in PROPERTY_TABLE.items()}
        if problem.particulars.item_values is None:
            del reasons["stable"]
        not_defined = {name: reason for name, reason in reasons.items() if reason}
        return not_defined | self._findings.undecided

    @property
    def breaches(self) -> list[Witness]:
        """Those of the rules that have a penalty. The ``amount`` of each is what it costs."""
        division = self._findings.division
        soft = division.problem.limit(SoftRules)
        return [] if soft is None else soft.breaches(division.holdings)

    @property
    def leftover(self) -> dict[Name, int]:
        """The items with copies or pieces that nobody got, and how many."""
        division = self._findings.division
        left = copies_left(division)
        return {division.items[j]: int(left[j]) for j in np.flatnonzero(left)}

    @property
    def short(self) -> dict[Name, int]:
        """The agents that are below their capacity, and by how many items."""
        division = self._findings.division
        capacity = division.problem.limit(Capacity)
        if capacity is None:
            return {}
        room = capacity.room(division.holdings)
        return {division.agents[i]: int(room[i]) for i in np.flatnonzero(room > 0)}

    @property
    def utilities(self) -> Array:
        """Each agent's value for its own bundle."""
        return self._findings.division.scale.array(self._findings.verdict.own.copy())

    @property
    def welfare(self) -> Number:
        """The sum of the utilities."""
        return self._findings.division.scale.number(self._findings.total_utility)

    @property
    def best_welfare(self) -> Number | None:
        """The most welfare of any feasible allocation that places as many copies as this one.

        If none places so many, of those that place the most. None if none is feasible, or if
        clashes or groups make it too hard to prove.
        """
        best = self._findings.welfare.best_total
        return None if best is None else self._findings.division.scale.number(best)

    @property
    def maximin_shares(self) -> Array | None:
        """Each agent's maximin share; None if `mms` is not defined, or the search runs out."""
        division = self._findings.division
        if PROPERTY_TABLE["mms"].why_undefined(division.problem):
            return None
        shares = self._findings.maximin_shares
        return None if shares is None else division.scale.array(shares.copy())

    @property
    def mms_alpha(self) -> Fraction | float | None:
        """The least ratio of a utility to its maximin share, exactly; infinite if all are 0.

        For chores it is the greatest, so that there `mms` holds up to 1, and for goods from 1 up.
        It is None if `maximin_shares` is, and for goods and chores together.
        """
        problem = self._findings.division.problem
        if self.maximin_shares is None or (
            problem.has_chores() and problem.values.has_goods().any()
        ):
            return None
        assert self._findings.maximin_shares is not None
        return worst_ratio(
            self._findings.verdict.own, self._findings.maximin_shares, problem.has_chores()
        )

    @property
    def nash_welfare(self) -> float | None:
        """The geometric mean of the utilities, weighted by shares. None if one is negative."""
        utilities, shares = self.utilities.tolist(), self.instance.shares
        if min(utilities) <= 0:
            return None if min(utilities) < 0 else 0.0
        logs = [math.log(utility) for utility in utilities]
        return math.exp(math.fsum(logs) / len(logs) if shares is None else math.fsum(shares * logs))

    def envy_matrix(self) -> Array:
        """By how much agent i prefers k's lot to its own, at [i, k]. Positive entries are envy.

        Under shares, k's lot is first multiplied by i's share, and divided by k's.
        """
        division, paid = self._findings.division, self._findings.payments
        n = division.agents.count
        if Shares in division.problem.limits:
            rows = (self._findings.envy_of(i) * division.scale.unit for i in range(n))
            return np.array([row.astype(np.float64) for row in rows])
        envy = _core.envy_matrix(division.core).reshape(n, n)
        return division.scale.array(envy) if paid is None else paid.add_to(envy)

    def witness(self, name: PropertyName) -> Witness | None:
        """Why the property ``name`` fails, or None if it holds.

        The witness is the first agent for which it fails and, for envy, the agent it envies most.
        """
        if name not in PROPERTIES:
            raise InputError(say("unknown-property", name=name, choices=", ".join(PROPERTIES)))
        return PROPERTY_TABLE[name].witness(self._findings)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each agent: its number of items, utility and any payment."""
        columns = {"n_items": self._findings.division.holdings.sizes, "utility": self.utilities}
        if self.payments is not None:
            columns["payment"] = self.payments
        return notebook.pandas().DataFrame(columns, index=self.instance.agents)

    def __repr__(self) -> str:
        return f"<Report: {', '.join(f'{p}={getattr(self, p)}' for p in QUICK_PROPERTIES)}>"

    def _repr_html_(self) -> str:
        rows = [(name, *PROPERTY_TABLE[name].describe(self._findings)) for name in QUICK_PROPERTIES]
        title = "Report"
        if Forced in self._findings.division.problem.limits:
            title += ", in which envy leaves out the forced pairs"
        return notebook.table(title, ["property", "holds", "why not"], rows, len(rows))


@overload
def verify(instance: Oracle, allocation: AllocationLike) -> OracleReport: ...
@overload
def verify(instance: object, allocation: AllocationLike, payments: Any = None) -> Report: ...
def verify(
    instance: object, allocation: AllocationLike, payments: Any = None
) -> Report | OracleReport:
    """Check an allocation, exactly. Nothing that the allocation claims is taken on trust.

    Args:
        allocation: An `Allocation`, an agent index for each item (-1 for nobody), or a dict from
            agent to items; under units, also to their numbers. It may be partial.
        payments: An amount for each agent, as a sequence or a dict. By default, the allocation's.

    >>> values = {"Ann": {"car": 9, "boat": 6, "bike": 1}, "Bo": {"car": 5, "boat": 5, "bike": 2}}
    >>> report = fp.verify(values, {"Ann": ["bike"], "Bo": ["car", "boat"]})
    >>> report.ef1
    False
    >>> print(report.witness("ef1"))
    Ann envies Bo by 5 even without car
    """
    if isinstance(instance, Oracle) and payments is None:
        return OracleReport(instance, allocation)
    refuse_oracle(instance, "verify with payments")
    division = Division(instance, allocation)
    return Report(division, division.allocation.payments if payments is None else payments)


def findings_of(report: Report) -> Findings:
    return report._findings  # noqa: SLF001


def _confirmed_guarantees(instance: Instance, allocation: Allocation) -> frozenset[str]:
    """Those of the allocation's guarantees that hold for this instance."""
    report = verify(instance, allocation)
    return frozenset(
        name for name in PROPERTIES if name in allocation.guarantees and getattr(report, name)
    )


check_claims_with(_confirmed_guarantees)
