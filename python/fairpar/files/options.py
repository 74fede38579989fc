"""The options of `read`, checked and in one form."""

import copy
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from fairpar.errors import require_choice, require_not_negative
from fairpar.files.advice import NEGATIVES_ADVICE
from fairpar.model.names import folded
from fairpar.model.scale import Amount, to_fraction

Scores: TypeAlias = str | Sequence[Amount] | Mapping[Any, Amount] | None

CONFLICT = "conflict"
CONFLICT_WORDS = frozenset({CONFLICT, "coi", "conflict of interest", "conflicted"})
MAX_CELLS = 200_000_000  # values or conflicts that a file may imply beyond those that it spells out

WORKBOOKS = ("xlsx", "xls", "ods")
CHOICES: dict[str, tuple[str | None, ...]] = {
    "unlisted": (None, "zero", CONFLICT),
    "negatives": ("refuse", "keep", "zero"),
    "format": (
        None,
        "csv",
        "tsv",
        *WORKBOOKS,
        "json",
        "npy",
        "npz",
        "cat",
        "soc",
        "soi",
        "toc",
        "toi",
    ),
    "layout": (None, "wide", "long", "choices"),
    "totals": (None, "drop", "keep"),
    "duplicates": ("refuse", "first", "last", "sum", "max", "rename"),
    "decimal": (None, ".", ","),
}
TABLE_OPTIONS = (
    *("layout", "names", "choices", "values", "columns", "header", "header_rows", "row_names"),
    *("skip_rows", "sideways", "totals", "decimal", "keep"),
)
COUNT_OPTIONS = ("copies", "capacity", "min_load", "min_copies", "min_if_open")
# Each of these may name a side file, or a row or a column of the main file.
LIMIT_OPTIONS = (
    *COUNT_OPTIONS,
    "conflicts",
    "forced",
    "clashes",
    "groups",
    "shares",
    "together",
    "priority",
)
_LAYOUT_OF = {"columns": "long", "choices": "choices", "values": "wide"}


def require_size(what: str, *factors: int) -> None:
    if math.prod(factors) > MAX_CELLS:
        raise ValueError(f"that makes {math.prod(factors):,} {what}; the limit is {MAX_CELLS:,}")


def _score(value: Amount) -> float:
    try:
        exact = to_fraction(value)
    except ValueError as error:
        raise ValueError(f"scores: {error}") from None
    if abs(exact) > 2**53:
        raise ValueError(f"scores must be at most 2^53 in size, and one is {value}")
    return float(exact)


@dataclass
class Scoring:
    """What words and places are worth. Words have lost their letter case."""

    places: list[float] | None = None
    words: dict[str, float] = field(default_factory=dict)
    conflicts: set[str] = field(default_factory=set)  # the words that were scored "conflict"
    marks: str = ""  # letters that may follow a whole number, and are no part of it
    # The words that cells have been scored by, and "" for a place. Copies share it.
    used: set[str] = field(default_factory=set, repr=False)

    @classmethod
    def parse(cls, scores: Scores) -> "Scoring":
        """From a list, a dict, or the text ``2,1,0`` or ``yes=2,maybe=1,coi=conflict``."""
        if isinstance(scores, str):
            # A comma with a space after it is part of a word, until the word has its score.
            part = r"(?:^|,)([^=,]*(?:, [^=,]*)+=[^,]*|[^,]*)"
            parts = [text.strip() for text in re.findall(part, scores)]
            pairs = [part.rpartition("=") for part in parts]
            scores = {word: value for word, _, value in pairs if word} or parts
            if len(scores) != len(parts):
                raise ValueError("scores must give each word one number, as in yes=2,maybe=1")
        if not isinstance(scores, Mapping):
            return cls(None if scores is None else [_score(value) for value in scores])
        scoring = cls()
        for word, value in scores.items():
            if isinstance(value, str) and folded(value) == CONFLICT:
                scoring.conflicts.add(folded(str(word)))
            else:
                scoring.words[folded(str(word))] = _score(value)
        return scoring

    def __bool__(self) -> bool:
        return bool(self.places is not None or self.words or self.conflicts)

    @property
    def gives_words_a_value(self) -> bool:
        """Words that are worth 0, such as "n/a", may as well stand among ranks."""
        return any(self.words.values()) or any(map(str.isdigit, self.words))

    def as_text(self) -> str:
        """As `parse` takes it."""
        scores = [("", score) for score in self.places or ()]
        scores += [(f"{word}=", score) for word, score in self.words.items()]
        parts = [word + repr(score).removesuffix(".0") for word, score in scores]
        return ",".join(parts + [f"{word}={CONFLICT}" for word in sorted(self.conflicts)])

    def is_conflict(self, word: str) -> bool:
        plain = word == CONFLICT or (word in CONFLICT_WORDS and word not in self.words)
        return plain or word in self.conflicts

    def unmarked(self, text: str) -> str:
        is_marked = self.marks and re.fullmatch(f"(?i)[-+−]?[0-9]+ ?[{self.marks}]", text)
        return text[:-1].rstrip() if is_marked else text

    def knows(self, word: str) -> bool:
        return word in self.words or self.is_conflict(word)


def split_picks(text: str) -> list[str]:
    """A comma with a space after it is part of a name."""
    return re.split(r",(?! )", text)


class Picks:
    """The rows and columns that ``ignore`` or ``keep`` names, and which of them have been found."""

    def __init__(self, given: str | Iterable[Any] | None) -> None:
        given = split_picks(given) if isinstance(given, str) else given
        self._given = {folded(str(name)): str(name) for name in given or ()}
        self.found: frozenset[str] = frozenset()

    def __bool__(self) -> bool:
        return bool(self._given)

    def has(self, *names: str) -> bool:
        """Whether any of these names for one row or column is picked."""
        picked = self._given.keys() & map(folded, names) if self._given else set()
        self.found |= picked
        return bool(picked)

    def all(self) -> frozenset[str]:
        """Folded."""
        return frozenset(self._given)

    def missing(self) -> list[str]:
        return [name for key, name in self._given.items() if key not in self.found]


@dataclass(frozen=True)
class Percentages:
    """How a file gave values in percent.

    Attributes:
        whole: The value that 100% was read as: 1 for cells like 50%, and 100 under a unit of %.
        plain_cell: A cell that is a plain amount all the same, if there is one.
    """

    whole: int
    plain_cell: str | None = None


@dataclass
class Record:
    """How a reading went.

    Attributes:
        facts: What was found, in words.
        is_shown: Whether ``plan`` is wanted, which takes time on a very wide table.
        plan: The options that repeat the reading of a table.
        guessed: The names of those among them that were not given so.
        sides: The agents and the items, with the other names and the lines that the file gave them.
        currency: That of the values, or an empty text.
        limits: The keywords of those that were given, or found in the file.
        hotcrp_rows: Of the files of pairs, as for `Particulars`.
        n_rows: Of a table, below its header.
        has_row_each: Whether that has a row for each agent or item, and not for each pair.
        questions: The titles and headings that may speak of all the values.
    """

    facts: list[tuple[str, str]] = field(default_factory=list)
    is_shown: bool = False
    plan: dict[str, Any] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)
    percentages: Percentages | None = None
    sides: tuple[Any, ...] = ()
    currency: str = ""
    limits: frozenset[str] = frozenset()
    hotcrp_rows: list[tuple[str, str, str]] = field(default_factory=list)
    n_rows: int = 0
    has_row_each: bool = False
    questions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Expectation:
    """What a job tells the reader. With any, the people become the agents, bid words get their
    usual scores, and a file of counts that names everyone, and more, is a roster too.

    Attributes:
        ranks: Whether rows that count 1, 2, 3 are ranks. With None, they are values, with a note.
        needs_names: Whether a table with no names at all is in doubt.
        lies_either_way: Whether the people are as likely to be the columns as the rows.
        has_dislikes: Whether bids such as "low" and "not willing" score below no bid at all.
    """

    ranks: bool | None = None
    needs_names: bool = True
    lies_either_way: bool = False
    has_dislikes: bool = False


@dataclass
class Options:
    """See `fairpar.read`. One object serves one reading, and keeps its ``record``."""

    scores: Scores = None
    transpose: bool | None = None
    copies: Any = None
    capacity: Any = None
    conflicts: Any = None
    min_load: Any = None
    min_copies: Any = None
    forced: Any = None
    clashes: Any = None
    groups: Any = None
    min_if_open: Any = None
    together: Any = None
    shares: Any = None
    priority: Any = None  # of the command line alone, which finds the tiers by the record's sides
    plus: Any = None
    agents: Any = None
    items: Any = None
    ranks: bool | None = None
    ignore: str | Iterable[Any] = ()
    keep: str | Iterable[Any] = ()
    unlisted: str | None = None
    negatives: str = "refuse"
    format: str | None = None
    layout: str | None = None
    columns: str | Sequence[str | int] | None = None
    names: str | int | Sequence[str | int] | None = None
    choices: str | int | Sequence[str | int] | None = None
    values: str | int | Sequence[str | int] | None = None
    header: bool | None = None
    header_rows: int | None = None
    row_names: bool | None = None
    skip_rows: int | None = None
    sideways: bool | None = None
    totals: str | None = None
    duplicates: str = "refuse"
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    expects: Expectation | None = None  # of the command line alone
    earlier_reviews: Sequence[Any] = ()  # likewise: the rows of HotCRP's download in --previous
    known_items: frozenset[str] = frozenset()  # keys of the names that a list must not split

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            require_choice(name, getattr(self, name), choices)
        self.scoring = Scoring.parse(self.scores)
        lowest = min([*(self.scoring.places or ()), *self.scoring.words.values()], default=0)
        if lowest < 0 and self.negatives == "refuse":
            raise ValueError(f"the score {lowest:g} is negative; {NEGATIVES_ADVICE}")
        self.ignored, self.kept = Picks(self.ignore), Picks(self.keep)
        self.record = Record()
        self._require_agreement()
        if self.delimiter in ("tab", "\\t") or (self.format == "tsv" and not self.delimiter):
            self.delimiter = "\t"
        if self.delimiter is not None and not re.fullmatch(r"[\t !#-~]", self.delimiter):
            raise ValueError(f"the delimiter must be one plain character, not {self.delimiter!r}")
        for name in "skip_rows", "header_rows":
            require_not_negative(name, getattr(self, name) or 0)

    def _require_agreement(self) -> None:
        stated = [name for name in _LAYOUT_OF if getattr(self, name) is not None]
        if len(stated) > 1:
            raise ValueError(f"{stated[0]} and {stated[1]} are for different layouts; give one")
        if stated and self.layout not in (None, wanted := _LAYOUT_OF[stated[0]]):
            raise ValueError(f"{stated[0]} is for the layout {wanted!r}, not {self.layout!r}")
        if self.names is not None and (self.row_names is False or self.columns is not None):
            raise ValueError("names cannot go with columns, or with row_names=False")
        if self.header_rows is not None and self.header not in (None, self.header_rows > 0):
            raise ValueError(f"header={self.header} belies header_rows={self.header_rows}")

    @property
    def stated_layout(self) -> str | None:
        stated = (layout for name, layout in _LAYOUT_OF.items() if getattr(self, name) is not None)
        return next(stated, self.layout)

    @property
    def states_roles(self) -> bool:
        """Whether the caller has said which columns hold the preferences."""
        return any(getattr(self, name) is not None for name in _LAYOUT_OF)

    def with_guesses(self, scores: str | None, duplicates: str | None, marks: str) -> "Options":
        """For the same reading, with what a plan has where the caller has said nothing."""
        other = copy.copy(self)
        if scores is not None and not self.scoring:
            other.scoring = Scoring.parse(scores)
        if marks != other.scoring.marks:
            other.scoring = replace(other.scoring, marks=marks)
        other.duplicates = duplicates or self.duplicates
        return other

    def refuse(self, kind: str, *names: str) -> None:
        """Refuses any of these options that was given, since it would have no effect."""
        for name in names:
            value = getattr(self, name)
            is_default = name in ("keep", "duplicates") and value in ((), [], "refuse")
            if value is not None and not is_default:
                raise ValueError(f"--{name.replace('_', '-')} ({name}=) does not apply to {kind}")

    def parts(self, name: str) -> list[Any]:
        """What an option for a limit or a roster holds, which may be several files."""
        given = getattr(self, name)
        listed = isinstance(given, list | tuple) and name not in ("shares", "agents", "items")
        return list(given) if listed else [given]

    def own_lines(self) -> list[tuple[str, str]]:
        """Each option that names a row or a column of the main file, with that ``:NAME``."""
        return [(name, x) for name in LIMIT_OPTIONS for x in self.parts(name) if is_own_line(x)]

    def sheets_of_items(self, book: Any) -> set[str]:
        """The sheets of the file ``book`` that are named as lists of the items or their limits."""
        names = "copies", "min_copies", "min_if_open", "clashes", "groups", "items"
        paths = [x for name in names for x in self.parts(name) if isinstance(x, str | os.PathLike)]
        own = os.path.realpath(book) if isinstance(book, str | os.PathLike) else None
        inside = (rest for path, rest in map(split_path, paths) if os.path.realpath(path) == own)
        return {rest.partition(":")[0] for rest in inside}

    def side_files(self) -> list[str]:
        parts = (x for name in (*LIMIT_OPTIONS, "agents", "items") for x in self.parts(name))
        paths = [x for x in parts if isinstance(x, str | os.PathLike) and not is_own_line(x)]
        return [split_path(path)[0] for path in [*paths, *(self.plus or ())]]


def is_own_line(given: object) -> bool:
    return isinstance(given, str) and given.startswith(":") and not os.path.exists(given)


def split_path(given: str | os.PathLike[str]) -> tuple[str, str]:
    """The file in ``FILE:SHEET:COLUMN``, and what follows its colon. The longest path wins."""
    text = path = os.fspath(given)
    while ":" in path and not os.path.exists(path):
        path = path.rpartition(":")[0]
    return (path, text[len(path) + 1 :]) if os.path.exists(path) else (text, "")
