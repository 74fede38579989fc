"""What every kind of limit can do."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

from fairpar.model.holdings import Holdings
from fairpar.model.names import Names
from fairpar.model.scale import Array
from fairpar.model.witness import Witness


class Slacks(NamedTuple):
    """Variables that count the steps by which soft rules are breached: one group's each."""

    switches: Array  # their numbers among the rows' own variables
    upper: Array
    rules: Array


class ProgramRows(NamedTuple):
    """Rows of an integer program in which a variable is 1 if its pair is assigned, and else 0.

    Entry k adds ``variable[k]`` to the sum ``row[k]``, which must be from ``at_least`` to
    ``at_most`` of that row. None is no bound. With ``coefficient``, it adds that multiple. The rows
    may have ``n_switches`` variables of their own, which are 0 or 1, numbered after the pairs.
    Those among the ``slacks`` may be larger.
    """

    row: Array
    variable: Array
    at_most: Array | None = None
    at_least: Array | None = None
    coefficient: Array | None = None
    n_switches: int = 0
    slacks: "Slacks | None" = None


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

    @abstractmethod
    def rows(self, agents: Array, items: Array) -> ProgramRows:
        """For a program whose variable k stands for the pair (agents[k], items[k])."""
