"""Envy under a priority: within each tier, and apart from that, across them."""

from collections.abc import Iterator

import numpy as np

from fairpar.display.summary import MOST_VIEWS, Summary
from fairpar.model.names import counted
from fairpar.model.scale import Array

_MOST_TIERS = 8  # that get a line each


def tier_of_each(summary: Summary) -> Array | None:
    """From the stats, which may have come from a file, and been made for other agents."""
    tiers, agents = summary.report.allocation.stats.get("tiers"), summary.problem.agents
    if not isinstance(tiers, list) or not all(isinstance(tier, list) for tier in tiers):
        return None
    places = {agents.find(name): place for place, tier in enumerate(tiers) for name in tier}
    places.pop(None, None)
    return (
        np.array([places[i] for i in range(agents.count)]) if len(places) == agents.count else None
    )


def _how_many(count: int, whom: str) -> str:
    return (
        f"{counted(count, 'envies', 'envy')} someone {whom}"
        if count
        else f"none envies anyone {whom}"
    )


def envy_by_tier(summary: Summary) -> Iterator[str]:
    tiers = tier_of_each(summary)
    if tiers is None:
        return
    if summary.report.allocation.stats.get("optimal"):
        yield "The total is the best for tier 1, then for tier 2, and so on."
    if len(tiers) > MOST_VIEWS:
        return
    within, earlier, later = np.zeros((3, len(tiers)), bool)
    for i, tier in enumerate(tiers):
        envied = tiers[summary.findings.envy_of(i) > 0]
        within[i], earlier[i], later[i] = (
            (envied == tier).any(),
            (envied < tier).any(),
            (envied > tier).any(),
        )
    if tiers.max() < _MOST_TIERS:
        for tier in np.unique(tiers):
            size, count = (
                counted(int((tiers == tier).sum()), "agent"),
                int(within[tiers == tier].sum()),
            )
            yield f"Within tier {tier + 1}, of {size}, {_how_many(count, 'else in it')}."
    else:
        yield f"Within the tiers, {_how_many(int(within.sum()), 'in their own')}."
    yield (
        f"Across the tiers, {_how_many(int(earlier.sum()), 'in an earlier one')}, and"
        f" {_how_many(int(later.sum()), 'in a later one')}."
    )
