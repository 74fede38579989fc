"""An allocation's document as CSV: a row for each assignment, which suits a spreadsheet.

An agent with no items has a row with no item, and an unallocated item a row with no agent. The
first row's ``about`` cell holds the rest of the document, as JSON. If an agent has several pieces
of an item, a last column has the ``count`` of each row.
"""

import csv
import io
import json
import re
from collections import Counter
from itertools import zip_longest
from typing import Any

from fairpar.errors import InputError
from fairpar.files.entries import all_names
from fairpar.files.formats.json_input import parse_json
from fairpar.files.source import naming
from fairpar.files.tabular.delimited import unguarded
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.model.names import Name, folded

_HEADER = ["agent", "item", "payment", "price", "item_index", "about"]
_COUNT = "count"
_ABOUT = ("format_version", "method", "guarantees", "stats", "checksum")
_INTEGER = re.compile("0|-?[1-9][0-9]*")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_CONVERTED = re.compile(rf"true|false|({_MONTH})[a-z]*[-/. ]*[0-9].*", re.IGNORECASE | re.DOTALL)


# A spreadsheet that splits at another delimiter sees a new cell after each of these characters.
_INNER_FORMULA = re.compile(r"""([;\t\r\n])(?=['"\s]*[-+=@])""")
_GUARDED_FORMULA = re.compile(r"""([;\t\r\n])'(?=['"\s]*[-+=@])""")


def _kind(axis: list[Name] | int) -> str:
    if isinstance(axis, int):
        return "indices"
    return "text" if all(isinstance(name, str) for name in axis) else "mixed"


def escape(name: Name, kind: str = "text") -> str:
    """An apostrophe goes before text that a spreadsheet might run as a formula or convert.

    Such text also gets one after it if it ends in one, or in a space, which readers trim.
    """
    if isinstance(name, int) or (kind == "text" and re.fullmatch("0|[1-9][0-9]{0,10}", name)):
        return str(name)
    name = _INNER_FORMULA.sub(r"\1'", name)
    if name[:1].isalpha() and not _CONVERTED.fullmatch(name) and not name[-1].isspace():
        return str(name)
    return f"'{name}'" if name[-1:].isspace() or name.endswith("'") else f"'{name}"


def for_a_report(name: Name) -> str:
    """As text that is guarded, and that UTF-8 can hold."""
    return escape(str(name).encode(errors="backslashreplace").decode())


def _unescape(cell: str, kind: str, guarded: bool) -> Name:
    cell = _GUARDED_FORMULA.sub(r"\1", cell) if guarded else cell
    if cell.startswith("'"):
        return unguarded(cell)
    return int(cell) if kind != "text" and _INTEGER.fullmatch(cell) else cell


def write(document: dict[str, Any]) -> bytes:
    agents, items = all_names(document["agents"]), all_names(document["items"])
    if broken := [name for name in [*agents, *items] if _SURROGATE.search(str(name))]:
        raise InputError(say("name-not-unicode", name=broken[0]))
    about = {key: document[key] for key in _ABOUT}
    about |= {"agents": _kind(document["agents"]), "items": _kind(document["items"])}
    index = {item: j for j, item in enumerate(items)}
    paid, prices = document["payments"], document["prices"]

    def row(agent: str, item: Name, payment: Any) -> list[Any]:
        if item is None:
            return [agent, "", payment, "", "", ""]
        price = "" if prices is None else prices[index[item]]
        return [agent, escape(item, about["items"]), payment, price, index[item], ""]

    rows, placed, pieces = [], set[Name](), list[int | None]()
    by_text = {str(item): item for item in items}
    for agent in agents:
        bundle = {by_text[str(j)]: n for j, n in Counter(document["bundles"][str(agent)]).items()}
        placed.update(bundle)
        pieces += bundle.values() or [None]
        for k, item in enumerate(bundle or [None]):  # one payment cell each, so the column adds up
            payment = paid[str(agent)] if paid and k == 0 else ""
            rows.append(row(escape(agent, about["agents"]), item, payment))
    rows += [row("", item, "") for item in items if item not in placed]
    about |= {"n_agents": len(agents), "n_items": len(items), "has_prices": prices is not None}
    if any(_INNER_FORMULA.search(str(name)) for name in [*agents, *items]):
        about["guarded"] = True
    rows[0][-1] = json.dumps(about).replace(";", r"\u003b")
    if set(pieces) <= {None, 1}:
        return to_bytes([_HEADER, *rows])
    return to_bytes([[*_HEADER, _COUNT], *([*x, n] for x, n in zip_longest(rows, pieces))])


def to_bytes(rows: list[list[Any]]) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def to_number(cell: str) -> int | float:
    try:
        if re.fullmatch("-?[1-9][0-9]{0,2},[0-9]{3}", cell):
            raise ValueError
        return int(cell) if _INTEGER.fullmatch(cell) else float(cell.replace(",", "."))
    except ValueError:
        raise InputError(say("not-a-plain-number", cell=cell)) from None


def record_payment(paid: dict[Name, int | float], agent: Name, cell: str) -> None:
    """An agent's payment may stand on several of its rows."""
    amount = to_number(cell)
    if paid.setdefault(agent, amount) != amount:
        raise InputError(say("two-payments", who=agent))


def _headings(sheet: Sheet) -> list[str]:
    return [folded(sheet.cells.at(0, k)) for k in range(sheet.cells.width(0))]


def is_saved(sheet: Sheet) -> bool:
    """Whether it has the columns that `write` gives it, beyond those of a table made by hand."""
    heads = set(_headings(sheet))
    return {"agent", "item"} <= heads and not heads.isdisjoint(["price", "item_index", "about"])


def read(sheet: Sheet) -> dict[str, Any]:
    cells, heads = sheet.cells, _headings(sheet)
    columns = {name: heads.index(name) for name in (*_HEADER, _COUNT) if name in heads}
    rows = [
        dict.fromkeys(_HEADER, "") | {name: cells.at(r, k) for name, k in columns.items()}
        for r in range(1, cells.n_rows())
    ]
    document = parse_json(next((row["about"] for row in rows if row["about"]), "{}"))
    if not isinstance(document, dict):
        raise InputError(say("about-cell-form"))
    agent_kind, item_kind = document.pop("agents", "text"), document.pop("items", "text")
    guarded = bool(document.pop("guarded", False))

    bundles: dict[Name, list[Name]] = {}
    counts: dict[Name, Counter[Name]] = {}
    paid: dict[str, int | float] = {}
    prices, places = {}, {}
    for r, row in enumerate(rows, 1):
        agent = _unescape(row["agent"], agent_kind, guarded)
        item = _unescape(row["item"], item_kind, guarded)
        with naming(sheet.place(r)):
            if row["agent"]:
                bundles.setdefault(agent, []).extend([item] if row["item"] else [])
            if row["agent"] and row["item"] and _COUNT in row:
                counts.setdefault(agent, Counter()).update({item: to_number(row[_COUNT])})
            if row["payment"]:
                record_payment(paid, str(agent), row["payment"])
            if row["item"]:
                places[item] = to_number(row["item_index"] or str(len(rows)))
                prices[item] = to_number(row["price"] or "0")
    items = sorted(places, key=places.__getitem__)
    for kind, found, names in ("agents", list(bundles), agent_kind), ("items", items, item_kind):
        stated = document.pop(f"n_{kind}", len(found))
        if stated != len(found):
            raise InputError(
                say("saved-count-differs", stated=str(stated), side=kind, count=len(found))
            )
        document[kind] = len(found) if names == "indices" else found
    document["bundles"] = {
        str(agent): dict(counts.get(agent, ())) or bundle for agent, bundle in bundles.items()
    }
    document["payments"] = paid or None
    document["prices"] = (
        [prices[item] for item in items] if document.pop("has_prices", False) else None
    )
    return dict(document)
