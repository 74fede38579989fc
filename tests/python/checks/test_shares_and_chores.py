"""Unequal shares and values of either sign, against definitions and brute force."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import fairpar as fp
import oracles
from helpers import same_on_any_threads
from search_oracles import leximin_rank, nash_rank

KINDS = ["shares", "chores", "both"]


class Case:
    """A seeded instance, with the plain data behind it."""

    def __init__(self, random, kind, n, m, conflicts=True):
        values = random.integers(0, random.choice([3, 10, 1000]), (n, m))
        values *= random.random((n, m)) < random.choice([0.5, 1, 1])
        if kind != "shares":
            signs = [(1, 1), (1, m), (n, m)][random.integers(3)]
            values *= np.where(random.random(signs) < 0.6 + 0.4 * (signs == (1, 1)), -1, 1)
            values[0, 0] = -1 - abs(values[0, 0])
        self.shares = [1] * n
        if kind != "chores":
            self.shares = [5, *random.integers(1, 5, n - 1).tolist()]
        banned = (random.random((n, m)) < 0.25) & (conflicts and random.random() < 0.3)
        banned[random.integers(n, size=m), range(m)] = False
        self.conflicts, self.allowed = np.argwhere(banned).tolist(), ~banned
        self.given, self.values = values, values * ~banned
        self.form = [np.asarray, sparse.csr_array, np.int32, np.float32][random.integers(4)]
        self.instance = self.with_limits()

    def with_limits(self, **limits):
        given = self.form(self.given)
        return fp.Instance(
            given, conflicts=self.conflicts, shares=self.shares, negatives="keep", **limits
        )

    def properties(self, bundles, capacity=None):
        return oracles.properties(self.given, bundles, capacity, self.conflicts, self.shares)

    def draw_owner(self, random):
        return np.array([random.choice(np.flatnonzero(column)) for column in self.allowed.T])

    def all_owners(self):
        return np.array(list(itertools.product(*map(np.flatnonzero, self.allowed.T))))

    def utilities(self, owners):
        held = np.atleast_2d(owners)[:, None, :] == np.arange(len(self.values))[:, None]
        return (held * self.values).sum(axis=2)

    def is_po(self, owner):
        gains = self.utilities(self.all_owners()) - self.utilities(owner)
        return not ((gains >= 0).all(axis=1) & gains.any(axis=1)).any()

    def is_fpo(self, owner):
        n, m = self.values.shape
        own = self.utilities(owner)[0]
        utility = np.kron(np.eye(n), np.ones(m)) * self.values.ravel()
        bounds = [(0, int(allowed)) for allowed in self.allowed.ravel()]
        best = linprog(
            -self.values.ravel(), -utility, -own, np.tile(np.eye(m), n), np.ones(m), bounds
        )
        return -best.fun <= own.sum() + 1e-6


def draw(kind, count, agents=(2, 5), items=(1, 7), seed=0, **more):
    random = np.random.default_rng([seed, KINDS.index(kind)])
    for _ in range(count):
        yield Case(random, kind, random.integers(*agents), random.integers(*items), **more), random


def check_verdicts(case, owner, capacity=None):
    inst = case.instance if capacity is None else case.with_limits(capacity=capacity)
    report = fp.verify(inst, owner)
    expected = case.properties(oracles.bundles_of(owner, inst.n_agents), capacity)
    for name in expected.keys() - report.undefined.keys():
        assert getattr(report, name) == expected[name], name
        assert expected[name] or report.witness(name).amount > 0
    return report


@pytest.mark.parametrize("kind", KINDS)
def test_verdicts_match_the_definitions(kind):
    for case, random in draw(kind, 150):
        owner = case.draw_owner(random)
        report = check_verdicts(case, owner)
        assert report.po == case.is_po(owner)
        assert report.fpo == case.is_fpo(owner)
        assert report.max_welfare == (
            report.welfare == case.utilities(case.all_owners()).sum(1).max()
        )
        assert (report.envy_matrix().max() <= 0) == report.ef
        assert all(fp.explain(report, i) for i in range(len(case.values)))
        if not report.fpo:
            gains = np.zeros(len(case.values), dtype=object)
            for giver, item, part, taker in report.witness("fpo").cycle:
                assert owner[item] == giver and case.allowed[taker, item]
                gains[giver] -= part * int(case.values[giver, item])
                gains[taker] += part * int(case.values[taker, item])
            assert min(gains) >= 0 < max(gains)
        owner[random.random(len(owner)) < 0.3] = -1
        check_verdicts(case, owner)
        sizes = np.bincount(owner + 1, minlength=len(case.values) + 1)[1:]
        check_verdicts(case, owner, (sizes + random.integers(0, 2, len(sizes))).tolist())


@pytest.mark.parametrize("kind", KINDS)
def test_verdicts_on_matrices_large_enough_for_the_tuned_pass(kind, each_thread_count):
    for case, random in draw(kind, 5, (22, 30), (95, 120)):
        owner = fp.round_robin(case.instance).owner.copy()
        check_verdicts(case, owner)
        owner[random.integers(len(owner), size=2)] = random.integers(-1, 3, 2)
        check_verdicts(case, owner)


@pytest.mark.parametrize("kind", KINDS)
def test_envy_with_payments(kind):
    verdicts = set()
    for case, random in draw(kind, 200):
        n, owner = len(case.values), case.draw_owner(random)
        worth = np.stack([case.values[:, owner == k].sum(axis=1) for k in range(n)], axis=1)
        paid = [Fraction(int(x), 2) for x in random.integers(-8, 8, n)]
        lots = (worth.astype(object) + paid) / np.array(case.shares, dtype=object)
        verdicts.add(is_ef := bool((lots.max(axis=1) <= lots.diagonal()).all()))
        assert fp.verify(case.instance, owner, paid).ef == is_ef
        if kind != "chores":
            with pytest.raises(ValueError, match="unequal shares; use settle"):
                fp.payments(case.instance, owner)
            continue
        pairs = list(itertools.permutations(range(n), 2))
        rows = [np.eye(n)[k] - np.eye(n)[i] for i, k in pairs]
        least = linprog(np.ones(n), rows, [worth[i, i] - worth[i, k] for i, k in pairs])
        assert fp.verify(case.instance, owner).envy_freeable == least.success
        for route in ["auto", "shortest_paths", "rejection_graph"] if least.success else []:
            if route != "rejection_graph" or abs(case.values).max() < 10:
                assert fp.payments(case.instance, owner, method=route) == pytest.approx(least.x)
    assert verdicts == {True, False}


def methods_for(kind):
    shared = ["auto", "round_robin", "max_welfare", "assign", "leximin", "fairest"]
    return shared + ["market", "max_nash"] * (kind == "shares")


@pytest.mark.parametrize("kind", KINDS)
def test_every_claim_holds(kind):
    for case, _ in draw(kind, 80, seed=1):
        for method in methods_for(kind):
            found = fp.allocate(case.instance, method)
            holds = case.properties(list(found.bundles.values()))
            holds |= {"po": case.is_po(found.owner), "fpo": case.is_fpo(found.owner)}
            report = fp.verify(case.instance, found)
            assert report.complete and report.feasible
            assert all(holds.get(x, True) and getattr(report, x) for x in found.guarantees), method
            by_theorem = kind == "shares" or (kind == "chores" and not case.conflicts)
            if by_theorem and method in ("auto", "round_robin", "market", "assign", "fairest"):
                assert "ef1" in found.guarantees, method


@pytest.mark.parametrize("kind", KINDS)
def test_larger_results_hold_and_do_not_depend_on_the_threads(kind):
    for case, _ in draw(kind, 6, (10, 40), (150, 400), seed=2):
        for method in ["auto", "round_robin", "assign"] + ["market"] * (kind == "shares"):
            found = same_on_any_threads(fp.allocate, case.instance, method)
            report = fp.verify(case.instance, found)
            assert report.complete and report.feasible
            assert all(getattr(report, claim) for claim in found.guarantees)
            assert report.ef1 or (kind != "shares" and (kind == "both" or case.conflicts))


@pytest.mark.parametrize("kind", KINDS)
def test_the_searches_find_the_optimum(kind):
    for case, _ in draw(kind, 80, seed=3):
        owners = case.all_owners()
        utilities = case.utilities(owners)

        def by_leximin(row, case=case):
            return leximin_rank(row, shares=case.shares)[0]

        def by_nash(row, case=case):
            return nash_rank(row, case.shares)

        found = case.utilities(fp.leximin(case.instance).owner)[0]
        assert by_leximin(found) == max(map(by_leximin, utilities))
        if kind == "shares":
            found = case.utilities(fp.max_nash(case.instance).owner)[0]
            assert by_nash(found) == max(map(by_nash, utilities))
        if len(owners) > 300:
            continue

        def fairness(owner, case=case):
            holds = case.properties(oracles.bundles_of(owner, len(case.values)))
            row = case.utilities(owner)[0]
            last = (holds["efx_positive"], by_nash(row)) if kind == "shares" else by_leximin(row)
            return holds["ef1"] and case.is_po(owner), holds["ef"], last

        best = max(map(fairness, owners))
        assert not best[0] or fairness(fp.fairest(case.instance).owner) == best


@pytest.mark.parametrize("kind", KINDS)
def test_under_capacities(kind):
    for case, _ in draw(kind, 40, (2, 4), (3, 7), seed=4, conflicts=False):
        n, m = case.values.shape
        capacity = math.ceil(m / n)
        inst = case.with_limits(capacity=capacity)
        fitting = [x for x in case.all_owners() if np.bincount(x).max() <= capacity]
        utilities = case.utilities(np.array(fitting))
        assert fp.verify(inst, fp.max_welfare(inst)).welfare == utilities.sum(axis=1).max()
        worst = (case.utilities(fp.leximin(inst).owner) / case.shares).min()
        assert worst == pytest.approx((utilities / case.shares).min(axis=1).max())
        found = fp.assign(inst)
        assert fp.verify(inst, found).complete
        holds = case.properties(list(found.bundles.values()), [capacity] * n)
        assert holds["ef1"] == ("ef1" in found.guarantees)


def test_round_robin_is_the_weighted_picking_sequence():
    for case, _ in draw("shares", 60, (2, 9), (1, 300)):
        values, owner = case.values.copy(), np.full(case.values.shape[1], -1)
        while values.any():
            waiting = np.flatnonzero(values.any(axis=1))
            agent = min(waiting, key=lambda i: Fraction(int((owner == i).sum()), case.shares[i]))
            item = values[agent].argmax()
            owner[item], values[:, item] = agent, 0
        assert fp.round_robin(case.instance, complete=False).owner.tolist() == owner.tolist()


def test_double_round_robin_is_ef1_where_the_plain_one_is_not():
    inst = fp.Instance([[2, -3, -3, -3]] * 2, negatives="keep")
    assert not fp.verify(inst, [0, 1, 0, 1]).ef1
    assert fp.verify(inst, fp.round_robin(inst)).ef1


@pytest.mark.parametrize(
    "shares",
    [
        [2, 1, 1],
        [0.5, 0.25, 0.25],
        ["50%", "25 %", "25%"],
        ["1/2", "¼", Fraction(1, 4)],
        [2 / 3, 1 / 3, 1 / 3],
        {"Cy": 5, "Bo": 5, "Ann": 10},
    ],
)
def test_the_forms_of_shares(shares):
    inst = fp.Instance(np.eye(3), agents=["Ann", "Bo", "Cy"], shares=shares)
    assert inst.shares.tolist() == [0.5, 0.25, 0.25]


@pytest.mark.parametrize(
    ("shares", "message"),
    [
        ([1, 0], "share of agent 1: 0 is not positive"),
        ([1, "1/0"], "share of agent 1: '1/0' is not a number"),
        ([1], "1 entries for 2 agents"),
        ({0: 1}, "none is given for agent 1"),
        (["50%", 50], "write them all in one way"),
        (2, "one for each agent"),
    ],
)
def test_bad_shares_are_refused(shares, message):
    with pytest.raises(ValueError, match=message):
        fp.Instance(np.eye(2), shares=shares)


def test_equal_shares_and_unused_signs_change_nothing():
    values = [[9, 8, 1, 1], [9, 2, 2, 1], [9, 1, 1, 5]]
    inst = fp.Instance(values, shares=["1/3"] * 3, negatives="keep")
    assert inst.shares is None and not fp.verify(inst, [0, 1, 2, 0]).undefined
    assert fp.allocate(inst) == fp.allocate(values)


def test_what_has_no_agreed_form_is_undefined():
    weighted = fp.verify(fp.Instance([[4, 1], [2, 9]], shares=[1, 3]), [0, 1])
    assert set(weighted.undefined) == {"mms", "envy_freeable"}
    assert weighted.nash_welfare == pytest.approx(4**0.25 * 9**0.75)
    assert fp.verify(fp.Instance([[1] * 4] * 2, shares=[1, 3]), [0, 0, 0, 1]).ef1_alpha == 1 / 6
    chores = fp.verify(fp.Instance([[-4, 1], [2, 9]], negatives="keep"), [0, 1])
    assert not chores.undefined
    assert chores.nash_welfare is None and chores.ef1_alpha is None


@pytest.mark.parametrize(
    "values", [[[-1, 2]], [[-0.5, 2.0]], [["-0.25", 2]], [[Fraction(-1, 3), 2]]]
)
def test_negative_values_are_kept_only_when_asked(values):
    with pytest.raises(ValueError, match="is negative; .*negatives='keep'"):
        fp.Instance(values)
    inst = fp.Instance(values, negatives="keep")
    assert inst.is_exact and inst.to_numpy().tolist() == [[float(values[0][0]), 2]]
    assert inst.transposed().to_numpy().tolist() == inst.to_numpy().T.tolist()


def test_results_save_load_and_pickle(tmp_path):
    values = {"Ann": {"car": 9.5, "bins": -2}, "Bo": {"car": 5, "bins": -1.25}}
    inst = fp.Instance(values, shares=[2, 1], negatives="keep")
    for found in fp.allocate(inst), fp.settle(inst, cash=-10):
        for name in "saved.json", "saved.csv":
            fp.save(found, tmp_path / name)
            loaded = fp.load(tmp_path / name, inst)
            assert loaded == found and loaded.debts == found.debts
            assert (loaded.guarantees, loaded.stats) == (found.guarantees, found.stats)
        report = fp.verify(inst, found)
        again = pickle.loads(pickle.dumps(report))
        assert again.envy_matrix().tolist() == report.envy_matrix().tolist()
