"""Tables for notebooks and for pandas."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

MAX_ROWS = 20
MAX_COLUMNS = 12


def table(caption: str, header: Sequence[Any], rows: Iterable[Sequence[Any]], count: int) -> str:
    """HTML for the first few of ``count`` rows. Every cell is escaped, so a name stays text."""

    import html  # slow to import, and only a notebook needs it

    def line(tag: str, cells: Sequence[Any]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(str(c))}</{tag}>" for c in cells) + "</tr>"

    lines = [line("th", header), *(line("td", row) for row in itertools.islice(rows, MAX_ROWS))]
    if count > MAX_ROWS:
        lines.append(line("td", [f"and {count - MAX_ROWS:,} more"]))
    return f"<table><caption>{html.escape(caption)}</caption>{''.join(lines)}</table>"


def pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install pandas") from None
    return pandas
