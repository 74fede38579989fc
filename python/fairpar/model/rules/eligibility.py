"""An `OnlyIf` among given agents and items: the pairs that it bars."""

import numpy as np

from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.rules.attributes import AGENT, ITEM, Attributes, Cell, Column, match_key
from fairpar.model.rules.forms import OnlyIf
from fairpar.model.scale import Array


def _distinct(cells: list[Cell]) -> tuple[list[int], Array]:
    """A row for each different cell, and for each row the place of its cell among those."""
    places: dict[Cell, int] = {}
    numbers = np.array([places.setdefault(cell, len(places)) for cell in cells], np.int64)
    return np.unique(numbers, return_index=True)[1].tolist(), numbers


class Eligibility:
    """It compares each two different cells once."""

    def __init__(self, rule: OnlyIf, attributes: Attributes) -> None:
        self.rule, self._attributes = rule, attributes
        self.columns = (
            attributes.find(rule.agent_attribute, AGENT),
            attributes.find(rule.item_attribute, ITEM),
        )
        own, other = map(attributes.cells, self.columns)
        (agents, self._of_agent), (items, self._of_item) = _distinct(own), _distinct(other)
        asks = np.array([bool(other[j]) for j in items], bool)
        asking = [j for j in items if other[j]]
        self._is_barred = np.zeros((len(agents), len(items)), bool)
        compare = self._shares_a_value if rule.relation.endswith("in") else self._is_in_order
        self._is_barred[:, asks] = compare(agents, asking) == (rule.relation == "not in")

    def _shares_a_value(self, agents: list[int], items: list[int]) -> Array:
        own, other = map(self._attributes.cells, self.columns)
        having: dict[object, list[int]] = {}
        for column, j in enumerate(items):
            for value in other[j]:
                having.setdefault(match_key(value), []).append(column)
        shares = np.zeros((len(agents), len(items)), bool)
        for row, i in enumerate(agents):
            for value in own[i]:
                shares[row, having.get(match_key(value), [])] = True
        return shares

    def _is_in_order(self, agents: list[int], items: list[int]) -> Array:
        own, other = map(self._attributes.numbers, self.columns, (agents, items))
        rank = {number: k for k, number in enumerate(sorted({*own, *other}))}
        left, right = (np.array([rank[x] for x in numbers], np.int64) for numbers in (own, other))
        return left[:, None] >= right if self.rule.relation == ">=" else left[:, None] <= right

    def bars(self, pairs: IndexPairs) -> Array:
        return np.asarray(self._is_barred[self._of_agent[pairs.agents], self._of_item[pairs.items]])

    def barred_pairs(self) -> IndexPairs:
        return IndexPairs(*np.nonzero(self._is_barred[:, self._of_item][self._of_agent]))

    def has_empty_cells(self) -> bool:
        return not all(all(self._attributes.cells(column)) for column in self.columns)

    def cell(self, column: Column, index: int) -> Cell:
        return self._attributes.cells(column)[index]
