"""The chances of a lottery, and its draws."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairpar import _core
from fairpar.errors import SearchFailed
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.methods.ef1_search import is_ef1
from fairpar.methods.order import seed_or_random
from fairpar.methods.ties import digest
from fairpar.model import notebook
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Forced
from fairpar.model.matrix import row_indices
from fairpar.model.names import Name
from fairpar.model.scale import Array, Number
from fairpar.optimum.network_sets import network_sets
from fairpar.optimum.shortage import first_breach
from fairpar.optimum.solve import solve

_ARRAYS = ("starts", "amounts", "items", "piece_labels", "item_labels")


class Lottery:
    """A chance for each pair of an agent and an item. `lottery` returns one.

    Attributes:
        instance: What it divides.
        method: ``"spread"`` or ``"eating"``.
        guarantees: ``"feasible"`` and ``"ef1"`` hold in every draw. ``"ef_in_expectation"`` says
            that nobody would rather have another's chances.
    """

    def __init__(
        self,
        instance: Instance,
        method: str,
        chances: _core.Chances,
        guarantees: frozenset[str],
        best_total: int | None = None,
    ) -> None:
        self.instance, self.method, self.guarantees = instance, method, guarantees
        self._chances, self._best_total = chances, best_total

    def __getstate__(self) -> dict[str, Any]:
        """Plain data alone, so that a pickle does not depend on the classes inside."""
        return {
            "instance": self.instance,
            "method": self.method,
            "guarantees": self.guarantees,
            "best_total": self._best_total,
            "denominator": self.denominator,
            **{name: np.array(getattr(self._chances, name)) for name in _ARRAYS},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.instance, self.method = state["instance"], state["method"]
        self.guarantees, self._best_total = state["guarantees"], state["best_total"]
        self._chances = _core.Chances(state["denominator"], *(state[name] for name in _ARRAYS))

    @property
    def denominator(self) -> int:
        """Every chance is a whole multiple of 1 / denominator."""
        return self._chances.denominator

    @cached_property
    def _pairs(self) -> tuple[Array, Array, Array]:
        """The agent, the item and the numerator of each pair that has a chance, in that order."""
        agents, items = row_indices(self._chances.starts), self._chances.items
        order = np.lexsort((items, agents))
        agents, items = agents[order], items[order]
        firsts = np.flatnonzero(np.diff(agents, prepend=-1) | np.diff(items, prepend=-1))
        return agents[firsts], items[firsts], np.add.reduceat(self._chances.amounts[order], firsts)

    def chance(self, agent: Name, item: Name) -> float:
        problem, chances = problem_of(self.instance), self._chances
        i, j = problem.agents.index(agent), problem.items.index(item)
        own = slice(chances.starts[i], chances.starts[i + 1])
        return int(chances.amounts[own][chances.items[own] == j].sum()) / self.denominator

    def to_numpy(self) -> Array:
        """The chances as a dense matrix, with agents as rows."""
        agents, items, amounts = self._pairs
        matrix = np.zeros((self.instance.n_agents, self.instance.n_items))
        matrix[agents, items] = amounts / self.denominator
        return matrix

    def to_pandas(self) -> Any:
        """The same as a DataFrame."""
        inst = self.instance
        return notebook.pandas().DataFrame(self.to_numpy(), index=inst.agents, columns=inst.items)

    @cached_property
    def expected_welfare(self) -> Number:
        problem = problem_of(self.instance)
        total = _core.expected_total(problem.core, self._chances)
        return problem.values.scale.number(Fraction(total, self.denominator))

    @property
    def best_welfare(self) -> Number:
        """Of one assignment that places as many copies as can be placed, whatever the caps."""
        problem = problem_of(self.instance)
        if self._best_total is None and problem.has_only_conflicts():
            owner = _core.max_welfare(problem.core, False)
            held = np.flatnonzero(owner >= 0)
            self._best_total = sum(problem.values_of(owner[held], held).tolist())
        elif self._best_total is None:
            self._best_total = solve(problem).value
        return problem.values.scale.number(self._best_total)

    @cached_property
    def _greatest_chance(self) -> float:
        """Forced pairs aside."""
        agents, items, amounts = self._pairs
        if forced := problem_of(self.instance).limit(Forced):
            amounts = amounts[~forced.contains(agents, items)]
        return int(amounts.max(initial=0)) / self.denominator

    @cached_property
    def _sets(self) -> _core.SetFamilies | None:
        problem = problem_of(self.instance)
        return network_sets(problem) if problem.has_quotas() and self.method == "spread" else None

    def draw(self, seed: int | None = None) -> Allocation:
        """An allocation in which each pair occurs with exactly its chance. It is checked.

        A seed gives the same draw on any machine. Without one, ``stats["seed"]`` records the one
        that was picked.
        """
        problem, seed = problem_of(self.instance), seed_or_random(seed)
        key = digest(f"draw {seed}")
        if sets := self._sets:
            holdings = problem.holdings_from(
                _core.draw_within_sets(problem.core, sets, self._chances, key)
            )
        else:
            holdings = problem.holdings_from(_core.draw(self._chances, key))
        if breach := first_breach(problem, holdings):
            raise SearchFailed(say("draw-infeasible", breach=breach))
        has_ef1 = "ef1" in self.guarantees or is_ef1(self.instance, holdings)
        return make_allocation(
            holdings,
            method="lottery",
            guarantees=frozenset({"feasible", "ef1"} if has_ef1 else {"feasible"}),
            stats={"seed": seed, "lottery": self.method, "expected_welfare": self.expected_welfare},
        )

    def __repr__(self) -> str:
        pairs = counted(len(self._pairs[0]), "pair")
        claims = ", ".join(sorted(self.guarantees))
        return f"<Lottery by {self.method}: chances for {pairs}; {claims}>"


def pairs_of(lottery: Lottery) -> tuple[Array, Array, Array]:
    return lottery._pairs  # noqa: SLF001


def greatest_chance(lottery: Lottery) -> float:
    return lottery._greatest_chance  # noqa: SLF001
