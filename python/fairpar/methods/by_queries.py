"""EF1 for any monotone valuations, by questions to an oracle."""

from itertools import pairwise

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.model.allocation import Allocation, make_allocation
from fairpar.model.holdings import Holdings
from fairpar.model.oracle import Answer, Inquiry, Oracle
from fairpar.model.scale import Array


def _result(inquiry: Inquiry, method: str, bundles: list[Array]) -> Allocation:
    owner = np.full(inquiry.items.count, -1, np.int32)
    for agent, bundle in enumerate(bundles):
        owner[bundle] = agent
    holdings, stats = Holdings(inquiry.agents, inquiry.items, owner), {"queries": inquiry.queries}
    return make_allocation(holdings, method=method, guarantees=frozenset({"ef1"}), stats=stats)


def _inquiry(oracle: Oracle, complete: bool) -> Inquiry:
    if not complete:
        raise InputError(say("option-without-effect", name="complete", what="an Oracle"))
    return Inquiry(oracle)


def cut_and_choose(oracle: Oracle, complete: bool) -> Allocation:
    """Oh, Procaccia and Suksompong (2019). The cutter bisects for the last item before which the
    left is worth no more than the rest, and adds that item to the lighter side."""
    if oracle.n_agents != 2:
        reason = f"needs exactly 2 agents, and this oracle has {oracle.n_agents}"
        raise InputError(
            say("method-misfit", method="cut_and_choose", reason=reason, hint="use envy_cycles")
        )
    inquiry, items = _inquiry(oracle, complete), np.arange(oracle.n_items)
    cuts: dict[int, tuple[Answer, Answer]] = {}

    def sides(cut: int) -> tuple[Answer, Answer]:
        if cut not in cuts:
            cuts[cut] = inquiry.ask(0, items[:cut]), inquiry.ask(0, items[cut:])
        return cuts[cut]

    last, beyond = 0, len(items)
    while beyond - last > 1:
        left, rest = sides(middle := (last + beyond) // 2)
        last, beyond = (middle, beyond) if left.worth <= rest.worth else (last, middle)
    cut = beyond if sides(last)[0].worth <= sides(beyond)[1].worth else last
    for earlier, later in pairwise(sorted(cuts)):
        inquiry.require_monotone(cuts[earlier][0], cuts[later][0])
        inquiry.require_monotone(cuts[later][1], cuts[earlier][1])
    bundles = [items[:cut], items[cut:]]
    takes_left = inquiry.ask(1, bundles[0]).worth > inquiry.ask(1, bundles[1]).worth
    return _result(inquiry, "cut_and_choose", bundles[::-1] if takes_left else bundles)


class _EnvyAmongBundles:
    """``views[k][i]`` is what the bundle of k is worth to i."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._agents = inquiry, range(inquiry.agents.count)
        empty = [inquiry.ask(i, np.zeros(0, np.int64)) for i in self._agents]
        self.views = [list(empty) for _ in self._agents]

    def _first_envier(self, holder: int) -> int | None:
        return next(
            (i for i in self._agents if self.views[holder][i].worth > self.views[i][i].worth), None
        )

    def _trade_round_a_cycle(self) -> None:
        envier_of, holder = dict[int, int](), 0
        while holder not in envier_of:
            envier = self._first_envier(holder)
            assert envier is not None
            envier_of[holder], holder = envier, envier
        before, first = list(self.views), holder
        while True:
            self.views[envier_of[holder]] = before[holder]
            if (holder := envier_of[holder]) == first:
                return

    def unenvied(self) -> list[int]:
        while not (agents := [k for k in self._agents if self._first_envier(k) is None]):
            self._trade_round_a_cycle()
        return agents

    def with_item(self, agent: int, holder: int, item: int) -> Answer:
        before = self.views[holder][agent]
        after = self._inquiry.ask(
            agent, np.insert(before.items, before.items.searchsorted(item), item)
        )
        self._inquiry.require_monotone(before, after)
        return after

    def give(self, item: int, own: Answer) -> None:
        """``own`` is the taker's view of its bundle with the item."""
        taker = own.agent
        self.views[taker] = [
            own if i == taker else self.with_item(i, taker, item) for i in self._agents
        ]


def envy_cycles(oracle: Oracle, picks_best: bool, complete: bool) -> Allocation:
    """Lipton, Markakis, Mossel and Saberi (2004), with an item worth what it adds to a bundle."""
    inquiry, left = _inquiry(oracle, complete), list(range(oracle.n_items))
    envy = _EnvyAmongBundles(inquiry)
    for turn in range(oracle.n_items):
        takers = envy.unenvied()
        trials = [(takers[0], j) for j in left] if picks_best else [(i, turn) for i in takers]
        offers = ((envy.with_item(i, i, j), j) for i, j in trials)
        own, item = max(offers, key=lambda x: x[0].worth - envy.views[x[0].agent][x[0].agent].worth)
        envy.give(item, own)
        if picks_best:
            left.remove(item)
    return _result(inquiry, "envy_cycles", [views[0].items for views in envy.views])
