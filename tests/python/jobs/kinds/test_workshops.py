"""A workshop day, against brute force and against the sheets themselves."""

import io
import itertools
import random
import re
from collections import Counter

import openpyxl
import pytest

import fairpar as fp

TOPICS = ["Robots", "Maps", "Bees", "Kites"]


def sheet(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def choices(lists):
    longest = max(map(len, lists.values()))
    header = ["pupil", *(f"choice {k + 1}" for k in range(longest))]
    return sheet(header, *([name, *x, *[""] * (longest - len(x))] for name, x in lists.items()))


def runs_of(bundle):
    return [(x[1], x[2].split("+")) for x in (re.fullmatch(r"(.*) \((.*)\)", y) for y in bundle)]


def timetables(offer, periods):
    runs = [f"{name} ({when})" for name, (cell, _) in offer.items() for when in cell.split(";")]
    for size in 1, 2:
        for some in itertools.combinations(runs, size):
            names, times = zip(*runs_of(some), strict=True)
            if len(set(names)) == size and sorted(itertools.chain(*times)) == periods:
                yield some


@pytest.mark.parametrize("seed", range(20))
def test_no_other_day_is_better_for_one_and_as_good_for_all(seed):
    draw = random.Random(seed)
    offer = {x: (draw.choice(["1;2", "1;2", "1", "2", "1+2"]), draw.randint(1, 2)) for x in TOPICS}
    lists = {name: draw.sample(TOPICS, 4) for name in ("Ann", "Bo", "Cy")}
    items = sheet(["workshop", "periods", "seats"], *([x, *y] for x, y in offer.items()))

    def regrets(day):
        return [
            sum(own.index(name) * len(when) for name, when in runs_of(bundle))
            for own, bundle in zip(lists.values(), day, strict=True)
        ]

    def fits(day):
        counts = Counter(itertools.chain(*day))
        return all(count <= offer[runs_of([run])[0][0]][1] for run, count in counts.items())

    days = list(filter(fits, itertools.product(timetables(offer, ["1", "2"]), repeat=3)))
    if not days:
        with pytest.raises(fp.InputError):
            fp.jobs.workshops(choices(lists), items=items, periods=2)
        return
    result = fp.jobs.workshops(choices(lists), items=items, periods=2, threads=1 + seed % 3)
    day = list(result.allocation.bundles.values())
    assert list(map(set, day)) in [list(map(set, x)) for x in days]
    own = regrets(day)
    for other in map(regrets, days):
        assert other == own or any(a > b for a, b in zip(other, own, strict=True))
    placed = Counter(itertools.chain(*day))
    for letter in result.letters().values():
        for name, period in re.findall(r"(\w+) \(.*\), Period (\d): it was full", letter.text):
            assert placed[f"{name} ({period})"] == offer[name][1]
        assert "ask if you would rather" not in letter.text


def test_the_good_choices_are_spread():
    """Each period has one first choice and one last, so every day has the same total."""
    header = [f"period {p} choice {k}" for p in (1, 2) for k in (1, 2, 3)]
    wishes = sheet(["pupil", *header], *([x, *"AXBCYD"] for x in ("Ann", "Bo")))
    items = sheet(["workshop", "periods", "seats"], *zip("AXBCYD", "111222", "101101", strict=True))
    for seed in range(6):
        result = fp.jobs.workshops(wishes, items=items, choices=["B:D", "E:G"], seed=seed)
        days = sorted(map(sorted, result.allocation.bundles.values()))
        assert days == [["A (1)", "D (2)"], ["B (1)", "C (2)"]]


def test_several_lists_are_refused_with_the_call_that_reads_them():
    header = [f"Period {p} - {k} choice" for p in (1, 2) for k in ("first", "second")]
    wishes = sheet(["name", *header], ["Ann", *TOPICS], ["Bo", "Maps", "Robots", "Kites", "Bees"])
    with pytest.raises(fp.InputError, match="fairpar template workshops") as caught:
        fp.jobs.workshops(wishes, seats=1)
    result = fp.jobs.workshops(wishes, seats=1, **caught.value.suggestions[0])
    assert result.allocation.bundles == {
        "Ann": ["Robots (1)", "Bees (2)"],
        "Bo": ["Maps (1)", "Kites (2)"],
    }


def test_those_who_did_not_answer_come_last():
    lists = {"Ann": ["Robots", "Maps"], "Bo": ["Maps", "Robots"]}
    result = fp.jobs.workshops(
        choices(lists), items=TOPICS, agents=["Cy", "Ann", "Bo", "Dee"], periods=2, seats=1
    )
    for name, bundle in result.allocation.bundles.items():
        assert {x for x, _ in runs_of(bundle)} == set(TOPICS[:2] if name in lists else TOPICS[2:])


def test_a_school_with_rules_rooms_lists_and_a_late_change():
    draw, topics = random.Random(1), [f"T{k}" for k in range(12)]
    classes = {f"P{k}": f"{5 + k % 3}{'ab'[k % 2]}" for k in range(90)}
    wishes = choices({name: draw.sample(topics, 5) for name in classes})
    keywords = {
        "agents": sheet(["pupil", "class", "year"], *([x, y, y[0]] for x, y in classes.items())),
        "items": sheet(["workshop", "years"], *([x, "6-7" * (x == "T0")] for x in topics)),
        "rule": [
            "only if year in years",
            "at most 3 per workshop and class",
            "at most 9 different workshops per period",
            "at most 8 per workshop where workshop is T1",
        ],
        "periods": 3,
        "seats": 14,
    }
    result = fp.jobs.workshops(wishes, **keywords)
    pairs = [(name, run) for name, bundle in result.allocation.bundles.items() for run in bundle]
    assert len(pairs) == 270 and max(Counter((classes[x], y) for x, y in pairs).values()) <= 3
    assert max(Counter(run[-2] for run in {y for _, y in pairs}).values()) <= 9
    assert not [x for x, run in pairs if run.startswith("T0 ") and classes[x][0] == "5"]
    assert all(n <= 8 for run, n in Counter(y for _, y in pairs).items() if run.startswith("T1 "))
    assert result.html().count('class="handout"') == len({y for _, y in pairs}) + 6
    assert 'under the rule "only if year in years"' in "".join(
        letter.text for letter in result.letters().values()
    )
    book = openpyxl.load_workbook(io.BytesIO(result.workbook()))
    assert len(book["Lists by class"].row_breaks.brk) == 6

    later = fp.jobs.workshops(wishes, previous=result.workbook(), ignore="P7", **keywords)
    assert later.allocation.bundles == {
        name: bundle for name, bundle in result.allocation.bundles.items() if name != "P7"
    }


@pytest.mark.parametrize(
    ("cells", "keywords", "expected"),
    [
        (["1-2", "1"], {}, "write 1;2 if it runs in each of those periods, or 1\\+2"),
        (["1;3", "1"], {"periods": 2}, "'Robots', column 'periods': there is no period '3'"),
        (["1;3", "1"], {}, "no workshop runs in period 2"),
        (["1.2", "1"], {}, "is no list of periods"),
        (["", ""], {}, "say how many periods"),
        (["1;2", "1"], {"seats": 1}, "period 2 has only 1 place for 2 pupils"),
        (["1;2", "1;2"], {"capacity": 1}, "capacity"),
        (["1;2", "1;2"], {"lists_by": "house"}, "no column 'house'"),
    ],
)
def test_what_is_unclear_is_refused(cells, keywords, expected):
    items = sheet(["workshop", "periods"], *zip(TOPICS, cells, strict=False))
    with pytest.raises(fp.InputError, match=expected):
        fp.jobs.workshops(choices({"Ann": TOPICS[:2], "Bo": TOPICS[:2]}), items=items, **keywords)


def test_named_periods_lengths_and_a_forced_workshop():
    items = sheet(
        ["workshop", "periods", "length"],
        ["Robots", "Mon;Tue;Wed", 2],
        ["Maps", "", ""],
        ["Bees", "", ""],
    )
    lists = {"Ann": ["Robots", "Maps"], "Bo": ["Robots", "Maps"]}
    result = fp.jobs.workshops(choices(lists), items=items, seats=2, forced=[("Bo", "Bees")])
    ann, bo = (dict(runs_of(x)) for x in result.allocation.bundles.values())
    assert ann["Robots"] == bo["Robots"] and len(ann["Robots"]) == 2
    assert (set(ann), set(bo)) == ({"Robots", "Maps"}, {"Robots", "Bees"})
