"""The evidence that a property fails."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fairpar.model.names import Name
from fairpar.model.scale import Number

if TYPE_CHECKING:
    from fairpar.model.allocation import Allocation


@dataclass(frozen=True)
class Witness:
    """Why a property fails. Printed, it is a sentence; a field that does not apply is None.

    Attributes:
        agent: The agent that is wronged.
        other: The agent that it envies, or that has the item.
        item: The item that is taken out, added, misplaced or left over.
        amount: By how much the agent falls short. For ``stable``, the number of blocking pairs.
        cycle: For ``envy_freeable``, agents that would gain in all if each took the next one's
            bundle. For ``fpo``, the trades of an exchange: (giver, item, fraction, taker). For
            ``max_welfare``, the steps of one: (agent, item given up, item taken), with None for
            no item.
        allocation: For ``po``, one in which some agent has more, and none has less.
    """

    property: str
    message: str
    agent: Name = None
    other: Name = None
    item: Name = None
    amount: Number | None = None
    cycle: tuple[Name, ...] | None = None
    allocation: "Allocation | None" = field(default=None, hash=False)

    def __str__(self) -> str:
        return self.message
