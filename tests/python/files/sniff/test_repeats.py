"""Names on several rows: second answers, namesakes, and what cannot be told."""

import io

import pytest

import fairpar as fp
from fairpar.files.refusal import Refusal
from forms import NAMES, ORDERS, TIMES, WHO, as_projects, chosen, grid, in_turn, text_of
from helpers import commands_in, workbook

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

EMAILS = {"Email": [f"s{k}@example.org" for k in range(len(NAMES))]}
IDS = {"Student ID": [str(52001 + 3 * k) for k in range(len(NAMES))]}
TWO = chosen("First choice", "Second choice")
BEST, LAST = ORDERS[0][0], ORDERS[0][-1]
LATER, EARLIER = "9/13/2025 11:00:00", "9/13/2025 9:00:00"


def again(columns, changes):
    """The text, with the first student's row once more at its end."""
    return text_of(columns, [changes.get(x, cells[0]) for x, cells in columns.items()])


def favourite(inst):
    assert inst.n_agents == len(NAMES)
    return inst.items[inst.to_numpy()[0].argmax()]


@pytest.mark.parametrize("key", [EMAILS, IDS])
@pytest.mark.parametrize(
    ("time", "expected"),
    [
        (LATER, LAST),
        ("10/1/2025 8:00:00", LAST),
        ("9/13/2025 1:00:00 PM", LAST),
        (EARLIER, BEST),
        ("9/13/2025 12:30:00 AM", BEST),
    ],
)
def test_the_latest_answer_counts_wherever_it_stands(key, time, expected):
    text = again(WHO | key | TWO, {"Timestamp": time, "First choice": LAST})
    with pytest.warns(fp.InputWarning, match="'Ann Ash' answered more than once"):
        assert favourite(as_projects(text)) == expected
    assert as_projects(text, duplicates="rename").n_agents == len(NAMES) + 1
    assert favourite(as_projects(text, duplicates="last")) == LAST
    with pytest.raises(Refusal, match="already used"):
        fp.read(io.StringIO(text))


def test_a_second_answer_replaces_the_whole_of_a_grid():
    columns = WHO | EMAILS | grid("Rank these", ["1", "2", "", "", ""])
    changes = {"Timestamp": LATER, f"Rank these [{BEST}]": "", f"Rank these [{LAST}]": "1"}
    inst = as_projects(again(columns, changes))
    assert favourite(inst) == LAST and inst.to_numpy()[0, inst.items.index(BEST)] == 0


def test_the_same_answer_twice_needs_no_email():
    assert favourite(as_projects(again(WHO | TWO, {"Timestamp": LATER}))) == BEST


@pytest.mark.parametrize(
    ("columns", "changes"),
    [
        (WHO, {"Timestamp": LATER}),
        (WHO | {"Email": in_turn("anonymous")}, {"Timestamp": LATER}),
        (WHO | EMAILS, {}),
        ({"Name": NAMES} | EMAILS, {}),
        (WHO | EMAILS | {"Timestamp": in_turn("3/4/2025 10:00")}, {"Timestamp": "4/3/2025 10:00"}),
        (
            {"Timestamp": TIMES} | EMAILS | {"Lapsi": NAMES},
            {"Timestamp": LATER, "Lapsi": "Gus Ash"},
        ),
    ],
    ids=["name alone", "no email", "same time", "no times", "day or month", "sibling"],
)
def test_other_repeats_are_asked_about(columns, changes):
    with pytest.raises(Refusal, match="already used"):
        as_projects(again(columns | TWO, changes | {"First choice": LAST}))


def test_the_refusal_names_everyone_who_recurs():
    rows = [[LATER, name, LAST, BEST] for name in NAMES[:3]]
    with pytest.raises(Refusal, match="'Ann Ash' was already .* repeated: 'Ann Elm' and 'Ann Oak'"):
        as_projects(text_of(WHO | TWO, *rows))


def test_namesakes_are_told_apart_by_their_class(write):
    columns = {"Klasse": in_turn("5a", "5b"), "Name": NAMES} | TWO
    text = text_of(columns, ["5b", "Ann Ash", LAST, BEST])
    inst = as_projects(text, conflicts=write(f"Ann Elm,{LAST}"))
    assert (inst.agents[0], inst.agents[-1]) == ("Ann Ash 5a", "Ann Ash 5b")
    assert inst.conflicts == [("Ann Elm 5b", LAST)]
    assert as_projects(text, names="Name", duplicates="last").agents == NAMES

    with_second_answer = text + f"5b,Ann Elm,{LAST},{BEST}\n"
    assert as_projects(with_second_answer, duplicates="last").agents == inst.agents


def test_a_job_finds_the_one_sheet_with_choices(tmp_path, run):
    wishes = [["Name", *TWO], *zip(NAMES, *TWO.values(), strict=True)]
    seats = [["Project", "Seats"], *([x, 9] for x in ORDERS[0])]
    book = workbook(tmp_path / "week.xlsx", seats, wishes)
    shown = run("projects", book)
    assert "read the sheet 's1'" in shown and "All 18 students" in shown
    assert commands_in(run("allocate", book, status=2))[0][-2:] == ["--sheet", "s1"]

    book = workbook(tmp_path / "weeks.xlsx", wishes, seats, wishes[:-1])
    assert [x[-1] for x in commands_in(run("projects", book, status=2))] == ["s0", "s2"]
