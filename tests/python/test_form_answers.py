"""Answers to forms that mix the choices with other questions, ties and commas."""

import itertools

import pytest

from helpers import commands_in, read_with_notes

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

ITEMS = "Robots", "Maps", "Bees", "Kites"
ORDERS = list(itertools.permutations(ITEMS, 3))[::2]


def table(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def values_of(inst, agent):
    return dict(zip(inst.items, inst.to_numpy()[inst.agents.index(agent)].tolist(), strict=True))


def test_a_score_can_be_given_to_words_with_a_comma(write):
    sheet = write('name,Maps,Bees\nAnn,"Oh, gladly",no\nBo,no,"Oh, gladly"\n')
    inst, _ = read_with_notes(sheet, scores="Oh, gladly=3, no=1")
    assert inst.to_numpy().tolist() == [[3, 1], [1, 3]]


def test_reasons_between_the_choices_are_left_out(write):
    header = ["name"] + [x for k in (1, 2, 3) for x in (f"Choice {k}", f"Why choice {k}")]
    rows = [
        [f"s{n}"] + [x for k, item in enumerate(order) for x in (item, f"it is fun {n} {k}")]
        for n, order in enumerate(ORDERS)
    ]
    inst, _ = read_with_notes(write(table(header, *rows)))
    assert values_of(inst, "s0") == {"Robots": 3, "Maps": 2, "Bees": 1, "Kites": 0}


def test_several_items_in_one_choice_are_tied(write):
    rows = "name,Choice 1,Choice 2", "Ann,Maps;Bees,Robots", "Bo,Robots,Maps", "Cy,Bees,Kites"
    sheet = write("\n".join(rows))
    for options in {}, {"names": "name", "choices": "B:C"}:
        inst, notes = read_with_notes(sheet, **options)
        assert values_of(inst, "Ann") == {"Maps": 2, "Bees": 2, "Robots": 1, "Kites": 0}
        assert "liked equally" in notes


def test_a_comma_in_the_name_of_a_choice_makes_no_tie(write):
    rows = "name,Choice 1,Choice 2", 'Ann,"Bees, wasps",Maps', 'Bo,Maps,"Bees, wasps"'
    inst, _ = read_with_notes(write("\n".join(rows)))
    assert sorted(inst.items) == ["Bees, wasps", "Maps"]


def test_a_column_with_no_heading_between_choices_is_asked_about(write, run):
    rows = [[f"s{n}", *order] for n, order in enumerate(ORDERS)]
    refusal = run("inspect", write(table(["name", "Choice 1", "", "Choice 2"], *rows)), status=2)
    assert "column C has no heading" in refusal and "B:D" in commands_in(refusal)[0]


def test_a_heading_that_fills_both_header_rows_names_its_item_once(write):
    sheet = write("name,Maps,Bees\nname,Maps,Bees\nAnn,3,1\nBo,1,4\n")
    inst, _ = read_with_notes(sheet, header_rows=2)
    assert inst.items == ["Maps", "Bees"]


def test_a_long_table_of_places_is_offered_as_ranks(write, run):
    rows = [[f"s{n}", k, x] for n, order in enumerate(ORDERS) for k, x in enumerate(order, 1)]
    rows = [[*row, "A" if row[0] < "s5" else "B"] for row in rows]
    refusal = run("inspect", write(table(["nimi", "sija", "aihe", "luokka"], *rows)), status=2)
    assert commands_in(refusal)[0][-3:] == ["--columns", "nimi,aihe,sija", "--ranks"]


def test_pairs_that_a_further_column_tells_apart_are_not_taken_for_second_answers(write, run):
    pairs = itertools.product(["Ann", "Bo"], ["Mon", "Tue"], ["early", "late"])
    rows = [[*pair, k % 5] for k, pair in enumerate(pairs)]
    refusal = run("inspect", write(table(["agent", "item", "vuoro", "value"], *rows)), status=2)
    assert commands_in(refusal)[0][-1] == "agent,item+vuoro,value"
    assert "--duplicates" not in refusal


def test_numbers_under_numbered_headings_are_doubted_where_choices_are_usual(write, run):
    header = "name", "Topic1", "Topic2", "Topic3", "Alter", "Raum"
    rows = "Ann,1,2,4,3,3", "Bo,5,1,1,2,2", "Cy,2,3,5,1,4", "Di,4,5,3,2,2"
    refusal = run("projects", write("\n".join([",".join(header), *rows])), status=2)
    assert "B:D" in commands_in(refusal)[0]


def test_names_with_commas_are_listed_with_semicolons(write, run):
    sheet = write('name,Maps,Bees\n"Lee, Ann",3,1\n"Ek, Bo",1,4\n"Wu, Cy",2,2\n')
    assert "Lee, Ann; Ek, Bo; and Wu, Cy" in run("inspect", sheet)
