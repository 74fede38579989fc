"""Envy under a priority: within each tier, and apart from that, across them."""

from collections.abc import Iterator

import numpy as np

from fairpar.documents.document import Part, section
from fairpar.documents.summary import MOST_VIEWS, Summary
from fairpar.messages.message import say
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


@section(Part.OVERVIEW)
def envy_by_tier(summary: Summary) -> Iterator[str]:
    tiers = tier_of_each(summary)
    if tiers is None or summary.kind == "money":
        return
    if (stats := summary.report.allocation.stats).get("optimal"):
        yield say("best-for-tiers", is_revised="added" in stats)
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
            size, count = (tiers == tier).sum(), within[tiers == tier].sum()
            yield say("envy-within-tier", tier=tier + 1, size=size, count=count)
    else:
        yield say("envy-within-tiers", count=within.sum())
    yield say("envy-across-tiers", earlier=earlier.sum(), later=later.sum())
