"""Maximin shares, and whether each agent has its own."""

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.undecided import Undecided
from fairpar.model.scale import Array
from fairpar.model.witness import Witness

MOST_STEPS = 400_000_000  # a second or two


def _ran_out(division: Division, agent: int, share: _core.ShareRange) -> Undecided:
    return Undecided(
        f"the search ran out, with the maximin share of {division.agents.spoken(agent)} between"
        f" {division.show(share.least)} and {division.show(share.most)}"
    )


def maximin_shares(division: Division) -> Array:
    """In units."""
    shares = _core.maximin_shares(division.in_pieces.problem.core, MOST_STEPS, None)
    for agent, share in enumerate(shares):
        if share.least < share.most:
            raise _ran_out(division, agent, share)
    return np.array([share.least for share in shares], np.int64)


def maximin_witness(division: Division, utilities: Array) -> Witness | None:
    shares = _core.maximin_shares(division.in_pieces.problem.core, MOST_STEPS, utilities)
    for agent, (own, share) in enumerate(zip(utilities.tolist(), shares, strict=True)):
        if own < share.least:
            or_more = " or more" if share.least < share.most else ""
            message = (
                f"{division.agents.spoken(agent)} has {division.show(own)}, short of a maximin"
                f" share of {division.show(share.least)}{or_more}"
            )
            amount = division.scale.number(share.least - own)
            return Witness("mms", message, division.agents[agent], amount=amount)
    for agent, share in enumerate(shares):
        if utilities[agent] < share.most:
            raise _ran_out(division, agent, share)
    return None
