import gzip
import io

import numpy as np
import pytest

import fairpar as fp
from helpers import CLEAN, LONG, contents, read_with_notes, workbook

EXPECTED = (["Zoë", "Bo"], ["piano", "café", "car"], [[1200.5, 3, 0], [10.25, 7, 15000]])


FORMS = {
    "clean": (CLEAN, ""),
    "tabs": (CLEAN.replace(",", "\t"), ""),
    "spaces": (CLEAN.replace(",", "  "), ""),
    "byte-order mark": (CLEAN.encode("utf-8-sig"), ""),
    "UTF-16": (CLEAN.encode("utf-16"), ""),
    "UTF-16 unmarked": (CLEAN.encode("utf-16-be"), ""),
    "code page": (CLEAN.encode("cp1252"), "Windows-1252"),
    "decomposed accents": (CLEAN.replace("é", "e\u0301"), ""),
    "gzip": (gzip.compress(CLEAN.encode()), ""),
    "CRLF": (CLEAN.replace("\n", "\r\n"), ""),
    "CR": (CLEAN.replace("\n", "\r"), ""),
    "semicolons": (CLEAN.replace(",", ";").replace(".", ","), ""),
    "sep line": ("sep=|\n" + CLEAN.replace(",", "|"), ""),
    "euros": ("n;piano;café;car\nZoë;1.200,50 €;3 €;0 €\nBo;10,25 €;7 €;15.000 €", ""),
    "dollars": ('n,piano,café,car\nZoë,"$1,200.50",$3,$0\nBo,$10.25,$7,"15,000"', ""),
    "spaced thousands": (CLEAN.replace("15000", "15\u202f000").replace("1200", "1'200"), ""),
    "stray spaces": (CLEAN.replace(",", " , ").replace("Bo", '"Bo\xa0"'), ""),
    "blank rows": ("\n" + CLEAN.replace("\n", "\n,,,\n\n"), ""),
    "empty margins": ("".join(f",{line},,\n" for line in CLEAN.splitlines()), ""),
    "title": ("The estate, 2024\n\n" + CLEAN, "line 1 was read as a title"),
    "padded title": ("The estate,,,\n" + CLEAN, "title"),
    "empty corner": (CLEAN.removeprefix("name"), ""),
    "no corner": (CLEAN.removeprefix("name,"), "one cell short"),
    "names last": ("piano,café,car,name\n1200.5,3,0,Zoë\n10.25,7,15000,Bo", ""),
    "empty cell": (CLEAN.replace(",0\n", ",\n"), "1 empty cell counted as 0"),
    "totals row": (CLEAN + "Total,1210.75,10,15000\n", "line 4 holds totals"),
    "unnamed totals": (CLEAN + ",1210.75,10,15000\n", "line 4 holds totals"),
    "totals column": (
        "n,piano,café,car,SUM\nZoë,1200.5,3,0,1203.5\nBo,10.25,7,15000,15017.25",
        "column 5",
    ),
    "long": (LONG, ""),
    "long with header": ("agent,item,value\n" + LONG, ""),
    "long with odd header": ("a,b,c\n" + LONG, "read as a header"),
    "long with total": (LONG + "Total,,16220.75", "line 6 holds totals"),
    "long with more columns": (
        "day,who,what,bid\n" + "".join(f"1,{r}\n" for r in LONG.split()),
        "'who' as the agent",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_like_the_clean_file(form, write):
    content, expected_note = FORMS[form]
    inst, notes = read_with_notes(write(content))
    assert contents(inst) == EXPECTED
    assert inst.is_exact
    assert expected_note in notes
    assert bool(notes) == bool(expected_note)


@pytest.mark.parametrize(
    ("text", "agents", "items"),
    [
        ("1,2\n3,4", [0, 1], [0, 1]),
        ("x,y\n1,2\n3,4", [0, 1], ["x", "y"]),
        ("a,1,2\nb,3,4", ["a", "b"], [0, 1]),
        (",0,1\n0,1,2\n1,3,4", ["0", "1"], ["0", "1"]),
        ("agent,101,205\n7,1,2\n9,3,4", ["7", "9"], ["101", "205"]),
        ('n,"x, ""y""","z\nz"\na,1,2\nb,3,4', ["a", "b"], ['x, "y"', "z\nz"]),
        ("1.0e+00 2.0e+00\n3.0e+00 4.0e+00", [0, 1], [0, 1]),
    ],
)
def test_matrices_with_and_without_names(text, agents, items):
    assert contents(fp.read(io.StringIO(text))) == (agents, items, [[1, 2], [3, 4]])
    assert contents(fp.read(io.StringIO(text), transpose=True)) == (items, agents, [[1, 3], [2, 4]])


@pytest.mark.parametrize(
    ("text", "message", "options", "values"),
    [
        ('n,x,y\na,"1,000",2', "line 2, column 2.*--decimal", {"decimal": "."}, [[1000, 2]]),
        ('n,x,y\na,"1,000",2', "thousands or a decimal", {"decimal": ","}, [[1, 2]]),
        ("n;x;y\na;1.500;2", "--decimal", {"decimal": ","}, [[1500, 2]]),
        ("a,1,5\na,2,3\nb,1,4", "line 1.*--layout long", {"layout": "long"}, [[5, 3], [4, 0]]),
        (
            "0,0,5\n0,1,3\n1,0,4",
            "--layout wide",
            {"layout": "wide"},
            [[0, 0, 5], [0, 1, 3], [1, 0, 4]],
        ),
        (
            "n,x\na,1\na,2",
            "line 3.*'a'.*line 2.*--duplicates",
            {"duplicates": "rename"},
            [[1], [2]],
        ),
        ("n,x,x,y\na,1,2,3", "column 3.*'x'", {"duplicates": "max"}, [[2, 3]]),
        ("a,x,0.1\nb,x,5\na,x,0.2", "line 3.*pair.*line 1", {"duplicates": "sum"}, [[0.3], [5]]),
        ("a,x,1\nb,x,5\na,x,2", "--duplicates", {"duplicates": "last"}, [[2], [5]]),
        ("a,x,1\nb,x,5\na,x,2", "--duplicates", {"duplicates": "first"}, [[1], [5]]),
        ("n,x,y\na,1,(2)", "line 2, column 3.*--negatives zero", {"negatives": "zero"}, [[1, 0]]),
        ("n,x,y\na,1,2\nTotal,5,5", "line 3.*--totals", {"totals": "keep"}, [[1, 2], [5, 5]]),
        ("n,x,y\na,1,2\nTotal,5,5", "--totals", {"totals": "drop"}, [[1, 2]]),
        ("a,x,Yes\na,y,no", "line 1, column 3.*--scores", {"scores": "yes=2,no=0.5"}, [[2, 0.5]]),
        ("q,r,s,t\n1,a,x,5", "not a number", {"columns": "r,s,t"}, [[5]]),
        ("9,5,a,x", "not a number|no values", {"columns": [3, 4, 2]}, [[5]]),
        ("k,x\n1,5\n2,5\n3,5\n4,5", "--row-names", {"row_names": True}, [[5]] * 4),
        (",7,3\n5,1,2\n9,3,4", "--header", {"header": True}, [[1, 2], [3, 4]]),
        ("by,me,today\nn,x,y\na,1,2", "--skip-rows", {"skip_rows": 1}, [[1, 2]]),
        ("n,x\nЖеня,1".encode("cp1251"), "line 2.*--encoding", {"encoding": "cp1251"}, [[1]]),
    ],
)
def test_an_unclear_file_names_the_option_that_settles_it(text, message, options, values, write):
    with pytest.raises(ValueError, match=message):
        read_with_notes(write(text))
    assert read_with_notes(write(text), **options)[0].to_numpy().tolist() == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("n,x,y\na,1,2\nb,1\nc,1,2", "line 3 has 2 cells"),
        ("name,x,y\na,1,2,3", "line 1 has 3 cells"),
        ('n,x\na,"1\nb,2', "line 2: a quotation mark"),
        ("n,x,y\na,1,NaN", "line 2, column 3: 'NaN'"),
        ("n;x;y\na;1,5;2.5", "different decimal marks"),
        ("n,x,y\na,$1,€2", "different currencies"),
        ("n,x,y\na,1,2\n,3,9", "line 3 has no name"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(text, message, write):
    with pytest.raises(ValueError, match=f"values.csv: .*({message})"):
        fp.read(write(text))


def test_a_total_under_an_unknown_name_is_pointed_out(write):
    inst, notes = read_with_notes(write(CLEAN + "Yhteensä,1210.75,10,15000"))
    assert inst.n_agents == 3
    assert "line 4 ('Yhteensä') is the sum of the others" in notes


def test_long_integers_stay_exact(write):
    inst = fp.read(write(f"n,x,y\na,{2**60 + 1},1"))
    assert inst.to_numpy().tolist() == [[2**60 + 1, 1]]


def test_bids_conflicts_and_unlisted_pairs(write):
    path = write("Bidder,Submission,Bid\nr1,7,yes\nr1,8,Conflict\nr2,8,maybe\n")
    inst = fp.read(path, scores={"yes": 2, "maybe": 1})
    assert (inst.to_numpy().tolist(), inst.conflicts) == ([[2, 0], [0, 1]], [("r1", "8")])
    inst = fp.read(path, "yes=2,maybe=1", transpose=True, unlisted="conflict")
    assert inst.conflicts == [("7", "r2"), ("8", "r1")]


def test_a_large_long_table_is_stored_sparse(write):
    inst = fp.read(write("".join(f"a{k},g{k},{k}\n" for k in range(50_000))))
    assert inst.is_sparse
    assert np.array_equal(fp.verify(inst, np.arange(50_000)).utilities, np.arange(50_000))


def test_workbooks(tmp_path):
    rows = [
        ["Estate"],
        [],
        ["name", *EXPECTED[1]],
        ["Zoë", 1200.5, 3, None],
        ["Bo", "10.25", 7, 15000],
    ]
    path = workbook(tmp_path / "a.xlsx", [*rows, ["Total", "=SUM(B4:B5)"]])
    assert contents(read_with_notes(path)[0]) == EXPECTED
    path = workbook(path, [[1.234, 0.1 + 0.2]], [["n", "x"], ["a", "=1+1"]])
    assert fp.read(path, sheet="s0").to_numpy().tolist() == [[1.234, 0.3]]
    with pytest.raises(ValueError, match="sheets s0 and s1.*--sheet"):
        fp.read(path)
    with pytest.raises(ValueError, match="row 2, column 2: '=1\\+1'"):
        fp.read(path, sheet="s1")


def test_limits_from_side_files(write):
    inst, notes = read_with_notes(
        write(CLEAN),
        copies=write("item,copies\ncar,3\n", "copies.csv"),
        capacity=write('{"Bo": 1}', "capacity.json"),
        conflicts=write("agent;item\nZoë;car\n", "conflicts.csv"),
    )
    assert (inst.copies.tolist(), inst.capacity.tolist()) == ([1, 1, 3], [3, 1])
    assert inst.conflicts == [("Zoë", "car")]
    assert "does not name 2 items (piano and café)" in notes
    with pytest.raises(ValueError, match="copies.csv: line 2: unknown item 'cart'"):
        fp.read(write(CLEAN), copies=write("piano,2\ncart,3\n", "copies.csv"))
