"""What a job is made of. It is data: nouns, flags, a method, and the sections of its documents."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, ParamSpec, TypeAlias, cast

from fairpar.checks.report import Report
from fairpar.documents.document import Blocks, Document, Section
from fairpar.documents.general import NUMBER_FORMATS
from fairpar.files.flags import Declared, declared_in, options_of
from fairpar.files.options import Expectation, Options
from fairpar.files.reader import read_with
from fairpar.jobs.calendars import Event
from fairpar.jobs.facts import Facts, currency_sign, with_currency
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.solving import Request
from fairpar.messages.message import Message
from fairpar.messages.phrases import Noun
from fairpar.messages.wording import Wording, speaking
from fairpar.model.instance import Instance

Keywords = ParamSpec("Keywords")
LetterSection: TypeAlias = Callable[[Any, int], Blocks]  # from the facts, for one person

_MONEY_COLUMNS = "pays", "gets", "payment", "amount"


@dataclass(frozen=True)
class Job(Generic[Keywords]):
    """One entry of the table in `fairpar.jobs`.

    Attributes:
        example: The rest of a command.
        sheet: What its file holds, for the help.
        nouns: For the people, the things, and one copy of a thing.
        flags: A subclass of `JobFlags`.
        sections: Of its report. Those of one part come in this order.
        letter: The sections of a letter, which has nobody else's values.
        entries: Its own part of the catalogue, in Fluent.
        facts: What its sections are told from. It may refuse a result that is not of its kind.
        disclosures: What the letters let one person work out about another's answers.
        read: Makes the instance, where that takes more than `fairpar.read` does.
        events: For a person's calendar; None if the result has no dates.
    """

    name: str
    purpose: str
    example: str
    sheet: str
    nouns: tuple[Noun, Noun, Noun]
    flags: Callable[Keywords, JobFlags]
    expects: Expectation
    solve: Callable[[Request[Any]], Report]
    sections: Sequence[Section]
    letter: Sequence[LetterSection]
    entries: str
    facts: Callable[[Report], Facts] = Facts
    disclosures: Sequence[Callable[[Facts], Iterable[Message]]] = ()
    read: Callable[[Any, Any, Options], Instance] = lambda flags, *given: read_with(*given)
    events: Callable[[Any, int], list[Event] | None] = lambda facts, agent: None

    @property
    def flags_class(self) -> type[JobFlags]:
        return cast(type[JobFlags], self.flags)

    @property
    def listed_options(self) -> list[Declared]:
        """Those that its help shows: its own first, and none that is only for reading."""
        groups = [x for x in self.flags_class.__mro__ if issubclass(x, JobFlags)]
        return [x for group in groups for x in declared_in(group) if x.flag.help]

    def help_of(self, declared: Declared) -> str:
        return declared.flag.help.format(agent=self.nouns[0], item=self.nouns[1])

    @property
    def wording(self) -> Wording:
        person, thing, place = self.nouns
        options = options_of(self.flags_class).values()
        own_flags = {x.flag.stands_for: x.name for x in options if x.flag.stands_for}
        return Wording(person, thing, place, person, self.name, own_flags, self.entries)

    def document(self, report: Report, title: str | None, given: Wording | None = None) -> Document:
        wording = given or self.wording
        with speaking(wording):
            facts = self.facts(report)
            quoted = f'"{currency_sign(facts.currency)}"'
            money = with_currency("#,##0.00", facts.currency).replace(
                quoted[1:-1] or quoted, quoted
            )
        columns = *_MONEY_COLUMNS, *(["value"] if facts.currency else [])
        formats = NUMBER_FORMATS | dict.fromkeys(columns, money)
        wording = replace(wording, fields=facts.conditions)
        return Document(facts, self.sections, wording, title, formats, facts.summary.bid_words)


JOB_TABLE: dict[str, Job[Any]] = {}  # `offered` fills it
