"""Verdicts and sentences that were once true by definition, and false to their reader."""

import copy
import itertools
import pickle
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import fairpar as fp
from fairpar.checks import findings
from fairpar.checks.division import Division
from fairpar.checks.resale import gain_by_resale
from helpers import workbook
from oracles import envy_matrix, small_instances

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

WIDE = "name,email,p1,p2,p3\nAnn,a@x.org,coi,coi,1\nBo,b@x.org,2,1,0\nCy,c@x.org,1,2,5\n"


def test_an_ignored_agent_does_not_return_through_the_roster(cases, printed):
    limits = "--scores", "yes=2", "--copies", 2, "--capacity", 2
    words = "--agents", "dropout-pc.csv", "--ignore", "Ann"
    assert printed("allocate", "dropout-bids.csv", *limits, *words)["agents"] == ["Bo", "Cy"]


@pytest.mark.parametrize("ignore", ["Ann", "ANN", "line 2"])
@pytest.mark.parametrize("roster", [["Ann", "Bo", "Cy"], ["a@x.org", "b@x.org", "c@x.org"]])
def test_nor_under_another_of_her_names(ignore, roster, write):
    assert fp.read(write(WIDE), agents=roster, ignore=ignore).agents == ["Bo", "Cy"]


@pytest.mark.parametrize("ignore", ["p1", "column 3"])
def test_nor_does_an_item(ignore, write):
    assert fp.read(write(WIDE), items=["p1", "p2", "p3"], ignore=ignore).items == ["p2", "p3"]
    swapped = fp.read(write(WIDE), transpose=True, agents=["p1", "p2", "p3"], ignore=ignore)
    assert swapped.agents == ["p2", "p3"]


def test_one_whom_only_the_roster_names_can_be_ignored(write):
    assert "Di" not in fp.read(write(WIDE), agents=["Ann", "Bo", "Cy", "Di"], ignore="Di").agents
    unnamed = fp.read(write("1,2\n3,4\n"), agents=["Ann", "Bo"], ignore="Ann")
    assert (unnamed.agents, unnamed.to_numpy().tolist()) == (["Bo"], [[3, 4]])
    with pytest.raises(ValueError, match="no row or column is named 'Ed'"):
        fp.read(write(WIDE), agents=["Ann", "Bo", "Cy"], ignore="Ed")


def test_side_files_may_still_name_those_who_are_ignored(write):
    pairs, loads = write("Ann,p1\nBo,p2\n", "pairs.csv"), write("Ann,1\nBo,1\nCy,2\n", "loads.csv")
    inst = fp.read(write(WIDE), ignore="Ann", conflicts=pairs, capacity=loads)
    assert (inst.conflicts, inst.capacity.tolist()) == ([("Bo", "p2")], [1, 2])
    with pytest.raises(ValueError, match="--ignore .* leaves out 'Ann'"):
        fp.read(write(WIDE), ignore="Ann", shares=loads)


def test_every_sentence_on_envy_says_that_forced_pairs_were_left_out(cases, run, tmp_path):
    page, book = tmp_path / "r.html", tmp_path / "r.xlsx"
    words = "allocate", "forced-values.csv", "--forced", "forced-pairs.csv", "--explain"
    shown = run(*words, "--report", page, "--report", book)
    sheet = "\n".join(row[0] for row in openpyxl.load_workbook(book)["Summary"].values)
    for text in shown, page.read_text("utf-8"), sheet:
        assert "If they are, Bo envies Ann by 6 even without p1." in text
        lines = [x for x in text.splitlines() if "envies nobody" in x or "envies anyone" in x]
        assert lines and all("forced pairs" in line for line in lines)
    assert "Counting the forced pairs, Bo envies Ann by 8" in shown


def test_the_table_of_many_agents_says_so_too(tmp_path):
    inst = fp.Instance(np.ones((21, 2), int), forced=[(0, 0), (0, 1)])
    fp.write_report(fp.verify(inst, fp.allocate(inst)), tmp_path / "r.html")
    view = "Forced pairs aside: envies nobody. Counting them: envies 1 other; 1 of them by more"
    assert (tmp_path / "r.html").read_text("utf-8").count(view) == 20


def test_with_money_nobody_can_gain_only_at_the_greatest_total(cases, run):
    shown = run("settle", "po.csv", "--allocation", "po-ours.json", "--cash", 3000)
    line = next(line for line in shown.splitlines() if line.startswith("Nobody can gain"))
    assert line.endswith("no      if Bo buys ring from Ann for 550, each gains 450")
    assert "loses, counting the money   yes" in run("settle", "po.csv", "--cash", 3000)


def test_a_sale_gains_just_where_the_total_is_not_the_greatest():
    verdicts = set()
    for values, random in small_instances(200, 0):
        n, m = values.shape
        owner, banned = random.integers(0, n, m), random.random((n, m)) < 0.2
        if random.random() < 0.5:
            owner = values.argmax(axis=0)
        banned[owner, np.arange(m)] = False
        forced = [(owner[0], 0)] if m and random.random() < 0.3 else []
        limits = {"conflicts": np.argwhere(banned).tolist(), "forced": forced}
        inst = fp.Instance(values - random.choice([0, 3]), negatives="keep", **limits)
        is_best = fp.verify(inst, owner).max_welfare
        assert (gain_by_resale(Division(inst, owner), str) is None) == is_best
        verdicts.add(is_best)
    assert verdicts == {True, False}


def test_a_share_that_is_missed_by_rounding_is_no_shortfall(cases, run):
    words = "settle", "po.csv", "--allocation", "po-ours.json", "--cash", 3000, "--shares", "2,1"
    shown = run(*words)
    assert "less than their share" not in shown and "under a coin short" in shown


def test_coins_leave_envy_only_where_no_coins_could_end_it():
    assert fp.settle([[26], [5], [0]]).payments.tolist() == [-17.32, 8.66, 8.66]
    outcomes = set()
    for values, random in small_instances(150, 3, agents=(2, 4), items=(1, 4)):
        values, cash, n = values % 4, int(random.integers(20)), len(values)
        step = int(random.choice([1, 2]))
        found = fp.settle(values, cash * step, step=step)
        near = np.array(list(itertools.product(range(-8, 9), repeat=n - 1))) + cash // n
        paid = step * np.c_[near, cash - near.sum(axis=1)]
        envy = envy_matrix(values, found.owner) + paid[:, None, :] - paid[:, :, None]
        can_end = bool((envy <= 0).all(axis=(1, 2)).any())
        assert ("ef" in found.guarantees) == can_end == fp.verify(values, found).ef
        outcomes.add(can_end)
    assert outcomes == {True, False}


def test_percentages_are_of_the_rent(cases, printed, run, write, tmp_path):
    money = write("who,Master,Front,Box\nAnn,1400,840,560\nBo,1120,980,700\nCy,1260,1260,280\n")
    units = write("who,Master,Front,Box\n,%,%,%\nAnn,50,30,20\nBo,40,35,25\nCy,45,45,10\n", "u.csv")
    rows = [["who", "Master", "Front", "Box"], ["Ann", 0.5, 0.3, 0.2], ["Bo", 0.4, 0.35, 0.25]]
    book = openpyxl.load_workbook(workbook(tmp_path / "p.xlsx", [*rows, ["Cy", 0.45, 0.45, 0.1]]))
    for cell in itertools.chain(*book["s0"]["B2:D4"]):
        cell.number_format = "0%"
    book.save(tmp_path / "p.xlsx")
    expected = printed("settle", money, "--rent", 2800)
    assert "far from the rent" not in str(expected["stats"])
    for path in "rent-percent.csv", units, tmp_path / "p.xlsx":
        found = printed("settle", path, "--rent", 2800, "-o", tmp_path / "saved.json")
        assert found["payments"] == expected["payments"]
        assert printed("verify", path, tmp_path / "saved.json")["checks"]["ef"]
    mixed = write("who,a,b\nAnn,60%,40%\nBo,700,300\n", "mixed.csv")
    assert "line 3, column 2: '700' is not" in run("settle", mixed, "--rent", 1000, status=2)
    assert "are percentages" in run("settle", "rent-percent.csv", "--cash", 100, status=2)


def test_rows_that_add_up_to_far_from_the_rent_get_a_note(write, run):
    shown = run("settle", write("who,a,b\nAnn,60,40\nBo,650,400\n"), "--rent", 1000)
    assert "far from the rent of 1,000 for Ann (100);" in shown


@pytest.mark.parametrize(
    "text", ["£2,800", "$2,800.00", "2.800 €", "2 800", "2.800,00 EUR", "2,800", "2'800", "2.8e3"]
)
def test_an_amount_is_taken_as_people_write_it(text, cases, printed):
    assert printed("settle", "rooms.csv", "--rent", text)["stats"]["cash"] == -2800
    assert printed("settle", "po.csv", "--cash", text)["stats"]["cash"] == 2800
    paid = printed("subsidize", "po.csv", "--at-least", "Ann", text)["payments"]
    assert Fraction(paid["Ann"]) == 2800


@pytest.mark.parametrize("text", ["lots", "50%", "true", "£"])
def test_what_is_no_amount_is_refused(text, cases, run):
    assert "--rent: " in run("settle", "rooms.csv", "--rent", text, status=2)


def test_an_allocation_checks_anothers_claims_only_when_they_are_read(monkeypatch):
    inst = fp.Instance([[5, 1], [1, 5]], capacity=1)
    made, other = fp.assign(inst), fp.Instance([[1, 5], [5, 1]], capacity=1)
    with monkeypatch.context() as patch:
        patch.setattr(findings.Findings, "__init__", None)
        same, changed = fp.Allocation(inst, made), fp.Allocation(other, made)
    for form in (lambda x: pickle.loads(pickle.dumps(x))), copy.copy, (lambda x: x):
        assert form(same).guarantees == made.guarantees >= {"max_welfare"}
        assert form(changed).guarantees == {"ef1", "feasible"}
