"""`verify`, and the report that it returns."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairpar import markup
from fairpar.allocation import Allocation, AllocationLike
from fairpar.checks import efficiency, feasibility, money
from fairpar.checks.division import Division
from fairpar.checks.envy import ENVY_PROPERTIES, envy_witness, share_witness
from fairpar.checks.witness import Witness
from fairpar.instance import Instance, InstanceLike
from fairpar.names import Name
from fairpar.scale import Array, Number

_ONE_PASS = (*ENVY_PROPERTIES, "prop", "prop1")  # in the order of Verdict in cpp/fair/verify.hpp
QUICK_PROPERTIES = (*_ONE_PASS, "complete", "feasible")
PROPERTIES = (*QUICK_PROPERTIES, "envy_freeable", "fpo")

_NO_SHARE = "an agent's proportional share is not defined under copies or capacities"
_UNDEFINED_WITH_COUNTS = {
    "prop": _NO_SHARE,
    "prop1": _NO_SHARE,
    "fpo": "the price test of fPO is not defined under copies or capacities",
}
_OWN, _TOTAL, _LESS_BEST = range(3)


class Report:
    """The properties of an allocation. Each is True, False, or None where it is not defined.

    Payments count toward `ef` and `envy_matrix`; everything else is about the items alone.
    `envy_freeable` and `fpo` cost more than one pass, and are worked out on first use.
    """

    def __init__(self, division: Division, payments: Any) -> None:
        self._division = division
        self._first_failures, self._furthest, standings = division.core.verify()
        self._standings = standings.reshape(-1, 3)
        self._purse = None if payments is None else money.Purse(division, payments)

    @property
    def instance(self) -> Instance:
        return self._division.instance

    @property
    def allocation(self) -> Allocation:
        return self._division.allocation

    @property
    def payments(self) -> Array | None:
        """The payments that were counted, or None."""
        return None if self._purse is None else self._purse.amounts

    @property
    def ef(self) -> bool:
        """Envy-free: no agent prefers another's bundle and payment to its own."""
        return self._first_failures[0] < 0 if self._purse is None else self._purse.witness is None

    @property
    def ef1(self) -> bool:
        """Any envy ends once some one item is taken out of the other bundle."""
        return self._first_failures[1] < 0

    @property
    def efx(self) -> bool:
        """Any envy ends whichever item is taken out of the other bundle, even one worth 0."""
        return self._first_failures[2] < 0

    @property
    def efx_positive(self) -> bool:
        """Any envy ends whichever item that the envious agent values is taken out."""
        return self._first_failures[3] < 0

    @property
    def prop(self) -> bool | None:
        """Proportional: each of the n agents gets at least 1/n of its value for all the items."""
        return None if self.instance._has_counts else self._first_failures[4] < 0

    @property
    def prop1(self) -> bool | None:
        """Each agent would reach its proportional share with one more item."""
        return None if self.instance._has_counts else self._first_failures[5] < 0

    @cached_property
    def complete(self) -> bool:
        """Every copy of every item is given out."""
        return self.witness("complete") is None

    @cached_property
    def feasible(self) -> bool:
        """No conflict, capacity or number of copies is breached."""
        return self.witness("feasible") is None

    @property
    def envy_freeable(self) -> bool:
        """Some payments would make the allocation envy-free."""
        return self._envy_cycle is None

    @property
    def fpo(self) -> bool | None:
        """No allocation, even one that splits items, helps some agent and hurts none."""
        return None if self.instance._has_counts else self._efficiency.witness is None

    @property
    def fpo_weights(self) -> list[Fraction] | None:
        """The proof of `fpo`, or None: with these weights, each item's holder values it most."""
        return self._efficiency.weights if self.fpo else None

    @property
    def ef1_alpha(self) -> float:
        """The largest α up to 1, rounded down, for which the allocation is α-EF1.

        That is, each agent's bundle is worth at least α times any other less its best item.
        """
        if self._furthest < 0:
            return 1.0
        own, other = self._standings[self._furthest, [_OWN, _LESS_BEST]].tolist()
        alpha = float(own / other)
        return alpha if alpha < 1 and alpha <= Fraction(own, other) else math.nextafter(alpha, 0)

    @property
    def undefined(self) -> dict[str, str]:
        """The properties that are not defined for this instance, each with the reason."""
        return dict(_UNDEFINED_WITH_COUNTS) if self.instance._has_counts else {}

    @property
    def leftover(self) -> dict[Name, int]:
        """The items with copies that nobody got, and how many."""
        left = feasibility.copies_left(self._division)
        return {self._division.items[j]: int(left[j]) for j in np.flatnonzero(left > 0)}

    @property
    def short(self) -> dict[Name, int]:
        """The agents that are below their capacity, and by how many items."""
        room = feasibility.room_left(self._division)
        return {self._division.agents[i]: int(room[i]) for i in np.flatnonzero(room > 0)}

    @property
    def utilities(self) -> Array:
        """Each agent's value for its own bundle."""
        return self._division.scale.array(self._standings[:, _OWN].copy())

    @property
    def welfare(self) -> Number:
        """The sum of the utilities."""
        return self._division.scale.number(sum(self._standings[:, _OWN].tolist()))

    @property
    def nash_welfare(self) -> float:
        """The geometric mean of the utilities."""
        utilities = self.utilities.tolist()
        if min(utilities) == 0:
            return 0.0
        return math.exp(math.fsum(map(math.log, utilities)) / len(utilities))

    def envy_matrix(self) -> Array:
        """By how much agent i prefers k's lot to its own, at [i, k]. Positive entries are envy."""
        n = self.instance.n_agents
        envy = self._division.core.envy_matrix().reshape(n, n)
        return self._division.scale.array(envy) if self._purse is None else self._purse.add_to(envy)

    @cached_property
    def _envy_cycle(self) -> Witness | None:
        return money.envy_freeable_witness(self._division)

    @cached_property
    def _efficiency(self) -> efficiency.Efficiency:
        return efficiency.Efficiency(self._division)

    def witness(self, name: str) -> Witness | None:
        """Why the property ``name`` fails, or None if it holds.

        The witness is the first agent for which it fails and, for envy, the agent it envies most.
        """
        if name not in PROPERTIES:
            raise ValueError(f"unknown property {name!r}; choose from {', '.join(PROPERTIES)}")
        if name in self.undefined:
            raise ValueError(self.undefined[name])
        if name == "complete":
            return feasibility.complete_witness(self._division)
        if name == "feasible":
            return feasibility.feasible_witness(self._division)
        if name == "envy_freeable":
            return self._envy_cycle
        if name == "fpo":
            return self._efficiency.witness
        if name == "ef" and self._purse is not None:
            return self._purse.witness
        agent = self._first_failures[_ONE_PASS.index(name)]
        if agent < 0:
            return None
        if name in ENVY_PROPERTIES:
            return envy_witness(self._division, name, agent)
        own, total = self._standings[agent, [_OWN, _TOTAL]].tolist()
        return share_witness(self._division, name, agent, own, total)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each agent: its number of items, utility and any payment."""
        columns = {"n_items": self.allocation._sizes, "utility": self.utilities}
        if self.payments is not None:
            columns["payment"] = self.payments
        return markup.pandas().DataFrame(columns, index=self.instance.agents)

    def _total(self, agent: int) -> int:
        """The agent's value for all the items, in units."""
        return int(self._standings[agent, _TOTAL])

    def _describe(self, name: str) -> tuple[str, str]:
        """The verdict on a property as a word, with the reason unless it holds."""
        if name in self.undefined:
            return "not defined", self.undefined[name]
        witness = self.witness(name)
        return ("yes", "") if witness is None else ("no", witness.message)

    def __repr__(self) -> str:
        return f"<Report: {', '.join(f'{p}={getattr(self, p)}' for p in QUICK_PROPERTIES)}>"

    def _repr_html_(self) -> str:
        rows = [(name, *self._describe(name)) for name in QUICK_PROPERTIES]
        return markup.table("Report", ["property", "holds", "why not"], rows, len(rows))


def verify(instance: InstanceLike, allocation: AllocationLike, payments: Any = None) -> Report:
    """Check an allocation, exactly. Nothing that the allocation claims is taken on trust.

    Args:
        allocation: An `Allocation`, an agent index for each item (-1 for nobody), or a dict from
            agent to items. It may be partial.
        payments: An amount for each agent, as a sequence or a dict. By default, the allocation's.

    >>> values = {"Ann": {"car": 9, "boat": 6, "bike": 1}, "Bo": {"car": 5, "boat": 5, "bike": 2}}
    >>> report = fp.verify(values, {"Ann": ["bike"], "Bo": ["car", "boat"]})
    >>> report.ef1
    False
    >>> print(report.witness("ef1"))
    Ann envies Bo by 5 even without car
    """
    division = Division(instance, allocation)
    return Report(division, division.allocation.payments if payments is None else payments)
