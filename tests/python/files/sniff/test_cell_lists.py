"""Cells that hold several things: a list of items, items with numbers, or two ranks."""

import itertools
import random

import pytest

from helpers import commands_in, read_with_notes

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

ORDERS = list(itertools.permutations(["Maps", "Bees", "Kites"]))


def lists(heading, *cells):
    return "\n".join([f"name,{heading}", *(f's{n},"{cell}"' for n, cell in enumerate(cells))])


@pytest.mark.parametrize("heading", ["prefs", "Ranking", "toiveet"])
@pytest.mark.parametrize("entry, joint", [("{}:{}", ";"), ("{} = {}", ", "), ("'{}': {}", ", ")])
def test_numbers_in_a_list_are_no_part_of_the_items(write, run, heading, entry, joint):
    rng = random.Random(1)
    points = [{item: rng.randrange(4, 200) / 4 for item in order} for order in ORDERS]
    sheet = write(
        lists(heading, *(joint.join(entry.format(*x) for x in y.items()) for y in points))
    )
    commands = commands_in(run("inspect", sheet, status=2))
    assert [x[-2:] for x in commands] == [["--values", heading], ["--choices", heading]]

    inst, _ = read_with_notes(sheet, values=heading)
    assert [dict(zip(inst.items, row, strict=True)) for row in inst.to_numpy()] == points
    inst, notes = read_with_notes(sheet, choices=heading)
    assert [inst.items[k] for k in inst.to_numpy().argmax(axis=1)] == [x[0] for x in ORDERS]
    assert "numbers were left out" in notes


def test_lists_in_one_order_are_proposed_by_their_ranks_alone(write, run):
    cells = (f"Maps: {a}, Bees: {b}, Kites: {c}" for a, b, c in itertools.permutations([1, 2, 3]))
    sheet = write(lists("wishes", *cells))
    (command,) = commands_in(run("inspect", sheet, status=2))
    assert command[-3:] == ["--values", "wishes", "--ranks"]
    inst, _ = read_with_notes(sheet, values="wishes", ranks=True)
    assert inst.to_numpy()[0].tolist() == [2, 1, 0]


@pytest.mark.parametrize(
    "cell, cause",
    [("Maps:2;Bees", "'Bees' is not an item and its number"), ("Maps:2;Maps:3", "two numbers")],
)
def test_a_slip_in_a_list_with_numbers_is_placed(write, cell, cause):
    sheet = write(lists("points", "Maps:1;Bees:5", cell, "Bees:7;Maps:4"))
    with pytest.raises(ValueError, match=cause) as error:
        read_with_notes(sheet, values="points")
    assert "line 3" in str(error.value)


@pytest.mark.parametrize(
    "slots", [("Mon 9:00", "Tue 9:30", "Wed 9:00-10:30"), ("Lab: 1", "Lab: 2", "Lab: 3")]
)
def test_a_time_or_the_number_in_a_name_is_no_value(write, slots):
    sheet = write(lists("Ranking", *map(";".join, itertools.permutations(slots))))
    assert tuple(read_with_notes(sheet)[0].items) == slots
    sheet = write(lists("Ranking", "Mon 9:00;Tue 9:30", "Tue 9:00;Mon 9:30", "Mon 9:00;Tue 9:00"))
    assert read_with_notes(sheet)[0].n_items == 4


def test_one_column_of_numbers_does_not_hide_a_list(write, run):
    rows = [f"s{n},{n % 2},{';'.join(order[:2])}" for n, order in enumerate(ORDERS * 2)]
    sheet = write("\n".join(["aika,nimi,paino,toiveet", *(f"2026-01-01 9:00,{x}" for x in rows)]))
    assert commands_in(run("inspect", sheet, status=2))[0][-2:] == ["--choices", "toiveet"]


def test_underscores_part_a_list_only_if_its_items_change_places(write):
    inst, _ = read_with_notes(write(lists("Choices", *map("_".join, ORDERS))))
    assert tuple(inst.items) == ORDERS[0]
    for rooms in ("law_and_art", "art_of_war", "art_and_music"), ("1_2", "2_1", "1_1"):
        assert tuple(read_with_notes(write(lists("room", *rooms)), choices="B")[0].items) == rooms


def test_a_comma_parts_the_name_from_a_list_of_numbers(write):
    rows = [
        f"{x},{a};{b};{c}"
        for x, (a, b, c) in zip("ABCDEF", itertools.permutations("123"), strict=True)
    ]
    inst, _ = read_with_notes(write("\n".join(rows)))
    assert list(inst.agents) == list("ABCDEF")
    assert inst.to_numpy()[1].tolist() == [2, 0, 1]


def test_a_rank_from_each_side_is_no_decimal(write, run):
    sheet = write('name,A,B\nAnn,"1,1","2,3"\nBo,"2,3","1,1"\nCy,"1,2","2,2"')
    message = run("projects", sheet, status=2)
    assert "may be two ranks" in message and commands_in(message) == []
    assert read_with_notes(sheet, decimal=",")[0].to_numpy()[0].tolist() == [1.1, 2.3]
    halves = write('name,A,B\nAnn,"1,5","2,5"\nBo,"2,5","1,5"\nCy,"1,5","2,5"')
    assert read_with_notes(halves)[0].to_numpy()[0].tolist() == [1.5, 2.5]


def test_the_marks_beside_unread_lists_are_not_proposed_as_values(write, run):
    rng = random.Random(2)
    rows = [
        f'{rng.randrange(8000, 9999) / 100},{99 - n / 10},"{",".join(rng.choices("123abc", k=12))}"'
        for n in range(30)
    ]
    assert commands_in(run("projects", write("\n".join(rows)), status=2)) == []


def test_a_title_above_two_columns_is_skipped(write):
    sheet = write("Project week,\n,\n" + lists("Ranking", *map(";".join, ORDERS)))
    inst, notes = read_with_notes(sheet)
    assert inst.n_agents == len(ORDERS) and "read as a title" in notes
