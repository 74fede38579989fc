"""What a file says beside its values and limits. Only reports, letters and uploads use it,
and `stable` the items' values."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from fairpar.errors import InputError
from fairpar.messages.message import say
from fairpar.messages.notes import Note
from fairpar.model.labels import Labels
from fairpar.model.matrix import Rows
from fairpar.model.names import Name
from fairpar.model.scale import Array
from fairpar.model.storage import Storage
from fairpar.model.values import Values

Detail: TypeAlias = Literal["email", "id", "title"]  # a title is a paper's, or a person's full name
Details: TypeAlias = dict[Detail, dict[Name, str]]


@dataclass(frozen=True)
class Roll:
    """The agents, or the items.

    Attributes:
        are_people: Whether the headings, or the job, say so; None if nothing does.
        details: By name, for those that have them.
        lost: By name, those of the other side that each asked for, and that were left out.
        is_whole: False if any of this side may have been left out.
        attributes: For rules. Each column has a cell for each of this side, in their order.
    """

    are_people: bool | None = None
    details: Details = field(default_factory=dict)
    lost: dict[Name, list[Name]] = field(default_factory=dict)
    is_whole: bool = True
    attributes: dict[str, list[tuple[Any, ...]]] = field(default_factory=dict)

    def get(self, detail: Detail, name: Name) -> str | None:
        return self.details.get(detail, {}).get(name)


@dataclass(frozen=True, eq=False)
class Answers:
    """What the main file says of each pair, where further files were added to its values."""

    agents: Array
    items: Array
    values: Array
    labels: Labels | None

    def transposed(self) -> "Answers":
        return Answers(
            self.items, self.agents, self.values, self.labels and self.labels.transposed()
        )


@dataclass(frozen=True, eq=False)
class ItemValues:
    """What each agent is worth to each item; or in one column, to them all."""

    data: Array
    denominator: int
    stored: Rows | None
    shape: tuple[int, int]

    @cached_property
    def values(self) -> Values:
        data = np.require(self.data, requirements=["C", "A"])
        return Values(Storage(data, self.denominator), self.shape, self.stored)


@dataclass(frozen=True)
class Particulars:
    """Of the two sides, and of the values.

    Attributes:
        currency: A sign or a code in lower case, or empty.
        hotcrp_rows: The paper, action and email of what HotCRP has, other than primary reviews.
        notes: On how it was read.
    """

    agents: Roll = Roll()
    items: Roll = Roll()
    currency: str = ""
    answers: Answers | None = None
    hotcrp_rows: tuple[tuple[str, str, str], ...] = ()
    notes: tuple[Note, ...] = ()
    item_values: ItemValues | None = None

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Particulars":
        """From what `dataclasses.asdict` makes of it."""
        rolls = {side: Roll(**data[side]) for side in ("agents", "items")}
        if answers := data.get("answers"):
            answers = Answers(
                **answers | {"labels": answers["labels"] and Labels(**answers["labels"])}
            )
        notes = tuple(Note(**saved) for saved in data.get("notes", ()))
        fields: dict[str, Any] = data | rolls | {"answers": answers, "notes": notes}
        if item_values := data.get("item_values"):
            fields["item_values"] = ItemValues(**item_values)
        return cls(**fields)

    def transposed(self) -> "Particulars":
        if self.item_values:
            raise InputError(say("item-values-not-transposable"))
        answers = self.answers and self.answers.transposed()
        return replace(self, agents=self.items, items=self.agents, answers=answers)


NO_PARTICULARS = Particulars()
