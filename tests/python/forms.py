"""The answers of a class to a form, in which the true order of each student's wishes is known."""

import csv
import io
import random

from fairpar.files.options import Expectation, Options
from fairpar.files.reader import read_with

PROJECTS = ["Robots", "Maps", "Bees", "Tides", "Kites"]
NAMES = [f"{a} {b}" for a in ("Ann", "Bo", "Cy", "Di", "Ed", "Flo") for b in ("Ash", "Elm", "Oak")]
ORDERS = [random.Random(k).sample(PROJECTS, len(PROJECTS)) for k in range(len(NAMES))]
TIMES = [f"9/13/2025 10:{k:02}:00" for k in range(len(NAMES))]
WHO = {"Timestamp": TIMES, "Name": NAMES}
UP, DOWN = "12345", "54321"


def grid(question, cells):
    """``cells`` has what each student writes for their first wish, their second and so on."""
    heading = f"{question} [{{}}]" if question else "{}"
    return {heading.format(x): [cells[order.index(x)] for order in ORDERS] for x in PROJECTS}


def chosen(*headings, start=0):
    return {x: [order[k] for order in ORDERS] for k, x in enumerate(headings, start)}


def in_turn(*cells):
    return [cells[k % len(cells)] for k in range(len(NAMES))]


def text_of(columns, *more_rows):
    out = io.StringIO()
    csv.writer(out).writerows([list(columns), *zip(*columns.values(), strict=True), *more_rows])
    return out.getvalue()


def as_projects(text, **options):
    return read_with(io.StringIO(text), Options(expects=Expectation(ranks=True), **options))


def wishes_kept(inst):
    """How many of each student's wishes are valued in their true order, above all the rest."""
    assert (inst.agents, sorted(inst.items)) == (NAMES, sorted(PROJECTS))
    counts = set()
    for order, row in zip(ORDERS, inst.to_numpy().tolist(), strict=True):
        values = [row[inst.items.index(x)] for x in order]
        assert values == sorted(values, reverse=True)
        counts.add(sum(value > values[-1] for value in values))
    (count,) = counts
    return count
