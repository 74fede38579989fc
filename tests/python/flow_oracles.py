"""Linear programs and brute force for assignments under limits, and instances to try them on."""

import itertools
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import fairpar as fp


def group_bounds(group):
    return group.at_least, *(np.inf if x is None else x for x in (group.at_most, group.total))


def keeps_group(group, held):
    counts, (at_least, at_most, total) = held[:, group.items].sum(axis=1), group_bounds(group)
    return at_least <= counts.min() and counts.max() <= at_most and counts.sum() <= total


@dataclass
class Case:
    values: np.ndarray
    copies: np.ndarray
    capacity: np.ndarray
    min_load: np.ndarray
    min_copies: np.ndarray
    banned: np.ndarray
    forced: np.ndarray
    clashes: tuple = ()
    groups: tuple = ()

    def instance(self, form=np.asarray, lower_limits=True):
        limits = {"copies": self.copies, "capacity": self.capacity}
        limits["conflicts"] = np.argwhere(self.banned).tolist()
        limits |= {"clashes": self.clashes, "groups": self.groups}
        if lower_limits:
            limits |= {"min_load": self.min_load, "min_copies": self.min_copies}
            limits["forced"] = np.argwhere(self.forced).tolist()
        return fp.Instance(form(self.values), negatives="keep", **limits)

    def allows(self, held):
        loads, holders = held.sum(axis=1), held.sum(axis=0)
        return bool(
            ((self.min_load <= loads) & (loads <= self.capacity)).all()
            and ((self.min_copies <= holders) & (holders <= self.copies)).all()
            and not (held & self.banned).any()
            and held[self.forced].all()
            and not any((held[:, a] & held[:, b]).any() for a, b in self.clashes)
            and all(keeps_group(group, held) for group in self.groups)
        )

    def total(self, held):
        return sum(self.values[held].tolist())

    def is_ef1(self, held):
        values = np.where(self.banned, 0, self.values)
        for i, row in enumerate(values):
            for envied in held & ~self.forced:
                worths = np.sort(row[envied])[::-1]
                if worths[1 : self.capacity[i] + 1].sum() > row[held[i]].sum():
                    return False
        return True

    def solve(self, gains, least_placed=0):
        """The best assignment, or None. Without clashes and groups, a linear program's is whole."""
        n, m = self.values.shape
        further = []
        for group in [*self.groups, *(fp.Group("", pair, at_most=1) for pair in self.clashes)]:
            members = np.isin(range(m), group.items)
            at_least, at_most, total = group_bounds(group)
            further.append(LinearConstraint(sp.kron(sp.eye(n), members), at_least, at_most))
            further.append(LinearConstraint(np.tile(members, n), 0, total))
        found = milp(
            -gains.ravel().astype(float),
            constraints=[
                LinearConstraint(sp.kron(sp.eye(n), np.ones(m)), self.min_load, self.capacity),
                LinearConstraint(sp.kron(np.ones(n), sp.eye(m)), self.min_copies, self.copies),
                LinearConstraint(np.ones(n * m), least_placed),
                *further,
            ],
            integrality=np.full(n * m, bool(further)),
            options={"mip_rel_gap": 0},
            bounds=Bounds(self.forced.ravel(), ~self.banned.ravel()),
        )
        return None if found.x is None else found.x.reshape(n, m) > 0.5

    def all_feasible(self):
        subsets = np.array(list(itertools.product([False, True], repeat=len(self.values))))
        sizes, limits = subsets.sum(axis=1), zip(self.min_copies, self.copies)
        columns = [subsets[(least <= sizes) & (sizes <= most)] for least, most in limits]
        return list(filter(self.allows, map(np.column_stack, itertools.product(*columns))))


def draw_cases(count, seed, most_agents, most_items):
    """Every mix of limits, on values with ties, zeros and a common part."""
    random = np.random.default_rng(seed)

    def sometimes(array, chance=0.4):
        return array if random.random() < chance else np.zeros_like(array)

    for _ in range(count):
        n, m = shape = random.integers(1, most_agents + 1), random.integers(1, most_items + 1)
        values = random.integers(0, random.choice([2, 3, 10, 10**4]), shape)
        values += sometimes(random.integers(0, 30, m), 0.3)
        values *= ~sometimes(random.random(shape) < 0.7)
        copies = 1 + sometimes(random.integers(-1, 3, m), 0.6)
        capacity = m - sometimes(m - random.integers(0, 2 + 3 * m // n, n).clip(max=m), 0.8)
        min_load = sometimes(random.integers(0, 2 + m // n, n)).clip(max=capacity)
        min_copies = sometimes(random.integers(0, 3, m) // 2).clip(max=copies)
        banned = sometimes(random.random(shape) < random.choice([0.1, 0.6]), 0.5)
        forced = sometimes(random.random(shape) < 1 / (n * m)) & ~banned
        yield Case(values, copies, capacity, min_load, min_copies, banned, forced), random


def with_item_sets(case, random, disjoint=False):
    """The case with some groups and, unless they are to be disjoint, perhaps clashes."""
    n, m = case.values.shape
    count = random.integers(1, 4)
    members = random.integers(0, count + 1, m) == np.arange(count)[:, None]
    if not disjoint:
        members = (random.random((count, m)) < 0.5)[: random.integers(0, count + 1)]
    groups = []
    for number, row in enumerate(members):
        at_least = int(random.random() < 0.2 and row.any())
        at_most = random.choice([None, 1, 1, 2, at_least])
        total = random.choice([None, None, at_least * n + int(random.integers(0, n + 1))])
        groups.append(fp.Group(number, np.flatnonzero(row).tolist(), at_most, at_least, total))
    chance = 0 if disjoint else random.choice([0, 2 / m, 0.6])
    clashes = np.argwhere(np.triu(random.random((m, m)) < chance, 1)).tolist()
    copies = case.copies + n * any(group.at_least for group in groups) // 2
    return replace(case, clashes=clashes, groups=groups, copies=copies)


def held_in(allocation, shape):
    held = np.zeros(shape, bool)
    for agent, bundle in allocation.bundles.items():
        held[agent, bundle] = True
    return held


def bundles_of(held):
    return {agent: np.flatnonzero(row).tolist() for agent, row in enumerate(held)}


def draw_ruled(count, seed, has_rules=True):
    """An instance, its values, and all its feasible assignments."""
    for case, random in draw_cases(count, seed, 4, 3):
        n, m = case.values.shape
        case = replace(case, copies=case.copies + random.integers(0, 3, m))
        case = with_item_sets(case, random) if random.random() < 0.2 else case
        if random.random() < 0.15:
            case = replace(case, values=case.values - case.values.max() // 2)
        least = random.integers(0, 4, m) * (has_rules and random.random() < 0.7)
        team = random.permutation(n)[: random.choice([0, 2, 2, 3]) * has_rules].tolist()
        form = sp.csr_matrix if random.random() < 0.2 else np.asarray
        inst = fp.Instance(case.instance(form), min_if_open=least, together=[team])
        feasible = [
            held
            for held in case.all_feasible()
            if ((held.sum(axis=0) >= least) | ~held.any(axis=0)).all()
            and (held[team] == held[team[:1]]).all()
        ]
        yield inst, case.values * ~case.banned, feasible, random


def is_among(held, feasible):
    return any((held == other).all() for other in feasible)
