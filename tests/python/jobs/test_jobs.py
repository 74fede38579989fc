"""The commands for the jobs: their help, their words, their methods and their ties."""

import pickle
import random
import re
from collections import Counter
from fractions import Fraction

import openpyxl
import pytest

import fairpar as fp
from fairpar.cli import main
from fairpar.cli.parser import parse
from fairpar.jobs.job import JOB_TABLE
from helpers import JOBS, read_with_notes, text_of_page

pytestmark = pytest.mark.usefixtures("beside_examples")

JARGON = r"(?i)\b(agents?|items?|copy|copies|holders?|bundles?|welfare|utility|feasible|pareto)\b"
CODES = r"(?i)\b(ef|ef1|efx|po|fpo|mms|prop1?|leximin|fairest|max_welfare|reassign)\b"


def cells_of(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


@pytest.mark.parametrize("job", JOB_TABLE)
def test_a_help_fits_one_screen_and_opens_with_an_example(job, capsys):
    with pytest.raises(SystemExit):
        main([job, "--help"])
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    assert not re.search(f"{JARGON}|{CODES[4:]}", re.sub("--[a-z]+", "", "\n".join(lines)))
    assert parse(lines[0].split()[1:]).command == job


@pytest.mark.parametrize("command", JOBS)
def test_only_the_small_print_has_codes(command, run, tmp_path):
    flags = "--report r.html --report r.xlsx --letters letters --title Spring"
    texts = [run(*command.split(), *flags.split()), text_of_page(tmp_path / "r.html")]
    texts.append("\n".join(str(row) for x in cells_of("r.xlsx").items() for row in [x[0], *x[1]]))
    assert all("Spring" in text and text.count("Made by fairpar") == 1 for text in texts)
    for text in [*texts, *map(text_of_page, (tmp_path / "letters").iterdir())]:
        plain = re.sub("Made by fairpar.*", "", text)
        assert not re.findall(JARGON, plain) and not re.findall(CODES, plain)


@pytest.mark.parametrize("job", JOB_TABLE)
def test_the_order_of_rows_and_columns_decides_no_tie(job, printed, write):
    flags = {"rent": "--rent 20", "reviewers": "--reviews 1", "courses": "--seats 1 --take 1"}
    flags["workshops"] = "--periods 2 --seats 1"
    people, things, results = ["Ann", "Bo", "Cy", "Dee"], ["oak", "elm", "ash", "fir"], []
    worth, shuffle = {"oak": 9, "elm": 5, "ash": 5, "fir": 1}, random.Random(0).shuffle
    for _ in range(4):
        shuffle(people), shuffle(things)
        rows = [["name", *things], *([who, *(str(worth[x]) for x in things)] for who in people)]
        path = write("".join(",".join(row) + "\n" for row in rows))
        found = printed(job, path, *flags.get(job, "").split())
        bundles = {who: sorted(own) for who, own in found["bundles"].items()}
        results.append((bundles, found["payments"], found["stats"]["seed"]))
    assert all(result == results[0] for result in results)


def test_a_seed_gives_equal_students_equal_chances(printed, write):
    path = write("student,First choice,Second choice\nAnn,Maps,Bees\nBo,Maps,Bees\n")
    won = Counter(printed("projects", path, "--seed", k)["bundles"]["Ann"][0] for k in range(60))
    assert 18 <= won["Maps"] <= 42


def test_an_estate_is_envy_free_whenever_fairest_finds_that(printed, write):
    draw = random.Random(1)
    for _ in range(20):
        values = [[draw.randint(1, 99) * 10 for _ in range(8)] for _ in range(3)]
        rows = [f"{who},{','.join(map(str, x))}\n" for who, x in zip("ABC", values, strict=True)]
        found = printed("estate", write("heir,s,t,u,v,w,x,y,z\n" + "".join(rows)))
        assert found["checks"]["ef"] == fp.verify(values, fp.fairest(values)).ef


def test_an_estate_asks_which_side_the_heirs_are(run, root):
    path = root / "tests/python/cases/sheets/unknown-corner.csv"
    assert "gives 3 heirs (Ann, Bo, Cy)" in run("estate", path, status=2)
    assert "4 things are divided among 3 heirs" in run("estate", path, "--transpose")


def test_ranks_are_not_weighed_against_cash(run):
    assert "cannot be weighed against money" in run(
        "estate", "examples/projects.csv", "--cash", 10, status=2
    )


@pytest.mark.parametrize("seed", range(12))
def test_keeps_go_with_cash_and_shares(seed, printed, write):
    draw, heirs, things = random.Random(seed), ["Ann", "Bo", "Cy"], list("vwxyz")
    values = {who: {x: draw.randint(1, 50) * 10 for x in things} for who in heirs}
    rows = [f"{who},{','.join(map(str, own.values()))}\n" for who, own in values.items()]
    weights, cash, keeper = [draw.randint(1, 3) + (k == 0) * 3 for k in range(3)], seed * 99, "Bo"
    found = printed(
        *("estate", write("heir,v,w,x,y,z\n" + "".join(rows)), "--cash", cash),
        *("--shares", ",".join(map(str, weights)), "--keeps", write("Bo,v\n", "keeps.csv")),
    )
    paid = {who: Fraction(str(amount)) for who, amount in found["payments"].items()}
    assert "v" in found["bundles"][keeper] and sum(paid.values()) == cash
    for who, weight in zip(heirs, weights, strict=True):
        own = found["bundles"][who]
        assert all(values[who][x] == max(v[x] for v in values.values()) for x in own if x != "v")
        everything = sum((values[who] | {"v": values[keeper]["v"]}).values()) + cash
        has = sum(values[who][x] for x in own) + paid[who]
        assert has > Fraction(weight, sum(weights)) * everything - Fraction(1, 100)


def test_no_payment_stands_on_the_row_of_a_thing(run):
    flags = "examples/heirs.csv", "--cash", 1200, "--report", "r.xlsx"
    run("settle", *flags)
    paid = [row for row in cells_of("r.xlsx")["Assignments"][1:] if row[3] is not None]
    assert paid == [("Ann", None, None, 2400), ("Bo", None, None, -4200), ("Cy", None, None, 3000)]
    run("estate", *flags)
    assert cells_of("r.xlsx")["Who gets what"][0] == ("heir", "thing", "worth")
    assert ("Bo", "Ann", 2400) in cells_of("r.xlsx")["Payments"]


def test_the_currency_of_the_sheet_is_shown_and_pickled(run, write, tmp_path):
    path = write("heir,email,car,rug\nAnn,a@example.org,£900,£20\nBo,b@example.org,£500,£60\n")
    assert "Ann pays Bo £" in run("estate", path, "--cash", 0)
    inst = pickle.loads(pickle.dumps(read_with_notes(path)[0]))
    fp.write_letters(fp.verify(inst, fp.settle(inst)), "merge.csv", job="estate")
    assert re.search(r"(?s)Ann,a@example.org.*£900", (tmp_path / "merge.csv").read_text("utf-8"))


@pytest.mark.parametrize("sign", ["", "-"])
def test_numbers_of_one_sign_are_burdens(sign, printed, write):
    path = write(f"person,bins,dishes\nAnn,{sign}1,{sign}9\nBo,{sign}8,{sign}2\n")
    assert printed("chores", path)["bundles"] == {"Ann": ["bins"], "Bo": ["dishes"]}


def test_large_numbers_let_nobody_off_the_chores(printed, write):
    found = printed("chores", write("person,a,b,c,d\nAnn,1,1,1,1\nBo,90,90,90,90\n"))
    assert list(map(len, found["bundles"].values())) == [2, 2]


def test_reviews_that_are_lacking_are_spread_over_the_papers(printed, run):
    words = "reviewers", "examples/bids.csv", "--reviews", 3, "--max-load", 2
    held = Counter(paper for own in printed(*words)["bundles"].values() for paper in own)
    assert sorted(held.values()) == [1, 1, 2, 2, 2]
    assert "Only 8 of 15 reviews could be assigned" in run(*words)


def test_fair_to_papers_keeps_the_flags_and_the_sides(printed):
    words = "reviewers examples/bids.csv --reviews 2 --max-load 3 --fair-to papers"
    bundles = printed(*words.split())["bundles"]
    assert sorted(bundles) == ["Ann", "Bo", "Cy", "Dee"] and max(map(len, bundles.values())) <= 3
    assert set(Counter(paper for own in bundles.values() for paper in own).values()) == {2}


def test_a_numbered_paper_does_not_read_as_a_count(run):
    assert "#1 and #3" in run("reviewers", "examples/hotcrp.csv", "--reviews", 1)


def test_a_free_place_needs_no_attention(run):
    shown = run("projects", "examples/projects.csv", "--seats", 2, "--report", "r.xlsx")
    assert "All 3 students have a project. 5 places are free." in shown
    assert not re.search("envie|rather", shown) and not cells_of("r.xlsx")["Needs attention"][1:]


def test_the_rules_of_a_class(printed, run, root, monkeypatch):
    monkeypatch.chdir(root / "tests/python/cases")
    small = "projects", "small-project.csv", "--seats", 3, "--min-size", 2
    assert printed(*small)["bundles"]["Eve"] == ["Maps"]
    assert "1 project does not run: Bees." in run(*small)
    teams = printed("projects", "partners.csv", "--seats", 2, "--together", "partners-together.csv")
    assert teams["bundles"]["Ann"] == teams["bundles"]["Bo"] != []
    tiers = printed("projects", "seniors.csv", "--seats", 1, "--priority", "seniors-tiers.csv")
    assert tiers["bundles"] == {"Bo": ["Robots"], "Cy": ["Maps"], "Ann": ["Bees"]}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("courses examples/courses.csv --take 2", "--seats N"),
        ("courses examples/courses.csv --seats 2", "--take N"),
        ("estate examples/estate.csv --step 1", "--step needs --cash"),
        ("projects examples/projects.csv --worst-first --previous x.json", "give only one"),
        ("reviewers examples/hotcrp.csv --upload edas up.csv", "hotcrp"),
    ],
)
def test_what_is_lacking_or_at_odds_is_named(command, cause, run):
    assert cause in run(*command.split(), status=2)
