"""The exact equilibrium of a Fisher market, from a guess at the forest of who buys what.

Along a tree, the agents' rates (the money that each gives for a unit of value) are fixed by the
items that they share, up to one factor; and the tree's incomes fix that. The spending then follows
from the leaves inward. The guess was right if no spending is negative, and nobody outbids a price.
"""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from fairpar import _core
from fairpar.model.limits import Shares
from fairpar.model.problem import Problem
from fairpar.model.scale import Array

_MOST_TIES = 3_000_000  # bids that are too near their prices for floats to tell; each takes a µs


class _Forest:
    """An item with one buyer adds to that buyer's ``own`` value. The others link the agents."""

    def __init__(self, problem: Problem, agents: Array, items: Array) -> None:
        n, m, shares = problem.agents.count, problem.items.count, problem.limit(Shares)
        self.agents, self.items = agents, items
        self.values = problem.values_of(agents, items) * problem.supply()[items]
        self.is_alone = np.bincount(items, minlength=m)[items] == 1
        own = np.zeros(n, np.int64)
        np.add.at(own, agents[self.is_alone], self.values[self.is_alone])
        self.own: list[int] = own.tolist()
        self.buyers: list[int] = np.unique(agents).tolist()
        weights = {i: int(shares.data[i]) if shares else 1 for i in self.buyers}
        total = sum(weights.values())
        self.incomes = {i: Fraction(weight, total) for i, weight in weights.items()}
        self.shared_by: dict[int, list[int]] = defaultdict(list)  # pairs, by agent
        self.sharing: dict[int, list[int]] = defaultdict(list)  # and by item
        for pair in np.flatnonzero(~self.is_alone).tolist():
            self.shared_by[int(agents[pair])].append(pair)
            self.sharing[int(items[pair])].append(pair)
        self.rates: dict[int, Fraction] = {}
        self.fractions = np.ones(len(items))

    def _walk(self, root: int) -> tuple[list[int], list[tuple[int, Fraction]]]:
        """Sets the tree's rates, with 1 for the root. Returns its agents; and from the root
        outward, the pair by which each shared item is reached, with its price."""
        agents, reached, seen = [root], [], set()
        self.rates[root] = Fraction(1)
        for agent in agents:
            for pair in self.shared_by[agent]:
                if (item := int(self.items[pair])) in seen:
                    continue
                seen.add(item)
                reached.append((pair, price := self.rates[agent] * int(self.values[pair])))
                for other in (x for x in self.sharing[item] if x != pair):
                    agents.append(int(self.agents[other]))
                    self.rates[agents[-1]] = price / int(self.values[other])
        return agents, reached

    def settle_tree(self, root: int) -> bool:
        """Whether no spending comes out negative."""
        agents, reached = self._walk(root)
        cost = sum(self.rates[i] * self.own[i] for i in agents) + sum(x for _, x in reached)
        factor = sum(self.incomes[i] for i in agents) / Fraction(cost)
        for i in agents:
            self.rates[i] *= factor
        unspent = {i: self.incomes[i] - self.rates[i] * self.own[i] for i in agents}
        for pair, unscaled in reversed(reached):
            price = unscaled * factor
            spent = {
                x: unspent[int(self.agents[x])]
                for x in self.sharing[int(self.items[pair])]
                if x != pair
            }
            spent[pair] = price - sum(spent.values())
            unspent[int(self.agents[pair])] -= spent[pair]
            if min(spent.values()) < 0:
                return False
            self.fractions[list(spent)] = [float(x / price) for x in spent.values()]
        return True


def _is_outbid(problem: Problem, forest: _Forest, rates: Array, prices: Array) -> bool:
    """Or if there are too many near ties to tell."""
    if (near := _core.nearly_highest_bids(problem.core, rates, prices, _MOST_TIES)) is None:
        return True
    if not prices[near.items].all() or not rates[near.agents].all():  # the forest left someone out
        return True
    pair_of = np.zeros(problem.items.count, np.int64)
    pair_of[forest.items] = np.arange(len(forest.items))
    holders = forest.agents[pair_of[near.items]]
    bidders, holders, items = (
        x[near.agents != holders] for x in (near.agents, holders, near.items)
    )
    ours, theirs = problem.values_of(bidders, items), problem.values_of(holders, items)
    if (rates[bidders] * ours > rates[holders] * theirs * (1 + 1e-9)).any():
        return True
    common = np.gcd(ours, theirs)
    ties = set(
        zip(
            *(x.tolist() for x in (bidders, ours // common, holders, theirs // common)), strict=True
        )
    )
    return any(forest.rates[i] * own > forest.rates[k] * other for i, own, k, other in ties)


def exact_equilibrium(
    problem: Problem, guess: _core.PartsOfItems
) -> tuple[tuple[Array, Array, Array], Array] | None:
    """The pairs with their fractions, and the prices, as the nearest floats; or None."""
    forest = _Forest(problem, guess.agents.copy(), guess.items.copy())
    if not all(i in forest.rates or forest.settle_tree(i) for i in forest.buyers):
        return None
    rates, prices = np.zeros(problem.agents.count), np.zeros(problem.items.count)
    rates[forest.buyers] = [float(forest.rates[i]) for i in forest.buyers]
    prices[forest.items] = rates[forest.agents] * forest.values
    for i in np.flatnonzero(rates == 0).tolist():  # which must value nothing
        if (
            problem.core.gather(i, np.arange(len(prices), dtype=np.int32)) * problem.supply()
        ).any():
            return None
    if _is_outbid(problem, forest, rates, prices):
        return None
    agents, items, fractions = (
        x[forest.fractions > 0] for x in (forest.agents, forest.items, forest.fractions)
    )
    return (agents, items, fractions), prices
