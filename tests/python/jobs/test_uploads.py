"""The files for conference systems, read by plain parsers and again as an earlier assignment."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import fairpar as fp
from helpers import read_with_notes

pytestmark = pytest.mark.usefixtures("beside_examples")

EASYCHAIR = "examples/easychair.csv --items examples/submissions.csv"


def rows_of(text):
    return list(csv.reader(text.splitlines()))


def from_hotcrp(text):
    header, *rows = rows_of(text)
    assert header == ["paper", "action", "email"]
    return {(email, paper) for paper, action, email in rows if action == "primary"}


def from_easychair(text):
    return set(map(tuple, rows_of(text)))


def from_cmt(text):
    root = ElementTree.fromstring(text)
    assert root.tag == "assignments"
    return {(x.get("email"), paper.get("submissionId")) for paper in root for x in paper}


def from_openreview(text):
    return {(x["user"], paper) for paper, own in json.loads(text).items() for x in own}


EMAILS = {"Ann Lee": "ann@example.org", "Bo Ray": "bo@example.org"}
SYSTEMS = [
    ("hotcrp", "examples/hotcrp.csv", "up.csv", from_hotcrp, EMAILS),
    ("easychair", EASYCHAIR, "up.csv", from_easychair, {"Ann Lee": "2", "Bo Ray": "3"}),
    ("cmt", "examples/hotcrp.csv", "up.xml", from_cmt, EMAILS),
    ("openreview", "examples/openreview.csv", "up.json", from_openreview, {}),
]


@pytest.mark.parametrize("side", ["reviewers", "papers"])
@pytest.mark.parametrize(("system", "bids", "path", "parse", "keys"), SYSTEMS)
def test_an_upload_goes_by_keys_and_reads_back(system, bids, path, parse, keys, side, printed):
    words = "reviewers", *bids.split(), "--reviews", 1, "--fair-to", side
    bundles = printed(*words, "--upload", system, path)["bundles"]
    pairs = {(keys.get(who, who), paper) for who, own in bundles.items() for paper in own}
    assert parse(Path(path).read_text("utf-8")) == pairs != set()
    again = printed(*words, "--previous", path)
    assert again["bundles"] == bundles
    assert again["stats"]["added"] == again["stats"]["dropped"] == again["stats"]["gone"] == []


def test_hotcrp_clears_the_reviews_that_are_dropped(run, printed, write):
    words = "reviewers", "examples/hotcrp.csv", "--reviews", 1, "--max-load", 3
    run(*words, "--upload", "hotcrp", "first.csv")
    words += "--conflicts", write("Ann Lee,2\n", "late.csv")
    run(*words, "--previous", "first.csv", "--upload", "hotcrp", "second.csv")
    rows = rows_of(Path("second.csv").read_text())
    assert ["2", "clearreview", "ann@example.org"] in rows
    assert ["2", "primary", "bo@example.org"] in rows
    assert printed(*words, "--previous", "second.csv")["stats"]["dropped"] == []


def test_a_reviewer_who_left_is_cleared_by_email(run):
    words = "reviewers", "examples/hotcrp.csv", "--reviews", 1, "--max-load", 3
    run(*words, "--upload", "hotcrp", "first.csv")
    run(*words, "--ignore", "Ann Lee", "--previous", "first.csv", "--upload", "hotcrp", "up.csv")
    assert ["2", "clearreview", "ann@example.org"] in rows_of(Path("up.csv").read_text())


def test_other_systems_are_told_what_to_remove(run, write):
    words = "reviewers", *EASYCHAIR.split(), "--reviews", 1, "--max-load", 4
    earlier, late = write("2,1\n", "first.csv"), write("Ann Lee,1\n", "late.csv")
    shown = run(
        *words, "--conflicts", late, "--previous", earlier, "--upload", "easychair", "u.csv"
    )
    assert "remove in EasyChair itself: reviewer Ann Lee on paper 1" in shown


def test_a_display_name_is_never_uploaded(run, write):
    bids = write("reviewer,paper,bid\nAnn,1,yes\nBo,2,yes\nBo,1,maybe\n")
    words = "reviewers", bids, "--reviews", 1, "--upload", "hotcrp", "up.csv"
    assert "HotCRP needs the email of each reviewer" in run(*words, status=2)
    assert not Path("up.csv").exists()
    run(*words, "--agents", write("name,email\nAnn,a@example.org\nBo,b@example.org\n", "pc.csv"))
    assert from_hotcrp(Path("up.csv").read_text()) == {
        ("a@example.org", "1"),
        ("b@example.org", "2"),
    }


def test_from_python_the_papers_may_be_the_agents():
    inst, _ = read_with_notes("examples/openreview.csv", capacity=1)
    fp.write_upload(fp.verify(inst, fp.assign(inst)), "up.json", "openreview")
    pairs = {("~Ann_Lee1", "aX1"), ("~Bo_Ray1", "bY2")}
    assert from_openreview(Path("up.json").read_text()) == pairs
