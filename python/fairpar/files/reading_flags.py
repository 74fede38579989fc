"""The options for reading a file and its limits, which `read`, the commands and the jobs share."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Annotated, Any, Literal, Protocol, TypeAlias

from fairpar.errors import InputError
from fairpar.files.flags import Flag
from fairpar.files.held import HeldFile
from fairpar.files.source import FilePath
from fairpar.messages.message import say
from fairpar.model.limits.clashes import ItemPairs
from fairpar.model.limits.counts import Counts
from fairpar.model.limits.groups import Group
from fairpar.model.limits.pairs import Pairs
from fairpar.model.limits.shares import Entitlements
from fairpar.model.limits.together import Teams
from fairpar.model.names import Name
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import Amount


class Frame(Protocol):
    """A data frame of pandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...


File: TypeAlias = FilePath | IO[Any] | bytes | Frame | HeldFile
Files: TypeAlias = File | Sequence[File]
CountsOrFiles: TypeAlias = Counts | File | Sequence[int | File]
PairsOrFiles: TypeAlias = Pairs | Files
ClashesOrFiles: TypeAlias = ItemPairs | Files
GroupsOrFiles: TypeAlias = Iterable[Group] | Files | None
TeamsOrFiles: TypeAlias = Teams | Files
RulesOrFiles: TypeAlias = Rule | File | Iterable[Rule | File] | None
SharesOrFile: TypeAlias = Entitlements | File
WeightedFiles: TypeAlias = Mapping[FilePath, Amount] | Sequence[tuple[Any, Amount]] | None
Roster: TypeAlias = Iterable[Name] | File | None
Scores: TypeAlias = str | Sequence[Amount] | Mapping[Any, Amount] | None
Columns: TypeAlias = str | int | Sequence[str | int] | None
Format: TypeAlias = Literal[
    "csv", "tsv", "xlsx", "xls", "ods", "json", "npy", "npz", "cat", "soc", "soi", "toc", "toi"
]
BudgetsOrFile: TypeAlias = (
    Amount | Iterable[Amount | None] | Mapping[Name, Amount | None] | File | None
)
COUNT_OPTIONS = ("copies", "units", "capacity", "min_load", "min_copies", "min_if_open")


def name_list(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def split_picks(text: str) -> list[str]:
    """A comma with a space after it is part of a name."""
    return re.split(r",(?! )", text)


def _number_or_path(text: str) -> int | str:
    return int(text) if text.lstrip("-").isdigit() else text


def _default_and_files(parts: list[int | str]) -> int | list[int | str]:
    """The last number is the default for the names that the files leave out."""
    numbers = [part for part in parts if isinstance(part, int)]
    paths = [part for part in parts if isinstance(part, str)]
    return [*numbers[-1:], *paths] if paths else numbers[-1]


def _names_or_path(text: str) -> str | list[str]:
    return name_list(text) if "," in text and not os.path.exists(text) else text


def _weighted_file(text: str) -> tuple[str, str]:
    path, equals, weight = text.rpartition("=")
    return (path, weight) if equals and not os.path.exists(text) else (text, "1")


def _each_file_once(weighted: list[tuple[str, str]]) -> dict[str, str]:
    if len(dict(weighted)) < len(weighted):
        raise InputError(say("plus-file-twice"))
    return dict(weighted)


def count_flag(help: str) -> Flag:
    return Flag("N|FILE", help, _number_or_path, _default_and_files)


def _files(help: str) -> Flag:
    return Flag("FILE", help, gather=list)


def _picks(help: str) -> Flag:
    return Flag("NAMES", help, split_picks, lambda lists: [x for names in lists for x in names])


@dataclass(kw_only=True)
class LimitFlags:
    """The limits. See `fairpar.read`."""

    copies: Annotated[
        CountsOrFiles, count_flag("copies of each item; give both for a default and exceptions")
    ] = None
    units: Annotated[
        CountsOrFiles, count_flag("identical pieces of each item; one agent may get several")
    ] = None
    capacity: Annotated[CountsOrFiles, count_flag("the most items for each agent, likewise")] = None
    conflicts: Annotated[PairsOrFiles, _files("pairs that must not be assigned")] = None
    min_load: Annotated[CountsOrFiles, count_flag("the fewest items for each agent")] = None
    min_copies: Annotated[CountsOrFiles, count_flag("the fewest holders for each item")] = None
    forced: Annotated[PairsOrFiles, _files("pairs that must be assigned")] = None
    clashes: Annotated[ClashesOrFiles, _files("items that nobody may hold together")] = None
    groups: Annotated[GroupsOrFiles, _files("each item's group, and the groups' limits")] = None
    min_if_open: Annotated[
        CountsOrFiles, count_flag("an item has at least so many holders, or none")
    ] = None
    together: Annotated[TeamsOrFiles, _files("agents who get the same items")] = None
    apart: Annotated[TeamsOrFiles, _files("agents of whom no two get the same item")] = None
    rule: Annotated[
        Rule | str | Sequence[Rule | str] | None,
        Flag("TEXT", "a house rule, such as 'at most 4 per item and class'", gather=list),
    ] = None
    rules: Annotated[RulesOrFiles, _files("such rules, one on each line")] = None
    shares: Annotated[
        SharesOrFile, Flag("FILE|2,1,1|A=50%,...", "the agents' entitlements, if unequal")
    ] = None
    item_values: Annotated[
        Any, Flag("FILE", "how the items rank the agents; or one column of marks")
    ] = None
    item_ranks: Annotated[
        bool | None, Flag(help="whether the numbers there are ranks, of which 1 is the best")
    ] = None
    unlisted: Annotated[
        Literal["zero", "conflict"] | None, Flag(help="what a pair means that FILE leaves out")
    ] = None


@dataclass(kw_only=True)
class ReadingFlags(LimitFlags):
    """How the file is laid out, and what its cells mean."""

    names: Annotated[Columns, Flag("COLS", "who each row is; several columns are joined")] = None
    choices: Annotated[
        Columns, Flag("COLS", "the first choice, the second and so on; or one list")
    ] = None
    values: Annotated[
        Columns, Flag("COLS", "a column for each item; or one that lists ticked items")
    ] = None
    columns: Annotated[
        str | Sequence[str | int] | None,
        Flag(
            "AGENT,ITEM,VALUE",
            "the columns of a long table; A+B joins two, and without VALUE each pair is worth 1",
        ),
    ] = None
    scores: Annotated[
        Scores, Flag(help="the values of categories or ranks (2,1,0), or words (yes=2,maybe=1)")
    ] = None
    plus: Annotated[
        WeightedFiles,
        Flag(
            "FILE=WEIGHT",
            "add another file's values, by name; its conflicts count too",
            _weighted_file,
            _each_file_once,
        ),
    ] = None
    ranks: Annotated[
        bool | None, Flag(help="whether the numbers are ranks, of which 1 is the best")
    ] = None
    transpose: Annotated[
        bool | None, Flag(help="whether the columns are the agents; or swap the sides")
    ] = None
    agents: Annotated[
        Roster, Flag("FILE|A,B,...", "all agents, also those with no values", _names_or_path)
    ] = None
    items: Annotated[Roster, Flag("FILE|A,B,...", "all items, likewise", _names_or_path)] = None
    ignore: Annotated[
        str | Iterable[Name],
        _picks("rows and columns to leave out: by name, 'line 7' or 'column 3'"),
    ] = ()
    keep: Annotated[
        str | Iterable[Name], _picks("rows and columns to read as values, whatever they look like")
    ] = ()
    negatives: Annotated[
        Literal["refuse", "keep", "zero"],
        Flag(help="keep negative values, as chores; or count them as 0"),
    ] = "refuse"
    format: Annotated[Format | None, Flag("SUFFIX", "the format, if the name hides it")] = None
    layout: Annotated[
        Literal["wide", "long", "choices"] | None,
        Flag(help="a matrix; a pair and its value a row; or choices"),
    ] = None
    header: Annotated[bool | None, Flag(help="whether the first row holds names")] = None
    header_rows: Annotated[int | None, Flag("N", "the rows of the header, which are joined")] = None
    row_names: Annotated[bool | None, Flag(help="whether the first column holds names")] = None
    skip_rows: Annotated[int | None, Flag("N", "the number of lines above the table")] = None
    sideways: Annotated[bool | None, Flag(help="turn the columns into rows first")] = None
    totals: Annotated[
        Literal["drop", "keep"] | None,
        Flag(help='what to do with rows and columns named like "Total"'),
    ] = None
    duplicates: Annotated[
        Literal["refuse", "first", "last", "sum", "max", "rename"],
        Flag(help="what to do with repeated names or pairs"),
    ] = "refuse"
    decimal: Annotated[Literal[".", ","] | None, Flag("MARK", "the decimal mark: . or ,")] = None
    delimiter: Annotated[str | None, Flag("CHAR", "the character between cells, or tab")] = None
    encoding: Annotated[str | None, Flag(help="the text encoding, such as cp1250")] = None
    sheet: Annotated[str | None, Flag(help="the sheet of a workbook")] = None


def require_count_files(flags: LimitFlags) -> None:
    """Text that is no whole number stands for a path, but may well have been meant as a number."""
    for name in COUNT_OPTIONS:
        given = getattr(flags, name)
        for text in given if isinstance(given, list) else ():
            is_odd = isinstance(text, str) and not re.search(r"^-$|[/\\:]|\.[A-Za-z]", text)
            if is_odd and not os.path.exists(text):
                raise InputError(say("count-or-file", name=name, text=text))
