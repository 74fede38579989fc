"""The searches, and Pareto optimality, under capacities and minimum loads."""

import itertools

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import fairpar as fp
from fairpar.methods import under_limits
from helpers import same_on_any_threads
from oracles import small_instances
from search_oracles import leximin_rank, nash_rank


class Loaded:
    """A small instance with every feasible allocation of it; an owner of -1 is nobody."""

    def __init__(self, values, random, has_chores):
        self.n, self.m = n, m = values.shape
        if has_chores:
            values = values - random.integers(0, values.max() + 2, m)
        are_alike = random.random() < 0.5
        self.most = random.integers(0, m + 1, 1 if are_alike else n) + np.zeros(n, int)
        self.most[0] = min(self.most[0], m - 1)
        self.least = np.minimum(random.integers(0, 3, 1 if are_alike else n), self.most)
        self.least *= random.random() < 0.6
        banned = (random.random((n, m)) < 0.2) & (random.random() < 0.3)
        self.forced = (
            [(0, 0)] if not (has_chores or banned[0, 0]) and random.random() < 0.15 else []
        )
        self.shares = random.integers(1, 4, n).tolist() if random.random() < 0.25 else None
        self.values = values * ~banned
        self.inst = fp.Instance(
            values,
            capacity=self.most,
            min_load=self.least,
            conflicts=np.argwhere(banned).tolist(),
            forced=self.forced,
            shares=self.shares,
            negatives="keep",
        )
        takers = [[-1, *np.flatnonzero(~column)] for column in banned.T]
        if self.forced:
            takers[0] = [0]
        owners = np.array(list(itertools.product(*takers)))
        held = owners[:, None, :] == np.arange(n)[:, None]
        loads = held.sum(axis=2)
        fits = ((loads >= self.least) & (loads <= self.most)).all(axis=1)
        self.owners, self.banned = owners[fits], banned
        self.utilities = (held[fits] * self.values).sum(axis=2)

    def index(self, allocation):
        return int(np.flatnonzero((self.owners == allocation.owner).all(axis=1))[0])

    def doing_the_chores_of(self, owner):
        are_done = (self.values < 0).any(axis=0) & (owner >= 0)
        return (self.owners[:, are_done] >= 0).all(axis=1)

    def is_po(self, a, among=None):
        among = self.doing_the_chores_of(self.owners[a]) if among is None else among
        gains = self.utilities[among] - self.utilities[a]
        return not ((gains >= 0).all(axis=1) & gains.any(axis=1)).any()

    def leaves_nothing_that_fits(self, a):
        owner = self.owners[a]
        has_room = np.bincount(owner + 1, minlength=self.n + 1)[1:] < self.most
        left = (owner < 0) & self.values.any(axis=0)
        return not (~self.banned & (self.values >= 0))[has_room][:, left].any()

    def fairness(self, a):
        report = fp.verify(self.inst, self.owners[a])
        if (self.values < 0).any():
            return report.ef1, report.ef, leximin_rank(self.utilities[a], shares=self.shares)[0]
        return report.ef1, report.ef, report.efx_positive, self.nash(self.utilities[a])

    def nash(self, utilities):
        whole = self.shares and (np.array(self.shares) // np.gcd.reduce(self.shares)).tolist()
        return nash_rank(utilities, whole)


def draw_loaded(count, seed, has_chores=False):
    for values, random in small_instances(count, seed, (2, 3), (2, 6)):
        case = Loaded(values, random, has_chores)
        if len(case.owners):
            yield case, random


@pytest.mark.parametrize("has_chores", [False, True])
def test_po_matches_brute_force(has_chores):
    verdicts = set()
    for case, random in draw_loaded(300, 1, has_chores):
        totals = case.utilities @ random.integers(1, 4, case.n)
        for a in *random.integers(len(totals), size=3), *np.argsort(totals)[-4:]:
            report = fp.verify(case.inst, case.owners[a])
            assert report.po == case.is_po(a)
            verdicts.add(report.po)
            if witness := report.witness("po"):
                gains = case.utilities[case.index(witness.allocation)] - case.utilities[a]
                assert gains.min() >= 0 and gains[witness.agent] == witness.amount > 0
    assert verdicts == {True, False}


def test_an_allocation_that_breaks_a_limit_is_not_po():
    inst = fp.Instance([[5, 4, 1], [1, 1, 9]], capacity=1)
    assert "it is not feasible" in str(fp.verify(inst, [0, 0, 1]).witness("po"))
    assert fp.verify(inst, [0, -1, 1]).po
    assert "item 1 went to nobody" in str(fp.verify(inst, [-1, 0, 1]).witness("po"))


def test_max_nash_and_leximin_match_brute_force_without_highs(monkeypatch):
    monkeypatch.delattr(under_limits, "_by_program")
    for case, _ in draw_loaded(400, 2):
        for method, options, rank in [
            (fp.max_nash, {}, case.nash),
            (fp.leximin, {}, lambda row, case=case: leximin_rank(row, None, case.shares)[0]),
            (fp.leximin, {"levels": 1}, lambda row, case=case: leximin_rank(row, 1, case.shares)),
        ]:
            allocation = method(case.inst, **options)
            a = case.index(allocation)
            assert rank(case.utilities[a]) == max(map(rank, np.unique(case.utilities, axis=0)))
            assert allocation.stats["optimal"] and "po" in allocation.guarantees and case.is_po(a)


@pytest.mark.parametrize("has_chores", [False, True])
def test_fairest_matches_brute_force(has_chores):
    compared = 0
    for case, _ in draw_loaded(300, 3, has_chores):
        allocation = fp.fairest(case.inst, complete=False)
        report = fp.verify(case.inst, allocation)
        assert all(getattr(report, claim) for claim in allocation.guarantees | {"feasible"})
        if has_chores and not case.values.any(axis=0).all():
            continue  # an item worth 0 can stand in for a chore in another's view of a bundle
        does_chores = case.doing_the_chores_of(fp.assign(case.inst, complete=False).owner)
        rivals = [a for a in np.flatnonzero(does_chores) if case.leaves_nothing_that_fits(a)]
        best = max(case.fairness(a) for a in rivals if case.is_po(a, does_chores))
        if best[0]:
            assert allocation.guarantees >= {"ef1", "po"} and allocation.stats["optimal"]
            assert case.fairness(case.index(allocation)) == best
            compared += 1
    assert compared > 120


def estate(n, m, seed):
    random = np.random.default_rng(seed)
    return 10 * np.rint(random.integers(5, 60, m) * random.uniform(0.6, 1.4, (n, m))).astype(int)


@pytest.mark.parametrize("limit", [{"min_load": 1}, {"capacity": 30}])
def test_a_limit_that_binds_nobody_changes_nothing(limit):
    values = estate(5, 60, 0)
    for method in fp.fairest, fp.max_nash:
        limited = method(fp.Instance(values, **limit))
        assert limited == method(values) and limited.stats["optimal"]
    alike = fp.Instance(np.tile(values[0], (5, 1)), **limit)
    assert fp.fairest(alike, max_steps=100_000).stats["optimal"]


@pytest.mark.parametrize("limit", [{"capacity": 6}, {"capacity": 4}, {"min_load": [9, 1, 1, 7]}])
def test_the_worst_off_match_an_integer_program(limit, monkeypatch):
    monkeypatch.delattr(under_limits, "_by_program")
    n, m = 4, 24
    values = estate(n, m, 1)
    of_agent = np.kron(np.eye(n), np.ones(m))
    rows = [
        (np.tile(np.eye(m), n), 0, 0, 1),
        (of_agent, 0, limit.get("min_load", 0), limit.get("capacity", m)),
        (of_agent * values.ravel(), -1, 0, np.inf),
    ]
    found = milp(
        np.r_[np.zeros(n * m), -1],
        integrality=np.ones(n * m + 1),
        constraints=[
            LinearConstraint(np.c_[a, [t] * len(a)], low, high) for a, t, low, high in rows
        ],
        options={"mip_rel_gap": 0},
    )
    inst = fp.Instance(values, **limit)
    allocation = same_on_any_threads(fp.leximin, inst, levels=1)
    assert fp.verify(inst, allocation).utilities.min() == round(-found.fun)


def test_fairest_deals_worthless_items_within_the_capacities():
    inst = fp.Instance([[9, 8, 0, 0, 0], [1, 7, 0, 0, 0]], capacity=[1, 3])
    assert fp.fairest(inst).bundles == {0: [0], 1: [1, 2, 3]}
    assert fp.fairest(inst, complete=False).bundles == {0: [0], 1: [1]}
    with pytest.raises(ValueError, match="not defined under capacities; use efficiency='po'"):
        fp.fairest(inst, efficiency="fpo")
    with pytest.raises(fp.Infeasible):
        fp.fairest(fp.Instance([[1, 2], [2, 1]], min_load=2))


def test_forced_items_count_in_full_where_the_search_scales_the_values():
    inst = fp.Instance([[3, 5, 8, 4, 4], [0, 0, 12, 4, 0]], forced=[(0, 0), (0, 1)])
    for owner in itertools.product([0], [0], *[[0, 1]] * 3):
        report = fp.verify(inst, owner)
        if witness := report.witness("po"):
            gains = fp.verify(inst, witness.allocation).utilities - report.utilities
            assert gains.min() >= 0 and gains.max() > 0


@pytest.mark.parametrize("limit", [{"min_load": 1}, {"capacity": 20}, {}])
def test_the_command_line_says_what_fairest_would_reach(run, write, limit):
    tried = (estate(7, 28, seed) for seed in range(20))
    values = next(v for v in tried if not fp.verify(v, fp.allocate(fp.Instance(v, **limit))).ef)
    utilities = fp.verify(values, fp.fairest(fp.Instance(values, **limit))).utilities
    path = write("\n".join(",".join(map(str, row)) for row in values))
    flags = [f"--{name.replace('_', '-')}={count}" for name, count in limit.items()]
    hint = f"would leave nobody envious, with {utilities.min():,} to {utilities.max():,} each"
    assert hint in run("allocate", path, *flags)
