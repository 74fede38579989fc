"""The workbook that `template` writes and `run` reads."""

import datetime
import io
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import fairpar as fp
from fairpar.cli import main
from fairpar.jobs.job import JOB_TABLE


def changed(job, **cells):
    """Each keyword is a sheet and a cell, such as ``Items_B2``."""
    book = openpyxl.load_workbook(io.BytesIO(fp.jobs.template(job)))
    for place, value in cells.items():
        name, cell = place.split("_")
        book[name][cell] = value
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize("job", JOB_TABLE)
def test_each_template_runs_alike_in_every_language(job):
    sizes = set()
    for language in "en", "de", "fr", "es":
        result = fp.jobs.run(fp.jobs.template(job, language=language))
        assert not result.failures and f'lang="{language}"' in result.html()
        assert [x.code for x in result.notes] in ([], ["numbers-are-burdens"])
        sizes.add(result.report.welfare)
    assert len(sizes) == 1


def test_the_command_writes_a_new_workbook_and_changes_none(beside_examples, capsys):
    assert main(["template", "workshops", "day.xlsx"]) == 0
    before = Path("day.xlsx").read_bytes()
    assert main(["template", "rent", "day.xlsx"]) == 2
    assert main(["run", "day.xlsx", "--report", "day.xlsx"]) == 2
    assert main(["run", "day.xlsx"]) == 0
    assert main(["run", "day.xlsx", "--previous", "day-result.xlsx"]) == 0
    assert "Nothing has changed" in capsys.readouterr().out
    assert Path("day.xlsx").read_bytes() == before and Path("day-result-2.xlsx").exists()


@pytest.mark.parametrize(
    ("job", "place", "value", "cause"),
    [
        ("projects", "Wishes_C3", "Mapz", "did you mean 'Maps'"),
        ("projects", "Wishes_A3", "Zoe", "is not on the sheet People"),
        ("projects", "Wishes_A4", "ann", "is in row 2 too"),
        ("projects", "Wishes_A2", None, "needs a name"),
        ("projects", "Wishes_C1", "3rd choice", "must end with '2nd choice'"),
        ("projects", "Wishes_F3", "Maps", "has no heading"),
        ("projects", "Items_B3", 2.5, "whole number"),
        ("projects", "Items_B3", None, "needs a number"),
        ("projects", "Rules_A3", "at most 1 per project and clas", "did you mean 'class'"),
        ("projects", "Rules_A3", "at mots 1", "did you mean 'at most'"),
        ("projects", "Settings_A4", "seets", "did you mean 'seats'"),
        ("projects", "Settings_B2", "lottery", "must be one of"),
        ("projects", "Settings_B3", "other.ftl", "must be one of"),
        ("estate", "Wishes_B2", "a lot", "is not a number"),
        ("estate", "Wishes_B2", "=1+2", "no saved result"),
        ("estate", "Wishes_C1", "Clocks", "did you mean 'Clock'"),
        ("rent", "Settings_B4", None, "needs a value"),
        ("workshops", "Items_B3", "1-2", "may mean two things"),
        ("workshops", "Items_B4", "3", "there is no period"),
        ("shifts", "Wishes_B3", "prefered", "must be one of"),
        ("shifts", "Items_D2", "morning", "no time of day"),
        ("shifts", "People_C4", "full", "is not a number"),
    ],
)
def test_a_mistake_is_told_with_its_cell(job, place, value, cause):
    with pytest.raises(fp.InputError, match=cause) as caught:
        fp.jobs.run(changed(job, **{place: value}))
    assert "sheet {}, cell {}".format(*place.split("_")) in caught.value.place


def test_what_a_guess_would_misread_is_read_as_it_stands():
    names = {"Wishes_A4": "Total", "People_A4": "Total", "Wishes_D1": "Price", "Items_A4": "Price"}
    amounts = {"Wishes_B2": 1, "Wishes_C2": 2, "Wishes_D2": 3.125}
    result = fp.jobs.run(changed("estate", **names, **amounts))
    inst = result.report.instance
    assert (inst.agents[2], inst.items[2]) == ("Total", "Price")
    assert inst.to_numpy().tolist() == [[1, 2, 3.125], [500, 450, 50], [600, 100, 400]]


def test_a_list_for_each_period():
    headings = {
        f"Wishes_{x}1": y
        for x, y in zip("BCD", ["1st choice", "2nd choice", "Then: 1st choice"], strict=True)
    }
    result = fp.jobs.run(changed("workshops", Items_B4="2", **headings))
    assert result.allocation.bundles["Ann"] == ["Robots (1)", "Bees (2)"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_it_runs_after_libreoffice_has_saved_it(beside_examples):
    Path("rota.xlsx").write_bytes(changed("shifts", Settings_B9=datetime.date(2027, 2, 1)))
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "new"]
    subprocess.run([*command, "rota.xlsx"], check=True, capture_output=True)
    saved, first = (fp.jobs.run(x).letters()["Ann"] for x in ("new/rota.xlsx", "rota.xlsx"))
    assert (saved.text, saved.calendar) == (first.text, first.calendar)
    assert saved.text.startswith("1 February 2027")
