import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles


def test_verdicts_match_the_definitions():
    seen = set()
    for values, random in oracles.small_instances(1500, seed=1):
        n, m = values.shape
        owner = random.integers(-random.integers(2), n, m)
        expected = oracles.properties(values, oracles.bundles_of(owner, n))
        seen |= set(expected.items())
        for form in values, values / 100, sp.csr_array(values):
            report = fp.verify(form, owner)
            assert {name: getattr(report, name) for name in expected} == expected
            assert all((report.witness(name) is None) == holds for name, holds in expected.items())
            assert report.complete == (owner >= 0).all()
        envy = oracles.envy_matrix(values, owner)
        assert np.array_equal(report.envy_matrix(), envy)
        assert np.array_equal(fp.verify(values, owner).envy_matrix(), envy)
    assert len(seen) == 12


def numpy_verdicts(values, owner):
    n = len(values)
    envy = oracles.envy_matrix(values, owner)
    parts = [values[:, owner == k] for k in range(n)]
    big = values.sum() + 1
    removed = {
        "ef": [np.zeros(n, int)] * n,
        "ef1": [part.max(axis=1, initial=0) for part in parts],
        "efx": [part.min(axis=1, initial=big) for part in parts],
        "efx_positive": [np.where(part, part, big).min(axis=1, initial=big) for part in parts],
    }
    excess = {name: (envy - np.transpose(taken)).max(axis=1) for name, taken in removed.items()}
    return {
        name: next(((i, e) for i, e in enumerate(es) if e > 0), None) for name, es in excess.items()
    }


@pytest.mark.parametrize("shape", [(2, 90_001), (4, 40_000), (7, 30_000), (301, 900), (700, 150)])
def test_large_shapes_give_the_same_witnesses(shape, each_thread_count):
    random = np.random.default_rng(2)
    n, m = shape
    values = (random.random(shape) < 0.7) * random.integers(1, 200, m)
    owners = [fp.round_robin(values).owner, fp.restricted(values).owner, random.integers(-1, n, m)]
    for owner in owners:
        expected = numpy_verdicts(values, owner)
        for form in values, values.astype("u1"), values.astype("f4"), sp.csr_array(values):
            report = fp.verify(form, owner)
            witnesses = {name: report.witness(name) for name in expected}
            assert {name: w and (w.agent, w.amount) for name, w in witnesses.items()} == expected
            assert report.welfare == values[owner, np.arange(m)][owner >= 0].sum()


@pytest.mark.parametrize(
    ("dtype", "top"), [("u1", 255), ("u1", 5), ("i4", 2**31 - 1), ("f4", 2**24), ("i8", 2**44)]
)
@pytest.mark.parametrize("holders", [1, 3, 19])
def test_sums_of_narrow_types_do_not_overflow(dtype, top, holders, each_thread_count):
    values = np.full((19, 120_001), top)
    values[::2, ::7] -= 1
    owner = np.arange(values.shape[1]) % holders
    owner[:300] = 18
    report, expected = fp.verify(values.astype(dtype), owner), numpy_verdicts(values, owner)
    witnesses = {name: report.witness(name) for name in expected}
    assert {name: w and (w.agent, w.amount) for name, w in witnesses.items()} == expected


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_floats_are_rounded_alike_by_every_pass(dtype):
    random = np.random.default_rng(3)
    values = (2 ** random.uniform(-30, 3, (9, 2000))).astype(dtype)
    for form in values, values * (values > 1e-3):
        owner = random.integers(0, 9, 2000)
        dense, sparse = fp.verify(form, owner), fp.verify(sp.csr_array(form), owner)
        assert np.array_equal(dense.utilities, sparse.utilities)
        assert (
            dense.witness("ef").amount
            == sparse.witness("ef").amount
            == dense.envy_matrix()[dense.witness("ef").agent].max()
        )


@pytest.mark.parametrize("copies", [1, 2])
def test_large_instances_with_conflicts_and_copies_match_the_definitions(copies):
    random = np.random.default_rng(4)
    for n, m in (18, 120), (60, 36):
        values, banned = random.integers(0, 6, (n, m)), random.random((n, m)) < 0.1
        conflicts = list(map(tuple, np.argwhere(banned).tolist()))
        inst = fp.Instance(values, copies=copies, conflicts=conflicts)
        fair = [list(bundle) for bundle in fp.picking(inst).bundles.values()]
        for bundles in fair, [fair[0][2:], *fair[1:]], [[], *fair[1:]]:
            expected = oracles.properties(values, bundles, conflicts=conflicts)
            for dtype in "u1", "i8", "f4":
                narrow = fp.Instance(values.astype(dtype), copies=copies, conflicts=conflicts)
                report = fp.verify(narrow, dict(enumerate(bundles)))
                for name in "ef", "ef1", "efx", "efx_positive":
                    assert getattr(report, name) == expected[name]


def test_witnesses_name_people_and_amounts():
    values = {"Ann": {"a": 4, "b": 3, "c": 2, "d": 0, "e": 0.5}, "Bo": {"a": 1}}
    report = fp.verify(values, {"Ann": ["e"], "Bo": ["a", "b", "c", "d"]})
    found = [report.witness(name) for name in ("ef", "ef1", "efx", "efx_positive", "prop")]
    assert [(w.agent, w.other, w.item, w.amount) for w in found] == [
        ("Ann", "Bo", None, 8.5),
        ("Ann", "Bo", "a", 4.5),
        ("Ann", "Bo", "d", 8.5),
        ("Ann", "Bo", "c", 6.5),
        ("Ann", None, None, 4.25),
    ]
    assert (
        str(report.witness("prop1"))
        == "Ann has 4.5 even with a added, short of a proportional share of 4.75"
    )
    assert report.utilities.tolist() == [0.5, 1]
    assert report.nash_welfare == pytest.approx(math.sqrt(0.5))


def test_an_empty_bundle_is_never_envied():
    report = fp.verify([[5], [5]], {0: [0]})
    assert (report.ef, report.ef1, report.efx, report.nash_welfare) == (False, True, True, 0)


def test_alpha_is_the_largest_that_holds():
    for values, random in oracles.small_instances(300, seed=3):
        owner = random.integers(0, len(values), values.shape[1])
        ratios = [Fraction(1)]
        for i, row in enumerate(values):
            for k in set(owner):
                if rest := int(row[owner == k].sum() - row[owner == k].max()):
                    ratios.append(Fraction(int(row[owner == i].sum()), rest))
        alpha = fp.verify(values, owner).ef1_alpha
        assert alpha <= min(ratios) < math.nextafter(alpha, 2)


@pytest.mark.parametrize(
    ("allocation", "message"),
    [
        ({"Ann": ["car"], "Bo": ["car"]}, "'car' is given twice: to agent 'Ann' and to agent 'Bo'"),
        ({"Ann": ["car", "car"]}, "given twice to agent 'Ann'"),
        ({"Anne": []}, "unknown agent 'Anne'; did you mean 'Ann'"),
        ({"Ann": ["yacht"]}, "unknown item 'yacht'"),
        ({"Ann": "car"}, "must be a list"),
        ([0], "1 owner for 2 items"),
        ([0, 2], "owner of item 'boat' is 2"),
        ([0.5, 1], "an agent index for each item"),
        (fp.round_robin(np.ones((3, 2))), "is for 3 agents"),
    ],
)
def test_a_malformed_allocation_is_refused(allocation, message):
    with pytest.raises(ValueError, match=message):
        fp.verify(fp.Instance([[1, 2], [3, 4]], ["Ann", "Bo"], ["car", "boat"]), allocation)


def test_an_allocation_is_matched_by_name_to_a_reordered_instance():
    allocation = fp.subsidize({"a": {"x": 5, "y": 0}, "b": {"x": 3, "y": 1}})
    report = fp.verify({"b": {"y": 1, "x": 3}, "a": {"x": 5}}, allocation)
    assert (report.utilities.tolist(), report.payments.tolist(), report.ef) == (
        [1, 5],
        [2, 0],
        True,
    )
