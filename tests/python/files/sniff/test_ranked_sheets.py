"""Rankings beside other numbers, down the columns, with ties, or among other sheets."""

import random

import numpy as np
import pytest
from scipy.stats import rankdata

from helpers import commands_in, read_with_notes, table, workbook

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

TOPICS = ["Maps", "Bees", "Kites", "Robots", "Tides", "Moss"]
COSTS = np.random.default_rng(3).integers(1, 6, (20, len(TOPICS)))


def named(rows):
    return [[f"s{n}", *row] for n, row in enumerate(rows)]


def choices(n, top, k):
    rng = random.Random(4)
    return [rng.sample(range(1, top + 1), k) for _ in range(n)]


def test_mean_ranks_are_ranks_with_ties(write, tmp_path):
    ranks = rankdata(COSTS, axis=1)
    below = (COSTS[:, :, None] < COSTS[:, None, :]).sum(axis=2)
    sheet = write(table(["name", *TOPICS], *named(ranks)))
    assert "look like ranks" in read_with_notes(sheet)[1]
    inst, _ = read_with_notes(sheet, ranks=True)
    assert (inst.to_numpy() == below).all()
    assert inst.label("s0", TOPICS[COSTS[0].argmin()]) == "1st choice"

    np.save(tmp_path / "ranks.npy", ranks)
    assert (read_with_notes(tmp_path / "ranks.npy", ranks=True)[0].to_numpy() == below).all()
    turned = write(table(*zip(["topic", *TOPICS], *named(ranks), strict=True)))
    assert (read_with_notes(turned, ranks=True, transpose=True)[0].to_numpy() == below).all()


def test_a_half_with_no_tie_is_no_rank(write):
    with pytest.raises(ValueError, match="line 2, column 2: '1.5' is not a rank"):
        read_with_notes(write("name,a,b,c\nAnn,1.5,2,3\nBo,1,2,3"), ranks=True)


@pytest.mark.parametrize(
    "cells, cause",
    [
        (["true", "false"], "only true and false"),
        ([3, 2], "no place in"),
        ([0.43, 1.2], "fractions"),
    ],
)
def test_a_detail_beside_mean_ranks_is_no_project(write, run, cells, cause):
    ranks = COSTS if cause == "fractions" else rankdata(COSTS, axis=1)
    rows = named([cells[n % 2], *row] for n, row in enumerate(ranks))
    message = run("projects", write(table(["name", "lisä", *TOPICS], *rows)), status=2)
    assert cause in message
    assert [x[-2:] for x in commands_in(message)] == [["--values", "C:H"]]


def test_ranks_down_the_columns_are_asked_about(write, run):
    lists = choices(9, len(TOPICS), 3)
    rows = [
        [x, *(y.index(k) + 1 if k in y else "" for y in lists)] for k, x in enumerate(TOPICS, 1)
    ]
    sheet = write(table(["", *(f"s{n}" for n in range(9))], *rows))
    command = commands_in(run("projects", sheet, "--seats", "2", status=2))[0]
    assert command[-2:] == ["--transpose", "--ranks"]
    assert "All 9 students" in run("projects", sheet, "--seats", "2", *command[-2:])


def test_bare_ordinals_head_choices_only_where_choices_are_usual(write, run):
    lists = choices(5, 30, 3)
    sheet = write(table(["name", "1st", "2nd", "3rd"], *named(lists)))
    assert f"#{lists[0][0]} (1st choice)" in run("projects", sheet, "--seats", "5")
    assert list(read_with_notes(sheet)[0].items) == ["1st", "2nd", "3rd"]


def test_the_answers_to_a_quiz_are_found_among_their_marks(write, run):
    parts = "Question", "Answer", "Possible Points", "Auto Score"
    header = ["Username", *(f"{part} {k}" for k in (1, 2, 3) for part in parts), "Terms"]
    rows = [
        [*(x for pick in row for x in ("Enter a number", pick, 10, 0)), '"I agree, in full"']
        for row in choices(60, 14, 3)
    ]
    rows[0][-1] = '"I agree, in part"'
    message = run("projects", write(table(header, *named(rows))), status=2)
    assert [x[-1] for x in commands_in(message)] == ["Answer 1,Answer 2,Answer 3"]


def test_a_sheet_of_scraps_does_not_crowd_out_the_wishes(tmp_path, run):
    lists = [[TOPICS[k - 1] for k in row] for row in choices(12, len(TOPICS), 2)]
    header = ["name", "Choice 1", "Choice 2"]
    scraps = [header, ["Ann", *lists[0]], ["Ann", *lists[1]], ["Bo", *lists[2]]]
    book = workbook(tmp_path / "week.xlsx", scraps, [header, *named(lists)])
    assert [x[-2:] for x in commands_in(run("allocate", book, status=2))] == [["--sheet", "s1"]]


def test_a_second_list_is_seen_beside_what_was_assigned_from_it(write, run):
    boats = "swim", "sail", "fish", "canoe", "kayak", "row"
    rows = [
        [*(TOPICS[k - 1] for k in row), boats[row[0] - 1], *(boats[k - 1] for k in row)]
        for row in choices(20, 6, 3)
    ]
    sheet = write(table(["name", "L1", "L2", "L3", "9am", "W1", "W2", "W3"], *named(rows)))
    commands = commands_in(run("projects", sheet, status=2))
    assert [x[-1] for x in commands] == ["B:D", "F:H"]


def test_ranks_are_seen_beside_many_other_numbers(write, run):
    rows = named(
        [*order, *costs] for order, costs in zip(choices(20, 3, 3), COSTS + 3, strict=True)
    )
    sheet = write(table(["name", "Early", "Late", "Night", *"uvwxyz"], *rows))
    assert commands_in(run("projects", sheet, status=2))[0][-2:] == ["--values", "B:D"]


def test_a_few_people_may_choose_among_many_numbered_items(write, run):
    rows = named([row[0], *row] for row in choices(12, 200, 4))
    sheet = write(table(["name", "Result", *(f"Answer {k}" for k in range(1, 5))], *rows))
    assert commands_in(run("projects", sheet, status=2))[0][-2:] == ["--choices", "C:F"]


def test_a_row_that_is_left_out_has_no_say_in_the_doubts(write, run):
    rows = named([7, *row] for row in choices(10, 4, 4))
    rest = [["Notes", *["see the list"] * 5], ["Total", 70, *np.sum([x[2:] for x in rows], axis=0)]]
    sheet = write(table(["name", "lisä", *TOPICS[:4]], rest[0], *rows, rest[1]))
    assert commands_in(run("projects", sheet, status=2))[0][-2:] == ["--values", "C:F"]
