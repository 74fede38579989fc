"""A problem with units, written out with an item for each piece; and the way there and back."""

from dataclasses import replace

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.holdings import Holdings, from_portions
from fairpar.model.limits import BESIDE_UNITS, Capacity, Conflicts, Forced, Limit, Rules, Units
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import entries_of_rows, row_indices, row_starts
from fairpar.model.names import Names
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.model.values import Values

MOST_PAIRS = 20_000_000  # of an agent and a piece: their values then take up to 160 MB


def can_be_written_out(problem: Problem) -> bool:
    return problem.agents.count * problem.n_pieces <= MOST_PAIRS


def too_many_pieces(problem: Problem, what: str) -> InputError:
    most = MOST_PAIRS // problem.agents.count
    return InputError(say("too-many-pieces", what=what, count=problem.n_pieces, most=most))


def require_fit_with_units(problem: Problem) -> None:
    if others := problem.limits_beyond((Units, *BESIDE_UNITS)):
        raise InputError(say("units-beside-limits", limits=others))
    if problem.has_quotas() and not can_be_written_out(problem):
        raise too_many_pieces(problem, "a rule")
    forced = np.bincount(problem.pairs_of(Forced).items, minlength=problem.items.count)
    if len(over := np.flatnonzero(forced > problem.supply())):
        j = over[0]
        what, most = problem.items.quoted(j), problem.supply()[j]
        raise InputError(say("pieces-forced-beyond", what=what, count=forced[j], most=most))


class Pieces:
    """Each piece has its item's name, so rules and messages treat the two alike.

    Args:
        counts: How many pieces of each item to write out; by default, all.

    Attributes:
        problem: The one that is written out. It has no units.
        item_of: For each piece.
    """

    def __init__(self, source: Problem, counts: Array | None = None) -> None:
        self._source = source
        counts = source.supply() if counts is None else counts
        self._starts = np.r_[0, np.cumsum(counts)]
        self.item_of = row_indices(self._starts)
        names = source.items.at(self.item_of)
        limits = [self._limit(x, names) for kind, x in source.limits.items() if kind is not Units]
        self.problem = Problem(self._values(), source.agents, names, limits)

    def _pieces_of(self, items: Array) -> tuple[Array, Array]:
        """For each piece of each of these: the item's place in the list, and the piece."""
        return entries_of_rows((self._starts, np.arange(len(self.item_of), dtype=np.int32)), items)

    def _values(self) -> Values:
        values, n = self._source.values, self._source.agents.count
        if values.stored is None:
            data, stored = values.storage.data.reshape(values.shape).take(self.item_of, 1), None
        else:
            entries, pieces = self._pieces_of(values.stored[1])
            data = values.storage.data[entries]
            stored = row_starts(row_indices(values.stored[0])[entries], n), pieces
        return Values(replace(values.storage, data=data), (n, len(self.item_of)), stored)

    def _forced_pieces(self) -> IndexPairs:
        """The agents that an item is forced on get its first pieces, one each."""
        pairs = self._source.pairs_of(Forced)
        pairs = pairs[np.argsort(pairs.items, kind="stable")]
        rank = np.arange(len(pairs.items)) - np.searchsorted(pairs.items, pairs.items)
        return IndexPairs(pairs.agents, self._starts[pairs.items] + rank)

    def _limit(self, limit: Limit, pieces: Names) -> Limit:
        agents = self._source.agents
        if isinstance(limit, Conflicts):
            places, barred = self._pieces_of(limit.pairs().items)
            return Conflicts.parse(IndexPairs(limit.pairs().agents[places], barred), agents, pieces)
        if isinstance(limit, Forced):
            return Forced.parse(self._forced_pieces(), agents, pieces)
        if isinstance(limit, Capacity):
            return Capacity(agents, pieces, self._source.capacity())
        if isinstance(limit, Rules):
            of_agents, of_items = limit.data["tables"]
            items = self.item_of.tolist()
            of_pieces = {heading: [cells[j] for j in items] for heading, cells in of_items.items()}
            return type(limit)(agents, pieces, {**limit.data, "tables": [of_agents, of_pieces]})
        return type(limit)(agents, pieces, limit.data)

    def written_out(self, holdings: Holdings) -> Holdings:
        """From holdings of the items."""
        agents, items = holdings.each_piece()
        rank = np.arange(len(items)) - np.searchsorted(items, items)
        owner = np.full(len(self.item_of), -1, np.int32)
        owner[self._starts[items] + rank] = agents
        forced = self._forced_pieces()
        for agent, piece in zip(forced.agents.tolist(), forced.items.tolist(), strict=True):
            start, end = self._starts[self.item_of[piece] :][:2]
            for own in start + np.flatnonzero(owner[start:end] == agent)[:1]:
                owner[[own, piece]] = owner[[piece, own]]
        return Holdings(self.problem.agents, self.problem.items, owner)

    def counted(self, holdings: Holdings) -> Holdings:
        """From holdings of the pieces."""
        agents, pieces = holdings.pairs()
        sides = self._source.agents, self._source.items
        return from_portions(*sides, agents, self.item_of[pieces], np.ones(len(pieces), np.int64))
