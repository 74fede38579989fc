"""The columns of a roster that a job itself reads, such as periods, seats and hours."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from fairpar._core import Form
from fairpar.errors import InputError, message_of
from fairpar.files.contents import Axis
from fairpar.files.side.rules import GivenRule
from fairpar.files.tabular.numerals import parse_numeral
from fairpar.messages.message import say
from fairpar.model.headings import is_word
from fairpar.model.instance import Instance, problem_of
from fairpar.model.names import folded
from fairpar.model.rules.attributes import Attributes, Table
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import to_fraction

_Value = TypeVar("_Value")


class TextColumn(NamedTuple):
    """With a text for each name of the axis, just as the file has it."""

    axis: Axis
    heading: str
    texts: list[str]

    def fault(self, row: int, cause: str) -> InputError:
        kind, name = self.axis.names.noun, self.axis.names[row]
        side, heading = self.axis.names.kind, self.heading
        said = say("bad-cell", kind=kind, side=side, name=name, heading=heading, cause=cause)
        return InputError(said)

    def parsed(self, parse: Callable[[str], _Value]) -> list[_Value]:
        values = []
        for row, text in enumerate(self.texts):
            try:
                values.append(parse(text))
            except InputError as error:
                raise self.fault(row, message_of(error)) from None
        return values


def column_headed(axis: Axis, fits: Callable[[str], bool]) -> TextColumn | None:
    """The main sheet and a roster may both have it. Two different headings are refused."""

    def text_of(cell: Any) -> str:
        return cell.strip() if isinstance(cell, str) else ";".join(map(str, cell))

    found = [TextColumn(axis, x, list(map(text_of, y))) for x, y in axis.attributes if fits(x)]
    found = [x for x in found if any(x.texts) and folded(x.heading) not in axis.left_out]
    for other in found[1:]:
        if folded(other.heading) != folded(found[0].heading):
            raise InputError(say("two-columns", first=found[0].heading, second=other.heading))
        for row, texts in enumerate(zip(found[0].texts, other.texts, strict=True)):
            if all(texts) and len(set(texts)) > 1:
                raise other.fault(row, say("cells-differ", texts=texts))
            found[0].texts[row] = max(texts)
    return found[0] if found else None


def column_of(axis: Axis, key: str) -> TextColumn | None:
    """The one whose heading is among the words under this key of the vocabulary."""
    return column_headed(axis, lambda heading: is_word(heading, key))


def amount_in(text: str) -> Fraction:
    """A number of 0 or more, with either decimal mark."""
    numeral = parse_numeral(text)
    is_odd = numeral is None or numeral.form in (Form.EMPTY, Form.DOUBTFUL_COMMA) or "%" in text
    if numeral is None or is_odd or numeral.value < 0:
        raise InputError(say("not-an-amount", text=text))
    return to_fraction(numeral.value)


def without(table: Table, *headings: str) -> Table:
    return {x: cells for x, cells in table.items() if folded(x) not in set(map(folded, headings))}


def rules_among(inst: Instance, given: list[GivenRule]) -> list[Rule]:
    """Those that the reader has kept back, now that the instance has the job's own attributes."""
    problem = problem_of(inst)
    tables = problem.particulars.agents.attributes, problem.particulars.items.attributes
    attributes = Attributes.of(problem.agents, problem.items, *tables)
    return [rule.among(attributes) for rule in given]
