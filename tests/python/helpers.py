"""Steps and samples that several test modules share."""

import os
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


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{k}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


CAP_MEMORY = """
import resource
def cap_memory(megabytes):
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
