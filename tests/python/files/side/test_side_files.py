"""Limits, rosters and allocations in files of their own."""

import csv

import pytest

import fairpar as fp
from helpers import read_with_notes, workbook

pytestmark = pytest.mark.usefixtures("cases")

BIDS = {"path": "easychair-bids.csv", "scores": "yes=2,maybe=1"}
ADA = "~Ada_Quill1"


def read(path, **options):
    return read_with_notes(path, **options)[0]


@pytest.mark.parametrize(
    "text",
    [
        None,
        "Seats for the autumn\n\nSeats;Room;Course\n2;A1;ALGEBRA\n3;A1;biology\n2;B;drawing\n4;B;economics\nTotal;;",
        "2,algebra\n3,biology\n2,drawing\n4,economics\n",
        "Kurs,Plätze\nalgebra,2\nbiology,3\ndrawing,2.0\neconomics,4\n",
        '{"Algebra": 2, "biology": 3, "drawing": 2, "economics": 4}',
    ],
)
def test_counts_match_the_courses(text, write, root):
    seats = write(text, "seats.csv") if text else "seats-letter-case.csv"
    assert read(root / "examples" / "courses.csv", copies=seats).copies.tolist() == [2, 3, 2, 4]


def test_side_files_may_be_workbooks(tmp_path, root):
    seats = workbook(
        tmp_path / "a.xlsx", [["Seats"], ["code", "course", "seats"], [101, "biology", 3]]
    )
    inst, notes = read_with_notes(root / "examples" / "courses.csv", copies=seats)
    assert inst.copies.tolist() == [1, 3, 1, 1]
    assert "does not name 3 items (algebra, drawing and economics)" in notes
    pairs = workbook(tmp_path / "b.xlsx", [["Item", "Heir"], ["car", "ann"]])
    assert fp.load(pairs, fp.read(root / "examples" / "estate.csv")).bundles["Ann"] == ["car"]


def test_a_default_and_its_exceptions(printed, write):
    words = ["allocate", "openreview-scores.csv", "--transpose", "--copies", 2]
    for flags in [3, "--capacity", "one-load.csv"], ["one-load.csv", "--capacity", 3]:
        bundles = printed(*words, "--capacity", *flags)["bundles"]
        assert list(map(len, bundles.values())) == [0, 3, 3]
    loads = write("email,max papers\nBEN@example.org,1\n", "loads.csv")
    assert read(
        "hotcrp-preferences.csv", negatives="zero", capacity=[2, loads]
    ).capacity.tolist() == [2, 1, 2]


@pytest.mark.parametrize(
    "text",
    [
        None,
        "~ada_quill1;pA\n",
        "Known conflicts\nsubmission,reviewer,why\npA,~Ada_Quill1,same lab\n",
        "pA,~Ada_Quill1,-1\npB,~Ben_Roe1,0\n",
        "reviewer,paper,conflict\n~Ada_Quill1,pA,1\n~Ben_Roe1,pB,0\n",
        'reviewer,papers\n~Ada_Quill1,"pA"\n~Ben_Roe1,\n',
    ],
)
def test_conflicts(text, write):
    conflicts = write(text, "conflicts.csv") if text else "conflict-one-row.csv"
    assert read("openreview-scores.csv", transpose=True, conflicts=conflicts).conflicts == [
        (ADA, "pA")
    ]
    assert read("openreview-scores.csv", conflicts=conflicts).conflicts == [("pA", ADA)]


def test_headings_settle_pairs_of_numbers(write):
    values = write("reviewer,paper,score\n1,1,5\n1,2,4\n2,1,3\n2,2,9\n")
    conflicts = write("paper,reviewer\n1,2\n", "conflicts.csv")
    assert read(values, conflicts=conflicts).conflicts == [("2", "1")]
    assert read(values, conflicts=conflicts, transpose=True).conflicts == [("1", "2")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pZ,~Zed_Moe1\npA,~Ada_Quill1\n", "line 1: unknown"),
        ("Ada,Trees\n", "line 1: unknown"),
        ("pA,~Ada_Quill1\npB,~Ben_Row1\n", "line 2: unknown.*did you mean '~Ben_Roe1'"),
    ],
)
def test_a_row_with_unknown_names_is_never_dropped(text, message, write):
    with pytest.raises(ValueError, match=message):
        read("openreview-scores.csv", conflicts=write(text, "conflicts.csv"))


def test_openreview_constraints():
    for option in "conflicts", "forced":
        limits = {option: "openreview-constraints.csv"}
        inst = read("openreview-scores.csv", transpose=True, **limits)
        assert (inst.conflicts, inst.forced) == ([("~Ada_Quill1", "pA")], [("~Cat_Sun1", "pD")])


def test_a_roster_brings_in_the_paper_with_no_bids():
    with pytest.raises(ValueError, match="line 4: unknown item '3'.*--items"):
        read(**BIDS, copies="easychair-papers.csv")
    inst = read(**BIDS, copies="easychair-papers.csv", items="easychair-papers.csv")
    assert (inst.items, inst.conflicts) == (["1", "2", "3", "4"], [("Ben Roe", "4")])
    assert inst.to_numpy().tolist() == [[2, 1, 0, 0], [0, 2, 0, 0], [1, 0, 0, 2]]
    assert fp.verify(inst, fp.allocate(inst)).complete
    only_bids = read(**BIDS, items=[4, 3, 2, 1], unlisted="conflict")
    assert sum(item == "3" for _, item in only_bids.conflicts) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Zed Moe\nben\nAda\n",
        "Class 4b\nStudent\nZed Moe\nBen\nAda\n",
        "No.,Name\n1,Zed Moe\n2,Ben\n3,Ada\n",
        '["Zed Moe", "Ben", "Ada"]',
    ],
)
def test_a_roster_brings_in_the_student_who_never_answered(text, write):
    inst, notes = read_with_notes(
        "ranks-long.csv", agents=write(text, "class.txt"), items=["Maps", "Robots", "Bees"]
    )
    assert inst.agents == ["Zed Moe", "Ben", "Ada"]
    assert inst.to_numpy().tolist() == [[0, 0, 0], [2, 1, 0], [1, 2, 0]]
    assert "adds 1 agent with no values: Zed Moe" in notes


def test_a_roster_names_what_had_no_names(write):
    values = write("[[1, 2], [3, 4], [5, 6]]", "a.json")
    inst = fp.read(values, transpose=True, agents=["a", "b"])
    assert (inst.agents, inst.items) == (["a", "b"], [0, 1, 2])
    with pytest.raises(ValueError, match="does not name its 3 agents"):
        fp.read(values, agents=["a", "b"])


@pytest.mark.parametrize(
    ("text", "bundles"),
    [
        ("allocation-lists.csv", {"Ann": ["piano", "dining table"], "Bo": ["sailboat", "camera"]}),
        ("allocation-item-first.csv", {"Ann": ["piano"], "Dee": ["car"]}),
        ("Our plan\nann,Piano,rug\nBo,car\nCy\n", {"Ann": ["piano", "rug"], "Bo": ["car"]}),
        ("Wer\tWas\nAnn\tpiano, books and rug\nBo\t-\n", {"Ann": ["piano", "books", "rug"]}),
        ("Lot,Worth,Thing,Taken by\n1,4200,piano,Ann\n2,900,watch,\n", {"Ann": ["piano"]}),
    ],
)
@pytest.mark.filterwarnings("ignore::fairpar.InputWarning")
def test_allocations_written_by_hand(text, bundles, write, root):
    loaded = fp.load(
        write(text) if "\n" in text else text, fp.read(root / "examples" / "estate.csv")
    )
    assert {agent: items for agent, items in loaded.bundles.items() if items} == bundles


def test_an_allocation_by_hand_loads_by_its_headings_alone(write):
    assert fp.load("allocation-lists.csv").bundles["Bo"] == ["sailboat", "camera"]
    with pytest.warns(fp.InputWarning, match="line 4, so those items go to nobody"):
        loaded = fp.load(write("agent,item,payment\nAnn,car,0\nBo,,2.5\n,rug,\n"))
    assert (loaded.owner.tolist(), loaded.payments.tolist()) == ([0, -1], [0, 2.5])


def test_a_saved_name_is_no_formula_under_any_delimiter(tmp_path):
    names = ["x;=1+1", "x;'=1", 'y; "@a', "z\t-2", "w\n+1", "plain;text"]
    allocation = fp.Allocation(fp.Instance([[1] * 6] * 6, names, names), range(6))
    allocation.stats["note"] = "x;=1+1"
    fp.save(allocation, tmp_path / "a.csv")
    for delimiter in ",;\t":
        with open(tmp_path / "a.csv", encoding="utf-8-sig", newline="") as stream:
            cells = [cell for row in csv.reader(stream, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]
    loaded = fp.load(tmp_path / "a.csv")
    assert (loaded, loaded.stats) == (allocation, allocation.stats)
