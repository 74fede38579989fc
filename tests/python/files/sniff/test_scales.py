"""Which end of a scale is the best, as its question or its labels say."""

import io

import pytest

import fairpar as fp
from fairpar.files.refusal import Refusal
from fairpar.model.headings import scale_ends
from forms import (
    DOWN,
    NAMES,
    ORDERS,
    PROJECTS,
    UP,
    WHO,
    as_projects,
    grid,
    in_turn,
    text_of,
    wishes_kept,
)
from helpers import read_with_notes, table

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

LABELLED = [
    ["5 (most preferred)", "4", "3", "2", "1 (least preferred)"],
    ["5 - Love it", "4 - Like it", "3 - Neutral", "2 - Dislike", "1 - Hate it"],
    ["5 - Favourite", "4", "3", "2", "1 - Least favourite"],
    ["1 - Highest", "2", "3", "4", "5 - Lowest"],
    [f"{x} interested" for x in ("Extremely", "Very", "Moderately", "Slightly", "Not at all")],
    ["Definitely yes", "Probably yes", "Might or might not", "Probably not", "Definitely not"],
]


def remedies_for(text, read=as_projects):
    with pytest.raises(Refusal) as refusal:
        read(text)
    return [reading.remedy for reading in refusal.value.readings]


def plainly(text, **options):
    return fp.read(io.StringIO(text), **options)


@pytest.mark.parametrize("read", [as_projects, plainly])
@pytest.mark.parametrize(
    ("question", "cells"),
    [
        ("Rank the projects (5 = most preferred, 1 = least preferred)", DOWN),
        ("Please rank them, with 1 being your least favorite and 5 your favorite", DOWN),
        ("Rank from 1 (lowest) to 5 (highest)", DOWN),
        ("Rank the projects 5 being the best", DOWN),
        ("Rank from worst (1) to best (5)", DOWN),
        ("Rank the projects. 5 is your top choice", DOWN),
        ("Give 5 points to your favourite, 4 to the next and so on", DOWN),
        ("Bitte ordne die Projekte (5 = am liebsten)", DOWN),
        ("Classez les projets de 1 (le moins aimé) à 5 (le préféré)", DOWN),
        ("Ordena los proyectos, siendo 5 el que más te gusta", DOWN),
        ("Classifique os projetos (1 = pior)", DOWN),
        ("Rangschik de projecten (5 = het liefst)", DOWN),
        ("Rank from 1 (highest) to 5 (lowest)", UP),
        ("Interest, where 1 means favourite", UP),
        ("How much do you want it? 5 = not at all", UP),
        ("Rank 1-5 (most to least preferred)", UP),
        ("Rank from 1 to 5 (best first)", UP),
        ("Rank your top 5 (favourite first)", UP),
        ("Rank your top projects (5)", UP),
        ("Rank for period 2 (best first)", UP),
    ],
)
def test_the_question_says_which_end_is_the_best(read, question, cells):
    assert wishes_kept(read(text_of(WHO | grid(question, cells)))) == 4


def test_a_title_says_it_too():
    text = "Grades (1 = best)\n" + text_of({"Name": NAMES} | grid("", "12233"))
    inst, notes = read_with_notes(io.StringIO(text))
    assert wishes_kept(inst) == 3 and "1 was read as the best" in notes


@pytest.mark.parametrize("title", ["Round 1 - first draft", "Week 1: favourite clubs"])
def test_the_number_of_a_round_is_no_end_of_a_scale(title):
    assert wishes_kept(plainly(f"{title}\n" + text_of({"Name": NAMES} | grid("", "54311")))) == 3


def test_among_burdens_a_word_is_not_taken_for_nothing(write, run):
    sheet = write("Name,Dishes,Bins\nAnn,3,n/a\nBo,1,5\n")
    assert "'n/a' is not a number" in run("chores", sheet, status=2)


def test_a_stated_direction_outweighs_the_question():
    assert wishes_kept(plainly(text_of(WHO | grid("Rank (5 = best)", UP)), ranks=True)) == 4


def test_a_scale_in_unknown_words_gets_a_note():
    inst, notes = read_with_notes(io.StringIO(text_of(WHO | grid("Rank (1 = paras)", UP))))
    assert wishes_kept(inst) == 4 and "cannot tell what the question says" in notes


def test_each_end_goes_with_its_own_number():
    assert scale_ends("1 = very low, 7 = very high") == [(1, False), (7, True)]
    assert scale_ends("from best (1) to worst (5)") == [(1, True), (5, False)]
    assert scale_ends("Week 2: rank your favourite") == []


@pytest.mark.parametrize("cells", LABELLED)
def test_a_job_reads_labelled_steps_and_read_proposes_their_scores(cells):
    text = text_of(WHO | grid("Projects", cells))
    assert wishes_kept(as_projects(text)) == 4
    (remedy,) = remedies_for(text, plainly)
    assert wishes_kept(plainly(text, **remedy)) == 4


@pytest.mark.parametrize(
    ("question", "cells", "right", "offered"),
    [
        ("Rate each project", DOWN, 0, 2),
        ("Rate each project", UP, 1, 2),
        ("Projekty", [f"{k} wybór" for k in UP], 0, 2),
        ("Projekty", [f"{k} pkt" for k in DOWN], 1, 2),
        ("Rank these", "01234", 0, 3),
        ("Rank these", "43210", 1, 3),
        ("", "43210", 0, 3),
        ("", "01234", 1, 3),
    ],
)
def test_an_unknown_direction_is_asked_for(question, cells, right, offered):
    text = text_of(WHO | grid(question, cells))
    remedies = remedies_for(text)
    assert len(remedies) == offered
    assert wishes_kept(as_projects(text, **remedies[right])) == 4


@pytest.mark.parametrize(
    ("question", "cells"),
    [
        ("Rank these", ["1", "2", "3", "N/A", "N/A"]),
        ("", ["1", "2", "3", "no", "no"]),
        ("Projects", ["1st choice", "2nd choice", "3rd choice", "Not interested", ""]),
    ],
)
def test_a_word_that_is_worth_nothing_leaves_ranks_as_ranks(question, cells):
    text = text_of(WHO | grid(question, cells))
    assert wishes_kept(as_projects(text)) == 3
    (remedy,) = remedies_for(text, plainly)
    assert wishes_kept(plainly(text, **remedy)) == 3


@pytest.mark.parametrize("cells", ["12344", "12244", "12234", ["1", "2", "3", "99", "99"]])
def test_ranks_with_ties_are_ranks(cells):
    assert wishes_kept(as_projects(text_of(WHO | grid("", cells)))) >= 3


@pytest.mark.parametrize("cells", ["54311", "33211", "55421", ["10", "3", "2", "1", "1"]])
def test_ratings_are_not_taken_for_ranks_with_ties(cells):
    assert wishes_kept(as_projects(text_of(WHO | grid("", cells)))) >= 3


def test_a_cross_among_ranks_gets_no_guessed_score():
    text = text_of(WHO | grid("Rank these", ["1", "2", "3", "", "x"]))
    assert remedies_for(text) == [{"scores": "x=N"}]
    assert len(as_projects(text, scores="x=conflict").conflicts) == len(NAMES)


def test_ticks_may_mark_what_is_ruled_out():
    text = text_of(WHO | grid("Which can't you attend?", ["", "", "", "x", "x"]))
    assert remedies_for(text) == [{"scores": "x=conflict"}]


@pytest.mark.parametrize(
    ("other", "remedy"),
    [
        ({"Tunnit": in_turn(2, 4, 6, 8)}, {"values": "B:F"}),
        ({"Staff max hours": in_turn(2, 4)}, {"values": "B:F"}),
        ({"Two shows": in_turn("yes", "maybe")}, {"ignore": ["Two shows"]}),
    ],
)
def test_an_answer_on_another_scale_is_no_project(other, remedy):
    assert remedies_for(text_of({"Name": NAMES} | grid("", "54311") | other)) == [remedy]


def test_a_ranking_wins_over_another_grid():
    skills = {f"Rate your skills [{x}]": in_turn(1, 4, 5) for x in ("Python", "SQL")}
    assert wishes_kept(as_projects(text_of(WHO | skills | grid("Rank the projects", UP)))) == 4


def long_table(heading, numbers):
    rows = [[x, *pair] for x, order in zip(NAMES, ORDERS) for pair in zip(order, numbers)]
    return table(["student", "project", heading], *rows)


@pytest.mark.parametrize("read", [as_projects, plainly])
def test_a_long_table_may_count_its_ranks_from_zero(read):
    text = long_table("rank", "0123")
    assert wishes_kept(read(text, **remedies_for(text, read)[0])) == 4


def test_costs_are_not_taken_for_points():
    with pytest.raises(Refusal, match="headed as costs"):
        as_projects(long_table("cost", [0, 3, 7, 20]))


def test_minus_one_may_rule_out_what_is_not_ranked():
    text = text_of(WHO | grid("", ["1", "2", "3", "-1", "-1"]))
    with pytest.raises(Refusal) as refusal:
        as_projects(text, negatives="keep")
    inst = as_projects(text, **refusal.value.readings[0].remedy)
    assert wishes_kept(inst) == 3 and len(inst.conflicts) == 2 * len(NAMES)


def test_more_columns_than_rows_may_be_the_students():
    columns = {"Hanke": NAMES} | grid("", "54211")
    text = table(*([heading, *cells] for heading, cells in columns.items()))
    with pytest.warns(fp.InputWarning, match="which side are the people"):
        as_projects(text)
    assert wishes_kept(as_projects(text, transpose=True)) == 3


@pytest.mark.parametrize(
    "other",
    [{"Year": in_turn(1, 2, 3)}, {"Check": in_turn(14)}, {"Can you code?": in_turn(1, 3, 5)}],
)
def test_a_job_asks_about_a_column_that_is_hardly_a_project(other):
    ratings = {f"How much do you like {x}": cells for x, cells in grid("", "54311").items()}
    text = text_of(({"Name": NAMES} if "Year" in other else WHO) | ratings | other)
    inst = as_projects(text, **remedies_for(text)[0])
    assert [item.split()[-1] for item in inst.items] == PROJECTS


def test_a_row_of_seats_is_seen_among_ranks():
    columns = {"Name": NAMES} | grid("", ["1", "2", "3", "", ""])
    text = text_of({x: [y, *columns[x]] for x, y in zip(columns, ["Paikat", 4, 5, 6, 7, 8])})
    inst = as_projects(text, **remedies_for(text)[0])
    assert wishes_kept(inst) == 3 and list(inst.copies) == [4, 5, 6, 7, 8]
    assert as_projects(text, keep="line 2").n_agents == len(NAMES) + 1


def test_a_list_beside_the_table_does_not_turn_it():
    blanks = [""] * (len(NAMES) - len(PROJECTS))
    beside = {"": in_turn(""), "Project": PROJECTS + blanks, "Seats": [4] * 5 + blanks}
    text = text_of({"Name": NAMES} | grid("", UP) | beside)
    assert remedies_for(text) == [{"values": "B:F"}]


@pytest.mark.parametrize(
    ("question", "cells"),
    [
        ("Rank (1 = favourite)", "123"),
        ("Rank (1 = worst)", "321"),
        ("How much do you like it? (5 = love it)", "521"),
        ("How much do you mind it? (5 = most)", "125"),
        ("Chores", ["1 - Love it", "2 - Fine", "3 - Hate it"]),
    ],
)
def test_each_gets_the_chore_that_they_like_best(question, cells, write, printed):
    header = ["Name", *(f"{question} [{x}]" for x in ("Dishes", "Bins", "Floor"))]
    rows = ([x, *cells[-k:], *cells[:-k]] for k, x in enumerate(["Ann", "Bo", "Cy"]))
    bundles = printed("chores", write(table(header, *rows)))["bundles"]
    assert bundles == {"Ann": ["Dishes"], "Bo": ["Bins"], "Cy": ["Floor"]}


def test_labelled_steps_need_no_question_and_may_have_conflicts(write, printed):
    text = table(
        ["Reviewer", "P1", "P2", "P3"],
        ["Ann", "5 - Love it", "3 - So so", "1 - Hate it"],
        ["Bo", "3 - So so", "1 - Hate it", "5 - Love it"],
        ["Cy", "Conflict", "5 - Love it", "3 - So so"],
    )
    bundles = printed("reviewers", write(text), "--reviews", 1)["bundles"]
    assert bundles == {"Ann": ["P1"], "Bo": ["P3"], "Cy": ["P2"]}


def test_a_column_beside_long_orders_is_doubted_in_a_small_class_too():
    columns = {"Name": NAMES} | grid("", UP) | {"pitched": in_turn(2, "", "")}
    assert remedies_for(text_of({x: cells[:6] for x, cells in columns.items()})) == [
        {"values": "B:F"}
    ]


def test_a_number_among_words_is_still_a_wish(write, run, tmp_path):
    sheet = write("Name,Maps,Bees,Kites\nAnn,5,n/a,3\nBo,4,4,n/a\nCy,5,2,2\n")
    shown = run("projects", sheet, "--letters", tmp_path / "letters.csv")
    assert "Kites (3)" in shown
    assert "not chosen" not in shown + (tmp_path / "letters.csv").read_text()


@pytest.mark.parametrize("slips", [["#DIV/0!"] * 4, ["6 maybe"]])
def test_a_slip_with_a_digit_is_no_step_of_the_scale(slips):
    columns = WHO | grid("Rate these (5 = best)", "54311")
    columns["Rate these (5 = best) [Maps]"][1 : 1 + len(slips)] = slips
    with pytest.raises(ValueError, match=f"'{slips[0]}' is not a number"):
        as_projects(text_of(columns))
