"""Tells whether someone has changed who gets what in a saved file."""

import hashlib
import json
from collections import Counter
from typing import Any


def _names_in(bundle: list[Any] | dict[Any, int]) -> list[Any]:
    """The same for a list that repeats a name as for its count."""
    counts = sorted((str(name), count) for name, count in Counter(bundle).items())
    return [name if count == 1 else [name, count] for name, count in counts]


def checksum(document: dict[str, Any]) -> str:
    """It survives what a spreadsheet does unasked: sorting rows, and dropping the last digits."""
    paid = document.get("payments") or {}
    paid = paid if isinstance(paid, dict) else dict(zip(document["bundles"], paid, strict=False))
    lots = [
        [agent, _names_in(bundle), f"{paid.get(agent) or 0:.9g}"]
        for agent, bundle in document["bundles"].items()
        if bundle or paid.get(agent)
    ]
    return hashlib.sha256(json.dumps(sorted(lots)).encode()).hexdigest()[:16]
