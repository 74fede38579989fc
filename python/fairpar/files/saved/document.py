"""Saving and loading allocations. Both formats hold one document; as_csv.py lays it out."""

import json
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from fairpar.errors import InputError
from fairpar.files.formats.json_input import parse_json
from fairpar.files.outputs import write_atomically
from fairpar.files.saved import as_csv, by_hand
from fairpar.files.saved.checksum import checksum
from fairpar.files.source import (
    FilePath,
    Source,
    decode,
    is_gzip_path,
    name_of,
    naming,
    read_bytes,
    suffix_of,
)
from fairpar.files.tabular.sheet import Sheet
from fairpar.files.tabular.workbook import Workbook, workbook_format
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.messages.phrases import UNPRINTABLE
from fairpar.messages.wording import noun
from fairpar.model.allocation import Allocation, as_allocation, holdings_of, make_allocation
from fairpar.model.holdings import from_bundles
from fairpar.model.instance import InstanceLike, problem_of
from fairpar.model.limits import Units
from fairpar.model.names import Name, Names
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, to_fraction

FORMAT_VERSION = 1
MAX_UNNAMED = 100_000_000  # a count in a small file could otherwise claim any memory
_MOST_SPELLED_OUT = 10_000  # pieces; with more, a bundle is an object of counts, and not a list


def _axis(names: Names) -> list[Name] | int:
    for name in names.labels or ():
        if type(name) not in (str, int):
            raise InputError(say("name-not-savable", name=name))
    if names.labels is not None and len(set(map(str, names.labels))) < names.count:
        raise InputError(say("names-differ-in-type", kind=names.noun))
    return names.count if names.labels is None else list(names.labels)


def to_document(allocation: Allocation) -> dict[str, Any]:
    """Everything in an allocation, as the object that ``--json`` prints."""
    holdings = holdings_of(allocation)
    agents, items = _axis(holdings.agents), _axis(holdings.items)
    keys = list(map(str, holdings.agents.all))
    bundles: Iterable[Any]
    if holdings.counts is None or holdings.n_placed <= _MOST_SPELLED_OUT:
        bundles = allocation.bundles.values()
    else:
        bundles = ({str(j): n for j, n in own.items()} for own in allocation.counts.values())
    paid, prices = None, allocation.prices
    if allocation.payments is not None:
        paid = dict(zip(keys, np.asarray(allocation.payments).tolist(), strict=True))
    document: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "method": allocation.method,
        "guarantees": sorted(allocation.guarantees),
        "bundles": dict(zip(keys, bundles, strict=True)),
        "payments": paid,
        "agents": agents,
        "items": items,
        "prices": None if prices is None else prices.tolist(),
        "stats": allocation.stats,
    }
    return document | {"checksum": checksum(document)}


def to_json(document: dict[str, Any]) -> str:
    """JSON with a line for each field, and for each agent's bundle."""

    def dump(value: Any) -> str:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False)
        return UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)

    def field(name: str, value: Any) -> str:
        if name != "bundles":
            return f"  {dump(name)}: {dump(value)}"
        lines = ",\n".join(f"    {dump(agent)}: {dump(bundle)}" for agent, bundle in value.items())
        return f'  "bundles": {{\n{lines}\n  }}'

    return "{\n" + ",\n".join(field(*pair) for pair in document.items()) + "\n}\n"


def require_savable(path: FilePath) -> str:
    if (kind := suffix_of(path)) not in ("json", "csv") or is_gzip_path(path):
        is_report = kind in ("html", "xlsx")
        advice = say("report-advice") if is_report else ""
        raise InputError(say("saved-suffix", place=path, advice=advice))
    return kind


def saved_bytes(allocation: Allocation, path: FilePath) -> bytes:
    kind, document = require_savable(path), to_document(allocation)
    return to_json(document).encode() if kind == "json" else as_csv.write(document)


def save(allocation: Allocation, path: FilePath) -> None:
    """Write an allocation as JSON or CSV, by the path's suffix. The write is atomic."""
    write_atomically(path, saved_bytes(allocation, path))


def _field(document: dict[str, Any], name: str, *kinds: type) -> Any:
    value = document.get(name)
    if value is not None and type(value) not in kinds:
        raise InputError(say("saved-field-type", name=name, wanted=kinds[0].__name__, value=value))
    return value


def _names(document: dict[str, Any], kind: str, fallback: list[Name]) -> Names:
    axis = _field(document, kind + "s", list, int)
    if isinstance(axis, int):
        if not 0 <= axis <= MAX_UNNAMED:
            raise InputError(say("saved-too-many", count=axis, kind=noun(kind), limit=MAX_UNNAMED))
        return Names(kind, axis)
    labels = fallback if axis is None else axis
    for name in labels:
        if type(name) not in (str, int):
            raise InputError(say("saved-name-form", name=name, side=kind))
    labels = list(dict.fromkeys(labels)) if axis is None else labels
    return Names(kind, len(labels), labels)


def _amounts(given: list[Any], what: str) -> Array:
    for amount in given:
        limit = 2**63 if type(amount) is int else 2**1024
        if type(amount) not in (int, float) or abs(to_fraction(amount)) >= limit:
            raise InputError(say("saved-amount-range", what=what, amount=amount))
    return np.array(given)


def _payments(paid: dict[str, Any] | list[Any] | None, agents: Names) -> Array | None:
    if paid is None:
        return None
    if isinstance(paid, dict):
        by_index = {agents.index(agents.from_text(agent)): amount for agent, amount in paid.items()}
        paid = [by_index.get(i, 0) for i in range(agents.count)]
    if len(paid) != agents.count:
        raise InputError(say("saved-payments-count", count=len(paid), expected=agents.count))
    return _amounts(paid, "payment")


def _prices(saved: list[Any] | None, saved_items: Names, items: Names) -> Array | None:
    """The prices in the order of ``items``."""
    if saved is None:
        return None
    if len(saved) != saved_items.count:
        raise InputError(say("saved-prices-count", count=len(saved), expected=saved_items.count))
    prices = np.zeros(items.count)
    prices[[items.index(items.from_text(j)) for j in saved_items.all]] = _amounts(saved, "price")
    return prices


def _from_document(document: Any, problem: Problem | None) -> Allocation:
    if not isinstance(document, dict):
        raise InputError(say("saved-form"))
    if not isinstance(document.get("bundles"), dict) and "format_version" not in document:
        document = {"bundles": document}  # written by hand
    version = _field(document, "format_version", int)
    if version not in (None, FORMAT_VERSION):
        raise InputError(say("saved-version", version=str(version), readable=FORMAT_VERSION))
    has_units = Units in problem.limits if problem and version is None else version is not None
    bundles, paid = _field(document, "bundles", dict), _field(document, "payments", dict, list)
    if bundles is None or not all(
        isinstance(x, list | dict if has_units else list) for x in bundles.values()
    ):
        raise InputError(say("saved-bundles-form"))
    own_agents = _names(document, "agent", [*bundles, *(paid if isinstance(paid, dict) else ())])
    own_items = _names(document, "item", [item for bundle in bundles.values() for item in bundle])
    agents, items = (problem.agents, problem.items) if problem else (own_agents, own_items)

    def by_name(bundle: list[Name] | dict[Name, Any]) -> list[Name] | dict[Name, Any]:
        if isinstance(bundle, dict):
            return {items.from_text(j): count for j, count in bundle.items()}
        return list(map(items.from_text, bundle))

    named = {agents.from_text(i): by_name(bundle) for i, bundle in bundles.items()}
    allocation = make_allocation(
        from_bundles(agents, items, named, has_units),
        method=_field(document, "method", str),
        guarantees=frozenset(map(str, _field(document, "guarantees", list) or ())),
        payments=_payments(paid, agents),
        prices=_prices(_field(document, "prices", list), own_items, items),
        stats=_field(document, "stats", dict),
    )
    return as_allocation(problem, allocation) if problem else allocation


class Loaded(NamedTuple):
    """An allocation with all that its file claims. A file with no checksum may have been edited."""

    allocation: Allocation
    has_checksum: bool
    is_edited: bool


def _document(path: Source, problem: Problem | None) -> Any:
    content = read_bytes(path)
    if workbook_format(content):
        book = Workbook(content)
        sheet = book.sheet(book.only_sheet())
    else:
        text = decode(content)
        if suffix_of(path) == "json" or text.lstrip()[0] in "{[":
            return parse_json(text)
        sheet = Sheet(text)
    return as_csv.read(sheet) if as_csv.is_saved(sheet) else by_hand.read(path, sheet, problem)


def load_with_claims(path: Source, problem: Problem | None) -> Loaded:
    with naming(path):
        document = _document(path, problem)
        allocation = _from_document(document, problem)
    saved = document.get("checksum") if "format_version" in document else None
    is_edited = saved is not None and saved != checksum(document)
    if is_edited:
        note(say("saved-was-edited", place=name_of(path)))
    return Loaded(allocation, saved is not None, is_edited)


def without_claims(allocation: Allocation) -> Allocation:
    return make_allocation(holdings_of(allocation), payments=allocation.payments)


def load(path: Source, instance: InstanceLike = None) -> Allocation:
    """An allocation that `save` wrote, or one written by hand: JSON bundles, or a table of pairs.

    Its ``guarantees`` are only what the file claims; `verify` checks them. If its bundles or
    payments were edited after it was saved, it loses its method, guarantees, prices and stats.

    Args:
        instance: If given, the names in the file are matched to its agents and items.
    """
    loaded = load_with_claims(path, None if instance is None else problem_of(instance))
    return without_claims(loaded.allocation) if loaded.is_edited else loaded.allocation
