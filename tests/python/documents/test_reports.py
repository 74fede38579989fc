"""What people are shown and sent: the summary, the reports, and the lines for their slips."""

import csv
import html
import json
import re
import shutil
import subprocess
from collections import Counter
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import fairpar as fp
from fairpar.cli import main
from helpers import JOBS

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")

HOSTILE = [
    "=1+1",
    "<script>alert(1)</script>",
    "007",
    "@a",
    "x" * 120,
    '"><img src=x>',
    "{{ 7*7 }}",
]
BIDS = "who,p1,p2,p3,p4\nAnn,yes,maybe,,\nBo,yes,,,\nCy,yes,,,\nDee,,,,\n"


@pytest.fixture
def examples(root, monkeypatch):
    monkeypatch.chdir(root / "examples")


def hostile_report():
    values = np.random.default_rng(0).integers(1, 9000, (len(HOSTILE), len(HOSTILE)))
    inst = fp.Instance(values, HOSTILE, HOSTILE, shares=range(1, len(HOSTILE) + 1))
    return fp.verify(inst, fp.settle(inst, 1000))


def many_report():
    values = np.random.default_rng(0).integers(0, 3, (200, 150))
    inst = fp.Instance(
        values, [f"reviewer{i}@example.org" for i in range(200)], copies=3, capacity=2
    )
    return fp.verify(inst, fp.allocate(inst))


def test_the_summary_names_what_needs_attention(run, printed, write):
    mine = write("Ann,p1\nAnn,p2\nBo,p1\nCy,p3\n", "mine.csv")
    words = "verify", write(BIDS), mine, "--scores", "yes=2,maybe=1", "--copies", 2, "--capacity", 2
    summary = printed(*words)["summary"]
    assert summary["loads"] == {"0": 1, "1": 2, "2": 1}
    assert list(summary["counts"].items()) == [("yes", 2), ("maybe", 1), ("no bid", 1)]
    assert summary["short_items"] == {"p2": 1, "p3": 1, "p4": 2}
    assert summary["items_without_willing_holder"] == ["p3"]
    assert summary["agents_with_nothing_asked_for"] == ["Cy"]
    assert (summary["best_welfare"], summary["share_of_best"]) == (5, 1)
    text = run(*words)
    assert all(sentence in text for sentence in summary["sentences"])
    assert "p4 (has 0 of 2), p2 (has 1 of 2) and p3 (has 1 of 2)" in text
    assert not re.search("pay|paid|not defined|complete", run(*words, "--explain"))


def test_the_summary_matches_a_count_by_hand(printed, tmp_path):
    random = np.random.default_rng(0)
    for _ in range(20):
        values = random.integers(0, 3, (6, 9)) * (random.random((6, 9)) < 0.4)
        np.save(tmp_path / "a.npy", values)
        result = printed("allocate", tmp_path / "a.npy", "--copies", 2, "--capacity", 2)
        summary, held = result["summary"], np.zeros((6, 9), bool)
        for agent, bundle in result["bundles"].items():
            held[int(agent), bundle] = True
        assert summary["counts"] == Counter(map(str, values[held]))
        unwilling = held.any(axis=0) & ~(held * values).any(axis=0)
        unserved = values.any(axis=1) & ~(held * values).any(axis=1)
        assert summary["items_without_willing_holder"] == np.flatnonzero(unwilling).tolist()
        assert summary["agents_with_nothing_asked_for"] == np.flatnonzero(unserved).tolist()
        assert summary["sentences"][0].startswith("The agents have room for only 12 of the 18")


def test_a_teacher_sees_choices_and_no_values(run, examples):
    text = run("allocate", "projects.csv", "--capacity", 1, "--explain")
    assert text.startswith("The agents have room for only 3 of the 4 items, and every agent has")
    assert "2 got their 1st choice and 1 got their 2nd choice." in text
    assert not re.search("value|worth|complete", text)


def test_a_last_choice_was_still_asked_for(printed, write):
    same = write("who,First choice,Second choice\nAnn,Maps,Bees\nBo,Maps,Bees\n")
    summary = printed("allocate", same, "--capacity", 1)["summary"]
    assert summary["agents_with_nothing_asked_for"] == summary["items_without_willing_holder"] == []


def test_money_is_in_coins_and_the_same_everywhere(run, printed, write, tmp_path):
    fair = printed("subsidize", write("who,house\nAnn,1000\nBo,850\nCy,100\n"), "--transfers")
    assert fair["transfers"] == {"Ann": -566.68, "Bo": 283.34, "Cy": 283.34}
    values = write("who,house\nAnn,850\nBo,850\nCy,100\n")  # no coins can end this envy
    words = "subsidize", values, "--transfers", "--explain"
    result = printed(*words, "--report", tmp_path / "r.csv", "--report", tmp_path / "r.html")
    paid = {agent: Fraction(str(amount)) for agent, amount in result["transfers"].items()}
    assert sum(paid.values()) == 0 and all((100 * x).denominator == 1 for x in paid.values())
    assert result["payments"] == {"Ann": 0, "Bo": 850, "Cy": 850}
    with open(tmp_path / "r.csv", encoding="utf-8-sig") as stream:
        assert {row["agent"]: Fraction(row["payment"]) for row in csv.DictReader(stream)} == paid
    for text in run(*words), (tmp_path / "r.html").read_text(encoding="utf-8"):
        assert f"Ann pays Bo {float(paid['Bo'])}." in text and "by over 0.01" in text
        assert f"and pays {float(-paid['Ann'])}." in text
        assert "paid 850" not in text and "666" not in re.sub('value=".*?"', "", text)


@pytest.mark.parametrize("values", [[[2**60 + 1], [2**60 - 2]], [[2**0.5], [1e-3**0.5], [1 / 7]]])
def test_transfers_of_any_size_add_up_to_nothing(values, printed, write):
    result = printed("subsidize", write(json.dumps(values), "a.json"), "--transfers")
    assert sum(Fraction(str(x)) for x in result["transfers"].values()) == 0


def test_names_stay_text_in_a_workbook_and_in_csv(tmp_path):
    report = hostile_report()
    fp.write_report(report, tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["Assignments", "By agent", "By item", "Needs attention", "Summary"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert [row[0].value for row in book["By agent"]][1:] == HOSTILE
    rows = [row for row in list(book["Assignments"].values)[1:] if row[1]]
    values = report.instance.to_pandas()
    assert len(rows) == len(HOSTILE) and all(values.loc[a, i] == x for a, i, x, _ in rows)
    fp.write_report(report, tmp_path / "r.csv")
    with open(tmp_path / "r.csv", encoding="utf-8-sig") as stream:
        assert {"'=1+1", "'007", "'@a"} <= {row["item"] for row in csv.DictReader(stream)}


def test_a_csv_report_has_the_bids_and_can_be_checked(run, examples, tmp_path):
    words = "bids.csv", "--scores", "yes=2,maybe=1", "--copies", 2, "--capacity", 3
    run("allocate", *words, "--report", tmp_path / "r.csv")
    lines = (tmp_path / "r.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[:2] == ["agent,item,bid,value", "Ann,sorting,yes,2"] and len(lines) == 11
    assert "10 assignments" in run("verify", words[0], tmp_path / "r.csv", *words[1:])


@pytest.mark.parametrize("suffix", ["html", "xlsx", "csv"])
def test_odd_results_can_be_reported_and_give_the_same_bytes(suffix, tmp_path):
    chores = fp.Instance([[-1.5, 0], [-2, -3]], negatives="keep")
    reports = [fp.verify(np.zeros((1, 0)), []), fp.verify(chores, [0, -1]), many_report()]
    for report in [*reports, fp.verify(np.zeros((30, 2)), [0, 0], payments=range(30))]:
        written = []
        for threads in 1, 5:
            with fp.threads(threads):
                fp.write_report(report, tmp_path / f"r.{suffix}")
            written.append((tmp_path / f"r.{suffix}").read_bytes())
        assert written[0] == written[1]


MEASURE = """<iframe src="PAGE" style="width: 360px; border: 0" onload="
    const page = contentDocument;
    this.dataset.found = JSON.stringify({
        overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
        foreign: page.querySelectorAll('script, img, link, [src], [href]').length,
        bars: [...page.querySelectorAll('.bars i')].filter(bar => bar.offsetWidth > 20).length,
        names: [...page.querySelectorAll('tbody th')].map(cell => cell.textContent)})"></iframe>"""


needs_chromium = pytest.mark.skipif(
    not shutil.which("chromium"), reason="Chromium is not installed"
)


def chromium(folder, *words):
    flags = "--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files"
    offline = "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder / 'profile'}"
    command = ["chromium", *flags, *offline, *words]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=180).stdout


def on_a_phone(folder, pages):
    """What MEASURE finds on each page."""
    (folder / "phone.html").write_text("".join(MEASURE.replace("PAGE", x) for x in pages))
    shown = chromium(folder, "--dump-dom", (folder / "phone.html").as_uri())
    return [json.loads(html.unescape(x)) for x in re.findall('data-found="([^"]*)"', shown)]


@needs_chromium
@pytest.mark.parametrize("make", [hostile_report, many_report])
def test_the_page_fits_a_phone_and_prints(make, tmp_path):
    report = make()
    fp.write_report(report, tmp_path / "r.html")
    (found,) = on_a_phone(tmp_path, ["r.html"])
    assert (found["overflow"], found["foreign"]) == (0, 0) and found["bars"] > 3
    assert found["names"][: report.instance.n_agents] == report.instance.agents
    chromium(tmp_path, f"--print-to-pdf={tmp_path / 'r.pdf'}", (tmp_path / "r.html").as_uri())
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "r.pdf").read_bytes())) <= 20


@needs_chromium
def test_the_pages_and_letters_of_the_jobs_fit_a_phone(run, beside_examples, tmp_path):
    pages = []
    for k, command in enumerate(JOBS):
        run(*command.split(), "--report", f"{k}.html", "--letters", k)
        pages += [f"{k}.html", f"{k}/Ann.html"]
    found = [(x["overflow"], x["foreign"]) for x in on_a_phone(tmp_path, pages)]
    assert found == [(0, 0)] * len(pages)


def test_many_agents_get_histograms(run, tmp_path):
    run("generate", "uniform", 300, 900, "-o", tmp_path / "a.npy")
    run("allocate", tmp_path / "a.npy", "--capacity", 3, "--plot", tmp_path / "p.svg")
    assert "Agents, by their number of items" in (tmp_path / "p.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_an_edited_file_loses_its_method_and_guarantees(run, examples, tmp_path, suffix):
    saved = tmp_path / f"a.{suffix}"
    run("allocate", "estate.csv", "-m", "round_robin", "-o", saved)
    assert "by round_robin" in run("verify", "estate.csv", saved)
    text = saved.read_text(encoding="utf-8")
    if suffix == "csv":
        header, *rows = text.splitlines()
        saved.write_text("\n".join([header, *sorted(rows, reverse=True)]), encoding="utf-8")
        assert fp.load(saved).method == "round_robin"
    swapped = text.replace("books", "#", 1).replace("camera", "books", 1).replace("#", "camera")
    saved.write_text(swapped, encoding="utf-8")
    shown = run("verify", "estate.csv", saved)
    assert "was edited" in shown and "round_robin" not in shown and "Guarantees" not in shown
    assert (fp.load(saved).method, fp.load(saved).guarantees) == (None, frozenset())


def test_a_file_with_no_checksum_is_not_vouched_for(run, examples, write):
    claim = {"format_version": 1, "method": "market", "guarantees": ["ef1"]}
    fair = write(json.dumps(claim | {"bundles": {"Ann": ["car"]}}), "a.json")
    assert "market" not in run("verify", "estate.csv", fair)
    unfair = write(json.dumps(claim | {"bundles": {"Ann": ["car", "piano"]}}), "a.json")
    assert not re.search("market|Guarantees", run("verify", "estate.csv", unfair, status=1))


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("allocate estate.csv --capacity two", "--capacity takes a whole number in digits"),
        ("allocate estate.csv --min-load 1.5", "--min-load takes a whole number in digits"),
        ("allocate --explain estate.csv", "fairpar allocate estate.csv --explain"),
        ("settle --explain Ann estate.csv", "fairpar settle estate.csv --explain"),
        ("estate.csv", "fairpar allocate estate.csv"),
        ("allocate estate.csv --min_load 2", "did you mean --min-load?"),
        ("allocate bids.csv --scores yes=2, maybe=1", "as in yes=2,maybe=1"),
        ("allocate estate.csv -o out.html", "use --report"),
        ("allocate estate.csv --report out.json", "use -o"),
        ("allocate estate.csv --report estate.csv", "would overwrite"),
    ],
)
def test_a_slip_gets_one_helpful_line(words, line, examples, capsys):
    try:
        status = main(words.split())
    except SystemExit as stop:
        status = stop.code
    error = capsys.readouterr().err
    assert status == 2 and line in error and error.count("\n") == 1
