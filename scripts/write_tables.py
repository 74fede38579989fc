"""Rewrites the tables of methods and of properties in docs/methods.md from those in the code."""

import re
from collections.abc import Iterable
from pathlib import Path

from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.limits import in_words

PAGE = Path(__file__).resolve().parents[1] / "docs" / "methods.md"


def _markdown(header: list[str], rows: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def _properties() -> str:
    rows = (
        [
            f"`{entry.name}`",
            entry.definition,
            in_words(entry.defined_under, True),
        ]
        for entry in PROPERTY_TABLE.values()
    )
    return _markdown(["Name", "Holds when", "Defined under"], rows)


def _methods() -> str:
    rows = (
        [
            f"`{entry.name}`",
            entry.scope(),
            entry.limits_in_words(),
            entry.promise(),
            entry.purpose,
        ]
        for entry in METHOD_TABLE.values()
    )
    return _markdown(["Method", "For", "Honours", "Guarantees", "Choose it for"], rows)


def with_tables(page: str) -> str:
    tables = {"properties": _properties(), "methods": _methods()}
    return re.sub(
        r"(?s)<!-- (properties|methods) -->.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n\n{tables[match[1]]}\n<!-- end -->",
        page,
    )


if __name__ == "__main__":
    PAGE.write_text(with_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
