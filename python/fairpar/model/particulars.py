"""What a file says beside its values and limits. Only reports, letters and uploads use it."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from fairpar.model.names import Name

Detail: TypeAlias = Literal["email", "id", "title"]  # a title is a paper's, or a person's full name
Details: TypeAlias = dict[Detail, dict[Name, str]]


@dataclass(frozen=True)
class Roll:
    """The agents, or the items.

    Attributes:
        are_people: Whether the headings, or the job, say so; None if nothing does.
        details: By name, for those that have them.
    """

    are_people: bool | None = None
    details: Details = field(default_factory=dict)

    def get(self, detail: Detail, name: Name) -> str | None:
        return self.details.get(detail, {}).get(name)


@dataclass(frozen=True)
class Particulars:
    """``currency`` is a sign or a code in lower case, or empty."""

    agents: Roll = Roll()
    items: Roll = Roll()
    currency: str = ""

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Particulars":
        """From what `dataclasses.asdict` makes of it."""
        return cls(Roll(**data["agents"]), Roll(**data["items"]), data["currency"])

    def transposed(self) -> "Particulars":
        return Particulars(self.items, self.agents, self.currency)


NO_PARTICULARS = Particulars()
