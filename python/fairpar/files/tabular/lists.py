"""The items that one cell lists: parted by a mark, in brackets, or as JSON."""

import json
import re
from collections.abc import Collection
from typing import Any

from fairpar.model.names import folded

_WHOLE = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|\(([^()]*)\)")
_QUOTED = r"""'(?:[^'\\]|\\.)*'(?=\s*(?:,|$))|"(?:[^"\\]|\\.)*"(?=\s*(?:,|$))"""
_MOST_PARTS = 12  # of one name with commas in it


def _is_name(entry: Any) -> bool:
    return isinstance(entry, str | int | float) and not isinstance(entry, bool)


def json_list(cell: str) -> list[list[str]] | None:
    """The places of a list such as ``["Maps", ["Bees", "Ants"]]``, or None if it is no JSON."""
    if cell[:1] != "[" or cell.startswith("[[["):
        return None
    try:
        entries = json.loads(cell)
    except (ValueError, RecursionError):
        return None
    places = [x if isinstance(x, list) else [x] for x in entries if x is not None]
    if not all(_is_name(x) for place in places for x in place):
        return None
    return [[str(x).strip() for x in place] for place in places]


def _parts(text: str, separator: str, has_quotes: bool) -> list[str]:
    """A separator within brackets parts nothing."""
    plain = rf"(?:\([^()]*\)|\{{[^{{}}]*\}}|[^{re.escape(separator)}])+"
    parts = re.findall(rf"\s*(?:{_QUOTED})|{plain}" if has_quotes else plain, text)
    stripped = filter(None, map(str.strip, parts))
    return [
        re.sub(r"\\(.)", r"\1", x[1:-1]) if has_quotes and re.fullmatch(_QUOTED, x) else x
        for x in stripped
    ]


def name_key(name: str) -> str:
    """For finding a known name, however it is spaced around its separators."""
    return folded(name).replace(" ", "")


def _rejoined(parts: list[str], separator: str, known: Collection[str]) -> list[str]:
    """With neighbours that together are a known name as one. The longest name wins."""
    joined, joint = [], separator + " " * (separator in ",;")
    while parts:
        counts = range(min(len(parts), _MOST_PARTS), 1, -1)
        count = next((n for n in counts if name_key(separator.join(parts[:n])) in known), 1)
        joined.append(joint.join(parts[:count]))
        parts = parts[count:]
    return joined


def has_braced_ties(cell: str) -> bool:
    """As ``{Maps,Bees},Ants`` has, which is how PrefLib writes a tie."""
    return bool(re.search(r"\}\s*[,;|>]|[,;|>]\s*\{", cell)) and json_list(cell) is None


def places_in(
    cell: str, separator: str, known: Collection[str] = (), braces_tie: bool = False
) -> list[list[str]]:
    """The items at each place of a list. Brackets around the whole of it are dropped.

    Args:
        known: The `name_key` of each name that may have the separator in it.
        braces_tie: Whether even braces around the whole list make its items one tie.
    """
    if (places := json_list(cell)) is not None:
        return places
    whole = _WHOLE.fullmatch(cell) and not (braces_tie and cell[0] == "{")
    parts = _parts(cell[1:-1] if whole else cell, separator, has_quotes=bool(whole))
    if known:
        parts = _rejoined(parts, separator, known)
    ties = (re.fullmatch(r"\{([^{}]*)\}", part) for part in parts)
    return [
        split_list(tie[1], "," if "," in tie[1] else separator, known) if tie else [part]
        for part, tie in zip(parts, ties, strict=True)
    ]


def split_list(cell: str, separator: str, known: Collection[str] = ()) -> list[str]:
    return [item for place in places_in(cell, separator, known) for item in place]
