"""Output that cannot be written, or not as it is."""

import csv
import gc
import os
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

import fairpar as fp
from fairpar.documents import formats, workbook

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="writes to /dev/full")


def report_for(agents):
    inst = fp.Instance(np.eye(len(agents), dtype=int), agents, [f"{x}'s" for x in agents])
    return fp.verify(inst, fp.allocate(inst))


def in_a_shell(line, **environment):
    """Returns the exit status, and what came on standard error."""
    script = f'fairpar() {{ "$0" -m fairpar "$@"; }}; {line}'
    done = subprocess.run(
        ["bash", "-c", script, sys.executable],
        capture_output=True,
        text=True,
        env=os.environ | environment,
    )
    return done.returncode, done.stderr


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("odd", ["\ufffe", "\uffff", "\ud800", "\udc80", "\x01", "\x0b"])
def test_a_name_that_xml_cannot_hold_is_spelled_out(odd, tmp_path):
    report, spelled = report_for([f"A{odd}", "Bo"]), f"A{ascii(odd)[1:-1]}"
    for suffix in "xlsx", "html", "csv":
        fp.write_report(report, tmp_path / f"r.{suffix}")
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["Assignments"]["A2"].value == spelled
    assert spelled in (tmp_path / "r.html").read_text("utf-8")
    fp.plot_envy(report, tmp_path / "r.svg")
    assert ElementTree.parse(tmp_path / "r.svg").getroot().tag.endswith("svg")
    fp.save(report.allocation, tmp_path / "saved.json")
    assert fp.load(tmp_path / "saved.json") == report.allocation


def test_a_name_that_csv_cannot_hold_is_not_saved_as_another(tmp_path):
    with pytest.raises(ValueError, match="not valid Unicode.*use .json"):
        fp.save(report_for(["A\ud800"]).allocation, tmp_path / "saved.csv")


@pytest.mark.parametrize("start", ["", "a"])
def test_a_cell_is_cut_by_its_utf_16_units_and_shows_it(start, tmp_path):
    fp.write_report(report_for([start + "😀" * 20_000]), tmp_path / "r.xlsx")
    text = openpyxl.load_workbook(tmp_path / "r.xlsx")["Assignments"]["A2"].value
    assert len(text.encode("utf-16-le")) // 2 in (32_766, 32_767) and text.endswith("😀…")


def test_the_limit_on_rows_is_for_each_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "_MOST_ROWS", 11)
    fp.write_report(report_for(list("abcdefghij")), tmp_path / "r.xlsx")
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["By item"].max_row == 11
    with pytest.raises(ValueError, match="too many rows for a workbook, 11 on the sheet 'By item'"):
        fp.write_report(fp.verify(np.ones((1, 11)), [-1] * 11), tmp_path / "r.xlsx")


def test_the_csv_report_guards_the_users_text_and_not_its_own(cases, run, write, tmp_path):
    def column(k, *words):
        run("allocate", *words, "--capacity", 1, "--report", tmp_path / "r.csv")
        with open(tmp_path / "r.csv", encoding="utf-8-sig") as stream:
            return [row[k] for row in csv.reader(stream)][1:]

    assert set(column(2, "picks.csv")) == {"1st choice", "2nd choice"}
    bids = write("who,p1,p2\n=Ann,@yes,\nBo,,1.5\n")
    assert column(2, bids, "--scores", "@yes=2") == ["'@yes", "1.5"]
    assert column(0, bids, "--scores", "@yes=2") == ["'=Ann", "Bo"]


@linux_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_does_not_arrive_is_an_error(unbuffered, root, tmp_path):
    estate = root / "examples" / "estate.csv"
    for line, cause in [
        (f"ulimit -f 8; fairpar generate uniform 50 500 > {tmp_path}/v.csv", "File too large"),
        (f"fairpar allocate {estate} > /dev/full", "No space left on device"),
        ("fairpar --help > /dev/full", "No space left on device"),
        (f"fairpar allocate {estate} --json >&-", "it is closed"),
    ]:
        outcome = in_a_shell(line, PYTHONUNBUFFERED=unbuffered, PYTHONDONTWRITEBYTECODE="1")
        assert outcome == (2, f"fairpar: error: standard output: {cause}\n")


@linux_only
def test_the_other_streams_closed_or_full(root, tmp_path):
    noted = root / "tests" / "python" / "cases" / "notes-column.csv"
    assert in_a_shell(f"fairpar allocate {noted} --json > {tmp_path}/r.json 2>&-") == (0, "")
    assert fp.load(tmp_path / "r.json").method
    assert in_a_shell(f"fairpar allocate {noted} 2> /dev/full") == (2, "")
    assert in_a_shell("fairpar allocate --nonsense 2> /dev/full") == (2, "")
    closed = "fairpar: error: standard input: it is closed\n"
    assert in_a_shell("fairpar allocate - <&-") == (2, closed)
    assert in_a_shell("set -o pipefail; fairpar generate uniform 300 900 | head -c 1") == (141, "")


@pytest.mark.parametrize(("flag", "name"), [("-o", "r.json"), ("--report", "r.html")])
def test_a_write_protected_file_is_not_replaced(flag, name, root, write, run):
    path = write("last year's", name)
    path.chmod(0o444)
    estate = root / "examples" / "estate.csv"
    assert "is write-protected" in run("allocate", estate, flag, path, status=2)
    with pytest.raises(PermissionError):
        fp.save(fp.allocate([[1]]), path.rename(path.with_suffix(".csv")))
    assert path.with_suffix(".csv").read_text() == "last year's"


@pytest.mark.parametrize("suffix", ["csv", "json", "npy"])
def test_a_path_that_ends_in_gz_holds_gzip_or_is_refused(suffix, run, tmp_path):
    path = tmp_path / f"v.{suffix}.gz"
    run("generate", "uniform", 3, 5, "-o", path)
    assert path.read_bytes().startswith(b"\x1f\x8b")
    assert (fp.read(path).to_numpy() == fp.generate.uniform(3, 5).to_numpy()).all()
    assert "is saved as .png" in run("allocate", path, "--plot", tmp_path / "r.svg.gz", status=2)


@pytest.mark.parametrize("cells", [0, 3, 12, 25])
def test_an_interrupted_workbook_leaves_no_traceback_and_no_file(cells, tmp_path, monkeypatch):
    complaints, count, plain_cell = [], iter(range(cells)), workbook._cell

    def interrupted(*arguments):
        if next(count, None) is None:
            raise KeyboardInterrupt
        return plain_cell(*arguments)

    monkeypatch.setattr(workbook, "_cell", interrupted)
    monkeypatch.setattr(sys, "unraisablehook", complaints.append)
    with pytest.raises(KeyboardInterrupt):
        fp.write_report(report_for(["Ann", "Bo", "Cy"]), tmp_path / "r.xlsx")
    gc.collect()
    assert complaints == [] and list(tmp_path.iterdir()) == []
