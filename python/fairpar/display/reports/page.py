"""The report as one HTML page, which needs no network and no scripts."""

from functools import cache
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fairpar.display.account import MOST_LISTED, Account
from fairpar.display.pictures import Bar, Chart
from fairpar.display.summary import FEW_AGENTS
from fairpar.display.tables import Table
from fairpar.errors import printable
from fairpar.model.names import listing

_FEW_LISTED = 20
_SHORT_LIST = 60  # characters
_MOST_ITEM_ROWS = 20_000


class Placed(NamedTuple):
    """A bar, with its start and its length as percentages of the chart's width."""

    bar: Bar
    start: float
    length: float


def _placed(chart: Chart) -> list[Placed]:
    sizes = [bar.size for bar in chart.bars]
    low = min([0, *sizes])
    span = (max([0, *sizes]) - low) or 1
    return [
        Placed(
            bar,
            round(100 * (min(bar.size, 0) - low) / span, 2),
            round(100 * abs(bar.size) / span, 2),
        )
        for bar in chart.bars
    ]


def _is_wide(table: Table) -> bool:
    """Whether a phone must show its last column on a line of its own."""
    has_long_lists = table.headings[-1] in ("items", "agents") and any(
        len(row[-1]) > _SHORT_LIST for row in table.rows
    )
    return len(table.headings) > 4 or "own view" in table.headings or has_long_lists


def render(template: str, **content: Any) -> bytes:
    """One of the templates in this folder. All text in it is escaped."""
    return _templates().get_template(template).render(**content).encode()


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda x: x if hasattr(x, "__html__") else printable(x),
    )


def to_html(account: Account) -> bytes:
    summary, problem = account.summary, account.summary.problem
    by_item = account.by_item(MOST_LISTED) if problem.items.count <= _MOST_ITEM_ROWS else None
    has_spares = by_item and summary.room < summary.copies
    return render(
        "page.html",
        account=account,
        title=account.title,
        listing=listing,
        most_listed={"agent": MOST_LISTED, "item": _FEW_LISTED if has_spares else MOST_LISTED},
        verdicts=account.verdicts_for_page(),
        is_wide=_is_wide,
        placed=_placed,
        is_few=problem.agents.count <= FEW_AGENTS,
        by_item=by_item,
    )
