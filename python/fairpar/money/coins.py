"""Rounds payments to whole coins, and keeps their sum."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.report import findings_of, verify
from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.limits import Shares
from fairpar.model.scale import Array, show
from fairpar.money.bounded_payments import Bounds
from fairpar.optimum import highs
from fairpar.primitives import transitive_closure

# The most agents whose envy guides the rounding, and the most for an integer program to mend it.
# With those, and so many branches, each takes a second or two.
_MOST_COMPARED, _MOST_SHIFTED, _MOST_NODES = 500, 100, 2_000
_MOST_COINS = 10**15  # so that a float names the amount exactly


def _envious_if_raised(envy: Array, units: Sequence[int | Fraction]) -> list[int]:
    """For each agent, how many must get a coin more if it does, for these to stay envy-free."""
    lead = np.array(units, dtype=object)
    is_tight = envy + (lead - lead[:, None]) >= 0
    return list(transitive_closure(is_tight).sum(axis=0).tolist())


def _fair_shifts(slack: Array, offsets: Array, least: Array, most: Array) -> Array | None:
    """Whole numbers x that add up to 0, each within its bounds, with x[k] - x[i] <= slack[i, k]; or
    None.

    The furthest that any is from its offset is as small as can be. Agents that must be paid alike
    make this a subset-sum problem, so it goes to HiGHS.
    """
    n = len(offsets)
    reach = 2 * n  # rounding the n bounds along a path, and then the sum, each move under n coins
    i, k = np.nonzero((slack < 2 * reach) & ~np.eye(n, dtype=bool))
    everyone, furthest = np.arange(n), np.full(n, n)
    columns = np.c_[np.r_[k, everyone, everyone], np.r_[i, furthest, furthest]]
    signs = np.c_[np.r_[np.ones(len(i) + n), -np.ones(n)], -np.ones(len(columns))]
    at_most = np.r_[slack[i, k].astype(float), offsets, -offsets]
    model = highs.Model(
        gains=np.r_[np.zeros(n), -1],
        lower=np.r_[least.clip(min=-reach), 0],
        upper=np.r_[most.clip(max=reach), np.inf],
        is_whole=np.arange(n + 1) < n,
        row_starts=np.r_[2 * np.arange(len(columns) + 1), columns.size + n],
        columns=np.r_[columns.ravel(), everyone],
        coefficients=np.r_[signs.ravel(), np.ones(n)],
        at_least=np.r_[np.full(len(columns), -np.inf), 0],
        at_most=np.r_[at_most, 0],
    )
    if (found := highs.solve(model, limits=highs.Limits(_MOST_NODES)).x) is None:
        return None
    shifts = found[:n].round().astype(np.int64)
    return shifts if shifts.sum() == 0 and (shifts - shifts[:, None] <= slack).all() else None


def in_fair_coins(
    division: Division,
    units: Sequence[int | Fraction],
    exact: list[Fraction],
    coin: Fraction,
    bounds: Bounds | None = None,
) -> list[Fraction]:
    """Whole coins near envy-free payments, and with their sum, that leave no envy if any can.

    Args:
        units: The same payments in units, but for an amount that is common to all.
        bounds: Which they keep, and the coins must too.
    """
    n = division.agents.count
    if n > _MOST_COMPARED:
        return in_coins(exact, coin, [0] * n)
    envy = _core.envy_matrix(division.core).reshape(n, n)
    rounded = in_coins(exact, coin, _envious_if_raised(envy, units))
    if rounded == exact or n > _MOST_SHIFTED:
        return rounded
    coins = np.array([int(amount / coin) for amount in rounded], dtype=object)
    per_unit = division.scale.unit / coin
    allowed_lead = -envy.astype(object) * per_unit.numerator // per_unit.denominator
    slack = allowed_lead - (coins - coins[:, None])
    if (slack >= 0).all():
        return rounded
    offsets = np.array([float((x - y) / coin) for x, y in zip(exact, rounded, strict=True)])
    least, most = bounds or Bounds([None] * n)
    lowest = np.array(
        [-np.inf if x is None else float(x / coin - y) for x, y in zip(least, coins, strict=True)]
    )
    highest = np.array([np.inf if most is None else float(most / coin - y) for y in coins])
    shifts = _fair_shifts(slack, offsets, lowest, highest)
    return rounded if shifts is None else [int(count) * coin for count in coins + shifts.tolist()]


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
    division: Division,
    paid: list[Fraction],
    coin: Fraction,
    notes: list[str],
    ends_envy: bool = True,
) -> Allocation:
    """The division's allocation with these payments, which but for rounding would end all envy.

    Under unequal shares they need not, nor unless it ``ends_envy``, and then nothing is claimed
    about envy.
    """
    given = division.allocation
    guarantees, stats = given.guarantees - {"ef"}, dict(given.stats)
    notes = [*filter(None, [stats.pop("note", None)]), *notes]
    if ends_envy and Shares not in division.problem.limits:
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
        raise InputError(say("payment-too-fine"))
    return np.array([int(x) if is_whole else float(x) for x in amounts])
