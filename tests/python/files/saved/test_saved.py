import csv
import os
import pickle

import numpy as np
import pytest

import fairpar as fp

AWKWARD = [
    "=1+1",
    "+x",
    "-2",
    "@a",
    "'q",
    "q'",
    "'q'",
    "007",
    "12",
    "1e5",
    "TRUE",
    "Mar-1",
    " pad ",
    "",
    "a,b",
    'a"b',
    "a\nb",
    "Zoë",
    "<b>",
]


def allocations():
    random = np.random.default_rng(1)
    size = len(AWKWARD)
    yield fp.market(fp.Instance(random.random((size, size)), AWKWARD, AWKWARD[::-1]))
    yield fp.subsidize(fp.Instance(random.random((3, 3)), [7, "x", "8"], [30, 20, -10]))
    yield fp.subsidize([[2**60 + 1], [2**60 - 1]])
    yield fp.round_robin([[0, 1, 0], [0, 0, 0], [0, 0, 0]], complete=False)
    yield fp.picking(fp.Instance(random.integers(0, 9, (4, 3)), copies=[2, 0, 3]))
    yield fp.market(np.zeros((2, 0)))


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_an_allocation_loads_back_whole(suffix, tmp_path):
    for allocation in allocations():
        fp.save(allocation, tmp_path / f"a.{suffix}")
        loaded = fp.load(tmp_path / f"a.{suffix}")
        assert loaded == allocation
        assert np.array_equal(loaded.prices, allocation.prices)
        for field in "bundles", "method", "guarantees", "stats":
            assert getattr(loaded, field) == getattr(allocation, field)


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_format_version_1_still_opens(suffix, root):
    loaded = fp.load(root / "tests" / "python" / "saved" / f"version-1.{suffix}")
    assert loaded.bundles == {"Ann": ["=car", 7], "Bo": ["rug"], "007": []}
    assert loaded.owner.tolist() == [0, 1, 0, -1]
    assert (loaded.payments.tolist(), loaded.prices.tolist()) == ([0, 1.5, 4], [2, 1, 0.5, 0])
    assert (loaded.method, loaded.guarantees, loaded.stats) == ("market", {"ef1"}, {"steps": 2})


def test_names_stay_text_in_a_spreadsheet_and_in_html(tmp_path):
    inst = fp.Instance(np.eye(len(AWKWARD)), AWKWARD, AWKWARD)
    allocation = fp.allocate(inst)
    fp.save(allocation, tmp_path / "a.csv")
    with open(tmp_path / "a.csv", encoding="utf-8-sig", newline="") as stream:
        cells = {cell for row in csv.reader(stream) for cell in row[:2]}
    assert {"'=1+1", "'+x", "'-2", "'@a", "'007", "'1e5", "'TRUE", "'Mar-1", "Zoë"} <= cells
    for shown in inst, allocation, fp.verify(inst, {"<b>": []} | {"Zoë": AWKWARD[:-1]}):
        assert "<b>" not in shown._repr_html_()
    assert "&lt;b&gt;" in allocation._repr_html_()


@pytest.mark.parametrize("text", ['{"0": [2], "1": ["0", 1]}', "Agent;Item\n0;2\n1;0\n1;1\n"])
def test_allocations_written_by_hand(text, write):
    assert fp.load(write(text, "mine"), np.ones((2, 4))).owner.tolist() == [1, 1, 0, -1]


def test_a_newer_format_is_refused(write):
    with pytest.raises(ValueError, match="format version 2"):
        fp.load(write('{"format_version": 2, "bundles": {}}', "a.json"))


def test_a_failed_write_leaves_the_old_file(write, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    path = write("old", "a.json")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space.*a.json"):
        fp.save(fp.allocate([[1]]), path)
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_the_pickles_of_version_0_1_0_still_open(root):
    old = pickle.loads((root / "tests" / "python" / "saved" / "version-0.1.0.pickle").read_bytes())
    for report in old["report"], pickle.loads(pickle.dumps(old["report"])):
        assert report.instance.to_numpy().tolist() == [[0.1, 2, 1], [3, 4, 0]]
        assert report.instance.conflicts == [("Bo", "z")]
        assert report.allocation.bundles == {"Ann": ["x"], "Bo": ["y"]}
        assert (report.payments.tolist(), report.ef, report.fpo) == ([1.9, 0], False, False)
        assert str(report.witness("ef")) == "Bo envies Ann by 0.9, counting payments"
        assert report.witness("fpo") == old["witness"]
    assert (old["limited"].copies.tolist(), old["limited"].capacity.tolist()) == ([2, 1], [1, 2])
    assert (old["shared"].bundles, old["shared"].method) == ({0: [0], 1: [0, 1]}, "picking")
    assert old["error"].constraints == (fp.AtMost(1, 2),)
    assert all(member is getattr(fp, name) for name, member in old["names"].items())
