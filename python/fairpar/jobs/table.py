"""The table of jobs. The commands, their help and the words of their results all come from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from fairpar.checks.report import Report
from fairpar.files.options import Expectation
from fairpar.jobs import solving
from fairpar.jobs.account import JobAccount
from fairpar.jobs.estate import EstateAccount
from fairpar.jobs.households import ChoresAccount, RentAccount
from fairpar.jobs.reviewers import ReviewersAccount
from fairpar.jobs.students import CoursesAccount, ProjectsAccount
from fairpar.jobs.words import Noun, Words


class Flag(NamedTuple):
    """``usage`` is the flag with what follows it. It may be another name for a ``general`` one."""

    usage: str
    help: str
    general: str | None = None

    @property
    def name(self) -> str:
        return self.usage.split()[0]


_TIME_LIMIT = Flag("--time-limit SECONDS", "how long a search may take")
_PREFER = Flag("--prefer ef1", "be fair, even if less is then placed")


@dataclass(frozen=True)
class Job:
    """One entry of the table.

    Attributes:
        example: The rest of a command.
        sheet: What its file holds, for the help.
        nouns: For the people, the things, and one copy of a thing.
        account: Has its sentences, verdicts, pictures and letters.
        advised_flags: Those that its help leaves out, since a note names them when they would help.
    """

    name: str
    purpose: str
    example: str
    sheet: str
    nouns: tuple[Noun, Noun, Noun]
    flags: tuple[Flag, ...]
    expects: Expectation
    solve: Callable[[solving.Request], Report]
    account: type[JobAccount]
    advised_flags: tuple[Flag, ...] = (_TIME_LIMIT, _PREFER)

    @property
    def words(self) -> Words:
        return Words(*self.nouns, {x.general: x.name for x in self.flags if x.general})

    def account_of(self, report: Report, title: str | None) -> JobAccount:
        return self.account(report, self.words, title)


def _nouns(person: str, thing: str, place: str) -> tuple[Noun, Noun, Noun]:
    people = Noun(person, "people") if person == "person" else Noun.regular(person)
    return people, Noun.regular(thing), Noun.regular(place)


_STEP = Flag("--step X", "the smallest coin, if not 0.01")
_PREVIOUS = Flag("--previous FILE", "an earlier result, to change as little as possible")
_PRIORITY = Flag("--priority FILE", "a number for each student; those with 1 come first")

_ENTRIES = (
    Job(
        "estate",
        "divide the things of an estate among the heirs",
        "things.csv --cash 20000 --report estate.html --letters letters",
        "The sheet says what each thing is worth to each heir.",
        _nouns("heir", "thing", "piece"),
        (
            Flag("--shares 2,1,1", "the heirs' shares, if unequal; or Ann=50%,Bo=50%"),
            Flag("--cash AMOUNT", "money in the estate; even with 0, heirs may pay each other"),
            Flag(
                "--keeps FILE",
                "who keeps what in any case; it counts toward their share",
                "--forced",
            ),
            _STEP,
        ),
        Expectation(lies_either_way=True),
        solving.estate,
        EstateAccount,
    ),
    Job(
        "rent",
        "give each flatmate a room, and a part of the rent",
        "rooms.csv --rent 3000 --report rooms.html",
        "The sheet says what each flatmate would pay for each room.",
        _nouns("flatmate", "room", "bed"),
        (Flag("--rent AMOUNT", "the rent of the whole home"), _STEP),
        Expectation(lies_either_way=True),
        solving.rent,
        RentAccount,
        (),
    ),
    Job(
        "chores",
        "share out chores, so that the burdens are even",
        "chores.csv --report chores.html",
        "The sheet says how much each person minds each chore, such as from 1 to 10.",
        _nouns("person", "chore", "turn"),
        (Flag("--shares 2,1,1", "how much of the work each is to do, if not the same"),),
        Expectation(ranks=False, lies_either_way=True),
        solving.chores,
        ChoresAccount,
        (_TIME_LIMIT,),
    ),
    Job(
        "reviewers",
        "assign reviewers to papers",
        "bids.csv --reviews 3 --max-load 5 --upload hotcrp up.csv",
        "The sheet has their bids or scores.",
        _nouns("reviewer", "paper", "review"),
        (
            Flag("--reviews N|FILE", "reviews for each paper (3)", "--copies"),
            Flag(
                "--max-load N|FILE", "the most papers for a reviewer (an even part)", "--capacity"
            ),
            Flag("--min-load N|FILE", "the fewest papers for a reviewer"),
            Flag("--fair-to papers", "be fair to the papers, and not to the reviewers"),
            Flag("--plus FILE=WEIGHT", "add further scores, such as affinities"),
            Flag("--max-chance X", "draw at random, with no pair likelier than this"),
            Flag("--alternates K", "list so many stand-ins for each paper"),
            Flag("--upload SYSTEM PATH", "a file for hotcrp, easychair, cmt or openreview"),
            _PREVIOUS,
        ),
        Expectation(needs_names=False, has_dislikes=True),
        solving.reviewers,
        ReviewersAccount,
    ),
    Job(
        "courses",
        "give students their seats in courses",
        "wishes.csv --seats seats.csv --take 4 --letters letters",
        "The sheet has each student's choices, or points for each course.",
        _nouns("student", "course", "seat"),
        (
            Flag("--seats N|FILE", "the seats in each course", "--copies"),
            Flag("--take N|FILE", "the courses that each student takes", "--capacity"),
            Flag("--clashes FILE", "courses that meet at the same time"),
            Flag("--groups FILE", "kinds of course, and how many of each to take"),
            _PRIORITY,
            _PREVIOUS,
        ),
        Expectation(ranks=True, has_dislikes=True),
        solving.courses,
        CoursesAccount,
    ),
    Job(
        "projects",
        "give each student one project",
        "choices.xlsx --seats 4 --report class.html --letters letters",
        "The sheet has each student's first choice, second choice and so on.",
        _nouns("student", "project", "place"),
        (
            Flag("--seats N|FILE", "the places in each project (just enough for all)", "--copies"),
            Flag("--min-size N|FILE", "a project runs only with so many students", "--min-if-open"),
            Flag("--together FILE", "students who work together"),
            _PRIORITY,
            Flag("--worst-first", "first make the lowest choice that anyone gets high"),
            _PREVIOUS,
        ),
        Expectation(ranks=True, has_dislikes=True),
        solving.projects,
        ProjectsAccount,
    ),
)
JOB_TABLE = {entry.name: entry for entry in _ENTRIES}
