import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
import oracles


def test_small_instances_get_the_plain_picks():
    for values, random in oracles.small_instances(600, seed=1, items=(0, 130)):
        order = random.permutation(len(values))
        expected = oracles.plain_round_robin(values, order)
        for form in values, sp.csr_array(values):
            assert np.array_equal(fp.round_robin(form, order=order, complete=False).owner, expected)
        full = fp.round_robin(values, order=order).owner
        assert np.array_equal(full[expected >= 0], expected[expected >= 0])
        assert (full >= 0).all()
        assert oracles.is_ef1(values, full)


KINDS = {
    "independent": lambda r, s: r.integers(0, 10**9, s),
    "correlated": lambda r, s: r.integers(0, 10**5, s) + r.integers(0, 10**6, s[1]),
    "scaled": lambda r, s: r.integers(900, 1000, s) * r.integers(0, 1000, s[1]),
    "tied": lambda r, s: np.ones(s, int),
    "few values": lambda r, s: r.integers(0, 3, s),
    "mostly zero": lambda r, s: r.integers(1, 99, s) * (r.random(s) < 0.02),
    "heavy tail": lambda r, s: (2 ** (r.random(s) * 45)).astype(int),
    "unlike scales": lambda r, s: KINDS["correlated"](r, s) * r.integers(1, 9, (s[0], 1)),
    "topics": lambda r, s: (r.random((s[0], 4)) ** 3 @ r.random((4, s[1])) ** 3 * 1e6).astype(int),
    "equal rows": lambda r, s: np.tile(r.integers(0, 300, s[1]), (s[0], 1)),
    "huge": lambda r, s: KINDS["correlated"](r, s) << (41 - s[1].bit_length()),
    "rising": lambda r, s: np.arange(s[1]) + r.integers(0, 2, s),
    "two camps": lambda r, s: (
        r.integers(0, 50, s) + r.integers(0, 9999, (2, s[1]))[np.arange(s[0]) % 2]
    ),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(3, 9000), (40, 6000), (900, 500)])
def test_shortlists_give_the_plain_picks(kind, shape):
    values = KINDS[kind](np.random.default_rng(2), shape)
    expected = oracles.plain_round_robin(values)
    for count, form in zip((1, 2, 5), (values.astype(float), values, sp.csr_array(values))):
        with fp.threads(count):
            assert np.array_equal(fp.round_robin(form, complete=False).owner, expected)


@pytest.mark.parametrize("highest", [1, 5, 15, 16, 255])
@pytest.mark.parametrize("shape", [(3, 5000), (70, 3001), (600, 200)])
def test_bytes_give_the_plain_picks(highest, shape):
    random = np.random.default_rng(5)
    values = random.integers(0, highest + 1, shape) * (random.random(shape[1]) < 0.9)
    values[1] = np.minimum(values[1], random.random(shape[1]) < 0.01)
    order = random.permutation(shape[0])
    found = fp.round_robin(values.astype("u1"), order=order, complete=False)
    assert np.array_equal(found.owner, oracles.plain_round_robin(values, order))


def test_threads_share_the_rows_of_a_wide_instance(each_thread_count):
    row = np.random.default_rng(3).integers(1, 10**12, 600_000)
    expected = np.empty(len(row), int)
    expected[np.argsort(-row, kind="stable")] = np.arange(len(row)) % 2
    assert np.array_equal(fp.round_robin([row, row]).owner, expected)


def test_unwanted_items_even_out_the_bundles():
    assert fp.round_robin(np.zeros((3, 7))).owner.tolist() == [0, 1, 2, 0, 1, 2, 0]
    assert fp.round_robin([[1, 1, 0, 0], [0, 0, 0, 0]]).owner.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("order", [[0], [0, 0], [0, 1, 1], [0, 2]])
def test_an_order_lists_every_agent_once(order):
    with pytest.raises(ValueError, match="agent"):
        fp.round_robin([[1], [1]], order=order)


def test_max_welfare_takes_the_first_keenest_agent(each_thread_count):
    values = np.random.default_rng(4).integers(0, 30, (9, 20_000)) // 20
    expected = np.where(values.any(axis=0), values.argmax(axis=0), -1)
    for form in values, values * 0.3, sp.csr_array(values):
        assert np.array_equal(fp.max_welfare(form, complete=False).owner, expected)
