"""Advice works: a job takes every flag that its messages can name, and a terminal is asked."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import fairpar
from fairpar.jobs.job import JOB_TABLE
from helpers import JOBS

pytestmark = pytest.mark.usefixtures("beside_examples")

PACKAGE = Path(fairpar.__file__).parent
# The parts of the catalogue, by file or by section, that only the general commands say.
NOT_IN_JOBS = {"documents", "methods/order", "files/saved/document"}
ONLY_IN = {
    "money/rent": ["rent"],
    "Workshops": ["workshops"],
    "Shifts": ["shifts"],
    "methods/assignment": ["estate", "reviewers", "courses", "projects"],
    "methods/reassign": ["reviewers", "courses", "projects"],
    "methods/search": ["estate", "chores", "projects"],
}
NEVER_PASSED = {"--efficiency"}  # so no job meets the error that names it
IN_ONE_JOB = {"--cash": "estate", "--rent": "rent"}
SWITCHES = {"--ranks", "--no-ranks", "--transpose", "--header", "--row-names", "--sideways"}
SWITCHES |= {"--item-ranks", "--no-item-ranks"}
VALUES = {"--negatives": "zero", "--prefer": "ef1", "--layout": "wide", "--totals": "drop"}
VALUES |= {"--duplicates": "last", "--decimal": ".", "--unlisted": "zero"}


def flags_in(entries):
    """Those that are spelled out, and those that a function of the catalogue spells."""
    yield from re.findall(r"(?<![\w-])--[a-z][a-z-]+", entries)
    for name in re.findall(r'(?:OPTION|ON|OFF|FLAG)\("(\w+)"', entries):
        yield f"--{name.replace('_', '-')}"


@pytest.mark.parametrize("job", JOB_TABLE)
def test_a_job_runs_every_flag_that_a_message_names(job, capsys):
    from fairpar.cli import main

    flags = set(flags_in(JOB_TABLE[job].entries))
    for path in (PACKAGE / "messages" / "en").iterdir():
        for section in path.read_text("utf-8").split("\n## ") * (path.stem not in NOT_IN_JOBS):
            name = section.partition("\n")[0]
            if name not in NOT_IN_JOBS and job in ONLY_IN.get(name, [job]):
                flags.update(x for x in flags_in(section) if IN_ONE_JOB.get(x, job) == job)
    assert len(flags) > 20
    words = next(x for x in JOBS if x.startswith(job)).split()[: 4 if job == "rent" else 2]
    for flag in sorted(flags - NEVER_PASSED):
        try:
            status = main([*words, flag, *([] if flag in SWITCHES else [VALUES.get(flag, "1")])])
        except SystemExit as stop:
            pytest.fail(f"{job} does not take {flag}: {capsys.readouterr().err} ({stop})")
        assert status in (0, 1, 2) and not re.search(r"\(\w+=", "".join(capsys.readouterr()))


def at_a_terminal(typed, *words):
    """The exit status, and all that the terminal showed."""
    import pty

    screen, terminal = pty.openpty()
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal)
    with subprocess.Popen([sys.executable, "-m", "fairpar", *words], **streams) as process:
        os.close(terminal)
        os.write(screen, typed.encode())
        shown = b""
        try:
            while chunk := os.read(screen, 4096):
                shown += chunk
        except OSError:  # the other end has closed
            pass
    os.close(screen)
    return process.returncode, shown.decode()


def test_a_terminal_is_asked_which_reading_is_meant(run, write):
    words = (
        "reviewers",
        str(write("p1,ann,9,1\np2,ann,2,0\np1,bo,3,0\np2,bo,8,1\n")),
        "--reviews",
        "1",
    )
    assert "Type" not in run(*words, status=2)
    status, shown = at_a_terminal("7\n2\n", *words)
    assert status == 0 and shown.count("Type a number from 1 to 3") == 2
    assert re.search(r"2\. fairpar .*--columns A,B,C", shown)
    assert re.search(r"Running: fairpar .*--columns A,B,C", shown) and "Made by fairpar" in shown
    assert [at_a_terminal(typed, *words)[0] for typed in ("\n", "\x04")] == [2, 2]
