"""Slow, plain definitions that share no code with fairpar, and the instances to try them on."""

import functools
import itertools
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog


def small_instances(count, seed, agents=(1, 5), items=(0, 9)):
    """Seeded matrices with zeros, ties, a dominant item, equal rows and large values."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        n, m = random.integers(agents[0], agents[1] + 1), random.integers(items[0], items[1] + 1)
        values = random.integers(0, random.choice([2, 4, 10, 1000]), (n, m))
        kind = random.integers(6)
        if kind == 0:
            values *= random.random((n, m)) < 0.4
        elif kind == 1 and m:
            values[:, random.integers(m)] += 5000
        elif kind == 2:
            values[:] = values[0]
        elif kind == 3:
            values += random.integers(0, 20, m)
        yield values, random


def bundles_of(owner, n):
    return [[j for j, holder in enumerate(owner) if holder == i] for i in range(n)]


def exact(values):
    return [[Fraction(str(v)) for v in row] for row in np.asarray(values).tolist()]


def properties(values, bundles, capacity=None, conflicts=(), shares=None):
    """Every envy and share property, straight from its definition."""
    v = exact(values)
    n, m = len(v), len(v[0])
    s = [Fraction(int(share)) for share in ([1] * n if shares is None else shares)]
    has_goods = any(x > 0 for row in v for x in row)
    for i, j in conflicts:
        v[i][j] = 0

    @functools.cache
    def worth(i, k, without=None):
        best_first = sorted((v[i][j] for j in bundles[k] if j != without), reverse=True)
        return sum(best_first[: m if capacity is None else capacity[i]])

    own = [worth(i, i) for i in range(n)]
    pairs = list(itertools.permutations(range(n), 2))

    def content(i, k, theirs=None, mine=None):
        return worth(i, i, mine) * s[k] >= worth(i, k, theirs) * s[i]

    def up_to_one(i, k):
        return any(content(i, k, j) for j in [None, *bundles[k]]) or any(
            content(i, k, mine=j) for j in bundles[i]
        )

    def up_to_any(i, k, counts_zeros):
        """An item worth 0 is a good, unless there are no others."""
        zero_is_good, zero_is_chore = counts_zeros and has_goods, counts_zeros and not has_goods
        goods = [j for j in bundles[k] if v[i][j] > 0 or (v[i][j] == 0 and zero_is_good)]
        chores = [j for j in bundles[i] if v[i][j] < 0 or (v[i][j] == 0 and zero_is_chore)]
        return all(content(i, k, j) for j in goods) and all(content(i, k, mine=j) for j in chores)

    def has_share(i, amount):
        return amount * sum(s) >= s[i] * sum(v[i])

    def best_change(i):
        return max([0] + [-v[i][j] if j in bundles[i] else v[i][j] for j in range(m)])

    return {
        "ef": all(content(i, k) for i, k in pairs),
        "ef1": all(up_to_one(i, k) for i, k in pairs),
        "efx": all(up_to_any(i, k, True) for i, k in pairs),
        "efx_positive": all(up_to_any(i, k, False) for i, k in pairs),
        "prop": all(has_share(i, own[i]) for i in range(n)),
        "prop1": all(has_share(i, own[i] + best_change(i)) for i in range(n)),
    }


def is_ef1(values, owner):
    """For integers, and quick enough for medium sizes."""
    values, owner = np.asarray(values), np.asarray(owner)
    own = np.array([row[owner == i].sum() for i, row in enumerate(values)])
    parts = (values[:, owner == k] for k in range(len(values)))
    return all((own >= part.sum(axis=1) - part.max(axis=1, initial=0)).all() for part in parts)


def is_ef1_under_capacities(values, bundles, capacity):
    """Without its best item, no bundle is worth more to an agent, as far as it could hold it."""
    own = [row[bundle].sum() for row, bundle in zip(values, bundles)]
    for bundle in bundles:
        less_best = -np.sort(-values[:, bundle], axis=1)[:, 1:]
        held = np.arange(less_best.shape[1]) < np.asarray(capacity)[:, None]
        if ((less_best * held).sum(axis=1) > own).any():
            return False
    return True


def plain_round_robin(values, order=None):
    values = np.array(values)
    owner = np.full(values.shape[1], -1)
    while values.any():
        for agent in range(len(values)) if order is None else order:
            if values[agent].any():
                item = values[agent].argmax()
                owner[item] = agent
                values[:, item] = 0
    return owner


def is_pareto_optimal(values, owner):
    n, m = values.shape
    owners = np.array(list(itertools.product(range(n), repeat=m)), dtype=int).reshape(n**m, m)
    rivals = np.stack([((owners == i) * values[i]).sum(axis=1) for i in range(n)], axis=1)
    own = [values[i, owner == i].sum() for i in range(n)]
    return not ((rivals >= own).all(axis=1) & (rivals > own).any(axis=1)).any()


def is_fpo(values, owner):
    """By linear program: can welfare rise while no agent loses?"""
    n, m = values.shape
    if m == 0:
        return True
    own = np.array([values[i, owner == i].sum() for i in range(n)])
    utility = np.kron(np.eye(n), np.ones(m)) * values.ravel()
    supply = np.tile(np.eye(m), n)
    best = linprog(-values.ravel(), np.vstack([-utility, supply]), np.r_[-own, np.ones(m)])
    return -best.fun <= own.sum() + 1e-6


def weights_certify_fpo(values, owner, weights):
    bids = [[w * v for v in row] for w, row in zip(weights, exact(values))]
    held = [0 if i < 0 else bids[i][j] for j, i in enumerate(owner)]
    return min(weights) > 0 and all(bid <= price for row in bids for bid, price in zip(row, held))


def envy_matrix(values, owner):
    worth = np.stack([values[:, owner == k].sum(axis=1) for k in range(len(values))], axis=1)
    return worth - np.diag(worth)[:, None]
