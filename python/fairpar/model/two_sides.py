"""A problem with item values, as deferred acceptance and the check of stability see it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fairpar import _core
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.keys import pair_keys
from fairpar.model.limits import Capacity, Conflicts, Copies, Groups, Limit
from fairpar.model.limits.counts import NO_LIMIT
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Matrix, row_indices
from fairpar.model.problem import Problem
from fairpar.model.rankings import above_unlisted
from fairpar.model.scale import Array
from fairpar.model.values import Values

STABLE_UNDER: tuple[type[Limit], ...] = (Copies, Capacity, Conflicts, Groups)


def _with_last_choices(problem: Problem) -> Problem:
    """With values under which all that an agent has listed are above 0."""
    values = problem.values
    ranked = Matrix(values.storage.data, values.shape, values.stored, labels=problem.labels)
    if (lifted := above_unlisted(ranked)) is ranked:
        return problem
    own = Values(replace(values.storage, data=lifted.data), values.shape, lifted.stored)
    return Problem(own, problem.agents, problem.items, problem.limits.values())


class TwoSides:
    """Each side values the other above 0 just where it finds it acceptable.

    Attributes:
        supervisor_of: For each item, its place in ``supervisors`` and in ``totals``, or -1.
        supervisors: The numbers of the groups whose totals can bind.

    Raises:
        InputError: If the groups are no supervisors, or one has no single ranking.
    """

    def __init__(self, problem: Problem) -> None:
        assert problem.particulars.item_values
        self.problem, self.item_values = (
            _with_last_choices(problem),
            problem.particulars.item_values.values,
        )
        self.supervisor_of = np.full(problem.items.count, -1, np.int32)
        self.supervisors: Array = np.zeros(0, np.int64)
        self.totals: Array = np.zeros(0, np.int64)
        if groups := problem.limit(Groups):
            self._add_supervisors(groups)

    def _add_supervisors(self, groups: Groups) -> None:
        problem, data = self.problem, groups.data
        most = problem.capacity().max()
        if len(bounding := np.flatnonzero((data["at_least"] > 0) | (data["at_most"] < most))):
            raise InputError(say("group-is-no-supervisor", name=data["names"][bounding[0]]))
        numbers, members = row_indices(data["members"][0]), data["members"][1]
        seats = np.bincount(numbers, problem.copies()[members], len(data["names"]))
        binds = data["total"] < seats.clip(max=NO_LIMIT)
        numbers, members = numbers[binds[numbers]], members[binds[numbers]]
        if not len(members):
            return
        if most > 1:
            raise InputError(say("supervisors-need-one-each"))
        if (counts := np.bincount(members)).max() > 1:
            raise InputError(say("two-supervisors", what=problem.items.quoted(counts.argmax())))
        self.supervisors, self.totals = np.flatnonzero(binds), data["total"][binds]
        self.supervisor_of[members] = self.supervisors.searchsorted(numbers)
        if self.item_values.shape[1] > 1:
            self._require_one_ranking(data["names"])

    def _require_one_ranking(self, names: list[object]) -> None:
        pairs = self.acceptable[self.supervisor_of[self.acceptable.items] >= 0]
        keys = pair_keys(pairs.agents, self.supervisor_of[pairs.items])
        order = np.argsort(keys, kind="stable")
        pairs, is_same = pairs[order], np.diff(keys[order]) == 0
        if len(differing := np.flatnonzero(is_same & (np.diff(self.to_items(pairs)) != 0))):
            k, items = differing[0], self.problem.items
            name = names[self.supervisors[self.supervisor_of[pairs.items[k]]]]
            who, what = (
                self.problem.agents.quoted(pairs.agents[k]),
                items.take(pairs.items[k : k + 2].tolist()),
            )
            raise InputError(say("supervisor-ranks-twice", name=name, who=who, what=what))

    @property
    def for_kernels(self) -> tuple[_core.Values, Array, Array]:
        return self.item_values.core, self.supervisor_of, self.totals

    def to_items(self, pairs: IndexPairs) -> Array:
        """What each of these agents is worth to its item."""
        items = pairs.items * (self.item_values.shape[1] > 1)
        return self.item_values.core.values_of(
            pairs.agents.astype(np.int32), items.astype(np.int32)
        )

    def to_agents(self, pairs: IndexPairs) -> Array:
        return self.problem.values_of(pairs.agents, pairs.items)

    @cached_property
    def wanted(self) -> IndexPairs:
        """The pairs that their agents find acceptable."""
        values = self.problem.values
        agents, items, _ = Matrix(values.storage.data, values.shape, values.stored).entries()
        return (pairs := IndexPairs(agents, items))[self.to_agents(pairs) > 0]

    @cached_property
    def acceptable(self) -> IndexPairs:
        return self.wanted[self.to_items(self.wanted) > 0]

    def has_ties(self) -> tuple[bool, bool]:
        """Whether any agent, and whether any item or supervisor, ranks two others alike."""
        pairs = self.acceptable
        supervisor = self.supervisor_of[pairs.items]
        rankers = np.where(supervisor < 0, pairs.items, self.problem.items.count + supervisor)

        def has_any(owners: Array, values: Array, others: Array) -> bool:
            order = np.lexsort((others, values, owners))
            is_tied = (np.diff(owners[order]) == 0) & (np.diff(values[order]) == 0)
            return bool((is_tied & (np.diff(others[order]) != 0)).any())

        return (
            has_any(pairs.agents, self.to_agents(pairs), pairs.items),
            has_any(rankers, self.to_items(pairs), pairs.agents),
        )
