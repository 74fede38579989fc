"""A sheet's other columns as attributes. The rules say which are numbers, and which are lists."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fairpar._core import Form
from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.files.tabular.numerals import parse_numeral
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.names import folded
from fairpar.model.rules.attributes import SIDES, Cell, Table, match_key, side_called
from fairpar.model.rules.forms import OnlyIf, Rule

_LIST_MARKS = re.compile(r"[;|\n]")
_RANGE = re.compile(r"([0-9]{1,4}) ?(?:-|–|to) ?([0-9]{1,4})")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,14})?")


def _headings_for(name: str) -> set[str]:
    """Folded: those that a rule may mean by this name."""
    word = folded(name)
    bare = {word, *(word.removeprefix(f"{side}.") for side in SIDES)}
    return {x.removesuffix(plural) for x in bare for plural in ("", "s", "es")}


@dataclass
class Uses:
    """The headings, folded, that the rules use: in any way, as numbers, and in ``in``."""

    named: set[str] = field(default_factory=set)
    numbers: set[str] = field(default_factory=set)
    compared: set[str] = field(default_factory=set)
    grouping: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> "Uses":
        uses = cls()
        for rule in rules:
            if isinstance(rule, OnlyIf):
                kind = uses.compared if rule.relation.endswith("in") else uses.numbers
                kind |= _headings_for(rule.agent_attribute) | _headings_for(rule.item_attribute)
                continue
            for name in *rule.per, *([rule.distinct] if rule.distinct else ()):
                uses.grouping |= _headings_for(name)
            uses.named.update(*map(_headings_for, rule.choices()))
            for text in rule.at_least, rule.at_most, rule.sum:
                words = text.split() if isinstance(text, str) else []
                for k in range(len(words)):  # as in "max load hours", which may be two names
                    uses.numbers |= _headings_for(" ".join(words[k:]))
                    uses.numbers |= _headings_for(" ".join(words[: k + 1]))
        uses.named |= uses.numbers | uses.compared | uses.grouping
        return uses

    def of_lines(self) -> frozenset[str]:
        """Those that are no values, if the main sheet has them. "Student" heads its names."""
        return frozenset(x for x in self.named if x and side_called(x) is None)


def _value(text: str) -> Any:
    if not _PLAIN_NUMBER.fullmatch(text):
        return text
    return float(text) if "." in text else int(text)


def _number(text: str) -> Any:
    """What is no number, or could be either of two, stays as it is, for the rule to refuse."""
    numeral = parse_numeral(text)
    if numeral is None or numeral.form in (Form.EMPTY, Form.DOUBTFUL_COMMA) or "%" in text:
        return text
    return int(numeral.value) if numeral.value == int(numeral.value) else float(numeral.value)


class _Column:
    """Reads the texts of one. A semicolon always parts a list; a comma or a range may be a name."""

    def __init__(self, texts: list[str], is_compared: bool, has_marks: bool) -> None:
        self._is_compared, self._has_marks = is_compared, has_marks
        self._alone = set(map(folded, texts))
        self._spellings: dict[str, str] = {}
        self.split: list[str] = []  # the texts that were taken for lists by their commas
        self.whole: list[str] = []  # and those that were not, and might have been

    def _parts(self, text: str) -> list[str]:
        if _LIST_MARKS.search(text) or "," not in text:
            return _LIST_MARKS.split(text)
        parts = [x.strip() for x in text.split(",")]
        if all(x.isdigit() or _RANGE.fullmatch(x) for x in parts) or self._alone >= set(
            map(folded, parts)
        ):
            return parts
        if self._is_compared and not self._has_marks:
            self.split.append(text)
            return parts
        self.whole += [] if self._has_marks else [text]
        return [text]

    def _spelt_out(self, part: str) -> list[str]:
        if match := _RANGE.fullmatch(part):
            numbers = list(map(str, range(int(match[1]), int(match[2]) + 1)))
            if len(numbers) > 1 and (self._is_compared or self._alone >= set(numbers)):
                return numbers
        return [part]

    def cell(self, text: str) -> Cell:
        """Values that differ only in letter case are spelt as the first."""
        parts = (x for part in self._parts(text) for x in self._spelt_out(part.strip()) if x)
        return tuple(dict.fromkeys(_value(self._spellings.setdefault(folded(x), x)) for x in parts))


def _cells(heading: str, given: list[Any], uses: Uses, has_marks: bool) -> list[Cell]:
    """``has_marks`` says whether the columns that are compared part their lists by semicolons."""
    key, texts = folded(heading), list(dict.fromkeys(x for x in given if isinstance(x, str)))
    if key in uses.numbers:
        cells = {x: (_number(x),) if x else () for x in texts}
    else:
        is_compared = key in uses.compared
        has_marks = (has_marks and is_compared) or any(map(_LIST_MARKS.search, texts))
        column = _Column(texts, is_compared, has_marks)
        cells = {x: column.cell(x) for x in texts}
        if key in uses.named and (column.split or column.whole):
            code = "attribute-read-as-list" if column.split else "attribute-read-whole"
            note(say(code, name=heading, cell=(column.split or column.whole)[0]))
    return [cells[x] if isinstance(x, str) else x for x in given]


def _merged(heading: str, axis: Axis, columns: list[list[Cell]], is_used: bool) -> list[Cell]:
    """The main sheet and a roster may both have it."""
    merged = columns[0]
    for other in columns[1:]:
        for k, cells in enumerate(zip(merged, other, strict=True)):
            if is_used and all(cells) and len({frozenset(map(match_key, x)) for x in cells}) > 1:
                first, second = ("; ".join(map(str, x)) for x in cells)
                who = axis.names.quoted(k)
                raise InputError(
                    say("attribute-differs", name=heading, who=who, first=first, second=second)
                )
        merged = [own or more for own, more in zip(merged, other, strict=True)]
    return merged


def tables_of(agents: Axis, items: Axis, uses: Uses) -> tuple[Table, Table]:
    compared = (
        x
        for axis in (agents, items)
        for heading, cells in axis.attributes
        if folded(heading) in uses.compared
        for x in cells
    )
    has_marks = any(isinstance(x, str) and _LIST_MARKS.search(x) for x in compared)

    def table_of(axis: Axis) -> Table:
        found: dict[str, tuple[str, list[list[Cell]]]] = {}
        for heading, given in axis.attributes:
            if (key := folded(heading)) not in ("", *SIDES):
                found.setdefault(key, (heading, []))[1].append(
                    _cells(heading, given, uses, has_marks)
                )
        table = {x: _merged(x, axis, some, key in uses.named) for key, (x, some) in found.items()}
        for heading in (x for x in table if folded(x) in uses.grouping):
            if lacking := [k for k, cell in enumerate(table[heading]) if not cell]:
                names, kind = axis.names.take(lacking), axis.names.noun
                note(say("attribute-empty", name=heading, count=len(names), kind=kind, names=names))
        return table

    return table_of(agents), table_of(items)
