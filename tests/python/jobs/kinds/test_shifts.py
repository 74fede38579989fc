"""A rota, against brute force and against the sheets themselves."""

import datetime
import itertools
import random
from pathlib import Path

import icalendar
import pytest

import fairpar as fp

PEOPLE = ["Ann", "Bo", "Cy"]


def sheet(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def wishes(marks, names):
    return sheet(["nurse", *names], *([name, *row] for name, row in marks.items()))


def at(hour):
    return datetime.datetime(2027, 3, 1) + datetime.timedelta(hours=hour)


@pytest.mark.parametrize("seed", range(25))
def test_a_rota_is_found_just_if_there_is_one(seed):
    draw = random.Random(seed)
    spans = {f"s{k}": (x := draw.randrange(72), x + draw.choice([4, 7.5, 12])) for k in range(5)}
    words = ["preferred", "possible", "impossible"]
    marks = {name: draw.choices(words, [2, 2, 1], k=5) for name in PEOPLE}
    contracts, rest = {name: draw.choice([12, 19.5, 24]) for name in PEOPLE}, draw.choice([0, 11])
    rows = ([x, f"{at(a):%d.%m.%Y,%H:%M}", f"{at(b):%H:%M}"] for x, (a, b) in spans.items())
    keywords = {"items": sheet(["shift", "day", "start", "end"], *rows), "rest": rest}

    def is_allowed(owners):
        for name in PEOPLE:
            own = sorted(x for x, who in zip(spans.values(), owners, strict=True) if who == name)
            if any(first[1] + rest > second[0] for first, second in itertools.pairwise(own)):
                return False
            if sum(end - start for start, end in own) > contracts[name]:
                return False
        return all(marks[name][k] != "impossible" for k, name in enumerate(owners))

    if not any(map(is_allowed, itertools.product(PEOPLE, repeat=5))):
        with pytest.raises(fp.Infeasible, match=r"s\d has 0 of 1; of the others|hours in all"):
            fp.jobs.shifts(wishes(marks, spans), hours=contracts, **keywords)
        return
    result = fp.jobs.shifts(wishes(marks, spans), hours=contracts, threads=1 + seed % 3, **keywords)
    bundles = result.allocation.bundles
    owners = {shift: name for name, bundle in bundles.items() for shift in bundle}
    assert is_allowed([owners[shift] for shift in spans])
    for name, letter in result.letters().items():
        events = (
            icalendar.Calendar.from_ical(letter.calendar).walk("VEVENT") if letter.calendar else []
        )
        found = {str(x["summary"]): (x["dtstart"].dt, x["dtend"].dt) for x in events}
        assert found == {shift: tuple(map(at, spans[shift])) for shift in bundles[name]}


def test_the_nights_go_by_the_hours_worked():
    names = [f"{kind} {day}" for day in range(1, 13) for kind in ("day", "night")]
    items = sheet(["shift", "day", "hours"], *([x, x.split()[1], 8] for x in names))
    marks = dict.fromkeys([*PEOPLE, "Dee"], ["preferred", "possible"] * 12)
    hours = {"Ann": 80, "Bo": 80, "Cy": 40, "Dee": 40}
    bundles = fp.jobs.shifts(wishes(marks, names), items=items, hours=hours).allocation.bundles
    assert [len(x) for x in bundles.values()] == [8, 8, 4, 4]
    assert [sum("night" in shift for shift in x) for x in bundles.values()] == [4, 4, 2, 2]


def test_letters_calendars_and_a_late_change(beside_examples, run):
    words = "shifts examples/shift-wishes.csv --items examples/shifts.csv --rest 11".split()
    run(*words, "--letters", "out", "-o", "first.json")
    assert sorted(x.name for x in Path("out").glob("*.ics")) == [
        f"{x}.ics" for x in [*PEOPLE, "Dee"]
    ]
    run(*words, "--letters", "out", "--previous", "first.json", "--hours", 36, "--ignore", "Dee")
    assert sorted(x.name for x in Path("out").glob("*.ics")) == [f"{x}.ics" for x in PEOPLE]


def test_names_stay_text_in_a_calendar():
    name = "a;b\\nEND:VEVENT"
    items = sheet(["shift", "date"], [name, "2027-03-01"], ["other", "2027-03-02"])
    result = fp.jobs.shifts(
        wishes({"Ann": ["preferred", "possible"]}, [name, "other"]), items=items
    )
    events = icalendar.Calendar.from_ical(result.letters()["Ann"].calendar).walk("VEVENT")
    assert [x["dtstart"].dt.day for x in events] == [1, 2]


def test_a_letter_names_the_rule_in_the_way():
    items = sheet(["shift", "day", "kind"], ["x", "Mon", "night"], ["y", "Tue", "night"])
    marks = {"Ann": ["preferred"] * 2, "Bo": ["possible"] * 2}
    rule = "at most 0 per nurse where kind is night and nurse is Ann"
    letter = fp.jobs.shifts(wishes(marks, "xy"), items=items, rule=rule).letters()["Ann"]
    assert 'not open to you under the rule "at most 0 per person' in letter.text


@pytest.mark.parametrize(
    ("header", "cells", "keywords", "expected"),
    [
        ("day,start,end", "03/04/2027,7:00,15:00", {}, "the day or the month may come first"),
        (
            "day,start,end",
            "2027-02-30,7:00,15:00",
            {},
            "'x', column 'day': '2027-02-30' is no date",
        ),
        ("day,start,end", "Mon,7.5,15:00", {}, "'7.5' is no time of day"),
        ("start,end", "7:00,15:00", {}, "needs a day, a start"),
        ("day", "Mon", {"rest": 11}, "--rest needs"),
        ("day", "Mon", {"hours": 40}, "--hours needs the hours of each shift"),
        ("hours", "8", {"hours": {"Ann": 40}}, "no hours are given for Bo"),
        ("hours", "8", {"hours": 4}, "for the whole rota, and not for a week"),
        ("hours", "8", {"min_hours": 9}, "there is no way to keep the rule"),
        ("needed", "few", {}, "column 'needed'"),
        ("needed", "3", {}, "x has 2 of 3; there is nobody else"),
    ],
)
def test_what_is_unclear_or_impossible_is_refused(header, cells, keywords, expected):
    items = f"shift,{header}\nx,{cells}\ny,{cells}".encode()
    marks = dict.fromkeys(PEOPLE[:2], ("preferred", "possible"))
    with pytest.raises(fp.InputError, match=expected):
        fp.jobs.shifts(wishes(marks, "xy"), items=items, **keywords)


@pytest.mark.parametrize(
    "text",
    [
        b"nurse,shift,wish\nAnn,x,Preferred\nAnn,y,impossible\nBo,x,possible\nBo,y,possible\n",
        b"shift,needed,hours,Ann,Bo\nx,1,8,preferred,possible\ny,1,4,impossible,\n",
        b"name,x,y\nAnn,yes,no\nBo,maybe,maybe\n",
    ],
)
def test_other_layouts_and_words(text):
    assert fp.jobs.shifts(text).allocation.bundles == {"Ann": ["x"], "Bo": ["y"]}


def test_shifts_that_nobody_minds_are_shared_evenly():
    text = b"name,x,y,z\nAnn,possible,preferred,possible\nBo,impossible,,\nCy,possible,,\n"
    assert fp.jobs.shifts(text).allocation.bundles == {"Ann": ["y"], "Bo": ["z"], "Cy": ["x"]}
