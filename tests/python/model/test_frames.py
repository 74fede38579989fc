import datetime
import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse as sp
import xarray as xr

import fairpar as fp
from helpers import contents

COLUMNS = {"who": ["Ann", "Bo"], "car": [0.1, 0.3], "rug": [2, 0]}
EXPECTED = (["Ann", "Bo"], ["car", "rug"], [[0.1, 2], [0.3, 0]])
LONG = {"score": [0.1, 2, 0.3], "reviewer": ["Ann", "Ann", "Bo"], "paper": ["car", "rug", "car"]}
FRAME = pd.DataFrame(COLUMNS).set_index("who")

CONTAINERS = {
    "pandas": lambda: FRAME,
    "pandas, names in a column": lambda: pd.DataFrame(COLUMNS),
    "pandas, Float32": lambda: FRAME.astype("Float32"),
    "pandas, mixed nullable": lambda: FRAME.astype({"car": "Float32", "rug": "Int8"}),
    "pandas, Arrow types": lambda: FRAME.astype("float32[pyarrow]"),
    "pandas, long": lambda: pd.DataFrame(LONG, index=[7, 3, 9]),
    "dict of Series": lambda: {"Ann": FRAME.loc["Ann"], "Bo": FRAME.loc["Bo"][::-1]},
    "Polars": lambda: pl.DataFrame(COLUMNS, schema_overrides={"car": pl.Float32}),
    "Polars, long": lambda: pl.DataFrame(LONG, schema_overrides={"paper": pl.Categorical}),
    "Arrow": lambda: pa.table(COLUMNS),
    "Arrow batch": lambda: pa.record_batch(COLUMNS),
    "xarray": lambda: xr.DataArray(FRAME),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_frames_keep_their_labels(kind):
    inst = fp.Instance(CONTAINERS[kind]())
    assert (contents(inst), inst.unit) == (EXPECTED, 0.1)


def test_numbered_long_frames_and_ids_are_not_items():
    inst = fp.Instance(pd.DataFrame({"agent": [0, 0, 1], "item": [5, 6, 5], "value": [3, 4, 9]}))
    assert contents(inst) == ([0, 1], [5, 6], [[3, 4], [9, 0]])
    with pytest.warns(fp.InputWarning, match="'Student ID' was read as the agents"):
        assert contents(fp.Instance(pl.DataFrame({"Student ID": [41], "x": [3]}))) == (
            [41],
            ["x"],
            [[3]],
        )
    saved = pd.read_csv(io.StringIO(pd.DataFrame(COLUMNS).to_csv()))
    with pytest.warns(fp.InputWarning, match="row numbers"):
        assert contents(fp.Instance(saved)) == EXPECTED
    with pytest.raises(ValueError, match="pair .* twice"):
        fp.Instance(pd.concat([pd.DataFrame(LONG)] * 2))


def test_series_as_rows_are_matched_by_label():
    inst = fp.Instance([FRAME.loc["Ann"], FRAME.loc["Bo"][::-1]])
    assert contents(inst) == ([0, 1], *EXPECTED[1:])
    with pytest.raises(ValueError, match="'car' is used twice"):
        fp.Instance([pd.Series([1, 2], ["car", "car"])])


def test_series_of_owners_counts_and_payments_are_matched_by_label():
    inst = fp.Instance(FRAME)
    for owners in [0, 1], ["Ann", "Bo"]:
        assert fp.Allocation(inst, pd.Series(owners, ["rug", "car"])).owner.tolist() == [1, 0]
        assert fp.Allocation(inst, pd.Series(owners)).owner.tolist() == [0, 1]
    assert fp.Allocation(inst, pd.Series({"rug": "Bo", "car": None})).owner.tolist() == [-1, 1]
    assert fp.Allocation(np.ones((2, 2)), pd.Series([0, 1], [1, 0])).owner.tolist() == [1, 0]
    assert fp.Allocation(inst, pd.Series({"Bo": ["car"]})).owner.tolist() == [1, -1]
    counts = pd.Series({"rug": 3, "car": 2})
    for given in counts, xr.DataArray(counts), pd.Series([2, 3]):
        assert fp.Instance(inst, copies=given).copies.tolist() == [2, 3]
    assert fp.verify(inst, [0, 1], pd.Series({"Bo": 1, "Ann": 0})).payments.tolist() == [0, 1]
    for series, message in [
        (pd.Series([3, 2], [1, 0]), "leftover row numbers"),
        (pd.Series([3]), "leftover row numbers"),
        (pd.Series([3, 2], ["car", "car"]), "'car' is used twice"),
    ]:
        with pytest.raises(ValueError, match=message):
            fp.Instance(inst, copies=series)


@pytest.mark.parametrize("form", [sp.dok_matrix, sp.dok_array])
def test_dok_matrices(form):
    assert fp.Instance(form(np.eye(2))).to_numpy().tolist() == [[1, 0], [0, 1]]
    assert fp.Instance(form((2, 3))).n_items == 3


@pytest.mark.parametrize("gap", ["agent", "value"])
def test_a_null_in_a_dictionary_column_is_no_other_rows_entry(gap):
    columns = {"agent": ["Ann", "Bo", "Cy"], "item": ["x", "y", "z"], "value": [1, 2, 3]}
    wide = {"name": columns["agent"], "x": columns["value"]}
    columns[gap][1] = None
    for given in columns, wide:
        table = pa.table({key: pa.array(x).dictionary_encode() for key, x in given.items()})
        with pytest.raises(
            ValueError, match="row 1 of the frame lacks" if gap == "agent" else "Bo"
        ):
            fp.Instance(table)


def test_a_dictionary_column_with_no_nulls_reads_as_its_entries():
    table = pa.table({"name": pa.array(["Bo", "Ann"]), "x": pa.array([7, 2]), "y": [0.5, 0.5]})
    encoded = pa.table({key: table[key].dictionary_encode() for key in table.column_names})
    assert contents(fp.Instance(encoded)) == (["Bo", "Ann"], ["x", "y"], [[7, 0.5], [2, 0.5]])


@pytest.mark.parametrize("index", [["Ann", "Bo"], [7, 3], [("a", 1), ("b", 2)]])
@pytest.mark.parametrize("is_named", [False, True])
def test_the_index_of_a_pandas_frame_stays_one_in_arrow(index, is_named):
    frame = pd.DataFrame({"x": [1, 2], "y": [3, 4]}, index=pd.Index(index))
    if is_named:
        frame.index.names = ["zone", "plot"][: frame.index.nlevels]
    table = pa.Table.from_pandas(frame, preserve_index=True)
    for form in [table] if is_named else [table, pl.from_arrow(table)]:
        assert contents(fp.Instance(form)) == (index, ["x", "y"], [[1, 3], [2, 4]])


@pytest.mark.parametrize("form", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_frame_of_pairs_is_read_by_rows(form):
    values, pairs = np.ones((3, 3)), form({"a": [0, 1], "b": [2, 0]})
    assert fp.Instance(values, conflicts=pairs).conflicts == [(0, 2), (1, 0)]
    assert fp.Instance(values, forced=pairs).forced == [(0, 2), (1, 0)]
    assert fp.Instance(values, clashes=pairs).clashes == [(0, 1), (0, 2)]
    paper_first = form({"paper": [2], "reviewer": [1]})
    assert fp.Instance(values, conflicts=paper_first).conflicts == [(1, 2)]
    with pytest.raises(ValueError, match="conflicts: a frame needs two columns"):
        fp.Instance(values, conflicts=form({"a": [0, 1], "b": [1, 1], "c": [2, 2]}))


def test_dates_stay_dates_as_names():
    days = [datetime.datetime(2025, 3, 1), datetime.datetime(2025, 3, 2, 9, 30)]
    stamps = np.array(days, "datetime64[ns]")
    long = pd.DataFrame({"agent": ["Ann", "Bo"], "item": stamps, "value": [1, 2]})
    for form in long, pl.from_pandas(long), pa.Table.from_pandas(long):
        assert fp.Instance(form).items == days
    assert fp.Instance(pl.DataFrame({"day": stamps, "x": [1, 2]})).agents == days
    inst = fp.Instance(np.eye(2), items=stamps, conflicts=[(0, stamps[1])])
    assert (inst.items, inst.conflicts) == (days, [(0, days[1])])


def test_a_missing_name_is_refused_in_plain_words():
    names = pd.array(["Ann", pd.NA], dtype="string")
    for frame in [
        pd.DataFrame({"agent": names, "item": ["x", "y"], "value": [1, 2]}),
        pd.DataFrame({"name": names, "x": [1, 2]}),
        pd.DataFrame({"x": [1, 2]}, index=names),
        pd.DataFrame([[1, 2]], columns=names),
    ]:
        with pytest.raises(ValueError, match="row 1 of the frame lacks|has no (name|heading)"):
            fp.Instance(frame)


def test_integers_of_128_bits():
    frame = pl.DataFrame({"x": [1, 2**60]}, schema={"x": pl.Int128})
    assert fp.Instance(frame).to_numpy().tolist() == [[1], [2**60]]
    with pytest.raises(ValueError, match="agent 1"):
        fp.Instance(pl.DataFrame({"x": [1, 2**100]}, schema={"x": pl.Int128}))
