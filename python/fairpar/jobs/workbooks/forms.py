"""What each job's workbook asks for, and its example. The catalogue has the headings."""

import datetime
from typing import Any, Literal, NamedTuple

from fairpar.messages.message import say

SHEETS = WISHES, PEOPLE, ITEMS, RULES, SETTINGS = "wishes", "people", "items", "rules", "settings"
COMMON_SETTINGS = ("title", "nouns", "date", "sender", "contact", "seed")
EXAMPLE_PEOPLE = ("Ann", "Bo", "Cy")
N_CHOICES = 3  # in the example; any number may follow

_DAY, _CLOCK = datetime.date(2027, 3, 1), datetime.time


class Column(NamedTuple):
    """Of the people or of the items. Its heading is the entry ``heading-KEY``.

    Attributes:
        number: If it has one, the column is also the job's option of that key.
    """

    key: str
    example: tuple[Any, ...] = ()
    number: Literal["count", "amount"] | None = None

    @property
    def heading(self) -> str:
        return say(f"heading-{self.key}")


class Form(NamedTuple):
    """
    Attributes:
        wishes: Each person's choices in order; or for each item an amount, or a mark.
        example: A row for each person: the places of the items that are chosen, amounts, or the
            places of marks.
        marks: The score of each word in the entry ``marks``.
        settings: The job's own options, each with its example.
    """

    wishes: Literal["choices", "amounts", "marks"]
    example: tuple[tuple[int, ...], ...]
    people: tuple[Column, ...] = ()
    items: tuple[Column, ...] = ()
    settings: tuple[tuple[str, Any], ...] = ()
    marks: tuple[int | str, ...] = ()


def words_in(code: str) -> list[str]:
    """Of an entry that lists them."""
    return [word.strip() for word in say(code).split(",")]


def sheet_name(key: str) -> str:
    return str(say(f"sheet-{key}"))


_EMAIL, _SHARE = Column("email"), Column("shares", number="amount")
_CLASS, _PRIORITY = Column("class", ("7a", "7a", "8b")), Column("priority", number="count")
_SEATS, _MIN_SIZE = Column("seats", (2, 2, 2), "count"), Column("min_size", number="count")
_BUDGET, _UNITS = Column("budgets", number="amount"), Column("units", number="count")
_CHOICES = (0, 1, 2), (0, 2, 1), (1, 0, 2)

FORMS = {
    "estate": Form(
        "amounts",
        ((900, 300, 100), (500, 450, 50), (600, 100, 400)),
        (_EMAIL, _SHARE, _BUDGET),
        (_UNITS,),
        settings=(("cash", None),),
    ),
    "rent": Form(
        "amounts",
        ((700, 500, 300), (600, 550, 350), (500, 500, 500)),
        (_EMAIL, _BUDGET),
        settings=(("rent", 1500),),
    ),
    "chores": Form("amounts", ((2, 7, 5), (6, 3, 5), (8, 6, 2)), (_EMAIL, _SHARE), (_UNITS,)),
    "reviewers": Form(
        "marks",
        ((0, 1, 3), (1, 0, 0), (0, 2, 1)),
        (_EMAIL, Column("max_load", number="count")),
        (Column("reviews", number="count"),),
        (("reviews", 2), ("max_load", 2)),
        (2, 1, -1, "conflict"),
    ),
    "courses": Form(
        "choices",
        _CHOICES,
        (_EMAIL, Column("take", number="count"), _PRIORITY),
        (_SEATS,),
        (("take", 2), ("seats", None)),
    ),
    "projects": Form(
        "choices",
        _CHOICES,
        (_EMAIL, _CLASS, _PRIORITY),
        (_SEATS, _MIN_SIZE),
        (("seats", None), ("worst_first", None)),
    ),
    "workshops": Form(
        "choices",
        _CHOICES,
        (_EMAIL, _CLASS),
        (Column("periods", ("1;2", "1;2", "1+2")), _SEATS, _MIN_SIZE, Column("room")),
        (("periods", 2), ("seats", None), ("lists_by", None)),
    ),
    "shifts": Form(
        "marks",
        ((0, 1, 3), (1, 0, 1), (2, 1, 0)),
        (_EMAIL, Column("hours", (16, 16, 10), "amount"), Column("min_hours", number="amount")),
        (
            Column("needed", (1, 1, 1), "count"),
            Column("day", (_DAY,) * 3),
            Column("start", (_CLOCK(6), _CLOCK(14), _CLOCK(22))),
            Column("end", (_CLOCK(14), _CLOCK(22), _CLOCK(6))),
        ),
        (("rest", 11), ("hours", None), ("min_hours", None)),
        (1, 0, -1, "conflict"),
    ),
}
