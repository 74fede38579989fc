"""HotCRP's download of assignments, which has more than pairs: the type of each review."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from fairpar.files.tabular.sheet import Sheet
from fairpar.model.names import folded

_PAIR = re.compile("(primary|secondary|optional|pc|external|meta)(review)?|review|conflict")
_HEADINGS = "paper", "action", "email"


class HotcrpRow(NamedTuple):
    """A review or a conflict. The file's other rows clear reviews, and set leads and tags."""

    paper: str
    action: str
    email: str

    @property
    def kind(self) -> str:
        """Such as "primary" or "meta"."""
        return self.action.removesuffix("review")

    @property
    def bars_a_review(self) -> bool:
        """HotCRP keeps one review for a pair, so a new one would replace a metareview."""
        return self.kind in ("meta", "conflict")


def row_of(headings: list[str], cells: list[str]) -> HotcrpRow | None:
    """None if it holds no pair. The headings must be those of `is_download`."""
    plain_headings = list(map(folded, headings))
    paper, action, email = (cells[plain_headings.index(x)] for x in _HEADINGS)
    return HotcrpRow(paper, folded(action), email) if _PAIR.fullmatch(folded(action)) else None


def is_download(headings: list[str]) -> bool:
    return set(_HEADINGS) <= set(map(folded, headings))


def rows_in(found: Any) -> list[HotcrpRow]:
    """Of a side file that has been opened; none, if it is something else."""
    if not isinstance(found, Sheet) or not is_download(headings := found.row(0)):
        return []
    return list(filter(None, (row_of(headings, found.row(k)) for k in range(1, found.n_rows))))


def notable(rows: Iterable[HotcrpRow]) -> list[HotcrpRow]:
    """Those that an upload of primary reviews could spoil."""
    return [row for row in rows if row.kind != "primary"]


def saved_rows(stats: Any) -> list[HotcrpRow]:
    """Those that an allocation's stats carry, which may have come from a file."""
    rows = stats.get("hotcrp_rows") if isinstance(stats, dict) else None
    listed = (x for x in (rows if isinstance(rows, list) else ()) if isinstance(x, list))
    found = (row_of(list(_HEADINGS), list(map(str, x))) for x in listed if len(x) == len(_HEADINGS))
    return list(filter(None, found))
