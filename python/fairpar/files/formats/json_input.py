"""Instances in JSON: nested lists, a dict of dicts, or an object with fairpyx's field names."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Contents, unlisted_pairs
from fairpar.files.options import CONFLICT, Options
from fairpar.files.tabular.delimited import clean
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.containers import to_matrix
from fairpar.model.labels import Labels
from fairpar.model.limits import (
    Apart,
    Capacity,
    Clashes,
    Conflicts,
    Copies,
    Forced,
    Groups,
    MinCopies,
    MinIfOpen,
    MinLoad,
    Rules,
    Shares,
    Together,
    Units,
)
from fairpar.model.limits.counts import NO_LIMIT, to_counts
from fairpar.model.limits.groups import to_group
from fairpar.model.limits.pairs import name_pairs, to_index_pairs
from fairpar.model.names import Name, Names, folded
from fairpar.model.rankings import are_ranked_lists, ranks_of
from fairpar.model.rules.attributes import Attributes, to_table

MAX_DEPTH = 32

_FIELDS = (
    "valuations",
    "agents",
    "items",
    "agent_capacities",
    "item_capacities",
    "units",
    "agent_conflicts",
    "min_load",
    "min_copies",
    "forced",
    "item_conflicts",
    "clashes",
    "groups",
    "shares",
    "agent_entitlements",
    "min_if_open",
    "together",
    "apart",
    "agent_attributes",
    "item_attributes",
    "rules",
)
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?', re.DOTALL)


def _require_shallow(text: str) -> None:
    codes = np.frombuffer(_STRING.sub("", text).encode(), np.uint8) | 0x20  # [ ] become { }
    brackets = codes[(codes == ord("{")) | (codes == ord("}"))]
    if np.cumsum(np.where(brackets == ord("{"), 1, -1)).max(initial=0) > MAX_DEPTH:
        raise InputError(say("json-too-deep", limit=MAX_DEPTH))


def parse_json(text: str, duplicates: str = "refuse", key: Callable[[str], str] = str) -> Any:
    """As json.loads, except that a repeated key is never dropped in silence."""

    def to_dict(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for raw, value in pairs:
            name = key(raw)
            if name in result and duplicates not in ("first", "last"):
                raise InputError(say("json-key-twice", name=name))
            if name not in result or duplicates == "last":
                result[name] = value
        return result

    _require_shallow(text)
    try:
        return json.loads(text, object_pairs_hook=to_dict)
    except json.JSONDecodeError as error:
        raise InputError(
            say("not-json", line=str(error.lineno), column=str(error.colno), cause=error.msg)
        ) from None


def _fields(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict) or "valuations" not in document:
        if isinstance(document, dict) and "bundles" in document and "format_version" in document:
            raise InputError(say("saved-not-values"))
        return {"valuations": document}
    for name, value in document.items():
        if name not in _FIELDS and value not in (None, {}, []):
            raise InputError(say("json-unknown-field", name=name, known=_FIELDS))
    for name in "agents", "items":
        names = document.get(name)
        if names is not None and not (
            isinstance(names, list) and all(type(n) in (str, int) for n in names)
        ):
            raise InputError(say("json-not-names", name=name))
    return document


class _Valuations:
    """The rows, with words replaced by their scores, and the cells that are conflicts."""

    def __init__(self, given: Any, options: Options) -> None:
        if not isinstance(given, list | dict):
            raise InputError(say("json-valuations-form"))
        self._options = options
        self.barred: list[tuple[Name, Name]] = []
        self.empty: list[tuple[Name, Name]] = []
        self.worded: dict[tuple[Name, Name], str] = {}
        self.rows = {agent: self._row(agent, row) for agent, row in _keyed(given)}
        kinds = {type(row) for row in self.rows.values()}
        are_records = isinstance(given, list) and kinds == {dict} and self._are_records(given)
        if len(kinds) > 1 or are_records:
            raise InputError(say("json-rows-mixed"))
        is_keyed = isinstance(given, dict) or kinds == {dict}
        self.values = self.rows if is_keyed else list(self.rows.values())

    @staticmethod
    def _are_records(rows: list[dict[str, Any]]) -> bool:
        return {"agent", "item"} <= rows[0].keys()

    def _row(self, agent: Name, row: Any) -> Any:
        if not isinstance(row, list | dict):
            raise InputError(say("json-row-form", who=agent, row=row))
        row, scoring = row.copy(), self._options.scoring
        for item, value in _keyed(row):
            if value is None:
                self.empty.append((agent, item))
                row[item] = 0
            elif isinstance(value, str) and scoring.is_conflict(folded(value)):
                scoring.used.add(folded(value))
                self.barred.append((agent, item))
                row[item] = 0
            elif isinstance(value, str) and folded(value) in scoring.words:
                scoring.used.add(folded(value))
                self.worded[agent, item] = folded(value)
                row[item] = scoring.words[folded(value)]
            elif isinstance(value, list | dict):
                raise InputError(say("json-not-a-number", who=agent, what=item))
        return row


def _lists_names(given: Any, options: Options) -> bool:
    rows = given.values() if isinstance(given, dict) else given
    may_rank = options.ranks is not False and not options.scoring.words
    return isinstance(given, list | dict) and may_rank and are_ranked_lists(rows)


def _as_ranks(lists: list[Any] | dict[str, Any]) -> list[Any] | dict[Name, Any]:
    ranks = {x: {clean(str(j)): k for j, k in own.items()} for x, own in ranks_of(lists).items()}
    return ranks if isinstance(lists, dict) else list(ranks.values())


def _keyed(container: list[Any] | dict[str, Any]) -> list[tuple[Any, Any]]:
    return list(container.items() if isinstance(container, dict) else enumerate(container))


def _all_items(fields: dict[str, Any], rows: dict[Name, Any]) -> list[Name] | None:
    """The items in order. One that only has a capacity is an item too, as in fairpyx."""
    named = fields.get("items")
    if not all(isinstance(row, dict) for row in rows.values()):
        return named
    if named is not None:
        return [clean(str(item)) for item in named]
    items = {item: None for row in rows.values() for item in row}
    capacities = fields.get("item_capacities")
    unvalued = [j for j in capacities if j not in items] if isinstance(capacities, dict) else []
    if unvalued:
        note(say("json-unvalued-items", names=unvalued))
    return [*items, *unvalued]


def by_name(counts: Any, names: Names) -> Any:
    """Counts from a file, where every key is text, keyed by the names that are meant."""
    if not isinstance(counts, dict):
        return counts
    return {names.from_text(name): count for name, count in counts.items()}


def _listed_pairs(
    fields: dict[str, Any], field: str, agents: Names, items: Names
) -> list[tuple[Name, Name]]:
    """From an object of each name's items, or a list: of those for fairpyx, or else of pairs."""
    listed = fields.get(field)
    if listed is None:
        return []
    if isinstance(listed, list) and field.endswith("_conflicts"):
        fits = len(listed) == agents.count
        listed = dict(zip(agents.all, listed, strict=True)) if fits else None
    if not isinstance(listed, list | dict):
        raise InputError(say("json-pairs-form", field=field, kind=agents.noun))
    one = {"forced": Forced.one, "agent_conflicts": Conflicts.one}.get(field, "clash")
    pairs = name_pairs(listed, one)
    for name in (name for pair in pairs for name in pair):
        if not isinstance(name, str | int):
            raise InputError(say("json-not-a-name", field=field, name=name))
    return [(agents.from_text(agent), items.from_text(clean(str(item)))) for agent, item in pairs]


def _groups(given: Any, agents: Names, items: Names) -> Groups:
    if not isinstance(given, list):
        raise InputError(say("json-groups-form"))
    groups = [
        replace(group, items=[items.from_text(clean(str(item))) for item in group.items])
        for group in map(to_group, given)
    ]
    return Groups.parse(groups, agents, items)


def _add_rules(fields: dict[str, Any], contents: Contents) -> None:
    tables = []
    for axis in contents.agents, contents.items:
        given = fields.get(f"{axis.names.kind}_attributes") or {}
        has_rows = isinstance(given, dict) and all(isinstance(x, dict) for x in given.values())
        tables.append(to_table(by_name(given, axis.names) if has_rows else given, axis.names))
        axis.attributes = list(tables[-1].items())
    attributes = Attributes.of(contents.agents.names, contents.items.names, *tables)
    contents.rules = Rules.of(fields.get("rules"), attributes).rules


def read_json(text: str, options: Options) -> Contents:
    fields = _fields(parse_json(text, options.duplicates, clean))
    given, is_ranked = fields["valuations"], _lists_names(fields["valuations"], options)
    found = _Valuations(_as_ranks(given) if is_ranked else given, options)
    named_agents = fields.get("agents")
    if named_agents is not None and isinstance(given, dict):
        named_agents = [clean(str(agent)) for agent in named_agents]
    matrix = to_matrix(found.values, named_agents, _all_items(fields, found.rows))
    agents = Names("agent", matrix.shape[0], matrix.agents)
    items = Names("item", matrix.shape[1], matrix.items)

    pairs = found.barred + _listed_pairs(fields, "agent_conflicts", agents, items)
    if found.empty:
        meaning = "conflicts" if options.unlisted == CONFLICT else "0"
        note(say("null-values", count=len(found.empty), meaning=meaning))
    conflicts = to_index_pairs(pairs, agents, items)
    if options.unlisted == CONFLICT:
        stated = {(agent, item) for agent, row in found.rows.items() for item, _ in _keyed(row)}
        cells = to_index_pairs(stated - set(found.empty), agents, items)
        keep = ~cells.among(conflicts)
        conflicts = unlisted_pairs(cells.agents[keep], cells.items[keep], matrix.shape)

    if found.worded:
        worded = to_index_pairs(list(found.worded), agents, items)
        words, codes = np.unique(list(found.worded.values()), return_inverse=True)
        matrix.labels = Labels(worded.agents, worded.items, codes, words.tolist())
    contents = Contents.of(matrix, conflicts)
    for kind, field, names, default in [
        (Copies, "item_capacities", items, 1),
        (Units, "units", items, 1),
        (Capacity, "agent_capacities", agents, NO_LIMIT),
        (MinLoad, "min_load", agents, 0),
        (MinCopies, "min_copies", items, 0),
        (MinIfOpen, "min_if_open", items, 0),
    ]:
        if (given := fields.get(field)) is not None:
            counts = to_counts(by_name(given, names), field, names, default)
            contents.limits.append(kind(agents, items, counts))
    if forced := _listed_pairs(fields, "forced", agents, items):
        contents.limits.append(Forced.parse(forced, agents, items))
    for field in "item_conflicts", "clashes":
        if clashes := _listed_pairs(fields, field, items, items):
            contents.limits.append(Clashes.parse(clashes, agents, items))
    if groups := fields.get("groups"):
        contents.limits.append(_groups(groups, agents, items))
    if shares := fields.get("shares") or fields.get("agent_entitlements"):
        contents.limits.append(Shares.parse(by_name(shares, agents), agents, items))
    for lists in Together, Apart:
        if given := fields.get(lists.keyword):
            contents.limits.append(lists.parse(given, agents, items))
    _add_rules(fields, contents)
    options.record.facts.append(("format", "JSON"))
    contents.ranked = is_ranked or bool(options.ranks)
    return contents
