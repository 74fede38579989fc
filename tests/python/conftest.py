import csv
import gc
import json
from pathlib import Path

import pytest

import fairpar as fp
from fairpar.cli import main
from helpers import THREAD_COUNTS, copy_folder

ROOT = Path(__file__).resolve().parents[2]


def pytest_collection_finish():
    """Every full collection of garbage would otherwise walk through all that the tests import."""
    gc.freeze()


@pytest.fixture(params=THREAD_COUNTS)
def each_thread_count(request):
    with fp.threads(request.param):
        yield request.param


@pytest.fixture
def data():
    """Other people's preference data, which is kept beside the repository and not in it."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real preference data is not in ../shared/data")
    return folder


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="values.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def file(write):
    """A name from cases/, or the text of a file."""
    return lambda text, name="values.csv": write(text, name) if "\n" in text else text


@pytest.fixture
def run(capsys):
    def run_command(*words, status=0):
        assert main([str(word) for word in words]) == status
        captured = capsys.readouterr()
        return captured.out + captured.err

    return run_command


@pytest.fixture
def printed(capsys):
    """Runs a command with --json, and returns what it printed."""

    def as_json(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return as_json


@pytest.fixture
def beside_examples(monkeypatch, tmp_path):
    """Moves into a folder that holds the examples, and where commands may write."""
    copy_folder(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cases(monkeypatch):
    """Moves into the folder of small files that once went wrong."""
    monkeypatch.chdir(ROOT / "tests" / "python" / "cases")


@pytest.fixture
def letters(run):
    """Runs a command, and returns the rows of its mail merge by name."""

    def of(*words):
        run(*words, "--letters", "merge.csv")
        with open("merge.csv", encoding="utf-8-sig", newline="") as stream:
            return {row["name"]: row for row in csv.DictReader(stream)}

    return of


@pytest.fixture
def copy_of_cases(monkeypatch, tmp_path):
    """Moves into a copy of one folder of those files, where commands may write."""

    def enter(name):
        copy_folder(ROOT / "tests/python/cases" / name, tmp_path)
        monkeypatch.chdir(tmp_path)

    return enter
