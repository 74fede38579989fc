"""Seeded sheets of every layout, with the clutter that people put around them."""

import csv
import io

PEOPLE = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ida", "Jo", "Kim", "Lou"]
THINGS = ["piano", "car", "desk", "lamp", "rug", "boat", "clock", "vase"]
WORDS = {"yes": 2, "maybe": 1, "no": 0}


def _cell(random, kind):
    if kind == "words":
        return random.choice([*WORDS, "conflict", ""])
    if kind == "money":
        return f"${random.randrange(1, 9000):,}"
    if kind == "decimals":
        return str(round(random.uniform(0, 9), random.choice([1, 2])))
    return str(random.randrange(random.choice([4, 100, 1000])))


def _about(random, people):
    """Columns that say who each row is, and others that hold no values."""
    n = len(people)
    columns = [(random.choice(["name", "Student", "Your name", "Nom", "Alumno"]), people)]
    for heading, cells in [
        ("Email", [f"{name.lower()}@example.org" for name in people]),
        ("Student ID", [str(20250113 + 7 * k) for k in range(n)]),
        ("Timestamp", [f"2025-01-06 10:{k:02}:00" for k in range(n)]),
        ("Comments", [random.choice(["", "thanks a lot"]) for _ in people]),
        ("Capacity", [random.choice(["1", "2", ""]) if k else "1" for k in range(n)]),
        ("Share", [str(random.randrange(1, 4)) for _ in people]),
    ]:
        if random.random() < 0.2:
            columns.insert(random.choice([0, len(columns)]), (heading, cells))
    return columns


def _matrix(random, people, things, options):
    kind = random.choice(["whole", "whole", "decimals", "money", "words", "ranks"])
    if kind == "ranks":
        cells = [random.sample(range(1, len(things) + 1), len(things)) for _ in people]
        things = [f"Rank these [{thing}]" for thing in things]
    else:
        cells = [[_cell(random, kind) for _ in things] for _ in people]
    if kind == "words":
        cells[0][0], options["scores"] = "yes", WORDS
    if kind != "ranks" and random.random() < 0.2:
        return [["Item", *people], *map(list, zip(things, *cells))]
    about = _about(random, people)
    rows = [list(row) for row in zip(*([h, *c] for h, c in about))]
    rows = [row + list(values) for row, values in zip(rows, [things, *cells])]
    name = next(k for k, (_, column) in enumerate(about) if column is people)
    for label, line in [("Seats", [random.randrange(1, 4) for _ in things]), ("Notes", things)]:
        if random.random() < 0.15:
            rows.append([label if k == name else "" for k in range(len(about))] + list(line))
    if kind == "whole" and len(about) == 1 and len(rows) == len(people) + 1:
        if random.random() < 0.3:
            rows.append(["Total", *(sum(map(int, column)) for column in zip(*cells))])
        elif random.random() < 0.3:
            rows = rows[1:] if len(things) > 2 else rows
    return rows


def _choices(random, people, things, options):
    count = random.randrange(2, len(things) + 1)
    lists = [random.sample(things, count) for _ in people]
    pattern = random.choice(["Choice {}", "{}. Wahl", "voeu{}", "Keuze {}", "Rank the things"])
    columns = _about(random, people)
    if "{}" in pattern:
        columns += [(pattern.format(k + 1), [x[k] for x in lists]) for k in range(count)]
    else:
        columns.append((pattern, [";".join(listed) + ";" for listed in lists]))
    return [list(row) for row in zip(*([heading, *cells] for heading, cells in columns))]


def _long(random, people, things, options):
    kind = random.choice(["whole", "decimals", "words"])
    rows = [["reviewer", "paper", random.choice(["bid", "score"]), "conflict"]]
    rows += [
        [name, thing, _cell(random, kind) or "yes", random.choice(["", "", "", "advisor"])]
        for name in people
        for thing in random.sample(things, 2)
    ]
    if kind == "words":
        rows[1][2], options["scores"] = "yes", WORDS
    order = random.sample(range(4), 4) if random.random() < 0.5 else random.sample(range(3), 3)
    return [[row[k] for k in order] for row in rows]


def random_sheet(random):
    """Its text, and the options that it needs."""
    people = random.sample(PEOPLE, random.randrange(3, len(PEOPLE)))
    things = random.sample(THINGS, random.randrange(2, len(THINGS)))
    options = {}
    rows = random.choice([_matrix, _matrix, _choices, _long])(random, people, things, options)
    if random.random() < 0.2:
        rows = [["Our division, 2025"], [], *rows]
    if random.random() < 0.15:
        rows += [[], ["* as agreed at the last meeting"]]
    if random.random() < 0.15 and not any("Share" in row for row in rows):
        options["transpose"] = random.random() < 0.5
    out = io.StringIO()
    csv.writer(out, delimiter=random.choice(",;\t")).writerows(rows)
    return out.getvalue(), options
