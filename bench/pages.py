"""Figures in words, and the marked places in the manual that hold them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def time(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(seconds * 1000)} ms"


def table_row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(map(table_row, [header, ["---"] * len(header), *rows]))


def rewrite(page: str, parts: Mapping[str, str]) -> None:
    """Puts each part between the comment that has its name and the next ``<!-- end -->``."""
    path = DOCS / page
    text = re.sub(
        f"(?s)<!-- ({'|'.join(map(re.escape, parts))}) -->.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->{parts[match[1]]}<!-- end -->",
        path.read_text(encoding="utf-8"),
    )
    path.write_text(text, encoding="utf-8")
    print(f"wrote docs/{page}")
