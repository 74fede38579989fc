import gzip
import io
import json
import warnings

import numpy as np
import pytest
import scipy.sparse as sp

import fairpar as fp
from fairpar.model.instance import problem_of
from helpers import CLEAN, LONG, workbook

HEAD = "# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 3\n"
CAT = (
    f"# DATA TYPE: cat\n{HEAD}# NUMBER CATEGORIES: 4\n"
    + "".join(
        f"# CATEGORY NAME {k}: {n}\n" for k, n in enumerate(["Yes", "Maybe", "No", "Conflict"], 1)
    )
    + "2: {1, 3},{},2,4\n1: 4,1,{2},{}\n"
)
FORM = "Time,Name,Email,Rank [x],Rank [y],Quota\n9:00,A,a@x.org,1,2,1\n9:05,B,b@x.org,2nd,1st,2\nSeats,,,1,2,\n"
CHOICES = "ID,first,last,Choice 1,Choice 2,Conflicts\n1,A,B,x,y,z\n2,C,D,z,x,\n"
FAIRPYX = {
    "valuations": {"a": {"x": 3, "y": 1}, "b": {"y": 2.5}},
    "agent_capacities": {"a": 1, "b": 2},
    "item_capacities": {"x": 2, "y": 1},
    "agent_conflicts": {"b": ["x"]},
    "item_conflicts": {},
}


def test_preflib_categories(write):
    path = write(CAT, "a.cat")
    with pytest.warns(fp.InputWarning, match="1 pair in no category.*--unlisted conflict"):
        inst = fp.read(path)
    assert inst.to_numpy().tolist() == [[2, 0, 2, 0], [2, 0, 2, 0], [1, 0, 0, 2]]
    assert inst.conflicts == [(0, 3), (1, 3)]
    assert fp.read(path, unlisted="conflict").conflicts == [(0, 3), (1, 3), (2, 2)]
    for scores in "5,2,0.5,0", [5, 2, 0.5], {"yes": 5, "Maybe": 2, "no": 0.5}:
        assert fp.read(path, scores, unlisted="zero").to_numpy()[2].tolist() == [2, 0.5, 0, 5]
    with pytest.raises(ValueError, match="2 scores for the 4 categories"):
        fp.read(path, [1, 0])


@pytest.mark.parametrize(
    ("kind", "line", "row"),
    [
        ("soc", "2,4,1,3", [1, 3, 0, 2]),
        ("soi", "2,4", [0, 3, 0, 2]),
        ("toc", "{2,4},{1,3}", [0, 2, 0, 2]),
        ("toi", "3,{1,2}", [1, 1, 3, 0]),
    ],
)
def test_preflib_rankings(kind, line, row, write):
    assert fp.read(write(f"{HEAD}3: {line}", f"a.{kind}")).to_numpy().tolist() == [row] * 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("3: 1,5", "line 3: '5' is not an alternative"),
        ("3: 1,{2,1}", "line 3: alternative 1 is listed twice"),
        ("3: {1,2", "line 3: cannot read"),
        ("2: 1", "promises 3 voters"),
        ("1000000000: 1", "line 3: it claims 1000000000 voters"),
    ],
)
def test_bad_preflib_lines(line, message, write):
    with pytest.raises(ValueError, match=message):
        fp.read(write(HEAD + line, "a.toi"))


def test_json_forms(write):
    for document in (
        [[3, 1], [0, 2.5]],
        FAIRPYX["valuations"],
        {"a": [3, 1], "b": [0, "2.5"]},
        FAIRPYX,
    ):
        inst = fp.read(write(json.dumps(document), "a.json"))
        assert inst.to_numpy().tolist() == [[3, 1], [0, 2.5]]
    assert (inst.capacity.tolist(), inst.copies.tolist(), inst.conflicts) == (
        [1, 2],
        [2, 1],
        [("b", "x")],
    )
    swapped = fp.read(io.StringIO(json.dumps(FAIRPYX)), transpose=True)
    assert (swapped.capacity.tolist(), swapped.copies.tolist()) == ([2, 1], [1, 2])
    assert fp.read(io.StringIO(json.dumps(FAIRPYX)), copies=1).copies.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            json.dumps(FAIRPYX | {"item_conflicts": {"x": ["z"]}}),
            "clashes: unknown item 'z'",
        ),
        (json.dumps(FAIRPYX | {"item_weights": {"x": 2}}), "does not support 'item_weights'"),
        ('{"a": {"x": 1, "x": 2}}', "'x' appears twice"),
        ("[[1, 2],\n[3 4]]", "line 2, column 4"),
        ("[[1, -2]]", "agent 0 for item 1.*--negatives zero"),
        ("[" * 100_000, "nested more than 32"),
    ],
    ids=range(6),
)
def test_bad_json(text, message, write):
    with pytest.raises(ValueError, match=message):
        fp.read(write(text, "a.json"))


def test_numpy_and_scipy_files(tmp_path):
    values = fp.generate.sparse(150, 200).to_numpy()
    np.save(tmp_path / "a.npy", values)
    inst = fp.read(tmp_path / "a.npy")
    assert np.array_equal(inst.to_numpy(), values)
    assert isinstance(problem_of(inst).values.storage.data.base, np.memmap)
    packed = io.BytesIO(gzip.compress((tmp_path / "a.npy").read_bytes()))
    assert np.array_equal(fp.read(packed).to_numpy(), values)
    for form in sp.csr_matrix, sp.csc_array, sp.coo_array:
        sp.save_npz(tmp_path / "a.npz", form(values))
        assert fp.read(tmp_path / "a.npz").is_sparse
        assert np.array_equal(fp.read(tmp_path / "a.npz", transpose=True).to_numpy(), values.T)


def test_arrays_are_never_unpickled(tmp_path):
    for save, name in (np.save, "a.npy"), (np.savez, "a.npz"):
        save(tmp_path / name, np.array([[1, 2]], dtype=object))
        with pytest.raises(ValueError, match="cannot be read as"):
            fp.read(tmp_path / name)


def sample_files(folder):
    values = np.arange(6).reshape(2, 3)
    np.save(folder / "a.npy", values)
    sp.save_npz(folder / "a.npz", sp.csr_array(values), compressed=False)
    workbook(folder / "a.xlsx", [["n", "x"], ["a", 1]])
    texts = {
        "a.csv": CLEAN,
        "b.csv": LONG,
        "a.cat": CAT,
        "c.csv": FORM,
        "d.csv": CHOICES,
        "a.json": json.dumps(FAIRPYX),
    }
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    (folder / "a.csv.gz").write_bytes(gzip.compress(CLEAN.encode(), mtime=0))
    saved = fp.subsidize(FAIRPYX["valuations"], allocation=fp.market(FAIRPYX["valuations"]))
    for name in "saved.json", "saved.csv":
        fp.save(saved, folder / name)
    return sorted(folder.iterdir())


def test_any_mutated_file_gives_a_result_or_a_clear_error(tmp_path):
    random = np.random.default_rng(1)
    pieces = [
        b"",
        b"\n",
        b"\xff",
        b"\0",
        b"null",
        b"[]",
        b"{}",
        b"9" * 25,
        b"1e999",
        b"Total",
        *(bytes([c]) for c in b',;"{}[]:-.019 #e'),
    ]
    outcomes = set()
    for path in sample_files(tmp_path):
        original = path.read_bytes()
        reader = fp.load if path.stem == "saved" else fp.read
        for _ in range(150 if path.suffix == ".xlsx" else 600):
            mutated = bytearray(original)
            for _ in range(random.integers(1, 4)):
                at = random.integers(len(mutated) + 1)
                mutated[at : at + random.choice([0, 1, 1, 3, 12])] = pieces[
                    random.integers(len(pieces))
                ]
            path.write_bytes(mutated)
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    outcomes.add(type(reader(path)))
            except ValueError as error:
                assert str(error).startswith(f"{path}: "), bytes(mutated)
                outcomes.add(ValueError)
    assert outcomes == {fp.Instance, fp.Allocation, ValueError}


def test_preflib_files_that_count_from_0(write):
    named = "".join(f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate("wxyz"))
    inst = fp.read(write(f"{HEAD}{named}3: 1,3", "a.soi"))
    assert (inst.to_numpy()[0].tolist(), inst.label(0, "z")) == ([0, 3, 0, 2], "2nd choice")
    assert fp.read(write(f"{HEAD}3: 0,3", "a.soi")).to_numpy()[0].tolist() == [3, 0, 0, 2]
    categories = "# NUMBER CATEGORIES: 2\n# CATEGORY NAME 0: Yes\n# CATEGORY NAME 1: Mine\n"
    inst = fp.read(write(f"{HEAD}{categories}3: {{1,2,4}},3", "a.cat"), "yes=5,mine=conflict")
    assert (inst.to_numpy()[0].tolist(), inst.conflicts[0], inst.label(0, 0)) == (
        [5, 5, 0, 5],
        (0, 2),
        "Yes",
    )
