"""`find`, maximin shares and `max_mms`, against a look at every allocation."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import fairpar as fp
import oracles

FINDABLE = ["ef", "ef1", "efx", "efx_positive", "prop", "mms", "po"]


def kurokawa():
    middle = np.array([17, 25, 12, 1, 2, 22, 3, 28, 11, 0, 21, 23])
    slight = [
        [3, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0],
        [3, -1, 0, 0, -1, 0, 0, 0, -1, 0, 0, 0],
        [3, 0, -1, 0, 0, 0, -1, 0, 0, 0, 0, -1],
    ]
    return 10**6 + 10**3 * middle + np.array(slight)


# Feige, Sapir and Tauber (2021); Kurokawa, Procaccia and Wang (2018).
WITHOUT_MMS = {
    "goods": (
        [
            [1, 16, 23, 26, 4, 10, 12, 19, 9],
            [1, 16, 22, 26, 4, 9, 13, 20, 9],
            [1, 15, 23, 25, 4, 10, 13, 20, 9],
        ],
        Fraction(39, 40),
    ),
    "chores": (
        -np.array(
            [
                [6, 15, 22, 26, 10, 7, 12, 19, 12],
                [6, 15, 23, 26, 10, 8, 11, 18, 12],
                [6, 16, 22, 27, 10, 7, 11, 18, 12],
            ]
        ),
        Fraction(44, 43),
    ),
    "twelve goods": (kurokawa(), Fraction(4_054_999, 4_055_000)),
}


def signed(values, **limits):
    return fp.Instance(values, negatives="keep", **limits)


def every_owner(n, m):
    return np.array(list(itertools.product(range(n), repeat=m)), int).reshape(n**m, m)


def utilities_of(values, owners):
    return np.stack([((owners == i) * row).sum(axis=-1) for i, row in enumerate(values)], axis=-1)


def plain_shares(values):
    owners = every_owner(*values.shape)
    return [utilities_of([row] * len(values), owners).min(axis=1).max() for row in values]


def properties_of_each(values, conflicts=(), shares=None):
    """For every allocation that keeps the conflicts, the names of the properties that it has."""
    (n, m), seen = values.shape, values.copy()
    for pair in conflicts:
        seen[pair] = 0
    owners = [x for x in every_owner(n, m) if not any(x[j] == i for i, j in conflicts)]
    utilities, floors = utilities_of(seen, np.array(owners)), plain_shares(seen)
    result = {}
    for owner, own in zip(owners, utilities):
        bundles = oracles.bundles_of(owner, n)
        holds = oracles.properties(seen, bundles, shares=shares)
        holds["mms"] = (own >= floors).all()
        holds["po"] = not ((utilities >= own).all(axis=1) & (utilities > own).any(axis=1)).any()
        result[tuple(owner)] = {name for name, is_so in holds.items() if is_so}
    return result


def tiny_instances(kind, count, seed=0):
    for values, random in oracles.small_instances(count, seed, agents=(2, 3), items=(1, 5)):
        limits = {}
        if kind == "chores":
            values = -values
        elif kind == "mixed":
            values = values * random.choice([-1, 1], values.shape)
        elif kind == "shares":
            limits["shares"] = random.integers(1, 4, len(values)).tolist()
        elif kind == "conflicts":
            items = np.flatnonzero(random.random(values.shape[1]) < 0.5).tolist()
            limits["conflicts"] = [(int(random.integers(len(values))), j) for j in items]
        yield values, limits, random


@pytest.mark.parametrize("kind", ["goods", "chores", "mixed", "shares", "conflicts"])
def test_find_finds_one_exactly_where_there_is_one(kind, each_thread_count):
    outcomes = set()
    for values, limits, random in tiny_instances(kind, 25, each_thread_count):
        inst, truth = signed(values, **limits), properties_of_each(values, **limits)
        names = [x for x in FINDABLE if x != "mms" or kind != "shares"]
        for size in [1, 1, 2, 2, 2, 3, 3, 4]:
            wanted = random.choice(names, size, replace=False).tolist()
            outcomes.add(exists := any(set(wanted) <= x for x in truth.values()))
            if exists:
                assert set(wanted) <= truth[tuple(fp.find(inst, *wanted).owner)], (values, wanted)
            else:
                with pytest.raises(fp.Infeasible):
                    fp.find(inst, *wanted)
    assert outcomes == {False, True}


@pytest.mark.parametrize("kind", ["chores", "mixed"])
def test_efx_and_mms_are_checked_with_chores(kind):
    for values, _, random in tiny_instances(kind, 40):
        truth = list(properties_of_each(values).items())
        for k in random.integers(len(truth), size=8):
            owner, names = truth[k]
            report = fp.verify(signed(values), np.array(owner))
            for name in "efx", "efx_positive", "mms":
                assert getattr(report, name) == (name in names), (values, owner, name)


def test_a_batch_gives_what_single_calls_do(each_thread_count):
    values = fp.generate.uniform(3, 5, high=4, count=150, seed=2)
    for wanted in ["ef"], ["efx", "po"], ["mms", "prop"]:
        findings = fp.batch.find(values, *wanted)
        assert (findings.found ^ findings.impossible).all()
        for matrix, owner, is_found in zip(values, findings.owners, findings.found):
            if is_found:
                assert all(getattr(fp.verify(matrix, owner), name) for name in wanted)
            else:
                assert (owner == -1).all()
                with pytest.raises(fp.Infeasible):
                    fp.find(matrix, *wanted)


def test_efx_is_found_at_the_sizes_of_real_estates():
    for n, m, seed in itertools.product([4, 5, 8], [12, 20, 40], range(3)):
        values = fp.generate.correlated(n, m, seed=seed, count=1)[0]
        bundles = oracles.bundles_of(fp.find(values, "efx").owner, n)
        assert oracles.properties(values, bundles)["efx"]


def test_a_search_that_runs_out_claims_no_proof():
    row = 2 * np.random.default_rng(0).integers(10**12, 2 * 10**12, 70)
    with pytest.raises(fp.SearchFailed, match="ran out"):
        fp.find([row, row + 2 * (row.sum() % 4 // 2) * (np.arange(70) == 0)], "ef", time_limit=0.05)


def test_find_refuses_what_it_cannot_mean():
    with pytest.raises(ValueError, match="efx"):
        fp.find([[1, 2]])
    with pytest.raises(ValueError, match="exf"):
        fp.find([[1, 2]], "exf")
    with pytest.raises(ValueError, match="capacities"):
        fp.find(fp.Instance([[1, 2], [2, 1]], capacity=1), "ef")


@pytest.mark.parametrize("kind", ["goods", "chores", "mixed"])
def test_each_share_comes_with_a_partition_that_shows_it(kind, each_thread_count):
    signs = {"goods": [1], "chores": [-1], "mixed": [1, -1]}[kind]
    for values, random in oracles.small_instances(
        40, each_thread_count, agents=(1, 4), items=(0, 7)
    ):
        values = values * random.choice(signs, values.shape)
        shares = fp.maximin_shares(signed(values))
        assert shares.is_exact
        assert shares.lower.tolist() == shares.upper.tolist() == plain_shares(values)
        for i, row in enumerate(values):
            bundles = shares.partition(i)
            assert sorted(itertools.chain(*bundles)) == list(range(len(row)))
            assert [len(bundles), min(row[x].sum() for x in bundles)] == [
                len(values),
                shares.lower[i],
            ]


def test_shares_that_are_cut_short_have_bounds():
    values = np.random.default_rng(1).integers(10**12, 2 * 10**12, (5, 63))
    shares = fp.maximin_shares(values, time_limit=0.05)
    assert not shares.is_exact
    assert (shares.upper <= values.sum(axis=1) // 5).all()
    for i, row in enumerate(values):
        assert min(row[x].sum() for x in shares.partition(i)) == shares.lower[i] <= shares.upper[i]


def test_an_instance_is_searched_for_its_shares_once(monkeypatch):
    inst = fp.generate.uniform(3, 9)
    shares = fp.maximin_shares(inst).lower
    monkeypatch.delattr("fairpar._core.maximin_shares")
    report = fp.verify(inst, fp.max_mms(inst))
    assert report.mms and fp.verify(inst, fp.find(inst, "mms")).mms
    assert report.mms_alpha == min(map(Fraction, report.utilities.tolist(), shares.tolist()))


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_max_mms_has_the_best_ratio(kind, each_thread_count):
    sign = 1 if kind == "goods" else -1
    for values, _ in oracles.small_instances(60, each_thread_count, agents=(2, 4), items=(2, 6)):
        values = sign * values
        shares = plain_shares(values)
        if not any(shares):
            continue
        best = max(
            min(sign * Fraction(int(u), int(s)) for u, s in zip(own, shares) if s)
            for own in np.unique(utilities_of(values, every_owner(*values.shape)), axis=0)
            if all(u >= 0 for u, s in zip(own, shares) if not s)
        )
        alloc = fp.max_mms(signed(values))
        assert (fp.verify(signed(values), alloc).mms_alpha, alloc.stats["optimal"]) == (
            sign * best,
            True,
        )


@pytest.mark.parametrize("name", WITHOUT_MMS)
def test_published_instances_give_their_known_ratios(name):
    values, ratio = WITHOUT_MMS[name]
    alloc = fp.max_mms(signed(values))
    assert fp.verify(signed(values), alloc).mms_alpha == ratio
    assert "mms" not in alloc.guarantees
    with pytest.raises(fp.Infeasible, match="mms"):
        fp.find(signed(values), "mms")
