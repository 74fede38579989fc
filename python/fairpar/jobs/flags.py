"""The options that several jobs have. A job's own are in a subclass, in its file."""

import datetime
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Annotated, Any, Literal

from fairpar.errors import InputError
from fairpar.files.flags import Declared, Flag, options_of
from fairpar.files.reading_flags import File, ReadingFlags, RulesOrFiles, require_count_files
from fairpar.files.source import FilePath
from fairpar.messages.message import say
from fairpar.model.allocation import Allocation
from fairpar.model.instance import InstanceLike
from fairpar.model.limits.counts import Counts
from fairpar.model.limits.pairs import Pairs
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import Amount
from fairpar.progress import Progress

Priority = Annotated[
    Counts | File,
    Flag(
        "FILE",
        "a number for each {agent}; those with 1 come first",
        not_beside=("worst_first", "change_cost"),
    ),
]


@dataclass
class JobFlags(ReadingFlags):
    """What every job takes. A value may also be the text that would follow its flag."""

    source: File | InstanceLike
    _: KW_ONLY
    rule: Annotated[
        Rule | str | Sequence[Rule | str] | None,
        Flag("TEXT", "a house rule, such as 'at most 2 per {item} and class'"),
    ] = None
    rules: Annotated[RulesOrFiles, Flag("FILE", "such rules, one on each line")] = None
    report: Annotated[
        FilePath | Sequence[FilePath] | None,
        Flag("PATH", "write the result as a page (.html), .xlsx or .csv", gather=list),
    ] = None
    letters: Annotated[
        FilePath | None, Flag("PATH", "a letter for each {agent}: a folder, or a .csv to merge")
    ] = None
    title: Annotated[str | None, Flag("TEXT")] = None
    language: Annotated[str | File | None, Flag("CODE|FILE")] = None
    nouns: Annotated[str | Sequence[str] | None, Flag("A/AS,B/BS")] = None
    date: Annotated[str | datetime.date | None, Flag("DATE")] = None
    sender: Annotated[str | None, Flag("TEXT")] = None
    contact: Annotated[str | None, Flag("TEXT")] = None
    output: Annotated[
        FilePath | None, Flag("PATH", "save the result, or print it, for programs to read")
    ] = None
    seed: Annotated[int | None, Flag("N", "for the lots that decide ties, if drawn in public")] = (
        None
    )
    threads: Annotated[int | None, Flag("N")] = None
    negatives: Annotated[Literal["refuse", "keep", "zero"], Flag()] = "keep"
    progress: Progress | None = None

    def __post_init__(self) -> None:
        options = options_of(type(self)).values()
        for declared in options:
            value = getattr(self, declared.name)
            if isinstance(value, str) and declared.flag.parse:
                setattr(self, declared.name, value := declared.from_texts([value]))
            declared.check(value)
            if (general := declared.flag.stands_for) and value is not None:
                if self.given(general) is not None:
                    raise InputError(
                        say("two-names-of-an-option", name=declared.name, general=general)
                    )
                setattr(self, general, value)
        require_count_files(self)
        self._require_agreement([x for x in options if self.given(x.name) is not None])

    def given(self, name: str) -> Any:
        """An option's value; None if it is off, or if this job lacks it."""
        value = getattr(self, name, None)
        return None if value is False else value

    def for_reading(self) -> dict[str, Any]:
        """The options of `read` that are not to be as given."""
        return {}

    def _require_agreement(self, given: list[Declared]) -> None:
        methods = [x.spelled for x in given if x.flag.chooses_method]
        if len(methods) > 1:
            raise InputError(say("two-methods", first=methods[0], second=methods[1]))
        for declared in given:
            if (needed := declared.flag.needs) and self.given(needed) is None:
                raise InputError(say("option-needs", name=declared.name, needed=needed))
            if others := [x for x in given if x.name in declared.flag.not_beside]:
                raise InputError(
                    say("option-without-effect", name=declared.name, what=others[0].spelled)
                )


@dataclass(kw_only=True)
class SearchFlags(JobFlags):
    """These have no help, since a note names them when they would be of use."""

    time_limit: Annotated[float | None, Flag("SECONDS", not_beside=("cash", "max_chance"))] = None


@dataclass(kw_only=True)
class FillingFlags(SearchFlags):
    prefer: Annotated[
        Literal["fill", "ef1"] | None,
        Flag(not_beside=("cash", "max_chance", "priority", "worst_first")),
    ] = None


@dataclass(kw_only=True)
class ChangingFlags(SearchFlags):
    previous: Annotated[
        File | Allocation | Pairs,
        Flag("FILE", "an earlier result, to change as little as possible", chooses_method=True),
    ] = None
    change_cost: Annotated[Amount | None, Flag("X", needs="previous")] = None


@dataclass(kw_only=True)
class RevisingFlags(ChangingFlags, FillingFlags):
    pass
