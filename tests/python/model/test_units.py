"""Units, against the same instance written out with a column for each piece."""

import io
import pickle
from collections import Counter

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import fairpar as fp
from helpers import ONE_SIDED

BILLION = 10**9
PROPERTIES = [name for name in fp.PROPERTIES if name != "stable"]
PLAIN = ("conflicts", "capacity", "shares")


class Case:
    """A random instance with units, and its twin without."""

    def __init__(self, random, limits=PLAIN, n=None, most=4, chores=None, values=None):
        n, m = n or int(random.integers(1, 5)), int(random.integers(1, 5))
        self.units = np.r_[random.integers(2, most + 1), random.integers(0, most + 1, m - 1)]
        chores = random.random() < 0.4 if chores is None else chores
        self.values = random.integers(-3 if chores else 0, 5, (n, m))
        if values:
            self.values = values(self.values)
        self.values[:, self.units == 0] = 1  # or an item with no pieces would be the one chore
        self.kind = kind = np.repeat(np.arange(m), self.units)
        own, twin = {}, {}
        chosen = {x for x in limits if random.random() < 0.45}
        if "conflicts" in chosen:
            barred = random.random((n, m)) < 0.25
            barred[0, 0] = barred[:, self.units == 0] = False
            own["conflicts"], twin["conflicts"] = np.argwhere(barred), np.argwhere(barred[:, kind])
        if "forced" in chosen:
            own["forced"] = twin["forced"] = [(0, 0)]
        if "rules" in chosen:
            weights = random.integers(1, 4, m)
            rule = ["at most 5 weight per agent", "at most 1 per agent and sort"][
                random.integers(2)
            ]
            own |= {"rules": [rule.replace("sort", "item")], "item_attributes": {"weight": weights}}
            twin |= {"rules": [rule], "item_attributes": {"weight": weights[kind], "sort": kind}}
        both = {"negatives": "keep"}
        if "capacity" in chosen:
            both["capacity"] = [
                None if x == 0 else int(x) - 1 for x in random.integers(0, 2 * most, n)
            ]
        if "min_load" in chosen:
            both["min_load"] = [1] + [0] * (n - 1)
        if "shares" in chosen:
            both["shares"] = random.integers(1, 6, n)
        store = scipy.sparse.csr_array if random.random() < 0.3 else np.asarray
        self.inst = fp.Instance(store(self.values), units=self.units, **own, **both)
        self.twin = fp.Instance(store(self.values[:, kind]), **twin, **both)

    def counts(self, owner):
        return {i: dict(Counter(self.kind[owner == i].tolist())) for i in self.inst.agents}


def outcome(call):
    try:
        return call()
    except (fp.InputError, fp.SearchFailed) as error:
        return type(error)


def test_every_property_agrees_with_the_pieces():
    random, seen = np.random.default_rng(1), set()
    for _ in range(500):
        case = Case(random, (*PLAIN, "forced", "min_load", "rules"), most=3)
        n = case.inst.n_agents
        owner = random.integers(-1 if random.random() < 0.3 else 0, n, len(case.kind))
        if case.inst.forced and 0 in owner[case.kind == 0]:  # the forced piece is its first
            k = np.flatnonzero(owner == 0)[0]
            owner[[0, k]] = owner[[k, 0]]
        paid = random.integers(0, 6, n) if random.random() < 0.2 else None
        ours, theirs = (
            fp.verify(case.inst, case.counts(owner), paid),
            fp.verify(case.twin, owner, paid),
        )
        for name in PROPERTIES:
            holds = getattr(ours, name)
            assert holds == getattr(theirs, name), name
            seen.add((name, holds))
            if holds is False:
                witness = ours.witness(name)
                assert witness.item is None or witness.item in case.inst.items
                if name in ("ef", "ef1", "efx", "efx_positive", "prop", "prop1", "mms", "complete"):
                    assert witness.amount == theirs.witness(name).amount, name
        for name in "utilities", "maximin_shares", "best_welfare", "ef1_alpha", "nash_welfare":
            assert np.array_equal(getattr(ours, name), getattr(theirs, name)), name
        assert (ours.envy_matrix() == theirs.envy_matrix()).all() and ours.short == theirs.short
        assert all(fp.explain(ours, i) for i in range(n))
    assert seen >= {(name, holds) for name in PROPERTIES for holds in (True, False)}


def test_round_robin_by_kind_makes_the_same_picks(each_thread_count):
    random = np.random.default_rng(2)
    for trial in range(600):
        case = Case(random, most=(4, 40)[trial % 2])
        options = {"order": random.permutation(case.inst.n_agents), "complete": trial % 5 > 0}
        ours, theirs = (fp.round_robin(x, **options) for x in (case.inst, case.twin))
        assert ours.counts == case.counts(theirs.owner)
        assert ours.guarantees == theirs.guarantees


@pytest.mark.parametrize("name", ["auto", *ONE_SIDED])
def test_every_method_does_as_well_as_on_the_pieces(name):
    random, n_results = np.random.default_rng(3), 0
    n = {"cut_and_choose": 2, "adjusted_winner": 2, "three_agents": 3}.get(name)
    alike = (lambda x: np.tile(x[0], (len(x), 1))) if name.startswith(("iden", "restr")) else None
    for trial in range(40):
        limits = (*PLAIN, "forced", "min_load", "rules") if trial % 2 else ()
        case = Case(random, limits, n, most=3, chores=trial % 4 == 1, values=alike)
        ours, theirs = (outcome(lambda x=x: fp.allocate(x, name)) for x in (case.inst, case.twin))
        if isinstance(theirs, type):
            assert ours is theirs
            continue
        report, n_results = fp.verify(case.inst, ours), n_results + 1
        assert (report.utilities == fp.verify(case.twin, theirs).utilities).all()
        assert ours.guarantees == theirs.guarantees
        assert all(getattr(report, x) is not False for x in ours.guarantees)
    assert n_results >= 20


def test_a_billion_pieces_go_by_kind():
    values, units = [[3, 2, 1], [5, 1, 4], [1, 1, 1]], [BILLION, 2 * BILLION, 2 * BILLION + 1]
    inst = fp.Instance(values, units=units)
    picked = fp.round_robin(inst)
    assert picked.counts[1] == {0: 333_333_333, 2: 1_333_333_334}
    report = fp.verify(inst, picked)
    assert report.ef1 and report.complete and report.fpo is False and report.max_welfare is False
    assert report.mms is None and "piece by piece" in report.undefined["mms"]
    best = fp.max_welfare(inst)
    assert best.counts == {0: {1: 2 * BILLION}, 1: {0: BILLION, 2: 2 * BILLION + 1}, 2: {}}
    assert fp.verify(inst, best).po and fp.verify(inst, fp.settle(inst)).ef
    assert fp.allocate(inst) == picked
    with pytest.raises(fp.InputError, match=r"market goes piece by piece.* up to 6,666,666 pieces"):
        fp.market(inst)


def test_many_pieces_under_capacities_agree_with_a_linear_program():
    random = np.random.default_rng(4)
    for _ in range(60):
        n, m = random.integers(2, 7, 2)
        values, units = random.integers(-20, 100, (n, m)), random.integers(1, BILLION, m)
        capacity = random.integers(0, BILLION, n)
        inst = fp.Instance(values, units=units, capacity=capacity, negatives="keep")
        rows = np.r_[np.kron(np.eye(n), np.ones(m)), np.tile(np.eye(m), n)]
        for complete in True, False:
            full = {"A_eq": np.ones((1, n * m)), "b_eq": [min(units.sum(), capacity.sum())]}
            best = scipy.optimize.linprog(
                -values.ravel(), rows, np.r_[capacity, units], **(full if complete else {})
            )
            report = fp.verify(inst, fp.max_welfare(inst, complete=complete))
            assert report.feasible and report.max_welfare and report.welfare == round(-best.fun)


@pytest.mark.parametrize("form", [np.array, np.float32, scipy.sparse.csr_matrix])
def test_an_item_with_no_pieces_may_be_the_one_with_the_most_digits(form):
    inst = fp.Instance(form([[0.54, 0.3], [0.0, 0.5]]), units=[0, 2])
    twin = fp.Instance([[0.3, 0.3], [0.5, 0.5]])
    assert fp.maximin_shares(inst).lower.tolist() == [0.3, 0.5]
    report, twins = fp.verify(inst, {1: [1, 1]}), fp.verify(twin, [1, 1])
    assert str(report.witness("mms")) == str(twins.witness("mms"))
    assert np.array_equal(fp.subsidize(inst).payments, fp.subsidize(twin).payments)
    assert np.allclose(inst.to_numpy(), [[0.54, 0.3], [0.0, 0.5]])


def test_floats_get_a_grid_with_room_for_the_pieces():
    values = np.random.default_rng(5).random((3, 4))
    inst = fp.Instance(values, units=BILLION)
    assert np.allclose(inst.to_numpy(), values, rtol=0, atol=1e-7) and not inst.is_exact
    report = fp.verify(inst, fp.round_robin(inst))
    assert report.ef1 and report.welfare > BILLION
    few = fp.Instance(values, units=3)
    assert fp.verify(few, fp.market(few)).fpo
    assert fp.Instance([[0.5, 7.25]], units=BILLION).is_exact
    with pytest.raises(fp.InputError, match="add up to 2\\^62"):
        fp.Instance([[2**40]], units=BILLION)


@pytest.mark.parametrize("chairs", [4, BILLION])
@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_saved_files_and_pickles_keep_the_counts(chairs, suffix, tmp_path):
    inst = fp.Instance(
        [[5, 3, 0], [4, 6, 0]], ["Ann", "Bo"], ["chair", 7, "box"], units=[chairs, 1, 2]
    )
    alloc = fp.round_robin(inst, complete=False)
    fp.save(alloc, path := tmp_path / f"saved.{suffix}")
    for loaded in fp.load(path), fp.load(path, inst), pickle.loads(pickle.dumps(alloc)):
        assert loaded == alloc and loaded.counts == alloc.counts and loaded.method == "round_robin"
    assert pickle.loads(pickle.dumps(inst)).units.tolist() == [chairs, 1, 2]
    with pytest.raises(fp.InputError, match="given twice to agent 'Ann'.*--units"):
        fp.load(path, fp.Instance(inst, units=1))


def test_the_forms_of_an_allocation():
    inst = fp.Instance({"Ann": {"chair": 5, "clock": 3}, "Bo": {"chair": 4}}, units={"chair": 4})
    counts = {"Ann": {"chair": 3}, "Bo": {"chair": 1, "clock": 1}}
    bundles = {"Ann": ["chair"] * 3, "Bo": ["chair", "clock"]}
    table = io.StringIO("agent,item,count\nAnn,chair,3\nBo,chair,1\nBo,clock,1\n")
    for given in counts, bundles, np.array([[3, 0], [1, 1]]), fp.load(table, inst):
        alloc = fp.Allocation(inst, given)
        assert alloc.counts == counts and alloc.bundles == bundles
    assert alloc.to_pandas()["count"].tolist() == [3, 1, 1]
    assert (
        alloc.changes_from({"Ann": ["chair"], "Bo": bundles["Bo"]}).added == [("Ann", "chair")] * 2
    )
    slips = {
        "has 4 pieces, but 5": {"Ann": {"chair": 5}},
        "how many": [0, 1],
        "could list": [[0, 1], [1, 0]],
    }
    for expected, given in slips.items():
        with pytest.raises(fp.InputError, match=expected):
            fp.verify(inst, given)


def test_a_capacity_counts_pieces():
    inst = fp.Instance([[1], [1]], units=9, capacity=[2, None])
    assert fp.round_robin(inst).counts == {0: {0: 2}, 1: {0: 7}}
    assert fp.round_robin(fp.Instance(inst, units=20)).counts == {0: {0: 2}, 1: {0: 18}}
    earlier = fp.Instance([[1, 1], [1, 1]], capacity={0: 1})
    assert fp.Instance(earlier, units=5).capacity.tolist() == [1, 10]
    read = fp.read(io.StringIO("name,a,b\nAnn,1,1\nBo,1,1\n"), units=5, capacity={"Ann": 3})
    assert read.capacity.tolist() == [3, 10]


def test_the_rest_refuses_units_by_name():
    inst = fp.Instance([[2, 1], [1, 2]], units=[3, 1])
    calls = {
        "a lottery": lambda: fp.lottery(inst),
        "reassign": lambda: fp.reassign(inst, {0: [0]}),
        "alternates": lambda: fp.alternates(inst, fp.round_robin(inst), 1),
        "transposed": inst.transposed,
        "the job 'projects'": lambda: fp.jobs.projects(inst),
        "units cannot go with copies": lambda: fp.Instance(inst, copies=2),
        "units cannot go with clashes": lambda: fp.Instance(inst, clashes=[(0, 1)]),
    }
    for expected, call in calls.items():
        with pytest.raises(fp.InputError, match=expected) as raised:
            call()
        assert "units" in str(raised.value)
