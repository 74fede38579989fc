"""Other systems' files, shapes of sheets and workbooks that once went wrong."""

import csv
import importlib.metadata
import re
import shlex
import sys
from pathlib import Path

import openpyxl
import pytest

import fairpar as fp
from fairpar.optimum import helper_process
from helpers import commands_in, output_of, read_with_notes

HOTCRP = "reviewers", "hotcrp-prefs.csv", "--upload", "hotcrp", "up.csv"
ANN, BO, CY = (f"{name}@example.org" for name in ("ann", "bo", "cy"))


@pytest.fixture(autouse=True)
def _in_the_folder(copy_of_cases):
    copy_of_cases("exports")


def reviews_after(*paths):
    """What HotCRP holds once it has taken these files in turn: each pair's type of review."""
    held = {}
    for path in paths:
        with open(path, newline="") as stream:
            for row in csv.DictReader(stream):
                pair = row["email"], row["paper"]
                if row["action"] == "clearreview":
                    held.pop(pair, None)
                else:
                    held[pair] = row["action"].removesuffix("review")
    return held


@pytest.mark.parametrize("side", ["reviewers", "papers"])
@pytest.mark.parametrize("flag", ["--previous", "--forced"])
@pytest.mark.parametrize("download", ["hotcrp-secondary.csv", "hotcrp-meta.csv"])
def test_an_upload_keeps_the_type_of_each_review(download, flag, side, run):
    run(*HOTCRP, "--reviews", 1, flag, download, "--fair-to", side)
    assert reviews_after(download, "up.csv") == reviews_after(download)


@pytest.mark.parametrize("flag", ["--previous", "--forced"])
def test_a_metareview_is_not_counted_or_replaced(flag, run):
    assert "Only 3 of 4 reviews" in run(*HOTCRP, "--reviews", 2, flag, "hotcrp-meta.csv")
    before = reviews_after("hotcrp-meta.csv")
    assert reviews_after("hotcrp-meta.csv", "up.csv") == before | {(ANN, "2"): "primary"}


@pytest.mark.parametrize("saved", ["saved.json", "saved.csv"])
@pytest.mark.parametrize("flag", ["--previous", "--forced"])
@pytest.mark.parametrize("download", ["hotcrp-secondary.csv", "hotcrp-meta.csv"])
def test_the_types_outlast_a_saved_result(download, flag, saved, run):
    run(*HOTCRP, "--reviews", 1, flag, download, "-o", saved)
    run(*HOTCRP, "--reviews", 2, "--previous", saved)
    assert reviews_after(download, "up.csv").items() >= reviews_after(download).items()


def test_python_keeps_the_types_too():
    inst, _ = read_with_notes("hotcrp-prefs.csv", copies=2)
    with pytest.warns(fp.InputWarning, match="metareviews"):
        found = fp.reassign(inst, "hotcrp-meta.csv")
    fp.write_upload(fp.verify(inst, found), "up.csv", "hotcrp")
    assert reviews_after("hotcrp-meta.csv", "up.csv")[BO, "1"] == "meta"


def test_a_reviewer_with_no_preferences_has_not_left(run, write):
    words = *HOTCRP, "--reviews", 1, "--previous", "hotcrp-no-prefs.csv"
    assert f"--ignore {CY}" in run(*words)
    assert reviews_after("hotcrp-no-prefs.csv", "up.csv") == reviews_after("hotcrp-no-prefs.csv")
    for flags in ("--ignore", CY), ("--agents", write(f"email\n{ANN}\n{BO}\n")):
        run(*words, *flags)
        assert reviews_after("hotcrp-no-prefs.csv", "up.csv").keys() == {(ANN, "1"), (BO, "2")}


def test_neither_outside_reviews_nor_usual_limits_clear_anything(run, write):
    rows = f"1,primaryreview,{ANN}\n2,pcreview,{ANN}\n2,externalreview,ex@example.org\n"
    download = write(f"paper,action,email\n{rows}")
    run(*HOTCRP, "--reviews", 1, "--previous", download)
    assert reviews_after(download, "up.csv") == reviews_after(download)


def test_hotcrps_expertise_is_no_part_of_a_preference(printed):
    inst, _ = read_with_notes("hotcrp-expertise.csv", negatives="keep")
    assert inst.to_numpy().tolist() == [[10, -5], [0, 3]]
    result = printed("reviewers", "hotcrp-expertise.csv", "--reviews", 1)
    assert result["bundles"] == {ANN: ["1"], BO: ["2"]}


@pytest.mark.parametrize(
    ("path", "bundles"),
    [
        ("openreview-low.csv", {"~Ann_Lee1": ["bY2"], "~Bo_Ray1": ["aX1"]}),
        ("openreview-very-low.csv", {"~Ann_Lee1": ["bY2"], "~Bo_Ray1": ["aX1"]}),
        ("cmt-not-willing.csv", {ANN: ["2"], BO: ["1"]}),
        ("cmt-bids.xml", {ANN: ["1"], BO: ["2"]}),
        ("reviewer,p,q\nAnn,rather not,\nBo,no bid,never\n", {"Ann": ["q"], "Bo": ["p"]}),
    ],
)
def test_no_bid_beats_a_low_one(path, bundles, printed, file):
    for seed in range(8):
        words = "reviewers", file(path), "--reviews", 1, "--max-load", 1, "--seed", seed
        assert printed(*words)["bundles"] == bundles


def test_openreviews_bids_have_its_scores_and_its_upload_a_caveat(run, letters):
    shown = run(
        *"reviewers openreview-five-bids.csv --reviews 1 --upload openreview u.json".split()
    )
    assert "'very high=1,high=0.5,neutral=0,low=-0.5,very low=-1'" in shown
    assert "a script must post" in shown
    rows = letters("reviewers", "openreview-low.csv", "--reviews", 1)
    assert "You bid for no paper" in rows["~Ann_Lee1"]["letter"]


def test_easychairs_roster_has_no_header(run):
    words = "reviewers", "easychair-bidding.csv", "--reviews", 1, "--upload", "easychair", "up.csv"
    run(*words, "--agents", "easychair-reviewer.csv")
    assert Path("up.csv").read_text().split() == ["1,1", "2,2", "3,3"]
    shown = run(*words, "--agents", "easychair-other-ids.csv")
    assert "gives 'Ann Lee' the ID 2, and the main file 1" in shown
    shown = run(*"reviewers easychair-bid.csv --reviews 1 --agents easychair-reviewer.csv".split())
    assert "Each of the 3 papers" in shown and "3 reviewers" in shown and "Cy Fox (#3)" in shown


ROBOTS_AND_MAPS = {"Ann": ["Robots"], "Bo": ["Maps"]}
AND_BEES = ROBOTS_AND_MAPS | {"Cy": ["Bees"]}


@pytest.mark.parametrize(
    ("words", "bundles"),
    [
        ("qualtrics-numeric.csv", ROBOTS_AND_MAPS),
        ("qualtrics-labels.csv", ROBOTS_AND_MAPS),
        ("moodle-groups.csv", {"Ann Ash": ["Robots"], "Bo Birch": ["Maps"]}),
        ("framadate-german.csv", {"Ann": ["2025-03-03 09:00"], "Bo": ["2025-03-04 09:00"]}),
        ("framadate-french.csv", {"Ann": ["03/03/2025 09:00"], "Bo": ["04/03/2025 09:00"]}),
        ("xml-windows-1251.xls", {"Аня": ["Robots"], "Боря": ["Maps"]}),
        ("xml-iso-8859-2.xls", {"Michał": ["Robots"], "Bo": ["Maps"]}),
        ("xml-hidden-sheet.xls", ROBOTS_AND_MAPS),
        ("far-empty-cell.xlsx", ROBOTS_AND_MAPS),
        ("choices.ods", ROBOTS_AND_MAPS),
        ("grid-nested.csv", {"Ann": ["Science [Robots]"], "Bo": ["Art [Maps]"]}),
        ("braces-ties.csv", AND_BEES),
        ("braces-unquoted.csv", AND_BEES),
        ("braces-unquoted.csv --names A --choices B", AND_BEES),
        ("json-commas.csv", {"Ann": ["Bees, wasps"], "Bo": ["Maps"], "Cy": ["Robots"]}),
        ("json-escapes.csv", {"Ann": ["Café"], "Bo": ["Maps"]}),
        ("json-single.csv", ROBOTS_AND_MAPS),
        ("pairs.csv", AND_BEES),
        ("pairs.csv --columns A,B", AND_BEES),
        ("name-once.csv --columns A,B,C", {"Ann": ["Maps"], "Bo": ["Robots"]}),
    ],
)
def test_the_right_projects(words, bundles, printed):
    assert printed("projects", *words.split(), "--seats", 1)["bundles"] == bundles


def test_a_declared_encoding_needs_no_note():
    assert fp.read("xml-iso-8859-2.xls").agents == ["Michał", "Bo"]


def test_items_in_braces_are_tied():
    inst = fp.read("braces-ties.csv", choices="choices")
    assert inst.items == ["Robots", "Maps", "Bees"]
    assert inst.to_numpy().tolist() == [[1, 1, 0], [0, 2, 0], [1, 0, 2]]


@pytest.mark.parametrize(
    ("path", "agents", "items"),
    [
        ("sections.csv", ["Ann", "Bo", "Cy"], ["Robots", "Maps", "Bees", "Kites"]),
        ("stray-text.csv", ["Ann", "Bo", "Cy", "Dee", "Eve"], ["Robots", "Maps", "Bees"]),
        ("paired-groups.csv", ["Ann", "Bo", "Cy"], ["Maths A", "Maths B", "Art A"]),
    ],
)
def test_a_doubtful_reading_has_a_note_with_the_flag_that_mends_it(
    path, agents, items, run, printed
):
    words = "projects", path, "--seats", 1
    (flag,) = re.findall("(?m)(--(?:ignore|choices) '.*')$", run(*words))
    result = printed(*words, *shlex.split(flag))
    assert (result["agents"], result["items"]) == (agents, items)


def test_a_roster_keeps_names_with_commas_whole(run, printed, write):
    words, items = ("projects", "commas-in-names.csv"), ["Robots", "Maps", "Bees, wasps and ants"]
    assert "'Bees' and 'wasps and ants' always stand together" in run(*words)
    assert printed(*words, "--items", "commas-items.csv")["items"] == items
    seats = write('Robots,1\nMaps,1\n"Bees, wasps and ants",2\n')
    assert sorted(printed(*words, "--seats", seats, "--values", "C")["items"]) == sorted(items)
    assert read_with_notes("commas-in-names.csv", items=items)[0].items == items


@pytest.mark.parametrize(
    ("words", "flags"),
    [
        ("projects paired-same-heading.csv", "--choices B,D"),
        ("reviewers four-numbers.csv", "--columns B,A,C"),
        ("reviewers four-names.csv", "--columns B,A,C"),
        ("projects name-once.csv", "--columns student,project,points"),
        ("projects name-once-many.csv", "--columns student,project,points"),
    ],
)
def test_the_first_suggestion_is_the_one_that_is_meant(words, flags, run):
    shown = run(*words.split(), status=2)
    assert commands_in(shown)[0] == f"{words} {flags}".split() and "--ignore" not in shown


@pytest.mark.parametrize(
    "text",
    [
        "name,Choice 1,Choice 2\nAnn,Maps,Bees\n" + ",Bees,Maps\n" * 9,
        "name,Maps,Bees\nAnn,5,7\n" + "Bo,1,2\nBo,2,1\n" * 3,
    ],
)
def test_no_suggestion_drops_most_of_the_rows(text, run, write):
    shown = run("projects", write(text), status=2)
    assert not any("--ignore" in x or "last" in x for x in commands_in(shown))
    assert "ay what the columns hold: --names" in shown


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the memory")
@pytest.mark.parametrize(
    ("path", "told"),
    [
        ("far-corner.xlsx", "row 1048576"),
        ("far-corner.xls", "row 1048576"),
        ("far-corner.ods", "it is too large"),
        ("far-bottom.xlsx", "3 agents"),
        ("far-empty-cell.xlsx", "2 agents"),
        ("cut-short.ods", "damaged"),
    ],
)
def test_a_far_cell_takes_no_memory(path, told):
    code = f"""
        import openpyxl
        cap_memory(200)
        try:
            print(fp.read({path!r}))
        except ValueError as error:
            print(error)
    """
    assert told in output_of(code)


def test_a_far_cell_beside_many_rows_is_refused_by_its_place():
    book = openpyxl.Workbook()
    for k in range(200):
        book.active.append([f"S{k}", k % 7, k % 5])
        book.active.cell(k + 1, 16_000).number_format = "0.00"
    book.save("formatted.xlsx")
    assert fp.read("formatted.xlsx", header=False).n_agents == 200
    book.active["XFD9"] = "x"
    book.save("far.xlsx")
    with pytest.raises(ValueError, match="reaches to XFD9"):
        fp.read("far.xlsx")


def test_a_letter_has_no_guard_that_would_be_mailed(letters):
    rows = letters("rent", "letters-minus.csv", "--rent", 1000)
    assert rows["Bo"]["result"] == "'-1 Basement"
    assert all("'" not in x["letter"] and "\n-" not in x["letter"] for x in rows.values())
    row = letters("projects", "letters-trailing.csv", "--title", "Spring; =1 ")["Ann"]
    assert (row["result"], row["subject"]) == ("3D 'Robots'", "Spring;\N{WORD JOINER} =1 ")


def test_the_floors_of_the_readers(run):
    needed = {x.replace("_", "-").partition(";")[0] for x in importlib.metadata.requires("fairpar")}
    assert {"python-calamine>=0.11", "charset-normalizer>=3.5"} <= needed
    assert "--encoding cp1251" in run("inspect", "heirs-cp1251.csv", status=2).splitlines()[0]


def test_a_package_that_cannot_be_imported_is_named(run, monkeypatch, write):
    write("raise ImportError('it is broken')", "python_calamine.py")
    monkeypatch.syspath_prepend(Path("python_calamine.py").resolve().parent)
    monkeypatch.setattr(helper_process, "_idle", [])
    assert "the package python-calamine" in run("projects", "choices.ods", status=2)
    helper_process._end_idle_helpers()
