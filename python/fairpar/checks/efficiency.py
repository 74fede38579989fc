"""The verdict on fractional Pareto optimality, with its weights or its exchange."""

from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from fairpar.checks.division import Division
from fairpar.checks.witness import Witness
from fairpar.names import listing


def _from_digits(digits: list[int]) -> int:
    return sum(digit << (64 * k) for k, digit in enumerate(digits))


class Efficiency:
    def __init__(self, division: Division) -> None:
        self._division = division
        self._trades, self._weights = division.core.check_pareto()

    @cached_property
    def weights(self) -> list[Fraction]:
        """A weight for each agent; only where there is no witness."""
        division = self._division
        _, _, standings = division.core.verify()
        negligible = Fraction(1, max(1, division.instance._largest))
        return [
            Fraction(_from_digits(top), _from_digits(bottom)) if own else negligible
            for (top, bottom), own in zip(self._weights, standings[::3].tolist(), strict=True)
        ]

    @cached_property
    def witness(self) -> Witness | None:
        if not self._trades:
            return None
        return self._waste(*self._trades[0]) if len(self._trades) == 1 else self._exchange()

    def _waste(self, giver: int, item: int, taker: int) -> Witness:
        division = self._division
        agents, items = division.agents, division.items
        gain = division.instance._value(taker, item)
        where = "is unallocated" if giver < 0 else f"is worth nothing to {agents.spoken(giver)}"
        message = (
            f"{items.spoken(item)} {where},"
            f" but worth {division.show(gain)} to {agents.spoken(taker)}"
        )
        holder = None if giver < 0 else agents[giver]
        trade = (holder, items[item], Fraction(1), agents[taker])
        amount = division.scale.number(gain)
        return Witness("fpo", message, agents[taker], holder, items[item], amount, (trade,))

    def _exchange(self) -> Witness:
        """Each agent but the first gives up exactly as much value as it takes."""
        division, trades = self._division, self._trades
        agents, items, value = division.agents, division.items, division.instance._value
        shares = [Fraction(1)]
        for (_, taken, agent), (_, given, _) in pairwise(trades):
            shares.append(shares[-1] * value(agent, taken) / value(agent, given))
        most = max(shares)
        shares = [share / most for share in shares]
        first, given, _ = trades[0]
        other, taken, _ = trades[-1]
        gain = shares[-1] * value(first, taken) - shares[0] * value(first, given)

        steps, cycle = [], []
        for (giver, item, taker), share in zip(trades, shares, strict=True):
            cycle.append((agents[giver], items[item], share, agents[taker]))
            part = f"{share}" if share.denominator < 1000 else f"about {float(share):.3g}"
            what = items.spoken(item) if share == 1 else f"{part} of {items.spoken(item)}"
            steps.append(f"{agents.spoken(giver)} gave {what} to {agents.spoken(taker)}")
        message = f"{agents.spoken(first)} would gain, and nobody lose, if {listing(steps)}"
        amount = division.scale.number(gain)
        return Witness(
            "fpo", message, agents[first], agents[other], items[taken], amount, tuple(cycle)
        )
