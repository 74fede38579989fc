"""Whether anyone could gain by selling an item, where money can change hands.

With no limits but conflicts and forced pairs, that is so just if the total is not the greatest.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.messages.message import Message, say
from fairpar.model.limits import Forced


def gain_by_resale(division: Division, show: Callable[[Fraction], str]) -> Message | None:
    """The sale that gains most, or None if there is none. ``show`` writes an amount of units."""
    division = division.in_few_pieces
    problem, owner = division.problem, division.holdings.holders
    items, is_held = np.arange(problem.items.count), owner >= 0
    if not len(items):
        return None
    keenest = _core.max_welfare(problem.core, True)  # which heeds the conflicts alone
    own = np.where(is_held, problem.values_of(owner.clip(0), items), 0)
    most = np.where(keenest >= 0, problem.values_of(keenest.clip(0), items), own)
    gains = most - own
    if forced := problem.limit(Forced):
        gains[forced.pairs().items] = 0
    j = int(np.argmax(gains))
    if gains[j] <= 0:
        return None
    item, buyer = division.items.spoken(j), division.agents.spoken(keenest[j])
    if not is_held[j]:
        return say("wanted-but-left", name=item, buyer=buyer, value=show(Fraction(int(most[j]))))
    price = Fraction(int(own[j]) + int(most[j]), 2)
    return say(
        "gain-by-selling" if price >= 0 else "gain-by-paying",
        name=item,
        buyer=buyer,
        seller=division.agents.spoken(owner[j]),
        price=show(abs(price)),
        gain=show(Fraction(int(gains[j]), 2)),
    )
