"""What a sheet holds beside its values, the advice that is given, and the ways of workbooks."""

import json
import pickle
import re
import shlex
import zipfile

import openpyxl
import pytest

import fairpar as fp
from fairpar.cli import main
from helpers import contents, read_with_notes, workbook
from test_sheets import AB, EMAILS, ESTATE, HEIRS, PROJECTS, THINGS, VALUES, XYZ

pytestmark = pytest.mark.usefixtures("cases")


def test_labels_are_kept_and_shown(run):
    inst, _ = read_with_notes("form-choices.csv", transpose=True, items=[*EMAILS[::-1], "new"])
    for same in inst, fp.Instance(inst, copies=2), pickle.loads(pickle.dumps(inst)):
        assert [same.label("Maps", who) for who in [*EMAILS, "new"]] == [
            "2nd choice",
            "3rd choice",
            "1st choice",
            None,
        ]
    shown = run("allocate", "bids-coi.csv", "--scores", "yes=2", "--explain", "ann")
    assert "Ann gets sorting (yes), worth 2" in shown


@pytest.mark.parametrize(
    ("text", "options", "agents", "conflicts"),
    [
        (
            "hotcrp-preferences.csv",
            {"negatives": "zero"},
            ["Ada Quill", "Ben Roe", "Cat Sun"],
            [("Ada Quill", "1"), ("Ada Quill", "2")],
        ),
        (
            "hotcrp-preferences.csv",
            {"negatives": "zero", "columns": "email,paper,preference"},
            EMAILS,
            [(EMAILS[0], "1"), (EMAILS[0], "2")],
        ),
        (
            "paper,title,given_name,family_name,email,preference\n7,T,A,B,a@x.org,-100\n7,T,C,D,c@x.org,3\n",
            {},
            ["A B", "C D"],
            [("A B", "7")],
        ),
        (
            "Reviewer,Paper ID,Score,COI?\nAl,1,5,no\nAl,2,9,advisor\nBea,1,2,TRUE\nBea,2,1,0",
            {},
            AB,
            [("Al", "2"), ("Bea", "1")],
        ),
        (
            "easychair-bids.csv",
            {"scores": "yes=2,maybe=1"},
            ["Ada Quill", "Ben Roe", "Cat Sun"],
            [("Ben Roe", "4")],
        ),
        (
            "bid;submission #;member #;member name\nyes;1;2;Al\nconflict;1;3;Bea",
            {"scores": "yes=1"},
            AB,
            [("Bea", "1")],
        ),
        (
            "bids-coi.csv",
            {"scores": "yes=2,coi=conflict"},
            HEIRS[:2],
            [("Ann", "voting"), ("Bo", "sorting")],
        ),
        (
            "n,oak,elm\nAl,mine,yes\nBea,yes,-1",
            {"scores": "yes=1,mine=conflict,-1=conflict"},
            AB,
            [("Al", "oak"), ("Bea", "elm")],
        ),
        ("bids-letter-case.csv", {"scores": "yes=2,maybe=1"}, HEIRS[:2], [("Ann", "voting")]),
        ("Al,Oak,1\nBea,OAK,conflict\nBea,elm,4", {}, AB, [("Bea", "Oak")]),
        (
            'n,oak,elm,fir,Conflicts\nAl,5,3,9,"oak, fir"\nBea,1,7,4,none',
            {},
            AB,
            [("Al", "oak"), ("Al", "fir")],
        ),
    ],
)
def test_no_conflict_is_lost(text, options, agents, conflicts, file):
    inst, _ = read_with_notes(file(text), **options)
    assert (inst.agents, inst.conflicts) == (agents, conflicts)


def test_counts_in_the_sheet(file):
    inst, notes = read_with_notes("quantity-row.csv")
    assert (contents(inst), inst.copies.tolist()) == ((HEIRS, THINGS, ESTATE), [1, 1, 2, 1])
    assert "'Quantity' was read as the copies" in notes
    text = "Course,Seats,Al,Bea\noak,2,50,10\nelm,,30,15\nfir,3,20,75\nMax courses,,1,2\nTotal,5,100,100"
    inst, _ = read_with_notes(file(text))
    assert (contents(inst), inst.copies.tolist(), inst.capacity.tolist()) == (
        VALUES,
        [2, 1, 3],
        [1, 2],
    )
    swapped, _ = read_with_notes(file(text), transpose=False)
    assert (swapped.agents, swapped.copies.tolist(), swapped.capacity.tolist()) == (
        XYZ,
        [1, 2],
        [2, 1, 3],
    )


@pytest.mark.parametrize(
    "text", ["openreview-scores.csv", "pA\t~Ada_Quill1\t.5\npB\t~Ben_Roe1\t.25"]
)
def test_the_output_says_which_side_is_which(text, file, run):
    shown = run("allocate", file(text))
    assert re.search("Agents: pA.*\nItems: ~Ada_Quill1", shown)
    assert "the papers are the agents" in shown


def test_inspect_shows_the_reading_and_divides_nothing(run, printed):
    shown = run("inspect", "quantity-row.csv")
    assert re.search(
        r"(?s)Agents: Ann, Bo and Cy.*row for each agent.*\(copies\) +1 +1 +2 +1", shown
    )
    assert "assignments" not in shown
    assert printed("inspect", "ranks-long.csv")["items"] == PROJECTS[:2]


@pytest.mark.parametrize(
    ("text", "flags", "status", "change"),
    [
        ("form-resubmitted.csv", "", 2, "3 agents, 3 items"),
        ("easychair-bids.csv", "", 2, "3 agents, 3 items"),
        ("n,x,y\na,yes,no\nb,Eager,meh", "--scores yes=2", 2, "2 agents, 2 items"),
        ("n,oak,Colour,elm\nAl,1,dark 1,2\nBea,2,pale 2,5", "", 2, "Items: oak and elm"),
        ("n,oak,elm\nAl,1,2\nBea,2,5\nby hand,no. 1,no. 2", "", 2, "Agents: Al and Bea"),
        ("n,oak,elm\nAl,1,2\n#N/A,2,5", "", 2, "Agents: Al."),
        ("n,oak,elm\nAl,1,2\n,2,5", "", 2, "Agents: Al."),
        ("n,oak,elm\nAl,1,2\nBea,2,1", "--scores 5,1", 2, "1st choice"),
        ("student,project,rank\nAl,oak,0.5", "", 2, "0.5"),
        ("who,what,bid,score\nAl,oak,1,7", "", 2, "1 agent, 1 item"),
        ("Al,oak,1\nal,oak,2", "", 2, "1 agent, 1 item"),
        (
            "Time,Name,Day [a],Day [b],Night [a],Night [b]\n9:00,Al,1,2,3,4",
            "",
            2,
            "Items: a and b.",
        ),
        ("Name,Art 1st choice,Sport 1st choice\nAl,clay,golf", "", 2, "Items: clay."),
        ("ranks-bare.csv", "", 0, "1st choice"),
        ("thousands-dots.csv", "", 0, "1,500"),
        ("quantity-row.csv", "", 0, "4 agents, 4 items."),
        ("share-column.csv", "", 0, "5 items"),
        ("items-as-rows.csv", "", 0, "Agents: piano"),
        ("n,Age,oak\nAl,31,2\nBea,28,5", "", 0, "Items: oak."),
        ("bids-letter-case.csv", "--scores yes=2,maybe=1", 0, "Ann, ann and Bo"),
        ("easychair-bids.csv", "--scores yes=2,maybe=1 --items 1,2", 2, "Items: 1 and 2."),
    ],
)
def test_advice_works_when_it_is_followed(text, flags, status, change, file, capsys):
    command = ["inspect", str(file(text)), *flags.split()]
    assert main(command) == status
    message = re.findall("(?m)^fairpar: .*", capsys.readouterr().err)[-1]
    advice = re.search(r"(--[a-z-]+(?: '[^']*'| [^ (]+)?) \([a-z_]+=[^)]", message)
    assert main(command + shlex.split(advice[1])) == 0, capsys.readouterr().err
    assert change in capsys.readouterr().out


def test_what_was_left_out_can_be_kept(file):
    assert read_with_notes("appraised-column.csv", keep="Appraised value")[0].n_agents == 4
    assert read_with_notes("footnote.csv", keep="line 6")[0].n_agents == 4
    assert read_with_notes("form-student-id.csv", keep=["student id"])[0].n_items == 4
    assert read_with_notes(file("student,project,rank\nAl,oak,7"), ranks=False)[0].to_numpy() == [
        [7]
    ]


@pytest.mark.parametrize(
    ("text", "name", "options"),
    [
        ("n,x\na,1", "a.csv", {"sheet": "s"}),
        ("n,x\na,1", "a.csv", {"scores": "yes=1"}),
        ("n,x\na,1", "a.csv", {"ignore": "Email"}),
        ("n,x\na,1", "a.csv", {"keep": "Email"}),
        ("n,x\na,1", "a.csv", {"layout": "wide", "columns": "1,2,3"}),
        ("agent,item,value\na,x,1", "a.csv", {"row_names": False}),
        ("[[1]]\n", "a.json", {"delimiter": ";"}),
        ("[[1]]\n", "a.json", {"skip_rows": 0}),
        ("[[1]]\n", "a.json", {"scores": "1=3"}),
        ("# NUMBER ALTERNATIVES: 1\n# NUMBER VOTERS: 1\n1: 1", "a.soc", {"header": True}),
        ("form-ranking.xlsx", "", {"delimiter": ";"}),
        ("form-ranking.xlsx", "", {"format": "csv"}),
        ("form-choices.csv", "", {"decimal": ","}),
    ],
)
def test_an_option_that_cannot_take_effect_is_refused(text, name, options, file):
    with pytest.raises(ValueError, match="|".join(options).replace("format", "not csv")):
        read_with_notes(file(text, name), **options)


def test_no_output_replaces_an_input(run, write):
    values, seats = write("n,x\na,1\n"), write("x,2\n", "seats.csv")
    link = values.with_name("link.csv")
    link.symlink_to(values)
    saved = write('{"a": ["x"]}', "saved.json")
    for words in (
        ["allocate", values, "-o", values],
        ["allocate", values, "-o", link],
        ["allocate", values, "--copies", 1, "--copies", seats, "-o", seats],
        ["verify", values, saved, "--plot", saved],
        ["subsidize", values, "--allocation", saved, "-o", saved],
    ):
        assert "would overwrite" in run(*words, status=2)
    assert (values.read_text(), seats.read_text()) == ("n,x\na,1\n", "x,2\n")


def test_marks_in_names_never_reach_the_terminal(run, printed, write):
    path = write('who,x\u202ey,z\x9b\n"a\nEF: yes",1,2\nb\u2066,2,1\n')
    for words in ["allocate", "--explain"], ["allocate", "--json"], ["inspect"]:
        shown = run(words[0], path, *words[1:])
        assert not re.search("[\u202e\u2066\x9b]|\nEF: yes", shown)
    assert printed("allocate", path)["items"] == ["x\u202ey", "z\x9b"]


def rewrite(path, *replacements):
    """Edits a workbook's XML, to give it what other programs write."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            for pattern, replacement in replacements:
                text = re.sub(pattern, replacement, text)
            archive.writestr(name, text)
    return path


def test_formulas(tmp_path):
    with pytest.raises(ValueError, match="row 2, column 2.*never computed"):
        fp.read("formula-never-computed.xlsx")

    def book(cell, *replacements):
        path = workbook(tmp_path / "a.xlsx", [["n", "x", "y"], [cell, 3, "=B2-3"]])
        return rewrite(path, *replacements)

    zero, no_flag = ("</f><v ?/?>(</v>)?", "</f><v>0</v>"), (' fullCalcOnLoad="1"', "")
    with pytest.raises(ValueError, match="row 2, column 3.*never computed"):
        fp.read(book("a", zero))
    assert fp.read(book("a", zero, no_flag)).to_numpy().tolist() == [[3, 0]]
    assert "1 empty cell" in read_with_notes(book("a", ('<c r="C2"', '<c r="C2" t="str"')))[1]
    with pytest.raises(ValueError, match="row 2: '#N/A' is a formula that gave no name"):
        fp.read(book("#N/A", zero, no_flag))


def test_numbers_in_a_workbook_keep_their_digits(tmp_path):
    book = openpyxl.Workbook()
    for row in ["student", 6.006, 18.1, 7], [2.125, 1 / 3, 1.125, 1]:
        book.active.append(row)
    book.active["C1"].number_format, book.active["D1"].number_format = "0.00", "000"
    book.save(tmp_path / "a.xlsx")
    for decimal in None, ",":
        inst = fp.read(tmp_path / "a.xlsx", decimal=decimal)
        assert contents(inst) == (["2.125"], ["6.006", "18.10", "007"], [[1 / 3, 1.125, 1]])


def test_hidden_parts_of_a_workbook(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["n", "x", "y"], ["a", 1, 5], ["b", 7, 4]], [["lists"]])
    book = openpyxl.load_workbook(path)
    book["s1"].sheet_state = "hidden"
    book["s0"].row_dimensions[3].hidden = book["s0"].column_dimensions["B"].hidden = True
    book.save(path)
    inst, notes = read_with_notes(path)
    assert contents(inst) == (["a", "b"], ["x", "y"], [[1, 5], [7, 4]])
    assert "--ignore 'column 2,row 3'" in notes
    assert contents(read_with_notes(path, ignore="column 2,row 3")[0]) == (["a"], ["y"], [[5]])


@pytest.mark.parametrize(("last", "ignored"), [("Copies", []), ("Cy", ["Cy"])])
def test_a_stray_cell_in_a_row_that_holds_no_values(write, last, ignored):
    path = write(f"name,x,y\nAnn,1,2\nBo,2,1\n{last},1,2,5\n")
    with pytest.raises(ValueError, match=r"column 4 is filled only in .* --ignore 'column 4'"):
        fp.read(path, ignore=ignored)
    inst, _ = read_with_notes(path, ignore=[*ignored, "column 4"])
    assert contents(inst) == (["Ann", "Bo"], ["x", "y"], [[1, 2], [2, 1]])


def test_a_huge_number_is_no_rank(write):
    with pytest.raises(ValueError, match="line 3, column 3: '1e400' is not a rank"):
        fp.read(write("name,x,y\nAnn,1,2\nBo,2,1e400\n"), ranks=True)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (10**400, "it is too large"),
        (10**30, f"{10**30} is not a rank"),
        ("many", "'many' is not a number"),
        ("1.5", "1.5 is not a rank"),
    ],
    ids=range(4),
)
def test_a_bad_rank_in_json_is_refused_by_name(entry, cause, write):
    path = write(json.dumps({"Ann": {"x": 1, "y": entry}}), "a.json")
    with pytest.raises(ValueError, match=f"agent 'Ann' for item 'y': {cause}"):
        fp.read(path, ranks=True)
