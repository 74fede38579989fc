"""The pictures that suit a result's size, as data. The HTML report and ``--plot`` draw them."""

from typing import NamedTuple

import numpy as np

from fairpar.display.summary import Summary
from fairpar.model.limits import Copies, Forced, Shares
from fairpar.model.scale import Array, show

MOST_COMPARED = 8  # agents whose bundles are shown side by side
_MOST_BARS = 12


class Bar(NamedTuple):
    label: str
    size: float
    text: str
    stands_out: bool = True


class Chart(NamedTuple):
    title: str
    bars: list[Bar]


class Picture(NamedTuple):
    caption: str
    charts: list[Chart]


def own_view(summary: Summary, agent: int) -> Chart:
    findings, division = summary.findings, summary.division
    lots = findings.envy_of(agent) + findings.fair_share(agent).has
    bars = [
        Bar(
            division.agents.spoken(k),
            float(lot * division.scale.unit),
            division.show(lot),
            k == agent,
        )
        for k, lot in enumerate(lots.tolist())
    ]
    return Chart(f"As {division.agents.spoken(agent)} sees it", bars)


def _bundles(summary: Summary) -> Picture:
    caption = "What each bundle is worth to each agent"
    if summary.kind == "money":
        caption += ", counting the money"
    if Shares in summary.problem.limits:
        caption += ", scaled to that agent's share"
    if Forced in summary.problem.limits:
        caption += ", without what was forced on others"
    charts = [own_view(summary, i) for i in range(summary.problem.agents.count)]
    return Picture(f"{caption}. The dark bar is its own.", charts)


def _round_step(span: float, is_whole: bool) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers the span in few enough bars."""
    power = 10.0 ** np.floor(np.log10(span / (_MOST_BARS - 1)))
    step = next(k * power for k in (1, 2, 5, 10) if span / (k * power) <= _MOST_BARS - 1)
    return float(max(step, 1) if is_whole else step)


def bar_chart(title: str, counts: dict[str, int]) -> Chart:
    return Chart(title, [Bar(label, count, f"{count:,}") for label, count in counts.items()])


def histogram(title: str, amounts: Array) -> Chart:
    low, high, is_whole = float(amounts.min()), float(amounts.max()), bool((amounts % 1 == 0).all())
    if low == high:
        return bar_chart(title, {f"{low:,.6g}": len(amounts)})
    step = _round_step(high - low, is_whole)
    bins = np.floor((amounts / step).round(9)).astype(np.int64)
    counts = {}
    for k, count in enumerate(np.bincount(bins - bins.min()).tolist(), int(bins.min())):
        first, last = k * step, (k + 1) * step
        if is_whole:
            last -= 1
        counts[show(first) if first == last else f"{show(first)} to {show(last)}"] = count
    return bar_chart(title, counts)


def _distributions(summary: Summary) -> Picture:
    problem = summary.problem
    charts = [histogram("Agents, by their number of items", summary.holdings.sizes)]
    if 0 < len(summary.counts) <= 2 * _MOST_BARS:
        charts.append(bar_chart(f"Assignments, by {summary.counted_by}", summary.counts))
    elif len(summary.units):
        charts.append(histogram("Assignments, by value", problem.values.scale.array(summary.units)))
    if not problem.is_ranked():
        charts.append(histogram("Agents, by the value of their items", summary.report.utilities))
    if Copies in problem.limits:
        holders = summary.holdings.copies_placed()
        charts.append(histogram("Items, by their number of holders", holders))
    return Picture("How loads and scores are spread.", charts)


def picture_of(summary: Summary) -> Picture:
    is_few = summary.problem.agents.count <= MOST_COMPARED and not summary.problem.is_ranked()
    return _bundles(summary) if is_few else _distributions(summary)
