"""Stable matching. Each side builds its own input from the same arrays, and that is timed too."""

import heapq
import sys
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

import fairpar as fp
from bench.harness import Bench, Target
from fairpar.model.scale import Array


class Market(NamedTuple):
    """Agent i's k-th choice is ``choices[i, k]``, which gives it the score ``scores[i, k]``."""

    choices: Array
    scores: Array
    n_items: int
    seats: int

    def lists(self) -> tuple[list[list[int]], list[list[int]]]:
        """The agents', and the items'."""
        items, agents = (
            self.choices.ravel(),
            np.arange(len(self.choices)).repeat(self.choices.shape[1]),
        )
        order = np.lexsort((-self.scores.ravel(), items))
        ends = np.cumsum(np.bincount(items, minlength=self.n_items))[:-1]
        return self.choices.tolist(), [x.tolist() for x in np.split(agents[order], ends)]


def _market(n: int, m: int, length: int) -> Market:
    """Some items are far more popular, and the items partly agree on the agents."""
    random = np.random.default_rng(0)
    if length == m:
        choices = (random.gumbel(size=(n, m)) + random.normal(size=m)).argsort(axis=1)
    else:
        gaps = random.integers(1, m // length, (n, length))
        choices = (
            random.permuted(
                (gaps.cumsum(axis=1) * random.random((n, 1))).astype(int) + np.arange(length),
                axis=1,
            )
            % m
        )
    merit = random.normal(size=(n, 1)) + random.normal(size=(n, length))
    return Market(choices, merit.ravel().argsort().argsort().reshape(n, length) + 1, m, n // m)


def _by_fairpar(market: Market, side: Any) -> fp.Allocation:
    (n, length), m = market.choices.shape, market.n_items
    if length == m:
        ours, theirs = np.empty((2, n, m), np.int32)
        places = market.choices + np.arange(0, n * m, m)[:, None]
        ours.ravel()[places], theirs.ravel()[places] = np.arange(m, 0, -1), market.scores
    else:
        order = np.sort(
            market.choices.astype(np.int32) * length + np.arange(length, dtype=np.int32)
        )
        columns, places = np.divmod(order, length)
        rows = columns.ravel(), np.arange(0, n * length + 1, length)
        scores = market.scores.take(places + np.arange(0, n * length, length)[:, None])
        ours, theirs = (
            scipy.sparse.csr_array((x.ravel(), *rows), (n, m)) for x in (length - places, scores)
        )
    inst = fp.Instance(ours, item_values=theirs, copies=market.seats, capacity=1)
    return fp.stable(inst, optimal_for=side)


def _by_names(market: Market) -> fp.Allocation:
    wishes, lists = market.lists()
    agents, items = [f"a{i}" for i in range(len(wishes))], [f"i{j}" for j in range(len(lists))]
    ours = {agents[i]: [items[j] for j in x] for i, x in enumerate(wishes)}
    theirs = {items[j]: [agents[i] for i in x] for j, x in enumerate(lists)}
    return fp.stable(
        fp.Instance(ours, items=items, item_values=theirs, copies=market.seats, capacity=1)
    )


def _by_matching(market: Market, side: str) -> set[tuple[int, int]]:
    from matching.games import HospitalResident

    sys.setrecursionlimit(max(sys.getrecursionlimit(), 20_000))  # it copies its players deeply
    wishes, lists = (dict(enumerate(x)) for x in market.lists())
    game = HospitalResident.create_from_dictionaries(
        wishes, lists, dict.fromkeys(lists, market.seats)
    )
    found = game.solve(optimal="resident" if side == "agents" else "hospital")
    return {(agent.name, item.name) for item, held in found.items() for agent in held}


def _by_algmatch(market: Market, side: str) -> set[tuple[int, int]]:
    from algmatch import HospitalResidentsProblem

    wishes, lists = market.lists()
    hospitals = {j: {"capacity": market.seats, "preferences": x} for j, x in enumerate(lists)}
    problem = HospitalResidentsProblem(
        dictionary={"residents": dict(enumerate(wishes)), "hospitals": hospitals},
        optimised_side="residents" if side == "agents" else "hospitals",
    )
    found = problem.get_stable_matching()["resident_sided"]
    return {(int(agent[1:]), int(item[1:])) for agent, item in found.items() if item}


def _by_heaps(market: Market) -> set[tuple[int, int]]:
    choices, scores = market.choices.tolist(), market.scores.tolist()
    held: list[list[tuple[int, int]]] = [[] for _ in range(market.n_items)]
    tried, free = [0] * len(choices), list(range(len(choices)))
    while free:
        i = free.pop()
        if (k := tried[i]) < len(choices[i]):
            tried[i], heap = k + 1, held[choices[i][k]]
            if len(heap) < market.seats:
                heapq.heappush(heap, (scores[i][k], i))
            else:
                free.append(heapq.heappushpop(heap, (scores[i][k], i))[1])
    return {(i, j) for j, heap in enumerate(held) for _, i in heap}


def _agree(ours: fp.Allocation, theirs: set[tuple[int, int]]) -> bool:
    return {(i, j) for i, own in ours.bundles.items() for j in own} == theirs


def stable(bench: Bench) -> None:
    """Stable matching, with the building of the input"""
    n = bench.size(2000, 60)
    full = _market(n, n // 10, n // 10)
    for side in "agents", "items":
        rivals = {
            "matching": partial(_by_matching, full, side),
            "algmatch": partial(_by_algmatch, full, side),
        }
        ours = partial(_by_fairpar, full, side)
        bench.compare(
            f"2,000 × 200, full lists, best for the {side}",
            ours,
            rivals,
            Target("faster", 100),
            _agree,
        )
    bench.compare("the same from lists of names", partial(_by_names, full), {})
    n = bench.size(100_000, 1000)
    short = _market(n, n // 20 if not bench.quick else 100, 20)
    rival = {"Python with heaps": partial(_by_heaps, short)}
    bench.compare(
        "100,000 × 5,000, 20 choices",
        partial(_by_fairpar, short, "agents"),
        rival,
        Target("faster", 20),
        _agree,
    )
    large = _market(10 * n, 10 * short.n_items, 20)
    for side in "agents", "items":
        bench.compare(
            f"1,000,000 × 50,000, 20 choices, best for the {side}",
            partial(_by_fairpar, large, side),
            {},
        )
