"""A letter has one person's result and the reasons for it, and nothing about the others."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

import fairpar as fp
from helpers import text_of_page

pytestmark = pytest.mark.usefixtures("beside_examples")


def sheet(corner, things, values):
    rows = [[corner, *things], *([who, *map(str, own)] for who, own in values.items())]
    return "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("command", ["estate", "estate --cash 0", "rent --rent 900", "chores"])
def test_no_letter_has_the_values_of_another(command, letters, write):
    values = {"Ann": [311, 577, 101], "Bo": [419, 263, 353], "Cy": [149, 691, 239]}
    job, *flags = command.split()
    for who, row in letters(job, write(sheet("name", "xyz", values)), *flags).items():
        numbers = set(re.findall(r"(?<![\d.,])\d+(?!\d|[.,]\d)", row["letter"]))
        assert not numbers & {str(x) for other in values if other != who for x in values[other]}


@pytest.mark.parametrize("flags", ["projects --seats 6", "courses --seats 11 --take 2"])
def test_a_student_is_told_why_and_of_no_classmate(flags, letters, write):
    draw, things = random.Random(0), ["Maps", "Bees", "Tides", "Ants", "Owls", "Bats"]
    wishes = {f"Pupil{k:02}": ["Maps", *draw.sample(things[1:], 2)] for k in range(30)}
    path = write(sheet("student", ["First choice", "Second choice", "Third choice"], wishes))
    job, *rest = flags.split()
    for who, row in letters(job, path, *rest).items():
        assert set(re.findall(r"Pupil\d+", row["letter"])) <= {who} and "by lot" in row["letter"]
        is_told = re.search(r"Maps \(1st choice\) was full.*30 students put it", row["letter"])
        assert bool(is_told) == ("Maps" not in row["result"])


@pytest.mark.parametrize("flags", ["", "--shares 3,2,1,1", "--shares 3,2,1,1 --keeps keeps.csv"])
def test_the_sums_of_an_heir_add_up(flags, letters, printed, write):
    write("Ann,watch\n", "keeps.csv")
    words = "estate", "examples/estate.csv", "--cash", "1000.01", *flags.split()
    paid = printed(*words)["payments"]
    for who, row in letters(*words).items():
        sums = re.findall(r"(?m)^([^:\n]+): (-?[\d,.]+)$", row["letter"])
        *_, due, own, surplus, last = (Fraction(x.replace(",", "")) for _, x in sums)
        assert due + own + surplus == Fraction(str(paid[who]))
        assert last == abs(due + own + surplus) and ("pay" in sums[-1][0]) == (paid[who] < 0)


def test_an_heir_is_told_that_another_offered_more(letters):
    letter = letters("estate", "examples/estate.csv", "--cash", 0)["Ann"]["letter"]
    assert re.search(r"Another heir offered more for .*watch \(900\)", letter)


def test_a_mail_merge_has_the_emails_and_runs_no_formula(letters, write):
    path = write("name,email,oak,elm\nAnn,ann@example.org,9,4\n=1+1,bo@example.org,5,7\n")
    emails = {who: row["email"] for who, row in letters("estate", path).items()}
    assert emails == {"Ann": "ann@example.org", "'=1+1": "bo@example.org"}


def test_file_names_stay_in_the_folder_and_never_collide(tmp_path):
    names = ["../up", "/etc/x", "..", ".", "a/b", "a\\b", "a b", "A B", "a-b", "a-b_2", "CON"]
    names += ["Zoë", "Zoe\u0308", "ß", "SS", "李", "x" * 400, "x" * 401, "a\0b", "<script>", 7]
    inst = fp.Instance([[5, 1]] * len(names), names, ["oak", "elm"], copies=20, capacity=1)
    before = set(tmp_path.iterdir())
    fp.write_letters(fp.verify(inst, fp.assign(inst)), "out", job="projects")
    assert set(tmp_path.iterdir()) - before == {tmp_path / "out"}
    files = list(Path("out").iterdir())
    assert len({x.name.upper().casefold() for x in files if x.is_file()}) == len(names)
    assert not any("<script>" in x.read_text("utf-8") or x.stem == "CON" for x in files)


def test_only_letters_are_replaced_and_stale_ones_are_named(run):
    words = "estate", "examples/estate.csv", "--letters", "out"
    run(*words)
    assert "not to be sent: Dee.html" in run(*words, "--ignore", "Dee")
    assert "For Ann" in text_of_page(Path("out/Ann.html"))
    Path("out/Bo.html").write_text("my own notes")
    assert "is no letter" in run(*words, status=2)
    assert Path("out/Bo.html").read_text() == "my own notes"


def test_a_reviewer_is_told_what_changed(letters):
    flags = "--reviews 2 --max-load 3 --previous examples/last-week.csv"
    found = letters("reviewers", "examples/bids.csv", *flags.split())
    assert "Nothing has changed for you." in found["Ann"]["letter"]
    assert "New: matching and auctions." in found["Dee"]["letter"]
