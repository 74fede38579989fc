"""Money that gives each agent its share of everything: Knaster's procedure of sealed bids."""

from collections.abc import Sequence
from fractions import Fraction

from fairpar.checks.division import Division
from fairpar.checks.findings import Findings
from fairpar.messages.phrases import listing
from fairpar.money.bounded_payments import levelled
from fairpar.money.coins import in_coins


class SharePayments:
    """What an agent lacks of its share, by its own values and with the cash, it is ``owed``.

    The ``surplus`` is split by shares. One who would then be paid under its ``least`` gets that,
    and the others bear the cost. With a negative surplus, those others are short of their shares.
    """

    def __init__(
        self, division: Division, cash: Fraction, least: Sequence[Fraction | None]
    ) -> None:
        findings, agents = Findings(division, None), range(division.agents.count)
        self._agents, self._cash, self._least = division.agents, cash, least
        shares = list(map(division.problem.share_of, agents))
        self.owed = [
            (due - has) * division.scale.unit + share * cash
            for share, (has, due) in zip(shares, map(findings.fair_share, agents), strict=True)
        ]
        self.surplus, self._exact = levelled(self.owed, shares, least, cash)

    def in_coins(self, coin: Fraction) -> list[Fraction]:
        needed = self.owed if self.surplus >= 0 else None
        return in_coins(self._exact, coin, [0] * len(self.owed), least=needed)

    def nearest(self) -> list[Fraction] | None:
        """Of any that give all their shares, the ones whose greatest overrun is least."""
        if sum(self.owed) > self._cash:
            return None
        bound = [i for i, low in enumerate(self._least) if low is not None and low > self.owed[i]]
        owed, paid = [self.owed[i] for i in bound], list(self.owed)
        least, total = (
            [self._least[i] or Fraction(0) for i in bound],
            self._cash - sum(paid) + sum(owed),
        )
        for i, amount in zip(
            bound, levelled(least, [Fraction(1)] * len(bound), owed, total)[1], strict=True
        ):
            paid[i] = amount
        return paid

    def notes_on(self, paid: list[Fraction]) -> list[str]:
        short = [self._agents.spoken(i) for i, amount in enumerate(paid) if amount < self.owed[i]]
        if not short or self.surplus < 0:
            return []
        return [f"rounding to coins leaves {listing(short)} under a coin short of their share"]
