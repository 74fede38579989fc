"""Who gets what, and what the method that chose it guarantees."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from fairpar import old_pickles
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.phrases import counted, listing, times
from fairpar.model import notebook
from fairpar.model.debts import who_pays_whom
from fairpar.model.holdings import (
    Holdings,
    from_bundles,
    from_owners,
    from_rows,
    from_rows_of_pieces,
    from_series,
    is_nested,
)
from fairpar.model.instance import Instance, InstanceLike, as_instance, problem_of
from fairpar.model.limits import Copies, Units
from fairpar.model.limits.pairs import name_pairs
from fairpar.model.names import Name, Names
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, Number, to_fraction
from fairpar.model.series import as_series

AllocationLike: TypeAlias = Any  # an Allocation, owners, bundles, or a matrix of who holds what


class Changes(NamedTuple):
    """Pairs of an agent and an item, by name."""

    added: list[tuple[Name, Name]]
    dropped: list[tuple[Name, Name]]


class Allocation:
    """A division of the items. Methods return one; this builds one from bundles or owners.

    Built from another Allocation, it keeps only the guarantees that hold for ``instance``. They
    are checked when they are first read, since that may take a search.

    Attributes:
        method: The name of the method that made it, or None.
        guarantees: The properties that a theorem gives it, or that were checked. Each is the name
            of an attribute of `Report`.
        payments: What each agent is paid, or None. An agent that pays has a negative amount.
        prices: From `market`, a price for each item; otherwise None.
        stats: Figures particular to the method, and any ``"note"`` on what it had to do.

    >>> inst = fp.Instance([[3, 1, 2], [1, 1, 1]], agents=["Ann", "Bo"])
    >>> fp.Allocation(inst, {"Bo": [0, 2]}).owner.tolist()
    [1, -1, 1]
    """

    method: str | None = None
    payments: Array | None = None
    stats: dict[str, Any]

    _holdings: Holdings
    _unchecked: "tuple[Instance, Allocation] | None" = None  # and the claims made for another
    _check: ClassVar[Callable[[Instance, "Allocation"], frozenset[str]]]  # see check_claims_with

    def __init__(self, instance: InstanceLike, bundles: AllocationLike) -> None:
        inst = as_instance(instance)
        source = as_allocation(problem_of(inst), bundles)
        self._holdings = holdings_of(source)
        self.method, self.payments, self.stats = source.method, source.payments, dict(source.stats)
        claims = make_allocation(
            self._holdings,
            guarantees=source.guarantees,
            payments=None if source.payments is None else np.array(source.payments),
            prices=source.prices,
        )
        self._unchecked = inst, claims

    @cached_property
    def guarantees(self) -> frozenset[str]:
        if self._unchecked is None:
            return frozenset()
        inst, claimed = self._unchecked
        return Allocation._check(inst, claimed) if claimed.guarantees else frozenset()

    @cached_property
    def prices(self) -> Array | None:
        if self._unchecked is None:
            return None
        _, claimed = self._unchecked
        is_kept = claimed.prices is not None and self.guarantees == claimed.guarantees
        return claimed.prices if is_kept else None

    def __getstate__(self) -> dict[str, Any]:
        """Plain data alone, so that a pickle does not depend on the classes inside."""
        holdings = self._holdings
        state = {key: x for key, x in vars(self).items() if key not in ("bundles", "_unchecked")}
        return state | {
            "guarantees": self.guarantees,
            "prices": self.prices,
            "_holdings": {
                "agents": (holdings.agents.count, holdings.agents.labels),
                "items": (holdings.items.count, holdings.items.labels),
                "holders": holdings.holders,
                "starts": holdings.starts,
                "counts": holdings.counts,
            },
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = old_pickles.allocation_state(state)
        vars(self).update(state)
        saved = state["_holdings"]
        agents, items = Names("agent", *saved["agents"]), Names("item", *saved["items"])
        self._holdings = Holdings(
            agents, items, saved["holders"], saved["starts"], saved.get("counts")
        )

    @cached_property
    def bundles(self) -> dict[Name, list[Name]]:
        """Each agent's items, in the order of the instance. An item is repeated for each piece."""
        holdings = self._holdings
        starts, held = holdings.by_agent
        if holdings.counts is not None:
            starts, held = (
                np.r_[0, np.cumsum(holdings.sizes)],
                held.repeat(holdings.pieces_by_agent),
            )
        names, bounds = holdings.items.take(held.tolist()), starts.tolist()
        return {
            agent: names[bounds[i] : bounds[i + 1]] for i, agent in enumerate(holdings.agents.all)
        }

    @property
    def counts(self) -> dict[Name, dict[Name, int]]:
        """Each agent's items, with the number of pieces that it has of each."""
        holdings = self._holdings
        starts, held = holdings.by_agent
        entries = list(
            zip(holdings.items.take(held.tolist()), holdings.pieces_by_agent.tolist(), strict=True)
        )
        return {
            agent: dict(entries[starts[i] : starts[i + 1]])
            for i, agent in enumerate(holdings.agents.all)
        }

    @property
    def owner(self) -> Array:
        """The index of the agent that has each item, or -1."""
        if self._holdings.counts is not None:
            raise InputError(say("no-owner-of-pieces"))
        if self._holdings.starts is not None:
            raise InputError(say("no-single-owner"))
        return self._holdings.holders

    @property
    def transfers(self) -> Array | None:
        """The payments less their mean: the same outcome with no outside money, or None.

        An agent with a negative transfer pays in, and the others share what is paid in.
        """
        if self.payments is None:
            return None
        exact = [to_fraction(amount) for amount in self.payments.tolist()]
        mean = sum(exact) / len(exact)
        whole = self.payments.dtype.kind == "i" and mean == int(mean)
        return np.array([int(x - mean) if whole else float(x - mean) for x in exact])

    @property
    def debts(self) -> list[tuple[Name, Name, Number]]:
        """Who pays whom, as (payer, payee, amount); at most n - 1 of these are between agents.

        None stands for the outside, such as an estate's cash or a landlord.
        """
        if self.payments is None:
            return []
        number = int if self.payments.dtype.kind == "i" else float
        debts = who_pays_whom([to_fraction(amount) for amount in self.payments.tolist()])
        return [(*debt.by_name(self._holdings.agents), number(debt.amount)) for debt in debts]

    def changes_from(self, previous: AllocationLike) -> Changes:
        """The pairs ``added`` and ``dropped`` since another Allocation, or a dict of bundles.

        Those of an agent or an item that is gone count as dropped.
        """
        agents, items = self._holdings.agents, self._holdings.items
        given = previous.bundles if isinstance(previous, Allocation) else previous
        named = name_pairs(given, "previous pair")
        old = Counter((agents.from_text(a), items.from_text(b)) for a, b in named)
        if self._holdings.counts is None and not isinstance(previous, Allocation):
            old = Counter(old.keys())  # a pair that is listed twice is still one
        new = Counter(name_pairs(self.bundles))
        return Changes(list((new - old).elements()), list((old - new).elements()))

    def to_numpy(self) -> Array:
        """A row for each agent, with 1 for each item that it holds; or its number of pieces."""
        holdings = self._holdings
        matrix = np.zeros((holdings.agents.count, holdings.items.count), np.int64)
        matrix[holdings.pairs()] = holdings.pieces
        return matrix

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each assignment, and the columns ``agent`` and ``item``.

        Where an agent has several pieces of an item, the column ``count`` has their numbers.
        """
        if self._holdings.counts is not None:
            counts = [(agent, *x) for agent, own in self.counts.items() for x in own.items()]
            return notebook.pandas().DataFrame(counts, columns=["agent", "item", "count"])
        rows = [(agent, item) for agent, bundle in self.bundles.items() for item in bundle]
        return notebook.pandas().DataFrame(rows, columns=["agent", "item"])

    def __eq__(self, other: object) -> bool:
        """Whether the same agents get the same items and payments, by whatever method."""
        if not isinstance(other, Allocation):
            return NotImplemented
        mine, theirs = self._holdings, holdings_of(other)
        arrays: list[Any] = [
            (mine.holders, theirs.holders),
            (mine.starts, theirs.starts),
            (mine.counts, theirs.counts),
            (self.payments, other.payments),
        ]
        same_names = mine.agents == theirs.agents and mine.items == theirs.items
        return same_names and all(np.array_equal(a, b) for a, b in arrays)

    def __repr__(self) -> str:
        placed = counted(self._holdings.n_placed, "item")
        agents = counted(self._holdings.agents.count, "agent")
        by = f" by {self.method}" if self.method else ""
        claims = f"; {', '.join(sorted(self.guarantees))}" if self.guarantees else ""
        return f"<Allocation{by}: {placed} to {agents}{claims}>"

    def _repr_html_(self) -> str:
        holdings = self._holdings

        def row(i: int) -> list[Any]:
            own = zip(
                holdings.items.take(holdings.bundle(i).tolist()), holdings.pieces_in(i), strict=True
            )
            names = listing(
                [x if count == 1 else times(count, x) for x, count in own], notebook.MAX_COLUMNS
            )
            paid = [] if self.payments is None else [self.payments[i]]
            return [holdings.agents[i], names, *paid]

        header = ["agent", "items"] + ([] if self.payments is None else ["payment"])
        count = holdings.agents.count
        return notebook.table(repr(self)[1:-1], header, map(row, range(count)), count)


def check_claims_with(check: Callable[[Instance, Allocation], frozenset[str]]) -> None:
    """The checks lie above this layer, and hand in the function that says which claims hold."""
    Allocation._check = check  # noqa: SLF001


def holdings_of(allocation: Allocation) -> Holdings:
    return allocation._holdings  # noqa: SLF001


def make_allocation(
    holdings: Holdings,
    *,
    method: str | None = None,
    guarantees: frozenset[str] = frozenset(),
    payments: Array | None = None,
    prices: Array | None = None,
    stats: dict[str, Any] | None = None,
) -> Allocation:
    """A whole allocation. The caller answers for its guarantees."""
    allocation = Allocation.__new__(Allocation)
    allocation._holdings = holdings  # noqa: SLF001
    allocation.method, allocation.guarantees = method, guarantees
    allocation.payments, allocation.prices = payments, prices
    allocation.stats = {} if stats is None else stats
    return allocation


def _renamed(given: Allocation, agents: Names, items: Names) -> Allocation:
    """An allocation that was made for another instance, matched to this one by name."""
    own = holdings_of(given)
    for theirs, ours in ((own.agents, agents), (own.items, items)):
        if theirs.labels is None and theirs.count != ours.count:
            raise InputError(
                say("allocation-size", count=theirs.count, kind=ours.noun, expected=ours.count)
            )
    holdings = from_bundles(agents, items, given.counts, has_units=True)
    payments = None
    if given.payments is not None:
        payments = np.zeros(agents.count, dtype=given.payments.dtype)
        payments[[agents.index(name) for name in own.agents.all]] = given.payments
    return make_allocation(
        holdings,
        method=given.method,
        guarantees=given.guarantees,
        payments=payments,
        stats=given.stats,
    )


def as_allocation(problem: Problem, given: AllocationLike) -> Allocation:
    """An allocation with the problem's agents and items, in its order. Claims are not checked."""
    agents, items, has_units = problem.agents, problem.items, Units in problem.limits
    if isinstance(given, Allocation):
        own = holdings_of(given)
        same = own.agents == agents and own.items == items
        result = given if same else _renamed(given, agents, items)
    elif isinstance(given, Mapping):
        result = make_allocation(from_bundles(agents, items, given, has_units))
    elif (series := as_series(given)) is not None:
        result = make_allocation(from_series(agents, items, series, has_units))
    elif has_units and is_nested(given):
        result = make_allocation(from_rows_of_pieces(agents, items, given))
    elif has_units:
        raise InputError(say("owners-of-pieces"))
    elif is_nested(given):
        result = make_allocation(from_rows(agents, items, given, Copies in problem.limits))
    else:
        result = make_allocation(from_owners(agents, items, given))
    _require_enough(problem, holdings_of(result))
    return result


def _require_enough(problem: Problem, holdings: Holdings) -> None:
    """That it gives out no more than there is. Too many copies are only a breach of a limit."""
    agents, items = problem.agents, problem.items
    if Units in problem.limits:
        placed, supply = holdings.copies_placed(), problem.supply()
        if len(over := np.flatnonzero(placed > supply)):
            j = over[0]
            raise InputError(
                say("pieces-given-beyond", what=items.quoted(j), count=placed[j], most=supply[j])
            )
    elif holdings.counts is not None:
        i, j = (x[np.argmax(holdings.counts > 1)] for x in holdings.pairs())
        raise InputError(say("pieces-without-units", what=items.quoted(j), who=agents.quoted(i)))
    elif holdings.starts is not None and Copies not in problem.limits:
        j = int(np.argmax(holdings.copies_placed() > 1))
        first, second = map(agents.quoted, holdings.holders[holdings.starts[j] :][:2])
        raise InputError(
            say("item-given-twice", what=items.quoted(j), first=str(first), second=second)
        )
