"""The report as one HTML page, which needs no network and no scripts."""

from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined

from fairpar.display import sentences, tables
from fairpar.display.changes import further_tables
from fairpar.display.explanation import envy_in_brief, explanation_lines
from fairpar.display.pictures import Bar, Chart, picture_of
from fairpar.display.summary import FEW_AGENTS, Summary
from fairpar.display.verdicts import affordable, main_verdicts
from fairpar.errors import printable
from fairpar.model.names import listing

_MOST_VIEWS = 5_000  # each agent's view takes a pass over all the bundles
_MOST_LISTED = 2_000  # names in one cell, or in one list
_FEW_LISTED = 20
_MOST_ITEM_ROWS = 20_000


class Placed(NamedTuple):
    """A bar, with its start and its length as percentages of the chart's width."""

    bar: Bar
    start: float
    length: float


def _placed(chart: Chart) -> list[Placed]:
    sizes = [bar.size for bar in chart.bars]
    low = min(0, *sizes)
    span = (max(0, *sizes) - low) or 1
    return [
        Placed(
            bar,
            round(100 * (min(bar.size, 0) - low) / span, 2),
            round(100 * abs(bar.size) / span, 2),
        )
        for bar in chart.bars
    ]


def _division(summary: Summary) -> tables.Table:
    """Where the agents are many, each one's view is a column."""
    n = summary.problem.agents.count
    table = tables.division_for_showing(summary, n, _MOST_LISTED)
    if not FEW_AGENTS < n <= _MOST_VIEWS:
        return table
    rows = [[*row, envy_in_brief(summary.findings, i)] for i, row in enumerate(table.rows)]
    return tables.Table([*table.headings, "own view"], rows)


def to_html(summary: Summary) -> bytes:
    report, problem = summary.report, summary.problem
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda x: x if hasattr(x, "__html__") else printable(x),
    )
    source = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    verdicts = main_verdicts(summary, affordable(problem))
    is_few = problem.agents.count <= FEW_AGENTS
    explained = problem.agents.all if is_few else []
    lists_items = summary.job == "assignment" and problem.items.count <= _MOST_ITEM_ROWS
    has_spares = lists_items and summary.room < summary.copies
    page = environment.from_string(source).render(
        title="The assignment" if summary.job == "assignment" else "The division",
        headline=sentences.headline(summary),
        overview=[*sentences.lack_of_room(summary), *sentences.overview(summary)],
        debts=sentences.debts(summary),
        concerns=sentences.concerns(summary),
        listing=listing,
        most_listed={"agent": _MOST_LISTED, "item": _FEW_LISTED if has_spares else _MOST_LISTED},
        verdicts=sorted(verdicts, key=lambda verdict: verdict.answer != "yes"),
        picture=picture_of(summary),
        placed=_placed,
        is_few=is_few,
        division=_division(summary),
        views=[(agent, explanation_lines(report, agent, with_share=True)) for agent in explained],
        by_item=tables.by_item(summary, _MOST_LISTED) if lists_items else None,
        further=further_tables(summary),
        remarks=list(sentences.remarks(summary)),
    )
    return page.encode()
