"""Whether anyone could gain by selling an item, where money can change hands.

With no limits but conflicts and forced pairs, that is so just if the total is not the greatest.
"""

from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.model.limits import Forced


def gain_by_resale(division: Division) -> str | None:
    """The sale that gains most, in words; or None if there is none."""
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
        return f"nobody has {item}, which is worth {division.show(most[j])} to {buyer}"
    seller, price = division.agents.spoken(owner[j]), Fraction(int(own[j]) + int(most[j]), 2)
    sale = f"{buyer} buys {item} from {seller} for {division.show(price)}"
    if price < 0:
        sale = f"{seller} pays {buyer} {division.show(-price)} to take {item}"
    return f"if {sale}, each gains {division.show(Fraction(int(gains[j]), 2))}"
