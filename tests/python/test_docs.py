import doctest
import importlib
import pkgutil
import re
import runpy
import shlex
from pathlib import Path

import pytest

import fairpar as fp
from fairpar.cli import main

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [m.name for m in pkgutil.walk_packages(fp.__path__, "fairpar.") if "._" not in m.name]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_examples_in_docstrings():
    modules = [fp, *map(importlib.import_module, MODULES)]
    results = [doctest.testmod(module, extraglobs={"fp": fp}) for module in modules]
    assert sum(result.attempted for result in results) > 40
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_and_links_in_the_manual(page, beside_examples, capsys):
    text = page.read_text(encoding="utf-8")
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    for command, shown in re.findall(r"(?ms)^\$ fairpar (.*?)\n(.*?)^```", text):
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out == shown
    for command in re.findall(r"(?m)^fairpar (\w+ examples.*)", text):
        assert main(shlex.split(command)) == 0
    for link in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / link).exists()


def test_the_readme_shows_its_sheets_and_their_results(beside_examples, printed):
    blocks = re.findall(r"(?s)```text\n(.*?)\n\nfairpar (.*?)\n```", PAGES[0].read_text("utf-8"))
    assert len(blocks) == 1
    for table, command in blocks:
        words, lines = shlex.split(command), [re.split("  +", x) for x in table.splitlines()]
        assert [line[0] for line in lines] == Path(words[1]).read_text().splitlines()
        bundles = printed(*words)["bundles"]
        results = [f"{agent} gets {' and '.join(items)}" for agent, items in bundles.items()]
        assert [line[1] for line in lines[1:]] == results


def test_the_letter_in_the_manual_is_a_real_one(beside_examples, run):
    run("projects", "examples/class.csv", "--seats", 2, "--letters", "mail.csv")
    (quoted,) = re.findall(r"(?s)```text\n(.*?)```", text_of("projects.md"))
    assert quoted in Path("mail.csv").read_text(encoding="utf-8")


def test_the_manual_covers_every_public_name():
    for name in [*fp.__all__, *fp.primitives.__all__, *fp.hardness.__all__, *fp.generate.__all__]:
        assert re.search(rf"`(primitives\.)?{name}\b", text_of("api.md")), name
    for name in [*fp.METHODS, *fp.PROPERTIES]:
        assert f"| `{name}` |" in text_of("methods.md")


def test_the_tests_that_the_paper_page_names_exist():
    sources = "".join(p.read_text(encoding="utf-8") for p in Path(__file__).parent.rglob("*.py"))
    for name in re.findall(r"`(test_\w+)`", text_of("paper.md")):
        assert f"def {name}(" in sources


def test_the_script_runs_every_theorem(capsys):
    runpy.run_path(str(ROOT / "examples" / "theorems.py"))
    printed = capsys.readouterr().out
    assert set(re.findall(r"(?m)^(\d)\. ", printed)) == set("34567")
    assert printed.count(", span ") == 11
    assert printed.count("ef1 True") == 7
    assert "po False" not in printed
    assert printed.count("ef True, paying") == 2
