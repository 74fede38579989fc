"""What every kind of limit can do."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from fairpar.model.holdings import Holdings
from fairpar.model.limits.sums import PairSums
from fairpar.model.names import Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


class Limit(ABC):
    """One kind of limit, for given agents and items.

    Attributes:
        data: The limit as plain arrays, which is how the kernels take it and pickles hold it.
    """

    keyword: ClassVar[
        str
    ]  # its argument to Instance, and unless it is a class rule, to _core.Problem
    noun: ClassVar[str]  # as in "round_robin cannot honour capacities"

    def __init__(self, agents: Names, items: Names, data: Any) -> None:
        self.agents, self.items, self.data = agents, items, data

    @classmethod
    @abstractmethod
    def parse(cls, given: Any, agents: Names, items: Names) -> "Limit":
        """From any of the forms that users give."""

    @abstractmethod
    def binds(self) -> bool:
        """Whether it differs from having no such limit."""

    @abstractmethod
    def summary(self) -> str:
        """A few words on its size, such as ``2 conflicts``."""

    @abstractmethod
    def breach(self, holdings: Holdings) -> Witness | None:
        """The first place where an allocation breaks it, or None."""

    @abstractmethod
    def transposed(self) -> "Limit":
        """The same limit once agents and items change places."""

    @abstractmethod
    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Limit":
        """The same limit among other agents and items, given each old one's place there, or -1."""

    def side_constraints(self) -> list[PairSums]:
        """For a program, which has the loads, the copies and the barred and forced pairs anyway."""
        return []
