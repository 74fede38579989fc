"""Maximin shares, and whether each agent has its own."""

import math
import weakref
from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.undecided import Undecided
from fairpar.model.holdings import Holdings
from fairpar.model.limits import Units
from fairpar.model.pieces import Pieces, can_be_written_out, too_many_pieces
from fairpar.model.problem import Problem
from fairpar.model.scale import TOTAL_LIMIT, Array
from fairpar.model.witness import Witness
from fairpar.optimum.budget import NEVER, UNLIMITED, Deadline

MOST_STEPS = 400_000_000  # a second or two


class KnownShares:
    """What all the searches so far have shown of one problem's shares, in units.

    Attributes:
        splits: For each agent, the bundle of each piece, in a split whose worst has its ``least``.
    """

    def __init__(self, problem: Problem) -> None:
        if Units in problem.limits and not can_be_written_out(problem):
            raise Undecided(str(too_many_pieces(problem, "the search for maximin shares")))
        n, self._is_exhausted = problem.agents.count, False
        self._core = Pieces(problem).problem.core if Units in problem.limits else problem.core
        self.least, self.most = np.full(n, -TOTAL_LIMIT), np.full(n, TOTAL_LIMIT)
        self.splits: list[Array | None] = [None] * n

    @property
    def are_exact(self) -> bool:
        return bool((self.least == self.most).all())

    def _search(self, own: Array, deadline: Deadline) -> None:
        steps = UNLIMITED // 4 if deadline.is_set else MOST_STEPS
        for i, share in enumerate(
            _core.maximin_shares(self._core, steps, own, deadline.seconds_left)
        ):
            if len(share.bundle_of) and (share.least > self.least[i] or self.splits[i] is None):
                self.splits[i] = share.bundle_of
            self.least[i], self.most[i] = (
                max(self.least[i], share.least),
                min(self.most[i], share.most),
            )

    def seek(self, deadline: Deadline = NEVER) -> "KnownShares":
        """The shares themselves. Without a deadline, it makes the usual search once."""
        is_open = (self.least < self.most) | np.array([x is None for x in self.splits])
        if is_open.any() and (deadline.is_set or not self._is_exhausted):
            self._search(np.where(is_open, -TOTAL_LIMIT, TOTAL_LIMIT), deadline)
            self._is_exhausted |= not deadline.is_set
        return self

    def compare_with(self, utilities: Array) -> None:
        """Searches only as far as it must, to tell whether these are enough."""
        is_open = utilities < self.most
        if is_open.any() and (utilities >= self.least).all():
            self._search(np.where(is_open, utilities, TOTAL_LIMIT), NEVER)


_KNOWN: weakref.WeakKeyDictionary[Problem, KnownShares] = weakref.WeakKeyDictionary()


def known_shares(problem: Problem) -> KnownShares:
    """They last as long as the problem does."""
    if (known := _KNOWN.get(problem)) is None:
        known = _KNOWN.setdefault(problem, KnownShares(problem))
    return known


def split_of(problem: Problem, agent: int) -> Holdings:
    """With the bundles in the agents' places. The shares must have been sought."""
    split = known_shares(problem).splits[agent]
    owner = np.zeros(0, np.int32) if split is None else split.copy()
    if Units not in problem.limits:
        return Holdings(problem.agents, problem.items, owner)
    pieces = Pieces(problem)
    return pieces.counted(Holdings(problem.agents, pieces.problem.items, owner))


def _ran_out(division: Division, known: KnownShares, agent: int) -> Undecided:
    return Undecided(
        f"the search ran out, with the maximin share of {division.agents.spoken(agent)} between"
        f" {division.show(known.least[agent])} and {division.show(known.most[agent])}"
    )


def exact_shares(division: Division) -> Array:
    """In units."""
    if not (known := known_shares(division.problem).seek()).are_exact:
        raise _ran_out(division, known, int(np.argmax(known.least < known.most)))
    return known.least.copy()


def worst_ratio(utilities: Array, shares: Array, are_chores: bool) -> Fraction | float:
    """Of a utility to its share: the least, or for chores the greatest. A share of 0 has none."""
    pairs = zip(utilities.tolist(), shares.tolist(), strict=True)
    ratios = [Fraction(own, share) for own, share in pairs if share]
    return max(ratios, default=Fraction(0)) if are_chores else min(ratios, default=math.inf)


def maximin_witness(division: Division, utilities: Array) -> Witness | None:
    known = known_shares(division.problem)
    known.compare_with(utilities)
    if (is_short := utilities < known.least).any():
        agent = int(np.argmax(is_short))
        own, share = int(utilities[agent]), int(known.least[agent])
        or_more = " or more" if share < known.most[agent] else ""
        message = (
            f"{division.agents.spoken(agent)} has {division.show(own)}, short of a maximin"
            f" share of {division.show(share)}{or_more}"
        )
        return Witness(
            "mms", message, division.agents[agent], amount=division.scale.number(share - own)
        )
    if (is_open := utilities < known.most).any():
        raise _ran_out(division, known, int(np.argmax(is_open)))
    return None
