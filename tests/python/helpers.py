"""Steps and samples that several test modules share."""

import html
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
import warnings

import openpyxl

import fairpar as fp

THREAD_COUNTS = 1, 2, 5

# The same values, as a wide table and as a long one.
CLEAN = "name,piano,café,car\nZoë,1200.5,3,0\nBo,10.25,7,15000\n"
LONG = "Zoë,piano,1200.5\nZoë,café,3\nBo,piano,10.25\nBo,café,7\nBo,car,15000\n"

ONE_SIDED = [name for name in fp.METHODS if name != "stable"]
JOBS = [
    "estate examples/estate.csv",
    "estate examples/estate.csv --cash 10000 --shares 2,1,1,1",
    "rent examples/rooms.csv --rent 3000",
    "chores examples/chores.csv",
    "reviewers examples/bids.csv --reviews 2 --previous examples/last-week.csv --alternates 1",
    "reviewers examples/bids.csv --reviews 3 --max-load 2 --fair-to papers",
    "reviewers examples/bids.csv --reviews 2 --max-chance 0.7",
    "courses examples/courses.csv --seats examples/seats.csv --take 3",
    "projects examples/projects.csv --worst-first",
    "projects examples/class.csv --seats 2 --stable examples/supervisors.csv",
    "workshops examples/workshop-choices.csv --items examples/workshops.csv",
    "shifts examples/shift-wishes.csv --items examples/shifts.csv --rest 11",
]


def copy_folder(source, target):
    """The contents alone: for the rest, Python calls a function that Wine 8 lacks."""
    shutil.copytree(source, target, copy_function=shutil.copyfile, dirs_exist_ok=True)


def text_of_page(path):
    body = path.read_text(encoding="utf-8").partition("<body")[2]
    return html.unescape(re.sub("<[^>]*>", "", f"<{body}"))


def same_on_any_threads(function, *arguments, **options):
    """Calls the function on each number of threads, and returns the result, which must not vary."""
    results = []
    for count in THREAD_COUNTS:
        with fp.threads(count):
            results.append(function(*arguments, **options))
    assert all(result == results[0] for result in results[1:])
    return results[0]


def contents(inst):
    return inst.agents, inst.items, inst.to_numpy().tolist()


def read_with_notes(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        inst = fp.read(path, **options)
    return inst, " | ".join(str(note.message) for note in caught)


def table(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{k}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


CAP_MEMORY = """
def cap_memory(megabytes):
    import resource
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, -1))
"""


def output_of(code, **environment):
    """Runs code in a process of its own. The time limit only turns a hang into a failure."""
    program = "import numpy as np, fairpar as fp" + CAP_MEMORY + textwrap.dedent(code)
    done = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        timeout=300,
        env=os.environ | environment,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def commands_in(message):
    """The arguments of each command that a refusal suggests."""
    return [shlex.split(line)[1:] for line in re.findall("(?m)^  fairpar .*", message)]


def on_any_processors(call):
    """The result, which must be the same on real and on simulated processors."""
    results = []
    for count in THREAD_COUNTS:
        with fp.threads(count):
            results.append(call())
    for processors in 7, 64, None:
        fp.work_span(lambda: results.append(call()), processors, repeats=1)
    is_the_same = [result == results[0] for result in results]
    assert all(is_the_same), is_the_same
    return results[0]
