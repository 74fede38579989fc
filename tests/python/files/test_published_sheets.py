"""Sheets in the shapes that teachers, organisers and products really write. See cases/sheets."""

import itertools
import json
import re

import openpyxl
import pytest

from helpers import commands_in, contents, read_with_notes

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

ONE = "--capacity 1"
BOOK = "workbook-limits-on-a-sheet.xlsx"
THREE = "Ann=Robots Bo=Bees Cy=Maps"
TA = "--names name --values D:F --capacity :max_assigned --scores p=2,w=1,u=conflict"


@pytest.fixture(autouse=True)
def among_the_sheets(monkeypatch, root):
    monkeypatch.chdir(root / "tests" / "python" / "cases" / "sheets")


def in_short(bundles):
    """With first names only."""
    return " ".join(f"{name.split()[0]}={','.join(sorted(x))}" for name, x in bundles.items())


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (f"choices-french-numbered.csv {ONE}", "1001=3 1002=1 1003=2"),
        (f"choices-dutch.csv {ONE}", "Anna=Robots Bas=Kaarten Cor=Bijen"),
        (f"choices-german-numbered.csv {ONE}", "Anna=3 Ben=1 Cara=2"),
        (
            f"choices-french-surname-first.csv {ONE} --copies 2",
            "Anne=Robots Luc=Cartes Zoe=Abeilles Paul=Robots Eve=Cartes Max=Abeilles",
        ),
        (f"form-portuguese-choices.xlsx {ONE}", "Ana=Robôs Rui=Mapas Eva=Abelhas"),
        (f"choices-in-one-cell.txt {ONE}", "Ann=3 Bo=1 Cy=2"),
        (f"choices-ragged-item-list.txt {ONE}", "Ann=Bees Bo=Robots Cy=Maps"),
        (f"msforms-one-answer.xlsx {ONE}", "Ann=Roboter"),
        (f"long-french-ids.csv {ONE}", "501=26 502=14"),
        ("two-items-scored.csv --scores 1=9,2=1", "Ann=Kites Bo=Drums"),
        (f"seats-row.csv {ONE} --copies :Vacancies", "Ann=Robots Bo=Robots Cy=Maps"),
        (f"ta-words-with-load.csv {TA}", "Ann=2 Bo= Cy=0,1"),
        (
            f"{BOOK} --sheet Ranks --ranks {ONE} --copies {BOOK}:Projects",
            "Ann=Robots Bo=Robots Cy=Maps",
        ),
        (f"qualtrics-rank-order.csv {ONE}", THREE),
        (f"qualtrics-rank-order-anonymous.csv {ONE}", THREE),
        (f"surveymonkey-ranking.csv {ONE}", THREE),
        (f"moodle-ratings-ranked.csv {ONE}", THREE),
        (f"choices.ods {ONE}", "Ann=Robots Bo=Maps"),
        (f"projects-fence.csv {ONE}", THREE),
        ("hotcrp-topics.csv --negatives keep --capacity 2", "Ann=2,3 Bo=1"),
        (
            "easychair-bids.csv --scores yes=2,maybe=1 --items easychair-submissions.csv",
            "Ann=1 Bo=2",
        ),
    ],
)
def test_each_gets_what_they_asked_for(command, expected, printed):
    assert in_short(printed("allocate", *command.split())["bundles"]) == expected


@pytest.mark.parametrize(
    ("name", "values", "note"),
    [
        ("form-checkboxes.csv", [[1, 1, 0], [0, 1, 1], [1, 0, 1]], "ticked"),
        ("doodle-poll.csv", [[1, 0, 1], [1, 1, 0], [0, 0, 1]], "tally"),
        ("doodle-edited-with-totals.xlsx", [[1, 0, 1], [1, 1, 0], [0, 0, 1]], "tally"),
        ("doodle-french.xls", [[2, 0, 1], [0, 2, 0], [0, 0, 2]], "(ok)=1"),
        ("framadate-poll.csv", [[2, 0, 1], [0, 2, 0], [1, 0, 2]], "Framadate"),
        ("cmt-bids-xml-spreadsheet.xls", [[3, 0, 0], [1, 2, 0], [0, 2, 3]], "CMT"),
        ("moodle-ratings-deny.csv", [[5, 3, 0], [5, 3, 0], [5, 0, 0]], "0=conflict"),
        ("rooms-thousands-points.xlsx", [[1300, 1000, 700], [1000, 1050, 950]], "thousands"),
        ("heirs-thousands-commas.csv", [[4200, 5500, 1500, 800]], "thousands"),
        ("unknown-corner.csv", [[400, 100, 250]], "which side are the people?"),
    ],
)
def test_the_values_are_as_meant(name, values, note):
    inst, notes = read_with_notes(name)
    assert inst.to_numpy().tolist()[: len(values)] == values
    assert inst.n_agents == (4 if name == "unknown-corner.csv" else 3)
    assert note in notes


def test_slots_are_named_by_day_and_time(printed):
    assert read_with_notes("doodle-poll.csv")[0].items[1] == "March 2025 Mon 3 1:00 PM – 3:00 PM"
    assert printed("allocate", "framadate-poll.csv", "--capacity", 1)["bundles"] == {
        "Ann": ["2025-03-03 09:00"],
        "Bo": ["2025-03-03 14:00"],
        "Cy": ["2025-03-04 09:00"],
    }


def test_deny_is_a_conflict(printed):
    bundles = printed("allocate", "moodle-ratings-deny.csv", "--capacity", 1)["bundles"]
    assert sorted(map(len, bundles.values())) == [0, 1, 1]
    assert ["Bees"] not in bundles.values()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("scores-four-columns-no-header.txt", "ann@example.org=1 bo@example.org=2"),
        ("form-one-hot-with-gpa.csv", "Ann=Mentor X Bo=Mentor Y"),
    ],
)
def test_a_refusal_leads_to_the_right_result(name, expected, run):
    message = run("allocate", name, "--capacity", 1, "--json", status=2)
    assert re.search(r"(?m)^ +A +B +C", message)
    first, *_ = commands_in(message)
    shown = json.JSONDecoder().raw_decode(run(*first))[0]
    assert in_short(shown["bundles"]) == expected


def test_no_order_is_proposed_for_unknown_words(run):
    message = run("allocate", "ta-words-with-load.csv", status=2)
    assert "--scores u=N,w=N,p=N" in message
    assert "3 items (0, 1, 2)" in message
    assert not re.search("[pwu]=[0-9]", message)


def test_the_advised_encoding_fits(run):
    first, *_ = commands_in(run("inspect", "heirs-cp1251.csv", status=2))
    assert "Роро Сануду" in run(*first)


def test_referee_acts_as_reviewer(write):
    with open("long-referee.csv") as stream:
        reviewer = write(stream.read().replace("referee", "reviewer"))
    for transpose in None, True, False:
        inst, same = (
            read_with_notes(x, transpose=transpose)[0] for x in ("long-referee.csv", reviewer)
        )
        assert contents(inst) == contents(same)
        assert ("Ann" in inst.agents) != bool(transpose)


@pytest.mark.parametrize(("column", "copies"), [("c_max", 2), ("C", 2), ("c_min", 1)])
def test_a_column_of_a_side_file(column, copies):
    side = f"side-french-min-max.csv:{column}"
    assert (
        read_with_notes("choices-french-numbered.csv", copies=side)[0].copies.tolist()
        == [copies] * 3
    )


@pytest.mark.parametrize("options", [{"ignore": "first,last"}, {"names": "email"}])
@pytest.mark.parametrize("name", ["hotcrp-preferences.csv", "../hotcrp-preferences.csv"])
def test_both_headers_of_hotcrp(name, options):
    inst, _ = read_with_notes(name, negatives="keep", **options)
    assert all("@" in agent for agent in inst.agents)
    assert len(inst.conflicts) == 2


def test_topic_scores_stand_in_unless_told_otherwise():
    inst, _ = read_with_notes("hotcrp-topics.csv", negatives="keep")
    assert inst.to_numpy().tolist() == [[-0.04, 0.04, 1], [0.04, -0.04, 0]]
    for options in {"ignore": "topic_score"}, {"columns": "email,paper,preference"}:
        inst, _ = read_with_notes("hotcrp-topics.csv", **options)
        assert inst.to_numpy().tolist() == [[0, 0, 1], [0, 0, 0]]


def test_hotcrps_assignments_are_forced_pairs():
    inst, _ = read_with_notes("hotcrp-topics.csv", forced="hotcrp-assignments.csv")
    assert inst.forced == [("Ann Lee", "2"), ("Bo Ray", "1")]


def test_a_deleted_paper_goes_with_its_bids(write):
    bids = write("member name,submission #,bid\nAnn,1,yes\nAnn,3,yes\nBo,2,yes\n")
    conflicts = write("Bo,3\nBo,1\n", "conflicts.csv")
    inst, notes = read_with_notes(
        bids, scores="yes=1", items="easychair-submissions.csv", conflicts=conflicts
    )
    assert (inst.items, inst.conflicts) == (["1", "2"], [("Bo", "1")])
    assert "marks 3 as deleted" in notes


def test_choices_that_run_down_the_columns(write, run):
    rows = "Ann,Bo,Cy,Dee", "Robots,Robots,Maps,Bees", "Maps,Bees,Robots,Maps"
    first, *_ = commands_in(run("inspect", write("\n".join(rows)), status=2))
    assert "--sideways" in first
    turned = "Ann,Robots,Maps\nBo,Robots,Bees\nCy,Maps,Robots\nDee,Bees,Maps\n"
    inst, _ = read_with_notes(write("\n".join(rows)), sideways=True, layout="choices")
    assert contents(inst) == contents(read_with_notes(write(turned), layout="choices")[0])


def test_a_workbook_keeps_its_numbers_when_it_is_turned(tmp_path):
    book = openpyxl.Workbook()
    for row in ["agent", "Ann", "Bo"], [], ["oak", 1.125, 300], ["elm", 400, 500]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    inst, _ = read_with_notes(tmp_path / "a.xlsx", sideways=True)
    assert (inst.agents, inst.to_numpy().tolist()) == (["Ann", "Bo"], [[1.125, 400], [300, 500]])


def test_a_word_that_recurs_among_numbers_can_be_scored(write, run):
    sheet = write("name,a,b,c\nAnn,3,#N/A,1\nBo,#N/A,2,2\nCy,5,1,#N/A\n")
    assert "--scores '#n/a=N'" in run("inspect", sheet, status=2)


def test_a_few_shifts_are_not_renamed_into_many_items(write, run):
    rows = [f"{k // 2},{'MN'[k % 3 > 0]},{['avoid', 'want'][k % 2]},{k % 4}" for k in range(20)]
    sheet = write("\n".join(["nurse_id,shift,kind,weight", *rows]))
    assert "rename" not in run("inspect", sheet, status=2)


def test_a_class_with_no_header_is_asked_what_its_numbers_are(write, run):
    sheet = write("Ann,22,21,48\nBo,40,7,21\nCy,11,31,22\n")
    first, second = commands_in(run("projects", sheet, status=2))
    assert "--choices" in first and "--values" in second


def test_a_class_with_zeros_is_asked_whether_it_has_ranks_or_points(write, run, printed):
    sheet = write("name,oak,elm,ash,fir\nAnn,1,2,0,3\nBo,0,1,3,2\nCy,3,0,2,1\n")
    assert len(commands_in(run("projects", sheet, status=2))) == 3
    assert printed("projects", sheet, "--ranks")["bundles"]["Ann"] == ["oak"]
    assert printed("projects", sheet, "--no-ranks")["bundles"]["Ann"] == ["fir"]


def test_questions_about_the_choices_are_no_second_list(write):
    header = "name,First choice,Second choice,Are you free? [1st choice],Are you free? [2nd choice]"
    sheet = write(f"{header}\nAnn,oak,elm,Yes,Yes\nBo,elm,ash,No,No\nCy,ash,oak,Yes,No\n")
    inst, notes = read_with_notes(sheet)
    assert inst.items == ["oak", "elm", "ash"] and "Are you free?" in notes


def test_commas_in_a_few_names_of_items_make_no_lists(write, run):
    talks = [f"Talk {x}" for x in "abcdefghi"] + ["Bees, wasps", "Maps, charts", "Tides, moons"]
    rows = [f'Pupil {k},"{talks[k % 12]}",{k % 5},{k % 7}' for k in range(48)]
    shown = run("inspect", write("\n".join(["name,last year,oak,elm", *rows])))
    assert "Items: oak and elm" in shown and "may list" not in shown


def test_an_empty_column_among_the_details_is_no_item(write):
    sheet = write(
        "name,Kohorte,email,oak,elm,ash\nAnn,,a@example.org,5,,9\nBo,,b@example.org,7,,1\n"
    )
    inst, notes = read_with_notes(sheet)
    assert inst.items == ["oak", "elm", "ash"] and "'Kohorte' (empty" in notes


def test_grades_get_a_note_on_which_way_they_run(write, run):
    sheet = write("name,oak,elm,ash\nAnn,2,4,4\nBo,3,3,5\nCy,6,1,1\n")
    assert "more is better; if 1 is the best, use --ranks" in run("projects", sheet)


def test_row_numbers_are_not_advised_to_be_values(write, run):
    rows = "0,132,5,1,2", "1,321,2,4,3", "2,30,3,4,2", "3,77,1,2,5", "4,90,4,1,3"
    assert "--layout wide" not in run("projects", write("\n".join(rows)), status=2)


def test_lists_side_by_side_with_no_header_are_offered_one_by_one(write, run):
    orders = list(itertools.permutations(["Robots", "Maps", "Bees"]))
    rows = [["time", f"s{k}@example.org", *orders[k % 6], *orders[k // 2]] for k in range(12)]
    sheet = write("\n".join(map(",".join, rows)))
    refusal = run("inspect", sheet, status=2)
    first, second = commands_in(refusal)
    assert "C:E" in first and "F:H" in second and "--scores" not in refusal
    inst, _ = read_with_notes(sheet, choices="C:E")
    assert inst.agents == [row[1] for row in rows]


@pytest.mark.parametrize(
    "names", [("Student 1", "Student 2", "Student 3"), ("time,Ann", "time,Bo", "time,Cy")]
)
def test_a_first_row_of_choices_is_no_header_whatever_its_first_cell(write, names):
    lists = "Robots,Maps,Bees", "Maps,Bees,Robots", "Bees,Robots,Maps"
    sheet = write("\n".join(map(",".join, zip(names, lists, strict=True))))
    inst, _ = read_with_notes(sheet, choices="C:E" if "," in names[0] else "B:D")
    assert len(inst.agents) == 3


def test_a_bare_matrix_whose_first_row_counts_up_has_a_note(write):
    sheet = write("1;2;3;4;5;6\n3;1;1;2;3;1\n1;2;3;3;2;2\n")
    _, notes = read_with_notes(sheet)
    assert "line 1 was read as values" in notes and "--sideways" in notes
    inst, _ = read_with_notes(sheet, sideways=True, layout="choices")
    assert inst.to_numpy().shape == (6, 3)


def test_a_first_row_of_values_is_no_header_whatever_its_first_cell(write):
    sheet = write("time,Ann,5,1,3\ntime,Bo,2,4,1\ntime,Cy,1,1,6\n")
    inst, _ = read_with_notes(sheet, names="B", values="C:E")
    assert inst.agents == ["Ann", "Bo", "Cy"]
