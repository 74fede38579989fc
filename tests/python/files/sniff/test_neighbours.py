"""Lists of choices, and the columns and cells beside them that are no part of the list."""

import io

import pytest

from fairpar.files.refusal import Refusal
from forms import (
    NAMES,
    ORDERS,
    TIMES,
    WHO,
    as_projects,
    chosen,
    grid,
    in_turn,
    text_of,
    wishes_kept,
)
from helpers import read_with_notes

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

TWO = chosen("First choice", "Second choice")
FOLLOW_UP = {f"Co-adviser for your {x} choice": in_turn("", "", "Lee") for x in ("first", "second")}
PARTNERS = {"First choice of partner": NAMES[::-1], "Second choice of partner": [*NAMES[1:], ""]}


def for_some(who, half):
    """A page of a form that only every other student sees."""
    return {
        f"{who}: {heading}": [x if k % 2 == half else "" for k, x in enumerate(cells)]
        for heading, cells in TWO.items()
    }


def joined(mark, entry="{1}"):
    return [mark.join(entry.format(*x) for x in enumerate(order[:3], 1)) for order in ORDERS]


@pytest.mark.parametrize(
    ("columns", "kept"),
    [
        (WHO | chosen("First choice", "Backup"), 2),
        (WHO | chosen("1. Wahl", "2. Wahl", "Ersatzwahl"), 3),
        (WHO | chosen("pref1", "pref2", "prf3"), 3),
        (WHO | chosen("Most preferred project", "Second most preferred project"), 2),
        (WHO | chosen("Top", "Backup 1", "Backup 2"), 3),
        (WHO | TWO | chosen("Which project do you NOT want?", start=4), 2),
        (WHO | TWO | chosen("Least preferred 1", "Least preferred 2", start=3), 2),
        (WHO | chosen("Favourite", "Next") | chosen("Project to avoid", start=4), 2),
        (WHO | TWO | PARTNERS, 2),
        (WHO | chosen(*(f"From most to least preferred [Choice {k}]" for k in "12")), 2),
        (WHO | chosen(*(f"Choice {k} (avoid repeats)" for k in "12")), 2),
        (WHO | chosen("Q1_1", "Q2_2") | {"Q3_3": in_turn("BSc", "MSc"), "Q4": in_turn(1)}, 2),
        (WHO | grid("Projects", ["First Choice", "Second Choice", "", "", ""]) | FOLLOW_UP, 2),
        (WHO | TWO | {"Did you get your first choice last year?": in_turn("Yes", "No")}, 2),
        (WHO | chosen("choice_0", "choice_1", "choice_2"), 3),
        (WHO | chosen("3 points", "2 points", "1 point"), 3),
        (WHO | dict(reversed(chosen(*(f"Rank (3 = best) [{k}]" for k in "321")).items())), 3),
        (WHO | for_some("Juniors", 0) | for_some("Seniors", 1), 2),
        (WHO | {"Your ranking": joined("\n")}, 3),
        (WHO | {"Your ranking": joined(" / ")}, 3),
        (WHO | TWO | {"Third choice": in_turn("-- select --", "NULL", "keine Angabe")}, 2),
        ({"Aika": TIMES, "Luokka": in_turn(5, 6), "Nimi": NAMES} | chosen("Eka", "Toka"), 2),
    ],
)
def test_the_whole_list_is_read_and_no_more(columns, kept):
    assert wishes_kept(as_projects(text_of(columns))) == kept


@pytest.mark.parametrize(
    ("columns", "kept"),
    [
        (WHO | dict(reversed(chosen("Wybór 1", "Wybór 2", "Wybór 3").items())), 3),
        (WHO | chosen("Nie chcę", start=4) | chosen("Wybór 1", "Wybór 2"), 2),
        (WHO | chosen("Eka", "Toka", "Kolmas") | chosen("Tulos"), 3),
        (WHO | chosen("Which one will it be?"), 1),
        (WHO | chosen("toive 1") | {"kausi 1": in_turn(3, 4)} | chosen("toive 2", start=1), 2),
        (WHO | chosen("First choice", "If your first choice is full, your second choice"), 2),
    ],
)
def test_the_first_suggestion_reads_a_doubtful_list(columns, kept):
    with pytest.raises(Refusal) as refusal:
        as_projects(text_of(columns))
    first, *_ = readings = refusal.value.readings
    assert wishes_kept(as_projects(text_of(columns), **first.remedy)) == kept
    assert not any(reading.has_blanks for reading in readings)


@pytest.mark.parametrize(
    ("row", "holds"),
    [
        (["Example", "Maps", "Bees"], "an example"),
        (["Name", *TWO], "the header again"),
        (["Nom", "Premier choix", "Deuxième choix"], "a further header"),
        (["Maps", 4, 5], "a tally"),
        (["Total", 18, 18], "a tally"),
    ],
)
def test_a_row_that_is_nobodys_is_left_out(row, holds):
    text = text_of({"Name": NAMES} | TWO, row)
    inst, notes = read_with_notes(io.StringIO(text))
    assert wishes_kept(inst) == 2 and f"line 20 ({holds})" in notes
    assert as_projects(text, keep="line 20").n_agents == len(NAMES) + 1


def test_a_row_with_no_choice_gets_a_note():
    text = text_of({"Name": NAMES} | TWO, ["Class 5b", "", ""])
    assert "nothing is chosen on line 20" in read_with_notes(io.StringIO(text))[1]


def test_a_veto_can_be_kept_as_a_conflict():
    text = text_of(WHO | TWO | chosen("Veto", start=4))
    assert "--conflicts :Veto" in read_with_notes(io.StringIO(text))[1]
    barred = as_projects(text, conflicts=":Veto").conflicts
    assert sorted(barred) == sorted(zip(NAMES, (order[4] for order in ORDERS), strict=True))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"Which days are you not available?": joined(";")}, "what is not wanted"),
        ({"Your ranking": joined(", ", "{0}. {1}")}, "several names"),
        (chosen("Least preferred 1", "Least preferred 2", start=3), "what is not wanted"),
        (FOLLOW_UP, "most rows have nothing"),
        ({x: [f"{y} ({x})" for y in cells] for x, cells in TWO.items()}, "several names"),
    ],
)
def test_no_reading_is_offered_where_none_is_right(columns, cause):
    with pytest.raises(Refusal, match=cause) as refusal:
        as_projects(text_of(WHO | columns))
    assert refusal.value.readings == []


def test_a_doodle_poll_may_ask_for_emails():
    text = (
        'Poll "Lab",,,\nhttps://doodle.com/poll/x,,,\n,,,\n,,May 2025,\n,,Mon 5,Tue 6\n'
        "Nickname,E-mail address,9:00,9:00\nAnn,a@example.org,OK,\nBo,b@example.org,,OK\n,Count,1,1"
    )
    inst, _ = read_with_notes(io.StringIO(text))
    assert (inst.agents, inst.to_numpy().tolist()) == (["Ann", "Bo"], [[1, 0], [0, 1]])
    assert inst.items == ["May 2025 Mon 5 9:00", "May 2025 Tue 6 9:00"]


def test_lines_that_a_spreadsheet_has_put_in_quotes():
    text = 'Name,Choice 1,Choice 2\n"Ann,""Maps, old"",Bees"\nBo,Bees,Kites\n'
    text += '"Cy,Kites,""Maps, old"""\n'
    inst, _ = read_with_notes(io.StringIO(text))
    assert (inst.agents, inst.items) == (["Ann", "Bo", "Cy"], ["Maps, old", "Bees", "Kites"])
    assert inst.to_numpy().tolist() == [[2, 1, 0], [0, 2, 1], [1, 0, 2]]
