"""Rounds payments to whole coins, and keeps their sum."""

from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.report import findings_of, verify
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.limits import Shares
from fairpar.model.scale import Array, show

_MOST_COMPARED = 500  # agents
_MOST_COINS = 10**15  # so that a float names the amount exactly


def envious_if_raised(division: Division, units: list[int]) -> list[int]:
    """For each agent, how many must get a coin more if it does, for these to stay envy-free."""
    n = division.agents.count
    if n > _MOST_COMPARED:
        return [0] * n
    lead = np.array(units, dtype=object)
    envy = _core.envy_matrix(division.core).reshape(n, n) + (lead - lead[:, None])
    return list(_core.transitive_closure(envy >= 0).reshape(n, n).sum(axis=0).tolist())


def in_coins(
    amounts: list[Fraction],
    coin: Fraction,
    tie_breaks: list[int],
    least: list[Fraction] | None = None,
) -> list[Fraction]:
    """Each amount goes down or up to a whole coin. The sum must be whole already.

    Those go up first that would otherwise be under their ``least``, then those with the largest
    remainders, and then those with the lowest tie-break.
    """
    rounded = [amount - amount % coin for amount in amounts]

    def turn(i: int) -> tuple[bool, Fraction, int]:
        has_enough = least is None or rounded[i] >= least[i]
        return has_enough, rounded[i] - amounts[i], tie_breaks[i]

    spare = int((sum(amounts) - sum(rounded)) / coin)
    for i in sorted(range(len(amounts)), key=turn)[:spare]:
        rounded[i] += coin
    return rounded


def with_coins(
    division: Division, paid: list[Fraction], coin: Fraction, notes: list[str]
) -> Allocation:
    """The division's allocation with these payments, which but for rounding would end all envy.

    Under unequal shares they need not, and nothing is claimed about envy.
    """
    given = division.allocation
    guarantees, stats = given.guarantees - {"ef"}, dict(given.stats)
    notes = [*filter(None, [stats.pop("note", None)]), *notes]
    if Shares not in division.problem.limits:
        report = verify(division.instance, given, paid)
        envy = 0 if report.ef else findings_of(report).greatest_envy * division.scale.unit
        guarantees |= {"envy_freeable"}
        stats["rounding_envy"] = float(envy)
        if envy:
            notes.append(f"rounding to coins leaves envy of {show(envy)} at most")
        else:
            guarantees |= {"ef"}
    if notes:
        stats["note"] = "; ".join(notes)
    payments = as_payments(paid, coin)
    return make_allocation(
        division.holdings,
        method=given.method,
        guarantees=guarantees,
        payments=payments,
        stats=stats,
    )


def as_payments(amounts: list[Fraction], coin: Fraction) -> Array:
    """Integers if the coin is whole, and otherwise floats that print as the exact amounts."""
    is_whole = coin.denominator == 1
    if max(map(abs, amounts)) >= (2**63 if is_whole else _MOST_COINS * coin):
        raise ValueError(
            "a payment would have too many digits; scale the values down, or take a larger step"
        )
    return np.array([int(x) if is_whole else float(x) for x in amounts])
