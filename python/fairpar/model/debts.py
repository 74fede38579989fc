"""From what each agent is paid, to who pays whom."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from fairpar.model.names import Name, Names


class Debt(NamedTuple):
    """By index; None is the outside."""

    payer: int | None
    payee: int | None
    amount: Fraction

    def by_name(self, agents: Names) -> tuple[Name, Name]:
        """The payer and the payee."""
        payer = None if self.payer is None else agents[self.payer]
        payee = None if self.payee is None else agents[self.payee]
        return payer, payee


def who_pays_whom(payments: Sequence[Fraction]) -> list[Debt]:
    """The outside settles first, and then the largest debts meet the largest claims.

    Each debt clears one party, so at most n - 1 are between agents.
    """
    by_size = sorted(range(len(payments)), key=lambda i: -abs(payments[i]))
    balance: dict[int | None, Fraction] = {None: -sum(payments, Fraction(0))}
    balance |= {i: payments[i] for i in by_size}
    payers = [party for party in reversed(balance) if balance[party] < 0]
    payees = [party for party in reversed(balance) if balance[party] > 0]
    debts = []
    while payers:
        payer, payee = payers[-1], payees[-1]
        amount = min(-balance[payer], balance[payee])
        debts.append(Debt(payer, payee, amount))
        balance[payer] += amount
        balance[payee] -= amount
        if balance[payer] == 0:
            payers.pop()
        if balance[payee] == 0:
            payees.pop()
    return debts
