from collections import Counter

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles
from fairpar.methods import auto
from fairpar.model.instance import problem_of
from helpers import same_on_any_threads


def check_certificate(values, owner, report):
    """The weights prove fPO, or the exchange refutes it, in exact arithmetic."""
    if report.fpo:
        assert oracles.weights_certify_fpo(values, owner, report.fpo_weights)
        return
    v, change = oracles.exact(values), Counter()
    for giver, item, share, taker in report.witness("fpo").cycle:
        assert 0 < share <= 1
        assert owner[item] == (-1 if giver is None else giver)
        change[taker] += share * v[taker][item]
        change[giver] -= 0 if giver is None else share * v[giver][item]
    assert min(change.values()) >= 0
    assert change[report.witness("fpo").agent] > 0


def test_fpo_agrees_with_a_linear_program():
    verdicts = []
    for values, random in oracles.small_instances(2500, 1, (2, 5), (1, 10)):
        values %= 12
        n, m = values.shape
        owner = (values * random.integers(1, 4, (n, 1))).argmax(axis=0)
        changed = random.random(m) < 0.3
        owner[changed] = random.integers(-(random.random() < 0.1), n, changed.sum())
        report = fp.verify(values if m % 2 else sp.csr_array(values), owner)
        assert report.fpo == oracles.is_fpo(values, owner)
        check_certificate(values, owner, report)
        verdicts.append(report.fpo)
    assert 0.3 < np.mean(verdicts) < 0.7


def test_near_ties_do_not_fool_the_fpo_test():
    random = np.random.default_rng(2)
    verdicts = set()
    for _ in range(300):
        n = random.integers(2, 7)
        values = np.outer(random.integers(2**27, 2**28, n), random.integers(2**27, 2**28, n))
        values[random.integers(n), random.integers(n)] += random.integers(-1, 2)
        report = fp.verify(values, np.arange(n))
        check_certificate(values, np.arange(n), report)
        verdicts.add(report.fpo)
    assert verdicts == {True, False}


@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_a_long_cycle_whose_product_is_nearly_one(nudge):
    random = np.random.default_rng(3)
    own = random.integers(2**58, 2**59, 40)
    values = np.diag(own)
    values[np.arange(40), np.arange(1, 41) % 40] = random.permutation(own)
    values[0, 1] += nudge
    report = fp.verify(values, np.arange(40))
    assert report.fpo == (nudge <= 0)
    check_certificate(values, np.arange(40), report)


KINDS = {
    "0 to 3": lambda r, n, m: r.integers(0, 4, (n, m)),
    "0 to 1000": lambda r, n, m: r.integers(0, 1001, (n, m)),
    "identical": lambda r, n, m: np.tile(r.integers(0, 50, m), (n, 1)),
    "more agents": lambda r, n, m: r.integers(0, 9, (n + m, m % 7)),
    "mostly zero": lambda r, n, m: r.integers(1, 9, (n, m)) * (r.random((n, m)) < 0.15),
    "floats": lambda r, n, m: r.random((n, m)),
    "tied floats": lambda r, n, m: r.integers(0, 7, (n, m)) * np.pi,
    "wide range": lambda r, n, m: (2 ** (r.random((n, m)) * 55)).astype(int),
}


@pytest.mark.parametrize("kind", KINDS)
def test_market_is_ef1_and_fpo(kind):
    random = np.random.default_rng(4)
    for _ in range(400):
        inst = fp.Instance(KINDS[kind](random, random.integers(1, 9), random.integers(0, 25)))
        units = problem_of(inst).values.to_dense()
        allocation = fp.market(inst)
        owner, prices = allocation.owner, allocation.prices
        assert allocation.guarantees == {"ef1", "fpo"}
        assert (owner >= 0).all()
        assert oracles.is_ef1(units, owner)
        assert oracles.weights_certify_fpo(units, owner, fp.verify(inst, allocation).fpo_weights)
        sold = np.flatnonzero(prices)
        bang = units[:, sold] / prices[sold]
        assert np.array_equal(prices > 0, units.any(axis=0))
        assert np.allclose(
            bang[owner[sold], np.arange(len(sold))],
            bang.max(axis=1, initial=0)[owner[sold]],
            1e-9,
            0,
        )


@pytest.mark.parametrize("kind", ["uniform", "correlated", "sparse", "binary", "identical"])
def test_market_is_the_same_on_any_threads(kind):
    inst = getattr(fp.generate, kind)(60, 1500, seed=5)

    def outcome():
        allocation = fp.market(inst)
        return allocation.owner.tolist(), allocation.prices.tobytes()

    owner, _ = same_on_any_threads(outcome)
    assert oracles.is_ef1(inst.to_numpy(), owner)


def test_a_spent_budget_is_an_error_and_auto_says_when_it_falls_back(monkeypatch):
    inst = fp.generate.correlated(40, 90, seed=6)
    calls = []
    assert fp.market(inst, progress=lambda *a: calls.append(a)).stats["steps"] > 1
    assert calls[0][0] == 0
    with pytest.raises(fp.SearchFailed, match="budget"):
        fp.market(inst, max_steps=1)
    assert fp.allocate(inst).method == "market"
    for limit in "MARKET_WORK", "MARKET_ENTRIES":
        monkeypatch.setattr(auto, limit, 1)
        allocation = fp.allocate(inst)
        assert (allocation.method, allocation.guarantees) == ("round_robin", {"ef1"})
        assert "fell back" in allocation.stats["note"]


@pytest.mark.parametrize(("n", "has_prices"), [(30, True), (110, True), (180, True), (400, False)])
def test_prices_along_a_long_chain_are_finite_or_absent(n, has_prices, tmp_path):
    values = np.eye(n, dtype=int) + 1000 * np.eye(n, k=1, dtype=int)
    allocation = fp.market(values)
    owner, prices = allocation.owner, allocation.prices
    assert oracles.is_ef1(values, owner)
    assert oracles.weights_certify_fpo(values, owner, fp.verify(values, owner).fpo_weights)
    assert (prices is not None) == has_prices == ("note" not in allocation.stats)
    if has_prices:
        bang = values / prices
        assert np.allclose(bang[owner, np.arange(n)], bang.max(axis=1)[owner], 1e-9, 0)
    for name in "a.json", "a.csv":
        fp.save(allocation, tmp_path / name)
        assert np.array_equal(fp.load(tmp_path / name).prices, prices)


def test_heavy_ties_stay_within_the_budget_of_auto():
    values = np.random.default_rng(0).integers(0, 3, (3, 100_000))
    allocation = fp.allocate(values)
    assert allocation.guarantees == {"ef1", "fpo"}
    assert oracles.is_ef1(values, allocation.owner)
    assert fp.verify(values, allocation).fpo
