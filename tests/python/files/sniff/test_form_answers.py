"""Answers to forms that mix the choices with other questions, ties and commas."""

import itertools
import random
import re

import pytest

from helpers import commands_in, read_with_notes, table, workbook

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

ITEMS = "Robots", "Maps", "Bees", "Kites"
ORDERS = list(itertools.permutations(ITEMS, 3))[::2]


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


def test_a_list_that_a_small_class_hardly_shares_still_competes(write, run):
    places = "1st", "2nd", "3rd"
    header = ["name"] + [f"Your {k} preferred {x}" for x in ("topic", "field") for k in places]
    rows = [[f"s{n}", *(f"T{3 * n + k}" for k in range(3)), *ORDERS[n]] for n in range(5)]
    first, second = commands_in(run("projects", write(table(header, *rows)), status=2))
    assert first[-1] == "B:D" and second[-1] == "E:G"


def test_padded_ids_are_no_item_and_whole_orders_may_be_choices(write, run):
    ids = 9674, 5, 7761, 275, 6331, 2674, 46, 803
    orders = itertools.permutations(range(1, 5))
    rows = [[f"{number:04}", *order] for number, order in zip(ids, orders, strict=False)]
    sheet = write(table(["番号", "no1", "no2", "no3", "no4"], *rows))
    assert "looks like a column of IDs" in run("inspect", sheet, status=2)
    commands = commands_in(run("projects", sheet, status=2))
    assert [command[-2:] for command in commands] == [["--choices", "B:E"], ["--values", "B:E"]]


def test_a_single_preference_beside_details_is_not_left_out(write, run):
    rows = [[n + 1, f"s{n}", 7 + n % 3, 1 + n % 2, order[0]] for n, order in enumerate(ORDERS)]
    sheet = write(table(["nro", "nombre", "edad", "grado", "preferencia"], *rows))
    (command,) = commands_in(run("projects", sheet, status=2))
    assert command[-2:] == ["--choices", "preferencia"]


def test_ranks_across_two_runs_of_headings_are_one_matrix(write):
    orders = list(itertools.permutations(range(1, 7)))[::37]
    rows = [[f"s{n}", *order] for n, order in enumerate(orders)]
    sheet = write(table(["name", "S1", "S2", "S3", "M1", "M2", "M3"], *rows))
    inst, notes = read_with_notes(sheet)
    assert inst.items == ["S1", "S2", "S3", "M1", "M2", "M3"] and "look like ranks" in notes


def test_a_class_over_many_rows_is_not_taken_for_one_who_answered_often(write, run):
    rows = [["MATH" if n % 3 else "STAT", *order] for n, order in enumerate(ORDERS)]
    refusal = run(
        "inspect", write(table(["Major", "Choice 1", "Choice 2", "Choice 3"], *rows)), status=2
    )
    assert "--duplicates rename" in refusal and "--duplicates last" not in refusal


def test_an_item_in_two_columns_of_a_long_table_is_offered_whole(write, run):
    stages = list(itertools.product(["North", "South"], ["Eyes", "Heart", "Skin"]))
    rows = [[f"s{n}", *stages[(n + k) % 6], k + 1] for n in range(6) for k in range(4)]
    sheet = write(table(["matricule", "hopital", "service", "ordre"], *rows))
    (command,) = commands_in(run("inspect", sheet, status=2))
    assert command[-2:] == ["matricule,hopital+service,ordre", "--ranks"]


def test_a_sheet_of_seats_is_not_offered_as_the_preferences(tmp_path, run):
    seats = [["Workshop", "Plätze min.", "Plätze max."], ["Maps", 2, 8], ["Bees", 3, 9]]
    wishes = [["Name", "1. Wahl", "2. Wahl"], ["Ann", "Maps", "Bees"], ["Bo", "Bees", "Maps"]]
    book = workbook(tmp_path / "book.xlsx", seats, wishes)
    (command,) = commands_in(run("allocate", book, status=2))
    assert command[-2:] == ["--sheet", "s1"]


def test_numbered_choices_show_themselves_though_some_rows_repeat_one(write, run):
    rng = random.Random(0)
    rows = [[f"s{n}", *rng.sample(range(1, 21), 10)] for n in range(70)]
    for row in rows[::7]:
        row[-1] = row[1]
    sheet = write(table(["user", *(f"project_{k}" for k in range(1, 11))], *rows))
    assert commands_in(run("projects", sheet, status=2))[0][-2:] == ["--choices", "B:K"]


def test_a_score_before_unheaded_choices_does_not_hide_them(write, run):
    rng = random.Random(0)
    rows = [[n, rng.randrange(100, 3000), *rng.sample(range(1, 13), 5)] for n in range(40)]
    sheet = write(table(*rows))
    assert re.search(rf"#0 +#{rows[0][2]} \(1st choice\)", run("projects", sheet, "--seats", 40))
    assert commands_in(run("inspect", sheet, status=2))[0][-2:] == ["--choices", "C:G"]


def test_numbered_items_in_the_first_row_are_no_header(write):
    rows = [[f"Prof{n}", *(f"Course{(n + k) % 4 + 1}" for k in range(2))] for n in range(6)]
    inst, _ = read_with_notes(write(table(*rows)), layout="choices")
    assert inst.agents == [row[0] for row in rows]


def test_two_columns_can_be_joined_into_each_choice(write, run):
    header = ["name", "school", "subject", "school", "subject"]
    rows = ["Ann", "North", "Law", "South", "Law"], ["Bo", "South", "Art", "none", "none"]
    sheet = write(table(header, *rows))
    inst, _ = read_with_notes(sheet, choices="B+C,D+E")
    assert inst.items == ["North Law", "South Law", "South Art"]
    assert inst.label("Ann", "South Law") == "2nd choice"
    assert "--choices B+C,D+E " in run("inspect", sheet, "--choices", "B+C,D+E")
    assert "as many columns" in run("inspect", sheet, "--choices", "B+C,D:E,A", status=2)


def test_a_plus_in_a_heading_joins_nothing(write):
    sheet = write(table(["name", "A+B", "then"], ["Ann", "Maps", "Bees"], ["Bo", "Bees", "Maps"]))
    assert read_with_notes(sheet, choices="A+B,then")[0].items == ["Maps", "Bees"]


def test_the_encoding_that_gives_letters_is_offered_first(tmp_path, run):
    text = table(["name", "Résumé", "Café\xa0\xa0\xa0\xa0"], ["Ann", 3, 1], ["Bo", 1, 4])
    (sheet := tmp_path / "dos.csv").write_bytes(text.encode("cp850"))
    assert commands_in(run("inspect", sheet, status=2))[0][-1] == "cp850"


@pytest.mark.parametrize(("heading", "best"), [("priority", "Robots"), ("points", "Bees")])
def test_each_students_rows_that_count_from_one_are_ranks(write, run, heading, best):
    rows = [[f"s{n}", x, k] for n, order in enumerate(ORDERS) for k, x in enumerate(order, 1)]
    sheet = write(table(["student", "course", heading], *rows))
    assert re.search(rf"s0 +{best} \(1st choice\)", run("projects", sheet, "--seats", 20))


def test_a_mark_beside_whole_orders_is_no_item(write, run):
    orders = itertools.permutations(range(1, 5))
    rows = [[f"s{n}", 1 + n % 7 / 2, *order] for n, order in enumerate(orders)]
    sheet = write(table(["nimi", "keskiarvo", *ITEMS], *rows))
    (command,) = commands_in(run("inspect", sheet, status=2))
    assert command[-3:] == ["--values", "C:F", "--ranks"]
    assert read_with_notes(sheet, keep="keskiarvo")[0].items == ["keskiarvo", *ITEMS]


def test_numbered_choices_with_no_names_start_in_the_first_column(write, run):
    rng = random.Random(0)
    sheet = write(table(*(rng.sample(range(1, 11), 4) for _ in range(40))))
    assert commands_in(run("projects", sheet, status=2))[0][-2:] == ["--choices", "A:D"]


def test_unheaded_numbers_after_ids_may_be_choices(write, run):
    rows = [[1001 + n, *order] for n, order in enumerate(itertools.permutations([1, 2, 3]))]
    commands = commands_in(run("projects", write(table(*rows)), status=2))
    assert [command[-2:] for command in commands] == [["--choices", "B:D"], ["--values", "B:D"]]


def test_groups_that_answer_once_each_name_the_rows(write):
    rows = [["2024-05-01 10:00:00", f"team {n}", n % 3, n % 4, 2] for n in range(8)]
    inst, _ = read_with_notes(write(table(["Timestamp", "Gruppe", *ITEMS[:3]], *rows)))
    assert inst.agents == [row[1] for row in rows]


def test_tiers_of_several_items_are_split_though_none_is_chosen_alone(write):
    orders = list(itertools.permutations(ITEMS))[::5]
    rows = [[f"s{n}", f'"{a}, {b}"', f'"{c}, {d}"'] for n, (a, b, c, d) in enumerate(orders)]
    inst, _ = read_with_notes(write(table(["name", "Most", "Okay"], *rows)), choices="Most,Okay")
    assert values_of(inst, "s0") == {"Robots": 2, "Maps": 2, "Bees": 0, "Kites": 0}


def test_names_of_two_parts_that_keep_their_places_are_not_split(write):
    items = [f"{item}, {day}" for item in ITEMS for day in ("Monday", "Friday")]
    rows = [[f"s{n}", f'"{items[n]}"', f'"{items[n - 3]}"'] for n in range(8)]
    inst, _ = read_with_notes(write(table(["name", "Choice 1", "Choice 2"], *rows)))
    assert sorted(inst.items) == sorted(items)


def test_ids_name_the_rows_before_a_detail_that_happens_to_differ(write):
    rows = [[f"r{n}", f"town {n}", n % 3, n % 4, 2] for n in range(8)]
    inst, _ = read_with_notes(write(table(["ID", "City", *ITEMS[:3]], *rows)))
    assert inst.agents == [row[0] for row in rows]


def numbered_choices(top):
    rng = random.Random(0)
    return [[f"s{n}", *rng.sample(range(1, top + 1), 5)] for n in range(60)]


@pytest.mark.parametrize("header", [[], [["name", *(f"Project {k}" for k in range(1, 6))]]])
def test_numbers_that_end_where_no_scale_does_are_choices(write, run, header):
    rows = numbered_choices(17)
    shown = run("projects", write(table(*header, *rows)), "--seats", 60)
    assert re.search(rf"s0 +#{rows[0][1]} \(1st choice\)", shown)


@pytest.mark.parametrize("top", [10, 20])
def test_numbers_that_could_be_a_scale_are_asked_about(write, run, top):
    message = run("projects", write(table(*numbered_choices(top))), status=2)
    assert commands_in(message)[0][-2:] == ["--choices", "B:F"]


def test_a_first_choice_is_not_taken_for_the_names(write, run):
    rows = [row[1:] for row in numbered_choices(17)]
    message = run("projects", write(table(*rows, ["END"])), status=2)
    assert commands_in(message)[0][-2:] == ["--choices", "A:E"]
    assert "60 students" in message


def test_bare_numbers_with_many_slips_may_still_be_choices(write, run):
    rng = random.Random(0)
    sheet = write(table(*(rng.choices(range(1, 13), k=6) for _ in range(40))))
    commands = commands_in(run("projects", sheet, status=2))
    assert [x[-2:] for x in commands] == [["--choices", "A:F"], ["--layout", "wide"]]


def test_no_single_tier_is_proposed(write, run):
    orders = itertools.permutations(ITEMS)
    rows = [[f"s{n}", f'"{a}, {b}"', c, d] for n, (a, b, c, d) in enumerate(orders)]
    message = run("projects", write(table(["nimi", "Mieluiten", "Käy", "Ei"], *rows)), status=2)
    assert "into tiers" in message
    assert commands_in(message) == []


def test_columns_on_different_scales_are_not_proposed_as_ratings(write, run):
    rows = [[52001 + n, f"s{n}", 900 - 7 * n % 50, 1 + n % 4] for n in range(20)]
    message = run("projects", write(table(["tunnus", "nimi", "pisteet", "vuosi"], *rows)), status=2)
    assert commands_in(message) == []


def test_the_sheet_of_seats_is_not_the_sheet_of_wishes(tmp_path, run):
    seats = [["project", "seats"], *([item, 3] for item in ITEMS)]
    wishes = [["name", "Choice 1", "Choice 2", "Choice 3"]]
    wishes += [[f"s{n}", *order] for n, order in enumerate(ORDERS)]
    book = workbook(tmp_path / "week.xlsx", seats, wishes)
    assert "All 12 students have a project" in run("projects", book, "--seats", f"{book}:s0")
    other = workbook(tmp_path / "other.xlsx", seats)
    assert "choose one" in run("allocate", book, "--copies", f"{other}:s0", status=2)


def test_two_columns_that_could_name_the_item_are_asked_about(write, run):
    shifts = "Early", "Late", "Night"
    rows = [
        [f"s{n}", duty, shift, 1 + (n + k) % 2]
        for n, order in enumerate(ORDERS)
        for k, (duty, shift) in enumerate(zip(order, shifts, strict=True))
    ]
    message = run("inspect", write(table(["employee", "duty", "shift", "bid"], *rows)), status=2)
    assert [x[-1] for x in commands_in(message)][:2] == [
        "employee,duty+shift,bid",
        "employee,shift,bid",
    ]
    by_shift = [[name, f"{shift} crew", shift, bid] for name, _, shift, bid in rows]
    inst, _ = read_with_notes(write(table(["employee", "crew", "shift", "bid"], *by_shift)))
    assert tuple(inst.items) == shifts


def test_an_empty_column_of_names_is_not_mended_by_dropping_every_row(write):
    sheet = write("name,Maps,Bees,Kites\n,5,2,0\n,3,8,1\n")
    with pytest.raises(ValueError, match="the column of names is empty"):
        read_with_notes(sheet)
    assert read_with_notes(sheet, ignore="name")[0].to_numpy().tolist() == [[5, 2, 0], [3, 8, 1]]
