"""What a file says, in the same form whatever its format."""

from collections import Counter
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from fairpar.files.options import require_size
from fairpar.model.labels import Labels
from fairpar.model.limits import Clashes, Conflicts, Limit, Rules
from fairpar.model.limits.pairs import IndexPairs, PairLimit
from fairpar.model.matrix import Matrix, from_entries
from fairpar.model.names import Name, Names, folded
from fairpar.model.particulars import Answers, Details, Roll
from fairpar.model.rules.attributes import Attributes
from fairpar.model.rules.forms import Rule
from fairpar.model.scale import Array


@dataclass
class Axis:
    """The agents of a file, or its items.

    Attributes:
        aliases: Other names that the file gave them, such as emails, folded, and their indices.
        headed_as: "agent" or "item", if the file's headings say which they are.
        left_out: The names, folded, of those that the user had left out. A roster or a side file
            may still list them.
        lines: The file's own rows or columns of limits for this side, each under its ``:NAME``, as
            pairs of a name and its cell.
        details: The emails, IDs and titles that the file gave them.
        attributes: Headings, each with a cell for each name: the text of one, or its values.
        lost, is_whole: As for a `Roll`.
    """

    names: Names
    aliases: dict[str, int] = field(default_factory=dict)
    headed_as: str | None = None
    left_out: frozenset[str] = frozenset()
    lines: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    details: Details = field(default_factory=dict)
    lost: dict[Name, list[Name]] = field(default_factory=dict)
    is_whole: bool = True
    attributes: list[tuple[str, list[Any]]] = field(default_factory=list)

    @classmethod
    def of(cls, names: Names, roll: Roll) -> "Axis":
        """Of an instance that has been read."""
        axis = cls(names, attributes=list(roll.attributes.items()))
        axis.add_details(roll.details)
        return axis

    def add_details(self, details: Details) -> None:
        """Those that it has stay. An email or an ID that only one has becomes an alias."""
        for detail, texts in details.items():
            self.details[detail] = texts | self.details.get(detail, {})
            uses = Counter(map(folded, texts.values()))
            for name, text in texts.items():
                index = self.names.find(name)
                if detail != "title" and uses[folded(text)] == 1 and index is not None:
                    self.aliases.setdefault(folded(text), index)

    def roll(self) -> Roll:
        are_people = self.headed_as == "agent" if self.headed_as else None
        return Roll(are_people, self.details, self.lost, self.is_whole)

    def add_line(self, name: str, cells: list[str]) -> None:
        self.lines[name] = list(zip(map(str, self.names.all), cells, strict=True))


@dataclass
class Contents:
    """The values, with what else the file says of them.

    Attributes:
        ranked: Whether the matrix still holds ranks, with 0 for none.
        swapped: Whether the agents are what the file has as its columns, or in its second column.
        answers: The main file's own matrix, once further ones have been added to it.
        guessed: For each limit's keyword, what its option would hold to name the file's own line.
        rules: Those that the file itself states.
    """

    matrix: Matrix
    agents: Axis
    items: Axis
    limits: list[Limit] = field(default_factory=list)
    ranked: bool = False
    swapped: bool = False
    guessed: dict[str, list[Any]] = field(default_factory=dict)
    answers: Answers | None = None
    rules: list[Rule] = field(default_factory=list)

    @classmethod
    def of(cls, matrix: Matrix, conflicts: IndexPairs | None = None) -> "Contents":
        n, m = matrix.shape
        agents, items = Names("agent", n, matrix.agents), Names("item", m, matrix.items)
        limits: list[Limit] = [Conflicts.parse(conflicts, agents, items)] if conflicts else []
        return cls(matrix, Axis(agents), Axis(items), limits)

    def pairs(self, kind: type[PairLimit | Clashes]) -> IndexPairs:
        stated = (limit.pairs() for limit in self.limits if isinstance(limit, kind))
        return sum(stated, IndexPairs.of([]))

    def add_conflicts(self, pairs: IndexPairs) -> None:
        self.limits.append(Conflicts.parse(pairs, self.agents.names, self.items.names))

    def transposed(self) -> "Contents":
        return Contents(
            self.matrix.transposed(),
            replace(self.items, names=self.items.names.as_kind("agent")),
            replace(self.agents, names=self.agents.names.as_kind("item")),
            [limit.transposed() for limit in self.limits],
            self.ranked,
            not self.swapped,
            self.guessed,
            rules=self._transposed_rules(),
        )

    def _transposed_rules(self) -> list[Rule]:
        if not self.rules:
            return []
        tables = dict(self.agents.attributes), dict(self.items.attributes)
        attributes = Attributes.of(self.agents.names, self.items.names, *tables)
        return Rules.of(self.rules, attributes).transposed().rules

    def _asked_for(self, rows: Array, columns: Array, data: Array) -> list[tuple[Name, Name]]:
        """By name, those of these entries that are wishes."""
        is_wish = np.array(
            [isinstance(x, int | float | Decimal) and x > 0 for x in data.tolist()], dtype=bool
        )
        agents, items = rows[is_wish].tolist(), columns[is_wish].tolist()
        return list(zip(self.agents.names.take(agents), self.items.names.take(items), strict=True))

    def rearranged(self, agents: "Move", items: "Move") -> "Contents":
        """With each agent and item at its new place. Those that are new have no values."""
        rows, columns, data = self.matrix.entries()
        kept = (agents.places[rows] >= 0) & (items.places[columns] >= 0)
        has_one_side = (agents.places[rows] >= 0) != (items.places[columns] >= 0)
        lost = self._asked_for(rows[has_one_side], columns[has_one_side], data[has_one_side])
        shape = len(agents.names), len(items.names)
        rows, columns = agents.places[rows[kept]], items.places[columns[kept]]
        matrix = from_entries(rows, columns, data[kept], shape)
        if labels := self.matrix.labels:
            rows, columns = agents.places[labels.agents], items.places[labels.items]
            kept = (rows >= 0) & (columns >= 0)
            matrix.labels = Labels(rows[kept], columns[kept], labels.codes[kept], labels.words)
        new_agents, new_items = agents.applied_to(self.agents), items.applied_to(self.items)
        for agent, item in lost:  # either side may turn out to be the people
            if agents.places[self.agents.names.index(agent)] >= 0:
                new_agents.lost.setdefault(agent, []).append(item)
            else:
                new_items.lost.setdefault(item, []).append(agent)
        matrix.agents, matrix.items = new_agents.names.labels, new_items.names.labels
        limits = [
            limit.moved(new_agents.names, agents.places, new_items.names, items.places)
            for limit in self.limits
        ]
        return replace(self, matrix=matrix, agents=new_agents, items=new_items, limits=limits)


@dataclass
class Move:
    """New names for one side, and the place among them of each old one; -1 if it goes."""

    names: list[Name]
    places: Array

    @classmethod
    def none(cls, names: Names) -> "Move":
        return cls(names.all, np.arange(names.count))

    def applied_to(self, axis: Axis) -> Axis:
        numbered = axis.names.labels is None and self.names == list(range(len(self.names)))
        names = Names(axis.names.kind, len(self.names), None if numbered else self.names)
        moved = {alias: int(self.places[k]) for alias, k in axis.aliases.items()}
        aliases = {alias: k for alias, k in moved.items() if k >= 0}
        left_out = axis.left_out | (moved.keys() - aliases)
        old = map(str, axis.names.all) if axis.lines else ()
        new = dict(zip(old, self.places.tolist(), strict=False))
        lines = {
            key: [(str(self.names[new[name]]), cell) for name, cell in line if new[name] >= 0]
            for key, line in axis.lines.items()
        }
        is_whole = axis.is_whole and bool((self.places >= 0).all())
        before = {new: k for k, new in enumerate(self.places.tolist() if axis.attributes else ())}
        attributes = [
            (heading, [cells[before[k]] if k in before else () for k in range(names.count)])
            for heading, cells in axis.attributes
        ]
        moved_axis = replace(axis, names=names, aliases=aliases, left_out=left_out, lines=lines)
        return replace(moved_axis, is_whole=is_whole, attributes=attributes)


def unlisted_pairs(rows: Array, columns: Array, shape: tuple[int, int]) -> IndexPairs:
    """Every pair other than these."""
    require_size("pairs that may be conflicts", *shape)
    unlisted = np.ones(shape, dtype=bool)
    unlisted[rows, columns] = False
    return IndexPairs(*np.nonzero(unlisted))
