"""The verdict on fractional Pareto optimality, with its weights or its exchange."""

from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from fairpar import _core
from fairpar.checks.division import Division
from fairpar.checks.feasibility import unmet_limit
from fairpar.messages.phrases import listing
from fairpar.model.witness import Witness


class ParetoCheck:
    def __init__(self, division: Division) -> None:
        self._given = division

    @cached_property
    def _division(self) -> Division:
        return self._given.in_few_pieces

    @cached_property
    def _verdict(self) -> _core.ParetoVerdict:
        return _core.check_pareto(self._division.core)

    @property
    def is_fpo_without_loads(self) -> bool:
        """Where the forced pairs are kept."""
        return not self._verdict.exchange

    @cached_property
    def weights(self) -> list[Fraction]:
        """A weight for each agent; only where there is no witness."""
        return [Fraction(w.numerator, w.denominator) for w in self._verdict.weights]

    def witness(self) -> Witness | None:
        if missing := unmet_limit(self._given, "fpo"):
            return missing
        trades = self._verdict.exchange
        if not trades:
            return None
        return self._waste(trades[0]) if len(trades) == 1 else self._exchange(trades)

    def _waste(self, wasted: _core.Trade) -> Witness:
        giver, item, taker = wasted.giver, wasted.item, wasted.taker
        division = self._division
        agents, items = division.agents, division.items
        gain, winner = division.problem.value(taker, item), taker
        if giver is None:
            where = "is unallocated"
        elif (held := division.problem.value(giver, item)) == 0:
            where = f"is worth nothing to {agents.spoken(giver)}"
        else:
            where = f"is a chore to {agents.spoken(giver)}"
        worth = f"worth {division.show(gain)}" if gain else "no trouble"
        message = f"{items.spoken(item)} {where}, but {worth} to {agents.spoken(taker)}"
        if giver is not None and gain == 0:
            gain, winner = -held, giver
        holder = None if giver is None else agents[giver]
        trade = (holder, items[item], Fraction(1), agents[taker])
        amount = division.scale.number(gain)
        return Witness("fpo", message, agents[winner], holder, items[item], amount, (trade,))

    def _exchange(self, trades: list[_core.Trade]) -> Witness:
        """Each agent but the first gives up exactly as much value as it takes."""
        division = self._division
        agents, items = division.agents, division.items

        def size(agent: int, item: int) -> int:
            return abs(division.problem.value(agent, item))

        parts = [Fraction(1)]
        for incoming, outgoing in pairwise(trades):
            agent = incoming.taker
            parts.append(parts[-1] * size(agent, incoming.item) / size(agent, outgoing.item))
        most = max(parts)
        parts = [part / most for part in parts]
        givers = [trade.taker for trade in trades[-1:] + trades[:-1]]  # the trades form a cycle
        first, given = givers[0], trades[0].item
        other, taken = givers[-1], trades[-1].item
        gain = parts[-1] * size(first, taken) - parts[0] * size(first, given)

        steps, cycle = [], []
        for giver, trade, part in zip(givers, trades, parts, strict=True):
            item, taker = trade.item, trade.taker
            if division.problem.value(giver, item) < 0:  # a chore goes the other way
                giver, taker = taker, giver
            cycle.append((agents[giver], items[item], part, agents[taker]))
            shown = f"{part}" if part.denominator < 1000 else f"about {float(part):.3g}"
            what = items.spoken(item) if part == 1 else f"{shown} of {items.spoken(item)}"
            steps.append(f"{agents.spoken(giver)} gave {what} to {agents.spoken(taker)}")
        message = f"{agents.spoken(first)} would gain, and nobody lose, if {listing(steps)}"
        amount = division.scale.number(gain)
        return Witness(
            "fpo", message, agents[first], agents[other], items[taken], amount, tuple(cycle)
        )
