"""Each job under random limits. Every reason and count that it gives is checked by brute force."""

import json
import random
import re
from collections import Counter
from dataclasses import dataclass, field

import pytest

from helpers import table

pytestmark = pytest.mark.usefixtures("beside_examples")

PEOPLE = ["Ann", "Bo", "Cy", "Dee", "Eli", "Fay"]
THINGS = ["Ants", "Bees", "Cats", "Dogs", "Eels"]
ORDINALS = ["1st", "2nd", "3rd", "4th", "5th"]


@pytest.fixture
def attempt(capsys, letters):
    """The saved result and the letters' texts; or None, if the limits cannot be met."""
    from fairpar.cli import main

    def of(*words):
        status = main([*map(str, words), "--json"])
        printed, errors = capsys.readouterr()
        assert status in (0, 1), errors
        if status == 0:
            return json.loads(printed), {x: row["letter"] for x, row in letters(*words).items()}

    return of


@dataclass
class School:
    """``wishes`` has each student's list, with the withdrawn things still in it."""

    wishes: dict
    seats: dict
    take: int
    withdrawn: list = field(default_factory=list)
    barred: list = field(default_factory=list)
    forced: list = field(default_factory=list)
    clashes: list = field(default_factory=list)
    group: tuple = ((), None, 0, None)  # its things, at most, at least, total
    least: int = 0
    team: list = field(default_factory=list)
    earlier: list = field(default_factory=list)

    def allows(self, bundles):
        held = Counter(x for own in bundles.values() for x in own)
        members, at_most, at_least, total = self.group
        inside = [len(own & set(members)) for own in bundles.values()]
        return (
            all(len(own) <= self.take for own in bundles.values())
            and all(self.least <= count <= self.seats[x] for x, count in held.items())
            and not any(x in bundles[who] for who, x in self.barred)
            and all(x in bundles[who] for who, x in self.forced)
            and not any({a, b} <= own for a, b in self.clashes for own in bundles.values())
            and all(at_least <= count <= (at_most or 99) for count in inside)
            and sum(inside) <= (total or 99)
            and len({frozenset(bundles[who]) for who in self.team}) <= 1
        )

    def rank(self, who, thing):
        return self.wishes[who].index(thing) if thing in self.wishes[who] else 99

    def moves(self, bundles, who, thing):
        """The results in which the student has it, beside the rest or in place of a worse one."""
        own = bundles[who]
        worse = [x for x in own if self.rank(who, x) > self.rank(who, thing)]
        options = [own - {x} | {thing} for x in worse] + [own | {thing}] * (len(own) < self.take)
        return [bundles | {who: option} for option in options]


def random_school(draw, write):
    """With the flags that state it."""
    people, things = PEOPLE[: draw.randint(2, 6)], THINGS[: draw.randint(3, 5)]
    wishes = {x: draw.sample(things, draw.randint(1, len(things))) for x in people}
    school = School(wishes, {x: draw.randint(1, 3) for x in things}, draw.choice([1, 1, 2, 3]))
    if draw.random() < 0.5:
        rows = [[x, *own, *[""] * (len(things) - len(own))] for x, own in wishes.items()]
        sheet, flags = (
            table(["student", *(f"Choice {k + 1}" for k in range(len(things)))], *rows),
            [],
        )
    else:
        rows = [
            [x, *(own.index(j) + 1 if j in own else "" for j in things)]
            for x, own in wishes.items()
        ]
        sheet, flags = table(["student", *things], *rows), ["--ranks"]
    flags += ["--items", ",".join(things), "--seats", write(table(*school.seats.items()), "s.csv")]

    def sometimes(flag, rows):
        if draw.random() < 0.25:
            flags.extend([flag, write(table(*rows) + "\n", f"{flag[2:]}.csv")])
            return rows
        return []

    if draw.random() < 0.3 and sum(map(len, wishes.values())) > 2 * len(people):
        school.withdrawn = [things.pop()]
        flags += ["--ignore", *school.withdrawn]
    pairs = draw.sample([(x, j) for x in people for j in things], 4)
    school.barred, school.forced = (
        sometimes("--conflicts", pairs[:2]),
        sometimes("--forced", pairs[2:3]),
    )
    school.clashes = sometimes("--clashes", [draw.sample(things, 2)])
    school.earlier = sometimes("--previous", [(x, draw.choice(things)) for x in people])
    school.team = next(iter(sometimes("--together", [people[:2]])), [])
    members, column = draw.sample(things, 2), draw.choice(["at most", "at least", "total"])
    if sometimes("--groups", [("course", "group", column), *((x, "arts", 1) for x in members)]):
        school.group = members, column == "at most", column == "at least", column == "total"
    if draw.random() < 0.2:
        school.least = 2
        flags += ["--min-if-open", 2]
    if draw.random() < 0.2:
        marks = [(x, *(draw.randint(0, 3) for _ in things)) for x in people]
        flags += ["--plus", f"{write(table(['student', *things], *marks), 'marks.csv')}=1"]
    job = ["projects"] if school.take == 1 else ["courses", "--take", school.take]
    return school, [job[0], write(sheet), *job[1:], *flags]


def check_reason(school, bundles, who, thing, reason):
    """Returns its kind."""
    held = Counter(x for own in bundles.values() for x in own)
    members, at_most, at_least, total = school.group
    moves, own = school.moves(bundles, who, thing), bundles[who]
    if "has a free" in reason:
        assert held[thing] < school.seats[thing]
    if "ask if" in reason:
        assert any(map(school.allows, moves))
        return "ask"
    if "earlier assignment" in reason:
        given_up = [own - x[who] for x in moves if school.allows(x)]
        assert given_up and all(x and (who, *x) in school.earlier for x in given_up)
        return "earlier"
    assert not any(map(school.allows, moves)), reason
    if match := re.match(r"was full: it has (\d+) \w+(, and (\d+) students put it first)?", reason):
        assert held[thing] == school.seats[thing] == int(match[1])
        assert not match[3] or int(match[3]) == sum(x[0] == thing for x in school.wishes.values())
        assert any(not {*clash} <= x[who] for x in moves for clash in school.clashes or ["-"])
        return "full"
    facts = {
        "was ruled out": (who, thing) in school.barred,
        "clashes with": any(
            {thing, x} == {*y} and x in reason for x in own for y in school.clashes
        ),
        "may take only": at_most and thing in members and own & set(members),
        "was fixed": any(x == who and j in reason for x, j in school.forced),
        "short in arts": at_least and len(own & set(members)) == 1 and len(own) == school.take,
        "total of 1": total and thing in members and any(held[x] for x in members),
        "does not run": school.least and not held[thing],
        "too few students": any(held[x] == school.least and x in reason for x in own),
        "your team": who in school.team,
    }
    (kind,) = (x for x in facts if x in reason)
    assert facts[kind], reason
    return kind


def test_what_students_are_told(attempt, write):
    kinds = Counter()
    for seed in range(220):
        school, words = random_school(random.Random(seed), write)
        if not (found := attempt(*words)):
            continue
        bundles = {who: set(own) for who, own in found[0]["bundles"].items()}
        assert school.allows(bundles)
        for who, letter in found[1].items():
            assert (
                not re.search("|".join(set(PEOPLE) - {who}), letter) and "on record" not in letter
            )
            for thing, label in re.findall(r"(\w+) \((\w+) cho\w+\)", letter):
                assert label == [*ORDINALS, "not"][min(school.rank(who, thing), 5)]
            told = dict(re.findall(r"• (\w+) \(\w+ choice\) (.+)\.", letter))
            on_offer = set(school.wishes[who]) - bundles[who] - set(school.withdrawn)
            assert told.keys() == {x for x in on_offer if school.moves(bundles, who, x)}
            kinds.update(check_reason(school, bundles, who, *entry) for entry in told.items())
            assert re.findall(r"(\w+) was withdrawn", letter) == [
                x for x in school.withdrawn if x in school.wishes[who]
            ]
        firsts = sum(own[0] in bundles[who] for who, own in school.wishes.items())
        said = re.search(
            r"(\d+) (got|\w+ ha\w+) their 1st", " ".join(found[0]["summary"]["sentences"])
        )
        assert firsts == (int(said[1]) if said else 0)
    assert len(kinds) == 12, kinds


def test_what_reviewers_are_told(attempt, write):
    for seed in range(60):
        draw, papers = random.Random(seed), list(THINGS)
        bids = {
            (x, j): draw.choice(["yes", "maybe", "not willing", ""])
            for x in PEOPLE[:4]
            for j in papers
        }
        bids["Ann", "Ants"] = "yes"
        rows = [(*pair, bid) for pair, bid in bids.items() if bid]
        reviews, load = draw.randint(1, 2), draw.randint(2, 4)
        words = ["reviewers", write(table(["reviewer", "paper", "bid"], *rows))]
        words += ["--agents", ",".join(PEOPLE[:4]), "--items", ",".join(papers)]
        words += [
            "--reviews",
            reviews,
            "--max-load",
            load,
            "--fair-to",
            draw.choice(["papers", "reviewers"]),
        ]
        barred = draw.sample(sorted(bids), draw.choice([0, 2]))
        words += ["--conflicts", write(table(*barred), "c.csv")] if barred else []
        if draw.random() < 0.4:
            scores = [(*pair, draw.randint(0, 9) / 10) for pair in bids]
            words += [
                "--plus",
                f"{write(table(['reviewer', 'paper', 'score'], *scores), 'a.csv')}=2",
            ]
        words += ["--ignore", papers.pop()] if draw.random() < 0.4 else []
        result, texts = attempt(*words)
        held = Counter(x for own in result["bundles"].values() for x in own)
        for who, letter in texts.items():
            own, wanted = (
                result["bundles"][who],
                [j for j in papers if bids[who, j] in ("yes", "maybe")],
            )
            count, got = re.search(r"bid for (\w+) papers?(?:, and have (\w+))?", letter).groups()
            assert count == str(len(wanted) or "no")
            assert not wanted or got == str(len({*own} & {*wanted}) or "none")
            assert re.findall(r"• (\w+) \((.+)\)", letter) == [
                (j, bids[who, j] or "no bid") for j in own
            ]
            missed = [j for j in wanted if j not in own and (who, j) not in barred]
            assert ("as many papers as" in letter) <= (len(own) == load)
            assert ("that they need" in letter) <= all(held[j] == reviews for j in missed)
        by_bid = Counter(
            bids[who, j] or "no bid" for who, own in result["bundles"].items() for j in own
        )
        assert result["summary"]["counts"] == by_bid


def test_what_heirs_are_told(attempt, printed, run, write):
    fates = Counter()
    for seed in range(70):
        draw = random.Random(seed)
        heirs, things = PEOPLE[: draw.randint(2, 3)], THINGS[: draw.randint(2, 4)]
        values = {(x, j): draw.randint(1, 4) * 111 for x in heirs for j in things}
        sheet = table(["heir", *things], *([x, *(values[x, j] for j in things)] for x in heirs))
        words = ["estate", write(sheet), *(["--cash", 0] if draw.random() < 0.7 else [])]
        kept, barred = ([x] if draw.random() < 0.4 else [] for x in draw.sample(sorted(values), 2))
        for flag, pairs in ("--keeps", kept), ("--conflicts", barred):
            words += [flag, write(table(*pairs), f"{flag[2:]}.csv")] if pairs else []
        if not (found := attempt(*words)):
            continue
        bundles, shown = found[0]["bundles"], run(*words, "--letters", "out")
        holder = {j: who for who, own in bundles.items() for j in own}
        if claim := re.search(r"values it most(, of those who may have it)? +yes", shown):
            rivals = [
                x
                for x in values
                if not (claim[1] and x in barred) and x[1] not in dict(kept).values()
            ]
            assert all(values[holder[j], j] >= values[x, j] for x, j in rivals)
        for who, letter in found[1].items():
            assert ("keeper's value" in letter) <= ("work out what" in shown)
            fate_lines = letter.partition("in brackets.\n")[2].splitlines()
            told = {j: line for line in fate_lines for j in re.findall(r"(\w+) \(\d+\)", line)}
            assert told.keys() == set(things) - set(bundles[who])
            for j, line in told.items():
                mine, theirs, other = values[who, j], values[holder[j], j], holder[j]
                own, rest = (sum(values[other, x] for x in bundles[y]) for y in (other, who))
                facts = {
                    "another heir keeps": (other, j) in kept,
                    "you may not have": (who, j) in barred,
                    "offered more|higher value": theirs > mine,
                    "as much": theirs == mine and "equal offers were made" in shown,
                    "fewer things": len(bundles[who]) >= len(bundles[other]),
                    "balance the shares": own - theirs < rest + theirs,
                }
                if "won the lot" in line:
                    draws = (printed(*words, "--seed", x)["bundles"] for x in range(40))
                    facts["won the lot"] = any(j in x[who] for x in draws)
                for pattern, is_so in facts.items():
                    assert is_so or not re.search(pattern, line), line
                    fates[pattern] += bool(re.search(pattern, line))
    assert len(+fates) == 7, fates


@pytest.mark.parametrize("job", ["rent --rent 600", "chores", "estate", "estate --cash 0"])
def test_what_households_are_told_of_envy(job, attempt, write):
    name, *flags = job.split()
    for seed in range(25):
        draw, people, things = random.Random(seed), PEOPLE[:3], THINGS[: 3 if name == "rent" else 5]
        values = {(x, j): draw.randint(1, 9) * 31 for x in people for j in things}
        barred = draw.sample(sorted(values), draw.choice([0, 1]))
        cells = values | dict.fromkeys(barred, "conflict")
        sheet = table(["name", *things], *([x, *(cells[x, j] for j in things)] for x in people))
        if not (found := attempt(name, write(sheet), *flags)):
            continue
        sign, paid = -1 if name == "chores" else 1, found[0]["payments"] or Counter()
        for who, letter in found[1].items():
            worth = {
                x: sign * sum(values[who, j] for j in own if (who, j) not in barred) + paid[x]
                for x, own in found[0]["bundles"].items()
            }
            is_content = worth[who] >= max(worth.values()) - 0.011
            if re.search("would not rather|No (occupied )?room.* better deal", letter):
                assert is_content
                assert bool(re.search("may have", letter)) == (who in dict(barred))
            assert "you would rather" not in letter or not is_content


@pytest.mark.parametrize(
    "job",
    [
        "rent --rent 600",
        "chores",
        "estate",
        "reviewers --reviews 1",
        "courses --seats 2 --take 2",
        "projects",
    ],
)
def test_a_lot_is_a_lot(job, printed, run, write):
    """Two people with the same answers each get every lot that the other can, in any order."""
    name, *flags = job.split()
    rows = [["Ann", 310, 200, 95], ["Bo", 310, 200, 95], ["Cy", 100, 120, 390]]

    def results(rows):
        path = write(table(["name", *THINGS[:3]], *rows))
        assert "with the same answers were decided by lot" in run(name, path, *flags)
        return [printed(name, path, *flags, "--seed", seed)["bundles"] for seed in range(16)]

    drawn = results(rows)
    assert drawn == results(rows[::-1])
    assert {tuple(x["Ann"]) for x in drawn} == {tuple(x["Bo"]) for x in drawn}
