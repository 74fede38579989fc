import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import fairpar as fp
from fairpar.model.instance import problem_of

MATRIX = np.array([[3, 0, 2], [1, 4, 0]])


@pytest.mark.parametrize(
    "values",
    [
        MATRIX.tolist(),
        tuple(map(tuple, MATRIX)),
        np.asfortranarray(MATRIX),
        np.repeat(MATRIX, 2, axis=1)[:, ::2],
        MATRIX[::-1].copy()[::-1],
        MATRIX.astype(str),
        pd.DataFrame(MATRIX),
        fp.Instance(MATRIX),
        *(
            MATRIX.astype(t)
            for t in ["u1", "i1", "i2", "u4", "u8", ">i8", "f2", "f4", "f8", "g", "O"]
        ),
        *(form(MATRIX) for form in [sp.csr_matrix, sp.csc_array, sp.coo_array, sp.lil_matrix]),
    ],
)
def test_every_container_gives_the_same_instance(values):
    inst = fp.Instance(values)
    assert inst.to_numpy().tolist() == MATRIX.tolist()
    assert (inst.agents, inst.items, inst.unit, inst.is_exact) == ([0, 1], [0, 1, 2], 1, True)


def test_names_come_from_dicts_and_frames():
    frame = pd.DataFrame(MATRIX, index=["a", "b"], columns=["x", "y", "z"])
    sparse_dict = {"a": {"x": 3, "z": 2}, "b": {"y": 4, "x": 1}}
    for inst in fp.Instance(frame), fp.Instance(sparse_dict, items=["x", "y", "z"]):
        assert inst.to_pandas().equals(frame)
    assert fp.Instance({"a": [1, 2], "b": [3, 4]}).agents == ["a", "b"]


@pytest.mark.parametrize("dtype", ["?", "u1", "i4", "i8", "f4", "f8"])
def test_arrays_are_read_in_place(dtype, tmp_path):
    np.save(tmp_path / "a.npy", MATRIX.astype(dtype))
    mapped = np.load(tmp_path / "a.npy", mmap_mode="r")
    assert np.shares_memory(problem_of(mapped).values.storage.data, mapped)


def test_a_large_fortran_array_is_copied_faithfully(each_thread_count):
    values = np.random.default_rng(0).integers(0, 99, (700, 311)).T
    assert np.array_equal(fp.Instance(values).to_numpy(), values)


def test_sparse_input_stays_sparse():
    inst = fp.Instance(sp.coo_array(([5], ([3], [7])), shape=(200_000, 300_000)))
    assert inst.is_sparse
    assert fp.verify(inst, fp.round_robin(inst, complete=False)).welfare == 5


@pytest.mark.parametrize("number", [float, np.float32, str, Decimal, Fraction])
def test_short_decimals_are_exact(number):
    row = [number(text) for text in ("0.1", "0.2", "0.3")]
    inst = fp.Instance([row, row])
    assert (inst.unit, inst.is_exact) == (0.1, True)
    report = fp.verify(inst, [0, 0, 1])
    assert report.ef
    assert report.utilities.tolist() == [0.3, 0.3]


def test_the_unit_follows_the_last_decimal_in_a_large_matrix(each_thread_count):
    values = np.random.default_rng(1).integers(0, 9999, (50, 4000)) / 10
    values[-1, -1] = 0.125
    inst = fp.Instance(values)
    assert inst.unit == 0.001
    assert np.array_equal(inst.to_numpy(), values)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_float_next_to_a_decimal_is_not_taken_for_it(dtype):
    for cents in range(1, 800):
        x = dtype(cents / 100)
        assert fp.Instance(np.array([[x, 0.01]], dtype)).unit == 0.01
        for direction in 0, 9:
            beside = np.nextafter(x, dtype(direction))
            assert fp.Instance(np.array([[beside, 0.01]], dtype)).unit != 0.01


def test_integers_above_two_to_the_53_are_exact():
    big = 2**60
    assert not fp.verify([[big, big + 1], [1, 1]], [0, 1]).ef
    assert not fp.verify([[2**53, 2**53 + 1, 0.5], [1, 1, 0]], [0, 1, -1]).ef
    mixed = pd.DataFrame({"x": [2**53, 1], "y": [2**53 + 1, 1], "z": [0.5, 0]})
    assert not fp.verify(mixed, [0, 1, -1]).ef


def test_other_floats_go_on_a_fine_binary_grid():
    values = np.random.default_rng(2).random((3, 8))
    assert fp.Instance(values).is_exact
    for scale in 1e-300, 1e300:
        assert np.allclose(fp.Instance(values * scale).to_numpy(), values * scale, 1e-14, 0)
    with pytest.warns(fp.InputWarning, match="agent 0 for item 1"):
        inst = fp.Instance([[np.pi, 1e-40]])
    assert not inst.is_exact
    assert inst.to_numpy()[0].tolist() == [np.pi, inst.unit]
    assert not fp.Instance([[Decimal("0." + "3" * 40), 1]]).is_exact


def test_visible_distortion_is_reported():
    with pytest.warns(fp.InputWarning, match="agent 1"):
        fp.Instance([[np.pi * 1e12, 1], [1e-9, 2e-9]])


@pytest.mark.parametrize(
    "bad", [-1, -0.5, np.nan, np.inf, None, "many", Decimal("NaN"), "1e999999"]
)
def test_a_bad_value_is_refused_by_name(bad):
    with pytest.raises(ValueError, match="agent 'b' for item 'x'"):
        fp.Instance({"a": {"x": 1, "y": 2}, "b": {"x": bad, "y": 2}})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"values": [[1, 2], [3]]}, "row 1 has 1 values"),
        ({"values": [1, 2]}, "one row for each agent"),
        ({"values": []}, "at least one agent"),
        ({"values": np.zeros((2, 2, 2))}, "2 dimensions"),
        ({"values": [[1, 1], [2**61, 2**61]]}, "agent 1 add up"),
        ({"values": [[2**70]]}, "overflow"),
        ({"values": [[1e308, 1e308]]}, "overflow"),
        ({"values": np.array([[2**63]], "u8")}, "overflow"),
        ({"values": np.ma.masked_equal(MATRIX, 4)}, "agent 1 for item 1"),
        ({"values": sp.csr_array(-MATRIX[::-1] * [0, 0, 1])}, "agent 1 for item 2"),
        ({"values": MATRIX, "agents": ["a", "a"]}, "'a' is used twice"),
        ({"values": MATRIX, "items": ["x"]}, "1 item names for 3"),
        ({"values": pd.DataFrame(MATRIX, ["a", "b"]), "agents": ["b", "a"]}, "puts 'b' at 0"),
        ({"values": MATRIX, "copies": [1, 2]}, "2 entries for 3 items"),
        ({"values": MATRIX, "capacity": 1.5}, "whole number"),
        ({"values": MATRIX, "copies": {0: -1}}, "copies of 0"),
        ({"values": MATRIX, "conflicts": [(0, 9)]}, "unknown item 9"),
    ],
)
def test_a_malformed_instance_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        fp.Instance(**arguments)


def test_instances_and_results_pickle():
    inst = fp.Instance([["0.1", "2"], ["3", "4"]], ["a", "b"], capacity=1, conflicts={"a": [1]})
    report = fp.verify(inst, fp.allocate(inst), payments=[1, 0])
    copy = pickle.loads(pickle.dumps(report))
    assert (copy.instance.unit, copy.instance.conflicts) == (0.1, [("a", 1)])
    assert copy.allocation == report.allocation
    assert copy.allocation.guarantees == report.allocation.guarantees
    assert np.array_equal(copy.envy_matrix(), report.envy_matrix())


@pytest.mark.parametrize("kind", fp.generate.__all__)
def test_generators_are_seeded(kind):
    make = getattr(fp.generate, kind)
    sizes = (200,) if kind in ("workshops", "shifts", "panel") else (20, 50)
    first, again, other = (make(*sizes, seed=seed).to_numpy() for seed in (1, 1, 2))
    assert first.shape[: len(sizes)] == sizes
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_generators_have_their_structure():
    assert len(np.unique(fp.generate.restricted(9, 99, n_values=3).to_numpy())) == 4
    assert np.count_nonzero(fp.generate.sparse(100, 200, density=0.05).to_numpy()) == 1000
    assert np.ptp(fp.generate.correlated(9, 99, noise=0.1).to_numpy(), axis=0).max() <= 100


@pytest.mark.parametrize(
    ("values", "place"),
    [
        ([[1e20, 0, 0, 0], [1e20, 1, 50, 50]], "agent 1 for item 1"),
        ([[1, 1e-20, 1e-30], [1, 1e-30, 1e-20]], "agent 0 for item 1"),
        (sp.csr_array([[np.pi, 0, 0], [np.pi, 0, 1e-19]]), "agent 1 for item 2"),
        (
            np.pad(np.float32([[1e-25]]), ((40, 9), (3000, 9)), constant_values=np.pi),
            "agent 40 for item 3000",
        ),
    ],
)
def test_a_value_that_rounding_moves_is_reported(values, place, each_thread_count):
    with pytest.warns(fp.InputWarning, match=f"{place} .* over 1%"):
        assert not fp.Instance(values).is_exact


def test_whole_floats_are_exact_up_to_the_stated_total():
    for form in list, np.array:
        inst = fp.Instance(form([[4.59e18, 1.0]]))
        assert (inst.unit, inst.is_exact) == (1, True)
        assert fp.Instance(form([[2.0**70, 2.0**20]])).unit > 1


def test_an_instance_of_an_instance_takes_the_limits_that_are_given():
    limited = fp.Instance(MATRIX, copies=2, capacity=2, conflicts=[(0, 1)])
    assert repr(fp.Instance(limited)) == repr(limited)
    single = fp.Instance(limited, ["a", "b"], copies=1)
    assert (single.copies.tolist(), single.capacity.tolist()) == ([1, 1, 1], [2, 2])
    assert single.conflicts == [("a", 1)]
    assert repr(fp.Instance(single, capacity=3, conflicts=[])) == "<Instance: 2 agents, 3 items>"


def test_an_allocation_keeps_only_the_guarantees_that_hold_for_other_values():
    values = [[9, 9, 1, 1], [1, 1, 9, 9]]
    allocation = fp.market(values)
    same = fp.Allocation(values, allocation)
    assert (same.guarantees, same.method) == ({"ef1", "fpo"}, "market")
    assert np.array_equal(same.prices, allocation.prices)
    opposite = fp.Allocation(values[::-1], allocation)
    assert (opposite.guarantees, opposite.prices) == (set(), None)
    assert fp.Allocation([[1, 1, 1, 1], [9, 1, 1, 9]], allocation).guarantees == {"ef1"}
    assert allocation.guarantees == {"ef1", "fpo"}
