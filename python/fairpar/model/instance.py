"""A division problem as users meet it: what items are worth to agents, and who may hold what."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from fairpar import old_pickles
from fairpar.errors import InputError, require_choice
from fairpar.messages.message import say
from fairpar.messages.notes import Note
from fairpar.model import notebook
from fairpar.model.containers import renamed, to_matrix
from fairpar.model.item_values import to_item_values, with_items_of
from fairpar.model.labels import Labels
from fairpar.model.limits import (
    WITH_UNITS,
    Apart,
    Capacity,
    Clashes,
    Conflicts,
    Copies,
    Forced,
    Groups,
    Limit,
    MinCopies,
    MinIfOpen,
    MinLoad,
    Rules,
    Shares,
    SoftRules,
    Together,
    Units,
)
from fairpar.model.limits.clashes import ItemPairs
from fairpar.model.limits.counts import NO_LIMIT, Counts, to_counts
from fairpar.model.limits.groups import Group, to_group
from fairpar.model.limits.pairs import IndexPairs, Pairs
from fairpar.model.limits.rules import GivenRules
from fairpar.model.limits.shares import Entitlements
from fairpar.model.limits.together import Teams
from fairpar.model.matrix import MAX_SIDE
from fairpar.model.names import Name, Names
from fairpar.model.oracle import refuse_oracle
from fairpar.model.particulars import NO_PARTICULARS, Particulars
from fairpar.model.pieces import require_fit_with_units
from fairpar.model.problem import Problem
from fairpar.model.rules.attributes import Attributes, Table, to_table
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import Array, Number
from fairpar.model.storage import Storage
from fairpar.model.values import Values, checked_values, with_room_for

InstanceLike: TypeAlias = Any  # an Instance, or anything that Instance takes


class _Default(int):
    """A number that can be told from an equal one that the caller gave."""


_ONE_COPY = _Default(1)
_NO_MINIMUM = _Default(0)


class _DefaultLists(tuple[Any, ...]):
    """Likewise."""


_NO_GROUPS = _NO_TEAMS = _DefaultLists()


def _rules(
    given: GivenRules, limits: list[Limit], attributes: Attributes, has_copies: bool
) -> list[Limit]:
    """Those that are given, or else those among the limits; and the copies that they imply."""
    earlier = next((x for x in limits if isinstance(x, Rules)), None)
    rules = Rules.of(earlier.rules if earlier and given is None else given, attributes)
    soft = SoftRules.of(rules.rules, attributes)
    stated = next((x.data for x in limits if isinstance(x, Copies)), None)
    implied = earlier.implied_copies() if earlier and not earlier.is_soft else None
    were_implied = implied is not None and stated is not None and np.array_equal(implied, stated)
    if has_copies or (stated is not None and not were_implied):
        return [rules, soft]
    return [rules, soft, Copies.parse(rules.implied_copies(), rules.agents, rules.items)]


def _columns(table: Table) -> dict[str, list[Any]]:
    def shown(cell: tuple[Any, ...]) -> Any:
        return list(cell) if len(cell) > 1 else next(iter(cell), None)

    return {heading: list(map(shown, cells)) for heading, cells in table.items()}


class Instance:
    """Additive values of agents (rows) for items (columns).

    Args:
        values: An array, nested lists, a dict of dicts (a missing item is worth 0), a SciPy
            sparse matrix, or a frame of pandas, Polars, Arrow or xarray. Lists of names are
            rankings, in which a list within holds ties. A C-contiguous bool, uint8, int32, int64,
            float32 or float64 array is read in place, and must not change. Another Instance
            brings its names and limits, except those that are given here; ``capacity``,
            ``conflicts``, ``forced``, ``clashes``, ``shares``, ``apart``, ``rules``, ``units``,
            ``item_values`` and the attributes count as given unless None.
        agents: Names for the rows.
        items: Names for the columns.
        copies: How many copies each item has: one number, a sequence, or a dict in which a
            missing item has 1. An agent holds at most one copy of an item.
        units: How many identical pieces each item has, in the same forms. An agent may hold
            several, and a value is that of one. Loads and quotas count each piece, and a forced
            pair is one piece. They go with no ``copies``, ``min_copies``, ``min_if_open``,
            ``clashes``, ``groups``, ``together`` or ``apart``.
        capacity: The most items that each agent may hold, in the same forms. None is no limit.
        conflicts: (agent, item) pairs that must not be assigned, or a dict from agent to items.
        min_load: The fewest items for each agent, in the forms of ``capacity``.
        min_copies: The fewest holders for each item, in the forms of ``copies``.
        forced: Pairs that must be assigned, in the forms of ``conflicts``.
        clashes: (item, item) pairs that no agent may hold together, or a dict from item to items.
        groups: Sets of items with limits of their own; see `Group`.
        min_if_open: An item has at least so many holders, or none; in the forms of ``copies``.
        together: Lists of agents who get the same items. Each takes a copy.
        apart: Lists of agents of whom no two get the same item.
        agent_attributes, item_attributes: For the rules: a dict of columns, a dict with a row for
            each name, or a data frame. A cell may be empty, or a list.
        rules: A list of `Quota`, `OnlyIf`, or their text, such as ``"at most 4 per item and
            class"``. Unless ``copies`` or ``units`` is given, an upper bound for each item alone
            replaces the one copy.
        shares: Each agent's positive entitlement, on any scale, as a sequence or a dict: numbers,
            or text such as ``"1/3"`` or ``"25%"``.
        item_values: What each agent is worth to each item, for `stable`: a matrix of the same
            shape; a ranked list of agents for each item, or for a `Group` of them; or one mark for
            each agent.
        negatives: ``"keep"`` takes negative values, as chores or dislikes.

    >>> inst = fp.Instance({"Ann": {"piano": 7.5, "desk": 2}, "Bo": {"desk": 4}})
    >>> inst.items, inst.unit
    (['piano', 'desk'], 0.1)
    >>> inst.to_numpy().tolist()
    [[7.5, 2.0], [0.0, 4.0]]
    """

    def __init__(
        self,
        values: InstanceLike,
        agents: Sequence[Name] | None = None,
        items: Sequence[Name] | None = None,
        copies: Counts = _ONE_COPY,
        capacity: Counts = None,
        conflicts: Pairs | IndexPairs = None,
        *,
        units: Counts = None,
        min_load: Counts = _NO_MINIMUM,
        min_copies: Counts = _NO_MINIMUM,
        forced: Pairs | IndexPairs = None,
        clashes: ItemPairs | IndexPairs = None,
        groups: Iterable[Group] = _NO_GROUPS,
        min_if_open: Counts = _NO_MINIMUM,
        together: Teams = _NO_TEAMS,
        apart: Teams = None,
        agent_attributes: Any = None,
        item_attributes: Any = None,
        rules: GivenRules = None,
        shares: Entitlements = None,
        item_values: Any = None,
        negatives: Literal["refuse", "keep"] = "refuse",
    ) -> None:
        require_choice("negatives", negatives, ("refuse", "keep"))
        refuse_oracle(values, "this function")
        limits: list[Limit] = []
        particulars = NO_PARTICULARS
        if isinstance(values, Instance):
            source = problem_of(values)
            checked, labels, particulars = source.values, source.labels, source.particulars
            n, m = checked.shape
            agent_names = Names("agent", n, renamed("agent", source.agents.labels, agents))
            item_names = source.items
            if items is not None:
                item_names = Names("item", m, renamed("item", source.items.labels, items))
            limits += [
                kind(agent_names, item_names, limit.data) for kind, limit in source.limits.items()
            ]
            if units is not None and (loads := source.limit(Capacity)):  # no limit must stay none
                most = np.where(loads.is_limited, loads.data, NO_LIMIT)
                limits.append(Capacity(agent_names, item_names, most))
        else:
            matrix = to_matrix(values, agents, items)
            if item_values is not None and items is None:
                groups = groups if groups is _NO_GROUPS else list(map(to_group, groups or ()))
                matrix = with_items_of(item_values, matrix, groups)
            n, m = matrix.shape
            if n == 0:
                raise InputError(say("no-agents"))
            if max(n, m) > MAX_SIDE:
                raise InputError(say("instance-too-large", limit=MAX_SIDE))
            agent_names = Names("agent", n, matrix.agents)
            item_names = Names("item", m, matrix.items)
            checked = checked_values(matrix, agent_names, item_names, signed=negatives == "keep")
            labels = matrix.labels

        if copies is not _ONE_COPY:
            limits.append(Copies.parse(copies, agent_names, item_names))
        if units is not None:
            limits.append(pieces := Units.parse(units, agent_names, item_names))
            checked = (
                with_room_for(checked, pieces.data, agent_names) if pieces.binds() else checked
            )
        has_units = any(isinstance(limit, Units) for limit in limits)
        if capacity is not None:
            most = to_counts(capacity, "capacity", agent_names, NO_LIMIT if has_units else m)
            limits.append(Capacity(agent_names, item_names, most))
        if conflicts is not None:
            limits.append(Conflicts.parse(conflicts, agent_names, item_names))
        if min_load is not _NO_MINIMUM:
            limits.append(MinLoad.parse(min_load, agent_names, item_names))
        if min_copies is not _NO_MINIMUM:
            limits.append(MinCopies.parse(min_copies, agent_names, item_names))
        if forced is not None:
            limits.append(Forced.parse(forced, agent_names, item_names))
        if clashes is not None:
            limits.append(Clashes.parse(clashes, agent_names, item_names))
        if groups is not _NO_GROUPS:
            limits.append(Groups.parse(groups, agent_names, item_names))
        if min_if_open is not _NO_MINIMUM:
            limits.append(MinIfOpen.parse(min_if_open, agent_names, item_names))
        if together is not _NO_TEAMS:
            limits.append(Together.parse(together, agent_names, item_names))
        if shares is not None:
            limits.append(Shares.parse(shares, agent_names, item_names))
        if apart is not None:
            limits.append(Apart.parse(apart, agent_names, item_names))
        for side, given, names in (
            ("agents", agent_attributes, agent_names),
            ("items", item_attributes, item_names),
        ):
            if given is not None:
                roll = dataclasses.replace(
                    getattr(particulars, side), attributes=to_table(given, names)
                )
                particulars = dataclasses.replace(particulars, **{side: roll})
        if any(x is not None for x in (rules, agent_attributes, item_attributes)):
            tables = particulars.agents.attributes, particulars.items.attributes
            limits += _rules(
                rules,
                limits,
                Attributes.of(agent_names, item_names, *tables),
                copies is not _ONE_COPY or has_units,
            )
        if item_values is not None:
            stated = [x.by_name() for x in limits if isinstance(x, Groups)]
            theirs = to_item_values(
                item_values, agent_names, item_names, stated[-1] if stated else ()
            )
            particulars = dataclasses.replace(particulars, item_values=theirs)
        self._problem = Problem(checked, agent_names, item_names, limits, labels, particulars)
        if Units in self._problem.limits:
            require_fit_with_units(self._problem)

    def __getstate__(self) -> dict[str, Any]:
        """Plain data alone, so that a pickle does not depend on the classes inside."""
        problem, values = self._problem, self._problem.values
        return vars(self) | {
            "_problem": {
                "data": values.storage.data,
                "denominator": values.storage.denominator,
                "rounded": values.storage.rounded,
                "shape": values.shape,
                "stored": values.stored,
                "agents": problem.agents.labels,
                "items": problem.items.labels,
                "limits": problem.limit_data(),
                "labels": problem.labels and dataclasses.asdict(problem.labels),
                "particulars": dataclasses.asdict(problem.particulars),
            }
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = old_pickles.instance_state(state)
        vars(self).update(state)
        saved = state["_problem"]
        data = np.require(saved["data"], requirements=["C", "A"])
        storage = Storage(data, saved["denominator"], saved["rounded"])
        n, m = saved["shape"]
        agents, items = Names("agent", n, saved["agents"]), Names("item", m, saved["items"])
        kinds = {kind.keyword: kind for kind in WITH_UNITS}
        limits = [kinds[keyword](agents, items, data) for keyword, data in saved["limits"].items()]
        labels = saved["labels"] and Labels(**saved["labels"])
        values = Values(storage, (n, m), saved["stored"])
        particulars = NO_PARTICULARS
        if "particulars" in saved:
            particulars = Particulars.from_data(saved["particulars"])
        self._problem = Problem(values, agents, items, limits, labels, particulars)

    @property
    def notes(self) -> list[Note]:
        """What `read` had to say of its source. They are this instance's own, under threads too."""
        return list(self._problem.particulars.notes)

    @property
    def n_agents(self) -> int:
        return self._problem.agents.count

    @property
    def n_items(self) -> int:
        return self._problem.items.count

    @property
    def agents(self) -> list[Name]:
        """The agents' names, or their indices where they have none."""
        return self._problem.agents.all

    @property
    def items(self) -> list[Name]:
        """The items' names, or their indices where they have none."""
        return self._problem.items.all

    @property
    def unit(self) -> Number:
        """The amount of which every value and payment is a whole multiple."""
        return self._problem.values.scale.number(1)

    @property
    def is_exact(self) -> bool:
        """Whether every value is held as given, with no rounding."""
        return self._problem.values.is_exact()

    @property
    def is_sparse(self) -> bool:
        return self._problem.values.stored is not None

    @property
    def copies(self) -> Array:
        """The number of copies of each item."""
        return self._problem.copies()

    @property
    def units(self) -> Array:
        """The number of identical pieces of each item."""
        limit = self._problem.limit(Units)
        return np.ones(self.n_items, np.int64) if limit is None else limit.data

    @property
    def capacity(self) -> Array | None:
        """The most items that each agent may hold, or None if no agent is limited."""
        problem = self._problem
        if (limit := problem.limit(Capacity)) is None:
            return None
        return problem.capacity().clip(max=NO_LIMIT) if Units in problem.limits else limit.data

    @property
    def conflicts(self) -> list[tuple[Name, Name]]:
        """The (agent, item) pairs that must not be assigned."""
        limit = self._problem.limit(Conflicts)
        return [] if limit is None else limit.by_name()

    @property
    def min_load(self) -> Array:
        """The fewest items that each agent must hold."""
        return self._problem.lower_limits(MinLoad)

    @property
    def min_copies(self) -> Array:
        """The fewest holders that each item must have."""
        return self._problem.lower_limits(MinCopies)

    @property
    def forced(self) -> list[tuple[Name, Name]]:
        """The (agent, item) pairs that must be assigned."""
        limit = self._problem.limit(Forced)
        return [] if limit is None else limit.by_name()

    @property
    def clashes(self) -> list[tuple[Name, Name]]:
        """The pairs of items that no agent may hold together."""
        limit = self._problem.limit(Clashes)
        return [] if limit is None else limit.by_name()

    @property
    def groups(self) -> list[Group]:
        limit = self._problem.limit(Groups)
        return [] if limit is None else limit.by_name()

    @property
    def min_if_open(self) -> Array:
        """The fewest holders that each item may have, if it has any."""
        limit = self._problem.limit(MinIfOpen)
        return np.zeros(self.n_items, np.int64) if limit is None else limit.data

    @property
    def together(self) -> list[list[Name]]:
        """The teams of agents who get the same items."""
        limit = self._problem.limit(Together)
        return [] if limit is None else limit.by_name()

    @property
    def apart(self) -> list[list[Name]]:
        """The lists of agents of whom no two get the same item."""
        limit = self._problem.limit(Apart)
        return [] if limit is None else limit.by_name()

    @property
    def rules(self) -> list[Rule]:
        """Each as a `Quota` or an `OnlyIf`, with the attributes spelt as in their tables."""
        limit = self._problem.limit(Rules) or self._problem.limit(SoftRules)
        return [] if limit is None else list(limit.rules)

    @property
    def agent_attributes(self) -> dict[str, list[Any]]:
        """The columns, with None for an empty cell."""
        return _columns(self._problem.particulars.agents.attributes)

    @property
    def item_attributes(self) -> dict[str, list[Any]]:
        return _columns(self._problem.particulars.items.attributes)

    @property
    def shares(self) -> Array | None:
        """Each agent's part of the whole, or None if all are equal."""
        limit = self._problem.limit(Shares)
        return None if limit is None else limit.data / limit.data.sum()

    @property
    def item_values(self) -> Array | None:
        """What each agent is worth to each item, as a dense matrix; or None."""
        if (theirs := self._problem.particulars.item_values) is None:
            return None
        dense = theirs.values.scale.array(theirs.values.to_dense())
        return np.broadcast_to(dense, self._problem.values.shape)

    def transposed(self) -> "Instance":
        """The same problem with the items as agents, and so with fairness to them.

        Copies and capacities change places, and so do ``min_copies`` and ``min_load``. An instance
        with units, clashes, groups, shares, teams, ``apart`` or ``min_if_open`` is refused, since
        each of those can be set for one side only.

        >>> papers = fp.Instance([[2, 0, 1], [1, 2, 0]], copies=1, capacity=2).transposed()
        >>> papers.capacity.tolist(), papers.copies.tolist()
        ([1, 1, 1], [2, 2])
        """
        if self.n_items == 0:
            raise InputError(say("transposed-without-items"))
        return instance_of(self._problem.transposed())

    def label(self, agent: Name, item: Name) -> str | None:
        """The rank or the bid word that a file gave for this value, such as "1st choice"."""
        problem = self._problem
        return problem.label(problem.agents.index(agent), problem.items.index(item))

    def to_numpy(self) -> Array:
        """A dense copy of the values, after any rounding: int64 if the unit is 1, else float64."""
        values = self._problem.values
        return values.scale.array(values.to_dense())

    def to_pandas(self) -> Any:
        """The values as a DataFrame, with agents as rows."""
        return notebook.pandas().DataFrame(self.to_numpy(), index=self.agents, columns=self.items)

    def __repr__(self) -> str:
        return f"<Instance: {self._problem.summary()}>"

    def _repr_html_(self) -> str:
        problem = self._problem
        shown = np.arange(min(self.n_items, notebook.MAX_COLUMNS), dtype=np.int32)
        rows = (
            [problem.agents[i], *problem.values.scale.array(problem.core.gather(i, shown)).tolist()]
            for i in range(self.n_agents)
        )
        header = ["", *problem.items.take(shown.tolist())]
        return notebook.table(f"Instance: {problem.summary()}", header, rows, self.n_agents)


def as_instance(values: InstanceLike) -> Instance:
    return values if isinstance(values, Instance) else Instance(values)


def instance_of(problem: Problem) -> Instance:
    instance = Instance.__new__(Instance)
    instance._problem = problem  # noqa: SLF001
    return instance


def problem_of(instance: InstanceLike) -> Problem:
    """The problem behind an instance, or behind anything that Instance takes."""
    return as_instance(instance)._problem  # noqa: SLF001
