"""Jobs that once gave a wrong result or a false sentence, each with what is right."""

import io
import os
import random
import re
import shlex
import signal
from pathlib import Path

import numpy as np
import pytest

import fairpar as fp
from helpers import commands_in, read_with_notes, table, text_of_page

SEEDS = range(12)


@pytest.fixture(autouse=True)
def _in_the_folder(copy_of_cases):
    copy_of_cases("jobs")


def test_all_the_chairs_are_placed(run, printed):
    assert printed("estate", "chairs.csv")["counts"] == {
        "Ann": {"chair": 3},
        "Bo": {"chair": 1, "clock": 1},
    }
    shown = run("estate", "chairs.csv")
    assert "3 chairs" in shown and "1 chair and clock" in shown and "is for one of them" in shown
    paid = printed("estate", "chairs.csv", "--cash", 0)
    assert paid["bundles"] == {"Ann": ["chair"] * 4, "Bo": ["clock"]}
    assert paid["payments"] == {"Ann": -70, "Bo": 70}


def test_copies_still_go_to_different_heirs(printed):
    assert printed("estate", "chairs.csv", "--copies", ":Quantity")["bundles"]["Ann"] == ["chair"]


def test_all_the_dishes_are_done(run, letters):
    shown = run("chores", "dishes.csv")
    assert "dishes 3 times" in shown and "dishes once and bins" in shown and "5 chores" in shown
    letter = letters("chores", "dishes.csv")["Ann"]["letter"]
    assert "dishes 3 times (a burden of 2 to you each time)" in letter and "come to 11" in letter


def test_no_rent_is_needlessly_below_nothing(printed):
    result = printed("rent", "rent-negative.csv", "--rent", 1000)
    rents = {room: -result["payments"][who] for who, (room,) in result["bundles"].items()}
    assert rents == {"attic": 500, "front": 500, "box": 0}
    assert printed("settle", "rent-negative.csv", "--rent", 1000)["payments"]["Ann"] == 100


def test_a_rent_of_nothing_is_shown(run):
    assert re.search(r"(?m)^\w+ +0 +0 +box$", run(*"rent rent-zero.csv --rent 1000".split()))


def test_a_rent_that_fails_advises_no_flag_that_is_on(run):
    shown = run(*"rent rent-conflict.csv --rent 1000".split(), status=1)
    assert "A room in conflict" in shown and "--negatives" not in shown


def test_a_budget_is_no_room(run, printed):
    words = "rent", "rent-budget.csv", "--rent", 1000
    assert "was read as the most that each flatmate can pay" in run(*words)
    result = printed(*words)
    assert result["bundles"] == {"Ann": ["attic"], "Bo": ["front"]}
    assert result["payments"] == {"Ann": -550, "Bo": -450}


def test_a_column_beside_the_rooms_is_doubted_under_any_heading(run, printed, write):
    path = write("Name,attic,front,Höchstens\nAnn,600,400,550\nBo,550,450,700\n")
    first, *_ = commands_in(run("rent", path, "--rent", 1000, status=2))
    assert printed(*first)["payments"] == {"Ann": -575, "Bo": -425}
    path = write("Name,attic,front,Höchstens\nAnn,610,400,550\nBo,550,450,700\n")
    assert "more rooms than flatmates" in run("rent", path, "--rent", 1000)


def test_credits_are_no_student(run, printed, write):
    words = "courses", "credits-row.csv", "--seats", 1, "--take", 1
    assert "left out 'Credits'" in run(*words) and printed(*words)["agents"] == ["Ann", "Bo"]
    other = write(Path("credits-row.csv").read_text().replace("Credits", "Opintopisteet"))
    first, *_ = commands_in(run("courses", other, *words[2:], status=2))
    assert printed(*first)["agents"] == ["Ann", "Bo"]
    assert len(printed("courses", other, *words[2:], "--keep", "line 4")["agents"]) == 3


@pytest.mark.parametrize("scores", ["love=1,hate=0", "love=2,ok=1,hate=0", "love=1,hate=9"])
def test_scores_for_chores_follow_their_words(scores, printed):
    bundles = printed("chores", "chores-words.csv", "--scores", scores)["bundles"]
    assert bundles == {"Ann": ["dishes"], "Bo": ["bins"]}


def test_scores_on_a_scale_of_no_liking_are_burdens(printed, write):
    path = write("name,a,b,c\nAnn,1 - easy,3 - hard,1 - easy\nBo,3 - hard,1 - easy,1 - easy\n")
    bundles = printed("chores", path, "--scores", "1 - easy=1,3 - hard=3")["bundles"]
    assert "a" in bundles["Ann"] and "b" in bundles["Bo"]


@pytest.mark.parametrize(
    "words",
    [("love", "hate"), ("yes", ""), ("yes", "no"), ("3 - love it", "1 - hate it"), ("ok", "never")],
)
def test_the_scores_in_a_note_repeat_the_chores(words, run, printed, write):
    good, bad = words
    path = write(table(["Name", *"xyz"], ["Ann", good, bad, good], ["Bo", bad, good, good]))
    flag = shlex.split(re.search("--scores .*", run("chores", path))[0])
    unasked = printed("chores", path)
    assert "x" in unasked["bundles"]["Ann"] and printed("chores", path, *flag) == unasked


@pytest.mark.parametrize("flags", [[], ["--worst-first"]])
def test_a_last_choice_beats_no_choice(flags, printed):
    for seed in SEEDS:
        result = printed("projects", "last-choice.csv", "--seats", 1, "--seed", seed, *flags)
        assert result["bundles"] == {"Ann": ["Bees"], "Bo": ["Maps"]}


def test_added_scores_are_no_bids(run, letters):
    words = "reviewers plus-bids.csv --reviews 1 --plus plus-affinities.csv=0.5".split()
    assert "Reviews by bid: 2 yes and 1 no bid." in run(*words)
    letter = letters(*words)["Ann"]["letter"]
    assert "You bid for 1 paper, and have 1 of them" in letter and "P3 (no bid)" in letter


def test_added_scores_are_no_choices(run):
    shown = run(*"projects two-choices.csv --seats 1 --plus plus-marks.csv=1".split())
    assert "Bees (2nd choice)" in shown and "1 got their 1st choice" in shown


def test_an_heir_is_told_what_she_may_not_have(run, letters):
    words = "estate piano.csv --cash 0 --conflicts piano-conflicts.csv".split()
    letter = letters(*words)["Ann"]["letter"]
    assert all("values it most, of those who may have it" in x for x in (run(*words), letter))
    assert "you may not have piano (900)" in letter
    assert "All the things that you may have, by your values: 100" in letter


def test_the_executor_is_told_what_the_letters_give_away(run):
    words = "estate keeps-values.csv --cash 0 --keeps keeps.csv".split()
    assert "work out" not in run(*words)
    assert "can work out what Ann said" in run(*words, "--letters", "mail.csv")
    inst, _ = read_with_notes("keeps-values.csv")
    with pytest.warns(UserWarning, match="can work out the value that Ann and Bo put"):
        fp.write_letters(fp.verify(inst, fp.settle(inst)), "out", job="estate")


@pytest.mark.parametrize(
    "sheet",
    [
        "withdrawn.csv",
        "student,Maps,Bees,Kites\nAnn,1,,2\nBo,2,1,\nCy,,1,\n",
        "student,project,rank\nAnn,Maps,1\nAnn,Kites,2\nBo,Bees,1\nBo,Maps,2\nCy,Bees,1\n",
    ],
)
def test_a_withdrawn_project_is_named_and_moves_nobody_up(sheet, run, letters, file):
    for seed in range(4):
        words = "projects", file(sheet), "--seats", 1, "--ignore", "Bees", "--seed", seed
        assert "chose nothing" not in run(*words)
        text = {who: row["letter"] for who, row in letters(*words).items()}
        assert "Maps (2nd choice)" in text["Bo"] and "put it first" not in "".join(text.values())
        assert "Bees was withdrawn" in text["Cy"] and "on record" not in text["Cy"]


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (
            "clash-points.csv --seats clash-seats.csv --take 2 --clashes clashes.csv",
            "Biology (2nd choice) clashes with Algebra",
        ),
        (
            "one-student.csv --seats 1 --take 1 --groups group-at-least.csv",
            "in arts: you must take at least 1 course there, and you take only 1 course",
        ),
        (
            "one-student.csv --seats 1 --take 2 --groups group-total.csv",
            "Biology (2nd choice) comes under science, whose total of 1 seat was reached",
        ),
    ],
)
def test_a_student_is_told_the_rule_that_stood_in_the_way(flags, reason, letters):
    letter = letters("courses", *flags.split())["Ann"]["letter"]
    assert reason in letter and "free seat" not in letter and "was full" not in letter


def test_an_heir_loses_by_lot_only_if_there_was_one(letters):
    words = "estate", "tie-clock.csv", "--cash", 0
    kept = letters(*words, "--keeps", "keeps.csv")["Ann"]["letter"]
    assert "would otherwise have fewer things than you" in kept and "the lot" not in kept
    losers = set()
    for seed in SEEDS:
        rows = letters(*words, "--seed", seed)
        losers |= {who for who, row in rows.items() if "won the lot, for clock" in row["letter"]}
    assert losers == {"Ann", "Bo"}


def test_even_loads_are_said_to_come_before_the_lot(run):
    shown = run(*"reviewers tie-loads.csv --reviews 1 --max-load 2".split())
    assert re.search("even loads came first.*by lot", shown)


def test_alternates_go_by_lot(printed, write):
    turned = write("reviewer,P1\nAnn,yes\nCy,maybe\nBo,maybe\n")

    def alternates(path):
        words = "reviewers", path, "--reviews", 1, "--alternates", 1
        return [printed(*words, "--seed", seed)["alternates"]["P1"][0] for seed in SEEDS]

    assert alternates("alternates.csv") == alternates(turned)
    assert set(alternates(turned)) == {"Bo", "Cy"}


def test_a_corrected_answer_does_not_draw_the_lots_again(printed, write):
    renamed = write(Path("seed-after.csv").read_text().replace("Drums,Kites", "Drums,Owls"))
    paths = "seed-before.csv", "seed-after.csv", renamed
    results = [printed("projects", path, "--seats", 1) for path in paths]
    assert all(x["stats"]["seed"] == results[0]["stats"]["seed"] for x in results)
    assert all(x["bundles"] == results[0]["bundles"] for x in results)


def test_an_answer_that_bears_on_no_tie_turns_none(printed, write):
    """Two more choices, each too low to be given to anyone, change places."""
    for case in range(30):
        draw, header = random.Random(case), ["name", *"abcde"]
        rows = [[f"S{case}-{i}", *draw.choice([[1, 2, 3], [2, 1, 3]]), 4, 5] for i in range(5)]
        words = "projects", write(table(header, *rows)), "--seats", 2
        before = printed(*words)
        assert printed(*words, "--seed", before["stats"]["seed"]) == before
        rows[case % 5][-2:] = 5, 4
        write(table(header, *rows))
        assert printed(*words)["bundles"] == before["bundles"]


def test_a_job_takes_the_flags_that_its_result_advises(run, write):
    words = "reviewers even-bids.csv --reviews 1 --max-load 2 --previous even-previous.csv".split()
    shown = run(*words)
    assert "use --prefer ef1" in shown and "prefer=" not in shown
    assert "--prefer" not in run(*words, "--prefer", "ef1")
    draw, projects = random.Random(1), [f"P{j}" for j in range(20)]
    rows = ([f"S{i}", *draw.sample(projects, 20)] for i in range(40))
    path = write(table(["student", *(f"Choice {k + 1}" for k in range(20))], *rows))
    words = "projects", path, "--seats", 4, "--min-size", 3, "--worst-first"
    assert "All 40 students have a project" in run(*words, "--time-limit", 0.5)


def test_a_page_says_that_nobody_is_placed(run):
    run(*"projects two-choices.csv --seats 3 --min-size 3 --report page.html".split())
    assert "0 of 2 students have a project" in text_of_page(Path("page.html"))


def pages_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_folder_holds_the_letters_of_one_result(run):
    words = "projects", "three-choices.csv", "--letters", "out"
    run(*words, "--seats", 2)
    Path("out/mine.html").write_text("my own page")
    assert "Cy.html" in run(*words, "--seats", 1, "--ignore", "Cy")
    assert pages_in("out").keys() == {"Ann.html", "Bo.html", "mine.html"}


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize("how", ["signal", "exception"])
def test_an_interrupt_leaves_all_old_or_all_new(step, how, run, monkeypatch, request):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell may ignore it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    words = "projects", "three-choices.csv", "--seats", 2, "--title"
    run(*words, "New", "--ignore", "Cy", "--letters", "new", "--report", "new/page.html")
    owner = os if step == "fsync" else Path
    real = getattr(owner, step)
    for count in range(3 if step == "fsync" else 7):
        run(*words, "Old", "--letters", "out", "--report", "out/page.html")
        old, calls = pages_in("out"), iter(range(99))

        def interrupted(*arguments, calls=calls, count=count):
            real(*arguments)
            if next(calls) != count:
                return
            if how == "exception":
                raise KeyboardInterrupt
            signal.raise_signal(signal.SIGINT)

        with monkeypatch.context() as patch:
            patch.setattr(owner, step, interrupted)
            flags = "--ignore", "Cy", "--letters", "out", "--report", "out/page.html"
            run(*words, "New", *flags, status=130)
        assert pages_in("out") in (old, pages_in("new"))


@pytest.mark.parametrize(
    "flags", ["--report missing/page.html", "-o seats.json/x.json", "-o d.json"]
)
def test_nothing_is_written_unless_all_can_be(flags, run):
    Path("seats.json").write_text("{}")
    Path("d.json").mkdir()
    before = set(Path().iterdir())
    words = "projects three-choices.csv --seats 2 --letters out/new --report r.csv".split()
    assert flags.split()[1] in run(*words, *flags.split(), status=2)
    assert set(Path().iterdir()) == before


def test_lists_of_names_are_rankings(printed):
    bundles = {"Ann": ["Maps"], "Bo": ["Bees"]}
    assert printed("projects", "ranked-lists.json")["bundles"] == bundles
    given = fp.Instance({"Ann": ["Maps", "Bees"], "Bo": ["Bees", "Maps"]})
    for inst in given, fp.read("ranked-lists.json"), fp.read("ranked-lists.json", ranks=True):
        assert inst.to_numpy().tolist() == [[1, 0], [0, 1]]
        assert inst.label("Bo", "Maps") == "2nd choice"
    tied = fp.Instance([["a", ["b", "c"]], ["c"]], items=["a", "b", "c", "d"])
    assert tied.to_numpy().tolist() == [[3, 1, 1, 0], [0, 0, 3, 0]]


@pytest.mark.parametrize("row", [["yes", "no"], ["1", "x"], ["Maps", "Maps"]])
def test_other_lists_of_text_are_no_rankings(row):
    with pytest.raises(ValueError, match="not a number|twice"):
        fp.Instance({"Ann": row, "Bo": row[::-1]})


@pytest.mark.parametrize("kind", [list, np.array])
def test_minus_infinity_points_to_conflicts(kind):
    with pytest.raises(ValueError, match="conflicts="):
        fp.Instance(kind([[1, -np.inf], [2, 3]]))


def test_an_allocation_may_be_lists_or_a_matrix():
    values, marks = [[3, 2, 1], [1, 2, 3]], [[1, 1, 0], [0, 0, 1]]
    for given in [[0, 1], [2]], marks, np.array(marks), np.array(marks, bool):
        assert fp.verify(values, given).allocation.bundles == {0: [0, 1], 1: [2]}
    assert fp.verify([[1, 2], [2, 1]], [[0, 1], [1, 0]]).allocation.bundles == {0: [1], 1: [0]}
    with pytest.raises(ValueError, match="could list an agent's items, or mark them"):
        fp.verify(fp.Instance([[1, 2], [2, 1]], copies=2), [[0, 1], [1, 0]])
    with pytest.raises(ValueError, match="1 bundle for 2 agents"):
        fp.verify(values, [[0, 1]])


def test_bytes_are_read_as_a_file():
    content = Path("two-choices.csv").read_bytes()
    assert fp.read(content).items == fp.read(io.BytesIO(content)).items == ["Maps", "Bees"]


def test_the_docstring_of_reassign_says_when_pairs_are_dropped():
    inst = fp.Instance({"Ann": {"x": 1, "y": 1}, "Bo": {"x": 1, "y": 1}})
    for cost, dropped in (None, 0), (1, 1):
        found = fp.reassign(inst, {"Ann": ["x", "y"]}, change_cost=cost, prefer="ef1")
        assert len(found.stats["dropped"]) == dropped
    assert "Without a ``change_cost``" in fp.reassign.__doc__
