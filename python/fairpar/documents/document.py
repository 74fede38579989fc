"""A document: what is told of a result, apart from how the terminal, page or workbook shows it."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias, overload

from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.messages.wording import Wording, speaking

MOST_LISTED = 2_000  # names in one cell of a page, or in one list


class Part(Enum):
    """What a section is for. Each medium has its own order of these, and may leave some out."""

    CAVEATS = auto()  # what explains so much that it comes first
    HEADLINE = auto()
    SIDES = auto()  # the first few agents and items
    OVERVIEW = auto()
    DIVISION = auto()  # one table, of who gets what
    DEBTS = auto()
    CONCERNS = auto()
    CHANGES = auto()
    VERDICTS = auto()
    OTHER_VERDICTS = auto()  # by their names alone
    PICTURE = auto()
    VIEWS = auto()
    BY_ITEM = auto()
    LISTS = auto()  # further tables, each with a title
    HANDOUTS = auto()  # tables that are printed one to a page
    BASIS = auto()  # what the result was worked out by
    TIES = auto()
    REMARKS = auto()
    SMALL_PRINT = auto()
    SHEETS = auto()  # the workbook's first tables, whose amounts are numbers
    PAIRS = auto()  # one table, for a report that can have no more


class Lazy(Sequence[Any]):
    """Each entry is made when it is asked for. The terminal shows ten of perhaps millions."""

    def __init__(self, count: int, entry: Callable[[int], Any]) -> None:
        self._places, self._entry = range(count), entry

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        places = self._places[index]
        return self._entry(places) if isinstance(places, int) else list(map(self._entry, places))


class Listing(NamedTuple):
    """A cell that lists names, of which each medium shows as many as suit it, or ``least``."""

    entries: Sequence[str]
    if_none: str = "-"
    least: int = 0

    def text(self, most: int | None) -> str:
        shown = len(self.entries) if most is None else max(most, self.least)
        return listing(self.entries, shown) or self.if_none


@dataclass(frozen=True)
class Table:
    """Each column has a key, by which it is styled. Its heading is the entry ``column-KEY``.

    Attributes:
        own_headings: By key, for the columns that the user has named.
        series: For a handout, the title of all those of its kind.
    """

    columns: Mapping[str, Sequence[Any]]
    title: str = ""
    caption: str = ""
    own_headings: Mapping[str, str] = field(default_factory=dict)
    series: str = ""

    @classmethod
    def of_rows(cls, keys: Sequence[str], rows: Sequence[Sequence[Any]], title: str) -> "Table":
        return cls({key: [row[k] for row in rows] for k, key in enumerate(keys)}, title)

    @property
    def n_rows(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def headings(self) -> list[str]:
        return [self.own_headings.get(key) or say(f"column-{key}") for key in self.columns]

    def rows(self, most_listed: int | None, count: int | None = None) -> list[list[Any]]:
        rows = zip(*(cells[:count] for cells in self.columns.values()), strict=True)
        return [[x.text(most_listed) if isinstance(x, Listing) else x for x in row] for row in rows]


class Heading(NamedTuple):
    text: str
    level: int = 2


class Aside(NamedTuple):
    """A paragraph that matters less."""

    text: str


class Closing(NamedTuple):
    """A paragraph at the foot of a letter."""

    text: str


class Points(NamedTuple):
    lines: Sequence[str]


class Sums(NamedTuple):
    """Amounts, each with its label."""

    rows: Sequence[tuple[str, str]]


class Verdict(NamedTuple):
    """``answer`` is "yes", "no" or "unknown"; the last two have a reason."""

    name: str
    statement: str
    answer: str
    reason: str

    @classmethod
    def unless(cls, fault: str | None, name: str, statement: str) -> "Verdict":
        return cls(name, statement, "no" if fault else "yes", fault or "")


class Concern(NamedTuple):
    """Agents or items that need attention.

    Attributes:
        details: A few words for each, if there are any.
        is_expected: Whether a lack of room explains it, so that a few of its names will do.
    """

    heading: str
    kind: str
    names: Sequence[Any]
    details: Sequence[str] = ()
    is_expected: bool = False

    def entries(self) -> list[str]:
        if not self.details:
            return [str(name) for name in self.names]
        return [f"{name} ({x})" for name, x in zip(self.names, self.details, strict=True)]

    def in_a_line(self, most: int | None) -> str:
        count = len(self.names)
        names = listing(self.entries(), most or count)
        return say("concern-in-a-line", heading=self.heading, count=count, names=names)


class Bar(NamedTuple):
    label: str
    size: float
    text: str
    stands_out: bool = True


class Chart(NamedTuple):
    title: str
    bars: list[Bar]


class Picture(NamedTuple):
    caption: str
    charts: list[Chart]


# Plain text is a paragraph.
Block: TypeAlias = (
    str | Heading | Aside | Closing | Points | Sums | Table | Verdict | Concern | Picture
)
Blocks: TypeAlias = Iterable[Block]


class Section(NamedTuple):
    """``write`` makes its blocks from the facts of a result."""

    part: Part
    write: Callable[[Any], Blocks]


def section(part: Part) -> Callable[[Callable[[Any], Blocks]], Section]:
    return lambda write: Section(part, write)


class Letterhead(NamedTuple):
    """``contact`` is whom to ask."""

    date: datetime.date | None = None
    sender: str | None = None
    contact: str | None = None


@dataclass
class Document:
    """A section is written when a medium first asks for its part. Media speak in its wording.

    Attributes:
        number_formats: Of the workbook's columns, by key.
        keeps_order: Whether a verdict may speak of the one before it.
        users_words: Those among the cells that came from the user's file, beside the names.
    """

    facts: Any
    sections: Sequence[Section]
    wording: Wording
    given_title: str | None
    number_formats: Mapping[str, str]
    users_words: frozenset[str]
    keeps_order: bool = True
    letterhead: Letterhead = field(default_factory=Letterhead)
    _written: dict[Part, list[Block]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        with speaking(self.wording):
            return self.given_title or say("title")

    def blocks(self, *parts: Part) -> list[Block]:
        with speaking(self.wording):
            for part in (x for x in parts if x not in self._written):
                own = (x for x in self.sections if x.part is part)
                self._written[part] = [block for x in own for block in x.write(self.facts)]
        return [block for part in parts for block in self._written[part]]

    def all(self, kind: type, *parts: Part) -> list[Any]:
        return [block for block in self.blocks(*parts) if isinstance(block, kind)]
