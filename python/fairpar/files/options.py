"""The options of `read`, checked and in one form."""

import copy
import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fairpar.errors import InputError, located, require_not_negative
from fairpar.files.flags import options_of
from fairpar.files.held import are_index_pairs, each_held, held, is_file
from fairpar.files.reading_flags import COUNT_OPTIONS, ReadingFlags, Scores, split_picks
from fairpar.files.source import name_of
from fairpar.messages.message import say
from fairpar.messages.wording import keyword
from fairpar.model.headings import is_word
from fairpar.model.names import folded
from fairpar.model.scale import Amount, to_fraction

CONFLICT = "conflict"
CONFLICT_WORDS = frozenset({CONFLICT, "coi", "conflict of interest", "conflicted"})
MAX_CELLS = 200_000_000  # values or conflicts that a file may imply beyond those that it spells out

WORKBOOKS = ("xlsx", "xls", "ods")
TABLE_OPTIONS = (
    *("layout", "names", "choices", "values", "columns", "header", "header_rows", "row_names"),
    *("skip_rows", "sideways", "totals", "decimal", "keep"),
)
# Each of these may name a side file, or a row or a column of the main file.
LIMIT_OPTIONS = (
    *COUNT_OPTIONS,
    "conflicts",
    "forced",
    "clashes",
    "groups",
    "shares",
    "together",
    "apart",
    "priority",
    "budgets",
    "item_values",
)
_PAIR_OPTIONS = ("conflicts", "forced", "clashes")
# For these, a list is their content, and not several files.
_SINGLE_OPTIONS = ("shares", "budgets", "item_values", "agents", "items")
_LAYOUT_OF = {"columns": "long", "choices": "choices", "values": "wide"}


def require_size(what: str, *factors: int) -> None:
    if math.prod(factors) > MAX_CELLS:
        raise InputError(
            say("too-many-cells", count=math.prod(factors), what=what, limit=MAX_CELLS)
        )


def _score(value: Amount) -> float:
    try:
        exact = to_fraction(value)
    except ValueError as error:
        raise located(error, "scores") from None
    if abs(exact) > 2**53:
        raise InputError(say("score-too-large", value=str(value)))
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
                raise InputError(say("scores-form"))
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

    def only_for(self, words: set[str]) -> "Scoring":
        scores = {word: score for word, score in self.words.items() if word in words}
        return replace(self, words=scores, conflicts=self.conflicts & words)

    def is_conflict(self, word: str) -> bool:
        plain = word == CONFLICT or (word in CONFLICT_WORDS and word not in self.words)
        return plain or word in self.conflicts

    def unmarked(self, text: str) -> str:
        is_marked = self.marks and re.fullmatch(f"(?i)[-+−]?[0-9]+ ?[{self.marks}]", text)
        return text[:-1].rstrip() if is_marked else text

    def knows(self, word: str) -> bool:
        return word in self.words or self.is_conflict(word)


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
        rules: Those that were kept back.
        periods: Of a workshop day, by name.
        budget_line: The ``:NAME`` of one that is headed as the budgets.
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
    rules: list[Any] = field(default_factory=list)
    periods: list[str] = field(default_factory=list)
    budget_line: str | None = None


@dataclass(frozen=True)
class Expectation:
    """What a job tells the reader. With any, the people become the agents, bid words get their
    usual scores, and a file of counts that names everyone, and more, is a roster too.

    Attributes:
        ranks: Whether rows that count 1, 2, 3 are ranks. With None, they are values, with a note.
        needs_names: Whether a table with no names at all is in doubt.
        lies_either_way: Whether the people are as likely to be the columns as the rows.
        has_dislikes: Whether bids such as "low" and "not willing" score below no bid at all.
        takes_units: Whether the job does, so that a line of counts gives those, and not copies.
        takes_budgets: Whether a line that is headed so gives them.
        scores: Of the job's own words, unless the caller gives some.
    """

    ranks: bool | None = None
    needs_names: bool = True
    lies_either_way: bool = False
    has_dislikes: bool = False
    takes_units: bool = False
    takes_budgets: bool = False
    scores: Mapping[str, Any] | None = field(default=None, hash=False)


@dataclass(kw_only=True)
class Options(ReadingFlags):
    """One object serves one reading, and keeps its ``record``.

    Attributes:
        priority: A file of tiers, or a line of the main file. It is read by the record's sides.
        budgets: Likewise.
        expects: What a job tells the reader.
        earlier_reviews: The rows of HotCRP's download, in a job that revises one.
        keeps_rules_back: Whether the job itself applies them, to attributes that it adds.
        expects_new_items: Whether it is no news that the roster has items that the sheet lacks.
        attribute_keys: Of the vocabulary, for headings that are no values either.
    """

    priority: Any = None
    budgets: Any = None
    expects: Expectation | None = None
    earlier_reviews: Sequence[Any] = ()
    known_items: frozenset[str] = frozenset()  # keys of the names that a list must not split
    attribute_names: frozenset[str] = frozenset()  # folded: the lines that rules name
    attribute_keys: tuple[str, ...] = ()
    keeps_rules_back: bool = False
    expects_new_items: bool = False

    def __post_init__(self) -> None:
        for declared in options_of(ReadingFlags).values():
            if declared.choices:
                declared.check(getattr(self, declared.name))
        self._hold_side_files()
        self.scoring = Scoring.parse(
            self.expects.scores if self.has_jobs_scores and self.expects else self.scores
        )
        lowest = min([*(self.scoring.places or ()), *self.scoring.words.values()], default=0)
        if lowest < 0 and self.negatives == "refuse":
            raise InputError(say("negative-score", score=f"{lowest:g}"))
        self.ignored, self.kept = Picks(self.ignore), Picks(self.keep)
        self.record = Record()
        self._require_agreement()
        if self.delimiter in ("tab", "\\t") or (self.format == "tsv" and not self.delimiter):
            self.delimiter = "\t"
        if self.delimiter is not None and not re.fullmatch(r"[\t !#-~]", self.delimiter):
            raise InputError(say("delimiter-form", delimiter=self.delimiter))
        for name in "skip_rows", "header_rows":
            require_not_negative(name, getattr(self, name) or 0)

    @classmethod
    def of(cls, flags: ReadingFlags, **more: Any) -> "Options":
        return cls(**{name: getattr(flags, name) for name in options_of(ReadingFlags)} | more)

    def _hold_side_files(self) -> None:
        for name in (*LIMIT_OPTIONS, "agents", "items", "rules"):
            given = getattr(self, name)
            if given is None or (name in _PAIR_OPTIONS and are_index_pairs(given)):
                continue
            setattr(
                self, name, (held if name in _SINGLE_OPTIONS else each_held)(given, keyword(name))
            )

    def _require_agreement(self) -> None:
        stated = [name for name in _LAYOUT_OF if getattr(self, name) is not None]
        if len(stated) > 1:
            raise InputError(say("two-layouts", first=stated[0], second=stated[1]))
        if stated and self.layout not in (None, wanted := _LAYOUT_OF[stated[0]]):
            raise InputError(
                say("role-against-layout", name=stated[0], wanted=wanted, layout=self.layout)
            )
        if self.names is not None and (self.row_names is False or self.columns is not None):
            raise InputError(say("names-against-columns"))
        if self.header_rows is not None and self.header not in (None, self.header_rows > 0):
            raise InputError(
                say("header-against-rows", header=self.header, header_rows=self.header_rows)
            )

    @property
    def has_jobs_scores(self) -> bool:
        return self.scores is None and bool(self.expects and self.expects.scores)

    @property
    def counts_are_units(self) -> bool:
        """As against copies, which they stay beside any limit that cannot go with units."""
        others = "copies", "min_copies", "min_if_open", "clashes", "groups", "together", "apart"
        is_usual = self.expects and self.expects.takes_units
        return self.units is not None or bool(
            is_usual and all(getattr(self, x) is None for x in others)
        )

    def is_attribute(self, heading: str) -> bool:
        is_usual = any(is_word(heading, key) for key in self.attribute_keys)
        return is_usual or folded(heading) in self.attribute_names

    @property
    def stated_layout(self) -> str | None:
        stated = (layout for name, layout in _LAYOUT_OF.items() if getattr(self, name) is not None)
        return next(stated, self.layout)

    @property
    def states_roles(self) -> bool:
        """Whether the caller has said which columns hold the preferences."""
        return any(getattr(self, name) is not None for name in _LAYOUT_OF)

    def with_guesses(self, scores: str | None, duplicates: Any, marks: str) -> "Options":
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
                raise InputError(say("option-without-effect", name=name, what=kind))

    def parts(self, name: str) -> list[Any]:
        """What an option for a limit or a roster holds, which may be several files."""
        given = getattr(self, name)
        listed = isinstance(given, list | tuple) and name not in _SINGLE_OPTIONS
        return list(given) if listed else [given]

    def own_lines(self) -> list[tuple[str, str]]:
        """Each option that names a row or a column of the main file, with that ``:NAME``."""
        return [(name, x) for name in LIMIT_OPTIONS for x in self.parts(name) if is_own_line(x)]

    def sheets_of_items(self, book: Any) -> set[str]:
        """The sheets of the file ``book`` that are named as lists of the items or their limits."""
        counts = "copies", "units", "min_copies", "min_if_open"
        names = *counts, "clashes", "groups", "items", "item_values", "rules"
        paths = [x for name in names for x in self.parts(name) if isinstance(x, str | os.PathLike)]
        own = os.path.realpath(book) if isinstance(book, str | os.PathLike) else None
        inside = (rest for path, rest in map(split_path, paths) if os.path.realpath(path) == own)
        return {rest.partition(":")[0] for rest in inside}

    def further_files(self) -> list[tuple[Any, Amount]]:
        """The sources in ``plus``, each with its weight."""
        given = self.plus.items() if isinstance(self.plus, Mapping) else self.plus or ()
        if not all(isinstance(entry, tuple) and len(entry) == 2 for entry in given):
            raise InputError(say("plus-form", plus=self.plus))
        return list(given)

    def side_files(self) -> list[str]:
        parts = (
            x for name in (*LIMIT_OPTIONS, "agents", "items", "rules") for x in self.parts(name)
        )
        return paths_among([*parts, *(source for source, _ in self.further_files())])


def is_own_line(given: object) -> bool:
    return isinstance(given, str) and given.startswith(":") and not os.path.exists(given)


def paths_among(given: Iterable[Any]) -> list[str]:
    """The files that these values of options name, alone or in a list."""
    parts = (x for value in given for x in (value if isinstance(value, list | tuple) else [value]))
    return [split_path(name_of(x))[0] for x in parts if is_file(x) and not is_own_line(x)]


def split_path(given: str | os.PathLike[str]) -> tuple[str, str]:
    """The file in ``FILE:SHEET:COLUMN``, and what follows its colon. The longest path wins."""
    text = path = os.fspath(given)
    while ":" in os.path.splitdrive(path)[1] and not os.path.exists(path):
        path = path.rpartition(":")[0]
    return (path, text[len(path) + 1 :]) if os.path.exists(path) else (text, "")
